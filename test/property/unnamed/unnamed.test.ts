import { expect, test } from "vitest";
import { OPERATORS } from "../../../src/syntax/operators.js";
import { FAMILIES } from "../trial.js";
import { LEVELS, tryBreaking, type Outcome } from "./classes.js";
import { FORMS, GLOBALS, inNestedDomains, underOperator } from "./draw.js";

// UNNAMED_ROUNDS=50 draws that many times as much.
const ROUNDS = Number(process.env.UNNAMED_ROUNDS ?? 1);

const seeds = (count: number): number[] => [...Array(count * ROUNDS).keys()];

async function tryOperator(word: string, withModels: boolean): Promise<Outcome[]> {
  const at = [...FORMS.keys()].indexOf(word);
  const outcomes = [];
  for (const seed of seeds(GLOBALS.get(word)?.operands.length > 2 ? 60 : 12)) {
    // Models take far longer than the evaluator, so only some have them, at the levels in turn.
    const levels = withModels && seed % 12 === 0 ? [LEVELS[(at + seed / 12) % LEVELS.length]] : [];
    const written = underOperator(word, 1000 * seed + at);
    outcomes.push(await tryBreaking(written, seed, levels, ["recommended"]));
  }
  return outcomes;
}

test.each(["gcc", "atleast", "atmost", "valuePrecede", "cumulative", "<lex"])(
  "it shows if %s is wrongly said to be blind to order",
  async (word) => {
    const facts = OPERATORS[word] ?? GLOBALS.get(word);
    const { blind, operands } = facts;
    facts.blind = ["bag"];
    facts.operands = operands?.map((each) => ({ ...each, sees: "values" }));
    const restore = () => Object.assign(facts, { blind, operands });
    const outcomes = await tryOperator(word, false).finally(restore);
    expect(outcomes.flatMap(({ faults }) => faults).join()).toContain("taken to be symmetric");
  },
);

test("under every operator, a type is taken to be symmetric only if it is", async () => {
  const outcomes = [];
  for (const word of FORMS.keys()) outcomes.push(...(await tryOperator(word, true)));
  expect(outcomes.flatMap(({ faults }) => faults).slice(0, 3)).toEqual([]);
  const share = outcomes.filter(({ symmetric }) => symmetric).length / outcomes.length;
  expect(share).toBeGreaterThan(0.4);
  expect(share).toBeLessThan(0.8);
  expect(outcomes.filter(({ checked }) => checked > 0).length).toBeGreaterThan(FORMS.size / 2);
});

test("in nested domains, each level keeps a solution of each class and adds none", async () => {
  const outcomes = [];
  for (const seed of seeds(20)) {
    const levels = new Set(["fast", LEVELS[seed % LEVELS.length]] as const);
    const family = FAMILIES[Math.floor(seed / LEVELS.length) % FAMILIES.length];
    outcomes.push(await tryBreaking(inNestedDomains(seed), seed, [...levels], [family]));
  }
  expect(outcomes.flatMap(({ faults }) => faults).slice(0, 3)).toEqual([]);
  expect(outcomes.filter(({ checked }) => checked > 0).length).toBeGreaterThan(15 * ROUNDS);
});

test.each([
  "find r : relation of (T * U * int(1..1)) such that forAll a : T . |r(a, _, _)| = 1\n$ try r=FunctionOf1",
  "find s : set of set (minSize 1) of T such that forAll i : T . (sum p in s . toInt(i in p)) = 1\n$ try s=AsPartition",
  "find f : function (total) set (size 2) of T --> U find x : U\n$ try f=PairMatrix",
  "find f : function (total) set (size 2) of T --> int(1..2)\n$ try f=PairMatrix",
  "find f : function (total) U --> partition (numParts 2) from T",
  "find s : set (maxSize 3) of set (maxSize 2) of T",
  "find f : function (total) U --> set of set (size 2) of T",
  "find s : set (size 2) of partition from T",
  "find f : function (total, bijective) T --> T find m : matrix indexed by [T] of bool",
])("no class is lost in %s", async (text) => {
  const specification = `letting T be new type of size 3 letting U be new type of size 2\n${text}\n`;
  const written = { specification, parameters: "" };
  const { faults, checked } = await tryBreaking(written, 1, ["fast", "full"], FAMILIES);
  expect(faults).toEqual([]);
  expect(checked).toBeGreaterThan(1);
});
