/**
 * Finds the loops that go through the neighbouring entries of a sequence, or of a function or permutation on a range,
 * and restates them over its `steps`. So `sum k : int(2..|s|) . d(s(k - 1), s(k))` becomes
 * `sum (a, b) in steps(s) . d(a, b)`, whatever the offsets and conditions that it is written with.
 */
import { knowing } from "../../algebra/facts.js";
import { difference, toExpr } from "../../algebra/linear.js";
import { constantValue, provesAtMost } from "../../algebra/prove.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { minus, offset, ONE } from "../../algebra/scalars.js";
import { component, core } from "../../check/expressions.js";
import { folded, loopUnder, phrased } from "../../rules/patterns/phrasing.js";
import {
  attributeOf,
  comprehension,
  domainAsSet,
  freshVariable,
  integer,
  interval,
  isOp,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Operator } from "../../syntax/operators.js";
import { boundNames, mapChildren, mentions, same, visit } from "../../syntax/traverse.js";
import type { Comprehension, Expr, Name, Operation, Qualifier } from "../../syntax/tree.js";
import { INT, memberType } from "../../syntax/types.js";
import { definedValue, withName, type Scope } from "../scope.js";
import { impliedValue } from "./attributes.js";

/** A loop's position `k`, the sequence that it reads, and its limits in core form. */
interface Walk {
  readonly variable: Name;
  readonly position: Expr;
  /** A name, or a function's result for a loop variable. */
  readonly sequence: Expr;
  /** The entry at the position, where the loop is over the sequence's members. */
  readonly entry?: Expr;
  readonly limits?: { readonly low: Expr; readonly high: Expr };
}

/** The first and last positions of a sequence, and a way to compare other integers with them. */
interface Extent {
  readonly first: Expr;
  readonly last: Expr;
  /** In core form, the sequence or function that has just these positions. */
  readonly entries: Expr;
  readonly scope: Scope;
  /** The normal form of a core integer, if it is always defined and needs no loop variable. */
  readonly normal: (expr: Expr) => Expr | undefined;
}

/** The function and the argument in `route(v)`. */
function resultIn(expr: Expr): { owner: Name; key: Name } | undefined {
  const [owner, key] = isOp(expr, "apply") ? expr.args : [];
  const isSequence = typeOf(expr).kind === "sequence";
  return isSequence && owner?.kind === "name" && key?.kind === "name" ? { owner, key } : undefined;
}

const isWalkable = (expr: Expr): boolean => expr.kind === "name" || resultIn(expr) !== undefined;

function walkOf(loop: Qualifier, rest: Expr): Walk | undefined {
  if (loop.kind !== "over" && loop.kind !== "from") return undefined;
  const { pattern: variable } = loop;
  if (variable.kind !== "name") return undefined;
  if (loop.kind === "from") {
    const { source } = loop;
    const listed = isWalkable(source) && ["sequence", "function"].includes(typeOf(source).kind);
    const position = component(variable, 1);
    const entry = component(variable, 2);
    return listed ? { variable, position, sequence: source, entry } : undefined;
  }
  const sequences: Expr[] = [];
  visit(rest, (each) => {
    const read = isOp(each, "apply") && mentions(each, variable.name) && each.args[0];
    const byPosition = isOp(each, "apply") && typeOf(each.args[1] ?? each).kind === "int";
    if (read && isWalkable(read) && byPosition) sequences.push(read);
  });
  const sequence = sequences.at(-1);
  const limits = endsOfInterval(loop.domain);
  return sequence && limits && { variable, position: variable, sequence, limits };
}

