/**
 * Whether some facts entail another, all in normal form. It supposes a counterexample, gives names to the
 * values in it, states the facts of those, and refutes the result. A failure to prove means nothing.
 */
import { canonical } from "../../algebra/canonical.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { freshVariable, isOp, operation, typeOf } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import { contains, isStatic, substitute } from "../../syntax/traverse.js";
import type { Expr } from "../../syntax/tree.js";
import { BOOL, eraseType, showType } from "../../syntax/types.js";
import { comparedSum, negated, operandsOf, quantifiedBy, type Loop } from "./formulas.js";
import { FAILS, HOLDS, isRefuted, junction, literal, Refuter, type Ground } from "./ground.js";
import { added, atomSum, opposite, scaled, shifted, sumOf, type Sum } from "./inequalities.js";
import { rangeOf, substituted } from "./loops.js";
import { twoCounted } from "./normal.js";
import { attempt, boundsOf, lengthOf, plainBoundsOf, spend, type Setting } from "./setting.js";

type Values = ReadonlyMap<string, Expr>;

/** Enough for a fact with four loops, on four values. */
const FACT_EFFORT = 1500;

const all = (...items: Ground[]): Ground => junction("all", items);
const any = (...items: Ground[]): Ground => junction("any", items);

const differs = (sum: Sum): Ground => any(literal(shifted(sum, 1)), literal(opposite(sum)));

/** Values that are not numbers are compared by their ranks. */
const differenceOf = (a: Expr, b: Expr): Sum => added(atomSum(a), atomSum(b), -1);

const sortOf = ({ pattern }: Loop): string => showType(eraseType(typeOf(pattern)));

/** That the value is one of the loop's. */
function ranges(loop: Loop, value: Expr, isTrue: boolean): Ground {
  const ends = loop.kind === "over" && endsOfInterval(loop.domain);
  if (loop.kind === "over" && loop.domain.kind === "bool") return isTrue ? HOLDS : FAILS;
  if (!ends) return atom(operation("in", [value, rangeOf(loop)], BOOL), isTrue);
  const sums = [
    added(sumOf(ends.low), sumOf(value), -1),
    added(sumOf(value), sumOf(ends.high), -1),
  ];
  return isTrue ? all(...sums.map(literal)) : any(...sums.map(opposite).map(literal));
}

function atom(test: Expr, isTrue: boolean): Ground {
  const zero =
    comparedSum(test, "=") ?? (isOp(test, "=") && differenceOf(test.args[0], test.args[1]));
  if (zero) return isTrue ? all(literal(zero), literal(scaled(zero, -1))) : differs(zero);
  const [a, b] = isOp(test, ".<") ? test.args : [];
  const sum =
    comparedSum(test, "<=") ?? (a && b ? shifted(differenceOf(a, b), 1) : opposite(atomSum(test)));
  return literal(isTrue ? sum : opposite(sum));
}

/** The named values of one supposed counterexample, each as the loop that it came from. */
class Case {
  private readonly witnesses: Loop[];

  constructor(
    private readonly named: readonly Loop[],
    private readonly setting: Setting,
  ) {
    this.witnesses = [...named];
  }

  /** The facts speak only of the named values. The denied goal also speaks of those that the facts say exist. */
  grounded(facts: readonly Expr[], denied: Expr, values: Values): Ground {
    // A fact with too many instances is left out, so that it does not hide the others.
    const stated = facts.map((fact) => {
      const instances = (inner: Setting): Ground => {
        const own = new Case(this.named, inner);
        const ground = own.ground(fact, new Map(), this.named);
        this.witnesses.push(...own.witnesses.slice(this.named.length));
        return ground;
      };
      return attempt(this.setting, instances, FACT_EFFORT) ?? HOLDS;
    });
    return all(this.ground(denied, values, [...this.witnesses]), ...stated);
  }

  /** A formula that follows from this one, for some values of the new names. */
  ground(normal: Expr, values: Values, pool: readonly Loop[]): Ground {
    spend(this.setting);
    if (normal.kind === "bool") return normal.value ? HOLDS : FAILS;
    if (isOp(normal, "/\\") || isOp(normal, "\\/")) {
      const kind = normal.op === "/\\" ? "all" : "any";
      const items: Ground[] = [];
      for (const arg of normal.args) {
        const item = this.ground(arg, values, pool);
        if (item.kind !== "literal" && item.kind !== kind && item.items.length === 0) return item;
        items.push(item);
      }
      return junction(kind, items);
    }
    const every = quantifiedBy("and", normal);
    if (every) return this.instances(every.loops, every.body, values, pool);
    const some = quantifiedBy("or", normal);
    if (some) {
      const own = new Map(values);
      const inRange = some.loops.map((written) => {
        const loop = witnessFor(written, own);
        own.set(written.pattern.name, loop.pattern);
        this.witnesses.push(loop);
        return ranges(loop, loop.pattern, true);
      });
      return all(...inRange, this.ground(some.body, own, pool));
    }
    if (isOp(normal, "!")) return atom(substitute(normal.args[0], values), false);
    const test = substitute(normal, values);
    const sum = comparedSum(test, "<=");
    return sum
      ? all(literal(sum), this.ground(twoCounted(sum, this.setting), new Map(), []))
      : atom(test, true);
  }

