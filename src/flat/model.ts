/** A whole Essence′ model and its parameters as one flat model, with the way back to its values. */
import { statementsOf, type PrimeModel } from "../check/specification.js";
import { LimitExceeded } from "../evaluate/arithmetic.js";
import { valuesOf } from "../evaluate/enumerate.js";
import { ground, type Environment } from "../evaluate/evaluate.js";
import type { Ground } from "../evaluate/ground.js";
import { matrix, type Value } from "../evaluate/values.js";
import { normalInt } from "../syntax/build.js";
import { fail } from "../syntax/diagnostic.js";
import { noteEffort } from "../syntax/effort.js";
import { isStatic } from "../syntax/traverse.js";
import type { Int } from "../syntax/tree.js";
import type { Objective } from "../evaluate/objective.js";
import { ModelTooLarge } from "./errors.js";
import { asSum } from "./build/element.js";
import { Flattener } from "./build/flatten.js";
import { Store, Unsatisfiable, ZERO_ONE } from "./build/store.js";
import {
  isFixed,
  isFormula,
  isGrid,
  leavesOf,
  shift,
  termOf,
  variablesIn,
  type Atom,
  type Call,
  type Grid,
  type Term,
  type Variable,
} from "./build/terms.js";

export interface FlatModel {
  readonly variables: readonly Variable[];
  readonly constraints: readonly Call[];
  /** In search order, and without repeats. Every other variable is a function of these. */
  readonly search: readonly Variable[];
  /** How many of them each prefix of `branching on` accounts for, from the empty one up. */
  readonly listed: readonly number[];
  /** Absent also where the objective is constant. */
  readonly goal?: { readonly minimise: boolean; readonly variable: Variable };
  /** The variables whose values `decode` takes, with Booleans as 0 and 1. */
  readonly outputs: readonly Variable[];
  readonly decode: (values: readonly number[]) => PrimeSolution;
  readonly store: Store;
}

export interface PrimeSolution {
  /** A value for each `find` of the model. */
  readonly values: Map<string, Value>;
  readonly objective?: Objective;
}

const MAX_SIZE = 2_000_000;

export function budget(): Store["grow"] {
  let size = 0;
  return (growth) => {
    size += growth;
    noteEffort(growth);
    if (size <= MAX_SIZE) return;
    const most = `${MAX_SIZE.toLocaleString("en")} variables and constraints`;
    throw new ModelTooLarge(
      `the model is too big to build: it has more than ${most}`,
      "try another representation",
    );
  };
}

function variablesFor(store: Store, domain: Ground): Term {
  if (domain.kind === "bool") return termOf(store.declare("bool", ZERO_ONE));
  if (domain.kind === "int") {
    const ranges = domain.intervals.map(([low, high]) => [BigInt(low), BigInt(high)] as const);
    return termOf(store.declare("int", ranges));
  }
  if (domain.kind !== "matrix") {
    return fail("an Essence′ variable is an int, a bool or a matrix of them", store.span);
  }
  const index = valuesOf(domain.items[0]);
  return matrix(index, index.map(() => variablesFor(store, domain.items[1])) as Value[]) as Grid;
}

/** Drops the auxiliary variables that nothing uses. A definition mentions only earlier variables. */
export function prune(
  variables: readonly Variable[],
  constraints: readonly Call[],
): Pick<FlatModel, "variables" | "constraints"> {
  const keep = ({ args }: Call): void => {
    for (const arg of args) for (const variable of variablesIn(arg)) variable.needed = true;
  };
  constraints.forEach(keep);
  for (const { needed, definition } of variables.toReversed())
    if (needed && definition) keep(definition);
  const kept = variables.filter(({ needed }) => needed);
  const definitions = kept.flatMap(({ definition, span }) =>
    definition ? { ...definition, span } : [],
  );
  return { variables: kept, constraints: definitions.concat(constraints as typeof definitions) };
}

