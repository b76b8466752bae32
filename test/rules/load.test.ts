import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { loadOnlyRules, loadRules, loadRulesToCheck } from "../../src/files/rule-folders.js";
import { KEYS } from "../../src/rules/format.js";
import { describeFault, faultsOf, loadErrors, MARKER, rule } from "./helpers.js";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-rules-"));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function folderOf(files) {
  const folder = fs.mkdtempSync(path.join(scratch, "folder-"));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

const namesOf = (rules) => rules.representations("set").map(({ name }) => name);
const marker = (from, to) => MARKER.replace(from, () => to);

describe("a mistake gets one located message", () => {
  test.each([
    ["rules: [", /^1:\d+: invalid YAML/],
    ["rules: []\n---\nrules: []", /^2:1: .*one document/],
    ["- name: x", /^1:1: a rule file must be lines/],
    ["rules: none", /^1:8: 'rules' must be a list/],
    ["version: 4\nfuture: 1", /^1:10: this file is in rule format 4.*upgrade/],
    ["version: one", /^1:10: 'version' is a whole number/],
    ["structure: {}", /^1:1: 'structure' belongs to a representation/],
    ["rules:\n  - { name: x, match: '|?a|' }", /^2:5: a rule needs 'into'/],
    [marker("members:", "membres:"), /^7:1: unknown key 'membres' \(did you mean 'members'/],
    [marker("finite(?T)", "!finite(?T)"), /^3:7: .*as a tag.*quotes/],
    [marker("finite(?T)", "!!js/function x"), /^3:7: .*as a tag/],
    [marker("finite(?T)", '"true /\\ true"'), /^3:14: .*drops a single backslash/],
    [marker("finite(?T)", "finte(?T)"), /^3:7: .*did you mean 'finite'/],
    [marker("finite(?T)", "true \\/ finite(?U)"), /^3:22: expected a metavariable/],
    [marker("when: finite(?T)", "givens: perhaps"), /^3:9: 'givens' is true or false/],
    [marker("Marker", "My Marker"), /^1:17: 'My Marker' is not a name/],
    [marker("Marker", "Explicit"), /^1:17: rules\/set\/explicit.yaml also defines/],
    [MARKER.replaceAll("count", "true"), /^5:3: 'true' is a word of Essence/],
    [marker("minSize", "minSise"), /^2:11: .*did you mean 'minSize'/],
    [marker("minSize ?lo", "minSize 1"), /^2:11: an attribute in a pattern takes a metavariable/],
    [marker("of ?T ", "of int "), /^2:40: an element domain in a pattern is a metavariable/],
    [marker(/for: .*/, "for: bool"), /^2:6: 'for' needs a collection's domain/],
    [marker('  count: "|?value|"\n', ""), /^8:1: 'encode' gives no value for the part 'count'/],
    [marker('count: "|', 'cuont: "|'), /^9:3: there is no part called 'cuont'/],
    [marker("replaces: distinct", "replaces: other"), /^16:15: 'structure' has no entry/],
    [marker("?lo..?hi", "?lo..?high"), /^5:19: the metavariable '\?high' is not bound/],
    [marker("|?value|", "?value"), /^9:11: expected int, found set of int/],
    [marker("[ values[k] |", "[ {values[k]} |"), /^7:11: expected matrix .* of int, found/],
    [marker('"|?self|"', '"|?s|"'), /^20:36: .*must mention \?self/],
    [marker('"|?self|"', '"?hi in ?self"'), /^20:36: 'for' has already bound '\?hi'/],
    [rule("|asSet(?l)|", "|?l|"), /^3:14: a pattern cannot use 'asSet'/],
    [rule("?a union", "?a"), /^3:\d+: expected/],
    [rule("?a", "?a"), /^3:13: a pattern starts with an operator/],
    [rule("toSett(?a)", "?a"), /^3:13: 'toSett' is neither.*did you mean 'toSet'/],
    [rule("toInt({?a})", "1"), /^3:13: 'toInt' cannot be applied/],
    [rule("?a union ?b", "?c"), /^4:12: the metavariable '\?c' is not bound/],
    [rule("?a union ?b", "?c", "false"), /^4:12: the metavariable '\?c' is not bound/],
    [rule("?a subset ?b", "|?a|"), /^4:12: expected bool, found int/],
    [rule("?a subset ?b", "?a + ?b > 0"), /^4:\d+: '\+' cannot be applied/],
    [rule("?a subsetEq ?b", "true /\\ ?a subsetEq ?b"), /^2:5: the rule 'mine' loops/],
    [rule("?a union ?b", "?b union ?a"), /^2:5: the rule 'mine' loops/],
    [rule("?x + 1", "(?x * 1) + 1"), /^2:5: the rule 'mine' loops/],
    [rule("toInt(?b)", "1 - toInt(?b)", "static(?b)"), /^2:5: the rule 'mine' loops/],
    [rule("?a subsetEq ?b", "?b supsetEq ?a", "isSet(?a)"), /loops: through 'superset' \(rules/],
    [marker("into: count", 'into: "0 + |?self|"'), /^20:5: the rule 'size-is-count' loops/],
    ["attributes:\n  - { for: set of ?T, means: true }", /^2:12: 'for' must start with the attr/],
    [
      "attributes:\n  - { for: 'function (injective, surjective) ?A --> ?B', means: '|?A| = |?B|' }",
      /^2:5: this rule assumes 'surjective', and a rule for that assumes 'injective'/,
    ],
  ])("%#: %s", (text, expected) => {
    expect(loadErrors(text)).toEqual([expect.stringMatching(expected)]);
  });

  test("on the right line and column of folded or escaped text", () => {
    const head = "rules:\n  - name: x\n    match: ?a subset ?b\n";
    expect(loadErrors(`${head}    into: >-\n      true /\\\n      ?oops\n`)[0]).toMatch(/^6:7: /);
    expect(loadErrors(`${head}    into: "true /\\\\ true \\\\/ ?oops"`)[0]).toMatch(/^4:30: /);
  });

  test("and the mistakes of several files come at once", () => {
    const folder = folderOf({ "a.yaml": "rulez: []\nversoin: 1", "b.yml": rule("|?a|", "?b") });
    const places = faultsOf(() => loadRules([folder])).map(({ span }) => span.source.name);
    expect(places.map((name) => path.basename(name))).toEqual(["a.yaml", "a.yaml", "b.yml"]);
  });
});

test("a rule that recurs on smaller operands is no loop", () => {
  expect(loadErrors(rule("|?a union ?b|", "|?a| + |?b - ?a|", "isSet(?a)"))).toEqual([]);
  expect(
    loadErrors(rule("?a != ?b", "exists x in ?a . forAll y in ?b . x != y", "isSet(?a)")),
  ).toEqual([]);
});

describe("files as people save them", () => {
  const meaningOf = (content) => {
    const [{ representation, rules }] = loadOnlyRules([folderOf({ "m.yaml": content })]).files;
    return JSON.stringify([representation, rules], (key, value) => (key === "at" ? 0 : value));
  };
  test.each(
    Object.entries({
      "byte-order mark": `\ufeff${MARKER}`,
      "UTF-16": Buffer.from(`\ufeff${MARKER}`, "utf16le"),
      "Windows-1252": Buffer.from(`# caf\u00e9\n${MARKER}`, "latin1"),
      CRLF: MARKER.replaceAll("\n", "\r\n"),
      CR: MARKER.replaceAll("\n", "\r"),
      tabs: MARKER.replace(/^(?: {2})+/gm, (indent) => "\t".repeat(indent.length / 2)),
      "no-break spaces": MARKER.replaceAll(" ", "\u00a0"),
      "no final newline": MARKER.trimEnd(),
      "trailing comma": marker("count }", "count, }"),
      "curly quotes": MARKER.replace(/"([^"]*)"/g, "“$1”"),
      "single quotes": MARKER.replaceAll('"', "'"),
    }),
  )("%s", (_, content) => expect(meaningOf(content)).toBe(meaningOf(MARKER)));

  test("typeset symbols", () => {
    expect(loadErrors(marker("k - 1", "k − 1").replace("<=", "≤").replace("fix", "ﬁx"))).toEqual(
      [],
    );
  });
});

describe("folders", () => {
  test("the user's files come first, from any depth, and a folder named twice counts once", () => {
    const folder = folderOf({ "deep/m.yaml": MARKER, "notes.txt": "[", ".hidden.yaml": "[" });
    expect(namesOf(loadRules([folder, folder]))).toEqual(["Marker", ...namesOf(loadRules([]))]);
  });

  test("a missing or empty folder is an error", () => {
    expect(() => loadRules([path.join(scratch, "none")])).toThrow(/no such file or folder/);
    expect(() => loadRules([folderOf({})])).toThrow(/there are no rule files/);
  });

  test("a copy of rules/ can be checked, and loads alone without a deleted file", () => {
    const copy = folderOf({});
    fs.cpSync("rules", copy, { recursive: true });
    const { files, clashes } = loadRulesToCheck([copy]);
    expect([files.length, clashes.map(describeFault)]).toEqual([loadRules([]).files.length, []]);
    fs.rmSync(path.join(copy, "set/occurrence.yaml"));
    const rest = namesOf(loadRules([])).filter((name) => name !== "Occurrence");
    expect(namesOf(loadOnlyRules([path.join(copy, "set")]))).toEqual(rest);
  });
});

test("the JSON Schema has the keys that the reader has", () => {
  const schema = JSON.parse(fs.readFileSync("rules/schema.json", "utf8"));
  const all = ({ required, optional }) => [...required, ...optional];
  const top = [...all(KEYS.file), ...all(KEYS.representation)];
  expect(Object.keys(schema.properties).sort()).toEqual(top.sort());
  expect(["representation", ...schema.dependencies.representation]).toEqual(
    KEYS.representation.required,
  );
  for (const [name, { required, properties }] of Object.entries(schema.definitions)) {
    expect(required).toEqual(KEYS[name].required);
    expect(Object.keys(properties).sort()).toEqual(all(KEYS[name]).sort());
  }
});
