import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const PORTABLE = ["syntax", "check", "evaluate", "rules", "refine", "emit", "translate"];
const LAYERS = [...PORTABLE, "files", "solve", "compare", "cli", "index.ts"];

const layerOf = (file) => file.split(path.sep)[0];
const imports = fs
  .readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [
      ...fs
        .readFileSync(path.join("src", file), "utf8")
        .matchAll(/(?:from |import\()"([.\w][^"]*)"/g),
    ].map(([, target]) => ({ file, target })),
  );

test("imports point to the same layer or an earlier one", () => {
  const rank = (file) => LAYERS.indexOf(layerOf(file));
  const local = imports.filter(({ target }) => target.startsWith("."));
  expect(local.length).toBeGreaterThan(100);
  expect(
    local.filter(
      ({ file, target }) =>
        rank(file) < 0 || rank(path.join(path.dirname(file), target)) > rank(file),
    ),
  ).toEqual([]);
});

test("the layers up to translate use nothing of Node's", () => {
  const portable = imports.filter(({ file }) => PORTABLE.includes(layerOf(file)));
  const packages = new Set(
    portable.map(({ target }) => target).filter((target) => !target.startsWith(".")),
  );
  expect(
    [...packages].filter((name) => !["typescript-parsec", "yaml", "immer"].includes(name)),
  ).toEqual([]);
  const globals = /\b(?:process\.|Buffer\b|require\()/;
  expect(
    portable.filter(({ file }) => globals.test(fs.readFileSync(path.join("src", file), "utf8"))),
  ).toEqual([]);
});
