/** A formula is written out at each use, so lettings that each use the last twice would double it. */
import { cached } from "../../syntax/containers.js";
import type { Store } from "./store.js";
import { isFormula, isGrid, type Formula, type Term } from "./terms.js";

/** A smaller formula stays as it is, since one that has to hold then needs no variables. */
const MOST_PARTS = 20_000;

const sizes = new WeakMap<object, number>();

function sizeOf(formula: Formula): number {
  if (typeof formula === "boolean") return 1;
  if (formula.kind === "not") return 1 + sizeOf(formula.operand);
  if (formula.kind !== "all" && formula.kind !== "same") return 1;
  const parts = formula.kind === "all" ? formula.operands : [formula.left, formula.right];
  return cached(sizes, formula, () => parts.reduce((sum, part) => sum + sizeOf(part), 1));
}

/** The formula, or a variable that stands for it if it is large. */
export const sharedFormula = (store: Store, formula: Formula): Formula =>
  sizeOf(formula) > MOST_PARTS ? store.named(formula) : formula;

export function sharedTerm(store: Store, term: Term): Term {
  if (isGrid(term)) return { ...term, items: term.items.map((item) => sharedTerm(store, item)) };
  return isFormula(term) ? sharedFormula(store, term) : term;
}
