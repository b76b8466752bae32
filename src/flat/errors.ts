/** The ways in which building or solving a flat model can end early. */
import { noteEffort } from "../syntax/effort.js";

/** The solver is missing, crashed, or could not take the model. */
export class SolverError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
    this.name = "SolverError";
  }
}

/** The model has more variables and constraints than we are prepared to build. */
export class ModelTooLarge extends SolverError {}

/** Thrown as soon as a model is known to have no solution. */
export class Unsatisfiable extends Error {}

/** Nothing if the step shows that the model has no solution. */
export function unlessRefuted<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof Unsatisfiable) return undefined;
    throw error;
  }
}

const MAX_SIZE = 2_000_000;

/** It is told of all growth, in variables and constraints, and throws once there is too much. */
export type Budget = (growth: number) => void;

export function budget(): Budget {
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
