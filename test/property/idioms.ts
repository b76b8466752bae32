/**
 * Specifications in the idioms that reformulations, implied constraints and rules with loops look for,
 * which random expressions would hardly ever hit. Some get a small change, so that a rule must not fire.
 */
import type { Random } from "./random.js";
import { retyped } from "./retyped.js";
import { span } from "./shapes.js";
import { TASKS } from "./tasks.js";

export interface Idiom {
  /** With the variable `x`. */
  readonly finds: string;
  /** One of each list is stated. */
  readonly always?: readonly (readonly string[])[];
  /** Up to two of these are stated. */
  readonly sometimes?: readonly string[];
  /** Each may be bounded, or be the objective. */
  readonly totals?: readonly string[];
  /** How much more often than usual it is drawn, if each of its wordings has a rule of its own. */
  readonly weight?: number;
  /** The representations that the idiom makes possible. */
  readonly represent?: readonly string[];
}

/** `T` is a small domain, `w` and `d` are functions on it and on its pairs, `edges` is a graph on it, and `c` is an integer. */
function idioms(random: Random): Idiom[] {
  const attributes = (...choices: string[]): string => random.pick(choices);
  const stepsOf = (s: string): string[] => [
    `sum k : int(2..|${s}|) . d(${s}(k - 1), ${s}(k))`,
    `sum([ d(${s}(k), ${s}(k + 1)) | k : int(1..3), k < |${s}| ])`,
    `sum (k, a) in ${s} . sum (j, b) in ${s} . toInt(j = k + 1) * d(a, b)`,
  ];
  const weighing = (member: string, parts: string): string[] => [
    `forAll s in ${parts} . (sum ${member} in s . w(i)) <= c`,
    `forAll s in ${parts} . c >= sum([ w(i) | ${member} <- s ])`,
    `!(exists s in ${parts} . c - 1 < sum ${member} in s . 2 * w(i) - 1)`,
  ];
  return [
    {
      finds: `x : set of set (${attributes("size 2", "size 3", "maxSize 1", "minSize 2, maxSize 3")}) of T`,
      sometimes: [
        "forAll i, j : T . {i, j} in x -> d(i, j) <= c \\/ {i, j} in edges",
        "forAll i, j, k : T . {i, j, k} in x -> w(i) <= c",
        "forAll {a, b} subsetEq x . |a intersect b| < n",
      ],
      totals: ["sum s in x . sum i in s . w(i)"],
      weight: 8,
      represent: ["PairFlags", "TripleFlags", "SmallSetFlags"],
    },
    {
      finds: `x : sequence (${attributes("size |`T`|, injective", "bijective", "maxSize 3, bijective")}) of T`,
      sometimes: [
        "forAll k : int(2..|x|) . d(x(k - 1), x(k)) <= c",
        "forAll k : int(1..|x| - 1) . x(k) != x(k + 1) \\/ w(x(k)) > 0",
        "w(x(1)) <= c",
      ],
      totals: [
        ...stepsOf("x"),
        "d(x(|x|), x(1)) + sum k : int(2..|x|) . d(x(k - 1), x(k))",
        "sum k : int(1..|x|) . d(x(k), x(k % |x| + 1))",
        "sum k : int(1..|x|) . d(x((k - 2) % |x| + 1), x(k))",
      ],
      represent: ["Cycle"],
    },
    {
      finds: `x : sequence (${attributes("maxSize 3, injective", "minSize 2, maxSize n", "injective")}) of T`,
      always: [["forAll e : T . e in range(x)", "range(x) = `T`", "|range(x)| >= |`T`|"]],
      totals: stepsOf("x"),
      represent: ["Ordering"],
    },
    ...retyped(random),
    {
      finds: `x : function ${attributes("(total) ", "(total) ", "")}T --> T`,
      sometimes: [
        "forAll j : T . (sum i in preImage(x, j) . d(i, j)) <= c",
        "forAll j : T . |preImage(x, j)| > 0 -> w(j) <= c",
        "forAll i : T . !({i, x(i)} in edges) \\/ w(x(i)) < c",
      ],
      totals: ["sum i : T . d((i, x(i)))", "sum j in range(x) . w(j)"],
      represent: ["BoolMatrix"],
    },
    {
      finds: `x : set ${attributes("(size 2) ", "(maxSize 2) ", "")}of T`,
      sometimes: ["forAll i : T . exists j in x . d(i, j) <= c"],
      totals: [
        "sum i in x . w(i)",
        "sum i : T . min([ d(i, j) | j <- x ])",
        "sum i : T . w(i) * max([ d(j, i) | j <- x, j != i ])",
      ],
      represent: ["Occurrence"],
    },
    {
      finds: "x : function (total, bijective) int(0..|`T`| - 1) --> T",
      totals: ["sum k : int(1..|`T`| - 1) . d(x(k - 1), x(k))", "w(x(0))"],
      represent: ["AsSequence"],
    },
    {
      finds: "x : function (total) int(0..3) --> int(1..3)",
      always: [
        ["x(0) = x(3)", "x(3) = x(0)"],
        ["allDiff([ x(k) | k : int(0..2) ])", "forAll j, k : int(1..3) . j < k -> x(j) != x(k)"],
      ],
      sometimes: ["x(n) != 2"],
      totals: [
        "sum k : int(1..3) . x(k - 1) * (x(k) % 2)",
        "sum k : int(0..2) . x(k) / (x(k + 1) - n)",
      ],
      represent: ["RoundTrip"],
    },
    {
      finds: `x : function (${attributes("total, surjective", "surjective", "bijective")}) T --> T`,
      sometimes: [
        "forAll j : T . exists i : T . x(i) = j /\\ forAll k : T . k != i -> x(k) != j",
        "exists i : T . w(x(i)) < c /\\ forAll k : T . w(x(k)) < c -> k = i",
      ],
      totals: ["sum i : T . d(i, x(i))"],
      represent: ["Onto"],
    },
    {
      finds: "x : sequence (size n) of T",
      always: [
        [
          "allDiff([ e | (_, e) <- x ])",
          "allDiff([ x(k) | k : int(1..n) ])",
          "forAll j, k : int(1..n) . j != k -> x(j) != x(k)",
          "forAll j, k : int(1..n), k > j . x(k) != x(j)",
        ],
      ],
      totals: stepsOf("x"),
      represent: ["Injective"],
    },
    {
      finds: `x : set (${attributes("maxSize 2", "maxSize 3", "size 2")}) of sequence (${attributes("maxSize 2", "minSize 1, maxSize 2", "injective", "minSize 1, injective")}) of T`,
      always: random.pick([
        [
          [
            "forAll i : T . (sum r in x . sum (_, e) in r . toInt(e = i)) = 1",
            "forAll i : T . (sum r in x . |preImage(r, i)|) = 1",
            "forAll i : T . |{ r | r <- x, i in range(r) }| = 1",
            "forAll i : T . (sum r in x . toInt(exists (_, e) in r . e = i)) = 1",
          ],
        ],
        [
          [
            "allDiff([ e | r <- x, (_, e) <- r ])",
            "forAll i : T . (sum r in x . toInt(i in range(r))) <= 1",
            "forAll a, b in x . a != b -> range(a) intersect range(b) = {}",
            "allDiff([ r(k) | r <- x, k : int(1..3), k <= |r| ])",
            "forAll {a, b} subsetEq x . |range(a) intersect range(b)| = 0",
          ],
          [
            "(sum r in x . |r|) = |`T`|",
            "(sum r in x . |r|) >= n",
            "n - (sum r in x . |r|) = 0",
            "forAll i : T . exists r in x . i in range(r)",
          ],
        ],
      ]),
      sometimes: [
        ...weighing("(_, i)", "x"),
        "forAll r in x . forAll k : int(2..|r|) . d(r(k - 1), r(k)) <= c",
        "forAll r in x . forAll k : int(2..|r|) . w(r(k)) = d(r(k - 1), r(k))",
        "forAll r in x . forAll (k, e) in r . w(e) != k",
        "forAll r in x . |r| != c",
        "!(exists r in x . exists k : int(2..3), !(k > |r|) . d(r(k - 1), r(k)) > c)",
        "forAll r in x . (sum (k, e) in r . toInt(w(e) = k)) = 0",
        "forAll r in x . w(r(1)) <= c",
        "forAll r in x . w(r(|r|)) >= c",
        "forAll r in x . |r| > 0 -> w(r(1)) != w(r(|r|)) \\/ |r| = 1",
      ],
      totals: [
        ...stepsOf("r").map((total) => `sum r in x . w(r(1)) + (${total}) + w(r(|r|))`),
        `sum r in x . ${random.pick(stepsOf("r"))}`,
        ...stepsOf("r").map((total) => `sum r in x, |r| > 0 . w(r(1)) + (${total}) + w(r(|r|))`),
        "sum r in x . sum (k, e) in r . k * w(e)",
        "sum r in x . c",
        "|x|",
      ],
      represent: ["Routes"],
    },
    {
      finds: `x : function (total) B --> sequence (${attributes("maxSize 3, injective", "minSize 1, maxSize 2, injective")}) of T`,
      always: [
        [
          "forAll i : T . (sum v : B . toInt(i in range(x(v)))) = 1",
          "allDiff([ e | v : B, (_, e) <- x(v) ]) /\\ (sum v : B . |x(v)|) >= n",
        ],
      ],
      sometimes: [
        "forAll v : B . (sum (_, i) in x(v) . w(i)) <= c + v",
        "forAll v : B . forAll k : int(2..|x(v)|) . d(x(v)(k - 1), x(v)(k)) <= c + v",
        "forAll v : B . |x(v)| >= 1 -> w(x(v)(1)) <= c",
        "forAll v : B . |x(v)| != 0 -> w(x(v)(|x(v)|)) != v",
      ],
      totals: [
        "sum([ w(x(v)(1)) + v * w(x(v)(|x(v)|)) + v | v : B, |x(v)| > 0 ])",
        `sum v : B . ${stepsOf("x(v)")[0]}`,
        `sum v : B, |x(v)| > 0 . ${stepsOf("x(v)")[0]}`,
      ],
      represent: ["Fleet"],
    },
    {
      finds: "x : sequence (size |`T`|, injective) of T find t : function (total) T --> int(0..2)",
      always: [["forAll k : int(2..|x|) . t(x(k - 1)) + d(x(k - 1), x(k)) <= t(x(k))"]],
      totals: ["sum i : T . t(i)"],
      represent: ["Cycle"],
    },
    {
      finds: `x : set ${attributes("", "(maxSize 2)", "(size 2)")} of set ${attributes("", "(minSize 1)", "(maxSize 2)")} of T`,
      always: random.pick([
        [["forAll i : T . (sum s in x . toInt(i in s)) = 1"]],
        [
          [
            "allDiff([ e | s <- x, e <- s ])",
            "forAll a, b in x . a != b -> a intersect b = {}",
            "forAll {a, b} subsetEq x . |a intersect b| = 0",
          ],
          [
            "(sum s in x . |s|) = |`T`|",
            "(sum s in x . |s|) > n - 1",
            "forAll i : T . exists s in x . i in s",
          ],
        ],
      ]),
      sometimes: weighing("i", "x"),
      totals: ["|x|", "sum s in x . |s| * |s|"],
      represent: ["AsPartition", "AsPartition(RunningNumber)"],
    },
    {
      finds: `x : partition (${attributes("complete", "complete, maxNumParts 2", "complete, minPartSize n")}) from T`,
      sometimes: [
        ...weighing("i", "parts(x)"),
        "forAll s in parts(x) . (sum i in s . w(i)) = c",
        "forAll i, j : T . d(i, j) > 1 -> together({i, j}, x)",
        "forAll i, j : T . d(i, j) = 0 -> apart({i, j}, x) \\/ together({i, i}, x) /\\ i = j",
        "forAll i in participants(x) . |party(i, x)| >= w(i)",
      ],
      totals: [
        "|parts(x)|",
        "sum s in parts(x) . min([ z | z <- range(w) union {c + 2}, z >= sum i in s . w(i) ])",
      ],
      weight: 6,
      represent: ["RunningNumber", "RankedNumber"],
    },
    {
      finds: "x : partition (complete) from T find y : set of T",
      always: [
        [
          "forAll s in parts(x) . |s intersect y| = 1",
          "forAll s in x . 1 >= |y intersect s|",
          "forAll s in parts(x) . (sum i in s . toInt(w(i) > 1)) = 1",
          "forAll s in parts(x) . (sum i in s, i in y . 1) <= 1",
        ],
      ],
      sometimes: ["forAll j in y . (sum i in party(j, x) . w(i)) <= c"],
      totals: ["|y|"],
      represent: ["Representative"],
    },
    {
      finds: "x : matrix indexed by [T, B] of int(0..1)",
      always: [["forAll i, j : T . i < j -> (sum b : B . toInt(x[i, b] = x[j, b])) <= 1"]],
    },
    {
      finds: `x : relation ${attributes("", "", "(maxSize 2)")} of (T * B)`,
      always: [
        [
          "forAll a : T . |x(a, _)| = 1",
          "forAll b : B . 1 = |toSet(x(_, b))|",
          "forAll a : T . (sum b : B . toInt(x(a, b))) <= 1",
          "forAll (a, b), (e, f) in x . a = e -> b = f",
          "allDiff([ b | (_, b) <- x ])",
        ],
      ],
      totals: ["|x|", "sum (a, b) in x . w(a) * b"],
      represent: ["FunctionOf1", "FunctionOf2", "PartialFunctionOf1", "PartialFunctionOf2"],
    },
    {
      finds: "x : relation of (B * bool * B)",
      always: [["forAll a, b : B . |x(a, _, b)| = 1", "forAll p : bool . |x(_, p, _)| <= 1"]],
      totals: ["sum (a, p, b) in x . a * toInt(p) - b"],
      represent: ["FunctionOf13", "PartialFunctionOf2"],
    },
    {
      finds: "x : relation of (set (size 2) of T * B)",
      always: [
        [
          "forAll a, b : T, a != b . |x({a, b}, _)| = 1",
          "forAll a, b : T . a < b -> |toSet(x({a, b}, _))| = 1",
        ],
      ],
      totals: ["sum (s, b) in x . b * w(min(s))"],
      represent: ["FunctionOfPairs1", "FunctionOfPairs1(PairMatrix)"],
    },
    {
      finds: "x : function (total) set (size 2) of T --> B",
      totals: ["sum a, b : T . catchUndef(x({a, b}), 0) * d(a, b)"],
      represent: ["PairMatrix"],
    },
    {
      finds: `x : mset (${attributes("maxSize 3", "size n", "maxOccur 1", "maxOccur 2")}) of T`,
      sometimes: [
        "forAll e in x . freq(x, e) = 1",
        "forAll e : T . freq(x, e) <= 1",
        "allDiff([ e | e <- x ])",
        "|toSet(x)| = |x|",
        "forAll e : T . w(e) > 1 -> e in x",
      ],
      totals: ["|x|", "sum e in x . w(e)", "sum e : T . freq(x, e) * w(e)", "|toSet(x)|"],
      represent: ["AsSet", "Distinct"],
    },
    {
      finds: "x : function T --> int(1..2)",
      sometimes: [
        "forAll a : T . a in defined(x)",
        "|defined(x)| = |`T`|",
        "forAll a : T . w(a) > 1 -> (a, 1) in x",
      ],
      totals: ["sum (a, b) in x . w(a) * b", "sum a in defined(x) . x(a)"],
      represent: ["Total", "MatrixWithZero"],
    },
    {
      finds: `x : function (total) T --> ${attributes("B", "int(0..2)")}`,
      sometimes: [
        "allDiff([ x(a) | a : T ])",
        "forAll a, b : T . a != b -> x(a) != x(b)",
        "forAll a, b : T . x(a) = x(b) -> a = b",
        "|range(x)| = n",
        "forAll b : B . |preImage(x, b)| < 2",
        "forAll b : B . !(c < (sum (a, e) in x . toInt(e = b) * w(a)) \\/ w(n) > b)",
        "forAll b : B . (sum a in preImage(x, b) . w(a)) <= c",
        "forAll b : B . (sum a : T . toInt(x(a) = b) * w(a)) <= c + b",
        "forAll b : B . sum([ w(a) | a : T, x(a) = b ]) <= c",
        "forAll b : B . (sum a : T . toInt(x(a) = b)) = b - 1",
      ],
      totals: ["sum a : T . x(a) * w(a)"],
      represent: ["Injective"],
    },
    {
      finds: "x : function (total) T --> B",
      always: [
        [
          "forAll b : B . (sum a in preImage(x, b) . w(a) + b) <= c + 2",
          "forAll b : B . c <= sum a : T . toInt(x(a) = b) * w(a) * b",
        ],
      ],
      totals: ["sum a : T . w(a) * x(a)", "c - sum (a, b) in x . w(a) / b"],
      represent: ["BoolMatrix"],
    },
    {
      finds: `x : ${attributes("set of T", "mset (maxSize 3) of T", "sequence (maxSize 2) of T", "function T --> B", "partition from T")}`,
      always: [
        ["n - |x| = 0", "!(|x| > n)", "|x| + 1 > n", "(sum e in x . 1) = n", "2 * |x| <= 2 * c"],
      ],
      totals: ["|x|"],
    },
    {
      finds: "x : function (total, injective) (B, int(1..n)) --> int(1..4)",
      always: [["forAll r : B . (sum k : int(1..n) . x((r, k))) = c + r"]],
    },
    {
      finds: "x : matrix indexed by [B, int(1..2)] of int(0..3)",
      always: [
        ["allDiff(flatten(x))", "allDiff([ x[r, k] | r : B, k : int(1..2) ])"],
        [
          "forAll r : B . sum(x[r, ..]) = c",
          "forAll r : B . (sum k : int(1..2) . x[r, k]) = c * r",
        ],
      ],
    },
    {
      finds: "x : matrix indexed by [int(1..n)] of int(0..3)",
      always: [
        [
          "forAll i, j : int(1..n) . i < j -> x[i] + i <= x[j] \\/ x[j] + j <= x[i]",
          "forAll i, j : int(1..n), i != j . x[i] + 1 <= x[j] \\/ x[i] >= x[j] + 1",
          "forAll i, j : int(1..n) . i < j -> x[i] + c <= x[j] \\/ x[j] + c <= x[i]",
          "!(exists i, j : int(1..n) . i != j /\\ x[i] + i - 1 > x[j] /\\ x[j] + j - 1 > x[i])",
          "forAll i : int(1..n - 1) . forAll j : int(i + 1..n) . x[i] - x[j] != j - i",
          "forAll i, j : int(1..n), i != c, j != c . x[i] / i = x[j] / j -> i = j",
          "forAll v : int(0..3) . v % 2 - (sum i : int(1..n) . toInt(v = x[i])) = 0",
          "forAll i, j : int(1..n) . i < j -> |x[i] - x[j]| != |i - j|",
          `|{${span(1, 13)
            .map((at) => `x[${(at % 3) + 1}] % ${at} * ${random.pick(["1", "n"])}`)
            .join(", ")}}| > c`,
        ],
      ],
    },
    {
      finds: "x : function (total) int(1..n) --> int(0..2)",
      always: [
        [
          "forAll b in range(x) . (sum a in preImage(x, b) . a) <= 3",
          "forAll j : int(1..n) . (sum i : int(1..n), x(i) = x(j) . i) <= 3",
          "forAll b : int(0..3) . (sum (a, e) in x, e = b . [1, 2; int(0..1)][e] * a) <= 3",
        ],
      ],
      totals: ["|range(x)|"],
      weight: 4,
      represent: ["Matrix"],
    },
    {
      finds: "x : matrix indexed by [int(1..3)] of int(0..2)",
      always: [["forAll v : int(0..2) . exists i : int(1..3) . x[i] = v"]],
    },
    {
      finds: "x : matrix indexed by [B] of int(1..n)",
      always: [["forAll v : int(1..n) . (sum i : B . toInt(x[i] = v)) <= 1"]],
    },
    {
      finds: "x : matrix indexed by [int(1..n), int(1..n)] of int(0..1)",
      always: [["forAll i : int(1..n) . sum(x[i, ..]) = 1"]],
      sometimes: ["forAll j : int(1..n) . sum(x[.., j]) = 1"],
      totals: [
        "sum i, a, b : int(1..n) . (a - 2 * b) * x[i, a] * x[i % n + 1, b]",
        "sum i, j, a, b : int(1..n), i < j, a != b . x[i, a] * x[j, b] * (i * a + b)",
        "sum i, a, b : int(1..n) . x[i, a] * x[i + 1, b] * (6 / (a - b))",
      ],
      represent: ["WhereOne"],
    },
    {
      finds: "x : partition from T",
      always: [["forAll j : T . (sum i in party(j, x) . w(i)) <= c"]],
      totals: ["|parts(x)|"],
      represent: ["RunningNumber"],
    },
    ...TASKS,
    {
      finds: "x : relation of (T * B)",
      always: [["allDiff([ (a, b % 2) | (a, b) <- x ])", "allDiff([ b | (a, b) <- x, w(a) > 0 ])"]],
      totals: ["|x|"],
    },
  ];
}

