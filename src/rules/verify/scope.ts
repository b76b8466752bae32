/** Types a rule's templates and guard for one instance, ready for the evaluator. */
import { throwIfFaulty, type Context } from "../../check/context.js";
import { checkAs } from "../../check/expressions.js";
import { attributesOf, needsDomain, takesValue } from "../../syntax/attributes.js";
import {
  boolean,
  domainAsSet,
  domainOfType,
  isCollectionDomain,
  isOp,
  operation,
  reference,
  TRUE,
  typeOf,
} from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { showDomain } from "../../syntax/print/printer.js";
import type { Expr } from "../../syntax/tree.js";
import { BOOL, isCollectionKind, showType, unify, type Type } from "../../syntax/types.js";
import { guardHolds } from "../guards.js";
import { templateContext, type Bindings, type Template } from "../templates.js";
import { placeOf } from "./outcome.js";

export interface Scope {
  readonly bindings: Bindings;
  /** The metavariables that stand for domains. */
  readonly domains: ReadonlySet<string>;
}

export const EMPTY_SCOPE: Scope = { bindings: new Map(), domains: new Set() };

/** Names for whether the encoding of `?self` meets its structure with and without symmetry broken. */
export const BROKEN = "broken#0";
export const UNBROKEN = "unbroken#0";

/** A name for whether it lists its members in ascending order. */
export const ASCENDING = "ascending#0";

export function withNames(scope: Scope, types: Iterable<readonly [string, Type]>): Scope {
  const bindings = new Map(scope.bindings);
  for (const [name, type] of types) bindings.set(name, reference(name, type));
  return { ...scope, bindings };
}

export const contextOf = ({ bindings, domains }: Scope): Context =>
  templateContext(bindings, domains, (_, bound) =>
    bound.kind === "domain" ? bound.domain : domainOfType(typeOf(bound)),
  );

const signatures = new WeakMap<Scope, string>();

/** All that a template's typed form depends on. The values of attributes are no part of it. */
export function signatureOf(scope: Scope): string {
  const show = ([name, bound]: [string, Expr]): string =>
    scope.domains.has(name) && bound.kind === "domain"
      ? `${name} = ${showDomain(bound.domain)}`
      : `${name} : ${showType(typeOf(bound))}`;
  return cached(signatures, scope, () => [...scope.bindings].map(show).join("; "));
}

const typedForms = new WeakMap<Template, Map<string, Expr>>();

export function typed(template: Template, scope: Scope, wanted?: Type): Expr {
  const forms = cached(typedForms, template, () => new Map<string, Expr>());
  const expr = cached(forms, signatureOf(scope), () =>
    template.evaluable(scope.bindings, scope.domains),
  );
  if (wanted && !unify(typeOf(expr), wanted)) {
    fail(`expected ${showType(wanted)}, found ${showType(typeOf(expr))}`, placeOf(template));
  }
  return expr;
}

function junction(all: boolean, operands: readonly Expr[]): Expr {
  if (operands.some((each) => each.kind === "bool" && each.value !== all)) return boolean(!all);
  const open = operands.filter((each) => each.kind !== "bool");
  return open.length > 0 ? operation(all ? "/\\" : "\\/", open, BOOL) : boolean(all);
}

/**
 * The condition on the operands' values under which the guard can come out as `wanted`. Tests that
 * only pick where a rule applies, such as `static`, can come out either way.
 */
export function possibly(guard: Expr | undefined, scope: Scope, wanted = true): Expr {
  if (!guard) return TRUE;
  if (isOp(guard, "!")) return possibly(guard.args[0], scope, !wanted);
  if (isOp(guard, "/\\") || isOp(guard, "\\/")) {
    const all = (guard.op === "/\\") === wanted;
    const conditions: Expr[] = [];
    for (const operand of guard.args) {
      conditions.push(possibly(operand, scope, wanted));
      // A later test may be well typed only because of an earlier one.
      if (junction(all, conditions) === boolean(!all)) break;
    }
    return junction(all, conditions);
  }
  const never = (): boolean => false;
  const holds = guardHolds(guard, {
    ...scope,
    provably: never,
    isStatic: never,
    isConstant: never,
  });
  const [head, subject, detail] = guard.kind === "op" ? guard.args : [];
  const test = head?.kind === "name" ? head.name : "";
  if (["static", "constant", "enumerated", "dense", "flagged", "fewer"].includes(test)) return TRUE;
  if (test === "provably") {
    const context = contextOf(scope);
    const condition = checkAs(subject!, BOOL, context);
    throwIfFaulty(context);
    return wanted ? condition : TRUE;
  }
  const operand = subject?.kind === "name" ? scope.bindings.get(subject.name) : undefined;
  if (operand?.kind === "refined" && test === "symmetryBroken") {
    return reference(wanted ? BROKEN : UNBROKEN, BOOL);
  }
  if (test === "ascending")
    return operand?.kind === "refined" && wanted ? reference(ASCENDING, BOOL) : TRUE;
  // Of an operand other than `?self`, only the type and the value are known.
  const unknown = operand?.kind === "name" && isCollectionKind(typeOf(operand).kind);
  if (!unknown || test.startsWith("is")) return boolean(holds === wanted);
  return test === "has" && wanted && detail?.kind === "name" ? mayHave(operand, detail.name) : TRUE;
}

function mayHave(operand: Expr, name: string): Expr {
  const domain = domainOfType(typeOf(operand));
  if (!isCollectionDomain(domain) || !attributesOf(domain.kind).includes(name))
    return boolean(false);
  if (takesValue(name) || needsDomain(name)) return TRUE;
  return operation("in", [operand, domainAsSet({ ...domain, attributes: [{ name }] })], BOOL);
}
