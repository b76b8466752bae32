/**
 * The reference evaluator: the definition of the language, on expressions in core form. It knows
 * no rule and no representation.
 *
 * Undefinedness is relational. An operator with an undefined operand is undefined, up to the
 * nearest expression of type bool, which is false. A letting is undefined only where it is used.
 */
import { hasFirst } from "../syntax/containers.js";
import { noteEffort } from "../syntax/effort.js";
import { fail } from "../syntax/diagnostic.js";
import type {
  Comprehension,
  Domain,
  Expr,
  Int,
  Operation,
  Pattern,
  Qualifier,
} from "../syntax/tree.js";
import { LimitExceeded } from "./arithmetic.js";
import { countValues, valuesOf } from "./enumerate.js";
import { valueOfGlobal } from "./globals.js";
import { groundInts, type Ground, type Interval } from "./ground.js";
import { MEANINGS, type Meaning } from "./meanings.js";
import { inDomain } from "./membership.js";
import { checkLength, checkNesting } from "./size.js";
import {
  first,
  hasItems,
  includes,
  isInt,
  isTuple,
  list,
  matrix,
  type Collection,
  type Value,
} from "./values.js";

/** The value of each name. Evaluation writes the names that the expression binds. */
export type Environment = Map<string, Value | undefined>;

interface Remembered<T> {
  readonly memo?: {
    readonly keys: readonly string[];
    recall(environment: Environment, compute: () => T | undefined): T | undefined;
  };
}

/** loops/plan.ts marks what is worth remembering in a copy of a tree. The values are the same without. */
export type Planned = Expr & Remembered<Value>;
export type PlannedDomain = Domain & Remembered<Ground>;

/** Of a generator's domain or list, the values that are worth trying. Nothing if that is all of them. */
export type Candidates = (
  source: Ground | readonly Value[],
  environment: Environment,
) => readonly Value[] | undefined;

export type Generator = Extract<Qualifier, { kind: "over" | "from" }> & {
  readonly candidates?: Candidates;
};

/** The value, or `undefined` where the expression is undefined. Past a limit it throws `InputError`. */
export function evaluate(expr: Planned, environment: Environment): Value | undefined {
  switch (expr.kind) {
    case "int":
    case "bool":
      return expr.value;
    case "name": {
      const value = environment.get(expr.name);
      return value === undefined && expr.type?.kind === "bool" ? false : value;
    }
    default:
      try {
        const value = expr.memo ? recall(expr, environment) : compound(expr, environment);
        return value === undefined && expr.type?.kind === "bool" ? false : value;
      } catch (error) {
        if (error instanceof LimitExceeded && expr.span) fail(error.message, expr.span);
        throw error;
      }
  }
}

export const holds = (expr: Expr, environment: Environment): boolean =>
  evaluate(expr, environment) === true;

const recall = (expr: Planned, environment: Environment): Value | undefined =>
  expr.memo?.recall(environment, () => compound(expr, environment));

function compound(expr: Expr, environment: Environment): Value | undefined {
  if (expr.kind === "op") return operate(expr, environment);
  if (expr.kind === "domain") {
    const domain = ground(expr.domain, environment);
    return domain && { kind: "set", items: valuesOf(domain) };
  }
  if (expr.kind !== "matrix" && expr.kind !== "comprehension") {
    throw new Error(`cannot evaluate a node of kind ${expr.kind}`);
  }
  const items =
    expr.kind === "matrix" ? evaluateAll(expr.items, environment) : entries(expr, environment);
  if (items) checkNesting(items, expr.type);
  if (!items || !expr.index) return items && list(items);
  const index = ground(expr.index, environment);
  return index && countValues(index) === items.length ? matrix(valuesOf(index), items) : undefined;
}

function evaluateAll(exprs: readonly Expr[], environment: Environment): Value[] | undefined {
  const values: Value[] = [];
  for (const expr of exprs) {
    const value = evaluate(expr, environment);
    if (value === undefined) return undefined;
    values.push(value);
  }
  return values;
}

const meanings: Readonly<Partial<Record<string, Meaning>>> = MEANINGS;

function operate(expr: Operation, environment: Environment): Value | undefined {
  const { op, args } = expr;
  const left = args[0]!;
  // The first cases need not evaluate every operand, or list a domain.
  switch (op) {
    case "/\\":
      return args.every((arg) => holds(arg, environment));
    case "\\/":
      return args.some((arg) => holds(arg, environment));
    case "->":
      return !holds(left, environment) || holds(args[1]!, environment);
    case "and":
    case "or":
      if (left.kind !== "comprehension" || left.index) break;
      return quantify(op === "and", left, environment);
    case "catchUndef":
    case "orBlank": {
      const value = evaluate(left, environment);
      return value !== undefined ? value : args[1] ? evaluate(args[1], environment) : null;
    }
    case "in":
    case "restrict": {
      const value = evaluate(left, environment);
      const has = memberTest(args[1]!, environment);
      if (value === undefined || !has) return undefined;
      if (op === "in") return has(value);
      return {
        kind: "function",
        items: (value as Collection).items.filter((pair) => has(first(pair))),
      };
    }
    case "size":
    case "min":
    case "max": {
      const domain = left.kind === "domain" ? ground(left.domain, environment) : undefined;
      if (domain?.kind !== "int") break;
      const { intervals } = domain;
      return op === "size"
        ? countValues(domain)
        : op === "min"
          ? intervals[0]?.[0]
          : intervals.at(-1)?.[1];
    }
  }
  const operands = evaluateAll(args, environment);
  if (expr.global) return operands && valueOfGlobal(expr, expr.global, operands, EVALUATOR);
  const meaning = meanings[op];
  if (!meaning) throw new Error(`'${op}' is not an operator of core form`);
  return operands && meaning(operands as never, expr);
}

