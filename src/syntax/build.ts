/** Constructors and accessors for trees. None of them simplifies. */
import type { Global } from "./globals.js";
import type { Operator } from "./operators.js";
import type {
  Applied,
  Attribute,
  BoolLiteral,
  CollectionDomain,
  Comprehension,
  Domain,
  Expr,
  Int,
  IntDomain,
  IntLiteral,
  MatrixLiteral,
  Name,
  Operation,
  Qualifier,
} from "./tree.js";
import { ANY, BOOL, compound, INT, isCollectionKind, listOf, type Type } from "./types.js";

export const normalInt = (value: Int): Int =>
  typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value || 0;

export const integer = (value: Int): IntLiteral => ({
  kind: "int",
  value: normalInt(value),
  type: INT,
});

export const TRUE: BoolLiteral = { kind: "bool", value: true, type: BOOL };
export const FALSE: BoolLiteral = { kind: "bool", value: false, type: BOOL };
export const boolean = (value: boolean): BoolLiteral => (value ? TRUE : FALSE);

export const reference = (name: string, type?: Type, decision?: boolean): Name => ({
  kind: "name",
  name,
  type,
  decision,
  serial: undefined,
});

export const operation = (op: Operator, args: readonly Expr[], type?: Type): Operation => ({
  kind: "op",
  op,
  args,
  type,
});

export const applyGlobal = (global: Global, args: readonly Expr[]): Operation => ({
  ...operation("global", args, global.data.result ? INT : BOOL),
  fields: [global.data.name],
  global,
});

/** The global that the expression applies, if it is one. */
export const globalOf = (expr: Expr | undefined): Global | undefined =>
  expr?.kind === "op" ? expr.global : undefined;

export const typeOf = (node: Expr | Domain): Type => node.type ?? ANY;

export const tupleOf = (items: readonly Expr[]): Operation =>
  operation("tuple", items, { kind: "tuple", items: items.map(typeOf) });

export const listLiteral = (items: readonly Expr[], entry?: Type): MatrixLiteral => ({
  kind: "matrix",
  items,
  type: listOf(entry ?? items[0]?.type ?? ANY),
});

export const comprehension = (qualifiers: readonly Qualifier[], body: Expr): Comprehension => ({
  kind: "comprehension",
  qualifiers,
  body,
  type: listOf(typeOf(body)),
});

export const domainAsSet = (domain: Domain): Expr => ({
  kind: "domain",
  domain,
  type: compound("set", typeOf(domain)),
});

export const BOOL_DOMAIN: Domain = { kind: "bool", type: BOOL };

export const interval = (low?: Expr, high?: Expr): IntDomain => ({
  kind: "int",
  ranges: [{ kind: "interval", low, high }],
  type: INT,
});

export const tupleDomain = (items: readonly Domain[]): Domain => ({
  kind: "tuple",
  items,
  type: { kind: "tuple", items: items.map(typeOf) },
});

export const matrixDomain = (index: Domain, entry: Domain): Domain => ({
  kind: "matrix",
  items: [index, entry],
  type: compound("matrix", typeOf(index), typeOf(entry)),
});

/** Every value of a type, with enums and unnamed types as plain integers. */
export function domainOfType(type: Type): Domain {
  if (!("items" in type)) {
    return { kind: type.kind === "bool" || type.kind === "any" ? type.kind : "int", type };
  }
  const { kind, fields } = type;
  const items = type.items.map(domainOfType);
  const [first = domainOfType(ANY), second = first] = items;
  if (kind === "matrix") return { kind, items: [first, second], indefinite: true, type };
  if (isCollectionKind(kind))
    return { kind, attributes: [], items: [first, ...items.slice(1)], type };
  return { kind, items, fields, type };
}

export const isOp = <O extends Operator>(expr: Expr | undefined, op: O): expr is Applied<O> =>
  expr?.kind === "op" && expr.op === op;

export const isBlank = (expr: Expr | undefined): boolean =>
  expr?.kind === "name" && expr.name === "_";

export const isCollectionDomain = (domain: Domain): domain is CollectionDomain =>
  "attributes" in domain;

export const attributeOf = (domain: CollectionDomain, name: string): Attribute | undefined =>
  domain.attributes.find((attribute) => attribute.name === name);

let names = 0;

/** A name that is like no other. It is made unique with a suffix, which `displayName` drops. */
export function freshVariable(name: string, type?: Type, decision?: boolean): Name {
  const serial = ++names;
  return { kind: "name", name: `${displayName(name)}#${serial}`, type, decision, serial };
}

export function displayName(name: string): string {
  const mark = name.lastIndexOf("#");
  return mark > 0 && !name.endsWith('"') ? name.slice(0, mark) : name;
}

/** The name under which the number of members of a given enum is known. */
export const enumSizeName = (name: string): string => `${name}_size#0`;

/** The operands of a conjunction, at any depth. */
export const allConjuncts = (expr: Expr): Expr[] =>
  isOp(expr, "/\\") ? expr.args.flatMap(allConjuncts) : [expr];
