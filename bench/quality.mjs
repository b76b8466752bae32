// Times a baseline model against Tincture's, under one solver, with build time counted.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `usage: node bench/quality.mjs BASELINES SPECIFICATIONS [PATTERN...] [flags]

  BASELINES/NAME/        instance.param, conjure.eprime and conjure.eprime-param
  SPECIFICATIONS/NAME/   spec.essence, and perhaps expected.json with "flags"
  PATTERN                only the names that match one of these regular expressions
  --portfolio            also race a portfolio of 8, and time its best again alone
  --set NAME:param=N     change an integer parameter in both parameter files; repeatable
  --limit-time SECONDS   for each run (default 60); an unsolved run counts as the limit
  --solver, --savilerow, --minizinc, --solver-options   as for tincture solve`;

const PASSED_ON = ["solver", "savilerow", "minizinc", "solver-options", "limit-time"];
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ...Object.fromEntries(PASSED_ON.map((name) => [name, { type: "string" }])),
    portfolio: { type: "boolean" },
    set: { type: "string", multiple: true, default: [] },
  },
});
const [baselines, specifications, ...patterns] = positionals;
const command = fileURLToPath(new URL("../dist/tincture.cjs", import.meta.url));

function quit(message) {
  console.error(message);
  process.exit(2);
}

if (!specifications) quit(USAGE);
const present = fs
  .readdirSync(baselines)
  .filter((name) => fs.existsSync(path.join(baselines, name, "conjure.eprime")));
const names = present
  .filter((name) => patterns.length === 0 || patterns.some((each) => new RegExp(each).test(name)))
  .sort();
if (names.length === 0) quit("no benchmark matches");
const changes = options.set.map((text) => {
  const [, name, parameter, value] = /^([^:]+):(\w+)=(-?\d+)$/.exec(text) ?? [];
  if (!present.includes(name))
    quit(`--set ${text}: expected NAME:param=integer, with a benchmark's NAME`);
  return { name, parameter, value };
});

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-quality-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

function parameterFile(name, file) {
  let text = fs.readFileSync(path.join(baselines, name, file), "utf8");
  for (const { parameter, value } of changes.filter((change) => change.name === name)) {
    const letting = new RegExp(
      `^(\\s*letting\\s+${parameter}\\s+(?:be|=)\\s*)-?\\d+(?=\\s*(?:\\$.*)?$)`,
      "m",
    );
    if (!letting.test(text)) quit(`${name}/${file} has no integer parameter '${parameter}'`);
    text = text.replace(letting, (_, start) => start + value);
  }
  fs.writeFileSync(path.join(scratch, file), text);
  return path.join(scratch, file);
}

/** The best run of a comparison, made one run at a time with nothing reused. */
function time(...args) {
  const settings = PASSED_ON.flatMap((name) => (options[name] ? `--${name}=${options[name]}` : []));
  const output = ["-o", path.join(scratch, "out"), "--output-format=json", "--rerun", "--jobs=1"];
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [command, "compare", ...args, ...settings, ...output],
    {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    },
  );
  if (!stdout) return { fault: stderr.trim().split("\n")[0] };
  const { runs, ranking, models, timeLimit, disagreements } = JSON.parse(stdout);
  const run = runs.find(({ model }) => model === ranking[0].model);
  const solved = ranking[0].solved > 0;
  return {
    ...run,
    solved,
    seconds: solved ? run.buildSeconds + run.searchSeconds : timeLimit,
    id: models.find(({ name }) => name === run.model).id,
    fault: disagreements[0]?.message ?? run.message,
  };
}

const row = (name, cells, note = "") =>
  console.log(
    `${name.padEnd(28)}${cells.map((cell) => cell.padStart(13)).join("")}  ${note}`.trimEnd(),
  );
const shown = ({ seconds, solved }) =>
  seconds === undefined ? "error" : `${solved ? "" : ">"}${seconds.toFixed(2)}`;
const answer = ({ status, objective }) => `${status} ${objective ?? ""}`.trim();

const contenders = [
  ["recommended", "-a", "c"],
  ...(options.portfolio ? [["portfolio", "--portfolio=8"]] : []),
];
const speedUps = contenders.map(() => []);
row("seconds", ["baseline", ...contenders.flatMap(([label]) => [label, "speed-up"])]);
for (const name of names) {
  const expected = path.join(specifications, name, "expected.json");
  const { flags = [] } = fs.existsSync(expected)
    ? JSON.parse(fs.readFileSync(expected, "utf8"))
    : {};
  const [theirs, ours] = ["conjure.eprime-param", "instance.param"].map((file) =>
    parameterFile(name, file),
  );
  const baseline = time(path.join(baselines, name, "conjure.eprime"), theirs);
  const spec = path.join(specifications, name, "spec.essence");
  const results = contenders.map(([label, ...choice]) => {
    const result = time(spec, ours, ...flags, ...choice);
    if (label !== "portfolio" || !result.solved || result.fault) return result;
    // Alone, like the baseline: in the race it had a warm solver, and was picked partly for luck.
    return time(spec, ours, ...flags, `--model-id=${result.id}`);
  });

  const faults = [baseline, ...results].flatMap(({ fault }) => fault ?? []);
  const answers = new Set([baseline, ...results].filter(({ solved }) => solved).map(answer));
  if (answers.size > 1) faults.push(`ANSWERS DIFFER: ${[...answers].join(", ")}`);
  if (faults.length > 0) process.exitCode = 1;
  const cells = results.flatMap((result, at) => {
    const speedUp = baseline.seconds / result.seconds;
    if (Number.isNaN(speedUp)) return [shown(result), ""];
    speedUps[at].push(speedUp);
    return [shown(result), speedUp.toFixed(2)];
  });
  const best = results[1]?.id === undefined ? [] : [`best is --model-id ${results[1].id}`];
  row(name, [shown(baseline), ...cells], [...best, ...faults].join("; "));
}

const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const summary = (label, of) =>
  row(label, [
    "",
    ...speedUps.flatMap((values) => [
      `of ${values.length}`,
      values.length > 0 ? of(values).toFixed(2) : "",
    ]),
  ]);
summary("geometric mean", geometricMean);
summary("worst", (values) => Math.min(...values));