function extentOf(sequence: Expr, list: Comprehension, outer: Scope): Extent | undefined {
  const bound = list.qualifiers.flatMap(boundNames);
  const refined = (expr: Expr, scope: Scope): Expr | undefined =>
    bound.some(({ name }) => mentions(expr, name)) ? undefined : definedValue(expr, scope);
  const size = core("size", sequence);
  const generator = list.qualifiers.find(
    (each) => "pattern" in each && same(each.pattern, sequence),
  );
  const result = resultIn(sequence);
  const holder = generator?.kind === "from" ? generator.source : (result?.owner ?? sequence);
  const whole = refined(holder, outer);
  if (whole?.kind !== "refined" || (generator && !["set", "mset"].includes(whole.domain.kind)))
    return undefined;
  if (result) {
    // The sequence has to be defined, so the loop must be through a total function's arguments.
    const loop = list.qualifiers.find(
      (each) => "pattern" in each && same(each.pattern, result.key),
    );
    const keys = loop?.kind === "over" ? refined(domainAsSet(loop.domain), outer) : undefined;
    const isTotal = whole.domain.kind === "function" && attributeOf(whole.domain, "total");
    if (!isTotal || keys?.kind !== "domain" || !same(keys.domain, whole.domain.items[0]))
      return undefined;
  }
  const isPicked = generator !== undefined || result !== undefined;
  const domain = isPicked ? whole.domain.items.at(-1) : whole.domain;
  if (!domain) return undefined;

  if (
    domain.kind === "permutation" ||
    (domain.kind === "function" && attributeOf(domain, "total"))
  ) {
    const [places] = domain.items;
    const ends = endsOfInterval(places);
    const normal = (expr: Expr) => refined(expr, outer);
    const entries =
      domain.kind === "function" ? sequence : core("imagesOn", sequence, domainAsSet(places));
    return ends && { first: ends.low, last: ends.high, entries, scope: outer, normal };
  }
  if (domain.kind !== "sequence") return undefined;
  // A sequence that the loop itself picks has no normal form yet. Its length is any that its domain allows.
  const length = freshVariable("length", INT);
  const lengths = interval(
    impliedValue(domain, "minSize", outer),
    impliedValue(domain, "maxSize", outer),
  );
  const scope = knowing(withName(outer, length.name, { value: length }), {
    kind: "loop",
    name: length.name,
    domain: lengths,
  });
  const withLength = (expr: Expr): Expr =>
    same(expr, size) ? length : mapChildren(expr, withLength);
  const normal = (expr: Expr) => refined(isPicked ? withLength(expr) : expr, scope);
  const last = normal(size);
  return last && { first: ONE, last, entries: sequence, scope, normal };
}

/** `expr - position`, if that has no position left in it. */
function distance(expr: Expr, { position, variable }: Walk): Expr | undefined {
  const rest = toExpr(difference(expr, position));
  return mentions(rest, variable.name) ? undefined : rest;
}

const OPPOSITE: Partial<Record<Operator, Operator>> = { "<": "<=", "<=": "<", "=": "!=" };

/** A comparison without its negation. The two differ where an operand is undefined, and no limit is. */
function asAscending(test: Expr): Operation | undefined {
  const inner = isOp(test, "!") ? test.args[0] : undefined;
  if (inner?.kind !== "op") return test.kind === "op" ? test : undefined;
  const op = OPPOSITE[inner.op];
  return op && { ...inner, op, args: inner.args.toReversed() };
}

/** What a loop's domain and conditions say of its position, and the qualifiers that say more. */
function limitsOf(walk: Walk, qualifiers: readonly Qualifier[], extent: Extent) {
  const { normal, scope } = extent;
  const own = walk.limits
    ? [normal(walk.limits.low), normal(walk.limits.high)]
    : [extent.first, extent.last];
  const [low, high] = own;
  if (!low || !high) return undefined;
  const lows = [low];
  const highs = [high];
  const isEqual = (a: Expr, b: Expr): boolean =>
    provesAtMost(a, b, scope) && provesAtMost(b, a, scope);
  const isLimit = (each: Qualifier): boolean => {
    const test = each.kind === "if" ? asAscending(each.test) : undefined;
    if (
      !test ||
      !["<", "<=", "!="].includes(test.op) ||
      test.args.some((arg) => typeOf(arg).kind !== "int")
    )
      return false;
    return test.args.some((side, at) => {
      const shift = distance(side, walk);
      const other = test.args[1 - at];
      const moved = shift && normal(shift);
      const bound = other && normal(other);
      if (!moved || !bound) return false;
      const limit = minus(bound, moved);
      const gap = test.op === "<=" ? 0 : 1;
      if (test.op === "!=" ? isEqual(limit, high) : at === 0)
        return highs.push(offset(limit, -gap));
      return (test.op !== "!=" || isEqual(limit, low)) && lows.push(offset(limit, gap));
    });
  };
  const others = qualifiers.filter((each) => !isLimit(each));
  /** Whether the position takes exactly the values from one to the other. */
  const spans = (from: Expr, to: Expr): boolean =>
    lows.every((each) => provesAtMost(each, from, scope)) &&
    lows.some((each) => provesAtMost(from, each, scope)) &&
    highs.every((each) => provesAtMost(to, each, scope)) &&
    highs.some((each) => provesAtMost(each, to, scope));
  return { others, spans };
}

