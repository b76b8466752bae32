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
];

/** Every way to change one snippet in the data, or to drop one constraint. */
function* mutantsOf(data, key?) {
  if (typeof data !== "object" || !data || ["for", "match", "when"].includes(key)) return;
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
    for (const [label, mutant] of mutantsOf(child, name)) {
      yield [
        label,
        Array.isArray(data) ? data.with(Number(name), mutant) : { ...data, [name]: mutant },
      ];
    }
  }
}

function* mutatedFiles(file) {
  const bare = { ...file, rules: [], attributes: [] };
  for (const [label, representation] of mutantsOf(file.representation)) {
    yield [label, { ...bare, representation }];
  }
  for (const kind of ["rules", "attributes"]) {
    for (const entry of file[kind]) {
      for (const [label, mutant] of mutantsOf(entry)) yield [label, { ...bare, [kind]: [mutant] }];
    }
  }
}

/** Mutants that mean the same as their originals, and why. */
const HARMLESS = {
  "rules/collection/order.yaml: ?b . y .<= x": "the added case y = x follows from the rest",
  "rules/integer/operators.yaml: | i : int(2..?": "a factor of 1 is dropped",
  "rules/partition/same-part.yaml:  ?T, i .<= j": "the added case is a tautology",
  "rules/set/explicit-with-empty.yaml: ?least >= 1": "every size is 0 or at least 1",
  "rules/set/subsets.yaml: l) . j <= k": "no slot is both chosen and not chosen",
};

test("the checker catches every harmful mutant of the built-in rules", () => {
  const mutants = loadRules([]).files.flatMap((file) => [...mutatedFiles(file)]);
  const survivors = mutants
    .filter(([, file]) => [...checkRuleFile(file)].every(({ failure }) => !failure))
    .map(([label, file]) => `${file.path}: ${label}`);
  expect(survivors.filter((label) => !(label in HARMLESS))).toEqual([]);
  expect(mutants.length).toBeGreaterThan(300);
});
