// Chooses streamliners on small generated instances, and times the first choice on larger ones.
//   node bench/streamliners.mjs SPEC --small n=4..9 --large n=11..12
// Each of the two flags may be repeated, and takes what `tincture instances --range` does.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const [SMALL, LARGE] = [
  { count: 9, seconds: 2 },
  { count: 2, seconds: 20 },
];

const ranges = { type: "string", multiple: true, default: [] };
const { values, positionals } = parseArgs({
  options: { small: ranges, large: ranges },
  allowPositionals: true,
});
const [spec] = positionals;
const tool = fileURLToPath(new URL("../dist/tincture.cjs", import.meta.url));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-bench-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

function tincture(...args) {
  const run = spawnSync(process.execPath, [tool, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (run.status !== 0 && run.status !== 3) throw new Error(run.stderr);
  return run.stdout;
}

function instances(name, { count }) {
  const flags = values[name].map((range) => `--range=${range}`);
  const folder = path.join(scratch, name);
  return tincture("instances", spec, `--count=${count}`, ...flags, "-o", folder)
    .trim()
    .split("\n");
}

/** Building and searching, as `solve` reports them. Both runs use the model that was raced. */
function timed(parameters, model, ...flags) {
  const folder = fs.mkdtempSync(path.join(scratch, "solve-"));
  const limits = ["--solver=gecode", `--limit-time=${LARGE.seconds}`, `--model-id=${model}`];
  tincture("solve", spec, parameters, ...limits, "-v", "-o", folder, ...flags);
  const file = fs.readdirSync(folder).find((name) => name.endsWith(".stats.json"));
  const { outcome, objective, totalTime } = JSON.parse(
    fs.readFileSync(path.join(folder, file), "utf8"),
  );
  return `${outcome}${objective === null ? "" : ` ${objective}`} ${totalTime.toFixed(2)} s`;
}

const race = ["--streamliners", `--limit-time=${SMALL.seconds}`, "--output-format=json"];
const small = instances("small", SMALL);
const { shortList, singles, combinations, model } = JSON.parse(
  tincture("compare", spec, ...small, ...race, "-o", path.join(scratch, "race")),
);
const best = shortList[0]?.streamliners ?? [];
const choice = best.map(({ name }) => name).join(" + ") || "nothing helped";
console.log(`${spec}: of ${singles} singles and ${combinations} combinations, ${choice}`);
for (const parameters of best.length > 0 ? instances("large", LARGE) : []) {
  const numbers = [...fs.readFileSync(parameters, "utf8").matchAll(/(\w+) be (\d+)/g)];
  const flag = `--generate-streamliners=${best.map(({ number }) => number).join()}`;
  console.log(
    `  ${numbers.map(([, name, value]) => `${name}=${value}`).join(" ")}:`,
    `complete ${timed(parameters, model)}, streamlined ${timed(parameters, model, flag)}`,
  );
}
