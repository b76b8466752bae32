/** In Essence′, an undeclared name in a given matrix's index range is found from the matrix's size. */
import { onlyOf } from "../syntax/containers.js";
import { visit } from "../syntax/traverse.js";
import type { Domain, Name } from "../syntax/tree.js";
import { lookUp, type Context } from "./context.js";

export interface ImplicitGiven {
  /** The given matrix, and which of its dimensions, from 0. */
  readonly matrix: string;
  readonly dimension: number;
}

/** Each undeclared name that is the only unknown of an index range, with its dimension. */
export function implicitNames(domain: Domain, context: Context): [Name, number][] {
  const found: [Name, number][] = [];
  for (let dimension = 0; domain.kind === "matrix"; domain = domain.items[1], dimension++) {
    const [index] = domain.items;
    if (index.kind !== "int" || index.ranges?.length !== 1) continue;
    const unknown: Name[] = [];
    let binds = false;
    visit({ kind: "domain", domain: index }, (each) => {
      binds ||= each.kind === "comprehension";
      if (each.kind !== "name" || each.name === "_" || lookUp(context, each.name)) return;
      if (!found.some(([{ name }]) => name === each.name)) unknown.push(each);
    });
    const only = onlyOf(unknown);
    if (only && !binds) found.push([only, dimension]);
  }
  return found;
}
