/** Applies the rules whose patterns have loops. They see a core expression, before its operands are refined. */
import { alike } from "../../algebra/canonical.js";
import { accumulate, emptySum, toExpr } from "../../algebra/linear.js";
import { and, plus } from "../../algebra/scalars.js";
import { matchPattern } from "../../rules/match.js";
import {
  anyOfKind,
  checkedPattern,
  standInFor,
  type Abstraction,
  type LoopPattern,
} from "../../rules/patterns/loop-pattern.js";
import { matchLoops, type LoopMatch, type MatchClosed } from "../../rules/patterns/match-loops.js";
import { phrased } from "../../rules/patterns/phrasing.js";
import { conjunctsIn, termsIn } from "../../rules/patterns/pieces.js";
import type { Rewrite } from "../../rules/rule-set.js";
import { isMetavariable } from "../../rules/snippets.js";
import { typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { contains, freeNames, isStatic, same } from "../../syntax/traverse.js";
import type { Expr, Operation } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { bind } from "../forms/generators.js";
import { withSteps } from "../forms/steps.js";
import { definedValue, lookUp, type Binding, type Call, type Scope, type Sees } from "../scope.js";
import { acceptedBy, fire } from "./matching.js";
import { asUniversal } from "./wording.js";

const patterns = new WeakMap<Rewrite, LoopPattern>();

export function loopPatternOf(rule: Rewrite): LoopPattern {
  return cached(patterns, rule, () => {
    const known = new Map(rule.owner && [["?self", anyOfKind(rule.owner.pattern)]]);
    const { expr, open } = checkedPattern(rule.match, known, new Set());
    return { expr: phrased(expr), open };
  });
}

/** Matches closed parts of the pattern. `normal` gives a part's normal form, if that is always defined. */
export function matchingOperands(
  rule: Rewrite,
  normal: (subject: Expr) => Expr | undefined,
): MatchClosed {
  const { open } = loopPatternOf(rule);
  const accepts = (name: string, value: Expr): boolean =>
    acceptedBy(rule)(name, value) && (open.get(name) !== "value" || isScalar(typeOf(value)));
  return (pattern, subject, values) => {
    if (!contains(pattern, isMetavariable)) return same(pattern, subject) ? values : undefined;
    const value = normal(subject);
    return value && matchPattern(pattern, value, values, accepts);
  };
}

/** The rule's result, if its guard holds. `callOf` says how to apply a function that was matched. */
export function fireOnLoops(
  rule: Rewrite,
  { values, functions }: LoopMatch,
  before: Expr,
  callOf: (abstraction: Abstraction) => { call: Call; varies: boolean },
  scope: Scope,
  sees: Sees,
): Expr | undefined {
  const bindings = new Map(values);
  const calls = new Map(scope.calls);
  for (const [name, abstraction] of functions) {
    const { call, varies } = callOf(abstraction);
    const standIn = standInFor(name, abstraction, varies);
    bindings.set(name, standIn);
    calls.set(standIn.name, call);
  }
  const open = [...loopPatternOf(rule).open].flatMap(([name, role]) =>
    role === "domain" ? name : [],
  );
  const domains = new Set([...(rule.owner?.domains ?? []), ...open]);
  return fire(rule, bindings, before, { ...scope, calls }, sees, [], domains);
}

/** What each free name of a core expression stands for. */
function valuesIn(expr: Expr, scope: Scope, seen = new Set<Binding>()): Expr[] {
  return [...freeNames(expr)].flatMap((name) => {
    const binding = lookUp(name, scope);
    if (!binding || seen.has(binding)) return [];
    seen.add(binding);
    return "value" in binding
      ? binding.value
      : valuesIn(binding.deferred, { ...scope, names: binding.names }, seen);
  });
}

function rewritePiece(
  rules: readonly Rewrite[],
  piece: Expr,
  scope: Scope,
  sees: Sees,
): Expr | undefined {
  const normal = (subject: Expr): Expr | undefined => {
    const alone = { ...scope, posted: false, pinnable: [], refined: undefined };
    const value = definedValue(subject, alone, "counts");
    return value && (value.kind !== "domain" || isStatic(value)) ? value : undefined;
  };
  const callOf = ({ parameter, body }: Abstraction) => ({
    call: (value: Expr, inner: Scope): Expr => {
      const outside = { ...inner, names: scope.names, pinnable: [], refined: undefined };
      return scope.rewriter.refine(body, bind(parameter, { value }, outside));
    },
    varies: !valuesIn(body, scope).every(isStatic),
  });
  for (const rule of rules) {
    for (const match of matchLoops(loopPatternOf(rule), piece, matchingOperands(rule, normal))) {
      const result = fireOnLoops(rule, match, piece, callOf, scope, sees);
      if (result) return result;
    }
  }
  return undefined;
}

/** A quick test that spares phrasing most loops: a representation's rule needs a value that has it. */
function rulesFor(expr: Operation, scope: Scope): readonly Rewrite[] {
  if (!expr.args.some(({ kind }) => kind === "comprehension")) return [];
  const rules = scope.session.rules.loopRewrites(expr.op);
  if (rules.length === 0) return [];
  const within = (value: Expr): Expr[] => {
    if (value.kind === "refined") return [value, ...value.args.flatMap(within)];
    if (value.kind === "comprehension") return within(value.body);
    return value.kind === "op" && !isScalar(typeOf(value)) ? value.args.flatMap(within) : [];
  };
  const present = valuesIn(expr, scope).flatMap(within);
  const owners = present.flatMap((value) => (value.kind === "refined" ? value.representation : []));
  return rules
    .filter(({ owner }) => !owner || owners.includes(owner))
    .map(({ rule }) => rule())
    .filter((rule) => !rule.owner || present.some((value) => acceptedBy(rule)("?self", value)));
}

/** The sum, in which loops that differ only in their variables' names are like terms too. */
function cancelled(results: readonly Expr[]): Expr {
  const { constant, terms } = accumulate(emptySum(), plus(results), 1, false);
  const sum = { ...emptySum(), constant };
  for (const { atom, factor } of terms)
    accumulate(sum, terms.find((each) => alike(each.atom, atom))?.atom ?? atom, factor, false);
  return toExpr(sum);
}

/** Nothing unless a rule rewrites the operation, or one of its conjuncts or terms. */
export function rewriteLoops(written: Operation, scope: Scope, sees: Sees): Expr | undefined {
  const universal = asUniversal(written, scope);
  const restated = universal?.kind === "op" && byPieces(universal, scope, sees);
  return restated || byPieces(written, scope, sees);
}

function byPieces(expr: Operation, scope: Scope, sees: Sees): Expr | undefined {
  const rules = rulesFor(expr, scope);
  if (rules.length === 0) return undefined;
  if (expr.op !== "and" && expr.op !== "sum")
    return rewritePiece(rules, phrased(expr), scope, sees);
  const [split, join] = expr.op === "and" ? [conjunctsIn, and] : [termsIn, cancelled];
  const pieces = split(phrased(expr)).flatMap((piece) => withSteps(piece, scope));
  const results = pieces.map((piece) => rewritePiece(rules, piece, scope, sees));
  if (!results.some(Boolean)) return undefined;
  return join(
    zip(results, pieces).map(([result, piece]) => result ?? scope.rewriter.refine(piece, scope)),
  );
}
