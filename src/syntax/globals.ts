/**
 * Global constraints as plain data. Each is defined by one rule file, and the layers below the rule
 * loader are handed what that says. docs/globals.md has the format.
 */
import { cached } from "./containers.js";
import { fail, type Source } from "./diagnostic.js";

/** Essence text inside a rule file. */
export interface Snippet {
  readonly text: string;
  /** The offset in the file of the text's first character. */
  readonly at: number;
}

/** A variable that a rule introduces: a scalar, or a matrix with a name for each index. */
export interface HelperData {
  readonly name: string;
  readonly at: number;
  readonly indices: readonly string[];
  readonly domain: Snippet;
  /** Its entries at the least value of the first index. `value` can then read earlier ones. */
  readonly first?: Snippet;
  /** Without it, the form's own constraint has to leave the helper one value. */
  readonly value?: Snippet;
}

/** One way to state a global. */
export interface Form {
  readonly at: number;
  readonly when?: Snippet;
  readonly helpers: readonly HelperData[];
  readonly into: Snippet;
  /** What `into` applies are a solver's predicates, at this consistency. */
  readonly calls?: "usual" | "domain";
}

/** A step of the search where a global has to hold. `into` lists what to branch on: scalars, or tuples of them. */
export interface SearchForm extends Form {
  readonly unless?: Snippet;
  /** The next item is the one with the least value left, and not the next in the list. */
  readonly leastFirst: boolean;
}

/** The solvers that take a flat model. "minizinc" is any solver of an installed MiniZinc. */
export const TARGETS = ["gecode", "chuffed", "highs", "minizinc"] as const;

export type Target = (typeof TARGETS)[number];

export interface OperandData {
  readonly name: string;
  /** As in the signatures of operators.ts. */
  readonly type: string;
  /** Present if it cannot tell the members of an unnamed type apart. */
  readonly sees?: "values" | "positions";
}

/** What an operand can be in a picture of a solution: of tasks, or of rectangles. */
export const PICTURE_ROLES = [
  { required: ["start", "length"], optional: ["machine", "need", "present"] },
  { required: ["x", "y", "width", "height"], optional: [] },
] as const;

export type PictureRole = (typeof PICTURE_ROLES)[number]["required" | "optional"][number];

/** The constraints that Tincture states of its own accord. The file of one built-in global `serves` each. */
export const NEEDS = ["distinct-with-gaps", "values-in-order"] as const;

export type Need = (typeof NEEDS)[number];

export interface SavileRowData {
  readonly when?: Snippet;
  readonly reified: boolean;
  /** Savile Row mistakes a value that comes down to a Boolean, so there all the values get 1 added. */
  readonly shifted: boolean;
}

export interface GlobalData {
  readonly name: string;
  readonly at: number;
  readonly doc: string;
  readonly aliases: readonly string[];
  readonly serves?: Need;
  readonly operands: readonly OperandData[];
  /** The domain of its value, if that is an integer. */
  readonly result?: Snippet;
  /** A part of its meaning, which every form may assume. */
  readonly requires?: Snippet;
  readonly meaning: Form;
  readonly simplify: readonly Form[];
  readonly decompose: readonly Form[];
  /** What follows from it, and helps a solver that propagates. */
  readonly implies: readonly Form[];
  readonly search: readonly SearchForm[];
  readonly cost?: Snippet;
  /** For each role, the operand that has it. */
  readonly picture?: Readonly<Partial<Record<PictureRole, string>>>;
  /** Present if Essence′ has it, under its own name. */
  readonly savileRow?: SavileRowData;
  readonly native: Readonly<Partial<Record<Target, readonly Form[]>>>;
}

export interface GlobalFile {
  readonly source: Source;
  readonly data: GlobalData;
}

export interface Global extends GlobalFile {
  /** The user's globals, which its forms may use beside the built-in ones. */
  readonly beside: readonly GlobalFile[];
}

/** In a form of a global whose value is an integer, the name of that value. */
export const RESULT = "result";

export const NO_GLOBALS: readonly GlobalFile[] = [];

export const wordsOf = ({ name, aliases }: GlobalData): string[] => [name, ...aliases];

export const showUsage = ({ name, operands }: GlobalData): string =>
  `${name}(${operands.map((each) => each.name).join(", ")})`;

let readBuiltIn = (): readonly GlobalFile[] => {
  throw new Error("the built-in globals have not been provided: import files/rule-folders.js");
};

/** The loader says here where the built-in ones come from. They are read when first needed. */
export function provideGlobals(read: () => readonly GlobalFile[]): void {
  readBuiltIn = read;
}

export const builtInGlobals = (): readonly GlobalFile[] => readBuiltIn();

const tables = new WeakMap<readonly GlobalFile[], Map<string, Global>>();

function tableOf(files: readonly GlobalFile[], beside: readonly GlobalFile[]): Map<string, Global> {
  return cached(tables, files, () => {
    const globals = files.map((file): Global => ({ ...file, beside }));
    return new Map(globals.flatMap((each) => wordsOf(each.data).map((word) => [word, each])));
  });
}

/** The global that a word calls: one of the user's `own`, or a built-in one. */
export const globalNamed = (word: string, own = NO_GLOBALS): Global | undefined =>
  tableOf(own, own).get(word) ?? tableOf(builtInGlobals(), NO_GLOBALS).get(word);

export function globalServing(need: Need): Global {
  const word = builtInGlobals().find(({ data }) => data.serves === need)?.data.name;
  const global = word && globalNamed(word);
  return global || fail(`no built-in global has 'serves: ${need}'`);
}

/** Whether some solver does better with it whole than with its decomposition. */
export const hasNativeForm = ({ data }: Global): boolean =>
  data.savileRow !== undefined || Object.keys(data.native).length > 0;

export const isSearch = ({ data }: Global, form: Form): boolean =>
  data.search.some((step) => step === form);
