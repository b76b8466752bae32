/**
 * Loops in normal form. Each binds one fresh name, and is defined whatever the conditions say, so those
 * can all come last. A decision variable's members are the values of their domain that pass a test.
 */
import { canonicalDomain } from "../../algebra/canonical.js";
import { endsOfInterval } from "../../algebra/ranges.js";
import { isTrue } from "../../algebra/scalars.js";
import { component, core, mapList } from "../../check/expressions.js";
import { isIndexable } from "../../check/finiteness.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  integer,
  interval,
  isOp,
  operation,
  TRUE,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import {
  isStatic,
  mapDomain,
  mapQualifier,
  mentions,
  same,
  substitute,
} from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Pattern, Qualifier } from "../../syntax/tree.js";
import { ANY, BOOL, memberType } from "../../syntax/types.js";
import { isMetavariable } from "../snippets.js";
import { definedness } from "./definedness.js";
import {
  allOf,
  anyOf,
  comparedSum,
  isLoop,
  operandsOf,
  quantifiedBy,
  quantifier,
  type Loop,
} from "./formulas.js";
import { added, atomSum, exprOf, scaled, sumOf, type Sum } from "./inequalities.js";
import { formula } from "./normal.js";
import { rewritten } from "./rewriting.js";
import {
  assuming,
  domainOf,
  entering,
  memberDomainOf,
  proves,
  spend,
  withoutConditions,
  type Setting,
} from "./setting.js";
import { plainValue } from "./terms.js";

/** What the consumer of a list sees of it: which values occur, or also how often. */
type Sees = "values" | "counts";

export interface Opened {
  readonly loops: readonly Loop[];
  /** In normal form. */
  readonly test: Expr;
  /** As written, in terms of the loops' variables. */
  readonly body: Expr;
  /** Inside the loops, where the test holds. */
  readonly setting: Setting;
}

function bind(pattern: Pattern, value: Expr, values: Map<string, Expr>): void {
  if (pattern.kind === "name") values.set(pattern.name, value);
  if (pattern.kind === "op")
    pattern.args.forEach((part, at) => bind(part, component(value, at + 1), values));
}

/** Whether a list only picks some values of one loop, which gives none twice. */
function isSelection(list: Expr): boolean {
  if (list.kind !== "comprehension") return false;
  const loop = onlyOf(list.qualifiers.filter(({ kind }) => kind !== "if"));
  return loop !== undefined && isLoop(loop) && isDistinct(loop) && same(loop.pattern, list.body);
}

class Opener {
  readonly loops: Loop[] = [];
  readonly tests: Expr[] = [];

  constructor(
    private readonly sees: Sees,
    public setting: Setting,
  ) {}

  /** The list's item. Nothing if a generator may be undefined. */
  itemOf({ qualifiers, body }: Comprehension): Expr | undefined {
    const values = new Map<string, Expr>();
    for (const written of qualifiers) {
      spend(this.setting);
      const each = mapQualifier(written, (part) => substitute(part, values));
      if (each.kind === "binder") return undefined;
      if (each.kind === "if") {
        this.keepIf(each.test);
        continue;
      }
      const value = each.kind === "let" ? each.value : this.generated(each);
      if (!value) return undefined;
      bind(each.pattern, value, values);
    }
    return substitute(body, values);
  }

  private generated(loop: Qualifier & { kind: "over" | "from" }): Expr | undefined {
    const range = loop.kind === "over" ? domainAsSet(loop.domain) : loop.source;
    if (!isTrue(definedness(range, withoutConditions(this.setting)))) return undefined;
    return this.from(loop.pattern.kind === "name" ? loop.pattern.name : "i", range);
  }

  private keepIf(test: Expr): void {
    const normal = formula(test, this.setting);
    this.tests.push(normal);
    this.setting = assuming(this.setting, normal);
  }

  private add(loop: Loop): Expr {
    this.loops.push(loop);
    this.setting = entering(this.setting, loop);
    return loop.pattern;
  }

  private over(name: string, written: Domain): Expr {
    if (written.kind === "tuple")
      return tupleOf(written.items.map((item) => this.over(name, item)));
    const domain = mapDomain(written, (end) => plainValue(end, withoutConditions(this.setting)));
    return this.add({ kind: "over", pattern: freshVariable(name, typeOf(domain)), domain });
  }

  /** A member of a source that is defined. */
  private from(name: string, source: Expr): Expr | undefined {
    const { kind } = typeOf(source);
    if (source.kind === "domain") return this.over(name, source.domain);
    if (source.kind === "comprehension") return this.itemOf(source);
    if (isOp(source, "collect") || (isOp(source, "toSet") && isSelection(source.args[0])))
      return this.from(name, source.args[0]);
    if (isOp(source, "provided") || isOp(source, "sameIndex"))
      return this.from(name, source.args[1] ?? source);
    if (isOp(source, "concat")) {
      const row = this.from(name, source.args[0]);
      return row && this.from(name, row);
    }
    const declared = domainOf(source, this.setting);
    if (declared?.kind === "matrix" && !declared.indefinite)
      return core("index", source, this.over(name, declared.items[0]));
    if (kind !== "matrix" && kind !== "any" && !isStatic(source)) {
      const listed =
        this.listing("members", source) ??
        (this.sees === "values" && this.listing("support", source));
      if (listed) return this.from(name, listed);
      const domain = memberDomainOf(source, this.setting) ?? this.candidates(source);
      if (domain && isIndexable(domain)) return this.tested(name, domain, source);
    }
    const pattern = freshVariable(name, memberType(typeOf(source)) ?? ANY, !isStatic(source));
    return this.add({
      kind: "from",
      pattern,
      source: plainValue(source, withoutConditions(this.setting)),
    });
  }

