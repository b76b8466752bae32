/** The value of a global constraint, from what its rule file says that it means. */
import { formsOf, type Forms } from "../globals/forms.js";
import type { Helper } from "../globals/helpers.js";
import { seenOperands, type Reader } from "../globals/operands.js";
import { typeOf } from "../syntax/build.js";
import { cached, zip } from "../syntax/containers.js";
import type { Global } from "../syntax/globals.js";
import type { Domain, Expr, Operation } from "../syntax/tree.js";
import { valuesOf } from "./enumerate.js";
import type { Ground } from "./ground.js";
import { entryAt, hasItems, list, type Matrix, type Value } from "./values.js";

type Environment = Map<string, Value | undefined>;

/** evaluate.ts hands itself over, since it is what imports this file. */
export interface Evaluator {
  evaluate(expr: Expr, environment: Environment): Value | undefined;
  ground(domain: Domain, environment: Environment): Ground | undefined;
}

const positions = new WeakMap<Matrix, Matrix>();

const VALUES: Reader<Value, Matrix> = {
  isMatrix: (value): value is Matrix => hasItems(value) && value.kind === "matrix",
  list,
  value: (value) => (typeof value === "boolean" ? Number(value) : value),
  position(value, among) {
    if (!among) return 0;
    const numbered = (): Matrix => ({ ...among, items: among.items.map((_, at) => at + 1) });
    return entryAt(cached(positions, among, numbered), value) ?? 0;
  },
};

/** Gives a helper its value in the environment. It has none if some entry is undefined. */
export function assignHelper(helper: Helper, environment: Environment, by: Evaluator): void {
  const { name, indices, first, value } = helper;
  const build = (domain: Ground, depth: number, entry: Expr): Value | undefined => {
    if (domain.kind !== "matrix") return by.evaluate(entry, environment);
    const keys = valuesOf(domain.items[0]);
    const items: Value[] = [];
    const matrix: Matrix = { kind: "matrix", index: Number(keys[0] ?? 1), items };
    // Its later entries read the earlier ones.
    if (depth === 0) environment.set(name, matrix);
    for (const [at, key] of keys.entries()) {
      environment.set(indices[depth]?.name ?? "", key);
      const own = depth === 0 && at === 0 ? (first ?? entry) : entry;
      const item = build(domain.items[1], depth + 1, own);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return matrix;
  };
  const domain = by.ground(helper.domain, environment);
  environment.set(name, domain && value && build(domain, 0, value));
}

const typed = new WeakMap<Operation, Forms>();

export function valueOfGlobal(
  expr: Operation,
  global: Global,
  operands: readonly Value[],
  by: Evaluator,
): Value | undefined {
  const forms = cached(typed, expr, () => formsOf(global, expr.args.map(typeOf)));
  const { requires, meaning } = forms;
  const seen = zip(global.data.operands, seenOperands(global.data, operands, VALUES));
  const environment: Environment = new Map(seen.map(([{ name }, value]) => [name, value]));
  if (requires && by.evaluate(requires, environment) !== true) return undefined;
  for (const helper of meaning.helpers) assignHelper(helper, environment, by);
  return by.evaluate(meaning.into, environment);
}
