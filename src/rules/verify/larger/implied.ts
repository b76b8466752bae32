/** Checks an implied constraint on sampled values of larger domains. */
import { pick } from "../../../evaluate/random.js";
import type { ImpliedRule } from "../../rule-set.js";
import type { Template } from "../../templates.js";
import { checkerOn, typeImplied } from "../implied.js";
import { describeInstance, groundOf } from "../instances/domains.js";
import { onInstance, type Reach, type Tally } from "../outcome.js";
import { areMet } from "../premises.js";
import { constantsIn } from "./aims.js";
import { onLargerInstances, rangesFor } from "./domains.js";
import { wander } from "./neighbours.js";
import { drawOperands, integersOf } from "./operands.js";
import { sampleOf } from "./values.js";

/** For one domain: the cases that are drawn, and the neighbours of each that are tried. */
const CASES = 14;
const NEIGHBOURS = 8;

/** `used` gains the phrasings of premises that it exercises. */
export function sampleImplied(
  rule: ImpliedRule,
  tally: Tally,
  reach: Reach,
  used: Set<Template>,
): void {
  const premises = [...rule.inherited, ...rule.premises].flat().map(({ template }) => template);
  const templates = [...premises, ...rule.derived.values(), ...rule.holds];
  const guard = rule.domainGuard();
  const constants = constantsIn([guard, rule.guard(), ...templates.map(({ written }) => written)]);
  onLargerInstances({ pattern: rule, guard, constants }, reach, tally, (instance, trial) => {
    const { random, environment } = trial;
    const readings = onInstance(
      () => describeInstance(instance),
      () => typeImplied(rule, instance, rangesFor(trial.aim, reach)),
    );
    if (readings.length === 0) return;
    const domain = groundOf(instance.domain);
    trial.admit(domain);
    const surroundings = { constants, hasLoops: true, known: integersOf(domain) };
    for (const turn of trial.steps(CASES, 3)) {
      const reading = pick(readings, random);
      const check = checkerOn(rule, reading, instance, environment, Infinity, tally);
      const value = sampleOf(domain, turn, random);
      if (value === undefined || !areMet(reading.inherited, environment.set("?self", value)))
        continue;
      const { row, domains } = drawOperands(reading.typing, surroundings, trial);
      wander(
        [value, ...row],
        [domain, ...domains],
        NEIGHBOURS,
        random,
        ([self = null, ...sample]) => {
          if (!areMet(reading.inherited, environment.set("?self", self))) return 0;
          if (!check(self, sample)) return 1;
          for (const { template } of reading.own.flat()) used.add(template);
          return 2;
        },
      );
    }
  });
}
