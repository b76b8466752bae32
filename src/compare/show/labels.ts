/** Models in words: by their labels, and not only by their numbers. */
import { listChoices } from "../../emit/explain/summary.js";
import { nameOf, type ComparedModel, type Comparison, type Contestant } from "../results.js";

/** Its representations and implied constraints. */
export const listed = (model: ComparedModel): string =>
  model.id === undefined ? "hand-written" : listChoices(model).join("; ");

export const describe = (model: ComparedModel): string => model.label ?? listed(model);

export const modelOf = ({ models }: Comparison, { model }: Contestant): ComparedModel =>
  models.find(({ name }) => name === model)!;

const termsOf = (model: ComparedModel): string[] => describe(model).split("; ");

/** Only the terms of its label that tell the contestant's model from some other. */
export function distinction(comparison: Comparison, contestant: Contestant): string {
  const model = modelOf(comparison, contestant);
  const generated = comparison.models.filter(({ id }) => id !== undefined).map(termsOf);
  const isTelling = (term: string): boolean => generated.some((other) => !other.includes(term));
  // Beside a label that has to be given whole, a part of one would mislead.
  if (generated.some((terms) => !terms.some(isTelling))) return describe(model);
  return termsOf(model).filter(isTelling).join("; ") || describe(model);
}

const LONGEST = 80;

/** For a plot. It starts with the contestant's name, so no two are the same. Labels differ most at their ends. */
export function labelOf(comparison: Comparison, contestant: Contestant): string {
  const text = distinction(comparison, contestant);
  const short =
    text.length > LONGEST ? `${text.slice(0, LONGEST / 2 - 1)}…${text.slice(-LONGEST / 2)}` : text;
  return short ? `${nameOf(contestant)}: ${short}` : nameOf(contestant);
}
