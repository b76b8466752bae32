import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { check, models, solve } from "../../src/index.js";
import { verdictsOn } from "../rules/helpers.js";
import { workspace } from "../support/command.js";
import { allModels, bodyOf, choicesOf, expectExact, solutionsOf } from "./helpers.js";

const RECOMMENDED = { select: "recommended" };

const best = (text, options = {}) => allModels(text, { ...RECOMMENDED, ...options })[0];

/** The declarations and constraints, whatever the variables are called. */
function skeleton(text) {
  const names = [];
  const numbered = (name) =>
    `x${names.includes(name) ? names.indexOf(name) : names.push(name) - 1}`;
  return bodyOf(best(text))
    .replace(/^ *\$.*\n/gm, "")
    .replace(/\bx_\w+/g, numbered)
    .replace(/\b[a-k]\b/g, "i")
    .replace(/\s+/g, "");
}

const HEAD = `given n : int(1..) letting T be domain int(1..n)
given w : function (total) T --> int(1..) given limit : int(1..)\n`;

test.each([
  [
    "find x : function (total) T --> T minimising sum (a, b) in x . w(a) * b",
    "find x : relation of (T * T) such that forAll a : T . |x(a, _)| = 1 minimising sum (a, b) in x . w(a) * b",
  ],
  [
    "find x : set (size 3) of T such that (sum a in x . w(a)) = limit",
    "find x : mset (size 3) of T such that allDiff([ a | a <- x ]), (sum a in x . w(a)) = limit",
  ],
  [
    "find x : function (total, injective) T --> T such that x(1) > limit",
    "find x : function (total) T --> T such that x(1) > limit, forAll a, b : T . a != b -> x(a) != x(b)",
  ],
])("two phrasings get one model: %s", (plain, roundabout) => {
  const parts = (text) => skeleton(HEAD + text).match(/findx\d.*?(?=suchthat)/)[0];
  expect(parts(roundabout)).toBe(parts(plain));
});

const PACKING = `${HEAD} find x : set of set (minSize 1) of T minimising |x| such that
  forAll i : T . (sum s in x . toInt(i in s)) = 1, forAll s in x . (sum i in s . w(i)) <= limit`;

test("disjoint sets that cover are a partition, packed by a global constraint", async () => {
  const model = best(PACKING);
  expect(model.choices[0].representations).toEqual(["AsPartition(RunningNumber)"]);
  expect(model.implied).toEqual(["enough-sets(x, line 4)"]);
  expect(bodyOf(model)).toContain("cumulative(");
  const parameters =
    "letting n be 4 letting limit be 5 letting w be function(1 --> 2, 2 --> 4, 3 --> 3, 4 --> 1)";
  const { status, solutions } = await solve(check(PACKING), { parameters, model });
  expect([status, solutions.at(-1).objective]).toEqual(["optimal", 2]);
});

test("an implied constraint is a choice, which 'explain' shows", async () => {
  const offered = (options) =>
    allModels(PACKING, { represent: ["x=AsPartition(RunningNumber)"], ...options });
  expect(offered({}).map(({ implied }) => implied?.length ?? 0)).toEqual([1, 0]);
  expect(offered({ implied: false }).map(({ implied }) => implied)).toEqual([undefined]);
  const { stdout } = await workspace({ "p.essence": PACKING }).call("explain p.essence");
  expect(stdout).toMatch(/AsPartition \(set\): Disjoint sets.*as-partition\.yaml/);
  expect(stdout).toMatch(/Implied by line 4, enough-sets/);
});

test("a premise that is not stated outright allows nothing", () => {
  const once = "forAll a : T . |x(a, _)| = 1";
  const offered = (constraint) =>
    choicesOf(`${HEAD} find x : relation of (T * T) such that ${constraint}`).join();
  expect(offered(once)).toContain("FunctionOf1");
  expect(offered(`limit = 1 \\/ ${once}`)).not.toContain("FunctionOf");
  expect(offered(once.replace(": T", ": int(2..n)"))).not.toContain("FunctionOf");
});

test("a phrasing that is ill typed for the variable is passed over", () =>
  expectExact(`find x : matrix indexed by [int(1..2), int(1..1)] of set of int(1..2)
    such that allDiff(flatten(x)), forAll r : int(1..2) . |x[r, 1]| = 1`));

test("a tour costs one lookup for each stop, and routes have successors", () => {
  const head = `${HEAD} given d : function (total) (T, T) --> int(0..)\n`;
  const tour = best(`${head} find x : sequence (size n, injective) of T
    minimising d(x(n), x(1)) + sum k : int(2..n) . d(x(k - 1), x(k))`);
  expect(bodyOf(tour)).toMatch(/minimising sum \w : T \. d_Matrix\[\w, x_Cycle_next\[\w\]\]\n/);
  const routes = best(`${head} find x : set (maxSize n) of sequence (minSize 1, maxSize n) of T
    such that allDiff([ i | r <- x, (_, i) <- r ]), (sum r in x . |r|) = n,
      forAll r in x . (sum (_, i) in r . w(i)) <= limit
    minimising sum r in x . sum k : int(2..|r|) . d(r(k - 1), r(k))`);
  expect(routes.choices[0].representations).toEqual(["Routes"]);
  expect(routes.implied.join()).toContain("carried");
});

