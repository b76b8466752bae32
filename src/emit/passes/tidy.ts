/**
 * Rewrites a normal form the way a modeller would write it, within what Savile Row reads: quantifiers
 * for comprehensions where they fit, slices for rows, and no condition that Essence′ implies anyway.
 */
import { dimensionsOf } from "../../algebra/facts.js";
import { entering, loopOf } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { and, implies, isTrue, ONE } from "../../algebra/scalars.js";
import type { Term } from "../../check/signatures.js";
import { entryShape, indexVariable, shapesOf } from "../../globals/operands.js";
import { enforces, mayBeUndefined, total } from "../../refine/loops/partiality.js";
import type { Scope } from "../../refine/scope.js";
import { comprehension, isOp, operation, reference } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import type { Global } from "../../syntax/globals.js";
import type { Operator } from "../../syntax/operators.js";
import type { PrimeExpr } from "../../syntax/prime.js";
import {
  contains,
  domainContains,
  isStatic,
  mapChildren,
  mapDomain,
  mapQualifier,
  mentions,
  same,
} from "../../syntax/traverse.js";
import type { Comprehension, Expr, Operation, Qualifier } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";

/** The result is Essence′ as it is written, with binders and slices. */
export const tidy = (expr: PrimeExpr, scope: Scope): Expr => tidied(expr, scope);

function tidied(expr: Expr, scope: Scope): Expr {
  if (expr.kind === "comprehension") return asSlice(expr, scope) ?? tidyList(expr, scope);
  if (expr.kind === "matrix")
    return { ...expr, index: undefined, items: expr.items.map((item) => tidied(item, scope)) };
  if (expr.kind === "domain" && expr.domain.kind === "int") {
    const domain = { ...expr.domain, alias: undefined };
    return { ...expr, domain: mapDomain(domain, (end) => tidied(end, scope)) };
  }
  if (expr.kind !== "op") return expr;
  const [first] = expr.args as [Expr];
  switch (expr.op) {
    case "/\\": {
      const implied = (test: Expr): boolean =>
        !isStatic(test) &&
        expr.args.length <= 24 &&
        expr.args.some((other) => other !== test && enforces(other, test, scope));
      return and(expr.args.filter((test) => !implied(test)).map((test) => tidied(test, scope)));
    }
    case "concat":
      return operation("flatten", [tidyOperand(first, scope)], expr.type);
    case "index":
      return { ...expr, args: expr.args.map((arg) => tidyOperand(arg, scope)) };
    case "global":
      return expr.global ? tidyGlobal(expr, expr.global, scope) : expr;
    case "and":
    case "or":
    case "sum":
    case "product":
      if (first.kind === "comprehension") return tidyFold(expr, first, scope);
      break;
  }
  return mapChildren(expr, (child) => tidied(child, scope));
}

function tidyGlobal(expr: Operation, { data }: Global, scope: Scope): Expr {
  const args = zip(shapesOf(data), expr.args).map(([shape, arg]) => {
    const entry = entryShape(shape);
    if (entry && entryShape(entry)) return tidyRows(arg, entry, scope);
    return tidyEntries(arg, shape, scope);
  });
  return { ...expr, args };
}

/** A comprehension counts from 1, and a slice keeps the matrix's own index values. */
function tidyEntries(list: Expr, shape: Term, scope: Scope): Expr {
  const [loop] = list.kind === "comprehension" ? list.qualifiers : [];
  const fromOne = loop?.kind === "over" && same(endsOfInterval(loop.domain)?.low, ONE);
  return (fromOne || !indexVariable(shape) ? tidied : tidyOperand)(list, scope);
}

function tidyRows(rows: Expr, row: Term, scope: Scope): Expr {
  const each = (list: Expr, inner: Scope): Expr => tidyEntries(list, row, inner);
  if (rows.kind === "matrix")
    return { ...rows, index: undefined, items: rows.items.map((item) => each(item, scope)) };
  return rows.kind === "comprehension" ? tidyList(rows, scope, each) : tidied(rows, scope);
}

/** For a list whose index values or rows matter, so that a slice cannot stand for it. */
const tidyOperand = (expr: Expr, scope: Scope): Expr =>
  expr.kind === "comprehension" ? tidyList(expr, scope) : tidied(expr, scope);

/** Savile Row wants a comprehension's generators before its conditions. This splits at the first that is not. */
function cut(list: Comprehension): [head: readonly Qualifier[], rest: readonly Qualifier[]] {
  const { qualifiers } = list;
  const at = qualifiers.findIndex(
    (each, place) => each.kind !== "if" && qualifiers[place - 1]?.kind === "if",
  );
  return at < 0 ? [qualifiers, []] : [qualifiers.slice(0, at), qualifiers.slice(at)];
}

function tidyParts(
  qualifiers: readonly Qualifier[],
  body: Expr,
  scope: Scope,
  tidyBody = tidied,
): Comprehension {
  const parts = qualifiers.map((qualifier) => {
    const result = mapQualifier(qualifier, (each) => tidied(each, scope));
    scope = entering(scope, qualifier);
    return result;
  });
  return comprehension(parts, tidyBody(body, scope));
}

