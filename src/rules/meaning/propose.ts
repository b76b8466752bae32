/**
 * Guesses what a pattern's metavariables stand for in a fact, both in normal form. It looks only at the
 * parts that hold metavariables, so a guess counts only once entail.ts has proved the pattern with it.
 */
import { alike, canonical } from "../../algebra/canonical.js";
import { toExpr } from "../../algebra/linear.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { isTrue } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  interval,
  isOp,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import {
  contains,
  isStatic,
  mapChildren,
  mentions,
  same,
  substitute,
  visit,
} from "../../syntax/traverse.js";
import type { Expr, Qualifier } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import {
  appliedName,
  filledIn,
  type Abstraction,
  type LoopPattern,
} from "../patterns/loop-pattern.js";
import type { LoopMatch } from "../patterns/match-loops.js";
import { noteGenerated } from "../patterns/phrasing.js";
import {
  allOf,
  comparedSum,
  negated,
  operandsOf,
  quantifiedBy,
  readable,
  type Loop,
} from "./formulas.js";
import {
  added,
  atomSum,
  constantSum,
  exprOf,
  scaled,
  sumOf,
  type Sum,
  type Term,
} from "./inequalities.js";
import { rangeOf } from "./loops.js";
import { spend, type Setting } from "./setting.js";
import { atomOf, monomialOf, productOf } from "./terms.js";

interface State extends LoopMatch {
  /** What each of the pattern's loop variables is in the subject. */
  readonly renaming: ReadonlyMap<string, Expr>;
  /** The subject's loop variables. */
  readonly bound: ReadonlySet<string>;
}

type States = Generator<State>;

/** Loops, and the tests that their values pass. */
interface Frame {
  readonly loops: readonly Loop[];
  readonly tests: readonly Expr[];
}

const mentionsAny = (expr: Expr, names: { has(name: string): boolean }): boolean =>
  contains(expr, (each) => each.kind === "name" && names.has(each.name));

const namesOf = (loops: readonly Loop[]): Set<string> =>
  new Set(loops.map(({ pattern }) => pattern.name));

/** The subject as a function of the argument. Nothing if it uses a loop variable in another way. */
function abstracted(subject: Expr, argument: Expr, { bound }: State): Abstraction | undefined {
  const names = new Map<string, Expr>();
  const parameterFor = (part: Expr): Expr => {
    if (isOp(part, "tuple")) return tupleOf(part.args.map(parameterFor));
    const name = freshVariable("x", typeOf(part));
    names.set(canonical(part), name);
    return name;
  };
  const parameter = parameterFor(argument);
  const replace = (each: Expr): Expr => names.get(canonical(each)) ?? mapChildren(each, replace);
  const body = replace(subject);
  return isScalar(typeOf(body)) && !mentionsAny(body, bound) ? { parameter, body } : undefined;
}

class Guesser {
  constructor(
    private readonly open: LoopPattern["open"],
    private readonly setting: Setting,
  ) {}

  private isOpen(pattern: Expr, { values, functions }: State): boolean {
    return contains(
      pattern,
      (each) =>
        each.kind === "name" &&
        this.open.has(each.name) &&
        !values.has(each.name) &&
        !functions.has(each.name),
    );
  }

  private filled(pattern: Expr, { renaming, values, functions }: State): Expr {
    return filledIn(substitute(pattern, renaming), values, functions);
  }

  /** `?c` or `?f(i)`, as any value. */
  private *metavariable(pattern: Expr, subject: Expr, state: State): States {
    const name = appliedName(pattern)?.name;
    if (name && isOp(pattern, "apply")) {
      const found = abstracted(subject, this.filled(pattern.args[1] ?? pattern, state), state);
      if (found) yield { ...state, functions: new Map(state.functions).set(name, found) };
    } else if (
      pattern.kind === "name" &&
      isScalar(typeOf(subject)) &&
      !mentionsAny(subject, state.bound)
    )
      yield { ...state, values: new Map(state.values).set(pattern.name, subject) };
  }

  private isMetavariable(pattern: Expr, state: State): boolean {
    const head = appliedName(pattern) ?? pattern;
    return head.kind === "name" && this.isOpen(head, state);
  }

