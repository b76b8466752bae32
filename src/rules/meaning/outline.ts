/** Quick tests on what rewording leaves as it is. They spare most constraints the normal form, and most pairs a proof. */
import { canonical } from "../../algebra/canonical.js";
import { isValue } from "../../algebra/scalars.js";
import { isOp, TRUE, typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { boundNames, contains, mapChildren, visit } from "../../syntax/traverse.js";
import type { Expr, Operation } from "../../syntax/tree.js";
import type { Bounds, Traits } from "../format.js";
import { openMetavariables } from "../patterns/loop-pattern.js";
import { operandsOf, quantifiedBy } from "./formulas.js";

/** In a pattern, whatever a metavariable is applied to stands for a decision. */
const isDecision = (each: Expr): boolean =>
  each.kind === "name"
    ? each.decision === true || each.name === "?self"
    : isOp(each, "apply") && each.args[0].kind === "name" && each.args[0].name.startsWith("?");

const varies = (expr: Expr): boolean => contains(expr, isDecision);

const counting = new WeakMap<Expr, boolean>();

const isSize = (expr: Expr): boolean =>
  isOp(expr, "size") && expr.args[0].kind !== "domain" && typeOf(expr.args[0]).kind !== "int";

/** Whether it adds up or counts something. It may be as written. */
export const counts = (expr: Expr): boolean =>
  cached(counting, expr, () =>
    contains(expr, (each) => isSize(each) || isOp(each, "sum") || isOp(each, "freq")),
  );

/** Whether the solution decides which terms some count has, and not only what they are worth. It may be as written. */
export const selects = (expr: Expr): boolean =>
  contains(expr, (each) => {
    if (!isOp(each, "sum")) return (isOp(each, "freq") || isSize(each)) && varies(each);
    return contains(each, (part) =>
      part.kind === "comprehension"
        ? varies({ ...part, body: TRUE })
        : (isOp(part, "toInt") || typeOf(part).kind === "bool") && varies(part),
    );
  });

const WEIGHTS: Partial<Record<string, number>> = {
  "=": 2,
  "!=": 2,
  "<": 1,
  "<=": 1,
  ">": 1,
  ">=": 1,
};

const isDistance = (expr: Expr): boolean =>
  isOp(expr, "size") && typeOf(expr.args[0]).kind === "int";

const isBit = (expr: Expr): boolean => isValue(expr, 0) || isValue(expr, 1);

function pairUnder(expr: Expr, op: "min" | "max"): readonly Expr[] | undefined {
  const list = isOp(expr, op) ? expr.args[0] : undefined;
  return list?.kind === "matrix" && list.items.length === 2 ? list.items : undefined;
}

/** An end that is not written as a sum may come before its start, and then no global is equivalent. */
const isFirstEnd = (expr: Expr): boolean =>
  pairUnder(expr, "min")?.every((end) => isOp(end, "+") || isOp(end, "-")) ?? false;

/** In how many ways a comparison may put two tasks in order. A fixed distance or a bound on their overlap has both. */
function ordersIn(comparison: Operation): number {
  const { op, args } = comparison;
  const has = (extreme: "min" | "max"): boolean =>
    contains(comparison, (each) => pairUnder(each, extreme) !== undefined);
  if (has("min") && has("max")) return op !== "!=" && contains(comparison, isFirstEnd) ? 2 : 0;
  if (WEIGHTS[op] !== 1) return 0;
  const isFixed = (arg: Expr): boolean => arg.kind !== "op" && !isBit(arg) && !varies(arg);
  return args.some(isDistance) && args.some(isFixed) ? 2 : 1;
}

/** `|a - b| >= 1` is two bounds, as `a != b` is. */
function weightOf(expr: Expr): number {
  const weight = expr.kind === "op" ? (WEIGHTS[expr.op] ?? 0) : 0;
  const args = weight === 1 && expr.kind === "op" ? expr.args : undefined;
  return args?.some(isDistance) && args.some(isBit) ? 2 : weight;
}

/** The decisions that a comparison looks up, each as its name and its indices. */
function entriesIn(comparison: Expr): { name: string; keys: string }[] {
  const entries: { name: string; keys: string }[] = [];
  visit(comparison, (each) => {
    if (!isOp(each, "index") && !isOp(each, "apply")) return;
    const [head, ...keys] = each.args;
    if (head.kind === "name" && (head.decision || isDecision(each)))
      entries.push({ name: head.name, keys: keys.map(canonical).join() });
  });
  return entries;
}

function isPaired(comparison: Expr): boolean {
  const names = entriesIn(comparison).map(({ name }) => name);
  return new Set(names).size < names.length;
}

const isCrossing = (comparison: Expr): boolean =>
  new Set(entriesIn(comparison).map(({ keys }) => keys)).size > 1;

const bounds = new WeakMap<Expr, Bounds>();

export function boundsIn(expr: Expr): Bounds {
  return cached(bounds, expr, () => {
    const found = { all: 0, counted: 0, paired: 0, crossing: 0, partial: 0, keyed: 0, ordering: 0 };
    const outer = new Set<string>();
    const isKeyed = (each: Expr): boolean =>
      each.kind === "name"
        ? outer.has(each.name)
        : each.kind === "op" &&
          each.op !== "index" &&
          each.op !== "apply" &&
          each.args.some(isKeyed);
    const tally = (each: Expr, isCounted: boolean, isSought = false): Expr => {
      const weight = weightOf(each);
      if (weight > 0 && varies(each)) {
        found.all += weight;
        if (isOp(each, "<=") && each.args[1].kind === "int" && each.args[1].value > 0)
          found.partial += weight;
        if (isCounted) found.counted += weight;
        if (isCounted && weight === 1) found.ordering++;
        if ((isCounted || isSought) && isKeyed(each)) found.keyed += weight;
        if (!counts(each) && isPaired(each)) found.paired += weight;
        const orders = each.kind === "op" ? ordersIn(each) : 0;
        if (orders > 0 && !isCounted && !counts(each) && isCrossing(each)) found.crossing += orders;
      }
      const loops = each.kind === "comprehension" && !isCounted && !isSought ? each.qualifiers : [];
      for (const { name } of loops.flatMap(boundNames)) outer.add(name);
      return mapChildren(each, (child) =>
        tally(
          child,
          isCounted || isOp(each, "sum"),
          isSought || (outer.size > 0 && isOp(each, "or")),
        ),
      );
    };
    tally(expr, false);
    return found;
  });
}

/**
 * Whether a pattern puts two items in order in one of several ways. Its further conditions may be
 * given or decided, and comparisons or flags, so they leave no mark that a quick test could go by.
 */
export const isAboutPairs = ({ crossing, counted }: Bounds): boolean =>
  crossing > 1 && counted === 0;

/** Whether a constraint in Essence′ may be worded as a pattern, whose metavariables can hold further comparisons. */
export const mayBeWorded = (constraint: Bounds, pattern: Bounds): boolean =>
  isAboutPairs(pattern)
    ? constraint.crossing >= pattern.crossing
    : constraint.counted >= pattern.counted && constraint.ordering >= pattern.ordering;

/** Whether a constraint in Essence′ may be a pattern in other words. */
export function mayReword(constraint: Bounds, pattern: Bounds): boolean {
  if (isAboutPairs(pattern) && constraint.counted === 0)
    return constraint.crossing === pattern.crossing && constraint.all <= pattern.all + 4;
  // A count of equal values puts nothing in order.
  if (constraint.ordering === 0 && (pattern.ordering > 0 || isAboutPairs(pattern))) return false;
  const outside = constraint.all - constraint.counted;
  // Further tests on a running task, such as which machine it is on, are part of what it needs.
  if (pattern.ordering > 1 && constraint.ordering === pattern.ordering && outside === 1)
    return constraint.counted <= pattern.counted + 2 && constraint.paired === pattern.paired;
  if (constraint.all === pattern.all && constraint.counted === pattern.counted)
    return constraint.paired === pattern.paired && constraint.keyed >= pattern.keyed;
  if (constraint.counted !== pattern.all || outside < 1 || outside > 2) return false;
  // "No two" may be written as "at most one", and a `forAll` as a count of the cases that fail it.
  return constraint.paired === 0
    ? pattern.all === 2 && outside === 1 && constraint.keyed > 0
    : constraint.paired === pattern.paired && constraint.partial === 0;
}

/** Of a formula in normal form, its connectives and comparisons that depend on the solution, whatever its loops are. */
export function skeletonOf(normal: Expr): string {
  const inner = quantifiedBy("and", normal) ?? quantifiedBy("or", normal);
  if (inner) return skeletonOf(inner.body);
  if (isOp(normal, "!")) return `!${skeletonOf(normal.args[0])}`;
  if (!isOp(normal, "/\\") && !isOp(normal, "\\/")) return normal.kind === "op" ? normal.op : "";
  return operandsOf(normal.op, normal).filter(varies).map(skeletonOf).sort().join(normal.op);
}

/** What a rule's text is like, as far as these tests go. It is worked out when the file is read, to spare parsing. */
export function traitsOf(written: Expr): Traits {
  const metavariables = [...openMetavariables(written, new Set()).keys()];
  return {
    counts: counts(written),
    selects: selects(written),
    isWide: counts(written) || contains(written, (each) => isOp(each, "allDiff")),
    metavariables,
  };
}
