import { describe, expect, test } from "vitest";
import { cellsOf, sizeEstimate } from "../../src/algebra/estimate.js";
import { assuming, dimensionsOf, domainOfLeaf } from "../../src/algebra/facts.js";
import { difference, toExpr } from "../../src/algebra/linear.js";
import { concat, hasStaticLength, itemsOf, takesVariable } from "../../src/algebra/lists.js";
import { provesAtMost } from "../../src/algebra/prove.js";
import { endsOfInterval } from "../../src/algebra/ranges.js";
import * as scalars from "../../src/algebra/scalars.js";
import { withGlobals } from "../../src/refine/engine/globals.js";
import { showDomain } from "../../src/syntax/print/printer.js";
import { rows, setting, show } from "./setting.js";

const { scope, written, normal } = setting(`
  given n : int(1..)
  find x, y : int(1..n)
  find z : int(-5..5)
  find b, c : bool
  find m : matrix indexed by [int(1..n)] of int(0..3)`);

describe("linear forms", () => {
  test.for(
    rows(`
    x + 2 * (y + 1)     ==> y    ==> x + y + 2
    3 - x               ==> x    ==> 3 - 2 * x
    x * y + z           ==> z    ==> x * y
    x                   ==> x    ==> 0`),
  )("%s, less %s", ([a, b, expected]) => {
    expect(show(toExpr(difference(written(a), written(b))))).toBe(expected);
  });
});

describe("builders", () => {
  const { and, implies, iff, not, plus, times, extreme, absolute } = scalars;
  const build = {
    ...{ and, plus, times },
    not: ([a]) => not(a),
    implies: ([a, b]) => implies(a, b),
    iff: ([a, b]) => iff(a, b),
    max: (operands) => extreme("max", operands, scope),
    absolute: ([a]) => absolute(a, scope),
  };
  test.for(
    rows(String.raw`
    and       ==> b; true; c /\ b          ==> b /\ c
    and       ==> b; false                 ==> false
    not       ==> x < y /\ !b              ==> x >= y \/ b
    implies   ==> b; c -> x = y            ==> b /\ c -> x = y
    iff       ==> false; b                 ==> !b
    plus      ==> x; 2; -x; y; 3           ==> y + 5
    times     ==> toInt(b); 2; toInt(c)    ==> 2 * toInt(b /\ c)
    max       ==> 0; x; z                  ==> max([x, z])
    absolute  ==> x - n                    ==> n - x
    absolute  ==> z                        ==> |z|`),
  )("%s of %s", ([name, operands, expected]) => {
    expect(show(build[name](operands.split(";").map(written)))).toBe(expected);
  });
});

describe("the prover", () => {
  test.for(
    rows(`
    true     ==> x          ==> n      ==> proved
    true     ==> x + 1      ==> n      ==> open
    x < y    ==> x + 1      ==> n      ==> proved
    true     ==> x % n + 1  ==> n      ==> proved
    true     ==> 1          ==> x * y  ==> proved
    true     ==> 0          ==> x * z  ==> open`),
  )("given %s, %s <= %s", ([fact, a, b, expected]) => {
    const proved = provesAtMost(written(a), written(b), assuming(scope, written(fact)));
    expect(proved ? "proved" : "open").toBe(expected);
  });
});

describe("facts, ranges and estimates", () => {
  const entry = normal("m[1]");
  const [index] = dimensionsOf(entry.args[0], scope);

  test("a matrix has its declared domains", () => {
    expect([index, domainOfLeaf(entry, scope)].map(showDomain)).toEqual(["int(1..n)", "int(0..3)"]);
  });

  test.for(
    rows(`
    int(2..n)         ==> 2 n   ==> 19
    int(4)            ==> 4 4   ==> 1
    int(1..n * n, 0)  ==> none  ==> 401`),
  )("the ends and typical size of %s", ([text, ends, size]) => {
    const { domain } = normal(text);
    const found = Object.values(endsOfInterval(domain) ?? {}).map(show);
    expect([found.join(" ") || "none", String(sizeEstimate(domain, scope))]).toEqual([ends, size]);
  });

  test("a parameter counts as 20", () => {
    expect(cellsOf(scope.symbols.domains.get(entry.args[0].name), scope)).toBe(20);
  });
});

describe("lists", () => {
  test("neighbouring literals are joined", () => {
    const list = concat(["[x]", "[y]", "[i | i : int(1..n)]", "[z]"].map(normal));
    expect(show(list)).toBe("concat([[x, y], [i | i : int(1..n)], [z]])");
    expect(itemsOf(list).map(show)).toEqual(["x", "y", "i", "z"]);
  });

  test.for(
    rows(`
    [i | i : int(1..n), i > 2]  ==> static
    [i | i : int(1..n), i > x]  ==> varies`),
  )("the length of %s", ([text, expected]) => {
    expect(hasStaticLength(normal(text)) ? "static" : "varies").toBe(expected);
  });

  test("a variable can stand in a term, but not in a loop's bound", () => {
    const { name } = normal("n");
    const fits = ["n + 1", "sum i : int(1..n) . m[i]"].map((text) =>
      takesVariable(normal(text), name),
    );
    expect(fits).toEqual([true, false]);
  });
});

test.for(
  rows(`
  forAll i, j : int(1..n), i < j . m[i] != m[j]  ==> allDiff([m[i] | i : int(1..n)])
  forAll v : int(0..1) . freq(m, v) = n          ==> gcc([m[i] | i : int(1..n)], [v | v : int(0..1)], [n | v : int(0..1)])
  forAll i : int(1..n) . m[i] != x               ==> and([m[i] != x | i : int(1..n)])`),
)("global constraints in %s", ([text, expected]) => {
  expect(show(withGlobals(normal(text), scope))).toBe(expected);
});
