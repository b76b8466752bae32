// Runs the property test over many seeds. `node scripts/property.mjs --help` lists the options.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Command } from "commander";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

const flags = new Command("property")
  .description("checks the models of random specifications against the evaluator")
  .option("--from <seed>", "the first seed", Number, 0)
  .option("--count <n>", "how many specifications", Number, 1000)
  .option(
    "--every <n>",
    "the step between seeds; seeds 4, 9, 14, … are in modellers' idioms",
    Number,
    1,
  )
  .option("--spec <file>", "check this specification instead")
  .option("--param <file>", "its parameters")
  .option("--families <names>", "of recommended,unchannelled,channelled,kernel (default: all)")
  .option("--rotate", "one of the families for each seed, in turn: about three times as fast")
  .option("--models <n>", "how many models of each family", Number, 1)
  .option("--solver <name>", "'embedded' or a name that 'solve' takes (default: the enumerator)")
  .option("--savilerow-jar <path>", "solve through Savile Row")
  .option("--show <n>", "failures to show of each kind; 4 times as many wrong answers", Number, 1)
  .option("--shrink <seconds>", "the time for shrinking each of them", Number, 5)
  .option("-o, --output <dir>", "where their files go", path.join(root, "tincture-output/property"))
  .parse()
  .opts();

// The bundle lies inside the package, so that it finds the dependencies and the rules.
const bundle = path.join(root, "dist", `property-${process.pid}.mjs`);
await build({
  absWorkingDir: root,
  entryPoints: ["test/property/campaign.ts"],
  outfile: bundle,
  ...{ bundle: true, platform: "node", format: "esm", packages: "external", sourcemap: "inline" },
});
process.setSourceMapsEnabled(true);
const { Campaign, describe, enumerator, FAMILIES, realSolver } = await import(
  pathToFileURL(bundle).href
).finally(() => fs.rmSync(bundle));

const real = flags.solver ?? (flags.savilerowJar && "minion");
const campaign = new Campaign({
  families: flags.families?.split(",") ?? FAMILIES,
  rotate: flags.rotate,
  models: flags.models,
  solver: real
    ? realSolver({ solver: real.replace("embedded", "gecode"), savilerow: flags.savilerowJar })
    : enumerator,
});

if (flags.spec) {
  const read = (file) => (file ? fs.readFileSync(file, "utf8") : "");
  await campaign.run(flags.from, {
    specification: read(flags.spec),
    parameters: read(flags.param),
  });
} else {
  for (let done = 0; done < flags.count;) {
    await campaign.run(flags.from + done * flags.every);
    if (++done % 1000 === 0) console.error(campaign.summary().split("\n")[0]);
  }
}
const { user, system } = process.cpuUsage();

function save({ problem, failure }) {
  fs.mkdirSync(flags.output, { recursive: true });
  const files = {
    essence: problem.specification,
    param: problem.parameters,
    eprime: failure.model?.text,
    "eprime-param": failure.primeParameters,
  };
  for (const [extension, text] of Object.entries(files)) {
    fs.writeFileSync(path.join(flags.output, `${problem.seed}.${extension}`), text ?? "");
  }
}

const length = ({ problem }) => problem.specification.length + problem.parameters.length;
for (const [kind, findings] of [...campaign.findings].sort((a, b) => b[1].length - a[1].length)) {
  findings.sort((a, b) => length(a) - length(b));
  const seeds = findings.slice(0, 10).map(({ problem }) => problem.seed);
  console.log(`==== ${findings.length} × ${kind} (seeds ${seeds.join(" ")})`);
  const shown = new Set();
  // Wrong answers look alike whatever their cause.
  for (const finding of findings.slice(0, flags.show * (kind.endsWith("solutions") ? 4 : 1))) {
    const small = await campaign.shrunk(finding, flags.shrink);
    const outline = small.problem.specification.replace(/\d+/g, "");
    if (shown.has(outline)) continue;
    shown.add(outline);
    save(small);
    console.log(describe(small));
  }
}
console.log(
  `${campaign.summary()}\n${((user + system) / 1e6).toFixed(1)} s of CPU before shrinking`,
);
if (campaign.findings.size > 0) console.log(`the cases shown are in ${flags.output}`);
process.exit(campaign.findings.size > 0 ? 1 : 0);
