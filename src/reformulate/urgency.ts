/**
 * Which arguments of a function, index values of a matrix or elements of a partition are the most constrained:
 * those that weigh most in a sum, or failing any such sum,
 * those that the constraints mention most often. This only chooses an order, and every order is sound.
 */
import { conjuncts } from "../algebra/scalars.js";
import { core } from "../check/expressions.js";
import { statementsOf, type Specification } from "../check/specification.js";
import { Lettings } from "./lettings.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  integer,
  isOp,
  listLiteral,
  operation,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { boundNames, freeNames, isStatic, mapChildren } from "../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Qualifier } from "../syntax/tree.js";
import { INT, isScalar, listOf } from "../syntax/types.js";

/** What is known before the search of a place in a constraint. */
interface Context {
  readonly qualifiers: readonly Qualifier[];
  /** What a term of a sum is multiplied by. */
  readonly weight?: Expr;
}

interface Mention extends Context {
  readonly key: Expr;
}

function operandOf(qualifier: Qualifier): Expr {
  if (qualifier.kind === "over") return domainAsSet(qualifier.domain);
  if (qualifier.kind === "from") return qualifier.source;
  if (qualifier.kind === "let") return qualifier.value;
  if (qualifier.kind === "if") return qualifier.test;
  throw new Error("a binder is not in core form");
}

class Mentions {
  readonly found: Mention[] = [];
  /** The loop variables whose values depend on the solution. */
  private readonly unknown = new Set<string>();
  /** Those of them that run through the partition's parts. */
  private readonly parts = new Set<string>();

  constructor(
    private readonly name: string,
    private readonly keys: Domain,
    /** Where the variable relates two things, which of them is the key. */
    private readonly place: number,
  ) {}

  private isOwn(expr: Expr | undefined): boolean {
    return expr?.kind === "name" && expr.name === this.name;
  }

  /** Whether it is the partition, or the set of its parts. */
  private isParts(expr: Expr): boolean {
    return isOp(expr, "parts")
      ? this.isOwn(expr.args[0])
      : this.isOwn(expr) && typeOf(expr).kind === "partition";
  }

  private isPart(expr: Expr | undefined): boolean {
    if (isOp(expr, "apply") || isOp(expr, "index"))
      return this.place === 1 && this.isOwn(expr.args[0]);
    return expr?.kind === "name" && this.parts.has(expr.name);
  }

  /** The keys that an operation is about. */
  private keysIn(expr: Expr): readonly Expr[] {
    const [first, second] = expr.kind === "op" ? expr.args : [];
    if (!first || !second) return [];
    if (isOp(expr, "apply") || isOp(expr, "index"))
      return (this.place === 0 ? this.isOwn(first) : this.isPart(first)) ? [second] : [];
    if (isOp(expr, "in") && isOp(first, "tuple") && this.isOwn(second))
      return first.args.slice(this.place, this.place + 1);
    if (isOp(expr, "in")) return this.isPart(second) ? [first] : [];
    if (!this.isOwn(second)) return [];
    if (isOp(expr, "party")) return [first];
    const list = isOp(first, "toSet") ? first.args[0] : undefined;
    return (isOp(expr, "together") || isOp(expr, "apart")) && list?.kind === "matrix"
      ? list.items
      : [];
  }

  private isKnown(expr: Expr): boolean {
    return isStatic(expr) && ![...freeNames(expr)].some((name) => this.unknown.has(name));
  }

  private assuming(context: Context, tests: readonly Expr[]): Context {
    const known = tests.flatMap(conjuncts).filter((test) => this.isKnown(test));
    const conditions = known.map((test): Qualifier => ({ kind: "if", test }));
    return { ...context, qualifiers: [...context.qualifiers, ...conditions] };
  }

  walk(expr: Expr, context: Context): void {
    if (this.isKnown(expr)) return;
    if (expr.kind === "comprehension") return this.walkList(expr, context, false);
    const [first, second] = expr.kind === "op" ? expr.args : [];
    if (isOp(expr, "sum") && first?.kind === "comprehension")
      return this.walkList(first, context, true);
    for (const key of this.keysIn(expr))
      if (this.isKnown(key)) this.found.push({ ...context, key });
    const isGroup = (isOp(expr, "together") || isOp(expr, "apart")) && this.isOwn(second);
    if (isGroup && first && !isOp(first, "toSet") && this.isKnown(first)) {
      const key = freshVariable("i", typeOf(this.keys));
      const qualifiers = [
        ...context.qualifiers,
        { kind: "from", pattern: key, source: first } as const,
      ];
      this.found.push({ ...context, qualifiers, key });
    }
    const inner = this.within(expr, context);
    mapChildren(expr, (child) => {
      this.walk(child, inner);
      return child;
    });
  }

  /** An operand matters only where its siblings leave the result open. */
  private within(expr: Expr, context: Context): Context {
    if (isOp(expr, "/\\")) return this.assuming(context, expr.args);
    if (isOp(expr, "->")) return this.assuming(context, [expr.args[0]]);
    if (isOp(expr, "\\/")) {
      const denied = expr.args.map((arg) => core("!", arg));
      return this.assuming(context, denied);
    }
    if (!isOp(expr, "*")) return context;
    return { ...context, weight: expr.args.find((arg) => this.isKnown(arg)) ?? context.weight };
  }

