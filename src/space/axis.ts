/** The choices that are open to one decision variable: to its search, and to each constraint that mentions it. */
import {
  countOf,
  nthChoices,
  numberOf,
  offers,
  restricted,
  type Menu,
} from "../refine/layout/options.js";
import type { Variable } from "../refine/layout/variables.js";
import { fail } from "../syntax/diagnostic.js";
import type { Specification } from "../check/specification.js";
import type { NonEmpty } from "../syntax/containers.js";
import type { Site } from "./sites/sites.js";
import { SEARCH, sitesAt, type Restriction } from "./restrictions.js";

/** Some of a variable's choices. */
export interface Range {
  readonly variable: Variable;
  readonly menus: readonly Menu[];
  readonly count: bigint;
}

/** As a range, it holds the choices that are open to the search. */
export interface Axis extends Range {
  readonly sites: readonly Site[];
  /** What is open to each site. Empty if they can only follow the search. */
  readonly ranges: readonly Range[];
  /** What is open to all of them at once, and so to an unchannelled model. There may be nothing. */
  readonly common: Range;
  /** Whether the user has fixed the search or a site apart from the rest. */
  readonly isPinned: boolean;
}

/** The choices that fit one alternative of each list. An empty list allows any. */
export function rangeOf(variable: Variable, lists: readonly (readonly Restriction[])[]): Range {
  let { menus } = variable;
  for (const list of new Set(lists)) {
    const alternatives = list.map(({ patterns }) => patterns);
    if (alternatives.length > 0) menus = restricted(menus, alternatives);
  }
  return { variable, menus, count: countOf(menus) };
}

/** A restriction for one place holds there in place of those for the whole variable. */
export function axisOf(
  spec: Specification,
  subject: Pick<Axis, "variable" | "sites">,
  restrictions: readonly Restriction[],
  channelling: boolean,
): Axis {
  const { variable, sites } = subject;
  const general = restrictions.filter(({ place }) => place === undefined);
  const pins = restrictions.flatMap((restriction) => {
    const { place } = restriction;
    if (place === undefined) return [];
    const targets = place === SEARCH ? [undefined] : sitesAt(spec, subject, place);
    return targets.map((site) => ({ site, restriction }));
  });
  const listFor = (site?: Site): readonly Restriction[] => {
    const own = pins.filter((pin) => pin.site === site).map((pin) => pin.restriction);
    return own.length > 0 ? own : general;
  };
  const common = rangeOf(variable, [listFor(), ...sites.map(listFor)]);
  if (!channelling && common.count === 0n) {
    const message = `--represent asks for several representations of '${variable.name}'`;
    fail(message, undefined, "that needs channelling, so leave out --channelling no");
  }
  if (!channelling || pins.length === 0) {
    const ranges = channelling && common.count > 1n ? sites.map(() => common) : [];
    return { ...common, sites, ranges, common, isPinned: false };
  }
  const unpinned = rangeOf(variable, [general]);
  const rangeFor = (site?: Site): Range =>
    listFor(site) === general ? unpinned : rangeOf(variable, [listFor(site)]);
  return { ...rangeFor(), sites, ranges: sites.map(rangeFor), common, isPinned: true };
}

/** One range for each number that a point has for the axis. */
export const rangesOf = (axis: Axis, channelled: boolean): NonEmpty<Range> =>
  channelled ? [axis, ...axis.ranges] : [axis.common];

/** A range's choices are numbered from 0; a point holds the variable's own numbers. */
export const nth = ({ variable, menus }: Range, at: bigint): bigint =>
  menus === variable.menus ? at : numberOf(variable.menus, nthChoices(menus, at));

export const isIn = ({ variable, menus }: Range, number: bigint): boolean =>
  menus === variable.menus || offers(menus, nthChoices(variable.menus, number));

/** The inverse of `nth`. */
export const positionIn = ({ variable, menus }: Range, number: bigint): bigint =>
  numberOf(menus, nthChoices(variable.menus, number));
