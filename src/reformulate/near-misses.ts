/** The models that a variable would have, if its constraints said a little more. */
import { MenuMaker } from "../refine/layout/options.js";
import type { Variable } from "../refine/layout/variables.js";
import type { Scope } from "../refine/scope.js";
import { matchDomain } from "../rules/match-domain.js";
import { isMetavariable } from "../rules/snippets.js";
import type { Premise, Representation } from "../rules/rule-set.js";
import type { Bindings } from "../rules/templates.js";
import { isCollectionDomain } from "../syntax/build.js";
import { showDomain, showExpr } from "../syntax/print/printer.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { erased, type Subject } from "./facts.js";
import { sourcesOf, waysToMeet } from "./premises.js";
import { functionDomainOf, functionOf } from "./retype/restate.js";
import { isRowOfSequences } from "./retype/rows.js";
import { restatedOn } from "./retype/subjects.js";

export interface NearMiss {
  readonly variable: Variable;
  readonly rule: Representation;
  /** The pieces of constraints that meet its other premises. */
  readonly sources: readonly Expr[];
  /** Each premise that is not met, as a constraint on the variable, and in words if the rule has them. */
  readonly missing: readonly { readonly constraint: string; readonly says?: string }[];
}

/** As the user could write it. */
function spelt(premise: Premise, known: Bindings, isMatrix: boolean): string {
  const { template } =
    premise.find((each) => !isMetavariable(each.template.written)) ?? premise[0] ?? {};
  return (template?.text ?? "")
    .replace(/\s+/g, " ")
    .replace(/\?self\((\w+)\)/g, isMatrix ? "?self[$1]" : "$&")
    .replace(/(: |\|)?(\?\w+)/g, (whole, before: string | undefined = "", name: string) => {
      const value = known.get(name);
      if (!value) return whole;
      const isDomain = value.kind === "domain" && before === ": ";
      return before + (isDomain ? showDomain(value.domain) : showExpr(value, Infinity));
    });
}

/** The rules whose domain fits, and of whose premises the constraints meet some but not all. */
export function nearMissesOf(subject: Subject, variable: Variable, scope: Scope): NearMiss[] {
  if (!isRowOfSequences(variable.domain))
    return missesAs(subject, variable, variable.domain, scope);
  const written = erased(subject.domain);
  const restated = restatedOn(
    functionOf(subject.variable, written),
    functionDomainOf(written),
    subject,
  );
  return missesAs(restated.subject, variable, functionDomainOf(variable.domain), scope).map(
    (miss) => ({ ...miss, sources: restated.sourcesOf(miss.sources) }),
  );
}

/** `domain` is the subject's in normal form. For a matrix, they are those of the function that it is. */
function missesAs(subject: Subject, variable: Variable, domain: Domain, scope: Scope): NearMiss[] {
  const isMatrix = variable.domain.kind === "matrix";
  if (!isCollectionDomain(domain)) return [];
  const maker = new MenuMaker("find", scope);
  return scope.session.rules.representations(domain.kind).flatMap((rule) => {
    const known =
      rule.premises.length > 1 && matchDomain(rule.pattern, erased(subject.domain))?.bindings;
    if (!known || !maker.matchOf(rule, domain)) return [];
    const question = {
      subject,
      known: known.set("?self", subject.variable),
      domains: rule.domains,
      scope,
    };
    const ways = rule.premises.map((premise) => {
      const [way] = waysToMeet(premise, question);
      return { premise, way };
    });
    const sources = sourcesOf(ways.flatMap(({ way }) => way?.met ?? []));
    const missing = ways.flatMap(({ premise, way }) =>
      way ? [] : { constraint: spelt(premise, known, isMatrix), says: premise[0]?.says },
    );
    return sources.length > 0 && missing.length > 0 ? { variable, rule, sources, missing } : [];
  });
}

export function describeNearMiss({ variable, rule, missing }: NearMiss): {
  message: string;
  remedy: string;
} {
  const facts = missing.map(({ says, constraint }) => says ?? constraint).join(", or that ");
  return {
    message: `${rule.name} is not offered for '${variable.name}', since nothing shows that ${facts}`,
    remedy: `if that is meant, state it: ${missing.map(({ constraint }) => constraint).join(", ")}`,
  };
}
