/** What depends on an item's place in its list: its number, and the items that come before it. */
import { domainOfName } from "../../algebra/facts.js";
import {
  componentsOf,
  entering,
  enumeratesItems,
  hasStaticLength,
  isList,
  itemsOf,
  loopOf,
  single,
} from "../../algebra/lists.js";
import { constantValue, provesPositive } from "../../algebra/prove.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  and,
  asInt,
  minus,
  not,
  offset,
  ONE,
  or,
  times,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import {
  applyGlobal,
  FALSE,
  freshVariable,
  integer,
  interval,
  isOp,
  listLiteral,
  operation,
  TRUE,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { globalServing } from "../../syntax/globals.js";
import { hasFirst, zip } from "../../syntax/containers.js";
import { isStatic, mapDomain, mentions, same } from "../../syntax/traverse.js";
import type { Expr, MatrixLiteral, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT, isScalar, itemType } from "../../syntax/types.js";
import { boundOfItems, widened } from "../loops/bounds.js";
import { sizeOf, valuesIn } from "../loops/extent.js";
import { all, any, lengthOf, padded, plainList, sum } from "../loops/folds.js";
import { total } from "../loops/partiality.js";
import { loop, mapItems, rewalk, when, type Position } from "../loops/walk.js";
import { unchecked, unpinnable, type Scope } from "../scope.js";
import { entryOf, leafValue } from "./matrices.js";
import { encodingBefore, equal } from "./order.js";

/** A loop over a matrix domain leaves a bare name in the position. */
function coordinate(expr: Expr, scope: Scope): Expr {
  const domain = expr.kind === "name" ? domainOfName(expr.name, scope) : undefined;
  return domain?.kind === "matrix" ? leafValue(expr, domain, scope) : expr;
}

/** Compares two positions in one list. They differ at a branch before they differ in length. */
export function positionBefore(a: Position, b: Position, scope: Scope): Expr {
  if (!hasFirst(a) || !hasFirst(b)) return FALSE;
  const x = coordinate(a[0], scope);
  const y = coordinate(b[0], scope);
  const less = encodingBefore(x, y, scope);
  const level = a.length > 1 && b.length > 1 ? equal(x, y, scope) : FALSE;
  return same(level, FALSE)
    ? less
    : or([less, and([level, positionBefore(a.slice(1), b.slice(1), scope)])]);
}

export function samePosition(a: Position, b: Position, scope: Scope): Expr {
  if (a.length !== b.length) return FALSE;
  const tests: Expr[] = [];
  for (const [x, y] of zip(a, b)) {
    tests.push(equal(coordinate(x, scope), coordinate(y, scope), scope));
    if (same(tests.at(-1), FALSE)) break;
  }
  return and(tests);
}

/** The list with every guard on decision variables dropped. Positions stay as they are. */
function skeleton(list: Expr): Expr {
  if (list.kind === "comprehension") {
    const qualifiers = list.qualifiers.map((each) =>
      each.kind === "if" && !isStatic(each.test) ? { ...each, test: TRUE } : each,
    );
    return { ...list, qualifiers };
  }
  if (!isOp(list, "concat")) return list;
  const inner = skeleton(list.args[0]);
  if (inner.kind === "matrix")
    return { ...list, args: [{ ...inner, items: inner.items.map(skeleton) }] };
  return inner.kind === "comprehension"
    ? { ...list, args: [{ ...inner, body: skeleton(inner.body) }] }
    : list;
}

/** The number of the item at a position, from 1: among the items present, or among all slots. */
export function rankOf(
  list: Expr,
  position: Position,
  among: "present" | "slots",
  scope: Scope,
): Expr {
  if (list.kind === "matrix") return position[0] ?? ONE;
  const counted = among === "slots" ? skeleton(list) : list;
  const [first, ...rest] = counted.kind === "comprehension" ? counted.qualifiers : [];
  const ends = first?.kind === "over" && endsOfInterval(first.domain);
  // An upper limit on the loop leaves all the earlier items in place.
  const keepsEarlier = (test: Expr): boolean =>
    same(test, TRUE) ||
    (first?.kind === "over" &&
      isOp(test, "<=") &&
      same(test.args[0], first.pattern) &&
      !mentions(test.args[1], loopOf(first).name));
  if (ends && position[0] && rest.every((each) => each.kind === "if" && keepsEarlier(each.test))) {
    return offset(minus(position[0], ends.low), 1);
  }
  const earlier = rewalk(counted, scope, (_, inner, other) =>
    when(positionBefore(other, position, inner), unpinnable(inner), () => single(ONE)),
  );
  return offset(sum(earlier, scope), 1);
}

export const capacityOf = (list: Expr, scope: Scope): Expr => lengthOf(skeleton(list), scope);

export const slotsOf = (list: Expr, scope: Scope): Expr =>
  mapItems(list, scope, (item, inner, position) =>
    tupleOf([rankOf(list, position, "slots", inner), item]),
  );

/** Whether an earlier item of the list is equal to this one. */
function repeats(list: Expr, item: Expr, position: Position, scope: Scope): Expr {
  const matches = rewalk(list, scope, (earlier, inner, other) =>
    when(positionBefore(other, position, inner), unpinnable(inner), (deeper) =>
      single(equal(earlier, item, deeper)),
    ),
  );
  return any(matches, scope);
}

/** The body is made of the loop variables, each once and in order. */
export function listsItsLoops(list: Expr): boolean {
  if (list.kind !== "comprehension") return false;
  const loops = list.qualifiers
    .filter(({ kind }) => kind === "over")
    .map((each) => loopOf(each).variable);
  return same(listLiteral(componentsOf(list.body)), listLiteral(loops));
}

/** Up to this many items of a literal are compared pair by pair, which is the plainest to read. */
const MOST_WRITTEN_OUT = 12;

/** With at most this many values for each item, there are about as many tests as pairs, and simpler ones. */
const VALUES_FOR_EACH_ITEM = 2;

/** A long literal's distinct values, as a loop over the values if they are few and else over the places. */
function distinctOfLong(list: MatrixLiteral, scope: Scope): Expr | undefined {
  const { items } = list;
  if (items.length <= MOST_WRITTEN_OUT) return undefined;
  const alone = unchecked(unpinnable(scope));
  if (items.every(({ type }) => type?.kind === "int")) {
    const values = interval(boundOfItems(list, "low", scope), boundOfItems(list, "high", scope));
    const count = constantValue(sizeOf(values, scope), scope) ?? Infinity;
    const isListed = (value: Expr): Expr => or(items.map((item) => equal(item, value, scope)));
    if (count <= VALUES_FOR_EACH_ITEM * items.length)
      return loop("v", values, alone, (value, inner) =>
        when(isListed(value), unpinnable(inner), () => single(value)),
      );
  }
  const plain = { ...list, index: undefined };
  if (!entryOf(plain, freshVariable("k", INT), scope)) return undefined;
  const byPlace = loop("k", interval(ONE, integer(items.length)), alone, (place, inner) =>
    single(entryOf(plain, place, inner) ?? place),
  );
  return distinct(byPlace, scope);
}

/** The list with only the first of each value. */
export function distinct(list: Expr, scope: Scope): Expr {
  if (listsItsLoops(list)) return list;
  const compact = list.kind === "matrix" && distinctOfLong(list, scope);
  if (compact) return compact;
  const known =
    list.kind !== "matrix" &&
    isList(list) &&
    isStatic(list) &&
    itemsOf(list).every((item) => item.type?.kind === "int");
  if (known) {
    // A domain holds each of its values once, with no comparing of pairs.
    const ranges = [{ kind: "members", value: total(plainList(list), scope) } as const];
    return valuesIn({ kind: "int", ranges, type: INT }, scope);
  }
  return rewalk(list, scope, (item, inner, position) =>
    when(not(repeats(list, item, position, inner)), unpinnable(inner), () => single(item)),
  );
}

/** A list of known length with every value that may be on this one, if its items are its loops' values. */
export function candidatesOf(list: Expr, scope: Scope): Expr {
  if (list.kind !== "comprehension" || !enumeratesItems(list)) return list;
  const loops = list.qualifiers.filter(({ kind }) => kind === "over");
  const hidden = new Set(
    loops.map((each) => loopOf(each).name).filter((name) => !mentions(list.body, name)),
  );
  const inside = loops.reduce(entering, scope);
  const kept = list.qualifiers.flatMap((each): Qualifier[] => {
    if (each.kind === "if")
      return isStatic(each.test) && ![...hidden].some((name) => mentions(each.test, name))
        ? [each]
        : [];
    const { name, variable, domain } = loopOf(each);
    const wide = mapDomain(widened(domain, inside, hidden), (end) => total(end, scope));
    return hidden.has(name) ? [] : [{ kind: "over", pattern: variable, domain: wide }];
  });
  return rewalk({ ...list, qualifiers: kept }, scope, single);
}

export function allDifferent(matrix: Expr, scope: Scope): Expr {
  const list = isList(matrix) ? matrix : mapItems(matrix, scope, (item) => item);
  if (listsItsLoops(list) || (list.kind === "matrix" && list.items.length < 2)) return TRUE;
  const scalars =
    isScalar(itemType(typeOf(matrix), 1)) && itemsOf(list).every((item) => isScalar(typeOf(item)));
  if (!scalars || (list.kind === "matrix" && list.items.length === 2)) {
    const pairs = rewalk(list, scope, (a, outer, first) =>
      rewalk(list, outer, (b, inner, second) =>
        when(positionBefore(first, second, inner), unpinnable(inner), (deeper) =>
          single(not(equal(a, b, deeper))),
        ),
      ),
    );
    return all(pairs, scope);
  }
  const numbers = itemsOf(list).some((item) => item.type?.kind === "bool")
    ? mapItems(list, scope, asInt)
    : list;
  if (hasStaticLength(numbers)) return operation("allDiff", [plainList(numbers)], BOOL);
  // An absent item becomes 0, below which the others are lifted.
  const least = boundOfItems(numbers, "low", scope);
  const shift = provesPositive(least, scope) ? ZERO : offset(least, -1);
  const slots = padded(numbers, scope, (item, guard, inner) =>
    times([toInt(guard), minus(total(item, inner), shift)]),
  );
  return applyGlobal(globalServing("distinct-with-gaps"), [slots, integer(0)]);
}
