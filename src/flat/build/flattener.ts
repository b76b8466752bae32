/**
 * Unrolls checked Essence′ into terms. Whatever mentions no decision variable goes to the
 * evaluator, and the rest follows the evaluator step by step.
 *
 * A partial operation has some value everywhere, and states the condition under which it is
 * defined. The nearest Boolean expression takes that on: `x / y = 1` is `y != 0 /\ …`. At the top
 * level the condition is posted at once, so that the operation can rely on it.
 */
import { LimitExceeded } from "../../evaluate/arithmetic.js";
import { countValues, valuesOf } from "../../evaluate/enumerate.js";
import {
  evaluate,
  ground,
  valuesToTry,
  type Environment,
  type Generator,
  type Planned,
} from "../../evaluate/evaluate.js";
import { Memo, weightOf } from "../../evaluate/loops/memo.js";
import { planned } from "../../evaluate/loops/plan.js";
import { cached } from "../../syntax/containers.js";
import type { Ground } from "../../evaluate/ground.js";
import { checkNesting } from "../../evaluate/size.js";
import { matrix, type Value } from "../../evaluate/values.js";
import { boolean, integer, isOp, listLiteral, normalInt } from "../../syntax/build.js";
import { fail } from "../../syntax/diagnostic.js";
import { noteEffort } from "../../syntax/effort.js";
import type { Global } from "../../syntax/globals.js";
import { mapChildren, mapDomain, patternNames } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Operation, Pattern } from "../../syntax/tree.js";
import { asSum, ifThenElse, type Require } from "./element.js";
import { entry } from "./indexing.js";
import { all, any, flag, not } from "./logic.js";
import { operate } from "./operators.js";
import { unite } from "../ranges.js";
import { sharedFormula, sharedTerm } from "./sharing.js";
import type { Store } from "./store.js";
import {
  boundsOf,
  isGrid,
  valueOf,
  type Formula,
  type Grid,
  type Scalar,
  type Term,
} from "./terms.js";
import { isInColumns, postSomeRow } from "./witnesses.js";

interface Guarded {
  readonly term: Term | undefined;
  readonly defined: Formula;
}

/** Unrolling a global takes further flatteners, so globals/forms.ts hands these to each. */
export interface Extensions {
  /** It unrolls a rule file's text, so errors stay at the constraint that led there. */
  readonly isForm: boolean;
  global(global: Global, operands: readonly Term[], require: Require): Term | undefined;
  predicate(name: string, operands: readonly Term[]): Formula;
}

const UNDEFINED: Guarded = { term: undefined, defined: false };

/** A plain number or truth value wherever the variables' domains leave only one. */
function settled(term: Term | undefined): Term | undefined {
  if (typeof term !== "object") return term;
  if (term.kind === "flag") return flag(term.variable);
  const value = term.kind === "sum" && term.terms.length < 2 ? valueOf(term) : undefined;
  return value === undefined ? term : normalInt(value);
}

export class Flattener {
  /** The names whose values the evaluator does not have. */
  private readonly terms = new Map<string, Guarded>();
  private readonly dynamic = new WeakMap<Expr, boolean>();
  private readonly memos = new Map<Expr, Memo<Guarded>>();
  /** Conditions for the nearest Boolean expression. None are kept where that has to hold. */
  private conditions: Formula[] | undefined;

  constructor(
    private readonly store: Store,
    private readonly environment: Environment,
    private readonly extensions: Extensions,
  ) {}

  /** The copy of a statement's expression that the other methods should be given. */
  planned(expr: Expr): Expr {
    this.memos.clear();
    // This finds the loop variables that stand for decisions.
    this.isDynamic(expr);
    return planned(expr, (part) => !this.isDynamic(part));
  }

  declare(name: string, term: Term): void {
    this.terms.set(name, { term, defined: true });
  }

  define(name: string, value: Expr): void {
    this.terms.set(name, this.shared(this.guarded(value)));
  }

