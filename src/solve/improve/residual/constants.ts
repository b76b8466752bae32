/** Writes known values into a constraint, wherever it can hold a constant. It then says the same. */
import { isOperandList, type Constraint, type Operand } from "../../../flat/constraints.js";
import { hasVariables } from "../../../flat/facts.js";
import { sizeOf, valuesIn } from "../../../flat/ranges.js";
import {
  domainOfAtom,
  isVariable,
  type Atom,
  type IntAtom,
  type Variable,
} from "../../../flat/variables.js";
import { cached } from "../../../syntax/containers.js";
import { isKnown, valueIn, type Known } from "./settle.js";

export class Constants {
  /** Lookups share their lists, and still do afterwards. */
  private readonly lists = new Map<readonly Atom[], readonly Atom[]>();

  constructor(private readonly known: Known) {}

  private readonly isOpen = (atom: Atom): boolean => !isKnown(this.known, atom);

  private readonly int = (atom: IntAtom): IntAtom =>
    typeof atom === "bigint" || this.isOpen(atom) ? atom : BigInt(valueIn(this.known, atom));

  private readonly atom = (atom: Atom): Atom => {
    if (!isVariable(atom) || this.isOpen(atom)) return atom;
    return atom.sort === "bool" ? valueIn(this.known, atom) === 1 : this.int(atom);
  };

  private readonly operand = (operand: Operand): Operand =>
    isOperandList(operand) ? operand.map(this.operand) : this.atom(operand);

  private some(value: number, variables: readonly Variable[]): boolean {
    return variables.some((variable) => valueIn(this.known, variable) === value);
  }

  private linear(c: Constraint<"linear">): Constraint {
    const terms = c.terms.filter(([, variable]) => this.isOpen(variable));
    if (terms.length === 0 || terms.length === c.terms.length) return c;
    let total = c.total;
    for (const [coefficient, variable] of c.terms) {
      const value = valueIn(this.known, variable);
      if (value) total -= coefficient * BigInt(value);
    }
    return { ...c, terms, total };
  }

  private clause(c: Constraint<"clause">): Constraint {
    const positive = c.positive.filter(this.isOpen);
    const negative = c.negative.filter(this.isOpen);
    const isDecided =
      positive.length + negative.length === 0 ||
      this.some(1, c.positive) ||
      this.some(0, c.negative);
    return isDecided ? c : { ...c, positive, negative };
  }

  private all(c: Constraint<"all">): Constraint {
    const operands = c.operands.filter(this.isOpen);
    return operands.length === 0 || this.some(0, c.operands) ? c : { ...c, operands };
  }

  /** An option that cannot be chosen gives way to a constant, so that its variable may go. */
  private reachable({ index, options, result }: Constraint<"element">): readonly Atom[] {
    const places = domainOfAtom(index);
    if (2n * sizeOf(places) > options.length)
      return cached(this.lists, options, () => options.map(this.atom));
    const own = options.map((): Atom => (result.sort === "bool" ? false : result.domain[0][0]));
    for (const place of valuesIn(places).map(Number)) {
      const option = options[place - 1];
      if (option !== undefined) own[place - 1] = this.atom(option);
    }
    return own;
  }

  private element(c: Constraint<"element">): Constraint {
    const { result, defines } = c;
    const option = c.options[valueIn(this.known, c.index) - 1];
    if (option === undefined)
      return hasVariables(c.options) ? { ...c, options: this.reachable(c) } : c;
    if (typeof option === "boolean")
      return { kind: "clause", positive: option ? [result] : [], negative: option ? [] : [result] };
    if (typeof option === "bigint")
      return { kind: "linear", relation: "eq", terms: [[1n, result]], total: option };
    if (option.sort === "bool") return { kind: "same", left: option, right: result };
    const terms = [
      [1n, option],
      [-1n, result],
    ] as const;
    return this.linear({ kind: "linear", relation: "eq", terms, total: 0n, defines });
  }

  private folded(c: Constraint): Constraint {
    switch (c.kind) {
      case "linear":
        return this.linear(c);
      case "clause":
        return this.clause(c);
      case "all":
        return this.all(c);
      case "element":
        return this.element(c);
      case "times":
        return { ...c, left: this.int(c.left), right: this.int(c.right) };
      case "extreme":
      case "count":
      case "allDifferent":
        return { ...c, operands: c.operands.map(this.int) };
      case "lex":
        return { ...c, left: c.left.map(this.int), right: c.right.map(this.int) };
      case "global":
        return { ...c, operands: c.operands.map(this.operand) };
      default:
        return c;
    }
  }

  /** A definition of a known variable becomes a constraint on the others. */
  into(constraint: Constraint): Constraint {
    const own = this.folded(constraint);
    return own.defines && !this.isOpen(own.defines) ? { ...own, defines: undefined } : own;
  }
}
