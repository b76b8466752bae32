/**
 * Prepares an expression for instances of real size. The copy has the same value, and the evaluator and
 * the flattener get it with less work:
 *
 * - A list or set that does not depend on some loop around it is built once for each value of the
 *   variables that it does depend on.
 * - A generator skips the values that a later test would reject. In `c : int(1..n), a + c = 2 * b` it
 *   tries one value, and in `t <- g, t[1] = u` it uses an index.
 *
 * What a copy remembers holds only while the expression's free names keep their values.
 */
import { domainAsSet } from "../../syntax/build.js";
import { cached } from "../../syntax/containers.js";
import type { Operator } from "../../syntax/operators.js";
import { mapChildren, mapDomain, mapQualifier } from "../../syntax/traverse.js";
import type { Comprehension, Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import {
  evaluate,
  type Environment,
  type Generator,
  type Planned,
  type PlannedDomain,
} from "../evaluate.js";
import type { Ground } from "../ground.js";
import type { Value } from "../values.js";
import { conditionsOf } from "./conditions.js";
import { candidatesBy } from "./guide.js";
import { guideFor, hasLoop, isGenerator } from "./guiding.js";
import { Memo } from "./memo.js";
import { namesIn, onceFor, repeats, TOP, within, type Scope } from "./scope.js";

/** These take about as long as a memo does, however large their operands. */
const QUICK: ReadonlySet<Operator> = new Set([
  "index",
  "apply",
  "image",
  "in",
  "tuple",
  "field",
  "catchUndef",
  "provided",
  "isDefined",
]);

/** A list of fewer items is as quick to build as to look up. */
const SHORTEST_LIST = 4;

const isScalar = ({ type }: Expr): boolean => !type || !("items" in type) || type.kind === "tuple";

function isCostly(expr: Expr): boolean {
  if (expr.kind === "comprehension") return true;
  if (expr.kind === "matrix") return expr.items.length >= SHORTEST_LIST;
  return expr.kind === "op" && !QUICK.has(expr.op) && !expr.args.every(isScalar);
}

class Planner {
  readonly memos: Pick<Memo<unknown>, "forget">[] = [];

  constructor(private readonly isKnown: (expr: Expr) => boolean) {}

  private readonly memoOn = <T>(keys: readonly Name[]): Memo<T> => {
    const memo = new Memo<T>(keys.map(({ name }) => name));
    this.memos.push(memo);
    return memo;
  };

  /** The names by whose values the expression is worth remembering, if it is. */
  private keysFor(expr: Expr, scope: Scope): Name[] | undefined {
    if (scope.loops.length === 0) return undefined;
    const keys = namesIn(scope, expr);
    return repeats(scope, keys) && keys.every(this.isKnown) ? keys : undefined;
  }

  plan(expr: Expr, scope: Scope, fold?: Operator): Planned {
    const keys = isCostly(expr) && this.keysFor(expr, scope);
    if (!keys) return this.parts(expr, scope, fold);
    const memo = this.memoOn<Value | undefined>(keys);
    return { ...this.parts(expr, onceFor(scope, keys), fold), memo };
  }

  private parts(expr: Expr, scope: Scope, fold: Operator | undefined): Expr {
    if (expr.kind === "comprehension") return this.comprehension(expr, scope, fold);
    if (expr.kind === "domain") return { ...expr, domain: this.domain(expr.domain, scope) };
    const op = expr.kind === "op" ? expr.op : undefined;
    return mapChildren(expr, (child) => this.plan(child, scope, op));
  }

  /** A domain such as `int(list)` sorts its members each time that it is evaluated. */
  private domain(domain: Domain, scope: Scope): PlannedDomain {
    const isListed = domain.kind === "int" && domain.ranges?.some(({ kind }) => kind === "members");
    const keys = isListed && this.keysFor(domainAsSet(domain), scope);
    const inner = keys ? onceFor(scope, keys) : scope;
    const copy = mapDomain(domain, (each) => this.plan(each, inner));
    return keys ? { ...copy, memo: this.memoOn<Ground | undefined>(keys) } : copy;
  }

  private comprehension(expr: Comprehension, outer: Scope, fold: Operator | undefined): Expr {
    const scopes: Scope[] = [];
    const qualifiers: Qualifier[] = [];
    let scope = outer;
    for (const written of expr.qualifiers) {
      const around = scope;
      qualifiers.push(
        written.kind === "over"
          ? { ...written, domain: this.domain(written.domain, around) }
          : mapQualifier(written, (each) => this.plan(each, around)),
      );
      scopes.push(around);
      scope = within(around, written);
    }
    const body = this.plan(expr.body, scope);
    const index = expr.index && mapDomain(expr.index, (each) => this.plan(each, outer));

    const { isKnown, memoOn } = this;
    const conditions = conditionsOf({ ...expr, qualifiers, body }, fold).filter(({ test }) =>
      isKnown(test),
    );
    const guided = qualifiers.map((qualifier, place): Qualifier | Generator => {
      if (!isGenerator(qualifier)) return qualifier;
      const setting = { qualifiers, conditions, scope: scopes[place] ?? outer, isKnown, memoOn };
      const guide = guideFor(qualifier, place, setting);
      return guide ? { ...qualifier, candidates: candidatesBy(qualifier, guide) } : qualifier;
    });
    return { ...expr, qualifiers: guided, body, index };
  }
}

/** `isKnown` says whether the evaluator can give an expression's value. Only those guide a loop. */
export const planned = (expr: Expr, isKnown: (expr: Expr) => boolean = () => true): Planned =>
  new Planner(isKnown).plan(expr, TOP);

const plans = new WeakMap<Expr, { copy: Planned; memos: Planner["memos"] }>();

/** `evaluate`, by a plan that is made once for each expression. */
export function evaluateAtScale(expr: Expr, environment: Environment): Value | undefined {
  const { copy, memos } = cached(plans, expr, () => {
    const planner = new Planner(() => true);
    return { copy: hasLoop(expr) ? planner.plan(expr, TOP) : expr, memos: planner.memos };
  });
  // An evaluation that ran out of time has left its results behind.
  for (const memo of memos) memo.forget();
  const value = evaluate(copy, environment);
  for (const memo of memos) memo.forget();
  return value;
}