const EVALUATOR = { evaluate, ground };

function memberTest(expr: Expr, environment: Environment): ((value: Value) => boolean) | undefined {
  if (expr.kind === "domain") {
    const domain = ground(expr.domain, environment);
    return domain && ((value) => inDomain(value, domain));
  }
  const collection = evaluate(expr, environment);
  return hasItems(collection) ? (value) => includes(collection, value) : undefined;
}

export function bind(pattern: Pattern, value: Value | undefined, environment: Environment): void {
  if (pattern.kind === "name") environment.set(pattern.name, value);
  else if (pattern.kind === "op") {
    pattern.args.forEach((arg, at) =>
      bind(arg, isTuple(value) ? value[at] : undefined, environment),
    );
  }
}

/** Nothing if the generator is undefined. */
export function valuesToTry(
  generator: Generator,
  environment: Environment,
): readonly Value[] | undefined {
  if (generator.kind === "over") {
    const domain = ground(generator.domain, environment);
    return domain && (generator.candidates?.(domain, environment) ?? valuesOf(domain));
  }
  const source = evaluate(generator.source, environment);
  if (!hasItems(source)) return undefined;
  return generator.candidates?.(source.items, environment) ?? source.items;
}

/** Calls `each` for every binding. False if a generator is undefined or `each` returns false. */
export function forEachBinding(
  { qualifiers }: Pick<Comprehension, "qualifiers">,
  environment: Environment,
  each: () => boolean,
  from = 0,
): boolean {
  const qualifier = qualifiers[from];
  if (!qualifier) return each();
  const rest = (): boolean => forEachBinding({ qualifiers }, environment, each, from + 1);
  switch (qualifier.kind) {
    case "if":
      return !holds(qualifier.test, environment) || rest();
    case "let":
      bind(qualifier.pattern, evaluate(qualifier.value, environment), environment);
      return rest();
    case "over":
    case "from": {
      const values = valuesToTry(qualifier, environment);
      if (!values) return false;
      noteEffort(values.length);
      for (const value of values) {
        bind(qualifier.pattern, value, environment);
        if (!rest()) return false;
      }
      return true;
    }
    case "binder":
      throw new Error("a binder is not in core form");
  }
}

function entries(expr: Comprehension, environment: Environment): Value[] | undefined {
  const items: Value[] = [];
  const defined = forEachBinding(expr, environment, () => {
    const value = evaluate(expr.body, environment);
    checkLength(items.length);
    return value !== undefined && items.push(value) > 0;
  });
  return defined ? items : undefined;
}

function quantify(all: boolean, expr: Comprehension, environment: Environment): boolean {
  if (all) return forEachBinding(expr, environment, () => holds(expr.body, environment));
  // A witness does not end the search: a later generator may yet be undefined.
  let found = false;
  const defined = forEachBinding(expr, environment, () => {
    found ||= holds(expr.body, environment);
    return true;
  });
  return defined && found;
}

/** The domain with its expressions evaluated, or `undefined` if one of them is undefined. */
export function ground(domain: PlannedDomain, environment: Environment): Ground | undefined {
  if (!domain.memo) return groundAnew(domain, environment);
  return domain.memo.recall(environment, () => groundAnew(domain, environment));
}

function groundAnew(domain: Domain, environment: Environment): Ground | undefined {
  if (domain.kind === "bool" || domain.kind === "any") return { kind: domain.kind };
  if (domain.kind === "int") {
    const intervals: Interval[] = [];
    for (const range of domain.ranges ?? [{ kind: "interval" }]) {
      if (range.kind === "interval") {
        const low = range.low ? evaluate(range.low, environment) : -Infinity;
        const high = range.high ? evaluate(range.high, environment) : Infinity;
        if (!isInt(low) || !isInt(high)) return undefined;
        intervals.push([low, high]);
      } else {
        const value = evaluate(range.value, environment);
        if (value === undefined) return undefined;
        for (const each of hasItems(value) ? value.items : [value])
          intervals.push([each as Int, each as Int]);
      }
    }
    return groundInts(intervals);
  }
  if (domain.kind === "named" || domain.kind === "combined" || !("items" in domain)) {
    throw new Error("the domain is not in core form");
  }
  const items = domain.items.map((item) => ground(item, environment));
  if (!items.every((item) => item !== undefined)) return undefined;
  if (domain.kind === "matrix") {
    return {
      kind: "matrix",
      items: [items[0]!, items[1]!],
      indefinite: domain.indefinite === true,
    };
  }
  if (!("attributes" in domain)) {
    return domain.kind === "variant"
      ? { kind: "variant", fields: domain.fields ?? [], items }
      : { kind: "tuple", items };
  }
  const attributes = new Map<string, Int>();
  for (const { name, value } of domain.attributes) {
    const amount = value ? evaluate(value, environment) : 1;
    if (!isInt(amount)) return undefined;
    attributes.set(name, amount);
  }
  return hasFirst(items) ? { kind: domain.kind, attributes, items } : undefined;
}