  private shared({ term, defined }: Guarded): Guarded {
    if (term === undefined) return UNDEFINED;
    return { term: sharedTerm(this.store, term), defined: sharedFormula(this.store, defined) };
  }

  /** Makes a Boolean expression hold. */
  post(expr: Planned): void {
    this.store.span = expr.span ?? this.store.span;
    if (expr.kind !== "op" || !this.isDynamic(expr)) return this.store.post(this.formula(expr));
    if (!expr.memo) return this.postOperation(expr);
    // A constraint that has been posted is known to hold.
    const { term } = this.recall(expr, () => {
      this.postOperation(expr);
      return { term: true, defined: true };
    });
    this.store.post(term as Formula);
  }

  private recall(expr: Planned, compute: () => Guarded): Guarded {
    const memo = cached(this.memos, expr, () => new Memo(expr.memo?.keys ?? []));
    return memo.recall(this.environment, compute, ({ term }) => weightOf(term));
  }

  private postOperation(expr: Operation): void {
    const [first, second] = expr.args as [Expr, Expr];
    if (expr.op === "/\\") return expr.args.forEach((arg) => this.post(arg));
    if (expr.op === "and" && first.kind === "comprehension" && !first.index) {
      const defined = this.forEach(first, () => {
        this.post(first.body);
        return true;
      });
      return this.store.post(defined);
    }
    if (isInColumns(expr)) {
      const columns = this.term(first) as Grid | undefined;
      return columns ? postSomeRow(this.store, columns) : this.store.post(false);
    }
    if (expr.op === "->") {
      const premise = this.formula(first);
      if (premise === true) this.post(second);
      else if (premise !== false) this.store.post(any([not(premise), this.formula(second)]));
      return;
    }
    this.store.post((this.compound(expr) ?? false) as Formula);
  }

  /** The expression's value, or `undefined` if it is never defined. */
  term(expr: Planned): Term | undefined {
    if (!this.isDynamic(expr)) return evaluate(expr, this.environment) as Term | undefined;
    if (!expr.memo) return this.dynamicTerm(expr);
    // Conditions that are posted at once hold wherever the term is used again.
    const { term, defined } = this.recall(expr, () =>
      this.conditions
        ? this.capture(() => this.dynamicTerm(expr))
        : { term: this.dynamicTerm(expr), defined: true },
    );
    this.require(defined);
    return term;
  }

  private dynamicTerm(expr: Expr): Term | undefined {
    if (expr.type?.kind !== "bool") return this.compound(expr);
    const { term, defined } = this.capture(() => this.compound(expr));
    return defined === true ? term : all([defined, (term ?? false) as Formula]);
  }

  /** The expression's value, with the condition under which it is defined kept apart. */
  guarded(expr: Expr): Guarded {
    return this.capture(() => this.term(expr));
  }

  private formula(expr: Expr): Formula {
    // An entry of an empty list has no type, so it is not yet false.
    return (this.term(expr) ?? false) as Formula;
  }

  private capture(compute: () => Term | undefined): Guarded {
    const outer = this.conditions;
    const conditions: Formula[] = (this.conditions = []);
    const term = compute();
    this.conditions = outer;
    const defined = conditions.length === 0 || all(conditions);
    return term === undefined || defined === false ? UNDEFINED : { term, defined };
  }

  private readonly require = (condition: Formula): void => {
    if (condition === true) return;
    if (this.conditions) this.conditions.push(condition);
    else this.store.post(condition);
  };

