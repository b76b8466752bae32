/**
 * A matrix of sequences is the total function from its index values to them. After the choices for its
 * entries it has the representations that the constraints earn that function, such as one for a fleet's routes.
 */
import { equal } from "../../refine/forms/order.js";
import { countOf, nthChoices, numberOf, type Menu } from "../../refine/layout/options.js";
import type { Encoding, Follower, Variable } from "../../refine/layout/variables.js";
import type { Scope } from "../../refine/scope.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Domain } from "../../syntax/tree.js";
import type { Subject } from "../facts.js";
import { seenAsFunction, withChoices, type Declare, type Widened } from "./widening.js";

export const isRowOfSequences = (domain: Domain): boolean =>
  domain.kind === "matrix" && domain.items[1].kind === "sequence";

export function widenedRow(
  declared: Variable,
  matrix: Subject,
  declare: Declare,
  scope: Scope,
): Widened {
  const unchanged = { variable: declared, consequences: () => [] };
  const own = onlyOf(declared.menus);
  if (!own) return unchanged;
  const seen = seenAsFunction(declared, matrix, scope);
  let earned: Menu = [];
  const asFunction = declare(seen.domain, (menu, inner) => {
    earned = seen.earned(menu, inner).filter(({ representation }) => !representation.back);
    return [...menu, ...earned];
  });
  if (earned.length === 0) return unchanged;

  const menus: Menu[] = [[...own, ...earned]];
  const firstEarned = countOf(declared.menus);
  const onFunction = (number: bigint): Encoding =>
    asFunction.encoding(numberOf(asFunction.menus, nthChoices(menus, number)));
  const encode = (number: bigint): Encoding =>
    number < firstEarned ? declared.encoding(number) : seen.asMatrix(onFunction(number));
  const follow = (number: bigint, leader: Encoding): Follower => {
    if (number < firstEarned && leader.number < firstEarned)
      return declared.follower(number, leader);
    const alone = variable.encoding(number);
    const link: Follower["link"] = {
      leader,
      tie: (_leading, _following, inner) => equal(leader.value, alone.value, inner),
      borrows: false,
    };
    return { ...alone, link };
  };
  const variable = withChoices(declared, menus, encode, follow);
  return {
    variable,
    consequences: (outer) => seen.consequences(onFunction(firstEarned).held, outer),
  };
}
