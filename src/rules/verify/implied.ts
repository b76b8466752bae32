/**
 * Checks an implied constraint. Where its premises are met, exactly one assignment to the derived
 * variables satisfies it. If it replaces its premises, then it has none where they are false.
 */
import { valuesOf } from "../../evaluate/enumerate.js";
import { ground, holds, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { seeded, type Random } from "../../evaluate/random.js";
import type { Value } from "../../evaluate/values.js";
import { domainAsSet, typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import { mentions } from "../../syntax/traverse.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import type { ImpliedRule } from "../rule-set.js";
import type { Template } from "../templates.js";
import { partDomain } from "./encodings.js";
import { leavesChoice, withOtherAnswers } from "./freedom.js";
import {
  describeInstance,
  domainInstances,
  groundOf,
  smallCount,
  type DomainInstance,
} from "./instances/domains.js";
import { readingsOf, samplesOf, trimmed, type Reading } from "./instances/samples.js";
import { completions } from "./larger/completions.js";
import {
  BOUNDS,
  fact,
  isEmpty,
  lightestFirst,
  onInstance,
  placeOf,
  refute,
  weight,
  type Tally,
} from "./outcome.js";
import {
  areMet,
  availablePhrasings,
  falsePhrasing,
  scopeWithSelf,
  statementsOf,
  type Phrasings,
  type Statement,
} from "./premises.js";
import { possibly, typed, withNames } from "./scope.js";

type Instance = DomainInstance<Domain>;

/** The rule for one domain, and one choice of types for what its premises leave open. */
export interface TypedImplied extends Reading {
  readonly inherited: Phrasings<Statement>;
  readonly own: Phrasings<Statement>;
  /** What the guard requires of the values. */
  readonly condition: Expr;
  readonly derived: ReadonlyMap<string, Domain>;
  readonly constraints: readonly Statement[];
}

export function typeImplied(
  rule: ImpliedRule,
  instance: Instance,
  ranges?: string[],
): TypedImplied[] {
  const outer = scopeWithSelf(instance);
  const inherited = availablePhrasings(rule.inherited, outer, instance);
  const own = availablePhrasings(rule.premises, outer, instance);
  if (!inherited || !own) return [];
  return readingsOf(own.flat(), outer, ranges).flatMap(({ typing, scope }) => {
    const bindings = new Map(scope.bindings).set("?self", domainAsSet(instance.domain));
    const condition = possibly(rule.guard(), { ...scope, bindings });
    if (condition.kind === "bool" && !condition.value) return [];
    const derived = [...rule.derived].map(
      ([name, each]) => [name, partDomain(each, scope)] as const,
    );
    const inner = withNames(
      scope,
      derived.map(([name, domain]) => [name, typeOf(domain)]),
    );
    const constraints = rule.holds.map((template) => ({
      template,
      expr: typed(template, inner, BOOL),
    }));
    const premises = { inherited: statementsOf(inherited, outer), own: statementsOf(own, scope) };
    return { typing, scope, condition, derived: new Map(derived), constraints, ...premises };
  });
}

const withOtherChoices = (each: TypedImplied): TypedImplied => ({
  ...each,
  constraints: each.constraints.map((one) => ({ ...one, expr: withOtherAnswers(one.expr) })),
});

interface Fault {
  readonly message: string;
  readonly span: Span;
  readonly assignments: readonly (readonly Value[])[];
}

/** The most assignments to the derived variables that a case on a small domain may have. */
const MOST_ASSIGNMENTS = 400;

/** `environment` holds the variable and a sample. */
function judgeCase(
  rule: ImpliedRule,
  { own, condition, derived, constraints }: TypedImplied,
  environment: Environment,
  most: number,
): Fault | "implied" | "refused" | "skipped" {
  const met = areMet(own, environment);
  const dropped = rule.data.replaces ? falsePhrasing(own, environment) : undefined;
  if ((!met && !dropped) || !holds(condition, environment)) return "skipped";
  // The engine does not use the rule where a derived variable's domain may be undefined.
  const domains = new Map<string, Ground>();
  for (const [name, written] of derived) {
    const domain = ground(written, environment);
    if (!domain) return "skipped";
    domains.set(name, domain);
  }
  if ([...domains.values()].reduce((all, each) => all * smallCount(each), 1) > most)
    return "skipped";
  const exprs = constraints.map(({ expr }) => expr);
  const { found: assignments, furthest } = completions(domains, exprs, environment);
  if (dropped && assignments.length > 0) {
    const message = "'replaces' is claimed, but what holds is true where this is false";
    return { message, span: dropped, assignments: assignments.slice(0, 1) };
  }
  if (!met) return "refused";
  if (assignments.length === 1) return "implied";
  if (assignments.length > 1) {
    const message = `'${rule.name}' leaves a derived variable more than one value`;
    return { message, span: rule.span, assignments };
  }
  const message = `'${rule.name}' rules out a value that meets its premises`;
  const culprit = constraints[furthest];
  return { message, span: culprit ? placeOf(culprit.template) : rule.span, assignments };
}

/** Returns a check of one case: a value of the variable, then a sample. It says if the premises are met. */
export function checkerOn(
  rule: ImpliedRule,
  each: TypedImplied,
  instance: Instance,
  environment: Environment,
  most: number,
  tally: Tally,
): (value: Value, sample: readonly Value[]) => boolean {
  for (const [name, value] of instance.environment) environment.set(name, value);
  const inputs = [...each.typing];
  const judged = (row: readonly Value[]) => {
    inputs.forEach(([name], at) => environment.set(name, row[at]));
    return judgeCase(rule, each, environment, most);
  };
  return (value, sample) => {
    environment.set("?self", value);
    const outcome = judged(sample);
    if (outcome === "skipped") return false;
    if (typeof outcome === "string") {
      tally.cases++;
      if (outcome === "refused" || isEmpty(value)) tally.trivial++;
      return outcome === "implied";
    }
    const row = trimmed(sample, (shorter) => {
      const again = judged(shorter);
      return typeof again !== "string" && again.span.start === outcome.span.start;
    });
    const show = (assignment: readonly Value[]): string =>
      [...each.derived]
        .map(([name, domain], at) => fact(name, assignment[at], typeOf(domain)))
        .join(", ");
    return refute(outcome.message, outcome.span, [
      ...describeInstance(instance),
      fact("?self", value, typeOf(instance.domain)),
      ...inputs.map(([name, type], at) => fact(name, row[at], type)),
      ...outcome.assignments.map(show).filter((line) => line !== ""),
    ]);
  };
}

function checkValues(
  rule: ImpliedRule,
  each: TypedImplied,
  instance: Instance,
  values: readonly Value[],
  random: Random,
  tally: Tally,
): void {
  const environment: Environment = new Map();
  const check = checkerOn(rule, each, instance, environment, MOST_ASSIGNMENTS, tally);
  const allowed = values.filter((value) => areMet(each.inherited, environment.set("?self", value)));
  for (const value of lightestFirst(allowed, weight)) {
    for (const sample of samplesOf(each.typing, BOUNDS.samples / allowed.length, random, true))
      check(value, sample);
  }
}

/** `used` gains the phrasings of premises that some instance exercises. */
export function checkImplied(
  rule: ImpliedRule,
  tally: Tally,
  most: number,
  used: Set<Template>,
): void {
  const guard = rule.guard();
  const readsAttributes = guard !== undefined && mentions(guard, "has");
  const random = seeded(1);
  const known = new Map<string, { readings: TypedImplied[]; seen: Set<string> }>();
  for (const instance of domainInstances(rule, rule.domainGuard())) {
    const domain = groundOf(instance.domain);
    if (smallCount(domain, most) > most) {
      tally.tooLarge++;
      continue;
    }
    onInstance(
      () => describeInstance(instance),
      () => {
        // Domains that the rule cannot tell apart share values, and each is checked once.
        const key = readsAttributes ? showDomain(instance.domain) : instance.key;
        const { readings, seen } = cached(known, key, () => ({
          readings: typeImplied(rule, instance).flatMap((each) =>
            each.constraints.some(({ expr }) => leavesChoice(expr))
              ? [each, withOtherChoices(each)]
              : each,
          ),
          seen: new Set<string>(),
        }));
        const fresh = valuesOf(domain).filter((value) => !seen.has(JSON.stringify(value)));
        for (const value of fresh) seen.add(JSON.stringify(value));
        for (const each of readings) {
          const before = tally.cases;
          checkValues(rule, each, instance, fresh, random, tally);
          if (tally.cases === before) continue;
          for (const { template } of each.own.flat()) used.add(template);
          tally.instances++;
        }
      },
    );
  }
}
