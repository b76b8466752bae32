/**
 * Restates core expressions on a stand-in: `m[i, j]` as `f((i, j))` for the function that a matrix is, and
 * `f(a)` as its result for a function that is given by a formula. Value and definedness stay as they are.
 */
import { component, core } from "../../check/expressions.js";
import type { StandIn } from "../../refine/layout/stand-ins.js";
import {
  comprehension,
  domainAsSet,
  freshVariable,
  isOp,
  operation,
  tupleDomain,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { onlyOf, zip } from "../../syntax/containers.js";
import { OPERATORS } from "../../syntax/operators.js";
import { mapChildren, mapQualifier, same, substitute } from "../../syntax/traverse.js";
import type { CollectionDomain, Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { BOOL, compound, itemType } from "../../syntax/types.js";

/** The domains that the enclosing loops run through, by their variables. */
export type Loops = ReadonlyMap<string, Domain>;

function entering(loops: Loops, qualifier: Qualifier): Loops {
  if (qualifier.kind !== "over") return loops;
  const inner = new Map(loops);
  const bind = (pattern: Expr, domain: Domain): void => {
    if (pattern.kind === "name") inner.set(pattern.name, domain);
    else if (isOp(pattern, "tuple") && domain.kind === "tuple")
      for (const [part, item] of zip(pattern.args, domain.items)) bind(part, item);
  };
  bind(qualifier.pattern, qualifier.domain);
  return inner;
}

export function isWithin(key: Expr, domain: Domain, loops: Loops): boolean {
  if (key.kind === "name") return same(loops.get(key.name), domain);
  if (!isOp(key, "tuple") || domain.kind !== "tuple") return false;
  return zip(key.args, domain.items).every(([part, item]) => isWithin(part, item, loops));
}

/** Like `mapChildren`, and tells the mapping of the loops around each child. */
export function mapWithin(
  expr: Expr,
  outer: Loops,
  map: (child: Expr, loops: Loops) => Expr,
): Expr {
  if (expr.kind !== "comprehension") return mapChildren(expr, (child) => map(child, outer));
  const qualifiers: Qualifier[] = [];
  let loops = outer;
  for (const qualifier of expr.qualifiers) {
    qualifiers.push(mapQualifier(qualifier, (child) => map(child, loops)));
    loops = entering(loops, qualifier);
  }
  return { ...expr, qualifiers, body: map(expr.body, loops) };
}

const isNamed = (expr: Expr, { name }: Name): boolean => expr.kind === "name" && expr.name === name;

/** The index domain of each dimension. */
export const indicesOf = (domain: Domain): Domain[] =>
  domain.kind === "matrix" ? [domain.items[0], ...indicesOf(domain.items[1])] : [];

export const entriesOf = (domain: Domain): Domain =>
  domain.kind === "matrix" ? entriesOf(domain.items[1]) : domain;

/** The total functions from a matrix's index values to its entries. Several dimensions make a tuple. */
export function functionDomainOf(matrix: Domain): CollectionDomain {
  const indices = indicesOf(matrix);
  const items = [onlyOf(indices) ?? tupleDomain(indices), entriesOf(matrix)] as const;
  const type = compound("function", ...items.map(typeOf));
  return { kind: "function", attributes: [{ name: "total" }], items, type };
}

const entryOf = (matrix: Expr, key: Expr): Expr =>
  operation("index", [matrix, key], itemType(typeOf(matrix), 1));

const loopOver = (domain: Domain): Qualifier & { kind: "over" } => ({
  kind: "over",
  pattern: freshVariable("i", typeOf(domain)),
  domain,
});

/** A matrix written out entry by entry, with its own index values. */
export function entryByEntry(matrix: Expr, domain: Domain): Expr {
  if (domain.kind !== "matrix") return matrix;
  const [index, entry] = domain.items;
  const loop = loopOver(index);
  const body = entryByEntry(entryOf(matrix, loop.pattern), entry);
  return { ...comprehension([loop], body), index, type: typeOf(matrix) };
}

export interface MatrixStandIn extends StandIn {
  /** The inverse of `restate`. */
  readonly back: (expr: Expr) => Expr;
}

/** The function that a matrix is. A use of the matrix that goes neither by entries nor by rows stays as it is. */
export function functionOf(matrix: Name, domain: Domain): MatrixStandIn {
  const indices = indicesOf(domain);
  const name = freshVariable(matrix.name, typeOf(functionDomainOf(domain)), true);

  const keysOf = (expr: Expr): Expr[] | undefined => {
    if (isNamed(expr, matrix)) return [];
    const before = isOp(expr, "index") ? keysOf(expr.args[0]) : undefined;
    return before && isOp(expr, "index") ? [...before, expr.args[1]] : undefined;
  };

  /** A loop through the matrix, or through a row that is sure to exist. */
  const loopThrough = (row: Expr, loops: Loops) => {
    const keys = keysOf(row);
    const index = keys && indices[keys.length];
    const exists = keys?.every((key, at) => indices[at] && isWithin(key, indices[at], loops));
    return index && exists ? loopOver(index) : undefined;
  };

  /** `row <- m` as `i : D`, with `m[i]` for `row`. */
  const withoutGenerators = (list: Expr, outer: Loops): Expr => {
    if (list.kind !== "comprehension") return list;
    let loops = outer;
    for (const [at, each] of list.qualifiers.entries()) {
      const loop = each.kind === "from" && loopThrough(each.source, loops);
      if (loop && each.pattern.kind === "name") {
        const row = new Map([[each.pattern.name, entryOf(each.source, loop.pattern)]]);
        const qualifiers = list.qualifiers.with(at, loop);
        return withoutGenerators(substitute({ ...list, qualifiers }, row), outer);
      }
      loops = entering(loops, each);
    }
    return list;
  };

  /** An operand whose index values do not count, as a plain loop. */
  const asList = (list: Expr, loops: Loops): Expr => {
    const loop = loopThrough(list, loops);
    if (loop) return comprehension([loop], entryOf(list, loop.pattern));
    // A column is written as the list of each row's entry, under the rows' index values.
    const [rows, entries] = isOp(list, "sameIndex") ? list.args : [];
    const generator = entries?.kind === "comprehension" && onlyOf(entries.qualifiers);
    const isColumn = generator && generator.kind === "from" && same(generator.source, rows);
    return isColumn && loopThrough(generator.source, loops) ? entries : list;
  };

  const restate = (expr: Expr, loops: Loops): Expr => {
    const keys = keysOf(expr);
    if (keys?.length === indices.length) {
      const own = keys.map((key) => restate(key, loops));
      return operation("apply", [name, onlyOf(own) ?? tupleOf(own)], typeOf(expr));
    }
    if (isOp(expr, "toSet") && isNamed(expr.args[0], matrix) && indices.length === 1)
      return core("range", name);
    if (expr.kind !== "op" || !OPERATORS[expr.op].sees)
      return mapWithin(withoutGenerators(expr, loops), loops, restate);
    const listed = expr.op === "in" ? 1 : 0;
    const args = expr.args.map((arg, at) => (at === listed ? asList(arg, loops) : arg));
    return mapWithin({ ...expr, args }, loops, restate);
  };

  const entryAt = (key: Expr): Expr =>
    indices.length === 1
      ? entryOf(matrix, key)
      : indices.reduce<Expr>((row, _, at) => entryOf(row, partOf(key, at)), matrix);

  const back = (expr: Expr): Expr => {
    if (isOp(expr, "apply") && isNamed(expr.args[0], name) && expr.args[1])
      return entryAt(back(expr.args[1]));
    if (!isNamed(expr, name)) return mapChildren(expr, back);
    const loop = loopOver(functionDomainOf(domain).items[0]);
    const pairs = comprehension([loop], tupleOf([loop.pattern, entryAt(loop.pattern)]));
    return operation("collect", [pairs], typeOf(name));
  };

  return { name, restate: (expr) => restate(expr, new Map()), back };
}

const partOf = (tuple: Expr, at: number): Expr =>
  (isOp(tuple, "tuple") && tuple.args[at]) || component(tuple, at + 1);

/**
 * `view` is the old variable's value in terms of the new one, `name`. If it is a function with a formula
 * for its results, as in `asFunction([ (a, a in new) | a : A ])`, the formula replaces each application.
 */
export function viewedAs(old: Name, name: Name, view: Expr): StandIn {
  const pairs = isOp(view, "collect") ? view.args[0] : undefined;
  const list = pairs?.kind === "comprehension" ? pairs : undefined;
  const loop = list && onlyOf(list.qualifiers);
  const [argument, result] = isOp(list?.body, "tuple") ? list.body.args : [];
  const hasFormula = loop?.kind === "over" && same(argument, loop.pattern);

  const restate = (expr: Expr, loops: Loops): Expr => {
    if (isNamed(expr, old)) return view;
    const written = isOp(expr, "apply") && isNamed(expr.args[0], old) && expr.args[1];
    if (!written || !hasFormula || argument?.kind !== "name" || !result)
      return mapWithin(expr, loops, restate);
    const key = restate(written, loops);
    const value = substitute(result, new Map([[argument.name, key]]));
    if (isWithin(key, loop.domain, loops)) return value;
    return core("provided", operation("in", [key, domainAsSet(loop.domain)], BOOL), value);
  };
  return { name, restate: (expr) => restate(expr, new Map()) };
}