  private walkList({ qualifiers, body }: Comprehension, outer: Context, isSum: boolean): void {
    let context = outer;
    const searched: Expr[] = [];
    const keys: Expr[] = [];
    for (const qualifier of qualifiers) {
      const operand = operandOf(qualifier);
      const key = this.keyBoundBy(qualifier);
      const add = (own: Qualifier): Context => ({
        ...context,
        qualifiers: [...context.qualifiers, own],
      });
      if (qualifier.kind === "if") context = this.assuming(context, [operand]);
      else if (this.isKnown(operand)) context = add(qualifier);
      else if (key) context = add({ kind: "over", pattern: key, domain: this.keys });
      if (this.isKnown(operand)) continue;
      searched.push(operand);
      if (key) keys.push(key);
      if (qualifier.kind === "from" && qualifier.pattern.kind === "name" && this.isParts(operand))
        this.parts.add(qualifier.pattern.name);
      for (const name of boundNames(qualifier)) if (name !== key) this.unknown.add(name.name);
    }
    const weighed = isSum && this.isKnown(body) ? { ...context, weight: body } : context;
    for (const key of keys) this.found.push({ ...weighed, key });
    for (const operand of searched) this.walk(operand, weighed);
    this.walk(body, context);
  }

  /** The variable of a loop through the function's pairs, the keys that have some result, or a part. */
  private keyBoundBy(qualifier: Qualifier): Expr | undefined {
    if (qualifier.kind !== "from") return undefined;
    const { pattern, source } = qualifier;
    if (this.isPart(source) && typeOf(source).kind === "set") return pattern;
    if (isOp(source, "preImage") && this.place === 0 && this.isOwn(source.args[0])) return pattern;
    const isPairs = this.isOwn(source) && typeOf(source).kind === "function" && this.place === 0;
    return isPairs && isOp(pattern, "tuple") ? pattern.args[0] : undefined;
  }
}

/** The loops that the expressions depend on, with the conditions on those alone. */
function neededBy(qualifiers: readonly Qualifier[], exprs: readonly Expr[]): Qualifier[] {
  const needed = new Set(exprs.flatMap((each) => [...freeNames(each)]));
  const dropped = new Set<string>();
  for (const qualifier of qualifiers.toReversed()) {
    const names = boundNames(qualifier).map(({ name }) => name);
    if (names.some((name) => needed.has(name)))
      for (const name of freeNames(operandOf(qualifier))) needed.add(name);
    else for (const name of names) dropped.add(name);
  }
  const isDropped = (name: string): boolean => dropped.has(name);
  return qualifiers.filter(
    (each) =>
      !boundNames(each).some(({ name }) => isDropped(name)) &&
      ![...freeNames(operandOf(each))].some(isDropped),
  );
}

/** The pairs of key and weight. Whatever is undefined is skipped, so that the list never is. */
function pairsOf(qualifiers: readonly Qualifier[], key: Expr, weight: Expr): Expr {
  const pair = tupleOf([{ ...key, type: INT }, weight]);
  const ifDefined = (value: Expr): Qualifier => ({ kind: "if", test: core("isDefined", value) });
  const guarded = qualifiers.flatMap((each) =>
    each.kind === "if" ? [each] : [ifDefined(operandOf(each)), each],
  );
  return comprehension([...guarded, ifDefined(pair)], pair);
}

/** More lists than this would make a long derived given, for little gain. */
const MOST_MENTIONS = 8;

/** The keys, the most constrained first. Nothing if no given tells them apart. */
export function urgentFirst(
  spec: Specification,
  variable: string,
  domain: Domain | undefined,
  place = 0,
): Expr | undefined {
  if (domain?.kind !== "int") return undefined;
  const data = statementsOf(spec, "given").filter((each) => !isScalar(typeOf(each.domain)));
  if (data.length === 0) return undefined;
  const lettings = new Lettings(spec);
  const mentions = new Mentions(variable, domain, place);
  const uses = [
    ...statementsOf(spec, "constraint"),
    ...statementsOf(spec, "minimising", "maximising"),
  ];
  for (const { value } of uses) mentions.walk(lettings.inlined(value), { qualifiers: [] });

  const readsData = (expr: Expr): boolean => data.some(({ name }) => freeNames(expr).has(name));
  const loads = mentions.found.flatMap(({ qualifiers, key, weight }) => {
    const list = weight && pairsOf(neededBy(qualifiers, [key, weight]), key, weight);
    return list && readsData(list) ? [list] : [];
  });
  const degrees = mentions.found.map(({ qualifiers, key }) => {
    const tests = qualifiers.filter(({ kind }) => kind === "if").map(operandOf);
    return pairsOf(neededBy(qualifiers, [key, ...tests]), key, integer(1));
  });
  const lists = loads[0] ? [loads[0]] : degrees.filter(readsData).slice(0, MOST_MENTIONS);
  if (lists.length === 0) return undefined;
  const weights = onlyOf(lists) ?? core("concat", listLiteral(lists));
  return operation("heaviestFirst", [domainAsSet(domain), weights], listOf(typeOf(domain)));
}
