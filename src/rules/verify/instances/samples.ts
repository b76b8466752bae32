/**
 * Types and values for the metavariables of patterns with loops. A function such as `?f(i)` has too many
 * values to list, so they are sampled, in the same way on every run.
 */
import { product } from "../../../evaluate/enumerate.js";
import { pick, shuffled, type Random } from "../../../evaluate/random.js";
import { hasItems, list, setOf, sorted, type Value } from "../../../evaluate/values.js";
import { domainAsSet, isOp, typeOf } from "../../../syntax/build.js";
import { cached } from "../../../syntax/containers.js";
import { visit } from "../../../syntax/traverse.js";
import {
  BOOL,
  compound,
  INT,
  itemType,
  listOf,
  showType,
  type Type,
} from "../../../syntax/types.js";
import { appliedName, checkedPattern, type Role } from "../../patterns/loop-pattern.js";
import type { Template } from "../../templates.js";
import { faultsOf } from "../outcome.js";
import { typed, withNames, type Scope } from "../scope.js";
import { loopDomains } from "./domains.js";
import { operandValues } from "./operands.js";
import type { Typing } from "./typings.js";

/** One way to fill in what some patterns leave open. */
export interface Reading {
  /** The open metavariables that are not domains. */
  readonly typing: Typing;
  readonly scope: Scope;
}

/** The items of an open list are only ever arguments of open functions, so integers stand for any. */
const settled = (type: Type): Type =>
  type.kind === "any" ? INT : "items" in type ? { ...type, items: type.items.map(settled) } : type;

function typesFor(role: Role, argument: Type): Type[] {
  if (role === "list") return [listOf(INT)];
  if (role === "set") return [compound("set", INT)];
  return [INT, BOOL].map((type) =>
    role === "function" ? compound("function", settled(argument), type) : type,
  );
}

/** Each reading in which all the patterns are well typed. Open domains are small ones, or the `ranges`. */
export function readingsOf(
  patterns: readonly Template[],
  outer: Scope,
  ranges?: string[],
): Reading[] {
  const roles = new Map<string, Role>();
  const argumentTypes = new Map<string, Type>();
  for (const pattern of patterns) {
    const { expr, open } = checkedPattern(pattern, outer.bindings, outer.domains);
    for (const [name, role] of open) roles.set(name, role);
    visit(expr, (each) => {
      const name = appliedName(each)?.name;
      if (name && isOp(each, "apply")) argumentTypes.set(name, typeOf(each.args[1] ?? each));
    });
  }
  const domains = [...roles].flatMap(([name, role]) => (role === "domain" ? name : []));
  const domainChoices = domains.map((name) =>
    loopDomains(ranges).map((domain) => [name, domainAsSet(domain)] as const),
  );
  const typeChoices = [...roles]
    .filter(([, role]) => role !== "domain")
    .map(([name, role]) =>
      typesFor(role, argumentTypes.get(name) ?? INT).map((type) => [name, type] as const),
    );
  return product(domainChoices).flatMap((chosen) => {
    const bindings = new Map([...outer.bindings, ...chosen]);
    const around = { bindings, domains: new Set([...outer.domains, ...domains]) };
    return product(typeChoices)
      .map((types) => ({ typing: new Map(types), scope: withNames(around, types) }))
      .filter(({ scope }) => patterns.every((pattern) => isWellTyped(pattern, scope)));
  });
}

export const isWellTyped = (template: Template, scope: Scope): boolean =>
  faultsOf(() => typed(template, scope)).length === 0;

const INTEGERS = [-1, 0, 1, 2, 3, 4];

/** A sample takes its integers from one of these, so that narrow conditions are often met. */
const POOLS = [[1], [0, 1], [1, 2], [1, 2, 3], [0, 1, 2], [-1, 0, 1], [-1, 0, 1, 2, 3]];

/** The most values of a compound type at which a function is defined. */
const MOST_ARGUMENTS = 200;

const knownArguments = new Map<string, readonly Value[]>();

/** In ascending order. */
function argumentsOf(type: Type): readonly Value[] {
  if (type.kind === "int") return INTEGERS;
  return cached(knownArguments, showType(type), () =>
    type.kind === "tuple"
      ? product(type.items.map(argumentsOf))
      : sorted(operandValues([type], MOST_ARGUMENTS)?.[0] ?? []),
  );
}

/** With `partial`, one function in four has holes. */
function sample(type: Type, random: Random, partial: boolean): Value {
  if (type.kind === "bool") return random() < 0.5;
  if (type.kind === "int") return pick(INTEGERS, random);
  if (type.kind === "matrix" || type.kind === "set") {
    const items = shuffled(INTEGERS, random).slice(0, pick([0, 1, 2, 3], random));
    return type.kind === "set" ? setOf(items) : list(items);
  }
  const isPredicate = itemType(type, 1).kind === "bool";
  const results = isPredicate
    ? [false, true, ...pick([[], [true, true, true]], random)]
    : pick(POOLS, random);
  const hasHoles = partial && !isPredicate && random() < 0.25;
  const items = argumentsOf(itemType(type, 0))
    .filter(() => !hasHoles || random() < 0.75)
    .map((argument) => [argument, pick<Value>(results, random)]);
  return { kind: "function", items };
}

/** Values for the metavariables, in the typing's order. */
export function samplesOf(
  typing: Typing,
  count: number,
  random: Random,
  partial: boolean,
): Value[][] {
  return Array.from({ length: typing.size === 0 ? 1 : Math.ceil(count) }, () =>
    [...typing.values()].map((type) => sample(type, random, partial)),
  );
}

/** The same counterexample, without the points of its functions that it does not need. */
export function trimmed(
  row: readonly Value[],
  refutes: (row: readonly Value[]) => boolean,
): readonly Value[] {
  let least = row;
  for (const [at, value] of row.entries()) {
    if (!hasItems(value) || value.kind !== "function") continue;
    let { items } = value;
    for (const pair of value.items) {
      const fewer = items.filter((each) => each !== pair);
      const shorter = least.with(at, { ...value, items: fewer });
      if (refutes(shorter)) [least, items] = [shorter, fewer];
    }
  }
  return least;
}
