/**
 * The values of derived variables that meet some constraints. An entry gets a value only when a constraint
 * reads it, so the assignments that share a false constraint are never listed.
 */
import { valuesOf } from "../../../evaluate/enumerate.js";
import { forEachBinding, holds, type Environment } from "../../../evaluate/evaluate.js";
import type { Ground } from "../../../evaluate/ground.js";
import { matrix, type Value } from "../../../evaluate/values.js";
import { isOp } from "../../../syntax/build.js";
import { freeNames } from "../../../syntax/traverse.js";
import type { Expr } from "../../../syntax/tree.js";

/** An entry of a matrix, or a whole variable. It is thrown when it is read without a value. */
class Cell {
  value?: Value;

  constructor(readonly domain: Ground) {}

  readonly read = (): Value => {
    if (this.value === undefined) throw this;
    return this.value;
  };
}

function lazyMatrix(domain: Ground & { kind: "matrix" }, cells: Cell[]): Value {
  const index = valuesOf(domain.items[0]);
  const entry = domain.items[1];
  if (entry.kind === "matrix") {
    const rows = index.map(() => lazyMatrix(entry, cells));
    return matrix(index, rows);
  }
  const items: Value[] = [];
  for (const at of index.keys()) {
    const cell = new Cell(entry);
    cells.push(cell);
    Object.defineProperty(items, at, { get: cell.read, enumerable: true });
  }
  return matrix(index, items);
}

const settled = (value: Value): Value =>
  typeof value === "object" && value !== null && "index" in value
    ? { ...value, items: value.items.map(settled) }
    : value;

/** False if some conjunct is. Otherwise the cells that the undecided ones wait for are added to `needed`. */
function mayHold(expr: Expr, environment: Environment, needed: Cell[]): boolean {
  const list = isOp(expr, "and") ? expr.args[0] : undefined;
  try {
    if (list?.kind !== "comprehension" || list.index) return holds(expr, environment);
    return forEachBinding(list, environment, () => mayHold(list.body, environment, needed));
  } catch (thrown) {
    if (!(thrown instanceof Cell)) throw thrown;
    needed.push(thrown);
    return true;
  }
}

export interface Completions {
  /** At most two, each in the order of the variables. */
  readonly found: readonly (readonly Value[])[];
  /** The last constraint that ruled something out. */
  readonly furthest: number;
}

export function completions(
  variables: ReadonlyMap<string, Ground>,
  constraints: readonly Expr[],
  environment: Environment,
): Completions {
  const cells: Cell[] = [];
  const whole = new Map<string, Cell>();
  for (const [name, domain] of variables) {
    if (domain.kind === "matrix") environment.set(name, lazyMatrix(domain, cells));
    else whole.set(name, new Cell(domain));
  }
  cells.push(...whole.values());
  const found: Value[][] = [];
  let furthest = 0;
  const search = (open: readonly { expr: Expr; at: number; names: Set<string> }[]): void => {
    for (const [name, cell] of whole) environment.set(name, cell.value);
    const needed: Cell[] = [];
    const undecided = [];
    for (const constraint of open) {
      const before = needed.length;
      for (const [name, cell] of whole)
        if (cell.value === undefined && constraint.names.has(name)) needed.push(cell);
      if (needed.length === before && !mayHold(constraint.expr, environment, needed)) {
        furthest = Math.max(furthest, constraint.at);
        return;
      }
      if (needed.length > before) undecided.push(constraint);
    }
    const cell = needed[0] ?? cells.find(({ value }) => value === undefined);
    if (!cell) {
      found.push([...variables.keys()].map((name) => settled(environment.get(name) ?? null)));
      return;
    }
    for (const value of valuesOf(cell.domain)) {
      cell.value = value;
      if (found.length < 2) search(undecided);
    }
    cell.value = undefined;
  };
  const namesIn = (expr: Expr): Set<string> => (whole.size > 0 ? freeNames(expr) : new Set());
  search(constraints.map((expr, at) => ({ expr, at, names: namesIn(expr) })));
  return { found, furthest };
}
