/** Posts the statements of an Essence′ model to a store, one after another. */
import { statementsOf, type PrimeModel } from "../../check/specification.js";
import { valuesOf } from "../../evaluate/enumerate.js";
import { ground, type Environment } from "../../evaluate/evaluate.js";
import type { Ground } from "../../evaluate/ground.js";
import { matrix } from "../../evaluate/values.js";
import { fail } from "../../syntax/diagnostic.js";
import { isStatic } from "../../syntax/traverse.js";
import { Unsatisfiable } from "../errors.js";
import type { Declared } from "../model.js";
import { isVariable, ZERO_ONE, type IntAtom, type Variable } from "../variables.js";
import { asSum } from "./element.js";
import { Flattener } from "./flattener.js";
import { globalsIn } from "./globals/forms.js";
import type { Store } from "./store.js";
import { isFormula, leavesOf, shift, termOf, type Term } from "./terms.js";
import { inColumns, withWitnesses } from "./witnesses.js";

/** What the statements say besides their constraints. */
export interface Posted {
  readonly finds: ReadonlyMap<string, Declared>;
  /** The variables of each item of `branching on`. */
  readonly branching: readonly (readonly Variable[])[];
  readonly objective?: { minimise: boolean; varying: IntAtom; constant: bigint };
}

function variablesFor(store: Store, domain: Ground): Declared {
  if (domain.kind === "bool") return store.declare("bool", ZERO_ONE);
  if (domain.kind === "int") {
    const ranges = domain.intervals.map(([low, high]) => [BigInt(low), BigInt(high)] as const);
    return store.declare("int", ranges);
  }
  if (domain.kind !== "matrix") {
    return fail("an Essence′ variable is an int, a bool or a matrix of them", store.span);
  }
  const keys = valuesOf(domain.items[0]);
  const items = keys.map(() => variablesFor(store, domain.items[1]));
  return { kind: "matrix", index: matrix(keys, keys).index, items };
}

const termFor = (declared: Declared): Term =>
  "items" in declared ? { ...declared, items: declared.items.map(termFor) } : termOf(declared);

function objectiveOf(model: PrimeModel, store: Store, flattener: Flattener): Posted["objective"] {
  const [aim] = statementsOf(model, "minimising", "maximising");
  store.span = aim?.span;
  if (!aim) return undefined;
  const target = flattener.term(flattener.planned(aim.value));
  if (target === undefined) throw new Unsatisfiable();
  const sum = asSum(store, target);
  const varying = store.atom(shift(sum, -sum.constant));
  return { minimise: aim.kind === "minimising", varying, constant: sum.constant };
}

/** A variable for each entry that is not a constant. */
export const variablesIn = (store: Store, term: Term): Variable[] =>
  leavesOf(term)
    .map((leaf) => (isFormula(leaf) ? store.boolAtom(leaf) : store.atom(asSum(store, leaf))))
    .filter(isVariable);

/** Throws `Unsatisfiable` if the model plainly has no solution. */
export function postStatements(model: PrimeModel, environment: Environment, store: Store): Posted {
  const flattener = new Flattener(store, environment, globalsIn(store));
  const finds = new Map<string, Declared>();
  for (const statement of model.statements) {
    if (statement.kind === "letting" && !isStatic(statement.value)) {
      flattener.define(statement.name, flattener.planned(statement.value));
    }
    if (statement.kind !== "find") continue;
    store.span = statement.nameSpan;
    const domain = ground(statement.domain, environment);
    if (!domain) fail(`the domain of '${statement.name}' is undefined`, statement.domain.span);
    const declared = variablesFor(store, domain);
    finds.set(statement.name, declared);
    flattener.declare(statement.name, termFor(declared));
  }
  const optimises = statementsOf(model, "minimising", "maximising").length > 0;
  for (const { value } of statementsOf(model, "constraint"))
    flattener.post(flattener.planned(optimises ? inColumns(value) : value));
  const objective = objectiveOf(model, store, flattener);

  const items = statementsOf(model, "branching").flatMap((statement) => statement.items);
  const branching = items.map((item) =>
    variablesIn(store, flattener.guarded(flattener.planned(item)).term ?? 0),
  );
  return { finds, branching: withWitnesses(store, branching), objective };
}
