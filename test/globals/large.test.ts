/** Forms and orders that only a large instance gets: they keep the answers, and reach one with little search. */
import { expect, test } from "vitest";
import { checkPrime } from "../../src/check/specification.js";
import { storedSearchOf } from "../../src/emit/search.js";
import { hasCostlyDecomposition } from "../../src/engines/flatzinc/wide.js";
import { flattenModel } from "../../src/flat/flatten.js";
import { check, models, solve } from "../../src/index.js";
import { residualOf } from "../../src/solve/improve/residual/residual.js";
import { bodyOf } from "../refine/helpers.js";

const recommended = (text) => [...models(check(text), { select: "recommended" })][0];

const flatOf = (text) =>
  flattenModel(checkPrime({ name: "m", text: `language ESSENCE' 1.0\n${text}` }), new Map());

const kindsIn = (text) => new Set(flatOf(text).constraints.map(({ kind }) => kind));

const solved = (text) => solve(check(text), { solver: "gecode" });

async function optimumOf(text) {
  const { status, solutions } = await solved(text);
  return status === "optimal" && solutions.at(-1).objective;
}

const WORKSHOPS = `given n, days : int(1..)
letting Person be domain int(1..n)
find tutors : set of Person
find groups : matrix indexed by [int(1..days)] of partition (complete) from Person
minimising |tutors|
such that forAll d : int(1..days) . forAll g in parts(groups[d]) . 1 = |tutors intersect g|,
  forAll d : int(1..days) . forAll t in tutors . (sum p in party(t, groups[d]) . p) <= t + 3,
  allDiff([ (a, b) | d : int(1..days), g <- groups[d], a, b <- g, a < b ])`;

test("a set that meets each part once leaves a model with no sum for each part", async () => {
  const body = bodyOf(recommended(WORKSHOPS));
  expect(body).toMatch(/alldifferent_except[^]*of loadsWithin[^]*of agreeOnce/);
  expect(body).toMatch(/branching on \[\s*sum i : Person \. toInt\(!tutors/);
  expect(await optimumOf(WORKSHOPS.replace(/^given.*/, "letting n be 3 letting days be 2"))).toBe(
    2,
  );
});

test.each([
  [12, "satisfiable"],
  [11, "unsatisfiable"],
])("many rows of two entries up to %i agree once", async (most, status) => {
  const text = `find m : matrix indexed by [int(1..210), int(1..2)] of int(0..20)
    such that forAll a, b : int(1..210) . a != b -> (sum k : int(1..2) . toInt(m[b, k] = m[a, k])) <= 1,
      forAll a : int(1..210) . m[a, 1] = a / 13 /\\ m[a, 2] = min([a % 13, ${most}])`;
  expect((await solved(text)).status).toBe(status);
});

test.each([
  [2, "satisfiable"],
  [1, "unsatisfiable"],
])("many bins that hold %i where they are watched", async (most, status) => {
  const text = `find bin : matrix indexed by [int(0..59)] of int(0..59)
    find watched : matrix indexed by [int(0..59)] of bool
    such that forAll b : int(0..59) . watched[b] -> (sum i : int(0..59) . toInt(bin[i] = b) * (i % 3)) <= ${most},
      forAll i : int(0..59) . watched[i] = (i >= 2) /\\ bin[i] = i`;
  expect(bodyOf(recommended(text))).toContain("of loadsWithin");
  expect((await solved(text)).status).toBe(status);
});

test("Chuffed is spared a decomposition that would take seconds", () => {
  const rows = (count) =>
    flatOf(`find m : matrix indexed by [int(1..${count}), int(1..5)] of int(1..30)
      such that agreeOnce(m)`);
  expect([130, 300].map((count) => hasCostlyDecomposition(rows(count)))).toEqual([false, true]);
});

const CLUBS = `letting Club be domain int(1..30) letting Person be domain int(1..3)
find joins : matrix indexed by [Club, Person] of bool
such that forAll a, b : Person . a < b -> exists c : Club . joins[c, a] /\\ joins[c, b],
  forAll c : Club . (sum p : Person . toInt(joins[c, p])) <= 2 * toInt(c % 10 = 0)
`;
const MEMBERSHIPS = "minimising sum c : Club . sum p : Person . c * toInt(joins[c, p])";

test("a long disjunction of conjunctions gets a witness, but only in an optimisation", async () => {
  expect(kindsIn(CLUBS + MEMBERSHIPS)).toContain("element");
  expect(kindsIn(CLUBS)).not.toContain("element");
  expect(await optimumOf(CLUBS + MEMBERSHIPS)).toBe(120);
});

test("a round keeps only the lookups of witnesses that its values do not meet", () => {
  const flat = flatOf(CLUBS + MEMBERSHIPS);
  const [first, second] = flat.finds.get("joins").items[9].items;
  const kept = [first, second].map((variable) => [variable, 1]);
  const left = residualOf(flat, { kept, isSolution: true, limits: new Map() }).flat;
  expect(
    [flat, left].map(({ constraints }) => constraints.filter((c) => c.byWitness).length),
  ).toEqual([6, 4]);
});

test("the peaks of an objective come down from the highest", async () => {
  const text = `letting Job be domain int(1..18) letting Oven be domain int(1..2)
    find oven : function (total) Job --> Oven
    minimising sum o : Oven . max([ (j % 5 + o) * toInt(oven(j) = o) | j : Job ])
    such that oven(5) != oven(10)`;
  const model = checkPrime({ name: "m", text: recommended(text).text });
  expect(storedSearchOf(model)).toMatchObject({ greatestDown: [0] });
  expect(await optimumOf(text)).toBe(7);
});
