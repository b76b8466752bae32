/** How the values of one domain lie in Essence′ variables, once every representation is chosen. */
import { domainAsSet } from "../syntax/build.js";
import type { CollectionDomain, Domain, Expr, Name } from "../syntax/tree.js";
import type { Representation } from "./rule-set.js";
import type { Bindings } from "./templates.js";

/** One Essence′ variable. It has a dimension for each scalar index of the matrices around it. */
export interface Leaf {
  readonly kind: "leaf";
  readonly name: Name;
  /** The scalar domain that a used entry lies in. */
  readonly domain: Domain;
  /** What an unused entry holds. */
  readonly fill: Expr;
}

export interface CollectionLayout {
  readonly kind: "collection";
  readonly representation: Pick<
    Representation,
    "name" | "members" | "encode" | "domains" | "derived" | "choices"
  >;
  readonly domain: CollectionDomain;
  readonly bindings: Bindings;
  readonly parts: ReadonlyMap<string, Layout>;
  /** A layout from a manifest has no derived `parts`. It has here those that are among the `choices`. */
  readonly searched?: ReadonlyMap<string, Layout>;
}

export type Layout =
  | Leaf
  /** A part with a single possible value needs no variable. */
  | { readonly kind: "constant"; readonly value: Expr }
  | { readonly kind: "tuple"; readonly items: readonly Layout[] }
  /** The tag is the active field's place, from 1. */
  | {
      readonly kind: "variant";
      readonly tag: Layout;
      readonly fields: readonly string[];
      readonly items: readonly Layout[];
    }
  | {
      readonly kind: "matrix";
      readonly index: Domain;
      readonly entry: Layout;
      /** For a parameter that may have only some of the index values: a flag for each. */
      readonly has?: Layout;
    }
  | CollectionLayout;

export function childrenOf(layout: Layout): readonly Layout[] {
  switch (layout.kind) {
    case "leaf":
    case "constant":
      return [];
    case "tuple":
      return layout.items;
    case "variant":
      return [layout.tag, ...layout.items];
    case "matrix":
      return layout.has ? [layout.has, layout.entry] : [layout.entry];
    case "collection":
      return [...layout.parts.values()];
  }
}

export const leavesOf = (layout: Layout): Leaf[] =>
  layout.kind === "leaf" ? [layout] : childrenOf(layout).flatMap(leavesOf);

export const isRagged = (layout: Layout): boolean =>
  (layout.kind === "matrix" && layout.has !== undefined) || childrenOf(layout).some(isRagged);

/** The expressions that encoding and decoding evaluate. A domain is held as a "domain" expression. */
export function expressionsOf(layout: Layout): Expr[] {
  const inner = childrenOf(layout).flatMap(expressionsOf);
  if (layout.kind === "leaf") return [layout.fill];
  if (layout.kind === "constant") return [layout.value];
  if (layout.kind === "matrix") return [domainAsSet(layout.index), ...inner];
  return layout.kind === "collection"
    ? [domainAsSet(layout.domain), ...layout.bindings.values(), ...inner]
    : inner;
}
