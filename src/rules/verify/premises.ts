/** A `given-that` on one instance. The engine may meet each premise with any one of its phrasings. */
import { holds, type Environment } from "../../evaluate/evaluate.js";
import { typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { BOOL } from "../../syntax/types.js";
import { checkedPattern } from "../patterns/loop-pattern.js";
import type { Premise } from "../rule-set.js";
import { isMetavariable } from "../snippets.js";
import type { Template } from "../templates.js";
import type { DomainInstance } from "./instances/domains.js";
import { faultsOf, placeOf, Untried } from "./outcome.js";
import { signatureOf, typed, withNames, type Scope } from "./scope.js";

/** For each premise, its phrasings. */
export type Phrasings<T = Template> = readonly (readonly T[])[];

export interface Statement {
  readonly expr: Expr;
  readonly template: Template;
}

export const scopeWithSelf = ({ scope, domain }: DomainInstance<Domain>): Scope =>
  withNames(scope, [["?self", typeOf(domain)]]);

const typable = new WeakMap<Template, Map<string, boolean>>();

function isTypable(template: Template, scope: Scope): boolean {
  const known = cached(typable, template, () => new Map<string, boolean>());
  const check = (): void => void checkedPattern(template, scope.bindings, scope.domains);
  return cached(known, signatureOf(scope), () => faultsOf(check).length === 0);
}

/** The phrasings that a constraint on this domain could match. Nothing if some premise has none. */
export function availablePhrasings(
  premises: readonly Premise[],
  scope: Scope,
  { environment }: Pick<DomainInstance, "environment">,
): Phrasings | undefined {
  const isAvailable = (template: Template): boolean =>
    isMetavariable(template.written)
      ? environment.get(template.written.name) === true
      : isTypable(template, scope);
  const available = premises.map((each) =>
    each.map(({ template }) => template).filter(isAvailable),
  );
  return available.every((phrasings) => phrasings.length > 0) ? available : undefined;
}

export const statementsOf = (phrasings: Phrasings, scope: Scope): Phrasings<Statement> =>
  phrasings.map((each) =>
    each.map((template) => ({ template, expr: typed(template, scope, BOOL) })),
  );

/** Whether some specification that meets the premises allows these values. */
export const areMet = (premises: Phrasings<Statement>, environment: Environment): boolean =>
  premises.every((phrasings) => phrasings.some(({ expr }) => holds(expr, environment)));

/** The place of a phrasing that is false, and so cannot be dropped from a specification. */
export function falsePhrasing(
  premises: Phrasings<Statement>,
  environment: Environment,
): Span | undefined {
  const found = premises.flat().find(({ expr }) => !holds(expr, environment));
  return found && placeOf(found.template);
}

/** A phrasing that is available on no instance would be passed without being checked. */
export function checkAllUsed(premises: readonly Premise[], used: ReadonlySet<Template>): void {
  const idle = premises.flat().find(({ template }) => !used.has(template))?.template;
  if (!idle) return;
  throw new Untried("no instance exercised this phrasing", placeOf(idle));
}
