/** A loop with all that keeps an item out of its fold stated as conditions. */
import { entering } from "../../algebra/lists.js";
import {
  and,
  conjuncts,
  implies,
  isTrue,
  not,
  or,
  times,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import { holds } from "../../evaluate/evaluate.js";
import { comprehension, isOp, operation } from "../../syntax/build.js";
import { OPERATORS, PRECEDENCE, type Operator } from "../../syntax/operators.js";
import { isStatic } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { mayBeUndefined } from "../loops/partiality.js";
import type { Scope } from "../scope.js";

interface Guarded {
  /** They mention no decision variable. */
  readonly guards: readonly Expr[];
  readonly body: Expr;
}

function splitConjunction(test: Expr): Guarded {
  const parts = conjuncts(test).filter((each) => !isTrue(each));
  return { guards: parts.filter(isStatic), body: and(parts.filter((each) => !isStatic(each))) };
}

/** The body of a `forAll` is true where a guard fails. */
function splitImplication(body: Expr, scope: Scope): Guarded {
  if (isOp(body, "->")) {
    const premise = splitConjunction(body.args[0]);
    const conclusion = splitImplication(body.args[1], scope);
    return {
      guards: [...premise.guards, ...conclusion.guards],
      body: implies(premise.body, conclusion.body),
    };
  }
  const cases = isOp(body, "\\/") ? body.args : [body];
  const isDifference = (each: Expr): boolean =>
    isOp(each, "!=") && !each.args.some((arg) => mayBeUndefined(arg, scope));
  const isGuard = (each: Expr): boolean =>
    isStatic(each) && (isOp(each, "!") || isDifference(each));
  return {
    guards: cases.filter(isGuard).flatMap((each) => conjuncts(not(each))),
    body: or(cases.filter((each) => !isGuard(each))),
  };
}

/** A term of a sum is 0 where a guard fails. */
function splitProduct(body: Expr): Guarded {
  const factors = (isOp(body, "*") ? body.args : [body]).map((factor): Guarded => {
    if (!isOp(factor, "toInt")) return { guards: [], body: factor };
    const test = splitConjunction(factor.args[0]);
    return { guards: test.guards, body: toInt(test.body) };
  });
  return {
    guards: factors.flatMap(({ guards }) => guards),
    body: times(factors.map((each) => each.body)),
  };
}

/** Under `fold`, it has the value that the list has. Each condition is one conjunct. */
export function withGuardsAsConditions(
  list: Comprehension,
  fold: Operator | undefined,
  scope: Scope,
): Comprehension {
  const inside = list.qualifiers.reduce(entering, scope);
  let split: Guarded = { guards: [], body: list.body };
  if (fold === "and") split = splitImplication(list.body, inside);
  if (fold === "or") split = splitConjunction(list.body);
  if (fold === "sum" && !mayBeUndefined(list.body, inside)) split = splitProduct(list.body);
  const asCondition = (test: Expr): Qualifier => ({ kind: "if", test });
  const own = list.qualifiers.flatMap((each) =>
    each.kind === "if" ? conjuncts(each.test).map(asCondition) : each,
  );
  return { ...list, qualifiers: [...own, ...split.guards.map(asCondition)], body: split.body };
}

/** If the test compares a sum with a number and fails for 0, the weaker test that the sum has a term. */
export function witnessedBy(test: Expr): Expr | undefined {
  if (test.kind !== "op" || OPERATORS[test.op].precedence !== PRECEDENCE.comparison)
    return undefined;
  const sum = test.args.find((arg) => isOp(arg, "sum"));
  const terms = sum?.args[0];
  if (terms?.kind !== "comprehension") return undefined;
  const args = test.args.map((arg) => (arg === sum ? ZERO : arg));
  if (!args.every(({ kind }) => kind === "int") || holds({ ...test, args }, new Map()))
    return undefined;
  const { guards } = splitProduct(terms.body);
  return operation("or", [comprehension(terms.qualifiers, and(guards))], BOOL);
}
