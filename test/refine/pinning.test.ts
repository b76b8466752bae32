/** `--represent` for one constraint or for the search, and the kinds of model in a portfolio. */
import { expect, test } from "vitest";
import { check, countModels, models } from "../../src/index.js";

const PAIR = check(`find s : set (size 2) of int(1..4)
such that 1 in s, !(2 in s),
  max(s) > 2`);

const labelsOf = (spec, options) => [...models(spec, options)].map(({ label }) => label);

const ALL = labelsOf(PAIR, {});

/** The choice that a label gives the search, or the constraint at a place. */
function choiceIn(label, place) {
  const [searched, other = ""] = label.slice("s=".length).split(" + ");
  const [choice, places = ""] = other.split("@");
  return places.split(",").includes(place) ? choice : searched;
}

test.for([
  [["s=Explicit@3"], { 3: "Explicit" }],
  [["s=Explicit@search"], { search: "Explicit" }],
  [["s=Occurrence@2"], { 2.1: "Occurrence", 2.2: "Occurrence" }],
  [
    ["s=Occurrence@2.2", "s=Explicit@search,3"],
    { 2.2: "Occurrence", search: "Explicit", 3: "Explicit" },
  ],
  [
    ["s=Explicit", "s=Occurrence@2"],
    { search: "Explicit", 2.1: "Occurrence", 2.2: "Occurrence", 3: "Explicit" },
  ],
  [["s=Explicit@3", "s=Occurrence@3"], {}],
])("%s leaves exactly the models that agree with it", ([represent, fixed]) => {
  const agreeing = ALL.filter((label) =>
    Object.entries(fixed).every(([place, choice]) => choiceIn(label, place) === choice),
  ).sort();
  const all = labelsOf(PAIR, { represent });
  expect(all.toSorted()).toEqual(agreeing);
  expect(countModels(PAIR, { represent })).toBe(BigInt(agreeing.length));
  expect(labelsOf(PAIR, { represent, select: "recommended" })).toEqual([all[0]]);
  expect(labelsOf(PAIR, { represent, select: { portfolio: 20 } }).sort()).toEqual(agreeing);
});

test("without channelling, one place decides for all, and two that differ are an error", () => {
  const channelling = false;
  expect(labelsOf(PAIR, { represent: ["s=Explicit@3"], channelling })).toEqual(["s=Explicit"]);
  const represent = ["s=Explicit@3", "s=Occurrence@search"];
  expect(() => labelsOf(PAIR, { represent, channelling })).toThrow("needs channelling");
});

test("a place that is no constraint's is an error that lists the places", () => {
  expect(() => labelsOf(PAIR, { represent: ["s=Explicit@1"] })).toThrow("start at 2.1, 2.2, 3");
  expect(() => labelsOf(PAIR, { represent: ["s=Explicit@top"] })).toThrow("x=Explicit@12");
});

test.for([
  ["set (maxSize 3) of int(1..30)", [/=Explicit\w*$/, /=Occurrence$/]],
  [
    "function int(1..9) --> int(1..9)",
    [/=MatrixWith\w*$/, /=BoolMatrix$/, /=AsSet\(Explicit\w*\)$/],
  ],
  ["sequence (size 5, injective) of int(1..5)", [/=Matrix$/, /=BoolMatrix$/, /=Cycle$/]],
])("a portfolio for %s has each kind before a second flavour of any", ([domain, kinds]) => {
  const labels = labelsOf(check(`find x : ${domain}`), { select: { portfolio: kinds.length } });
  for (const kind of kinds) expect(labels).toContainEqual(expect.stringMatching(kind));
});
