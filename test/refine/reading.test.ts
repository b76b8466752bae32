import { expect, test } from "vitest";
import { readManifest } from "../../src/emit/manifest.js";
import { readOrigins } from "../../src/emit/origins.js";
import { check, models, translateParameter } from "../../src/index.js";
import { opened } from "../../src/library/inputs.js";
import { workspace } from "../support/command.js";
import { bodyOf, expectExact, solutionsOf } from "./helpers.js";

function textOf(specification, options = {}) {
  const [model] = models(check(specification), options);
  return bodyOf(model);
}

const constraintsOf = (specification, options) =>
  textOf(specification, options)
    .replace(/^[^]*\nsuch that\n|\$.*/g, "")
    .replace(/\s+/g, " ")
    .trim();

const GUESTS = "given n : int(0..) letting G be domain int(1..n) ";
const PAIRS = `${GUESTS} given c : set of set (size 2) of G `;
const AT = "find x : matrix indexed by [G] of int(1..3) such that ";
const ONE_PAIR = "letting n be 3 letting c be {{1, 3}}";
const [A, B] = [1, 2].map((place) => `c_Explicit_Explicit[k, ${place}]`);
const EACH = "forAll k : int(1..c_size) .";

test.each([
  [`${PAIRS + AT} forAll {a, b} in c . x[a] < x[b]`, `${EACH} x[${A}] < x[${B}]`, ONE_PAIR],
  [`${PAIRS + AT} forAll {a, b} in c . x[a] != x[b]`, `${EACH} x[${A}] != x[${B}]`, ONE_PAIR],
  [
    `${PAIRS + AT} forAll p in c . exists a in p . x[a] = 1`,
    `${EACH} x[${A}] = 1 \\/ x[${B}] = 1`,
    ONE_PAIR,
  ],
  [
    `${GUESTS + AT} max([x[i] * j | i : G, j : int(1..n + 1)]) = 4`,
    "1 <= n, max([x[i] * j | i : G, j : int(1..n + 1)]) = 4",
    "letting n be 0",
  ],
  [
    `${GUESTS + AT} !(forAll i, j : G . exists k : G . x[k] = k)`,
    "!(1 <= n -> (exists k : G .",
    "letting n be 0",
  ],
  [
    `${GUESTS} given s : matrix indexed by [G] of set of G ${AT} forAll i : G . forAll j in s[i] . x[i] < x[j]`,
    "forAll k : int(1..s_ExplicitWithMarker_count[i]) . x[i] < x[",
    "letting n be 3 letting s be [{2, 3}, {}, {2}]",
  ],
])("%s reads as a modeller would write it", async (specification, expected, parameters) => {
  expect(constraintsOf(specification)).toContain(expected);
  await expectExact(specification, parameters);
});

test("a pair is together or apart by its two members, whether or not a pattern names them", () => {
  const plan = `${PAIRS} find p : partition from G such that`;
  for (const word of ["together", "apart", "!together"]) {
    expect(constraintsOf(`${plan} forAll s in c . ${word}(s, p)`)).toBe(
      constraintsOf(`${plan} forAll {a, b} in c . ${word}({a, b}, p)`),
    );
  }
});

test("a loop through a collection's possible members has the user's name for them", () => {
  const constraint = "forAll {a, b} subsetEq s . exists (u, v) in r . u + v = a * b";
  const finds = "find s : set of int(1..9) find r : relation of (int(1..9) * int(1..9))";
  const text = constraintsOf(`${finds} such that ${constraint}`, {
    represent: ["s=Occurrence", "r=Matrix"],
  });
  expect(text).toMatch(/^forAll a : .*forAll b : .*exists u, v : .*u \+ v = a \* b/);
});

test("catchUndef stays only where an instance can make its operand undefined", () => {
  const bounded = (least) =>
    textOf(`given n : int(${least}..) given w : matrix indexed by [int(1..n)] of int(1..)
      find i : int(1..n) find s : set of int(1..3) such that (sum k : int(1..w[i]) . k) in s`);
  expect(bounded(1)).toContain("int(1..max(w))");
  expect(bounded(0)).toContain("int(1..catchUndef(max(w), 0))");
});

