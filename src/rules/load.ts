/** Makes one rule set of several files, and reports the faults of them all at once. */
import { InputError, type Diagnostic, type Source } from "../syntax/diagnostic.js";
import type { RuleFile } from "./format.js";
import { readRuleFile } from "./read.js";
import { ruleSet, type RuleSet } from "./rule-set.js";

/** Pairs of files that give one name to two representations of one kind of domain. */
export function nameClashes(files: readonly RuleFile[]): [RuleFile, RuleFile][] {
  const taken = new Map<string, RuleFile>();
  return files.flatMap((file): [RuleFile, RuleFile][] => {
    if (!file.representation) return [];
    const key = `${file.representation.for.text.slice(0, 3)} ${file.representation.name}`;
    const earlier = taken.get(key);
    taken.set(key, file);
    return earlier ? [[earlier, file]] : [];
  });
}

export function describeClash([file, other]: [RuleFile, RuleFile]): Diagnostic {
  const { name, at } = file.representation!;
  return {
    severity: "error",
    message: `${other.path} also defines a representation '${name}' for this kind of domain`,
    span: { source: { name: file.path, text: file.text }, start: at, end: at + name.length },
    hint: "give this one another name",
  };
}

/** A `RuleFile` is taken as it is, and a `Source` is read and checked. Earlier files come first. */
export function assembleRules(inputs: readonly (RuleFile | Source)[]): RuleSet {
  const faults: Diagnostic[] = [];
  const files = inputs.flatMap((input) => {
    try {
      return "rules" in input ? input : readRuleFile(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(...error.diagnostics);
      return [];
    }
  });
  faults.push(...nameClashes(files).map(describeClash));
  if (faults.length > 0) throw new InputError(faults);
  return ruleSet(files);
}
