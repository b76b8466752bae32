// Times the built command: whole-process wall-clock medians, with peak memory.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { constraints, brackets, knapsack, union } from "./inputs.mjs";

const USAGE = `usage: npm run bench -- [FOLDER] [options]
  FOLDER              specifications to refine (default: examples/)
  --baseline CSV      another tool's times, in columns specification,seconds
  --runs N            runs of each measurement (default: 5)
  --only A,B          some of: modelling, channelled, translation, scaling, solve
  --items A,B         sizes of the knapsack instances (default: 100000,1000000)
  --sonet SPEC, --knapsack SPEC, --golomb SPEC
                      use these specifications instead of our own`;

const root = fileURLToPath(new URL("..", import.meta.url));
const example = (name) => path.join(root, "examples", name, `${name}.essence`);
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    baseline: { type: "string" },
    runs: { type: "string", default: "5" },
    only: { type: "string" },
    items: { type: "string", default: "100000,1000000" },
    sonet: { type: "string", default: example("sonet") },
    golomb: { type: "string", default: example("golomb") },
    knapsack: { type: "string" },
    help: { type: "boolean" },
  },
});

const tool = path.join(root, "dist", "tincture.cjs");
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-bench-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));
const inScratch = (name) => path.join(scratch, name);
const output = inScratch("output");
// Where this is set, Node reads every certificate as it starts.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function save(name, text) {
  fs.writeFileSync(inScratch(name), text);
  return inScratch(name);
}

const memoryProbe = save(
  "probe.cjs",
  `if (require("node:worker_threads").isMainThread) process.on("exit", () =>
    require("node:fs").writeFileSync(${JSON.stringify(inScratch("peak"))},
      String(process.resourceUsage().maxRSS)));`,
);

function runOnce(args) {
  fs.rmSync(output, { recursive: true, force: true });
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  return status === 0 ? { seconds } : { failure: `exit ${status}: ${`${stderr}`.split("\n")[0]}` };
}

/** The first run warms the file cache and gives the memory; it is not timed. */
function measure(args) {
  const { failure } = runOnce(["--require", memoryProbe, ...args]);
  if (failure) return { failure };
  const megabytes = Number(fs.readFileSync(inScratch("peak"), "utf8")) / 1024;
  const runs = Array.from({ length: Number(options.runs) }, () => runOnce(args));
  const times = runs.map(({ seconds }) => seconds).sort((a, b) => a - b);
  const seconds = (times[times.length >> 1] + times[(times.length - 1) >> 1]) / 2;
  return runs.find((run) => run.failure) ?? { seconds, megabytes };
}

/** Prints a row, and returns the median, or NaN if the command failed. */
function row(label, args, note = () => "") {
  const { seconds = NaN, megabytes, failure } = measure(args);
  if (failure) process.exitCode = 1;
  const figures =
    failure ??
    `${seconds.toFixed(3).padStart(8)} s ${megabytes.toFixed(0).padStart(6)} MB  ${note(seconds)}`;
  console.log(`  ${label.padEnd(44)}${figures}`.trimEnd());
  return seconds;
}

const refine = (spec, ...flags) => [tool, "modelling", spec, "-o", output, ...flags];
const times = (ratio) => `${ratio.toFixed(1)}×`;
const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function modelling() {
  const folder = positionals[0] ?? path.join(root, "examples");
  const lines = options.baseline ? fs.readFileSync(options.baseline, "utf8").split(/\r?\n/) : [];
  const baseline = new Map(lines.map((line) => line.split(",")).map(([a, b]) => [a, Number(b)]));
  const specs = fs.readdirSync(folder, { recursive: true }).filter((f) => f.endsWith(".essence"));
  const results = specs.sort().map((file) => {
    const spec = path.join(folder, file);
    const stem = path.basename(file, ".essence");
    const name = stem === "spec" ? path.basename(path.dirname(spec)) : stem;
    const theirs = baseline.get(name);
    const note = (seconds) => (theirs ? `${times(theirs / seconds)} faster` : "");
    return { name, theirs, seconds: row(name, refine(spec, "-a", "c"), note) };
  });
  const done = results.filter(({ seconds }) => seconds > 0).sort((a, b) => b.seconds - a.seconds);
  if (done.length === 0) return console.log("  no specification was refined");
  const mean = geometricMean(done.map(({ seconds }) => seconds));
  console.log(`  geometric mean of ${done.length} (of ${results.length}): ${mean.toFixed(3)} s`);
  console.log(`  slowest: ${done[0].name}, ${done[0].seconds.toFixed(3)} s`);
  const ratios = done.filter(({ theirs }) => theirs).map(({ theirs, seconds }) => theirs / seconds);
  if (ratios.length === 0) return;
  console.log(`  geometric-mean speed-up on ${ratios.length}: ${times(geometricMean(ratios))}`);
}