  *match(pattern: Expr, subject: Expr, state: State): States {
    spend(this.setting);
    if (this.isMetavariable(pattern, state))
      return yield* this.metavariable(pattern, subject, state);
    for (const op of ["<=", "="] as const) {
      const wanted = comparedSum(pattern, op);
      const sum = wanted && comparedSum(subject, op);
      if (!sum) continue;
      yield* this.terms(
        [...wanted.terms.values()],
        added(sum, constantSum(-wanted.constant)),
        state,
      );
      if (op === "=")
        yield* this.terms(
          [...wanted.terms.values()],
          added(constantSum(-wanted.constant), sum, -1),
          state,
        );
      return;
    }
    if (quantifiedBy("and", pattern))
      return yield* this.match(negated(pattern), negated(subject), state);
    const wanted = quantifiedBy("or", pattern);
    const some = wanted && quantifiedBy("or", subject);
    if (some) {
      const frame = ({ loops, body }: typeof some): Frame => ({
        loops,
        tests: operandsOf("/\\", body),
      });
      for (const [next] of this.frames(frame(wanted), frame(some), state)) yield next;
    } else if (isOp(pattern, "/\\") || isOp(pattern, "\\/")) {
      for (const [next] of this.tests(pattern.args, operandsOf(pattern.op, subject), state))
        yield next;
    } else if (!this.isOpen(pattern, state)) {
      if (alike(this.filled(pattern, state), subject)) yield state;
    } else if (pattern.kind === "op" && subject.kind === "op" && pattern.op === subject.op) {
      let states = [state];
      for (const [a, b] of zip(pattern.args, subject.args))
        states = states.flatMap((each) => [...this.match(a, b, each)]);
      yield* states;
    }
  }

  /** Each way to match the tests that matter, with those of the subject that are left. */
  private *tests(
    [pattern, ...others]: readonly Expr[],
    present: readonly Expr[],
    state: State,
  ): Generator<[State, readonly Expr[]]> {
    if (!pattern) return yield [state, present];
    const isNamed = (each: Expr): boolean => each.kind === "name" && this.open.has(each.name);
    if (isStatic(pattern) && !contains(pattern, isNamed)) {
      const own = this.filled(pattern, state);
      const left = present.filter((each) => !alike(each, own));
      return yield* this.tests(others, left, state);
    }
    for (const [at, subject] of present.entries()) {
      for (const next of this.match(pattern, subject, state))
        yield* this.tests(others, present.toSpliced(at, 1), next);
    }
  }

  private listOf(loop: Loop): string | undefined {
    const name = loop.kind === "from" && loop.source.kind === "name" ? loop.source.name : "";
    return this.open.get(name) === "list" ? name : undefined;
  }

  /** Each way to give the loops some of the subject's, with those that are left. */
  private *loops(
    [loop, ...others]: readonly Loop[],
    present: readonly Loop[],
    all: readonly Loop[],
    state: State,
  ): Generator<[State, readonly Loop[]]> {
    if (!loop) return yield [state, present];
    const name =
      loop.kind === "over" && loop.domain.kind === "named" ? loop.domain.name : undefined;
    for (const [at, subject] of present.entries()) {
      if (subject.kind !== loop.kind) continue;
      const renaming = new Map(state.renaming).set(loop.pattern.name, subject.pattern);
      const choices =
        name && !state.values.has(name)
          ? hullsOf(subject, all).map((range) => new Map(state.values).set(name, range))
          : [state.values];
      for (const values of choices)
        yield* this.loops(others, present.toSpliced(at, 1), all, { ...state, values, renaming });
    }
  }

