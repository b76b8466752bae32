/**
 * A model's id lists the numbers of its choices, and ends in a check on what they mean, as in
 * `2-0.1.0:5be3a1`. The numbers count no representation that is newer than the model's newest, by their
 * `since`, so adding one changes no id. A release that sees more in a constraint may offer a choice that an
 * earlier one did not, so an id is also read without such choices, and its check says which reading is right.
 * An id has numbers for plain matrices, and for the implied constraints that they borrow from functions,
 * only if the model uses one of those.
 *
 * Earlier releases printed two other forms, which are still read: digits alone, and a check of four
 * digits, as in `7-0-1:3fa9`.
 */
import {
  countOf,
  menusWith,
  nthChoices,
  numberOf,
  showChoices,
  type Choice,
  type Menu,
} from "../refine/layout/options.js";
import { isRepresented, type Variable } from "../refine/layout/variables.js";
import { representationsIn } from "../rules/format.js";
import type { Representation } from "../rules/rule-set.js";
import { cached, hasFirst, mapEach, zip } from "../syntax/containers.js";
import { fail, textOf, type Span } from "../syntax/diagnostic.js";
import { hashOf } from "../syntax/hash.js";
import { compact, type Numbers, type Point } from "./point.js";
import type { Space } from "./space.js";

/** Which representations an id's numbers count, as the menus that are left. */
type Numbering = (menus: readonly Menu[]) => readonly Menu[];

function counting(counts: (representation: Representation) => boolean): Numbering {
  const known = new WeakMap<readonly Menu[], readonly Menu[]>();
  return (menus) => cached(known, menus, () => menusWith(menus, counts));
}

const numberings = new Map<number, Numbering>();

const upTo = (since: number): Numbering =>
  cached(numberings, since, () => counting(({ data }) => data.since <= since));

/** The last `since` that ids with a check of four digits count, of the built-in representations. */
const SHORT_CHECKS = 2;

const newestOf = (choices: readonly Choice[]): number =>
  choices.reduce(
    (newest, { candidate, inner }) =>
      Math.max(newest, candidate.representation.data.since, newestOf(inner)),
    1,
  );

/** A hash, folded to this many hexadecimal digits. */
function checkOf(text: string, digits: 4 | 6): string {
  const hash = hashOf(text);
  const bits = 4 * digits;
  return ((hash ^ (hash >>> bits)) & (2 ** bits - 1)).toString(16).padStart(digits, "0");
}

const hasNumber = (variable: Variable, withMatrices: boolean): boolean =>
  withMatrices ? variable.menus.length > 0 : isRepresented({ variable, number: 0n });

const countsMatrices = (space: Space, point: Point): boolean =>
  space.impliedAt(point).some(({ isBorrowed }) => isBorrowed) ||
  zip(space.axes, point).some(
    ([{ variable }, numbers]) => !hasNumber(variable, false) && numbers.some((each) => each > 0n),
  );

/** Each variable that has a number, with the search's choice and then any of its sites'. */
function choicesAt(space: Space, point: Point) {
  const withMatrices = countsMatrices(space, point);
  return zip(space.axes, point)
    .filter(([{ variable }]) => hasNumber(variable, withMatrices))
    .map(([axis, numbers]) => ({
      ...axis,
      numbers,
      choices: numbers.map((each) => nthChoices(axis.variable.menus, each)),
    }));
}

const newestAt = (space: Space, point: Point): number =>
  newestOf(choicesAt(space, point).flatMap(({ choices }) => choices.flat()));

function digitsOf(space: Space, point: Point, numbering: Numbering, switches: boolean): string {
  const numbers = choicesAt(space, point).map(({ variable, choices }) =>
    choices.map((each) => numberOf(numbering(variable.menus), each)),
  );
  const withMatrices = countsMatrices(space, point);
  const implied = zip(space.refinement.implications, point.slice(space.axes.length))
    .filter(([{ isBorrowed }]) => withMatrices || !isBorrowed)
    .map(([, own]) => own);
  const all = [...numbers, ...(switches ? implied : [])];
  return all.map((each) => each.join(".")).join("-");
}

/** Constraints go by their text, so that moving one to another line changes nothing. */
function meaningOf(space: Space, point: Point): string {
  const wording = (span: Span): string => textOf(span).replaceAll(" ", "");
  const spelt = (choices: readonly Choice[]): unknown[] =>
    choices.map(({ candidate: { domain, representation }, inner }) => [
      domain.kind,
      representation.name,
      spelt(inner),
    ]);
  const variables = choicesAt(space, point).map(({ variable, sites, numbers, choices }) => [
    variable.name,
    choices.map(spelt),
    zip(sites, numbers.slice(1)).map(([{ span }, own]) => own !== numbers[0] && wording(span)),
  ]);
  const implied = space
    .impliedAt(point)
    .map(({ consequence, span }) => [consequence.rule.name, wording(span)]);
  return JSON.stringify([variables, implied]);
}

export function idOf(space: Space, point: Point): string {
  const implying = space.impliedAt(point).length > 0;
  const digits = digitsOf(space, point, upTo(newestAt(space, point)), implying);
  return `${digits || "0"}:${checkOf(meaningOf(space, point), 6)}`;
}

function shortCheckOf(space: Space, point: Point): string {
  const implied = space.impliedAt(point).map(({ consequence }) => consequence.rule.name);
  const names = choicesAt(space, point).flatMap(({ choices }) => choices.map(showChoices));
  return checkOf([...names, ...implied].join(";"), 4);
}

