// Lets the tests load src/ as Node's own modules. Vitest's loader makes every use of an import a call
// of a getter, which slows the evaluator and the rewriter severalfold.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const source = path.join(root, "src");
/** Inside the package, so that the modules find its dependencies and its rules. */
const compiled = path.join(root, ".compiled");
const { version } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));

async function compile() {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["src/**/*.ts"],
    outbase: source,
    outdir: compiled,
    format: "esm",
    target: "node20",
    define: { TINCTURE_VERSION: JSON.stringify(version) },
    sourcemap: "linked",
    sourcesContent: false,
    logLevel: "warning",
    write: false,
  });
  const stale = new Set(fs.existsSync(compiled) ? filesIn(compiled) : []);
  for (const { path: file, text } of outputFiles) {
    // Another run of the tests may be reading the files that have not changed.
    if (stale.delete(file) && fs.readFileSync(file, "utf8") === text) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  for (const file of stale) fs.rmSync(file);
}

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.js(?:\.map)?$/.test(name))
    .map((name) => path.join(folder, name));

/** Vitest calls this before the first test. */
export async function setup(project) {
  await compile();
  project.onTestsRerun(compile);
}

/** A plugin that turns a test's import from src/ into one of the compiled module. */
export const compiledSource = {
  name: "compiled-source",
  enforce: "pre",
  resolveId(target, importer) {
    if (!importer || !target.startsWith(".")) return undefined;
    const within = path.relative(source, path.resolve(path.dirname(importer), target));
    return within.startsWith("..")
      ? undefined
      : path.join(compiled, within.replace(/\.ts$/, ".js"));
  },
};
