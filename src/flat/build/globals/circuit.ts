/** `circuit`, with a decomposition that follows the successors from the first node. */
import type { Constraint } from "../../constraints.js";
import { isVariable } from "../../variables.js";
import { asSum, choose, extreme } from "../element.js";
import { allDifferent } from "./lists.js";
import { all, equal, not } from "../logic.js";
import { between, rangesOf } from "../../ranges.js";
import type { Store } from "../store.js";
import { add, constant, scale, shift, type Formula, type Sum } from "../terms.js";

/** The place of the node among the keys, from 0. It may be anything if the node is no key. */
function placeOf(store: Store, node: Sum, keys: readonly bigint[]): Sum {
  const [only, ...others] = rangesOf(keys);
  if (only && others.length === 0) return shift(node, -only[0]);
  return add(keys.map((key, at) => scale(store.toInt(equal(node, constant(key))), BigInt(at))));
}

/** The way from the first node comes back to it after visiting all, and no sooner. */
export function byWalking(store: Store, places: readonly Sum[]): Formula {
  const first = constant(0);
  const last = constant(places.length - 1);
  const inRange = places.map((place) =>
    extreme(store, "min", [extreme(store, "max", [place, first]), last]),
  );
  const tests = [allDifferent(store, places)];
  let at = first;
  for (let steps = 1; steps < places.length; steps++) {
    at = asSum(store, choose(store, inRange, at));
    tests.push(not(equal(at, first)));
  }
  return all(tests);
}

export function circuit(store: Store, keys: readonly bigint[], nodes: readonly Sum[]): Formula {
  if (nodes.length < 2) return nodes.length === 0;
  const known = nodes.map((node) => store.within(node, rangesOf(keys)));
  const places = nodes.map((node) => placeOf(store, node, keys));
  const decompose = (): Formula => byWalking(store, places);
  const whole = (): Constraint => {
    const successors = places.map((place) => store.atom(shift(place, 1n)));
    for (const each of successors.filter(isVariable))
      store.restrict(each, between(1n, BigInt(keys.length)));
    return { kind: "circuit", successors };
  };
  const noLoops = places.map((place, at) => not(equal(place, constant(at))));
  return all([...known, ...noLoops, { kind: "global", whole, decompose }]);
}
