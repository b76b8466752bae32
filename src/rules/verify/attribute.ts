/** Checks that an attribute rule's constraint holds of exactly the values that have the attribute. */
import { valuesOf } from "../../evaluate/enumerate.js";
import { holds } from "../../evaluate/evaluate.js";
import { inDomain } from "../../evaluate/membership.js";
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
import { typed, withNames } from "./scope.js";

export const typeAttribute = (rule: AttributeRule, { scope, domain }: DomainInstance): Expr =>
  typed(rule.means, withNames(scope, [["?self", typeOf(domain)]]), BOOL);

function checkOn(rule: AttributeRule, instance: DomainInstance, tally: Tally): void {
  const { domain } = instance;
  const environment = new Map(instance.environment);
  const usual = typeAttribute(rule, instance);
  const readings = leavesChoice(usual) ? [usual, withOtherAnswers(usual)] : [usual];
  const assumed = {
    ...domain,
    attributes: domain.attributes.filter(({ name }) => name !== rule.attribute),
  };
  if ((domain.kind === "mset" || domain.kind === "sequence") && !attributeOf(assumed, "maxSize")) {
    assumed.attributes.push({ name: "maxSize", value: integer(BOUNDS.attribute + 1) });
  }
  const [wider, whole] = [groundOf(assumed), groundOf(domain)];
  if (smallCount(wider) > BOUNDS.assignments) return void tally.tooLarge++;
  const wrong = valuesOf(wider).filter((value) => {
    const expected = inDomain(value, whole);
    return readings.some((means) => holds(means, environment.set("?self", value)) !== expected);
  });
  const [value] = lightestFirst(wrong, weight);
  if (value !== undefined) {
    const verdict = inDomain(value, whole) ? "rejects a value that has" : "admits a value without";
    const lines = [...describeInstance(instance), fact("?self", value, typeOf(domain))];
    refute(`'means' ${verdict} the attribute '${rule.attribute}'`, placeOf(rule.means), lines);
  }
  tally.instances++;
  tally.cases += valuesOf(wider).length;
}

export function checkAttribute(rule: AttributeRule, tally: Tally): void {
  for (const instance of domainInstances(rule, undefined, true)) {
    onInstance(
      () => describeInstance(instance),
      () => checkOn(rule, instance, tally),
    );
  }
}
