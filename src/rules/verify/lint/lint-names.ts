/** Whether a rule's texts use only the names and tests that are in scope, whatever their types. */
import { isOp } from "../../../syntax/build.js";
import { zip } from "../../../syntax/containers.js";
import { fail, InputError, type Source } from "../../../syntax/diagnostic.js";
import type { Domain, Expr } from "../../../syntax/tree.js";
import { ANY, type Type } from "../../../syntax/types.js";
import { type Named } from "../../format.js";
import { openMetavariables, type Role } from "../../patterns/loop-pattern.js";
import { type DomainPattern, type Premise, type Rewrite } from "../../rule-set.js";
import { isMetavariable, parseSnippet } from "../../snippets.js";
import type { Template } from "../../templates.js";
import { faultsOf, placeOf } from "../outcome.js";
import { EMPTY_SCOPE, possibly, withNames, type Scope } from "../scope.js";
import { metavariablesOf } from "../instances/typings.js";

/** The metavariables of a `for:` line that stand for attributes' values. */
export function amountsOf(pattern: Domain): string[] {
  return metavariablesOf({ kind: "domain", domain: pattern });
}

/** A scope in which every name is bound, but has no known type. */
export function untyped(names: readonly string[], outer: Scope = EMPTY_SCOPE): Scope {
  return withNames(
    outer,
    names.map((name): [string, Type] => [name, ANY]),
  );
}

export const untypedPattern = (
  { pattern, domains }: DomainPattern<Domain>,
  ...others: string[]
): Scope =>
  untyped([...domains, ...amountsOf(pattern), ...others], { bindings: new Map(), domains });

/** Each test alone, since one that fails can hide the next. */
export function lintGuard(guard: Expr | undefined, scope: Scope): void {
  if (guard && (isOp(guard, "!") || isOp(guard, "/\\") || isOp(guard, "\\/"))) {
    return guard.args.forEach((test) => lintGuard(test, scope));
  }
  const faults = faultsOf(() => possibly(guard, scope));
  const certain = faults.filter(({ message }) => !/cannot be applied|found/.test(message));
  if (certain.length > 0) throw new InputError(certain);
}

/** Without an instance to give types, the names can still be checked. */
export function lintNames(templates: readonly (Template | undefined)[], scope: Scope): void {
  const faults = templates
    .flatMap((template) => faultsOf(() => template?.evaluable(scope.bindings, scope.domains)))
    .filter(({ message }) => /is not (?:bound|declared)/.test(message));
  if (faults.length > 0) throw new InputError(faults);
}

export function lintPartNames(parts: Named, source: Source): void {
  for (const [name, { at }] of parts) {
    const usable = faultsOf(() => {
      const written = parseSnippet({ name, text: name }, { text: name, at: 0 });
      if (written.kind !== "name") fail(name);
    });
    const start = source.text.lastIndexOf(name, at - name.length);
    const span = { source, start, end: start + name.length };
    if (usable[0]) fail(`'${name}' is a word of Essence, so it cannot name a part`, span);
  }
}

/** A derived value sees all those before it. A domain, and the right side, see only those that are givens. */
export function lintResult(rule: Rewrite, operands: Scope): void {
  let all = operands;
  let declared = operands;
  for (const { name, value, domain, repeat } of rule.derived) {
    lintPartNames([[name, (domain ?? value).snippet]], value.file);
    if (operands.bindings.has(name))
      fail(`there is already a part called '${name}'`, placeOf(value));
    lintNames([repeat?.from, repeat?.times], all);
    lintNames([value], repeat ? untyped([name], all) : all);
    lintNames([domain], declared);
    all = untyped([name], all);
    if (domain) declared = untyped([name], declared);
  }
  for (const { name, domain } of rule.data.helpers ?? []) {
    lintPartNames([[name, domain]], rule.into.file);
    if (declared.bindings.has(name)) fail(`'${name}' already names something here`, rule.span);
    declared = untyped([name], declared);
  }
  lintNames([rule.into, rule.defined], declared);
}

/** Returns the metavariables that are bound whichever phrasings meet the premises. */
export function lintPremises(
  premises: readonly Premise[],
  scope: Scope,
  mayBeOpen: boolean,
): Map<string, Role> {
  const certain = new Map<string, Role>();
  for (const phrasings of premises) {
    const opens = phrasings.map(({ template }) =>
      openMetavariables(template.written, scope.bindings),
    );
    for (const [{ template }, open] of zip(phrasings, opens)) {
      const [stray] = open.keys();
      if (stray && (!mayBeOpen || isMetavariable(template.written)))
        fail(
          `'${stray}' is not bound here`,
          placeOf(template),
          "only an implied constraint's premises can bind a metavariable",
        );
      if (!isMetavariable(template.written) && !template.mentions("?self"))
        fail("a premise must mention ?self", placeOf(template));
      lintNames([template], withOpen(open, scope));
      for (const [name, role] of open)
        if (opens.every((each) => each.has(name))) certain.set(name, role);
    }
  }
  return certain;
}

export function withOpen(open: ReadonlyMap<string, Role>, outer: Scope): Scope {
  const domains = [...open].flatMap(([name, role]) => (role === "domain" ? name : []));
  return untyped([...open.keys()], { ...outer, domains: new Set([...outer.domains, ...domains]) });
}
