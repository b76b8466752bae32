/** Every command. */
import { register as checkRules } from "./commands/check-rules.js";
import { register as compare } from "./commands/compare.js";
import { register as diagnose } from "./commands/diagnose.js";
import { register as explain } from "./commands/explain.js";
import { register as ide } from "./commands/editors/ide.js";
import { register as instances } from "./commands/instances.js";
import { register as lsp } from "./commands/editors/lsp.js";
import { register as modelling } from "./commands/modelling.js";
import { register as playground } from "./commands/editors/playground.js";
import { register as pretty } from "./commands/pretty.js";
import { register as solve } from "./commands/solve.js";
import { register as streamlining } from "./commands/streamlining.js";
import { register as templates } from "./commands/templates.js";
import { register as translateParameter } from "./commands/translate-parameter.js";
import { register as translateSolution } from "./commands/translate-solution.js";
import { register as typeCheck } from "./commands/type-check.js";
import { register as validateSolution } from "./commands/validate-solution.js";
import type { Register } from "./program.js";

export const COMMANDS: readonly Register[] = [
  // In the order of --help.
  modelling,
  solve,
  diagnose,
  compare,
  templates,
  instances,
  streamlining,
  explain,
  translateParameter,
  translateSolution,
  validateSolution,
  typeCheck,
  pretty,
  ide,
  checkRules,
  playground,
  lsp,
];
