/** Equality and order of normal forms, as far as they do not need a collection's members. */
import { component, concat, isEmpty, itemsOf, single } from "../../algebra/lists.js";
import { and, asInt, compareInts, iff, isFalse, not, or } from "../../algebra/scalars.js";
import { FALSE, isOp, operation, TRUE, tupleOf, typeOf } from "../../syntax/build.js";
import { hasFirst } from "../../syntax/containers.js";
import { same } from "../../syntax/traverse.js";
import type { Expr, Provenance, Refined } from "../../syntax/tree.js";
import {
  BOOL,
  isCollectionKind,
  isScalar,
  memberType,
  mentionsType,
  unify,
  type Type,
} from "../../syntax/types.js";
import { variantFields } from "../literals.js";
import { valuesIn } from "../loops/extent.js";
import { all, hasItem, plainList } from "../loops/folds.js";
import { mapItems, rewalk } from "../loops/walk.js";
import { holdsPart, unchecked, type Scope } from "../scope.js";
import { definingPartsOf, instantiateFor, isOrdered, representationOf } from "../templates.js";
import { entryOf, indexDomainOf } from "./matrices.js";
import { positionBefore, samePosition } from "./positions.js";

export function equal(a: Expr, b: Expr, scope: Scope): Expr {
  return equalDirectly(a, b, scope) ?? scope.rewriter.apply("=", [a, b], unchecked(scope));
}

/** Whether `a` comes before `b` in the language's order. */
export function precedes(a: Expr, b: Expr, scope: Scope): Expr {
  return precedesDirectly(a, b, scope) ?? scope.rewriter.apply(".<", [a, b], unchecked(scope));
}

/** Two members drawn from one collection compare as their places in it do. */
const provenancesOf = (
  { provenance: a }: Expr,
  { provenance: b }: Expr,
): [Provenance, Provenance] | undefined =>
  a && b && same(a.source, b.source) ? [a, b] : undefined;

/** The same representation of the same domain, with one encoding for each value. */
function alike(a: Expr, b: Expr, scope: Scope): boolean {
  if (a.kind !== "refined" || b.kind !== "refined") return false;
  if (!a.unique || !b.unique || a.shape !== b.shape) return false;
  const parts = representationOf(a, scope).parts;
  return a.names.every((name, at) => parts.has(name) || same(a.args[at], b.args[at]));
}

const kindOf = (a: Expr, b: Expr): string =>
  (typeOf(a).kind === "any" ? typeOf(b) : typeOf(a)).kind;
const isUnknown = (a: Expr, b: Expr): boolean =>
  [a, b].some((each) => typeOf(each).kind === "any" && each.kind === "int");

export function equalDirectly(a: Expr, b: Expr, scope: Scope): Expr | undefined {
  // A value of unknown type is undefined, so the result does not matter.
  if (isUnknown(a, b)) return FALSE;
  const provenances = provenancesOf(a, b);
  if (provenances) return samePosition(provenances[0].position, provenances[1].position, scope);
  switch (kindOf(a, b)) {
    case "int":
      return compareInts("=", a, b, scope);
    case "bool":
      return iff(a, b);
    case "tuple":
      return and(
        (isOp(a, "tuple") ? a.args : []).map((item, at) => equal(item, component(b, at), scope)),
      );
    case "variant":
      return or(
        variantFields(a).map(({ name, active, value }) => {
          const other = variantFields(b).find((field) => field.name === name);
          if (!other) return FALSE;
          const both = and([active, other.active]);
          return isFalse(both) ? both : and([both, equal(value, other.value, scope)]);
        }),
      );
    case "matrix":
      return equalMatrices(a, b, scope);
    default:
      if (same(a, b)) return TRUE;
      if (!alike(a, b, scope)) return undefined;
      return equal(
        tupleOf(definingPartsOf(a as Refined, scope)),
        tupleOf(definingPartsOf(b as Refined, scope)),
        scope,
      );
  }
}

function equalMatrices(a: Expr, b: Expr, scope: Scope): Expr | undefined {
  const left = indexDomainOf(a, scope);
  const right = indexDomainOf(b, scope);
  if (!left || !right) return undefined;
  if (isEmpty(a) || isEmpty(b)) return not(hasItem(isEmpty(a) ? b : a, scope));
  const sameKeys = same(left, right)
    ? TRUE
    : equal(
        ...([a, b].map((each) => scope.rewriter.apply("indexSet", [each], scope)) as [Expr, Expr]),
        scope,
      );
  if (isFalse(sameKeys)) return sameKeys;
  const [listed, other] = b.kind === "matrix" ? [b, a] : [a, b];
  let possible = true;
  const entries =
    listed.kind === "matrix"
      ? scope.rewriter.apply("indexed", [listed], scope)
      : mapItems(valuesIn(left, scope), scope, (key, inner) => {
          const entry = entryOf(listed, key, inner);
          possible &&= entry !== undefined;
          return tupleOf([key, entry ?? key]);
        });
  if (!possible) return undefined;
  const tests = mapItems(entries, scope, (pair, inner) => {
    const entry = entryOf(other, component(pair, 0), inner);
    possible &&= entry !== undefined;
    if (!entry) return TRUE;
    return listed === a
      ? equal(component(pair, 1), entry, inner)
      : equal(entry, component(pair, 1), inner);
  });
  return possible ? and([sameKeys, all(tests, scope)]) : undefined;
}

