/** The entries of a part that count only while their slots are in use. */
import { single } from "../../algebra/lists.js";
import { and } from "../../algebra/scalars.js";
import type { Layout } from "../../rules/layout.js";
import { optionalEntries } from "../../rules/optional-slots.js";
import type { Representation } from "../../rules/rule-set.js";
import { isOp } from "../../syntax/build.js";
import type { Expr, Refined } from "../../syntax/tree.js";
import { overQualifiers } from "../forms/generators.js";
import { all } from "../loops/folds.js";
import { unchecked, type Scope } from "../scope.js";
import { bindingsOf, ruleScope } from "../templates.js";

/** The layout of one slot of `part`, if the representation's part with this name has optional slots. */
export function slotLayout(
  representation: Representation,
  name: string,
  part: Layout,
): Layout | undefined {
  const [written] = optionalEntries(representation, representation.members.written, name);
  if (!written) return undefined;
  let entry = part;
  for (let at: Expr = written; isOp(at, "index"); at = at.args[0]) {
    for (let count = at.args.length - 1; count > 0 && entry.kind === "matrix"; count--)
      entry = entry.entry;
  }
  return entry;
}

/** That something holds of each slot in use. `holds` gets the core expression that reads the slot from the part. */
export function inUsedSlots(
  representation: Representation,
  name: string,
  value: Refined,
  scope: Scope,
  holds: (read: Expr, scope: Scope) => Expr,
): Expr {
  const bound = bindingsOf(value);
  const members = representation.members.typed(bound, representation.domains);
  const reads = optionalEntries(representation, members, name);
  const qualifiers = members.kind === "comprehension" ? members.qualifiers : [];
  const inside = { ...ruleScope(bound, unchecked(scope)), posted: false };
  const each = (inner: Scope): Expr => single(and(reads.map((read) => holds(read, inner))));
  return all(overQualifiers(qualifiers, "values", inside, each), scope);
}
