/** The normal form and the prover, against the evaluator on the property test's specifications. */
import { expect, test } from "vitest";
import { statementsOf } from "../../src/check/specification.js";
import { holds } from "../../src/evaluate/evaluate.js";
import { Facts } from "../../src/reformulate/facts.js";
import { piecesOf } from "../../src/reformulate/pieces.js";
import { entails } from "../../src/rules/meaning/entail.js";
import { negated } from "../../src/rules/meaning/formulas.js";
import { showExpr } from "../../src/syntax/print/printer.js";
import { nearMiss, paraphrase } from "../paraphrase/paraphrase.js";
import { rules } from "../passes/setting.js";
import { generate, load } from "../property/generate.js";
import { assignments, environmentOf } from "../property/oracle.js";

/** `MEANINGS=20 npx vitest run test/meaning/normal` tries twenty times as many. */
const EFFORT = Number(process.env.MEANINGS ?? 1);

/** Each piece of each constraint in normal form, with its truth under each assignment. */
function readingsOf(specification, parameters) {
  const { spec, instance } = load({ specification, parameters });
  const facts = new Facts(spec, rules);
  const environments = assignments(spec, instance).map((each) =>
    environmentOf(spec, instance, each),
  );
  const truthsOf = (expr) => environments.map((each) => holds(expr, each));
  const pieces = statementsOf(spec, "constraint").flatMap(({ value }) => piecesOf(value));
  const readings = pieces.flatMap((piece) => {
    const normal = facts.normal(piece);
    return normal ? { piece, normal, truths: truthsOf(piece) } : [];
  });
  return { facts, readings, truthsOf };
}

test("the normal form has the constraint's value, and its negation the other", () => {
  let count = 0;
  for (let seed = 0; seed < 250 * EFFORT; seed++) {
    const { specification, parameters } = generate(seed);
    const { readings, truthsOf } = readingsOf(specification, parameters);
    for (const { piece, normal, truths } of readings) {
      const message = `${showExpr(piece)}\nbecame ${showExpr(normal)}\n${specification}${parameters}`;
      expect(truthsOf(normal), message).toEqual(truths);
      expect(
        truthsOf(negated(normal)).map((each) => !each),
        message,
      ).toEqual(truths);
      count++;
    }
  }
  expect(count).toBeGreaterThan(200);
});

test("what is proved of a paraphrase or a near miss is true", () => {
  const answers = [];
  for (let seed = 4; seed < 300 * EFFORT; seed += 5) {
    const { specification, parameters } = generate(seed);
    const changes = [
      paraphrase(specification, seed).find(({ before }) => before),
      nearMiss(specification, seed),
      nearMiss(specification, seed + 1),
    ];
    const more = changes.flatMap(
      (step) => /^such that[^]*?(?=^m\w+imising|$(?![^]))/m.exec(step?.text ?? "") ?? [],
    );
    let loaded;
    try {
      loaded = readingsOf([specification, ...more].join("\n"), parameters);
    } catch (error) {
      // A paraphrase may use a letting of its own.
      if (error.diagnostics) continue;
      throw error;
    }
    for (const stated of loaded.readings) {
      for (const goal of loaded.readings.filter((each) => each !== stated)) {
        const follows = stated.truths.every((each, at) => !each || goal.truths[at]);
        const proved = entails([stated.normal], goal.normal, loaded.facts.setting);
        expect(
          proved && !follows,
          `${showExpr(stated.piece)}\nproved ${showExpr(goal.piece)}\n${specification}${parameters}`,
        ).toBe(false);
        answers.push(proved ? "proved" : follows ? "open" : "false");
      }
    }
  }
  for (const answer of ["proved", "false"])
    expect(answers.filter((each) => each === answer).length).toBeGreaterThan(50);
});
