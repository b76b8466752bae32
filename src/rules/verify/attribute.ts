/** Checks that an attribute rule's constraint holds of exactly the values that have the attribute. */
import { valuesOf } from "../../evaluate/enumerate.js";
import { holds, type Environment } from "../../evaluate/evaluate.js";
import { inDomain } from "../../evaluate/membership.js";
import type { Value } from "../../evaluate/values.js";
import { attributeOf, integer, typeOf } from "../../syntax/build.js";
import type { Expr } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import type { AttributeRule } from "../rule-set.js";
import {
  describeInstance,
  domainInstances,
  groundOf,
  smallCount,
  type DomainInstance,
} from "./instances/domains.js";
import { leavesChoice, withOtherAnswers } from "./freedom.js";
import { constantsIn } from "./larger/aims.js";
import { onLargerInstances } from "./larger/domains.js";
import { wander } from "./larger/neighbours.js";
import { sampleOf } from "./larger/values.js";
import {
  BOUNDS,
  fact,
  isEmpty,
  lightestFirst,
  onInstance,
  placeOf,
  refute,
  weight,
  type Reach,
  type Tally,
} from "./outcome.js";
import { typed, withNames } from "./scope.js";

export const typeAttribute = (rule: AttributeRule, { scope, domain }: DomainInstance): Expr =>
  typed(rule.means, withNames(scope, [["?self", typeOf(domain)]]), BOOL);

/** The domain of the values of which `means` may be asked. `longest` bounds one that has no bound. */
function assumedDomain({ attribute }: AttributeRule, { domain }: DomainInstance, longest: number) {
  const attributes = domain.attributes.filter(({ name }) => name !== attribute);
  const assumed = { ...domain, attributes };
  if ((domain.kind === "mset" || domain.kind === "sequence") && !attributeOf(assumed, "maxSize"))
    attributes.push({ name: "maxSize", value: integer(longest) });
  return groundOf(assumed);
}

/** Returns a check of values, which refutes the rule with the lightest that it gets wrong. */
function checkerOn(
  rule: AttributeRule,
  instance: DomainInstance,
  environment: Environment,
  tally: Tally,
): (values: readonly Value[]) => void {
  for (const [name, value] of instance.environment) environment.set(name, value);
  const usual = onInstance(
    () => describeInstance(instance),
    () => typeAttribute(rule, instance),
  );
  const readings = leavesChoice(usual) ? [usual, withOtherAnswers(usual)] : [usual];
  const whole = groundOf(instance.domain);
  return (values) => {
    const wrong = values.filter((value) => {
      const expected = inDomain(value, whole);
      return readings.some((means) => holds(means, environment.set("?self", value)) !== expected);
    });
    const [value] = lightestFirst(wrong, weight);
    if (value !== undefined) {
      const verdict = inDomain(value, whole)
        ? "rejects a value that has"
        : "admits a value without";
      const lines = [...describeInstance(instance), fact("?self", value, typeOf(instance.domain))];
      refute(`'means' ${verdict} the attribute '${rule.attribute}'`, placeOf(rule.means), lines);
    }
    tally.cases += values.length;
    tally.trivial += values.filter(isEmpty).length;
  };
}

/** For one larger domain: the values that are drawn, and the neighbours of each that are tried. */
const STARTS = 6;
const NEIGHBOURS = 3;

function sampleAttribute(rule: AttributeRule, tally: Tally, reach: Reach): void {
  const subject = { pattern: rule, constants: constantsIn([rule.means.written]), allNamed: true };
  onLargerInstances(subject, reach, tally, (instance, trial) => {
    const whole = groundOf(instance.domain);
    const amounts = [...instance.environment.values(), ...(trial.aim?.amounts ?? [])].map(Number);
    const wider = assumedDomain(rule, instance, 2 + Math.max(reach.size, ...amounts));
    trial.admit(wider);
    const check = checkerOn(rule, instance, trial.environment, tally);
    const judge = (row: readonly Value[]): number => {
      check(row);
      return Number(row.every((value) => inDomain(value, whole)));
    };
    for (const turn of trial.steps(STARTS, 2)) {
      for (const domain of [whole, wider]) {
        const start = sampleOf(domain, turn, trial.random);
        if (start !== undefined) wander([start], [wider], NEIGHBOURS, trial.random, judge);
      }
    }
  });
}

export function checkAttribute(rule: AttributeRule, tally: Tally, reach: Reach): void {
  for (const instance of domainInstances(rule, undefined, true)) {
    onInstance(
      () => describeInstance(instance),
      () => {
        const check = checkerOn(rule, instance, new Map(), tally);
        const wider = assumedDomain(rule, instance, BOUNDS.attribute + 1);
        if (smallCount(wider, reach.assignments) > reach.assignments) return void tally.tooLarge++;
        check(valuesOf(wider));
        tally.instances++;
      },
    );
  }
  sampleAttribute(rule, tally, reach);
}
