/** A count that is fixed in a roundabout way is restated as an equation, which is what the rules on counts know. */
import { alike } from "../../algebra/canonical.js";
import { peel, within } from "../../algebra/quantifiers.js";
import { ascending, ONE } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import { counts } from "../../rules/meaning/outline.js";
import { loopUnder } from "../../rules/patterns/phrasing.js";
import { allConjuncts, comprehension, isOp, operation, typeOf } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { isStatic, mentions, same } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";

/** A quantifier's only loop, if that takes no value twice, and its conditions. */
function onlyLoop({ qualifiers }: Comprehension) {
  const [loop, ...others] = qualifiers;
  const tests = others.flatMap((each) => (each.kind === "if" ? allConjuncts(each.test) : []));
  const isDistinct =
    loop?.kind === "over" || (loop?.kind === "from" && typeOf(loop.source).kind === "set");
  return isDistinct && loop.pattern.kind === "name" && others.every(({ kind }) => kind === "if")
    ? { loop, variable: loop.pattern, tests }
    : undefined;
}

/** What all holds just where the test fails. */
function failing(test: Expr): Expr[] {
  if (isOp(test, "!")) return allConjuncts(test.args[0]);
  if (isOp(test, "\\/")) return test.args.flatMap(failing);
  if (isOp(test, "->")) return [...allConjuncts(test.args[0]), ...failing(test.args[1])];
  return [core("!", test)];
}

/** Whether it says that the two differ. */
function separates(test: Expr, a: Name, b: Name): boolean {
  const denied = isOp(test, "!") ? test.args[0] : undefined;
  const sides = isOp(test, "!=") ? test.args : isOp(denied, "=") ? denied.args : [];
  return [a, b].every((name) => sides.some((side) => same<Expr>(side, name)));
}

/** `exists x . p(x) /\ forAll y . p(y) -> y = x` as a count of 1. */
function asUnique(expr: Expr): Expr[] | undefined {
  const list = loopUnder(expr, "or");
  const some = list && isOp(list.body, "/\\") && onlyLoop(list);
  if (!some) return undefined;
  const parts = [...some.tests, ...allConjuncts(list.body)];
  const last = parts.pop();
  const inner = last && loopUnder(last, "and");
  const every = inner && onlyLoop(inner);
  if (!every) return undefined;
  const rival = [...every.tests, ...failing(inner.body)];
  const others = rival.filter((test) => !separates(test, some.variable, every.variable));
  if (others.length === rival.length) return undefined;
  // `a != b` fails also where a side is undefined, so no side may be.
  const unequal = others.map((test) =>
    isOp(test, "!") && isOp(test.args[0], "!=") ? test.args[0].args : undefined,
  );
  const tests = others.map((test, at) => (unequal[at] ? core("=", ...unequal[at]) : test));
  const count = (loop: Qualifier, all: readonly Expr[]): Expr => {
    const test = onlyOf(all) ?? operation("/\\", all, BOOL);
    return operation("sum", [comprehension([loop], core("toInt", test))], INT);
  };
  const own = count(some.loop, parts);
  const sides = unequal.flatMap((each) => each ?? []);
  const isSame = tests.length > 0 && alike(own, count(every.loop, tests));
  if (!isSame || (sides.length > 0 && tests.length > 1)) return undefined;
  const defined = sides
    .filter((side) => mentions(side, every.variable.name))
    .map((side) => within([every.loop], core("isDefined", side)));
  return [core("=", own, ONE), ...defined];
}

/** A quantified bound on a count, as the equation that it is half of. Premises are proved from bounds of 0 and 1 as they are. */
function halfOf(constraint: Expr): { equation: Expr; isUpper: boolean } | undefined {
  const { qualifiers, body } = peel(constraint);
  const bound = qualifiers.length > 0 ? ascending(body) : undefined;
  if (!isOp(bound, "<=")) return undefined;
  const isUpper = isStatic(bound.args[1]);
  const [count, limit] = isUpper ? bound.args : [bound.args[1], bound.args[0]];
  const isSmall = limit.kind === "int" && limit.value <= 1;
  if (isSmall || !isStatic(limit) || isStatic(count) || !counts(count)) return undefined;
  return { equation: within(qualifiers, operation("=", [count, limit], BOOL)), isUpper };
}

/** The expression with a change made to each conjunct, also under `forAll`. It is the same object if none changes. */
function mapConjuncts(expr: Expr, change: (conjunct: Expr) => Expr | undefined): Expr {
  const changed = change(expr);
  if (changed) return { ...changed, span: expr.span };
  if (isOp(expr, "/\\")) {
    const args = expr.args.map((each) => mapConjuncts(each, change));
    return args.every((each, at) => each === expr.args[at]) ? expr : { ...expr, args };
  }
  const list = loopUnder(expr, "and");
  const body = list && mapConjuncts(list.body, change);
  if (!list || !body || body === list.body) return expr;
  return { ...operation("and", [{ ...list, body }], BOOL), span: expr.span };
}

/** Of two bounds that meet, the lower becomes the equation. The upper stays, as each constraint has a place in a model's id. */
export function withExactCounts(spec: Specification): Specification {
  const halves = statementsOf(spec, "constraint")
    .flatMap(({ value }) => allConjuncts(value))
    .flatMap((each) => halfOf(each) ?? []);
  const asEquation = (conjunct: Expr): Expr | undefined => {
    const half = halves.length > 1 ? halfOf(conjunct) : undefined;
    const isMet =
      half?.isUpper === false &&
      halves.some(({ equation, isUpper }) => isUpper && alike(equation, half.equation));
    if (isMet) return half.equation;
    const unique = asUnique(conjunct);
    return unique && (onlyOf(unique) ?? operation("/\\", unique, BOOL));
  };
  const statements = spec.statements.map((each) => {
    const value = each.kind === "constraint" && mapConjuncts(each.value, asEquation);
    return value && value !== each.value ? { ...each, value } : each;
  });
  return statements.every((each, at) => each === spec.statements[at])
    ? spec
    : { ...spec, statements };
}
