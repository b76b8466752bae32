/** Values to the values of a layout's leaves, by each `encode`, and back, by each `members`. */
import { valuesOf } from "../evaluate/enumerate.js";
import { evaluate, ground, type Environment } from "../evaluate/evaluate.js";
import type { Ground } from "../evaluate/ground.js";
import {
  collect,
  entryAt,
  hasItems,
  indexAt,
  isTuple,
  matrix,
  sortedDistinct,
  type Matrix,
  type Value,
  type Variant,
} from "../evaluate/values.js";
import { reference, typeOf } from "../syntax/build.js";
import { mapEach, onlyOf } from "../syntax/containers.js";
import { fail } from "../syntax/diagnostic.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { compound, type CollectionKind, type Type } from "../syntax/types.js";
import { leavesOf, type CollectionLayout, type Layout } from "./layout.js";
import { spanOfSnippet } from "./snippets.js";
import type { Template } from "./templates.js";

export function typeOfLayout(layout: Layout): Type {
  switch (layout.kind) {
    case "constant":
      return typeOf(layout.value);
    case "leaf":
    case "collection":
      return typeOf(layout.domain);
    case "matrix":
      return compound("matrix", typeOf(layout.index), typeOfLayout(layout.entry));
    default: {
      const fields = layout.kind === "variant" ? layout.fields : undefined;
      return { kind: layout.kind, items: layout.items.map(typeOfLayout), fields };
    }
  }
}

/** The values along each dimension that an index domain adds to a leaf. Booleans are 0 and 1 there. */
function dimensions(index: Ground): (readonly Value[])[] {
  if (index.kind === "tuple") return index.items.flatMap(dimensions);
  return [index.kind === "bool" ? [0, 1] : valuesOf(index)];
}

function groundIndex(index: Domain, environment: Environment): Ground {
  return (
    ground(index, environment) ?? fail("a matrix's index domain is undefined for these parameters")
  );
}

/** A template as a function of the named values, with the layout's metavariables evaluated once. */
function prepare(
  template: Template,
  layout: CollectionLayout,
  inputs: ReadonlyMap<string, Type>,
  environment: Environment,
) {
  const { bindings, representation } = layout;
  const all = new Map<string, Expr>(bindings);
  for (const [name, type] of inputs) all.set(name, reference(name, type));
  const expr = template.evaluable(all, representation.domains);
  const own: Environment = new Map(environment);
  for (const [name, bound] of bindings) {
    if (!representation.domains.has(name)) own.set(name, evaluate(bound, environment));
  }
  const names = [...inputs.keys()];
  return (values: readonly Value[]): Value | undefined => {
    names.forEach((name, at) => own.set(name, values[at]));
    return evaluate(expr, own);
  };
}

/** Adds the value's scalars to the end of each leaf's list. */
type Encoder = (value: Value) => void;

/** Each leaf's value. `environment` holds the Essence′ parameters that the layout mentions. */
export function encode(layout: Layout, value: Value, environment: Environment): Map<string, Value> {
  const leaves: [name: string, scalars: Value[], dimensions: (readonly Value[])[]][] = [];
  const encoder = (part: Layout, outer: (readonly Value[])[]): Encoder => {
    switch (part.kind) {
      case "constant":
        return () => undefined;
      case "leaf": {
        const scalars: Value[] = [];
        const fill = evaluate(part.fill, environment) ?? 0;
        leaves.push([part.name.name, scalars, outer]);
        return (scalar) => void scalars.push(scalar ?? fill);
      }
      case "tuple": {
        const items = part.items.map((item) => encoder(item, outer));
        return (tuple) => items.forEach((item, at) => item(isTuple(tuple) ? tuple[at]! : null));
      }
      case "variant": {
        const [tag, ...items] = mapEach([part.tag, ...part.items], (item) => encoder(item, outer));
        return (each) => {
          const variant = each as Variant | null;
          const active = variant ? part.fields.indexOf(variant.field) : -1;
          tag(variant && active + 1);
          items.forEach((item, at) => item(variant && at === active ? variant.value : null));
        };
      }
      case "matrix": {
        const own = dimensions(groundIndex(part.index, environment));
        const size = own.reduce((product, { length }) => product * length, 1);
        const entry = encoder(part.entry, [...outer, ...own]);
        if (part.has) {
          const has = encoder(part.has, [...outer, ...own]);
          const keys = own.flat();
          return (rows) => {
            for (const key of keys) {
              const row = rows === null ? undefined : entryAt(rows as Matrix, key);
              has(row !== undefined);
              entry(row ?? null);
            }
          };
        }
        return (rows) => {
          for (let at = 0; at < size; at++) entry(hasItems(rows) ? (rows.items[at] ?? null) : null);
        };
      }
      case "collection": {
        const inputs = new Map([["?value", typeOf(part.domain)]]);
        const parts = [...part.parts].map(([name, inner]): Encoder => {
          const template = part.representation.encode.get(name)!;
          const compute = prepare(template, part, inputs, environment);
          const store = encoder(inner, outer);
          return (collection) => {
            const result = collection === null ? null : compute([collection]);
            if (result === undefined)
              fail(
                "this is undefined for a parameter's value",
                spanOfSnippet(template.file, template.snippet),
              );
            store(result);
          };
        });
        return (collection) => parts.forEach((each) => each(collection));
      }
    }
  };
  encoder(layout, [])(value);
  return new Map(
    leaves.map(([name, scalars, shape]) => {
      let next = 0;
      const build = (depth: number): Value => {
        const index = shape[depth];
        return index
          ? matrix(
              index,
              index.map(() => build(depth + 1)),
            )
          : scalars[next++]!;
      };
      return [name, build(0)];
    }),
  );
}

