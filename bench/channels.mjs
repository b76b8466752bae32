// Measures how well channels propagate, in Gecode's nodes.
//
// A high ratio mostly comes from the order of search, and not from the channel:
// - `ExplicitWithMarker` fixes the number of members first, which a weighted sum of flags cannot use.
// - `Matrix` tries the least result first, and `BoolMatrix` reaches the greatest first.
// - A list of tuples may be searched one component at a time, while a function is indexed by the last.
// A function that is searched against a sorted list of its tuples is tied by a plain equality, which is weak.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { check, countModels, models } from "../dist/index.js";
import { internals } from "./internals.mjs";

const USAGE = `usage: node bench/channels.mjs PROBLEMS [PATTERN] [flags]

  PROBLEMS/NAME/         spec.essence, and .param files, of which the first is used. Without one that it needs, it is left out
  --others N             how many other choices of each variable meet the recommended one (default 2)
  --limit-time SECONDS   for an unchannelled model, whose pairs are left out if it does not finish (default 3)
  --patience N           a channelled model gets this many times as long (default 10)
  --above RATIO          list the models above this ratio (default 10)

Each model searches one encoding of a variable and has all of its constraints on another, which is the
hardest case for a channel. Its ratio is its nodes over those of the worse of the two alone.`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    others: { type: "string", default: "2" },
    "limit-time": { type: "string", default: "3" },
    patience: { type: "string", default: "10" },
    above: { type: "string", default: "10" },
  },
});
const [folder, pattern = ""] = positionals;
if (!folder) {
  console.error(USAGE);
  process.exit(2);
}

const FINISHED = ["optimal", "satisfiable", "unsatisfiable"];

function firstOf(all, test) {
  for (const each of all) if (test(each)) return each;
  return undefined;
}

const choiceIn = ({ choices }, name) =>
  choices.find(({ variable }) => variable === name).representations[0];

/** Each channelled model, with the two unchannelled ones that it joins. Other variables stay as recommended. */
function* trialsOf(spec, parameters) {
  const usual = { implied: false, forInstances: [parameters] };
  const [base] = models(spec, { ...usual, select: "recommended" });
  for (const { variable } of base.choices) {
    const rest = base.choices
      .filter((each) => each.variable !== variable)
      .map((each) => `${each.variable}=${each.representations[0]}`);
    const select = { portfolio: Number(options.others) + 1 };
    const alone = [...models(spec, { ...usual, channelling: false, represent: rest, select })];
    const own = choiceIn(base, variable);
    for (const other of alone.filter((each) => choiceIn(each, variable) !== own)) {
      const pair = [own, choiceIn(other, variable)];
      const both = { ...usual, represent: [...rest, ...pair.map((each) => `${variable}=${each}`)] };
      if (countModels(spec, both) === countModels(spec, { ...both, channelling: false })) continue;
      // The first channelled model differs from the recommended one only in its search.
      const { label } = firstOf(models(spec, both), ({ channelled }) => channelled);
      const terms = label.split("; ");
      const at = terms.findIndex((term) => term.startsWith(`${variable}=`));
      const places = terms[at].split("@")[1];
      for (const [searched, used] of [pair, pair.toReversed()]) {
        const text = terms.with(at, `${variable}=${searched} + ${used}@${places}`).join("; ");
        const [model] = models(spec, { ...usual, select: { label: text } });
        yield { model, alone: [base, other] };
      }
    }
  }
}

// Nodes need neither the warm-up nor the second, timed run that `compare` would add.
const { attempt } = await internals({ attempt: "compare/runs/attempt" });
const UNWATCHED = { signal: new AbortController().signal, onStart() {}, onLaunch() {} };

async function measure(name) {
  const read = (file) => ({
    name: file,
    text: fs.readFileSync(path.join(folder, name, file), "utf8"),
  });
  const instance = fs
    .readdirSync(path.join(folder, name))
    .sort()
    .find((file) => /\.param$/.test(file));
  const specification = read("spec.essence");
  if (!instance && /^\s*given\b/m.test(specification.text)) return [];
  const parameters = instance && read(instance);
  const spec = check(specification);
  const runs = new Map();
  const runOf = async ({ label, text }, timeLimit) => {
    const model = { name: "model", text };
    const task = { specification, parameters, model, settings: { solver: "gecode" }, timeLimit };
    if (!runs.has(label)) runs.set(label, await attempt(task, UNWATCHED, "counts"));
    const run = runs.get(label);
    if (![...FINISHED, "timeout"].includes(run.status))
      throw new Error(`${name}: ${label}: ${run.status}: ${run.message}`);
    return run;
  };
  const limit = Number(options["limit-time"]);
  /** The nodes of the worse, if all finish. */
  const mostNodes = async (alone) => {
    let most = 1;
    for (const model of alone) {
      const { status, nodes = 0 } = await runOf(model, limit);
      if (!FINISHED.includes(status)) return undefined;
      most = Math.max(most, nodes);
    }
    return most;
  };
  const rows = [];
  for (const { model, alone } of trialsOf(spec, parameters ?? "")) {
    const against = await mostNodes(alone);
    if (against === undefined) {
      leftOut++;
      continue;
    }
    const { status, nodes } = await runOf(model, limit * Number(options.patience));
    const ratio = FINISHED.includes(status) ? Math.max(1, nodes ?? 0) / against : Infinity;
    rows.push({ name, label: model.label, status, nodes, against, ratio });
  }
  return rows;
}

const rows = [];
let leftOut = 0;
for (const name of fs.readdirSync(folder).sort()) {
  if (!new RegExp(pattern).test(name)) continue;
  for (const row of await measure(name)) {
    rows.push(row);
    if (row.ratio <= Number(options.above)) continue;
    const nodes = `${row.nodes ?? "no"} nodes against ${row.against}`;
    console.log(`${name}: ${row.label}: ${row.status}, ${nodes}`);
  }
}
const ratios = rows.map(({ ratio }) => ratio).sort((a, b) => a - b);
const finished = ratios.filter(Number.isFinite);
const rounded = (ratio) => Number(ratio?.toFixed(2));
console.log({
  specifications: new Set(rows.map(({ name }) => name)).size,
  models: rows.length,
  leftOut,
  unfinished: ratios.length - finished.length,
  median: rounded(ratios[Math.floor(ratios.length / 2)]),
  geometricMean: rounded(
    Math.exp(finished.reduce((sum, each) => sum + Math.log(each), 0) / finished.length),
  ),
  aboveTwo: ratios.filter((ratio) => ratio > 2).length,
  aboveTen: ratios.filter((ratio) => ratio > 10).length,
});
