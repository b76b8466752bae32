/**
 * Puts a constraint in the words of a premise that means the same, where the premise's rule `restates`.
 * The rewrites that know those words then apply to it, in every model.
 */
import { inPlainWords } from "../refine/engine/wording.js";
import type { Scope } from "../refine/scope.js";
import { matchDomain } from "../rules/match-domain.js";
import type { Domain, Expr, Name } from "../syntax/tree.js";
import { erased, fitsGuard, type Facts, type Subject } from "./facts.js";
import { piecesOf } from "./pieces.js";
import { equivalentSources, waysToMeet } from "./premises.js";

/** For each piece of a constraint that a rule has other words for, those words. */
function wordingsFor(subject: Subject, scope: Scope): Map<Expr, Expr> {
  const { variable, domain, facts } = subject;
  const { rules } = scope.session;
  const own = facts.piecesAbout(subject);
  const wordings = new Map<Expr, Expr>();
  const settled = new Set<Expr>();
  for (const rule of own.length > 0
    ? [...rules.representations(domain.kind), ...rules.implied(domain.kind)]
    : []) {
    const known = rule.data.restates && matchDomain(rule.pattern, erased(domain))?.bindings;
    // An implied constraint's guard may test what its premises bind.
    if (!known || ("parts" in rule && !fitsGuard(rule, known, domain))) continue;
    const question = { subject, known: known.set("?self", variable), domains: rule.domains, scope };
    for (const { met } of rule.premises.flatMap((premise) => [...waysToMeet(premise, question)])) {
      const [piece, ...others] = equivalentSources([met], subject);
      if (
        !piece ||
        others.length > 0 ||
        met.sources.length > 1 ||
        !own.includes(piece) ||
        settled.has(piece)
      )
        continue;
      settled.add(piece);
      if (!met.isWorded) wordings.set(piece, met.statement);
    }
  }
  return wordings;
}

/** `lists` holds the conjuncts of each constraint that mentions the variable. Those that are restated change. */
export function restating(
  variable: Name,
  domain: Domain,
  lists: readonly Expr[][],
  facts: Facts,
  scope: Scope,
): Subject {
  const current = (): Subject => {
    const constraints = lists
      .flat()
      .filter((conjunct) => facts.namesIn(conjunct).has(variable.name));
    return { variable, domain, constraints, objectives: facts.objectivesOf(variable.name), facts };
  };
  const subject = current();
  const wordings = wordingsFor(subject, scope);
  if (wordings.size === 0) return subject;
  for (const conjuncts of lists) {
    const restated = conjuncts.flatMap((conjunct) => {
      const pieces = piecesOf(conjunct);
      if (!pieces.some((piece) => wordings.has(piece))) return conjunct;
      // Two bounds that make an equation have to stay alike.
      if (piecesOf(inPlainWords(conjunct, scope)).length < pieces.length) return conjunct;
      return pieces.map((piece) => wordings.get(piece) ?? piece);
    });
    conjuncts.splice(0, conjuncts.length, ...restated);
  }
  return current();
}
