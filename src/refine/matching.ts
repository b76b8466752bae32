/** Finds the first rule that matches an operation, and refines its right side. */
import { guardHolds, type Situation } from "../rules/guards.js";
import type { Rewrite } from "../rules/rule-set.js";
import { isMetavariable } from "../rules/snippets.js";
import { templateContext, type Bindings } from "../rules/templates.js";
import { throwIfFaulty } from "../check/context.js";
import { checkExpr } from "../check/expressions.js";
import { isOp, typeOf } from "../syntax/build.js";
import { OPERATORS } from "../syntax/operators.js";
import { isStatic, same } from "../syntax/traverse.js";
import type { Expr, Operation } from "../syntax/tree.js";
import { isScalar } from "../syntax/types.js";
import { refine, refineOperand } from "./rewrite.js";
import { isTrue } from "./scalars.js";
import { apart, demand, unchecked, type Scope, type Sees } from "./scope.js";
import { applying, bindingsOf, instantiate, ruleScope } from "./templates.js";
import { isLiteral } from "./values.js";

const NO_DOMAINS: ReadonlySet<string> = new Set();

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
    provably(condition) {
      const context = templateContext(bindings, domains);
      const typed = checkExpr(condition, context);
      throwIfFaulty(context);
      return isTrue(refine(typed, ruleScope(bindings, unchecked(scope))));
    },
  };
}

function matchAll(
  patterns: readonly Expr[],
  values: readonly Expr[],
  rule: Rewrite,
  bindings: Map<string, Expr>,
): boolean {
  return (
    patterns.length === values.length &&
    patterns.every((each, at) => matches(each, values[at]!, rule, bindings))
  );
}

/** Matches a pattern against a normal form. */
function matches(pattern: Expr, value: Expr, rule: Rewrite, bindings: Map<string, Expr>): boolean {
  if (isMetavariable(pattern)) {
    const { owner } = rule;
    if (owner && pattern.name === "?self") {
      if (value.kind !== "refined" || value.representation !== owner.name) return false;
      if (value.domain.kind !== owner.pattern.kind) return false;
      for (const [name, bound] of bindingsOf(value)) bindings.set(name, bound);
    }
    const earlier = bindings.get(pattern.name);
    bindings.set(pattern.name, value);
    return !earlier || same(earlier, value);
  }
  if (pattern.kind === "matrix") {
    return (
      value.kind === "matrix" &&
      !value.index &&
      matchAll(pattern.items, value.items, rule, bindings)
    );
  }
  if (pattern.kind !== "op")
    return pattern.kind === "name" ? pattern.name === "_" : same(pattern, value);
  if (value.kind !== "op") return false;
  // A constant set is held without its repeats, but is still a literal.
  const listed = isOp(pattern, "toSet") && isOp(value, "collect") && typeOf(value).kind === "set";
  if (!listed && pattern.op !== value.op) return false;
  const saved = OPERATORS[value.op].commutes && new Map(bindings);
  if (matchAll(pattern.args, value.args, rule, bindings)) return true;
  if (!saved) return false;
  bindings.clear();
  for (const [name, bound] of saved) bindings.set(name, bound);
  return matchAll(pattern.args, value.args.toReversed(), rule, bindings);
}

function fire(rule: Rewrite, bindings: Bindings, before: Expr, scope: Scope, sees: Sees): Expr {
  const domains = rule.owner?.domains ?? NO_DOMAINS;
  return applying(rule, before, scope, () => {
    const { defined } = rule;
    if (defined)
      demand(scope, () => instantiate(defined, bindings, domains, { ...scope, posted: false }));
    return instantiate(rule.into, bindings, domains, scope, sees);
  });
}

const ordersOf = ({ op, args }: Operation): (readonly Expr[])[] =>
  OPERATORS[op].commutes ? [args, args.toReversed()] : [args];

