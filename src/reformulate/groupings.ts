/**
 * A reformulation for relations of two components serves those of more, with the components put into
 * two groups in every way. So one rule finds that any of a relation's components fix the rest.
 */
import { component } from "../check/expressions.js";
import type { Representation } from "../rules/rule-set.js";
import { Template } from "../rules/templates.js";
import {
  comprehension,
  freshVariable,
  isOp,
  operation,
  tupleDomain,
  tupleOf,
  typeOf,
} from "../syntax/build.js";
import { onlyOf } from "../syntax/containers.js";
import { boundNames, freeNames, same, visit } from "../syntax/traverse.js";
import type { CollectionDomain, Domain, Expr } from "../syntax/tree.js";
import { compound, itemType } from "../syntax/types.js";

/** The places of the components in each group, from 0. */
export type Grouping = readonly [first: readonly number[], second: readonly number[]];

/** Past this many components there are too many groupings to try. */
const MOST_COMPONENTS = 6;

function componentsOf(domain: Domain): readonly Domain[] {
  const tuple = domain.kind === "relation" ? domain.items[0] : undefined;
  return tuple?.kind === "tuple" ? tuple.items : [];
}

/** None unless the rule is a reformulation for any relation of pairs. */
export function groupingsFor({ pattern, back }: Representation, domain: Domain): Grouping[] {
  const places = [...componentsOf(domain).keys()];
  const forPairs = back && componentsOf(pattern).length === 2 && pattern.attributes.length === 0;
  if (!forPairs || places.length > MOST_COMPONENTS) return [];
  return Array.from({ length: Math.max(0, 2 ** places.length - 2) }, (_, at) => {
    const isFirst = (place: number): boolean => Math.floor((at + 1) / 2 ** place) % 2 === 1;
    return [places.filter(isFirst), places.filter((place) => !isFirst(place))];
  });
}

/**
 * The places that a constraint holds still while it counts or compares the tuples, at each depth of its loops.
 * Nothing unless it only tests tuples that are written out.
 */
function placesHeld(constraint: Expr, relation: string): string[] | undefined {
  const tuples: (readonly Expr[])[] = [];
  const depths = new Map<string, number>();
  let uses = 0;
  visit(constraint, (each) => {
    if (each.kind === "name" && each.name === relation) uses++;
    const [tuple, whole] = isOp(each, "in") ? each.args : [];
    if (isOp(tuple, "tuple") && whole?.kind === "name" && whole.name === relation)
      tuples.push(tuple.args);
    const depth = depths.size;
    for (const { name } of each.kind === "comprehension" ? each.qualifiers.flatMap(boundNames) : [])
      depths.set(name, depth);
  });
  const [first = []] = tuples;
  if (uses > tuples.length) return undefined;
  const isHeld = (part: Expr, place: number, depth: number): boolean =>
    tuples.every((tuple) => same(tuple[place], part)) &&
    [...freeNames(part)].every((name) => (depths.get(name) ?? 0) <= depth);
  return [...new Set(depths.values())].map((depth) =>
    first.flatMap((part, place) => (isHeld(part, place, depth) ? place : [])).join(),
  );
}

/** A quick test, since a proof that fails is slow, and three components already have six groupings. */
export function likelyGroupings(
  groupings: readonly Grouping[],
  relation: string,
  constraints: readonly Expr[],
): readonly Grouping[] {
  if (groupings.length <= 2) return groupings;
  const held = constraints.map((each) => placesHeld(each, relation));
  return groupings.filter(([first]) => held.some((each) => each?.includes(first.join()) ?? true));
}

/** A group of one is that component itself. */
function grouped<T>(grouping: Grouping, at: (place: number) => T, join: (items: T[]) => T): T {
  return join(grouping.map((group) => onlyOf(group.map(at)) ?? join(group.map(at))));
}

export function groupedDomain(domain: CollectionDomain, grouping: Grouping): CollectionDomain {
  const pair = grouped(grouping, (place) => componentsOf(domain)[place]!, tupleDomain);
  return {
    kind: "relation",
    attributes: [],
    items: [pair],
    type: compound("relation", typeOf(pair)),
  };
}

export function groupedValue(relation: Expr, grouping: Grouping): Expr {
  const pattern = freshVariable("t", itemType(typeOf(relation), 0));
  const pair = grouped<Expr>(grouping, (place) => component(pattern, place + 1), tupleOf);
  const pairs = comprehension([{ kind: "from", pattern, source: relation }], pair);
  return operation("collect", [pairs], compound("relation", typeOf(pair)));
}

/** The rule, with its way back leading on to the ungrouped relation. Its name lists the first group. */
export function groupedRule(rule: Representation, grouping: Grouping): Representation {
  const name = `${rule.name}${grouping[0].map((place) => place + 1).join("")}`;
  const places = grouping.flatMap((group, side) =>
    group.map((place, at) => ({
      place,
      text: `t[${side + 1}]${group.length > 1 ? `[${at + 1}]` : ""}`,
    })),
  );
  if (places.length === 2 && places[0]?.place === 0) return { ...rule, name, grouping };
  const tuple = places.sort((a, b) => a.place - b.place).map(({ text }) => text);
  const list = `[ (${tuple.join(", ")}) | t <- ${rule.members.text} ]`;
  const template = (text: string) =>
    new Template({ name: rule.span.source.name, text }, { text, at: 0 });
  return {
    ...rule,
    name,
    grouping,
    members: template(list),
    back: template(`asRelation(${list})`),
  };
}
