/** The solvers by name. */
import { cached } from "../syntax/containers.js";
import { didYouMean, fail } from "../syntax/diagnostic.js";
import type { Backend } from "../engines/backend.js";
import { embedded } from "../engines/minizinc/embedded.js";
import { isEngine } from "../engines/minizinc/engines.js";
import { auto, nativeMiniZinc, savileRow } from "./other-solvers.js";
import { TARGETS } from "../engines/savile-row/targets.js";

export interface SolverSettings {
  /** `auto` (the default), `gecode`, `chuffed`, `highs`, `minizinc[:SOLVER]` or `savilerow[:BACKEND]`. */
  readonly solver?: string;
  /** Savile Row's folder, script or jar. With this, a bare name means one of its back ends. */
  readonly savilerow?: string;
  /** An installed MiniZinc. With this, a bare name means one of its solvers. */
  readonly minizinc?: string;
  /** More flags for MiniZinc or Savile Row, between spaces. Quotes keep words together. */
  readonly solverOptions?: string;
}

const opened = new Map<string, Backend>();

/** Throws `InputError` for an unknown name, and `SolverError` for a solver that is not installed. */
export function openSolver(settings: SolverSettings): Backend {
  const key = JSON.stringify([
    settings.solver,
    settings.savilerow,
    settings.minizinc,
    settings.solverOptions,
  ]);
  return cached(opened, key, () => open(settings));
}

/** The same settings for a measurement, where the default is one engine. */
export function forMeasuring({
  solver,
  savilerow,
  minizinc,
  solverOptions,
}: SolverSettings): SolverSettings {
  const unnamed = !solver && !savilerow && !minizinc;
  return { solver: unnamed ? "gecode" : solver, savilerow, minizinc, solverOptions };
}

export const wordsOf = (options = ""): string[] =>
  [...options.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );

/** The solver's own name, if one is given, and the program that runs it. */
export function hostOf({ solver, savilerow, minizinc }: SolverSettings): {
  host: "embedded" | "minizinc" | "savilerow";
  name?: string;
} {
  const [, prefix, rest] = /^(?:(minizinc|savilerow)(?::|$))?(.*)$/s.exec(solver ?? "") ?? [];
  const name = rest || undefined;
  if (name === "auto" && !prefix) return { host: "embedded", name };
  const host = prefix ?? (savilerow ? "savilerow" : minizinc && "minizinc");
  if (host === "minizinc") return { host, name };
  return { host: !host && (!name || isEngine(name)) ? "embedded" : "savilerow", name };
}

/** Whether these settings name `auto`, or leave the choice to it. */
export function isAuto(settings: SolverSettings): boolean {
  const { host, name } = hostOf(settings);
  return host === "embedded" && (name ? name === "auto" : !wordsOf(settings.solverOptions)[0]);
}

function open(settings: SolverSettings): Backend {
  const { solver, savilerow, minizinc } = settings;
  const { host, name } = hostOf(settings);
  const flags = wordsOf(settings.solverOptions);
  if (host === "embedded" && name === "auto") {
    if (flags.length === 0) return auto();
    const hint = "name the solver that they are for, as in --solver chuffed";
    fail("'auto' runs several solvers, so it takes no solver options", undefined, hint);
  }
  if (host === "minizinc") return nativeMiniZinc(name ?? "gecode", minizinc, flags);
  if (host === "embedded" && !name) return flags.length > 0 ? embedded("gecode", flags) : auto();
  if (host === "embedded" && name && isEngine(name)) return embedded(name, flags);
  if (!name || TARGETS.has(name)) return savileRow(name, savilerow, flags);
  const targets = [...TARGETS.keys()];
  const choices = `use auto, gecode, chuffed, highs, minizinc:SOLVER, or savilerow:BACKEND with one of ${targets.join(", ")}`;
  const near = didYouMean(name, [...targets, "auto", "highs", "minizinc", "savilerow"]);
  return fail(`there is no solver '${solver}'`, undefined, near ?? choices);
}
