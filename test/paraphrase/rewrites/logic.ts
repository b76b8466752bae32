/** Connectives. A Boolean is never undefined, so the classical laws hold. */
import { isOp, operation } from "../../../src/syntax/build.js";
import type { Rewrite } from "../draft.js";
import { essence, joined, not } from "../writing.js";
import { negated } from "./comparisons.js";

const dual = (op: "/\\" | "\\/") => (op === "/\\" ? "\\/" : "/\\");

export const LOGIC: Record<string, Rewrite> = {
  contrapose: (expr, setting) =>
    isOp(expr, "->") &&
    essence`${negated(expr.args[1], setting)} -> ${negated(expr.args[0], setting)}`,
  "an implication as a disjunction": (expr, setting) =>
    isOp(expr, "->") && essence`${negated(expr.args[0], setting)} \\/ ${expr.args[1]}`,
  "a disjunction as an implication": (expr, setting) =>
    isOp(expr, "\\/") &&
    essence`${negated(expr.args[0], setting)} -> ${joined("\\/", expr.args.slice(1))}`,
  "De Morgan, outwards": (expr, setting) => {
    if (!isOp(expr, "/\\") && !isOp(expr, "\\/")) return undefined;
    const operands = expr.args.map((each) => negated(each, setting));
    return not(operation(dual(expr.op), operands));
  },
  "De Morgan, inwards": (expr, setting) => {
    const inner = isOp(expr, "!") ? expr.args[0] : undefined;
    if (!isOp(inner, "/\\") && !isOp(inner, "\\/")) return undefined;
    const operands = inner.args.map((each) => negated(each, setting));
    return operation(dual(inner.op), operands);
  },
  "one condition at a time": (expr) => {
    if (!isOp(expr, "->") || !isOp(expr.args[0], "/\\")) return undefined;
    const [first, ...rest] = expr.args[0].args;
    return essence`${first} -> (${joined("/\\", rest)} -> ${expr.args[1]})`;
  },
  "an equivalence as two implications": (expr) => {
    if (!isOp(expr, "<->")) return undefined;
    const [a, b] = expr.args;
    return essence`(${a} -> ${b}) /\\ (${b} -> ${a})`;
  },
  "an equivalence as an equation": (expr) => isOp(expr, "<->") && operation("=", expr.args),
  "reorder operands": (expr) =>
    (isOp(expr, "/\\") || isOp(expr, "\\/")) && operation(expr.op, expr.args.toReversed()),
};
