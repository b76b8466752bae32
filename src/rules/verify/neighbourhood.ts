/** Checks a neighbourhood: it is well typed, and some value has a group. It cannot change a model's solutions. */
import { valuesOf } from "../../evaluate/enumerate.js";
import type { Source } from "../../syntax/diagnostic.js";
import type { NeighbourhoodData } from "../format.js";
import { compileNeighbourhood, fittingsOf } from "../neighbourhoods/groups.js";
import { anyDomainPattern } from "../rule-set.js";
import { spanOfSnippet } from "../snippets.js";
import {
  describeInstance,
  groundOf,
  smallCount,
  streamlinerInstances,
} from "./instances/domains.js";
import { BOUNDS, onInstance, refute, type Tally } from "./outcome.js";

/** How many domains it is tried on. */
const DOMAINS = 12;

export function checkNeighbourhood(file: Source, data: NeighbourhoodData, tally: Tally): void {
  const rule = compileNeighbourhood(file, data);
  let hasGroup = false;
  for (const instance of streamlinerInstances(anyDomainPattern(file, data.for), undefined)) {
    const describe = (): string[] => describeInstance(instance);
    const [fitted] = onInstance(describe, () => fittingsOf(rule, instance.domain));
    const domain = groundOf(instance.domain);
    if (!fitted || smallCount(domain) > BOUNDS.assignments) continue;
    for (const value of valuesOf(domain)) {
      tally.cases++;
      hasGroup ||= fitted.groupsOf?.(value, new Map()).some(({ length }) => length > 0) ?? true;
    }
    if (++tally.instances >= DOMAINS && hasGroup) return;
  }
  if (tally.cases > 0 && !hasGroup)
    refute(
      `the neighbourhood '${data.name}' frees nothing`,
      spanOfSnippet(file, data.groups ?? data.for),
      [],
    );
}
