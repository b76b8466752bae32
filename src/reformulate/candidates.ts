/** The choices that a decision variable has because of its constraints, such as reformulations. */
import {
  MenuMaker,
  withMenus,
  withoutExcepted,
  type Candidate,
  type Menu,
} from "../refine/layout/options.js";
import type { StandIn } from "../refine/layout/stand-ins.js";
import type { Scope } from "../refine/scope.js";
import { NEW } from "../rules/format.js";
import { matchDomain } from "../rules/match-domain.js";
import { isForVariables, type Representation } from "../rules/rule-set.js";
import {
  attributeOf,
  displayName,
  freshVariable,
  isCollectionDomain,
  typeOf,
} from "../syntax/build.js";
import type { Bindings } from "../rules/templates.js";
import { cached } from "../syntax/containers.js";
import { mapDomain, substitute } from "../syntax/traverse.js";
import type { CollectionDomain } from "../syntax/tree.js";
import { erased, type Subject } from "./facts.js";
import {
  groupedDomain,
  groupedRule,
  groupedValue,
  groupingsFor,
  likelyGroupings,
  type Grouping,
} from "./groupings.js";
import { equivalentSources, meetings, sourcesOf } from "./premises.js";
import { hasMereLabels } from "./retype/labels.js";
import { byResults, hasProducts } from "./retype/products.js";
import { viewedAs } from "./retype/restate.js";
import { restatedOn, tracedBack } from "./retype/subjects.js";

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

/**
 * The estimate sees size alone. It misses the linear relaxation of flags that the objective adds up, which
 * another type would lose, and it would trade a function for a partition where that searches no better.
 */
const isReserve = ({ data }: Representation, { objectives }: Subject): boolean =>
  data.blind === true || (data.onward === true && !objectives.every(hasProducts));

/** A reformulation that is `onward` offers what the constraints, restated on the new variable, earn that one. */
function ledOnward(candidate: Candidate, old: Subject, known: Bindings, scope: Scope): Candidate {
  const { representation: rule, parts, menus } = candidate;
  const domain = parts.get(NEW);
  const written = rule.parts.get(NEW)?.evaluable(known, rule.domains);
  if (!rule.back || !domain || !isCollectionDomain(domain) || written?.kind !== "domain")
    return withMenus(candidate, [[]]);
  const name = freshVariable(old.variable.name, typeOf(written.domain), true);
  const bindings = new Map(known).set(NEW, name);
  const view = substitute(rule.back.evaluable(bindings, rule.domains), bindings);
  const standIn = viewedAs(old.variable, name, view);
  const restated = restatedOn(
    standIn,
    mapDomain(written.domain, (end) => substitute(end, known)),
    old,
  );
  const earned = earnedCandidates(restated.subject, domain, menus.flat(), scope, true)
    // One that says less than the constraints do would only repeat a better one, with more variables.
    .filter(({ premises, sources }) => premises?.length === sources?.length)
    .map((each) => tracedBack(each, restated));
  return withMenus({ ...candidate, standIn }, [withoutExcepted(earned, rule, NEW)]);
}

/** The function that a relation becomes, if the rule makes it a total one. */
function onResults(
  rule: Representation,
  known: Bindings,
  { variable }: Subject,
  grouping: Grouping,
  scope: Scope,
): StandIn | undefined {
  const written = rule.parts.get(NEW)?.evaluable(known, rule.domains);
  if (written?.kind !== "domain" || rule.back?.text !== `toRelation(${NEW})`) return undefined;
  const domain = mapDomain(written.domain, (end) => substitute(end, known));
  const isTotal = domain.kind === "function" && attributeOf(domain, "total");
  return isTotal ? byResults(variable, domain, grouping, scope) : undefined;
}

/** `domain` is the variable's in normal form, and `offered` holds the candidates that it has anyway. */
export function earnedCandidates(
  subject: Subject,
  domain: CollectionDomain,
  offered: Menu,
  scope: Scope,
  /** The subject is itself the new variable of an `onward` reformulation. No second one follows, or two might go round. */
  isOnward = false,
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
    // Proofs are slow, and of no use for an attribute that makes no representation possible.
    const isIdle =
      rule.back?.text === NEW &&
      withoutRepeats(maker.candidateOf(rule, domain, match), offered).count === 0n;
    if (isIdle) return [];
    known.set("?self", grouping ? groupedValue(subject.variable, grouping) : subject.variable);
    const [found] = meetings(rule.premises, { subject, known, domains: rule.domains, scope });
    if (!found) return [];
    const fitted = grouping ? groupedRule(rule, grouping) : rule;
    if (grouping)
      cached(scope.session.fitted, displayName(subject.variable.name), () => []).push(fitted);
    const remaining = grouping ? domain.attributes : match.remaining;
    const candidate = maker.candidateOf(fitted, domain, { ...match, remaining });
    const earned = {
      ...candidate,
      premises: equivalentSources(found.met, subject),
      sources: sourcesOf(found.met),
      isReserve: isReserve(rule, subject),
    };
    if (rule.data.onward) return isOnward ? [] : [ledOnward(earned, subject, known, scope)];
    if (grouping && subject.objectives.some(hasProducts))
      return [{ ...earned, standIn: onResults(rule, known, subject, grouping, scope) }];
    return [withoutRepeats(earned, offered)];
  };

  return scope.session.rules
    .representations(domain.kind)
    .filter(isForVariables)
    .filter(({ data }) => !data.blind || hasMereLabels(subject))
    .filter(({ data }) => !data.ranked || scope.session.rankings.has(subject.variable.name))
    .flatMap((rule) => {
      const groupings = groupingsFor(rule, domain);
      if (groupings.length === 0) return candidateOf(rule);
      const pieces = subject.facts
        .piecesAbout(subject)
        .map((each) => subject.facts.seenThrough(each));
      return likelyGroupings(groupings, subject.variable.name, pieces).flatMap((each) =>
        candidateOf(rule, each),
      );
    })
    .filter(({ count }) => count > 0n)
    .sort((a, b) => Number(standsForNothing(a)) - Number(standsForNothing(b)));
}
