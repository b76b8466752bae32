/** Finds and runs external solvers, and sees that none outlives its run or this process. */
import { spawn } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { NonEmpty } from "../syntax/containers.js";
import { SolverError } from "./backend.js";

const POSIX = process.platform !== "win32";

export const isFile = (path: string): boolean => fs.existsSync(path) && fs.statSync(path).isFile();

export function findProgram(name: string, folders: readonly string[] = []): string | undefined {
  const names = POSIX ? [name] : [`${name}.exe`, name];
  return [...folders, ...(process.env.PATH ?? "").split(delimiter).filter(Boolean)]
    .flatMap((folder) => names.map((each) => resolve(folder, each)))
    .find(isFile);
}

export async function inScratchFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = fs.mkdtempSync(join(tmpdir(), "tincture-"));
  try {
    return await use(folder);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/**
 * Runs the command in a process group of its own, beside a watchdog that ends the group when our
 * end of its input closes, as it does even if we are killed. SIGINT starts out ignored: solvers
 * handle it and print their best solution, while Savile Row lives on to pass that along.
 */
const SUPERVISOR = `trap '' INT; exec 3<&0
(trap '' TERM; read -r _ <&3; kill -s TERM 0; sleep 1; kill -s KILL 0) >/dev/null 2>&1 &
exec "$@" </dev/null 3<&-`;

const GRACE_MILLISECONDS = 1500;

export interface Invocation {
  readonly command: NonEmpty<string>;
  readonly folder: string;
  readonly stop: AbortSignal;
  readonly onLine: (line: string, stream: "stdout" | "stderr") => void;
  /** Asks the program to wind up, in place of SIGINT. */
  readonly onInterrupt?: () => void;
}

/** The exit status, or -1 after a signal. */
export function runProgram(invocation: Invocation): Promise<number> {
  const { command, folder, stop, onLine, onInterrupt } = invocation;
  return new Promise((resolve, reject) => {
    const [program, ...args]: NonEmpty<string> = POSIX
      ? ["/bin/sh", "-c", SUPERVISOR, "sh", ...command]
      : command;
    const child = spawn(program, args, { cwd: folder, detached: POSIX });
    const signalGroup = (signal: NodeJS.Signals): void => {
      try {
        if (POSIX) process.kill(-child.pid!, signal);
        else spawn("taskkill", ["/pid", String(child.pid), "/t", "/f"]).on("error", reject);
      } catch {
        // The group has already ended.
      }
    };
    let timer: NodeJS.Timeout | undefined;
    let failure: unknown;
    const interrupt = (): void => {
      if (onInterrupt && POSIX) onInterrupt();
      else signalGroup("SIGINT");
      timer ??= setTimeout(() => child.stdin.destroy(), GRACE_MILLISECONDS);
    };
    stop.addEventListener("abort", interrupt);
    if (stop.aborted) interrupt();
    for (const stream of ["stdout", "stderr"] as const) {
      createInterface(child[stream]).on("line", (line) => {
        try {
          if (!failure) onLine(line, stream);
        } catch (error) {
          failure = error;
          interrupt();
        }
      });
    }
    child.on("error", ({ message }) =>
      reject(new SolverError(`cannot run ${command[0]}: ${message}`)),
    );
    child.on("exit", () => POSIX && signalGroup("SIGKILL"));
    child.on("close", (code) => {
      clearTimeout(timer);
      stop.removeEventListener("abort", interrupt);
      if (failure) reject(failure);
      else resolve(code ?? -1);
    });
  });
}
