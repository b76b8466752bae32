/** A rule file as plain data, which is also how the built-in rules are stored once compiled. */
import type { Subjects } from "./neighbourhoods/paths.js";
import type { GlobalData, GlobalFile, HelperData, Snippet } from "../syntax/globals.js";

/** The newest version of the rule format. Each has only added keys, so older files need no change. */
export const RULE_FORMAT = 3;

type Level =
  | ("file" | "representation" | "symmetry" | "search" | "rule" | "attribute")
  | (
      | "reformulation"
      | "implied"
      | "streamliner"
      | "neighbourhood"
      | "channel"
      | "global"
      | "derived"
      | "lemma"
      | "normalisation"
    )
  | ("definition" | "form" | "native" | "savile-row" | "helper" | "branching");

/** The keys of each kind of map. A representation's stand at the top of the file, beside the file's. */
export const KEYS: Readonly<Record<Level, Record<"required" | "optional", readonly string[]>>> = {
  file: {
    required: [],
    optional: [
      "version",
      "rules",
      "attributes",
      "global",
      "globals",
      "reformulations",
      "implied",
      "streamliners",
      "neighbourhoods",
      "channels",
      "normalisations",
      "lemmas",
    ],
  },
  representation: {
    required: ["representation", "for", "parts", "members", "encode"],
    optional: [
      ...["doc", "when", "givens", "except", "ascending", "order", "structure", "symmetry"],
      ...["given-that", "derived", "search", "since", "renamable", "blind", "cases", "ranked"],
      "canonical",
    ],
  },
  symmetry: { required: ["about", "break"], optional: ["name", "replaces", "renames"] },
  search: { required: [], optional: ["on", "cheapest", "back"] },
  rule: {
    required: ["name", "match", "into"],
    optional: ["doc", "when", "defined", "derived", "helpers"],
  },
  definition: {
    required: ["name", "operands", "means"],
    optional: [
      ...["doc", "aliases", "serves", "result", "sees", "requires", "helpers"],
      ...["simplify", "decompose", "implies", "search", "cost", "picture", "native"],
    ],
  },
  form: { required: ["into"], optional: ["doc", "when", "helpers"] },
  native: { required: [], optional: ["doc", "when", "helpers", "into", "call", "consistency"] },
  "savile-row": { required: [], optional: ["when", "reified", "shifted"] },
  branching: { required: ["on"], optional: ["doc", "when", "unless", "helpers", "least-first"] },
  helper: { required: ["domain"], optional: ["first", "value"] },
  global: { required: ["name", "match", "into"], optional: ["doc", "when", "defined"] },
  derived: { required: ["value"], optional: ["domain", "from", "times"] },
  attribute: { required: ["for", "means"], optional: ["doc"] },
  reformulation: {
    required: ["name", "find", "becomes", "back"],
    optional: [
      "doc",
      "when",
      "given-that",
      "such-that",
      "renamable",
      "restates",
      "except",
      "since",
      "onward",
    ],
  },
  implied: {
    required: ["name", "holds"],
    optional: ["doc", "for", "when", "given-that", "derived", "replaces", "restates"],
  },
  lemma: { required: ["name", "for", "given-that", "holds"], optional: ["doc", "when"] },
  normalisation: { required: ["name", "match", "into"], optional: ["doc", "when"] },
  streamliner: {
    required: ["name", "for", "assume"],
    optional: ["doc", "group", "when", "lifts", "once"],
  },
  neighbourhood: {
    required: ["name", "for", "frees"],
    optional: ["doc", "groups", "pick", "within", "and-others", "keeps"],
  },
  channel: {
    required: ["name", "ties"],
    optional: ["doc", "for", "with", "when", "slots", "shares"],
  },
};

export type { Snippet };

export type Named = readonly (readonly [name: string, snippet: Snippet])[];

/** What finding a rule needs to know of its `match`, so that most are never parsed. */
export interface Outline {
  /** The operator at the root. */
  readonly op: string;
  /** For each operand, the operator at its root, or "" if it has none. */
  readonly operands: readonly string[];
  /** The number of operators and literals. */
  readonly specificity: number;
  /** Present if the pattern has loops. It tells most other expressions from a match without parsing. */
  readonly shape?: string;
}