function tidyList(list: Comprehension, scope: Scope, tidyItem = tidied): Expr {
  const [head, rest] = cut(list);
  if (rest.length === 0) return tidyParts(head, list.body, scope, tidyItem);
  // Rows would be flattened too, so their conditions move to the end.
  if (list.body.type?.kind === "matrix") {
    let inside = scope;
    // A loop now runs even where the conditions before it fail, and its bounds may be undefined there.
    const loops = list.qualifiers
      .filter(({ kind }) => kind !== "if")
      .map((loop) => {
        const safe = mapQualifier(loop, (end) => total(end, inside));
        inside = entering(inside, safe);
        return safe;
      });
    const tests = list.qualifiers.filter(({ kind }) => kind === "if");
    return tidyParts([...loops, ...tests], list.body, scope, tidyItem);
  }
  return operation(
    "flatten",
    [tidyParts(head, comprehension(rest, list.body), scope, tidyOperand)],
    list.type,
  );
}

const isSimple = (test: Expr): boolean =>
  !contains(test, (each) => each.kind === "comprehension" || isOp(each, "index"));

function tidyFold(fold: Operation, list: Comprehension, scope: Scope): Expr {
  const slice = asSlice(list, scope);
  if (slice) return { ...fold, args: [slice] };
  const [head, rest] = cut(list);
  const body = rest.length > 0 ? { ...fold, args: [comprehension(rest, list.body)] } : list.body;
  const loop = tidyParts(head, body, scope);
  const tests = loop.qualifiers.flatMap((each) => (each.kind === "if" ? [each.test] : []));
  const logical = fold.op === "and" || fold.op === "or";
  const quantifiable = fold.op !== "product" && !needsComprehension(fold.op, head);
  const isSearch = fold.op === "or" && isTrue(loop.body);
  if (!quantifiable || (tests.length > 0 && !isSearch && !(logical && tests.every(isSimple))))
    return { ...fold, args: [loop] };
  let inner =
    fold.op === "and"
      ? implies(and(tests), loop.body)
      : logical
        ? and([...tests, loop.body])
        : loop.body;
  // One quantifier for each run of loops over the same domain.
  const loops = loop.qualifiers.filter(({ kind }) => kind === "over").map(loopOf);
  for (let last; (last = loops.at(-1));) {
    const { domain } = last;
    const run = loops.splice(loops.findLastIndex((each) => !same(each.domain, domain)) + 1);
    const binder: Qualifier = {
      kind: "binder",
      patterns: run.map(({ variable }) => variable),
      domain,
    };
    inner = { ...fold, args: [{ ...comprehension([binder], inner), quantified: true }] };
  }
  return inner;
}

/** `[m[i, j] | j : D]` is `m[i, ..]` where D is that whole dimension. */
function asSlice(list: Comprehension, scope: Scope): Expr | undefined {
  const { body, qualifiers } = list;
  if (!isOp(body, "index") || !qualifiers.every(({ kind }) => kind === "over")) return undefined;
  const [matrix, ...keys] = body.args;
  const dimensions = dimensionsOf(matrix, scope);
  const loops = qualifiers.map(loopOf);
  const blank = reference("_");
  const indices = keys.map((key, at) => {
    const whole =
      key.kind === "name" && key.name === loops[0]?.name && same(loops[0].domain, dimensions[at]);
    return whole ? (loops.shift(), operation("..", [blank, blank])) : key;
  });
  const fixed = indices.filter((each) => !isOp(each, ".."));
  const free = (key: Expr): boolean =>
    isStatic(key) && !qualifiers.some((each) => mentions(key, loopOf(each).name));
  if (loops.length > 0 || !fixed.every(free)) return undefined;
  // An entry out of range is false or undefined alone, but a slice would be undefined as a whole.
  if (mayBeUndefined({ ...body, type: INT }, qualifiers.reduce(entering, scope))) return undefined;
  const slice = fixed.length > 0 ? operation("index", [matrix, ...indices], list.type) : matrix;
  return qualifiers.length > 1 ? operation("flatten", [slice], list.type) : slice;
}

/**
 * Under a quantifier over matrices Savile Row miscounts a sum's terms and takes Booleans for integers, and it
 * cannot bound a sum over several ranges that need a parameter, or over a range that it reads from a matrix. It gets all
 * of them right in a comprehension.
 */
function needsComprehension(op: Operator, qualifiers: readonly Qualifier[]): boolean {
  return qualifiers.some((each) => {
    const domain = each.kind === "over" ? each.domain : undefined;
    if (domain?.kind !== "int") return domain?.kind === "matrix";
    const gapped = (domain.ranges?.length ?? 0) > 1;
    const isRow = endsOfInterval(domain) && domainContains(domain, (end) => isOp(end, "index"));
    const isOpen = gapped && domainContains(domain, ({ kind }) => kind === "name");
    return op === "sum" && (isRow || isOpen);
  });
}
