/** The files that an Essence′ solver reads and writes: parameters down, and solutions up. */
import { statementsOf, type Specification } from "../check/specification.js";
import type { Environment } from "../evaluate/evaluate.js";
import { showValue } from "../evaluate/literal.js";
import { hasItems, type Value } from "../evaluate/values.js";
import type { Source } from "../syntax/diagnostic.js";
import { ANY, BOOL, compound, INT, type Type } from "../syntax/types.js";
import { ValueFile } from "./read/value-file.js";

export const PRIME_HEADER = "language ESSENCE' 1.0";

/** As much of the type as printing needs: which dimensions are indexed by Booleans. */
function shapeOf(value: Value | undefined): Type {
  if (!hasItems(value) || value.kind !== "matrix") return ANY;
  const flags = typeof value.index !== "number" && typeof value.index[0] === "boolean";
  return compound("matrix", flags ? BOOL : INT, shapeOf(value.items[0]));
}

/** The value of each of a model's givens, in the order declared. */
export const givensOf = (model: Specification, environment: Environment): Map<string, Value> =>
  new Map(statementsOf(model, "given").map(({ name }) => [name, environment.get(name)!]));

/** The values are integers, Booleans and matrices of them. */
export function showPrimeParameters(values: ReadonlyMap<string, Value>): string {
  const lines = [...values].map(
    ([name, value]) => `letting ${name} be ${showValue(value, shapeOf(value))}\n`,
  );
  return `${PRIME_HEADER}\n\n${lines.join("")}`;
}

export function readPrimeSolution(source: Source): Map<string, Value> {
  const spec = {
    dialect: "prime",
    scope: { names: new Map() },
    statements: [],
    variants: [],
  } as const;
  const file = new ValueFile(source, spec, new Map(), new Map(), () => false);
  return new Map(file.names().map((name) => [name, file.value(file.find(name)!, ANY)]));
}
