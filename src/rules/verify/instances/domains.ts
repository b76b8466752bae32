/** The small domains that a `for:` pattern and its guard accept. */
import { newContext, type Context } from "../../../check/context.js";
import { checkDomain } from "../../../check/domains.js";
import { isFinite } from "../../../check/finiteness.js";
import { check } from "../../../check/specification.js";
import { countValues, product } from "../../../evaluate/enumerate.js";
import { evaluate, ground, holds } from "../../../evaluate/evaluate.js";
import { limitsOf, type Ground, type Interval } from "../../../evaluate/ground.js";
import type { Value } from "../../../evaluate/values.js";
import { ATTRIBUTE_WORDS, attributesOf, factsOf, takesValue } from "../../../syntax/attributes.js";
import {
  domainAsSet,
  integer,
  isCollectionDomain,
  operation,
  reference,
  typeOf,
} from "../../../syntax/build.js";
import { cached } from "../../../syntax/containers.js";
import { parse, parseDomain, wholeOf } from "../../../syntax/parse/parser.js";
import { showDomain } from "../../../syntax/print/printer.js";
import { mapDomain, mentions } from "../../../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain, Expr } from "../../../syntax/tree.js";
import { INT } from "../../../syntax/types.js";
import { matchDomain, type DomainMatch } from "../../match-domain.js";
import type { DomainPattern } from "../../rule-set.js";
import { BOUNDS, fact, lightestFirst } from "../outcome.js";
import { possibly, withNames, type Scope } from "../scope.js";

export interface DomainInstance<D extends Domain = CollectionDomain> {
  readonly domain: D;
  /** The domain with only the attributes that the pattern takes on. */
  readonly promised: D;
  readonly scope: Scope;
  /** The values of the pattern's attribute metavariables. */
  readonly environment: ReadonlyMap<string, Value | undefined>;
  /** Equal for instances that the pattern cannot tell apart. */
  readonly key: string;
}

const RANGES = ["int(1..0)", "int(1..1)", "int(1..2)", "int(1..3)"];
const USUAL = "int(1..2)";
const ELEMENTS = [
  ...RANGES,
  ...["bool", "int(0..1)", "int(-1, 0, 2)", "(int(1..2), bool)", "set (maxSize 1) of int(1..2)"],
  ...["set (size 2) of int(1..1)", "function int(1..1) --> int(1..1)"],
  ...["matrix indexed by [int(1..1)] of bool"],
];
/** For a relation. */
const TUPLES = [
  ...["(int(1..2), int(1..0))", "tuple (int(1..2))", "(int(1..1), int(1..2))"],
  ...["(int(1..2), int(1..2))", "(int(1..1), bool, int(0, 2))", "(bool, set of int(1..1))"],
];
/** For guards that none of the usual element domains satisfies. */
const RARE = [
  ...["mset (maxSize 1) of bool", "sequence (maxSize 1) of bool", "relation of (int(1..1))"],
  ...["partition from int(1..1)", "permutation of bool", "variant {a : int(1..1), b : bool}"],
];

/** For streamliners, which speak of order and arithmetic, and of scalars and tuples too. */
const WIDER = ["int(1..4)", "int(0..7)", "int(1..100)", "Colour"];
const SAMPLE_ENUM = { name: "enum", text: "letting Colour be new type enum {red, green, blue}" };

let sampleEnum: Context["scope"] | undefined;

export function withSampleEnum(context: Context): Context {
  sampleEnum ??= check(parse(SAMPLE_ENUM)).scope;
  return { ...context, scope: { ...context.scope, outer: sampleEnum } };
}

const parsed = new Map<string, Domain>();

export function read(text: string): Domain {
  return cached(parsed, text, () => parseDomain(wholeOf({ name: "domain", text }), "rule"));
}

/** The attributes to try on one collection of the pattern, with at most two beyond those it needs. */
function attributeChoices(
  { kind, attributes }: CollectionDomain,
  relevant: (name: string) => boolean,
  allNamed: boolean,
): [chosen: Attribute[], extras: number][] {
  const settings = (name: string): Attribute[] =>
    takesValue(name)
      ? Array.from({ length: BOUNDS.attribute + 1 }, (_, n) => ({ name, value: integer(n) }))
      : [{ name }];
  const needed = attributes
    .filter(({ name, value }) => allNamed || !value || factsOf(name).limits?.bound === "exact")
    .map(({ name }) => name)
    .filter((name) => attributesOf(kind).includes(name));
  const others = allNamed ? [] : attributesOf(kind).filter((name) => !needed.includes(name));
  const family = (name: string): string => name.replace(/^m(?:in|ax)/, "").toLowerCase();
  const close = others.filter(
    (name) =>
      relevant(name) ||
      attributes.some((named) => family(named.name) === family(name)) ||
      ((kind === "mset" || kind === "sequence") && /^(?:size|max|injective)/.test(name)),
  );
  const extras: [string[], number][] = [
    [[], 0],
    ...others.map((name): [string[], number] => [[name], close.includes(name) ? 1 : 2]),
    ...close.flatMap((a, at) => close.slice(at + 1).map((b): [string[], number] => [[a, b], 2])),
  ];
  return extras.flatMap(([names, cost]) =>
    product([...needed, ...names].map(settings)).map((chosen): [Attribute[], number] => [
      chosen,
      cost,
    ]),
  );
}