  private listing(op: "members" | "support", source: Expr): Expr | undefined {
    return rewritten(core(op, source), this.setting);
  }

  /** A domain that holds the members of a set that is made from a list. */
  private candidates(source: Expr): Domain | undefined {
    const list = this.listing("support", source);
    const inside = list && opened(list, "values", this.setting);
    const domain = inside && domainOf(plainValue(inside.body, inside.setting), inside.setting);
    const isOutside =
      domain && !inside.loops.some(({ pattern }) => mentions(domainAsSet(domain), pattern.name));
    return isOutside ? domain : undefined;
  }

  private tested(name: string, domain: Domain, source: Expr): Expr {
    const value = this.over(name, domain);
    if (typeOf(source).kind === "mset" && this.sees === "counts")
      this.over("k", interval(integer(1), core("freq", source, value)));
    else this.keepIf(operation("in", [value, source], BOOL));
    return value;
  }
}

/** The loops of a list or a collection. Nothing if one of them may be undefined. */
export function opened(list: Expr, sees: Sees, setting: Setting): Opened | undefined {
  const written =
    list.kind === "comprehension" && !list.index ? list : mapList(list, (item) => item);
  const opener = new Opener(sees, setting);
  const body = written.kind === "comprehension" ? opener.itemOf(written) : undefined;
  return body && { loops: opener.loops, test: allOf(opener.tests), body, setting: opener.setting };
}

export const rangeOf = (loop: Loop): Expr =>
  loop.kind === "over" ? domainAsSet(loop.domain) : loop.source;

export function substituted(loop: Loop, values: ReadonlyMap<string, Expr>): Loop {
  const result = mapQualifier(loop, (part) => substitute(part, values));
  return isLoop(result) ? result : loop;
}

/** The loops with fresh names, and what the old names have become. */
export function renamed(
  loops: readonly Loop[],
  outer: ReadonlyMap<string, Expr> = new Map(),
): { loops: Loop[]; values: Map<string, Expr> } {
  const values = new Map(outer);
  const fresh = loops.map((loop): Loop => {
    const { name, type, decision } = loop.pattern;
    const copy = { ...substituted(loop, values), pattern: freshVariable(name, type, decision) };
    values.set(name, copy.pattern);
    return copy;
  });
  return { loops: fresh, values };
}

/** Whether the loop gives no value twice. */
export const isDistinct = (loop: Loop): boolean =>
  loop.kind === "over" ||
  isMetavariable(loop.source) ||
  ["set", "relation", "function", "sequence"].includes(typeOf(loop.source).kind);

/** The rest of `sign * variable + rest`, if the variable occurs nowhere in it. */
function solvedFor(
  { pattern }: Loop,
  sum: Sum | undefined,
): { sign: number; value: Sum } | undefined {
  const sign = [...(sum?.terms.values() ?? [])].find(
    ({ atom }) => atom.kind === "name" && atom.name === pattern.name,
  )?.factor;
  if (!sum || !sign || Math.abs(sign) !== 1) return undefined;
  const value = scaled(added(sum, atomSum(pattern), -sign), -sign);
  return mentions(exprOf(value), pattern.name) ? undefined : { sign, value };
}

function valueFixedBy(test: Expr, loop: Loop): Expr | undefined {
  const { name } = loop.pattern;
  const sum = comparedSum(test, "=");
  if (sum || !isOp(test, "=")) {
    const solved = solvedFor(loop, sum);
    return solved && exprOf(solved.value);
  }
  const at = test.args.findIndex((arg) => arg.kind === "name" && arg.name === name);
  const other = at < 0 ? undefined : test.args[1 - at];
  return other && !mentions(other, name) ? other : undefined;
}

/** The list without a loop whose variable a test fixes, if there is one. It is no longer in normal form. */
export function pinned(loops: readonly Loop[], test: Expr, body: Expr): Comprehension | undefined {
  for (const loop of loops.toReversed()) {
    const { name } = loop.pattern;
    const isSet = loop.kind === "over" || typeOf(loop.source).kind === "set";
    if (!isSet || loops.some((other) => mentions(rangeOf(other), name))) continue;
    const value = operandsOf("/\\", test)
      .map((each) => valueFixedBy(each, loop))
      .find(Boolean);
    if (!value || (loop.kind === "over" && loop.domain.kind === "named")) continue;
    const tests = [operation("in", [value, rangeOf(loop)], BOOL), test];
    const rest = comprehension(
      [
        ...loops.filter((other) => other !== loop),
        ...tests.map((each) => ({ kind: "if", test: each }) as const),
      ],
      body,
    );
    const result = substitute(rest, new Map([[name, value]]));
    if (result.kind === "comprehension") return result;
  }
  return undefined;
}

