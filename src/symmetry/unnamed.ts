/** Which unnamed types are really symmetric: nothing in the specification tells their members apart. */
import { statementsOf, type Specification } from "../check/specification.js";
import { isOp, reference, typeOf } from "../syntax/build.js";
import { mapEach } from "../syntax/containers.js";
import type { Diagnostic, Span } from "../syntax/diagnostic.js";
import { OPERATORS, type Operator } from "../syntax/operators.js";
import { showExpr } from "../syntax/print/printer.js";
import { contains, mapChildren, mapQualifier, substitute } from "../syntax/traverse.js";
import type { Comprehension, Expr, Qualifier } from "../syntax/tree.js";
import { itemType, mentionsType, type Type } from "../syntax/types.js";

export interface UnnamedType {
  readonly name: string;
  readonly size: Expr;
  readonly span: Span;
}

export const involves = (type: Type, names: { has(name: string): boolean }): boolean =>
  mentionsType(type, (each) => each.kind === "unnamed" && names.has(each.name));

/** The unnamed types that decision variables use. */
export function unnamedTypes(spec: Specification): UnnamedType[] {
  const finds = statementsOf(spec, "find");
  return statementsOf(spec, "unnamed").filter(({ name }) =>
    finds.some(({ domain }) => involves(typeOf(domain), new Set([name]))),
  );
}

/** The same text for expressions that differ only in the order of operands where that does not matter. */
function normalText(expr: Expr): string {
  const sorted = (items: readonly Expr[]): Expr[] =>
    items.toSorted((a, b) => (showExpr(a) < showExpr(b) ? -1 : 1));
  const normal = (written: Expr): Expr => {
    const each = mapChildren(written, normal);
    if (each.kind !== "op") return each;
    const { commutes, groups, sees } = OPERATORS[each.op];
    const [first] = each.args;
    if (commutes || groups === "flat" || each.op === "union")
      return { ...each, args: sorted(each.args) };
    if (each.op === "size" && isOp(first, "-") && typeOf(first).kind === "int")
      return { ...each, args: [{ ...first, args: sorted(first.args) }] };
    return sees && first?.kind === "matrix"
      ? { ...each, args: each.args.with(0, { ...first, items: sorted(first.items) }) }
      : each;
  };
  return showExpr(normal(expr));
}

type Pair = readonly [string, string];

/** The two members that a set pattern puts in order. */
const patternPair = (each: Qualifier): Pair | undefined =>
  each.kind === "if" && each.ordersPattern && isOp(each.test, ".<")
    ? mapEach([each.test.args[0], each.test.args[1]], (arg) =>
        arg.kind === "name" ? arg.name : "",
      )
    : undefined;

/** Whether it makes no difference which of a set pattern's two members is the first. */
function isSymmetricIn([a, b]: Pair, { qualifiers, body }: Comprehension): boolean {
  const valuesFor = (first: string, second: string): string => {
    const values = new Map<string, Expr>([
      [a, reference(first)],
      [b, reference(second)],
    ]);
    const texts = qualifiers.flatMap((each, at) => {
      if (
        patternPair(each) ||
        (each.kind === "from" && each.pattern.kind === "name" && [a, b].includes(each.pattern.name))
      )
        return [];
      // Displayed names may coincide, so the others are told apart by place.
      if (each.kind === "from" && each.pattern.kind === "name")
        values.set(each.pattern.name, reference(`@${at}`));
      if (each.kind === "let" && each.pattern.kind === "name")
        return (values.set(each.pattern.name, substitute(each.value, values)), []);
      const parts: string[] = [];
      mapQualifier(each, (part) => (parts.push(normalText(substitute(part, values))), part));
      return parts;
    });
    return [...texts, normalText(substitute(body, values))].join("\n");
  };
  return valuesFor("@a", "@b") === valuesFor("@b", "@a");
}

const ORDERS = new Set<Operator>([".<", ".<=", "~<", "~<="]);

