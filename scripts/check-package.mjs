// Installs the package in an empty folder, as a user would, and tries the command and the library.
// It installs the `npm pack` tarball; with --git, the latest commit from a local git URL as well.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

const { values: options } = parseArgs({ options: { git: { type: "boolean" } } });
const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-package-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

function checkCommand(folder) {
  const tincture = (...args) =>
    run(folder, path.join(folder, "node_modules/.bin/tincture"), ...args);
  const example = path.join(folder, "node_modules", manifest.name, "examples", "knapsack");
  const [spec, param] = ["knapsack.essence", "small.param"].map((name) => path.join(example, name));
  const written = (output, suffix) =>
    fs.readdirSync(path.join(folder, output)).filter((name) => name.endsWith(suffix));

  assert.equal(tincture("--version").trim(), manifest.version);
  tincture("modelling", spec, "-o", "models");
  assert.ok(written("models", ".eprime").length > 1, "modelling wrote no alternatives");
  tincture("solve", spec, param, "-o", "solved");
  const [solution] = written("solved", ".solution");
  assert.ok(solution, "solve wrote no solution");
  tincture(
    "validate-solution",
    "--essence",
    spec,
    "--param",
    param,
    "--solution",
    `solved/${solution}`,
  );
}

/** Every name that the library exports when run has to be declared, and not as `any`. */
function checkLibrary(folder) {
  const listing = `console.log(Object.keys(await import("${manifest.name}")).join(" "))`;
  const names = run(folder, process.execPath, "--input-type=module", "-e", listing).match(/\w+/g);
  assert.ok(names, "the library exports nothing");
  const program = [
    `import * as library from "${manifest.name}";`,
    `export { locateSolver } from "${manifest.name}/browser";`,
    "type Typed<T> = 0 extends 1 & T ? never : T;",
    ...names.map(
      (name) => `export const ${name}: Typed<typeof library.${name}> = library.${name};`,
    ),
  ];
  fs.writeFileSync(path.join(folder, "use.ts"), program.join("\n"));
  const compilerOptions = { strict: true, noEmit: true, module: "NodeNext", target: "ES2023" };
  const config = { compilerOptions, files: ["use.ts"] };
  fs.writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify(config));
  const tsc = path.join(root, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc], { cwd: folder, stdio: "inherit" });
}

/** The tests of the page, the browser's entry and the language server, against the installed package. */
function checkEditors(folder) {
  const env = {
    ...process.env,
    TINCTURE_PACKAGE: path.join(folder, "node_modules", manifest.name),
  };
  const vitest = path.join(root, "node_modules/vitest/vitest.mjs");
  const tests = [
    "test/lsp/features.test.ts",
    "test/playground.test.ts",
    "--testNamePattern=at a glance",
  ];
  execFileSync(process.execPath, [vitest, "run", ...tests], { cwd: root, env, stdio: "inherit" });
}

function checkInstall(label, from) {
  const folder = path.join(scratch, label);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", from);
  checkCommand(folder);
  console.log(`${label}: the command refines and solves`);
  checkLibrary(folder);
  console.log(`${label}: the library imports with its types`);
  checkEditors(folder);
  console.log(`${label}: the playground and the language server work`);
}

run(root, "npm", "pack", "--loglevel=warn", "--pack-destination", scratch);
checkInstall("tarball", path.join(scratch, `${manifest.name}-${manifest.version}.tgz`));
if (options.git) checkInstall("git", `git+${pathToFileURL(path.resolve(root)).href}`);
