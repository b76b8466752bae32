/// <reference lib="dom" />
/** The rules that fired for one part of a model, as elements. */
import type { Derivation, Firing } from "../../../editor/trace.js";
import { element } from "../dom.js";
import { linked } from "../places.js";

function firingOf({ rule, place, depth, before, after }: Firing): HTMLElement {
  const head = [element("b", "", rule), " ", element("span", "faint", ...linked(place))];
  const node = element(
    "div",
    "firing",
    ...head,
    element("pre", "", before),
    element("pre", "", after),
  );
  node.style.marginLeft = `${Math.min(depth, 8) * 10}px`;
  return node;
}

export function showDerivation({ subject, firings }: Derivation, model?: string): HTMLElement[] {
  const none = element("p", "faint", "No rule was needed: this is Essence′ as it stands.");
  return [
    element("h3", "", model ? `${model}: ${subject}` : subject),
    ...(firings.length > 0 ? firings.map(firingOf) : [none]),
  ];
}
