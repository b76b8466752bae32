/** Essence as it is written, before the checker: building it, and taking its loops apart. */
import { isOp, operation } from "../../src/syntax/build.js";
import type { Operator } from "../../src/syntax/operators.js";
import { parseExpression, wholeOf } from "../../src/syntax/parse/parser.js";
import { contains, mapChildren } from "../../src/syntax/traverse.js";
import type { Binder, Domain, Expr, Name, Qualifier } from "../../src/syntax/tree.js";

/** Every occurrence of these names is replaced, also as a binder. So none may be bound again inside. */
export function replacing(expr: Expr, values: ReadonlyMap<string, Expr>): Expr {
  if (expr.kind === "name") return values.get(expr.name) ?? expr;
  return mapChildren(expr, (child) => replacing(child, values));
}

/** essence`${a} + 1 <= ${b}`. An operand stays whole, so it needs no brackets. A string is text. */
export function essence(pieces: TemplateStringsArray, ...operands: (Expr | string)[]): Expr {
  const holes = new Map<string, Expr>();
  const texts = operands.map((operand, at) => {
    if (typeof operand === "string") return operand;
    holes.set(`hole_${at}`, operand);
    return `hole_${at}`;
  });
  const text = pieces.map((piece, at) => piece + (texts[at] ?? "")).join("");
  return replacing(parseExpression(wholeOf({ name: "paraphrase", text }), "1.3"), holes);
}

export const named = (name: string): Name => ({ kind: "name", name });

export const not = (test: Expr): Expr => (isOp(test, "!") ? test.args[0] : operation("!", [test]));

/** One operand is itself. */
export const joined = (op: Operator, operands: readonly Expr[]): Expr =>
  operands.length === 1 ? operands[0]! : operation(op, operands);

export const over = (domain: Domain, ...patterns: Expr[]): Binder => ({
  kind: "binder",
  patterns,
  domain,
});

export const from = (source: Expr, ...patterns: Expr[]): Binder => ({
  kind: "binder",
  patterns,
  relation: "<-",
  source,
});

export const when = (test: Expr): Qualifier => ({ kind: "if", test });

/** An operator on a comprehension, such as `sum i : D . e` or `sum([e | i : D])`. */
export interface Loop {
  readonly op: Operator;
  readonly qualifiers: readonly Qualifier[];
  readonly body: Expr;
  readonly quantified: boolean;
}

export function loopOf(expr: Expr, ...ops: Operator[]): Loop | undefined {
  if (expr.kind !== "op" || !ops.includes(expr.op) || expr.args.length !== 1) return undefined;
  const list = expr.args[0]!;
  if (list.kind !== "comprehension" || list.index) return undefined;
  return {
    op: expr.op,
    qualifiers: list.qualifiers,
    body: list.body,
    quantified: !!list.quantified,
  };
}

/** A comprehension has `x <- S` for a quantifier's `x in S`, and no binder for subsets. */
function spelt(qualifier: Qualifier, quantified: boolean, first: boolean): Qualifier {
  if (qualifier.kind !== "binder" || !qualifier.source) return qualifier;
  if (qualifier.relation === "subsetEq" && !(quantified && first))
    return { ...qualifier, relation: "<-", source: essence`powerSet(${qualifier.source})` };
  if (qualifier.relation !== "in" && qualifier.relation !== "<-") return qualifier;
  return { ...qualifier, relation: quantified && first ? "in" : "<-" };
}

export function listOf(qualifiers: readonly Qualifier[], body: Expr, quantified = false): Expr {
  const own = qualifiers.map((each, at) => spelt(each, quantified, at === 0));
  return { kind: "comprehension", qualifiers: own, body, quantified };
}

export function written({ op, qualifiers, body, quantified }: Loop): Expr {
  const strict = qualifiers.some((each) => each.kind === "binder" && each.relation === "subset");
  const quantifies = strict || (quantified && qualifiers[0]?.kind === "binder");
  return operation(op, [listOf(qualifiers, body, quantifies)]);
}

export const quantifier = (op: Operator, qualifiers: readonly Qualifier[], body: Expr): Expr =>
  written({ op, qualifiers, body, quantified: true });

/** Whether any of these names occurs, bound or free. */
export const usesAny = (expr: Expr, names: readonly Name[]): boolean =>
  contains(expr, (each) => each.kind === "name" && names.some(({ name }) => name === each.name));