function tidied(kind: CollectionKind, members: readonly Value[]): readonly Value[] {
  if (kind === "partition")
    return members.filter((part) => hasItems(part) && part.items.length > 0);
  return kind === "set" || kind === "relation" ? sortedDistinct(members) : members;
}

/**
 * A function from the leaves' values to the value that they encode, or to `undefined` if they
 * encode none. Matrices are read by position. Read `loosely`, a set may list a member twice, and a partition
 * an empty part, as they can where symmetry is not broken.
 */
export function decoder(
  layout: Layout,
  environment: Environment,
): (leaves: ReadonlyMap<string, Value>, loosely?: boolean) => Value | undefined {
  let isLoose = false;
  const lists = new Map(
    leavesOf(layout).map(({ name }) => [name.name, { scalars: [] as Value[], next: 0 }]),
  );
  // An unused slot may hold what encodes nothing. It gets a stand-in, which must not reach the result.
  const strays = new Set<Value>();
  const stray = (value: Value): Value => (strays.add(value), value);
  const hasStray = (value: Value): boolean => {
    if (typeof value !== "object" || value === null) return false;
    return (
      strays.has(value) ||
      (isTuple(value) ? value : hasItems(value) ? value.items : [value.value]).some(hasStray)
    );
  };
  /** Takes scalars from the front of each leaf's list. */
  const reader = (part: Layout): (() => Value) => {
    switch (part.kind) {
      case "constant": {
        const value = evaluate(part.value, environment) ?? null;
        return () => value;
      }
      case "leaf": {
        const list = lists.get(part.name.name)!;
        const isBool = part.domain.kind === "bool";
        return () => {
          const scalar = list.scalars[list.next++] ?? 0;
          return isBool ? Boolean(scalar) : typeof scalar === "boolean" ? Number(scalar) : scalar;
        };
      }
      case "tuple": {
        const items = part.items.map(reader);
        return () => items.map((item) => item());
      }
      case "variant": {
        const [tag, ...items] = mapEach([part.tag, ...part.items], reader);
        return () => {
          const active = Number(tag()) - 1;
          const values = items.map((item) => item());
          const field = part.fields[active];
          return field === undefined
            ? stray({ kind: "variant", field: part.fields[0]!, value: values[0]! })
            : { kind: "variant", field, value: values[active]! };
        };
      }
      case "matrix": {
        const index = valuesOf(groundIndex(part.index, environment));
        const entry = reader(part.entry);
        return () =>
          matrix(
            index,
            index.map(() => entry()),
          );
      }
      case "collection": {
        const inputs = new Map([...part.parts].map(([name, inner]) => [name, typeOfLayout(inner)]));
        const members = prepare(part.representation.members, part, inputs, environment);
        const parts = [...part.parts.values()].map(reader);
        return () => {
          const values = parts.map((each) => each());
          const list = members(values);
          const { kind } = part.domain;
          const value =
            hasItems(list) && collect(kind, isLoose ? tidied(kind, list.items) : list.items);
          return value || stray({ kind, items: [] });
        };
      }
    }
  };
  const read = reader(layout);
  return (leaves, loosely = false) => {
    isLoose = loosely;
    for (const [name, list] of lists) {
      [list.scalars, list.next] = [[], 0];
      const add = (value: Value): void =>
        hasItems(value) ? value.items.forEach(add) : void list.scalars.push(value);
      add(leaves.get(name) ?? null);
    }
    strays.clear();
    const value = read();
    const exact = [...lists.values()].every(({ scalars, next }) => next === scalars.length);
    return exact && !(strays.size > 0 && hasStray(value)) ? value : undefined;
  };
}

/** The matrix that a function stands for. Its pairs are in the order of the entries. Nothing if some are missing. */
export function matrixOfFunction(pairs: Value | undefined, domain: Ground): Value | undefined {
  if (!hasItems(pairs)) return undefined;
  let next = 0;
  const build = (part: Ground): Value => {
    if (part.kind === "matrix") {
      const index = valuesOf(part.items[0]);
      const rows = index.map(() => build(part.items[1]));
      return matrix(index, rows);
    }
    const pair = pairs.items[next++];
    return isTuple(pair) ? (pair[1] ?? null) : null;
  };
  const whole = build(domain);
  return next === pairs.items.length ? whole : undefined;
}

/** The other way. With several dimensions, the function's arguments are tuples. */
export function functionOfMatrix(whole: Matrix): Value {
  const pairsOf = (part: Value, keys: readonly Value[]): Value[] =>
    hasItems(part) && part.kind === "matrix"
      ? part.items.flatMap((item, at) => pairsOf(item, [...keys, indexAt(part, at)]))
      : [[onlyOf(keys) ?? keys, part]];
  return { kind: "function", items: pairsOf(whole, []) };
}