  /** Each way to match a frame, with the subject's tests that are left. Loops over `?list` share the loops that are. */
  private *frames(
    pattern: Frame,
    subject: Frame,
    outer: State,
    mayFilter: (test: Expr) => boolean = () => true,
  ): Generator<[State, readonly Expr[]]> {
    const lists = pattern.loops.filter((loop) => this.listOf(loop));
    const single = pattern.loops.filter((loop) => !this.listOf(loop));
    const width = (subject.loops.length - single.length) / lists.length;
    if (
      lists.length > 0
        ? width < 1 || !Number.isInteger(width)
        : subject.loops.length !== single.length
    )
      return;
    for (const loop of subject.loops) noteGenerated(loop.pattern);
    const start = { ...outer, bound: new Set([...outer.bound, ...namesOf(subject.loops)]) };
    for (const [matched, rest] of this.loops(single, subject.loops, subject.loops, start)) {
      for (const shares of sharesOf(rest, lists.length, isOneWay(pattern, lists))) {
        const renaming = new Map(matched.renaming);
        for (const [loop, share] of zip(lists, shares))
          renaming.set(loop.pattern.name, itemOf(share));
        for (const [tested, left] of this.tests(pattern.tests, subject.tests, {
          ...matched,
          renaming,
        })) {
          const name = lists[0] && this.listOf(lists[0]);
          const [share] = shares;
          if (!name || !share) {
            yield [tested, left];
            continue;
          }
          const own = namesOf(share);
          const foreign = {
            has: (each: string): boolean => tested.bound.has(each) && !own.has(each),
          };
          const filters = left.filter(
            (test) => mayFilter(test) && mentionsAny(test, own) && !mentionsAny(test, foreign),
          );
          for (const loops of widened(share, rest)) {
            const list = comprehension(
              [
                ...loops,
                ...filters.map((test): Qualifier => ({ kind: "if", test: readable(test) })),
              ],
              itemOf(share),
            );
            if (mentionsAny(list, foreign)) continue;
            yield [
              { ...tested, values: new Map(tested.values).set(name, list) },
              left.filter((test) => !filters.includes(test)),
            ];
          }
        }
      }
    }
  }

  /** A term with loops or tests takes every term of the subject that has the same ones. */
  private *total({ atom, factor }: Term, sum: Sum, state: State): Generator<[State, Sum]> {
    const wanted = monomialOf(atom);
    const pattern = { loops: wanted.loops, tests: operandsOf("/\\", wanted.test) };
    const frameOf = (each: Expr): string => canonical(atomOf({ ...monomialOf(each), atoms: [] }));
    for (const term of sum.terms.values()) {
      const found = monomialOf(term.atom);
      if (term.factor * factor < 0 || (found.loops.length === 0 && isTrue(found.test))) continue;
      let body = constantSum(0);
      let rest = sum;
      for (const like of [...sum.terms.values()].filter(
        (each) => frameOf(each.atom) === frameOf(term.atom),
      )) {
        const { loops, atoms } = monomialOf(like.atom);
        const names = new Map(zip(loops, found.loops).map(([a, b]) => [a.pattern.name, b.pattern]));
        body = added(
          body,
          sumOf(substitute(productOf(atoms), names)),
          like.factor * Math.sign(factor),
        );
        rest = added(rest, atomSum(like.atom), -like.factor);
      }
      for (const [next, left] of this.frames(
        pattern,
        { loops: found.loops, tests: operandsOf("/\\", found.test) },
        state,
        // A test on the solution is part of the weight.
        isStatic,
      )) {
        const weight =
          left.length > 0 ? core("*", core("toInt", allOf(left)), exprOf(body)) : exprOf(body);
        for (const done of this.match(productOf(wanted.atoms), weight, next)) yield [done, rest];
      }
    }
  }

  /** Shares a sum among the pattern's terms. A metavariable takes what only it can, and the last one the rest. */
  private *terms(wanted: readonly Term[], sum: Sum, state: State): States {
    const fixed = wanted.find(({ atom }) => !this.isMetavariable(atom, state));
    const term =
      fixed ??
      wanted.find((each) => this.ownTerms(each, wanted, sum, state).terms.size > 0) ??
      wanted[0];
    if (!term) return yield* sum.terms.size === 0 ? [state] : [];
    const others = wanted.filter((each) => each !== term);
    if (fixed && (isOp(term.atom, "sum") || isOp(term.atom, "toInt"))) {
      for (const [next, rest] of this.total(term, sum, state))
        yield* this.terms(others, rest, next);
    } else if (fixed && !this.isOpen(term.atom, state)) {
      yield* this.terms(
        others,
        added(sum, sumOf(this.filled(term.atom, state)), -term.factor),
        state,
      );
    } else if (fixed) {
      for (const { atom } of sum.terms.values()) {
        for (const next of this.match(term.atom, atom, state))
          yield* this.terms(others, added(sum, atomSum(atom), -term.factor), next);
      }
    } else if (Math.abs(term.factor) === 1) {
      const share = others.length === 0 ? sum : this.ownTerms(term, wanted, sum, state);
      for (const next of this.metavariable(term.atom, written(scaled(share, term.factor)), state))
        yield* this.terms(others, added(sum, share, -1), next);
    }
  }

