/** Refines the right sides of rules. */
import { valuesEstimate } from "../algebra/estimate.js";
import { isTrue } from "../algebra/scalars.js";
import { throwIfFaulty } from "../check/context.js";
import { checkExpr } from "../check/expressions.js";
import type { Situation } from "../rules/guards.js";
import type { Representation } from "../rules/rule-set.js";
import { templateContext, type Bindings, type Template } from "../rules/templates.js";
import { zip } from "../syntax/containers.js";
import { fail } from "../syntax/diagnostic.js";
import { sizeOfExpr } from "../syntax/size.js";
import { contains, isStatic } from "../syntax/traverse.js";
import type { Expr, Refined } from "../syntax/tree.js";
import { withinAllowance } from "./growth.js";
import { isLiteral } from "./literals.js";
import { unchecked, type Names, type Scope, type Sees, type Step } from "./scope.js";

/** Rules that apply inside one another this deeply, to an expression that gets no smaller, are taken to loop. */
const PATIENCE = 60;

/** One application of a rule, recorded if a derivation is wanted. */
export function applying(rule: Step["rule"], before: Expr, scope: Scope, apply: () => Expr): Expr {
  const { rewriting, steps } = scope.session;
  const depth = rewriting.length;
  if (depth >= 2 * PATIENCE && depth % PATIENCE === 0) {
    const largest = (from: number): number =>
      Math.max(...rewriting.slice(from, from + PATIENCE).map(sizeOfExpr));
    if (largest(depth - PATIENCE) >= largest(depth - 2 * PATIENCE)) {
      fail(
        `the rule '${rule.name}' keeps applying to its own result`,
        rule.span,
        "rules must not loop",
      );
    }
  }
  const at = steps?.length ?? 0;
  rewriting.push(before);
  try {
    const after = withinAllowance(apply(), scope);
    steps?.splice(at, 0, { rule, before, after, depth });
    return after;
  } finally {
    rewriting.pop();
  }
}

/** The scope of a rule's right side: its bindings, and none of the specification's names. */
export function ruleScope(bindings: Bindings, scope: Scope): Scope {
  let names: Names | undefined;
  for (const [name, value] of bindings) names = { name, binding: { value }, outer: names };
  return { ...scope, names, pinnable: [], refined: undefined };
}

export function instantiate(
  template: Template,
  bindings: Bindings,
  domains: ReadonlySet<string>,
  scope: Scope,
  sees: Sees = "order",
): Expr {
  return scope.rewriter.refine(template.typed(bindings, domains), ruleScope(bindings, scope), sees);
}

export function representationOf(
  { domain, representation, origin }: Refined,
  scope: Scope,
): Representation {
  const { rules, fitted } = scope.session;
  const isNamed = ({ name }: Representation): boolean => name === representation;
  return rules.representations(domain.kind).find(isNamed) ?? fitted.get(origin)!.find(isNamed)!;
}

/** The metavariables and parts of a refined value. */
export const bindingsOf = ({ names, args }: Refined): Map<string, Expr> =>
  new Map(zip(names, args));

export function partsOf(value: Refined, scope: Scope): Expr[] {
  const { parts } = representationOf(value, scope);
  return value.args.filter((_, at) => parts.has(value.names[at] ?? ""));
}

/** The parts that tell encodings apart. The derived ones follow from them. */
export function definingPartsOf(value: Refined, scope: Scope): Expr[] {
  const { parts, derived } = representationOf(value, scope);
  return partsOf(value, scope).slice(0, parts.size - derived.size);
}

/** The scope for a rule of the value's own representation. */
export function ownScope({ ordersByValue, origin, domain }: Refined, scope: Scope): Scope {
  const order = domain.kind === "partition" && scope.session.rankings.get(origin);
  if (order) return { ...scope, ordersByValue, ranking: { elements: domain.items[0], order } };
  return !ordersByValue === !scope.ordersByValue ? scope : { ...scope, ordersByValue };
}

/** A template of the value's own representation. Its parts are in range wherever they are read. */
export function instantiateFor(
  template: Template,
  value: Refined,
  scope: Scope,
  sees?: Sees,
): Expr {
  return instantiate(
    template,
    bindingsOf(value),
    representationOf(value, scope).domains,
    ownScope(value, unchecked(scope)),
    sees,
  );
}

/** What constraints see of a value that a layout holds. After a reformulation it is a view of the new variable. */
export function seenValue(held: Expr, scope: Scope): Expr {
  const back = held.kind === "refined" && representationOf(held, scope).back;
  if (!back) return held;
  // The new variable may have been reformulated in turn.
  const args = held.args.map((arg) => seenValue(arg, scope));
  return instantiateFor(back, { ...held, args }, scope);
}

export const isOrdered = (expr: Expr): boolean =>
  !contains(expr, (each) => each.kind === "refined" && !each.ordered);

/** Whether the representation's `members` come in ascending order for this value, unsorted. */
export function isAscending(value: Refined, scope: Scope): boolean {
  const { data, symmetry } = representationOf(value, scope);
  const permutes = symmetry.some(({ blanks }) => !blanks);
  if (!data.ascending) return false;
  const parts = partsOf(value, scope);
  if (parts.some((part) => part.kind === "refined" && !isAscending(part, scope))) return false;
  return !permutes || (value.arranged === true && parts.every(isOrdered));
}

export function situationOf(
  bindings: Bindings,
  domains: ReadonlySet<string>,
  scope: Scope,
): Situation {
  return {
    bindings,
    domains,
    isStatic,
    isConstant: isLiteral,
    sizeOf: (domain) => valuesEstimate(domain, scope),
    isAscending: (operand) => operand.kind === "refined" && isAscending(operand, scope),
    provably(condition) {
      const context = templateContext(bindings, domains);
      const typed = checkExpr(condition, context);
      throwIfFaulty(context);
      return isTrue(scope.rewriter.refine(typed, ruleScope(bindings, unchecked(scope))));
    },
  };
}
