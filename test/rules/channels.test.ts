import fs from "node:fs";
import { expect, test } from "vitest";
import { check, models } from "../../src/index.js";
import { failuresOf, loadErrors } from "./helpers.js";

const SOUND = fs.readFileSync("test/fixtures/rules/format-3.yaml", "utf8");

function edited(from, to) {
  expect(SOUND).toContain(from);
  return SOUND.replace(from, () => to);
}

test("a file of version 3 passes, and a model has its channel and its symmetry's name", () => {
  expect(failuresOf(SOUND)).toEqual([]);
  const spec = check("find s : set (maxSize 2) of int(1..3) such that 1 in s");
  const select = { label: "s=Counted + ExplicitWithMarker@1" };
  const [{ text }] = models(spec, { rules: [{ name: "mine.yaml", text: SOUND }], select });
  expect(text).toContain("s_Counted_length = s_ExplicitWithMarker_count");
  expect(text.match(/(?<=End of symmetry breaking: ).*/g)).toEqual([
    "s.order",
    "s.padding",
    "s.unused",
  ]);
});

test.each([
  ["too weak", edited("length = count'", "length <= count'"), /two sides with different values/],
  ["too strong", edited("length = count'", "length = count' /\\ length != 2"), /fails of the two/],
  ["silent on the order", edited("    shares: order\n", ""), /say so with 'shares'/],
  ["without its slots", edited("    slots: values\n", ""), /two sides with different values/],
  [
    "for nothing",
    edited("with: ExplicitWithMarker", "with: Marked"),
    /no set has a representation/,
  ],
  ["one-sided and weak", edited("|?other| = length", "true"), /two sides with different values/],
  [
    "wrong past its constant",
    edited("|?other| = length", "|?other| = length /\\ !(40 in ?other)"),
    /fails of two encodings of one value/,
  ],
])("a channel that is %s is refuted", (_, text, message) => {
  expect(failuresOf(text)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [edited("length = count'", "lenght = count'"), /'lenght' is not/],
  [edited("slots: values", "slots: value"), /no part called 'value'.*did you mean 'values'/],
  [edited("    with: ExplicitWithMarker\n", "").replace("    slots: values\n", ""), /needs 'with'/],
  [edited("length = count'", "before(values[1], values'[2])"), /cannot use 'before'/],
  ["channels: [{ name: c, ties: '?self = ?other' }]", /needs 'for'/],
])("a mistake in a channel is found on loading: %#", (text, message) => {
  expect(loadErrors(text)).toEqual([expect.stringMatching(message)]);
});
