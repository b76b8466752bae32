/** Interchangeable values: what is detected, what a model says of them, and when `solve` breaks their symmetry. */
import { expect, test } from "vitest";
import { analyse } from "../../src/editor/analysis.js";
import { hintsIn } from "../../src/editor/hints.js";
import { loadRules } from "../../src/files/rule-folders.js";
import { check, models, solve } from "../../src/index.js";
import { workspace } from "../support/command.js";
import { bodyOf, expectExact } from "./helpers.js";

const HEAD = `given n, k : int(1..)
letting Vertex be domain int(1..n)
letting Colour be domain int(1..k)
given edges : set of (Vertex, Vertex)
`;
const DIFFER = "such that forAll (u, v) in edges . f(u) != f(v)";
const COLOURING = `${HEAD}find f : function (total) Vertex --> Colour\n${DIFFER}\n`;
const PATH = "letting n be 3 letting k be 3 letting edges be {(1, 2), (2, 3)}";

function textOf(text, options = {}) {
  const [model] = models(check(text), { select: "recommended", ...options });
  return bodyOf(model).replace(/\s+(\$ (?![A-Z]))?/g, " ");
}

const namedIn = (text) =>
  [...textOf(text).matchAll(/Symmetry (\S+): the values (.*?) are inter/g)].map(
    ([, name, range]) => `${name} ${range}`,
  );

test.for([
  [COLOURING, ["Colour int(1..k)"]],
  [`${COLOURING} such that f(1) = 1`, ["Colour int(2..k)"]],
  [`${COLOURING} such that f(1) < k`, ["Colour int(1..k - 1)"]],
  [`${HEAD} find f : function Vertex --> int(0..k) ${DIFFER} \\/ f(u) = 0`, ["f int(1..k)"]],
  [`${HEAD} given E new type enum find f : function Vertex --> E ${DIFFER}`, ["E int(1..E_size)"]],
  [
    `${HEAD} find m : matrix indexed by [Colour, Colour] of bool such that forAll c : Colour . or(m[c, ..])`,
    ["m:1 int(1..k)", "m:2 int(1..k)"],
  ],
  [`${COLOURING} such that f(1) = 3`, []],
  [`${COLOURING} such that f(1) < f(2)`, []],
  [`${COLOURING} minimising max(range(f))`, []],
  [`${COLOURING} given c : Colour such that f(1) = c`, []],
  [`${COLOURING} given cost : function Colour --> int minimising cost(f(1))`, []],
  [`${COLOURING} such that forAll c : int(1..n) . c in range(f)`, []],
  [`${COLOURING} find x : Colour such that x = f(1) minimising x`, []],
])("what is interchangeable in case %#", ([text, names]) => {
  expect(namedIn(text)).toEqual(names);
});

test.for([
  "|range(f)|",
  "|toSet([f(v) | v : Vertex])|",
  "nvalue(f)",
  "sum c : Colour . toInt(exists v : Vertex . f(v) = c)",
  "sum c : Colour, |preImage(f, c)| > 0 . 1",
  "used",
])("with the symmetry broken, %s is the largest value", (count) => {
  const text = `${COLOURING} letting used be |range(f)| minimising ${count}`;
  const largest = "minimising max(flatten([[0], f_Matrix]))";
  expect(textOf(text, { breakSymmetries: ["Colour"] })).toContain(largest);
  expect(textOf(text)).not.toContain(largest);
});

test("solve breaks the symmetry for one solution, with the most constrained vertex first", async () => {
  const spec = check(COLOURING);
  const one = await solve(spec, { parameters: PATH, solver: "gecode" });
  expect(one.brokenSymmetries).toEqual(["Colour"]);
  expect(one.solutions[0].text).toContain("1 --> 2, 2 --> 1, 3 --> 2");
  const left = await solve(spec, { parameters: PATH, leaveSymmetries: ["Colour"] });
  expect(left.brokenSymmetries).toBeUndefined();
  const all = await solve(spec, { parameters: PATH, solutions: Infinity });
  expect([all.solutions.length, all.brokenSymmetries]).toEqual([12, undefined]);
});

test("the command says when it skips renamings, and counts them all unless asked not to", async () => {
  const { call } = workspace({ "c.essence": COLOURING, "p.param": PATH });
  const outputOf = async (flags) => {
    const { stdout, stderr } = await call(
      `solve c.essence p.param --solver gecode ${flags}`.trim(),
    );
    return stdout + stderr;
  };
  expect(await outputOf("")).toContain("--leave-symmetry Colour keeps them");
  expect(await outputOf("--leave-symmetry Colour")).not.toContain("interchangeable");
  expect(await outputOf("--model f=Matrix")).not.toContain("interchangeable");
  expect(await outputOf("--count-solutions")).toMatch(/^12$/m);
  const asked = await outputOf("--count-solutions --break-symmetry Colour");
  expect(asked).toMatch(/^2$/m);
  expect(asked).toContain("leaves out solutions");
});

