/**
 * Matches a pattern with loops against an expression, both of them phrased. Loop variables match
 * whatever they are called, conditions match in any order, and so do generators where order is not seen.
 *
 * `?f(i)` matches any integer or Boolean in which loop variables occur only as `i`. `i <- ?list` matches
 * all the loops that are left, with the conditions that concern only those.
 */
import { alike } from "../../algebra/canonical.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  isOp,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import { OPERATORS } from "../../syntax/operators.js";
import { contains, mapChildren, same, substitute } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Operation, Qualifier } from "../../syntax/tree.js";
import { isScalar } from "../../syntax/types.js";
import { ordersOf } from "../match.js";
import type { Bindings } from "../templates.js";
import { appliedName, filledIn, type Abstraction, type LoopPattern } from "./loop-pattern.js";
import { bindPattern, ignoresOrder, isAlwaysDefined } from "./phrasing.js";

export interface LoopMatch {
  readonly values: Bindings;
  readonly functions: ReadonlyMap<string, Abstraction>;
}

/** Matches a part of the pattern that has no loop variable against a part of the subject that has none. */
export type MatchClosed = (pattern: Expr, subject: Expr, values: Bindings) => Bindings | undefined;

interface State extends LoopMatch {
  /** What each of the pattern's loop variables is in the subject. */
  readonly renaming: ReadonlyMap<string, Expr>;
  /** How the subject writes the variable that the rule is about, once that has been met. */
  readonly self?: Expr;
  /** The subject's loop variables. */
  readonly bound: ReadonlySet<string>;
}

type Loop = Qualifier & { readonly kind: "over" | "from" };
type Matches = Generator<State>;

const mentionsAny = (expr: Expr, names: { has(name: string): boolean }): boolean =>
  contains(expr, (each) => each.kind === "name" && names.has(each.name));

const generatorsOf = ({ qualifiers }: Comprehension): Loop[] =>
  qualifiers.filter((each) => each.kind === "over" || each.kind === "from");

const testsOf = ({ qualifiers }: Comprehension): Expr[] =>
  qualifiers.flatMap((each) => (each.kind === "if" ? each.test : []));

const nameOf = ({ pattern }: Loop): string => (pattern.kind === "name" ? pattern.name : "");

/** Whether the expression is undefined, or false, wherever the name is undefined. */
function isStrictIn(expr: Expr, name: Expr): boolean {
  if (expr.kind !== "op" || expr.op === "catchUndef") return same(expr, name);
  return expr.args.some((arg) => typeOf(arg).kind !== "bool" && isStrictIn(arg, name));
}

/** The subject as a function of the argument. Nothing if it uses a loop variable in another way. */
function abstracted(subject: Expr, argument: Expr, { bound }: State): Abstraction | undefined {
  const replacements: [Expr, Expr][] = [];
  const parameterFor = (part: Expr): Expr => {
    if (isOp(part, "tuple")) return tupleOf(part.args.map(parameterFor));
    const name = freshVariable("x", typeOf(part));
    replacements.push([part, name]);
    return name;
  };
  const parameter = parameterFor(argument);
  const replace = (each: Expr): Expr =>
    replacements.find(([part]) => same(part, each))?.[1] ?? mapChildren(each, replace);
  const body = replace(subject);
  if (!isScalar(typeOf(body)) || mentionsAny(body, bound)) return undefined;
  // `?f(x)` is undefined wherever `x` is, so the subject has to be too.
  const agrees = replacements.every(
    ([part, name]) => isAlwaysDefined(part) || isStrictIn(body, name),
  );
  return agrees ? { parameter, body } : undefined;
}

class Matcher {
  constructor(
    private readonly open: LoopPattern["open"],
    private readonly matchClosed: MatchClosed,
  ) {}

