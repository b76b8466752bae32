// How the time and memory to build a model grow with a given. Each figure is for a whole process.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { SAMPLES, VARIANTS } from "./givens-samples.mjs";

const USAGE = `usage: node bench/givens.mjs [NAME...] [options]
  --variants          also other wordings and types
  --entries A,B       sizes of the given (default: 1000,10000)
  --limit SECONDS     for each run (default: 60)
  --tool FILE         the command to run (default: dist/tincture.cjs)
  --keep DIR          write the files there, and leave them

A run is 'solve' with Gecode, or else 'validate-solution'. The first time leaves out the search.
The CPU time and the memory include it, and it is short on these.`;

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    variants: { type: "boolean" },
    entries: { type: "string", default: "1000,10000" },
    limit: { type: "string", default: "60" },
    tool: {
      type: "string",
      default: fileURLToPath(new URL("../dist/tincture.cjs", import.meta.url)),
    },
    keep: { type: "string" },
    help: { type: "boolean" },
  },
});
const known = { ...SAMPLES, ...VARIANTS };
if (options.help || !names.every((name) => name in known)) {
  console.log(`${USAGE}\nThe names are ${Object.keys(known).join(", ")}.`);
  process.exit(options.help ? 0 : 2);
}

const scratch = options.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), "tincture-bench-"));
if (options.keep) fs.mkdirSync(scratch, { recursive: true });
else process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

function save(name, text) {
  fs.writeFileSync(path.join(scratch, name), text);
  return path.join(scratch, name);
}

const probe = save(
  "probe.cjs",
  `if (require("node:worker_threads").isMainThread) process.on("exit", () =>
  require("node:fs").writeSync(3, JSON.stringify(process.resourceUsage())));`,
);

function commandFor(name, entries, output) {
  const { specification, parameters, solution } = known[name];
  const spec = save(`${name}.essence`, specification);
  const param = save(`${name}-${entries}.param`, parameters(entries));
  if (!solution)
    return ["solve", spec, param, "--solver", "gecode", "--copy-solutions", "no", "-o", output];
  const found = save(`${name}-${entries}.solution`, solution(entries));
  return ["validate-solution", "--essence", spec, "--param", param, "--solution", found];
}

function searchSeconds(output) {
  const file = fs.readdirSync(output).find((each) => each.endsWith(".stats.json"));
  return JSON.parse(fs.readFileSync(path.join(output, file), "utf8")).searchTime;
}

function measure(name, entries) {
  const output = path.join(scratch, `${name}-${entries}`);
  const command = commandFor(name, entries, output);
  const started = performance.now();
  const run = spawnSync(process.execPath, ["--require", probe, options.tool, ...command], {
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    timeout: 1000 * Number(options.limit),
    killSignal: "SIGKILL",
    encoding: "utf8",
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.status !== 0) {
    process.exitCode = 1;
    return run.error ? `not done in ${options.limit} s` : `failed: ${run.stderr.split("\n")[0]}`;
  }
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(run.output[3]);
  const cpu = (userCPUTime + systemCPUTime) / 1e6;
  const building = seconds - (command[0] === "solve" ? searchSeconds(output) : 0);
  return `${building.toFixed(2)} s, ${cpu.toFixed(2)} s CPU, ${Math.round(maxRSS / 1024)} MB`;
}

const sizes = options.entries.split(",").map(Number);
const row = (name, cells) =>
  name.padEnd(20) +
  cells
    .map((cell) => cell.padEnd(32))
    .join("")
    .trimEnd();
console.log(
  row(
    "",
    sizes.map((entries) => `${entries} entries`),
  ),
);
for (const name of names.length > 0 ? names : Object.keys(options.variants ? known : SAMPLES))
  console.log(
    row(
      name,
      sizes.map((entries) => measure(name, entries)),
    ),
  );
