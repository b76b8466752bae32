import { expect, test } from "vitest";
import { checkPrime } from "../../src/check/specification.js";
import { flattenModel } from "../../src/flat/flatten.js";
import { InputError } from "../../src/syntax/diagnostic.js";
import { readInstance } from "../../src/translate/instance.js";
import { allModels } from "./helpers.js";

/** Short texts whose names each use the last twice. `@` stands for the last name. */
type Chain = readonly [first: string, next: string, test: string];

const DECLARED = "given n : int(0..3) find x, y : int(0..3) find b : bool ";

const CHAINS: readonly Chain[] = [
  ["x", "@ * @ % 5", "@ = 1"],
  ["n", "@ * @ % 5", "@ = x"],
  ["2", "@ * @", "@ = x"],
  ["x", "@ + @", "@ = 0"],
  ["x / y", "@ - @ + x / y", "@ = 1"],
  ["b", "(@ \\/ x = 1) /\\ (@ <-> y = 1)", "@"],
  ["[x, y]", "flatten([@, @])", "sum(@) = 1"],
  ["[1, 2]", "flatten([@, @])", "sum(@) = x"],
  ["[x, y]", "[i * i % 5 | i <- @]", "sum(@) = 1"],
  ["[x, y]", "[@[i] * @[3 - i] % 5 | i : int(1..2)]", "sum(@) = 1"],
  ["1", "[@, @]", "sum(flatten(@)) = x"],
  ["x", "[@, @]", "sum(flatten(@)) = 1"],
];

const ABSTRACT_CHAINS: readonly Chain[] = [
  ["x", "(@, @)", "@ = @"],
  ["1", "{@, @}", "|@| = x"],
  ["{x}", "(@ union {y}) intersect @", "|@| = 1"],
];

function written([first, next, test]: Chain, place: string, length: number): string {
  const values = [first, ...Array.from({ length }, (_, at) => next.replaceAll("@", `a${at}`))];
  const body = test.replaceAll("@", `a${length}`);
  const each = (bind: (name: string, value: string) => string): string[] =>
    values.map((value, at) => bind(`a${at}`, value));
  const lettings = each((name, value) => `letting ${name} be ${value}`);
  if (place === "top") return `${DECLARED}\n${lettings.join("\n")}\nsuch that ${body}`;
  const qualifiers =
    place === "letting" ? lettings : each((name, value) => `${name} <- [${value}]`);
  return `${DECLARED}\nsuch that and([${body} | k : int(1..1),\n${qualifiers.join(",\n")}])`;
}

/** Far too many to write out. */
const LENGTH = 40;

/** The size of what is made, or 0 if it is refused as too large, with a place. */
function sizeOrRefusal(make: () => number): number {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.diagnostics[0].span).toBeDefined();
    expect(error.diagnostics[0].message).toMatch(/too large|too long|more than|64 bits/);
    return 0;
  }
}

const modelSize = (text: string): number => sizeOrRefusal(() => allModels(text)[0].text.length);

test.each([...CHAINS, ...ABSTRACT_CHAINS])(
  "from %s, %s ends in a small model or an error",
  (...chain) => {
    for (const place of ["top", "letting", "from"])
      expect(modelSize(written(chain, place, LENGTH))).toBeLessThan(200_000);
  },
);

test("a short chain is still written out", () => {
  for (const place of ["top", "letting", "from"])
    expect(modelSize(written(CHAINS[0], place, 8))).toBeGreaterThan(2 ** 8);
});

const steps = [...Array(LENGTH).keys()];

test.each([
  `letting D0 be domain int(1..2)
   ${steps.map((at) => `letting D${at + 1} be domain D${at} union D${at}`).join("\n")}
   find x : D${LENGTH}`,
  `find m : matrix indexed by [int(1..2)] of bool such that or(m${"[1..]".repeat(LENGTH)})`,
  `letting E be new type enum {a, b} find x : E
   such that ${"succ(".repeat(LENGTH)}x${")".repeat(LENGTH)} = b`,
])("what the checker writes out twice is refused in time: %#", (text) => {
  expect(modelSize(text)).toBe(0);
});

test("in Essence′, lettings that use the last twice are flattened once each", () => {
  const parameters = { name: "parameters", text: "letting n be 2" };
  for (const chain of CHAINS.filter(([first]) => ["b", "x / y"].includes(first))) {
    for (const place of ["top", "letting"]) {
      const text = `language ESSENCE' 1.0\n${written(chain, place, LENGTH)}`;
      const model = checkPrime({ name: "model", text });
      const flat = flattenModel(model, readInstance(model, parameters).environment);
      expect(flat?.variables.length).toBeLessThan(5 * LENGTH);
    }
  }
});
