/** Parameters down to a model, and solutions up from it. */
import type { Model } from "../emit/model.js";
import { formatDiagnostic } from "../syntax/diagnostic.js";
import { wholeOf } from "../syntax/parse/parser.js";
import { withinLimits } from "../translate/conditions.js";
import { readInstance } from "../translate/instance.js";
import { openModel } from "../translate/model.js";
import { readPrimeSolution, showPrimeParameters } from "../translate/prime.js";
import { readSolution, showSolution } from "../translate/solution.js";
import { validateSolution as faultsOf, withAuxiliaries } from "../translate/validate.js";
import {
  opened,
  parametersOf,
  sourceOf,
  valuesOf,
  type Specification,
  type Text,
  type Values,
} from "./inputs.js";

/** The text of the model's Essence′ parameter file. */
export function translateParameter(model: Model | Text, parameters: Values): string {
  const source = sourceOf(model, "model");
  const { specification, encode } = openModel(source);
  return withinLimits(wholeOf(source), () =>
    showPrimeParameters(encode(readInstance(specification, parametersOf(parameters)))),
  );
}

/** The text of the Essence solution for a solver's Essence′ solution. */
export function translateSolution(
  model: Model | Text,
  solution: Text,
  parameters?: Values,
): string {
  const { specification, decode: up } = openModel(sourceOf(model, "model"));
  const source = sourceOf(solution, "solution");
  return withinLimits(wholeOf(source), () => {
    const instance = readInstance(specification, parametersOf(parameters));
    return showSolution(specification, instance, up(instance, readPrimeSolution(source)), "plain");
  });
}

/** A message for each constraint or domain that a solution violates. */
export function validateSolution(
  spec: Specification,
  solution: Values,
  parameters?: Values,
): string[] {
  const inner = opened(spec);
  const source = valuesOf(solution, "solution");
  return withinLimits(wholeOf(source), () => {
    const instance = readInstance(inner, parametersOf(parameters));
    const values = withAuxiliaries(inner, instance, readSolution(inner, instance, source));
    return faultsOf(inner, instance, values).map(formatDiagnostic);
  });
}