/** Element domains for the metavariables: every mix of ranges, and each other one alone or for all. */
function elementChoices(names: readonly string[], pool: readonly string[]): string[][] {
  const mixes = pool === ELEMENTS && names.length <= 2 ? product(names.map(() => RANGES)) : [];
  const varied = pool.flatMap((text) => [
    ...names.map((name) => names.map((other) => (other === name ? text : USUAL))),
    names.map(() => text),
  ]);
  return [...new Map([...mixes, ...varied].map((texts) => [String(texts), texts])).values()];
}

function candidates(
  { pattern, domains }: DomainPattern<Domain>,
  guard: Expr | undefined,
  allNamed: boolean,
  pool: readonly string[],
): Domain[] {
  const relevant = (name: string): boolean => guard !== undefined && mentions(guard, name);
  const names = [...domains];
  const found = elementChoices(names, pool).flatMap((texts) => {
    const fill = (domain: Domain, allowance: number): [Domain, number][] => {
      if (domain.kind === "named") return [[read(texts[names.indexOf(domain.name)]!), 0]];
      if (!("items" in domain)) return [[domain, 0]];
      const own = isCollectionDomain(domain) && attributeChoices(domain, relevant, allNamed);
      return product(domain.items.map((item) => fill(item, allowance))).flatMap((filled) => {
        const inner = { ...domain, items: filled.map(([item]) => item) } as Domain;
        const spent = filled.reduce((sum, [, cost]) => sum + cost, 0);
        if (!own) return [[inner, spent]];
        return own
          .filter(([, cost]) => spent + cost <= allowance)
          .map(([attributes, cost]): [Domain, number] => [
            { ...inner, attributes } as Domain,
            spent + cost,
          ]);
      });
    };
    const plain = texts.every((text) => RANGES.includes(text) || text === TUPLES[3]);
    const nested = "items" in pattern && pattern.items.some(isCollectionDomain);
    const size = texts.reduce((sum, text) => sum + (plain ? RANGES.indexOf(text) : 5), 0);
    return fill(pattern, plain || nested ? 2 : 1).map(([domain, cost]) => {
      const attributes = isCollectionDomain(domain) ? domain.attributes : [];
      const amounts = attributes.map(({ value }) =>
        value?.kind === "int" ? Number(value.value) : 0,
      );
      return { domain, weight: 4 * size + cost + amounts.reduce((sum, n) => sum + n, 0) };
    });
  });
  return lightestFirst(found, (each) => each.weight).map(({ domain }) => domain);
}

export const checkedDomain = (text: string): Domain => checkDomain(read(text), newContext("rule"));

export function showIntervals(intervals: readonly Interval[]): string {
  const ranges = intervals.map(([low, high]) => (low === high ? low : `${low}..${high}`));
  return `int(${ranges.join(", ") || "1..0"})`;
}

/** For a loop over a domain that the pattern leaves open. */
export const loopDomains = (texts = [...RANGES, "int(-1, 0, 2)"]): Domain[] =>
  texts.map(checkedDomain);

const PARAMETERS = new Map([["zero", 0]]);

/** A parameter in place of a constant gives looser implied bounds, which must work too. */
const asParameters = (domain: Domain): Domain =>
  mapDomain(domain, (expr) => operation("+", [expr, reference("zero", INT)], INT));

/** `implied` gives the values of the attribute metavariables. */
function instanceOf<D extends Domain>(
  { domains }: DomainPattern<D>,
  domain: D,
  match: DomainMatch,
  implied: DomainMatch,
): DomainInstance<D> {
  const amounts = [...implied.bindings].filter(([name]) => !domains.has(name));
  const environment = new Map(amounts.map(([name, expr]) => [name, evaluate(expr, PARAMETERS)]));
  const types = amounts.map(([name, expr]) => [name, typeOf(expr)] as const);
  const isTakenOn = ({ name }: Attribute): boolean =>
    match.remaining.every((left) => left.name !== name);
  const elements = [...domains].map((name) => match.bindings.get(name)!);
  const shown = elements.map((bound) => (bound.kind === "domain" ? showDomain(bound.domain) : ""));
  return {
    domain,
    promised: isCollectionDomain(domain)
      ? { ...domain, attributes: domain.attributes.filter(isTakenOn) }
      : domain,
    scope: withNames({ bindings: match.bindings, domains }, types),
    environment,
    key: String([...shown, ...environment.values()]),
  };
}

