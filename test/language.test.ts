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

const instanceOf = (text: string) =>
  readInstance(check(parse({ name: "example", text })), undefined);

const CONDITIONS = {
  values: `
    where {1, 2, 1} = {2, 1}, mset(1, 2, 1) != mset(1, 2)
    where [5, 6] = [5, 6; int(1..2)], [5, 6] != [5, 6; 0], [5, 6] = sequence(5, 6)
    where (2, 6) in sequence(5, 6), |\`set (size 2) of int(1..4)\`| = 6
  `,
  scalars: `
    where -7 / 2 = -4, -7 % 2 = 1, 7 % -2 = -1, -2 ** 2 = -4, 2 ** 3 ** 2 = 512, 3! + 1 = 7
    where false < true, (1, 9) < (2, 0), sum i : int(1..3) . i = 6
  `,
  collections: `
    where mset(1, 1) union mset(1, 2) = mset(1, 1, 2), mset(1, 1, 2) - mset(1) = mset(1, 2)
    where hist(mset(7, 7, 9)) = [(7, 2), (9, 1)], hist(mset(7, 7, 9), [7, 8]) = [2, 0]
    where relation((1, 5), (1, 6), (2, 7))(1, _) = relation(tuple(5), tuple(6))
    letting p be partition({1, 2}, {3})
    where |p| = 3, party(4, p) = {}, !together(1, 4, p), !apart(1, 4, p)
    where compose(permutation((1, 2)), permutation((2, 3)))(3) = 1, permutation((1, 2))(7) = 7
    where transform([permutation((1, 2))], ({1, 3}, [5, 1], 1:a)) = ({2, 3}, [2, 5], 1:a)
  `,
  matrices: `
    letting m be [[1, 2, 3], [4, 5, 6]]
    where m[2, 2..3] = [5, 6; int(2..3)], normIndices(m[2, 2..3]) = [5, 6], m[.., 1] = [1, 4]
    where indices(m) = ((1, 2), (1, 3)), sum(m) = 21, [1, 2] <lex [1, 2, 0]
  `,
  binders: `
    where [a + b | {a, b} <- powerSet({1, 2, 4})] = [3, 5, 6]
    where [y | (x, _) <- function(3 --> 0, 1 --> 0), letting y be 2 * x] = [2, 6]
    where (sum s subset {1, 2} . |s|) = 2, (sum x in mset(2, 2) . x) = 4
    where [a | [a, _] <- [[1, 2], [3]]] = [1]
  `,
  order: `
    where [s | s : set of int(1..2)] = [{1, 2}, {1}, {2}, {}]
    where sequence(1, 2) .< sequence(1), mset(1, 1) .< mset(1, 2)
  `,
  "Conjure's order": `
    where {} ~< {2}, {2} ~< {1}, {1} ~< {1, 2}, (1, {2}) ~< (1, {1}), [{2}, {1}] ~< [{1}, {2}]
    where {{1, 2}} ~< {{1}, {2}}, {{1, 2}} .< {{1}, {2}}
  `,
  undefinedness: `
    letting f be function(1 --> 5)
    letting missing be f(2)
    where !(f(2) = 1), !(f(2) != 1), !(missing = missing), catchUndef(missing, 0) = 0
    where !([1, 1 / 0][1] = 1), (sum i : int(0..2), i > 0 . 2 / i) = 3
    where !(forAll i in {1 / 0} . true), toInt([true][2]) = 0, !catchUndef([true][2], true)
  `,
};

test.each(Object.entries(CONDITIONS))("the conditions on %s hold", (_, text) => {
  expect(() => instanceOf(text)).not.toThrow();
});

test.each(examples)("the conditions of example %# in the language reference hold", (text) => {
  expect(text).toContain("where");
  expect(() => instanceOf(text)).not.toThrow();
});

test("the language reference names every operator and attribute", () => {
  const operators = [...CALLS, ...INFIX].filter(([, op]) => !OPERATORS[op].internal);
  const words = [...operators.map(([word]) => word), ...COLLECTION_KINDS.flatMap(attributeWords)];
  const lowered = page.toLowerCase();
  expect(words.filter((word) => !lowered.includes(word.toLowerCase()))).toEqual([]);
});
