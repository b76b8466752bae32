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

export async function buildExtras(outDir) {
  const compiler = await importSource("src/files/rule-folders.ts");
  const files = [
    [compiler.COMPILED_RULES, compiler.compileBuiltInRules()],
    ...compiler.compileBuiltInTrees(),
  ];
  for (const [name, text] of files) {
    fs.mkdirSync(path.dirname(path.join(outDir, name)), { recursive: true });
    fs.writeFileSync(path.join(outDir, name), text);
  }
}
