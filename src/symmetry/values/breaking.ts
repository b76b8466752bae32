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
import type { Subject } from "../../reformulate/facts.js";
import { urgentFirst } from "../../reformulate/urgency.js";
import { integer, reference, tupleOf, TRUE, typeOf } from "../../syntax/build.js";
import { onlyOf } from "../../syntax/containers.js";
import type { Span } from "../../syntax/diagnostic.js";
import type { Expr } from "../../syntax/tree.js";
import { firstOccurInOrder } from "../precedence.js";
import { swapsOnEncodings, type UnnamedConstraint } from "../renaming.js";
import { involves } from "../unnamed.js";
import { flaggedLabelling } from "./flags.js";
import { valueSymmetries, type Interchangeable } from "./interchangeable.js";
import { labellingOf, overKeys, rankOf, resultAt, resultsOf, type Labelling } from "./labelling.js";
import { dealtOut, isBalanced } from "./spreading.js";

export interface ValueBreak {
  readonly values: Interchangeable;
  readonly span: Span;
  /** With `onEncodings`, it only names the variables. */
  readonly value: Expr;
  readonly onEncodings?: UnnamedConstraint["onEncodings"];
  /** With `onEncodings`, the variables that may not come after their images. */
  readonly compared?: readonly string[];
  /** Set if the values first occur in order among its results. */
  readonly labelling?: Labelling;
  /** What to search, if those results are not in the order of the keys. Another order would fight the constraint. */
  readonly inTurn?: Expr;
}

const searchIn = (spec: Specification, labelling: Labelling, order: Expr): Expr =>
  isBalanced(spec, labelling)
    ? dealtOut(labelling, order)
    : mapList(order, (key) => resultAt(labelling, [key]));

function byPrecedence(spec: Specification, labelling: Labelling): ValueBreak {
  const { values, variable, keys, isTotal } = labelling;
  const rankAt = (key: readonly Expr[]): Expr => {
    const rank = rankOf(labelling, resultAt(labelling, key));
    return isTotal ? rank : core("catchUndef", rank, integer(0));
  };
  const hasOwnSearch = statementsOf(spec, "branching").length > 0;
  const order = hasOwnSearch
    ? undefined
    : urgentFirst(spec, variable.name, onlyOf(keys), labelling.keyPlace);
  const ranks = order ? mapList(order, (key) => rankAt([key])) : overKeys(labelling, rankAt);
  // Flags would be searched in an order of their own.
  const flagged = labelling.flags && !hasOwnSearch ? resultsOf(labelling) : undefined;
  const inTurn = order ? searchIn(spec, labelling, order) : flagged;
  return { values, span: values.span, value: firstOccurInOrder(ranks), labelling, inTurn };
}

/** `names` are the values to break, and `types` the unnamed types that are broken too. */
export function valueBreaks(
  spec: Specification,
  subjects: readonly Subject[],
  names: readonly string[],
  types: readonly string[],
): ValueBreak[] {
  if (names.length === 0) return [];
  const { all, retyped } = valueSymmetries(spec);
  const moved = new Set([...names, ...types]);
  const chosen = all
    .filter(({ name }) => names.includes(name))
    .map((values) => ({
      values,
      labelling:
        labellingOf(spec, values, moved) ?? flaggedLabelling(spec, subjects, values, moved),
    }));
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
      compared: finds.map((find) => find.name),
      onEncodings: (...operands) => swaps(...operands) ?? TRUE,
    };
  });
}
