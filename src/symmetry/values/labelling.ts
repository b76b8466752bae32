/** A function or matrix whose results are interchangeable values. */
import { component, core, mapList } from "../../check/expressions.js";
import { isIndexable } from "../../check/finiteness.js";
import { statementsOf, type Specification } from "../../check/specification.js";
import {
  attributeOf,
  comprehension,
  freshVariable,
  integer,
  reference,
  typeOf,
} from "../../syntax/build.js";
import type { Domain, Expr, Name, Qualifier } from "../../syntax/tree.js";
import { INT } from "../../syntax/types.js";
import { involves } from "../unnamed.js";
import { valueSymmetries, type Interchangeable } from "./interchangeable.js";

export interface Labelling {
  readonly values: Interchangeable;
  readonly variable: Name;
  /** The function's arguments, or the matrix's index values in each dimension. */
  readonly keys: readonly Domain[];
  readonly results: Domain;
  readonly isTotal: boolean;
  /** Set if it holds no results, but flags them: whether a key has a value. A key may have none. */
  readonly flags?: (key: Expr, value: Expr) => Expr;
  /** With `flags`, 1 if the value comes before the key. */
  readonly keyPlace?: number;
}

function shapeOf(domain: Domain): Pick<Labelling, "keys" | "results" | "isTotal"> | undefined {
  if (domain.kind === "function") {
    const [key, results = key] = domain.items;
    const isTotal = attributeOf(domain, "total") !== undefined;
    return isIndexable(key) ? { keys: [key], results, isTotal } : undefined;
  }
  const keys: Domain[] = [];
  let results = domain;
  for (; results.kind === "matrix"; results = results.items[1]) keys.push(results.items[0]);
  return keys.length > 0 ? { keys, results, isTotal: true } : undefined;
}

/** The first variable that has the values as its results, and whose keys none of the `moved` types renames. */
export function labellingOf(
  spec: Specification,
  values: Interchangeable,
  moved: ReadonlySet<string>,
): Labelling | undefined {
  const written = new Map(statementsOf(spec, "find").map(({ name, domain }) => [name, domain]));
  for (const { name, domain, auxiliary } of statementsOf(valueSymmetries(spec).retyped, "find")) {
    const shape = shapeOf(domain);
    const result = shape && typeOf(shape.results);
    if (auxiliary || result?.kind !== "unnamed" || result.name !== values.name) continue;
    if (shape?.keys.some((key) => involves(typeOf(key), moved))) continue;
    const own = written.get(name) ?? domain;
    const declared = shapeOf(own);
    if (declared) return { ...declared, values, variable: reference(name, typeOf(own), true) };
  }
  return undefined;
}

export function resultAt(
  { variable, flags, results, values }: Labelling,
  keys: readonly Expr[],
): Expr {
  const [key] = keys;
  if (flags && key) {
    const pattern = freshVariable("j", typeOf(results));
    const qualifiers: Qualifier[] = [
      { kind: "over", pattern, domain: results },
      { kind: "if", test: flags(key, pattern) },
    ];
    // With no flag set it is just below the values.
    const below = integer(values.low - 1);
    const rank = core(
      "sum",
      comprehension(qualifiers, core("-", { ...pattern, type: INT }, below)),
    );
    return core("+", rank, below);
  }
  const op = typeOf(variable).kind === "matrix" ? "index" : "apply";
  return keys.reduce((whole, key) => core(op, whole, key), variable);
}

/** `[body(keys) | keys]`, in the order of the keys. */
export function overKeys(labelling: Labelling, body: (keys: readonly Expr[]) => Expr): Expr {
  const loops = labelling.keys.map((domain): Qualifier & { kind: "over" } => ({
    kind: "over",
    pattern: freshVariable("i", typeOf(domain)),
    domain,
  }));
  return comprehension(loops, body(loops.map(({ pattern }) => pattern)));
}

/** Its results. Unless it flags them, the loops mention nothing but the variable. */
export function resultsOf(labelling: Labelling): Expr {
  const { variable, keys, flags } = labelling;
  if (flags) return overKeys(labelling, (key) => resultAt(labelling, key));
  if (typeOf(variable).kind === "function") return mapList(variable, (pair) => component(pair, 2));
  return keys.slice(1).reduce(
    (rows) => core("concat", rows),
    mapList(variable, (row) => row),
  );
}

/** A result's place among the values, from 1. For one that stands apart it is 0 or less. */
export function rankOf({ values: { low, high, hasHigher } }: Labelling, result: Expr): Expr {
  const number = { ...result, type: INT };
  const rank = low === 1 ? number : core("+", number, integer(1 - low));
  if (!hasHigher) return rank;
  return core("*", core("toInt", core("<=", number, { ...high, type: INT })), rank);
}
