/** Chooses the names of an Essence′ model: the user's where Savile Row allows, and none shadowed. */
import { displayName } from "../syntax/build.js";
import { cached } from "../syntax/containers.js";
import { INFIX, QUANTIFIERS } from "../syntax/operators.js";
import { boundNames, mapChildren, mapDomain, mapQualifier } from "../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../syntax/tree.js";

/** Words of Essence′, and of the solver formats into which Savile Row copies names. */
const RESERVED = new Set(
  `language given letting find where such that minimising maximising minimizing maximizing branching
  on heuristic be domain matrix indexed by of int bool true false new type enum lex
  forAll forall exists sum product and or xor not min max abs in union intersect set mset function
  relation partition sequence tuple record variant cat list print indexOf popcount cumulative
  disjunctive circuit inverse diffn tableshort element count mod div static sdf conflict srf
  annotation any array case constraint diff else elseif endif float if include let maximize minimize
  output par predicate satisfy show solve string subset superset symdiff test then var`.split(
    /\s+/,
  ),
);

const isReserved = (name: string): boolean =>
  RESERVED.has(name) || INFIX.has(name) || QUANTIFIERS.has(name) || PRIME_CALLS.test(name);

const PRIME_CALLS =
  /^(?:allDiff|alldiff|alldifferent(?:_except)?|gcc|atleast|atmost|table|flatten|toSet|toInt|factorial|catchUndef)$/;

const LONGEST = 44;

/** Representations' names shrink to their initials, from the outermost in, until the name fits. */
function shortened(name: string): string {
  let excess = name.length - LONGEST;
  const initials = name.replace(/(?<=_)(?:[A-Z][a-z]+)+/g, (words) => {
    const kept = excess > 0 ? words.replace(/[a-z]/g, "") : words;
    excess -= words.length - kept.length;
    return kept;
  });
  return excess > 0
    ? `${initials.slice(0, LONGEST / 2)}_${initials.slice(1 - LONGEST / 2)}`
    : initials;
}

const inAscii = (name: string): string =>
  name
    .replace(/^"(.*)"$/, "$1")
    .replaceAll("'", "_prime")
    .replaceAll("ß", "ss")
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\w]/gu, (other) =>
      other < "\x7f" ? "_" : `u${other.codePointAt(0)!.toString(16)}`,
    );

function spelt(name: string): string {
  const shown = displayName(name);
  // Unicode classes are slow to compile, and few names need them.
  const plain = (/\W/.test(shown) ? inAscii(shown) : shown).replace(/^_+(?=[A-Za-z])/, "");
  const word = /^[A-Za-z]/.test(plain) ? plain : `v${plain}`;
  const short = shortened(word);
  // Savile Row names its own variables aux0, aux1, …, and the entries of a matrix m_00001, ….
  return isReserved(short) || /^aux\d|_\d{5}$/.test(short) ? `${short}_` : short;
}

const spellings = new Map<string, string>();

function spell(name: string): string {
  const shown = displayName(name);
  return cached(spellings, shown, () => spelt(name));
}

const INDEX_NAMES = ["i", "j", "k", "l", "p", "q", "r"];

export class Names {
  private readonly chosen = new Map<string, string>();
  private readonly taken = new Set<string>();

  /** Earlier names have the first pick. An enum member is named by its label. `wanted` renames some. */
  constructor(declared: Iterable<string>, wanted: ReadonlyMap<string, string> = new Map()) {
    const all = [...declared].map((name) => ({ name, word: wanted.get(name) ?? name }));
    for (const { name, word } of all)
      if (spell(word) === displayName(word)) this.take(name, [spell(word)]);
    for (const { name, word } of all)
      if (!this.chosen.has(name)) this.take(name, this.alternatives(word));
  }

  private *alternatives(name: string): Generator<string> {
    const base = spell(name);
    yield base;
    if (INDEX_NAMES.includes(base)) yield* INDEX_NAMES;
    for (let count = 2; ; count++) yield `${base}${/\d$/.test(base) ? "_" : ""}${count}`;
  }

  private take(name: string, candidates: Iterable<string>): void {
    for (const candidate of candidates) {
      if (this.taken.has(candidate)) continue;
      this.taken.add(candidate);
      return void this.chosen.set(name, candidate);
    }
  }

  of(name: string): string {
    return this.chosen.get(name) ?? name;
  }

  domain<D extends Domain>(domain: D): D {
    if (domain.kind === "int") {
      return domain.alias
        ? { ...domain, alias: this.of(domain.alias) }
        : mapDomain(domain, (end) => this.expr(end));
    }
    if (!("items" in domain)) return domain;
    const own = mapDomain({ ...domain, items: [] }, (value) => this.expr(value));
    return { ...own, items: domain.items.map((item) => this.domain(item)) };
  }

  expr(expr: Expr): Expr {
    if (expr.kind === "name") return { ...expr, name: this.of(expr.name) };
    if (expr.kind === "int") return expr.label ? { ...expr, label: this.of(expr.label) } : expr;
    if (expr.kind === "domain") return { ...expr, domain: this.domain(expr.domain) };
    if (expr.kind === "matrix" && expr.index) {
      const items = expr.items.map((item) => this.expr(item));
      return { ...expr, items, index: this.domain(expr.index) };
    }
    if (expr.kind !== "comprehension") return mapChildren(expr, (child) => this.expr(child));
    // Savile Row has each name in scope in all of the domains, its own and earlier ones too.
    const hidden = expr.qualifiers.flatMap(boundNames).map(({ name }) => {
      const outer = this.chosen.get(name);
      this.take(name, this.alternatives(name));
      return [name, outer] as const;
    });
    const qualifiers = expr.qualifiers.map((qualifier): Qualifier => {
      if (!("domain" in qualifier) || !qualifier.domain)
        return mapQualifier(qualifier, (each) => this.expr(each));
      const patterns = boundNames(qualifier).map((each) => this.expr(each));
      return { kind: "binder", patterns, domain: this.domain(qualifier.domain) };
    });
    const body = this.expr(expr.body);
    for (const [name, outer] of hidden.reverse()) {
      this.taken.delete(this.of(name));
      if (outer) this.chosen.set(name, outer);
      else this.chosen.delete(name);
    }
    return { ...expr, qualifiers, body, index: expr.index && this.domain(expr.index) };
  }
}
