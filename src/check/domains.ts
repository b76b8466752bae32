/**
 * Checks domains. In core form names are expanded, enums and unnamed types are integer ranges,
 * records are tuples, shorthand attributes are spelt out and `complete` is explicit.
 */
import { attributeWords, factsOf, SHORTHANDS, takesValue } from "../syntax/attributes.js";
import {
  BOOL_DOMAIN,
  comprehension,
  domainAsSet,
  domainOfType,
  FALSE,
  freshVariable,
  isBlank,
  operation,
  TRUE,
  typeOf,
} from "../syntax/build.js";
import { mapEach, type NonEmpty } from "../syntax/containers.js";
import { didYouMean } from "../syntax/diagnostic.js";
import type { Operator } from "../syntax/operators.js";
import { same } from "../syntax/traverse.js";
import type {
  Attribute,
  CollectionDomain,
  Domain,
  Expr,
  MatrixDomain,
  Operation,
  ProductDomain,
  Range,
} from "../syntax/tree.js";
import {
  ANY,
  COLLECTION_KINDS,
  compound,
  INT,
  isScalar,
  itemType,
  memberType,
  showType,
  tagged,
  unify,
  withFields,
  type Type,
} from "../syntax/types.js";
import { lookUp, report, reportUnknown, use, type Context } from "./context.js";
import { checkAs, checkExpr, conform, core } from "./expressions.js";
import { isFinite, isIndexable } from "./finiteness.js";

const FAULTY_DOMAIN: Domain = { kind: "any", type: ANY };
export const DOMAIN_WORDS = [
  ...COLLECTION_KINDS,
  "int",
  "bool",
  "matrix",
  "tuple",
  "record",
  "variant",
];

export function checkDomain(domain: Domain, context: Context): Domain {
  const { span } = domain;
  switch (domain.kind) {
    case "bool":
      return { ...BOOL_DOMAIN, span };
    case "any":
      return { ...domain, type: ANY };
    case "int": {
      const type = tagged(domain.tag);
      const ranges = domain.ranges?.map((range) => checkRange(range, type, context));
      return { kind: "int", ranges, span, type };
    }
    case "named":
      return setAsDomain(domain, context) ?? checkNamed(domain, context);
    case "combined": {
      const [left, right] = mapEach(domain.items, (item) => checkDomain(item, context));
      const type = unify(typeOf(left), typeOf(right));
      if (left.kind === "any" || right.kind === "any") return FAULTY_DOMAIN;
      if (!type || left.kind !== "int" || right.kind !== "int") {
        report(context, `'${domain.op}' joins two domains of integers, or of one enum`, span);
        return FAULTY_DOMAIN;
      }
      if (domain.op === "union") {
        const ranges = left.ranges && right.ranges && [...left.ranges, ...right.ranges];
        return { kind: "int", ranges, span, type };
      }
      const sides: Sides = domain.op === "-" || isFinite(left) ? [left, right] : [right, left];
      if (!isFinite(sides[0])) report(context, `'${domain.op}' needs a finite domain here`, span);
      const value = { ...combination(domain.op, sides, type), span };
      return { kind: "int", ranges: [{ kind: "members", value }], span, type };
    }
    case "matrix":
      return checkMatrix(domain, context);
    case "tuple":
    case "record":
    case "variant":
      return checkProduct(domain, context);
    default:
      return checkCollection(domain, context);
  }
}

type NamedDomain = Domain & { readonly kind: "named" };
type Sides = readonly [Domain, Domain];

/** The set that two domains combine to. The second may be infinite, and is then only tested. */
function combination(op: "intersect" | "-", sides: Sides, type: Type): Expr {
  const [first, second] = sides;
  if (isFinite(second)) return operation(op, sides.map(domainAsSet), compound("set", type));
  const pattern = freshVariable("i", type);
  const inside = core("in", pattern, domainAsSet(second));
  const test = op === "-" ? core("!", inside) : inside;
  const qualifiers = [
    { kind: "over", pattern, domain: first },
    { kind: "if", test },
  ] as const;
  return core("toSet", comprehension(qualifiers, pattern));
}

/** `bool(true)` is `bool` and a condition on the value, which core form has no domain for. */
export function splitBoolRanges(written: Domain, value: Expr): [Domain, Expr?] {
  if (written.kind !== "named" || written.name !== "bool" || !written.ranges) return [written];
  const { span } = written;
  const apply = (op: Operator, ...args: Expr[]): Expr => ({ kind: "op", op, args, span });
  const tests = written.ranges.map((range) =>
    range.kind === "interval"
      ? apply("/\\", apply("<=", range.low ?? FALSE, value), apply("<=", value, range.high ?? TRUE))
      : apply("=", value, range.value),
  );
  return [{ kind: "bool", span }, apply("or", { kind: "matrix", items: tests, span })];
}