test("explain and the editor suggest a partition or an unnamed type", async () => {
  const remedy = "'partition from Vertex' or an unnamed type ('new type of size k')";
  const { call } = workspace({ "c.essence": COLOURING });
  expect((await call("explain c.essence")).stdout).toContain(remedy);
  const hints = hintsIn(analyse({ name: "c.essence", text: COLOURING }), () => loadRules([]));
  expect(hints.map(({ start, end }) => COLOURING.slice(start, end))).toEqual(["f"]);
  expect(hints[0].message).toContain(remedy);
});

test.for([
  ["given edges : set of (V, V)", "forAll (u, v) in edges . !together({u, v}, p)", "edges"],
  ["given edges : set of set of V", "forAll e in edges . apart(e, p)", "edges"],
  ["given w : function (total) V --> int", "forAll s in parts(p) . (sum i in s . w(i)) <= n", "w"],
])("a partition is searched in the order that %s gives", ([given, constraint, name]) => {
  const text = `given n : int(1..) letting V be domain int(1..n) ${given}
    find p : partition from V minimising |parts(p)| such that ${constraint}`;
  expect(textOf(text)).toContain(`branching on [ [p_RankedNumber_part[${name}_order[i]] |`);
});

test.for([
  "minimising max([sum j : J . p[j] * toInt(on[j] = k) | k : M])",
  "find end : int(0..99) minimising end such that forAll k : M . (sum j : J, on[j] = k . p[j]) <= end",
])("the first solution deals the jobs out in: %s", async (text) => {
  const spec = check(`letting J be domain int(1..6) letting M be domain int(1..3)
    given p : matrix indexed by [J] of int find on : matrix indexed by [J] of M ${text}`);
  const objectives = [];
  await solve(spec, {
    parameters: { p: [1, 6, 2, 5, 3, 4] },
    solver: "chuffed",
    onProgress: ({ objective }) => objectives.push(objective),
  });
  expect([...new Set(objectives.filter(Boolean))]).toEqual([7]);
});

test.for([
  "forAll s in parts(p) . (sum i in s . w(i)) <= 5",
  "forAll u : V . u > 1 -> forAll v in near(u) . !together({u, v}, p)",
  "forAll s in parts(p) . min([z | z <- sizes, z >= sum i in s . w(i)]) != 4",
])("a ranked partition has exactly the solutions of %s", async (constraint) => {
  await expectExact(
    `letting V be domain int(1..4) given w : function V --> int given sizes : set of int
    given near : function V --> set of V find p : partition from V such that ${constraint}
$ try p=RankedNumber\n`,
    `letting w be function(1 --> 1, 2 --> 3, 3 --> 2, 4 --> 3) letting sizes be {2, 4, 5}
    letting near be function(2 --> {4}, 3 --> {4}, 4 --> {})`,
  );
});

test.for([
  ["matrix indexed by [V, B] of int(0..1)", "x[i, b] = 1", "sum(x[i, ..]) = 1"],
  ["matrix indexed by [B] of set of V", "i in x[b]", "(sum b : B . toInt(i in x[b])) = 1"],
  ["relation of (B * V)", "x(b, i)", "|x(_, i)| = 1"],
])("bins that %s flags first occur in the order of the weights", ([domain, flag, once]) => {
  const text = `given n : int(1..) letting V be domain int(1..n) letting B be domain int(1..9)
    given w : matrix indexed by [V] of int find x : ${domain}
    such that forAll b : B . (sum i : V, ${flag} . w[i]) <= n`;
  const options = { breakSymmetries: ["B"] };
  expect(textOf(`${text}, forAll i : V . ${once}`, options)).toMatch(/w_order.*<= seqPrecede_top/);
  expect(textOf(text, options)).toContain("<=lex");
});

test("sets that may overlap are searched in the direction that their order prefers", () => {
  const text = `find teams : matrix indexed by [int(1..4)] of set of int(1..9)
    such that forAll t : int(1..4) . (sum p in teams[t] . p) = 12`;
  const options = { breakSymmetries: ["teams"], represent: ["teams=Occurrence"] };
  expect(textOf(text, options)).toMatch(/branching on \[ ?\[!teams_Occurrence/);
});

test("a solution that is the only one up to renaming is not said to be the only one", async () => {
  const spec = check("find m : matrix indexed by [int(1..2)] of int(1..2) such that m[1] != m[2]");
  for (const solver of ["gecode", "chuffed", "auto"]) {
    const { exhausted, brokenSymmetries } = await solve(spec, { solver });
    expect([exhausted, brokenSymmetries]).toEqual([false, ["m"]]);
  }
});