function channelled() {
  const flags = ["--all", "--channelling=yes", "--limit-models=200"];
  const count = () => fs.readdirSync(output).filter((name) => name.endsWith(".eprime")).length;
  row("SONET", refine(options.sonet, ...flags), () => `${count()} models`);
}

function translation() {
  const spec = options.knapsack ?? save("knapsack.essence", knapsack.specification);
  const models = inScratch("models");
  runOnce([tool, "modelling", spec, "-a", "c", "-o", models]);
  const eprime = `--eprime=${path.join(models, "model000001.eprime")}`;
  const model = fs.readFileSync(path.join(models, "model000001.eprime"), "utf8");
  const smallest = new Map();
  for (const count of options.items.split(",").map(Number)) {
    const param = save("knapsack.param", knapsack.parameters(count));
    const found = save("knapsack.eprime-solution", knapsack.primeSolution(model, count));
    const solution = inScratch("knapsack.solution");
    const common = [eprime, `--essence-param=${param}`];
    const commands = {
      "translate-parameter": [...common, `--eprime-param=${inScratch("knapsack.eprime-param")}`],
      "translate-solution": [
        ...common,
        `--eprime-solution=${found}`,
        `--essence-solution=${solution}`,
      ],
      "validate-solution": [`--essence=${spec}`, `--param=${param}`, `--solution=${solution}`],
    };
    for (const [command, flags] of Object.entries(commands)) {
      const first = smallest.get(command);
      const note = (seconds) => (first ? `${times(seconds / first)} the first size's time` : "");
      const label = `${command}, ${count.toLocaleString("en")} items`;
      const seconds = row(label, [tool, command, ...flags], note);
      if (!first) smallest.set(command, seconds);
    }
  }
}

function scaling() {
  let previous;
  for (const count of [0, 200, 2000]) {
    const spec = save("constraints.essence", constraints(count));
    const note = (seconds) =>
      previous
        ? `${((1000 * (seconds - previous.seconds)) / (count - previous.count)).toFixed(2)} ms for each added`
        : "";
    previous = { count, seconds: row(`${count} constraints`, refine(spec, "-a", "c"), note) };
  }
  for (const count of [10, 40, 160]) {
    const spec = save("union.essence", union(count));
    row(`the size of a union of ${count} sets, 8 models`, refine(spec));
  }
  row("40 levels of brackets", refine(save("brackets.essence", brackets(40)), "-a", "c"));
}

function solve() {
  const param = save("golomb.param", "letting n be 6\n");
  row("Golomb ruler, n = 6", [tool, "solve", options.golomb, param, "-o", output]);
}

const SECTIONS = { modelling, channelled, translation, scaling, solve };
const chosen = options.only?.split(",") ?? Object.keys(SECTIONS);
if (options.help || !chosen.every((name) => name in SECTIONS) || !(Number(options.runs) >= 1)) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}
const cpus = os.cpus();
console.log(
  `Node ${process.version}, ${cpus.length} × ${cpus[0]?.model}, median of ${options.runs}`,
);
row("node -e 0", ["-e", "0"]);
for (const name of chosen) {
  console.log(`\n${name}`);
  SECTIONS[name]();
}
