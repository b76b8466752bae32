/**
 * A model's id lists the numbers of its choices, as in `2-0.1.0`. Those of digits alone count only
 * the first release's representations, and so mean what they did there. Any other ends in a check on
 * the choices' names, as in `7-0-1:3fa9`, so that it is refused if the numbers come to mean others.
 */
import {
  countOf,
  establishedMenus,
  nthChoices,
  numberOf,
  showChoices,
  type Choice,
  type Menu,
} from "../refine/layout/options.js";
import { cached, hasFirst, mapEach, zip } from "../syntax/containers.js";
import { fail } from "../syntax/diagnostic.js";
import { compact, type Numbers, type Point } from "./point.js";
import type { Space } from "./space.js";

const established = new WeakMap<readonly Menu[], readonly Menu[]>();

const establishedOf = (menus: readonly Menu[]): readonly Menu[] =>
  cached(established, menus, () => establishedMenus(menus));

const isRecent = ({ candidate, inner }: Choice): boolean =>
  candidate.representation.data.recent || inner.some(isRecent);

/** Four hexadecimal digits, by the FNV-1a hash. */
function checkOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return ((hash ^ (hash >>> 16)) & 0xffff).toString(16).padStart(4, "0");
}

const joined = (point: readonly (readonly bigint[])[]): string =>
  point.map((numbers) => numbers.join(".")).join("-");

export function idOf(space: Space, point: Point): string {
  const listed = zip(space.axes, point)
    .filter(([{ variable }]) => variable.menus.length > 0)
    .map(
      ([
        {
          variable: { menus },
        },
        numbers,
      ]) => ({ menus, numbers, choices: numbers.map((each) => nthChoices(menus, each)) }),
    );
  const implied = space.impliedAt(point).map(({ consequence }) => consequence.rule.name);
  const choices = listed.flatMap((each) => each.choices);
  if (implied.length === 0 && !choices.flat().some(isRecent))
    return (
      joined(
        listed.map((each) => each.choices.map((own) => numberOf(establishedOf(each.menus), own))),
      ) || "0"
    );
  const numbers = [...listed.map((each) => each.numbers), ...point.slice(space.axes.length)];
  return `${joined(numbers)}:${checkOf([...choices.map(showChoices), ...implied].join(";"))}`;
}

/** No label starts with a digit. */
export const isId = (name: string): boolean => /^\s*\d/.test(name);

export function pointOf(space: Space, id: string): Point {
  const [, digits, check] = /^(\d+(?:[.-]\d+)*)(?::([\da-f]{4}))?$/.exec(id) ?? [];
  const parts = digits?.split("-").map((part) => part.split(".").map(BigInt)) ?? [];
  const choices = space.axes.flatMap(({ variable: { menus }, sites }): Numbers[] => {
    const counted = check ? menus : establishedOf(menus);
    const numbers = menus.length > 0 ? (parts.shift() ?? []) : [0n];
    const fits =
      [1, sites.length + 1].includes(numbers.length) &&
      numbers.every((each) => each < countOf(counted));
    return fits && hasFirst(numbers)
      ? [mapEach(numbers, (each) => numberOf(menus, nthChoices(counted, each)))]
      : [];
  });
  const switches = space.switches.map((): Numbers => [
    check && parts.shift()?.[0] === 1n ? 1n : 0n,
  ]);
  const point = [...choices, ...switches];
  if (choices.length < space.axes.length || idOf(space, point) !== id) {
    const hint = `${check ? "the specification or the rules may have changed; " : ""}'tincture modelling' lists each model's id`;
    fail(`this specification has no model '${id}'`, undefined, hint);
  }
  return point.map(compact);
}
