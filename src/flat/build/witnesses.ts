/**
 * `exists k . a[k, i] /\ b[k, j]` for many `i` and `j` would take a Boolean for each `k` of each. Where it has to
 * hold, one variable can name such a `k` instead, and the lists `a[.., i]` and `b[.., j]` are shared. That
 * witness is no function of the others, so only an optimisation can have one: it never reports a solution twice.
 */
import { conjuncts } from "../../algebra/scalars.js";
import { isOp, listLiteral } from "../../syntax/build.js";
import { isStatic } from "../../syntax/traverse.js";
import type { Expr, Operation } from "../../syntax/tree.js";
import { between } from "../ranges.js";
import { isVariable, type Variable } from "../variables.js";
import { choose } from "./element.js";
import { all, any } from "./logic.js";
import type { Store } from "./store.js";
import { shift, sumOf, type Formula, type Grid } from "./terms.js";

/** With fewer cases, a Boolean for each costs little, and lets a solver learn more. */
const FEWEST_CASES = 24;

/** The constraint with each such disjunction as an `or` of lists, one for each conjunct. */
export function inColumns(constraint: Expr): Expr {
  if (isOp(constraint, "/\\")) return { ...constraint, args: constraint.args.map(inColumns) };
  if (isOp(constraint, "->") && isStatic(constraint.args[0]))
    return { ...constraint, args: [constraint.args[0], inColumns(constraint.args[1])] };
  if (!isOp(constraint, "and") && !isOp(constraint, "or")) return constraint;
  const [list] = constraint.args;
  if (list.kind !== "comprehension" || list.index) return constraint;
  if (constraint.op === "and")
    return { ...constraint, args: [{ ...list, body: inColumns(list.body) }] };
  const parts = conjuncts(list.body);
  const flags = parts.filter((part) => isOp(part, "index"));
  if (parts.some(isStatic) || flags.length < 2) return constraint;
  return { ...constraint, args: [listLiteral(parts.map((body) => ({ ...list, body })))] };
}

export const isInColumns = ({ op, args: [lists] }: Operation): boolean =>
  op === "or" && lists?.kind === "matrix" && lists.items[0]?.kind === "comprehension";

/** Makes all the columns true in some row. */
export function postSomeRow(store: Store, { items }: Grid): void {
  const columns = items.map((column) => (column as Grid).items as readonly Formula[]);
  const [first = []] = columns;
  if (first.length < FEWEST_CASES) {
    const rows = first.map((_, row) => all(columns.map((column) => column[row] ?? false)));
    return store.post(any(rows));
  }
  const witness = store.declare("int", between(1n, BigInt(first.length)));
  for (const column of columns) {
    const chosen = choose(store, column, shift(sumOf(witness), -1n)) as Formula;
    const isFlag = typeof chosen === "object" && chosen.kind === "flag";
    const lookup = isFlag && store.lookupFor(chosen.variable);
    if (lookup && lookup.index === witness) Object.assign(lookup, { byWitness: true });
    store.post(chosen);
    store.witnessed.add(column);
  }
  store.witnesses.push(witness);
}

/** The witnesses come before the first item that has any of their flags. Those that none needs are then left unset. */
export function withWitnesses(store: Store, branching: readonly Variable[][]): Variable[][] {
  if (store.witnesses.length === 0) return [...branching];
  const atoms = [...store.witnessed].flatMap((column) => store.lists.get(column)?.atoms ?? []);
  const flags = new Set(atoms.filter(isVariable));
  const first = branching.findIndex((item) => item.some((each) => flags.has(each)));
  const at = Math.max(0, first);
  const listed = branching.flat().filter((each) => flags.has(each));
  return branching.toSpliced(at, 1, [...store.witnesses, ...listed, ...(branching[at] ?? [])]);
}
