/**
 * A matrix of sequences is the total function from its index values to them. After the choices for its
 * entries it has the representations that the constraints earn that function, such as one for a fleet's routes.
 */
import { equal } from "../../refine/forms/order.js";
import { countOf, nthChoices, numberOf, type Menu } from "../../refine/layout/options.js";
import { refineRestated } from "../../refine/layout/stand-ins.js";
import type { Encoding, Follower, Further, Variable } from "../../refine/layout/variables.js";
import { unchecked, withName, type Scope } from "../../refine/scope.js";
import { cached, onlyOf } from "../../syntax/containers.js";
import type { Domain } from "../../syntax/tree.js";
import { earnedCandidates } from "../candidates.js";
import { erased, type Subject } from "../facts.js";
import { consequencesOf, type Consequence } from "../implied.js";
import type { Widened } from "./matrices.js";
import { entryByEntry, functionDomainOf, functionOf } from "./restate.js";
import { restatedOn, tracedBack } from "./subjects.js";

export const isRowOfSequences = (domain: Domain): boolean =>
  domain.kind === "matrix" && domain.items[1].kind === "sequence";

/** `declare` makes a variable of the same name with another domain, in normal form. */
export function widenedRow(
  declared: Variable,
  matrix: Subject,
  declare: (domain: Domain, further: Further) => Variable,
  scope: Scope,
): Widened {
  const unchanged = { variable: declared, consequences: () => [] };
  const own = onlyOf(declared.menus);
  if (!own) return unchanged;
  const written = erased(matrix.domain);
  const standIn = functionOf(matrix.variable, written);
  const restated = restatedOn(standIn, functionDomainOf(written), matrix);
  const domain = functionDomainOf(declared.domain);
  let earned: Menu = [];
  const asFunction = declare(domain, (menu, inner) => {
    earned = earnedCandidates(restated.subject, domain, menu, inner)
      .filter(({ representation }) => !representation.back)
      .map((each) => tracedBack(each, restated));
    return [...menu, ...earned];
  });
  if (earned.length === 0) return unchanged;

  const menus: Menu[] = [[...own, ...earned]];
  const firstEarned = countOf(declared.menus);
  const onFunction = (number: bigint): Encoding =>
    asFunction.encoding(numberOf(asFunction.menus, nthChoices(menus, number)));
  const asMatrix = (number: bigint): Encoding => {
    const inner = onFunction(number);
    const standIns = [{ ...standIn, value: inner.value }, ...inner.standIns];
    const entries = entryByEntry(matrix.variable, written);
    const value = refineRestated(entries, standIns, unchecked(scope));
    return { ...inner, variable, number, value, standIns };
  };
  const encodings = new Map<bigint, Encoding>();
  const encoding = (number: bigint): Encoding =>
    cached(encodings, number, () =>
      number < firstEarned ? { ...declared.encoding(number), variable } : asMatrix(number),
    );

  const follow = (number: bigint, leader: Encoding): Follower => {
    if (number < firstEarned && leader.number < firstEarned)
      return { ...declared.follower(number, leader), variable };
    const alone = encoding(number);
    const link: Follower["link"] = {
      leader,
      tie: (_leading, _following, inner) => equal(leader.value, alone.value, inner),
      borrows: false,
    };
    return { ...alone, link };
  };
  const followers = new Map<Encoding, Map<bigint, Follower>>();
  const follower = (number: bigint, leader: Encoding): Follower =>
    cached(
      cached(followers, leader, () => new Map<bigint, Follower>()),
      number,
      () => follow(number, leader),
    );

  const consequences = (outer: Scope): Consequence[] => {
    const inner = withName(outer, standIn.name.name, { value: onFunction(firstEarned).held });
    return consequencesOf(restated.subject, inner).map((each) => ({
      ...each,
      constraints: each.constraints.map(standIn.back),
      premises: restated.sourcesOf(each.premises),
      replaced: restated.standingFor(each.replaced),
    }));
  };
  const variable: Variable = { ...declared, menus, encoding, follower };
  return { variable, consequences };
}
