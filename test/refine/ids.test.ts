/** An id keeps its meaning, or is refused. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";
import { workspace } from "../support/command.js";

const flags = (since) => ({
  name: "marks.yaml",
  text: `version: 2
representation: Marks
${since ? `since: ${since}` : ""}
for: set of ?T
when: indexable(?T)
parts:
  marks: matrix indexed by [?T] of bool
members: "[ i | i : ?T, marks[i] ]"
encode:
  marks: "[ i in ?value | i : ?T ]"
`,
});

const PAIR = "find s : set (size 2) of int(1..4)\nsuch that 1 in s,\n  !(2 in s)";

const withId = (text, id, options = {}) =>
  [...models(check(text), { ...options, select: { id } })][0];

const RELEASED = JSON.parse(fs.readFileSync("test/fixtures/ids-2.json", "utf8"));

test.for([
  ["the built-in rules", []],
  ["a later representation", [flags(4)]],
])("ids that the second release printed select the same choices with %s", ([, rules]) => {
  for (const { specification, ids } of RELEASED) {
    const chosen = models(check(specification), { rules, select: { models: Object.keys(ids) } });
    const described = [...chosen].map(({ choices, implied = [] }) =>
      [...choices.map((each) => each.representations.join("+")), ...implied].join(" "),
    );
    expect(described).toEqual(Object.values(ids));
  }
});

test("an id is refused once the user's rules change its meaning, and a label is not", () => {
  const rules = [flags()];
  for (const { id, label } of models(check(PAIR), { channelling: false })) {
    expect(id).toMatch(/^\d:[\da-f]{6}$/);
    expect(() => withId(PAIR, id, { rules })).toThrow(/may have changed/);
    expect(withId(PAIR, label, { rules }).label).toBe(label);
    expect(withId(PAIR, id, { rules: [flags(4)] }).label).toBe(label);
  }
  expect(withId(PAIR, "0", { rules }).label).toBe("s=Marks");
});

test("a later representation has ids of its own", () => {
  const rules = [flags(4)];
  const { id } = withId(PAIR, "s=Explicit + Marks@3", { rules });
  expect(withId(PAIR, id, { rules }).label).toBe("s=Explicit + Marks@3");
  expect(() => withId(PAIR, id)).toThrow(/no model/);
});

test("a later representation changes none of the numbers that --responses-representation takes", () => {
  const numbered = (number) =>
    [...models(check(PAIR), { rules: [flags(4)], represent: [`s:${number}`] })][0].label;
  expect([1, 2, 3].map(numbered)).toEqual(["s=Explicit", "s=Occurrence", "s=Marks"]);
});

test("an id outlives an edit that keeps its meaning, and no other", () => {
  const { id } = withId(PAIR, "s=Explicit + Occurrence@3");
  expect(withId(`$ A comment.\n${PAIR}`, id).label).toBe("s=Explicit + Occurrence@4");
  const swapped = "find s : set (size 2) of int(1..4)\nsuch that !(2 in s),\n  1 in s";
  for (const edited of [swapped, PAIR.replace("(size", "(maxSize"), PAIR.replace("set", "mset")])
    expect(() => withId(edited, id)).toThrow(/no model/);
});

test("--smart-filenames gives different models different names, none of them long", async () => {
  const many = Array.from({ length: 150 }, (_, at) => `s${at}`).join();
  const { run, list } = workspace({
    "pair.essence": PAIR,
    "many.essence": `find ${many} : set of bool`,
    "mine/marks.yaml": flags().text,
  });
  const others = ["--symmetry-breaking no", "--generate-streamliners 1", "--rules mine"];
  await run("modelling many.essence --smart-filenames -a c -o out");
  for (const more of ["", ...others])
    await run(`modelling pair.essence --smart-filenames --model-id 0 -o out ${more}`.trim());
  const names = list("out", /eprime$/);
  expect(names).toHaveLength(5);
  expect(names).toContain("model_0.eprime");
  for (const name of names) expect(name).toMatch(/^\w{7,64}\.eprime$/);
});

test("an id keeps its meaning where a constraint is restated on another variable", () => {
  const spec = check(`given n : int(1..) letting T be domain int(1..n)
    given d : matrix indexed by [T] of int(1..)
    find s, e : function (total) T --> int(0..9)
    such that forAll j : T . e(j) = s(j) + d[j],
      forAll a, b : T . a != b -> e(a) <= s(b) \\/ e(b) <= s(a),
      forAll a, b : T . a < b -> e(a) + 1 <= e(b) \\/ e(b) + 1 <= e(a)`);
  const [model] = models(spec, { select: { id: "0.0.1-1.0.1.1" } });
  expect(model.choices.map(({ representations }) => representations)).toEqual([
    ["BoolMatrix", "Matrix"],
    ["Matrix", "BoolMatrix"],
  ]);
});
