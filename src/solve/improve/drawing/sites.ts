/**
 * Where a model holds each collection of its decision variables. A *site* is one collection, or many
 * copies of it inside another. Its *tables* are the matrices that a round keeps or frees, slot by slot.
 */
import { valuesOf } from "../../../evaluate/enumerate.js";
import { ground, type Environment } from "../../../evaluate/evaluate.js";
import { list, type Value } from "../../../evaluate/values.js";
import { variablesOf, type FlatModel } from "../../../flat/model.js";
import type { Variable } from "../../../flat/variables.js";
import { decoder, typeOfLayout } from "../../../rules/encoding.js";
import {
  childrenOf,
  leavesOf,
  type CollectionLayout,
  type Layout,
  type Leaf,
} from "../../../rules/layout.js";
import { asFunctions } from "../../../rules/neighbourhoods/groups.js";
import type { Subjects } from "../../../rules/neighbourhoods/paths.js";
import { domainAsSet, domainOfType } from "../../../syntax/build.js";
import { cached, onlyOf } from "../../../syntax/containers.js";
import { same } from "../../../syntax/traverse.js";
import type { Domain } from "../../../syntax/tree.js";

/** A variable's value in the solution at hand. */
export type Reading = (variable: Variable) => number;

export interface Table {
  readonly subjects: Subjects;
  readonly indices: readonly Domain[];
  /** For each slot of one copy, its index values. */
  readonly slots: readonly (readonly Value[])[];
  /** Each slot is a single variable. */
  readonly isPlain: boolean;
  /** Its slots are merely numbered, and so hold the pieces in any order. */
  readonly isNumbered: boolean;
  cellsAt(copy: number, slot: number): Variable[];
  entryAt(copy: number, slot: number, read: Reading): Value;
}

export interface Site {
  readonly domain: Domain;
  readonly copies: number;
  readonly tables: readonly Table[];
  valueAt(copy: number, read: Reading): Value | undefined;
}

const partOf = (layout: CollectionLayout, name: string): Layout | undefined =>
  layout.searched?.get(name) ?? layout.parts.get(name);

/** The collections that a representation hands its value on to. */
const delegatesOf = ({ parts }: CollectionLayout): Layout[] =>
  [...parts.values()].filter(({ kind }) => kind === "collection");

/** The other matrices with the same numbered slots as this one, such as the flags that say which are in use. */
function companionsOf(layout: CollectionLayout, name: string): Layout[] {
  const { choices = {} } = layout.representation;
  const part = partOf(layout, name);
  const [index, , more] = choices[name] ?? [];
  if (part?.kind !== "matrix" || index !== null || more !== undefined) return [];
  return [...layout.parts].flatMap(([other, each]) =>
    !choices[other] &&
    each.kind === "matrix" &&
    same(domainAsSet(each.index), domainAsSet(part.index))
      ? each
      : [],
  );
}

/** The Essence′ variables that are kept or freed. The others, such as a count, follow from them. */
function choicesIn(layout: Layout): Leaf[] {
  if (layout.kind === "leaf") return [layout];
  if (layout.kind !== "collection") return childrenOf(layout).flatMap(choicesIn);
  const own = Object.keys(layout.representation.choices ?? {}).flatMap((name) => {
    const part = partOf(layout, name);
    return part ? [part, ...companionsOf(layout, name)] : [];
  });
  return [...own, ...delegatesOf(layout)].flatMap(choicesIn);
}

/** A matrix's first dimensions, and what lies in them. */
function unwrapped(layout: Layout, most: number): { indices: Domain[]; entry: Layout } {
  const indices: Domain[] = [];
  let entry = layout;
  for (; entry.kind === "matrix" && indices.length < most; entry = entry.entry)
    indices.push(entry.index);
  return { indices, entry };
}

const domainOf = (layout: Layout): Domain =>
  layout.kind === "matrix"
    ? { kind: "matrix", items: [layout.index, domainOf(layout.entry)] }
    : domainOfType(typeOfLayout(layout));

export class Sites {
  private readonly variables = new Map<string, Variable[]>();

  constructor(
    private readonly flat: FlatModel,
    private readonly environment: Environment,
  ) {}

