/**
 * Some rule operators leave the engine a choice where the evaluator gives one answer. A rule is
 * also checked with another answer, so that it cannot rely on the evaluator's.
 */
import { isOp, typeOf } from "../../syntax/build.js";
import { contains, mapChildren, substitute } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { isCollectionKind, mentionsType } from "../../syntax/types.js";
import { Template } from "../templates.js";

const REVERSED = "[ l[|l| + 1 - k] | letting l be ?usual, k : int(1..|l|) ]";

/** In terms of the evaluator's answer and the first operand. */
const OTHER_ANSWERS = new Map(
  Object.entries({
    members: REVERSED,
    distinct: REVERSED,
    urgentFirst: REVERSED,
    support: `concat([${REVERSED}, ?usual])`,
    candidates: `concat([${REVERSED}, ?usual])`,
    slots: "[ (k + 1, v) | (k, v) <- ?usual ]",
    capacity: "?usual + 1",
    above: "?usual + 2",
    below: "?usual - 2",
    lowest: "?usual - 2",
    highest: "?usual + 2",
    possible: "[ v | v : int(lowest(?operand) - 2..highest(?operand) + 2) ]",
    // Where these operators' assumptions fail, the evaluator is undefined but the engine is not.
    the: "[ x | x <- ?operand ][1]",
    merged: "catchUndef(?usual, ?operand)",
    collect: "catchUndef(?usual, like(?usual, [ x | x <- ?operand, false ]))",
  }).map(([op, text]) => [op, new Template({ name: op, text }, { text, at: 0 })]),
);

export const OTHER_ANSWERS_NOTE =
  "(with another answer that the engine may give for members, support, the, fixed, before or the like)";

/** `before` follows the language's order on scalars, but any order on the encodings of collections. */
export const ordersEncodings = (expr: Expr): boolean =>
  isOp(expr, "before") && mentionsType(typeOf(expr.args[0]), ({ kind }) => isCollectionKind(kind));

const CHOOSING = [...OTHER_ANSWERS.keys(), "fixed", "before"];

export const leavesChoice = (expr: Expr): boolean =>
  contains(expr, (each) => each.kind === "op" && CHOOSING.includes(each.op));

export function withOtherAnswers(expr: Expr): Expr {
  const usual = mapChildren(expr, withOtherAnswers);
  if (isOp(usual, "before") && ordersEncodings(usual))
    return { ...usual, args: usual.args.toReversed() };
  const other = usual.kind === "op" && OTHER_ANSWERS.get(usual.op);
  if (!other) return usual;
  const bindings = new Map([
    ["?usual", usual],
    ["?operand", usual.args[0]!],
  ]);
  return substitute(other.typed(bindings, new Set()), bindings);
}
