// Builds what `compare` loads by path: its measuring thread, and the HTML report's script and style.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const common = { absWorkingDir: root, bundle: true, logLevel: "warning" };

/** Every report holds a copy of these libraries, and their licences ask for a notice in each. */
function notices(inputs) {
  const folders = inputs.flatMap(
    (input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? [],
  );
  const holders = new Map();
  for (const folder of new Set(folders)) {
    const file = fs.readdirSync(path.join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
    const text = fs.readFileSync(path.join(root, folder, file), "utf8").trim();
    holders.set(text, [...(holders.get(text) ?? []), folder.replace(/.*node_modules\//, "")]);
  }
  return [...holders].map(([text, names]) => `/*! ${names.join(", ")}\n${text}\n*/\n`).join("");
}

async function buildReport(outDir) {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ["src/compare/report/page.ts", "src/compare/report/page.css"],
    outdir: outDir,
    entryNames: "report",
    minify: true,
    metafile: true,
    write: false,
  });
  const used = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  for (const { path: file, text } of outputFiles) {
    fs.writeFileSync(file, file.endsWith(".js") ? text + notices(used) : text);
  }
}

export async function buildExtras(outDir) {
  await Promise.all([
    buildReport(outDir),
    build({
      ...common,
      entryPoints: ["src/compare/runner-thread.ts"],
      outfile: path.join(outDir, "runner.cjs"),
      platform: "node",
      target: "node20",
      define: { "import.meta.url": "importMetaUrl" },
      banner: {
        js: `"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;`,
      },
    }),
  ]);
}
