/** Random Essence′ models, and their solutions by enumeration with the reference evaluator. */
import { check, statementsOf } from "../../src/check/specification.js";
import { product, valuesOf } from "../../src/evaluate/enumerate.js";
import { evaluate, ground, holds } from "../../src/evaluate/evaluate.js";
import { parse } from "../../src/syntax/parse/parser.js";
import { readInstance } from "../../src/translate/instance.js";
import { objectiveOf } from "../../src/translate/validate.js";

const DECLARATIONS = `language ESSENCE' 1.0
letting c be [[3, -1; int(0, 2)], [0, 2; int(0, 2)]; int(-1..0)]
letting far be [1, 2, 0; int(-40, 1, 90)]
find x : int(-2..2)
find y : int(-1, 0, 3)
find b : bool
find m : matrix indexed by [int(0, 2), bool] of int(0..1)
find f : matrix indexed by [int(-1..0)] of bool
find none : matrix indexed by [int(1..0)] of int(1..0)
`;

export function randomModel(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const below = (n) => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % n;
  };
  const pick = (...options) => {
    const option = options[below(options.length)];
    return typeof option === "function" ? option() : option;
  };
  const bound = [];
  let names = 0;
  const binding = (domain, body) => {
    const name = `i${++names}`;
    bound.push(name);
    const text = body(name, domain);
    bound.pop();
    return text;
  };
  const fixed = () =>
    pick(
      below(6) - 2,
      1,
      2,
      () => pick(0, ...bound),
      () => pick(1, 2, 0, "1 / 0"),
    );
  const range = () => pick(`int(${fixed()}..${fixed()})`, "int(0..2)", "int(-1, 2)", "int(1..0)");
  const many = (item, length = below(5)) => `[${Array.from({ length }, item).join(", ")}]`;
  const some = (d) => many(() => int(d), 2 + below(2));
  const ints = (d, sliced = ["m", "c"]) =>
    pick(
      () => many(() => int(d)),
      () => some(d),
      () => pick("[x, y, m[0, true]]", "[y, m[2, false], x]", "flatten(m)", "none", "m[.., true]"),
      () => `${pick(...sliced)}[${int(d)}, ..]`,
      () => `flatten([${some(d)}, ${some(d)}])`,
      () => binding(range(), (i, D) => `[${int(d)} | ${i} : ${D}, ${i} != ${fixed()}]`),
      () => binding("int(0, 2)", (i, D) => `[${int(d)} | ${i} : ${D}; int(-1, 1)]`),
    );
  const int = (depth) => {
    const d = depth - 1;
    if (depth <= 0)
      return pick("x", "y", "x", "y", "m[0, false]", "m[2, true]", () => `(${fixed()})`);
    return pick(
      () => int(0),
      () => `(${int(d)} ${pick("+", "-", "*", "/", "%")} ${int(d)})`,
      () => `(${int(d)} ${pick("+", "*", "/", "%")} ${int(d)})`,
      () => `(${int(0)} ** ${int(0)})`,
      () => pick(`|${int(d)}|`, `(-${int(d)})`, `factorial(${int(0)})`),
      () => `toInt(${bool(d)})`,
      () => `catchUndef(${int(depth)}, ${int(d)})`,
      () => `${pick("sum", "min", "max")}(${ints(d)})`,
      () =>
        pick(
          `m[${int(d)}, ${bool(d)}]`,
          `c[${int(d)}, ${int(d)}]`,
          `far[${int(d)} * ${pick(1, 30)}]`,
        ),
      // A row of m is indexed by Booleans.
      () => `(${ints(d, ["c"])})[${int(d)}]`,
    );
  };
  const bool = (depth) => {
    const d = depth - 1;
    if (depth <= 0)
      return pick("b", "f[0]", "f[-1]", () => `(${int(0)} ${pick("=", "<", "!=")} ${int(0)})`);
    const numbers = (length) => many(() => below(4) - 1, length);
    const comparison = () => `(${int(depth)} ${pick("=", "!=", "<", "<=", ">", ">=")} ${int(d)})`;
    return pick(
      comparison,
      comparison,
      comparison,
      () => `(!${bool(depth)})`,
      () => `(${bool(d)} ${pick("/\\", "\\/", "->", "<->", "=", "!=", "<")} ${bool(d)})`,
      () => binding(range(), (i, D) => `(${pick("forAll", "exists")} ${i} : ${D} . ${bool(d)})`),
      () => pick(`f[${int(d)}]`, `${many(() => bool(d), 3)}[${int(d)}]`),
      () => `(${int(d)} in ${pick(range(), "int(1..)", `toSet(${ints(d)})`)})`,
      () => pick(`allDiff(${ints(d)})`, `alldifferent_except(${ints(d)}, ${fixed()})`),
      () => `(${pick(ints(d), "f")} ${pick("<lex", "<=lex", ">lex", ">=lex")} ${ints(d)})`,
      () => `table(${many(() => int(d), 2)}, ${many(() => numbers(2), 1 + below(5))})`,
      () => `${pick("gcc", "atleast", "atmost")}(${ints(d)}, ${numbers(2)}, ${numbers(2)})`,
      () =>
        pick(
          `circuit(${many(() => int(d), 3)})`,
          "circuit([x + 1, |y|, 1 + m[0, true]])",
          "circuit([y, x, 0; int(-1, 0, 2)])",
        ),
      () => {
        const amounts = () => many(() => pick(1, 2, 1, 2, 3, () => int(0)), 3);
        const starts = pick("[x, y, m[0, true]]", () => many(() => int(d), 3));
        return pick(
          `disjunctive(${starts}, ${amounts()})`,
          `cumulative(${starts}, ${amounts()}, ${amounts()}, ${pick(3, 4, "y")})`,
        );
      },
      () => `gcc(flatten(m), [1, 0], ${pick("[1, 3]", "[2, 2]", "[x, y]")})`,
      () => {
        const v = `v${++names}`;
        return `(exists ${v} : matrix indexed by [${pick("int(1..2)", "int(1..0)")}] of int(0..1) . ${v}[${int(0)}] + sum(${v}) = ${int(d)})`;
      },
    );
  };
  const constraints = Array.from({ length: 1 + below(2) }, () => bool(1 + below(2)));
  const order = pick("", "", () => `branching on [f, ${int(1)}, y]\n`);
  const aim = pick("", "", "", () => `${pick("minimising", "maximising")} ${int(2)}\n`);
  return `${DECLARATIONS}${order}${aim}such that ${constraints.join(",\n")}\n`;
}

export const keyOf = (values) => JSON.stringify([...values]);

/** Every solution's key, with its objective. */
export function enumerate(source) {
  const model = check(parse(source));
  const instance = readInstance(model, undefined);
  const finds = statementsOf(model, "find");
  const domains = finds.map(({ domain }) => valuesOf(ground(domain, instance.environment)));
  const solutions = new Map();
  for (const row of product(domains)) {
    const values = new Map(finds.map(({ name }, at) => [name, row[at]]));
    const environment = new Map([...instance.environment, ...values]);
    for (const { name, value } of statementsOf(model, "letting")) {
      environment.set(name, evaluate(value, environment));
    }
    if (!statementsOf(model, "constraint").every(({ value }) => holds(value, environment)))
      continue;
    const objective = objectiveOf(model, instance, values);
    if (objective === undefined && statementsOf(model, "minimising", "maximising")[0]) continue;
    solutions.set(keyOf(values), objective);
  }
  return solutions;
}
