/** Tables as CSV files, for a solution and for the givens. */
import { wholeOf } from "../syntax/parse/parser.js";
import { withinLimits } from "../translate/conditions.js";
import { readInstance } from "../translate/instance.js";
import { readSolution } from "../translate/solution.js";
import { templatesFor } from "../translate/tables/templates.js";
import { asFiles, TableWriter } from "../translate/tables/write.js";
import { opened, parametersOf, valuesOf, type Specification, type Values } from "./inputs.js";

type Files = { readonly name: string; readonly text: string }[];

/** Empty tables for the givens. */
export const templates = (spec: Specification): Files => asFiles(templatesFor(opened(spec)));

/** A solution's variables as tables. They can be given wherever a solution is read. */
export function solutionTables(spec: Specification, solution: Values, parameters?: Values): Files {
  const inner = opened(spec);
  const source = valuesOf(solution, "solution");
  return withinLimits(wholeOf(source), () => {
    const instance = readInstance(inner, parametersOf(parameters));
    return asFiles(new TableWriter(instance).tables(inner, readSolution(inner, instance, source)));
  });
}
