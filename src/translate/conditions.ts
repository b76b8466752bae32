/** The conditions that a declaration's domain puts on an instance. */
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { evaluate, ground, type Environment } from "../evaluate/evaluate.js";
import type { Ground } from "../evaluate/ground.js";
import { isInt } from "../evaluate/values.js";
import { integer, isCollectionDomain } from "../syntax/build.js";
import { fail, InputError, isStackOverflow, TOO_DEEP, type Span } from "../syntax/diagnostic.js";
import type { Dialect, Domain, Expr } from "../syntax/tree.js";
import { whyUndefined } from "./explain.js";

export interface Conditions {
  readonly environment: Environment;
  readonly dialect: Dialect;
  /** False of an expression that needs a parameter which is missing or faulty. */
  isReady(expr: Expr): boolean;
}

/** Gives a place to a limit that was passed outside any expression, as in listing a domain. */
export function withinLimits<T>(span: Span, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof LimitExceeded) fail(error.message, span);
    throw isStackOverflow(error) ? new InputError([{ ...TOO_DEEP, span }]) : error;
  }
}

/** A bound or size has to be defined. */
export function required(what: string, expr: Expr, environment: Environment): void {
  if (evaluate(expr, environment) !== undefined) return;
  const { span, reason } = whyUndefined(expr, environment);
  fail(`${what} is undefined`, span, reason);
}

/** Bounds are defined, sizes are not negative, and in Essence 1.2 no index range is empty. */
export function checkDeclaredDomain(name: string, domain: Domain, conditions: Conditions): void {
  const { environment, isReady } = conditions;
  for (const range of (domain.kind === "int" && domain.ranges) || []) {
    for (const bound of range.kind === "interval" ? [range.low, range.high] : [range.value]) {
      if (bound && isReady(bound))
        required(`a bound in the domain of '${name}'`, bound, environment);
    }
  }
  for (const { name: word, value, span } of isCollectionDomain(domain) ? domain.attributes : []) {
    const amount = value && isReady(value) ? evaluate(value, environment) : undefined;
    if (isInt(amount) && amount < 0) {
      fail(`'${word}' in the domain of '${name}' is ${amount}, but cannot be negative`, span);
    }
  }
  if (!("items" in domain)) return;
  for (const item of domain.items) checkDeclaredDomain(name, item, conditions);
  const index = domain.items[0];
  if (domain.kind !== "matrix" || conditions.dialect !== "1.2") return;
  const values = isReady({ kind: "domain", domain: index }) && ground(index, environment);
  if (values && values.kind === "int" && values.intervals.length === 0) {
    const hint = "Essence 1.2 requires at least one index value; --dialect 1.3 does not";
    fail(`an index domain of '${name}' is empty`, index.span, hint);
  }
}

/** A declared domain whose bounds are defined. An undefined attribute leaves it no values. */
export function groundDeclared(domain: Domain, environment: Environment): Ground {
  const settle = <D extends Domain>(each: D): D => {
    if (!("items" in each)) return each;
    const settled = { ...each, items: each.items.map(settle) };
    const faulty =
      isCollectionDomain(each) &&
      each.attributes.some(({ value }) => value && evaluate(value, environment) === undefined);
    return faulty ? { ...settled, attributes: [{ name: "size", value: integer(-1) }] } : settled;
  };
  const result = ground(domain, environment) ?? ground(settle(domain), environment);
  return result ?? fail("a bound in this domain is undefined", domain.span);
}
