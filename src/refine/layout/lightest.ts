/** A first choice of representations, from their sizes alone, and the choices next to it. */
import { sizeEstimate } from "../../algebra/estimate.js";
import { scalarDomains } from "../../algebra/ranges.js";
import { isCollectionDomain } from "../../syntax/build.js";
import { cached, zip } from "../../syntax/containers.js";
import type { Domain } from "../../syntax/tree.js";
import type { Scope } from "../scope.js";
import type { Candidate, Choice, Menu } from "./options.js";

const weights = new WeakMap<Candidate, number>();

/** The number of scalars, with the lightest choices inside. */
function weightOf(candidate: Candidate, scope: Scope): number {
  const menus = [...candidate.menus];
  const cells = (domain: Domain): number => {
    if (isCollectionDomain(domain)) return weightOf(lightestOf(menus.shift()!, scope), scope);
    if (domain.kind !== "matrix")
      return "items" in domain ? domain.items.reduce((sum, item) => sum + cells(item), 0) : 1;
    return scalarDomains(domain.items[0]).reduce(
      (product, index) => product * sizeEstimate(index, scope),
      cells(domain.items[1]),
    );
  };
  return cached(weights, candidate, () =>
    [...candidate.parts.values()].reduce((sum, part) => sum + cells(part), 0),
  );
}

function lightestOf(menu: Menu, scope: Scope): Candidate {
  const usual = menu.filter(({ isReserve }) => !isReserve);
  return (usual.length > 0 ? usual : menu).reduce((best, each) =>
    weightOf(each, scope) < weightOf(best, scope) ? each : best,
  );
}

const filled = (candidate: Candidate, scope: Scope): Choice => ({
  candidate,
  inner: lightest(candidate.menus, scope),
});

export const lightest = (menus: readonly Menu[], scope: Scope): Choice[] =>
  menus.map((menu) => filled(lightestOf(menu, scope), scope));

/** Every way to change one representation. The inner choices stay where they still fit. */
export function variations(
  menus: readonly Menu[],
  choices: readonly Choice[],
  scope: Scope,
): Choice[][] {
  const carried = (candidate: Candidate, inner: readonly Choice[]): Choice => ({
    candidate,
    inner: candidate.menus.map((menu, at) => {
      const kept = menu.find(
        ({ representation }) => representation === inner[at]?.candidate.representation,
      );
      return kept ? carried(kept, inner[at]?.inner ?? []) : filled(lightestOf(menu, scope), scope);
    }),
  });
  return zip(menus, choices).flatMap(([menu, { candidate, inner }], at) => {
    // What the constraints have earned is the likeliest to pay, so it comes first.
    const others = menu
      .filter((each) => each !== candidate)
      .sort((a, b) => Number(!a.premises) - Number(!b.premises))
      .map((each) => carried(each, inner));
    const deeper = variations(candidate.menus, inner, scope).map((changed) => ({
      candidate,
      inner: changed,
    }));
    return [...others, ...deeper].map((choice) => choices.with(at, choice));
  });
}
