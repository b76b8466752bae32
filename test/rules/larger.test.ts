/** Rules that are right on every small instance, of each kind, and what `check-rules` says of them. */
import { describe, expect, test } from "vitest";
import { check, checkRules } from "../../src/index.js";
import { workspace } from "../support/command.js";
import { failuresOf, rule } from "./helpers.js";

const yaml = (fields) => JSON.stringify({ version: 2, ...fields });

/** A sound representation, with some of its keys replaced. */
const row = (changes = {}) =>
  yaml({
    representation: "Row",
    for: "set (size ?n) of ?T",
    when: "isInt(?T)",
    parts: { values: "matrix indexed by [int(1..?n)] of ?T" },
    members: "[ values[k] | k : int(1..?n) ]",
    encode: { values: "sorted(?value)" },
    structure: { rising: RISING },
    ...changes,
  });
const RISING = "forAll k : int(2..?n) . values[k - 1] < values[k]";
const rowWith = (extra, more = {}) => row({ structure: { rising: RISING, extra }, ...more });

/** Its sets of pairs are too many to list on any domain that has much of a choice. */
const edges = (unused) =>
  yaml({
    representation: "Edges",
    for: "set of set (size ?k) of ?T",
    when: "provably(?k = 2) /\\ isInt(?T)",
    parts: { joined: "matrix indexed by [?T, ?T] of bool" },
    members: "[ {i, j} | i, j : ?T, i < j, joined[i, j] ]",
    encode: { joined: "[ [ i < j /\\ {i, j} in ?value | j : ?T ] | i : ?T ]" },
    structure: { unused: `forAll i, j : ?T . ${unused} -> !joined[i, j]` },
  });

const counted = (most) =>
  yaml({
    representation: "Counted",
    for: "set of ?T",
    when: "isInt(?T)",
    parts: { flags: "matrix indexed by [?T] of bool" },
    derived: { count: `int(0..${most})` },
    members: "[ i | i : ?T, flags[i] ]",
    encode: { flags: "[ i in ?value | i : ?T ]" },
    structure: { count: "count = sum i : ?T . toInt(flags[i])" },
  });

const attribute = (domain, means) => yaml({ attributes: [{ for: domain, means }] });
const reformulation = (fields) =>
  yaml({ reformulations: [{ name: "Mine", find: "set of ?T", when: "isInt(?T)", ...fields }] });
const COMPLEMENT = "asSet([ i | i : ?T, !(i in ?new) ])";
const implied = (fields) =>
  yaml({ implied: [{ name: "mine", for: "set of ?T", when: "isInt(?T)", ...fields }] });
const LIGHT = "(sum x in ?self . ?w(x)) <= ?c";
const global = (match, into, when?) => yaml({ globals: [{ name: "mine", match, into, when }] });
const OCCURS = "forAll v : ?D . (sum i in ?list . toInt(?x(i) = v)) = ?n(v)";
const gcc = (items = "", values = "") =>
  `gcc([ ?x(i) | i <- ?list${items} ], [ v | v : ?D${values} ], [ ?n(v) | v : ?D${values} ])`;

