/** The values of a domain in normal form: looping over them, counting them, and testing a scalar against them. */
import { domainOfLeaf } from "../../algebra/facts.js";
import { EMPTY, single } from "../../algebra/lists.js";
import { constantValue, isKnown } from "../../algebra/prove.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  and,
  compareInts,
  extreme,
  isFalse,
  isTrue,
  minus,
  offset,
  or,
  times,
  ZERO,
} from "../../algebra/scalars.js";
import { isFinite } from "../../check/finiteness.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  integer,
  isOp,
  operation,
  TRUE,
  tupleOf,
} from "../../syntax/build.js";
import { isStaticDomain, same } from "../../syntax/traverse.js";
import type { Domain, Expr, IntDomain, Pattern, Range } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import { unchecked, unpinnable, type Each, type Scope } from "../scope.js";
import { widened } from "./bounds.js";
import { any, hasItem, lengthOf } from "./folds.js";
import { loop, mapItems, when } from "./walk.js";

/** Loops over a domain in normal form. The loops take their names from the pattern. */
export function overDomain(
  named: Pattern | string,
  domain: Domain,
  scope: Scope,
  each: Each,
): Expr {
  const name = typeof named === "string" ? named : named.kind === "name" ? named.name : "i";
  if (domain.kind === "any") return EMPTY;
  if (domain.kind === "tuple") {
    const step = (values: Expr[], inner: Scope): Expr => {
      const item = domain.items[values.length];
      if (!item) return each(tupleOf(values), inner);
      const part =
        (typeof named !== "string" && isOp(named, "tuple") && named.args[values.length]) || name;
      return overDomain(part, item, inner, (value, deeper) => step([...values, value], deeper));
    };
    return step([], scope);
  }
  if (domain.kind !== "int" && domain.kind !== "bool")
    return scope.rewriter.overEncodings(name, domain, scope, each);
  if (isStaticDomain(domain)) return loop(name, domain, scope, each);
  return loop(name, widened(domain, scope), scope, (value, inner) =>
    when(inScalarDomain(value, domain, inner), unpinnable(inner), (deeper) => each(value, deeper)),
  );
}

export const valuesIn = (domain: Domain, scope: Scope): Expr =>
  overDomain("i", domain, unchecked(unpinnable(scope)), single);

export function sizeOf(domain: Domain, scope: Scope): Expr {
  if (domain.kind === "bool") return integer(2);
  if (domain.kind === "tuple") return times(domain.items.map((item) => sizeOf(item, scope)));
  const ends = endsOfInterval(domain);
  if (ends) return extreme("max", [ZERO, offset(minus(ends.high, ends.low), 1)], scope);
  if (domain.kind !== "int" || !isStaticDomain(domain))
    return lengthOf(valuesIn(domain, scope), scope);
  const constant = constantValue(operation("size", [domainAsSet(domain)], INT), scope);
  if (constant !== undefined) return integer(constant);
  // Not through `lengthOf`, which would ask for this very size.
  const pattern = freshVariable("i", INT);
  return operation("sum", [comprehension([{ kind: "over", pattern, domain }], integer(1))], INT);
}

export function isNonEmpty(domain: Domain, scope: Scope): Expr {
  if (domain.kind === "bool") return TRUE;
  if (domain.kind !== "int") return hasItem(valuesIn(domain, scope), scope);
  const inhabited = (range: Range): Expr => {
    if (range.kind === "members") return hasItem(range.value, scope);
    return range.kind === "interval" && range.low && range.high
      ? compareInts("<=", range.low, range.high, scope)
      : TRUE;
  };
  return domain.ranges ? or(domain.ranges.map(inhabited)) : TRUE;
}

function inIntDomain(value: Expr, domain: IntDomain, scope: Scope): Expr {
  const { ranges } = domain;
  if (!ranges) return TRUE;
  const own = domainOfLeaf(value, scope);
  const listed = (range: Range): boolean =>
    ranges.some((each) =>
      same<Domain>({ kind: "int", ranges: [each] }, { kind: "int", ranges: [range] }),
    );
  if (own === domain || (own?.kind === "int" && own.ranges?.every(listed))) return TRUE;
  const direct = operation("in", [value, domainAsSet(domain)], BOOL);
  const usable = isStaticDomain(domain) && isFinite(domain);
  if (usable && (ranges.length > 12 || ranges.some(({ kind }) => kind === "members"))) {
    return isKnown(direct, scope) ? TRUE : direct;
  }
  const tests = ranges.map((range) => {
    if (range.kind === "single") return compareInts("=", value, range.value, scope);
    if (range.kind === "members") {
      return any(
        mapItems(range.value, scope, (item, inner) => compareInts("=", value, item, inner)),
        scope,
      );
    }
    const { low, high } = range;
    return and([
      low ? compareInts(">=", value, low, scope) : TRUE,
      high ? compareInts("<=", value, high, scope) : TRUE,
    ]);
  });
  if (!usable || tests.some(isTrue) || tests.filter((test) => !isFalse(test)).length < 2)
    return or(tests);
  return isKnown(direct, scope) ? TRUE : direct;
}

export function inScalarDomain(value: Expr, domain: Domain, scope: Scope): Expr {
  return domain.kind === "int" ? inIntDomain(value, domain, unchecked(unpinnable(scope))) : TRUE;
}
