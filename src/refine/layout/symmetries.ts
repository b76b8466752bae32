/** The symmetries of one encoding: their names, whether each is broken, and what follows from that. */
import { scalarDomains } from "../../algebra/ranges.js";
import { childrenOf, leavesOf, type CollectionLayout, type Layout } from "../../rules/layout.js";
import type { Symmetry } from "../../rules/rule-set.js";
import type { Template } from "../../rules/templates.js";
import { isOp } from "../../syntax/build.js";
import { contains, same, visit } from "../../syntax/traverse.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import type { Laid } from "./layouts.js";
import { showChoices } from "./options.js";

/**
 * - `broken`: a constraint of its own breaks it.
 * - `left`: nothing does.
 * - `inherited`: a channel copies another encoding's arrangement, which is the one that its own constraint would pick.
 * - `borrowed`: a channel copies another encoding's arrangement, which may be any.
 */
export type Treatment = "broken" | "left" | "inherited" | "borrowed";

/** A representation's symmetry, at one level of one variable. */
export interface SymmetryUse {
  readonly symmetry: Symmetry;
  /** The variable, the parts that lead to this level, and the symmetry's own name: `S.values.order`. */
  readonly name: string;
  readonly treatment: Treatment;
}

export const isCanonical = ({ treatment }: SymmetryUse): boolean =>
  treatment === "broken" || treatment === "inherited";

export const usesAt = (laid: Laid, layout: CollectionLayout): readonly SymmetryUse[] =>
  laid.symmetries.get(layout) ?? [];

/** The collections in a layout that no other collection encloses. */
export const collectionsIn = (layout: Layout): CollectionLayout[] =>
  layout.kind === "collection" ? [layout] : childrenOf(layout).flatMap(collectionsIn);

export const innerCollections = (layout: CollectionLayout): CollectionLayout[] =>
  childrenOf(layout).flatMap(collectionsIn);

export type Traits = Pick<Refined, "unique" | "ordered" | "arranged" | "ordersByValue">;

/**
 * Comparing encodings is an order only among those that are laid out alike. A structural constraint also
 * needs it to be an order of values, and so needs each member to have one encoding.
 */
function ordersByValue(laid: Laid, layout: CollectionLayout, areUnique: boolean): boolean {
  const inParts = [...layout.parts.values()].map(collectionsIn).filter(({ length }) => length > 0);
  const shapes = inParts.map((part) => showChoices(part.map((each) => laid.chosen.get(each)!)));
  if (shapes.some((shape) => shape !== shapes[0])) return true;
  const { structure } = laid.chosen.get(layout)!.candidate.representation;
  const orders = ({ written }: Template): boolean =>
    contains(written, (each) => isOp(each, "before"));
  return !areUnique && [...structure.values()].some(orders);
}

export function traitsOf(laid: Laid, layout: CollectionLayout): Traits {
  const { order } = laid.chosen.get(layout)!.candidate.representation;
  const own = usesAt(laid, layout);
  const inner = innerCollections(layout).map((each) => traitsOf(laid, each));
  const areUnique = inner.every((each) => each.unique);
  const unique = own.every(isCanonical) && areUnique;
  const ordered = unique && order !== undefined && inner.every((each) => each.ordered);
  // A given is encoded in the language's order, which is the one that `before` means only if all agree.
  if (laid.purpose.role === "given") return { unique: ordered, ordered, arranged: ordered };
  const arranged = own.every((use) => use.symmetry.blanks || isCanonical(use)) && areUnique;
  return { unique, ordered, arranged, ordersByValue: ordersByValue(laid, layout, areUnique) };
}

/** An Essence′ matrix that a symmetry changes. */
export interface Moved {
  readonly matrix: string;
  /** The dimension along which its entries move, from 1. Absent where their values change instead. */
  readonly index?: number;
}

/** The indices at which a constraint reads a part, one list for each reading. */
function readingsOf(constraint: Expr, part: string): (readonly Expr[])[] {
  const indicesOf = (expr: Expr): readonly Expr[] | undefined => {
    if (expr.kind === "name") return expr.name === part ? [] : undefined;
    if (!isOp(expr, "index")) return undefined;
    const outer = indicesOf(expr.args[0]);
    return outer && [...outer, ...expr.args.slice(1)];
  };
  const readings: (readonly Expr[])[] = [];
  visit(constraint, (each) => {
    const indices = indicesOf(each);
    if (indices) readings.push(indices);
  });
  return readings;
}

/** How many Essence′ dimensions a part has before its index at this place. */
function dimensionsBefore(part: Layout, place: number): number {
  if (place === 0 || part.kind !== "matrix") return 0;
  return scalarDomains(part.index).length + dimensionsBefore(part.entry, place - 1);
}

/** The first index in which two of the readings differ. */
function placeOfDifference(readings: readonly (readonly Expr[])[]): number | undefined {
  const depth = Math.max(0, ...readings.map(({ length }) => length));
  for (let place = 0; place < depth; place++) {
    const indices = readings.flatMap((reading) => reading[place] ?? []);
    if (indices.some((index) => !same(index, indices[0]))) return place;
  }
  return undefined;
}

/** What a symmetry changes, as its `break` shows: the entries that it fixes, or those that it puts in order. */
export function movedBy(symmetry: Symmetry, laid: Laid, layout: CollectionLayout): Moved[] {
  const constraint = symmetry.break.written;
  const fixed: Expr[] = [];
  visit(constraint, (each) => isOp(each, "fixed") && fixed.push(each));
  return [...layout.parts].flatMap(([name, part]): Moved[] => {
    const matrices = leavesOf(part).map((leaf) => leaf.name.name);
    const isBlank = symmetry.blanks && fixed.some((each) => readingsOf(each, name).length > 0);
    if (isBlank || symmetry.renames === name) return matrices.map((matrix) => ({ matrix }));
    const place = symmetry.blanks ? undefined : placeOfDifference(readingsOf(constraint, name));
    if (place === undefined) return [];
    const index = (laid.depths.get(layout) ?? 0) + dimensionsBefore(part, place) + 1;
    return matrices.map((matrix) => ({ matrix, index }));
  });
}
