/** Schedules and packings in plain words: the globals that they get, and the search that those declare. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { checkPrime } from "../../src/check/specification.js";
import { storedSearchOf } from "../../src/emit/search.js";
import { check, checkRules, models, solve } from "../../src/index.js";
import { bodyOf, expectExact } from "../refine/helpers.js";

const GIVENS = `given n, k, horizon : int(1..)
letting Job be domain int(1..n)
letting Machine be domain int(1..k)
letting Time be domain int(0..horizon)
given p : matrix indexed by [Job, Machine] of int(1..)
`;
const STARTS = "find s : matrix indexed by [Job] of Time\n";
const STEPS = "find s : matrix indexed by [Job, Machine] of Time\n";
const ON = "find on : function (total) Job --> Machine\n";

const parameters = (rows, horizon) =>
  `letting n be ${rows.length} letting k be ${rows[0].length} letting horizon be ${horizon}
   letting p be ${JSON.stringify(rows)}`;

const recommended = (text) => [...models(check(text), { select: "recommended" })][0];

const PARALLEL = `${GIVENS}${STARTS}${ON}minimising max([ s[j] + p[j, on(j)] | j : Job ])
such that forAll a, b : Job . a != b /\\ on(a) = on(b) -> !(s[a] < s[b] + p[b, on(b)] /\\ s[b] < s[a] + p[a, on(a)])`;

const BY_CASES = `${GIVENS}${STARTS}find e : matrix indexed by [Job] of Time
find queue : matrix indexed by [Machine] of set of Job
minimising max(e)
such that forAll j : Job . (sum m : Machine . toInt(j in queue[m])) = 1,
  forAll m : Machine . forAll j in queue[m] . e[j] = s[j] + p[j, m],
  forAll m : Machine . forAll {a, b} subsetEq queue[m] . e[a] <= s[b] \\/ e[b] <= s[a]`;

const STRIP = `${GIVENS}find x, y : matrix indexed by [Job] of Time
minimising max([ y[j] + p[j, k] | j : Job ])
such that forAll j : Job . x[j] + p[j, 1] <= 3,
  forAll a, b : Job, a < b . x[a] + p[a, 1] <= x[b] \\/ x[b] + p[b, 1] <= x[a] \\/ y[a] + p[a, k] <= y[b] \\/ y[b] + p[b, k] <= y[a]`;

const SHOP = "s[a, x] + p[a, x] <= s[b, y] \\/ s[b, y] + p[b, y] <= s[a, x]";

test.each([
  ["noOverlap", PARALLEL],
  ["noSharedUse", BY_CASES],
  ["diffn", STRIP],
  [
    "jobsApart",
    `${GIVENS}${STEPS}such that forAll a, b : Job . forAll x, y : Machine . a < b /\\ p[a, x] = p[b, y] -> ${SHOP}`,
  ],
  [
    "disjunctive",
    `${GIVENS}${STEPS}such that forAll (a, x), (b, y) : (Job, Machine), (a, x) != (b, y), a = a . ${SHOP}`,
  ],
  [
    "noSharedUse",
    `${GIVENS}find s : function Job --> Time
     such that forAll a, b in defined(s) . a != b -> s(a) + p[a, 1] <= s(b) \\/ s(b) + p[b, 1] <= s(a)`,
  ],
  [
    "cumulative",
    `${GIVENS}${STARTS}such that forAll t : int(1..horizon) . sum([ j | j : Job, s[j] <= t, t < s[j] + p[j, 1] ]) <= t + 1`,
  ],
])("%s is found, and changes no solution: %#", async (global, text) => {
  expect(bodyOf(recommended(text))).toMatch(new RegExp(`Decomposition of ${global}|${global}\\(`));
  await expectExact(
    text,
    parameters(
      [
        [1, 2],
        [2, 1],
      ],
      2,
    ),
  );
});

describe("durations that only some machines have", () => {
  const shop = (stated) => `${GIVENS}given length : function (Job, Machine) --> int(1..)
    ${STARTS}${ON}such that ${stated},
    forAll a, b : Job, a < b . on(a) = on(b) -> s[a] + length((a, on(a))) <= s[b] \\/ s[b] + length((b, on(b))) <= s[a]`;
  const instance = `${parameters(
    [
      [1, 1],
      [1, 1],
    ],
    2,
  )} letting length be function((1, 1) --> 1, (2, 1) --> 2, (2, 2) --> 1)`;

  test.each([
    ["forAll j : Job . (j, on(j)) in defined(length)", true],
    ["forAll j : int(2..n) . (j, on(j)) in defined(length)", false],
    ["forAll j : Job . s[j] > 0 -> (j, on(j)) in defined(length)", false],
  ])("with %s", async (stated, isFound) => {
    expect(recommended(shop(stated)).text.includes("Decomposition of noOverlap")).toBe(isFound);
    await expectExact(shop(stated), instance.replace("(2, 2) --> 1", "(1, 2) --> 1"));
    await expectExact(shop(stated), instance);
  });
});

describe("the search", () => {
  async function firstObjective(text, rows, model?) {
    const seen = [];
    const onProgress = ({ objective }) => objective !== undefined && seen.push(objective);
    const control = new AbortController();
    const options = {
      parameters: parameters(rows, 60),
      solver: "gecode",
      model,
      signal: control.signal,
    };
    await solve(check(text), {
      ...options,
      onProgress: (each) => onProgress(each) && control.abort(),
    });
    return seen[0];
  }
  const ALIKE = Array.from({ length: 6 }, () => [2, 2, 2]);

  test.each([PARALLEL, BY_CASES])(
    "shares the tasks among the machines from the start: %#",
    async (text) => {
      expect(await firstObjective(text, ALIKE)).toBe(4);
    },
  );

  test("places the tallest rectangle first", async () => {
    expect(
      await firstObjective(STRIP, [
        [1, 1],
        [1, 1],
        [1, 1],
        [1, 1],
        [1, 2],
      ]),
    ).toBe(2);
  });

  test("is read from a stored manifest", async () => {
    const text = readFileSync("test/fixtures/manifest-4-search.eprime", "utf8");
    const stored = storedSearchOf(checkPrime({ name: "m", text }));
    expect(stored).toMatchObject({ standIn: 0, leastFirst: [1] });
    const { status, solutions } = await solve(check({ name: "m.eprime", text }));
    expect([status, solutions.at(-1).objective]).toEqual(["optimal", 4]);
    const damaged = checkPrime({ name: "m", text: text.replace('"leastFirst"', '"lastFirst"') });
    expect(() => storedSearchOf(damaged)).toThrow(/manifest is damaged/);
  });

  test("lapses from the manifest once 'branching on' is edited", async () => {
    const { text } = recommended(PARALLEL);
    const edited = text.replace(
      /^branching on \[[^]*?^(?=minimising)/m,
      "branching on [on_Matrix, s]\n",
    );
    expect(storedSearchOf(checkPrime({ name: "m", text })).leastFirst).toEqual([1]);
    expect(storedSearchOf(checkPrime({ name: "m", text: edited }))).toBeUndefined();
    expect(await firstObjective(PARALLEL, ALIKE, edited)).toBe(12);
  });
});

describe("check-rules", () => {
  const file = (more) => `version: 3
global:
  name: rising
  operands: { items: list(int) }
  means: "forAll i : int(2..|items|) . items[i - 1] < items[i]"
  native: { gecode: { into: "forAll i : int(2..|items|) . items[i] > items[i - 1]" } }
  ${more}
`;
  const failures = (more) => {
    const { verdicts } = checkRules({ rules: [{ name: "rising.yaml", text: file(more) }] });
    return verdicts.flatMap(({ message }) => message ?? []);
  };

  test("refutes what a global does not imply", () => {
    expect(failures('implies: { into: "allDiff(items)" }')).toEqual([]);
    expect(failures('implies: { into: "sum(items) >= 0" }')).toEqual([
      expect.stringContaining("'rising, implies' does not follow from the global's meaning"),
    ]);
  });

  test("refuses a search on what is no list", () => {
    expect(() => failures("search: { on: sum(items) }")).toThrow(/a search is on a list/);
  });
});
