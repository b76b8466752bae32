// Fits the cost estimate's weights to measured runs on half of some problems, and tests them on the rest.
//
// One model beats another if it finishes in two thirds of the time and 0.1 s sooner, or if neither
// finishes and its objective is better by 2%. The fit is held near the weights that it starts from.
// Runs have not moved the weights for globals, disjunctions, computed sums, products or tests against
// a constant. Those for lookups and for a given's scalars are held, since the runs hardly vary them.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { check, InputError, models, solve } from "../dist/index.js";
import { internals } from "./internals.mjs";

const USAGE = `usage: node bench/fit.mjs PROBLEMS [flags]

  PROBLEMS/NAME/         spec.essence, and one or more .param files
  --times FILE           keep the measured runs here, and reuse them
  --models N             of each instance (default 5)
  --limit-time SECONDS   of processor time for each run (default 3)
  --solver NAME          an embedded one, on one core (default auto)`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    times: { type: "string" },
    models: { type: "string", default: "5" },
    "limit-time": { type: "string", default: "3" },
    solver: { type: "string", default: "auto" },
  },
});
const [folder] = positionals;
if (!folder) {
  console.error(USAGE);
  process.exit(2);
}
const limit = Number(options["limit-time"]);

const source = await internals({
  check: "check/specification",
  parse: "syntax/parse/parser",
  readInstance: "translate/instance",
  loadRules: "files/rule-folders",
  spaceOf: "emit/models",
  pointOf: "space/ids",
  WEIGHTS: "space/cost",
});
const NAMES = Object.keys(source.WEIGHTS);
const LINEAR = NAMES.indexOf("linear");
/** The first chooses the encodings of givens, and the others between positions and successors. The runs hardly vary either. */
const HELD = ["parameter", "element", "entry"];
const rules = source.loadRules([]);

const fileOf = (name) => ({ name, text: fs.readFileSync(name, "utf8") });

const WARM_UP = check("find x, y : int(1..9) such that x * y = 12");

function processorSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** A run that does not finish counts as twice the limit, and has the objective that it got to. */
async function run(spec, parameters, model) {
  const settings = { solver: options.solver, jobs: 1 };
  // A run that was stopped has cost its worker, and starting another takes most of a second.
  await solve(WARM_UP, settings);
  const start = processorSeconds();
  const taken = () => processorSeconds() - start;
  const control = new AbortController();
  const watch = setInterval(() => taken() > limit && control.abort(), 50);
  let objective;
  const finished = await solve(spec, {
    ...settings,
    parameters,
    model,
    // Building a model hears no signal.
    timeLimit: 3 * limit,
    signal: control.signal,
    onProgress: (progress) => (objective = progress.objective ?? objective),
  }).then(
    ({ exhausted, status }) => exhausted || (status === "satisfiable" && objective === undefined),
    (error) => {
      if (error instanceof InputError || control.signal.aborted) return false;
      throw error;
    },
  );
  clearInterval(watch);
  return { seconds: finished && taken() < limit ? taken() : 2 * limit, objective };
}

/** The run of each of a portfolio's models, by its id. */
async function measure(specification, parameters) {
  const spec = check(specification);
  const select = { portfolio: Number(options.models) };
  const offered = [...models(spec, { select, channelling: false, forInstances: [parameters] })];
  const runs = {};
  for (const model of offered.length > 1 ? offered : [])
    runs[model.id] = await run(spec, parameters, model);
  return runs;
}

