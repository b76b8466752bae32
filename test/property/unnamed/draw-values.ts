/** Small specifications with labels, which most of their constraints treat alike and some do not. */
import type { Case } from "../generate.js";
import { Random } from "../random.js";

/** `@x` is the label of item `x`. */
const BLIND = [
  "forAll (u, v) in edges . @u != @v",
  "forAll u, v : Item, u < v . (u, v) in edges -> @u != @v",
  "forAll u : Item . forAll v in near(u) . @u != @v \\/ u = 1",
  "forAll u in defined(near) . forAll v in near(u) . @u != @v",
  "forAll b : Label . (sum i : Item, @i = b . weight[i]) <= 4",
  "forAll b : Label . (sum i : Item . toInt(@i = b) * weight[i]) != 3",
  "forAll b : Label . (sum i : Item, @i = b . 2 / (weight[i] - 1)) <= 2",
  "exists u, v : Item . u != v /\\ @u = @v",
  "(sum b : Label . toInt(exists i : Item . @i = b)) != 2",
  "|toSet([@i | i : Item])| >= 2",
  "allDiff([@i | i : Item, i < 3])",
];

/** These set a value at one end apart. */
const APART = ["@u != 0", "@u > 0", "0 >= @u", "@u = 1", "@u < k", "@u != k + 1", "2 > @u"].map(
  (test) => `exists u : Item . u > 1 /\\ ${test}`,
);

const SEEING = [
  "exists u : Item . @u = 2",
  "exists u : Item . @u = weight[u]",
  "forAll (u, v) in edges . @u < @v",
  "forAll (u, v) in edges . |@u - @v| = 1",
  "forAll b : Label . (sum i : Item . toInt(@i = b)) <= b",
  "forAll b : int(1..2) . exists i : Item . @i = b",
  "forAll {u, v} subsetEq Item . @u > 1 \\/ @v <= 1",
  "forAll u : Item . exists b : int(1..u) . @u = b",
];

const COUNTS = [
  "|toSet([@i | i : Item])|",
  "|toSet([@i | i : Item, i > 1])|",
  "nvalue([@i | i : Item])",
  "sum b : Label . toInt(exists i : Item . @i = b)",
  "sum b : Label . toInt(exists i : Item . i > 1 /\\ @i = b)",
  "sum b : Label . 3 * toInt((sum i : Item . toInt(@i = b)) > 0)",
  "sum b : Label . toInt((sum i : Item . toInt(@i = b)) > 1)",
  "sum b : Label, !(forAll i : Item . @i != b) . k",
  "|[b | b : Label, exists i : Item . @i = b]|",
  "max([sum i : Item . weight[i] * toInt(@i = b) | b : Label])",
];

const OF_FUNCTIONS = [
  "|range(f)|",
  "|range(f) - {0}|",
  "|toSet([b | (_, b) <- f])|",
  "sum b : Label . toInt(b in range(f))",
  "sum b : Label . toInt(|preImage(f, b)| > 0)",
  "max([sum i in preImage(f, b) . weight[i] | b : Label])",
];