  private variablesOf({ name: { name } }: Leaf): Variable[] {
    const declared = this.flat.finds.get(name);
    return cached(this.variables, name, () => (declared ? variablesOf(declared) : []));
  }

  /** A leaf's variables in one of so many copies. */
  private share(leaf: Leaf, copy: number, copies: number): Variable[] {
    const all = this.variablesOf(leaf);
    const width = all.length / copies;
    return all.slice(copy * width, (copy + 1) * width);
  }

  private reader(
    layout: Layout,
    copies: number,
  ): (copy: number, read: Reading) => Value | undefined {
    const leaves = leavesOf(layout);
    let decode: ReturnType<typeof decoder> | undefined;
    return (copy, read) => {
      const scalars = (leaf: Leaf): Value => list(this.share(leaf, copy, copies).map(read));
      decode ??= decoder(layout, this.environment);
      return decode(new Map(leaves.map((leaf) => [leaf.name.name, scalars(leaf)])), true);
    };
  }

  private table(
    layout: Layout,
    subjects: Subjects,
    copies: number,
    companions: readonly Layout[] = [],
  ): { table: Table; inner: Site[] } {
    const { indices, entry } = unwrapped(layout, subjects.length - 1);
    const all = ground({ kind: "tuple", items: indices }, this.environment);
    const slots = (all ? valuesOf(all) : []) as readonly (readonly Value[])[];
    const total = copies * slots.length;
    const leaves = [entry, ...companions].flatMap(choicesIn);
    const cellsAt = (copy: number, slot: number): Variable[] =>
      leaves.flatMap((leaf) => this.share(leaf, copy * slots.length + slot, total));
    const plain = entry.kind === "leaf" ? this.variablesOf(entry) : undefined;
    const decode = this.reader(entry, total);
    const entryAt = (copy: number, slot: number, read: Reading): Value => {
      const at = copy * slots.length + slot;
      const variable = plain?.[at];
      if (!variable) return decode(at, read) ?? null;
      return variable.sort === "bool" ? read(variable) === 1 : read(variable);
    };
    const isNumbered = subjects.slice(0, -1).every((each) => each === null);
    const table = { subjects, indices, slots, isPlain: !!plain, isNumbered, cellsAt, entryAt };
    return { table, inner: total > 0 ? this.of(entry, total) : [] };
  }

  /** A plain matrix is the function from its index values. */
  private ofMatrix(layout: Layout, copies: number): Site[] {
    const { indices } = unwrapped(layout, Infinity);
    const only = onlyOf(indices);
    const subjects = [...indices.map((_, at) => (only ? [0] : [0, at])), [1]];
    const { table, inner } = this.table(layout, subjects, copies);
    const site: Site = {
      domain: asFunctions(domainOf(layout)),
      copies,
      tables: [table],
      valueAt: (copy, read) => ({
        kind: "function",
        items: table.slots.map((index, slot) => [
          onlyOf(index) ?? index,
          table.entryAt(copy, slot, read),
        ]),
      }),
    };
    return [site, ...inner];
  }

  /** The outer ones first. */
  of(layout: Layout, copies = 1): Site[] {
    if (layout.kind === "matrix") return this.ofMatrix(layout, copies);
    if (layout.kind !== "collection")
      return childrenOf(layout).flatMap((each) => this.of(each, copies));
    const built = Object.entries(layout.representation.choices ?? {}).flatMap(
      ([name, subjects]) => {
        const part = partOf(layout, name);
        return part?.kind === "matrix"
          ? this.table(part, subjects, copies, companionsOf(layout, name))
          : [];
      },
    );
    const tables = built.map(({ table }) => table);
    const own = { domain: layout.domain, copies, tables, valueAt: this.reader(layout, copies) };
    return [
      ...(tables.length > 0 ? [own] : []),
      ...built.flatMap(({ inner }) => inner),
      ...delegatesOf(layout).flatMap((each) => this.of(each, copies)),
    ];
  }

  choicesOf(layout: Layout): Variable[] {
    return choicesIn(layout).flatMap((leaf) => this.variablesOf(leaf));
  }
}
