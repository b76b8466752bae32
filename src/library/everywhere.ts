/** What the library exports under Node and in a browser alike. */
export type { Comparison } from "../compare/results.js";
export type { StreamlinerComparison } from "../compare/streamliners/results.js";
export type { Diagnosis } from "../diagnose/diagnosis.js";
export type { Model } from "../emit/model.js";
export { SolverError } from "../engines/backend.js";
export type { Streamliner } from "../streamline/streamliners.js";
export { InputError } from "../syntax/diagnostic.js";
export { checkRules } from "./checking.js";
export type { CheckRulesOptions, RulesReport, RuleVerdict } from "./checking.js";
export { compare, compareStreamliners, comparisonTable, instances } from "./comparing.js";
export type {
  CompareOptions,
  InstanceOptions,
  StreamlinerOptions,
  TableOptions,
} from "./comparing.js";
export { check, type Specification, type Text, type Values } from "./inputs.js";
export { countModels, models, streamliners, type ModelOptions } from "./models.js";
export { diagnose, solve } from "./solving.js";
export type { Answer, DiagnoseOptions, Solution, SolveOptions, SolverOptions } from "./solving.js";
export { solutionTables, templates } from "./tables.js";
export { translateParameter, translateSolution, validateSolution } from "./translating.js";