/** These see the order of a matrix's index values. */
const POSITIONAL = new Set<Operator>([
  ...(["<lex", "<=lex", ">lex", ">=lex"] as const),
  ...(["table", "toSequence", "slice", "indexSet", "cumulative", "disjunctive"] as const),
]);

/** The first place whose value may depend on the order of the type's members. */
function orderedUse(whole: Expr, name: string): Expr | undefined {
  const has = (type: Type): boolean => involves(type, new Set([name]));
  const isIndexed = (expr: Expr): boolean =>
    typeOf(expr).kind === "matrix" && has(itemType(typeOf(expr), 0));
  /** A list whose positions follow that order. */
  const isListing = (expr: Expr): boolean => {
    if (isOp(expr, "hist")) return expr.args.length === 1 && has(typeOf(expr));
    if (isOp(expr, "concat"))
      return contains(expr.args[0], (each) => isIndexed(each) || isListing(each));
    if (expr.kind !== "comprehension" || isIndexed(expr)) return false;
    return expr.qualifiers.some((each) => {
      if (each.kind !== "from") return each.kind === "over" && has(typeOf(each.domain));
      return typeOf(each.source).kind === "matrix"
        ? isIndexed(each.source) || isListing(each.source)
        : has(typeOf(each.source));
    });
  };
  let found: Expr | undefined;
  const search = (expr: Expr, unordered: boolean, place: Expr): void => {
    const here = expr.span ? expr : place;
    if (isListing(expr) && !unordered) found ??= here;
    if (expr.kind === "matrix" && isIndexed(expr)) found ??= here;
    if (expr.kind === "comprehension") {
      for (const each of expr.qualifiers) {
        const pair = patternPair(each);
        const ofType = pair && each.kind === "if" && contains(each.test, (arg) => has(typeOf(arg)));
        if (ofType && !isSymmetricIn(pair, expr)) found ??= here;
      }
      for (const each of expr.qualifiers.filter((qualifier) => !patternPair(qualifier))) {
        mapQualifier(each, (part) => (search(part, each.kind !== "let", here), part));
      }
      return search(expr.body, unordered && place.kind === "op" && place.op === "concat", here);
    }
    if (expr.kind !== "op")
      return void mapChildren(
        expr,
        (child) => (search(child, expr.kind === "domain", here), child),
      );
    const { op, args } = expr;
    if (ORDERS.has(op) && args.some((arg) => has(typeOf(arg)))) found ??= here;
    if (POSITIONAL.has(op) && args.some(isIndexed)) found ??= here;
    const ignoresOrder = (at: number): boolean =>
      op === "sameIndex"
        ? at === 1
        : op === "concat"
          ? unordered
          : OPERATORS[op].sees !== undefined && at === (op === "in" ? 1 : 0);
    args.forEach((arg, at) => search(arg, ignoresOrder(at), { ...expr, span: here.span }));
  };
  search(whole, false, whole);
  return found;
}

/** The types whose symmetry may be broken, and a warning for each of the others. */
export function symmetricTypes(spec: Specification): {
  types: UnnamedType[];
  warnings: Diagnostic[];
} {
  const warnings: Diagnostic[] = [];
  const types = unnamedTypes(spec).filter(({ name }) => {
    const leave = (reason: string, span: Span | undefined): false => {
      warnings.push({
        severity: "warning",
        message: `the symmetry of '${name}' is left unbroken, since ${reason}`,
        span,
      });
      return false;
    };
    const given = statementsOf(spec, "given").find(({ domain }) =>
      involves(typeOf(domain), new Set([name])),
    );
    if (given)
      return leave(`the parameter '${given.name}' may tell its members apart`, given.nameSpan);
    for (const { value, span } of statementsOf(
      spec,
      "letting",
      "constraint",
      "minimising",
      "maximising",
    )) {
      const use = orderedUse(value, name);
      if (use) return leave("this may depend on the order of its members", use.span ?? span);
    }
    return true;
  });
  return { types, warnings };
}