function checkRange(range: Range, type: Type, context: Context): Range {
  if (range.kind === "interval") {
    const [low, high] = [range.low, range.high].map((end) =>
      !end || isBlank(end) ? undefined : checkAs(end, type, context),
    );
    return { kind: "interval", low, high };
  }
  const value = checkExpr(range.value, context);
  const member = isScalar(typeOf(value)) ? undefined : memberType(typeOf(value));
  if (member && unify(member, type)) return { kind: "members", value };
  return { kind: "single", value: conform(value, type, context) };
}

const coversBool = (range: Range): boolean =>
  range.kind === "interval" && same(range.low ?? FALSE, FALSE) && same(range.high ?? TRUE, TRUE);

/** Essence′ takes a set of integers as a domain, whether by its name or as `toSet(m)` or `indexOf(m)`. */
function setAsDomain({ name, ranges, span }: NamedDomain, context: Context): Domain | undefined {
  const entity = lookUp(context, name);
  const args = ranges?.flatMap((range) => (range.kind === "single" ? [range.value] : []));
  const word: Expr = { kind: "name", name, span };
  let written: Expr;
  if (args && !entity && name === "indexOf") written = operation("apply", [word, ...args]);
  else if (context.dialect !== "prime") return undefined;
  else if (args && !entity && name === "toSet") written = operation("toSet", args);
  else if (!args && entity?.kind === "value" && typeOf(entity.expr).kind === "set") written = word;
  else return undefined;
  const value = checkExpr({ ...written, span }, context);
  if (value.kind === "domain") return { ...value.domain, span };
  const members = conform(value, compound("set", INT), context);
  return { kind: "int", ranges: [{ kind: "members", value: members }], span, type: INT };
}

function checkNamed(domain: NamedDomain, context: Context): Domain {
  const { name, span } = domain;
  const entity = use(context, name, span);
  if (name === "bool" && domain.ranges?.some(coversBool)) return { ...BOOL_DOMAIN, span };
  if (entity?.kind !== "domain") {
    if (name === "bool")
      report(
        context,
        "'bool' takes ranges only as the whole domain of a variable",
        span,
        "use a constraint",
      );
    else if (!entity) reportUnknown(context, name, span, DOMAIN_WORDS);
    else
      report(
        context,
        `'${name}' is a value, not a domain`,
        span,
        "declare it with 'be domain', or range over its members with 'in'",
      );
    return FAULTY_DOMAIN;
  }
  const base = entity.domain;
  if (!domain.ranges || base.kind === "any") return { ...base, span };
  if (base.kind !== "int" || base.type?.kind === "unnamed") {
    report(context, `a domain of ${showType(typeOf(base))} takes no ranges`, span);
    return FAULTY_DOMAIN;
  }
  const type = typeOf(base);
  const ranges = domain.ranges.map((range) => checkRange(range, type, context));
  const [whole, ...others] = base.ranges ?? [];
  if (
    type.kind === "enum" &&
    base.alias === type.name &&
    whole?.kind === "interval" &&
    !others[0]
  ) {
    const closed = ranges.map((range) =>
      range.kind === "interval"
        ? { ...range, low: range.low ?? whole.low, high: range.high ?? whole.high }
        : range,
    );
    return { kind: "int", ranges: closed, span, type };
  }
  const chosen: Domain = { kind: "int", ranges, span, type };
  if (!base.ranges) return chosen;
  const sides: Sides = isFinite(base) ? [base, chosen] : [chosen, base];
  const value = { ...combination("intersect", sides, type), span };
  if (!isFinite(sides[0])) report(context, "these ranges need both of their bounds", span);
  return { ...chosen, ranges: [{ kind: "members", value }] };
}

function checkMatrix({ items, span }: MatrixDomain, context: Context): Domain {
  const index = checkDomain(items[0], context);
  const entry = checkDomain(items[1], context);
  const type = compound("matrix", typeOf(index), typeOf(entry));
  const written = "ranges" in items[0] ? (items[0].ranges ?? []) : [];
  const blank = written.some((end) => end.kind === "interval" && [end.low, end.high].some(isBlank));
  const indefinite = blank || (index.kind === "int" && !isFinite(index));
  if (!indefinite && !isIndexable(index) && index.kind !== "any" && context.dialect !== "rule") {
    const message = `a matrix cannot be indexed by ${showType(typeOf(index))}`;
    report(context, message, index.span, "use a total function");
  }
  // An open end of an indefinite index says nothing; a stated end is exact.
  const open = blank ? { ...index, ranges: written.map(openBlanks(index)) } : index;
  return { kind: "matrix", items: [open, entry], indefinite, span, type };
}