function olderId(space: Space, point: Point, numbering: Numbering): string {
  if (space.impliedAt(point).length === 0 && newestAt(space, point) === 1)
    return digitsOf(space, point, upTo(1), false) || "0";
  return `${digitsOf(space, point, numbering, true)}:${shortCheckOf(space, point)}`;
}

/** The id that earlier releases gave a model, if they had it. */
export const olderIdOf = (space: Space, point: Point): string | undefined =>
  newestAt(space, point) <= SHORT_CHECKS && !countsMatrices(space, point)
    ? olderId(space, point, upTo(SHORT_CHECKS))
    : undefined;

/** No label starts with a digit. */
export const isId = (name: string): boolean => /^\s*\d/.test(name);

/** What the digits mean under one numbering. Whether they are all used is left to the caller. */
function read(
  space: Space,
  digits: string,
  numbering: Numbering,
  withMatrices: boolean,
): Point | undefined {
  const parts = digits.split("-").map((part) => part.split(".").map(BigInt));
  const choices: Numbers[] = [];
  for (const { variable, sites } of space.axes) {
    const counted = numbering(variable.menus);
    const numbers = hasNumber(variable, withMatrices) ? (parts.shift() ?? []) : [0n];
    const fits =
      [1, sites.length + 1].includes(numbers.length) &&
      numbers.every((each) => each < countOf(counted));
    if (!fits || !hasFirst(numbers)) return undefined;
    choices.push(mapEach(numbers, (each) => numberOf(variable.menus, nthChoices(counted, each))));
  }
  const implied = space.refinement.implications.map(({ isBorrowed }): Numbers => [
    (withMatrices || !isBorrowed) && parts.shift()?.[0] === 1n ? 1n : 0n,
  ]);
  return [...choices, ...implied];
}

/** The numberings that an id with such a check may go by. */
function numberingsFor({ refinement }: Space, check: string): Numbering[] {
  if (!check) return [upTo(1)];
  const { files } = refinement.declarations.scope().session.rules;
  if (check.length === 6) {
    const stated = files.flatMap(representationsIn).map(({ since }) => since);
    return [...new Set([1, SHORT_CHECKS, ...stated])].map(upTo);
  }
  // Those releases counted all of the user's representations, whatever their `since`.
  const builtIn = new Set(files.map((file) => file.isBuiltIn && file.representation));
  const withUsers = counting(({ data }) => data.since <= SHORT_CHECKS || !builtIn.has(data));
  return [upTo(SHORT_CHECKS), withUsers];
}

/** No more readings of an id than this are tried, so that a check of four digits fits none by chance. */
const MOST_READINGS = 256;

/** Each way to leave out some of the items, the fewest first. */
function omissions<T>(items: readonly T[]): T[][] {
  const subsets: T[][] = [[]];
  for (const subset of subsets) {
    const last = subset.at(-1);
    const later = last === undefined ? items : items.slice(items.indexOf(last) + 1);
    if (subsets.length < MOST_READINGS) subsets.push(...later.map((item) => [...subset, item]));
  }
  return subsets;
}

/** The model that an id meant where fewer choices were offered, if its check fits one. */
function readWithFewer(space: Space, digits: string, check: string): Point | undefined {
  const chosen = space.axes.filter(({ variable }) => hasNumber(variable, false)).length;
  const parts = digits.split("-");
  const stated = parts.slice(chosen);
  const offered = space.axes
    .filter(({ variable }) => hasNumber(variable, false))
    .flatMap(({ variable }) => variable.menus.flat())
    .filter(({ representation }) => representation.data.since > 1);
  const switches = space.refinement.implications.flatMap(({ isBorrowed }, at) =>
    isBorrowed ? [] : at,
  );
  for (const omitted of omissions([...offered, ...(stated.length > 0 ? switches : [])])) {
    const kept = switches.filter((at) => !omitted.includes(at));
    if (stated.length > 0 && kept.length !== stated.length) continue;
    const padded = [
      ...parts.slice(0, chosen),
      ...switches.map((at) => stated[kept.indexOf(at)] ?? "0"),
    ];
    for (const numbering of numberingsFor(space, check)) {
      const fewer: Numbering = (menus) =>
        numbering(menus.map((menu) => menu.filter((each) => !omitted.includes(each))));
      const point = read(space, padded.join("-"), fewer, false);
      const own =
        point &&
        (check.length === 6 ? checkOf(meaningOf(space, point), 6) : shortCheckOf(space, point));
      if (own === check) return point;
    }
  }
  return undefined;
}

export function pointOf(space: Space, id: string): Point {
  const [, digits = "", check = ""] =
    /^(\d+(?:[.-]\d+)*)(?::([\da-f]{4}|[\da-f]{6}))?$/.exec(id) ?? [];
  for (const numbering of digits ? numberingsFor(space, check) : []) {
    for (const withMatrices of check.length === 6 ? [false, true] : [false]) {
      const point = read(space, digits, numbering, withMatrices);
      const own =
        point && (check.length === 6 ? idOf(space, point) : olderId(space, point, numbering));
      if (point && own === id) return point.map(compact);
    }
  }
  const earlier = check ? readWithFewer(space, digits, check) : undefined;
  if (earlier) return earlier.map(compact);
  const changed = check && "the specification or the rules may have changed what it means; ";
  const hint = `${changed}'tincture modelling' lists each model's id and label`;
  return fail(`this specification has no model '${id}'`, undefined, hint);
}
