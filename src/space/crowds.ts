/**
 * Variables that change their representations together. A constraint on n variables takes n times as
 * long to refine, so weighing it anew for each of them would take n² times as long. Nor would that
 * find much: operands of one constraint gain most from being alike.
 */
import type { Menu } from "../refine/layout/options.js";
import type { Variable } from "../refine/layout/variables.js";
import { cached } from "../syntax/containers.js";
import type { Axis } from "./axis.js";
import type { Site } from "./sites/sites.js";

/** A site with more open variables than this is wide. Up to here, weighing each alone takes no time to speak of. */
const FEW = 4;

export interface Crowd {
  /** At least two, whose choices are numbered alike. */
  readonly axes: readonly [Axis, ...Axis[]];
  /** The wide sites that they are in. */
  readonly sites: ReadonlySet<Site>;
}

/** The same for two lists of menus whose choices are numbered alike. */
export const shapeOf = (menus: readonly Menu[]): unknown[] =>
  menus.map((menu) =>
    menu.map(({ domain, representation, menus: inner }) => [
      domain.kind,
      representation.name,
      shapeOf(inner),
    ]),
  );

/** What a crowd's members have in common, beyond their choices. */
export interface Outline {
  /** The choice with the fewest scalars. */
  readonly guess: bigint;
  /** The most scalars of any choice near that. */
  readonly most: number;
}

/** One choice seldom suits two variables whose largest encodings differ by more than an order of magnitude. */
const SPREAD = 10;

/** The variables of wide sites, grouped by their choices and their sizes. */
export function crowdsOf(axes: readonly Axis[], outlineOf: (axis: Axis) => Outline): Crowd[] {
  const open = axes.filter(({ count, isPinned }) => count > 1n && !isPinned);
  const variables = new Set<Variable>(open.map(({ variable }) => variable));
  const known = new Map<Site, boolean>();
  const isWide = (site: Site): boolean =>
    cached(known, site, () => site.variables.filter((each) => variables.has(each)).length > FEW);
  const groups: { key: string; most: number; members: [Axis, ...Axis[]] }[] = [];
  for (const axis of open.filter(({ sites }) => sites.some(isWide))) {
    const { guess, most } = outlineOf(axis);
    const key = `${guess} ${JSON.stringify([shapeOf(axis.variable.menus), shapeOf(axis.menus)])}`;
    const group = groups.find(
      (each) => each.key === key && most <= SPREAD * each.most && each.most <= SPREAD * most,
    );
    if (group) group.members.push(axis);
    else groups.push({ key, most, members: [axis] });
  }
  return groups
    .filter(({ members }) => members.length > 1)
    .map(({ members }) => ({
      axes: members,
      sites: new Set(members.flatMap(({ sites }) => sites.filter(isWide))),
    }));
}
