/** Quick tests that a constraint can have no part in the proof of a premise. A proof that fails is slow. */
import { difference } from "../algebra/linear.js";
import { counts } from "../rules/meaning/outline.js";
import { loopUnder } from "../rules/patterns/phrasing.js";
import { domainAsSet, isOp, typeOf } from "../syntax/build.js";
import { boundNames, contains, isStatic, mentions, visit } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { isCollectionKind, isScalar, mentionsType } from "../syntax/types.js";

/** Whether a constraint speaks of one entry of a variable at a time, or of a few that one loop picks. */
export function isLocal(constraint: Expr, variable: string): boolean {
  const list = loopUnder(constraint, "and");
  const inner = list
    ? [...list.qualifiers.flatMap((each) => (each.kind === "if" ? each.test : [])), list.body]
    : [constraint];
  const loops = list?.qualifiers.filter((each) => each.kind !== "if") ?? [];
  let uses = loops.filter((each) => each.kind === "from" && mentions(each.source, variable)).length;
  let entries = uses;
  for (const part of inner) {
    if (contains(part, ({ kind }) => kind === "comprehension")) return false;
    visit(part, (each) => {
      if (each.kind === "name" && each.name === variable) uses++;
      const head = isOp(each, "apply") || isOp(each, "index") ? each.args[0] : undefined;
      if (head?.kind === "name" && head.name === variable && isScalar(typeOf(each))) entries++;
    });
  }
  const isFlat = loops
    .flatMap(boundNames)
    .every(({ type }) => !type || !mentionsType(type, ({ kind }) => isCollectionKind(kind)));
  return isFlat && uses === entries && (loops.length <= 1 || uses <= 1);
}

/** An index that a loop's variables fill as they are. */
const isPlain = (index: Expr): boolean =>
  index.kind !== "op" || !["+", "-", "*", "/", "%", "negate"].includes(index.op);

const isEntry = (expr: Expr): boolean =>
  isOp(expr, "apply") && !isStatic(expr.args[0]) && isScalar(typeOf(expr));

/**
 * Whether it looks something up in the parameters, computes a variable's index, or divides its values.
 * The prover can do nothing with those towards a premise on the variable alone.
 */
export function isBeyondProof(constraint: Expr): boolean {
  const bound = new Set<string>();
  // One equation may be about a last entry, such as `t[n + 1]`.
  const isSingle =
    isOp(constraint, "=") && !contains(constraint, ({ kind }) => kind === "comprehension");
  const isData = (expr: Expr | undefined): boolean =>
    expr?.kind === "name" && !expr.decision && !bound.has(expr.name);
  return contains(constraint, (each) => {
    if (isOp(each, "apply") || isOp(each, "index"))
      return (
        isData(each.args[0]) ||
        !(isSingle || each.args.every(isPlain)) ||
        each.args.slice(1).some((index) => contains(index, isEntry))
      );
    if (each.kind !== "comprehension")
      return (isOp(each, "/") || isOp(each, "%") || isOp(each, "**")) && !isStatic(each);
    for (const { name } of each.qualifiers.flatMap(boundNames)) bound.add(name);
    return each.qualifiers.some((loop) => loop.kind === "from" && isData(loop.source));
  });
}

/** Premises count to this at most, whether the cases that hold or those that fail. */
const FEW = 2;

const COMPARISONS: readonly string[] = ["=", "<", "<=", ">", ">="];

/**
 * Whether it holds each of several counts to a limit that is neither small nor the size of anything in the
 * variable's domain. Nothing then follows about a count of one.
 */
export function hasOtherLimit(constraint: Expr, domain: Domain): boolean {
  const body = loopUnder(constraint, "and")?.body;
  if (body?.kind !== "op" || !COMPARISONS.includes(body.op))
    return body !== undefined && hasOtherLimit(body, domain);
  const [left, right] = body.args;
  if (!left || !right || typeOf(left).kind !== "int") return false;
  const { constant, terms } = difference(left, right);
  const [count, ...others] = terms.filter(({ atom }) => !isStatic(atom));
  if (!count || others.length > 0 || !counts(count.atom)) return false;
  const whole = domainAsSet(domain);
  const limits = terms.filter((term) => term !== count).map(({ atom }) => atom);
  const isSize = (limit: Expr): boolean =>
    limit.kind === "name" ? mentions(whole, limit.name) : isOp(limit, "size");
  if (limits.length > 0) return !limits.every(isSize);
  const limit = Math.abs(constant / count.factor);
  const isNear = (end: Expr): boolean =>
    end.kind === "int" && Math.abs(Number(end.value) - limit) <= FEW;
  return limit > FEW && !contains(whole, isNear);
}
