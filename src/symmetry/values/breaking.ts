/**
 * Breaks the symmetry of interchangeable values. Any solution can be renamed to meet these constraints in turn,
 * and no later renaming disturbs an earlier constraint:
 *
 * 1. Values that are the results of a labelling first occur in order. Nothing else renames that labelling.
 * 2. The other values are treated as unnamed types are, on the variables that no broken unnamed type renames.
 * 3. The unnamed types have their own constraints.
 */
import { core, mapList } from "../../check/expressions.js";
import { reportedFinds, statementsOf, type Specification } from "../../check/specification.js";
import { integer, reference, tupleOf, TRUE, typeOf } from "../../syntax/build.js";
import type { Span } from "../../syntax/diagnostic.js";
import type { Expr } from "../../syntax/tree.js";
import { firstOccurInOrder } from "../precedence.js";
import { swapsOnEncodings, type UnnamedConstraint } from "../renaming.js";
import { involves } from "../unnamed.js";
import { valueSymmetries, type Interchangeable } from "./interchangeable.js";
import { labellingOf, overKeys, rankOf, resultAt, type Labelling } from "./labelling.js";
import { urgentFirst } from "./urgency.js";

export interface ValueBreak {
  readonly values: Interchangeable;
  readonly span: Span;
  /** With `onEncodings`, it only names the variables. */
  readonly value: Expr;
  readonly onEncodings?: UnnamedConstraint["onEncodings"];
  /** Set if the values first occur in order among its results. */
  readonly labelling?: Labelling;
  /** Those results, if their order is not that of the keys. The search has to take them in the same one. */
  readonly inTurn?: Expr;
}

function byPrecedence(spec: Specification, labelling: Labelling): ValueBreak {
  const { values, isTotal } = labelling;
  const rankAt = (keys: readonly Expr[]): Expr => {
    const rank = rankOf(labelling, resultAt(labelling, keys));
    return isTotal ? rank : core("catchUndef", rank, integer(0));
  };
  const hasOwnSearch = statementsOf(spec, "branching").length > 0;
  const order = hasOwnSearch ? undefined : urgentFirst(spec, labelling);
  const ranks = order ? mapList(order, (key) => rankAt([key])) : overKeys(labelling, rankAt);
  const inTurn = order && mapList(order, (key) => resultAt(labelling, [key]));
  return { values, span: values.span, value: firstOccurInOrder(ranks), labelling, inTurn };
}

/** `names` are the values to break, and `types` the unnamed types that are broken too. */
export function valueBreaks(
  spec: Specification,
  names: readonly string[],
  types: readonly string[],
): ValueBreak[] {
  if (names.length === 0) return [];
  const { all, retyped } = valueSymmetries(spec);
  const moved = new Set([...names, ...types]);
  const chosen = all
    .filter(({ name }) => names.includes(name))
    .map((values) => ({ values, labelling: labellingOf(spec, values, moved) }));
  const swapped = new Set(
    chosen.filter((each) => !each.labelling).map(({ values }) => values.name),
  );
  const finds = reportedFinds(retyped).filter(
    ({ domain }) => involves(typeOf(domain), swapped) && !involves(typeOf(domain), new Set(types)),
  );
  const variables = tupleOf(finds.map(({ name, domain }) => reference(name, typeOf(domain), true)));
  return chosen.map(({ values, labelling }): ValueBreak => {
    if (labelling) return byPrecedence(spec, labelling);
    const { name, low, high, span } = values;
    const swaps = swapsOnEncodings({ name, low, high }, finds, swapped, "fast");
    return {
      values,
      span,
      value: tupleOf([variables, high]),
      onEncodings: (...operands) => swaps(...operands) ?? TRUE,
    };
  });
}
