/**
 * Matrices in normal form. A table is a comprehension with one loop for each scalar of its index
 * domain. Every declared matrix is a table, so indexing is substitution, at any depth of nesting.
 */
import {
  component,
  concat,
  entering,
  hasStaticLength,
  isList,
  loopOf,
  single,
  takesVariable,
} from "../../algebra/lists.js";
import { endsOfInterval, scalarDomains } from "../../algebra/ranges.js";
import {
  asInt,
  compareInts,
  minus,
  offset,
  ONE,
  plus,
  times,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import { isIndexable } from "../../check/finiteness.js";
import {
  comprehension,
  domainAsSet,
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
import { mapEach, onlyOf, zip } from "../../syntax/containers.js";
import { contains, isStatic, isStaticDomain, same, substitute } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { compound, isScalar, itemType, type Type } from "../../syntax/types.js";
import { arbitrary } from "../literals.js";
import { sizeOf, valuesIn } from "../loops/extent.js";
import { lengthOf, plainList, sum } from "../loops/folds.js";
import { mapItems, rewalk, when } from "../loops/walk.js";
import type { Scope } from "../scope.js";
import { theItem } from "./choice.js";
import { precedes } from "./order.js";
import { rankOf } from "./positions.js";

/** The scalars of an index value, in the order of `scalarDomains`. */
export const scalarsOf = (key: Expr, index: Domain): Expr[] =>
  index.kind === "tuple"
    ? index.items.flatMap((item, at) => scalarsOf(component(key, at), item))
    : [key];

/** The index value made of the scalars, which it uses up. */
const keyOf = (scalars: Expr[], index: Domain): Expr =>
  index.kind === "tuple"
    ? tupleOf(index.items.map((item) => keyOf(scalars, item)))
    : scalars.shift()!;

export function table(
  index: Domain,
  scope: Scope,
  entry: (key: Expr, scope: Scope) => Expr,
): Comprehension {
  const qualifiers = scalarDomains(index).map((domain): Qualifier => ({
    kind: "over",
    pattern: freshVariable("i", typeOf(domain)),
    domain,
  }));
  const key = keyOf(
    qualifiers.map((each) => loopOf(each).variable),
    index,
  );
  const body = entry(key, qualifiers.reduce(entering, scope));
  return {
    ...comprehension(qualifiers, body),
    index,
    type: compound("matrix", typeOf(index), typeOf(body)),
  };
}

/** A matrix that has only those values of a range for which `has` holds. It is a view of its pairs. */
export function partialTable(
  range: Domain,
  scope: Scope,
  has: (key: Expr, scope: Scope) => Expr,
  entry: (key: Expr, scope: Scope) => Expr,
): Expr {
  const pattern = freshVariable("i", typeOf(range));
  const loop: Qualifier = { kind: "over", pattern, domain: range };
  const inner = entering(scope, loop);
  const pair = tupleOf([pattern, entry(pattern, inner)]);
  const pairs = comprehension([loop, { kind: "if", test: has(pattern, inner) }], pair);
  return operation(
    "asMatrix",
    [pairs],
    compound("matrix", typeOf(range), itemType(typeOf(pair), 1)),
  );
}

function partsOfPartialTable(matrix: Expr) {
  const pairs = isOp(matrix, "asMatrix") ? matrix.args[0] : undefined;
  const [loop, flag, ...others] = pairs?.kind === "comprehension" ? pairs.qualifiers : [];
  if (pairs?.kind !== "comprehension" || loop?.kind !== "over" || flag?.kind !== "if")
    return undefined;
  const isPlain = others.length === 0 && same(component(pairs.body, 0), loop.pattern);
  return isPlain ? { ...loopOf(loop), has: flag.test, entry: component(pairs.body, 1) } : undefined;
}

/** Indexing by substitution, as in a table, with the range and the flag that make the key an index. */
export function entryOfPartialTable(
  matrix: Expr,
  key: Expr,
): { domain: Domain; has: Expr; entry: Expr } | undefined {
  const parts = partsOfPartialTable(matrix);
  // The flags of its rows may come to depend on a variable, since they are still conditions.
  const takes = (expr: Expr, name: string): boolean => {
    const row = partsOfPartialTable(expr);
    const inner = row ? [domainAsSet(row.domain), row.has] : [expr];
    return inner.every((each) => takesVariable(each, name)) && (!row || takes(row.entry, name));
  };
  if (!parts || !(isStatic(key) || takes(matrix, parts.name))) return undefined;
  const values = new Map([[parts.name, key]]);
  const [has, entry] = mapEach([parts.has, parts.entry], (each) => substitute(each, values));
  return { domain: parts.domain, has, entry };
}

/** An entry of a named Essence′ matrix, or the name itself if it is a scalar. */
export const leafEntry = (leaf: Expr, indices: readonly Expr[], type: Type): Expr =>
  indices.length > 0 ? operation("index", [leaf, ...indices.map(asInt)], type) : leaf;

/** A name whose domain is an Essence′ domain, as a normal form. */
export function leafValue(
  leaf: Expr,
  domain: Domain,
  scope: Scope,
  indices: readonly Expr[] = [],
): Expr {
  if (domain.kind !== "matrix") return leafEntry(leaf, indices, typeOf(domain));
  return table(domain.items[0], scope, (key, inner) =>
    leafValue(leaf, domain.items[1], inner, [...indices, key]),
  );
}

/** The index domain, if it is known before the search. */
export function indexDomainOf(matrix: Expr, scope: Scope): Domain | undefined {
  if ((matrix.kind === "matrix" || matrix.kind === "comprehension") && matrix.index)
    return matrix.index;
  if (matrix.kind === "matrix") return interval(ONE, integer(matrix.items.length));
  if (!isList(matrix) || !hasStaticLength(matrix)) return undefined;
  const [only, ...others] = matrix.kind === "comprehension" ? matrix.qualifiers : [];
  const fromOne =
    only?.kind === "over" && others.length === 0 && same(endsOfInterval(only.domain)?.low, ONE);
  return fromOne ? only.domain : interval(ONE, lengthOf(matrix, scope));
}

/** The place of an index value among those of its domain, from 1. */
function rankIn(key: Expr, index: Domain, scope: Scope): Expr {
  const ends = endsOfInterval(index);
  if (ends) return offset(minus(key, ends.low), 1);
  if (index.kind === "bool") return offset(toInt(key), 1);
  if (index.kind === "tuple") {
    const before = index.items.reduce<Expr>((count, item, at) => {
      const own = offset(rankIn(component(key, at), item, scope), -1);
      return plus([times([count, sizeOf(item, scope)]), own]);
    }, ZERO);
    return offset(before, 1);
  }
  const earlier = mapItems(valuesIn(index, scope), scope, (each, inner) =>
    toInt(precedes(each, key, inner)),
  );
  return offset(sum(earlier, scope), 1);
}

function substituted(
  { qualifiers, body }: Comprehension,
  scalars: readonly Expr[],
): Expr | undefined {
  const values = new Map(
    zip(qualifiers, scalars).map(([each, scalar]) => [loopOf(each).name, scalar]),
  );
  // Choosing among whole sums propagates better than summing choices.
  const folds = isScalar(typeOf(body)) && contains(body, (each) => each.kind === "comprehension");
  const fits = [...values].every(
    ([name, value]) => isStatic(value) || (!folds && takesVariable(body, name)),
  );
  return fits ? substitute(body, values) : undefined;
}

/** The entry at an index that is in range, for a matrix with a static index domain. */
export function entryOf(matrix: Expr, key: Expr, scope: Scope): Expr | undefined {
  const index =
    matrix.kind === "matrix" || matrix.kind === "comprehension" ? matrix.index : undefined;
  const direct =
    index && matrix.kind === "comprehension" && substituted(matrix, scalarsOf(key, index));
  return (
    direct ||
    itemAt(matrix, index ? rankIn(key, index, scope) : key, itemType(typeOf(matrix), 1), scope)
  );
}

/** The item at a place in a list of static length. */
function itemAt(list: Expr, place: Expr, type: Type, scope: Scope): Expr | undefined {
  if (list.kind === "matrix") {
    const { items } = list;
    if (place.kind === "int") return items[Number(place.value) - 1] ?? arbitrary(type);
    if (items.every((item) => same(item, items[0]))) return items[0] ?? arbitrary(type);
  }
  if (list.kind === "comprehension") {
    const only = onlyOf(list.qualifiers);
    const ends = only?.kind === "over" && endsOfInterval(only.domain);
    const direct = ends && substituted(list, [offset(plus([place, ends.low]), -1)]);
    if (direct) return direct;
  }
  if (isScalar(type)) return operation("index", [plainList(list), place], type);
  if (type.kind === "tuple") {
    const parts = type.items.map((item, at) =>
      itemAt(
        mapItems(list, scope, (each) => component(each, at)),
        place,
        item,
        scope,
      ),
    );
    return parts.every((part) => part !== undefined) ? tupleOf(parts) : undefined;
  }
  if (list.kind !== "matrix") return undefined;
  const indices = type.kind === "matrix" ? list.items.map((row) => indexDomainOf(row, scope)) : [];
  if (
    indices[0] &&
    indices.every((index) => same(index, indices[0])) &&
    isScalar(itemType(type, 1))
  ) {
    return table(indices[0], scope, (key, inner) => {
      const column = listLiteral(list.items.map((row) => entryOf(row, key, inner)!));
      return itemAt(column, place, itemType(type, 1), inner)!;
    });
  }
  const cases = list.items.map((item, at) =>
    when(compareInts("=", place, integer(at + 1), scope), { ...scope, pinnable: [] }, () =>
      single(item),
    ),
  );
  return theItem(concat(cases), type, scope);
}

/** Whether the list has one loop for each scalar of the index domain, and nothing else. */
function runsThrough({ qualifiers }: Comprehension, index: Domain): boolean {
  const scalars = scalarDomains(index);
  return (
    qualifiers.length === scalars.length &&
    qualifiers.every((each, at) => each.kind === "over" && same(each.domain, scalars[at]))
  );
}

/** The list's items under an index domain of the same size. */
export function reindexed(list: Expr, index: Domain, scope: Scope): Expr | undefined {
  if (!isIndexable(index) || !isStaticDomain(index) || !isList(list) || !hasStaticLength(list))
    return undefined;
  const type = compound("matrix", typeOf(index), itemType(typeOf(list), 1));
  if (list.kind === "matrix") {
    return {
      ...list,
      index: same(index, interval(ONE, integer(list.items.length))) ? undefined : index,
      type,
    };
  }
  if (list.kind === "comprehension" && runsThrough(list, index)) return { ...list, index, type };
  let possible = true;
  const result = table(index, scope, (key, inner) => {
    const item = itemAt(list, rankIn(key, index, inner), itemType(type, 1), inner);
    possible &&= item !== undefined;
    return item ?? key;
  });
  return possible ? result : undefined;
}

export const hasLength = (list: Expr, index: Domain, scope: Scope): Expr =>
  list.kind === "comprehension" && runsThrough(list, index)
    ? TRUE
    : compareInts("=", lengthOf(list, scope), sizeOf(index, scope), scope);

/** The pairs of index and entry. */
export function indexedEntries(list: Expr, scope: Scope): Expr {
  const index = list.kind === "matrix" || list.kind === "comprehension" ? list.index : undefined;
  return rewalk(list, scope, (item, inner, position) => {
    if (index && list.kind === "comprehension")
      return single(tupleOf([keyOf([...position], index), item]));
    const place = rankOf(list, position, "present", inner);
    return single(
      tupleOf([index ? itemAt(valuesIn(index, inner), place, typeOf(index), inner)! : place, item]),
    );
  });
}
