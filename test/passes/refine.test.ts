import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { DIRECT } from "../../src/refine/engine/direct.js";
import { isFixed } from "../../src/refine/layout/blanks.js";
import { nthChoices, numberOf, showChoices } from "../../src/refine/layout/options.js";
import { boundOf } from "../../src/refine/loops/bounds.js";
import { isNonEmpty, sizeOf } from "../../src/refine/loops/extent.js";
import { total } from "../../src/refine/loops/partiality.js";
import { showDomain } from "../../src/syntax/print/printer.js";
import { rows, setting, show } from "./setting.js";

const { scope, normal, refined } = setting(
  `given n : int(0..)
  find x : int(0..3)
  find z : int(-2..5)
  find m : matrix indexed by [int(1..3)] of int(0..9)
  find s : set of int(1..3)
  find t : set (size 2) of int(1..3)
  find v : variant {a : int(1..2), b : bool}`,
  ["s=Occurrence", "t=Explicit"],
);

const PARTS = {
  "loops/walk": String.raw`
    [i * 2 | i : int(1..9), i = x]                  ==> [2 * x | x >= 1]
    [j | i <- [x, z], j <- [i, 0]]                  ==> [x, 0, z, 0]`,
  "loops/folds": String.raw`
    forAll i : int(1..3), m[i] > 0 . m[i] < x       ==> and([m[i] > 0 -> m[i] < x | i : int(1..3)])
    sum i : int(1..3), m[i] > 0 . i                 ==> sum([toInt(m[i] > 0) * i | i : int(1..3)])
    product([i + 1 | i : int(1..3), m[i] > 0])      ==> product([toInt(m[i] > 0) * i + 1 | i : int(1..3)])
    sum i : int(1..n) . x                           ==> n * x`,
  "loops/extent": String.raw`
    [i | i : int(1..x)]                             ==> [i | i : int(1..3), i <= x]
    z in int(0..2, 4)                               ==> z in int(0..2, 4)`,
  "forms/matrices": String.raw`
    m[x]                                            ==> m[x] if x >= 1
    [(1, x), (2, z)][x][2]                          ==> [x, z][x] if x >= 1 /\ x <= 2`,
  "forms/order": String.raw`
    (x, 1) < (z, 2)                                 ==> [x, 1] <lex [z, 2]
    forAll a, b in t . a < b -> a + 1 = b           ==> and([k < i -> t_Explicit[k] + 1 = t_Explicit[i] | k : int(1..2), i : int(1..2)])`,
  "forms/positions": String.raw`
    sum(toSet([x, z]))                              ==> x + toInt(x != z) * z
    allDiff([m[i] | i <- s])                        ==> alldifferent_except([toInt(s_Occurrence[i]) * (m[i] + 1) | i : int(1..3)], 0)`,
  "forms/members and generators": String.raw`
    [i + 1 | i <- s]                                ==> [i + 1 | i : int(1..3), s_Occurrence[i]]
    [y | i <- t, letting y be i * i]                ==> [t_Explicit[k] * t_Explicit[k] | k : int(1..2)]`,
  "forms/membership and attributes": String.raw`
    s in 'set (maxSize 1) of int(1..2)'             ==> and([s_Occurrence[i] -> i <= 2 | i : int(1..3)]) /\ sum([toInt(s_Occurrence[i]) | i : int(1..3)]) <= 1`,
  "forms/choice": String.raw`
    the([(i, x) | i : int(1..3), m[i] = 0])[1]      ==> sum([toInt(m[i] = 0) * i | i : int(1..3)]) if or([m[i] = 0 | i : int(1..3)])`,
  "layout/quantified": String.raw`
    exists u : set of int(1..2) . x in u            ==> or([x >= 1 /\ x <= 2 /\ u[x] | u : matrix indexed by [int(1..2)] of bool])`,
  "engine/rewrite": String.raw`
    2 + 3 * 4                                       ==> 14
    6 / x                                           ==> 6 / x if x != 0
    !(6 / x = 2)                                    ==> x = 0 \/ 6 / x != 2
    v[a]                                            ==> v_a if v_tag = 1`,
  "engine/matching": String.raw`
    x in s union t                                  ==> (x >= 1 /\ s_Occurrence[x]) \/ or([t_Explicit[k] = x | k : int(1..2)])
    |x - z| != 1                                    ==> x != z + 1 /\ x != z - 1`,
};