/** Variables that have the labels as index values, with a constraint on each. */
const INDEXED = [
  ["matrix indexed by [Label] of set of Two", "forAll i : Two . exists b : Label . i in g[b]"],
  ["matrix indexed by [Two, Label] of int(0..1)", "forAll i : Two . sum(g[i, ..]) = 1"],
  [
    "matrix indexed by [Label] of set of Item",
    `forAll i : Item . (sum b : Label . toInt(i in g[b])) <= 1,
    forAll b : Label . (sum i in g[b] . weight[i]) <= 4 maximising sum b : Label . toInt(|g[b]| > 0)`,
  ],
  [
    "matrix indexed by [int(0..k), Two] of int(0..1)",
    "forAll i : Two . sum(g[.., i]) = 1, exists i : Two . g[0, i] = 0",
  ],
  [
    "matrix indexed by [Two, int(0..k)] of bool",
    "forAll i : Two . (sum b : int(0..k) . toInt(g[i, b])) <= 1, exists i : Two . !g[i, k]",
  ],
  [
    "relation of (Label * Item)",
    `forAll i : Item . |g(_, i)| = 1, forAll b : Label . (sum i : Item, g(b, i) . weight[i]) <= 4
    minimising sum b : Label . toInt(exists i : Item . g(b, i))`,
  ],
  ["matrix indexed by [Label, Two] of bool", "exists b : Label . forAll i : Two . g[b, i]"],
  ["matrix indexed by [int(0..k)] of bool", "g[0] -> exists b : Label . g[b]"],
  ["matrix indexed by [Label] of Label", "forAll b : Label . g[b] != b"],
  ["matrix indexed by [Two] of int(0..k)", "forAll i : Two . g[i] != 0 -> allDiff(g)"],
  ["matrix indexed by [Two] of int(1..k + 1)", "exists i : Two . g[i] <= k"],
  ["function Label --> Two", "|g| >= 1"],
  ["function Two --> Label", "|g| >= 1"],
  ["relation of (Two * Label)", "forAll i : Two . |g(i, _)| = 1"],
  ["sequence (maxSize 3) of Label", "|range(g)| != 1"],
  ["matrix indexed by [Label] of sequence (maxSize 1) of Two", "exists b : Label . |g[b]| = 1"],
] as const;

const SHARING = [
  ["matrix indexed by [Label] of bool", "forAll i : Item . g[@i]"],
  ["set of Label", "forAll i : Item . @i in g"],
  ["Label", "exists i : Item . @i = g"],
  ["matrix indexed by [Label] of int(0..1)", "forAll i : Item . g[@i] = 1 \\/ i = 1"],
] as const;

const PARAMETERS = `letting k be 3
letting weight be [1, 3, 2]
letting edges be {(1, 3), (2, 3)}
letting near be function(2 --> {3}, 3 --> {1})
`;

function labelled(random: Random): string[] {
  const results = random.pick(["Label", "Label", "Label", "int(0..k)", "int(1..k + 1)"]);
  const isFunction = random.chance(0.6);
  const domain = isFunction
    ? `function ${random.chance(0.7) ? "(total) " : ""}Item --> ${results}`
    : `matrix indexed by [Item] of ${results}`;
  const constraints = random.several(1, 2, () =>
    random.pick(
      random.weighted([
        [8, BLIND],
        [2, APART],
        [1, SEEING],
      ]),
    ),
  );
  const shared = random.chance(0.25) ? random.pick(SHARING) : undefined;
  const count = random.pick(isFunction ? [...COUNTS, ...OF_FUNCTIONS] : COUNTS);
  const lines = [
    `find f : ${domain}`,
    ...(shared ? [`find g : ${shared[0]}`, `such that ${shared[1]}`] : []),
    ...constraints.map((each) => `such that ${each}`),
    random.pick([`minimising ${count}`, `maximising ${count}`, `such that (${count}) % 2 = 0`, ""]),
  ];
  return lines.map((line) => line.replace(/@(\w)/g, isFunction ? "f($1)" : "f[$1]"));
}

export function withLabels(seed: number): Case {
  const random = new Random(seed);
  const [domain, constraint] = random.pick(INDEXED);
  const two = random.pick(["domain int(1..2)", "new type of size 2", "new type enum {p, q}"]);
  const lines = [
    "given k : int(1..)",
    "letting Item be domain int(1..3)",
    "letting Label be domain int(1..k)",
    `letting Two be ${two}`,
    "given weight : matrix indexed by [Item] of int",
    "given edges : set of (Item, Item)",
    "given near : function Item --> set of Item",
    ...(random.chance(0.65) ? labelled(random) : [`find g : ${domain}`, `such that ${constraint}`]),
  ];
  return { specification: `${lines.join("\n")}\n`, parameters: PARAMETERS };
}