/** The model with these constraints decomposed. Throws `Unsatisfiable`. */
export function decomposed(flat: FlatModel, isLacking: (call: Call) => boolean): FlatModel {
  const { store } = flat;
  if (!flat.constraints.some(isLacking)) return flat;
  const start = store.constraints.length;
  for (const { predicate, decompose, span } of flat.constraints.filter(isLacking)) {
    if (!decompose) throw new Error(`${predicate} has no decomposition`);
    store.span = span;
    store.post(decompose());
  }
  const present = new Set(flat.variables);
  const absent = store.variables.filter((variable) => !present.has(variable));
  const added = prune(absent, store.constraints.splice(start));
  return {
    ...flat,
    variables: flat.variables.concat(added.variables),
    constraints: flat.constraints.filter((call) => !isLacking(call)).concat(added.constraints),
  };
}

function build(model: PrimeModel, environment: Environment, store: Store): FlatModel {
  const flattener = new Flattener(store, environment);
  const finds = new Map<string, Term>();
  for (const statement of model.statements) {
    if (statement.kind === "letting" && !isStatic(statement.value)) {
      flattener.define(statement.name, statement.value);
    }
    if (statement.kind !== "find") continue;
    store.span = statement.nameSpan;
    const domain = ground(statement.domain, environment);
    if (!domain) fail(`the domain of '${statement.name}' is undefined`, statement.domain.span);
    const variables = variablesFor(store, domain);
    finds.set(statement.name, variables);
    flattener.declare(statement.name, variables);
  }
  const declared = store.variables.filter(({ needed }) => needed);
  for (const { value } of statementsOf(model, "constraint")) flattener.post(value);

  const [aim] = statementsOf(model, "minimising", "maximising");
  store.span = aim?.span;
  const target = aim && flattener.term(aim.value);
  if (aim && target === undefined) throw new Unsatisfiable();
  const objective = target === undefined ? undefined : asSum(store, target);
  const varying = objective && store.atom(shift(objective, -objective.constant));

  const open = (atoms: readonly Atom[]): Variable[] =>
    variablesIn(atoms).filter((variable) => !isFixed(variable));
  const ordered = new Set<Variable>();
  const listed = [0];
  for (const item of statementsOf(model, "branching").flatMap(({ items }) => items)) {
    const atoms = leavesOf(flattener.guarded(item).term ?? 0).map((leaf) =>
      isFormula(leaf) ? store.boolAtom(leaf) : store.atom(asSum(store, leaf)),
    );
    for (const variable of open(atoms)) ordered.add(variable);
    listed.push(ordered.size);
  }
  const search = [...new Set([...ordered, ...open(declared)])];
  const outputs = [...new Set(open([...declared, varying ?? 0n]))];
  for (const variable of [...search, ...outputs]) variable.needed = true;

  const places = new Map(outputs.map((variable, at) => [variable, at]));
  const decode = (values: readonly number[]): PrimeSolution => {
    const read = (variable: Variable): Int =>
      values[places.get(variable) ?? -1] ?? normalInt(variable.domain[0][0]);
    const valueOf = (term: Term): Value => {
      if (isGrid(term)) return { ...term, items: term.items.map(valueOf) };
      if (typeof term === "object" && term.kind === "flag") return read(term.variable) === 1;
      return read(asSum(store, term).terms[0]![1]);
    };
    const part = typeof varying === "object" ? BigInt(read(varying)) : (varying ?? 0n);
    return {
      values: new Map([...finds].map(([name, term]) => [name, valueOf(term)])),
      objective: objective && normalInt(part + objective.constant),
    };
  };
  const goal =
    typeof varying === "object"
      ? { minimise: aim?.kind === "minimising", variable: varying }
      : undefined;
  return {
    ...prune(store.variables, store.constraints),
    search,
    listed,
    goal,
    outputs,
    decode,
    store,
  };
}

/** Nothing if the step shows that the model has no solution. */
export function unlessRefuted<T>(store: Store, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof Unsatisfiable) return undefined;
    if (error instanceof LimitExceeded) fail(error.message, store.span);
    throw error;
  }
}

/** The flat model, or nothing if it plainly has no solution. */
export function flattenModel(model: PrimeModel, environment: Environment): FlatModel | undefined {
  const store = new Store(budget());
  return unlessRefuted(store, () => build(model, environment, store));
}
