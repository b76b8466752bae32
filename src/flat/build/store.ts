/** The flat model as it grows: its variables, and the constraints that have been posted. */
import { hasFirst } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import { all, any, flag, member, not, same } from "./logic.js";
import { between, hull, intersect, sizeOf, without, type Ranges } from "../ranges.js";
import {
  add,
  constant,
  domainOf,
  isFixed,
  scale,
  shift,
  soleTerm,
  subtract,
  sumOf,
  type Argument,
  type Atom,
  type Call,
  type Formula,
  type Sum,
  type Variable,
} from "./terms.js";

/** Thrown as soon as a model is known to have no solution. */
export class Unsatisfiable extends Error {}

interface Literal {
  readonly variable: Variable;
  readonly positive: boolean;
}

export const ZERO_ONE = between(0n, 1n);

/** Domain consistency on a sum takes time in proportion to the product of its domains' sizes. */
const MAX_SUPPORTS = 20_000n;

function keyOf(argument: Argument): string {
  if (typeof argument !== "object") return String(argument);
  if ("id" in argument) return `v${argument.id}`;
  return "set" in argument ? argument.set.join(" ") : argument.map(keyOf).join(" ");
}

const negated = (literal: Literal | boolean): Literal | boolean =>
  typeof literal === "boolean" ? !literal : { ...literal, positive: !literal.positive };

const formulaOf = (literal: Literal | boolean): Formula =>
  typeof literal === "boolean"
    ? literal
    : literal.positive
      ? flag(literal.variable)
      : not(flag(literal.variable));

/** `relation` is "eq", "ne" or "le", and holds between the sum and zero. */
function linear(relation: string, { terms, constant }: Sum): Call {
  const [coefficients, variables] = [terms.map(([each]) => each), terms.map(([, each]) => each)];
  const [a = 0n, b = 0n] = coefficients;
  if (terms.length === 2 && a * b === -1n) {
    const args = a === 1n ? variables : variables.toReversed();
    if (constant === 0n) return { predicate: `int_${relation}`, args };
    if (constant === 1n && relation === "le") return { predicate: "int_lt", args };
  }
  return { predicate: `int_lin_${relation}`, args: [coefficients, variables, -constant] };
}

export class Store {
  readonly variables: Variable[] = [];
  readonly constraints: Call[] = [];
  /** Pairs in which the first is never further from zero than the second. See tighten.ts. */
  readonly dominated: (readonly [part: Variable, whole: Sum])[] = [];
  /** The expression at hand, for messages. */
  span: Span | undefined;
  private readonly defined = new Map<string, Variable>();

  /** `grow` is told of all growth, in variables and constraints, and may throw to end it. */
  constructor(readonly grow: (growth: number) => void) {}

  declare(sort: Variable["sort"], domain: Ranges, needed = true): Variable {
    if (!hasFirst(domain)) throw new Unsatisfiable();
    this.grow(1);
    const variable = { id: this.variables.length, sort, domain, needed, span: this.span };
    this.variables.push(variable);
    return variable;
  }

  /** The result of a predicate that is a total function of `args`, its leading arguments. */
  define(
    sort: Variable["sort"],
    domain: Ranges,
    predicate: string,
    args: readonly Argument[],
    complete: (result: Variable) => Call = (result) => ({ predicate, args: [...args, result] }),
  ): Variable {
    const key = `${predicate}(${args.map(keyOf).join()})`;
    let variable = this.defined.get(key);
    if (!variable) {
      this.grow(key.length >> 7);
      this.defined.set(key, (variable = this.declare(sort, domain, false)));
      variable.definition = complete(variable);
    }
    return variable;
  }

  /** One variable or number for the sum. An index is worth the cost of exact propagation. */
  atom(whole: Sum, use: "operand" | "index" = "operand"): Variable | bigint {
    const sum = add([whole]);
    const { terms } = sum;
    if (terms.length === 0) return sum.constant;
    const sole = soleTerm(sum);
    if (sole?.[0] === 1n && sum.constant === 0n) return sole[1];
    const strong =
      terms.length <= (use === "index" ? 3 : 1) &&
      terms.reduce((size, [, { domain }]) => size * sizeOf(domain), 1n) <= MAX_SUPPORTS;
    return this.define("int", domainOf(sum), "sum", [terms.flat(), sum.constant], (result) => ({
      ...linear("eq", subtract(sum, sumOf(result))),
      strong,
    }));
  }

  boolAtom(formula: Formula): Variable | boolean {
    const literal = this.reify(formula);
    if (typeof literal === "boolean") return literal;
    if (literal.positive) return literal.variable;
    return this.define("bool", ZERO_ONE, "bool_not", [literal.variable]);
  }

