/** Tells the user how a specification could state that some values are interchangeable. */
import { offset } from "../../algebra/scalars.js";
import type { Specification } from "../../check/specification.js";
import { integer, interval } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import { showDomain, showExpr } from "../../syntax/print/printer.js";
import { valueSymmetries, type Interchangeable } from "./interchangeable.js";
import { labellingOf } from "./labelling.js";

export const showValues = ({ low, high }: Interchangeable): string =>
  showDomain(interval(integer(low), high));

export interface Hint {
  readonly message: string;
  readonly remedy: string;
  readonly span: Span;
}

export function valueHints(spec: Specification): Hint[] {
  return valueSymmetries(spec).all.map((values) => {
    const { name, variable, low, high, nameSpan } = values;
    const labelling = labellingOf(spec, values, new Set());
    const keys = labelling && onlyOf(labelling.keys);
    const unnamed = `an unnamed type ('new type of size ${showExpr(offset(high, 1 - low))}')`;
    const partition = keys ? `'partition from ${showDomain(keys)}' or ` : "";
    return {
      message: `the values ${showValues(values)} of '${variable}' are interchangeable, so each solution has many renamings`,
      remedy: `${partition}${unnamed} would state that; --break-symmetry ${name} breaks it, as 'solve' does for one solution or an optimum`,
      span: nameSpan,
    };
  });
}
