/** Finds global constraints in finished Essence′ that has to hold outright, by the `globals` rules. */
import { domainOfName } from "../../algebra/facts.js";
import { componentsOf, entering, hasVaryingLength, takesVariable } from "../../algebra/lists.js";
import { withoutMirrored } from "../../algebra/mirrors.js";
import { hiddenConjuncts, peel, within } from "../../algebra/quantifiers.js";
import { and, conjuncts } from "../../algebra/scalars.js";
import { formula } from "../../rules/meaning/normal.js";
import { boundsIn, isAboutPairs, mayBeWorded, mayReword } from "../../rules/meaning/outline.js";
import { recognitions, type Recognised } from "../../rules/meaning/recognise.js";
import { attempt, settingOf, type Setting } from "../../rules/meaning/setting.js";
import type { Abstraction } from "../../rules/patterns/loop-pattern.js";
import { matchLoops, type LoopMatch } from "../../rules/patterns/match-loops.js";
import { phrased, shapeOf } from "../../rules/patterns/phrasing.js";
import type { Rewrite } from "../../rules/rule-set.js";
import { isOp, typeOf } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { fail } from "../../syntax/diagnostic.js";
import { isGlobal, isPrime } from "../../syntax/prime.js";
import { sizeOfExpr } from "../../syntax/size.js";
import { contains, isStatic, substitute } from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import { mayBeUndefined, total } from "../loops/partiality.js";
import { unchecked, type Scope } from "../scope.js";
import { fireOnLoops, loopPatternOf, matchingOperands } from "./loop-rules.js";

/** The body is a normal form already, so applying it is substitution. */
const callOf = ({ parameter, body }: Abstraction) => ({
  call(argument: Expr, scope: Scope): Expr {
    const values = new Map(
      zip(componentsOf(parameter), componentsOf(argument)).flatMap(([part, value]) =>
        part.kind === "name" ? [[part.name, value] as const] : [],
      ),
    );
    if (![...values].every(([name, value]) => isStatic(value) || takesVariable(body, name)))
      fail(
        "a rule in 'globals' applies a function to a decision variable here, where only a parameter can stand",
        scope.span,
      );
    // A lone term is in no pair, and so may be undefined. Each pair has its conditions beside it.
    const result = substitute(body, values);
    return typeOf(result).kind === "int" ? total(result, scope) : result;
  },
  varies: !isStatic(body),
});

/** A rule's result counts only if it does hold a global constraint. */
function fired(rule: Rewrite, match: LoopMatch, constraint: Expr, scope: Scope): Expr | undefined {
  if ([...match.functions.values()].some(({ body }) => contains(body, hasVaryingLength)))
    return undefined;
  const result = fireOnLoops(rule, match, constraint, callOf, scope, "order");
  return result && contains(result, isGlobal) ? result : undefined;
}

const inside = (outer: readonly Qualifier[], scope: Scope): Scope => ({
  ...outer.reduce(entering, unchecked(scope)),
  posted: true,
});

// Phrasing moves conditions into the loops inside an operand too, which is then no longer Essence′.
const isOperand = (operand: Expr, scope: Scope): boolean =>
  !contains(operand, hasVaryingLength) && !mayBeUndefined(operand, scope);

function byRule(constraint: Expr, scope: Scope): Expr | undefined {
  const normal = (operand: Expr): Expr | undefined =>
    isOperand(operand, scope) ? operand : undefined;
  const subject = phrased(constraint);
  for (const rule of scope.session.rules.globals()) {
    const { shape, bounds } = rule.data;
    if (shape !== shapeOf(subject) || (bounds && !mayBeWorded(boundsIn(constraint), bounds)))
      continue;
    for (const match of matchLoops(loopPatternOf(rule), subject, matchingOperands(rule, normal))) {
      const result = fired(rule, match, constraint, scope);
      if (result) return result;
    }
  }
  return undefined;
}

/** The global constraint that the innermost few of the loops are worded as, under the others. */
function byWording(qualifiers: readonly Qualifier[], body: Expr, scope: Scope): Expr | undefined {
  const shapes = scope.session.rules.globals().map(({ data }) => data.shape);
  if (!shapes.includes(shapeOf(within(qualifiers, body)))) return undefined;
  const starts = [...qualifiers.keys()].filter((at) => qualifiers[at]?.kind === "over");
  for (const start of starts.slice(-MOST_LOOPS).reverse()) {
    const outer = qualifiers.slice(0, start);
    const found = byRule(within(qualifiers.slice(start), body), inside(outer, scope));
    if (found) return within(outer, found);
  }
  return undefined;
}

/** No constraint with more nodes than this is put in normal form. The built-in patterns have under 40. */
const LARGEST = 150;

/** A quick test: a global constraint is spelt out with two loops at least. */
function maySpellOut(constraint: Expr): boolean {
  let loops = 0;
  const isOther = (each: Expr): boolean => {
    if (each.kind === "comprehension")
      loops += each.qualifiers.filter(({ kind }) => kind === "over").length;
    return isGlobal(each);
  };
  return !contains(constraint, isOther) && loops >= 2 && sizeOfExpr(constraint) <= LARGEST;
}

