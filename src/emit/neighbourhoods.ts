/** The manifest's neighbourhoods, and the constraints that a search in them may leave out. */
import { statementsOf, type PrimeModel } from "../check/specification.js";
import type { NeighbourhoodData, RuleFile } from "../rules/format.js";
import { childrenOf, type Layout } from "../rules/layout.js";
import { placesIn } from "../rules/neighbourhoods/paths.js";
import { textOf } from "../syntax/diagnostic.js";
import { hashOfBlock, placesOfBlocks } from "./blocks.js";
import type { Manifest, StoredNeighbourhood } from "./manifest.js";

/** The kinds of collection in a decision variable. A plain matrix counts as a function. */
function kindsIn(layout: Layout, isPart = false): string[] {
  if (layout.kind === "collection") {
    const own = placesIn(layout.domain).map(([, { kind }]) => kind);
    return [...own, ...childrenOf(layout).flatMap((part) => kindsIn(part, true))];
  }
  const inner = childrenOf(layout).flatMap((each) => kindsIn(each, isPart));
  return layout.kind === "matrix" && !isPart ? ["function", ...inner] : inner;
}

/** Those for the kinds of collection that the layouts have. Whether one matches is found when it is used. */
export function storeNeighbourhoods(
  files: readonly RuleFile[],
  layouts: readonly Layout[],
): StoredNeighbourhood[] | undefined {
  const kinds = [...new Set(layouts.flatMap((layout) => kindsIn(layout)))];
  const mayMatch = (data: NeighbourhoodData): boolean =>
    kinds.some((kind) => data.for.text.startsWith(kind));
  const rules = files.flatMap(({ neighbourhoods }) => neighbourhoods.filter(mayMatch));
  if (rules.length === 0) return undefined;
  return rules.map(({ name, frees, within, pick, keeps, andOthers, ...snippets }) => ({
    name,
    for: snippets.for.text,
    frees,
    within,
    groups: snippets.groups?.text,
    pick,
    keeps,
    andOthers,
  }));
}

/**
 * The model without the constraints that only choose among the encodings or the renamings of a solution,
 * as far as they are as they were written. The rest may rely on them, so its solutions have to be validated.
 */
export function withoutSymmetryBreaking(
  model: PrimeModel,
  manifest: Manifest,
): PrimeModel | undefined {
  const breaking = new Set(
    manifest.symmetries.flatMap(({ blocks = [], blanks }) => (blanks ? [] : blocks)),
  );
  const places = placesOfBlocks(model.source.text).filter(({ hash }) => breaking.has(hash));
  const canonical = new Set(manifest.canonical);
  const gone = new Set<unknown>(
    statementsOf(model, "constraint").filter(
      ({ span }) =>
        places.some(({ start, end }) => start <= span.start && span.end <= end) ||
        canonical.has(hashOfBlock(textOf(span))),
    ),
  );
  if (gone.size === 0) return undefined;
  return { ...model, statements: model.statements.filter((each) => !gone.has(each)) };
}
