/**
 * The kind of a representation: whether it keeps a flag for each possible member, a list of the members,
 * or each one's successor. It is read off the parts, so a user's representation has one too.
 */
import type { Representation } from "../../rules/rule-set.js";
import { cached } from "../../syntax/containers.js";
import { domainContains } from "../../syntax/traverse.js";
import type { Domain } from "../../syntax/tree.js";
import type { Choice } from "./options.js";

/** Whether a part's domain, as written, has the values of this domain metavariable. */
function holds(domain: Domain, name: string): boolean {
  if (domain.kind === "named") return domain.name === name;
  if ("items" in domain) return domain.items.some((item) => holds(item, name));
  return domainContains(domain, (each) => each.kind === "name" && each.name === name);
}

/** A matrix, by which of the members' domains index it, and which its entries hold. */
interface Shape {
  readonly indices: readonly number[];
  readonly entries: readonly number[];
  readonly isBoolean: boolean;
}

function shapeOf(part: Domain, members: readonly string[]): Shape {
  const indices: number[] = [];
  let entry = part;
  for (; entry.kind === "matrix"; entry = entry.items[1]) {
    const [index] = entry.items;
    if (index.kind === "named") indices.push(members.indexOf(index.name));
  }
  const entries = members.flatMap((name, at) => (holds(entry, name) ? [at] : []));
  return { indices, entries, isBoolean: entry.kind === "bool" };
}

const weightOf = ({ indices, entries }: Shape): number => indices.length + 2 * entries.length;

/** By the matrix that says most about the members. Empty if it only hands them to another collection. */
function ownKindOf({ parts, domains }: Representation): string {
  const shapes = [...parts.values()].flatMap(({ written }) =>
    written.kind === "domain" && written.domain.kind === "matrix"
      ? [shapeOf(written.domain, [...domains])]
      : [],
  );
  const [main] = shapes.sort((a, b) => weightOf(b) - weightOf(a));
  if (!main || weightOf(main) === 0) return "";
  const { indices, entries, isBoolean } = main;
  if (entries.length === 0) return isBoolean ? "flags" : "numbers";
  if (indices.length === 0) return "list";
  return entries.some((each) => indices.includes(each))
    ? "successors"
    : `table of ${entries.join()}`;
}

const kinds = new WeakMap<Representation, string>();

export interface Level {
  readonly kind: string;
  /** Which collection it is, by its position at each depth. */
  readonly path: readonly number[];
}

/** The kind at each level of some choices, from the outside in. */
export const kindsOf = (choices: readonly Choice[], path: readonly number[] = []): Level[] =>
  choices.flatMap(({ candidate: { representation }, inner }, at) => {
    const kind = cached(kinds, representation, () => ownKindOf(representation));
    if (!kind) return kindsOf(inner, choices.length > 1 ? [...path, at] : path);
    return [{ kind, path: [...path, at] }, ...kindsOf(inner, [...path, at])];
  });
