/** Finds the first rule that matches an operation, and refines its right side. */
import { guardHolds, type Situation } from "../../rules/guards.js";
import { matchEach, matchPattern, ordersOf, type Accepts } from "../../rules/match.js";
import type { ListedRewrite, Rewrite } from "../../rules/rule-set.js";
import type { Bindings } from "../../rules/templates.js";
import { typeOf } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import type { Expr, Operation } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { universeOf } from "../forms/universe.js";
import { withDerivedGivens } from "../givens/derived.js";
import { takesHelpers, withHelpers } from "../globals/helpers.js";
import { demand, withConditions, type Scope, type Sees } from "../scope.js";
import { applying, bindingsOf, instantiate, ownScope, situationOf } from "../templates.js";
import { refineOperand } from "./rewrite.js";

const NO_DOMAINS: ReadonlySet<string> = new Set();

const NO_BINDINGS: Bindings = new Map();

/** In a representation's file, `?self` matches only that representation. */
export const acceptedBy =
  ({ owner }: Rewrite): Accepts =>
  (metavariable, value) =>
    !owner ||
    metavariable !== "?self" ||
    (value.kind === "refined" &&
      value.representation === owner.name &&
      value.domain.kind === owner.pattern.kind);

/** The rule's result, if its guard holds. `conditions` are those of the operands that it matched. */
export function fire(
  rule: Rewrite,
  matched: Bindings,
  before: Expr,
  scope: Scope,
  sees: Sees,
  conditions: readonly Expr[] = [],
  domains: ReadonlySet<string> = rule.owner?.domains ?? NO_DOMAINS,
): Expr | undefined {
  const { owner, defined } = rule;
  const self = matched.get("?self");
  const operands =
    owner && self?.kind === "refined" ? new Map([...bindingsOf(self), ...matched]) : matched;
  if (rule.data.when) {
    const situation: Situation = {
      ...situationOf(operands, domains, scope),
      universeOf: (values, flagged) => universeOf(values, scope, flagged),
    };
    if (!guardHolds(rule.guard(), situation)) return undefined;
  }
  if (rule.data.helpers && !takesHelpers(scope)) return undefined;
  const given = withDerivedGivens(rule, operands, domains, scope);
  if (!given) return undefined;
  const bindings = rule.data.helpers
    ? withHelpers(rule.name, rule.helpers(given, domains), given, scope)
    : given;
  scope.conditions?.push(...conditions);
  const inner = owner && self?.kind === "refined" ? ownScope(self, scope) : scope;
  return applying(rule, before, scope, () => {
    if (defined)
      demand(scope, () => instantiate(defined, bindings, domains, { ...inner, posted: false }));
    return instantiate(rule.into, bindings, domains, inner, sees);
  });
}

/** A quick test that spares parsing most rules. */
function mayMatch({ data: { operands }, owner }: ListedRewrite, { args }: Operation): boolean {
  const isOwn = (arg: Expr): boolean =>
    arg.kind === "refined"
      ? arg.representation === owner
      : arg.kind === "matrix" || (arg.kind === "op" && operands.includes(arg.op));
  const has = (op: string): boolean =>
    !op || args.some((arg) => arg.kind === "op" && (arg.op === op || arg.op === "collect"));
  return (!owner || args.some(isOwn)) && operands.every(has);
}

/** Rewrites an operation on normal forms. */
export function rewrite(expr: Operation, scope: Scope, sees: Sees): Expr | undefined {
  for (const listed of scope.session.rules.rewrites(expr.op)) {
    if (!mayMatch(listed, expr)) continue;
    const rule = listed.rule();
    if (expr.global && rule.pattern().fields?.[0] !== expr.global.data.name) continue;
    for (const args of ordersOf(expr)) {
      const bindings = matchEach(rule.pattern().args, args, NO_BINDINGS, acceptedBy(rule));
      const result = bindings && fire(rule, bindings, expr, scope, sees);
      if (result) return result;
    }
  }
  return undefined;
}

const descends = (pattern: Expr, source: Expr | undefined): source is Operation =>
  pattern.kind === "op" &&
  source?.kind === "op" &&
  pattern.op === source.op &&
  pattern.global?.data.name === source.global?.data.name &&
  isScalar(typeOf(source));

const isScalarOperation = (expr: Expr): expr is Operation =>
  expr.kind === "op" && isScalar(typeOf(expr));

const looksInto = ({ data }: ListedRewrite, { args }: Operation): boolean =>
  args.some((arg) => isScalarOperation(arg) && data.operands.includes(arg.op));

/** Whether some rule looks into a scalar operand of a core operation, which refining would hide. */
export function hasDeepRule(expr: Operation, scope: Scope): boolean {
  if (!expr.args.some(isScalarOperation)) return false;
  return scope.session.rules.rewrites(expr.op).some((rule) => looksInto(rule, expr));
}

/**
 * Follows a rule's pattern down through the scalar operators of a core operation, and refines and
 * matches the operands below them. It gives the operation with those in place.
 */
function matchDeeply(rule: Rewrite, whole: Operation, scope: Scope) {
  let bindings = NO_BINDINGS;
  const conditions: Expr[] = [];
  /** Unless `strict`, a Boolean above would catch an undefined operand, so none may be undefined. */
  const operand = (pattern: Expr, parent: Operation, arg: Expr, at: number, strict: boolean) => {
    if (pattern.kind === "op" && descends(pattern, arg))
      return descend(
        pattern,
        arg,
        strict && typeOf(arg).kind !== "bool" && arg.op !== "catchUndef",
      );
    const found = withConditions(scope, (inner) => refineOperand(parent.op, arg, at, inner));
    scope.refined?.set(arg, found);
    conditions.push(...found.conditions);
    const usable = strict || found.conditions.length === 0;
    const extended = usable && matchPattern(pattern, found.value, bindings, acceptedBy(rule));
    if (extended) bindings = extended;
    return extended ? found.value : undefined;
  };
  const descend = (pattern: Operation, source: Operation, strict: boolean): Expr | undefined => {
    if (pattern.args.length !== source.args.length) return undefined;
    const args: Expr[] = [];
    for (const [part, arg] of zip(pattern.args, source.args)) {
      const refined = operand(part, source, arg, args.length, strict);
      if (!refined) return undefined;
      args.push(refined);
    }
    return { ...source, args };
  };
  const before = descend(rule.pattern(), whole, whole.op !== "catchUndef");
  return before && { before, bindings, conditions };
}

/** Rewrites a core operation by such a rule, as in `?f(?x) = ?y`. */
export function rewriteDeeply(expr: Operation, scope: Scope, sees: Sees): Expr | undefined {
  for (const listed of scope.session.rules.rewrites(expr.op)) {
    if (!looksInto(listed, expr)) continue;
    const rule = listed.rule();
    if (expr.global && !descends(rule.pattern(), expr)) continue;
    for (const args of ordersOf(expr)) {
      if (!rule.pattern().args.some((pattern, at) => descends(pattern, args[at]))) continue;
      const found = matchDeeply(rule, { ...expr, args }, scope);
      const result =
        found && fire(rule, found.bindings, found.before, scope, sees, found.conditions);
      if (result) return result;
    }
  }
  return undefined;
}
