/**
 * A sum that each of several cases fixes, where one case has to hold, can take only those values. That is
 * how `x = m -> end - start = length[m]` tells a global what the duration `end - start` can be.
 */
import { cached } from "../../syntax/containers.js";
import type { Store } from "../build/store.js";
import type { Constraint } from "../constraints.js";
import { between, intersect, sizeOf, unite } from "../ranges.js";
import type { Terms, Variable } from "../variables.js";

/** That a variable has a value. */
type Fixing = readonly [variable: Variable, value: bigint];

const keyOf = (terms: Terms, sign: bigint): string =>
  terms.map(([coefficient, { id }]) => `${coefficient * sign} ${id}`).join();

/** From an equation to what it says of a variable, which may be defined as a sum. */
function readerOf(
  constraints: readonly Constraint[],
): (equation?: Constraint) => Fixing | undefined {
  const sums = new Map<string, (total: bigint) => Fixing>();
  for (const each of constraints) {
    if (each.kind !== "linear" || each.truth || !each.defines) continue;
    const { terms, total: offset, defines } = each;
    if (!terms.some(([coefficient, own]) => own === defines && coefficient === -1n)) continue;
    const others = terms.filter(([, own]) => own !== defines);
    for (const sign of [1n, -1n])
      sums.set(keyOf(others, sign), (total) => [defines, sign * total - offset]);
  }
  return (equation) => {
    if (equation?.kind === "linear" && equation.relation === "eq")
      return sums.get(keyOf(equation.terms, 1n))?.(equation.total);
    const isTest = equation?.kind === "test" && equation.relation === "eq";
    return isTest ? [equation.operand, equation.value] : undefined;
  };
}

/** Lists of Booleans of which at least one is true. */
function coversIn(constraints: readonly Constraint[]): (readonly Variable[])[] {
  const covers: (readonly Variable[])[] = [];
  const tests = new Map<Variable, Map<bigint, Variable>>();
  for (const each of constraints) {
    if (each.kind === "test" && each.relation === "eq")
      cached(tests, each.operand, () => new Map()).set(each.value, each.truth);
    if (each.kind === "clause" && !each.truth && each.negative.length === 0)
      covers.push(each.positive);
    if (each.kind === "linear" && !each.truth && each.relation === "eq" && each.total !== 0n) {
      const flags = each.terms.flatMap(([, { flag }]) => flag ?? []);
      if (flags.length === each.terms.length) covers.push(flags);
    }
  }
  for (const [{ domain }, truths] of tests) {
    const tested = unite([...truths.keys()].flatMap((value) => between(value, value)));
    if (sizeOf(intersect(domain, tested)) === sizeOf(domain)) covers.push([...truths.values()]);
  }
  return covers;
}

/** Narrows the domains in the store, if the model has a global to gain by it, and is true if any changes. Throws `Unsatisfiable`. */
export function narrowByCases(store: Store, constraints: readonly Constraint[]): boolean {
  if (!constraints.some(({ kind }) => kind === "global")) return false;
  const fixingBy = readerOf(constraints);
  const meanings = new Map<Variable, Constraint>();
  for (const each of constraints)
    if ((each.kind === "linear" || each.kind === "test") && each.truth)
      meanings.set(each.truth, each);

  let changed = false;
  const allow = (variable: Variable, values: readonly bigint[]): void => {
    const set = unite(values.flatMap((value) => between(value, value)));
    changed = store.restrict(variable, set) || changed;
  };
  const implied = new Map<Variable, Map<Variable, bigint>>();
  for (const each of constraints) {
    const outright = each.kind === "linear" && !each.truth && !each.defines && fixingBy(each);
    if (outright) allow(outright[0], [outright[1]]);
    if (each.kind !== "clause" || each.truth) continue;
    const [conclusion, ...others] = each.positive;
    const [premise, ...more] = each.negative;
    if (!conclusion || !premise || others.length + more.length > 0) continue;
    const fixing = fixingBy(meanings.get(conclusion));
    if (fixing) cached(implied, premise, () => new Map()).set(...fixing);
  }
  for (const cover of implied.size > 0 ? coversIn(constraints) : []) {
    const cases = cover.map((truth) => implied.get(truth));
    for (const variable of cases[0]?.keys() ?? []) {
      const values = cases.flatMap((own) => own?.get(variable) ?? []);
      if (values.length === cases.length) allow(variable, values);
    }
  }
  return changed;
}
