/**
 * A limit is a given that constraints only compare with what a solution decides: a capacity, a budget, a
 * demand. Drawn by itself it would mostly rule out everything or nothing, as 20 seats do for 8 guests.
 * So it is drawn last, from what random values of the decision variables come to in that instance.
 */
import { core } from "../check/expressions.js";
import { statementsOf, type Specification } from "../check/specification.js";
import { drawValue } from "../evaluate/drawing/draw.js";
import type { Environment } from "../evaluate/evaluate.js";
import { evaluateAtScale } from "../evaluate/loops/plan.js";
import type { Random } from "../evaluate/random.js";
import { hasItems, type Value } from "../evaluate/values.js";
import { comprehension, integer, isOp, listLiteral, typeOf } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { isStatic } from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { groundDeclared } from "../translate/conditions.js";
import { environmentOf } from "../translate/validate.js";
import { expressionsOf, givensIn } from "./givens.js";
import { within, type Window } from "./guide.js";

/** What the limit is to the amount that it is compared with. */
type Role = "most" | "least" | "exact";

/** An amount that is compared with a limit, and the loops and guards around the comparison. */
interface Use {
  readonly around: readonly Qualifier[];
  readonly amount: Expr;
}

export interface Limit {
  readonly given: string;
  /** Of its numbers: the given itself, or its entries. */
  readonly place: string;
  readonly role: Role;
  readonly uses: readonly Use[];
}

/** By comparison, the roles of a limit on its left and on its right. */
const ROLES: Readonly<Partial<Record<string, readonly [Role, Role]>>> = {
  "<=": ["least", "most"],
  "<": ["least", "most"],
  ">=": ["most", "least"],
  ">": ["most", "least"],
  "=": ["exact", "exact"],
};

/** For a name or an entry of one, such as `seats(t)`: the name, the place, and the arguments. */
function lookupOf(expr: Expr): { given: string; place: string; keys: Expr[] } | undefined {
  if (expr.kind === "name") return { given: expr.name, place: expr.name, keys: [] };
  if (!isOp(expr, "apply") && !isOp(expr, "index")) return undefined;
  const [owner, key] = expr.args;
  const outer = ["function", "matrix"].includes(typeOf(owner).kind) && lookupOf(owner);
  if (!outer) return undefined;
  return { given: outer.given, place: within(outer.place, 1), keys: [...outer.keys, key] };
}

/** The amount for each of some number, rounded up. With none, no limit would do, so it takes one. */
function shared({ around, amount }: Use, among: Expr): Use {
  const one = integer(1);
  const each = core("/", core("-", amount, one), core("max", listLiteral([among, one])));
  return { around, amount: core("+", each, one) };
}

export function limitsIn(spec: Specification): Limit[] {
  const givens = new Set(statementsOf(spec, "given").map(({ name }) => name));
  const limits = new Map<string, Limit & { uses: Use[] }>();
  // Everything but the limits in their comparisons.
  const rest = statementsOf(spec, "given", "find", "unnamed", "minimising", "maximising").flatMap(
    expressionsOf,
  );
  const takes = (own: Expr, role: Role, use: Use): boolean => {
    const lookup = typeOf(own).kind === "int" && lookupOf(own);
    if (lookup && givens.has(lookup.given)) {
      const { given, place, keys } = lookup;
      const limit = cached(limits, given, () => ({ given, place, role, uses: [] }));
      if (limit.role !== role) return false;
      limit.uses.push(use);
      rest.push(comprehension(use.around, use.amount), ...keys);
      return true;
    }
    // A capacity for each of some number, as in `load <= capacity * open`.
    if (role !== "most" || !isOp(own, "*")) return false;
    const [left, right] = own.args;
    return (
      (!isStatic(right) && takes(left, role, shared(use, right))) ||
      (!isStatic(left) && takes(right, role, shared(use, left)))
    );
  };
  const compare = (expr: Expr, around: readonly Qualifier[]): void => {
    const [left, right] = expr.kind === "op" ? expr.args : [];
    const roles = expr.kind === "op" && ROLES[expr.op];
    if (!roles || !left || !right) return void rest.push(comprehension(around, expr));
    if (!isStatic(right) && takes(left, roles[0], { around, amount: right })) return;
    if (!isStatic(left) && takes(right, roles[1], { around, amount: left })) return;
    // A side that is known, such as `2 * seats`, changes no amount.
    const amounts = [left, right].filter((side) => !isStatic(side));
    rest.push(
      ...(amounts.length > 0 ? amounts : [expr]).map((each) => comprehension(around, each)),
    );
  };
  const walk = (expr: Expr, around: readonly Qualifier[]): void => {
    const list = isOp(expr, "and") ? expr.args[0] : undefined;
    const conjuncts = isOp(expr, "/\\") ? expr.args : list?.kind === "matrix" && list.items;
    if (conjuncts) for (const each of conjuncts) walk(each, around);
    else if (list?.kind === "comprehension") walk(list.body, [...around, ...list.qualifiers]);
    else if (isOp(expr, "->")) walk(expr.args[1], [...around, { kind: "if", test: expr.args[0] }]);
    else compare(expr, around);
  };
  for (const { value } of statementsOf(spec, "constraint")) walk(value, []);
  const otherwiseUsed = new Set(rest.flatMap((each) => givensIn(spec, each)));
  return [...limits.values()].filter(({ given }) => !otherwiseUsed.has(given));
}

const SAMPLES = 20;

/**
 * Where the window's ends lie among the samples, in ascending order. Some sample meets each limit in
 * the window, and about half or more do not, so that the constraint can hold and yet matters.
 */
const QUANTILES: Readonly<Record<Role, Window>> = {
  most: [0.15, 0.5],
  least: [0.5, 0.85],
  exact: [0.25, 0.75],
};

/** The limits that random values for the decision variables would just meet. */
function sampled(spec: Specification, givens: Environment, limit: Limit, random: Random): number[] {
  const values = new Map<string, Value>();
  for (const { name, domain } of statementsOf(spec, "find")) {
    const value = drawValue(groundDeclared(domain, givens), random);
    if (value === undefined) return [];
    values.set(name, value);
  }
  const environment = environmentOf(spec, { environment: givens }, values);
  const amounts = limit.uses.flatMap(({ around, amount }) => {
    const list = evaluateAtScale(comprehension(around, amount), environment);
    return hasItems(list) ? list.items.map(Number) : [];
  });
  amounts.sort((a, b) => a - b);
  return { most: amounts.slice(-1), least: amounts.slice(0, 1), exact: amounts }[limit.role];
}

/** Nothing if no amount could be worked out. */
export function windowOf(
  spec: Specification,
  givens: Environment,
  limit: Limit,
  random: Random,
): Window | undefined {
  const all = Array.from({ length: SAMPLES }, () => sampled(spec, givens, limit, random))
    .flat()
    .sort((a, b) => a - b);
  const [low, high] = QUANTILES[limit.role].map((part) => all[Math.floor(part * all.length)]);
  if (low === undefined || high === undefined) return undefined;
  return Number.isSafeInteger(low) && Number.isSafeInteger(high) ? [low, high] : undefined;
}
