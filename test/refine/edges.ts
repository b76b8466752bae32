/**
 * The rewrites that are done in TypeScript, each as constraints that reach it. `D` is `int(1..n)`, and
 * `#(i)` is a term that may be undefined.
 */
export const REWRITES: Record<string, string[]> = {
  cliques: [
    "forAll i, j : D . i < j -> #(i) != #(j)",
    "forAll i, j : D, i != j . #(i) - #(j) != j - i",
    "forAll k : int(0..1) . forAll i, j : D . i > j -> #(i) % k != #(j) % k",
    "forAll i, j : D, i < j, i > 1, j > 1 . #(i) != #(j) /\\ y = 0",
    "forAll i : D, i > 1, k : int(1..1 / (i - 1)), j : D, j > 1, l : int(1..1 / (j - 1)), i != j \\/ k != l . #(i) != #(j)",
    "forAll i, j : D . i != j -> #(i) + #(j) != 3",
  ],
  "globals by patterns": [
    "forAll v : D . (sum i : int(1..2) . toInt(#(i) = v)) = 1",
    "forAll v : int(1..2) . (sum i : D . toInt(#(i) = v)) = v - 1",
    "forAll v : D . (sum i : int(1..2) . toInt(x[i] = v)) = 1 / z",
    "forAll v : D . (sum i : int(1..2) . toInt(x[i] / z = v)) = 0",
    "forAll v : int(1..2) . (sum i : D . toInt(x[i] = v) * (1 / z)) <= 1",
    "forAll v : int(1..2) . (sum i : D . toInt(x[i] = v) * i) <= n - 1",
    "forAll v : D . (sum i : int(1..2) . toInt(#(i) = v) * i) <= 2",
    "forAll i, j : D . i < j -> #(i) + 1 <= #(j) \\/ #(j) + 1 <= #(i)",
    "forAll i, j : D . i != j -> #(i) + i <= #(j) \\/ #(j) + j <= #(i)",
    "forAll i, j : D . i < j -> x[i] + |1 / z| + 1 <= x[j] \\/ x[j] + |1 / z| + 1 <= x[i]",
  ],
  "tasks and rectangles by patterns": [
    "forAll t : int(0..2) . sum([i | i : D, #(i) <= t, t < #(i) + 1]) <= 1",
    "forAll t : int(1..2) . sum([i | i : D, x[i] <= t, t < x[i] + y]) <= n",
    "forAll t : int(1..2) . sum([|1 / z| | i : D, x[i] <= t, t < x[i] + 2]) <= 1",
    "forAll t : int(1..2) . sum([1 | i : D, x[i] <= t, t < x[i] + |1 / z|]) <= 1",
    "forAll i, j : D, i < j . #(i) + 1 <= #(j) \\/ #(j) + 1 <= #(i) \\/ x[i] + y <= x[j] \\/ x[j] + y <= x[i]",
    "forAll i, j : D, i < j . x[i] + 1 / z <= x[j] \\/ x[j] + 1 / z <= x[i] \\/ i + 2 <= j \\/ j + 2 <= i",
  ],
  "direct translations": [
    "allDiff([#(i) | i : D])",
    "allDiff([#(i) | i : D, x[i] = 1])",
    "alldifferent_except([#(i) | i : D], 1)",
    "gcc([#(i) | i : D], [1], [1])",
    "gcc(x, [i | i : D], [#(i) | i : D])",
    "atmost([#(i) | i : D], [1], [1]) /\\ atleast(x, [1 / z | i : D], [i | i : D])",
    "circuit([#(i) | i : D])",
    "cumulative([#(i) | i : D], [1 | i : D], [i | i : D], y - z)",
    "disjunctive([#(i) | i : D], [y - z | i : D])",
    "table([#(i) | i : D], [[k | i : D] | k : D])",
    "table(x, [[k, 2 / z] | k : D])",
    "[#(i) | i : D] <=lex [y | i : int(1..z)]",
    "[#(i) | i : D] <lex [y]",
    "[#(i) | i : D] = [1 | i : D, y = 1]",
    "|[#(i) | i : D]| = n",
    "[#(i) | i : D][y] = 1",
    "[#(i) | i : D ; int(0..n - 1)][y] = 1",
    "factorial(n - 1) = #(1) \\/ y = 1",
    "#(1) ** (n - 1) = 1",
  ],
  "globals with helpers": [
    "subcircuit([#(i) | i : D])",
    "routes([#(i) - 1 | i : D], 1)",
    "regular([#(i) | i : D], [[1, 2], [2 / z, 0]], 1, [1])",
    "regular([#(i) | i : D, x[i] = 1], [[y + 1, 2], [1, 0]], 1, {2})",
    "forAll k : D . nvalue([#(i) | i : int(1..k)]) = k",
    "nvalue([#(i) | i : D, x[i] = 1]) = y",
    "valuePrecede([#(i) | i : D], [2, 1 / z])",
    "binPacking([#(i) | i : D], [i | i : D], [y, x[2]])",
    "inverse([#(i) | i : D], [x[i] | i : D])",
    "optionalDisjunctive([x[i] = 1 | i : D], [#(i) | i : D], [y - z | i : D])",
  ],
  folds: [
    "(sum i : D . #(1)) = 0",
    "(sum i : D, x[i] = 1 . #(i)) = 0",
    "(sum i : D . 0 * #(i)) = 0",
    "product([#(i) | i : D, y = 1]) = 1",
    "max([#(i) | i : D]) = 1",
    "min([#(i) | i : D, x[i] = 2]) <= 2",
    "exists i : D . #(1) = 1",
    "forAll i : D . #(2) = 1",
    "xor([#(i) = 1 | i : D])",
    "exists i : int(1..n / y) . true",
    "(sum i : D, y = 1, j : int(1..i / z) . j) = 0",
    "forAll k : int(1..2) . exists j : D . j = k /\\ #(j) = 1",
    "catchUndef(max([#(i) | i : D]), #(2)) = 1",
  ],
  "plain words": [
    "(sum i : D . toInt(#(i) > 1)) = 0",
    "(sum i : D, j : int(1..i / z), x[i] != j . 1) < 1",
    "forAll k : int(1..2) . !((sum i : D . toInt(#(i) = k)) != 1)",
    "!((sum i : D . #(i)) < 2)",
    "!(#(1) > y \\/ #(1) < y)",
    "!(x[1] > y \\/ x[1] < y)",
    "#(1) >= y /\\ #(1) <= y",
    "#(1) - y != 0",
    "toInt(#(1) < y) + toInt(y + 1 <= #(2)) >= 1",
    "exists e in {(1, 2), (n, 1)} . e = (#(1), y)",
    "and([!(k < 1) | i : D, letting k be #(i)])",
  ],
  "pinned loops": [
    "forAll i : D, i = #(1) . x[i] = 2",
    "(sum i : D, i = y . #(i)) = 0",
    "exists i : D, j : int(1..i / z), i = y . true",
    "|[#(i) | i : D, i = 2 / z]| = 0",
  ],
  "guarded sums": [
    "(sum k : D, k <= y . #(1)) = 0",
    "(sum k : D . toInt(k <= y) * #(1)) = 0",
    "(sum i : D, #(i) > 0 . #(i)) = 0",
  ],
  "attributes from constraints": [
    "|s| = n / z",
    "|s| < n",
    "|s| > n - 2 /\\ |s| <= 1 / z",
    "s in `set (maxSize n - 1) of int(1..2)`",
    "forAll i : D . |s| = 1",
  ],
  "steps and loop rules": [
    "(sum k : int(1..|q| - 1) . (q(k) + q(k + 1)) / y) <= n",
    "(sum k : int(2..n) . q(k - 1) / (q(k) - z)) <= 1",
    "forAll k : int(1..n - 1) . q(k) / y < q(k + 1)",
    "(sum k : D . q(k) * q(k % n + 1) / y) <= 4",
  ],
  "tidying and workarounds": [
    "sum([x[i] | i : int(1..n + 1)]) >= 0",
    "table(x, [[k, 1] | i : D, i > 1, k : int(1..2 / (i - 1))])",
    "table(x, [[k, 1] | z > 0, k : int(1..2 / z)])",
    "table(x, [[k, 1] | i : D, i > 1, k : int(1..2), k > 1 / (i - 1)])",
    "allDiff([x[k] | i : D, i > 1, k : int(1..2 / (i - 1))])",
    "max([x[k] | z > 0, k : int(1..2 / z)]) = 1 \\/ n = 1",
    "exists i : D, i > 1, k : int(1..2 / (i - 1)) . x[k] = 2",
    "(sum i : D, y = 1, i > 1, k : int(1..2 / (i - 1)) . x[k]) = 0",
    "catchUndef(#(1), n / z) = 1",
    "catchUndef(1, #(1)) + catchUndef(y, 1 / z) = 1",
    "[1, 2 ; int(0, 5000)][5000 * #(1)] = n",
    "alldifferent_except([toInt(#(i) = 1) | i : D], 0)",
    "y != 0 /\\ catchUndef(1 / y, 1) = 1 /\\ (sum i : D . i / y) >= 0",
  ],
  "derived forms": [
    "sum(x[#(1)..n]) >= 0",
    "sum([[#(i) | j : int(1..2)] | i : D][.., y]) = 0",
    "|flatten([[#(i) | j : D] | i : int(1..2)])| = 0",
    "|relation((1, 2))(#(1), _)| <= n",
    "forAll {i, j} subsetEq {k | k : D} . #(i) < #(j)",
    "forAll [i] in [[#(k) | k : D]] . i = 1",
    "(#(1), n) <lex [2, 2, 2]",
    "inverse([#(i) | i : D], [i | i : D])",
    "diffn([#(i) | i : D], [1 | i : D], [1 | i : D], [1 | i : D])",
    "elementId([#(i) | i : D], y) = 1",
    "count([#(i) | i : D], 1) = 0",
    "succ(#(1)) in indexOf([1 | i : D])",
    "indices([#(i) | i : D])[1][2] = n",
  ],
};

