/**
 * The operations that translate directly, and so never reach a rule. Each gives nothing in the cases
 * that it leaves to the rules. docs/rules.md lists them, and has to change whenever this does.
 */
import { component, hasStaticLength, isEmpty, isList } from "../../algebra/lists.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { and, compareInts, not, or, ZERO } from "../../algebra/scalars.js";
import { interval, operation, TRUE, typeOf } from "../../syntax/build.js";
import type { Operator } from "../../syntax/operators.js";
import { isStatic } from "../../syntax/traverse.js";
import { INT, itemType } from "../../syntax/types.js";
import {
  entryOf,
  entryOfPartialTable,
  hasLength,
  indexDomainOf,
  indexedEntries,
  reindexed,
  table,
} from "../forms/matrices.js";
import { inDomain } from "../forms/membership.js";
import {
  equalDirectly,
  lexBefore,
  precedesByTildeDirectly,
  precedesDirectly,
} from "../forms/order.js";
import { asWhole, useOf } from "../globals/forms.js";
import { arbitrary } from "../literals.js";
import { sizeOf } from "../loops/extent.js";
import { lengthOf } from "../loops/folds.js";
import { total } from "../loops/partiality.js";
import { demand } from "../scope.js";
import { hasScalarItems, isMatrix, isScalarForm, listing, type Primitive } from "./operands.js";

const lexical =
  (strict: boolean): Primitive =>
  ([a, b], scope) => {
    if (![a, b].every((list) => hasScalarItems(list) && hasStaticLength(list))) return undefined;
    return strict ? lexBefore(a, b, scope) : not(lexBefore(b, a, scope));
  };

export const DIRECT: Readonly<Partial<Record<Operator, Primitive>>> = {
  // Tuples, variants, matrices whose index values are known before the search, two members of one
  // collection, and two encodings of one representation and domain with symmetry broken.
  "=": ([a, b], scope) => (isScalarForm(a) ? undefined : equalDirectly(a, b, scope)),
  // Tuples, variants, two members of one ascending listing, and two encodings or matrices that are
  // laid out alike and have an `order` throughout.
  ".<": ([a, b], scope) => (isScalarForm(a) ? undefined : precedesDirectly(a, b, scope)),
  // Tuples, variants, and whatever holds no collection inside it.
  "~<": ([a, b], scope) => (isScalarForm(a) ? undefined : precedesByTildeDirectly(a, b, scope)),
  size: ([a], scope) => {
    if (a.kind === "domain") return sizeOf(a.domain, scope);
    return isMatrix(a) ? lengthOf(a, scope) : undefined;
  },
  apply: ([f, argument], scope) =>
    f.kind === "name" ? scope.calls?.get(f.name)?.(argument, scope) : undefined,
  "<lex": lexical(true),
  "<=lex": lexical(false),
  in: ([a, b], scope) => (b.kind === "domain" ? inDomain(a, b.domain, scope) : undefined),
  // An `ascending` representation, an indexable domain, a sequence made from a list, and a collection
  // made from its own loop variables.
  sorted: listing,
  factorial: ([a], scope) => {
    if (!isStatic(a)) return undefined;
    demand(scope, () => compareInts(">=", a, ZERO, scope));
    return operation("factorial", [a], INT);
  },
  global: (operands, scope, { global }) => global && asWhole(useOf(global, operands, scope), scope),
  index: ([a, key], scope) => {
    if (!isMatrix(a)) return component(a, key.kind === "int" ? Number(key.value) - 1 : 0);
    const partial = entryOfPartialTable(a, key);
    if (partial) {
      demand(scope, () => and([inDomain(key, partial.domain, scope), partial.has]));
      return partial.entry;
    }
    const index = indexDomainOf(a, scope);
    const entry =
      index && (isEmpty(a) ? arbitrary(itemType(typeOf(a), 1)) : entryOf(a, key, scope));
    if (entry) demand(scope, () => (isEmpty(a) ? not(TRUE) : inDomain(key, index, scope)));
    return entry;
  },
  indexed: ([a], scope) => (isList(a) ? indexedEntries(a, scope) : undefined),
  sameIndex: ([a, list], scope) => {
    const index = indexDomainOf(a, scope);
    // A list whose length varies is indexed from 1, as the other then is.
    if (!index && isList(a) && isList(list) && !("index" in list && list.index)) {
      demand(scope, () => compareInts("=", lengthOf(a, scope), lengthOf(list, scope), scope));
      return list;
    }
    const result = index && reindexed(list, index, scope);
    if (result) demand(scope, () => hasLength(list, index, scope));
    return result;
  },
  slice: ([a, from, to], scope) => {
    const index = indexDomainOf(a, scope);
    const ends = index && isStatic(from) && isStatic(to) && endsOfInterval(index);
    if (!ends) return undefined;
    let possible = true;
    const result = table(interval(total(from, scope), total(to, scope)), scope, (key, inner) => {
      const entry = entryOf(a, key, inner);
      possible &&= entry !== undefined;
      return entry ?? key;
    });
    if (!possible) return undefined;
    const inside = () =>
      and([compareInts(">=", from, ends.low, scope), compareInts("<=", to, ends.high, scope)]);
    demand(scope, () => or([compareInts(">", from, to, scope), inside()]));
    return result;
  },
};
