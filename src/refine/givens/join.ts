/**
 * Lists the solutions of some conditions on parameters by reading the parameters, and not by trying every
 * value. For the unknowns `u` and `v`,
 *
 *     exists k : int(1..size) . from[k] = u /\ to[k] = v
 *
 * becomes `[ (from[k], to[k]) | k : int(1..size) ]`. A solution may be listed more than once.
 */
import { concat, entering, isList, itemsOf, loopOf, over, single } from "../../algebra/lists.js";
import { conjuncts, isTrue } from "../../algebra/scalars.js";
import { isOp } from "../../syntax/build.js";
import { contains, mapQualifier, mentions, substitute } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Name, Qualifier, Range } from "../../syntax/tree.js";
import { inScalarDomain } from "../loops/extent.js";
import { mayBeUndefined } from "../loops/partiality.js";
import { mapItems } from "../loops/walk.js";
import type { Scope } from "../scope.js";

export interface Problem {
  /** Those that no qualifier binds yet, with the variables of `loops` among them. */
  readonly unknowns: ReadonlySet<string>;
  readonly loops: readonly Qualifier[];
  readonly goals: readonly Expr[];
  /** What to list for each solution. */
  readonly item: Expr;
}

/** Each disjunction doubles the list's text, so only this many are followed inside one another. */
const MOST_SPLITS = 3;

/** The loop of an `exists`. */
export function witnessesOf(test: Expr): Comprehension | undefined {
  const list = isOp(test, "or") ? test.args[0] : undefined;
  return list?.kind === "comprehension" ? list : undefined;
}

/** What a witness has to meet. */
export const goalsOf = ({ qualifiers, body }: Comprehension): Expr[] =>
  [...qualifiers.flatMap((each) => (each.kind === "if" ? each.test : [])), body]
    .flatMap(conjuncts)
    .filter((goal) => !isTrue(goal));

/** A subject, and the value or the listed values that a test allows it. */
export interface Tie {
  readonly subject: Expr;
  readonly source: Expr;
}

export function tiesOf(test: Expr): Tie[] {
  if (isOp(test, "=")) {
    const [a, b] = test.args;
    const both = [
      { subject: a, source: b },
      { subject: b, source: a },
    ];
    return a.type?.kind === "int" && b.type?.kind === "int" ? both : [];
  }
  if (!isOp(test, "in")) return [];
  const [subject, source] = test.args;
  const ranges = source.kind === "domain" && source.domain.kind === "int" && source.domain.ranges;
  // An interval may be far longer than the parameters that state it.
  return ranges && ranges.every(({ kind }) => kind !== "interval") ? [{ subject, source }] : [];
}

const isKnown = (expr: Expr, { unknowns }: Problem): boolean =>
  !contains(expr, (each) => each.kind === "name" && unknowns.has(each.name));

/** A list with no items is undefined where a bound of one of its loops is. */
const hasUndefinedBound = (pattern: Name, domain: Domain, scope: Scope): boolean =>
  mayBeUndefined(over([{ kind: "over", pattern, domain }], single(pattern)), scope);

/** Whether the values that are listed surely lie in the other domain. */
function liesWithin(listed: Domain, domain: Domain, scope: Scope): boolean {
  const isInside = (value: Expr, inner: Scope): Expr => inScalarDomain(value, domain, inner);
  const holds = (range: Range): boolean => {
    if (range.kind === "interval") return false;
    if (range.kind === "single") return isTrue(isInside(range.value, scope));
    return isList(range.value) && itemsOf(mapItems(range.value, scope, isInside)).every(isTrue);
  };
  return listed.kind === "int" && !!listed.ranges?.every(holds);
}

/** What is left once the unknown has a value. That has to lie in the domain of its loop, unless `isSure` says that it does. */
function settling(
  problem: Problem,
  { name }: Name,
  value: Expr,
  scope: Scope,
  isSure: (domain: Domain) => boolean = () => false,
): Problem {
  const values = new Map([[name, value]]);
  const put = (expr: Expr): Expr => substitute(expr, values);
  const own = problem.loops.find((each) => loopOf(each).name === name);
  const domain = own && loopOf(own).domain;
  const inRange = domain && !isSure(domain) ? conjuncts(inScalarDomain(value, domain, scope)) : [];
  return {
    unknowns: new Set([...problem.unknowns].filter((each) => each !== name)),
    loops: problem.loops.filter((each) => each !== own).map((each) => mapQualifier(each, put)),
    goals: [...inRange.filter((each) => !isTrue(each)), ...problem.goals.map(put)],
    item: put(problem.item),
  };
}

