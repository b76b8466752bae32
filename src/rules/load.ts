/** Makes one rule set of several files, and reports the faults of them all at once. */
import { InputError, type Diagnostic, type Source } from "../syntax/diagnostic.js";
import { wordsOf, type GlobalFile } from "../syntax/globals.js";
import { representationsIn, type RepresentationData, type RuleFile } from "./format.js";
import { readRuleFile } from "./read/file.js";
import { ruleSet, type RuleSet } from "./rule-set.js";
import { lintRuleFile } from "./verify/lint/lint.js";
import { loopsIn } from "./verify/lint/loops.js";
import { faultsOf } from "./verify/outcome.js";

function throwAny(faults: readonly Diagnostic[]): void {
  if (faults.length > 0) throw new InputError(faults);
}

/** Two representations or reformulations of one kind of domain cannot share a name. */
const identityOf = (data: RepresentationData): string =>
  `${/\w{3}/.exec(data.for.text)?.[0]} ${data.name}`;

/** The fault, at the first file, if both define something of one name. */
function clashOf(file: RuleFile, other: RuleFile): Diagnostic | undefined {
  const rivals = representationsIn(other);
  const clashing = representationsIn(file).find((data) =>
    rivals.some(
      (rival) =>
        rival !== data && rival.name === data.name && identityOf(rival) === identityOf(data),
    ),
  );
  if (!clashing) return undefined;
  const { name, at } = clashing;
  return {
    severity: "error",
    message: `${other.path} also defines a representation '${name}' for this kind of domain`,
    span: { source: { name: file.path, text: file.text }, start: at, end: at + name.length },
    hint: "give this one another name",
  };
}

function clashes(files: readonly RuleFile[]): Diagnostic[] {
  const taken = new Map<string, RuleFile>();
  return files.flatMap((file) =>
    representationsIn(file).flatMap((data) => {
      const earlier = taken.get(identityOf(data));
      taken.set(identityOf(data), file);
      return (earlier && clashOf(earlier, file)) ?? [];
    }),
  );
}

const globalFileOf = ({ path, text, global }: RuleFile): GlobalFile[] =>
  global ? [{ source: { name: path, text }, data: global }] : [];

export const globalsIn = (files: readonly RuleFile[]): GlobalFile[] => files.flatMap(globalFileOf);

/** The globals that these texts define. Other files are passed over, and no form is checked yet. */
export const readGlobalFiles = (inputs: readonly (RuleFile | Source)[]): GlobalFile[] =>
  globalsIn(
    inputs.flatMap((input) => {
      if ("rules" in input) return input;
      return /(?:^|[\s{,])["']?global["']?\s*:/.test(input.text) ? readRuleFile(input) : [];
    }),
  );

/** Such a file is valid, but it is seldom what its author meant. */
export const warningsOfEmpty = (sources: readonly Source[]): Diagnostic[] =>
  sources
    .filter(({ text }) => text.replace(/#.*|^---|^\.\.\./gm, "").trim() === "")
    .map(({ name }) => ({
      severity: "warning",
      message: `the rule file '${name}' is empty or has only comments, so it defines nothing`,
    }));

/** The faults of layout and keys in these files, for which a global may have been passed over. */
export const faultsOfReading = (sources: readonly Source[]): Diagnostic[] =>
  sources.flatMap((source) => faultsOf(() => readRuleFile(source)));

/** A `RuleFile` is taken as it is. A `Source` is read, and its names and types are checked. */
export function readRuleFiles(inputs: readonly (RuleFile | Source)[]): RuleFile[] {
  const read: RuleFile[] = [];
  const fresh = new Set<RuleFile>();
  const readOne = (input: RuleFile | Source): void => {
    const file = "rules" in input ? input : readRuleFile(input);
    read.push(file);
    if (file !== input) fresh.add(file);
  };
  const faults = inputs.flatMap((input) => faultsOf(() => readOne(input)));
  const beside = globalsIn([...fresh]);
  const files = read.map((file) => {
    if (!fresh.has(file)) return file;
    const own = beside.length > 0 ? { ...file, beside } : file;
    faults.push(...lintRuleFile(own));
    return own;
  });
  throwAny(faults);
  return files;
}

/** The fault, at the first file, if both define a global of one name. */
function clashOfGlobals(file: RuleFile, other: RuleFile): Diagnostic | undefined {
  const { global } = file;
  const taken = other.global && other !== file ? wordsOf(other.global) : [];
  const word = global && wordsOf(global).find((each) => taken.includes(each));
  if (!global || !word) return undefined;
  const source = { name: file.path, text: file.text };
  return {
    severity: "error",
    message: `${other.path} also defines a global '${word}'`,
    span: { source, start: global.at, end: global.at + global.name.length },
    hint: "give this one another name",
  };
}

function clashesOfGlobals(files: readonly RuleFile[], fresh: readonly RuleFile[]): Diagnostic[] {
  const later = (file: RuleFile): RuleFile[] => files.slice(files.indexOf(file) + 1);
  return fresh.flatMap((file) => later(file).flatMap((other) => clashOfGlobals(file, other) ?? []));
}

/** Earlier files come first. Loops are looked for from the rules of the `fresh` files. */
function combineRules(files: readonly RuleFile[], fresh: readonly RuleFile[]): RuleSet {
  throwAny([...clashes(files), ...clashesOfGlobals(files, fresh)]);
  const rules = ruleSet(files);
  throwAny(fresh.flatMap((file) => loopsIn(file, rules)));
  return rules;
}

export function assembleRules(inputs: readonly (RuleFile | Source)[]): RuleSet {
  const files = readRuleFiles(inputs);
  return combineRules(
    files,
    files.filter((file, at) => file !== inputs[at]),
  );
}

/**
 * Looks for loops through the files and the built-in ones together, and returns warnings. The files may
 * be a copy of rules/, so each takes the place of a built-in representation of its name.
 */
export function checkBeside(
  files: readonly RuleFile[],
  builtIns: readonly RuleFile[],
): Diagnostic[] {
  const warnings: Diagnostic[] = [];
  const others = builtIns.filter((builtIn) => {
    const path = builtIn.path.slice("rules".length);
    const isCopy = (file: RuleFile): boolean => file.path.replaceAll("\\", "/").endsWith(path);
    if (files.some(isCopy)) return false;
    const [clash] = files.flatMap(
      (file) => clashOf(file, builtIn) ?? clashOfGlobals(file, builtIn) ?? [],
    );
    if (clash) warnings.push({ ...clash, severity: "warning" });
    return !clash;
  });
  combineRules([...files, ...others], files);
  return warnings;
}
