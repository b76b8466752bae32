/** Turns sums and formulas into the variables and constraints of a draft. */
import type { Constraint } from "../constraints.js";
import { Unsatisfiable } from "../errors.js";
import {
  between,
  hull,
  intersect,
  isSame,
  shifted,
  sizeOf,
  without,
  type Ranges,
} from "../ranges.js";
import { truthOf, ZERO_ONE, type Atom, type IntAtom, type Variable } from "../variables.js";
import { Draft } from "./draft.js";
import { flag, member, not } from "./logic.js";
import {
  add,
  constant,
  domainOf,
  scale,
  shift,
  soleTerm,
  subtract,
  sumOf,
  type Formula,
  type Sum,
  type Term,
} from "./terms.js";

interface Literal {
  readonly variable: Variable;
  readonly positive: boolean;
}

/** A list of terms as atoms, with the values that they have between them. */
export interface Options {
  readonly sort: Variable["sort"];
  readonly atoms: readonly Atom[];
  readonly domain: Ranges;
}

type Sides = Pick<Constraint<"clause">, "positive" | "negative">;

/** Domain consistency on a sum takes time in proportion to the product of its domains' sizes. */
const MAX_SUPPORTS = 20_000n;

const negated = (literal: Literal | boolean): Literal | boolean =>
  typeof literal === "boolean"
    ? !literal
    : { variable: literal.variable, positive: !literal.positive };

function formulaOf(literal: Literal | boolean): Formula {
  if (typeof literal === "boolean") return literal;
  return literal.positive ? flag(literal.variable) : not(flag(literal.variable));
}

const literalOf = (variable: Variable): Literal | boolean =>
  truthOf(variable) ?? { variable, positive: true };

/** The relation holds between the sum and zero. */
const linear = (
  relation: "eq" | "ne" | "le",
  sum: Sum,
  truth?: Variable,
): Constraint<"linear"> => ({
  kind: "linear",
  relation,
  terms: sum.terms,
  total: -sum.constant,
  truth,
});

const inOrder = (a: Variable, b: Variable): { left: Variable; right: Variable } =>
  a.id < b.id ? { left: a, right: b } : { left: b, right: a };

export class Store extends Draft {
  /** Pairs in which the first is never further from zero than the second. See passes/tighten.ts. */
  readonly dominated: (readonly [part: Variable, whole: Sum])[] = [];

  /** Each list of terms that has been chosen from. */
  readonly lists = new WeakMap<readonly Term[], Options>();

  /** The variables that name a row, and the columns that they pick from. See witnesses.ts. */
  readonly witnesses: Variable[] = [];
  readonly witnessed = new Set<readonly Term[]>();

  /** One variable or number for the sum. An index is worth the cost of exact propagation. */
  atom(whole: Sum, use: "operand" | "index" = "operand"): IntAtom {
    const sum = add([whole]);
    const { terms } = sum;
    if (terms.length === 0) return sum.constant;
    const sole = soleTerm(sum);
    if (sole?.[0] === 1n && sum.constant === 0n) return sole[1];
    const strong =
      terms.length <= (use === "index" ? 3 : 1) &&
      terms.reduce((size, [, { domain }]) => size * sizeOf(domain), 1n) <= MAX_SUPPORTS;
    return this.define("int", domainOf(sum), (result) => ({
      ...linear("eq", { ...sum, terms: [...terms, [-1n, result]] }),
      strong,
    }));
  }

  boolAtom(formula: Formula): Variable | boolean {
    const literal = this.reify(formula);
    if (typeof literal === "boolean") return literal;
    const left = literal.variable;
    if (literal.positive) return left;
    return this.define("bool", ZERO_ONE, (right) => ({ kind: "opposite", left, right }));
  }

  toInt(formula: Formula): Sum {
    const literal = this.reify(formula);
    if (typeof literal === "boolean") return constant(Number(literal));
    const { variable } = literal;
    const viewOf = (result: Variable): Constraint => ({ kind: "view", flag: variable, result });
    const view = sumOf(this.define("int", ZERO_ONE, viewOf, variable));
    return literal.positive ? view : subtract(constant(1), view);
  }

  /** An equal formula with no depth. */
  named(formula: Formula): Formula {
    return formulaOf(this.reify(formula));
  }

  within(whole: Sum, set: Ranges): Formula {
    const sum = add([whole]);
    const possible = domainOf(sum);
    const shared = intersect(possible, set);
    if (shared.length === 0 || sizeOf(shared) === sizeOf(possible)) return shared.length > 0;
    const moved = shifted(shared, -sum.constant);
    const atom = this.atom(shift(sum, -sum.constant));
    return typeof atom === "bigint" ? true : member(atom, moved);
  }

