/** The idioms in which a decision is written with another type than its best models have. */
import type { Idiom } from "./idioms.js";
import type { Random } from "./random.js";

/** A matrix of flags, as Booleans or as 0 and 1, with either dimension first. */
function flags(random: Random): Idiom {
  const isBool = random.chance(0.5);
  const columns = random.pick(["B", "T"]);
  const turned = random.chance(0.5);
  const at = (i: string, b: string): string => (turned ? `x[${b}, ${i}]` : `x[${i}, ${b}]`);
  const number = (i: string, b: string): string => (isBool ? `toInt(${at(i, b)})` : at(i, b));
  const test = (i: string, b: string): string => (isBool ? at(i, b) : `${at(i, b)} = 1`);
  const indices = turned ? `${columns}, T` : `T, ${columns}`;
  const name = isBool ? "WhereTrue" : "WhereOne";
  const group = turned ? 2 : 1;
  return {
    finds: `x : matrix indexed by [${indices}] of ${isBool ? "bool" : "int(0..1)"}`,
    always: [
      [
        `forAll i : T . (sum b : ${columns} . ${number("i", "b")}) = 1`,
        `forAll i : T . (sum b : ${columns} . ${number("i", "b")}) <= 1`,
        ...(isBool ? [] : [`forAll i : T . sum(${at("i", "..")}) = 1`]),
      ],
    ],
    sometimes: [
      `forAll b : ${columns} . (sum i : T . ${number("i", "b")}) <= 1`,
      `forAll b : ${columns} . (sum i : T . ${number("i", "b")}) = 1`,
      `forAll b : ${columns} . (sum i : T . w(i) * ${number("i", "b")}) <= c`,
      `forAll i, j : T, b : ${columns} . {i, j} in edges -> !(${test("i", "b")} /\\ ${test("j", "b")})`,
      ...(columns === "B"
        ? [`forAll i : T . !(${test("i", "c")})`, `exists i : T . ${number("i", "w(i)")} = 0`]
        : []),
      "exists row in x . forAll other in x . row <=lex other",
    ],
    totals: [`sum i : T, b : ${columns} . w(i) * ${number("i", "b")}`],
    represent: [
      name,
      ...["FunctionOf", "InjectionOf", "BijectionOf"].map((each) => `${name}(${each}${group})`),
    ],
  };
}

/** `T`, `B`, `w`, `d`, `edges` and `c` are as in the other idioms. */
export function retyped(random: Random): Idiom[] {
  const byMatrix = random.chance(0.5);
  const label = (i: string): string => (byMatrix ? `x[${i}]` : `x(${i})`);
  const labels = random.pick(["B", "T"]);
  const ofFunctions = (...texts: string[]): string[] => (byMatrix ? [] : texts);
  return [
    flags(random),
    flags(random),
    {
      finds: "x : matrix indexed by [int(1..|`T`|)] of T",
      always: [["allDiff(x)", "allDiff([ x[k] | k : int(1..|`T`|) ])"]],
      sometimes: [
        "forAll k : int(2..|`T`|) . d(x[k - 1], x[k]) <= c",
        "w(x[c]) <= 1",
        "x[1..2] <=lex x[2..3]",
      ],
      totals: [
        "sum k : int(2..|`T`|) . d(x[k - 1], x[k])",
        "sum k : int(1..|`T`|) . d(x[k], x[k % |`T`| + 1])",
      ],
      represent: ["Injective", "BoolMatrix"],
    },
    {
      finds: "x : permutation of int(1..n)",
      sometimes: ["forAll k : int(2..n) . x(k - 1) + 1 != x(k)", "x(1) <= c"],
      totals: [
        "sum k : int(2..n) . |x(k - 1) - 2 * x(k)|",
        "sum k : int(1..n) . x(k) / (x(k % n + 1) - c)",
      ],
      represent: ["AsFunction(AsSequence)"],
    },
    {
      finds: "x : matrix indexed by [T] of B",
      always: [["forAll b : B . (sum i : T . toInt(x[i] = b) * w(i)) <= c"]],
      totals: ["sum i : T . x[i] * w(i)", "max(x)"],
      represent: ["Matrix", "BoolMatrix"],
    },
    {
      finds: "x : relation of (T * T)",
      always: [
        ["forAll i : T . (sum j : T . toInt(x(i, j))) = 1"],
        [
          "forAll j : T . (sum i : T . toInt(x(i, j))) = 1",
          "forAll j : T . (sum i : T . toInt(x(i, j))) <= 1",
        ],
      ],
      totals: ["sum (i, j) in x . d(i, j)"],
      represent: ["InjectionOf1", "BijectionOf2"],
    },
    {
      finds: byMatrix
        ? `x : matrix indexed by [T] of ${labels}`
        : `x : function (total) T --> ${labels}`,
      sometimes: [
        `forAll i, j : T . {i, j} in edges -> ${label("i")} != ${label("j")}`,
        `exists i, j : T . i != j /\\ ${label("i")} = ${label("j")}`,
        `forAll b : ${labels} . (sum i : T . toInt(${label("i")} = b)) <= c`,
        ...ofFunctions(`forAll b : ${labels} . (sum i in preImage(x, b) . w(i)) <= c`),
      ],
      totals: [
        `sum i, j : T . toInt(${label("i")} = ${label("j")}) * d(i, j)`,
        ...ofFunctions("|range(x)|"),
      ],
      represent: ["AsPartition"],
    },
  ];
}
