/**
 * Gives each parameter a domain that a representation can take. What a given's domain leaves open
 * becomes a measure: an extra given that `translate-parameter` fills in from the value.
 */
import { isIndexable } from "../../check/finiteness.js";
import { countValues } from "../../evaluate/enumerate.js";
import { ground } from "../../evaluate/evaluate.js";
import {
  equal,
  first,
  hasItems,
  indexAt,
  indexValues,
  isInt,
  isTuple,
  second,
  sorted,
  type Collection,
  type Matrix,
  type Value,
  type Variant,
} from "../../evaluate/values.js";
import { attributeFor } from "../../syntax/attributes.js";
import {
  attributeOf,
  BOOL_DOMAIN,
  integer,
  interval,
  isCollectionDomain,
} from "../../syntax/build.js";
import { hasFirst, mapEach } from "../../syntax/containers.js";
import type { Attribute, Domain, Expr } from "../../syntax/tree.js";
import { isCollectionKind, itemType, type Type } from "../../syntax/types.js";
import { productOf } from "../literals.js";

type Size = "size" | "numParts" | "partSize";
type End = "first" | "last" | "least" | "greatest";
export type Measured = Size | End;

export const isIndexMeasure = (quantity: Measured): quantity is End =>
  ["first", "last", "least", "greatest"].includes(quantity);

export interface Measure {
  readonly name: string;
  /** From the given's domain down to the one measured: which of its `items`, at each level. */
  readonly path: readonly number[];
  /**
   * The largest size there; the index at which all its matrices start or end; or the least or greatest
   * index that any of them has.
   */
  readonly quantity: Measured;
}

/** The values that one of a domain's `items` takes inside the given values. */
function valuesWithin(values: readonly Value[], item: number, type: Type): Value[] {
  return values.flatMap((value): readonly Value[] => {
    if (isTuple(value)) return [value[item]!];
    if (!hasItems(value)) {
      const variant = value as Variant;
      return "fields" in type && type.fields?.[item] === variant.field ? [variant.value] : [];
    }
    if (value.kind === "partition")
      return (value.items as Collection[]).flatMap((part) => part.items);
    if (value.kind === "function" && item === 0) return value.items.map(first);
    const paired =
      value.kind === "function" || value.kind === "sequence" || value.kind === "permutation";
    return paired ? value.items.map(second) : value.items;
  });
}

/** Nothing if the matrices disagree, or have gaps in their indices. */
function measure(values: readonly Value[], quantity: Measured): Value | undefined {
  const most = (amounts: readonly number[]): number => amounts.reduce((a, b) => Math.max(a, b), 0);
  const collections = values as readonly Collection[];
  const partSizes = ({ items }: Collection): number[] =>
    (items as Collection[]).map((part) => part.items.length);
  switch (quantity) {
    case "size":
      return most(
        collections.map((each) =>
          each.kind === "partition"
            ? partSizes(each).reduce((a, b) => a + b, 0)
            : each.items.length,
        ),
      );
    case "numParts":
      return most(collections.map(({ items }) => items.length));
    case "partSize":
      return most(collections.flatMap(partSizes));
    case "least":
    case "greatest": {
      const filled = (values as readonly Matrix[]).filter(({ items }) => items.length > 0);
      const ends = sorted(
        filled.map((each) => indexAt(each, quantity === "least" ? 0 : each.items.length - 1)),
      );
      return quantity === "least" ? (ends[0] ?? 1) : (ends.at(-1) ?? 0);
    }
    default: {
      const [sample, ...others] = values as readonly Matrix[];
      if (!sample) return quantity === "first" ? 1 : 0;
      const agree = others.every(
        ({ index, items }) => index === sample.index && items.length === sample.items.length,
      );
      if (!agree || typeof sample.index !== "number") return undefined;
      return indexAt(sample, quantity === "first" ? 0 : sample.items.length - 1);
    }
  }
}

/** One of the measures of a given's value. */
export function measureOf(
  value: Value,
  whole: Type,
  { path, quantity }: Omit<Measure, "name">,
): Value | undefined {
  let values = [value];
  let type = whole;
  for (const item of path)
    [values, type] = [valuesWithin(values, item, type), itemType(type, item)];
  return measure(values, quantity);
}