  post(formula: Formula, holds = true): void {
    if (typeof formula === "boolean") {
      if (formula !== holds) throw new Unsatisfiable();
      return;
    }
    switch (formula.kind) {
      case "not":
        return this.post(formula.operand, !holds);
      case "flag":
        this.restrict(formula.variable, holds ? between(1n, 1n) : between(0n, 0n));
        return;
      case "member": {
        const { variable, set } = formula;
        this.restrict(variable, holds ? set : without(variable.domain, set));
        return;
      }
      case "all":
        if (!holds) return this.clause(formula.operands.map(not));
        return formula.operands.forEach((operand) => this.post(operand));
      case "same": {
        const a = this.reify(formula.left);
        const b = this.reify(formula.right);
        if (typeof a === "boolean") return this.post(formula.right, a === holds);
        if (typeof b === "boolean") return this.post(formula.left, b === holds);
        const alike = (a.positive === b.positive) === holds;
        if (a.variable === b.variable) return this.post(alike);
        return this.add({ kind: alike ? "same" : "opposite", ...inOrder(a.variable, b.variable) });
      }
      case "eq":
        return this.add(linear(holds ? "eq" : "ne", formula.sum));
      case "le":
        return this.add(linear("le", holds ? formula.sum : shift(scale(formula.sum, -1n), 1n)));
      case "global":
        return holds ? this.add(formula.whole()) : this.post(formula.decompose(), false);
    }
  }

  private clause(options: readonly Formula[]): void {
    const last = options.at(-1);
    // `g -> a /\ b` is two clauses, with no variable for the conjunction.
    if (options.length <= 3 && typeof last === "object" && last.kind === "all") {
      const others = options.slice(0, -1).map((option) => this.named(option));
      for (const operand of last.operands) this.clause([...others, operand]);
      return;
    }
    const sides = this.sides(options);
    if (sides === true) return;
    const { positive, negative } = sides;
    if (positive.length + negative.length > 1)
      return this.add({ kind: "clause", positive, negative });
    this.post(positive[0] ? flag(positive[0]) : negative[0] ? not(flag(negative[0])) : false);
  }

  /** A disjunction's positive and negative variables, unless it always holds. */
  private sides(options: readonly Formula[]): Sides | true {
    const literals: Literal[] = [];
    for (const option of options) {
      const literal = this.reify(option);
      if (literal === true) return true;
      if (literal !== false) literals.push(literal);
    }
    const positive: Variable[] = [];
    const negative: Variable[] = [];
    let last: Literal | undefined;
    for (const literal of literals.sort((a, b) => a.variable.id - b.variable.id)) {
      if (literal.variable !== last?.variable)
        (literal.positive ? positive : negative).push(literal.variable);
      else if (literal.positive !== last.positive) return true;
      last = literal;
    }
    return { positive, negative };
  }

  private truth(constraintOn: (truth: Variable) => Constraint): Literal | boolean {
    return literalOf(this.define("bool", ZERO_ONE, constraintOn));
  }

  private reify(formula: Formula): Literal | boolean {
    if (typeof formula === "boolean") return formula;
    switch (formula.kind) {
      case "flag":
        return literalOf(formula.variable);
      case "not":
        return negated(this.reify(formula.operand));
      case "all":
        return negated(this.reifyAny(formula.operands.map(not)));
      case "same": {
        const a = this.reify(formula.left);
        const b = this.reify(formula.right);
        if (typeof a === "boolean") return a ? b : negated(b);
        if (typeof b === "boolean") return b ? a : negated(a);
        const pair = inOrder(a.variable, b.variable);
        const alike =
          a.variable === b.variable || this.truth((truth) => ({ kind: "same", ...pair, truth }));
        return a.positive === b.positive ? alike : negated(alike);
      }
      case "member":
        return this.reifyMember(formula.variable, formula.set);
      case "eq":
      case "le":
        return this.truth((truth) => linear(formula.kind, formula.sum, truth));
      case "global":
        return this.reify(formula.decompose());
    }
  }

  private reifyAny(options: readonly Formula[]): Literal | boolean {
    const sides = this.sides(options);
    if (sides === true) return true;
    const { positive, negative } = sides;
    if (positive.length + negative.length < 2) {
      if (positive[0]) return literalOf(positive[0]);
      return !!negative[0] && negated(literalOf(negative[0]));
    }
    return positive.length === 0
      ? negated(this.truth((truth) => ({ kind: "all", operands: negative, truth })))
      : this.truth((truth) => ({ kind: "clause", positive, negative, truth }));
  }

  private reifyMember(operand: Variable, set: Ranges): Literal | boolean {
    const inside = intersect(operand.domain, set);
    if (inside.length === 0 || isSame(inside, operand.domain)) return inside.length > 0;
    const [low, high] = hull(inside);
    const test = (relation: "eq" | "le", value: bigint): Literal | boolean =>
      this.truth((truth) => ({ kind: "test", relation, operand, value, truth }));
    if (low === high && low > operand.domain[0][0]) return test("eq", low);
    const [lowOut, highOut] = hull(without(operand.domain, set));
    if (low === high && lowOut < highOut) return test("eq", low);
    if (lowOut === highOut) return negated(test("eq", lowOut));
    if (high < lowOut) return test("le", high);
    if (highOut < low) return negated(test("le", highOut));
    return this.truth((truth) => ({ kind: "within", operand, set: inside, truth }));
  }
}