/** `k : int(1..n), k <= |s|` is `k : int(1..|s|)`, where that is the tighter limit. */
export function limited(
  loops: readonly Loop[],
  test: Expr,
  outer: Setting,
): { loops: Loop[]; test: Expr } {
  let tests = operandsOf("/\\", test);
  let setting = withoutConditions(outer);
  const result = loops.map((loop, at): Loop => {
    const ends = loop.kind === "over" ? endsOfInterval(loop.domain) : undefined;
    let narrowed = loop;
    for (const each of ends ? tests : []) {
      const solved = solvedFor(loop, comparedSum(each, "<="));
      const limit = solved?.sign === 1 ? exprOf(solved.value) : undefined;
      const isSize =
        solved &&
        [...solved.value.terms.values()].some(({ atom }) => isOp(atom, "size") && !isStatic(atom));
      if (
        !ends ||
        !limit ||
        !isSize ||
        loops.slice(at).some(({ pattern }) => mentions(limit, pattern.name))
      )
        continue;
      if (
        !isTrue(definedness(limit, setting)) ||
        !proves(added(solved.value, sumOf(ends.high), -1), setting)
      )
        continue;
      narrowed = { kind: "over", pattern: loop.pattern, domain: interval(ends.low, limit) };
      tests = tests.filter((other) => other !== each);
      break;
    }
    setting = entering(setting, narrowed);
    return narrowed;
  });
  return { loops: result, test: allOf(tests) };
}

/** A condition is split into at most this many cases. */
const MOST_CASES = 8;

function casesOf(test: Expr): (readonly Expr[])[] {
  let cases: (readonly Expr[])[] = [[]];
  for (const each of operandsOf("/\\", test)) {
    const options = operandsOf("\\/", each);
    const splits =
      options.length > 1 && !isStatic(each) && cases.length * options.length <= MOST_CASES;
    const added = splits ? options.map((option) => operandsOf("/\\", option)) : [[each]];
    cases = cases.flatMap((earlier) => added.map((option) => [...earlier, ...option]));
  }
  return cases;
}

/** That some values of the loops pass a test in normal form. `setting` is that outside the loops. */
export function someOf(loops: readonly Loop[], test: Expr, setting: Setting): Expr {
  spend(setting);
  if (loops.length === 0 || (test.kind === "bool" && !test.value)) return test;
  const cases = isOp(test, "\\/") ? test.args.map((each) => [each]) : casesOf(test);
  if (cases.length > 1) return anyOf(cases.map((each) => someOf(loops, allOf(each), setting)));
  const tests = operandsOf("/\\", test);
  for (const each of tests) {
    const inner = quantifiedBy("or", each);
    if (!inner) continue;
    const copy = renamed(inner.loops);
    const merged = [
      ...tests.filter((other) => other !== each),
      substitute(inner.body, copy.values),
    ];
    return someOf([...loops, ...copy.loops], allOf(merged), setting);
  }
  const fewer = pinned(loops, test, TRUE);
  if (fewer) return formula(operation("or", [fewer], BOOL), setting);
  const narrowed = limited(loops, test, setting);
  return quantifier("or", { loops: narrowed.loops, body: narrowed.test });
}

/**
 * That two different values of the loops pass the test, and clash. They agree on the first few loops, and
 * differ on the next. Nothing if a loop may give a value twice.
 */
export function someTwo(
  { loops, test }: Pick<Opened, "loops" | "test">,
  clash: (other: (expr: Expr) => Expr) => Expr,
  setting: Setting,
): Expr | undefined {
  if (!loops.every(isDistinct)) return undefined;
  const cases = loops.map((loop, at) => {
    const copy = renamed(loops.slice(at));
    const other = (expr: Expr): Expr => substitute(expr, copy.values);
    const differ = operation("!=", [loop.pattern, other(loop.pattern)], BOOL);
    const tests = [differ, test, other(test)].map((each) => ({ kind: "if", test: each }) as const);
    return operation(
      "or",
      [comprehension([...loops, ...copy.loops, ...tests], clash(other))],
      BOOL,
    );
  });
  return anyOf(cases.map((each) => formula(each, setting)));
}

/** Independent loops in an order that does not depend on how they were written. */
export function ordered(loops: readonly Loop[]): Loop[] {
  const keyOf = (loop: Loop): string => (loop.kind === "over" ? canonicalDomain(loop.domain) : "");
  const left = loops.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
  const result: Loop[] = [];
  while (left.length > 0) {
    const at = left.findIndex(
      (loop) => !left.some(({ pattern }) => mentions(rangeOf(loop), pattern.name)),
    );
    result.push(...left.splice(at, 1));
  }
  return result;
}
