/** Splits a constraint into the pieces that a rule may take one at a time. */
import { folded, loopUnder, phrased } from "../rules/patterns/phrasing.js";
import { conjunctsIn } from "../rules/patterns/pieces.js";
import { isOp, operation } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { sizeOfExpr } from "../syntax/size.js";
import type { Expr } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";

const denial = (expr: Expr): Expr =>
  isOp(expr, "!") ? expr.args[0] : operation("!", [expr], BOOL);

/** `!(a \/ b)` is two constraints, also under a `forAll`. */
function deniedApart(piece: Expr): readonly Expr[] {
  const list = loopUnder(piece, "and");
  const body = list?.body ?? piece;
  const denied = isOp(body, "!") ? body.args[0] : undefined;
  let parts: readonly Expr[];
  if (isOp(denied, "\\/")) parts = denied.args.map(denial);
  else if (isOp(denied, "->")) parts = [denied.args[0], denial(denied.args[1])];
  else if (isOp(denied, "!")) parts = denied.args;
  else return [piece];
  return parts
    .flatMap((part) => conjunctsIn(list ? folded("and", list.qualifiers, part) : part))
    .flatMap(deniedApart);
}

/** Each letting that is written out can double the one before. A constraint that grows more than this has no pieces. */
const MOST_GROWTH = 50;

const pieces = new WeakSet<Expr>();
const split = new WeakMap<Expr, readonly Expr[]>();

/** A piece is its own only piece, so a rule that has taken one still finds it once it stands alone. */
export function piecesOf(constraint: Expr): readonly Expr[] {
  if (pieces.has(constraint)) return [constraint];
  const found = cached(split, constraint, () => {
    const whole = phrased(constraint);
    const hasSwollen = sizeOfExpr(whole) > MOST_GROWTH * sizeOfExpr(constraint);
    return hasSwollen ? [] : conjunctsIn(whole).flatMap(deniedApart);
  });
  for (const piece of found) pieces.add(piece);
  return found;
}
