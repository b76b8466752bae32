/** Which strategies suit a flat model, and what share of the cores each gets. */
import type { FlatModel } from "../flat/model.js";
import { FREE_SEARCH, RESTARTING, type Strategy } from "./strategies.js";

export interface Entry {
  readonly strategy: Strategy;
  readonly share: number;
}

/** Each of these is a few linear constraints, with no new variable for each value. */
const LINEAR_PREDICATE = /^(?:int_lin_(?:eq|le)|int_(?:eq|le|lt)|bool2int)$/;

export function profile(flat: FlatModel): string {
  const counts = new Map<string, number>();
  for (const { predicate } of flat.constraints) counts.set(predicate, (counts.get(predicate) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([p, n]) => `${p.replace("int_", "").replace("array_","a_")}:${n}`).join(" ");
}

export function planFor(flat: FlatModel, enumerating: boolean): Entry[] {
  return [
    { strategy: FREE_SEARCH, share: 4 },
    { strategy: RESTARTING, share: 1 },
  ];
}
