/**
 * Some rule operators leave the engine a choice where the evaluator gives one answer. A rule is
 * also checked with another answer, so that it cannot rely on the evaluator's.
 */
import { contains, mapChildren, substitute } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { Template } from "../templates.js";

const REVERSED = "[ l[|l| + 1 - k] | letting l be ?usual, k : int(1..|l|) ]";

const OTHER_ANSWERS = new Map(
  Object.entries({
    members: REVERSED,
    distinct: REVERSED,
    support: `concat([${REVERSED}, ?usual])`,
    slots: "[ (k + 1, v) | (k, v) <- ?usual ]",
    capacity: "?usual + 1",
    above: "?usual + 2",
    below: "?usual - 2",
  }).map(([op, text]) => [op, new Template({ name: op, text }, { text, at: 0 })]),
);

export const leavesChoice = (expr: Expr): boolean =>
  contains(
    expr,
    (each) => each.kind === "op" && (OTHER_ANSWERS.has(each.op) || each.op === "fixed"),
  );

export function withOtherAnswers(expr: Expr): Expr {
  const usual = mapChildren(expr, withOtherAnswers);
  const other = usual.kind === "op" && OTHER_ANSWERS.get(usual.op);
  if (!other) return usual;
  const bindings = new Map([["?usual", usual]]);
  return substitute(other.typed(bindings, new Set()), bindings);
}

export const OTHER_ANSWERS_NOTE =
  "(with another of the answers that members, support, distinct, slots, above, below and fixed may give)";
