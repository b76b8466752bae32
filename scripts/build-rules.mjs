// Compiles the built-in rules to JSON, so that starting the command need not parse YAML or their Essence.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));

/** Imports a module of src/. Its bundle is put inside the package, to find the dependencies. */
export async function importSource(entry) {
  const outfile = path.join(root, "dist", `temporary-${process.pid}.mjs`);
  await build({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    packages: "external",
    logLevel: "warning",
  });
  try {
    return await import(`${pathToFileURL(outfile).href}?${entry}`);
  } finally {
    fs.rmSync(outfile);
  }
}

const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** JSON or JavaScript in ASCII, which loads several times faster. */
export const inAscii = (text) => text.replace(/[\x80-\uffff]/g, escape);

export async function buildExtras(outDir) {
  const { compileBuiltInRules } = await importSource("src/files/rule-folders.ts");
  fs.rmSync(path.join(outDir, "trees"), { recursive: true, force: true });
  for (const [name, text] of compileBuiltInRules()) {
    fs.mkdirSync(path.dirname(path.join(outDir, name)), { recursive: true });
    fs.writeFileSync(path.join(outDir, name), name.endsWith(".json") ? inAscii(text) : text);
  }
}
