/** From an Essence′ model and its parameters to a flat model. */
import type { PrimeModel } from "../check/specification.js";
import type { Environment } from "../evaluate/evaluate.js";
import { postStatements, type Posted } from "./build/statements.js";
import { Store } from "./build/store.js";
import type { Constraint } from "./constraints.js";
import { unlessRefuted } from "./errors.js";
import { searchOn, variablesOf, type FlatModel } from "./model.js";
import { narrowByCases } from "./passes/cases.js";
import { pruned, withoutRepeats } from "./passes/prune.js";
import { tighten } from "./passes/tighten.js";
import { trimmed } from "./passes/trim.js";
import { isFixed, isOpen, isVariable } from "./variables.js";

/** The parts of the model that its variables' present domains settle. */
function frameOf({
  finds,
  branching,
  objective,
}: Posted): Omit<FlatModel, "variables" | "constraints"> {
  const declared = [...finds.values()].flatMap(variablesOf).filter(isOpen);
  const open = branching.map((item) => item.filter(isOpen));
  const frame = { finds, ...searchOn(open, declared) };
  if (!objective) return { ...frame, outputs: declared };
  const { minimise, varying, constant } = objective;
  if (!isVariable(varying) || isFixed(varying)) {
    const value = isVariable(varying) ? varying.domain[0][0] : varying;
    return { ...frame, outputs: declared, offset: constant + value };
  }
  const outputs = [...new Set([...declared, varying])];
  return { ...frame, outputs, goal: { minimise, variable: varying }, offset: constant };
}

function build(
  model: PrimeModel,
  environment: Environment,
  improve: (store: Store, constraints: readonly Constraint[]) => readonly Constraint[],
): FlatModel | undefined {
  const store = new Store();
  return unlessRefuted(() => {
    const posted = store.locating(() => postStatements(model, environment, store));
    const kept = (constraints: readonly Constraint[]): FlatModel => {
      const frame = frameOf(posted);
      return { ...frame, ...pruned(store, constraints, [...frame.search, ...frame.outputs]) };
    };
    return kept(improve(store, kept(store.takeConstraints()).constraints));
  });
}

/** The flat model with its bounds tightened, or nothing if it plainly has no solution. */
export const flattenModel = (model: PrimeModel, environment: Environment): FlatModel | undefined =>
  build(model, environment, (store, constraints) => {
    tighten(store, constraints);
    const left = trimmed(store, constraints);
    if (!narrowByCases(store, left)) return withoutRepeats(left);
    tighten(store, left);
    return withoutRepeats(trimmed(store, left));
  });

/** The same with each result bounded by its operands alone, as another compiler would have it. */
export const flattenAsWritten = (
  model: PrimeModel,
  environment: Environment,
): FlatModel | undefined => build(model, environment, (_, constraints) => constraints);
