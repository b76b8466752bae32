/** A rule file as plain data, which is also how the built-in rules are stored once compiled. */

/** The version of the rule format that this release writes about, and the newest that it reads. */
export const RULE_FORMAT = 1;

type Level = "file" | "representation" | "symmetry" | "rule" | "attribute";

/** The keys of each kind of map. A representation's stand at the top of the file, beside the file's. */
export const KEYS: Readonly<Record<Level, Record<"required" | "optional", readonly string[]>>> = {
  file: { required: [], optional: ["version", "rules", "attributes"] },
  representation: {
    required: ["representation", "for", "parts", "members", "encode"],
    optional: ["doc", "when", "givens", "except", "ascending", "order", "structure", "symmetry"],
  },
  symmetry: { required: ["about", "break"], optional: ["replaces"] },
  rule: { required: ["name", "match", "into"], optional: ["doc", "when", "defined"] },
  attribute: { required: ["for", "means"], optional: ["doc"] },
};

/** Essence text inside the YAML. */
export interface Snippet {
  readonly text: string;
  /** The offset in the file of the text's first character. */
  readonly at: number;
}

/** What finding a rule needs to know of its `match`, so that most are never parsed. */
export interface Outline {
  /** The operator at the root. */
  readonly op: string;
  /** For each operand, the operator at its root, or "" if it has none. */
  readonly operands: readonly string[];
  /** The number of operators and literals. */
  readonly specificity: number;
}

export interface RewriteData extends Outline {
  readonly name: string;
  readonly at: number;
  readonly doc?: string;
  readonly match: Snippet;
  readonly when?: Snippet;
  readonly into: Snippet;
  readonly defined?: Snippet;
}

export interface AttributeData {
  readonly at: number;
  readonly doc?: string;
  /** Its first attribute is the one defined. Any others are enforced separately. */
  readonly for: Snippet;
  readonly means: Snippet;
}

export interface SymmetryData {
  readonly about: string;
  readonly break: Snippet;
  readonly replaces?: string;
}

export interface RepresentationData {
  readonly name: string;
  readonly at: number;
  readonly doc: string;
  readonly for: Snippet;
  readonly when?: Snippet;
  /** Whether parameters may take it. */
  readonly givens: boolean;
  readonly parts: readonly (readonly [name: string, domain: Snippet])[];
  /** For a part, the choices that another representation already offers. */
  readonly except: readonly (readonly [part: string, choices: readonly string[]])[];
  readonly members: Snippet;
  /** With its symmetry broken, `members` lists them in ascending order. */
  readonly ascending: boolean;
  /** A value made of the parts that orders encodings as the language orders the values. */
  readonly order?: Snippet;
  readonly encode: readonly (readonly [part: string, value: Snippet])[];
  readonly structure: readonly (readonly [name: string, constraint: Snippet])[];
  readonly symmetry: readonly SymmetryData[];
}

export interface RuleFile {
  readonly path: string;
  readonly text: string;
  readonly representation?: RepresentationData;
  readonly rules: readonly RewriteData[];
  readonly attributes: readonly AttributeData[];
}
