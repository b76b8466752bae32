/** Chooses the values that a generator need try. The tests that it goes by are still made on each. */
import { InputError } from "../../syntax/diagnostic.js";
import type { Domain, Expr } from "../../syntax/tree.js";
import { LimitExceeded } from "../arithmetic.js";
import { countValues, valuesOf } from "../enumerate.js";
import { ground, holds, type Candidates, type Environment, type Generator } from "../evaluate.js";
import type { Ground } from "../ground.js";
import type { Value } from "../values.js";
import { narrowed, type Comparison } from "./bounds.js";
import { matching, type Lookup } from "./lookup.js";
import type { Memo } from "./memo.js";

export interface Guide {
  /** Those of the later generators that stand before a test. If one is undefined, no value may be skipped. */
  readonly passed: readonly Domain[];
  /** Tests that do not depend on the generator. */
  readonly premises: readonly Expr[];
  readonly comparisons: readonly Comparison[];
  readonly lookup?: Lookup;
  /** The listed domain, where a lookup needs it again and again. */
  readonly listings?: Memo<readonly Value[]>;
}

/** Trying this many values costs no more than working out which to try. */
const FEW = 2;

const isShort = (source: Ground | readonly Value[]): boolean =>
  "kind" in source ? source.kind === "int" && countValues(source) <= FEW : source.length <= FEW;

function select(
  { pattern }: Generator,
  { passed, premises, comparisons, lookup, listings }: Guide,
  source: Ground | readonly Value[],
  environment: Environment,
): readonly Value[] | undefined {
  if (!passed.every((domain) => ground(domain, environment))) return undefined;
  if (!premises.every((premise) => holds(premise, environment))) return [];
  if (!("kind" in source)) return lookup && matching(source, pattern, lookup, environment);
  let left = source;
  if (source.kind === "int" && pattern.kind === "name") {
    let { intervals } = source;
    for (const comparison of comparisons)
      intervals = narrowed(intervals, pattern.name, comparison, environment);
    left = { kind: "int", intervals };
  }
  if (!lookup || !listings || isShort(left)) return left === source ? undefined : valuesOf(left);
  const listed = listings.recall(
    environment,
    () => valuesOf(source),
    ({ length }) => length,
  );
  const most = left === source ? listed.length : countValues(left);
  return (
    matching(listed, pattern, lookup, environment, most) ??
    (left === source ? listed : valuesOf(left))
  );
}

export function candidatesBy(generator: Generator, guide: Guide): Candidates {
  let hasFailed = false;
  return (source, environment) => {
    if (hasFailed || isShort(source)) return undefined;
    try {
      return select(generator, guide, source, environment);
    } catch (error) {
      // A test is made here without the earlier ones that guard it. The loop meets the error if it is real.
      if (!(error instanceof InputError || error instanceof LimitExceeded)) throw error;
      hasFailed = true;
      return undefined;
    }
  };
}
