/** The ways to represent a domain, as a tree that is counted and indexed without being listed. */
import { guardHolds } from "../../rules/guards.js";
import type { DomainMatch } from "../../rules/match-domain.js";
import { isForVariables, type Representation } from "../../rules/rule-set.js";
import type { Bindings } from "../../rules/templates.js";
import { domainAsSet, isCollectionDomain } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import { same } from "../../syntax/traverse.js";
import type { Attribute, CollectionDomain, Domain, Expr } from "../../syntax/tree.js";
import { matchRefined, plainest } from "../forms/attributes.js";
import { refineDomain } from "../forms/domains.js";
import { unlessTooLarge } from "../growth.js";
import { unchecked, type Scope } from "../scope.js";
import { ruleScope, situationOf } from "../templates.js";
import type { StandIn } from "./stand-ins.js";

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
  /** The specification's constraints that it relies on. */
  readonly sources?: readonly Expr[];
  /** Those of them that its structure then stands for. */
  readonly premises?: readonly Expr[];
  /** For a reformulation that leads on to others, its new variable. */
  readonly standIn?: StandIn;
  /** The estimate cannot tell whether it pays, so it is recommended only where no other is open. */
  readonly isReserve?: boolean;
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

/** Whether a restriction of the menus still has these choices. */
export const offers = (menus: readonly Menu[], choices: readonly Choice[]): boolean =>
  zip(menus, choices).every(([menu, { candidate, inner }]) =>
    menu.some(
      (each) => each.representation === candidate.representation && offers(each.menus, inner),
    ),
  );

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

export const withMenus = (candidate: Candidate, menus: readonly Menu[]): Candidate => ({
  ...candidate,
  menus,
  count: countOf(menus),
});

function without(menu: Menu, { name, inner: [pattern] }: ChoicePattern): Menu {
  return menu
    .map((candidate) => {
      if (candidate.representation.data.name !== name) return candidate;
      if (!pattern) return withMenus(candidate, [[]]);
      const [only, ...others] = candidate.menus;
      return only && others.length === 0
        ? withMenus(candidate, [without(only, pattern)])
        : candidate;
    })
    .filter(({ count }) => count > 0n);
}

/** A part's menu without the choices that the representation excepts for it. */
export function withoutExcepted(menu: Menu, { data }: Representation, part: string): Menu {
  const excepted = data.except.find(([each]) => each === part)?.[1] ?? [];
  return excepted.flatMap((text) => parseChoices(text) ?? []).reduce(without, menu);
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

/** The menus as they would be with only some of the representations. */
export function menusWith(
  menus: readonly Menu[],
  keeps: (representation: Representation) => boolean,
): Menu[] {
  // Candidates share their inner menus, so a deep nest has few of them and very many paths.
  const done = new Map<Menu, Menu>();
  const kept = (menu: Menu): Menu =>
    cached(done, menu, () =>
      menu
        .filter(({ representation }) => keeps(representation))
        .map((candidate) => withMenus(candidate, candidate.menus.map(kept)))
        .filter(({ count }) => count > 0n),
    );
  return menus.map(kept);
}

/** Every candidate of these menus, at any depth. */
export function candidatesIn(menus: readonly Menu[]): Candidate[] {
  const reached = new Set(menus);
  for (const menu of reached)
    for (const inner of menu.flatMap((each) => each.menus)) reached.add(inner);
  return [...reached].flat();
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

/** Finds the representations that fit domains in normal form. */
export class MenuMaker {
  private readonly found: [CollectionDomain, Menu][] = [];
  private readonly scope: Scope;

  constructor(
    private readonly role: "given" | "find",
    scope: Scope,
  ) {
    this.scope = unchecked(scope);
  }

  menuFor(collection: CollectionDomain, detours = 0): Menu {
    const known = this.found.find(([each]) => same(each, collection));
    if (known) return known[1];
    // Representations may be written in terms of one another, but not without end.
    if (detours > 3) return [];
    const entry: [CollectionDomain, Menu] = [collection, []];
    this.found.push(entry);
    const fitting = this.scope.session.rules
      .representations(collection.kind)
      .filter((each) => !isForVariables(each) && (this.role === "find" || each.data.givens))
      .flatMap((representation) => {
        const match = this.matchOf(representation, collection);
        return match ? this.candidateOf(representation, collection, match, detours) : [];
      });
    return (entry[1] = fitting.filter(({ count }) => count > 0n));
  }

  /** Nothing unless the domain fits the representation's pattern and its guard. */
  matchOf(representation: Representation, collection: CollectionDomain): DomainMatch | undefined {
    const match = matchRefined(representation.pattern, collection, this.scope);
    if (!match) return undefined;
    const seen = new Map(match.bindings).set("?self", domainAsSet(collection));
    const situation = situationOf(seen, representation.domains, this.scope);
    return guardHolds(representation.guard(), situation) ? match : undefined;
  }

  candidateOf(
    representation: Representation,
    domain: CollectionDomain,
    { bindings, remaining }: DomainMatch,
    detours = 0,
  ): Candidate {
    const { scope } = this;
    const parts = new Map<string, Domain>();
    const menus: Menu[] = [];
    for (const [name, template] of representation.parts) {
      const typed = template.typed(bindings, representation.domains);
      if (typed.kind !== "domain") continue;
      const stated = unlessTooLarge(() => refineDomain(typed.domain, ruleScope(bindings, scope)));
      if (!stated) return { representation, domain, bindings, remaining, parts, menus, count: 0n };
      // A new variable's domain is put as a person would declare it, so that it gets the same models.
      const part =
        representation.back && isCollectionDomain(stated) ? plainest(stated, scope) : stated;
      parts.set(name, part);
      for (const inner of outerCollections(part)) {
        const menu = this.menuFor(inner, nestingOf(inner) < nestingOf(domain) ? 0 : detours + 1);
        menus.push(withoutExcepted(menu, representation, name));
      }
    }
    return { representation, domain, bindings, remaining, parts, menus, count: countOf(menus) };
  }
}

/** A menu for each outer collection of a domain in normal form. One is empty if nothing fits. */
export function menusFor(domain: Domain, role: "given" | "find", scope: Scope): Menu[] {
  const maker = new MenuMaker(role, scope);
  return outerCollections(domain).map((collection) => maker.menuFor(collection));
}
