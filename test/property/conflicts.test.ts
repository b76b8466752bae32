/** A reported conflict has no solution, and has one without any one member. The evaluator is the judge. */
import { expect, test } from "vitest";
import { restrictionsOf, without } from "../../src/diagnose/attributes.js";
import { findConflict } from "../../src/diagnose/conflict.js";
import { diagnose } from "../../src/diagnose/diagnosis.js";
import { enter } from "../../src/diagnose/requirements.js";
import { holds } from "../../src/evaluate/evaluate.js";
import { smallCount } from "../../src/rules/verify/instances/domains.js";
import { fail } from "../../src/syntax/diagnostic.js";
import { groundDeclared } from "../../src/translate/conditions.js";
import { generate, load } from "./generate.js";
import { assignments, environmentOf, solveByEnumeration } from "./oracle.js";
import { Random } from "./random.js";
import { rules } from "./trial.js";

/** Set CONFLICTS for a longer run. */
const WANTED = Number(process.env.CONFLICTS ?? 15);
const OPTIONS = { solver: "gecode", timeLimit: 600 };

function expectMinimal(members, isSatisfiable, context) {
  expect(isSatisfiable(members), context).toBe(false);
  for (const member of members)
    expect(isSatisfiable(members.filter((each) => each !== member)), context).toBe(true);
}

const ATTRIBUTES = {
  s: ["size 2", "minSize 1", "maxSize 2"],
  f: ["total", "injective", "minSize 1"],
};

function bodyOf(random) {
  const term = () =>
    random.pick(["i", "i + 1", "x", "|s|", "f(i)", "f(1)", "2", "3", "sum(s)", "toInt(i in s)"]);
  const atom = () =>
    random.pick([`${term()} ${random.pick(["!=", "<=", "<=", "="])} ${term()}`, `${term()} in s`]);
  return random.chance(0.6) ? `${atom()} \\/ ${atom()}` : atom();
}

/** Members are written as a user would read them from the report: by line and value, or by variable and text. */
function specificationOf(members, bodies) {
  const attributes = (name) => {
    const texts = members.filter(({ variable }) => variable === name).map(({ text }) => text);
    return texts.length > 0 ? `(${texts.join(", ")})` : "";
  };
  const constraints = members
    .filter(({ variable }) => !variable)
    .map(
      ({ line, bindings }) =>
        `such that forAll i : int(${bindings[0]?.value ?? "1..2"}) . ${bodies[line - 4]}`,
    );
  const lines = [
    "find x : int(1..3)",
    `find s : set ${attributes("s")} of int(1..3)`,
    `find f : function ${attributes("f")} int(1..2) --> int(1..3)`,
    ...constraints,
  ];
  return load({ specification: lines.join("\n"), parameters: "" });
}

test("as it is reported, over loops and attributes", async () => {
  const sizes = [];
  for (let seed = 0; sizes.length < WANTED; seed++) {
    const random = new Random(seed);
    const bodies = Array.from({ length: 4 }, () => bodyOf(random));
    const all = [
      ...Object.entries(ATTRIBUTES).flatMap(([variable, texts]) =>
        texts.filter(() => random.chance(0.4)).map((text) => ({ variable, text })),
      ),
      ...bodies.map((_, at) => ({ line: at + 4, bindings: [] })),
    ];
    const isSatisfiable = (members) => {
      const { spec, instance } = specificationOf(members, bodies);
      return solveByEnumeration(spec, instance).solutions.size > 0;
    };
    if (isSatisfiable(all)) continue;
    const { spec, instance } = specificationOf(all, bodies);
    const { minimal, conflict } = await diagnose(spec, instance, rules, OPTIONS);
    expect(minimal).toBe(true);
    expectMinimal(conflict, isSatisfiable, spec.source.text);
    sizes.push(conflict.length);
  }
  expect(Math.max(...sizes)).toBeGreaterThan(2);
}, 0);

/** Listing such a domain, only to count it, would take half a minute. */
const isVast = (domain) => smallCount(domain, 100_000) === Infinity;

test("on generated specifications of every type", async () => {
  for (let [seed, judged] = [0, 0]; judged < WANTED; seed++) {
    const { spec, instance } = load(generate(seed));
    if (solveByEnumeration(spec, instance).solutions.size > 0) continue;
    const context = `seed ${seed}\n${spec.source.text}`;
    const found = await findConflict(spec, instance, rules, OPTIONS);
    expect(found, context).toHaveProperty("finds");
    const isSatisfiable = (members) => {
      const dropped = found.finds
        .flatMap(restrictionsOf)
        .filter(({ span }) => !members.some((each) => each.span === span));
      const finds = found.finds.map((find) => without(find, dropped));
      if (finds.some(({ domain }) => isVast(groundDeclared(domain, instance.environment))))
        fail("there are too many assignments to try");
      const part = { ...spec, statements: finds };
      return assignments(part, instance).some((assignment) => {
        const environment = environmentOf(spec, instance, new Map([...anyValues, ...assignment]));
        return found.requirements
          .filter((each) => members.includes(each))
          .every((each) => (enter(each, environment), holds(each.test, environment)));
      });
    };
    // Lettings may mention variables that the conflict does not.
    const [anyValues = []] = assignments(spec, instance);
    try {
      expectMinimal([...found.requirements, ...found.restrictions], isSatisfiable, context);
      judged++;
    } catch (error) {
      // Without its attributes, a domain may be too large to try in full.
      if (!/too many assignments|values to list/.test(error.message)) throw error;
    }
  }
}, 0);
