/** Sets of variables that one run of Chuffed frees in turn. They are drawn before it starts, so no solution shapes them. */
import { pick, type Random } from "../../evaluate/random.js";
import type { Constraint } from "../../flat/constraints.js";
import { variablesOf, type Declared, type FlatModel } from "../../flat/model.js";
import { pricesIn } from "../../flat/passes/prices.js";
import type { Variable } from "../../flat/variables.js";
import { Closeness } from "../improve/drawing/closeness.js";
import { sample } from "../improve/drawing/draws.js";

export interface Parts {
  /** The other variables follow from these. */
  readonly choices: readonly Variable[];
  readonly draw: (random: Random) => readonly Variable[];
}

/** How many are set free at once: about as many as a hundred failures can search. */
const FREED_CHOICES = [8, 12, 16, 24];
const FREED_PLACES = [4, 6, 8, 12];
const FREED_CELLS = [30, 60, 100];

function amongAlike(flat: FlatModel, choices: readonly Variable[]): Parts {
  const closeness = new Closeness(flat);
  const singly = choices.map((choice) => [choice]);
  const draw = (random: Random): Variable[] =>
    closeness
      .around(singly, pick(FREED_CHOICES, random), random)
      .flatMap((at) => choices[at] ?? []);
  return { choices, draw };
}

/** The rows of a matrix of two or more dimensions, each with the variables of each column. */
function tableOf(declared: Declared): Variable[][][] {
  const rows = "items" in declared ? declared.items : [];
  return rows.flatMap((row) => ("items" in row ? [row.items.map(variablesOf)] : []));
}

/** Around a random place among so many. Unlike those of `stretches`, it does not go round the end. */
function startOfStretch(length: number, among: number, random: Random): number {
  const start = Math.floor(random() * (among + 1)) - Math.floor(length / 2);
  return Math.max(0, Math.min(among - length, start));
}

/** Some rows, over a stretch of the columns: a few whole rows, a few days for everyone, or between. */
function amongBlocks(table: readonly Variable[][][], choices: readonly Variable[]): Parts {
  const width = table[0]?.length ?? 0;
  const draw = (random: Random): Variable[] => {
    const cells = pick(FREED_CELLS, random);
    const height = pick([1, 2, 2, 3, 4, 8, table.length], random);
    const length = Math.min(width, Math.ceil(cells / height));
    const from = startOfStretch(length, width, random);
    return sample(table, height, random).flatMap((row) => row.slice(from, from + length).flat());
  };
  return { choices, draw };
}

/** A stretch of an ordering, two short ones, or scattered places in it. */
function amongPlaces(choices: readonly Variable[]): Parts {
  const stretch = (length: number, random: Random): Variable[] => {
    const from = startOfStretch(length, choices.length, random);
    return choices.slice(from, from + length);
  };
  const draw = (random: Random): Variable[] => {
    const size = pick(FREED_PLACES, random);
    const pieces = pick([1, 2, size], random);
    return Array.from({ length: pieces }, () => stretch(size / pieces, random)).flat();
  };
  return { choices, draw };
}

/** The variables that the search starts with, if they all differ and so put something in order. */
function orderingIn({
  branching: [first = []],
  constraints,
}: FlatModel): readonly Variable[] | undefined {
  const own = new Set<unknown>(first);
  const isOrdering = (each: Constraint): boolean =>
    each.kind === "allDifferent" &&
    each.operands.length === own.size &&
    each.operands.every((operand) => own.has(operand));
  return own.size >= FEWEST / 2 && constraints.some(isOrdering) ? first : undefined;
}

/** With fewer choices, or fewer terms in the objective, a search of the whole does as well. */
const FEWEST = 30;

/** Nothing unless a change to a few choices can improve the objective: it is a long sum, or follows from an ordering. */
export function partsOf(flat: FlatModel): Parts | undefined {
  const { goal, constraints, outputs, finds } = flat;
  const isTotal = (each: Constraint): boolean =>
    each.kind === "linear" &&
    each.terms.length >= FEWEST &&
    each.terms.some(([, variable]) => variable === goal?.variable);
  const ordering = goal && orderingIn(flat);
  if (ordering) return amongPlaces(ordering);
  if (!constraints.some(isTotal)) return undefined;
  // A global's own search may come first.
  const prices = [0, 1].map((item) => pricesIn(flat, item)).find(({ size }) => size >= FEWEST);
  if (prices) return amongAlike(flat, [...prices.keys()]);
  const isOutput = new Set(outputs);
  const tables = [...finds.values()].map(tableOf).map((table) => ({
    table,
    choices: table.flat(2).filter((each) => isOutput.has(each)),
  }));
  // What else a model decides should follow from its table, or each neighbourhood would be large.
  const main = tables.find(({ choices }) => choices.length >= Math.max(FEWEST, outputs.length / 2));
  return main && amongBlocks(main.table, main.choices);
}

export const hasParts = (flat: FlatModel): boolean => partsOf(flat) !== undefined;