  private isDynamic(expr: Expr): boolean {
    if (expr.kind === "int" || expr.kind === "bool") return false;
    if (expr.kind === "name") return this.terms.has(expr.name);
    let dynamic = this.dynamic.get(expr);
    if (dynamic !== undefined) return dynamic;
    // Bound names are unique, so marking them here reaches exactly their scope.
    for (const qualifier of expr.kind === "comprehension" ? expr.qualifiers : []) {
      if (qualifier.kind !== "from" && qualifier.kind !== "let") continue;
      if (!this.isDynamic(qualifier.kind === "from" ? qualifier.source : qualifier.value)) continue;
      for (const { name } of patternNames(qualifier.pattern)) this.terms.set(name, UNDEFINED);
    }
    dynamic = isOp(expr, "predicate");
    mapChildren(expr, (child) => {
      if (this.isDynamic(child)) dynamic = true;
      return child;
    });
    this.dynamic.set(expr, dynamic);
    return dynamic;
  }

  private compound(expr: Expr): Term | undefined {
    const outer = this.store.span;
    if (!this.extensions.isForm) this.store.span = expr.span ?? outer;
    try {
      return settled(expr.kind === "op" ? this.operation(expr) : this.construct(expr));
    } catch (error) {
      if (error instanceof LimitExceeded) fail(error.message, this.store.span);
      throw error;
    } finally {
      this.store.span = outer;
    }
  }

  private construct(expr: Expr): Term | undefined {
    if (expr.kind === "name") {
      const { term, defined } = this.terms.get(expr.name)!;
      this.require(defined);
      return term;
    }
    if (expr.kind !== "matrix" && expr.kind !== "comprehension") {
      return fail("a domain cannot depend on a decision variable", this.store.span);
    }
    const items: Term[] = [];
    const take = (item: Expr): boolean => {
      const term = this.term(item);
      // A form's constraints are all made before any is posted, so they count against the budget now.
      if (this.extensions.isForm && items.length % 4 === 3) this.store.grow(1);
      return term !== undefined && items.push(term) > 0;
    };
    const defined =
      expr.kind === "matrix" ? expr.items.every(take) : this.forEach(expr, () => take(expr.body));
    if (!defined) return undefined;
    checkNesting(items as Value[], expr.type);
    if (!expr.index) return { kind: "matrix", index: 1, items };
    const index = this.ground(expr.index);
    if (!index || countValues(index) !== items.length) return undefined;
    return matrix(valuesOf(index), items as Value[]) as Grid;
  }

  private operands(exprs: readonly Expr[]): Term[] | undefined {
    const terms: Term[] = [];
    for (const expr of exprs) {
      const term = this.term(expr);
      if (term === undefined) return undefined;
      terms.push(term);
    }
    return terms;
  }

  private operation(expr: Operation): Term | undefined {
    const { store } = this;
    const [first, second] = expr.args as [Expr, Expr];
    switch (expr.op) {
      case "/\\":
      case "\\/":
      case "->": {
        const decisive = expr.op !== "/\\";
        const operands: Formula[] = [];
        for (const [at, arg] of expr.args.entries()) {
          const operand = expr.op === "->" && at === 0 ? not(this.formula(arg)) : this.formula(arg);
          if (operand === decisive) return decisive;
          operands.push(operand);
        }
        return (decisive ? any : all)(operands);
      }
      case "index": {
        const chain: Expr[] = [];
        let target: Expr = expr;
        for (; isOp(target, "index"); target = target.args[0]) chain.unshift(target.args[1]);
        const [grid, ...indices] = this.operands([target, ...chain]) ?? [];
        if (grid === undefined) return undefined;
        if (!isGrid(grid)) return fail("Essence′ indexes only matrices", store.span);
        return entry(store, grid, indices as Scalar[], this.require);
      }
      case "*":
        // A test that is weighed by nothing need not be unrolled. It is never undefined.
        if (expr.args.length === 2 && isOp(first, "toInt") && !this.isDynamic(second))
          if (this.term(second) === 0) return 0;
        break;
      case "catchUndef": {
        const { term, defined } = this.guarded(first);
        if (term === undefined) return this.term(second);
        if (defined === true) return term;
        const fallback = this.guarded(second);
        this.require(any([defined, fallback.defined]));
        return ifThenElse(store, defined, term, fallback.term ?? term);
      }
      case "in": {
        if (second.kind !== "domain") break;
        const element = this.term(first);
        const domain = this.ground(second.domain);
        if (element === undefined || !domain) return undefined;
        if (domain.kind === "bool") return true;
        if (domain.kind !== "int") return fail("'in' needs a set of integers here", store.span);
        const sum = asSum(store, element);
        const [least, most] = boundsOf(sum);
        const ranges = domain.intervals.map(
          ([low, high]) =>
            [
              low === -Infinity ? least : BigInt(low),
              high === Infinity ? most : BigInt(high),
            ] as const,
        );
        return store.within(sum, unite(ranges));
      }
    }
    // These three see only which values occur, so a list serves for its set.
    const listed = (arg: Expr): Expr =>
      ["in", "min", "max"].includes(expr.op) && isOp(arg, "toSet") ? arg.args[0] : arg;
    const operands = this.operands(expr.args.map(listed));
    if (expr.global) return operands && this.extensions.global(expr.global, operands, this.require);
    if (expr.op === "predicate")
      return operands && this.extensions.predicate(expr.fields?.[0] ?? "", operands);
    return operands && operate(store, expr, operands, this.require);
  }

