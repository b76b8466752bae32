/**
 * Givens get their values in stages. Within one, no domain and no loop depends on another of its givens,
 * so they can all be decision variables of one specification, with the conditions as its constraints.
 */
import { statementsOf, type Specification } from "../check/specification.js";
import { domainAsSet } from "../syntax/build.js";
import type { Span } from "../syntax/diagnostic.js";
import { freeNames } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import { expressionsOf, givensIn, declaredGivens, loopDomainsIn, type Given } from "./givens.js";
import { sizeAt } from "./guide.js";
import type { Ranges } from "./ranges.js";

export interface Condition {
  readonly value: Expr;
  readonly span: Span;
  readonly givens: readonly string[];
}

export interface Stage {
  readonly givens: readonly Given[];
  /** Those that can be decided once this stage has its values, and no sooner. */
  readonly conditions: readonly Condition[];
}

/** The givens that the loops of an expression range by, also inside the lettings that it uses. */
function loopGivens(spec: Specification, expr: Expr): string[] {
  const used = freeNames(expr);
  const loops = loopDomainsIn(expr);
  for (const { name, value } of statementsOf(spec, "letting").toReversed()) {
    if (!used.has(name)) continue;
    for (const each of freeNames(value)) used.add(each);
    loops.push(...loopDomainsIn(value));
  }
  return loops.flatMap((each) => givensIn(spec, each));
}

export function stagesOf(spec: Specification, ranges: Ranges): Stage[] {
  const conditions = statementsOf(spec, "where").map(({ value, span }) => ({
    value,
    span,
    givens: givensIn(spec, value),
    loops: loopGivens(spec, value),
  }));
  const levels = new Map<string, number>();
  const levelOf = (names: readonly string[]): number =>
    Math.max(-1, ...names.map((name) => levels.get(name) ?? -1));
  const givens = declaredGivens(spec);
  for (const given of givens) {
    const { name } = given;
    const limits = [name, sizeAt(name)].flatMap((each) => ranges.get(each) ?? []).map(domainAsSet);
    const needs = [
      ...[...expressionsOf(given), ...limits].flatMap((each) => givensIn(spec, each)),
      ...conditions.flatMap((each) =>
        each.givens.includes(name) && !each.loops.includes(name) ? each.loops : [],
      ),
    ];
    // An enum is a type, so it cannot be solved for, and has the first stage to itself.
    levels.set(name, given.kind === "enum" ? 0 : Math.max(1, levelOf(needs) + 1));
  }
  return [...new Set(levels.values())]
    .sort((a, b) => a - b)
    .map((level) => ({
      givens: givens.filter(({ name }) => levels.get(name) === level),
      conditions: conditions.filter((each) => levelOf(each.givens) === level),
    }));
}