describe("a counterexample beyond the small instances is found", () => {
  test.each(
    Object.entries({
      "members that lie far apart": rowWith(
        "forAll k : int(2..?n) . values[k] - values[k - 1] <= 6",
      ),
      "a large member": rowWith("forAll k : int(1..?n) . values[k] < 50000"),
      "a negative member": rowWith("forAll k : int(1..?n) . values[k] > -(2 ** 6)"),
      "many members": rowWith("?n <= 40"),
      "no constant at all": rowWith("?n <= 1 + 1 + 1 + 1 + 1 \\/ ?n = |?T|"),
      "a guard that only large domains meet": rowWith("?n != 2", {
        when: "isInt(?T) /\\ provably(|?T| = 25)",
      }),
      "a structure that ends early": row({
        structure: { rising: RISING.replace("2..?n", "2..min([?n, 12])") },
      }),
      "members that end early": row({ members: "[ values[k] | k : int(1..?n), k < 15 ]" }),
      "an order that ends early": row({
        order: "[ values[k] % 20 | k : int(1..?n) ]",
        when: "isInt(?T) /\\ provably(min(?T) > 0)",
      }),
      "a part that is too narrow": row({
        parts: { values: "matrix indexed by [int(1..?n)] of int(min(?T)..min([max(?T), 255]))" },
        when: "isInt(?T) /\\ interval(?T) /\\ provably(|?T| > 0)",
      }),
      "too many assignments to list": edges("!(i < j /\\ j - i <= 2 + 1)"),
      "a derived part that is too narrow": counted(10),
      "a rule of a representation": row({
        rules: [{ name: "mine", match: "|?self|", into: "min([?n, 30])" }],
      }),
      "a rule of a representation, with an operand": row({
        rules: [
          {
            name: "mine",
            match: "?x in ?self",
            into: "exists k : int(1..?n) . k < 11 /\\ values[k] = ?x",
          },
        ],
      }),
      "a rewrite of numbers": rule("|?x|", "max([?x, -?x]) % 1000", "isInt(?x)"),
      "a rewrite with a large guard": rule("?a % ?b", "?a", "provably(?a >= 0 /\\ ?b >= 100)"),
      "a rewrite with an exact guard": rule("?a * ?b", "?a", "provably(?a = 37 /\\ ?b = 90)"),
      "a rewrite of collections": rule("|?s|", "sum x in ?s . toInt(|?s| < 25)", "isSet(?s)"),
      "a rewrite of repeats": rule(
        "freq(?m, ?x)",
        "min([7, sum y in ?m . toInt(y = ?x)])",
        "isMSet(?m)",
      ),
      "a constant in a pattern": rule("members(subsets(?s, 6))", "[ ?s | false ]"),
      "a rewrite with loops": rule("sum i : ?D . ?f(i)", "sum([ ?f(i) | i : ?D, i < 14 ])"),
      "an attribute's amount": attribute("set (maxSize ?n) of ?T", "|?self| <= min([?n, 16])"),
      "an attribute's members": attribute(
        "sequence (injective) of ?T",
        "forAll (j, x), (k, y) in ?self . j < k /\\ k - j < 6 -> x != y",
      ),
      "a reformulation that narrows": reformulation({
        becomes: "set (maxSize 30) of ?T",
        back: "?new",
      }),
      "a reformulation that must be searched": reformulation({
        becomes: "set (maxSize 7) of ?T",
        back: COMPLEMENT,
      }),
      "a reformulation that drops a premise": reformulation({
        "given-that": "|?self| <= 12",
        becomes: "set of ?T",
        back: "?new",
      }),
      "an implied constraint": implied({ holds: "|?self| <= 20" }),
      "an implied constraint with premises": implied({
        "given-that": LIGHT,
        holds: "(forAll i : ?T . ?w(i) >= 1) -> |?self| <= min([?c, 6])",
      }),
      "a derived variable": implied({ derived: { size: "int(0..9)" }, holds: "size = |?self|" }),
      "an implied constraint that replaces": implied({
        "given-that": LIGHT,
        holds: "(sum x in ?self . ?w(x) * toInt(x < 10)) <= ?c",
        replaces: true,
      }),
      "a global's values": global(OCCURS, gcc("", ", v < 8"), "static(?n)"),
      "a global's items": global(OCCURS, gcc(", i < 12"), "static(?n)"),
    }),
  )("%s", (_, text) => {
    expect(failuresOf(text)).toEqual([expect.stringMatching(/^\d+:\d+: .*\n./)]);
  });
});

