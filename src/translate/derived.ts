/** Computes a model's derived givens, by the Essence in its manifest. */
import { throwIfFaulty, type Context } from "../check/context.js";
import { checkDomain } from "../check/domains.js";
import { checkExpr } from "../check/expressions.js";
import type { StoredDerived } from "../emit/manifest.js";
import type { Environment } from "../evaluate/evaluate.js";
import { evaluateAtScale } from "../evaluate/loops/plan.js";
import type { Value } from "../evaluate/values.js";
import { computeDerived, typeDerived } from "../rules/derived.js";
import { Template } from "../rules/templates.js";
import { domainAsSet } from "../syntax/build.js";
import { zip } from "../syntax/containers.js";
import { fail, type Source } from "../syntax/diagnostic.js";
import { parseDomain, parseExpression, wholeOf } from "../syntax/parse/parser.js";
import { freeNames } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";

const fragment = (text: string): Source => ({ name: "the manifest", text });

export const storedExpr = (text: string, context: Context): Expr =>
  checkExpr(parseExpression(wholeOf(fragment(text)), "rule"), context);

export const storedDomain = (text: string, context: Context): Domain =>
  checkDomain(parseDomain(wholeOf(fragment(text)), "rule"), context);

export const storedTemplate = (text: string): Template =>
  new Template(fragment(text), { text, at: 0 });

export interface Derivation {
  /** The model's names for the givens that it computes. */
  readonly givens: readonly string[];
  /** The model's names that it reads. */
  readonly inputs: ReadonlySet<string>;
  compute(known: Environment): [string, Value][];
}

export function readDerived(stored: StoredDerived, context: Context): Derivation {
  const values = Object.entries(stored.values).map(
    ([name, text]) => [name, storedExpr(text, context)] as const,
  );
  const domains = Object.entries(stored.domains).map(
    ([name, text]) => [name, domainAsSet(storedDomain(text, context))] as const,
  );
  throwIfFaulty(context);
  const operands = new Map([...values, ...domains]);
  const steps = typeDerived(
    stored.steps.map(({ name, value, repeat }) => ({
      name,
      value: storedTemplate(value),
      repeat: repeat && { from: storedTemplate(repeat.from), times: storedTemplate(repeat.times) },
    })),
    operands,
    new Set(Object.keys(stored.domains)),
  );
  return {
    givens: stored.steps.flatMap(({ given }) => given ?? []),
    inputs: new Set([...operands.values()].flatMap((each) => [...freeNames(each)])),
    compute(known) {
      const own: Environment = new Map(known);
      for (const [name, value] of values) own.set(name, evaluateAtScale(value, known));
      const results: [string, Value][] = [];
      for (const [{ given }, step] of zip(stored.steps, steps)) {
        const value = computeDerived(step, own, evaluateAtScale);
        if (value === undefined)
          fail(`'${step.name}' of the rule '${stored.rule}' is undefined for these parameters`);
        if (given) results.push([given, value]);
      }
      return results;
    },
  };
}
