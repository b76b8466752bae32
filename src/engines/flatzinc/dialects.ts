/** What each solver calls the global constraints, and which it lacks. */
import { zip } from "../../syntax/containers.js";
import type { FlatModel } from "../../flat/model.js";
import { least, rangesOf, unite, valuesIn, without, type Ranges } from "../../flat/ranges.js";
import {
  domainOfAtom,
  type Argument,
  type Atom,
  type Call,
  type Variable,
} from "../../flat/build/terms.js";
import { isTooWide, withBoundsOnly } from "./chuffed.js";

/** A table's cells, which MiniZinc takes in two dimensions. */
export interface Rows {
  readonly width: number;
  readonly cells: readonly Atom[];
}

export type Spelt = readonly [predicate: string, ...args: (Argument | Rows)[]];
type Spelling = (args: readonly Argument[]) => Spelt;

/** The weighted sum of the flags is equal to the total, at most that, or at least that. */
export interface BooleanSum {
  readonly relation: "eq" | "le" | "ge";
  readonly weights: readonly bigint[];
  readonly flags: readonly Variable[];
  readonly total: Atom;
}

export interface Dialect {
  /** The solver takes the text as it is, which spares MiniZinc's compiler. */
  readonly raw: boolean;
  readonly spellings: Readonly<Record<string, Spelling>>;
  /** These have to be decomposed first. */
  readonly lacking: readonly string[];
  /** So have these uses of the others. */
  readonly unfit?: (call: Call) => boolean;
  /** Last of all, restates what the solver would fail on. */
  readonly amend?: (flat: FlatModel) => FlatModel;
  /** The solver's own constraint for a sum of Booleans, which spares each its 0/1 view. */
  readonly counting?: (sum: BooleanSum) => Call | undefined;
  /** Its predicate for the loads of bins, the items' bins, their weights and the first bin's number. */
  readonly packing?: string;
}

const named =
  (name: string): Spelling =>
  (args) => [name, ...args];

const valuesOf = (atoms: readonly Atom[]): Ranges => unite(atoms.flatMap(domainOfAtom));

/** `counts` bounds how often some values occur. The other values occur any number of times. */
function gecodeCardinality(
  atoms: readonly Atom[],
  counts: Map<bigint, readonly [bigint, bigint]>,
): Spelt {
  const cover = valuesIn(unite([...valuesOf(atoms), ...rangesOf([...counts.keys()])]));
  const bounds = cover.map((value) => counts.get(value) ?? ([0n, BigInt(atoms.length)] as const));
  const [fewest, most] = [bounds.map(([low]) => low), bounds.map(([, high]) => high)];
  return ["gecode_global_cardinality_low_up_closed", atoms, cover, fewest, most];
}

const gecodeBound =
  (name: string): Spelling =>
  (args) => {
    const [atoms, value, times] = args as [Atom[], bigint, bigint];
    return [name, times, atoms, value];
  };

/** Gecode misjudges which tasks of a `cumulative` can run together, unless they come in this order. */
function leastNeedLast(args: readonly Argument[]): Argument[] {
  const [starts, durations, needs, capacity] = args as [Atom[], bigint[], bigint[], Atom];
  const after = needs.indexOf(least(needs)) + 1;
  const rotated = (atoms: readonly Atom[]): Atom[] => [
    ...atoms.slice(after),
    ...atoms.slice(0, after),
  ];
  return [...[starts, durations, needs].map(rotated), capacity];
}

function chuffedCumulative(args: readonly Argument[]): Spelt {
  const [starts, durations, needs, capacity] = args as [Atom[], bigint[], bigint[], Atom];
  if (typeof capacity !== "bigint") return ["chuffed_cumulative_vars", ...args];
  return 2n * least(needs) > capacity
    ? ["chuffed_disjunctive_strict", starts, durations]
    : ["chuffed_cumulative", ...args];
}

export const GECODE: Dialect = {
  raw: true,
  lacking: [],
  packing: "gecode_bin_packing_load",
  counting: ({ relation, weights, flags, total }) => ({
    predicate: `bool_lin_${relation}`,
    args: [weights, flags, total],
  }),
  spellings: {
    all_different: named("gecode_all_different_int"),
    all_different_except(args) {
      const [atoms, free] = args as [Atom[], { set: Ranges }];
      const others = valuesIn(without(valuesOf(atoms), free.set));
      return gecodeCardinality(atoms, new Map(others.map((value) => [value, [0n, 1n]])));
    },
    at_least: gecodeBound("gecode_at_least_int"),
    at_most: gecodeBound("gecode_at_most_int"),
    cardinality(args) {
      const [atoms, cover, counts] = args as [Atom[], bigint[], (Variable | bigint)[]];
      if (!counts.every((count) => typeof count === "bigint"))
        return ["gecode_global_cardinality", ...args];
      return gecodeCardinality(
        atoms,
        new Map(zip(cover, counts).map(([value, n]) => [value, [n, n]])),
      );
    },
    circuit: (args) => ["gecode_circuit", 1n, ...args],
    count: named("gecode_count"),
    cumulative: (args) => ["gecode_cumulatives", ...leastNeedLast(args)],
    lex_less: named("gecode_array_int_lt"),
    lex_lesseq: named("gecode_array_int_lq"),
    table: named("gecode_table_int"),
  },
};

export const CHUFFED: Dialect = {
  raw: true,
  lacking: [
    ...["all_different_except", "at_least", "at_most", "cardinality", "count"],
    ...["int_mod", "lex_less", "lex_lesseq", "set_in_reif"],
  ],
  unfit: isTooWide,
  amend: withBoundsOnly,
  counting: ({ relation, weights, flags, total }) =>
    weights.every((weight) => weight === 1n)
      ? { predicate: `bool_sum_${relation}`, args: [flags, total] }
      : undefined,
  spellings: {
    all_different: named("fzn_all_different_int"),
    array_int_maximum: named("chuffed_array_int_maximum"),
    array_int_minimum: named("chuffed_array_int_minimum"),
    circuit: (args) => ["chuffed_circuit", ...args, 1n],
    cumulative: chuffedCumulative,
    table: named("chuffed_table_int"),
  },
};

/** What is left becomes linear. */
export const HIGHS: Dialect = {
  raw: true,
  lacking: [...CHUFFED.lacking, "circuit", "cumulative", "table"],
  spellings: {},
};

/** For any solver, since MiniZinc's compiler adapts it. Each name is also that of its file. */
export const MINIZINC: Dialect = {
  raw: false,
  lacking: [],
  spellings: {
    all_different: named("all_different"),
    all_different_except: named("alldifferent_except"),
    at_least: named("count_leq"),
    at_most: named("count_geq"),
    cardinality: named("global_cardinality"),
    circuit: named("circuit"),
    count: named("count_eq"),
    cumulative: (args) => ["cumulative", ...leastNeedLast(args)],
    lex_less: named("lex_less"),
    lex_lesseq: named("lex_lesseq"),
    table(args) {
      const [row, cells] = args as [Atom[], Atom[]];
      return ["table", row, { width: row.length, cells }];
    },
  },
};
