/** The variables of a flat model as columns of a linear program, with a truth for each value where needed. */
import { constant, shift, sumOf, type Sum } from "../../flat/build/terms.js";
import { Unsatisfiable } from "../../flat/errors.js";
import { MOST_LISTED } from "../../flat/facts.js";
import { hull, includes, sizeOf, valuesIn } from "../../flat/ranges.js";
import { isVariable, type Atom, type Variable } from "../../flat/variables.js";
import { cached, zip } from "../../syntax/containers.js";
import { chosenValue, ONE, originOf, ZERO, type Program } from "./program.js";

/** A variable with more values than this is tested against its least or greatest by its bounds alone. */
const FEW_VALUES = 16n;

export class Columns {
  private readonly columns = new Map<Variable, Variable>();
  private readonly aliases = new Map<Variable, Sum>();
  private readonly encodings = new Map<Variable, ReadonlyMap<bigint, Sum>>();
  private readonly shifts = new Map<Variable, readonly [from: Variable, by: bigint]>();
  /** Those that a row keeps out of the gaps in their domains. */
  private readonly listed = new Set<Variable>();

  constructor(private readonly program: Program) {}

  /** The variable less the origin of its bounds. */
  columnOf(variable: Variable): Variable {
    return cached(this.columns, variable, () => {
      const [low, high] = hull(variable.domain);
      const origin = originOf([low, high]);
      return this.program.column([low - origin, high - origin], variable.span);
    });
  }

  readonly sum = (atom: Atom): Sum => {
    if (!isVariable(atom)) return constant(BigInt(atom));
    return this.aliases.get(atom) ?? shift(sumOf(this.columnOf(atom)), originOf(hull(atom.domain)));
  };

  /** Makes a 0/1 variable equal to a truth. If it has no column yet, it may not need one. */
  identify(variable: Variable, truth: Sum): void {
    const isNew = !this.columns.has(variable) && !this.aliases.has(variable);
    if (isNew && truth.terms.length < 2 && sizeOf(variable.domain) === 2n)
      this.aliases.set(variable, truth);
    else this.program.equal(this.sum(variable), truth);
  }

  /** Notes that the one is the other plus a constant, so that they can share their values' truths. */
  noteShift(variable: Variable, from: Variable, by: bigint): void {
    if (sizeOf(from.domain) <= 2n * sizeOf(variable.domain)) this.shifts.set(variable, [from, by]);
  }

  /** Gives the variable the value whose truth holds. Exactly one does. */
  choose(variable: Variable, cases: readonly (readonly [value: bigint, truth: Sum])[]): void {
    const { domain } = variable;
    for (const [value, truth] of cases)
      if (!includes(domain, value)) this.program.equal(truth, ZERO);
    const possible = cases.filter(([value]) => includes(domain, value));
    if (possible.length === 0) throw new Unsatisfiable();
    this.program.equal(this.sum(variable), chosenValue(possible));
    this.listed.add(variable);
  }

  /** A truth value for each of the atom's values. */
  encoding(atom: Atom): ReadonlyMap<bigint, Sum> {
    if (!isVariable(atom)) return new Map([[BigInt(atom), ONE]]);
    return cached(this.encodings, atom, () => {
      const [from, by = 0n] = this.shifts.get(atom) ?? [];
      const values = valuesIn(atom.domain);
      const cases = from
        ? [...this.encoding(from)].map(([value, truth]) => [value + by, truth] as const)
        : zip(values, this.program.oneOf(values.length));
      this.choose(atom, cases);
      return new Map(cases.filter(([value]) => includes(atom.domain, value)));
    });
  }

  hasValue(variable: Variable, value: bigint): Sum {
    const size = sizeOf(variable.domain);
    const atEnd =
      hull(variable.domain).includes(value) && size > FEW_VALUES && !this.encodings.has(variable);
    if (atEnd || size > MOST_LISTED)
      return this.program.isEqual(this.sum(variable), constant(value));
    return this.encoding(variable).get(value) ?? ZERO;
  }

  /** Last of all, a variable that could still lie in a gap of its domain takes a choice among its ranges. */
  closeGaps(variables: readonly Variable[]): void {
    const { program } = this;
    for (const variable of variables) {
      const { domain } = variable;
      if (domain.length === 1 || this.listed.has(variable)) continue;
      program.span = variable.span;
      const value = this.sum(variable);
      const chosen = zip(domain, program.oneOf(domain.length));
      program.atMost(chosenValue(chosen.map(([[from], truth]) => [from, truth])), value);
      program.atMost(value, chosenValue(chosen.map(([[, to], truth]) => [to, truth])));
    }
  }
}
