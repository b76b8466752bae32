/** A planned expression has the value of the plain one, and takes fewer turns of its loops. */
import { expect, test } from "vitest";
import { check, statementsOf } from "../../src/check/specification.js";
import { evaluate } from "../../src/evaluate/evaluate.js";
import { evaluateAtScale } from "../../src/evaluate/loops/plan.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { readInstance } from "../../src/translate/instance.js";
import { Random } from "../property/random.js";

const givens = (n) => `letting n be ${n}
letting D be domain int(1..n)
letting g be toSet([(i, (i * k) % n + 1) | i : D, k : int(2..3)])
letting rows be [{i, (i * 2) % n + 1, (i * 3) % n + 1} | i : D]
letting m be [(i * 5) % 7 - 2 | i : D]
`;

class Counting extends Map {
  turns = 0;

  set(name, value) {
    this.turns++;
    return super.set(name, value);
  }
}

function both(text, n) {
  const source = `${givens(n)}find it : bool such that it = (${text} = ${text})`;
  const spec = check(parse({ name: "loops.essence", text: source }));
  const [expr] = statementsOf(spec, "constraint")[0].value.args[1].args;
  const run = (how) => {
    const environment = new Counting();
    for (const [name, value] of readInstance(spec).environment) environment.set(name, value);
    environment.turns = 0;
    return { value: how(expr, environment), turns: environment.turns };
  };
  return { plain: () => run(evaluate), planned: () => run(evaluateAtScale) };
}

test.for([
  "(sum a : D . sum c : D, a + c = n . c)",
  "(sum a, c : D . toInt(2 * a = 3 * c - 1))",
  "(forAll a, c : D . c > a /\\ c <= a + 2 -> m[a] < 9)",
  "[c | a, c : D, |a - c| + a % 2 <= 2]",
  "[c | a, c : D, 1 = |c - a|]",
  "[c | a, c : D, |a - c| <= 2, m[a] % 1 = m[c] % 1]",
  "(forAll a : D . exists c : D . a - c = 0 /\\ m[c] < 9)",
  "[|[v | (u, v) <- g, u = a]| | a : D]",
  "[|[u | (u, v) <- g, a = v]| | a : D]",
  "[[s | s : D, a in rows[s]] | a : D]",
  "[[s | s : D, a in `int([k | k <- rows[s]])`] | a : D]",
  "[[s | s : D, s in rows[a]] | a : D]",
  "[[s | s : D, (s * s) % n = a] | a : D]",
  "[m[a] - max([m[k] | k : D]) | a : D]",
  "[[m[k] * 2 | k : D][a] | a : D]",
  "[c | a : D, c : D, a * a = 4]",
])("%s takes turns in proportion to n", (text) => {
  const { plain, planned } = both(text, 120);
  expect(planned().value).toEqual(plain().value);
  expect(plain().turns).toBeGreaterThan(120 * 50);
  expect(planned().turns).toBeLessThan(120 * 15);
});

test.for([
  ["an undefined generator", "(forAll a : D, b : int(1..n / (a - 3)) . a = 1 -> b > 0)", false],
  ["one that no value changes", "(forAll a : D, b : int(1..1 / 0) . a = 0 -> b > 0)", false],
  ["a guarded overflow", "(sum a : int(1..90), b : D, a < 3, 2 ** a = 4 . 1)", 9],
])("skipping values does not hide or meet %s", ([, text, value]) => {
  expect(both(text, 9).planned().value).toBe(value);
});

test("an index does not undo the guard of a costly test", () => {
  const text = "[i | k, i : D, i <= 4, (sum a, b : int(1..i) . a * b) = k]";
  const { plain, planned } = both(text, 60);
  expect(planned().value).toEqual(plain().value);
  expect(planned().turns).toBeLessThan(1000);
});

function drawLoop(random, outer, depth) {
  const names = [...outer];
  const name = () => (names.length > 0 ? random.pick(names) : "2");
  const term = () =>
    random.run(
      [5, name],
      [2, () => `${random.between(-2, 7)}`],
      [4, () => `(${term()} ${random.pick(["+", "-", "*"])} ${term()})`],
      [1, () => `(${name()} ${random.pick(["/", "%"])} ${term()})`],
      [1, () => `m[${term()}]`],
      [2, () => `(|${term()} - ${name()}|)`],
      [
        depth > 0 && 1,
        () => `toInt(${drawLoop(random, names, depth - 1)} != ${random.next() < 0.5})`,
      ],
    );
  const comparison = () =>
    random.run(
      [5, () => `${term()} ${random.pick(["=", "=", "<", "<=", ">", ">=", "!="])} ${term()}`],
      [2, () => `${term()} in rows[${name()}]`],
      [1, () => `${term()} in \`int(rows[${name()}])\``],
      [1, () => `(${name()}, ${term()}) in g`],
    );
  const condition = () => random.several(1, 2, comparison).join(" /\\ ");
  const bind = () => {
    names.push(`v${depth}_${names.length}`);
    return names.at(-1);
  };
  const generator = () => {
    const domain = random.run(
      [3, () => "D"],
      [1, () => "int(-3..-1, 2, 4..6)"],
      [1, () => `int(rows[${name()}])`],
      [1, () => `int(1..(${term()}) % 7)`],
    );
    const row = name();
    return random.run(
      [4, () => `${bind()} : ${domain}`],
      [1, () => `${bind()} <- rows[${row}]`],
      [1, () => `(${bind()}, ${bind()}) <- g`],
    );
  };
  const letting = () => {
    const value = term();
    return `letting ${bind()} be ${value}`;
  };
  const later = () => random.run([3, generator], [3, condition], [1, letting]);
  const qualifiers = [generator(), ...random.several(1, 3, later)].join(", ");
  const body = random.pick([`${condition()} -> ${condition()}`, condition()]);
  const folded = random.pick([`and([${body} | ${qualifiers}])`, `or([${body} | ${qualifiers}])`]);
  if (outer.length > 0 || depth === 0) return folded;
  const listed = `[(${names.join(", ")}, 0) | ${qualifiers}]`;
  return random.pick([folded, listed, listed, `sum([toInt(${body}) | ${qualifiers}])`]);
}

test("random loops keep their values", () => {
  const totals = { skipping: 0, undefined: 0 };
  for (let seed = 0; seed < 500; seed++) {
    const text = drawLoop(new Random(seed), [], 1);
    const { plain, planned } = both(text, 6);
    const expected = plain();
    const { value, turns } = planned();
    expect(value, text).toEqual(expected.value);
    totals.skipping += turns < expected.turns;
    totals.undefined += value === undefined;
  }
  expect(totals.skipping).toBeGreaterThan(50);
  expect(totals.undefined).toBeGreaterThan(10);
});