/** Whether the two have like scalars, place for place. */
function comparable(a: Expr, b: Expr, scope: Scope): boolean {
  if (isScalar(typeOf(a))) return isScalar(typeOf(b));
  if (isOp(a, "tuple"))
    return a.args.every((item, at) => comparable(item, component(b, at), scope));
  if (isOp(a, "variant")) {
    // Only a declared variant has its inactive fields fixed, and only two such share their scalars.
    return false;
  }
  if (typeOf(a).kind !== "matrix") return alike(a, b, scope);
  const index = indexDomainOf(a, scope);
  if (!index || !same(index, indexDomainOf(b, scope))) return false;
  const items = [...itemsOf(a), ...itemsOf(b)];
  return !hasFirst(items) || items.every((item) => comparable(items[0], item, scope));
}

export function precedesDirectly(a: Expr, b: Expr, scope: Scope): Expr | undefined {
  if (isUnknown(a, b)) return FALSE;
  const provenances = provenancesOf(a, b);
  if (provenances?.[0].ascending)
    return positionBefore(provenances[0].position, provenances[1].position, scope);
  if (comparable(a, b, scope) && isOrdered(a) && isOrdered(b)) return encodingBefore(a, b, scope);
  return componentsPrecede(a, b, precedes, scope);
}

const holdsCollection = (type: Type): boolean =>
  mentionsType(type, ({ kind }) => isCollectionKind(kind));

export function precedesByTilde(a: Expr, b: Expr, scope: Scope): Expr {
  return (
    precedesByTildeDirectly(a, b, scope) ?? scope.rewriter.apply("~<", [a, b], unchecked(scope))
  );
}

/** `~<` is `.<` where there is no collection, and its reverse on a collection that holds none. */
export function precedesByTildeDirectly(a: Expr, b: Expr, scope: Scope): Expr | undefined {
  const type = unify(typeOf(a), typeOf(b)) ?? typeOf(a);
  if (isUnknown(a, b) || !holdsCollection(type)) return precedes(a, b, scope);
  if (!isCollectionKind(type.kind)) return componentsPrecede(a, b, precedesByTilde, scope);
  return holdsCollection(memberType(type) ?? type) ? undefined : precedes(b, a, scope);
}

/** Orders two tuples or variants, given an order of their components. */
function componentsPrecede(
  a: Expr,
  b: Expr,
  isBefore: typeof precedes,
  scope: Scope,
): Expr | undefined {
  if (isOp(a, "tuple")) {
    return a.args.reduceRight<Expr>((rest, item, at) => {
      const less = isBefore(item, component(b, at), scope);
      return isFalse(rest) ? less : or([less, and([equal(item, component(b, at), scope), rest])]);
    }, FALSE);
  }
  if (kindOf(a, b) !== "variant") return undefined;
  const cases = variantFields(a).flatMap((x) =>
    variantFields(b).map((y) => {
      const both = x.name > y.name ? FALSE : and([x.active, y.active]);
      return isFalse(both) || x.name < y.name
        ? both
        : and([both, isBefore(x.value, y.value, scope)]);
    }),
  );
  return or(cases);
}

/** A part with one possible value says nothing. */
const isPart = (part: Expr, scope: Scope): boolean =>
  !isScalar(typeOf(part)) || holdsPart(part, scope);

/** The scalars of an encoding, in the order in which they are compared. */
export function keyOf(value: Expr, scope: Scope): Expr {
  if (isScalar(typeOf(value))) return single(value);
  if (value.kind === "refined") {
    const { order } = representationOf(value, scope);
    return keyOf(
      order
        ? instantiateFor(order, value, scope)
        : tupleOf(definingPartsOf(value, scope).filter((part) => isPart(part, scope))),
      scope,
    );
  }
  if (isOp(value, "tuple")) return concat(value.args.map((item) => keyOf(item, scope)));
  if (isOp(value, "variant")) {
    return concat(
      variantFields(value).flatMap((field) => [
        single(not(field.active)),
        keyOf(field.value, scope),
      ]),
    );
  }
  return rewalk(value, scope, (item, inner) => keyOf(item, inner));
}

/** A strict total order on two encodings with the same layout. */
export function encodingBefore(a: Expr, b: Expr, scope: Scope): Expr {
  return lexBefore(keyOf(a, scope), keyOf(b, scope), scope);
}

/** `<lex` on two lists of static length. */
export function lexBefore(a: Expr, b: Expr, scope: Scope): Expr {
  const items = [...itemsOf(a), ...itemsOf(b)];
  if (a.kind === "matrix" && b.kind === "matrix" && a.items.length === 1 && b.items.length === 1) {
    const [x, y] = items as [Expr, Expr];
    return x.type?.kind === "bool" ? and([not(x), y]) : compareInts("<", x, y, scope);
  }
  if (isEmpty(b)) return FALSE;
  let lists = [a, b];
  const negated = (item: Expr): boolean => isOp(item, "!") || isOp(item, "negate");
  const lengths = lists.map((list) => indexDomainOf(list, scope));
  if (items.every(negated) && same(lengths[0], lengths[1])) {
    lists = [b, a].map((list) =>
      mapItems(list, scope, (item) =>
        isOp(item, "!") || isOp(item, "negate") ? item.args[0] : item,
      ),
    );
  }
  if (items.some((item) => item.type?.kind !== items[0]?.type?.kind)) {
    lists = lists.map((list) => mapItems(list, scope, asInt));
  }
  return operation(
    "<lex",
    lists.map((list) => plainList(list)),
    BOOL,
  );
}
