/** The streamliners of a specification: guessed constraints, each of which may remove solutions. */
import { newContext, throwIfFaulty } from "../check/context.js";
import { checkAs } from "../check/expressions.js";
import { statementsOf, type Specification } from "../check/specification.js";
import type { RuleSet } from "../rules/rule-set.js";
import { faultsOf } from "../rules/verify/outcome.js";
import { reference } from "../syntax/build.js";
import { fail, type Span } from "../syntax/diagnostic.js";
import { parseExpression, wholeOf } from "../syntax/parse/parser.js";
import { showExpr } from "../syntax/print/printer.js";
import type { Expr } from "../syntax/tree.js";
import { BOOL } from "../syntax/types.js";
import { guessesFor, type Guess } from "./guesses.js";

export interface Streamliner {
  /** From 1. It depends on the specification's declarations, and on the rules. */
  readonly number: number;
  /** Its rules, from the outermost inwards, as in `every-member(odd)`. */
  readonly name: string;
  readonly onVariable: string;
  /** Two that share a group contradict or repeat each other. */
  readonly groups: readonly string[];
  /** In Essence, as it could stand under `such that`. */
  readonly constraint: string;
}

/** What a model records of each streamliner that it has. */
export type Assumed = Pick<Streamliner, "number" | "name" | "constraint">;

/** The constraint in core form. Throws `InputError` if it does not fit the specification. */
export function checkedConstraint(
  spec: Specification,
  { number, constraint }: Omit<Assumed, "name">,
): { value: Expr; span: Span } {
  const span = wholeOf({ name: `streamliner ${number}`, text: constraint });
  const context = { ...newContext(spec.dialect, spec.scope), variants: [...spec.variants] };
  const value = checkAs(parseExpression(span, spec.dialect), BOOL, context);
  throwIfFaulty(context);
  return { value, span };
}

/** Those from the user's rules come last, so that adding a rule changes no other's number. */
export function streamlinersOf(spec: Specification, rules: RuleSet): Streamliner[] {
  if (spec.dialect === "prime")
    fail(`${spec.source.name} is in Essence′, and streamliners are for specifications in Essence`);
  const taken = new Set(spec.scope.names.keys());
  const all = statementsOf(spec, "find").flatMap(({ name: onVariable, domain }) =>
    guessesFor(domain, rules.streamliners()).map((guess) => ({
      ...guess,
      onVariable,
      constraint: showExpr(guess.assumption(reference(onVariable), taken)),
    })),
  );
  const isBuiltIn = (guess: Guess): boolean => guess.rules.every((rule) => rule.isBuiltIn);
  const seen = new Set<string>();
  return (
    [...all.filter(isBuiltIn), ...all.filter((guess) => !isBuiltIn(guess))]
      .filter(({ constraint }) => seen.size < seen.add(constraint).size)
      // A rule may need more of a type than its guard says, such as an order on an unnamed one.
      .filter(
        ({ constraint }) => !faultsOf(() => checkedConstraint(spec, { number: 0, constraint }))[0],
      )
      .map(({ name, onVariable, group, constraint }, at) => ({
        number: at + 1,
        name,
        onVariable,
        groups: [`${onVariable}/${group}`],
        constraint,
      }))
  );
}

export function streamlinersNumbered(
  spec: Specification,
  rules: RuleSet,
  numbers: readonly number[],
): Streamliner[] {
  const all = numbers.length > 0 ? streamlinersOf(spec, rules) : [];
  const hint = `${spec.source.name} has ${all.length}, which 'tincture streamlining' lists`;
  return [...new Set(numbers)]
    .sort((a, b) => a - b)
    .map((number) => all[number - 1] ?? fail(`there is no streamliner ${number}`, undefined, hint));
}

/** As `--generate-streamliners` takes them. */
export const numbersOf = (streamliners: readonly Assumed[]): string =>
  streamliners.map(({ number }) => number).join();
