/** Checks a solution against the specification with the reference evaluator. */
import { statementsOf, type Specification } from "../check/specification.js";
import { evaluate, holds, type Environment } from "../evaluate/evaluate.js";
import { violation } from "../evaluate/membership.js";
import { isInt, type Value } from "../evaluate/values.js";
import { typeOf } from "../syntax/build.js";
import { locate, type Diagnostic, type Span } from "../syntax/diagnostic.js";
import type { Int } from "../syntax/tree.js";
import { groundDeclared } from "./conditions.js";
import { whyFalse, whyOutside, whyUndefined } from "./explain.js";
import type { Instance } from "./instance.js";

type Values = ReadonlyMap<string, Value>;

/** The instance, the solution, and the lettings that depend on it. */
function environmentOf(spec: Specification, instance: Instance, values: Values): Environment {
  const environment = new Map([...instance.environment, ...values]);
  for (const { name, value } of statementsOf(spec, "letting")) {
    if (!instance.environment.has(name)) environment.set(name, evaluate(value, environment));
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
    if (holds(statement.value, environment)) continue;
    const { span, bindings, values } = whyFalse(statement.value, environment, instance.enums);
    // The line reported is the constraint's own; a false part on a later line goes in the hint.
    const part = span && locate(span).line !== locate(statement.span).line ? span : undefined;
    const hint = part ? [`the false part is on line ${locate(part).line}`, values] : [values];
    const place = part ? statement.span : (span ?? statement.span);
    report(`this constraint is violated${bindings}`, place, hint.filter(Boolean).join("; "));
  }
  for (const { value, span } of statementsOf(spec, "minimising", "maximising")) {
    if (evaluate(value, environment) !== undefined) continue;
    report("the objective is undefined", span, whyUndefined(value, environment).reason);
  }
  return faults;
}

/** A Boolean objective counts as 0 or 1, and an enum member as its position. */
export function objectiveOf(
  spec: Specification,
  instance: Instance,
  values: Values,
): Int | undefined {
  const [objective] = statementsOf(spec, "minimising", "maximising");
  const value = objective && evaluate(objective.value, environmentOf(spec, instance, values));
  return typeof value === "boolean" ? Number(value) : isInt(value) ? value : undefined;
}
