/**
 * Finds the evident loops: rewriting a rule's own left side, on operands of which nothing is known,
 * comes back to that left side or keeps firing the rule on operands of the same types.
 */
import { attributeOf } from "../../../syntax/build.js";
import { fail, type Diagnostic } from "../../../syntax/diagnostic.js";
import { contains, same, substitute, visit } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";
import { ANY, COLLECTION_KINDS, showType, type Type } from "../../../syntax/types.js";
import type { RuleFile } from "../../format.js";
import { guardHolds } from "../../guards.js";
import { matchPattern } from "../../match.js";
import type { AttributeRule, Rewrite, RuleSet } from "../../rule-set.js";
import type { Match } from "../instances/sides.js";
import { faultsOf } from "../outcome.js";
import { matchesOf, scopesOf } from "../rewrite.js";
import { EMPTY_SCOPE, type Scope } from "../scope.js";

const MAX_STEPS = 100;
/** A rule may fire again on its own result and still end, so it takes more to be sure. */
const REPEATS = 3;
const TYPINGS = 12;

/** The rules that fire, in order, on a way from the start back to itself. */
function loopFrom(
  start: Rewrite,
  match: Match,
  rules: RuleSet,
  known: boolean,
): Rewrite[] | undefined {
  const own = new Map([...match.scope.bindings].filter(([name]) => !match.typing.has(name)));
  const isOperand = (expr: Expr): boolean =>
    known && expr.kind === "name" && match.typing.has(expr.name);
  const tests = { provably: () => false, isStatic: isOperand, isConstant: isOperand };

  const applies = (rule: Rewrite, expr: Expr): Scope | undefined => {
    if (rule.owner && rule.owner !== start.owner) return undefined;
    const bindings = matchPattern(rule.pattern(), expr, rule.owner ? own : new Map());
    const scope = bindings && { bindings, domains: (rule.owner ?? EMPTY_SCOPE).domains };
    return scope && guardHolds(rule.guard(), { ...scope, ...tests }) ? scope : undefined;
  };

  let steps = 0;
  const fire = (
    rule: Rewrite,
    scope: Scope,
    path: readonly Rewrite[],
    repeats: number,
  ): Rewrite[] | undefined => {
    if (++steps > MAX_STEPS) return undefined;
    const trail = [...path, rule];
    const terms: Expr[] = [];
    for (const template of [rule.into, rule.defined]) {
      // Type errors are reported elsewhere, and end this line of rewriting.
      faultsOf(() => {
        const result = template?.evaluable(scope.bindings, scope.domains);
        if (result) visit(substitute(result, scope.bindings), (term) => terms.push(term));
      });
    }
    for (const term of terms) {
      if (term.kind !== "op") continue;
      if (same(term, left)) return trail;
      // An operand is rewritten in its own right, and not because of this rule.
      const operands = [...scope.bindings.values()];
      if (operands.some((operand) => contains(operand, (each) => each === term))) continue;
      const next = rules
        .rewrites(term.op)
        .map(({ rule }) => rule())
        .find((each) => applies(each, term));
      const inner = next && applies(next, term);
      if (!inner) continue;
      const alike = ([name, type]: [string, Type]): boolean =>
        showType(inner.bindings.get(name)?.type ?? ANY) === showType(type);
      const again = repeats + Number(next === start && [...match.typing].every(alike));
      const loop = again === REPEATS ? trail : fire(next, inner, trail, again);
      if (loop) return loop;
    }
    return undefined;
  };
  const left = substitute(match.left, match.scope.bindings);
  const scope = applies(start, left);
  return scope && fire(start, scope, [], 0);
}

function checkRewrite(rule: Rewrite, rules: RuleSet): void {
  let tried = 0;
  for (const scope of scopesOf(rule)) {
    for (const match of matchesOf(rule, scope)) {
      const loop = loopFrom(rule, match, rules, false) ?? loopFrom(rule, match, rules, true);
      if (loop) {
        const others = [...new Set(loop)]
          .slice(1)
          .map(({ name, span }) => `'${name}' (${span.source.name})`);
        const way = others[0] ? `through ${others.join(" and ")}, ` : "";
        const message = `the rule '${rule.name}' loops: ${way}its result matches it again`;
        fail(message, rule.span, "each rule must move towards simpler operators or operands");
      }
      if (++tried === TYPINGS) break;
    }
    if (tried > 0) return;
  }
}

/** Two attribute rules that each take the other's attribute for granted enforce neither. */
function checkAssumptions(start: AttributeRule, rules: RuleSet): void {
  const assumed = ({ pattern }: AttributeRule): AttributeRule[] =>
    rules
      .attributes(pattern.kind)
      .filter(
        ({ attribute }) =>
          attribute !== pattern.attributes[0]?.name && attributeOf(pattern, attribute),
      );
  const reached = new Set(assumed(start));
  for (const rule of reached) {
    if (assumed(rule).includes(start)) {
      const message = `this rule assumes '${rule.attribute}', and a rule for that assumes`;
      fail(`${message} '${start.attribute}' (${rule.span.source.name})`, start.span);
    }
    for (const next of assumed(rule)) reached.add(next);
  }
}

/** The loops that start at a rule of this file, which is one of those in `rules`. */
export function loopsIn(file: RuleFile, rules: RuleSet): Diagnostic[] {
  const operators = new Set(file.rules.map(({ op }) => op));
  const rewrites = [...operators].flatMap((op) => rules.rewrites(op)).map(({ rule }) => rule());
  const attributes = file.attributes[0]
    ? COLLECTION_KINDS.flatMap((kind) => rules.attributes(kind))
    : [];
  return [
    ...rewrites
      .filter(({ data }) => file.rules.includes(data))
      .flatMap((rule) => faultsOf(() => checkRewrite(rule, rules))),
    ...attributes
      .filter(({ data }) => file.attributes.includes(data))
      .flatMap((rule) => faultsOf(() => checkAssumptions(rule, rules))),
  ];
}
