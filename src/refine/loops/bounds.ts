/** Bounds on Essence′ integers, as expressions that are static and always defined. */
import { domainOfLeaf } from "../../algebra/facts.js";
import {
  branchesOf,
  entering,
  joinedIn,
  loopOf,
  loopsOf,
  over,
  single,
} from "../../algebra/lists.js";
import { provesNatural, provesPositive } from "../../algebra/prove.js";
import { endOf, type Side } from "../../algebra/ranges.js";
import {
  absolute,
  extreme,
  negate,
  offset,
  ONE,
  plus,
  times,
  ZERO,
} from "../../algebra/scalars.js";
import { isOp, operation } from "../../syntax/build.js";
import { mapEach } from "../../syntax/containers.js";
import { contains, mapDomain } from "../../syntax/traverse.js";
import type { Domain, Expr, Operation } from "../../syntax/tree.js";
import { INT, listOf } from "../../syntax/types.js";
import type { Scope } from "../scope.js";
import { sum } from "./folds.js";
import { total } from "./partiality.js";

/** Loop variables that the bound may not mention. */
type Hidden = ReadonlySet<string>;

const other = (side: Side): Side => (side === "low" ? "high" : "low");
const outermost = (side: Side, bounds: Expr[], scope: Scope): Expr =>
  extreme(side === "low" ? "min" : "max", bounds, scope);

const varies = (expr: Expr, hidden: Hidden): boolean =>
  contains(
    expr,
    (each) => each.kind === "name" && (each.decision === true || hidden.has(each.name)),
  );

/** A bound that holds wherever the expression is defined. */
export function boundOf(expr: Expr, side: Side, scope: Scope, hidden: Hidden = new Set()): Expr {
  if (!varies(expr, hidden)) return total(expr, scope);
  if (expr.type?.kind === "bool") return side === "low" ? ZERO : ONE;
  const domain = domainOfLeaf(expr, scope);
  if (!domain) return operatorBound(expr as Operation, side, scope, hidden);
  const declared = boundOfDomain(domain, side, scope, hidden);
  if (declared) return declared;
  // Only a matrix of parameters can have an open domain.
  const matrix = isOp(expr, "index") ? expr.args[0] : expr;
  const entries = operation("flatten", [matrix], listOf(INT));
  return operation(
    "catchUndef",
    [operation(side === "low" ? "min" : "max", [entries], INT), ZERO],
    INT,
  );
}

export function boundOfDomain(
  domain: Domain,
  side: Side,
  scope: Scope,
  hidden: Hidden = new Set(),
): Expr | undefined {
  if (domain.kind !== "int" || !domain.ranges) return undefined;
  const bounds = domain.ranges.map((range) => {
    if (range.kind === "members") return boundOfItems(range.value, side, scope, hidden);
    const end = endOf(range, side);
    return end && boundOf(end, side, scope, hidden);
  });
  return bounds.every((each) => each !== undefined) ? outermost(side, bounds, scope) : undefined;
}

/** A bound on every item of a list. */
export function boundOfItems(
  list: Expr,
  side: Side,
  scope: Scope,
  hidden: Hidden = new Set(),
): Expr {
  if (list.kind === "matrix") {
    return outermost(
      side,
      list.items.map((item) => boundOf(item, side, scope, hidden)),
      scope,
    );
  }
  const found = loopsOf(list);
  if (!found) {
    return outermost(
      side,
      joinedIn(list).map((each) => boundOfItems(each, side, scope, hidden)),
      scope,
    );
  }
  const loops = found.loops.qualifiers.filter(({ kind }) => kind === "over");
  const inner = new Set([...hidden, ...loops.map((each) => loopOf(each).name)]);
  const bound = (found.nested ? boundOfItems : boundOf)(
    found.loops.body,
    side,
    loops.reduce(entering, scope),
    inner,
  );
  // Inside, a loop's domain counts as non-empty. The bound has to be defined outside too.
  return total(bound, scope);
}

