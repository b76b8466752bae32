/** Terms of the form `toInt(guard) * value` that a linear expression can stand for. */
import { isOp } from "../syntax/build.js";
import { mentions, same } from "../syntax/traverse.js";
import type { Expr } from "../syntax/tree.js";
import type { Facts, Loop } from "./facts.js";
import { provesAtMost, provesNatural } from "./prove.js";
import { endsOfInterval } from "./ranges.js";
import { and, conjuncts, isValue, minus, offset, times, toInt } from "./scalars.js";

const factorsOf = (term: Expr): readonly Expr[] => (isOp(term, "*") ? term.args : [term]);

/** The value where the guard holds, and 0 elsewhere. A factor that is 0 unless it is positive guards itself. */
export function guardedTerm(guard: Expr, value: Expr, facts: Facts): Expr {
  const isIdle = (test: Expr): boolean =>
    isOp(test, ">") &&
    isValue(test.args[1], 0) &&
    factorsOf(value).some((factor) => same(factor, test.args[0])) &&
    provesNatural(test.args[0], facts);
  return times([toInt(and(conjuncts(guard).filter((test) => !isIdle(test)))), value]);
}

/** `sum k : int(1..n) . toInt(k <= c) * x` is `c * x`, where `c` lies between 0 and `n`. */
export function asMultiple(
  { name, domain }: Omit<Loop, "kind">,
  term: Expr,
  facts: Facts,
): Expr | undefined {
  const ends = endsOfInterval(domain);
  const factors = factorsOf(term);
  const flag = factors.find((factor) => isOp(factor, "toInt"));
  const tests = isOp(flag, "toInt") ? conjuncts(flag.args[0]) : [];
  const limit = tests.find((test) => mentions(test, name));
  if (!ends || !isOp(limit, "<=") || limit.args[0].kind !== "name" || limit.args[0].name !== name)
    return undefined;
  const count = offset(minus(limit.args[1], ends.low), 1);
  const multiple = times([
    toInt(and(tests.filter((test) => test !== limit))),
    ...factors.filter((factor) => factor !== flag),
    count,
  ]);
  const inRange = provesNatural(count, facts) && provesAtMost(limit.args[1], ends.high, facts);
  return inRange && !mentions(multiple, name) ? multiple : undefined;
}
