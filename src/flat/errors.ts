/** The ways in which building or solving a flat model can end early. */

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
