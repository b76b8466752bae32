// Mutated examples may be refused, but only with an InputError. FUZZ_RUNS and FUZZ_SEED vary the run.
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../src/syntax/parse/parser.js";
import { format } from "../../src/syntax/print/format.js";
import { checkConstants, readInstance } from "../../src/translate/instance.js";
import { errorsOf, meaningOf, source, specOf } from "./helpers.js";

const options = {
  numRuns: Number(process.env.FUZZ_RUNS ?? 2000),
  seed: Number(process.env.FUZZ_SEED ?? 1),
};
const folder = process.env.FUZZ_FOLDER ?? "examples";
const files = fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name));
const texts = (suffix, within = folder) =>
  files
    .filter((name) => name.endsWith(suffix) && name.startsWith(within))
    .sort()
    .map((name) => ({ name, text: fs.readFileSync(name, "utf8") }));

const PIECES =
  String.raw`( ) [ ] { } | , ; : . .. --> <- - ! = < + * ** / _ 0 1 -1 () [] {} ' " ⟨ ⟩ ∉
  true 9223372036854775807 in union intersect subsetEq letting be domain given find where forAll
  sum min max int bool set mset function relation partition sequence permutation matrix tuple record
  variant of size total new type enum flatten indices active succ hist restrict list cat count`
    .split(/\s+/)
    .concat("`", "$ note\n", "\n\n");

const edits = fc.array(fc.tuple(fc.nat(4), fc.noBias(fc.nat()), fc.noBias(fc.nat())), {
  minLength: 1,
  maxLength: 3,
});

function mutate(text, changes) {
  const tokens = text.match(/\$.*\n|\w+\s*|-->|\.\.|[<>!]=|\/\\|\\\/|\S\s*/g) ?? [""];
  for (const [kind, a, b] of changes) {
    const at = a % (tokens.length || 1);
    const piece = kind % 2 ? `${PIECES[b % PIECES.length]} ` : tokens[b % (tokens.length || 1)];
    if (kind === 4) tokens.splice(at, 1 + (b % 3));
    else tokens.splice(at, kind < 2 ? 1 : 0, piece);
  }
  return tokens.join("");
}

const oneOf = (items) => fc.noBias(fc.nat(items.length - 1)).map((at) => items[at]);

test("a mutated specification is checked or refused, and formats faithfully", () => {
  let parsed = 0;
  const property = fc.property(
    oneOf(texts(".essence")),
    edits,
    fc.context(),
    (file, changes, log) => {
      const text = mutate(file.text, changes);
      log.log(text);
      if (errorsOf(() => parse(source(text))).length > 0) return;
      parsed++;
      errorsOf(() => checkConstants(specOf(text)));
      const tidy = format(parse(source(text)));
      expect(meaningOf(tidy)).toBe(meaningOf(text));
      expect(format(parse(source(tidy)))).toBe(tidy);
      expect(tidy.split("$")).toHaveLength(text.split("$").length);
    },
  );
  fc.assert(property, options);
  expect(parsed).toBeGreaterThan(options.numRuns / 50);
});

test("a mutated parameter file is read, or refused with a place", () => {
  const pairs = texts(".param").flatMap((file) => {
    const [{ text }] = texts(".essence", path.dirname(file.name) + path.sep);
    return errorsOf(() => specOf(text)).length > 0 ? [] : [[specOf(text), file]];
  });
  const property = fc.property(oneOf(pairs), edits, fc.context(), ([spec, file], changes, log) => {
    const text = mutate(file.text, changes);
    log.log(text);
    for (const error of errorsOf(() => readInstance(spec, source(text, "param")))) {
      expect(error).toMatch(/^(spec|param):\d+:\d+: /);
    }
  });
  fc.assert(property, options);
});
