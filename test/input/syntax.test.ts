import { describe, expect, test } from "vitest";
import { statementsOf } from "../../src/check/specification.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { format } from "../../src/syntax/print/format.js";
import { showDomain } from "../../src/syntax/print/printer.js";
import { errorsOf, instanceOf, meaningOf, source, specOf } from "./helpers.js";

const tidy = (text) => format(parse(source(text)));

describe("the parser", () => {
  test.each([
    ["a + b * c ** d ** e", "a + (b * (c ** (d ** e)))"],
    ["-a ** 2", "-(a ** 2)"],
    ["a - b - c", "(a - b) - c"],
    ["p \\/ q /\\ r -> s", "(p \\/ (q /\\ r)) -> s"],
    ["sum i in S . f(i) <= B", "(sum i in S . f(i)) <= B"],
    ["x<-1", "x < -1"],
    [
      "∀ i ∈ S . i ≤ n − 1 ∧ ¬p → ⟨i, 1⟩ ∉ T",
      "forAll i in S . i <= n - 1 /\\ !p -> !((i, 1) in T)",
    ],
    ["deﬁned(f′) ⊆ S", "defined(f') subsetEq S"],
    ["f = function(1 −−> 2,)", "f = function(1 --> 2)"],
    ["a ≤_lex b", "a <=lex b"],
    ["x\u00a0=\t1,", "x = 1"],
  ])("reads %s as %s", (written, meant) => {
    expect(meaningOf(`such that ${written}`)).toBe(meaningOf(`such that ${meant}`));
  });

  test.each([
    ["LANGUAGE essence 1.2.0", "1.2"],
    ["language ESSENCE instance 1.2.0", "1.2"],
    ["$ first\nlanguage Essence 1.3", "1.3"],
    ["language essence′ 1.0", "prime"],
    ["", "1.3"],
  ])("takes the dialect from %j", (header, dialect) => {
    expect(parse(source(`${header}\nfind x : bool`)).dialect).toBe(dialect);
  });

  test("reports each faulty statement and constraint once", () => {
    const text = `find x : int(1..3
find y : bool
such that x == 1,
    forAll i : int(1..2) ; ,
        i > 1 . y,
    x ^ 2 = 1,
    y,`;
    expect(errorsOf(() => parse(source(text)))).toEqual([
      "spec:2:1: expected ')' to close the '(', found 'find' (the '(' is on line 1, column 13)",
      "spec:3:14: expected an expression, found '=' (write '=' for equality)",
      expect.stringMatching(/^spec:4:26: expected '\.' before/),
      "spec:6:7: unexpected character '^' (U+005E) (write '**' for a power)",
    ]);
  });

  test("takes 200 levels of brackets, and refuses 100,000", () => {
    const nested = (depth) => `such that ${"(".repeat(depth)}true${")".repeat(depth)}`;
    expect(meaningOf(nested(200))).toBe(meaningOf("such that true"));
    expect(errorsOf(() => parse(source(nested(100_000))))).toEqual([
      expect.stringMatching(/^spec:1:.*nested/),
    ]);
  });
});

describe("the checker", () => {
  const finds = (text) => statementsOf(specOf(text), "find").map((each) => showDomain(each.domain));

  test("reports every error, and none that follows from another", () => {
    const text = `find chosen : set (maxsize 2) of int(1..3)
find x : Unknown
such that |chosne| = 2, chosne = {}, x + 1 = 2, chosen + 1 = 2, 1 < 2 < 3`;
    expect(errorsOf(() => specOf(text))).toEqual([
      "spec:1:20: a set has no attribute 'maxsize' (did you mean 'maxSize'?)",
      "spec:2:10: 'Unknown' is not declared",
      "spec:3:12: 'chosne' is not declared (did you mean 'chosen'?)",
      expect.stringMatching(/^spec:3:49: '\+' cannot be applied to set of int and int/),
      expect.stringMatching(/^spec:3:65: .*comparisons do not chain/),
    ]);
  });

  test("names may carry primes, subscripts and quotes", () => {
    const { show } = instanceOf(`letting a₁,₂ be 1, b′₁ be 2, "c d" be a₁,₂ + b'₁`);
    expect(show('"c d"')).toBe("3");
  });

  test("a constraint on the size makes a domain finite", () => {
    expect(finds("given n : int find m : mset of bool such that |m| <= n")).toEqual([
      "mset (maxSize max([0, n])) of bool",
    ]);
    expect(finds("find q : sequence of bool such that true /\\ size(q, 2)")).toEqual([
      "sequence (maxSize 2) of bool",
    ]);
    for (const constraint of ["|m| >= 2", "|m| = x", "x = 1 \\/ size(m, 2)"]) {
      const text = `find x : int(1..2) find m : mset of bool such that ${constraint}`;
      expect(errorsOf(() => specOf(text))).toEqual([expect.stringContaining("finite")]);
    }
  });

  test("an attribute as a constraint sees the domain through a letting", () => {
    const spec = "given f : function bool --> int(1..2) letting g be f letting b be surjective(g)";
    expect(instanceOf(spec, "letting f be function(true --> 1)").show("b")).toBe("false");
  });

  test.each([
    ["domain bool", (n) => `domain set of a${n}`, "levels deep"],
    ["domain bool", (n) => `domain (a${n}, a${n})`, "parts in full"],
    ["1", (n) => `(a${n}, a${n})`, "parts in full"],
  ])("a type built up from %s has limits", (first, next, message) => {
    const lines = Array.from({ length: 150 }, (_, n) => `letting a${n + 1} be ${next(n)}`);
    const [error] = errorsOf(() => specOf(`letting a0 be ${first} ${lines.join("\n")}`));
    expect(error).toContain(message);
  });

  test("bool takes ranges", () => {
    expect(instanceOf("letting n be sum b : bool(true) . 1 + toInt(b)").show("n")).toBe("2");
    expect(errorsOf(() => instanceOf("given b : bool(true)", "letting b be false"))).toHaveLength(
      1,
    );
    expect(statementsOf(specOf("find b : bool(..false)"), "constraint")).toHaveLength(1);
  });

  test("a long chain of terms needs no deep recursion", () => {
    const { show } = instanceOf(`letting n be 7${" - 2 + 3".repeat(10_000)} - 1`);
    expect(show("n")).toBe("10006");
  });

  test("a letting's domain gives its matrix the index values", () => {
    const text = "letting m : matrix indexed by [int(0..1), bool] of int be [[1, 2], [3, 4]]";
    expect(instanceOf(`${text} letting n be m[1, false]`).show("n")).toBe("3");
  });
});

describe("pretty", () => {
  const messy = `$ title
language   Essence 1.3  $ version
given a,b:int(1..) , c : bool $ sizes


find x:int(1..a)  find y : set $ inside
   of int(1..b)
such that $ rules
x>1 $ first
,
  $ second
x in y, c
such that (sum i in y.i)<=(a) $ last
$ the end`;

  test("keeps comments and blank lines in place", () => {
    expect(tidy(messy)).toBe(`$ title
language Essence 1.3 $ version
given a, b : int(1..)
given c : bool $ sizes

find x : int(1..a)
find y : set $ inside
   of int(1..b)
such that $ rules
    x > 1, $ first
    $ second
    x in y,
    c
such that
    (sum i in y . i) <= a $ last
$ the end
`);
  });

  test("is idempotent and keeps the meaning", () => {
    expect(tidy(tidy(messy))).toBe(tidy(messy));
    expect(meaningOf(tidy(messy))).toBe(meaningOf(messy));
  });
});