/** A cost is linear in the weights, but for `linear`, which scales it. This gives each model's constant, and its factor for each weight. */
function featuresOf(specification, parameters, ids) {
  const spec = source.check(source.parse(specification));
  const settings = {
    ...{ channelling: false, symmetryBreaking: true, unnamedSymmetryBreaking: "none" },
    ...{ represent: [], instances: [source.readInstance(spec, parameters).environment] },
  };
  const costs = (weights) => {
    const space = source.spaceOf(spec, rules, { ...settings, weights });
    return ids.map((id) => space.costAt(source.pointOf(space, id)));
  };
  const usual = costs(source.WEIGHTS);
  const nudged = NAMES.map((name) =>
    costs({ ...source.WEIGHTS, [name]: source.WEIGHTS[name] * 1.001 }),
  );
  return ids.map((_, at) => {
    // What each weight contributes at its present value.
    const shares = nudged.map((each) => Math.max(0, (each[at] - usual[at]) * 1000));
    const parts = shares.with(LINEAR, 0);
    const isLinear = shares[LINEAR] > 0;
    return { shares: parts, isLinear, constant: Math.max(1, usual[at] - sum(parts)) };
  });
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** `scales` multiplies each of the present weights. */
const logCost = ({ shares, constant, isLinear }, scales) =>
  Math.log(constant + sum(shares.map((share, at) => share * scales[at]))) +
  (isLinear ? Math.log(scales[LINEAR]) : 0);

/** Smaller differences than these are noise. A score is an objective that is to be least. */
function isBetter(a, b) {
  if (Math.min(a.seconds, b.seconds) < 2 * limit)
    return 1.5 * a.seconds < b.seconds && a.seconds + 0.1 < b.seconds;
  return a.score + 0.02 * Math.abs(a.score) < b.score;
}

const pairsIn = (runs) =>
  runs.flatMap((a) => runs.filter((b) => isBetter(a, b)).map((b) => [a, b]));

/** How strongly a weight is held near its present value, since a few problems settle few weights. */
const INERTIA = 0.1;

/** The logistic loss of ordering pairs by cost. Each instance counts the same. */
function loss(instances, scales) {
  const ofPair = ([fast, slow]) =>
    Math.log1p(Math.exp(logCost(fast, scales) - logCost(slow, scales)));
  const ofInstance = (runs) => sum(pairsIn(runs).map(ofPair)) / pairsIn(runs).length;
  return sum(instances.map(ofInstance)) + INERTIA * sum(scales.map((each) => Math.log(each) ** 2));
}

/** Changes one weight at a time, in ever smaller steps, for as long as that helps. */
function fit(instances) {
  let scales = NAMES.map(() => 1);
  for (const step of [2, 1.4, 1.2]) {
    for (;;) {
      const neighbours = scales.flatMap((scale, at) =>
        (HELD.includes(NAMES[at]) ? [] : [scale * step, scale / step]).map((changed) =>
          scales.with(at, changed),
        ),
      );
      const better = neighbours.find((each) => loss(instances, each) < loss(instances, scales));
      if (!better) break;
      scales = better;
    }
  }
  return scales;
}

function accuracy(instances, scales) {
  const cost = (run) => logCost(run, scales);
  const pairs = instances.flatMap(pairsIn);
  const right = pairs.filter(([fast, slow]) => cost(fast) < cost(slow)).length;
  const unbeaten = instances.filter((runs) => {
    const picked = runs.reduce((a, b) => (cost(b) < cost(a) ? b : a));
    return !runs.some((other) => isBetter(other, picked));
  });
  return `${right} of ${pairs.length} pairs in order; no model beats the pick on ${unbeaten.length}`;
}

const kept = options.times && fs.existsSync(options.times);
const times = kept ? JSON.parse(fs.readFileSync(options.times, "utf8")) : {};
const problems = [];
for (const name of fs.readdirSync(folder).sort()) {
  const inside = (file) => fileOf(path.join(folder, name, file));
  const instances = [];
  for (const file of fs
    .readdirSync(path.join(folder, name))
    .filter((each) => each.endsWith(".param"))) {
    const [specification, parameters] = [inside("spec.essence"), inside(file)];
    const measured = (times[`${name}/${file}`] ??= await measure(specification, parameters));
    if (options.times) fs.writeFileSync(options.times, JSON.stringify(times, null, 1));
    const { statements } = source.check(source.parse(specification));
    const sign = statements.some(({ kind }) => kind === "maximising") ? -1 : 1;
    const runs = Object.values(measured).map(({ seconds, objective }) => ({
      seconds,
      score: objective === undefined ? Infinity : sign * objective,
    }));
    if (pairsIn(runs).length === 0) continue;
    const features = featuresOf(specification, parameters, Object.keys(measured));
    instances.push(runs.map((run, at) => ({ ...run, ...features[at] })));
  }
  if (instances.length > 0) problems.push({ name, instances });
}
if (problems.length < 2) {
  console.error("fewer than two problems have models that differ in time");
  process.exit(1);
}

const halves = ["fitted on", "held out"].map((label, half) => {
  const own = problems.filter((_, at) => at % 2 === half);
  console.log(`${label}: ${own.map(({ name }) => name).join(", ")}`);
  return { label, instances: own.flatMap(({ instances }) => instances) };
});
const scales = fit(halves[0].instances);
for (const [at, name] of NAMES.entries()) {
  const present = source.WEIGHTS[name];
  console.log(
    `  ${name.padEnd(10)} ${present} -> ${Number((present * scales[at]).toPrecision(2))}`,
  );
}
for (const { label, instances } of halves) {
  console.log(`${label}, ${instances.length} instances`);
  console.log(
    `  present weights: ${accuracy(
      instances,
      scales.map(() => 1),
    )}`,
  );
  console.log(`  fitted weights:  ${accuracy(instances, scales)}`);
}
