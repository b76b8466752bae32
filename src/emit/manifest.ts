/**
 * The manifest: JSON in comments at the end of a model, which says how its parameters and solutions
 * translate. It carries the rules that it needs, so translating never reads a rule file.
 * An entry with a `hash` lapses once an edit changes the text that was hashed.
 */
import type { Measure } from "../refine/layout/parameters.js";
import type { NeighbourhoodData, RepresentationData } from "../rules/format.js";
import type { SymmetryNote } from "../space/symmetry-notes.js";
import type { Assumed } from "../streamline/streamliners.js";
import type { UnnamedBreaking } from "../symmetry/renaming.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import type { Dialect } from "../syntax/tree.js";
import { hashesOfBlocks } from "./blocks.js";

/**
 * Version 2 adds a matrix's `has`, version 3 `streamliners`, and version 4 the symmetries' names, matrices and
 * blocks, derived givens and `globals`. A manifest has the lowest version that will do, so that older releases read what they can, and refuse what they would misread.
 */
const MANIFEST_VERSION = 4;

/** A `Layout`, with Essence text over the model's own names for its expressions and domains. */
export type StoredLayout =
  | { readonly leaf: string; readonly bool?: true; readonly fill?: string }
  | { readonly constant: string }
  | { readonly tuple: readonly StoredLayout[] }
  | { readonly variant: Readonly<Record<string, StoredLayout>>; readonly tag: StoredLayout }
  | { readonly matrix: string; readonly has?: StoredLayout; readonly entry: StoredLayout }
  | {
      /** A key of `representations`. */
      readonly representation: string;
      readonly domain: string;
      readonly domains: Readonly<Record<string, string>>;
      readonly values: Readonly<Record<string, string>>;
      readonly parts: Readonly<Record<string, StoredLayout>>;
      /** Those derived parts that are among the representation's `choices`. */
      readonly derived?: Readonly<Record<string, StoredLayout>>;
    };

export interface StoredRepresentation {
  readonly members: string;
  readonly encode?: Readonly<Record<string, string>>;
  /** With `neighbourhoods`, what the matrices that they keep or free stand for. */
  readonly choices?: RepresentationData["choices"];
}

export interface StoredNeighbourhood extends Omit<
  NeighbourhoodData,
  "at" | "doc" | "for" | "groups"
> {
  readonly for: string;
  readonly groups?: string;
}

/** One rule's derived givens, for one choice of its operands. */
export interface StoredDerived {
  readonly rule: string;
  /** The operands, as Essence text over the model's own names. */
  readonly domains: Readonly<Record<string, string>>;
  readonly values: Readonly<Record<string, string>>;
  /** Each is Essence text over the operands and the steps before it. `given` is the model's name for it. */
  readonly steps: readonly {
    readonly name: string;
    readonly value: string;
    readonly repeat?: { readonly from: string; readonly times: string };
    readonly given?: string;
  }[];
}

/** Before version 4 it has no name. */
export interface StoredSymmetry extends Omit<SymmetryNote, "name"> {
  readonly name?: string;
  /** The hash of each marked block that breaks it. */
  readonly blocks?: readonly string[];
}

/** With these, `solve` shows an error in the specification, and not in the model. */
export interface StoredOrigins {
  /** Of the model and its specification, without their comments and layout. */
  readonly hash: string;
  /** For each statement of the model, the number of the specification's that it comes from, from 0. */
  readonly statements: readonly (number | null)[];
}

/** Constraints that stand for a global which Savile Row lacks. */
export interface StoredDecomposition {
  /** One constraint that says the same with the global, and without the helpers. */
  readonly whole: string;
  /** The variables that only these constraints mention. The entry lapses if anything else does. */
  readonly helpers: readonly string[];
  /** How many they are. They stand together. */
  readonly constraints: number;
  /** Of the helpers' declarations and the constraints. */
  readonly hash: string;
}

/** What `branching on` cannot say of the search that its globals ask for. */
export interface StoredSearch {
  /** Of the list in `branching on`. */
  readonly hash: string;
  /** The item that gives way to the globals' steps with helpers, if one of those suits the instance. */
  readonly standIn?: number;
  /** In each of these items, counted from 0, the entry with the least value left comes next. */
  readonly leastFirst: readonly number[];
  /** In each of these, the entry with the greatest value left loses its upper half, until all are settled. */
  readonly greatestDown?: readonly number[];
}

