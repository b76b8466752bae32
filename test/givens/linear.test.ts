/** Linear models of assignment, covering and location, and the orders that they are searched in. */
import { expect, test } from "vitest";
import { check, solve, translateParameter } from "../../src/index.js";
import { bodyOf, expectExact } from "../refine/helpers.js";
import { modelOf } from "./helpers.js";

const HEAD = `given m, n : int(0..)
letting F be domain int(1..m) letting C be domain int(1..n)
given fixed : matrix indexed by [F] of int
given cost, need : matrix indexed by [C, F] of int
`;

const SMALL = `letting m be 3 letting n be 2 letting fixed be [4, 9, 2]
letting cost be [[1, 5, 5], [7, -2, 3]] letting need be [[3, 1, 0], [3, 0, 1]]`;

const EMPTY = `letting m be 0 letting n be 0 letting fixed be [] letting cost be [] letting need be []`;

/** The order that translating gives the model. */
function orderOf(text, parameters = SMALL) {
  const translated = translateParameter(modelOf(HEAD + text), parameters);
  const [, list] = /_order be \[([^\];]*)/.exec(translated) ?? [];
  return list?.split(",").map(Number);
}

/** The objective of the first solution that a search in the model's order finds. */
async function firstOf(text, parameters = SMALL, options = {}) {
  const found = [];
  await solve(check(HEAD + text), {
    parameters,
    model: modelOf(HEAD + text, options),
    solver: "gecode",
    onProgress: ({ objective }) => objective !== undefined && found.push(objective),
  });
  return found[0];
}

test.each([
  "find s : set of F minimising sum f in s . fixed[f] such that forAll c : C . exists f in s . need[c, f] > 0",
  `find x : matrix indexed by [F] of int(0..1) minimising sum f : F . fixed[f] * x[f]
   such that forAll c : C . 1 <= sum([x[f] | f : F, need[c, f] > 0])`,
])("a cover leaves the dearest out first: %s", async (text) => {
  expect(orderOf(text)).toEqual([2, 1, 3]);
  expect(await firstOf(text)).toBe(4);
  await expectExact(HEAD + text, EMPTY);
});

test("a packing takes the best yield first", async () => {
  const text = `find s : set of F maximising sum f in s . fixed[f]
    such that forAll c : C . (sum f in s . need[c, f]) <= 3`;
  expect(orderOf(text)).toEqual([2, 3, 1]);
  expect(await firstOf(text)).toBe(11);
});

test("a clique starts with the vertices that rule out the fewest", () => {
  const text =
    "find s : set of F maximising |s| such that forAll {a, b} subsetEq s . fixed[a] + fixed[b] > 6";
  expect(orderOf(text)).toEqual([2, 1, 3]);
});

const ASSIGNMENT = `find to : function (total) C --> F minimising sum c : C . cost[c, to(c)]
  such that forAll f : F . (sum c in preImage(to, f) . need[c, f]) <= fixed[f]`;

test("an assignment tries the cheapest first, unless that would use more than there is room for", async () => {
  const amounts = "letting cost be [[1, 9], [1, 2]] letting need be [[4, 1], [4, 1]]";
  const within = (room) => `letting m be 2 letting n be 2 letting fixed be ${room} ${amounts}`;
  expect(orderOf(ASSIGNMENT, within("[9, 9]"))).toEqual([0, 1, 2, 3]);
  expect(orderOf(ASSIGNMENT, within("[5, 2]"))).toEqual([0, 1, 3, 2]);
  expect(await firstOf(ASSIGNMENT, within("[5, 2]"))).toBe(3);
  await expectExact(HEAD + ASSIGNMENT, EMPTY);
});

test.each([
  `find open : set of F find to : function (total) C --> F
   minimising (sum f in open . fixed[f]) + sum c : C . cost[c, to(c)]
   such that forAll c : C . to(c) in open, forAll f in open . (sum c in preImage(to, f) . need[c, f]) <= 3`,
  `find open : matrix indexed by [F] of int(0..1) find to : matrix indexed by [C] of F
   minimising (sum f : F . fixed[f] * open[f]) + sum c : C . cost[c, to[c]]
   such that forAll c : C . open[to[c]] = 1, forAll f : F . (sum c : C . toInt(to[c] = f) * need[c, f]) <= 3`,
  `find to : function (total) C --> F
   minimising (sum f in range(to) . fixed[f]) + sum (c, f) in to . cost[c, f]`,
])("a location problem is linear: %s", async (text) => {
  const model = modelOf(HEAD + text);
  expect(model.label).toContain("to=BoolMatrix");
  expect(bodyOf(model)).toMatch(/toInt\(to_BoolMatrix\[(\w), (\w)\]\) \* cost\[\1, \2\]/);
  await expectExact(HEAD + text, SMALL);
});

test("one constraint that is not linear leaves the smaller model", () => {
  expect(modelOf(`${HEAD + ASSIGNMENT}, to(1) * to(n) > 2`).label).toBe("to=Matrix");
});

test("costs whose sum is past a solver's range stay lookups", () => {
  const labelFor = (parameters) => modelOf(HEAD + ASSIGNMENT, { forInstances: [parameters] }).label;
  expect(labelFor(SMALL)).toBe("to=BoolMatrix");
  expect(labelFor(SMALL.replace("[1, 5, 5]", "[900000000, 900000000, 900000000]"))).toBe(
    "to=Matrix",
  );
});

