/**
 * Products of a relation's flags, once the relation is a total function `f`. Only one result passes each test, so
 *
 *     sum i, a, b : C . d[a, b] * toInt((i, a) in r) * toInt((i + 1, b) in r)    is    sum i : C . d[f(i), f(i + 1)]
 *
 * A sum with one flag in each term is linear, and stays as it is.
 */
import { isTrue } from "../../algebra/scalars.js";
import { core } from "../../check/expressions.js";
import type { StandIn } from "../../refine/layout/stand-ins.js";
import type { Scope } from "../../refine/scope.js";
import { loopUnder, phrased } from "../../rules/patterns/phrasing.js";
import {
  allConjuncts,
  comprehension,
  domainAsSet,
  freshVariable,
  integer,
  isOp,
  listLiteral,
  operation,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import {
  contains,
  isStatic,
  mapChildren,
  mentions,
  same,
  substitute,
} from "../../syntax/traverse.js";
import type { CollectionDomain, Comprehension, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { BOOL, INT } from "../../syntax/types.js";
import type { Grouping } from "../groupings.js";
import { factorsOf } from "./totals.js";

/** A term of a sum: the tests that it passes, its weights, and what has to hold for it to be no more than that. */
interface Term {
  readonly tests: Expr[];
  readonly weights: Expr[];
  readonly provisos: Expr[];
}

function termOf({ qualifiers, body }: Comprehension): Term {
  const term: Term = { tests: [], weights: [], provisos: [] };
  const add = (part: Expr): void => {
    const isTest = typeOf(part).kind === "bool";
    const parts = isTest ? allConjuncts(part) : factorsOf(part);
    const [first = part, second = part] = part.kind === "op" ? part.args : [];
    if (parts.length > 1) parts.forEach(add);
    else if (isOp(part, "toInt")) add(first);
    else if (isOp(part, "provided")) {
      term.provisos.push(first);
      add(second);
    } else (isTest ? term.tests : term.weights).push(part);
  };
  for (const each of qualifiers) if (each.kind === "if") add(each.test);
  add(body);
  return term;
}

/** Whether some term of a sum has several decisions as its factors or conditions. */
export const hasProducts = (expr: Expr): boolean =>
  contains(expr, (each) => {
    const list = loopUnder(each, "sum");
    const term = list && termOf(list);
    return !!term && [...term.tests, ...term.weights].filter((part) => !isStatic(part)).length > 1;
  });

/** `domain` is the function's in core form, and `grouping` says which components are its argument and its result. */
export function byResults(
  relation: Name,
  domain: CollectionDomain,
  [argument, result]: Grouping,
  scope: Scope,
): StandIn {
  const name = freshVariable(relation.name, typeOf(domain), true);
  const [keys, values = keys] = domain.items;

  const pairIn = (test: Expr): { key: Expr; value: Expr } | undefined => {
    const [tuple, whole] = isOp(test, "in") ? test.args : [];
    if (!isOp(tuple, "tuple") || whole?.kind !== "name" || whole.name !== relation.name)
      return undefined;
    const [key, value] = [argument, result].map((places) => {
      const parts = tuple.args.filter((_, at) => places.includes(at));
      return onlyOf(parts) ?? tupleOf(parts);
    });
    return key && value && { key, value };
  };

  const isAlways = (loops: readonly Qualifier[], tests: readonly Expr[]): boolean => {
    const all = core("and", comprehension(loops, core("and", listLiteral(tests))));
    return isStatic(all) && isTrue(scope.rewriter.refine(all, scope));
  };

  const collapsed = (list: Comprehension): Expr | undefined => {
    const { tests, weights, provisos } = termOf(list);
    const loops = list.qualifiers.filter((each) => each.kind !== "if");
    const pairs = tests.flatMap((test) => pairIn(test) ?? []);
    const others = tests.filter((test) => !pairIn(test));
    const results = new Map<string, Expr>();
    const kept = loops.filter((loop) => {
      const pair = pairs.find(({ value }) => loop.kind === "over" && same(loop.pattern, value));
      if (pair?.value.kind !== "name" || loop.kind !== "over" || !same(loop.domain, values))
        return true;
      results.set(pair.value.name, core("apply", name, pair.key));
      return false;
    });
    const fixed = comprehension(kept, tupleOf(pairs.map(({ key }) => key)));
    if (results.size < 2 || results.size < pairs.length) return undefined;
    if ([...results.keys()].some((each) => mentions(fixed, each))) return undefined;

    // The terms that are left out must all have had a value, and each argument must have a result.
    const weight = weights.length > 1 ? operation("*", weights, INT) : (weights[0] ?? integer(1));
    const haveResults = pairs.map(({ key }) => operation("in", [key, domainAsSet(keys)], BOOL));
    if (!isAlways(loops, [...provisos, core("isDefined", weight)]) || !isAlways(kept, haveResults))
      return undefined;
    const conditions = others.map((test): Qualifier => ({ kind: "if", test }));
    return core("sum", substitute(comprehension([...kept, ...conditions], weight), results));
  };

  /** A sum inside a loop may use that loop's variable, of which nothing is known here. */
  const restate = (expr: Expr): Expr => {
    if (expr.kind === "comprehension" || !mentions(expr, relation.name)) return expr;
    const list = isOp(expr, "sum") && hasProducts(expr) && loopUnder(phrased(expr), "sum");
    return (list && collapsed(list)) || mapChildren(expr, restate);
  };
  return { name, restate };
}