export interface Manifest {
  readonly version: number;
  /** The id. */
  readonly model: string;
  /** Earlier releases wrote none, and pass over it. */
  readonly label?: string;
  readonly specification: {
    readonly name: string;
    readonly dialect: Dialect;
    /** Each with its line in the specification. */
    readonly declarations: readonly (readonly [line: number, text: string])[];
  };
  /** The model's given for the size of each given enum. */
  readonly enums: readonly (readonly [type: string, given: string])[];
  /** How the model's givens follow from each of the specification's. */
  readonly parameters: readonly {
    readonly name: string;
    readonly measures?: readonly Measure[];
    readonly layouts: readonly StoredLayout[];
  }[];
  readonly derived?: readonly StoredDerived[];
  /** The parts of `parameters` that only derived givens read, and that the model therefore does not declare. */
  readonly unwritten?: readonly (readonly [name: string, domain: string])[];
  /** Each decision variable's representations, and the layout of the searched one. */
  readonly variables: readonly {
    readonly name: string;
    readonly representations?: readonly string[];
    readonly layout: StoredLayout;
  }[];
  readonly representations: Readonly<Record<string, StoredRepresentation>>;
  readonly symmetries: readonly StoredSymmetry[];
  readonly unnamedSymmetryBreaking: UnnamedBreaking;
  /** Present if the model has any, and so may lack solutions. */
  readonly streamliners?: readonly Assumed[];
  /** Like `label`, this may be in any version. */
  readonly origins?: StoredOrigins;
  /** So may these two. */
  readonly search?: StoredSearch;
  readonly decompositions?: readonly StoredDecomposition[];
  /** Only a model with an objective has these two. */
  readonly neighbourhoods?: readonly StoredNeighbourhood[];
  /** The hash of each structural constraint that only chooses one of a value's encodings. */
  readonly canonical?: readonly string[];
  /** The rule files of the user's own globals, where the entries above use any. */
  readonly globals?: readonly Source[];
}

const MARKER = "$ Tincture's manifest";
const WIDTH = 98;

/** The lines join up without separators. None starts or ends with a space, which an editor might trim. */
export function writeManifest(manifest: Manifest): string {
  const escape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = JSON.stringify(manifest).replace(/[^ -~]|(?<= ) /g, escape);
  const lines = [MARKER];
  let line = "";
  for (let piece of json.match(/"(?:[^"\\]|\\.)*"[:,]?|[^"]{1,20}/g) ?? []) {
    if (line && line.length + piece.length > WIDTH) {
      lines.push(`$ ${line}`);
      line = "";
    }
    while (piece.length > WIDTH) {
      let end = WIDTH;
      while (end > 1 && (piece[end] === " " || piece[end - 1] === " ")) end--;
      lines.push(`$ ${piece.slice(0, end)}`);
      piece = piece.slice(end);
    }
    line += piece;
  }
  return [...lines, `$ ${line}`, ""].join("\n");
}

/** The model as plain Essence′. What a user has added below the manifest stays. */
export function withoutManifest(model: string): string {
  const start = model.lastIndexOf(`\n${MARKER}`);
  if (start < 0) return model;
  const length = model.slice(start + 1).search(/^[^$]/m);
  return model.slice(0, start) + (length < 0 ? "" : model.slice(start + 1 + length));
}

export function readManifest(source: Source): Manifest {
  const start = source.text.lastIndexOf(`\n${MARKER}`) + 1;
  if (start === 0) {
    fail(
      `${source.name} has no manifest`,
      undefined,
      "use a model that 'tincture modelling' wrote without --no-manifest, with its closing comments",
    );
  }
  const span = { source, start, end: start + MARKER.length };
  const lines = source.text.slice(start).split("\n").slice(1);
  const end = lines.findIndex((line) => !line.startsWith("$"));
  let manifest: Manifest | undefined;
  try {
    manifest = JSON.parse(
      lines
        .slice(0, end < 0 ? undefined : end)
        .map((line) => line.slice(1).trim())
        .join(""),
    );
  } catch {
    // Reported below.
  }
  if (typeof manifest?.version !== "number") return damaged(source);
  if (manifest.version > MANIFEST_VERSION) {
    fail(
      `this manifest has version ${manifest.version}, which a newer Tincture wrote`,
      span,
      "upgrade Tincture",
    );
  }
  if (manifest.version < 4) return manifest;
  if (!Array.isArray(manifest.symmetries)) return damaged(source);
  const present = hashesOfBlocks(source.text.slice(0, start));
  return { ...manifest, symmetries: manifest.symmetries.map((each) => asItStands(each, present)) };
}

/** A symmetry counts as unbroken once none of its blocks is as it was written. */
function asItStands(symmetry: StoredSymmetry, present: ReadonlySet<string>): StoredSymmetry {
  const { blocks } = symmetry;
  if (!Array.isArray(blocks) || blocks.some((hash) => present.has(hash))) return symmetry;
  return { ...symmetry, brokenBy: undefined, constraint: undefined, blocks: undefined };
}

/** A quick test, which spares reading most manifests. A hand-written model has none. */
export function mayHave(source: Source, key: keyof Manifest): boolean {
  const start = source.text.lastIndexOf(`\n${MARKER}`);
  return start >= 0 && source.text.includes(`"${key}":`, start);
}

/** Whether a model may lack some of its specification's solutions. */
export const isStreamlined = (source: Source): boolean =>
  mayHave(source, "streamliners") && readManifest(source).streamliners !== undefined;

export function damaged(source: Source): never {
  const start = source.text.lastIndexOf(MARKER);
  return fail(
    "this model's manifest is damaged",
    { source, start, end: start + MARKER.length },
    "generate the model again",
  );
}
