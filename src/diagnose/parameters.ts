/** The values that a conflict stands on: of givens, of named numbers, and the sizes of types. */
import { statementsOf, type Specification } from "../check/specification.js";
import { evaluate, type Environment } from "../evaluate/evaluate.js";
import { showValue } from "../evaluate/literal.js";
import { displayName, domainAsSet, enumSizeName, isOp, typeOf } from "../syntax/build.js";
import { freeNames, isStatic, mapChildren } from "../syntax/traverse.js";
import type { Domain, Expr } from "../syntax/tree.js";
import type { Instance } from "../translate/instance.js";
import { enter, type Requirement } from "./requirements.js";

export interface Named {
  readonly name: string;
  /** In Essence. */
  readonly value: string;
}

/** In the order of their declarations. Where only some entries of a given are read, it is those. */
export function parametersOf(
  spec: Specification,
  { environment: whole, enums }: Instance,
  requirements: readonly Requirement[],
  domains: readonly Domain[],
): Named[] {
  const declared = statementsOf(spec, "given", "letting", "enum");
  const lettings = new Map(statementsOf(spec, "letting").map(({ name, value }) => [name, value]));
  // By declared name and then by label. An enum is under the name of its size.
  const read = new Map(
    declared.map(({ kind, name }) => [
      kind === "enum" ? enumSizeName(name) : name,
      new Map<string, string>(),
    ]),
  );
  const shown = (expr: Expr, environment: Environment): string | undefined => {
    const isKnown = isStatic(expr) && [...freeNames(expr)].every((name) => environment.has(name));
    const value = isKnown ? evaluate(expr, environment) : undefined;
    return value === undefined ? undefined : showValue(value, typeOf(expr), enums);
  };
  /** For a declared name or a known entry of one. */
  const entryOf = (
    expr: Expr,
    environment: Environment,
  ): [name: string, label: string] | undefined => {
    if (expr.kind === "name") return read.has(expr.name) ? [expr.name, expr.name] : undefined;
    if (!isOp(expr, "apply") && !isOp(expr, "index")) return undefined;
    const owner = entryOf(expr.args[0], environment);
    const key = owner && shown(expr.args[1], environment);
    if (!owner || !key) return undefined;
    const [name, label] = owner;
    return [name, isOp(expr, "apply") ? `${label}(${key})` : `${label}[${key}]`];
  };
  const followed = new Set<string>();
  const note = (expr: Expr, environment: Environment): Expr => {
    const [name = "", label = ""] = entryOf(expr, environment) ?? [];
    const labels = read.get(name);
    const value = labels && (labels.get(label) ?? shown(expr, environment));
    if (value) labels.set(label, value);
    else mapChildren(expr, (child) => note(child, environment));
    const definition = lettings.get(name);
    if (definition && !followed.has(name)) {
      followed.add(name);
      note(definition, new Map(whole));
    }
    return expr;
  };
  for (const domain of domains) note(domainAsSet(domain), new Map(whole));
  for (const requirement of requirements) {
    const environment = new Map(whole);
    enter(requirement, environment);
    note(requirement.test, environment);
    for (const step of requirement.steps) if (step.kind === "let") note(step.value, environment);
  }
  return declared.flatMap(({ kind, name }): Named[] => {
    const labels =
      read.get(kind === "enum" ? enumSizeName(name) : name) ?? new Map<string, string>();
    return [...labels]
      .filter(([label]) => label === name || !labels.has(name))
      .map(([label, value]) => ({
        name: kind === "enum" ? `|${name}|` : displayName(label),
        value,
      }));
  });
}
