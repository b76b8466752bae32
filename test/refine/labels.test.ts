/** A model's label says all that sets it apart, and selects it again. */
import { expect, test } from "vitest";
import { check, models, streamliners } from "../../src/index.js";

const RULER = check(`find marks : set (size 3) of int(0..6)
minimising max(marks)
such that 0 in marks, !(1 in marks),
  allDiff([b - a | {a, b} <- powerSet(marks)])`);

const TEAMS = check(`letting T be new type of size 3
given seeds : set of int(1..3)
find groups : set (size 2) of set (size 2) of T
find x : int(1..3)
such that x in seeds, forAll g in groups . |g| >= x`);

const labelled = (spec, label, options = {}) =>
  [...models(spec, { ...options, select: { label } })][0];

test("every model has a label of its own, which selects the same text", () => {
  const all = [...models(RULER)];
  expect(new Set(all.map(({ label }) => label)).size).toBe(32);
  for (const { label, text } of all) expect(labelled(RULER, label).text).toBe(text);
});

test("a label says which constraints use which encoding, also where they share a line", () => {
  const labels = [...models(RULER)].map(({ label }) => label);
  expect(labels).toContain("marks=Explicit");
  expect(labels).toContain("marks=Explicit + Occurrence@3.2");
  expect(labels).toContain("marks=Occurrence + Explicit@2,3.1,4");
  expect(labelled(RULER, " marks = Explicit+Occurrence @ 3;").label).toBe(
    "marks=Explicit + Occurrence@3.1,3.2",
  );
  expect([...models(check("find x : bool"))][0].label).toBe("as written");
});

test("a label carries its symmetry settings, its streamliners and a given's representation", () => {
  const { number, name } = streamliners(TEAMS).find(({ onVariable }) => onVariable === "x");
  const [model] = models(TEAMS, {
    symmetryBreaking: false,
    unnamedSymmetryBreaking: "fast",
    streamliners: [number],
    represent: ["groups=Explicit(Explicit)", "seeds=Occurrence"],
  });
  expect(model.label).toBe(
    `groups=Explicit(Explicit); seeds=Occurrence; no symmetry breaking; unnamed fast; streamliner x:${name}`,
  );
  expect(labelled(TEAMS, model.label)).toEqual(model);
});

test("several ids and labels select their models in order, each with its own settings", () => {
  const [first, second] = models(RULER);
  const names = [`${first.label}; no symmetry breaking`, second.id, first.label];
  const chosen = [...models(RULER, { select: { models: names } })];
  expect(chosen.map(({ label }) => label)).toEqual([names[0], second.label, first.label]);
  expect(chosen.map(({ name }) => name)).toEqual(["model000001", "model000002", "model000003"]);
  expect(chosen[2].text).toBe(first.text);
});

test.for([
  ["marks=Explicit", { symmetryBreaking: false }],
  ["marks=Explicit; no symmetry breaking", { symmetryBreaking: true }],
  ["marks=Explicit", { unnamedSymmetryBreaking: "full" }],
  ["marks=Explicit + Occurrence@2", { channelling: false }],
  ["marks=Explicit", { represent: ["marks=Occurrence"] }],
])("an option that contradicts the label '%s' is an error", ([label, options]) => {
  expect(() => labelled(RULER, label, options)).toThrow(/contradicts the label/);
});

test.for([
  [RULER, "mark=Explicit", "did you mean 'marks'?"],
  [RULER, "marks=Explict", "did you mean 'Explicit'?"],
  [RULER, "marks=Explicit + Occurrence", "'Occurrence@12'"],
  [RULER, "marks=Explicit + Occurrence@9", "start at 2, 3.1, 3.2, 4"],
  [RULER, "marks=Explicit; no symetry breaking", "did you mean 'no symmetry breaking'?"],
  [RULER, "marks=Explicit; unnamed fats", "did you mean 'fast'?"],
  [RULER, "marks=Explicit; implied magic", "has none"],
  [RULER, "marks=Explicit; streamliner marks:magic", "tincture streamlining"],
  [RULER, "as written", "add a term such as 'marks="],
  [RULER, "", "a label reads like"],
  [TEAMS, "groups=Explicit", "did you mean 'Explicit("],
])("a bad label gets a suggestion (%#)", ([spec, label, hint]) => {
  expect(() => labelled(spec, label)).toThrow(hint);
});
