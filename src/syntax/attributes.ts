/**
 * Every attribute: which domains take it, and what kind of thing it says. Its meaning is in
 * evaluate/membership.ts, and its refinement is in each `attributes.yaml` of rules/.
 */
import { cached } from "./containers.js";
import { COLLECTION_KINDS, type CollectionKind } from "./types.js";

/** What an attribute with a value limits: `occur` is how often a member occurs. */
export type Quantity = "size" | "occur" | "numParts" | "partSize" | "distinct";
export type Bound = "exact" | "min" | "max";

export interface AttributeFacts {
  readonly kinds: readonly CollectionKind[];
  /** Present exactly where the attribute takes a value. */
  readonly limits?: { readonly quantity: Quantity; readonly bound: Bound };
  /** With a negative value, no collection has the attribute, not even an empty one. */
  readonly needsNatural?: boolean;
  /** It speaks of every value of this inner domain, which therefore has to be known. */
  readonly covers?: "first" | "last";
  /** On a relation, it needs the two domains to be of one type. */
  readonly square?: boolean;
  /** No domain states it. A rule's pattern may ask for the value that a domain implies. */
  readonly onlyImplied?: boolean;
}

const limit = (
  kinds: readonly CollectionKind[],
  quantity: Quantity,
  bound: Bound,
): AttributeFacts => ({
  kinds,
  limits: { quantity, bound },
});
const SQUARE: AttributeFacts = { kinds: ["relation"], square: true };

const TABLE = {
  size: { ...limit(COLLECTION_KINDS, "size", "exact"), needsNatural: true },
  minSize: limit(COLLECTION_KINDS, "size", "min"),
  maxSize: { ...limit(COLLECTION_KINDS, "size", "max"), needsNatural: true },
  minOccur: limit(["mset"], "occur", "min"),
  maxOccur: limit(["mset"], "occur", "max"),
  maxDistinct: { ...limit(["mset"], "distinct", "max"), onlyImplied: true },
  reflexive: { ...SQUARE, covers: "first" },
  irreflexive: SQUARE,
  coreflexive: SQUARE,
  symmetric: SQUARE,
  antiSymmetric: SQUARE,
  aSymmetric: SQUARE,
  transitive: SQUARE,
  total: { kinds: ["function", "relation"], square: true, covers: "first" },
  connex: { ...SQUARE, covers: "first" },
  Euclidean: SQUARE,
  leftTotal: { kinds: ["relation"], covers: "first" },
  rightTotal: { kinds: ["relation"], covers: "last" },
  injective: { kinds: ["function", "sequence"] },
  surjective: { kinds: ["function", "sequence"], covers: "last" },
  numParts: { ...limit(["partition"], "numParts", "exact"), needsNatural: true },
  minNumParts: limit(["partition"], "numParts", "min"),
  maxNumParts: { ...limit(["partition"], "numParts", "max"), needsNatural: true },
  partSize: limit(["partition"], "partSize", "exact"),
  minPartSize: limit(["partition"], "partSize", "min"),
  maxPartSize: limit(["partition"], "partSize", "max"),
  regular: { kinds: ["partition"] },
  complete: { kinds: ["partition"], covers: "first" },
} satisfies Record<string, AttributeFacts>;

export type AttributeName = keyof typeof TABLE;

const FACTS = new Map<string, AttributeFacts>(Object.entries(TABLE));

/** Of a word that is no attribute of core form, nothing is known. */
export const factsOf = (name: string): AttributeFacts => FACTS.get(name) ?? { kinds: [] };

const statable = new Map<CollectionKind, readonly string[]>();

/** The attributes that a domain in core form may state. */
export const attributesOf = (kind: CollectionKind): readonly string[] =>
  cached(statable, kind, () =>
    [...FACTS].flatMap(([name, facts]) =>
      facts.kinds.includes(kind) && !facts.onlyImplied ? name : [],
    ),
  );

export const impliedAttributesOf = (kind: CollectionKind): string[] =>
  [...FACTS].flatMap(([name, facts]) =>
    facts.kinds.includes(kind) && facts.onlyImplied ? name : [],
  );

const BY_LIMIT = new Map(
  [...FACTS].map(([name, { limits }]) => [`${limits?.quantity} ${limits?.bound}`, name]),
);

/** `maxSize` for "size" and "max". It is empty where there is none, as for an exact `occur`. */
export const attributeFor = (quantity: Quantity, bound: Bound): string =>
  BY_LIMIT.get(`${quantity} ${bound}`) ?? "";

/** The attribute that limits the same quantity in another way, or else an empty name. */
export function relativeOf(name: string, bound: Bound): string {
  const { limits } = factsOf(name);
  return limits ? attributeFor(limits.quantity, bound) : "";
}

const JECTIVITY = ["injective", "surjective"];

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
  ...attributesOf(kind),
  ...SHORTHANDS[kind].keys(),
];

export const ATTRIBUTE_WORDS: ReadonlySet<string> = new Set(
  COLLECTION_KINDS.flatMap(attributeWords),
);

export const LONGHANDS = new Map(Object.values(SHORTHANDS).flatMap((own) => [...own]));

/** `word` may be a shorthand. */
export function takesValue(word: string): boolean {
  const name = LONGHANDS.get(word)?.[0] ?? word;
  return factsOf(name).limits !== undefined;
}

export const needsDomain = (name: string): boolean => factsOf(name).covers !== undefined;