test.each([
  row({ when: "isInt(?T) /\\ provably(|?T| >= 30)" }),
  rowWith("forAll k : int(1..?n) . values[k] < max(?T) + 1000000"),
  edges("i >= j"),
  counted("|?T|"),
  rule("?a % ?b", "?a", "provably(?a >= 0 /\\ ?a < 100 /\\ ?b >= 100)"),
  reformulation({ becomes: "set of ?T", back: COMPLEMENT }),
  reformulation({ "given-that": "|?self| <= 12", becomes: "set (maxSize 12) of ?T", back: "?new" }),
  implied({ "given-that": "|?self| >= 5", holds: "max(?self) - min(?self) >= 5 - 1" }),
  yaml({ streamliners: [{ name: "high", for: "?T", when: "isInt(?T)", assume: "?self > 5000" }] }),
])("a sound rule with large constants or instances passes: %#", (text) => {
  expect(failuresOf(text)).toEqual([]);
});

const reportOn = (text, options = {}) =>
  checkRules({ rules: [{ name: "mine.yaml", text }], effort: 1, ...options });

test.each([
  [row({ when: "isInt(?T) /\\ provably(?n = 0)" }), /only trivial cases/],
  [rule("|?s|", "0", "isSet(?s) /\\ provably(|?s| = 0)"), /only trivial cases/],
  [rule("|?a|", "0", "isSet(?a) /\\ isMSet(?a)"), /no instance exercised/],
  [implied({ "given-that": "|?self| < 0", holds: "false" }), /no instance exercised/],
  [reformulation({ becomes: "set (maxSize 40) of ?T", back: COMPLEMENT }), /past its constant 40/],
  ["version: 2\n", /has no rules/],
  ["# nothing yet\n", /has no rules/],
  [row({ representation: "Explicit" }), /also defines a representation 'Explicit'/],
])("a check is inconclusive: %#", (text, reason) => {
  const { outcome, summary, verdicts } = reportOn(text);
  expect([outcome, summary]).toEqual([
    "inconclusive",
    expect.stringMatching(/: 1 inconclusive\.$/),
  ]);
  expect(verdicts).toMatchObject([{ outcome, message: expect.stringMatching(reason) }]);
});

/** It is wrong from 17 elements on, and no constant says so. */
const SLY = rowWith("|?T| <= (|{1}| + 1) ** (|{1, 2}| + 2)");
const SPEC = "given n : int\nfind teams : function int(1..2) --> set (size 3) of int(1..n)\n";

test("the library takes higher bounds, and the user's own instance", () => {
  const spec = check(SPEC);
  expect(reportOn(SLY).outcome).toBe("passed");
  expect(reportOn(SLY, { maxSize: 20 }).outcome).toBe("failed");
  expect(reportOn(SLY, { spec, parameters: { n: 12 } }).outcome).toBe("passed");
  expect(reportOn(SLY, { spec, parameters: { n: 50 } }).verdicts[0].message).toMatch(
    /counterexample:\n +the domain is set \(size 3\) of int\(1\.\.50\)/,
  );
  const casesWith = (options) => reportOn(edges("i >= j"), options).verdicts[0].cases;
  const usual = casesWith({});
  expect(casesWith({ effort: 3 })).toBeGreaterThan(usual);
  const small = reportOn(edges("i >= j"), {
    spec: check("find g : set of set (size 2) of int(1..5000)"),
  });
  expect(small.verdicts[0].message).toMatch(/too large to check on set of set/);
  expect(() => reportOn(SLY, { effort: 0 })).toThrow(RangeError);
});

test("so does the command, and it exits 1 unless all passed", async () => {
  const { call } = workspace({
    "sly.yaml": SLY,
    "bare.yaml": "version: 2\n",
    "p.essence": SPEC,
    "p.param": "letting n be 50",
  });
  const own = await call("check-rules sly.yaml --spec p.essence --param p.param --effort 1");
  expect([own.status, own.stderr]).toEqual([1, expect.stringContaining("int(1..50)")]);
  const raised = await call("check-rules sly.yaml bare.yaml --max-size 20 --max-assignments 99");
  expect(raised.stdout).toMatch(/^FAIL.*\nINCONCLUSIVE[^]*1 failed, 1 inconclusive[^]* 99 assign/);
  expect((await call("check-rules bare.yaml")).status).toBe(1);
});
