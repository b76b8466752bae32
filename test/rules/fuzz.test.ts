import fc from "fast-check";
import { expect, test } from "vitest";
import { loadRules } from "../../src/files/rule-folders.js";
import { checkRuleFile } from "../../src/rules/verify/check.js";
import { formatDiagnostic } from "../../src/syntax/diagnostic.js";
import { faultsOf } from "./helpers.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const seed = Number(process.env.FUZZ_SEED ?? 1);

const texts = loadRules([]).files.map(({ text }) =>
  text.replace(/^representation: /m, "representation: My"),
);
const split = (text) => text.match(/\??\w+|\s+|[^]/g);
const words = [...new Set(texts.flatMap(split))].filter((word) => /\w/.test(word));
const ODD = [
  ..."[]{}()|:,!&*#>-'\"\\?$_\t\n\0",
  "- ",
  ": ",
  "---",
  "&a",
  "*a",
  "!!set",
  "..",
  "\ud800",
];
const PHRASES = [
  "99999999999999999999",
  "{}",
  "[]",
  "int",
  "int(1..)",
  "1 / 0",
  "__proto__",
  "toString",
];

const edit = fc.record({
  at: fc.nat(),
  action: fc.constantFrom(
    "replace",
    "replace",
    "alike",
    "alike",
    "alike",
    "insert",
    "delete",
    "line",
  ),
  token: fc.oneof(fc.constantFrom(...words), fc.constantFrom(...ODD, ...PHRASES)),
  other: fc.nat(),
});

function mutate(text, { at, action, token, other }) {
  const tokens = action === "line" ? text.split(/^/m) : split(text);
  const alike = [...tokens.keys()].filter((place) => tokens[place].startsWith("?"));
  if (action === "alike" && alike.length > 0) {
    tokens[alike[at % alike.length]] = other % 2 ? token : tokens[alike[other % alike.length]];
  } else if (action === "line" || action === "delete") tokens.splice(at % tokens.length, 1);
  else tokens.splice(at % tokens.length, action === "replace" ? 1 : 0, token);
  return tokens.join("");
}

test("a mutated rule file loads, or gets located errors", () => {
  const counts = { loaded: 0, refused: 0 };
  const property = fc.property(
    fc.constantFrom(...texts),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    (original, edits) => {
      const text = edits.reduce(mutate, original);
      let rules;
      const faults = faultsOf(() => (rules = loadRules([], [{ name: "mine.yaml", text }])));
      counts[rules ? "loaded" : "refused"]++;
      // Checking is slow, so only some of the files that load go on to it.
      if (rules && counts.loaded % 8 === 0) {
        faults.push(...[...checkRuleFile(rules.files[0])].flatMap(({ failure }) => failure ?? []));
      }
      for (const fault of faults)
        expect(formatDiagnostic(fault), text).toMatch(/^mine\.yaml:\d+:\d+: /);
    },
  );
  fc.assert(property, { seed, numRuns: RUNS, endOnFailure: true });
  expect(Math.min(counts.loaded, counts.refused)).toBeGreaterThan(RUNS / 50);
});

test.each([
  ["nested YAML", `rules: ${"[".repeat(20_000)}`],
  ["an expanding alias", "a: &a [x, x]\nb: &b [*a, *a]\nrules: *b"],
])("%s is refused", (_, text) => {
  expect(faultsOf(() => loadRules([], [{ name: "mine.yaml", text }]))).not.toEqual([]);
});
