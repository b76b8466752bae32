// Builds what is loaded by path: the threads of `compare` and of a rival model, and the HTML report's script and style.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { notices } from "./notices.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const common = { absWorkingDir: root, bundle: true, logLevel: "warning" };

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
  for (const { path: file, text } of outputFiles) {
    fs.writeFileSync(file, file.endsWith(".js") ? text + notices(metafile) : text);
  }
}

export async function buildExtras(outDir) {
  await Promise.all([
    buildReport(outDir),
    build({
      ...common,
      entryPoints: {
        runner: "src/compare/runs/runner-thread.ts",
        rival: "src/solve/race/thread-main.ts",
      },
      outdir: outDir,
      outExtension: { ".js": ".cjs" },
      platform: "node",
      target: "node20",
      define: { "import.meta.url": "importMetaUrl" },
      banner: {
        js: `"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;`,
      },
    }),
  ]);
}