const CHANGES: readonly [RegExp, string][] = [
  [/ <= /g, " < "],
  [/ < /g, " <= "],
  [/ != /g, " = "],
  [/ = /g, " >= "],
  [/\b1\b/g, "2"],
  [/\b2\b/g, "1"],
  [/\bforAll\b/g, "exists"],
  [/: [TB]\b/g, ": int(1..2)"],
  [/: [TB]\b/g, ": int(0..3)"],
  [/\bc\b/g, "|x|"],
  [/ \. /g, " . c > 1 -> "],
  [/^/g, "c > 1 \\/ "],
];

function changed(text: string, random: Random): string {
  const edits = CHANGES.flatMap(([from, to]) =>
    [...text.matchAll(from)].map(
      ({ index, 0: found }) => text.slice(0, index) + to + text.slice(index + found.length),
    ),
  );
  return random.pick(edits);
}

/** Breaks the line at spaces, for a reader. */
const wrapped = (line: string): string => line.replace(/(.{80,}?) /g, "$1\n  ");

export function idiomatic(random: Random): { specification: string; parameters: string } {
  const n = random.pick([0, 1, 2, 2, 3, 3, 3, 3]);
  const [domain, members] = random.weighted<[string, (number | string)[]]>([
    [6, ["domain int(1..n)", span(1, n)]],
    [2, ["domain int(0..2)", span(0, 2)]],
    [1, ["domain int(-1, 1..2)", [-1, 1, 2]]],
    [1, ["new type enum {red, green, blue}", ["red", "green", "blue"]]],
  ]);
  const total = random.chance(0.8);
  const table = (keys: readonly (number | string)[]): string => {
    const least = random.pick([-1, 0, 0, 1]);
    const kept = keys.filter(() => total || random.chance(0.85));
    return `function(${kept.map((key) => `${key} --> ${random.between(least, 3)}`).join(", ")})`;
  };
  const pairs = members.flatMap((a) => members.map((b) => `(${a}, ${b})`));
  const all = idioms(random);
  // The longer idioms have more rules to reach.
  const idiom = random.weighted(
    all.map((each) => [
      3 + (each.weight ?? 0) + (each.sometimes?.length ?? 0) + (each.totals?.length ?? 0),
      each,
    ]),
  );
  const { finds, always = [], sometimes = [], totals = [], represent = [] } = idiom;
  const some = (options: readonly string[], low: number): string[] =>
    options.length > 0 ? random.several(low, 2, () => random.pick(options)) : [];
  const [objective, ...bounded] = some(totals, always.length + sometimes.length > 0 ? 0 : 1);
  const constraints = [
    ...always.map((phrasings) => random.pick(phrasings)),
    ...some(sometimes, always.length > 0 ? 0 : 1),
    ...bounded.map((each) => `(${each}) ${random.pick(["<=", "!=", ">="])} c + 2`),
  ].map((each) => (random.chance(0.12) ? changed(each, random) : each));
  const hasEdges = constraints.some((each) => each.includes("edges"));
  const path = members.slice(1).map((member, at) => `{${members[at]}, ${member}}`);
  const lines = [
    "language Essence 1.3",
    ...represent.map((choice) => `$ try x=${choice}`),
    "given n : int(0..)",
    "given c : int",
    `letting T be ${domain}`,
    "letting B be domain int(1..2)",
    `given w : function ${total ? "(total) " : ""}T --> int`,
    `given d : function ${total ? "(total) " : ""}(T, T) --> int`,
    ...(hasEdges ? ["given edges : set of set (size 2) of T"] : []),
    `find ${finds}`,
    ...(random.chance(0.2) && constraints.length > 0
      ? [`such that ${constraints.map((each) => `(${each})`).join(" /\\ ")}`]
      : constraints.map((each) => `such that ${each}`)),
    ...(objective ? [`${random.pick(["minimising", "maximising"])} ${objective}`] : []),
  ];
  const parameters = {
    n,
    c: random.pick([-1, 0, 1, 2, 3, 3, 4, 5]),
    w: table(members),
    d: table(pairs),
    ...(hasEdges && { edges: `{${path.join(", ")}}` }),
  };
  return {
    specification: lines.map((line) => `${wrapped(line)}\n`).join(""),
    parameters: Object.entries(parameters)
      .map(([name, value]) => `letting ${name} be ${value}\n`)
      .join(""),
  };
}