  *match(pattern: Expr, subject: Expr, state: State, unordered = false): Matches {
    const applied = appliedName(pattern)?.name;
    if (applied && this.open.has(applied) && isOp(pattern, "apply")) {
      yield* this.application(applied, pattern.args[1] ?? pattern, subject, state);
    } else if (this.isClosed(pattern, state)) {
      const values =
        !mentionsAny(subject, state.bound) && this.matchClosed(pattern, subject, state.values);
      const self = pattern.kind === "name" && pattern.name === "?self" ? subject : state.self;
      if (values) yield { ...state, values, self };
    } else if (pattern.kind === "name") {
      if (same(state.renaming.get(pattern.name), subject)) yield state;
    } else if (pattern.kind === "op" && subject.kind === "op") {
      yield* this.operation(pattern, subject, state);
    } else if (pattern.kind === "matrix" && subject.kind === "matrix") {
      if (!pattern.index && !subject.index) yield* this.inTurn(pattern.items, subject.items, state);
    } else if (pattern.kind === "comprehension" && subject.kind === "comprehension") {
      if (!pattern.index && !subject.index) yield* this.loops(pattern, subject, state, unordered);
    }
  }

  private isClosed(pattern: Expr, { renaming }: State): boolean {
    return !contains(
      pattern,
      (each) =>
        each.kind === "comprehension" ||
        (each.kind === "name" &&
          (renaming.has(each.name) || this.open.get(each.name) === "function")),
    );
  }

  private *application(name: string, written: Expr, subject: Expr, state: State): Matches {
    const { renaming, self } = state;
    const argument = substitute(written, self ? new Map(renaming).set("?self", self) : renaming);
    const earlier = state.functions.get(name);
    const found = abstracted(subject, argument, state);
    if (!found) return;
    if (!earlier) return yield { ...state, functions: new Map(state.functions).set(name, found) };
    const parameters = new Map<string, Expr>();
    bindPattern(earlier.parameter, argument, parameters);
    if (alike(filledIn(earlier.body, parameters, new Map()), subject)) yield state;
  }

  private *operation(pattern: Operation, subject: Operation, state: State): Matches {
    const { op, args } = pattern;
    if (op !== subject.op || String(pattern.fields) !== String(subject.fields)) return;
    if (OPERATORS[op].groups === "flat") return yield* this.operands(args, subject, state);
    for (const operands of ordersOf(subject))
      yield* this.inTurn(args, operands, state, (at) => ignoresOrder(op, at));
  }

  private *inTurn(
    patterns: readonly Expr[],
    subjects: readonly Expr[],
    state: State,
    unordered: (at: number) => boolean = () => false,
    at = 0,
  ): Matches {
    if (patterns.length !== subjects.length) return;
    const pattern = patterns[at];
    const subject = subjects[at];
    if (!pattern || !subject) return yield state;
    for (const next of this.match(pattern, subject, state, unordered(at)))
      yield* this.inTurn(patterns, subjects, next, unordered, at + 1);
  }

  /** The operands of `+`, `*`, `/\` or `\/`, in any order. The last pattern takes all that are left. */
  private *operands(
    [pattern, ...others]: readonly Expr[],
    subject: Operation,
    state: State,
  ): Matches {
    const { args } = subject;
    if (!pattern || args.length <= others.length) return;
    if (others.length === 0) return yield* this.match(pattern, onlyOf(args) ?? subject, state);
    for (const [at, operand] of args.entries()) {
      for (const next of this.match(pattern, operand, state))
        yield* this.operands(others, { ...subject, args: args.toSpliced(at, 1) }, next);
    }
  }