/** The instances of one domain, before any guard. There are two where parameters would loosen its bounds. */
function unguarded<D extends Domain>(
  written: Domain,
  pattern: DomainPattern<D>,
  allNamed: boolean,
): DomainInstance<D>[] {
  const whole: Domain = pattern.pattern;
  const isAlike = (domain: Domain): domain is D =>
    whole.kind === "named" || domain.kind === whole.kind;
  const context = withSampleEnum(newContext("rule"));
  const domain = checkDomain(written, context);
  if (context.diagnostics.length > 0 || !isAlike(domain)) return [];
  if (!allNamed && !isFinite(domain)) return [];
  const match = matchDomain(whole, domain);
  if (!match) return [];
  const tight = instanceOf(pattern, domain, match, match);
  const loose = instanceOf(
    pattern,
    domain,
    match,
    matchDomain(whole, asParameters(domain)) ?? match,
  );
  return loose.key === tight.key ? [tight] : [tight, loose];
}

function meetsGuard({ domain, scope, environment }: DomainInstance<Domain>, guard?: Expr): boolean {
  const bindings = new Map(scope.bindings).set("?self", domainAsSet(domain));
  return holds(possibly(guard, { ...scope, bindings }), new Map(environment));
}

/** The instances of one domain as written, if the pattern and the guard accept it. */
export const instancesOf = <D extends Domain>(
  written: Domain,
  pattern: DomainPattern<D>,
  guard: Expr | undefined,
  allNamed = false,
): DomainInstance<D>[] =>
  unguarded(written, pattern, allNamed).filter((instance) => meetsGuard(instance, guard));

interface Listing {
  readonly key: string;
  readonly candidates: readonly Domain[];
  readonly instances: Map<Domain, DomainInstance<Domain>[]>;
}

/** The rules of one file mostly share a pattern, so the latest one's instances are kept. */
let latest: Listing | undefined;

function* instancesFrom<D extends Domain>(
  pattern: DomainPattern<D>,
  guard: Expr | undefined,
  allNamed: boolean,
  pool: readonly string[],
): Generator<DomainInstance<D>> {
  const relevant = [...ATTRIBUTE_WORDS].filter((name) => guard && mentions(guard, name));
  const key = JSON.stringify([showDomain(pattern.pattern), relevant, allNamed, pool]);
  if (latest?.key !== key)
    latest = { key, candidates: candidates(pattern, guard, allNamed, pool), instances: new Map() };
  const listing = latest;
  for (const written of listing.candidates) {
    const all = cached(listing.instances, written, () => unguarded(written, pattern, allNamed));
    // The key holds the pattern, which decides the kind of domain.
    yield* (all as DomainInstance<D>[]).filter((instance) => meetsGuard(instance, guard));
  }
}

const isOfTuples = (pattern: Domain): boolean =>
  pattern.kind === "relation" && pattern.items[0].kind === "named";

/** The smallest first. With `allNamed`, a domain has just the attributes that the pattern names. */
export function* domainInstances<D extends Domain>(
  pattern: DomainPattern<D>,
  guard: Expr | undefined,
  allNamed = false,
): Generator<DomainInstance<D>> {
  let found = false;
  for (const pool of isOfTuples(pattern.pattern) ? [TUPLES] : [ELEMENTS, RARE]) {
    if (found) return;
    for (const instance of instancesFrom(pattern, guard, allNamed, pool)) {
      found = true;
      yield instance;
    }
  }
}

export function* streamlinerInstances(
  pattern: DomainPattern<Domain>,
  guard: Expr | undefined,
): Generator<DomainInstance<Domain>> {
  yield* domainInstances(pattern, guard);
  if (!isOfTuples(pattern.pattern)) yield* instancesFrom(pattern, guard, false, WIDER);
}

export function describeInstance({ domain, scope, environment }: DomainInstance<Domain>): string[] {
  const amounts = [...environment].map(([name, value]) =>
    fact(name, value, typeOf(scope.bindings.get(name)!)),
  );
  return [`the domain is ${showDomain(domain)}${amounts[0] ? `, so ${amounts.join(", ")}` : ""}`];
}

const grounded = new WeakMap<Domain, Ground>();

/** The same one each time, so that its values are listed once. */
export const groundOf = (domain: Domain): Ground =>
  cached(grounded, domain, () => ground(domain, new Map())!);

/** The number of values, or `Infinity` if there are too many to list. */
export function smallCount(domain: Ground, most: number = BOUNDS.assignments): number {
  if (!("items" in domain)) return countValues(domain);
  const counts = domain.items.map((item) => smallCount(item, most));
  if (counts.some((count) => count > 2 * most)) return Infinity;
  const [n, m] = counts as [number, number];
  if (domain.kind === "matrix") return m ** n;
  if (!("attributes" in domain)) {
    return counts.reduce((a, b) => (domain.kind === "tuple" ? a * b : a + b));
  }
  const repeats = domain.attributes.has("injective") ? 1 : limitsOf(domain, "occur")[1];
  const longest = Math.min(limitsOf(domain, "size")[1], n && n * repeats);
  const candidates = {
    set: Math.min(2 ** n, (n + 1) ** longest),
    relation: Math.min(2 ** n, (n + 1) ** longest),
    mset: Math.min((repeats + 1) ** n, (n + 1) ** longest),
    sequence: (n + 1) ** longest,
    function: (m + 1) ** n,
    partition: n ** n,
    permutation: n ** n,
  }[domain.kind];
  return candidates <= 2 * most ? countValues(domain) : Infinity;
}
