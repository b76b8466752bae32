/**
 * Removes what refinement leaves behind and no modeller would write. Proofs here draw on the declarations and the
 * enclosing loops, but on no condition: `tidy` may turn one into a premise, past which Savile Row still evaluates.
 */
import { assuming, dimensionsOf, domainOfLeaf } from "../../algebra/facts.js";
import { insideLoops, isList, loopOf, over, single } from "../../algebra/lists.js";
import { provesAtMost } from "../../algebra/prove.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  and,
  conjuncts,
  iff,
  implies,
  isTrue,
  isValue,
  negate,
  not,
  offset,
  or,
  toInt,
  ZERO,
} from "../../algebra/scalars.js";
import { isClosed } from "../../refine/givens/derived.js";
import { isNonEmpty } from "../../refine/loops/extent.js";
import { all, any } from "../../refine/loops/folds.js";
import { mayBeUndefined } from "../../refine/loops/partiality.js";
import type { Scope } from "../../refine/scope.js";
import { comprehension, interval, isOp, TRUE } from "../../syntax/build.js";
import { contains, isStatic, mapChildren, mentions, same } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Operation, Qualifier } from "../../syntax/tree.js";

/** `mayBeUndefined` takes a matrix whose dimensions it does not know to have every index. */
function isDefined(expr: Expr, scope: Scope): boolean {
  const isUnknown = (each: Expr): boolean =>
    isOp(each, "index") &&
    !isList(each.args[0]) &&
    dimensionsOf(each.args[0], scope).length !== each.args.length - 1;
  return !contains(expr, isUnknown) && !mayBeUndefined(expr, scope);
}

/** `k : int(1..n), k > 1` is `k : int(2..n)`, and `k : int(1..n), k <= count[i]` is `k : int(1..count[i])`. */
function narrowed(loop: Qualifier, test: Expr, scope: Scope): Domain | undefined {
  if (loop.kind !== "over" || loop.domain.kind !== "int" || loop.domain.alias) return undefined;
  const ends = endsOfInterval(loop.domain);
  const [subject, limit] = test.kind === "op" ? test.args : [];
  if (!ends || !limit || loop.domain.members || !same(subject, loop.pattern)) return undefined;
  if (isOp(test, ">") && ends.low.kind === "int" && same(limit, ends.low))
    return interval(offset(limit, 1), ends.high);
  const isEntry = isOp(test, "<=") && isOp(limit, "index") && !mentions(limit, loopOf(loop).name);
  return isEntry && isDefined(limit, scope) && provesAtMost(limit, ends.high, scope)
    ? interval(ends.low, limit)
    : undefined;
}

function withNarrowLoops(list: Comprehension, scope: Scope): Comprehension {
  const qualifiers: Qualifier[] = [];
  for (const each of list.qualifiers) {
    if (each.kind === "if" && isTrue(each.test)) continue;
    const last = qualifiers.at(-1);
    const domain = each.kind === "if" && last && narrowed(last, each.test, scope);
    if (domain && last.kind === "over") qualifiers.splice(-1, 1, { ...last, domain });
    else qualifiers.push(each);
  }
  return qualifiers.length < list.qualifiers.length ? { ...list, qualifiers } : list;
}

/** Under `forAll` and `exists`, a loop whose variable nothing reads only says that its domain has a value. */
function withoutIdleLoops(fold: Operation, list: Comprehension, scope: Scope): Expr {
  const { qualifiers, body } = list;
  const isIdle = (each: Qualifier, at: number): boolean =>
    each.kind === "over" &&
    each.domain.kind !== "matrix" &&
    !mentions(comprehension(qualifiers.slice(at + 1), body), loopOf(each).name) &&
    isDefined(comprehension([each], ZERO), scope);
  const idle = qualifiers.filter(isIdle);
  if (idle.length === 0) return fold;
  const kept = qualifiers.flatMap((each): Qualifier[] => {
    if (!idle.includes(each)) return [each];
    const some = isNonEmpty(loopOf(each).domain, scope);
    return isTrue(some) ? [] : conjuncts(some).map((test) => ({ kind: "if", test }));
  });
  return (fold.op === "and" ? all : any)(over(kept, single(body)), scope);
}

