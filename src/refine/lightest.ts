/** A first choice of representations, from their sizes alone, and the choices next to it. */
import { isCollectionDomain } from "../syntax/build.js";
import type { Domain } from "../syntax/tree.js";
import { sizeEstimate } from "./cost.js";
import { scalarDomains } from "./matrices.js";
import type { Candidate, Choice, Slot } from "./options.js";
import type { Scope } from "./scope.js";

const weights = new WeakMap<Candidate, number>();

/** The number of scalars, with the lightest choices inside. */
function weightOf(candidate: Candidate, scope: Scope): number {
  const slots = [...candidate.slots];
  const cells = (domain: Domain): number => {
    if (isCollectionDomain(domain)) return weightOf(lightestOf(slots.shift()!, scope), scope);
    if (domain.kind !== "matrix")
      return "items" in domain ? domain.items.reduce((sum, item) => sum + cells(item), 0) : 1;
    return scalarDomains(domain.items[0]).reduce(
      (product, index) => product * sizeEstimate(index, scope),
      cells(domain.items[1]),
    );
  };
  if (!weights.has(candidate))
    weights.set(
      candidate,
      [...candidate.parts.values()].reduce((sum, part) => sum + cells(part), 0),
    );
  return weights.get(candidate)!;
}

const lightestOf = (slot: Slot, scope: Scope): Candidate =>
  slot.reduce((best, each) => (weightOf(each, scope) < weightOf(best, scope) ? each : best));

const filled = (candidate: Candidate, scope: Scope): Choice => ({
  candidate,
  inner: lightest(candidate.slots, scope),
});

export const lightest = (slots: readonly Slot[], scope: Scope): Choice[] =>
  slots.map((slot) => filled(lightestOf(slot, scope), scope));

/** Every way to change one representation. The inner choices stay where they still fit. */
export function variations(
  slots: readonly Slot[],
  choices: readonly Choice[],
  scope: Scope,
): Choice[][] {
  const carried = (candidate: Candidate, inner: readonly Choice[]): Choice => ({
    candidate,
    inner: candidate.slots.map((slot, at) => {
      const kept = slot.find(
        ({ representation }) => representation === inner[at]?.candidate.representation,
      );
      return kept ? carried(kept, inner[at]!.inner) : filled(lightestOf(slot, scope), scope);
    }),
  });
  return slots.flatMap((slot, at) => {
    const { candidate, inner } = choices[at]!;
    const others = slot.filter((each) => each !== candidate).map((each) => carried(each, inner));
    const deeper = variations(candidate.slots, inner, scope).map((changed) => ({
      candidate,
      inner: changed,
    }));
    return [...others, ...deeper].map((choice) => choices.with(at, choice));
  });
}
