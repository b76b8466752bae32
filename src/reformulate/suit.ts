/** Whether a representation `suits` what the objective and the constraints say of a variable. */
import { core } from "../check/expressions.js";
import type { Candidate } from "../refine/layout/options.js";
import type { Scope } from "../refine/scope.js";
import { matchDomain } from "../rules/match-domain.js";
import { entails } from "../rules/meaning/entail.js";
import { proposals } from "../rules/meaning/propose.js";
import { attempt } from "../rules/meaning/setting.js";
import { filledIn } from "../rules/patterns/loop-pattern.js";
import { NOTHING_BOUND, type LoopMatch } from "../rules/patterns/match-loops.js";
import type { Template } from "../rules/templates.js";
import { freshVariable, integer, operation, reference, typeOf } from "../syntax/build.js";
import { isStatic } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { BOOL, INT } from "../syntax/types.js";
import { erased, piecesOf, type Subject } from "./facts.js";
import { waysToMeet, type Question } from "./premises.js";

/** What the objective has besides the pattern. No rule can spell this name. */
const REST = "?#rest";

const isOfGivens = ({ values, functions }: LoopMatch): boolean =>
  [...values.values()].every(isStatic) &&
  [...functions.values()].every(({ body }) => isStatic(body));

/** The objective in the pattern's words, if it is an instance of the pattern, or of its negation, plus a constant. */
function restatedObjective(
  template: Template,
  objective: Expr,
  { subject, known, domains }: Question,
): Expr | undefined {
  const { facts } = subject;
  const pattern = facts.pattern(template, known, domains);
  const atMost = (left: Expr, right: Expr): Expr | undefined =>
    facts.normal(operation("<=", [left, right], BOOL));
  const expr = pattern && atMost(pattern.expr, reference(REST, INT));
  if (!expr) return undefined;
  const open = new Map(pattern.open).set(REST, "value" as const);
  const bound = freshVariable("bound", INT);
  for (const signed of [(value: Expr) => value, (value: Expr) => core("negate", value)]) {
    const fact = atMost(signed(objective), integer(0));
    const guesses =
      fact &&
      attempt(facts.setting, (inner) => proposals({ expr, open }, fact, NOTHING_BOUND, inner));
    for (const { values, functions } of guesses?.filter(isOfGivens) ?? []) {
      const restated = signed(
        core("-", filledIn(pattern.expr, values, functions), values.get(REST) ?? integer(0)),
      );
      const before = atMost(objective, bound);
      const after = atMost(restated, bound);
      if (
        before &&
        after &&
        entails([before], after, facts.setting) &&
        entails([after], before, facts.setting)
      )
        return restated;
    }
  }
  return undefined;
}

/** The candidate, marked if the objective is as its `suits` says, and so is each constraint on the variable. */
export function withSuit(candidate: Candidate, subject: Subject, scope: Scope): Candidate {
  const { suits, pattern, domains } = candidate.representation;
  const { variable, facts } = subject;
  const { objective } = facts;
  if (
    !suits ||
    !objective ||
    typeOf(objective).kind !== "int" ||
    !facts.isAbout(objective, variable)
  )
    return candidate;
  const pieces = subject.constraints
    .flatMap(piecesOf)
    .filter((piece) => facts.namesIn(piece).has(variable.name));
  const known = matchDomain(pattern, erased(subject.domain))?.bindings;
  if (!known || pieces.length === 0 || !pieces.every((piece) => facts.isAbout(piece, variable)))
    return candidate;
  const question = { subject, known: known.set("?self", variable), domains, scope };
  const restated = restatedObjective(suits.objective, objective, question);
  const ways = restated
    ? suits.constraints.flatMap((template) => [...waysToMeet([{ shape: "", template }], question)])
    : [];
  const suited = new Set(ways.filter(isOfGivens).flatMap(({ met }) => met.sources));
  return restated && pieces.every((piece) => suited.has(piece))
    ? { ...candidate, suitedObjective: restated }
    : candidate;
}
