/**
 * Chuffed keeps a literal for each value of a narrow variable, and only the bounds of a wide one.
 * Several of its constraints assume the first kind, and on the second they crash, fill the memory or lose solutions.
 */
import { zip } from "../../syntax/containers.js";
import type { FlatModel } from "../../flat/model.js";
import { greatest, hull, least, reachOf, unite } from "../../flat/ranges.js";
import { ZERO_ONE } from "../../flat/build/store.js";
import {
  domainOfAtom,
  isVariable,
  type Atom,
  type Call,
  type Variable,
} from "../../flat/build/terms.js";

/** Its `--eager-limit`: a variable whose bounds are further apart is wide. */
const NARROW = 1000n;

/** `table` makes literals for every value between a variable's bounds, and `all_different` a node. */
const MOST_VALUES = 10_000n;

/** `cumulative` moves a task past another in steps of its own duration, with a literal for each. */
const MOST_STEPS = 1000n;

/** A domain with gaps, or a list's entry, takes a byte for every integer between its bounds. */
const [MOST_BYTES_EACH, MOST_BYTES] = [1_000_000n, 200_000_000n];

/** Its scheduling constraints add up times in 32 bits. */
const MOST_TIME = 2n ** 31n - 2n;

function widthOf(...atoms: readonly Atom[]): bigint {
  const [low, high] = hull(unite(atoms.map((atom) => hull(domainOfAtom(atom)))));
  return high - low;
}

/**
 * On a wide variable, domain consistency crashes, and bounds consistency learns false clauses. Only in a
 * permutation does Chuffed list the values of such a variable.
 */
function isWideAllDifferent(atoms: readonly Atom[]): boolean {
  const isPermutation = widthOf(...atoms) < atoms.length;
  return !isPermutation && atoms.some((atom) => widthOf(atom) > NARROW);
}

/** Past this many variables, an `all_different` has too many pairs to be worth building unasked. */
const MOST_PAIRED = 300;

export const hasCostlyDecomposition = ({ constraints }: FlatModel): boolean =>
  constraints.some(
    (call) =>
      call.predicate === "all_different" &&
      (call.args[0] as Atom[]).length > MOST_PAIRED &&
      isTooWide(call),
  );

/** Whether the decomposition has to stand for a constraint that Chuffed has. */
export function isTooWide({ predicate, args }: Call): boolean {
  if (predicate === "all_different") return isWideAllDifferent(args[0] as Atom[]);
  if (predicate === "table") return (args[0] as Atom[]).some((atom) => widthOf(atom) > MOST_VALUES);
  if (predicate !== "cumulative") return false;
  const [starts, durations] = args as [Atom[], bigint[]];
  const latest = greatest(starts.map((start) => reachOf(hull(domainOfAtom(start)))));
  const work = durations.reduce((total, duration) => total + duration);
  return greatest(durations) > MOST_STEPS * least(durations) || latest + work > MOST_TIME;
}

/** Narrow variables may still lie far apart. */
function weakened(call: Call): Call {
  if (call.predicate !== "all_different") return call;
  return widthOf(...(call.args[0] as Atom[])) <= MOST_VALUES ? call : { ...call, strong: false };
}

/** The model with no wide variable in a place where Chuffed would list its values. */
export function withBoundsOnly(flat: FlatModel): FlatModel {
  const isEntry = ({ definition }: Variable): boolean =>
    definition?.predicate === "array_int_element";
  const listed = flat.variables.filter((each) => each.domain.length > 1 || isEntry(each));
  const room = least([MOST_BYTES_EACH, MOST_BYTES / BigInt(listed.length + 1)]);
  const wide = new Set(listed.filter((each) => widthOf(each) > greatest([room, NARROW])));

  const constraints = flat.constraints.map((call): Call => {
    const [, , result] = call.args;
    return call.predicate === "array_int_element" && isVariable(result) && wide.has(result)
      ? { ...call, predicate: "array_var_int_element" }
      : weakened(call);
  });
  // A variable is below a gap's top just when it is below its bottom.
  const sides: Variable[] = [];
  for (const variable of wide) {
    const { domain, span } = variable;
    for (const [[, below], [above]] of zip(domain, domain.slice(1))) {
      const side = flat.store.declare("bool", ZERO_ONE, false);
      sides.push(side);
      for (const bound of [below, above - 1n])
        constraints.push({ predicate: "int_le_reif", args: [variable, bound, side], span });
    }
  }
  const variables = flat.variables.map((each): Variable =>
    wide.has(each) ? { ...each, domain: [hull(each.domain)] } : each,
  );
  return { ...flat, variables: variables.concat(sides), constraints };
}
