/** What every matrix needs in order to have the choices of the function from its index values. */
import type { Menu } from "../../refine/layout/options.js";
import { refineRestated } from "../../refine/layout/stand-ins.js";
import type { Encoding, Follower, Further, Variable } from "../../refine/layout/variables.js";
import { unchecked, withName, type Scope } from "../../refine/scope.js";
import { cached } from "../../syntax/containers.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { earnedCandidates } from "../candidates.js";
import { erased, type Subject } from "../facts.js";
import { consequencesOf, type Consequence } from "../implied.js";
import { entryByEntry, functionDomainOf, functionOf } from "./restate.js";
import { restatedOn, tracedBack } from "./subjects.js";

export interface Widened {
  readonly variable: Variable;
  /** Those of the rules for functions. They are stated on the matrix. */
  readonly consequences: (scope: Scope) => Consequence[];
}

/** Makes a variable of the matrix's name with another domain, in normal form. */
export type Declare = (domain: Domain, further: Further) => Variable;

interface AsFunction {
  readonly domain: Domain;
  /** The choices that the matrix's constraints earn the function, beside those of the menu. */
  earned(menu: Menu, scope: Scope): Menu;
  /** An encoding of the function, as one of the matrix. */
  asMatrix(own: Encoding): Encoding;
  /** The function's implied constraints, where it has this value. */
  consequences(value: Expr, scope: Scope): Consequence[];
}

export function seenAsFunction(declared: Variable, matrix: Subject, scope: Scope): AsFunction {
  const written = erased(matrix.domain);
  const standIn = functionOf(matrix.variable, written);
  const restated = restatedOn(standIn, functionDomainOf(written), matrix);
  const domain = functionDomainOf(declared.domain);
  return {
    domain,
    earned: (menu, inner) =>
      earnedCandidates(restated.subject, domain, menu, inner).map((each) =>
        tracedBack(each, restated),
      ),
    asMatrix(own) {
      const standIns = [{ ...standIn, value: own.value }, ...own.standIns];
      const entries = entryByEntry(matrix.variable, written);
      return { ...own, value: refineRestated(entries, standIns, unchecked(scope)), standIns };
    },
    consequences: (value, outer) =>
      consequencesOf(restated.subject, withName(outer, standIn.name.name, { value })).map(
        (each) => ({
          ...each,
          constraints: each.constraints.map(standIn.back),
          premises: restated.sourcesOf(each.premises),
          replaced: restated.standingFor(each.replaced),
        }),
      ),
  };
}

/** The variable with these choices. Each encoding is made once, and becomes its own. */
export function withChoices(
  declared: Variable,
  menus: readonly Menu[],
  encode: Variable["encoding"],
  follow: Variable["follower"],
): Variable {
  const encodings = new Map<bigint, Encoding>();
  const followers = new Map<Encoding, Map<bigint, Follower>>();
  const variable: Variable = {
    ...declared,
    menus,
    encoding: (number) =>
      cached(encodings, number, () => ({ ...encode(number), variable, number })),
    follower: (number, leader) =>
      cached(
        cached(followers, leader, () => new Map<bigint, Follower>()),
        number,
        () => ({ ...follow(number, leader), variable, number }),
      ),
  };
  return variable;
}
