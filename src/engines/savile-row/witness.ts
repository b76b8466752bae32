/**
 * Savile Row reports a solver that crashed or gave up as one that found no solution. So it is given
 * a small script in place of the solver, which runs the real one and records what that said.
 */
import fs from "node:fs";
import { join } from "node:path";
import { readIfThere } from "../../files/write.js";

/** One run of the solver. */
export interface Call {
  readonly args: readonly string[];
  /** Absent if the call never ended. */
  status?: number;
  /** The lines of its standard output that tell how the search went. */
  readonly said: string[];
  readonly errors: string[];
}

/** Markers of FlatZinc solvers, verdicts of SAT and SMT solvers, and Minion's note that work is left. */
const TELLING =
  "^(-----|=====|s |SATISFIABLE|UNSATISFIABLE|sat|unsat|Output resume file|Ctrl|[Ee]rror)";

const quoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** A SAT solver is called once for each solution, so this starts as few processes as it can. */
const shellScript = (program: string, flags: readonly string[]): string => `#!/bin/sh
echo "call $*" >> witness.calls
{
  ${quoted(program)} "$@" ${flags.join(" ")} 2> witness.err &
  echo $! > witness.pid
  [ -e witness.stop ] && kill -s KILL $!
  wait $!
  echo $? > witness.status
  : > witness.pid
} 2> /dev/null | awk '{ print } /${TELLING}/ { print >> "witness.calls" }'
if [ -s witness.err ]; then
  tail -n 20 witness.err | awk '{ print "stderr " $0 }' >> witness.calls
  cat witness.err >&2
fi
read -r status < witness.status
echo "status $status" >> witness.calls
exit "$status"
`;

const batchScript = (program: string, flags: readonly string[]): string => `@echo off
echo call %* >> witness.calls
"${program}" %* ${flags.join(" ")} > witness.out 2> witness.err
set status=%errorlevel%
type witness.out
type witness.out >> witness.calls
for /f "delims=" %%l in (witness.err) do echo stderr %%l >> witness.calls
echo status %status% >> witness.calls
exit /b %status%
`;

/** Writes the script into the folder in which Savile Row will run, and returns its path. */
export function placeWitness(folder: string, program: string, flags: readonly string[]): string {
  const windows = process.platform === "win32";
  const path = join(folder, windows ? "witness.cmd" : "witness");
  fs.writeFileSync(path, (windows ? batchScript : shellScript)(program, flags), { mode: 0o755 });
  return path;
}

export function callsIn(folder: string): Call[] {
  const calls: Call[] = [];
  for (const line of readIfThere(join(folder, "witness.calls")).split(/\s*\n/)) {
    const [word, ...rest] = line.split(" ");
    const call = calls.at(-1);
    if (word === "call") calls.push({ args: rest, said: [], errors: [] });
    else if (word === "stderr") call?.errors.push(rest.join(" "));
    else if (word === "status" && call) call.status = Number(rest[0]);
    else call?.said.push(line);
  }
  return calls;
}

/** Ends the present call, and makes later ones return at once. Savile Row then prints the best that it has. */
export function endCalls(folder: string): void {
  fs.writeFileSync(join(folder, "witness.stop"), "");
  const solver = Number(readIfThere(join(folder, "witness.pid")));
  try {
    if (solver > 0) process.kill(solver, "SIGKILL");
  } catch {
    // It has just ended by itself.
  }
}