describe.for(Object.entries(PARTS))("%s", ([, table]) => {
  test.for(rows(table))("%s", ([text, expected]) => expect(refined(text)).toBe(expected));
});

test.for(
  rows(`
  x * z                     ==> -6  ==> 15
  n - |z|                   ==> n - 5  ==> n
  sum i : int(1..3) . m[i]  ==> 0  ==> 27`),
)("the bounds of %s", ([text, ...expected]) => {
  expect(["low", "high"].map((side) => show(boundOf(normal(text), side, scope)))).toEqual(expected);
});

test.for(
  rows(`
  6 / x        ==> catchUndef(6 / x, 0)
  6 / (x + 1)  ==> 6 / (x + 1)`),
)("%s made total", ([text, expected]) => expect(show(total(normal(text), scope))).toBe(expected));

test.for(
  rows(`
  int(1..n)  ==> n                ==> 1 <= n
  int(3..n)  ==> max([0, n - 2])  ==> 3 <= n
  int(1, 5)  ==> 2                ==> true`),
)("the size of %s, and whether it has a value", ([text, ...expected]) => {
  const { domain } = normal(text);
  expect([sizeOf(domain, scope), isNonEmpty(domain, scope)].map(show)).toEqual(expected);
});

describe("layouts", () => {
  const { refinement, scope, normal } = setting(
    "given f : set of bool find p : set (size 2) of set (size 1) of int(2..4)",
    ["p=Explicit(Explicit)"],
  );
  const [p] = refinement.finds;

  test("choices are numbered, and the numbers lead back to them", () => {
    const choices = [0n, 1n].map((number) => nthChoices(p.menus, number));
    expect(choices.map(showChoices)).toEqual(["Explicit(Explicit)", "Explicit(Occurrence)"]);
    expect(choices.map((each) => numberOf(p.menus, each))).toEqual([0n, 1n]);
    expect(p.initial).toBe(0n);
  });

  test("each level of nesting adds a dimension", () => {
    expect([...p.encoding(1n).laid.declared.values()].map(showDomain)).toEqual([
      "matrix indexed by [int(1..2), int(2..4)] of bool",
    ]);
  });

  test("the structure holds of every member", () => {
    const { constraints } = refinement.structure(p.encoding(1n));
    expect(constraints.map(({ about, value }) => `${about}: ${show(value)}`)).toEqual([
      "the slots can be permuted: and([[p_Explicit_Occurrence[k, i] | i : int(2..4)] <lex [p_Explicit_Occurrence[k - 1, i] | i : int(2..4)] | k : int(2..2)])",
      "size: and([sum([toInt(p_Explicit_Occurrence[i, j]) | j : int(2..4)]) = 1 | i : int(1..2)])",
    ]);
  });

  test("a blank has the least value throughout", () => {
    expect(show(isFixed(normal("p"), scope))).toBe(
      "and([p_Explicit_Explicit[i, j] = 2 | i : int(1..2), j : int(1..1)])",
    );
  });

  test("a given's open size becomes a measure", () => {
    const { domain } = refinement.declarations.variables.get("f");
    expect(showDomain(domain)).toBe("set (size f_size) of bool");
  });
});

test("docs/rules.md names every operator that can bypass the rules", () => {
  const [, list] = /that translate directly[^:]*:([^]*?)\. The cases/.exec(
    fs.readFileSync("docs/rules.md", "utf8"),
  );
  const named = [...list.matchAll(/`([^`]+)`/g)].map(([, word]) => word);
  const spelt = { size: "|x|", index: "m[i]" };
  expect(named.sort()).toEqual(
    Object.keys(DIRECT)
      .filter((op) => op !== "global")
      .map((op) => spelt[op] ?? op)
      .sort(),
  );
});
