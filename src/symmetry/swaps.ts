/**
 * Breaks the symmetry of an unnamed type on a model's own matrices: the key may not come after its image
 * under a swap of two members. The image is not sorted again, and so may be no valid encoding. That is
 * sound because `renamable` says that the renamed value's own encoding comes no later than the image:
 * so of each class, the solution with the least key meets these constraints and the representations' own.
 * (Akgün, Chang, Gent and Jefferson, "Breaking the symmetries of indistinguishable objects".)
 */
import {
  branchesOf,
  component,
  concat,
  EMPTY,
  entering,
  isEmpty,
  itemsOf,
  loopOf,
  loopsOf,
  over,
  single,
} from "../algebra/lists.js";
import { provesAtMost, provesNatural } from "../algebra/prove.js";
import {
  compareInts,
  minus,
  not,
  offset,
  or,
  plus,
  times,
  toInt,
  ZERO,
} from "../algebra/scalars.js";
import { lexBefore } from "../refine/forms/order.js";
import { positionBefore } from "../refine/forms/positions.js";
import { boundOfDomain } from "../refine/loops/bounds.js";
import { all, extremeOf } from "../refine/loops/folds.js";
import { loop, mapItems, rewalk, when } from "../refine/loops/walk.js";
import { unpinnable, withName, type Scope } from "../refine/scope.js";
import {
  freshVariable,
  integer,
  interval,
  isOp,
  operation,
  TRUE,
  tupleOf,
} from "../syntax/build.js";
import { mapEach, onlyOf } from "../syntax/containers.js";
import {
  boundNames,
  contains,
  domainContains,
  same,
  substitute,
  visit,
} from "../syntax/traverse.js";
import type { Expr, Qualifier } from "../syntax/tree.js";
import { INT, listOf } from "../syntax/types.js";
import { Members, type Key } from "./key.js";
import { firstOccurInOrder } from "./precedence.js";

/** The values to be renamed, with the last of them in normal form. */
interface Subject {
  readonly members: Members;
  readonly first: number;
  readonly last: Expr;
}

type Swap = readonly [low: Expr, high: Expr];

function swapped(member: Expr, [low, high]: Swap, scope: Scope): Expr {
  const shiftAt = (from: Expr): Expr =>
    times([toInt(compareInts("=", member, from, scope)), minus(high, low)]);
  return minus(plus([member, shiftAt(low)]), shiftAt(high));
}

/** Whether each loop runs through the same values, whatever the others are at. */
function isRectangular(list: Expr): boolean {
  const qualifiers: Qualifier[] = [];
  visit(list, (each) => each.kind === "comprehension" && qualifiers.push(...each.qualifiers));
  const loops = new Set(qualifiers.flatMap(boundNames).map(({ name }) => name));
  const isLoop = (expr: Expr): boolean => expr.kind === "name" && loops.has(expr.name);
  return qualifiers.every((each) => each.kind === "over" && !domainContains(each.domain, isLoop));
}

/** The list without its outer loop over the members, if that loop is all that a swap moves. */
function atMember(list: Expr, member: Expr, members: Members, scope: Scope): Expr {
  const found = loopsOf(list);
  const index = onlyOf(members.indicesIn(list));
  if (!found?.nested || index?.kind !== "name" || members.hasEntries(list)) return list;
  const { qualifiers, body } = found.loops;
  const others = qualifiers.filter((each) => !same(loopOf(each).variable, index));
  const inside = qualifiers.reduce(entering, scope);
  if (others.length === qualifiers.length || !members.loopsOverIndices(body, [index], inside))
    return list;
  return over(others, substitute(body, new Map([[index.name, member]])));
}

/** Each scalar beside its image, but for those that are equal to it whenever all earlier ones are. */
function withImages(list: Expr, swap: Swap, { members }: Subject, scope: Scope): Expr {
  const [low, high] = swap;
  const rectangular = isRectangular(list);
  const moved = rectangular ? atMember(list, low, members, scope) : list;
  return rewalk(moved, scope, (scalar, inner, position) => {
    const indices = members.indicesIn(scalar);
    const hasEntries = members.hasEntries(scalar);
    if (indices.length === 0 && !hasEntries) return EMPTY;
    // An entry that stays in its place rises if it is the low member, and falls if it is the high one.
    if (indices.length === 0 && members.isEntry(scalar))
      return single(tupleOf([high, low].map((each) => compareInts("=", scalar, each, inner))));
    // With no index at the low member, it stays in its place or has been compared from the other side.
    const needed =
      !hasEntries && rectangular && members.loopsOverIndices(scalar, position, inner)
        ? or(indices.map((index) => compareInts("=", index, low, inner)))
        : TRUE;
    return when(needed, inner, (deeper) => {
      const renamed = (member: Expr): Expr => swapped(member, swap, deeper);
      // Negated operands compare the other way round, which saves a variable for each.
      const isNegated = isOp(scalar, "!") || isOp(scalar, "negate");
      const own = isNegated ? scalar.args[0] : scalar;
      const pair = [own, members.mapped(own, renamed, renamed)];
      return single(tupleOf(isNegated ? pair.toReversed() : pair));
    });
  });
}