const bounded = (quantity: Size, exact: boolean, value: Expr): Attribute => ({
  name: attributeFor(quantity, exact ? "exact" : "max"),
  value,
});

/**
 * The domain with every size and index range stated. Attributes that no encoding needs are dropped.
 * Matrices that are not known to share one range of index values stay indefinite, within a range
 * that covers them all.
 */
export function measured(
  whole: Domain,
  declare: (path: readonly number[], quantity: Measured, exact: boolean, within: Domain) => Expr,
  shareOneRange: (path: readonly number[]) => boolean,
): Domain {
  const visit = (domain: Domain, path: readonly number[], alone: boolean): Domain => {
    if (!("items" in domain)) return domain;
    const item = (inner: Domain, at: number): Domain =>
      visit(inner, [...path, at], alone && domain.kind === "tuple");
    if (domain.kind === "matrix") {
      const ragged = (domain.indefinite && !shareOneRange(path)) || undefined;
      const ends: [End, End] = ragged ? ["least", "greatest"] : ["first", "last"];
      const index = domain.indefinite
        ? interval(...mapEach(ends, (end) => declare(path, end, true, domain)))
        : domain.items[0];
      return { ...domain, items: [index, item(domain.items[1], 1)], indefinite: ragged };
    }
    if (domain.kind === "combined") throw new Error("the domain is not in core form");
    if (!isCollectionDomain(domain)) return { ...domain, items: domain.items.map(item) };
    const size = attributeOf(domain, "size");
    const sized = (quantity: Size, exact: boolean): Attribute =>
      bounded(quantity, exact, declare(path, quantity, exact, domain));
    const isTotal =
      domain.kind === "function" && attributeOf(domain, "total") && isIndexable(domain.items[0]);
    const attributes = isTotal
      ? [{ name: "total" }]
      : domain.kind === "partition"
        ? [sized("numParts", alone), sized("partSize", false)]
        : [size ?? sized("size", alone)];
    return { ...domain, attributes, items: mapEach(domain.items, item) };
  };
  return visit(whole, [], true);
}

/** A domain that holds all the values. Nothing if their matrices differ in their indices. */
export function domainOfValues(values: readonly Value[], type: Type): Domain | undefined {
  if (type.kind === "bool") return BOOL_DOMAIN;
  if (!("items" in type)) {
    const numbers = values.filter(isInt);
    const [least, greatest] = mapEach([-1, 1], (sign) =>
      numbers.reduce((a, b) => (b < a === sign < 0 ? b : a), numbers[0] ?? 0),
    );
    return type.kind === "any" ? undefined : interval(integer(least), integer(greatest));
  }
  const item = (at: number): Domain | undefined =>
    domainOfValues(valuesWithin(values, at, type), itemType(type, at));
  if (type.kind === "matrix") {
    const [keys, ...others] = (values as readonly Matrix[]).map(indexValues);
    const index = keys?.length && productOf(keys);
    const entry = item(1);
    const regular =
      keys && index && fills(index, keys) && others.every((each) => equal(each, keys));
    return regular && entry ? { kind: "matrix", items: [index, entry], type } : undefined;
  }
  const items = type.items.map((_, at) => item(at));
  if (!items.every((each) => each !== undefined) || !hasFirst(items)) return undefined;
  const { kind, fields } = type;
  if (!isCollectionKind(kind)) return { kind, items, fields, type };
  const sized = (quantity: Size, exact: boolean): Attribute =>
    bounded(quantity, exact, integer(Number(measure(values, quantity))));
  const alone = values.length === 1;
  if (kind === "partition")
    return { kind, items, attributes: [sized("numParts", alone), sized("partSize", false)], type };
  if (kind === "function" && alone && isIndexable(items[0])) {
    const keys = valuesWithin(values, 0, type);
    const index = productOf(keys);
    if (keys.length > 0 && fills(index, keys))
      return { kind, items: [index, ...items.slice(1)], attributes: [{ name: "total" }], type };
  }
  return { kind, items, attributes: [sized("size", alone)], type };
}

const fills = (index: Domain, keys: readonly Value[]): boolean =>
  countValues(ground(index, new Map())!) === keys.length;
