/** A solution as tables, which read back as the same solution. */
import { reportedFinds, type Specification } from "../../check/specification.js";
import { valuesOf } from "../../evaluate/enumerate.js";
import { showValue, unquoted } from "../../evaluate/literal.js";
import {
  compare,
  first,
  hasItems,
  imageOf,
  indexedEntries,
  isTuple,
  second,
  sortedDistinct,
  type Tuple,
  type Value,
} from "../../evaluate/values.js";
import { typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import type { Source } from "../../syntax/diagnostic.js";
import type { Domain } from "../../syntax/tree.js";
import { groundDeclared } from "../conditions.js";
import type { Instance } from "../instance.js";
import { csvText } from "./csv-text.js";
import { plainName } from "./names.js";
import {
  componentsOf,
  cornerOf,
  EMPTY_GROUP,
  enumOf,
  fieldHeading,
  hasInnerKeys,
  itemOf,
  keyHeadings,
  keyOf,
  keysIdentity,
  listedIn,
  memberOf,
  shapeOf,
  SINGLES_HEADER,
  typeNameOf,
  type Field,
  type Shape,
} from "./shapes.js";

export interface WrittenTable {
  readonly name: string;
  readonly rows: readonly (readonly string[])[];
}

/** A grid may have this many cells for each entry. A sparser one is a row for each entry. */
const SPARSEST_GRID = 30;

/** A value for each field of the domain. */
function flattened(value: Value, domain: Domain): Value[] {
  const components = componentsOf(domain);
  if (!isTuple(value) || components.length === 0) return [value];
  return components.flatMap((item, at) => flattened(value[at] ?? null, item));
}

/** In the order of a list. */
function itemsOf(value: Value): readonly Value[] {
  if (!hasItems(value)) return [];
  return value.kind === "sequence" ? value.items.map(second) : value.items;
}

/** The tables of mappings with the same keys are one, and so is that of all single values. */
export function grouped(shapes: readonly Shape[], isAlone: (shape: Shape) => boolean): Shape[][] {
  const groups = new Map<string | Shape, Shape[]>();
  for (const shape of shapes) {
    const shares = shape.kind === "single" || (shape.kind === "mapping" && !isAlone(shape));
    cached(groups, shares ? keysIdentity(shape) : shape, () => []).push(shape);
  }
  return [...groups.values()];
}

export const fitsGrid = ({ kind, keys, fields }: Shape): boolean =>
  kind === "mapping" && keys.length === 2 && fields.length === 1;

export const headerOfMappings = (shapes: readonly Shape[]): string[] => [
  ...shapes.slice(0, 1).flatMap((shape) => keyHeadings(shape)),
  ...shapes.flatMap((shape) => shape.fields.map((field) => fieldHeading(shape, field))),
];

export class TableWriter {
  constructor(private readonly instance: Instance) {}

  /** Empty for no value. */
  cell(value: Value | undefined, domain: Domain): string {
    if (value === undefined) return "";
    const essence = (): string => showValue(value, typeOf(domain), this.instance.enums);
    if (typeof value !== "object") return this.labelOf(value, domain) ?? plainName(essence());
    const item = listedIn(domain);
    if (!item || "items" in item) return essence();
    const texts = itemsOf(value).map((each) => this.cell(each, item));
    const isPlain = texts.length > 0 && !texts.some((text) => /[,;]|^[[{]|^\w+\(/.test(text));
    return isPlain ? texts.join(", ") : essence();
  }

  private labelOf(value: Value, domain: Domain): string | undefined {
    const labels = this.instance.labels?.get(typeNameOf(domain) ?? "");
    return labels?.get(value);
  }

  private cells(values: readonly Value[] | undefined, fields: readonly Field[]): string[] {
    return fields.map(({ domain }, at) => this.cell(values?.[at], domain));
  }

  valuesIn(domain: Domain): readonly Value[] {
    return valuesOf(groundDeclared(domain, this.instance.environment));
  }

  /** Pairs of the keys' values and the fields' values, in ascending order. */
  private entriesOf(value: Value, domain: Domain, outer: Tuple = []): [Tuple, Tuple][] {
    if (!hasItems(value)) return [];
    const key = keyOf(domain);
    const entry = itemOf(domain, -1);
    let pairs = value.kind === "matrix" ? indexedEntries(value) : value.items;
    if (value.kind === "permutation")
      pairs = this.valuesIn(key).map((point) => [point, imageOf(value, point) ?? point]);
    return pairs.flatMap((pair): [Tuple, Tuple][] => {
      const keys = [...outer, ...flattened(first(pair), key)];
      if (hasInnerKeys(domain)) return this.entriesOf(second(pair), entry, keys);
      return [[keys, flattened(second(pair), entry)]];
    });
  }

  /** Those that occur, and every member of an enum, so that one with no value shows. */
  private headings({ domain }: Field, occurring: readonly Value[]): readonly Value[] {
    return enumOf(domain) ? this.valuesIn(domain) : sortedDistinct(occurring);
  }

  /** Nothing if it would be mostly empty. */
  private grid(shape: Shape, value: Value): string[][] | undefined {
    const [down, across] = shape.keys;
    if (!fitsGrid(shape) || !down || !across) return undefined;
    const entries = this.entriesOf(value, shape.domain);
    const keys = entries.map(([key]) => key);
    const rows = this.headings(down, keys.map(first));
    const columns = this.headings(across, keys.map(second));
    if (entries.length === 0 || rows.length * columns.length > SPARSEST_GRID * entries.length)
      return undefined;
    const take = walkerOf(entries);
    return [
      [cornerOf(shape), ...columns.map((column) => this.cell(column, across.domain))],
      ...rows.map((row) => [
        this.cell(row, down.domain),
        ...columns.flatMap((column) => this.cells(take([row, column]), shape.fields)),
      ]),
    ];
  }

  private columns(shapes: readonly Shape[], valueOf: (shape: Shape) => Value): string[][] {
    const fields = shapes[0]?.keys ?? [];
    const all = shapes.map((shape) => this.entriesOf(valueOf(shape), shape.domain));
    const keys = all.flatMap((entries) => entries.map(([key]): Value => key));
    const only = fields.length === 1 ? fields[0] : undefined;
    const rows = only
      ? this.headings(only, keys.map(first)).map((key) => [key])
      : sortedDistinct(keys);
    const takers = all.map(walkerOf);
    return [
      headerOfMappings(shapes),
      ...(rows as readonly Tuple[]).map((key) => [
        ...this.cells(key, fields),
        ...shapes.flatMap((shape, at) => this.cells(takers[at]?.(key), shape.fields)),
      ]),
    ];
  }

  private members(shape: Shape, value: Value): string[][] {
    const member = memberOf(shape.domain);
    const item = shape.kind === "groups" ? listedIn(member) : undefined;
    const rows = itemsOf(value).map((each) => {
      if (!item) return this.cells(flattened(each, member), shape.keys);
      const cells = itemsOf(each).map((inner) => this.cell(inner, item));
      return cells.length > 0 ? cells : [EMPTY_GROUP];
    });
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), shape.keys.length);
    const padded = rows.map((row) => [...row, ...Array<string>(width - row.length).fill("")]);
    return [keyHeadings(shape, width), ...padded];
  }

  tables(spec: Specification, values: ReadonlyMap<string, Value>): WrittenTable[] {
    const valueOf = ({ name }: Shape): Value => values.get(name) ?? null;
    const shapes = reportedFinds(spec).map(shapeOf);
    const grids = new Map(shapes.map((shape) => [shape, this.grid(shape, valueOf(shape))]));
    // A sequence's positions have nothing to do with another's.
    const isAlone = (shape: Shape): boolean =>
      !!grids.get(shape) || shape.domain.kind === "sequence";
    return grouped(shapes, isAlone).flatMap((group) => {
      const [shape] = group;
      if (!shape) return [];
      const name = group.map((each) => unquoted(each.name)).join(" ");
      if (shape.kind === "mapping")
        return { name, rows: grids.get(shape) ?? this.columns(group, valueOf) };
      if (shape.kind !== "single") return { name, rows: this.members(shape, valueOf(shape)) };
      const rows = group.map((each) => [
        unquoted(each.name),
        this.cell(valueOf(each), each.domain),
      ]);
      return { name: "values", rows: [SINGLES_HEADER, ...rows] };
    });
  }
}

/** Asked for keys in ascending order, it gives the fields of each that has an entry. */
function walkerOf(entries: readonly [Tuple, Tuple][]): (key: Tuple) => Tuple | undefined {
  let at = 0;
  return (key) => {
    const entry = entries[at];
    if (!entry || compare(entry[0], key) !== 0) return undefined;
    at++;
    return entry[1];
  };
}

/** Several tables are each under a line with their name. */
export function showTables(tables: readonly WrittenTable[]): string {
  const heading = (name: string): string => (tables.length > 1 ? `# ${name}\n` : "");
  return tables.map(({ name, rows }) => heading(name) + csvText(rows)).join("\n");
}

/** With names that any file system takes, and tells apart. */
export function asFiles(tables: readonly WrittenTable[]): Source[] {
  const taken = new Set<string>();
  return tables.map(({ name, rows }) => {
    const stem = name.replace(/[\\/:*?<>|]|^\./g, "_").slice(0, 100);
    let free = stem;
    for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${stem} (${count})`;
    taken.add(free.toLowerCase());
    return { name: `${free}.csv`, text: csvText(rows) };
  });
}