const isFlag = (expr: Expr): boolean =>
  (expr.kind === "name" || isOp(expr, "index")) && typeOf(expr).kind === "bool" && !isStatic(expr);

function likelyRules(constraint: Expr, scope: Scope): readonly Rewrite[] {
  const bounds = maySpellOut(constraint) ? boundsIn(constraint) : undefined;
  if (!bounds || bounds.all === 0) return [];
  const hasFlags = contains(constraint, isFlag);
  if (hasFlags && !isAboutPairs(bounds)) return [];
  return scope.session.rules
    .globals()
    .filter(
      ({ data: { bounds: own } }) =>
        own && mayReword(bounds, own) && (!hasFlags || isAboutPairs(own)),
    );
}

const normalPatterns = new WeakMap<Rewrite, Expr>();

/** The global constraint that says the same as a constraint, however that is worded. */
function byMeaning(constraint: Expr, scope: Scope): Expr | undefined {
  const likely = likelyRules(constraint, scope);
  if (likely.length === 0) return undefined;
  const { rules } = scope.session;
  const setting = settingOf({ rules, declared: (name) => domainOfName(name, scope), given: [] });
  const normalOf = (expr: Expr): Expr | undefined =>
    attempt(setting, (own: Setting) => formula(expr, own));
  const subject = normalOf(constraint);
  for (const rule of subject ? likely : []) {
    const pattern = loopPatternOf(rule);
    const normal = cached(normalPatterns, rule, () => normalOf(pattern.expr) ?? pattern.expr);
    let result: Expr | undefined;
    const fires = ({ outer, ...match }: Recognised): boolean => {
      const own = inside(outer, scope);
      const values = [...match.values.values()];
      // The items of a list are tuples of its loops' variables, which only functions take.
      const parts = [
        ...values.map((each) =>
          each.kind === "comprehension" ? { ...each, body: constraint } : each,
        ),
        ...[...match.functions.values()].map(({ body }) => body),
      ];
      if (
        ![within(outer, constraint), ...parts].every(isPrime) ||
        !values.every((each) => isOperand(each, own))
      )
        return false;
      result = fired(rule, match, constraint, own);
      return result !== undefined;
    };
    const [found] = recognitions(pattern, normal, subject ?? constraint, fires, setting);
    if (found && result) return within(found.outer, result);
  }
  return undefined;
}

/** The constraint with a global constraint for each conjunct that says the same as one. Nothing if none does. */
function amongConjuncts(constraint: Expr, scope: Scope): Expr | undefined {
  if (
    !contains(constraint, ({ kind }) => kind === "comprehension") ||
    sizeOfExpr(constraint) > 4 * LARGEST
  )
    return undefined;
  const parts = hiddenConjuncts(constraint);
  const found = parts.map((part) => byMeaning(part, scope));
  return found.some(Boolean)
    ? and(zip(found, parts).map(([global, part]) => global ?? part))
    : undefined;
}

/** Whether it asks for two loop variables to be equal, as for two cells in one row. */
const isAlignment = (test: Expr): boolean =>
  conjuncts(test).some((each) => isOp(each, "=") && each.args.every(({ kind }) => kind === "name"));

/** Items that differ if they are in line in one of several ways, as a constraint for each way. */
function byAlignments(
  qualifiers: readonly Qualifier[],
  body: Expr,
  scope: Scope,
): Expr | undefined {
  const tests = isOp(body, "!=") ? qualifiers.filter((each) => each.kind === "if") : [];
  const choice = tests.find(({ test }) => isOp(test, "\\/") && test.args.some(isAlignment));
  if (!choice || !isOp(choice.test, "\\/")) return undefined;
  const cases = choice.test.args.map((test) =>
    within(qualifiers.with(qualifiers.indexOf(choice), { kind: "if", test }), body),
  );
  return amongConjuncts(and(cases), scope);
}

/** No pattern is tried on a quantifier with more loops than this. */
const MOST_LOOPS = 3;

export function withGlobals(constraint: Expr, scope: Scope): Expr {
  if (isOp(constraint, "/\\")) return and(constraint.args.map((each) => withGlobals(each, scope)));
  const { qualifiers, body } = peel(constraint);
  if (qualifiers[0]?.kind !== "over") return amongConjuncts(constraint, scope) ?? constraint;
  const parts = conjuncts(body);
  const found = parts.map((part) =>
    isStatic(part)
      ? undefined
      : (byWording(qualifiers, part, scope) ??
        byAlignments(qualifiers, part, scope) ??
        amongConjuncts(within(qualifiers, part), scope)),
  );
  const others = zip(parts, found).flatMap(([part, global]) => (global ? [] : part));
  const loops = withoutMirrored(qualifiers, and(others));
  if (others.length === parts.length && loops === qualifiers) return constraint;
  const rest = others.length > 0 ? [within(loops, and(others))] : [];
  return and([...found.filter((each) => each !== undefined), ...rest]);
}