/** Whether these are `x = 1`, `x = 2` and so on, for every value that `x` can have. */
function listsEveryValue(tests: readonly Expr[], scope: Scope): boolean {
  const [subject] = isOp(tests[0], "=") ? tests[0].args : [];
  const domain = subject && domainOfLeaf(subject, scope);
  const { low, high } = (domain && endsOfInterval(domain)) ?? {};
  if (!subject || low?.kind !== "int" || !same(high, offset(low, tests.length - 1))) return false;
  const isListed = (value: Expr): boolean =>
    tests.some(
      (test) => isOp(test, "=") && same(test.args[0], subject) && same(test.args[1], value),
    );
  return tests.every((_, at) => isListed(offset(low, at))) && isDefined(subject, scope);
}

/**
 * A given's slots have a value to hold even where its members' domain is empty, so each use tests that it is a member.
 * Inside a loop over that domain, it always is.
 */
function isInRange(test: Expr, { qualifiers }: Comprehension, scope: Scope): boolean {
  if (!isOp(test, "<=") || !isOp(test.args[0], "index") || !isStatic(test)) return false;
  const [entry, limit] = test.args;
  const loops = qualifiers.flatMap((each) => (each.kind === "over" ? each.domain : []));
  const some = loops.flatMap((domain) => (endsOfInterval(domain) ? isNonEmpty(domain, scope) : []));
  const isSafe = !isClosed(entry, scope) && isDefined(entry, scope) && isDefined(limit, scope);
  return isSafe && provesAtMost(entry, limit, assuming(scope, and(some)));
}

function withoutRangeTests(list: Comprehension, scope: Scope): Comprehension {
  const isCount = isOp(list.body, "toInt");
  const tests = conjuncts(isOp(list.body, "toInt") ? list.body.args[0] : list.body);
  const kept = tests.filter((test) => !isInRange(test, list, scope));
  if (kept.length === tests.length || kept.length === 0) return list;
  return { ...list, body: isCount ? toInt(and(kept)) : and(kept) };
}

/** `0 <= n - 1` is `1 <= n`. */
function withConstantAlone(test: Operation): Expr {
  const side = test.args.find((arg) => isOp(arg, "-") || isOp(arg, "+"));
  if (side?.kind !== "op" || !test.args.some((arg) => isValue(arg, 0))) return test;
  const [term, amount, ...others] = side.args;
  if (!term || amount?.kind !== "int" || others.length > 0 || !isStatic(term)) return test;
  const limit = side.op === "-" ? amount : negate(amount);
  return { ...test, args: test.args.map((arg) => (arg === side ? term : limit)) };
}

/** An operand may have turned out to be a constant, or to have the same connective. */
function rejoined(expr: Operation): Expr {
  const [a, b] = expr.args as [Expr, Expr];
  if (expr.op === "/\\") return and(expr.args);
  if (expr.op === "\\/") return or(expr.args);
  if (!expr.args.some(({ kind }) => kind === "bool")) return expr;
  if (expr.op === "->") return implies(a, b);
  if (expr.op === "<->") return iff(a, b);
  if (expr.op === "!") return not(a);
  return expr.op === "toInt" ? toInt(a) : expr;
}

export function withoutLeftovers(expr: Expr, scope: Scope): Expr {
  if (expr.kind === "comprehension") {
    const inside = insideLoops(expr, scope);
    const list = mapChildren(expr, (child) => withoutLeftovers(child, inside));
    return list.kind === "comprehension"
      ? withoutRangeTests(withNarrowLoops(list, inside), inside)
      : list;
  }
  const mapped = mapChildren(expr, (child) => withoutLeftovers(child, scope));
  const each = mapped !== expr && mapped.kind === "op" ? rejoined(mapped) : mapped;
  if (each.kind !== "op") return each;
  const [first] = each.args as [Expr];
  switch (each.op) {
    case "catchUndef":
      return first.type?.kind === "int" && isDefined(first, scope) ? first : each;
    case "flatten":
      return dimensionsOf(first, scope).length === 1 && each.args.length === 1 ? first : each;
    case "and":
    case "or":
      if (first.kind !== "comprehension") return each;
      return withoutIdleLoops(each, first, insideLoops(first, scope));
    case "\\/":
      return listsEveryValue(each.args, scope) ? TRUE : each;
    case "=":
    case "!=":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return withConstantAlone(each);
    default:
      return each;
  }
}