  /** The terms with a loop variable that only this one of the pattern's terms has. */
  private ownTerms(term: Term, wanted: readonly Term[], sum: Sum, state: State): Sum {
    const uses = ({ atom }: Term, name: string): boolean =>
      mentions(substitute(atom, state.renaming), name);
    const own = [...state.bound].filter((name) =>
      wanted.every((each) => uses(each, name) === (each === term)),
    );
    return {
      constant: 0,
      terms: new Map([...sum.terms].filter(([, { atom }]) => mentionsAny(atom, new Set(own)))),
    };
  }
}

/** With the decisions first, as a person would put it. */
const written = ({ constant, terms }: Sum): Expr =>
  toExpr({
    constant,
    terms: [...terms.values()].sort((a, b) => Number(isStatic(a.atom)) - Number(isStatic(b.atom))),
  });

const itemOf = (loops: readonly Loop[]): Expr =>
  onlyOf(loops)?.pattern ?? tupleOf(loops.map(({ pattern }) => pattern));

/** Whether a pattern on pairs applies some function to the first item only, so that their order matters. */
function isOneWay({ tests }: Frame, lists: readonly Loop[]): boolean {
  const counts = lists.map(({ pattern }) => {
    let count = 0;
    for (const test of tests) visit(test, (each) => same(each, pattern) && count++);
    return count;
  });
  return new Set(counts).size > 1;
}

/** The loops as one share, or as two: the first half and the second, or every other one. */
function sharesOf(loops: readonly Loop[], count: number, isOneWay: boolean): (readonly Loop[])[][] {
  if (count < 2) return [count === 0 ? [] : [loops]];
  const half = loops.length / 2;
  const alternate = [0, 1].map((side) => loops.filter((_, at) => at % 2 === side));
  const shares = [[loops.slice(0, half), loops.slice(half)], ...(half > 1 ? [alternate] : [])];
  if (count > 2) return [];
  return isOneWay ? shares.flatMap((each) => [each, each.toReversed()]) : shares;
}

/** The loop's range. Where it is one side of a triangle, as in `i : int(1..n - 1), j : int(i + 1..n)`, the whole range. */
function hullsOf(loop: Loop, loops: readonly Loop[]): Expr[] {
  const endsOf = (each: Loop) => (each.kind === "over" ? endsOfInterval(each.domain) : undefined);
  const own = endsOf(loop);
  const names = namesOf(loops);
  const partner = loops.find((each) => each !== loop && mentions(rangeOf(each), loop.pattern.name));
  const other = partner && endsOf(partner);
  const ranges = own && other ? [interval(own.low, other.high), interval(other.low, own.high)] : [];
  return [...ranges.map(domainAsSet), rangeOf(loop)].filter((range) => !mentionsAny(range, names));
}

function widened(share: readonly Loop[], loops: readonly Loop[]): (readonly Loop[])[] {
  const only = onlyOf(share);
  if (only?.kind !== "over") return [share];
  return hullsOf(only, loops).flatMap((range) =>
    range.kind === "domain" ? [[{ ...only, domain: range.domain }]] : [],
  );
}

/** Guesses for all the metavariables that `earlier` leaves open, from one conjunct of the pattern and one of the fact. */
export function proposals(
  { expr, open }: LoopPattern,
  fact: Expr,
  earlier: LoopMatch,
  setting: Setting,
): LoopMatch[] {
  const guesser = new Guesser(open, setting);
  const start = { ...earlier, renaming: new Map(), bound: new Set<string>() };
  const found = operandsOf("/\\", expr).flatMap((pattern) =>
    operandsOf("/\\", fact).flatMap((subject) => [...guesser.match(pattern, subject, start)]),
  );
  return found
    .filter(({ values, functions }) =>
      [...open.keys()].every((name) => values.has(name) || functions.has(name)),
    )
    .map(({ values, functions }) => ({
      values,
      functions: new Map(
        [...functions].map(([name, own]) => [name, { ...own, body: readable(own.body) }]),
      ),
    }));
}
