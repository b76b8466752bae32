/**
 * Folds lists into Essence′. A condition on decision variables cannot stay in a comprehension, so
 * it moves into the body, in a way that suits the fold and hides the body where it is false.
 */
import { asMultiple, guardedTerm } from "../../algebra/guarded-sums.js";
import {
  concat,
  entering,
  hasStaticLength,
  isList,
  joinedIn,
  loopOf,
  loopsOf,
  over,
  single,
} from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  and,
  conjuncts,
  extreme,
  implies,
  isFalse,
  isTrue,
  isValue,
  minus,
  ONE,
  or,
  plus,
  times,
  toInt,
} from "../../algebra/scalars.js";
import {
  comprehension,
  freshVariable,
  interval,
  isOp,
  listLiteral,
  operation,
  TRUE,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { isStatic, mapDomain, mentions, same, substitute } from "../../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import type { Scope } from "../scope.js";
import { boundOfItems } from "./bounds.js";
import { inScalarDomain, isNonEmpty, sizeOf } from "./extent.js";
import { enforces, mayBeUndefined, total } from "./partiality.js";
import { mapItems } from "./walk.js";

export const asList = (matrix: Expr, scope: Scope): Expr =>
  isList(matrix) ? matrix : mapItems(matrix, scope, (item) => item);

/** Splits off the leading qualifiers that Essence′ can keep, and the guards that follow them. */
function split(qualifiers: readonly Qualifier[]): {
  kept: Qualifier[];
  guards: Expr[];
  rest: Qualifier[];
} {
  const kept: Qualifier[] = [];
  const guards: Expr[] = [];
  for (const [at, qualifier] of qualifiers.entries()) {
    if (qualifier.kind !== "if" && guards.length > 0)
      return { kept, guards, rest: qualifiers.slice(at) };
    if (qualifier.kind === "if" && (kept.length === 0 || !isStatic(qualifier.test))) {
      guards.push(qualifier.test);
    } else kept.push(qualifier);
  }
  return { kept, guards, rest: [] };
}

interface Fold {
  /** Joins the results of a literal's items or a concatenation's branches. */
  readonly join: (parts: Expr[], scope: Scope) => Expr;
  readonly repeat: (qualifiers: Qualifier[], inner: Expr, scope: Scope) => Expr;
  /** Applies guards as soon as they are met. Without it, they gather and reach `item`. */
  readonly guard?: (guard: Expr, inner: Expr) => Expr;
  readonly item: (item: Expr, guard: Expr, scope: Scope) => Expr;
}

function fold(list: Expr, how: Fold, scope: Scope, pending: Expr = TRUE): Expr {
  if (list.kind === "matrix") {
    return how.join(
      list.items.map((item) => how.item(item, pending, scope)),
      scope,
    );
  }
  const found = loopsOf(list);
  if (!found)
    return how.join(
      joinedIn(list).map((each) => fold(each, how, scope, pending)),
      scope,
    );
  const { qualifiers, body } = found.loops;
  const { kept, guards, rest } = split(qualifiers);
  let inside = scope;
  const loops = kept.map((qualifier) => {
    // A loop now runs even where the guards before it fail, and its bounds may be undefined there.
    const safe =
      qualifier.kind === "over" && !isTrue(pending)
        ? { ...qualifier, domain: mapDomain(qualifier.domain, (end) => total(end, inside)) }
        : qualifier;
    inside = entering(inside, safe);
    return safe;
  });
  const tail = over(rest, found.nested ? body : single(body));
  const inner = how.guard
    ? how.guard(and(guards), fold(tail, how, inside))
    : fold(tail, how, inside, and([pending, ...guards]));
  return loops.length > 0 ? how.repeat(loops, inner, scope) : inner;
}

/** `op([inner | qualifiers])`, merged with a directly enclosed fold of the same kind. */
function repeated(
  op: "and" | "or" | "sum" | "product",
  qualifiers: Qualifier[],
  inner: Expr,
): Expr {
  const nested = isOp(inner, op) && inner.args[0].kind === "comprehension" && inner.args[0];
  const list = nested
    ? comprehension([...qualifiers, ...nested.qualifiers], nested.body)
    : comprehension(qualifiers, inner);
  return operation(op, [list], op === "and" || op === "or" ? BOOL : INT);
}

/** The domain of a lone loop whose variable the body does not use. */
function idleDomain(qualifiers: readonly Qualifier[], inner: Expr): Domain | undefined {
  const only = onlyOf(qualifiers);
  if (!only) return undefined;
  const { name, domain } = loopOf(only);
  return domain.kind !== "matrix" && !mentions(inner, name) ? domain : undefined;
}

/** `exists j : D . p(j) /\ j = i` is `p(i)`, where `i` is another name whose values lie in D. */
function atOnlyWitness(
  qualifiers: readonly Qualifier[],
  inner: Expr,
  scope: Scope,
): Expr | undefined {
  const only = onlyOf(qualifiers);
  if (only?.kind !== "over" || only.domain.kind !== "int") return undefined;
  const { name, variable, domain } = loopOf(only);
  const tests = conjuncts(inner);
  for (const test of tests) {
    const [a, b] = isOp(test, "=") ? test.args : [];
    const witness = same(a, variable) ? b : same(b, variable) ? a : undefined;
    if (witness?.kind !== "name" || witness.name === name || !isStatic(witness)) continue;
    if (!isTrue(inScalarDomain(witness, domain, scope))) continue;
    return substitute(and(tests.filter((each) => each !== test)), new Map([[name, witness]]));
  }
  return undefined;
}

const quantifier = (op: "and" | "or"): Fold => ({
  join: op === "and" ? and : or,
  guard: op === "and" ? implies : (guard, inner) => and([guard, inner]),
  item: (item) => item,
  repeat(qualifiers, inner, scope) {
    if (op === "and" ? isTrue(inner) : isFalse(inner)) return inner;
    const witnessed = op === "or" && atOnlyWitness(qualifiers, inner, scope);
    if (witnessed) return witnessed;
    const idle = idleDomain(qualifiers, inner);
    if (!idle) return repeated(op, qualifiers, inner);
    const some = isNonEmpty(idle, scope);
    return op === "and" ? implies(some, inner) : and([some, inner]);
  },
});

const ALL = quantifier("and");
const ANY = quantifier("or");

/** `value` where the guard holds, and `otherwise` where it does not, even if `value` is undefined there. */
export function choose(guard: Expr, value: Expr, otherwise: Expr, scope: Scope): Expr {
  if (isTrue(guard)) return value;
  return plus([times([toInt(guard), minus(total(value, scope), otherwise)]), otherwise]);
}

const SUM: Fold = {
  join: (parts) => plus(parts),
  item(item, guard, scope) {
    if (isTrue(guard)) return item;
    const value = total(item, scope);
    // A lookup in a row counts as 0 out of range, and so needs no guard for that.
    const isCaught = isOp(item, "index") && item.args.length === 2 && isOp(value, "catchUndef");
    const tests = conjuncts(guard).filter((test) => !isCaught || !enforces(item, test, scope));
    return guardedTerm(and(tests), value, scope);
  },
  repeat(qualifiers, inner, scope) {
    if (isValue(inner, 0)) return inner;
    const outer = qualifiers.slice(0, -1);
    const last = qualifiers.at(-1);
    const inside = outer.reduce(entering, scope);
    const multiple = last?.kind === "over" && asMultiple(loopOf(last), inner, inside);
    if (multiple && !mayBeUndefined(multiple, inside))
      return outer.length > 0 ? SUM.repeat(outer, multiple, scope) : multiple;
    const idle = idleDomain(qualifiers, inner);
    return idle
      ? times([sizeOf(idle, scope), total(inner, scope)])
      : repeated("sum", qualifiers, inner);
  },
};

const PRODUCT: Fold = {
  join: (parts) => times(parts),
  item: (item, guard, scope) => choose(guard, item, ONE, scope),
  repeat: (qualifiers, inner) =>
    isValue(inner, 1) ? inner : repeated("product", qualifiers, inner),
};

export const all = (list: Expr, scope: Scope): Expr => fold(asList(list, scope), ALL, scope);
export const any = (list: Expr, scope: Scope): Expr => fold(asList(list, scope), ANY, scope);
export const sum = (list: Expr, scope: Scope): Expr => fold(asList(list, scope), SUM, scope);
export const product = (list: Expr, scope: Scope): Expr =>
  fold(asList(list, scope), PRODUCT, scope);

export const lengthOf = (list: Expr, scope: Scope): Expr =>
  sum(
    mapItems(list, scope, () => ONE),
    scope,
  );
export const hasItem = (list: Expr, scope: Scope): Expr =>
  any(
    mapItems(list, scope, () => TRUE),
    scope,
  );

/** An Essence′ list with an item for every slot. `pad` is given the guard of each. */
export function padded(list: Expr, scope: Scope, pad: Fold["item"]): Expr {
  const item: Fold["item"] = (value, guard, inner) => single(pad(value, guard, inner));
  return fold(asList(list, scope), { join: (parts) => concat(parts), repeat: over, item }, scope);
}

/** A list of scalars, which has a static length, as Essence′. */
export function plainList(list: Expr): Expr {
  if (list.kind === "matrix") return list.index ? listLiteral(list.items) : list;
  const found = loopsOf(list);
  if (!found) return concat(joinedIn(list).map(plainList));
  const { qualifiers, body } = found.loops;
  // An Essence′ comprehension needs a generator.
  const once = (): Qualifier => ({
    kind: "over",
    pattern: freshVariable("i", INT),
    domain: interval(ONE, ONE),
  });
  const lead = qualifiers[0]?.kind === "if" ? [once()] : [];
  return over([...lead, ...qualifiers], found.nested ? plainList(body) : single(body));
}

/** The ends of the range, if the list is `[i | i : int(low..high)]`. */
function endsOfListed(list: Expr): ReturnType<typeof endsOfInterval> {
  const only = list.kind === "comprehension" ? onlyOf(list.qualifiers) : undefined;
  const listsItself =
    only?.kind === "over" && list.kind === "comprehension" && same(list.body, only.pattern);
  return listsItself ? endsOfInterval(only.domain) : undefined;
}

/** The least or greatest item. An absent item takes a value that cannot win. */
export function extremeOf(op: "min" | "max", matrix: Expr, scope: Scope): Expr {
  const list = asList(matrix, scope);
  const ends = endsOfListed(list);
  if (ends) return op === "min" ? ends.low : ends.high;
  let items: Expr;
  if (hasStaticLength(list)) items = plainList(list);
  else {
    const loser = boundOfItems(list, op === "min" ? "high" : "low", scope);
    items = padded(list, scope, (item, guard, inner) => choose(guard, item, loser, inner));
  }
  return items.kind === "matrix" ? extreme(op, items.items, scope) : operation(op, [items], INT);
}
