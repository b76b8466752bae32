import { expect, test } from "vitest";
import { loadRules } from "../../src/files/rule-folders.js";
import { checkRuleFile } from "../../src/rules/verify/check.js";

const CHANGES = [
  [/ <= /g, " < "],
  [/ < /g, " <= "],
  [/ >= /g, " > "],
  [/ > /g, " >= "],
  [/ \.< /g, " .<= "],
  [/ \.<= /g, " .< "],
  [/int\(1\.\./g, "int(2.."],
  [/int\(2\.\./g, "int(3.."],
  [/(?<=\.\.\?\w+)\)/g, " - 1)"],
  [/ \/\\ /g, " \\/ "],
  [/ = (?=1$|\|\?|sum )/g, " != "],
];

/** Every way to change one snippet in the data, or to drop one constraint. */
function* mutantsOf(data, key?) {
  if (typeof data !== "object" || !data || ["for", "match", "when", "search"].includes(key)) return;
  if ("text" in data) {
    for (const [from, to] of CHANGES) {
      for (const { index, 0: found } of data.text.matchAll(from)) {
        const text = data.text.slice(0, index) + to + data.text.slice(index + found.length);
        const around = (from, to) => data.text.slice(Math.max(0, from), to);
        const end = index + found.length;
        const label = `${around(index - 6, index)}${to}${around(end, end + 1)}`;
        yield [label, { ...data, text }];
      }
    }
    if (key === "defined") yield ["no 'defined'", undefined];
    return;
  }
  for (const [name, child] of Object.entries(data)) {
    if (key === "structure" || key === "symmetry") {
      yield [`no '${child.about ?? child[0]}'`, data.filter((each) => each !== child)];
    }
    if (key === "premises") yield [`no premise ${name}`, data.filter((each) => each !== child)];
    for (const [label, mutant] of mutantsOf(child, name)) {
      yield [
        label,
        Array.isArray(data) ? data.with(Number(name), mutant) : { ...data, [name]: mutant },
      ];
    }
  }
}

const NO_RULES = { rules: [], attributes: [], globals: [], reformulations: [], implied: [] };

/** The labels of the file's mutants, each with whether it passes. */
function* outcomesOf(file) {
  for (const [label, representation] of mutantsOf(file.representation)) {
    const [verdict] = checkRuleFile({ ...file, ...NO_RULES, streamliners: [], representation });
    yield ["representation", label, !verdict.failure];
  }
  // The other mutants share one file, so that their representation is listed once. Each has its own place.
  const [mutated, labels] = [{ ...file, streamliners: [] }, []];
  for (const kind of Object.keys(NO_RULES)) {
    mutated[kind] = file[kind].flatMap((entry) =>
      [...mutantsOf(entry)].map(([label, mutant]) => ({
        ...mutant,
        at: labels.push([kind, label]) - 1,
      })),
    );
  }
  if (labels.length === 0) return;
  const verdicts = [...checkRuleFile(mutated)].filter(({ kind }) => kind !== "representation");
  expect(verdicts.length).toBe(labels.length);
  for (const { span, failure } of verdicts) yield [...labels[span.start], !failure];
}

/** Mutants that mean the same as their originals, and why. */
const HARMLESS = {
  "rules/collection/order.yaml: ?b . y .<= x": "the added case y = x follows from the rest",
  "rules/integer/operators.yaml: | i : int(2..?": "a factor of 1 is dropped",
  "rules/matrix/recognise.yaml:  ?w(i) > 0": "the other case states the constraint in full",
  "rules/matrix/recognise.yaml:  be ?c > 0": "the other case states the constraint in full",
  "rules/partition/implied.yaml: 1..?hi - 1) ": "the total fixes the load that is left out",
  "rules/partition/implied.yaml: l k : int(2..?": "the total fixes the load that is left out",
  "rules/partition/running-number.yaml:  ?w(i) > 0": "the other case states the constraint in full",
  "rules/partition/running-number.yaml:  be ?c > 0": "the other case states the constraint in full",
  "rules/sequence/cycle.yaml: l k : int(2..|": "the circuit fixes the successor that is left out",
  "rules/sequence/cycle.yaml: no 'distinct'": "it follows from the circuit",
  "rules/sequence/cycle.yaml: no 'one-circuit'": "it follows from the distinct values",
  "rules/sequence/cycle.yaml: |?T| > 2": "it follows from the distinct values",
  "rules/set/routes.yaml: f, |r| >= 0": "the empty route is ruled out beside it",
  "rules/set/routes.yaml: no 'moves-on'": "it follows from the positions",
  "rules/partition/same-part.yaml:  ?T, i .<= j": "the added case is a tautology",
  "rules/set/explicit-with-empty.yaml: ?least >= 1": "every size is 0 or at least 1",
  "rules/set/subsets.yaml: l) . j <= k": "no slot is both chosen and not chosen",
};

test("the checker catches every harmful mutant of the built-in rules", () => {
  const outcomes = loadRules([]).files.flatMap((file) =>
    [...outcomesOf(file)].map(([kind, label, passes]) => ({
      kind,
      label: `${file.path}: ${label}`,
      passes,
    })),
  );
  const survivors = outcomes.filter(({ passes }) => passes).map(({ label }) => label);
  expect([...new Set(survivors)].sort()).toEqual(Object.keys(HARMLESS).sort());
  expect(outcomes.length).toBeGreaterThan(400);
  for (const kind of Object.keys(NO_RULES))
    expect(outcomes.filter((each) => each.kind === kind).length, kind).toBeGreaterThan(3);
});