function noLaterThanImages(
  lists: readonly Expr[],
  neighbours: boolean,
  subject: Subject,
  scope: Scope,
): Expr {
  const constraint = (swap: Swap, inner: Scope): Expr => {
    const pairs = concat(lists.map((list) => withImages(list, swap, subject, inner)));
    if (isEmpty(pairs)) return EMPTY;
    const [own, image] = mapEach([0, 1], (side) =>
      mapItems(pairs, inner, (pair) => component(pair, side)),
    );
    return single(not(lexBefore(image, own, inner)));
  };
  const swaps = loop(
    "swap",
    interval(integer(subject.first), offset(subject.last, -1)),
    scope,
    (low, outer) =>
      neighbours
        ? constraint([low, offset(low, 1)], outer)
        : loop("with", interval(offset(low, 1), subject.last), outer, (high, inner) =>
            constraint([low, high], inner),
          ),
  );
  return all(swaps, scope);
}

/**
 * No entry is more than 1 above every member met so far, as an entry or an index: or else swapping it with
 * the member below would change nothing earlier, and lower it. Where no member is an index, this is all that
 * the swaps ask for. It takes one variable for each entry, where they take one for each entry and swap.
 */
function inOrderOfOccurrence(list: Expr, { members, first, last }: Subject, scope: Scope): Expr {
  const rankOf = (member: Expr): Expr => offset(member, 1 - first);
  const size = rankOf(last);
  const ranksIn = (scalar: Expr): Expr[] => members.indicesIn(scalar).map(rankOf);
  /** A spare value, such as marks an unused slot, is no member. */
  const asMember = (scalar: Expr, inner: Scope): Expr => {
    const domain = members.leafOf(scalar)?.leaf.domain;
    const bound = domain && boundOfDomain(domain, "high", inner);
    const greatest = bound && rankOf(bound);
    const entry = rankOf(scalar);
    if (greatest && provesAtMost(greatest, size, inner)) return entry;
    const spare = offset(size, 1);
    if (greatest && provesAtMost(greatest, spare, inner) && provesNatural(entry, inner))
      return operation("%", [entry, spare], INT);
    return times([toInt(compareInts("<=", entry, size, inner)), entry]);
  };
  const metIn = (scalar: Expr, inner: Scope): Expr[] => {
    if (members.isEntry(scalar)) return [...ranksIn(scalar), asMember(scalar, inner)];
    const isOpaque =
      members.hasEntries(scalar) || contains(scalar, ({ kind }) => kind === "comprehension");
    return isOpaque ? [size] : ranksIn(scalar);
  };
  // Where one row has all the entries and comes first, a running maximum keeps the model linear in their number.
  const [row = list, ...rest] = branchesOf(list) ?? [list];
  const isRow =
    row.kind === "comprehension" &&
    row.qualifiers.length === 1 &&
    members.isEntry(row.body) &&
    members.indicesIn(row).length === 0;
  if (isRow && !rest.some((each) => members.hasEntries(each))) {
    const value = mapItems(row, scope, asMember);
    const ranks = freshVariable("ranks", listOf(INT), true);
    return scope.rewriter.refine(firstOccurInOrder(ranks), withName(scope, ranks.name, { value }));
  }
  const constraints = rewalk(list, scope, (entry, outer, position) => {
    if (!members.isEntry(entry)) return EMPTY;
    const earlier = rewalk(list, outer, (scalar, inner, other) =>
      when(positionBefore(other, position, inner), unpinnable(inner), (deeper) =>
        concat(metIn(scalar, deeper).map(single)),
      ),
    );
    const met = concat([...[ZERO, ...ranksIn(entry)].map(single), earlier]);
    const limit = offset(extremeOf("max", met, outer), 1);
    return single(compareInts("<=", asMember(entry, outer), limit, outer));
  });
  return all(constraints, scope);
}

export interface Swaps {
  readonly name: string;
  readonly first: number;
  /** In normal form. */
  readonly last: Expr;
  /** Only the swaps of neighbours. */
  readonly neighbours: boolean;
}

/** Nothing if the key does not depend on the type. A weaker constraint stands for one that is not affordable. */
export function swapConstraint(
  { lists, leaves }: Key,
  { name, first, last, neighbours }: Swaps,
  isAffordable: (constraint: Expr) => boolean,
  scope: Scope,
): Expr | undefined {
  const members = new Members(leaves, name);
  const subject = { members, first, last };
  const hasIndices = (list: Expr): boolean =>
    itemsOf(list).some((scalar) => members.indicesIn(scalar).length > 0);
  const whole = concat(lists);
  const firstEntries = lists.findIndex((list) => members.hasEntries(list));
  if (!hasIndices(whole))
    return firstEntries < 0 ? undefined : inOrderOfOccurrence(whole, subject, scope);
  const exact = noLaterThanImages(lists, neighbours, subject, scope);
  if (firstEntries < 0 || isAffordable(exact)) return exact;
  // A lexicographic order on a prefix follows from that on the whole.
  const prefix = lists.slice(0, firstEntries);
  return prefix.some(hasIndices)
    ? noLaterThanImages(prefix, neighbours, subject, scope)
    : inOrderOfOccurrence(whole, subject, scope);
}