const fixture = (name) => ({ name, text: fs.readFileSync(`test/fixtures/rules/${name}`, "utf8") });

describe("a user's rule file", () => {
  test.each([
    ["format-1.yaml", 3],
    ["format-2.yaml", 5],
  ])("%s opens, and is verified", (name, count) => {
    const verdicts = verdictsOn(fixture(name).text);
    expect(verdicts.map(({ failure }) => failure?.message)).toEqual(
      new Array(count).fill(undefined),
    );
  });

  const rules = [fixture("format-2.yaml")];
  const SPEC = `find x : set of int(1..3) such that (sum i : int(1..3) . toInt(!(i in x))) <= 1,
    (sum i in x . i) <= 4, forAll i in x . i != 2`;

  test.each(["Counted", "Complement"])(
    "gives models by %s, with an implied constraint",
    async (choice) => {
      const options = { rules, represent: [`x=${choice}`], channelling: false };
      const model = allModels(SPEC, options).find(({ implied }) => implied);
      expect(model.implied).toEqual(["few-fit(x, line 2)"]);
      const { solutions } = await solve(check(SPEC), { model, solutions: Infinity });
      expect(solutions.map(({ values }) => values.x)).toEqual([[1, 3]]);
    },
  );

  test("says what to search first, and finds a global constraint", () => {
    expect(bodyOf(best(SPEC, { rules, represent: ["x=Counted"] }))).toContain(
      "branching on [x_Counted_count,",
    );
    const once = `find m : matrix indexed by [int(1..3)] of int(0..3)
      such that forAll v : int(1..3) . (sum i : int(1..3) . toInt(m[i] = v)) <= 1`;
    expect(bodyOf(best(once, { rules }))).toContain("atmost(m,");
  });
});

test("with no parameter to sort them by, flags that gain most for what they use are tried first", async () => {
  const spec = (limit) => `letting value be [5, -1, 4, 0] letting bulk be [6, 1, 0, -2]
    find load : set of int(1..4) maximising sum i in load . value[i]
    such that ${limit}`;
  const options = { represent: ["load=Occurrence"] };
  const bounded = spec("7 >= (sum i in load . bulk[i])");
  expect(bodyOf(best(bounded, options))).toContain("value[i] * used >= bulk[i] * gained");
  expect(bodyOf(best(spec("|load| <= 2"), options))).toContain("branching on [load_Occurrence]");
  await expectExact(bounded);
});

describe("the instance decides", () => {
  const SPEC = `given n, k : int(1..) find x : set (size k) of int(1..n)
    such that forAll i in x . !(i + 1 in x)`;
  const chosen = (n, k) =>
    best(SPEC, { forInstances: [`letting n be ${n} letting k be ${k}`] }).choices[0]
      .representations[0];

  test("the recommended model", () => {
    expect([chosen(1_000_000, 3), chosen(400, 190)]).toEqual(["Explicit", "Occurrence"]);
  });

  test("for 'solve', and for 'modelling' with --for-instance", async () => {
    const { run, read } = workspace({
      "s.essence": SPEC,
      "p.param": "letting n be 100000000 letting k be 3",
    });
    expect((await run("solve s.essence p.param -o a")).status).toBe(0);
    await run("modelling s.essence --for-instance p.param -a c -o b");
    for (const folder of ["a", "b"])
      expect(read(`${folder}/model000001.eprime`)).toContain("$ x: Explicit");
  });

  test.each(["int(1..100)", "int(1..n)"])(
    "a given set of %s gets no encoding that is too wide",
    async (domain) => {
      const spec = `given n : int(1..) given s : set of ${domain} find x : int(1..100) such that x in s, x > 50`;
      const parameters = "letting n be 100 letting s be {3, 99}";
      const options = {
        rules: [fixture("format-1.yaml")],
        forInstances: [parameters],
        ...RECOMMENDED,
      };
      expect(await solutionsOf(spec, parameters, options)).toEqual([{ x: 99 }]);
    },
  );
});

test("an id that the first release printed selects the same choices", () => {
  const recorded = JSON.parse(fs.readFileSync("test/fixtures/ids-1.json", "utf8"));
  for (const { specification, ids } of recorded) {
    for (const [id, choices] of Object.entries(ids)) {
      const [model] = models(check(specification), { select: { id } });
      expect([
        model.id,
        model.choices.map((each) => each.representations.join("+")).join(" "),
      ]).toEqual([id, choices]);
    }
  }
  expect(recorded.length).toBeGreaterThan(3);
});

test("an id is refused where its numbers have come to mean other choices", () => {
  const { id } = best(PACKING);
  const select = { id: id.replace(/:.*/, ":0000") };
  expect(best(PACKING, { select: { id } }).text).toBe(best(PACKING).text);
  expect(() => best(PACKING, { select })).toThrow(/id/);
});

test("a tour's legs are tried cheapest first, also where its length may be undefined", () => {
  const tour = best(`given n : int given d : matrix indexed by [int(1..n), int(1..n)] of int
    letting last be n find x : sequence (size last, injective) of int(1..n)
    minimising d[x(last), x(1)] + sum k : int(2..last) . d[x(k - 1), x(k)]`);
  expect(bodyOf(tour)).toMatch(
    /branching on \[\s*\[\s*\[d\[\w, x_Cycle_next\[\w\]\], x_Cycle_next/,
  );
});
