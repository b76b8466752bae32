/** How a declared domain lies in a table: which columns identify a row, and which hold its values. */
import { statementsOf, type Specification, type StatementOf } from "../../check/specification.js";
import { unquoted } from "../../evaluate/literal.js";
import { attributeOf, integer, interval, isCollectionDomain, typeOf } from "../../syntax/build.js";
import { showDomain } from "../../syntax/print/printer.js";
import type { Domain } from "../../syntax/tree.js";
import { fieldsOf, mentionsType } from "../../syntax/types.js";

/** What one cell holds. */
export interface Field {
  readonly domain: Domain;
  /** The records' fields and tuples' positions that lead to it. */
  readonly path: readonly string[];
}

export interface Shape {
  readonly name: string;
  readonly domain: Domain;
  /**
   * A `single` value takes one cell. A `mapping` has a row for each key, and `members` a row for each
   * member. Each member of `groups` is a collection, which runs along its row.
   */
  readonly kind: "single" | "mapping" | "members" | "groups";
  /** Of `members`, the member's fields. Of `groups`, an item, or two if all groups are pairs. */
  readonly keys: readonly Field[];
  readonly fields: readonly Field[];
  /** Every key has a value. */
  readonly isTotal: boolean;
}

export const itemOf = (domain: Domain, at: number): Domain =>
  ("items" in domain && domain.items.at(at)) || domain;

/** The components that get a column each. */
export const componentsOf = (domain: Domain): readonly Domain[] =>
  domain.kind === "tuple" || domain.kind === "record" ? domain.items : [];

export function fieldsIn(domain: Domain, path: readonly string[] = []): Field[] {
  const names = fieldsOf(typeOf(domain)).map(unquoted);
  const components = componentsOf(domain);
  if (components.length === 0) return [{ domain, path }];
  return components.flatMap((item, at) => fieldsIn(item, [...path, names[at] ?? String(at + 1)]));
}

const POSITIONS: Domain = { ...interval(integer(1)), alias: "position" };

/** What a matrix, function, sequence or permutation maps from. */
export const keyOf = (domain: Domain): Domain =>
  domain.kind === "sequence" ? POSITIONS : itemOf(domain, 0);

const has = (domain: Domain, attribute: string): boolean =>
  isCollectionDomain(domain) && attributeOf(domain, attribute) !== undefined;

const isTotal = (domain: Domain): boolean =>
  domain.kind !== "function" || has(domain, "total") || has(domain, "bijective");

/** Whether the keys of its entries get columns too. An entry with no row must then be an empty one. */
export function hasInnerKeys(domain: Domain): boolean {
  const isFixed = domain.kind === "matrix" ? !domain.indefinite : domain.kind === "function";
  return isFixed && isTotal(domain) && ["matrix", "function"].includes(itemOf(domain, -1).kind);
}

/** What a list in a cell or along a row has as its items. */
export function listedIn(domain: Domain): Domain | undefined {
  if (domain.kind === "partition") return setDomainOf(itemOf(domain, 0));
  if (domain.kind === "matrix") return domain.indefinite ? undefined : itemOf(domain, 1);
  return ["set", "mset", "sequence"].includes(domain.kind) ? itemOf(domain, 0) : undefined;
}

const setDomainOf = (item: Domain): Domain => ({
  kind: "set",
  attributes: [],
  items: [item],
  type: { kind: "set", items: [typeOf(item)] },
});

/** The domain of the members of a set, multiset, relation or partition. */
export const memberOf = (domain: Domain): Domain => listedIn(domain) ?? itemOf(domain, 0);

export function sizeOf(domain: Domain): number | undefined {
  const size = isCollectionDomain(domain) ? attributeOf(domain, "size")?.value : undefined;
  return size?.kind === "int" ? Number(size.value) : undefined;
}

export const nameOf = ({ name }: Shape): string => unquoted(name);

/** Any value can stand in one cell, as a list or in Essence. */
export const asSingle = ({ name, domain }: Pick<Shape, "name" | "domain">): Shape => ({
  name,
  domain,
  kind: "single",
  keys: [],
  fields: [{ domain, path: [] }],
  isTotal: true,
});

export function shapeOf({ name, domain }: StatementOf<"given" | "find">): Shape {
  const base = { name, domain, isTotal: false, fields: [] };
  if (["matrix", "function", "sequence", "permutation"].includes(domain.kind)) {
    const keys = fieldsIn(keyOf(domain));
    let level = domain;
    while (hasInnerKeys(level)) keys.push(...fieldsIn(keyOf((level = itemOf(level, -1)))));
    const fields = fieldsIn(itemOf(level, -1));
    return { ...base, kind: "mapping", keys, fields, isTotal: isTotal(level) };
  }
  if (!isCollectionDomain(domain)) return asSingle(base);
  const member = memberOf(domain);
  const item = listedIn(member);
  if (!item) return { ...base, kind: "members", keys: fieldsIn(member) };
  const key = { domain: item, path: [] };
  return { ...base, kind: "groups", keys: sizeOf(member) === 2 ? [key, key] : [key] };
}

export function enumOf(domain: Domain): string | undefined {
  const type = typeOf(domain);
  return type.kind === "enum" ? type.name : undefined;
}

export const isRange = ({ domain }: Field): boolean => domain.kind === "int" && !enumOf(domain);

/** Whether a solution may hold members of the enum. */
export const isChosenFrom = (spec: Specification, name: string): boolean =>
  statementsOf(spec, "find").some(({ domain }) =>
    mentionsType(typeOf(domain), (type) => type.kind === "enum" && type.name === name),
  );

/** The declared name of a scalar domain or of its type. */
export function typeNameOf(domain: Domain): string | undefined {
  const type = typeOf(domain);
  const name = "name" in type ? type.name : domain.kind === "int" ? domain.alias : undefined;
  return name && unquoted(name);
}

/** Equal for domains whose values mean the same things. */
export const identityOf = (domain: Domain): string => typeNameOf(domain) ?? showDomain(domain);

/** A record's name for the field, or else its type's. */
export function titleOf({ domain, path }: Field): string | undefined {
  const last = path.at(-1);
  return last && !/^\d+$/.test(last) ? last : typeNameOf(domain);
}

/** The headings of the columns that identify a row. A `groups` table has one for each of `width` items. */
export function keyHeadings({ name, kind, keys }: Shape, width = keys.length): string[] {
  if (kind === "members" && keys.length === 1) return [unquoted(name)];
  const titles = Array.from({ length: width }, (_, at) => {
    const key = keys[at] ?? keys[0];
    return (key && titleOf(key)) ?? (kind === "mapping" ? "index" : "member");
  });
  const isShared = (title: string): boolean => titles.indexOf(title) < titles.lastIndexOf(title);
  return titles.map((title, at) => (isShared(title) ? `${title} (${at + 1})` : title));
}

export const fieldHeading = ({ name }: Shape, { path }: Field): string =>
  [unquoted(name), ...path].join(".");

/** The corner cell of a grid, which says what the rows and the columns are. */
export const cornerOf = ({ keys }: Shape): string =>
  keys.map((key, at) => titleOf(key) ?? (at === 0 ? "row" : "column")).join(" \\ ");

/** Equal for mappings that can share a table. */
export const keysIdentity = ({ keys }: Shape): string =>
  keys.map(({ domain }) => identityOf(domain)).join("\n");

/** The row of a group with no items, since an empty row does not count. */
export const EMPTY_GROUP = "(empty)";

export const SINGLES_HEADER = ["name", "value"];
