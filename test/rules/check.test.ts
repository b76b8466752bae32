import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { describeRepresentations } from "../../scripts/representations.mjs";
import { loadRules, loadRulesToCheck } from "../../src/files/rule-folders.js";
import { checkRuleFile } from "../../src/rules/verify/check.js";
import { namedForms } from "../../src/rules/verify/globals/forms.js";
import { COLLECTION_KINDS } from "../../src/syntax/types.js";
import { everyNth, IS_FULL } from "../support/extent.js";
import { failuresOf, MARKER, rule, verdictsOn } from "./helpers.js";

const isVerifiable = ([, { calls }]) => !calls;

/** Only the smallest instances, on which a few rules are inconclusive. A global has nothing but samples. */
const SHALLOW = { size: 4, effort: 0, assignments: 200 };

const LONG_LISTS = ["rules", "globals", "implied", "lemmas", "normalisations", "streamliners"];

/** With a third of each long list, in the short run. */
const thinned = (file) => ({
  ...file,
  ...Object.fromEntries(LONG_LISTS.map((key) => [key, everyNth(file[key], 3)])),
});

describe("every built-in rule passes", () => {
  const { files, rules } = loadRulesToCheck([]);
  test.each(files.map((file) => [file.path, thinned(file)]))("%s", (_, file) => {
    const isDeep = IS_FULL || file.global !== undefined;
    const verdicts = [...checkRuleFile(file, isDeep ? undefined : SHALLOW, rules)];
    const failures = verdicts.flatMap(({ name, failure }) =>
      failure ? [name, failure.message, ...failure.counterexample] : [],
    );
    expect(failures).toEqual([]);
    if (isDeep) expect(verdicts.flatMap(({ doubt }) => doubt?.message ?? [])).toEqual([]);
    expect(verdicts.length).toBe(
      [
        file.rules,
        file.neighbourhoods,
        file.attributes,
        file.globals,
        file.streamliners,
        file.reformulations,
        file.implied,
        file.channels,
        file.normalisations,
        file.lemmas,
        file.representation ?? [],
        file.global ? [file.global, ...namedForms({ data: file.global }).filter(isVerifiable)] : [],
      ].flat().length,
    );
  });
});

test("docs/representations.md is current: node scripts/representations.mjs", () => {
  const page = describeRepresentations(loadRules([]), COLLECTION_KINDS);
  expect(fs.readFileSync("docs/representations.md", "utf8")).toBe(page);
});

test("three rules of the ESRA report are refuted, and their corrections pass", () => {
  const verdicts = ["intersection", "mapping"].flatMap((name) =>
    verdictsOn(fs.readFileSync(`test/fixtures/rules/esra-${name}.yaml`, "utf8")),
  );
  const refuted = verdicts.filter(({ failure }) => failure);
  const sides = ({ name, failure }) => [
    name,
    ...failure.counterexample.slice(-2).map((line) => line.split(" ").at(-1)),
  ];
  expect(refuted.map(sides)).toEqual([
    ["fourth", "true", "false"],
    ["seventh", "true", "false"],
    ["third", "false", "true"],
  ]);
  expect(verdicts.filter(({ name }) => name.endsWith("corrected")).length).toBe(3);
});

test("the counterexample is a smallest one", () => {
  expect(failuresOf(rule("|?a union ?b|", "|?a| + |?b|", "isSet(?a)"))).toEqual([
    [
      "2:5: the two sides of 'mine' differ",
      "?a = {1}",
      "?b = {1}",
      "the left side, |?a union ?b|, is 1",
      "the right side is 2",
    ].join("\n"),
  ]);
});

describe("a rewrite fails", () => {
  test.each([
    ["on definedness", rule("?a / ?a", "1"), /\?a = 0\n.* is undefined\nthe right side is 1/],
    ["out of range", rule("?m[?i] != ?x", "!(?m[?i] = ?x)"), /\?m = \[[^\]]*\]/],
    ["on repeats", rule("|toSet(?c)|", "|?c|", "!isPartition(?c)"), /\?c = mset\(1, 1\)/],
    [
      "on a nested type",
      rule("?x in ?s", "?x in int(?s)", "isSet(?s)"),
      /\?s has type set of bool/,
    ],
    ["if it counts support", rule("|?s|", "|support(?s)|", "isSet(?s)"), /another answer/],
    ["if it orders members", rule("sorted(?s)", "members(?s)"), /another answer/],
    ["if it assumes a valid list", rule("toPartition(?l)", "asPartition(?l)"), /another answer/],
    ["whether static or not", rule("|?x|", "?x", "isInt(?x) /\\ !static(?x)"), /\?x = -1/],
    [
      "if unprovable is not false",
      rule("|?x|", "-?x", "isInt(?x) /\\ !provably(?x > 0)"),
      /\?x = 1/,
    ],
    [
      "if nothing fits its guard",
      rule("|?a|", "0", "isSet(?a) /\\ isMSet(?a)"),
      /no instance exercised/,
    ],
    [
      "if nothing satisfies it",
      rule("|?x|", "0", "isInt(?x) /\\ provably(?x < ?x)"),
      /no instance exercised/,
    ],
  ])("%s", (_, text, expected) => {
    expect(failuresOf(text)).toEqual([expect.stringMatching(expected)]);
  });
});

