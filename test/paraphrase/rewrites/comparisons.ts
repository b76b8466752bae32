/** Comparisons and arithmetic. A rewrite that keeps the same operands in one comparison keeps its undefinedness. */
import { isOp, operation } from "../../../src/syntax/build.js";
import type { Expr } from "../../../src/syntax/tree.js";
import type { Rewrite, Setting } from "../draft.js";
import { isDefined } from "../knowledge.js";
import { essence, joined, not } from "../writing.js";

const FLIPPED = { "=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;
const OPPOSITE = { "=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<" } as const;

interface Comparison {
  readonly op: keyof typeof FLIPPED;
  readonly left: Expr;
  readonly right: Expr;
}

export function comparisonOf(expr: Expr): Comparison | undefined {
  if (expr.kind !== "op" || !Object.hasOwn(FLIPPED, expr.op)) return undefined;
  return { op: expr.op as Comparison["op"], left: expr.args[0]!, right: expr.args[1]! };
}

export const ofIntegers =
  (rewrite: (comparison: Comparison, setting: Setting) => Expr | undefined | false): Rewrite =>
  (expr, setting) => {
    const found = comparisonOf(expr);
    const isInt = (each: Expr): boolean => setting.draft.kindOf(each) === "int";
    return found && isInt(found.left) && isInt(found.right) && rewrite(found, setting);
  };

export const plus = (term: Expr, step: 1 | -1): Expr =>
  term.kind === "int" && !term.tag && typeof term.value === "number" && term.value + step >= 0
    ? essence`${String(term.value + step)}`
    : essence`${term} ${step > 0 ? "+" : "-"} 1`;

/** The opposite comparison, if both operands are always defined. */
function opposite(expr: Expr, { names }: Setting): Expr | undefined {
  const found = comparisonOf(expr);
  if (!found || !isDefined(found.left, names) || !isDefined(found.right, names)) return undefined;
  return operation(OPPOSITE[found.op], [found.left, found.right]);
}

/** The negation as a person would write it. */
export const negated = (test: Expr, setting: Setting): Expr => opposite(test, setting) ?? not(test);

export const COMPARISONS: Record<string, Rewrite> = {
  "flip a comparison": (expr) => {
    const found = comparisonOf(expr);
    return found && operation(FLIPPED[found.op], [found.right, found.left]);
  },
  "compare a difference with 0": ofIntegers(({ op, left, right }, { random }) =>
    random.chance(0.5)
      ? essence`${left} - ${right} ${op} 0`
      : essence`${right} - ${left} ${FLIPPED[op]} 0`,
  ),
  "move a term across": ofIntegers(({ op, left, right }, { random }) => {
    const sides = [
      { op, own: left, other: right },
      { op: FLIPPED[op], own: right, other: left },
    ].filter(({ own }) => isOp(own, "+") || isOp(own, "-"));
    if (sides.length === 0) return undefined;
    const { op: facing, own, other } = random.pick(sides);
    if (isOp(own, "-")) return essence`${own.args[0]} ${facing} ${other} + ${own.args[1]}`;
    const terms = own.kind === "op" ? own.args : [];
    const at = random.between(0, terms.length - 1);
    return essence`${joined("+", terms.toSpliced(at, 1))} ${facing} ${other} - ${terms[at]!}`;
  }),
  "swap strict and non-strict": ofIntegers(({ op, left, right }, { random }) => {
    if (op === "=" || op === "!=") return undefined;
    const other = ({ "<": "<=", "<=": "<", ">": ">=", ">=": ">" } as const)[op];
    const up = op === "<=" || op === ">";
    return right.kind === "int" || random.chance(0.5)
      ? operation(other, [left, plus(right, up ? 1 : -1)])
      : operation(other, [plus(left, up ? -1 : 1), right]);
  }),
  "negate the opposite comparison": (expr, setting) => {
    const other = opposite(expr, setting);
    return other && not(other);
  },
  "drop the negation of a comparison": (expr, setting) =>
    isOp(expr, "!") && opposite(expr.args[0], setting),
  "an equation as two bounds": ofIntegers(
    ({ op, left, right }) => op === "=" && essence`${left} <= ${right} /\\ ${left} >= ${right}`,
  ),
  "a difference as two orders": ofIntegers(
    ({ op, left, right }) => op === "!=" && essence`${left} < ${right} \\/ ${left} > ${right}`,
  ),
  "reorder terms or factors": (expr) =>
    (isOp(expr, "+") || isOp(expr, "*")) && operation(expr.op, expr.args.toReversed()),
};