/** The last two are defined wherever `D` has a member, or two. */
export const TERMS = [
  "(x[$1] / y)",
  "x[$1 + y + z]",
  "(x[$1] / z)",
  "(x[$1] / n)",
  "(x[$1] / (n - 1))",
];

const VARIABLES = {
  x: "matrix indexed by [int(1..2)] of int(1..2)",
  y: "int(0..1)",
  b: "bool",
  s: "set of int(1..2)",
  q: "sequence (size n, injective) of int(1..n)",
};

export interface Setting {
  readonly term: string;
  /** How many members `D` has. */
  readonly n: number;
  readonly z: number;
  /** Whether `n` and `z` are parameters, or else constants. */
  readonly given: boolean;
  /** Whether the constraint has to hold outright. */
  readonly posted: boolean;
}

export function caseOf(constraint: string, { term, n, z, given, posted }: Setting) {
  const filled = constraint.replace(/#\((\w)\)/g, term);
  const stated = posted ? filled : `b <-> (${filled})`;
  const values = `letting n be ${n}\nletting z be ${z}\n`;
  const finds = Object.entries(VARIABLES)
    .filter(([name]) => new RegExp(`\\b${name}\\b`).test(stated))
    .map(([name, domain]) => `find ${name} : ${domain}\n`);
  const head = `${given ? "given n, z : int(0..2)\n" : values}letting D be domain int(1..n)\n`;
  return {
    specification: `${head}${finds.join("")}such that ${stated}\n`,
    parameters: given ? values : "",
  };
}
