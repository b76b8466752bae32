/** The specification's own verdict on what is found in a model that has been loosened. */
import { statementsOf, type Specification } from "../../check/specification.js";
import { readOrigins } from "../../emit/origins.js";
import type { Job } from "../../engines/backend.js";
import type { Value } from "../../evaluate/values.js";
import { typeOf } from "../../syntax/build.js";
import { InputError, type Source } from "../../syntax/diagnostic.js";
import type { Instance } from "../../translate/instance.js";
import type { OpenedModel } from "../../translate/model.js";
import { objectiveOf, validateSolution } from "../../translate/validate.js";

/** Nothing unless the model's objective is the specification's: one integer, in a model that nobody has edited. */
export function admission(
  spec: Specification,
  instance: Instance,
  model: Source,
  opened: OpenedModel,
): Job["admit"] {
  const [objective] = statementsOf(spec, "minimising", "maximising");
  if (!objective || typeOf(objective.value).kind !== "int") return undefined;
  if (readOrigins(spec, model).length === 0) return undefined;
  return ({ values }) => {
    try {
      const decoded = opened.decode(instance, values, true);
      if (validateSolution(spec, instance, decoded).length > 0) return undefined;
      const encoded = (): Map<string, Value> => opened.encodeSolution(instance, decoded);
      return { values, decoded, encoded, objective: objectiveOf(spec, instance, decoded) };
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
}
