/** The ways to represent a domain, as a tree that is counted and indexed without being listed. */
import { guardHolds } from "../../rules/guards.js";
import type { Representation } from "../../rules/rule-set.js";
import type { Bindings } from "../../rules/templates.js";
import { domainAsSet, isCollectionDomain } from "../../syntax/build.js";
import { zip } from "../../syntax/containers.js";
import { same } from "../../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain } from "../../syntax/tree.js";
import { matchRefined } from "../forms/attributes.js";
import { refineDomain } from "../forms/domains.js";
import { unchecked, type Scope } from "../scope.js";
import { ruleScope, situationOf } from "../templates.js";

/** A representation that fits a domain. */
export interface Candidate {
  readonly representation: Representation;
  readonly domain: CollectionDomain;
  readonly bindings: Bindings;
  /** The attributes left to the general rules. */
  readonly remaining: readonly Attribute[];
  readonly parts: ReadonlyMap<string, Domain>;
  /** One for each collection among the parts, in order. */
  readonly menus: readonly Menu[];
  readonly count: bigint;
}

/** The candidates for one collection. */
export type Menu = readonly Candidate[];

export interface Choice {
  readonly candidate: Candidate;
  readonly inner: readonly Choice[];
}

/** `Explicit(Occurrence)`. Where the brackets are left out, any inner choice fits. */
export interface ChoicePattern {
  readonly name: string;
  readonly inner: readonly ChoicePattern[];
}

const countOfMenu = (menu: Menu): bigint => menu.reduce((sum, { count }) => sum + count, 0n);

export const countOf = (menus: readonly Menu[]): bigint =>
  menus.reduce((product, menu) => product * countOfMenu(menu), 1n);

/** The choices with this number, from 0. The last menu changes fastest. */
export function nthChoices(menus: readonly Menu[], number: bigint): Choice[] {
  const choices: Choice[] = [];
  for (const menu of menus.toReversed()) {
    let own = number % countOfMenu(menu);
    number /= countOfMenu(menu);
    for (const candidate of menu) {
      if (own < candidate.count) {
        choices.unshift({ candidate, inner: nthChoices(candidate.menus, own) });
        break;
      }
      own -= candidate.count;
    }
  }
  return choices;
}

/** The choices may come from a restriction of the menus. */
export function numberOf(menus: readonly Menu[], choices: readonly Choice[]): bigint {
  let number = 0n;
  for (const [menu, { candidate, inner }] of zip(menus, choices)) {
    number *= countOfMenu(menu);
    for (const each of menu) {
      if (each.representation === candidate.representation) {
        number += numberOf(each.menus, inner);
        break;
      }
      number += each.count;
    }
  }
  return number;
}

export function showChoices(choices: readonly Choice[]): string {
  const show = ({ candidate, inner }: Choice): string =>
    candidate.representation.name + (inner.length > 0 ? `(${showChoices(inner)})` : "");
  return choices.map(show).join(", ");
}

export function parseChoices(text: string): ChoicePattern[] | undefined {
  const tokens = (text.match(/[^\s(),]+|[(),]/g) ?? []).reverse();
  const list = (): ChoicePattern[] | undefined => {
    const patterns: ChoicePattern[] = [];
    do {
      const name = tokens.pop();
      if (!name || "(),".includes(name)) return undefined;
      const nested = tokens.at(-1) === "(" && tokens.pop();
      const inner = nested ? list() : [];
      if (!inner || (nested && tokens.pop() !== ")")) return undefined;
      patterns.push({ name, inner });
    } while (tokens.at(-1) === "," && tokens.pop());
    return patterns;
  };
  const patterns = text.length < 10_000 ? list() : undefined;
  return tokens.length === 0 ? patterns : undefined;
}

const withMenus = (candidate: Candidate, menus: readonly Menu[]): Candidate => ({
  ...candidate,
  menus,
  count: countOf(menus),
});