function operatorBound(expr: Operation, side: Side, scope: Scope, hidden: Hidden): Expr {
  const { op, args } = expr;
  const [a, b] = args as [Expr, Expr];
  const bound = (operand: Expr, which = side): Expr => boundOf(operand, which, scope, hidden);
  const magnitude = (low: Expr, high: Expr): Expr =>
    extreme("max", [absolute(low, scope), absolute(high, scope)], scope);
  const size = (operand: Expr): Expr => magnitude(bound(operand, "low"), bound(operand, "high"));
  /** For a result that lies between the negation of `limit` and `limit`. */
  const within = (limit: () => Expr, natural = false): Expr =>
    side === "high" ? limit() : natural ? ZERO : negate(limit());
  const raised = (base: Expr, exponent: Expr): Expr =>
    operation(
      "**",
      [extreme("max", [ONE, base], scope), extreme("max", [ZERO, exponent], scope)],
      INT,
    );
  switch (op) {
    case "toInt":
      return bound(a);
    case "+":
      return plus(args.map((arg) => bound(arg)));
    case "-":
      return plus([bound(a), negate(bound(b, other(side)))]);
    case "negate":
      return negate(bound(a, other(side)));
    case "size":
      return within(() => size(a), true);
    case "*": {
      const rest = args.length === 2 ? b : operation("*", args.slice(1), INT);
      const ends = (each: Expr) => ({ low: bound(each, "low"), high: bound(each, "high") });
      const left = ends(a);
      const right = ends(rest);
      if (provesNatural(left.low, scope) && provesNatural(right.low, scope))
        return times([left[side], right[side]]);
      return outermost(
        side,
        [left.low, left.high].flatMap((x) => [times([x, right.low]), times([x, right.high])]),
        scope,
      );
    }
    case "/":
      if (!varies(b, hidden) && provesPositive(b, scope))
        return total(operation("/", [bound(a), b], INT), scope);
      return within(() => size(a), provesNatural(a, scope) && provesNatural(b, scope));
    case "%":
      return within(() => offset(size(b), -1), provesNatural(b, scope));
    case "**":
      return within(() => raised(size(a), bound(b, "high")), provesNatural(a, scope));
    case "factorial":
      return within(
        () => operation(op, [extreme("max", [ZERO, bound(a, "high")], scope)], INT),
        true,
      );
    case "catchUndef":
      return outermost(side, [bound(a), bound(b)], scope);
    case "index":
    case "min":
    case "max":
      return boundOfItems(a, side, scope, hidden);
    case "sum": {
      const reach = outermost(side, [ZERO, boundOfItems(a, side, scope, hidden)], scope);
      return times([mostItems(a, scope, hidden), reach]);
    }
    case "product": {
      const [low, high] = mapEach(["low", "high"], (end) => boundOfItems(a, end, scope, hidden));
      return within(
        () => raised(magnitude(low, high), mostItems(a, scope, hidden)),
        provesNatural(low, scope),
      );
    }
    default:
      throw new Error(`no bound is known for '${op}'`);
  }
}

/** At least the length of a list. */
function mostItems(list: Expr, scope: Scope, hidden: Hidden): Expr {
  const found = loopsOf(list);
  if (!found) {
    const branches = branchesOf(list);
    if (branches) return plus(branches.map((each) => mostItems(each, scope, hidden)));
    return offset(ZERO, list.kind === "matrix" ? list.items.length : 0);
  }
  const inner = new Set(hidden);
  let inside = scope;
  let count: Expr = ONE;
  for (const qualifier of found.loops.qualifiers) {
    if (qualifier.kind !== "over") continue;
    const wide = { ...qualifier, domain: widened(qualifier.domain, inside, inner) };
    count = times([count, sum(over([wide], single(ONE)), scope)]);
    inside = entering(inside, qualifier);
    inner.add(loopOf(qualifier).name);
  }
  return found.nested ? times([count, mostItems(found.loops.body, inside, inner)]) : count;
}

/** An Essence′ domain that includes the given one and mentions nothing that varies. */
export function widened(domain: Domain, scope: Scope, hidden: Hidden = new Set()): Domain {
  if (domain.kind === "matrix") {
    return { ...domain, items: mapEach(domain.items, (item) => widened(item, scope, hidden)) };
  }
  if (!varies({ kind: "domain", domain }, hidden))
    return mapDomain(domain, (end) => total(end, scope));
  const [low, high] = (["low", "high"] as const).map((side) =>
    boundOfDomain(domain, side, scope, hidden),
  );
  return { kind: "int", ranges: [{ kind: "interval", low, high }], type: INT };
}