test.each([
  rule("(?a, ?b, ?c, ?d) in ?r", "exists t in ?r . t = (?a, ?b, ?c, ?d)"),
  rule("?a / ?a", "1", undefined, "?a != 0"),
  rule("|?x|", "?x", "isInt(?x) /\\ provably(?x >= 0)"),
  rule("|range(?f)|", "|?f|", "has(?f, injective)"),
  rule("?a subsetEq ?b", "forAll e in ?a . e in ?b", "isSet(?a)"),
  MARKER,
])("a sound file passes: %#", (text) => expect(failuresOf(text)).toEqual([]));

describe("a representation fails", () => {
  const marker = (from, to) => MARKER.replace(from, () => to);
  const least = (when) =>
    `${MARKER}  - { name: least, match: min(?self), when: '${when}', into: 'values[1]', defined: count > 0 }`;
  test.each([
    [
      "without a value",
      marker("int(?lo..?hi)", "int(?lo + 1..?hi)"),
      /no encoding[^]*the value = \{\}/,
    ],
    ["with a stray value", marker("int(?lo..?hi)", "int(0..?hi)"), /breaks '(minS|s)ize'/],
    ["with two encodings", marker("k > count ->", "k > count + 1 ->"), /more than one encoding/],
    ["with a wrong encode", marker('"|?value|"', "?lo"), /^9:10: 'encode' gives count = 0/],
    [
      "with a short encode",
      marker("padded(sorted(?value), ?hi)", "sorted(?value)"),
      /^10:12: .*outside/,
    ],
    [
      "with a weak break",
      marker("before(values[k - 1], values[k])", "!before(values[k], values[k - 1])"),
      /does not do the work of 'distinct'/,
    ],
    [
      "on an empty domain",
      marker("k <= count ]", "k <= count, values[k] in ?T ]"),
      /of int\(1\.\.0\)/,
    ],
    [
      "on nested members",
      marker("before(values[k - 1], values[k])", "values[k - 1] < values[k]"),
      /cannot be applied[^]*the domain is set/,
    ],
    ["with a false order", `order: "(count, values)"\n${MARKER}`, /^1:9: 'order' does not/],
    [
      "if not ascending",
      `ascending: true\n${marker("[ values[k] |", "[ values[count + 1 - k] |")}`,
      /'ascending' is claimed/,
    ],
    ["if a rule needs broken symmetry", least("isInt(?T)"), /the two sides of 'least' differ/],
    [
      "if it takes no domain",
      marker("finite(?T)", "false"),
      /no instance exercised the representation/,
    ],
  ])("%s", (_, text, expected) => {
    expect(failuresOf(text)).toEqual([expect.stringMatching(expected)]);
  });

  test("but not if the rule's guard asks for broken symmetry", () => {
    expect(failuresOf(least("isInt(?T) /\\ symmetryBroken(?self)"))).toEqual([]);
  });
});

test("an attribute rule may assume only the attributes that it names", () => {
  const file = (names) =>
    `attributes:\n  - { for: 'function (${names}) ?A --> ?B', means: '|?self| = |?B|' }`;
  expect(failuresOf(file("surjective, injective"))).toEqual([]);
  expect(failuresOf(file("surjective"))).toEqual([
    expect.stringMatching(/rejects a value that has the attribute 'surjective'/),
  ]);
});

test("a false claim of 'renamable' is refuted", () => {
  const claimed = `${MARKER}renamable: true\n`;
  expect(failuresOf(claimed)).toEqual([]);
  const descending = claimed
    .replace("before(values[k - 1], values[k])", "before(values[k], values[k - 1])")
    .replace(
      "sorted(?value), ?hi",
      "[ sorted(?value)[|?value| + 1 - k] | k : int(1..|?value|) ], ?hi",
    );
  expect(failuresOf(descending).join()).toContain("'renamable' is claimed");
});
