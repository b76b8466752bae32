// Generates instances for every specification under a folder, and has each one's model take and solve them.
//   node bench/instances.mjs FOLDER
import fs from "node:fs";
import path from "node:path";
import { check, InputError, instances, models, solve, translateParameter } from "../dist/index.js";

const [COUNT, SECONDS] = [5, 1];

const [folder = "examples"] = process.argv.slice(2);
const files = fs
  .readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".essence"));
const totals = { specifications: files.length, served: 0, withSolution: 0, slowest: 0 };
for (const file of files.sort()) {
  const spec = check({ name: file, text: fs.readFileSync(path.join(folder, file), "utf8") });
  try {
    const started = performance.now();
    const generated = await instances(spec, { count: COUNT });
    totals.slowest = Math.max(totals.slowest, Math.round(performance.now() - started) / 1000);
    const [model] = models(spec, { select: "recommended" });
    const distinct = new Set(generated.map((each) => translateParameter(model, each))).size;
    let solved = 0;
    for (const parameters of generated) {
      const { solutions } = await solve(spec, {
        parameters,
        model,
        solver: "gecode",
        timeLimit: SECONDS,
      });
      solved += solutions.length;
    }
    console.log(`${file}: ${distinct} distinct, ${solved} with a solution`);
    totals.served += Number(distinct === COUNT);
    totals.withSolution += Number(solved > 0);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(`${file}: ${error.diagnostics[0].message}`);
  }
}
console.log(totals);