function without(menu: Menu, { name, inner: [pattern] }: ChoicePattern): Menu {
  return menu
    .map((candidate) => {
      if (candidate.representation.name !== name) return candidate;
      if (!pattern) return withMenus(candidate, [[]]);
      const [only, ...others] = candidate.menus;
      return only && others.length === 0
        ? withMenus(candidate, [without(only, pattern)])
        : candidate;
    })
    .filter(({ count }) => count > 0n);
}

/** Keeps the choices that fit any of the alternatives. Each alternative has a pattern for the first menus. */
export function restricted(
  menus: readonly Menu[],
  alternatives: readonly (readonly ChoicePattern[])[],
): readonly Menu[] {
  return menus.map((menu, at) => {
    const patterns = alternatives.map((each) => each[at]);
    if (!patterns.every((pattern) => pattern !== undefined)) return menu;
    return menu.flatMap((candidate) => {
      const inner = patterns
        .filter(({ name }) => name === candidate.representation.name)
        .map((each) => each.inner);
      const kept = inner.length > 0 && withMenus(candidate, restricted(candidate.menus, inner));
      return kept && kept.count > 0n ? [kept] : [];
    });
  });
}

/** The collections in a domain that no other collection encloses. */
export function outerCollections(domain: Domain): CollectionDomain[] {
  if (isCollectionDomain(domain)) return [domain];
  return "items" in domain ? domain.items.flatMap(outerCollections) : [];
}

const nestingOf = (domain: Domain): number =>
  "items" in domain
    ? Number(isCollectionDomain(domain)) + Math.max(0, ...domain.items.map(nestingOf))
    : 0;

/** A menu for each outer collection of a domain in normal form. One is empty if nothing fits. */
export function menusFor(domain: Domain, role: "given" | "find", outer: Scope): Menu[] {
  const scope = unchecked(outer);
  const found: [CollectionDomain, Menu][] = [];
  const menuFor = (collection: CollectionDomain, detours: number): Menu => {
    const known = found.find(([each]) => same(each, collection));
    if (known) return known[1];
    // Representations may be written in terms of one another, but not without end.
    if (detours > 3) return [];
    const entry: [CollectionDomain, Menu] = [collection, []];
    found.push(entry);
    const fitting = scope.session.rules
      .representations(collection.kind)
      .filter(({ data }) => role === "find" || data.givens)
      .flatMap((representation) => candidateOf(representation, collection, detours) ?? []);
    return (entry[1] = fitting.filter(({ count }) => count > 0n));
  };

  const candidateOf = (
    representation: Representation,
    collection: CollectionDomain,
    detours: number,
  ): Candidate | undefined => {
    const match = matchRefined(representation.pattern, collection, scope);
    if (!match) return undefined;
    const { domains } = representation;
    const { bindings } = match;
    const seen = new Map(bindings).set("?self", domainAsSet(collection));
    if (!guardHolds(representation.guard(), situationOf(seen, domains, scope))) return undefined;
    const parts = new Map<string, Domain>();
    const menus: Menu[] = [];
    for (const [name, template] of representation.parts) {
      const typed = template.typed(bindings, domains);
      if (typed.kind !== "domain") continue;
      const part = refineDomain(typed.domain, ruleScope(bindings, scope));
      parts.set(name, part);
      const excepted = representation.data.except.find(([each]) => each === name)?.[1] ?? [];
      for (const inner of outerCollections(part)) {
        const menu = menuFor(inner, nestingOf(inner) < nestingOf(collection) ? 0 : detours + 1);
        menus.push(excepted.flatMap((text) => parseChoices(text) ?? []).reduce(without, menu));
      }
    }
    return {
      representation,
      domain: collection,
      bindings,
      remaining: match.remaining,
      parts,
      menus,
      count: countOf(menus),
    };
  };
  return outerCollections(domain).map((collection) => menuFor(collection, 0));
}