  private instances(
    [written, ...others]: readonly Loop[],
    body: Expr,
    values: Values,
    pool: readonly Loop[],
  ): Ground {
    if (!written) return this.ground(body, values, pool);
    const loop = substituted(written, values);
    const instances = candidatesFor(loop, pool).map(({ pattern }) => {
      const inner = new Map(values).set(loop.pattern.name, pattern);
      return any(ranges(loop, pattern, false), this.instances(others, body, inner, pool));
    });
    return junction("all", instances);
  }
}

function witnessFor(loop: Loop, values: Values): Loop {
  const { name, type, decision } = loop.pattern;
  return { ...substituted(loop, values), pattern: freshVariable(name, type, decision) };
}

const sameRange = (a: Loop, b: Loop): boolean => canonical(rangeOf(a)) === canonical(rangeOf(b));

/** Those from the same range or from a part of a triangle, or failing those, any of the type. */
function candidatesFor(loop: Loop, pool: readonly Loop[]): Loop[] {
  const typed = pool.filter((each) => sortOf(each) === sortOf(loop));
  if (!typed.some((each) => sameRange(each, loop))) return typed;
  const isNamed = (expr: Expr): boolean =>
    expr.kind === "name" && typed.some(({ pattern }) => pattern.name === expr.name);
  const isTriangular = (each: Loop): boolean =>
    isStatic(rangeOf(each)) && contains(rangeOf(each), isNamed);
  return typed.filter((each) => sameRange(each, loop) || isTriangular(each) || isTriangular(loop));
}

/** The size of a range is its length, or else 0. */
function sizesIn(ground: Ground, found = new Map<string, Ground>()): Map<string, Ground> {
  if (ground.kind !== "literal") for (const item of ground.items) sizesIn(item, found);
  for (const [key, term] of ground.kind === "literal" ? ground.sum.terms : []) {
    const range = isOp(term.atom, "size") ? term.atom.args[0] : undefined;
    const length = range?.kind === "domain" && lengthOf(range.domain);
    const size = atomSum(term.atom);
    if (length) cached(found, key, () => any(literal(size), literal(added(size, length, -1))));
  }
  return found;
}

function proves(stated: readonly Expr[], goal: Expr, setting: Setting): boolean {
  const denied = negated(goal);
  const { loops, body } = quantifiedBy("or", denied) ?? { loops: [], body: denied };
  // A fact about particular entries, of which there may be very many, says nothing about all of them.
  const facts =
    loops.length > 0
      ? stated.filter((fact) => contains(fact, ({ kind }) => kind === "comprehension"))
      : stated;
  const bounds = new Map<string, readonly Sum[]>();
  // A declared name always lies in its domain, but another term only where it is defined.
  const boundsOfAtom = (term: Expr): readonly Sum[] =>
    cached(bounds, canonical(term), () =>
      (isOp(term, "size") ? term.args[0] : term).kind === "name"
        ? [...plainBoundsOf(term), ...boundsOf(term, setting)]
        : plainBoundsOf(term),
    );
  const refuter = new Refuter(boundsOfAtom, setting);
  // Two values from one range are either different, or have one name.
  const refutes = (named: readonly Loop[], values: Values, known: Ground): boolean => {
    const written = loops[values.size];
    if (!written) {
      if (isRefuted(new Case([], setting).ground(body, values, []))) return true;
      const whole = all(known, new Case(named, setting).grounded(facts, body, values));
      return refuter.refutes(all(whole, ...sizesIn(whole).values()));
    }
    const loop = witnessFor(written, values);
    const like = named.filter((each) => sameRange(each, loop));
    const as = ({ pattern }: Loop): Values => new Map(values).set(written.pattern.name, pattern);
    const isNew = like.map(({ pattern }) => differs(differenceOf(pattern, loop.pattern)));
    return (
      refutes([...named, loop], as(loop), all(known, ranges(loop, loop.pattern, true), ...isNew)) &&
      like.every((each) => refutes(named, as(each), known))
    );
  };
  return refutes([], new Map(), HOLDS);
}

export function entails(facts: readonly Expr[], goal: Expr, setting: Setting): boolean {
  const stated = facts.flatMap((fact) => operandsOf("/\\", fact));
  const texts = new Set(stated.map(canonical));
  return operandsOf("/\\", goal).every(
    (each) =>
      texts.has(canonical(each)) ||
      attempt(setting, (inner) => proves(stated, each, inner)) === true,
  );
}
