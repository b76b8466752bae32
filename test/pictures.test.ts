/** Which pictures suit a solution, and what is in them. */
import { expect, test } from "vitest";
import { analyse } from "../src/editor/analysis.js";
import { placementsBy } from "../src/editor/pictures/placements.js";
import { shownSolution } from "../src/editor/tables.js";
import { generateModels, USUAL_OPTIONS } from "../src/emit/models.js";
import { loadRules } from "../src/files/rule-folders.js";
import { readInstance } from "../src/translate/instance.js";
import { readSolution } from "../src/translate/solution.js";

function pictures(specification, solution) {
  const rules = loadRules([]);
  const text = `letting T be new type enum {a, b}\nletting M be new type enum {m, n}\n${specification}`;
  const { spec, diagnostics } = analyse({ name: "p.essence", text });
  expect(diagnostics).toEqual([]);
  const instance = readInstance(spec, undefined);
  const values = readSolution(spec, instance, { name: "p.solution", text: solution });
  const selection = { kind: "recommended" };
  const [model] = generateModels(spec, rules, { ...USUAL_OPTIONS, selection }).models;
  const placed = placementsBy(
    model,
    spec,
    instance,
  )(values).map(({ title, shapes }) => [
    title,
    ...shapes.map((shape) => Object.values(shape).join("|")),
  ]);
  return { placed, shown: shownSolution(spec, instance.enums, values) };
}

test.each([
  [
    "a global for each machine",
    `find s : matrix indexed by [T, M] of int(0..9)
     such that forAll k : M . disjunctive([s[t, k] | t : T], [2, 3])`,
    "letting s be [[0, 2; M], [2, 5; M]; T]",
    [["s", "a|a|m|0|2", "b|b|m|2|5", "a|a|n|2|4", "b|b|n|5|8"]],
  ],
  [
    "tasks that are apart on a chosen machine",
    `find s : function (total) T --> int(0..9)\nfind on : function (total) T --> M
     such that forAll t, u : T, t != u, on(t) = on(u) . s(t) + 2 <= s(u) \\/ s(u) + 2 <= s(t)`,
    "letting s be function(a --> 1, b --> 0)\nletting on be function(a --> n, b --> m)",
    [["s", "a|a|n|1|3", "b|b|m|0|2"]],
  ],
  [
    "tasks that use machines",
    `find s : matrix indexed by [T] of int(0..9)\nfind uses : matrix indexed by [T, M] of bool
     such that noSharedUse(uses, s, [[1, 2], [3, 4]])`,
    "letting s be [0, 5; T]\nletting uses be [[false, true; M], [true, false; M]; T]",
    [["s", "a|a|n|0|2", "b|b|m|5|8"]],
  ],
  [
    "each task once, for several resources in a period",
    `find s : function (total) T --> int(0..9)
     such that forAll r : int(1..2) . forAll now : int(0..5) .
       (sum t : T . toInt(s(t) <= now /\\ now < s(t) + 2) * r) <= 3`,
    "letting s be function(a --> 0, b --> 2)",
    [["s", "a|a|a|0|2", "b|b|b|2|4"]],
  ],
  [
    "rectangles",
    "find x, y, z : int(0..9)\nsuch that diffn([x, y], [z, 0], [1, 2], [3, 4])",
    "letting x be 0\nletting y be 1\nletting z be 2",
    [["x, y, z", "x|0|2|1|3", "y|1|0|2|4"]],
  ],
  [
    "nothing for bins, or for a global that need not hold",
    `find bin, start : matrix indexed by [T] of int(1..2)\nfind p : bool
     such that forAll k : int(1..2) . (sum t : T . toInt(bin[t] = k) * 2) <= 3, p -> disjunctive(start, [2, 2])`,
    "letting bin be [1, 2; T]\nletting start be [1, 1; T]\nletting p be false",
    [],
  ],
])("draws %s", (_, specification, solution, expected) => {
  expect(pictures(specification, solution).placed).toEqual(expected);
});

test("partitions are groups, and a table is coloured where its entries are kinds", () => {
  const { shown } = pictures(
    `find weeks : function M --> partition from T\nfind rota : function (T, int(1..2)) --> M
     find square : matrix indexed by [int(1..2), int(1..2)] of int(1..4)`,
    `letting weeks be function(n --> partition({a}, {b}))
     letting rota be function((a, 1) --> n, (b, 2) --> m)\nletting square be [[1, 2], [3, 4]]`,
  );
  expect(shown.map(({ groupings, grid }) => groupings ?? grid.colours)).toEqual([
    [{ head: "n", groups: [["a"], ["b"]] }],
    ["m", "n"],
    undefined,
  ]);
});

test("a global's picture names its lists, and leaves out no role that it needs", () => {
  const text = `version: 3
global:
  name: early
  operands: { times: list(int), limit: int }
  means: "forAll t in times . t <= limit"
  picture: { start: limit }`;
  expect(() => loadRules([], [{ name: "early.yaml", text }])).toThrow(
    /(?=.*picture needs 'length')(?=.*'limit' is not an operand that is a list)/s,
  );
});