  private *loops(
    pattern: Comprehension,
    subject: Comprehension,
    outer: State,
    unordered: boolean,
  ): Matches {
    const wanted = generatorsOf(pattern);
    const present = generatorsOf(subject);
    const takesRest = wanted.findLast(
      (each) =>
        each.kind === "from" &&
        each.source.kind === "name" &&
        this.open.get(each.source.name) === "list",
    );
    const single = wanted.filter((each) => each !== takesRest);
    if (takesRest ? present.length <= single.length : present.length !== single.length) return;
    const start = { ...outer, bound: new Set([...outer.bound, ...present.map(nameOf)]) };
    for (const [matched, rest] of this.generators(single, present, start, unordered)) {
      const item = onlyOf(rest)?.pattern ?? tupleOf(rest.map((each) => each.pattern));
      const renaming = takesRest
        ? new Map(matched.renaming).set(nameOf(takesRest), item)
        : matched.renaming;
      for (const [tested, tests] of this.tests(testsOf(pattern), testsOf(subject), {
        ...matched,
        renaming,
      })) {
        const left = subject.qualifiers.filter((each) =>
          each.kind === "if"
            ? tests.includes(each.test)
            : rest.some((generator) => generator === each),
        );
        const done = takesRest
          ? this.rest(takesRest, comprehension(left, item), tested)
          : left.length === 0 && tested;
        if (done) yield* this.match(pattern.body, subject.body, done);
      }
    }
  }

  private rest(pattern: Loop, list: Comprehension, state: State): State | undefined {
    const own = new Set(generatorsOf(list).map(nameOf));
    const others = { has: (name: string): boolean => state.bound.has(name) && !own.has(name) };
    if (pattern.kind !== "from" || mentionsAny(list, others)) return undefined;
    const values = this.matchClosed(pattern.source, list, state.values);
    return values && { ...state, values };
  }

  /** Each way to match the generators, with those of the subject that are left. */
  private *generators(
    [pattern, ...others]: readonly Loop[],
    present: readonly Loop[],
    state: State,
    unordered: boolean,
  ): Generator<[State, readonly Loop[]]> {
    if (!pattern) return yield [state, present];
    for (const [at, subject] of (unordered ? present : present.slice(0, 1)).entries()) {
      const ranges =
        pattern.kind === "over" && subject.kind === "over"
          ? this.domain(pattern.domain, subject.domain, state)
          : pattern.kind === "from" && subject.kind === "from"
            ? this.match(pattern.source, subject.source, state)
            : [];
      for (const next of ranges) {
        const renaming = new Map(next.renaming).set(nameOf(pattern), subject.pattern);
        yield* this.generators(others, present.toSpliced(at, 1), { ...next, renaming }, unordered);
      }
    }
  }

  private *domain(pattern: Domain, subject: Domain, state: State): Matches {
    const wanted = endsOfInterval(pattern);
    const ends = endsOfInterval(subject);
    if (wanted && ends)
      return yield* this.inTurn([wanted.low, wanted.high], [ends.low, ends.high], state);
    if (pattern.kind !== "named")
      yield* this.match(domainAsSet(pattern), domainAsSet(subject), state);
    else if (subject.kind === "int")
      yield* this.match({ kind: "name", name: pattern.name }, domainAsSet(subject), state);
  }

  /** Each way to match the conditions, with those of the subject that are left. */
  private *tests(
    [pattern, ...others]: readonly Expr[],
    present: readonly Expr[],
    state: State,
  ): Generator<[State, readonly Expr[]]> {
    if (!pattern) return yield [state, present];
    for (const [at, subject] of present.entries()) {
      for (const next of this.match(pattern, subject, state))
        yield* this.tests(others, present.toSpliced(at, 1), next);
    }
  }
}

export const NOTHING_BOUND: LoopMatch = { values: new Map(), functions: new Map() };

/** Every way in which the pattern matches, each extending `earlier`. */
export function matchLoops(
  { expr, open }: LoopPattern,
  subject: Expr,
  matchClosed: MatchClosed,
  { values, functions }: LoopMatch = NOTHING_BOUND,
): Iterable<LoopMatch> {
  const start = { values, functions, renaming: new Map(), bound: new Set<string>() };
  return new Matcher(open, matchClosed).match(expr, subject, start);
}