/** A value that is computed from the parameters. With a domain, it is a given of the model. */
export interface DerivedData {
  readonly repeat?: { readonly from: Snippet; readonly times: Snippet };
  readonly name: string;
  readonly value: Snippet;
  readonly domain?: Snippet;
}

/** How many bounds a constraint or a pattern puts on decisions. An equation is two. */
export interface Bounds {
  readonly all: number;
  /** Those inside sums. */
  readonly counted: number;
  /** Those that compare two entries of one matrix, or two results of one metavariable. */
  readonly paired: number;
  /** The inequalities between entries at different indices, as between one task's end and another's start. */
  readonly crossing: number;
  /** Those that let a count be above 0 but not as high as it can be, as `count <= 2` does. */
  readonly partial: number;
  /** Those inside a sum that compare with the variable of a loop outside it, as in counting each value. */
  readonly keyed: number;
  /** The inequalities inside sums, as in counting the tasks that run at some time. */
  readonly ordering: number;
}

export interface RewriteData extends Outline {
  readonly name: string;
  readonly at: number;
  readonly doc?: string;
  readonly match: Snippet;
  readonly when?: Snippet;
  readonly into: Snippet;
  readonly defined?: Snippet;
  readonly derived?: readonly DerivedData[];
  readonly helpers?: readonly HelperData[];
  /** In `globals`, what tells that most constraints cannot say the same, without parsing it. */
  readonly bounds?: Bounds;
}

export interface AttributeData {
  readonly at: number;
  readonly doc?: string;
  /** Its first attribute is the one defined. Any others are enforced separately. */
  readonly for: Snippet;
  readonly means: Snippet;
}

export interface SymmetryData {
  readonly name: string;
  readonly about: string;
  readonly break: Snippet;
  readonly replaces?: string;
  /** The part whose values it permutes, where it does not move entries. */
  readonly renames?: string;
  /** Its `break` does nothing but fix what unused slots hold. */
  readonly blanks: boolean;
}

/** What tells that most constraints cannot mean a premise, without parsing it. */
export interface Traits {
  /** It adds up or counts something. */
  readonly counts: boolean;
  /** The solution decides which terms it counts. */
  readonly selects: boolean;
  /** It counts, or speaks of every two entries. */
  readonly isWide: boolean;
  readonly metavariables: readonly string[];
}

/** One way to write a constraint. Its shape tells most other constraints from it without parsing. */
export interface Phrasing extends Snippet {
  readonly shape: string;
  /** The fact that it states, in words. */
  readonly says?: string;
  readonly traits?: Traits;
}

/** A `given-that`: constraints that the specification must state, each in one of its phrasings. */
export type PremiseData = readonly (readonly Phrasing[])[];

/** Something to branch on, or a part whose entries take the values that cost the objective least. */
export type SearchData =
  { readonly on: Snippet } | { readonly cheapest: string; readonly back?: string };

/** The one part of a reformulation: the variable that takes the old one's place. */
export const NEW = "?new";

export interface RepresentationData {
  readonly name: string;
  readonly at: number;
  readonly doc: string;
  readonly for: Snippet;
  readonly when?: Snippet;
  readonly premises: PremiseData;
  /** Whether parameters may take it. */
  readonly givens: boolean;
  /** From 1. The id of a model whose representations all have a lower one does not count it. */
  readonly since: number;
  readonly parts: Named;
  /** Further parts, which the structure makes a function of the others. */
  readonly derived: Named;
  /** For a part, the choices that another representation already offers. */
  readonly except: readonly (readonly [part: string, choices: readonly string[]])[];
  /** In a reformulation it is `back`: the old value itself, and not the list of its members. */
  readonly members: Snippet;
  readonly reformulates?: boolean;
  /** Every model has a constraint that means the same as a premise in the premise's words. */
  readonly restates?: boolean;
  /** It is offered only for a function whose results the specification does not tell apart. */
  readonly blind?: boolean;
  /** It is offered only for a partition whose constraints make some elements more urgent than others. */
  readonly ranked?: boolean;
  /** It offers only what the constraints, restated on the new variable, earn that one. */
  readonly onward?: boolean;
  /** With its symmetry broken, `members` lists them in ascending order. */
  readonly ascending: boolean;
  /** A value made of the parts that orders encodings as the language orders the values. */
  readonly order?: Snippet;
  /** Renaming members in the parts gives parts that come no earlier than the renamed value's encoding. */
  readonly renamable: boolean;
  readonly encode: Named;
  readonly structure: Named;
  readonly symmetry: readonly SymmetryData[];
  readonly search: readonly SearchData[];
  /** The matrices whose entries a neighbourhood keeps or frees. The other parts follow from them. */
  readonly choices?: Readonly<Record<string, Subjects>>;
  /** The structural constraints that only choose one of a value's encodings. */
  readonly canonical?: readonly string[];
  /** What is looked up at one of its results is written as a case for each. */
  readonly cases?: boolean;
}

