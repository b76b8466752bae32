/** Checks a streamliner: it is well typed and plain Essence, and keeps some values but not all. */
import { newContext, throwIfFaulty } from "../../check/context.js";
import { checkAs } from "../../check/expressions.js";
import { valuesOf } from "../../evaluate/enumerate.js";
import { holds } from "../../evaluate/evaluate.js";
import type { Value } from "../../evaluate/values.js";
import { operation, reference, typeOf } from "../../syntax/build.js";
import { fail, InputError } from "../../syntax/diagnostic.js";
import { parseExpression, wholeOf } from "../../syntax/parse/parser.js";
import { showExpr } from "../../syntax/print/printer.js";
import { substitute } from "../../syntax/traverse.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { BOOL, compound } from "../../syntax/types.js";
import { assumptionOf, HOLDS, type Assumption } from "../assumptions.js";
import { matchDomain } from "../match-domain.js";
import type { StreamlinerRule } from "../rule-set.js";
import { partDomain } from "./encodings.js";
import {
  describeInstance,
  groundOf,
  smallCount,
  streamlinerInstances,
  withSampleEnum,
  type DomainInstance,
} from "./instances/domains.js";
import { constantsIn } from "./larger/aims.js";
import { onLargerInstances } from "./larger/domains.js";
import { sampleOf } from "./larger/values.js";
import { BOUNDS, onInstance, placeOf, refute, type Reach, type Tally } from "./outcome.js";
import { scopeWithSelf } from "./premises.js";
import { typed, withNames } from "./scope.js";

type Instance = DomainInstance<Domain>;

/** Checks the types, and returns the domain that the rule lifts from, if it does. */
export function typeStreamliner(rule: StreamlinerRule, instance: Instance): Domain | undefined {
  const scope = scopeWithSelf(instance);
  const inner = rule.lifts && partDomain(rule.lifts, instance.scope);
  const predicate = inner ? [[HOLDS, compound("function", typeOf(inner), BOOL)] as const] : [];
  typed(rule.assume, withNames(scope, predicate), BOOL);
  return inner;
}

const SELF = "self";
const PICKED = "picked";

/** What a rule that lifts is tried with. */
const isNotPicked: Assumption = (member) => operation("!=", [member, reference(PICKED)]);

/** The constraint as a specification would get it, which is by way of its text. */
function readBack(rule: StreamlinerRule, { domain }: Instance, inner: Domain | undefined): Expr {
  const bindings = matchDomain(rule.pattern, domain)?.bindings ?? new Map<string, Expr>();
  const assumption = assumptionOf(rule, bindings, isNotPicked);
  const text = showExpr(assumption(reference(SELF), new Set([SELF, PICKED])));
  const context = withSampleEnum(newContext("1.3"));
  for (const [name, own] of [[SELF, domain] as const, [PICKED, inner ?? domain] as const])
    context.scope.names.set(name, {
      kind: "value",
      expr: reference(name, typeOf(own)),
      domain: own,
    });
  try {
    const constraint = checkAs(parseExpression(wholeOf({ name: "", text }), "1.3"), BOOL, context);
    throwIfFaulty(context);
    return constraint;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `a streamliner is plain Essence, where ${error.diagnostics[0]?.message}`;
    return fail(message, placeOf(rule.assume), "use none of the rule operators");
  }
}

/** A domain of the rule's own may mention the pattern's metavariables. */
function valuesToPick(inner: Domain | undefined, { environment }: Instance): readonly Value[] {
  if (!inner) return [null];
  const amounts = [...environment].flatMap(([name, value]): [string, Expr][] =>
    typeof value === "number" ? [[name, { kind: "int", value }]] : [],
  );
  const closed = substitute({ kind: "domain", domain: inner }, new Map(amounts));
  const domain = groundOf(closed.kind === "domain" ? closed.domain : inner);
  return smallCount(domain) <= BOUNDS.assignments ? valuesOf(domain).slice(0, 4) : [];
}

/** For one larger domain, the values that are drawn. */
const VALUES = 14;

/** A streamliner with a large constant may keep all or none of the values of every small domain. */
function dividesLarger(rule: StreamlinerRule, tally: Tally, reach: Reach): boolean {
  const guard = rule.guard();
  const constants = constantsIn([guard, rule.assume.written, rule.lifts?.written]);
  let divides = false;
  onLargerInstances({ pattern: rule, guard, constants }, reach, tally, (instance, trial) => {
    if (divides) return;
    const describe = (): string[] => describeInstance(instance);
    const inner = onInstance(describe, () => typeStreamliner(rule, instance));
    const constraint = onInstance(describe, () => readBack(rule, instance, inner));
    const domain = groundOf(instance.domain);
    trial.admit(domain);
    trial.environment.set(PICKED, valuesToPick(inner, instance)[0]);
    const truths = new Set<boolean>();
    for (const turn of trial.steps(VALUES)) {
      const value = sampleOf(domain, turn, trial.random);
      if (value === undefined) continue;
      truths.add(holds(constraint, trial.environment.set(SELF, value)));
      tally.cases++;
    }
    divides = truths.size > 1;
  });
  return divides;
}

export function checkStreamliner(rule: StreamlinerRule, tally: Tally, reach: Reach): void {
  const outcomes = new Set<boolean>();
  let divides = false;
  for (const instance of streamlinerInstances(rule, rule.guard())) {
    const describe = (): string[] => describeInstance(instance);
    const inner = onInstance(describe, () => typeStreamliner(rule, instance));
    const constraint = onInstance(describe, () => readBack(rule, instance, inner));
    const domain = groundOf(instance.domain);
    // Once it is known to keep some values and not others, only the types are left to check.
    if (divides) continue;
    if (smallCount(domain) > BOUNDS.assignments) {
      tally.tooLarge++;
      continue;
    }
    tally.instances++;
    for (const picked of valuesToPick(inner, instance)) {
      const truths = valuesOf(domain).map((value) =>
        holds(constraint, new Map<string, Value>().set(SELF, value).set(PICKED, picked)),
      );
      tally.cases += truths.length;
      for (const truth of truths) outcomes.add(truth);
      divides ||= truths.includes(true) && truths.includes(false);
    }
  }
  if (divides || dividesLarger(rule, tally, reach) || tally.cases === 0) return;
  const fault =
    outcomes.size > 1
      ? "depends only on the domain, and not on the value"
      : outcomes.has(true)
        ? "is always true, so it removes nothing"
        : "is always false, so it keeps nothing";
  const hint = "on some domain it must be true of one value and false of another";
  refute(`the streamliner '${rule.name}' ${fault}`, placeOf(rule.assume), [], hint);
}