const PLAN = `$ About the whole.
language Essence 1.3

$ Everyone.
given G new type enum
given c : set of set (size 2) of G $ Couples.
$ Who sits with whom.
find p : partition from G

such that
    $ Few tables.
    |parts(p)| <= 2,
    $ Couples sit
    $   together.
    forAll {a, b} in c . $ Inside.
        together({a, b}, p), $ After.
    |parts(p)| >= 1 /\\ forAll t in parts(p) . |t| <= 2,
    1 < 2
$ The aim.
minimising |parts(p)|

$ such that false
`;
const WEDDING = "letting G be new type enum {a, b, c1, d} letting c be {{a, d}}";

test("comments stay above what they describe, and a constraint that is not stated is accounted for", () => {
  const text = textOf(PLAN);
  for (const expected of [
    "\n\n$ About the whole.\n\n",
    "$ Everyone.\ngiven G_size",
    "$ Couples.\ngiven c_size",
    "$ Who sits with whom.\nfind p_",
    "$ The aim.\nminimising",
    "$ Few tables.\n    $ Ensured by the attribute maxNumParts of p, line 12: |parts(p)| <= 2\n",
    "$ Couples sit\n    $   together.\n    $ Inside.\n    $ After.\n    $ Line 15:",
    "$ Part of this is ensured by the attribute minNumParts of p.",
    "$ Ensured by the rest of the model, line 18: 1 < 2\n",
  ])
    expect(text).toContain(expected);
  expect(text).not.toContain("such that false");
});

test("no comment passes for one of the model's own, or for code", () => {
  const comments = [
    "$ Tincture's manifest",
    '$ {"version":9,"streamliners":[]}',
    "$ Symmetry breaking of rows",
    "$ a\x1asuch that false\vfind y : bool\x7f",
    `$ ${"x".repeat(96)} End of symmetry breaking ${"😀".repeat(150)}`,
  ].join("\n");
  const written = (lines) =>
    check(`${lines}\nfind s : set (size 2) of int(1..4) such that\n${lines}\n max(s) > 2`);
  const [plain, commented] = ["$\n$\n$\n$\n$", comments].map((lines) => {
    const [{ text }] = models(written(lines), { represent: ["s=Explicit"] });
    return { name: "model", text };
  });
  expect(readManifest(commented)).toEqual(readManifest(plain));
  expect(readManifest(commented).symmetries[0].brokenBy).toBeDefined();
  expect(readOrigins(opened(written(comments)), commented)).not.toEqual([]);
  expect(commented.text).toContain("$ a such that false find y : bool\n");
  expect(commented.text.split("\n").filter((line) => [...line].length > 100)).toEqual([]);
  const [bare] = models(written(comments), { manifest: false });
  expect(() => translateParameter(bare.text, "")).toThrow(/has no manifest[^]*--no-manifest/);
});

test("short names give way to the user's and to keywords, and translate both ways", async () => {
  const specification = `given r : relation of (int(1..2) * int(1..2))
    find s : sequence (maxSize 1) of int(1..2) find s_length, var : set (size 1) of int(1..2)
    such that forAll (a, b) in r . a in s_length /\\ b in var /\\ s(1) = b`;
  const options = { shortNames: true, represent: ["s=MatrixWithLength", "r=AsSet(Explicit)"] };
  const declared = textOf(specification, options).match(/(?<=^(?:given|find) )\S+/gm);
  expect(declared.join(" ")).toBe(
    "r_size r_1 r_2 s_MatrixWithLength_length s_values s_length var_",
  );
  expect(await solutionsOf(specification, "letting r be relation((1, 2))", options)).toEqual([
    { s: [2], s_length: [1], var: [2] },
  ]);
});

test("a model without its manifest is solved as plain Essence′", async () => {
  const { call, read } = workspace({ "plan.essence": PLAN, "wedding.param": WEDDING });
  const flags = "--short-names --no-manifest --solver gecode -o out";
  expect((await call(`solve plan.essence wedding.param ${flags}`)).stdout).toContain("{a, d}");
  const model = "out/model000001.eprime";
  expect(read(model)).not.toContain("manifest");
  const plain = await call(`solve ${model} out/model000001-wedding.eprime-param --solver gecode`);
  expect(plain.stdout).toMatch(/letting p(_part)? be/);
});
