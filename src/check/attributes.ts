/** The attributes that each kind of domain takes. Their meanings are in evaluate/membership.ts. */
import type { CollectionKind } from "../syntax/types.js";

const SIZES = ["size", "minSize", "maxSize"];
const JECTIVITY = ["injective", "surjective"];

/** Attributes of a relation between two domains of one type. */
export const BINARY_ATTRIBUTES: readonly string[] = [
  ...["reflexive", "irreflexive", "coreflexive", "symmetric", "antiSymmetric", "aSymmetric"],
  ...["transitive", "total", "connex", "Euclidean"],
];

/** The attributes of core form. */
export const ATTRIBUTES: Readonly<Record<CollectionKind, readonly string[]>> = {
  set: SIZES,
  mset: [...SIZES, "minOccur", "maxOccur"],
  function: [...SIZES, "total", ...JECTIVITY],
  sequence: [...SIZES, ...JECTIVITY],
  relation: [...SIZES, ...BINARY_ATTRIBUTES, "leftTotal", "rightTotal"],
  partition: [
    ...[...SIZES, "numParts", "minNumParts", "maxNumParts"],
    ...["partSize", "minPartSize", "maxPartSize", "regular", "complete"],
  ],
  permutation: SIZES,
};

/** Attributes that stand for others. */
export const SHORTHANDS: Readonly<Record<CollectionKind, ReadonlyMap<string, readonly string[]>>> =
  {
    set: new Map(),
    mset: new Map(),
    function: new Map([
      ["bijective", JECTIVITY],
      ["partial", []],
    ]),
    sequence: new Map([["bijective", JECTIVITY]]),
    relation: new Map([
      ["serial", ["leftTotal"]],
      ["antisymmetric", ["antiSymmetric"]],
      ["asymmetric", ["aSymmetric"]],
      ["equivalence", ["reflexive", "symmetric", "transitive"]],
      ["partialOrder", ["reflexive", "antiSymmetric", "transitive"]],
      ["strictPartialOrder", ["irreflexive", "aSymmetric", "transitive"]],
      ["linearOrder", ["total", "antiSymmetric", "transitive"]],
      ["weakOrder", ["total", "transitive"]],
      ["preOrder", ["reflexive", "transitive"]],
    ]),
    partition: new Map(),
    permutation: new Map([
      ["numMoved", ["size"]],
      ["minNumMoved", ["minSize"]],
      ["maxNumMoved", ["maxSize"]],
    ]),
  };

export const attributeWords = (kind: CollectionKind): string[] => [
  ...ATTRIBUTES[kind],
  ...SHORTHANDS[kind].keys(),
];

export const takesValue = (name: string): boolean => /(?:size|Occur|Parts|Moved)$/i.test(name);

/** These speak of every value of the inner domain, so they need that domain to be known. */
export const needsDomain = (name: string): boolean =>
  /^(?:total|surjective|reflexive|connex|leftTotal|rightTotal|complete)$/.test(name);