  /** A domain may mention a matrix of variables for its shape alone. */
  ground(domain: Domain): Ground | undefined {
    let defined = true;
    const literal = (term: Term): Expr => {
      if (typeof term !== "object")
        return typeof term === "boolean" ? boolean(term) : integer(term);
      // The index values of a matrix of variables come as a set.
      if ("items" in term) return listLiteral(term.items.map(literal));
      return fail("a domain cannot depend on a decision variable", domain.span ?? this.store.span);
    };
    const known = mapDomain(domain, (bound) => {
      if (!this.isDynamic(bound)) return bound;
      const term = this.term(bound);
      defined &&= term !== undefined;
      return literal(term ?? 0);
    });
    return defined ? ground(known, this.environment) : undefined;
  }

  private bind(pattern: Pattern, value: Guarded): void {
    if (pattern.kind !== "name") fail("Essence′ has no patterns", pattern.span ?? this.store.span);
    if (this.terms.has(pattern.name)) this.terms.set(pattern.name, this.shared(value));
    else this.environment.set(pattern.name, value.term as Value | undefined);
  }

  /** Nothing if the generator is undefined. */
  private valuesOf(generator: Generator): readonly Term[] | undefined {
    if (generator.candidates) return valuesToTry(generator, this.environment) as Term[] | undefined;
    if (generator.kind === "from") return (this.term(generator.source) as Grid | undefined)?.items;
    const domain = this.ground(generator.domain);
    return domain && (valuesOf(domain) as Term[]);
  }

  /** Calls `each` for every binding. False if a generator is undefined or `each` returns false. */
  private forEach(expr: Comprehension, each: () => boolean, from = 0): boolean {
    const qualifier = expr.qualifiers[from];
    if (!qualifier) return each();
    const rest = (): boolean => this.forEach(expr, each, from + 1);
    switch (qualifier.kind) {
      case "if": {
        const test = this.formula(qualifier.test);
        if (typeof test === "boolean") return !test || rest();
        const message = "in Essence′ a condition cannot depend on a decision variable";
        return fail(message, qualifier.test.span ?? this.store.span, "move it into the body");
      }
      case "let":
        this.bind(qualifier.pattern, this.guarded(qualifier.value));
        return rest();
      case "over":
      case "from": {
        const values = this.valuesOf(qualifier);
        if (!values) return false;
        noteEffort(values.length);
        for (const term of values) {
          this.bind(qualifier.pattern, { term, defined: true });
          if (!rest()) return false;
        }
        return true;
      }
      case "binder":
        throw new Error("a binder is not in core form");
    }
  }
}