export interface ImpliedData {
  readonly name: string;
  readonly at: number;
  readonly doc: string;
  /** Absent in a representation's file, whose `for`, `when` and `given-that` then apply too. */
  readonly for?: Snippet;
  readonly when?: Snippet;
  readonly premises: PremiseData;
  readonly derived: Named;
  readonly holds: readonly Phrasing[];
  /** What holds says all that the rule's own premises do. */
  readonly replaces: boolean;
  /** Every model has a constraint that means the same as one of those in its words. */
  readonly restates?: boolean;
}

export interface StreamlinerData {
  readonly name: string;
  readonly at: number;
  /** Its name, unless it states another. */
  readonly group: string;
  readonly for: Snippet;
  readonly when?: Snippet;
  /** A domain, any streamliner of which `assume` applies as `?holds`. */
  readonly lifts?: Snippet;
  /** Of the rules that one streamliner is lifted by, at most one has this set. */
  readonly once: boolean;
  readonly assume: Snippet;
}

/** Which groups are freed together: any, neighbours in the list, or those that are close under the cost. */
export const PICKS = ["any", "adjacent", "close"] as const;

/** How the pieces that are not freed keep their integers. */
export const KEEPS = ["exactly", "nearly"] as const;

export interface NeighbourhoodData {
  readonly name: string;
  readonly at: number;
  readonly doc?: string;
  readonly for: Snippet;
  /** The metavariable whose values are the pieces. */
  readonly frees: string;
  /** A list of lists of pieces. Without it, each piece is a group. */
  readonly groups?: Snippet;
  readonly pick?: (typeof PICKS)[number];
  /** Another metavariable. The pieces are freed for only some of its values. */
  readonly within?: string;
  /** Most of what is freed is drawn from all pieces, and not from the groups. */
  readonly andOthers?: boolean;
  readonly keeps?: (typeof KEEPS)[number];
}

/** In a channel, the encoding that is not `?self`. */
export const OTHER = "?other";

/** In a channel, the name of a part of that encoding. */
export const primed = (part: string): string => `${part}'`;

export interface ChannelData {
  readonly name: string;
  readonly at: number;
  readonly doc?: string;
  /** Absent in a representation's file. */
  readonly for?: Snippet;
  /** The other representation. Without it, any will do. */
  readonly with?: string;
  readonly when?: Snippet;
  readonly ties: readonly Snippet[];
  /** A part of both, whose entries are channelled in each slot that `?self` uses. */
  readonly slots?: string;
  /** A symmetry that the ties leave to only one of the two to break. */
  readonly shares?: string;
}

export interface RuleFile {
  readonly path: string;
  readonly text: string;
  /** It comes with Tincture, and is as it was when that was built. */
  readonly isBuiltIn?: true;
  readonly representation?: RepresentationData;
  /** The global constraint that it defines. */
  readonly global?: GlobalData;
  /** The user's globals, which its rules may use beside the built-in ones. */
  readonly beside?: readonly GlobalFile[];
  readonly rules: readonly RewriteData[];
  readonly attributes: readonly AttributeData[];
  /** Rewrites of finished Essence′ into global constraints. */
  readonly globals: readonly RewriteData[];
  readonly reformulations: readonly RepresentationData[];
  readonly implied: readonly ImpliedData[];
  readonly streamliners: readonly StreamlinerData[];
  readonly neighbourhoods: readonly NeighbourhoodData[];
  readonly channels: readonly ChannelData[];
  /** Rewrites of a copy of the constraints into the terms in which facts are compared. */
  readonly normalisations: readonly RewriteData[];
  /** What follows from some facts. No model holds it. */
  readonly lemmas: readonly ImpliedData[];
}

export const representationsIn = (file: RuleFile): readonly RepresentationData[] =>
  file.representation ? [file.representation, ...file.reformulations] : file.reformulations;
