import { expect, test } from "vitest";
import { quickXplain } from "../src/diagnose/quick-xplain.js";
import { diagnose, check } from "../src/index.js";
import { workspace } from "./support/command.js";

const ROSTER = `letting Nurse be domain int(1..3)
letting Day be domain int(1..4)
find works : matrix indexed by [Nurse, Day] of bool
such that
  forAll day : Day . (sum nurse : Nurse . toInt(works[nurse, day])) >= 2,
  forAll nurse : Nurse . exists day : Day . !works[nurse, day],
  forAll nurse : Nurse, day : Day . nurse >= 2 /\\ day = 3 -> !works[nurse, day]
`;

test("QuickXplain finds a small conflict among many members in few tests", async () => {
  let tests = 0;
  const members = Array.from({ length: 1000 }, (_, at) => at);
  const conflicts = async (some) => (tests++, some.includes(17) && some.includes(901));
  expect(await quickXplain(members, conflicts)).toEqual([17, 901]);
  expect(tests).toBeLessThan(45);
});

test("it names the lines and the instances that conflict, and solve points to it", async () => {
  const { call } = workspace({ "r.essence": ROSTER });
  const { status, stdout } = await call("diagnose r.essence");
  expect(status).toBe(0);
  expect(stdout.match(/r\.essence:\d+|for .*/g)).toEqual([
    ...["r.essence:5", "for day = 3"],
    ...["r.essence:7", "for nurse = 2, day = 3", "for nurse = 3, day = 3"],
    "r.essence:3",
  ]);
  const json = JSON.parse((await call("diagnose r.essence --output-format json")).stdout);
  expect(json).toMatchObject({ status: "unsatisfiable", minimal: true });
  expect(json.conflict[0]).toMatchObject({ line: 5, bindings: [{ name: "day", value: "3" }] });
  const solved = await call("solve r.essence");
  expect(solved.stdout + solved.stderr).toContain("tincture diagnose r.essence");
});

test("attributes count as constraints", async () => {
  const spec = check("given n : int\nfind f : function (total, injective) int(1..n) --> int(1..2)");
  const { conflict } = await diagnose(spec, { parameters: { n: 3 } });
  expect(conflict.map(({ kind, text }) => `${kind} ${text}`)).toEqual([
    "attribute total",
    "attribute injective",
  ]);
  expect(await diagnose(spec, { parameters: { n: 2 } })).toMatchObject({ status: "satisfiable" });
});

test("a conflict that there was no time to narrow is not called minimal", async () => {
  // Together they plainly conflict. The first alone has no solution either, but a proof takes for ever.
  const spec = check(`find p : matrix indexed by [int(1..20)] of int(1..19)
such that (sum i, j : int(1..20) . toInt(i < j /\\ (p[i] - p[j]) % 19 = 0)) < 1, p[1] + p[2] = 2`);
  const { status, minimal, conflict } = await diagnose(spec, { solver: "gecode", timeLimit: 8 });
  expect([status, minimal, conflict.length]).toEqual(["unsatisfiable", false, 2]);
});

const ROW = "find x : matrix indexed by [int(1..3)] of int(1..3)\n";

test.each([
  [`${ROW}such that forAll i : int(1..3) . x[i] < x[i+1]`, /:2:\d+: warning.*i = 3/],
  [
    `letting w be function(1 --> 5, 2 --> 7)\n${ROW}minimising sum i : int(1..3) . w(i) * x[i]`,
    /:3:\d+: warning.*i = 3/,
  ],
])("solve warns of what is undefined whatever the variables are: %s", async (text, warning) => {
  const { call } = workspace({ "s.essence": text });
  expect((await call("solve s.essence")).stderr).toMatch(warning);
});

test.each(["i < 3 -> x[i] < x[i+1]", "x[i] = 3 \\/ x[i] < x[i+1]", "!(x[i] > x[i+1])"])(
  "there is no warning where it is guarded: %s",
  async (body) => {
    const text = `${ROW}such that forAll i : int(1..3) . ${body}\nsuch that x[1] > 3`;
    const { stdout, stderr } = await workspace({ "s.essence": text }).call("solve s.essence");
    expect(stdout + stderr).toContain("no solution");
    expect(stderr).not.toContain("warning");
  },
);

test("a constant that is too large to list does not stop the search for a cause", async () => {
  const text =
    "find f : function (total) int(1..3) --> bool\nsuch that injective(restrict(f, `int(1..)`))";
  const { call } = workspace({ "s.essence": text });
  expect(await call("solve s.essence")).toMatchObject({ status: 0, stderr: "" });
  expect((await call("diagnose s.essence")).stdout).toContain("s.essence:2");
});

test.each([
  [`letting D be domain int(1..3)\n${ROW}such that allDiff([x[i] | i in D])`, /i : D.*i <- /s],
  [
    "given w : function int --> int\nfind route : sequence (size 2) of int(1..3)\nminimising sum c in route . w(c)",
    /^(?!.*image).*pairs/s,
  ],
])("a common slip gets its own advice: %s", (text, advice) => {
  expect(() => check(text)).toThrow(advice);
});

test("it shows the values that clash, and no others", async () => {
  const { call } = workspace({
    "s.essence": `given Guest, Table new type enum
      given seats : function (total) Table --> int(1..)
      given least : int
      find at : function (total) Guest --> Table
      such that |range(at)| >= least, forAll t : Table . |preImage(at, t)| <= seats(t)`,
    "s.param": `letting Guest be new type enum {a, b, c, d}
      letting Table be new type enum {top, side}
      letting seats be function(top --> 2, side --> 1)
      letting least be 1`,
  });
  expect((await call("diagnose s.essence s.param")).stdout).toContain(
    "where\n\n  |Guest| = 4\n  |Table| = 2\n  seats(top) = 2\n  seats(side) = 1\n\n",
  );
});