/** "round" is the next place, or else the first, and "back" the place before, or else the last. */
type Offset = number | "round" | "back";

/** How far from the position the expression reads the sequence. */
function offsetOf(expr: Expr, walk: Walk, extent: Extent): Offset | undefined {
  if (same(expr, walk.entry)) return 0;
  const index = isOp(expr, "apply") && same(expr.args[0], walk.sequence) && expr.args[1];
  if (!index || !mentions(index, walk.variable.name)) return undefined;
  const plain = distance(index, walk);
  if (plain) {
    const known = extent.normal(plain);
    return known && constantValue(known, extent.scope);
  }

  const { constant, terms } = difference(index, integer(0));
  const term = onlyOf(terms);
  if (term?.factor !== 1 || !isOp(term.atom, "%") || !same(extent.first, integer(constant)))
    return undefined;
  const [dividend, divisor] = term.atom.args;
  const modulus = extent.normal(divisor);
  const length = offset(extent.last, 1 - constant);
  const wraps =
    modulus &&
    provesAtMost(modulus, length, extent.scope) &&
    provesAtMost(length, modulus, extent.scope);
  const shift = wraps && distance(dividend, walk);
  if (!shift) return undefined;
  if (same(shift, integer(1 - constant))) return "round";
  const shifts = [shift, toExpr(difference(shift, divisor))];
  return shifts.some((each) => same(each, integer(-1 - constant))) ? "back" : undefined;
}

function restated(
  op: "and" | "sum",
  list: Comprehension,
  at: number,
  scope: Scope,
): Expr[] | undefined {
  const before = list.qualifiers.slice(0, at);
  const loop = list.qualifiers[at];
  const after = list.qualifiers.slice(at + 1);
  const inside = comprehension(after, list.body);
  const walk = loop && walkOf(loop, inside);
  // A loop that only counts may be how the sequence's own length is found, which its extent needs.
  if (!walk || !mentions(inside, walk.variable.name)) return undefined;
  const extent = extentOf(walk.sequence, list, scope);
  const limits = extent && limitsOf(walk, after, extent);
  if (!limits) return undefined;

  const rest = comprehension(limits.others, list.body);
  const offsets = new Set<Offset | undefined>();
  visit(rest, (each) => offsets.add(offsetOf(each, walk, extent)));
  offsets.delete(undefined);
  if (offsets.size !== 2) return undefined;
  const round = offsets.has("round") || offsets.has("back");
  const least = round ? 0 : Math.min(...([...offsets] as number[]));
  const from = offset(extent.first, -least);
  const to = offset(extent.last, round ? 0 : -least - 1);
  if (!offsets.has(round ? 0 : least + 1) || !limits.spans(from, to)) return undefined;

  const earlier = offsets.has("back") ? "back" : least;
  const between = (loops: Qualifier[], a: Expr, b: Expr): Expr => {
    const replace = (each: Expr): Expr => {
      const found = offsetOf(each, walk, extent);
      return found === undefined ? mapChildren(each, replace) : found === earlier ? a : b;
    };
    const inner = replace(rest) as Comprehension;
    return folded(op, [...before, ...loops, ...inner.qualifiers], inner.body);
  };
  const source = core("steps", extent.entries);
  const step = freshVariable("step", memberType(typeOf(source)));
  // Phrased again, so that the matcher knows that a step is always defined.
  const steps = phrased(
    between([{ kind: "from", pattern: step, source }], component(step, 1), component(step, 2)),
  );
  if (mentions(steps, walk.variable.name)) return undefined;
  if (!round) return [steps];
  const size = core("size", extent.entries);
  const entryAt = (position: Expr): Expr => core("apply", walk.sequence, position);
  const last = core("-", core("+", size, extent.first), ONE);
  const isInhabited: Qualifier = { kind: "if", test: core("<=", ONE, size) };
  return [steps, between([isInhabited], entryAt(last), entryAt(extent.first))];
}

/** A phrased `forAll` or `sum`, as pieces that together mean the same. A round trip is two of them. */
export function withSteps(piece: Expr, scope: Scope): Expr[] {
  const op = isOp(piece, "and") ? "and" : "sum";
  const list = loopUnder(piece, op);
  const at = list?.qualifiers.findLastIndex(({ kind }) => kind !== "if") ?? -1;
  return (list && at >= 0 && restated(op, list, at, scope)) || [piece];
}