const applies = (rule: Rewrite, bindings: Bindings, scope: Scope): boolean =>
  !rule.data.when ||
  guardHolds(rule.guard(), situationOf(bindings, rule.owner?.domains ?? NO_DOMAINS, scope));

/** A quick test that spares parsing most rules. */
function mayMatch({ data, owner }: Rewrite, { args }: Operation): boolean {
  const has = (op: string): boolean =>
    args.some((arg) => arg.kind === "op" && (arg.op === op || arg.op === "collect"));
  if (!data.operands.every((op) => !op || has(op))) return false;
  const isOwn = (arg: Expr): boolean =>
    arg.kind === "refined"
      ? arg.representation === owner!.name
      : arg.kind === "matrix" || (arg.kind === "op" && data.operands.includes(arg.op));
  return !owner || args.some(isOwn);
}

/** Rewrites an operation on normal forms. */
export function rewrite(expr: Operation, scope: Scope, sees: Sees): Expr | undefined {
  for (const rule of scope.session.rules.rewrites(expr.op)) {
    if (!mayMatch(rule, expr)) continue;
    for (const args of ordersOf(expr)) {
      const bindings = new Map<string, Expr>();
      if (matchAll(rule.pattern().args, args, rule, bindings) && applies(rule, bindings, scope)) {
        return fire(rule, bindings, expr, scope, sees);
      }
    }
  }
  return undefined;
}

const descends = (pattern: Expr, source: Expr | undefined): source is Operation =>
  pattern.kind === "op" &&
  source?.kind === "op" &&
  pattern.op === source.op &&
  isScalar(typeOf(source));

const looksInto = ({ data }: Rewrite, { args }: Operation): boolean =>
  args.some((arg) => arg.kind === "op" && data.operands.includes(arg.op) && isScalar(typeOf(arg)));

/** Whether some rule looks into a scalar operand of a core operation, which refining would hide. */
export function hasDeepRule(expr: Operation, scope: Scope): boolean {
  return scope.session.rules.rewrites(expr.op).some((rule) => looksInto(rule, expr));
}

/** Rewrites a core operation by such a rule, as in `?f(?x) = ?y`. Operands are refined as it reaches them. */
export function rewriteDeeply(expr: Operation, scope: Scope, sees: Sees): Expr | undefined {
  for (const rule of scope.session.rules.rewrites(expr.op)) {
    if (!looksInto(rule, expr)) continue;
    const patterns = rule.pattern().args;
    for (const args of ordersOf(expr)) {
      if (!patterns.some((pattern, at) => descends(pattern, args[at]))) continue;
      const bindings = new Map<string, Expr>();
      const conditions: Expr[] = [];
      /** The operation with its operands refined, if it matches. Under a Boolean, they have to be defined. */
      const match = (pattern: Operation, source: Operation, strict: boolean): Expr | undefined => {
        if (pattern.args.length !== source.args.length) return undefined;
        const operands: Expr[] = [];
        for (const [at, part] of pattern.args.entries()) {
          const arg = source.args[at];
          let operand: Expr | undefined;
          if (part.kind === "op" && descends(part, arg)) {
            operand = match(
              part,
              arg,
              strict && typeOf(arg).kind !== "bool" && arg.op !== "catchUndef",
            );
          } else {
            const found = apart(scope, (inner) => refineOperand(source, at, inner));
            scope.refined!.set(source.args[at]!, found);
            conditions.push(...found.conditions);
            const usable = strict || found.conditions.length === 0;
            operand =
              usable && matches(part, found.value, rule, bindings) ? found.value : undefined;
          }
          if (!operand) return undefined;
          operands.push(operand);
        }
        return { ...source, args: operands };
      };
      const before = match(rule.pattern(), { ...expr, args }, expr.op !== "catchUndef");
      if (!before || !applies(rule, bindings, scope)) continue;
      scope.conditions?.push(...conditions);
      return fire(rule, bindings, before, scope, sees);
    }
  }
  return undefined;
}
