/** Kinds of wording that modellers use, each with a near miss. The evaluator checks the models of both. */
import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";
import { Campaign, describe, enumerator } from "../property/campaign.js";
import { choicesOf } from "../refine/helpers.js";

const HEAD = `given n, cap : int(1..) letting T be domain int(1..n)
  given d : matrix indexed by [T] of int(1..) given w : matrix indexed by [T] of int(0..)
  given cost : matrix indexed by [T, T] of int(0..)\n`;
const SMALL = `letting n be 2 letting cap be 2 letting d be [1, 2] letting w be [0, 2]
  letting cost be [[0, 3], [1, 2]]`;

const recommended = (text: string) =>
  [...models(check(HEAD + text), { select: "recommended" })][0]!;

/** The recommended model has exactly the evaluator's solutions. A line `$ try` restricts it. */
async function expectRight(...texts: string[]): Promise<void> {
  const campaign = new Campaign({ families: ["recommended"], models: 1, solver: enumerator });
  for (const text of texts)
    await campaign.run(0, { specification: HEAD + text, parameters: SMALL });
  expect([...campaign.findings.values()].flat().map(describe)).toEqual([]);
  expect(campaign.models.checked).toBe(texts.length);
}

const offeredFor = (text: string): string => choicesOf(HEAD + text).join();

