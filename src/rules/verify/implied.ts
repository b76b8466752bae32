/**
 * Checks an implied constraint. Where its premises are met, exactly one assignment to the derived
 * variables satisfies it. If it replaces its premises, then it has none where they are false.
 */
import { product, valuesOf } from "../../evaluate/enumerate.js";
import { ground, holds, type Environment } from "../../evaluate/evaluate.js";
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
import {
  BOUNDS,
  fact,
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
  checkAllUsed,
  falsePhrasing,
  scopeWithSelf,
  statementsOf,
  type Phrasings,
  type Statement,
} from "./premises.js";
import { possibly, typed, withNames } from "./scope.js";

type Instance = DomainInstance<Domain>;

/** The rule for one domain, and one choice of types for what its premises leave open. */
interface TypedImplied extends Reading {
  readonly inherited: Phrasings<Statement>;
  readonly own: Phrasings<Statement>;
  /** What the guard requires of the values. */
  readonly condition: Expr;
  readonly derived: ReadonlyMap<string, Domain>;
  readonly constraints: readonly Statement[];
}

export function typeImplied(rule: ImpliedRule, instance: Instance): TypedImplied[] {
  const outer = scopeWithSelf(instance);
  const inherited = availablePhrasings(rule.inherited, outer, instance);
  const own = availablePhrasings(rule.premises, outer, instance);
  if (!inherited || !own) return [];
  return readingsOf(own.flat(), outer).flatMap(({ typing, scope }) => {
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

/** The most assignments to the derived variables that are listed for one sample. */
const MOST_ASSIGNMENTS = 400;

/** `environment` holds the variable and a sample. */
function judgeCase(
  rule: ImpliedRule,
  { own, condition, derived, constraints }: TypedImplied,
  environment: Environment,
): Fault | "passed" | "skipped" {
  const met = areMet(own, environment);
  const dropped = rule.data.replaces ? falsePhrasing(own, environment) : undefined;
  if ((!met && !dropped) || !holds(condition, environment)) return "skipped";
  // The engine does not use the rule where a derived variable's domain may be undefined.
  const domains = [...derived.values()].flatMap((each) => ground(each, environment) ?? []);
  const count = domains.reduce((all, each) => all * smallCount(each), 1);
  if (domains.length < derived.size || !(count <= MOST_ASSIGNMENTS)) return "skipped";
  const names = [...derived.keys()];
  let furthest = 0;
  const assignments = product(domains.map(valuesOf)).filter((values) => {
    names.forEach((name, at) => environment.set(name, values[at]));
    const failing = constraints.findIndex(({ expr }) => !holds(expr, environment));
    furthest = Math.max(furthest, failing);
    return failing < 0;
  });
  if (dropped && assignments.length > 0) {
    const message = "'replaces' is claimed, but what holds is true where this is false";
    return { message, span: dropped, assignments: assignments.slice(0, 1) };
  }
  if (!met || assignments.length === 1) return "passed";
  if (assignments.length > 1) {
    const message = `'${rule.name}' leaves a derived variable more than one value`;
    return { message, span: rule.span, assignments: assignments.slice(0, 2) };
  }
  const message = `'${rule.name}' rules out a value that meets its premises`;
  const culprit = constraints[furthest];
  return { message, span: culprit ? placeOf(culprit.template) : rule.span, assignments };
}

function checkValues(
  rule: ImpliedRule,
  each: TypedImplied,
  instance: Instance,
  values: readonly Value[],
  random: Random,
): number {
  const environment = new Map(instance.environment);
  const inputs = [...each.typing];
  const judged = (row: readonly Value[]) => {
    inputs.forEach(([name], at) => environment.set(name, row[at]));
    return judgeCase(rule, each, environment);
  };
  const allowed = values.filter((value) => areMet(each.inherited, environment.set("?self", value)));
  let cases = 0;
  for (const value of lightestFirst(allowed, weight)) {
    environment.set("?self", value);
    for (const sample of samplesOf(each.typing, BOUNDS.samples / allowed.length, random, true)) {
      const outcome = judged(sample);
      if (outcome === "passed") cases++;
      if (typeof outcome === "string") continue;
      const row = trimmed(sample, (shorter) => {
        const again = judged(shorter);
        return typeof again !== "string" && again.span.start === outcome.span.start;
      });
      const show = (assignment: readonly Value[]): string =>
        [...each.derived]
          .map(([name, domain], at) => fact(name, assignment[at], typeOf(domain)))
          .join(", ");
      refute(outcome.message, outcome.span, [
        ...describeInstance(instance),
        fact("?self", value, typeOf(instance.domain)),
        ...inputs.map(([name, type], at) => fact(name, row[at], type)),
        ...outcome.assignments.map(show).filter((line) => line !== ""),
      ]);
    }
  }
  return cases;
}

export function checkImplied(rule: ImpliedRule, tally: Tally): void {
  const guard = rule.guard();
  const readsAttributes = guard !== undefined && mentions(guard, "has");
  const [random, used] = [seeded(1), new Set<Template>()];
  const known = new Map<string, { readings: TypedImplied[]; seen: Set<string> }>();
  let last: Instance | undefined;
  for (const instance of domainInstances(rule, rule.domainGuard())) {
    const domain = groundOf(instance.domain);
    if (smallCount(domain) > BOUNDS.assignments) {
      tally.tooLarge++;
      continue;
    }
    last = instance;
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
          const cases = checkValues(rule, each, instance, fresh, random);
          if (cases > 0) for (const { template } of each.own.flat()) used.add(template);
          tally.cases += cases;
          tally.instances += Math.sign(cases);
        }
      },
    );
  }
  if (last) checkAllUsed(rule.premises, used, scopeWithSelf(last));
}
