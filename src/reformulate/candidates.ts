/** The choices that a decision variable has because of its constraints, such as reformulations. */
import { MenuMaker, withMenus, type Candidate, type Menu } from "../refine/layout/options.js";
import type { Scope } from "../refine/scope.js";
import { NEW } from "../rules/format.js";
import { matchDomain } from "../rules/match-domain.js";
import { isForVariables, type Representation } from "../rules/rule-set.js";
import { isCollectionDomain } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import type { CollectionDomain } from "../syntax/tree.js";
import { erased, type Subject } from "./facts.js";
import {
  groupedDomain,
  groupedRule,
  groupedValue,
  groupingsFor,
  type Grouping,
} from "./groupings.js";
import { equivalentSources, meetings, sourcesOf } from "./premises.js";

/** A reformulation that only adds attributes offers only the representations that it makes possible. */
function withoutRepeats(candidate: Candidate, offered: Menu): Candidate {
  const isNew = ({ representation }: Candidate): boolean =>
    !offered.some((each) => each.representation === representation);
  if (candidate.representation.back?.text !== NEW) return candidate;
  return withMenus(
    candidate,
    candidate.menus.map((menu) => menu.filter(isNew)),
  );
}

/** Its premises only follow from stronger constraints. It comes last, so that it changes no other's id. */
const standsForNothing = ({ premises = [], sources = [] }: Candidate): boolean =>
  premises.length === 0 && sources.length > 0;

/** `domain` is the variable's in normal form, and `offered` holds the candidates that it has anyway. */
export function earnedCandidates(
  subject: Subject,
  domain: CollectionDomain,
  offered: Menu,
  scope: Scope,
): Menu {
  const maker = new MenuMaker("find", scope);
  const written = erased(subject.domain);
  if (!isCollectionDomain(written)) return [];

  const candidateOf = (rule: Representation, grouping?: Grouping): Candidate[] => {
    const seen = (each: CollectionDomain) => (grouping ? groupedDomain(each, grouping) : each);
    const known = matchDomain(rule.pattern, seen(written))?.bindings;
    const match =
      known &&
      (rule.premises.length === 0 || subject.constraints.length > 0) &&
      maker.matchOf(rule, seen(domain));
    if (!match) return [];
    known.set("?self", grouping ? groupedValue(subject.variable, grouping) : subject.variable);
    const [found] = meetings(rule.premises, { subject, known, domains: rule.domains, scope });
    if (!found) return [];
    const fitted = grouping ? groupedRule(rule, grouping) : rule;
    if (grouping) cached(scope.session.fitted, subject.variable.name, () => []).push(fitted);
    const remaining = grouping ? domain.attributes : match.remaining;
    const candidate = maker.candidateOf(fitted, domain, { ...match, remaining });
    const premises = equivalentSources(found.met, subject);
    return [withoutRepeats({ ...candidate, premises, sources: sourcesOf(found.met) }, offered)];
  };

  return scope.session.rules
    .representations(domain.kind)
    .filter(isForVariables)
    .flatMap((rule) => {
      const groupings = groupingsFor(rule, domain);
      return groupings.length > 0
        ? groupings.flatMap((each) => candidateOf(rule, each))
        : candidateOf(rule);
    })
    .filter(({ count }) => count > 0n)
    .sort((a, b) => Number(standsForNothing(a)) - Number(standsForNothing(b)));
}