const globalIn = (text: string): string =>
  /\b(noOverlap|allDiff|cumulative|disjunctive|diffn|gcc)\(/.exec(recommended(text).text)?.[1] ??
  "";

const STARTS = "find s : matrix indexed by [T] of int(0..2)";
const TWO = "find s, e : matrix indexed by [T] of int(0..2) such that";
const IN_TURN = "forAll i, j : T . i < j -> e[i] <= s[j] \\/ e[j] <= s[i]";
const ANY_BINS =
  "letting B be domain int(1..cap - 1) find x : matrix indexed by [T] of B such that";
const BINS = "find f : function (total) T --> T such that";

/** The global, a wording that has it, and a change to the wording that loses it. */
const KINDS: [string, string, from: string, to: string][] = [
  ["disjunctive", `${TWO} forAll k : T . e[k] = s[k] + d[k], ${IN_TURN}`, "k : T", "k : int(2..n)"],
  ["disjunctive", `${TWO} forAll k : T . e[k] - s[k] = w[k], ${IN_TURN}`, "= w[k]", ">= w[k]"],
  [
    "disjunctive",
    `${STARTS} find first : function (total) (T, T) --> bool such that
     forAll a, b : T . first(a, b) <-> s[a] + d[a] <= s[b], forAll i, j : T . i < j -> first(i, j) \\/ first(j, i)`,
    "<->",
    "->",
  ],
  [
    "disjunctive",
    `${STARTS} such that forAll i, j : T . i != j /\\ s[i] <= s[j] -> s[i] + w[i] <= s[j]`,
    "i != j",
    "i < j",
  ],
  [
    "noOverlap",
    `${TWO} forAll i, j : T . i != j /\\ e[i] = e[j] /\\ s[i] <= s[j] -> s[i] + d[i] <= s[j]`,
    "d[i]",
    "w[i]",
  ],
  [
    "cumulative",
    `${STARTS} such that forAll j : T . w[j] + sum([w[i] | i : T, i != j, s[i] <= s[j], s[j] < s[i] + d[i]]) <= cap`,
    "d[i]",
    "w[i]",
  ],
  ["cumulative", `${BINS} forAll j : T . (sum i : T, f(i) = f(j) . w[i]) <= cap`, "cap", "cap - 2"],
  [
    "cumulative",
    `${BINS} forAll b in range(f) . (sum i in preImage(f, b) . w[i]) <= cap`,
    "cap",
    "cap - 2",
  ],
  [
    "cumulative",
    "find p : partition from T such that forAll j : T . (sum i in party(j, p) . w[i]) <= cap",
    "j : T",
    "j : int(2..n)",
  ],
  [
    "disjunctive",
    `${STARTS} such that forAll i, j : T, i != j . s[i] >= s[j] -> s[i] >= s[j] + d[j]`,
    "d[j]",
    "cost[i, j]",
  ],
  [
    "disjunctive",
    `${STARTS} such that forAll i, j : T, i < j . max([s[i], s[j]]) >= min([s[i] + w[i], s[j] + w[j]])`,
    "max([s[i], s[j]]) >= min",
    "min([s[i], s[j]]) >= max",
  ],
  ["disjunctive", `${STARTS} such that forAll i, j : T, i < j . |s[i] - s[j]| >= cap`, ">=", "<="],
  [
    "diffn",
    `${TWO} forAll i, j : T, i < j . min([s[i] + d[i], s[j] + d[j]]) - max([s[i], s[j]]) <= 0
       \\/ min([e[i] + d[i], e[j] + d[j]]) <= max([e[i], e[j]])`,
    "<= 0",
    ">= 0",
  ],
  [
    "cumulative",
    `${TWO} forAll m, t : int(0..2) . (sum i : T . toInt(e[i] = m /\\ s[i] <= t /\\ t < s[i] + d[i])) <= 1`,
    "<= 1",
    ">= 1",
  ],
  [
    "cumulative",
    `${STARTS} such that cap >= max([sum([w[i] | i : T, s[i] <= t, t < s[i] + d[i]]) | t : int(0..3)])`,
    "max",
    "min",
  ],
  [
    "disjunctive",
    `${STARTS} such that forAll i, j : T, i < j . max([0, min([s[i] + d[i], s[j] + d[j]]) - max([s[i], s[j]])]) = 0`,
    "= 0",
    "= 1",
  ],
  [
    "allDiff",
    `${ANY_BINS} forAll b : B . (sum i : T . toInt(x[i] = b)) <= 1`,
    "b : B",
    "b : int(2..cap - 1)",
  ],
  [
    "cumulative",
    `${ANY_BINS} forAll b : B . (sum i : T, x[i] = b . w[i]) <= cap`,
    "b : B",
    "b : int(2..cap - 1)",
  ],
  ["allDiff", `${BINS} forAll v : T . exists i : T . f(i) = v`, "v : T", "v : int(2..n)"],
  [
    "disjunctive",
    `${TWO} forAll i : T . e[i] = s[i] + w[i] /\\ forAll j : T . i < j -> e[i] <= s[j] \\/ e[j] <= s[i]`,
    "= s[i] + w[i]",
    ">= s[i] + w[i]",
  ],
  [
    "gcc",
    `${BINS} forAll v : T . (sum i : T . toInt(f(i) = v)) >= w[v] such that forAll u : T . w[u] >= (sum j : T . toInt(f(j) = u))`,
    "u : T",
    "u : int(2..n)",
  ],
  [
    "allDiff",
    `${BINS} forAll v : T . exists i : T . f(i) = v /\\ forAll j : T . f(j) = v -> j = i`,
    "j = i",
    "j <= i + 1",
  ],
  [
    "allDiff",
    `${BINS} forAll v : T . exists i : T . f(i) = v /\\ forAll j : T . j != i -> f(j) != v`,
    "f(j) != v",
    "f(j + 1) != v",
  ],
  [
    "allDiff",
    `find x : matrix indexed by [T, T] of int(1..3) such that
     forAll a, b, c, e : T . (a, b) != (c, e) /\\ (a = c \\/ b = e) -> x[a, b] != x[c, e]`,
    "!= x[c, e]",
    "!= x[c, e] + 1",
  ],
];

test("a unique witness leaves no other undefined", () =>
  expectRight(
    `find f : function T --> T such that exists i : T . f(i) = 1 /\\ forAll j : T . j != i -> f(j) != 1`,
  ));

const TRIP = "find t : matrix indexed by [int(0..n)] of T such that";
const LEGS = "minimising sum k : T . cost[t[k - 1], t[k]]";

/** A tour, and a change to it that loses its successors. */
const TOURS: [string, from: string, to: string][] = [
  [`${TRIP} t[0] = t[n], allDiff([t[k] | k : int(0..n - 1)]) ${LEGS}`, "t[0] =", "t[0] <="],
  [
    `${TRIP} t[0] = 1, t[n] = 1, forAll j, k : T . j < k -> t[j] != t[k] ${LEGS}`,
    "t[0] = 1",
    "t[0] = n",
  ],
  [
    "find t : function (total, surjective) T --> T minimising sum k : T . cost[t(k), t(k % n + 1)]",
    ") T -->",
    ") int(0..n) -->",
  ],
  [
    "find t : function (bijective) int(0..n - 1) --> T minimising sum k : int(0..n - 1) . cost[t((k + n - 1) % n), t(k)]",
    "n - 1) % n",
    "n - 2) % n",
  ],
];

test.for(TOURS)("%s has successors, but not with '%s' as '%s'", async ([text, from, to]) => {
  const missed = text.replace(from, to);
  expect(recommended(text).label).toContain("Cycle");
  expect(recommended(missed).label).not.toContain("Cycle");
  await expectRight(text, missed);
});

test.for(KINDS)(
  "%s is found in %s, but not with '%s' as '%s'",
  async ([global, text, from, to]) => {
    const missed = text.replace(from, to);
    expect(globalIn(text)).toBe(global);
    expect(globalIn(missed)).not.toBe(global);
    await expectRight(text, missed);
  },
);

test("a tour that is written as flags gets its successors", async () => {
  const text = `find x : matrix indexed by [T, T] of int(0..1)
    such that forAll i : T . sum(x[i, ..]) = 1, forAll c : T . sum(x[.., c]) = 1
    minimising sum i, a, b : T . cost[a, b] * x[i, a] * x[i % n + 1, b]`;
  expect(recommended(text).label).toBe("x=WhereOne(BijectionOf1(AsSequence(Cycle)))");
  await expectRight(text);
  // Each of these sums has terms that no result stands for, or that have no value.
  for (const [from, to] of [
    ["i, a, b : T", "i, a : T, b : int(2..n)"],
    ["cost[a, b]", "cost[a, b] / (a - b)"],
    ["i % n + 1", "i + 1"],
  ] as const) {
    await expectRight(`$ try x=WhereOne(BijectionOf1(Matrix))\n${text.replace(from, to)}`);
  }
});

test("the routes that visit a stop may be counted as a set", async () => {
  const text = `find p : set (maxSize n) of sequence (injective, minSize 1) of T
    such that forAll c : T . |{r | r <- p, c in range(r)}| = 1`;
  const missed = text.replace("{r |", "{|r| |");
  expect(recommended(text).label).toBe("p=Routes");
  expect(offeredFor(missed)).not.toContain("Routes");
  await expectRight(text, missed);
});

test("a route's load may be added up over its range", () => {
  const text = `find p : set (maxSize n) of sequence (injective, minSize 1) of T
    such that forAll c : T . (sum r in p . toInt(c in range(r))) = 1, forAll r in p . (sum c in range(r) . d[c]) <= cap`;
  const missed = text.replace("d[c]", "d[c] * |r|");
  expect(recommended(text).label).toContain("carried");
  expect(recommended(missed).label).not.toContain("carried");
  return expectRight(text, missed);
});

test("data is looked up by the value that a condition gives a decision", async () => {
  const text = `${BINS} forAll a : T . (sum (j, b) in f, b = a . cost[j, b]) <= cap
    minimising sum j : T . cost[f(j), j]`;
  const missed = text.replace("b = a", "b <= a");
  expect(recommended(text).text).toContain("toInt(f_BoolMatrix[j, a]) * cost[j, a]");
  expect(recommended(missed).text).not.toContain("cost[j, a]");
  await expectRight(text, missed);
});

test.for([
  [true, "range(f) = toSet([b | b : T])"],
  [true, "`T` subsetEq range(f)"],
  [false, "range(f) = toSet([b | b : T, b > 1])"],
] as const)("a function is offered as a partition (%s) where %s", ([isOffered, wording]) => {
  const text = `find f : function (total) int(0..n) --> T such that ${wording}`;
  expect(offeredFor(text).includes("AsPartition")).toBe(isOffered);
  return expectRight(`$ try f=AsPartition\n${text}`);
});

test("a fleet's stops may be counted, and its empty routes left out of the cost", async () => {
  const text = `find p : function (total) int(1..2) --> sequence (maxSize n) of T
    such that allDiff([c | v : int(1..2), (_, c) <- p(v)]), (sum v : int(1..2) . |p(v)|) = n
    minimising sum v : int(1..2), |p(v)| > 0 . w[p(v)(1)] + sum i : int(2..n), i <= |p(v)| . cost[p(v)(i - 1), p(v)(i)]`;
  const missed = text.replace("= n", "<= n");
  expect(recommended(text).text).toContain("cost[a, p_Fleet_next[a]]");
  expect(offeredFor(missed)).not.toContain("Fleet");
  await expectRight(text, missed);
});

test("a chosen matrix whose index values are permuted has a short model", () => {
  const text = `find x : set of int(1..2) find y : int(1..2)
    such that 1 != transform([permutation((1, 3, 2))], [[y | j <- x], [1, 2, 2]][y])[y]`;
  expect(recommended(text).text.length).toBeLessThan(20_000);
  return expectRight(text);
});

test("a sum that the prover has restated is written as any other", () =>
  expectRight(`letting none be 0 find x : mset (maxSize 1) of int(0, none)
    such that allDiff([i | i, j : int(min(sum(x), 3)..2)])`));
