/** The solver that a script written for Conjure asks for, and its options for Savile Row. */
import { SolverError } from "../../engines/backend.js";
import { TARGETS } from "../../engines/savile-row/targets.js";
import { hostOf, openSolver, wordsOf, type SolverSettings } from "../../solve/solvers.js";
import { fail } from "../../syntax/diagnostic.js";
import { warn } from "../terminal.js";
import { AS_CONJURE } from "./mode.js";
import { warnIdle } from "./other-flags.js";

/** Conjure's solvers that no back end here runs. A logic may follow, as in `z3-lia`. */
const OTHER_SOLVERS =
  /^(?:glucose-syrup|n?bc_minisat_all|bdd_minisat_all|wmaxcdcl|open-wbo|coin-or|cplex|yices|(?:boolector|yices|z3)-\w+)$/;

const COUNT_HINT = "use --number-of-solutions";

/** Savile Row's flags that change which solutions there are, or how many are listed. */
const DECISIVE = new Map([
  ["-all-solutions", COUNT_HINT],
  ["-num-solutions", COUNT_HINT],
  ...["-S2", "-var-sym-breaking", "-remove-redundant-vars", "-aux-non-functional"].map(
    (flag) => [flag, "leave it out, or run Savile Row yourself on a model"] as const,
  ),
  ...["-params", "-in-param"].map((flag) => [flag, "give a parameter file"] as const),
]);

function isInstalled(settings: SolverSettings): boolean {
  try {
    return !!openSolver(settings);
  } catch (error) {
    if (error instanceof SolverError) return false;
    throw error;
  }
}

/** Conjure comes with its solvers, so under its name one that is missing gives way to the default. */
function available(settings: SolverSettings): SolverSettings {
  const { solver = "", savilerow, minizinc, solverOptions } = settings;
  const isMissing =
    OTHER_SOLVERS.test(solver) ||
    (TARGETS.has(solver) && !isInstalled({ solver, savilerow, minizinc }));
  if (solver && !isMissing) return settings;
  if (isMissing) warn(`the solver ${solver} is not available, so the default one is used`);
  else if (savilerow || minizinc) return settings;
  if (solverOptions) warnIdle("--solver-options", "they are for another solver");
  return {};
}

export function solverFor(flags: SolverSettings & { savilerowOptions?: string }): SolverSettings {
  const { solver, savilerow, minizinc, solverOptions, savilerowOptions } = flags;
  for (const word of wordsOf(savilerowOptions)) {
    if (DECISIVE.has(word))
      fail(
        `${word} in --savilerow-options would change the answers`,
        undefined,
        DECISIVE.get(word),
      );
  }
  const asked = { solver, savilerow, minizinc, solverOptions };
  const settings = AS_CONJURE ? available(asked) : asked;
  if (hostOf(settings).host !== "savilerow") {
    if (savilerowOptions)
      warnIdle("--savilerow-options", "this solver does not go through Savile Row");
    return settings;
  }
  // Conjure's --solver-options are for the solver behind Savile Row.
  const own = AS_CONJURE && solverOptions ? `-solver-options '${solverOptions}'` : solverOptions;
  return { ...settings, solverOptions: [savilerowOptions, own].filter(Boolean).join(" ") };
}
