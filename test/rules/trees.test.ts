import { expect, test } from "vitest";
import { loadRules } from "../../src/files/rule-folders.js";
import { parseExpression } from "../../src/syntax/parse/parser.js";
import { parseSnippet, spanOfSnippet } from "../../src/syntax/parse/snippet.js";
import { treeAt } from "../../src/syntax/parse/trees.js";

const rewrites = loadRules([]).files.flatMap((file) =>
  [...file.rules, ...file.globals].map(({ into }) => [{ name: file.path, text: file.text }, into]),
);

test("the stored trees of the built-in rules are those that the parser makes", () => {
  expect(rewrites.length).toBeGreaterThan(100);
  for (const [source, snippet] of rewrites) {
    const span = spanOfSnippet(source, snippet);
    const stored = treeAt(source, span, () => "not stored");
    expect(stored).toEqual(parseExpression(span, "rule"));
  }
});

test("a file that has changed is parsed afresh", () => {
  const [source, { at, text }] = rewrites.find(([own, each]) =>
    own.text.startsWith(each.text, each.at),
  );
  const changed = "7".padEnd(text.length);
  const edited = source.text.slice(0, at) + changed + source.text.slice(at + text.length);
  expect(parseSnippet({ ...source, text: edited }, { at, text: changed })).toMatchObject({
    value: 7,
  });
});
