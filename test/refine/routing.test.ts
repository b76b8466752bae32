/** Routes with times and rosters: their models, and the first solutions that their searches give. */
import { expect, test } from "vitest";
import { embedded } from "../../src/engines/minizinc/embedded.js";
import { check, solve } from "../../src/index.js";
import { solvePrime } from "../../src/solve/prime.js";
import { throughSavileRow } from "../support/command.js";
import { allModels, bodyOf, expectExact, solutionsOf } from "./helpers.js";

const best = (text) => bodyOf(allModels(text, { select: "recommended" })[0]);

/** Stops lie on a line, with the odd ones on the other side of the depot. */
const leg = (a, b) => `|(${a}) * (1 - 2 * ((${a}) % 2)) - (${b}) * (1 - 2 * ((${b}) % 2))|`;

const ROUTES = `letting Stop be domain int(1..6)
find routes : set (maxSize 6) of sequence (minSize 1, maxSize 6, injective) of Stop
find start : function (total) Stop --> int(0..99)
minimising sum r in routes . ${leg("0", "r(1)")} + ${leg("r(|r|)", "0")} + sum k : int(2..|r|) . ${leg("r(k - 1)", "r(k)")}
such that forAll c : Stop . (sum r in routes . toInt(c in range(r))) = 1,
  forAll r in routes . |r| <= 3,
  forAll r in routes . forAll k : int(2..|r|) . start(r(k - 1)) + ${leg("r(k - 1)", "r(k)")} <= start(r(k))`;

const ROSTER = `find x : matrix indexed by [int(1..3), int(1..4)] of int(0..2)
minimising sum d : int(1..4) . sum s : int(1..2) . max([0, 2 - sum n : int(1..3) . toInt(x[n, d] = s)])
such that forAll n : int(1..3) . exists d : int(1..4) . x[n, d] = 0,
  forAll n : int(1..3) . sum([ s + 1 | d : int(1..4), s : int(1..2), x[n, d] = s ]) <= 7`;

async function firstScore(text) {
  const scores = [];
  const onSolution = ({ objective }) => void scores.push(objective);
  const [model] = allModels(text, { select: "recommended" });
  const source = { name: "m.eprime", text: model.text };
  await solvePrime(source, undefined, { onSolution }, embedded("gecode", []));
  return { first: scores[0], last: scores.at(-1) };
}

test("a condition on neighbouring stops is stated for each leg", () => {
  expect(best(ROUTES)).toMatch(/routes_Routes_next\[(\w)\] = (\w)\s+-> start_Matrix\[\1\]\s+\+/);
});

test("the legs that save most are taken first", async () => {
  expect(await firstScore(ROUTES)).toEqual({ first: 22, last: 22 });
});

test("a roster's days off are tried last", async () => {
  expect(best(ROSTER)).toContain("[[k + 3 * toInt(k = 0) | k : int(0..2)][x[i, j] + 1] |");
  // Each row starts as 1, 1, 1, 0. At best its three shifts are all needed.
  expect(await firstScore(ROSTER)).toEqual({ first: 10, last: 7 });
});

test("a lookup that a day off does not reach counts as 0, in one table", async () => {
  const text = `given pay : matrix indexed by [int(1..3)] of int
    find x : int(-1..4) find paid : int(-9..9)
    such that paid = sum([ pay[s] | s : int(1..3), x = s ])`;
  const found = await solutionsOf(text, "letting pay be [5, -2, 7]");
  const pairs = found.map(({ x, paid }) => `${x}:${paid}`);
  expect(pairs.sort()).toEqual(["-1:0", "0:0", "1:5", "2:-2", "3:7", "4:0"]);
});

const FLEET = (find, route) => `given n : int(1..) letting Stop be domain int(1..n)
find x : ${find} sequence (maxSize 2, injective) of Stop
such that forAll c : Stop . (sum v : int(1..2) . toInt(c in range(${route}))) = 1,
  forAll v : int(1..2) . (sum (_, c) in ${route} . c) <= 2 * v + 1,
  forAll v : int(1..2) . |${route}| >= 1 -> ${route}(1) != v,
  forAll v : int(1..2) . forAll k : int(2..|${route}|) . ${route}(k - 1) != ${route}(k) + 2`;

test.each([
  ["function (total) int(1..2) -->", "x(v)"],
  ["matrix indexed by [int(1..2)] of", "x[v]"],
])("a route for each vehicle has successors: %s", async (find, route) => {
  const text = FLEET(find, route);
  const [model] = allModels(text, { select: "recommended", represent: ["x=Fleet"] });
  expect(bodyOf(model)).toMatch(/x_Fleet_next\[\w\] = \w/);
  expect(bodyOf(model)).toMatch(/x_Fleet_previous\[(\w)\] = 0 -> \1 != x_Fleet_vehicle\[\1\]/);
  await expectExact(`$ try x=Fleet\n${text}`, "letting n be 3");
});

test("times along one tour are kept in order by a global constraint", async () => {
  const text = `given n : int(1..) letting Stop be domain int(1..n)
    find x : sequence (size n, injective) of Stop find t : function (total) Stop --> int(0..3)
    such that forAll k : int(2..n) . t(x(k)) >= t(x(k - 1)) + |x(k) - x(k - 1)|`;
  const options = { select: "recommended", represent: ["x=Cycle"] };
  expect(bodyOf(allModels(text, options)[0])).toContain("inTurn");
  // The two straight orders leave one unit to spare in any of four places, and the other four leave none.
  expect(await solutionsOf(text, "letting n be 3", options)).toHaveLength(2 * 4 + 4);
});

const minion = throughSavileRow("minion");

test.skipIf(!minion)("Savile Row and Minion take the same routes", async () => {
  const { status, solutions } = await solve(check(ROUTES), minion);
  expect({ status, score: solutions.at(-1).objective }).toEqual({ status: "optimal", score: 22 });
});

test("a reformulated sequence's length is found without looking for its steps", async () => {
  await expectExact(`letting U be new type of size 1
    find x : sequence (size 1, minSize 0) of U such that {1} = defined(x)`);
});
