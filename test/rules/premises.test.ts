/** What `check-rules` and loading say of faulty rules with premises and loops. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { failuresOf, loadErrors, rule } from "./helpers.js";

const SOUND = fs.readFileSync("test/fixtures/rules/format-2.yaml", "utf8");

function edited(from, to) {
  expect(SOUND).toContain(from);
  return SOUND.replace(from, () => to);
}

test.each([
  ["loses a value", edited("becomes: set (maxSize 1)", "becomes: set (size 1)"), /has no encoding/],
  [
    "gains a value",
    edited("becomes: set (maxSize 1)", "becomes: set (maxSize 2)"),
    /decodes to something that breaks this/,
  ],
  [
    "repeats a value",
    edited("becomes: set (maxSize 1) of ?T", "becomes: set (maxSize 1) of int(?T, 9)"),
    /two values of \?new/,
  ],
  [
    "does not follow",
    edited("?w(i) >= 1", "?w(i) >= 0"),
    /'few-fit' rules out a value[^]*\?w = function\(1 --> 0\)/,
  ],
  [
    "cannot replace",
    edited("    holds:", "    replaces: true\n    holds:"),
    /'replaces' is claimed/,
  ],
  [
    "leaves a variable free",
    edited("    holds:", "    derived: { spare: bool }\n    holds:"),
    /more than one value/,
  ],
  ["leaves a part free", edited("count = sum", "count >= sum"), /more than one encoding/],
  [
    "is a wrong global",
    edited("[ 1 | v : ?D ]", "[ 2 | v : ?D ]"),
    /'at-most-once' differ[^]*\?D = /,
  ],
  ["has a wrong loop", edited("?p(i) \\\\/ !flags[i]", "?p(i)"), /'all-by-flags' differ/],
  [
    "forgets that a term may be undefined",
    rule("sum i : ?D . 0 * ?f(i)", "0"),
    /\?f = function\(\)\n.*is undefined\nthe right side is 0/,
  ],
])("a rule fails if it %s", (_, text, expected) => {
  expect(failuresOf(text)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  [edited("-> |?self| <= ?c", "-> |?self| <= ?d"), /'\?d' is not/],
  [edited("!(i in ?self))) <= 1", "!(i in ?self))) <= ?k"), /'\?k' is not bound here/],
  [
    edited('"(sum x in ?self . ?w(x)) <= ?c"', '"(sum x : ?T . ?w(x)) <= ?c"'),
    /must mention \?self/,
  ],
  [edited('flags[i] ]"\nencode', 'flags[i], count > 0 ]"\nencode'), /'count' is derived/],
  [edited("- on: count", "- on: cuont"), /'cuont' is not/],
  [
    edited('back: "asSet([ i | i : ?T, !(i in ?new) ])"', "back: toMSet(?new)"),
    /expected set of int, found mset/,
  ],
  [edited("    for: set of ?T", "    for: bool"), /a collection or a matrix/],
])("loading reports a mistake: %#", (text, expected) => {
  expect(loadErrors(text)).toEqual([expect.stringMatching(expected)]);
});