test.each([
  "cost[1, to(2)] < 5",
  "!(cost[1, to(n + 1)] = 5)",
  "fixed[to(1) + 1] > 2 \\/ cost[to(2), 1] = 7",
  "catchUndef(cost[to(1), to(2)], 5) = 5",
  "!(to(1) in {2, 3}) <-> x[to(2)] = 1",
  "|preImage(to, 4)| > 0 \\/ x[to(1)] < x[2]",
])("cases keep what is undefined: %s", async (constraint) => {
  const text = `${HEAD}find to : function C --> F find x : matrix indexed by [C] of int(0..1) such that ${constraint}`;
  const count = async (choice) => {
    const model = modelOf(text, { represent: [`to=${choice}`] });
    const options = { parameters: SMALL, model, solver: "gecode", solutions: Infinity };
    return (await solve(check(text), options)).solutions.length;
  };
  expect(await count("BoolMatrix")).toBe(await count("MatrixWithFlags"));
});

test.each([
  "minimising sum c : C . min([cost[c, f] | f <- s])",
  "maximising sum c : C . max([cost[c, f] | f <- s, need[c, f] > 0]) - |s|",
  "such that forAll c : C . !(min([cost[c, f + 1] | f <- s]) > 3)",
])("the least over a chosen set is a sum of levels: %s", async (rest) => {
  const text = `${HEAD}find s : set of F ${rest}`;
  expect(bodyOf(modelOf(text, { represent: ["s=Occurrence"] }))).toContain("nearest_reaches");
  await expectExact(text, SMALL);
  await expectExact(text, EMPTY);
});

const LINE = `letting m be 4 letting n be 4 letting fixed be [0, 0, 0, 0]
letting cost be [[0, 1, 8, 9], [1, 0, 7, 8], [8, 7, 0, 1], [9, 8, 1, 0]] letting need be cost`;

test.each([
  ["Explicit", "minimising sum c : C . min([cost[c, f] | f <- s])"],
  ["Occurrence", "minimising sum c : C . min([cost[c, f] | f <- s])"],
  [
    "Occurrence",
    "find to : function (total) C --> F minimising sum c : C . cost[c, to(c)] such that range(to) subsetEq s",
  ],
])("a few sites start far apart: %s, %s", async (choice, rest) => {
  const text = `find s : set (size 2) of F ${rest}`;
  expect(await firstOf(text, LINE, { represent: [`s=${choice}`] })).toBe(2);
});

test("any number of sites start from the one that saves the most", async () => {
  const text = `find s : set of F
    minimising (sum f in s . fixed[f]) + sum c : C . min([cost[c, f] | f <- s])`;
  expect(orderOf(text)).toEqual([3, 1, 2]);
  expect(await firstOf(text)).toBe(10);
});

test.each([
  ["minimising (sum f in s . fixed[f]) + NEAREST", ""],
  ["minimising (sum f in s . fixed[f]) + NEAREST", "such that NEAREST >= 9"],
  ["minimising NEAREST", "such that NEAREST >= 9"],
  ["maximising NEAREST - |s|", ""],
  ["minimising |s| + sum c : C . (c - 2) * min([cost[c, f] | f <- s])", ""],
  ["minimising |s| + sum c : C . (c - 1) * min([cost[c, f] | f <- s])", ""],
])("HiGHS finds the optimum over levels: %s %s", async (objective, constraint) => {
  const nearest = "(sum c : C . min([cost[c, f] | f <- s]))";
  const text = `${HEAD}find s : set of F ${objective} ${constraint}`.replaceAll("NEAREST", nearest);
  const parameters = LINE.replace("[0, 0, 0, 0]", "[3, 5, 4, 2]");
  const best = async (solver, choice) => {
    const model = modelOf(text, { represent: [`s=${choice}`] });
    const { status, solutions } = await solve(check(text), { parameters, model, solver });
    return [status, solutions[0].objective];
  };
  expect(await best("highs", "Occurrence")).toEqual(await best("gecode", "ExplicitWithMarker"));
});

test.each(["f : F", "f in open"])(
  "HiGHS finds the optimum with capacities for %s",
  async (loop) => {
    const text = `${HEAD}find open : set of F find to : function (total) C --> F
    minimising (sum f in open . fixed[f]) + sum c : C . cost[c, to(c)]
    such that range(to) subsetEq open, forAll ${loop} . (sum c in preImage(to, f) . c) <= 5`;
    const parameters = LINE.replace("[0, 0, 0, 0]", "[30, 5, 14, 20]");
    const model = modelOf(text, { represent: ["open=Occurrence", "to=BoolMatrix"] });
    const best = async (solver) => {
      const { status, solutions } = await solve(check(text), { parameters, model, solver });
      return [status, solutions[0].objective];
    };
    expect(await best("highs")).toEqual(await best("gecode"));
  },
);

test("an assignment between enumerated types is linear too", async () => {
  const text = `given Worker, Task new type enum
    given pay, hours : matrix indexed by [Task, Worker] of int(0..)
    find who : function (total) Task --> Worker
    such that forAll w : Worker . (sum t in preImage(who, w) . hours[t, w]) <= 3
    minimising sum t : Task . pay[t, who(t)]`;
  const parameters = `letting Worker be new type enum {a, b} letting Task be new type enum {s, t}
    letting pay be [[1, 5; Worker], [2, 3; Worker]; Task]
    letting hours be [[2, 1; Worker], [2, 3; Worker]; Task]`;
  expect(modelOf(text).label).toBe("who=BoolMatrix");
  await expectExact(text, parameters);
});

test("a matrix has cases at an index of an unnamed type", () =>
  expectExact(`letting U be new type of size 2
    find x : matrix indexed by [U] of int(0..2)
    such that or([[0, 1, 0; int(0..2)][x[i]] = 1 \\/ x[i] + 1 in x /\\ x[i] in x | i <- U])`));
