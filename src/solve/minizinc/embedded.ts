/** Gecode and Chuffed from the `minizinc` package, which need nothing installed. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Backend, Job } from "../backend.js";
import type { FlatModel } from "../flat/model.js";
import { printFlatModel } from "../flat/print.js";
import type { Variable } from "../flat/terms.js";
import { withinTime } from "../time-limit.js";
import { flatLibrary } from "./flat-library.js";
import { runMiniZinc, timeFlag, type Launch, type Message } from "./run.js";
import { packageScript, WasmWorker } from "./wasm-worker.js";

type Name = "gecode" | "chuffed";

interface Pooled {
  readonly worker: WasmWorker;
  runs: number;
  /** The size of all the models that it has taken. MiniZinc does not give all memory back. */
  load: number;
  /** Chuffed finds no solutions on its second run in one worker, and reports no error. */
  spent: boolean;
}

const [MAX_RUNS, MAX_LOAD] = [400, 20_000_000];

const idle: Pooled[] = [];
let library: Record<string, string> | undefined;

const spare = (): Pooled =>
  (idle[0] ??= { worker: new WasmWorker(), runs: 0, load: 0, spent: false });

async function borrow(use: (pooled: Pooled) => Promise<void>): Promise<void> {
  const pooled = spare();
  const { worker } = pooled;
  idle.shift();
  worker.hold(true);
  try {
    await worker.ready;
    await use(pooled);
  } finally {
    if (pooled.spent || pooled.runs > MAX_RUNS || pooled.load > MAX_LOAD) worker.end();
    worker.hold(false);
    if (worker.alive) idle.unshift(pooled);
  }
}

async function execute(
  pooled: Pooled,
  name: Name,
  text: string,
  flags: readonly string[],
  hear: (message: Message) => void,
): Promise<void> {
  const { worker } = pooled;
  if (name === "gecode") library ??= await flatLibrary(worker, "library");
  const [files, own] =
    name === "gecode"
      ? [{ ...library, "model.fzn": text }, ["--stdlib-dir", "/minizinc/library", "model.fzn"]]
      : [{ "model.mzn": text }, ["model.mzn"]];
  pooled.runs++;
  pooled.load += text.length;
  pooled.spent ||= name === "chuffed";
  const args = ["--solver", name, ...flags, ...own];
  await worker.request({ jsonStream: true, files, args }, "exit", (message) => {
    pooled.spent ||= !!message.code;
    hear(message);
  });
}

const WARM_UP = `predicate int_lin_ne(array [int] of int: a, array [int] of var int: x, int: c);
var 1..3: x :: output_var; var 1..3: y; constraint int_lin_ne([1, 2], [x, y], 3);
solve :: int_search([x, y], input_order, indomain_min, complete) minimize x;`;

function withConstantGoal(flat: FlatModel): FlatModel {
  const id = (flat.variables.at(-1)?.id ?? 0) + 1;
  const variable: Variable = { id, sort: "int", domain: [[0n, 0n]], needed: true };
  return {
    ...flat,
    variables: [...flat.variables, variable],
    goal: { minimise: true, variable },
  };
}

export function embedded(name: Name, extraFlags: readonly string[]): Backend {
  const launcher =
    (job: Job): Launch =>
    (flat, count, heard) => {
      // This Gecode counts a whole search only if it optimises and keeps quiet until the end.
      const quiet = name === "gecode" && job.measuring && (flat.goal || count.length === 0);
      const feigned = quiet && !flat.goal;
      const flags = ["--statistics", ...(quiet ? [] : count)];
      const hear = (message: Message): void => {
        if (!feigned || message.status !== "OPTIMAL_SOLUTION") heard(message);
      };
      const text = withinTime(job.deadline, () =>
        printFlatModel(
          feigned ? withConstantGoal(flat) : flat,
          name === "gecode" ? "gecode" : "minizinc",
        ),
      );
      job.onLaunch();
      return borrow(async (pooled) => {
        if (job.stop.aborted) return;
        const end = (): void => pooled.worker.end();
        job.stop.addEventListener("abort", end);
        const limit = timeFlag("--time-limit", job);
        await execute(pooled, name, text, [...flags, ...limit, ...extraFlags], hear).finally(() =>
          job.stop.removeEventListener("abort", end),
        );
      });
    };
  return {
    identity() {
      const manifest = readFileSync(join(dirname(packageScript()), "..", "package.json"), "utf8");
      const { version } = JSON.parse(manifest) as { version: string };
      return [name, `minizinc@${version}`, ...extraFlags].join(" ");
    },
    async prepare(warm) {
      if (!warm) return void spare();
      // A first run pays for compiling the solver's code.
      await borrow(async (pooled) => {
        if (pooled.runs === 0)
          await execute(pooled, "gecode", WARM_UP, ["-a", "-s"], () => undefined);
      });
    },
    run: (job) => runMiniZinc(job, name, launcher(job)),
  };
}
