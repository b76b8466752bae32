/**
 * Chuffed keeps a literal for each value of a narrow variable, and only the bounds of a wide one.
 * Several of its constraints assume the first kind, and on the second they crash, fill the memory or lose solutions.
 */
import { costOfWhole } from "../../flat/build/globals/forms.js";
import { Store } from "../../flat/build/store.js";
import type { Constraint } from "../../flat/constraints.js";
import { hasVariables } from "../../flat/facts.js";
import { nextId, type FlatModel } from "../../flat/model.js";
import {
  greatest,
  hull,
  least,
  NARROWEST_RANGE,
  reachOf,
  unite,
  type Range,
} from "../../flat/ranges.js";
import { boundsOfAtom, type Atom, type Variable } from "../../flat/variables.js";
import { zip } from "../../syntax/containers.js";

/** Its `--eager-limit`: a variable whose bounds are further apart is wide. */
const NARROW = 1000n;

/** `all_different` makes a node for every value between its variables' bounds. */
const MOST_VALUES = 10_000n;

/** A domain with gaps, or a list's entry, takes a byte for every integer between its bounds. */
const MOST_BYTES_EACH = 1_000_000n;
const MOST_BYTES = 200_000_000n;

/** It takes a bound at the end of its range for no bound, and aborts on listing such a variable's values. */
const isAtLimit = (atom: Atom): boolean => reachOf(boundsOfAtom(atom)) === NARROWEST_RANGE;

/** The bounds that Chuffed is told, which make a variable at the limit wide. */
function declaredBounds(atom: Atom): Range {
  const [low, high] = boundsOfAtom(atom);
  if (!isAtLimit(atom) || high - low > NARROW) return [low, high];
  return high > 0n ? [high - 2n * MOST_VALUES, high] : [low, low + 2n * MOST_VALUES];
}

function widthOf(atoms: readonly Atom[]): bigint {
  const [low, high] = hull(unite(atoms.map(declaredBounds)));
  return high - low;
}

/**
 * On a wide variable, domain consistency crashes, and bounds consistency learns false clauses. Only in a
 * permutation does Chuffed list the values of such a variable.
 */
function isWideAllDifferent(atoms: readonly Atom[]): boolean {
  const isPermutation = widthOf(atoms) < atoms.length;
  return !isPermutation && atoms.some((atom) => widthOf([atom]) > NARROW);
}

/** Past this many variables, an `all_different` has too many pairs to be worth building unasked. */
const MOST_PAIRED = 300;

/** Past this many constraints for the globals that it lacks, building them would hold up the other engines for seconds. */
const MOST_DECOMPOSED = 300_000;

/** It writes two clauses for each Boolean that a lookup can pick. */
const MOST_FLAGS_PICKED = 500_000;

export function hasCostlyDecomposition({ constraints }: FlatModel): boolean {
  const store = new Store();
  let decomposed = 0;
  let picked = 0;
  for (const c of constraints) {
    if (c.kind === "allDifferent" && c.operands.length > MOST_PAIRED && isTooWide(c)) return true;
    if (c.kind === "global" && !c.global.data.native.chuffed) decomposed += costOfWhole(store, c);
    if (c.kind === "element" && c.result.sort === "bool") picked += c.options.length;
  }
  return decomposed > MOST_DECOMPOSED || picked > MOST_FLAGS_PICKED;
}

/** Whether the decomposition has to stand for a constraint that Chuffed has. */
export const isTooWide = (c: Constraint): boolean =>
  c.kind === "allDifferent" && isWideAllDifferent(c.operands);

const isLookup = (c: Constraint): c is Constraint<"element"> =>
  c.kind === "element" && !hasVariables(c.options);

/** The model with no wide variable in a place where Chuffed would list its values. */
export function withBoundsOnly(flat: FlatModel): FlatModel {
  const entries = new Set(flat.constraints.filter(isLookup).map(({ result }) => result));
  const listed = flat.variables.filter((each) => each.domain.length > 1 || entries.has(each));
  const room = least([MOST_BYTES_EACH, MOST_BYTES / BigInt(listed.length + 1)]);
  const wide = new Set(listed.filter((each) => widthOf([each]) > greatest([room, NARROW])));
  for (const variable of flat.variables.filter(isAtLimit)) wide.add(variable);

  const added: Variable[] = [];
  const declare = (sort: Variable["sort"], range: Range): Variable => {
    const variable: Variable = { id: nextId(flat) + added.length, sort, domain: [range] };
    added.push(variable);
    return variable;
  };
  const constraints = flat.constraints.map((c): Constraint => {
    // Narrow variables may still lie far apart.
    if (c.kind === "allDifferent" && widthOf(c.operands) > MOST_VALUES)
      return { ...c, strong: false };
    if (!isLookup(c) || !wide.has(c.result)) return c;
    // A lookup among variables goes by bounds alone.
    const [first = 0n, ...rest] = c.options;
    return { ...c, options: [declare("int", boundsOfAtom(first)), ...rest] };
  });
  // A variable is below a gap's top just when it is below its bottom.
  for (const operand of wide) {
    const { domain, span } = operand;
    const test = (value: bigint, truth: Variable): void => {
      constraints.push({ kind: "test", relation: "le", operand, value, truth, span });
    };
    for (const [[, below], [above]] of zip(domain, domain.slice(1))) {
      const truth = declare("bool", [0n, 1n]);
      test(below, truth);
      test(above - 1n, truth);
    }
    // A plain bound would make it narrow again before Chuffed looks.
    const [low, high] = hull(domain);
    const [lowest, highest] = declaredBounds(operand);
    if (lowest < low) test(low - 1n, declare("bool", [0n, 0n]));
    if (highest > high) test(high, declare("bool", [1n, 1n]));
  }
  const variables = flat.variables.map((each): Variable =>
    wide.has(each) ? { ...each, domain: [declaredBounds(each)] } : each,
  );
  return { ...flat, variables: variables.concat(added), constraints };
}
