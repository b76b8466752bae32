/** The constraints that follow from a specification's own, with the derived variables that they need. */
import { isTrue } from "../algebra/scalars.js";
import { throwIfFaulty } from "../check/context.js";
import { checkExpr } from "../check/expressions.js";
import { refine } from "../refine/engine/rewrite.js";
import { isLiteral } from "../refine/literals.js";
import { definedValue, type Scope } from "../refine/scope.js";
import { guardHolds } from "../rules/guards.js";
import { matchDomain } from "../rules/match-domain.js";
import { filledIn, standInFor } from "../rules/patterns/loop-pattern.js";
import type { ImpliedRule } from "../rules/rule-set.js";
import { writtenOutContext, type Bindings } from "../rules/templates.js";
import { displayName, domainAsSet, freshVariable, reference, typeOf } from "../syntax/build.js";
import { isStatic } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import { eraseType } from "../syntax/types.js";
import { erased, mayFitGuards, type Subject } from "./facts.js";
import { equivalentSources, meetings, sourcesOf, type Found } from "./premises.js";

/** One use of an `implied` rule, in core form. */
export interface Consequence {
  readonly rule: ImpliedRule;
  /** The new decision variables, by names that are like no other. */
  readonly derived: ReadonlyMap<string, Domain>;
  readonly constraints: readonly Expr[];
  /** The pieces of the specification's constraints that met the rule's own premises. */
  readonly premises: readonly Expr[];
  /** Those of them that a model with it leaves out. */
  readonly replaced: readonly Expr[];
}

/** What the rule's metavariables stand for, in core form. */
class Instantiation {
  private readonly values: Map<string, Expr>;
  /** The same, as far as checking needs them. */
  private readonly typed = new Map<string, Expr>();
  private readonly domains: Set<string>;

  constructor(
    known: Bindings,
    domains: ReadonlySet<string>,
    private readonly found: Found,
  ) {
    this.values = new Map([...known, ...found.values]);
    this.domains = new Set(domains);
    for (const [name, value] of this.values) {
      if (value.kind === "domain") this.domains.add(name);
      const plain = reference(name, eraseType(typeOf(value)), !isStatic(value));
      this.typed.set(name, value.kind === "domain" ? domainAsSet(erased(value.domain)) : plain);
    }
    for (const [name, each] of found.functions)
      this.typed.set(name, standInFor(name, each, !isStatic(each.body)));
  }

  declare(name: string, value: Expr): void {
    this.values.set(name, value);
    this.typed.set(name, value);
  }

  core(written: Expr): Expr {
    const context = writtenOutContext(this.typed, this.domains);
    const checked = checkExpr(written, context);
    throwIfFaulty(context);
    return filledIn(checked, this.values, this.found.functions);
  }

  holds(guard: Expr | undefined, domain: Domain, scope: Scope): boolean {
    return guardHolds(guard, {
      bindings: new Map(this.typed).set("?self", domainAsSet(domain)),
      domains: this.domains,
      isStatic,
      isConstant: (operand) => isLiteral(this.core(operand)),
      provably: (condition) => isTrue(refine(this.core(condition), scope)),
    });
  }
}

function consequenceOf(
  rule: ImpliedRule,
  subject: Subject,
  known: Bindings,
  found: Found,
  scope: Scope,
): Consequence | undefined {
  const instantiation = new Instantiation(known, rule.domains, found);
  const guards = [rule.domainGuard(), rule.guard()];
  if (!guards.every((guard) => instantiation.holds(guard, subject.domain, scope))) return undefined;
  const derived = new Map<string, Domain>();
  const owner = displayName(subject.variable.name);
  for (const [name, template] of rule.derived) {
    const values = instantiation.core(template.written);
    if (values.kind !== "domain" || !isStatic(values) || !definedValue(values, scope))
      return undefined;
    const variable = freshVariable(`${owner}_${name}`, typeOf(values.domain), true);
    derived.set(variable.name, values.domain);
    instantiation.declare(name, variable);
  }
  const constraints = rule.holds.map((each) => instantiation.core(each.written));
  const own = found.met.slice(rule.inherited.length);
  // What it holds says as much as its own premises only where the others are met.
  const needed = sourcesOf(found.met.slice(0, rule.inherited.length));
  const equivalent = rule.data.replaces ? equivalentSources(own, subject) : [];
  const replaced = equivalent.filter((piece) => !needed.includes(piece));
  return { rule, derived, constraints, premises: sourcesOf(own), replaced };
}

/** A rule is used once for each set of constraints that meets its own premises. */
export function consequencesOf(subject: Subject, scope: Scope): Consequence[] {
  return scope.session.rules.implied(subject.domain.kind).flatMap((rule) => {
    const premises = [...rule.inherited, ...rule.premises];
    const known = matchDomain(rule.pattern, erased(subject.domain))?.bindings;
    if (!known || (premises.length > 0 && subject.constraints.length === 0)) return [];
    if (!mayFitGuards(rule, known, subject.domain)) return [];
    known.set("?self", subject.variable);
    const uses: Consequence[] = [];
    for (const found of meetings(premises, {
      subject,
      known,
      domains: rule.domains,
      scope,
      bindsDecisions: true,
    })) {
      const own = sourcesOf(found.met.slice(rule.inherited.length));
      if (uses.some((use) => use.premises.every((piece, at) => piece === own[at]))) continue;
      const use = consequenceOf(rule, subject, known, found, scope);
      if (use) uses.push(use);
    }
    return uses;
  });
}
