/** Checks a solution against the specification with the reference evaluator. */
import { isMaximising, statementsOf, type Specification } from "../check/specification.js";
import { valuesOf } from "../evaluate/enumerate.js";
import type { Environment } from "../evaluate/evaluate.js";
import { evaluateAtScale } from "../evaluate/loops/plan.js";
import { violation } from "../evaluate/membership.js";
import { asObjective, type Objective } from "../evaluate/objective.js";
import { compare, type Tuple, type Value } from "../evaluate/values.js";
import { typeOf } from "../syntax/build.js";
import { hasFirst, zip } from "../syntax/containers.js";
import { fail, locate, type Diagnostic, type Span } from "../syntax/diagnostic.js";
import { groundDeclared, withinLimits } from "./conditions.js";
import { whyFalse, whyOutside, whyUndefined } from "./explain.js";
import type { Instance } from "./instance.js";

type Values = ReadonlyMap<string, Value>;

/** The instance, the solution, and the lettings that depend on it. */
export function environmentOf(
  spec: Specification,
  instance: Pick<Instance, "environment">,
  values: Values,
): Environment {
  const environment = new Map([...instance.environment, ...values]);
  for (const { name, value } of statementsOf(spec, "letting")) {
    if (!instance.environment.has(name)) environment.set(name, evaluateAtScale(value, environment));
  }
  return environment;
}

/** One error for each variable outside its domain and each false constraint. */
export function validateSolution(
  spec: Specification,
  instance: Instance,
  values: Values,
): Diagnostic[] {
  const faults: Diagnostic[] = [];
  const report = (message: string, span: Span, hint?: string): void =>
    void faults.push({ severity: "error", message, span, hint });
  const environment = environmentOf(spec, instance, values);
  for (const { name, nameSpan, domain } of statementsOf(spec, "find")) {
    const value = values.get(name);
    if (value === undefined) report(`the solution gives no value for '${name}'`, nameSpan);
    else {
      const fault = violation(value, groundDeclared(domain, environment));
      if (fault) report(whyOutside(name, value, typeOf(domain), fault, instance.enums), nameSpan);
    }
  }
  for (const statement of statementsOf(spec, "constraint")) {
    if (evaluateAtScale(statement.value, environment) === true) continue;
    const { span, bindings, values } = whyFalse(statement.value, environment, instance.enums);
    // The line reported is the constraint's own; a false part on a later line goes in the hint.
    const part = span && locate(span).line !== locate(statement.span).line ? span : undefined;
    const hint = part ? [`the false part is on line ${locate(part).line}`, values] : [values];
    const place = part ? statement.span : (span ?? statement.span);
    report(`this constraint is violated${bindings}`, place, hint.filter(Boolean).join("; "));
  }
  for (const { value, span } of statementsOf(spec, "minimising", "maximising")) {
    if (evaluateAtScale(value, environment) !== undefined) continue;
    report("the objective is undefined", span, whyUndefined(value, environment).reason);
  }
  return faults;
}

export function objectiveOf(
  spec: Specification,
  instance: Instance,
  values: Values,
): Objective | undefined {
  const [objective] = statementsOf(spec, "minimising", "maximising");
  const value =
    objective && evaluateAtScale(objective.value, environmentOf(spec, instance, values));
  return value === undefined ? value : asObjective(value);
}

/** Trying this many assignments takes some seconds. */
const MOST_TRIED = 200_000;

/**
 * The values, with some for each `findAux` that they lack: those that violate least, and of those the
 * ones with the best objective.
 */
export function withAuxiliaries(spec: Specification, instance: Instance, values: Values): Values {
  const missing = statementsOf(spec, "find").filter(({ name }) => !values.has(name));
  if (!hasFirst(missing)) return values;
  const domains = missing.map(({ domain }) => groundDeclared(domain, instance.environment));
  const all = withinLimits(missing[0].nameSpan, () => valuesOf({ kind: "tuple", items: domains }));
  if (all.length > MOST_TRIED) {
    const message = `'${missing[0].name}' has too many values to try them all`;
    fail(message, missing[0].nameSpan, "give each findAux a value in the solution");
  }
  const sign = isMaximising(spec) ? -1 : 1;
  let best: { values: Values; faults: number; objective: Value } | undefined;
  for (const row of all as readonly Tuple[]) {
    const tried = new Map([
      ...values,
      ...zip(
        missing.map(({ name }) => name),
        row,
      ),
    ]);
    const faults = validateSolution(spec, instance, tried).length;
    const objective = objectiveOf(spec, instance, tried) ?? null;
    if (faults === 0 && objective === null) return tried;
    if (!best || (faults - best.faults || sign * compare(objective, best.objective)) < 0)
      best = { values: tried, faults, objective };
  }
  return best?.values ?? values;
}
