/** The encodings of one variable in one model. */
import { nthChoices, type Choice } from "../refine/layout/options.js";
import type { Encoding, Variable } from "../refine/layout/variables.js";
import type { NonEmpty } from "../syntax/containers.js";
import type { Numbers } from "./point.js";

/** How many representations two lists of choices have in common, from the outside in. */
function likeness(a: readonly Choice[], b: readonly Choice[]): number {
  let count = 0;
  for (const [at, { candidate, inner }] of a.entries()) {
    const other = b[at];
    if (other?.candidate.representation === candidate.representation)
      count += 1 + likeness(inner, other.inner);
  }
  return count;
}

/** The searched one comes first. Each other follows the earlier one that it is most like, so that those two can share slots. */
export function encodingsOf(variable: Variable, [search, ...sites]: Numbers): NonEmpty<Encoding> {
  const encodings: [Encoding, ...Encoding[]] = [variable.encoding(search)];
  for (const number of new Set(sites)) {
    if (number === search) continue;
    const choices = nthChoices(variable.menus, number);
    const score = (each: Encoding): number =>
      likeness(choices, nthChoices(variable.menus, each.number));
    const leader = encodings.reduce((best, each) => (score(each) > score(best) ? each : best));
    encodings.push(variable.follower(number, leader));
  }
  return encodings;
}
