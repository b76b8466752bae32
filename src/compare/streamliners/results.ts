/** What a race of streamliners finds. This is also the form of `streamliners.json`. */
import type { Assumed } from "../../streamline/streamliners.js";
import { fail, type Source } from "../../syntax/diagnostic.js";
import type { Run } from "../results.js";

export const SHORT_LIST_VERSION = 1;
export const SHORT_LIST_FILE = "streamliners.json";

/** How some streamliners fared on some instances. */
export interface Figures {
  /** The instances on which they were run. */
  readonly tried: number;
  /** Those on which they found a solution in the time allowed, and one as good as the complete model's. */
  readonly kept: number;
  /** On those, the geometric mean of the complete model's time over theirs. */
  readonly speedUp?: number;
  /** The complete model did not always finish, so the true figure is higher. */
  readonly atLeast?: true;
}

export interface Finalist {
  readonly streamliners: readonly Assumed[];
  readonly easier: Figures;
  readonly harder: Figures;
}

export interface StreamlinerComparison {
  readonly version: typeof SHORT_LIST_VERSION;
  readonly specification: string;
  readonly solver: string;
  readonly timeLimit: number;
  /** The id of the model that they were added to. */
  readonly model: string;
  readonly interrupted: boolean;
  /** The instances that the finalists were chosen on, and those that they were then checked on. */
  readonly easier: readonly string[];
  readonly harder: readonly string[];
  /** The instances that the complete model proved to have no solution. They take no further part. */
  readonly unsatisfiable: readonly string[];
  /** How many were raced. */
  readonly singles: number;
  readonly combinations: number;
  /** The finalists that passed the check, best first. */
  readonly shortList: readonly Finalist[];
  readonly rejected: readonly Finalist[];
  /** Every streamliner and combination that was raced, in that order. */
  readonly raced?: readonly Finalist[];
  /** A run's `model` is `complete`, or its streamliners' numbers. */
  readonly runs: readonly Run[];
}

function isAssumed(value: unknown): value is Assumed {
  const { number, name, constraint } = Object(value) as Partial<Assumed>;
  return typeof number === "number" && typeof name === "string" && typeof constraint === "string";
}

/** The streamliners of each entry. They carry their constraints, so the rules may since have changed. */
export function readShortList({ name, text }: Source): Assumed[][] {
  let stored: Partial<StreamlinerComparison> | null = null;
  try {
    stored = JSON.parse(text) as Partial<StreamlinerComparison> | null;
  } catch {
    // Reported below.
  }
  if (Number(stored?.version) > SHORT_LIST_VERSION)
    fail(`${name} was written by a newer Tincture`, undefined, "upgrade Tincture");
  const entries: unknown[] = Array.isArray(stored?.shortList)
    ? stored.shortList.map((entry: Finalist | null) => entry?.streamliners)
    : [undefined];
  if (entries.every((each): each is Assumed[] => Array.isArray(each) && each.every(isAssumed)))
    return entries;
  const hint = `'tincture compare --streamliners' writes one, as ${SHORT_LIST_FILE}`;
  return fail(`${name} is not a short list of streamliners`, undefined, hint);
}
