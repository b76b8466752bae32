/** A variable that flags at most one value for each key is a labelling too: flags by key and value, or a set for each value. */
import { core } from "../../check/expressions.js";
import { isIndexable } from "../../check/finiteness.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import type { Subject } from "../../reformulate/facts.js";
import {
  comprehension,
  freshVariable,
  integer,
  interval,
  reference,
  tupleOf,
  typeOf,
} from "../../syntax/build.js";
import { same } from "../../syntax/traverse.js";
import type { Domain, Expr, Name } from "../../syntax/tree.js";
import { involves } from "../unnamed.js";
import { valueSymmetries, type Interchangeable } from "./interchangeable.js";
import type { Labelling } from "./labelling.js";

/** Two domains, and whether the variable relates a value of the one to a value of the other. */
interface Pairs {
  readonly sides: readonly [Domain, Domain];
  readonly relates: (variable: Name, first: Expr, second: Expr) => Expr;
  /** The same as 0 or 1, if the variable holds it so. */
  readonly entry?: Pairs["relates"];
}

function pairsOf(domain: Domain): Pairs | undefined {
  if (domain.kind === "relation") {
    const [tuple] = domain.items;
    const [first, second, third] = tuple.kind === "tuple" ? tuple.items : [];
    if (!first || !second || third) return undefined;
    return { sides: [first, second], relates: (whole, a, b) => core("in", tupleOf([a, b]), whole) };
  }
  if (domain.kind !== "matrix" && domain.kind !== "function") return undefined;
  const [outer, row] = domain.items;
  const rowAt = (whole: Name, at: Expr): Expr =>
    core(domain.kind === "matrix" ? "index" : "apply", whole, at);
  if (row?.kind === "set")
    return {
      sides: [outer, row.items[0]],
      relates: (whole, a, b) => core("in", b, rowAt(whole, a)),
    };
  if (row?.kind !== "matrix") return undefined;
  const [inner, flag] = row.items;
  const entry: Pairs["relates"] = (whole, a, b) => core("index", rowAt(whole, a), b);
  if (flag.kind === "bool") return { sides: [outer, inner], relates: entry };
  if (!same(flag, interval(integer(0), integer(1)))) return undefined;
  const relates: Pairs["relates"] = (whole, a, b) => core("=", entry(whole, a, b), integer(1));
  return { sides: [outer, inner], relates, entry };
}

/** Whether the subject's constraints show that the amounts of each key add up to at most 1. */
function isAtMostOne(
  subject: Subject,
  [keys, results]: readonly [Domain, Domain],
  amount: (key: Expr, value: Expr) => Expr,
): boolean {
  const { facts } = subject;
  const key = freshVariable("i", typeOf(keys));
  const value = freshVariable("j", typeOf(results));
  const row = comprehension(
    [{ kind: "over", pattern: value, domain: results }],
    amount(key, value),
  );
  const bound = core("<=", core("sum", row), integer(1));
  const claim = core("and", comprehension([{ kind: "over", pattern: key, domain: keys }], bound));
  const known = facts.about(subject, { isWide: false });
  const goal = known && facts.normal(claim);
  return Boolean(goal && known.sourcesOf(goal));
}

/** The first such variable whose keys none of the `moved` types renames. */
export function flaggedLabelling(
  spec: Specification,
  subjects: readonly Subject[],
  values: Interchangeable,
  moved: ReadonlySet<string>,
): Labelling | undefined {
  const retyped = statementsOf(valueSymmetries(spec).retyped, "find");
  for (const [at, { name, domain, auxiliary }] of statementsOf(spec, "find").entries()) {
    const pairs = pairsOf(domain);
    const types = pairsOf(retyped[at]?.domain ?? domain)?.sides.map(typeOf) ?? [];
    const side = types.findIndex((type) => type.kind === "unnamed" && type.name === values.name);
    const subject = subjects.find(({ variable }) => variable.name === name);
    if (auxiliary || !pairs || !subject || side < 0) continue;
    const [first, second] = pairs.sides;
    const keys = side === 0 ? second : first;
    const results = side === 0 ? first : second;
    if (!isIndexable(keys) || types.some((type, own) => own !== side && involves(type, moved)))
      continue;
    const variable = reference(name, typeOf(domain), true);
    const byKey = (read: Pairs["relates"], key: Expr, value: Expr): Expr =>
      side === 0 ? read(variable, value, key) : read(variable, key, value);
    const flags = (key: Expr, value: Expr): Expr => byKey(pairs.relates, key, value);
    const amount = (key: Expr, value: Expr): Expr =>
      pairs.entry ? byKey(pairs.entry, key, value) : core("toInt", flags(key, value));
    if (isAtMostOne(subject, [keys, results], amount))
      return { values, variable, keys: [keys], results, isTotal: true, flags, keyPlace: 1 - side };
  }
  return undefined;
}
