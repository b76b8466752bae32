import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check } from "../src/check/specification.js";
import { attributeWords } from "../src/syntax/attributes.js";
import { CALLS, INFIX, OPERATORS } from "../src/syntax/operators.js";
import { parse } from "../src/syntax/parse/parser.js";
import { COLLECTION_KINDS } from "../src/syntax/types.js";
import { readInstance } from "../src/translate/instance.js";

const page = readFileSync(new URL("../docs/language.md", import.meta.url), "utf8");
const examples = [...page.matchAll(/^```essence\n(.*?)^```/gms)].map(([, text]) => text!);

test.each(examples)("the conditions of example %# in the language reference hold", (text) => {
  expect(text).toContain("where");
  expect(() => readInstance(check(parse({ name: "example", text })), undefined)).not.toThrow();
});

test("the language reference names every operator and attribute", () => {
  const operators = [...CALLS, ...INFIX].filter(([, op]) => !OPERATORS[op].internal);
  const words = [...operators.map(([word]) => word), ...COLLECTION_KINDS.flatMap(attributeWords)];
  const lowered = page.toLowerCase();
  expect(words.filter((word) => !lowered.includes(word.toLowerCase()))).toEqual([]);
});