const without = (problem: Problem, goal: Expr): Problem => ({
  ...problem,
  goals: problem.goals.filter((each) => each !== goal),
});

function under(
  qualifier: Qualifier,
  scope: Scope,
  splits: number,
  rest: (scope: Scope) => Problem,
): Expr | undefined {
  const inner = entering(scope, qualifier);
  const list = solutionsOf(rest(inner), inner, splits);
  return list && over([qualifier], list);
}

/** A goal that says what an unknown is, in terms of what is known. An equation is the better kind. */
function givingValues(problem: Problem): (Tie & { goal: Expr; subject: Name }) | undefined {
  const found = problem.goals.flatMap((goal) =>
    tiesOf(goal).flatMap(({ subject, source }) =>
      subject.kind === "name" && !isKnown(subject, problem) && isKnown(source, problem)
        ? { goal, subject, source }
        : [],
    ),
  );
  return found.find(({ source }) => source.kind !== "domain") ?? found[0];
}

/** A loop that can be run. One whose variable no goal could give is the better kind. */
function nextLoop(problem: Problem): Qualifier | undefined {
  const ready = problem.loops.filter((each) =>
    isKnown({ kind: "domain", domain: loopOf(each).domain }, problem),
  );
  const subjects = problem.goals.flatMap(tiesOf).map(({ subject }) => subject);
  const isSubject = (loop: Qualifier): boolean =>
    subjects.some((each) => each.kind === "name" && each.name === loopOf(loop).name);
  return ready.find((each) => !isSubject(each)) ?? ready[0];
}

/** Nothing if some unknown has no loop and no goal gives it, or if the list might be undefined. */
export function solutionsOf(problem: Problem, scope: Scope, splits = 0): Expr | undefined {
  const { unknowns, loops, goals, item } = problem;
  const test = goals.find((goal) => isKnown(goal, problem));
  if (test) return under({ kind: "if", test }, scope, splits, () => without(problem, test));

  const given = givingValues(problem);
  if (given) {
    const { goal, subject, source } = given;
    const rest = without(problem, goal);
    if (source.kind !== "domain") {
      if (mayBeUndefined(source, scope)) return undefined;
      return solutionsOf(settling(rest, subject, source, scope), scope, splits);
    }
    if (hasUndefinedBound(subject, source.domain, scope)) return undefined;
    const loop: Qualifier = { kind: "over", pattern: subject, domain: source.domain };
    return under(loop, scope, splits, (inner) =>
      settling(rest, subject, subject, inner, (domain) => liesWithin(source.domain, domain, scope)),
    );
  }

  // While a goal can give a value, the others wait to be tested.
  const isTied = goals.flatMap(tiesOf).some(({ subject }) => subject.kind === "name");
  for (const goal of isTied && nextLoop(problem) ? [] : goals) {
    const others = without(problem, goal).goals;
    const witnesses = witnessesOf(goal);
    if (witnesses) {
      const own = witnesses.qualifiers.filter(({ kind }) => kind === "over");
      const opened = {
        unknowns: new Set([...unknowns, ...own.map((each) => loopOf(each).name)]),
        loops: [...own, ...loops],
        goals: [...goalsOf(witnesses), ...others],
        item,
      };
      return solutionsOf(opened, scope, splits);
    }
    if (isOp(goal, "\\/") && splits < MOST_SPLITS) {
      const lists = goal.args.map((each) =>
        solutionsOf({ ...problem, goals: [...conjuncts(each), ...others] }, scope, splits + 1),
      );
      return lists.every((each) => each !== undefined) ? concat(lists) : undefined;
    }
  }

  const loop = nextLoop(problem);
  if (!loop) {
    const isDone = goals.length === 0 && ![...unknowns].some((name) => mentions(item, name));
    return isDone && loops.length === 0 ? single(item) : undefined;
  }
  const { name, variable, domain } = loopOf(loop);
  if (domain.kind === "matrix" || hasUndefinedBound(variable, domain, scope)) return undefined;
  return under(loop, scope, splits, () => ({
    ...problem,
    unknowns: new Set([...unknowns].filter((each) => each !== name)),
    loops: loops.filter((each) => each !== loop),
  }));
}