  toInt(formula: Formula): Sum {
    const literal = this.reify(formula);
    if (typeof literal === "boolean") return constant(Number(literal));
    const view = this.define("int", ZERO_ONE, "bool2int", [literal.variable]);
    view.flag = literal.variable;
    return literal.positive ? sumOf(view) : subtract(constant(1), sumOf(view));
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
    const moved = shared.map(([low, high]) => [low - sum.constant, high - sum.constant] as const);
    return member(this.atom(shift(sum, -sum.constant)) as Variable, moved);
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
        return this.restrict(formula.variable, holds ? between(1n, 1n) : between(0n, 0n));
      case "member": {
        const { variable, set } = formula;
        return this.restrict(variable, holds ? set : without(variable.domain, set));
      }
      case "all":
        if (!holds) return this.clause(formula.operands.map(not));
        return formula.operands.forEach((operand) => this.post(operand));
      case "same": {
        const [a, b] = [this.reify(formula.left), this.reify(formula.right)];
        if (typeof a === "boolean") return this.post(formula.right, a === holds);
        if (typeof b === "boolean") return this.post(formula.left, b === holds);
        const alike = (a.positive === b.positive) === holds;
        if (a.variable === b.variable) return this.post(alike);
        return this.add({
          predicate: alike ? "bool_eq" : "bool_not",
          args: [a.variable, b.variable],
        });
      }
      case "eq":
        return this.add(linear(holds ? "eq" : "ne", formula.sum));
      case "le":
        return this.add(linear("le", holds ? formula.sum : shift(scale(formula.sum, -1n), 1n)));
      case "global":
        if (holds) return this.add({ ...formula.call(), decompose: formula.decompose });
        return this.post(formula.decompose(), false);
    }
  }

  private add(call: Call): void {
    this.grow(1);
    this.constraints.push({ ...call, span: this.span });
  }

  /** Narrows a domain. The model must imply that, or state it. */
  restrict(variable: Variable, set: Ranges): void {
    const domain = intersect(variable.domain, set);
    if (!hasFirst(domain)) throw new Unsatisfiable();
    variable.domain = domain;
    variable.needed = true;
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
    const [positive, negative] = sides;
    if (positive.length + negative.length > 1) {
      return this.add({ predicate: "bool_clause", args: sides });
    }
    this.post(positive[0] ? flag(positive[0]) : negative[0] ? not(flag(negative[0])) : false);
  }

  /** A disjunction's positive and negative variables, unless it always holds. */
  private sides(options: readonly Formula[]): [Variable[], Variable[]] | true {
    const signs = new Map<Variable, boolean>();
    for (const option of options) {
      const literal = this.reify(option);
      if (literal === false) continue;
      if (literal === true || signs.get(literal.variable) === !literal.positive) return true;
      signs.set(literal.variable, literal.positive);
    }
    const variables = [...signs.keys()].sort((a, b) => a.id - b.id);
    return [variables.filter((v) => signs.get(v)), variables.filter((v) => !signs.get(v))];
  }

  private literal(variable: Variable): Literal | boolean {
    return isFixed(variable) ? variable.domain[0][0] === 1n : { variable, positive: true };
  }

  private test(predicate: string, ...args: Argument[]): Literal | boolean {
    return this.literal(this.define("bool", ZERO_ONE, predicate, args));
  }

  private reify(formula: Formula): Literal | boolean {
    if (typeof formula === "boolean") return formula;
    switch (formula.kind) {
      case "flag":
        return this.literal(formula.variable);
      case "not":
        return negated(this.reify(formula.operand));
      case "all":
        return negated(this.reifyAny(formula.operands.map(not)));
      case "same": {
        const [a, b] = [this.reify(formula.left), this.reify(formula.right)];
        if (typeof a === "boolean") return a ? b : negated(b);
        if (typeof b === "boolean") return b ? a : negated(a);
        const pair = [a.variable, b.variable].sort((x, y) => x.id - y.id);
        const alike = a.variable === b.variable || this.test("bool_eq_reif", ...pair);
        return a.positive === b.positive ? alike : negated(alike);
      }
      case "member":
        return this.reifyMember(formula.variable, formula.set);
      case "eq":
      case "le": {
        const { predicate, args } = linear(formula.kind, formula.sum);
        return this.test(`${predicate}_reif`, ...args);
      }
      case "global":
        return this.reify(formula.decompose());
    }
  }

  private reifyAny(options: readonly Formula[]): Literal | boolean {
    const sides = this.sides(options);
    if (sides === true) return true;
    const [positive, negative] = sides;
    if (positive.length + negative.length < 2) {
      return positive[0]
        ? this.literal(positive[0])
        : !!negative[0] && negated(this.literal(negative[0]));
    }
    if (negative.length === 0) return this.test("array_bool_or", positive);
    if (positive.length === 0) return negated(this.test("array_bool_and", negative));
    return this.test("bool_clause_reif", positive, negative);
  }

  private reifyMember(variable: Variable, set: Ranges): Literal | boolean {
    const [inside, outside] = [intersect(variable.domain, set), without(variable.domain, set)];
    if (inside.length === 0 || outside.length === 0) return inside.length > 0;
    const [[low, high], [lowOut, highOut]] = [hull(inside), hull(outside)];
    const compare = (predicate: string, value: Atom) => this.test(predicate, variable, value);
    if (low === high && (lowOut < highOut || low > lowOut)) return compare("int_eq_reif", low);
    if (lowOut === highOut) return negated(compare("int_eq_reif", lowOut));
    if (high < lowOut) return compare("int_le_reif", high);
    if (highOut < low) return negated(compare("int_le_reif", highOut));
    const upTo = (value: bigint) => member(variable, between(hull(variable.domain)[0], value));
    const args = [variable, { set: inside }];
    const truth = this.define("bool", ZERO_ONE, "set_in_reif", args, (result) => ({
      predicate: "set_in_reif",
      args: [...args, result],
      decompose: () =>
        same(flag(result), any(inside.map(([from, to]) => all([not(upTo(from - 1n)), upTo(to)])))),
    }));
    return this.literal(truth);
  }
}
