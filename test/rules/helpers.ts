import { loadRules } from "../../src/files/rule-folders.js";
import { readRuleFiles } from "../../src/rules/load.js";
import { ruleSet } from "../../src/rules/rule-set.js";
import { checkRuleFile } from "../../src/rules/verify/check.js";
import { InputError, locate } from "../../src/syntax/diagnostic.js";

export const describeFault = ({ span, message, hint }) =>
  `${locate(span).line}:${locate(span).column}: ${message}${hint ? ` (${hint})` : ""}`;

export function faultsOf(action) {
  try {
    action();
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

/** What loading this text beside the built-in rules reports. */
export const loadErrors = (text) =>
  faultsOf(() => loadRules([], [{ name: "mine.yaml", text }])).map(describeFault);

export function verdictsOn(text) {
  const [file] = readRuleFiles([{ name: "mine.yaml", text }]);
  const beside = file.channels.length > 0 ? loadRules([]).files : [];
  return [...checkRuleFile(file, undefined, ruleSet([file, ...beside]))];
}

/** With the doubts of the checks that are inconclusive. */
export const failuresOf = (text) =>
  verdictsOn(text).flatMap(({ failure, doubt }) => {
    if (doubt) return `inconclusive: ${describeFault(doubt)}`;
    return failure ? [describeFault(failure), ...failure.counterexample].join("\n") : [];
  });

export const MARKER = `representation: Marker
for: set (minSize ?lo, maxSize ?hi) of ?T      # absent attributes are inferred
when: finite(?T)
parts:
  count: int(?lo..?hi)
  values: matrix indexed by [int(1..?hi)] of ?T
members: "[ values[k] | k : int(1..?hi), k <= count ]"
encode:
  count: "|?value|"
  values: "padded(sorted(?value), ?hi)"
structure:
  distinct: "allDiff([ values[k] | k : int(1..?hi), k <= count ])"
symmetry:
  - about: the used slots can be permuted
    break: "forAll k : int(2..?hi) . k <= count -> before(values[k - 1], values[k])"
    replaces: distinct
  - about: the unused slots can hold anything
    break: "forAll k : int(1..?hi) . k > count -> fixed(values[k])"
rules:
  - { name: size-is-count, match: "|?self|", into: count }
`;

/** A file of one general rule, whose `match` is on line 3. */
export const rule = (match, into, when?, defined?) =>
  ["rules:", "  - name: mine"]
    .concat(
      Object.entries({ match, into, when, defined }).flatMap(([key, text]) =>
        text ? `    ${key}: '${text}'` : [],
      ),
    )
    .join("\n");