const openBlanks =
  (checked: Domain) =>
  (written: Range, at: number): Range => {
    const range = (checked.kind === "int" && checked.ranges?.[at]) || written;
    if (written.kind !== "interval" || range.kind !== "interval") return range;
    const keep = (end: "low" | "high") => (isBlank(written[end]) ? undefined : range[end]);
    return { kind: "interval", low: keep("low"), high: keep("high") };
  };

/** The node's fields in sorted order, and its items likewise. A repeated field is reported. */
export function sortFields<T>(
  node: Operation | ProductDomain,
  items: readonly T[],
  context: Context,
): { fields: string[]; items: T[] } {
  const twice = node.fields?.find((field, at, all) => all.indexOf(field) !== at);
  if (twice) report(context, `the field '${twice}' appears twice`, node.span);
  const sorted = withFields(node, items).sort(([a], [b]) => (a < b ? -1 : 1));
  return { fields: sorted.map(([field]) => field), items: sorted.map(([, item]) => item) };
}

function checkProduct(domain: ProductDomain, context: Context): Domain {
  const { kind, span } = domain;
  const checked = domain.items.map((item) => checkDomain(item, context));
  if (checked.length === 0 && kind === "variant")
    report(context, "a variant needs at least one field", span);
  const { fields, items } = domain.fields
    ? sortFields(domain, checked, context)
    : { fields: undefined, items: checked };
  const type: Type = { kind, items: items.map(typeOf), fields };
  if (kind !== "variant") return { kind: "tuple", items, span, type };
  context.variants.push(type);
  return { kind, items, fields, span, type };
}

export function checkAttributes(
  { kind, attributes }: CollectionDomain,
  items: NonEmpty<Domain>,
  context: Context,
): Attribute[] {
  const words = attributeWords(kind);
  const checked: Attribute[] = [];
  for (const { name, value, span } of attributes) {
    if (!words.includes(name)) {
      const hint = didYouMean(name, words) ?? `it takes ${words.join(", ")}`;
      report(context, `a ${kind} has no attribute '${name}'`, span, hint);
    } else if (takesValue(name) !== (value !== undefined)) {
      report(context, `'${name}' ${value ? "takes no value" : "needs a value"}`, span);
    } else {
      const amount = value && checkAs(value, INT, context);
      for (const core of SHORTHANDS[kind].get(name) ?? [name]) {
        if (!checked.some((each) => each.name === core)) {
          checked.push({ name: core, value: amount, span });
        } else if (value) report(context, `'${name}' is given twice`, span);
      }
    }
  }
  const pair = typeOf(items[0]);
  const flag = kind === "relation" && checked.find(({ name }) => !takesValue(name));
  if (flag && pair.kind === "tuple") {
    const alike = checked.some(({ name }) => factsOf(name).square);
    if (pair.items.length !== 2 || (alike && !unify(itemType(pair, 0), itemType(pair, 1)))) {
      const what = alike ? "two domains of one type" : "two domains";
      report(context, `this attribute needs a relation between ${what}`, flag.span);
    }
  }
  return checked;
}

function checkCollection(domain: CollectionDomain, context: Context): Domain {
  const { kind, span } = domain;
  const items = mapEach(domain.items, (item) => checkDomain(item, context));
  const attributes = checkAttributes(domain, items, context);
  const stated = attributes.some(({ name }) => name === "complete");
  // With infinitely many possible participants, no partition could hold them all.
  if (kind === "partition" && context.dialect === "1.3" && !stated && isFinite(items[0])) {
    attributes.push({ name: "complete" });
  }
  return { kind, attributes, items, span, type: compound(kind, ...items.map(typeOf)) };
}

/** Fills the `_` parts of a domain from a type. */
export function fillDomain(domain: Domain, type: Type): Domain {
  if (domain.kind === "any") return domainOfType(type);
  if (domain.kind !== "tuple" || !("items" in type)) return domain;
  const items = domain.items.map((item, at) => fillDomain(item, type.items[at] ?? ANY));
  return { ...domain, items, type: unify(typeOf(domain), type) ?? domain.type };
}
