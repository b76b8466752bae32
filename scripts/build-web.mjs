// Builds what runs in a browser: the library's entry for it, and the playground.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { importSource } from "./build-rules.mjs";
import { notices } from "./notices.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (...parts) =>
  fs.readFileSync(path.resolve(root, ...parts), "utf8").replaceAll("\r\n", "\n");

/** Where `x.browser.ts` lies beside `x.ts`, it takes its place. */
const twins = {
  name: "twins",
  setup(builder) {
    builder.onResolve({ filter: /^\..*\.js$/ }, ({ path: target, resolveDir }) => {
      const twin = path.join(resolveDir, target.replace(/\.js$/, ".browser.ts"));
      return fs.existsSync(twin) ? { path: twin } : undefined;
    });
  },
};

const asDefinitions = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]));

/** The bundle's text. With this platform, an import of Node's is an error. */
async function bundled(entry, values, options = {}) {
  const { outputFiles, metafile } = await build({
    ...{ absWorkingDir: root, entryPoints: [entry], bundle: true, platform: "browser" },
    ...{ target: "es2023", minifyWhitespace: true, minifySyntax: true, logLevel: "warning" },
    ...{ write: false, metafile: true, plugins: [twins], define: asDefinitions(values) },
    ...options,
  });
  return outputFiles[0].text + notices(metafile);
}

/** One for each parameter file, and for each folder of tables. */
function examples() {
  const all = fs
    .readdirSync(path.join(root, "examples"), { recursive: true })
    .map((file) => path.parse(file));
  const order = ["small", "medium", "large"];
  const sorted = all
    .filter(({ ext }) => ext === ".param")
    .sort((a, b) => a.dir.localeCompare(b.dir) || order.indexOf(a.name) - order.indexOf(b.name));
  const tablesIn = (folder) => all.filter(({ dir, ext }) => dir === folder && ext === ".csv");
  const folders = [...new Set(all.map(({ dir }) => dir))].filter((dir) => tablesIn(dir).length > 0);
  const textOf = ({ dir, base }) =>
    base
      ? read("examples", dir, base)
      : tablesIn(dir)
          .map((table) => `# ${table.base}\n${textOf(table)}`)
          .join("\n");
  // SONET has many models, of a size that fits a screen.
  return [
    ...sorted.filter(({ dir }) => dir === "sonet"),
    ...sorted.filter(({ dir }) => dir !== "sonet"),
    ...folders.map((dir) => ({ dir, name: "small" })),
  ].map(({ dir, name, base }) => ({
    title: name === "small" ? dir : `${dir} (${name})`,
    specification: read("examples", dir, `${dir}.essence`),
    parameters: textOf({ dir, base }),
    rules: "",
    picks: {},
  }));
}

/** The scripts run in the order of their names, so the rules have been compiled. */
export async function buildExtras(outDir) {
  const site = path.join(outDir, "playground");
  const inside = {
    TINCTURE_RULES: read(outDir, "rules.json"),
    MINIZINC_VERSION: JSON.parse(read("package.json")).dependencies.minizinc,
  };
  const { patternsOf } = await importSource("src/editor/words.ts");
  const shown = {
    ESSENCE_PATTERNS: patternsOf().map(([colour, { source }]) => [colour, source]),
    EXAMPLES: examples(),
    SAMPLE_RULE: read("src/playground/page/sample-rule.yaml"),
  };
  const [library, worker, page] = await Promise.all([
    bundled("src/browser.ts", inside, { format: "esm", lineLimit: 500 }),
    bundled("src/playground/worker.ts", inside, { minify: true }),
    bundled("src/playground/page/main.ts", shown, { minify: true }),
  ]);
  fs.writeFileSync(path.join(outDir, "browser.js"), library);
  fs.mkdirSync(site, { recursive: true });
  fs.writeFileSync(
    path.join(site, "engine.js"),
    `self.tinctureEngine = ${JSON.stringify(worker)};\n`,
  );
  fs.writeFileSync(path.join(site, "page.js"), page);
  for (const name of ["index.html", "page.css"])
    fs.copyFileSync(path.join(root, "src/playground/page", name), path.join(site, name));
}
