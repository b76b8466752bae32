// Builds dist/: the command, its code cache, the library and the language server. With --types, declarations too.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { inAscii } from "./build-rules.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const inRoot = (...parts) => path.join(root, ...parts);
const dist = inRoot("dist");
const { version, dependencies } = JSON.parse(fs.readFileSync(inRoot("package.json"), "utf8"));

/** Every command needs these, and one file loads faster than many. */
const BUNDLED = ["commander", "immer", "typescript-parsec"];
/** Slow to load and seldom needed, so they load when an export is first read. */
const DEFERRED = /^(?:yaml|papaparse|node:(?:child_process|crypto|module|v8|worker_threads))$/;

const deferImports = {
  name: "defer-imports",
  setup(builder) {
    builder.onResolve({ filter: DEFERRED }, ({ path, namespace }) =>
      namespace === "deferred" ? { path, external: true } : { path, namespace: "deferred" },
    );
    // The proxy is the prototype, because esbuild copies a module's own properties at once.
    builder.onLoad({ filter: /./, namespace: "deferred" }, ({ path }) => ({
      contents: `module.exports = Object.create(new Proxy({}, {
        get: (_, key) => (key === "__esModule" ? false : require(${JSON.stringify(path)})[key]),
      }));`,
    }));
  },
};

/** The launcher gives the larger bundle to a `modelling` that reads parameters, so its own needs no reader. */
const withoutParameters = {
  name: "without-parameters",
  setup(builder) {
    const filter = /\/tables\/.*\.js$|\/files\/parameters\.js$/;
    builder.onResolve({ filter }, () => ({ path: "nothing", namespace: "unused" }));
    builder.onLoad({ filter: /./, namespace: "unused" }, () => ({
      contents: "module.exports = {}",
    }));
  },
};

const BANNER = `"use strict"; const importMetaUrl = require("node:url").pathToFileURL(__filename).href;`;

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

/** The bundles that the launcher chooses between. */
const STEMS = ["cli", "modelling"];

async function buildCommand() {
  for (const stem of STEMS) fs.rmSync(path.join(dist, `${stem}.cache`), { force: true });
  const options = {
    ...common,
    outdir: dist,
    outExtension: { ".js": ".cjs" },
    format: "cjs",
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    // Less to read at each start. Names stay, for stack traces.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    // A cached script has no loader for import().
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "importMetaUrl", TINCTURE_VERSION: JSON.stringify(version) },
    banner: { js: BANNER },
  };
  await Promise.all([
    build({
      ...options,
      entryPoints: { cli: "src/cli/main.ts", tincture: "src/cli/launcher.ts" },
      plugins: [deferImports],
    }),
    build({
      ...options,
      entryPoints: { modelling: "src/cli/main-modelling.ts" },
      plugins: [deferImports, withoutParameters],
    }),
  ]);
  // esbuild has escaped all but the regular expressions.
  for (const bundle of STEMS.map((stem) => path.join(dist, `${stem}.cjs`)))
    fs.writeFileSync(bundle, inAscii(fs.readFileSync(bundle, "utf8")));
  fs.chmodSync(path.join(dist, "tincture.cjs"), 0o755);
}

async function buildLibrary() {
  await build({
    ...common,
    entryPoints: ["src/index.ts"],
    outfile: path.join(dist, "index.js"),
    format: "esm",
    packages: "external",
  });
}

async function buildLanguageServer() {
  await build({
    ...common,
    entryPoints: ["src/lsp/server.ts"],
    outfile: path.join(dist, "lsp.cjs"),
    external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
    define: { "import.meta.url": "importMetaUrl" },
    banner: { js: BANNER },
  });
}

async function buildExtras() {
  for (const file of fs.readdirSync(inRoot("scripts")).sort()) {
    if (!/^build-.*\.mjs$/.test(file)) continue;
    const script = await import(pathToFileURL(inRoot("scripts", file)).href);
    await script.buildExtras(dist);
  }
}

/** V8 caches only the functions that have run, so the cache is taken after a typical job. */
function buildCodeCache(command) {
  const output = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-build-"));
  const job = [command, inRoot("scripts/warm-up.essence"), "-o", output];
  const { status, stderr } = spawnSync(
    process.execPath,
    [path.join(dist, "tincture.cjs"), ...job],
    {
      env: { ...process.env, TINCTURE_WRITE_CODE_CACHE: "1" },
      encoding: "utf8",
    },
  );
  fs.rmSync(output, { recursive: true, force: true });
  if (status !== 0) console.warn(`warning: the code cache's warm-up run failed:\n${stderr}`);
}

function buildTypes() {
  fs.rmSync(path.join(dist, "types"), { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  // `npm run typecheck` does the checking, which an install need not wait for.
  const { status } = spawnSync(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], {
    cwd: root,
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}

fs.mkdirSync(dist, { recursive: true });
await buildExtras();
await Promise.all([buildCommand(), buildLibrary(), buildLanguageServer()]);
buildCodeCache("modelling");
// Cut short, the name leads to the bundle that has every command.
buildCodeCache("model");
if (process.argv.includes("--types")) buildTypes();
