/** Builds lists in normal form under loops and conditions, and walks through their items. */
import { assuming, knowing, type Loop } from "../../algebra/facts.js";
import {
  branchesOf,
  component,
  concat,
  EMPTY,
  loopOf,
  loopsOf,
  over,
  single,
  takesVariable,
} from "../../algebra/lists.js";
import { and, assumed, conjuncts, isFalse, isTrue } from "../../algebra/scalars.js";
import { comprehension, freshVariable, integer, isOp, TRUE, typeOf } from "../../syntax/build.js";
import { isStatic, mapDomain, mentions, same, substitute } from "../../syntax/traverse.js";
import type { Domain, Expr, Qualifier } from "../../syntax/tree.js";
import { demand, unchecked, unpinnable, type Scope } from "../scope.js";
import { inScalarDomain } from "./extent.js";
import { all } from "./folds.js";

/** Builds the list under one qualifier. It is defined if it is so for every binding. */
function under(qualifier: Qualifier, inner: Scope, body: (scope: Scope) => Expr): [Expr, Expr[]] {
  const conditions: Expr[] = [];
  const list = body({ ...inner, conditions: inner.conditions && conditions, refined: undefined });
  return [over([qualifier], list), conditions];
}

function lift(qualifier: Qualifier, conditions: readonly Expr[], scope: Scope): void {
  if (conditions.length > 0)
    demand(scope, () => all(over([qualifier], single(and(conditions))), scope));
}

/**
 * A loop over an Essence′ domain. If the body turns out to hold a condition `i = e`, the loop is
 * dropped and the body built again with `e` for `i`. `takes` says whether it can stand there.
 */
export function loop(
  name: string,
  domain: Domain,
  scope: Scope,
  body: (variable: Expr, scope: Scope) => Expr,
  takes: (value: Expr) => boolean = () => true,
): Expr {
  if (domain.kind === "int" && domain.ranges?.length === 0) return EMPTY;
  const variable = freshVariable(name, typeOf(domain));
  const qualifier: Qualifier = { kind: "over", pattern: variable, domain };
  const entry: Loop = { kind: "loop", name: variable.name, domain };
  const inside = knowing(scope, entry);
  const build = (pinnable: readonly Loop[]) =>
    under(qualifier, { ...inside, pinnable }, (inner) => body(variable, inner));
  let [list, conditions] = build(
    domain.kind === "matrix" ? scope.pinnable : [entry, ...scope.pinnable],
  );
  const { pinned } = entry;
  if (pinned) {
    // Conditions found before the pin concern the other values too.
    if (conditions.length === 0 && takes(pinned)) {
      return when(inScalarDomain(pinned, domain, scope), scope, (inner) => body(pinned, inner));
    }
    [list, conditions] = build(scope.pinnable);
  }
  lift(qualifier, conditions, scope);
  return list;
}

function pin(test: Expr, { pinnable, known }: Scope): boolean {
  if (!isOp(test, "=")) return false;
  const newer: string[] = [];
  for (let at = known; at && pinnable.length > 0; at = at.outer) {
    const { entry } = at;
    if (entry.kind !== "loop") continue;
    newer.push(entry.name);
    const side = test.args.findIndex((arg) => arg.kind === "name" && arg.name === entry.name);
    const value = test.args[1 - side];
    if (
      side >= 0 &&
      value &&
      pinnable.includes(entry) &&
      !newer.some((name) => mentions(value, name))
    ) {
      entry.pinned = value;
      return true;
    }
  }
  return false;
}

/** The list, present only if the test holds. */
export function when(test: Expr, scope: Scope, body: (scope: Scope) => Expr): Expr {
  if (isTrue(test)) return body(scope);
  if (isFalse(test) || conjuncts(test).some((each) => pin(each, scope))) return EMPTY;
  const [first, ...rest] = conjuncts(test);
  const qualifier: Qualifier = { kind: "if", test: first };
  const [list, conditions] = under(qualifier, assuming(scope, first), (inner) =>
    when(and(rest), inner, body),
  );
  lift(qualifier, conditions, scope);
  return list;
}

/** A position is the branch numbers and loop values that lead to an item, outermost first. */
export type Position = readonly Expr[];
export type Next = (item: Expr, scope: Scope, position: Position) => Expr;

/** Replaces each item of a matrix with a list. Loops get new names, so walks can nest. */
export function walk(list: Expr, scope: Scope, next: Next, position: Position = []): Expr {
  const branches = list.kind === "matrix" ? list.items : branchesOf(list);
  if (branches) {
    const inner = branches.length > 1 ? unpinnable(scope) : scope;
    return concat(
      branches.map((branch, at) => {
        const here = branches.length > 1 ? [...position, integer(at + 1)] : position;
        return list.kind === "matrix" ? next(branch, inner, here) : walk(branch, inner, next, here);
      }),
    );
  }
  const found = loopsOf(list);
  if (!found) {
    const entries = scope.rewriter.apply("indexed", [list], unchecked(scope));
    return walk(
      entries,
      scope,
      (pair, inner, here) => next(component(pair, 1), inner, here),
      position,
    );
  }
  const { qualifiers, body } = found.loops;
  const step = (at: number, values: Map<string, Expr>, inner: Scope, here: Position): Expr => {
    const qualifier = qualifiers[at];
    const renamed = (expr: Expr): Expr => substitute(expr, values);
    if (!qualifier) {
      return found.nested
        ? walk(renamed(body), inner, next, here)
        : next(renamed(body), inner, here);
    }
    if (qualifier.kind === "if") {
      // A pinned loop may have made the test trivial.
      const test = renamed(qualifier.test);
      const left =
        isOp(test, "=") && same(test.args[0], test.args[1]) ? TRUE : assumed(test, inner);
      return when(left, inner, (deeper) => step(at + 1, values, deeper, here));
    }
    const { name, domain } = loopOf(qualifier);
    const takes = (value: Expr): boolean =>
      isStatic(value) ||
      (takesVariable(body, name) &&
        qualifiers
          .slice(at + 1)
          .every((later) =>
            later.kind === "if"
              ? takesVariable(later.test, name)
              : !mentions(comprehension([later], EMPTY), name),
          ));
    const each = (variable: Expr, deeper: Scope): Expr =>
      step(at + 1, new Map(values).set(name, variable), deeper, [...here, variable]);
    return loop(name, mapDomain(domain, renamed), inner, each, takes);
  };
  return step(0, new Map(), scope, position);
}

/** A walk of its own, which no enclosing loop takes part in. */
export const rewalk = (list: Expr, scope: Scope, next: Next): Expr =>
  walk(list, { ...scope, pinnable: [], conditions: undefined }, next);

export const mapItems = (list: Expr, scope: Scope, map: Next): Expr =>
  rewalk(list, scope, (item, inner, position) => single(map(item, inner, position)));
