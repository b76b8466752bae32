/** Where the members of unnamed types lie in an encoding's Essence′ variables. */
import type { Laid } from "../refine/layout/layouts.js";
import type { CollectionLayout, Layout, Leaf } from "../rules/layout.js";
import { elementTypes, renamableElements, typeOfWritten, writtenParts } from "../rules/renaming.js";
import { onlyOf } from "../syntax/containers.js";
import { ANY, compound, INT, itemType, type Type } from "../syntax/types.js";
import { involves } from "./unnamed.js";

/** A leaf with the specification's types, which refinement otherwise forgets. */
export interface TypedLeaf {
  readonly leaf: Leaf;
  readonly dimensions: readonly Type[];
  readonly entry: Type;
}

const scalarTypes = (index: Type): Type[] =>
  "items" in index ? index.items.flatMap(scalarTypes) : [index];

/** The type of a relation whose components are put in groups. */
function groupedType(relation: Type, grouping: readonly (readonly number[])[]): Type {
  const groups = grouping.map((places) => {
    const components = places.map((place) => itemType(itemType(relation, 0), place));
    return onlyOf(components) ?? compound("tuple", ...components);
  });
  return compound("relation", compound("tuple", ...groups));
}

/** The type of the function that a matrix is. */
function functionType(matrix: Type): Type {
  const indices: Type[] = [];
  let entry = matrix;
  for (; entry.kind === "matrix"; entry = itemType(entry, 1)) indices.push(itemType(entry, 0));
  return compound("function", onlyOf(indices) ?? compound("tuple", ...indices), entry);
}

/** Nothing if a representation that holds members of the named types is not `renamable` in them. */
export function typedLeaves(
  laid: Laid,
  whole: Type,
  names: ReadonlySet<string>,
): TypedLeaf[] | undefined {
  const leaves: TypedLeaf[] = [];

  const addParts = (layout: CollectionLayout, type: Type, dimensions: readonly Type[]): boolean => {
    const representation = laid.chosen.get(layout)?.candidate.representation;
    if (!representation) return false;
    const { pattern, grouping } = representation;
    const elements = new Map(elementTypes(pattern, grouping ? groupedType(type, grouping) : type));
    const renamable = renamableElements(representation);
    if ([...elements].some(([name, each]) => involves(each, names) && !renamable.has(name)))
      return false;
    const written = writtenParts(representation);
    return [...layout.parts].every(([name, part]) => {
      const domain = written.get(name);
      return add(part, domain ? typeOfWritten(domain, elements) : ANY, dimensions);
    });
  };

  const add = (layout: Layout, type: Type, dimensions: readonly Type[]): boolean => {
    const addItems = (items: readonly Layout[]): boolean =>
      items.every((item, at) => add(item, itemType(type, at), dimensions));
    switch (layout.kind) {
      case "constant":
        return true;
      case "leaf":
        leaves.push({ leaf: layout, dimensions, entry: type });
        return true;
      case "tuple":
        return addItems(layout.items);
      case "variant":
        return add(layout.tag, INT, dimensions) && addItems(layout.items);
      case "matrix": {
        const added = scalarTypes(itemType(type, 0));
        return !layout.has && add(layout.entry, itemType(type, 1), [...dimensions, ...added]);
      }
      case "collection":
        return addParts(layout, type.kind === "matrix" ? functionType(type) : type, dimensions);
    }
  };

  return add(laid.layout, whole, []) ? leaves : undefined;
}
