/** One decision, or one table of data, written with different types. */
import { describe, expect, test } from "vitest";
import { check, models, solve } from "../../src/index.js";
import { Campaign, describe as showFinding, enumerator } from "../property/campaign.js";
import { rules } from "../property/trial.js";
import { allModels, bodyOf, choicesOf } from "../refine/helpers.js";
import { kindOf } from "./kind.js";

const recommended = (text: string, options = {}) =>
  [...models(check(text), { select: "recommended", ...options })][0]!;

/** The recommended model, another and a channelled one have exactly the evaluator's solutions. */
async function expectExact(specification: string, parameters: string): Promise<void> {
  const families = ["recommended", "unchannelled", "channelled"] as const;
  const campaign = new Campaign({ families, models: 1, solver: enumerator });
  await campaign.run(0, { specification, parameters });
  expect([...campaign.findings.values()].flat().map(showFinding)).toEqual([]);
  expect(campaign.models.checked).toBeGreaterThan(0);
}

/** The innermost representation and the globals, whatever reformulations lead to them. */
const coreOf = (text: string): string => kindOf(text, rules).replace(/=(?:\w+\()*(\w+)\)*/g, "=$1");

describe("a seat for each guest", () => {
  const head = `given n, m : int(1..)
    letting Guest be domain int(1..n)
    letting Seat be domain int(1..m)
    given likes : matrix indexed by [Guest, Seat] of bool`;
  const parameters = `letting n be 2 letting m be 3
    letting likes be [[true, true, false], [false, true, true]]`;
  const flags = (domain: string, count: string, isSet: string): string =>
    `${head} find x : ${domain}
     such that
       forAll g : Guest . (sum s : Seat . ${count}) = 1,
       forAll s : Seat . (sum g : Guest . ${count}) <= 1,
       forAll g : Guest, s : Seat . ${isSet} -> likes[g, s]`;
  const AS_FLAGS = {
    relation: flags("relation of (Guest * Seat)", "toInt(x(g, s))", "x(g, s)"),
    Booleans: flags("matrix indexed by [Guest, Seat] of bool", "toInt(x[g, s])", "x[g, s]"),
    "0 and 1": flags("matrix indexed by [Seat, Guest] of int(0..1)", "x[s, g]", "x[s, g] = 1"),
    function: flags("function (total) (Guest, Seat) --> int(0, 1)", "x(g, s)", "x(g, s) > 0"),
  };
  const integers = `${head} find x : matrix indexed by [Guest] of Seat
    such that allDiff(x), forAll g : Guest . likes[g, x[g]]`;

  test.for(Object.entries(AS_FLAGS))("written as %s, it is a matrix of seats", async ([, text]) => {
    expect(coreOf(text)).toBe("x=Matrix; allDiff");
    await expectExact(text, parameters);
  });

  test("written as integers, it stays as it is, and can be flags", async () => {
    expect(choicesOf(integers)).toEqual(["", "BoolMatrix"]);
    expect(recommended(integers).label).toBe("as written");
    expect(bodyOf(recommended(integers, { represent: ["x=BoolMatrix"] }))).toContain(
      "find x_BoolMatrix : matrix indexed by [Guest, Seat] of bool",
    );
    await expectExact(integers, parameters);
  });

  test("flags are not offered the same flags again", () => {
    for (const text of [AS_FLAGS.Booleans, AS_FLAGS["0 and 1"]])
      expect(
        choicesOf(text).filter((each) => /BoolMatrix|True\(Matrix|One\(Matrix/.test(each)),
      ).toEqual([]);
  });

  test("flags that need not add up to 1 stay flags", () => {
    expect(choicesOf(AS_FLAGS.Booleans.replace(") = 1", ") = 2").replace("<= 1", "<= 2"))).toEqual([
      "",
    ]);
  });

  test("flags that the objective reads keep their linear model, unless another is asked for", () => {
    const text = `${AS_FLAGS["0 and 1"]} minimising sum g : Guest, s : Seat . s * x[s, g]`;
    expect(recommended(text).label).toBe("as written");
    expect(recommended(text, { represent: ["x=WhereOne"] }).label).toMatch(/Of2\(Matrix\)/);
  });
});

test("a cube of flags is a square of integers, and is reported as the cube", async () => {
  const text = `letting L be domain int(0..1)
    letting Shift be new type enum {early, late}
    find x : matrix indexed by [L, Shift, int(2, 5)] of int(0..1)
    such that forAll i : L, b : int(2, 5) . sum(x[i, .., b]) = 1, x[0, late, 5] = 1, sum(x[.., early, 2]) = 2, x[1, early, 5] = 1`;
  const model = recommended(text, { represent: ["x=WhereOne(FunctionOf13)"] });
  const [plain, retyped] = await Promise.all(
    [recommended(text, { represent: ["x=Matrix"] }), model].map((each) =>
      solve(check(text), { model: each, solutions: Infinity }),
    ),
  );
  expect(retyped!.solutions.map(({ values }) => values)).toEqual(
    plain!.solutions.map(({ values }) => values),
  );
  expect(plain!.solutions).toHaveLength(1);
});

test("entries with very many values get no flags", () => {
  const count = (most) =>
    allModels(`find m : matrix indexed by [int(1..2)] of int(0..${most}) such that m[1] < m[2]`)
      .length;
  expect([count(9), count(9_000_000)]).toEqual([2, 1]);
});

describe("a tour", () => {
  const head = `given n : int(2..)
    letting City be domain int(1..n)`;
  const matrix = "given d : matrix indexed by [City, City] of int(0..)";
  const DECISIONS = {
    sequence: "find x : sequence (size n, injective) of City",
    permutation: "find x : permutation of City",
    function: "find x : function (total, bijective) City --> City",
    matrix: "find x : matrix indexed by [City] of City such that allDiff(x)",
  };
  const tour = (data: string, decision: string, leg: (a: string, b: string) => string): string => {
    const at = (k: string): string => (decision.includes("matrix") ? `x[${k}]` : `x(${k})`);
    return `${head} ${data} ${decision} minimising sum k : City . ${leg(at("k"), at("k % n + 1"))}`;
  };

  test.for(Object.entries(DECISIONS))("written as a %s has successors", async ([, decision]) => {
    const text = tour(matrix, decision, (a, b) => `d[${a}, ${b}]`);
    expect(coreOf(text)).toBe("x=Cycle; allDiff; circuit");
    await expectExact(text, "letting n be 3 letting d be [[0, 1, 4], [2, 0, 1], [1, 3, 0]]");
  });

  const pairs = "letting d be function((1, 2) --> 1, (2, 3) --> 4, (3, 1) --> 2, (2, 1) --> 7)";
  const triples = "letting d be {(1, 2, 1), (1, 2, 3), (2, 3, 4), (3, 1, 2)}";
  const DATA: [string, string, (a: string, b: string) => string][] = [
    ["function (City, City) --> int(0..)", pairs, (a, b) => `d((${a}, ${b}))`],
    [
      "function (City, City) --> int(0..)",
      pairs,
      (a, b) => `sum ((i, j), w) in d, i = ${a}, j = ${b} . w`,
    ],
    [
      "set of (City, City, int(0..))",
      triples,
      (a, b) => `sum (i, j, w) in d . w * toInt(${a} = i /\\ ${b} = j)`,
    ],
  ];
  test.for(DATA)("over a %s has them too", async ([domain, values, leg]) => {
    const text = tour(`given d : ${domain}`, DECISIONS.sequence, leg);
    expect(coreOf(text)).toBe("x=Cycle; allDiff; circuit");
    await expectExact(text, `letting n be 3 ${values}`);
  });
});

describe("bins", () => {
  const head = `given n, m, room : int(0..)
    letting Item be domain int(1..n)
    letting Bin be domain int(1..m)`;
  const weights = "given w : function (total) Item --> int(1..)";
  const parameters = "letting n be 3 letting m be 3 letting room be 3";
  const values = `${parameters} letting w be function(1 --> 1, 2 --> 2, 3 --> 2)`;
  const numbered = `${head} ${weights} find bin : function (total) Item --> Bin
    minimising |range(bin)|
    such that forAll b : Bin . (sum i in preImage(bin, b) . w(i)) <= room`;

  test("with numbers are a partition with labels, and keep every numbering", async () => {
    const model = recommended(numbered, { represent: ["bin=AsPartition(RunningNumber)"] });
    expect(bodyOf(model)).toContain("cumulative(bin_AsPartition_groups_RunningNumber_part");
    await expectExact(`$ try bin=AsPartition\n${numbered}`, values);
  });

  test("whose numbers matter are no partition", () => {
    const offers = (text: string) => choicesOf(text).some((each) => each.includes("AsPartition"));
    expect(offers(numbered)).toBe(true);
    expect(offers(numbered.replace("<= room", "<= room + b"))).toBe(false);
    expect(offers(numbered.replace("|range(bin)|", "max(range(bin))"))).toBe(false);
  });

  test("in a matrix have the loads of a function", async () => {
    const text = `${head} ${weights} find bin : matrix indexed by [Item] of Bin
      such that forAll b : Bin . (sum i : Item . toInt(bin[i] = b) * w(i)) <= room`;
    const loaded = allModels(text).filter(({ implied }) => implied);
    expect(bodyOf(loaded[0]!)).toContain("find bin_load");
    await expectExact(text, values);
  });

  test("are packed alike if the weights are pairs", async () => {
    const packing = (data: string, load: string): string =>
      `${head} ${data} find p : partition from Item minimising |parts(p)|
       such that forAll s in parts(p) . (${load}) <= room`;
    const text = packing("given w : set of (Item, int(1..))", "sum (i, v) in w, i in s . v");
    expect(kindOf(text, rules)).toBe(kindOf(packing(weights, "sum i in s . w(i)"), rules));
    await expectExact(text, `${parameters} letting w be {(1, 1), (1, 2), (3, 2)}`);
  });
});

describe("ids", () => {
  const text = `find x : matrix indexed by [int(1..3)] of int(1..3)
    find s : set (size 2) of int(1..3)
    such that forAll b : int(1..3) . (sum i : int(1..3) . toInt(x[i] = b) * i) <= 4, x[1] in s`;

  test("of models that leave the matrices alone do not count them", () => {
    const plain = allModels(text).filter(({ label }) => !/x=|implied/.test(label));
    expect(plain.map(({ id }) => id).sort()).toEqual(["0:13bd0a", "1:9f6f8a"]);
  });

  test("and labels select every model again", () => {
    const spec = check(text);
    const all = allModels(text, { channelling: true });
    expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
    for (const { id, label } of all.filter((_, at) => at % 13 === 0)) {
      expect([...models(spec, { select: { id } })][0]!.label).toBe(label);
      expect([...models(spec, { select: { label } })][0]!.id).toBe(id);
    }
  });
});
