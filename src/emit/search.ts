/**
 * `branching on` has a fixed order, and the manifest says where a solver should choose as it goes.
 * Users edit models, so that holds a hash of the list, and lapses once it changes.
 */
import { statementsOf, type PrimeModel } from "../check/specification.js";
import type { Branches } from "../space/search/globals.js";
import { textOf } from "../syntax/diagnostic.js";
import { hashOfBlock } from "./blocks.js";
import { damaged, mayHave, readManifest, type StoredSearch } from "./manifest.js";

const hashOf = (statement: string): string =>
  hashOfBlock(statement.replace(/^\s*branching\s+on/m, ""));

/** `statement` is the text of `branching on`, perhaps below comments. */
export function storeSearch(
  items: readonly Branches[],
  statement: string,
): StoredSearch | undefined {
  if (!items.some(({ step }) => step)) return undefined;
  const [standIn] = items.flatMap(({ step }, at) => (step?.standsIn ? at : []));
  const leastFirst = items.flatMap(({ step }, at) => (step?.leastFirst ? at : []));
  const greatestDown = items.flatMap(({ step }, at) => (step?.greatestDown ? at : []));
  const stored = { hash: hashOf(statement), standIn, leastFirst };
  return greatestDown.length > 0 ? { ...stored, greatestDown } : stored;
}

/** What a model's manifest adds to its `branching on`, if that is as it was written. */
export function storedSearchOf(model: PrimeModel): StoredSearch | undefined {
  const search = mayHave(model.source, "search") && readManifest(model.source).search;
  const [statement] = statementsOf(model, "branching");
  if (!search || !statement) return undefined;
  const { hash, standIn = 0, leastFirst, greatestDown = [] } = search;
  const lists = [[standIn], leastFirst, greatestDown];
  if (!lists.every((list) => Array.isArray(list) && list.every(Number.isInteger)))
    damaged(model.source);
  return hashOf(textOf(statement.span)) === hash ? search : undefined;
}
