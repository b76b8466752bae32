import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { failuresOf, rule } from "./helpers.js";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-tutorial-"));
fs.cpSync("examples/rule-tutorial", folder, { recursive: true });
afterAll(() => fs.rmSync(folder, { recursive: true }));

const command = path.resolve("dist/tincture.cjs");
const tincture = (...args) =>
  spawnSync(process.execPath, [command, ...args], { cwd: folder, encoding: "utf8" });

const blocksOf = (page, language) =>
  [...fs.readFileSync(page, "utf8").matchAll(/^```(\w+)\n([^]*?)^```/gm)]
    .filter(([, tag]) => tag === language)
    .map(([, , text]) => text);

describe("the tutorial", () => {
  const page = "docs/rule-tutorial.md";

  test("quotes its files", () => {
    const names = fs.readdirSync("examples/rule-tutorial", { recursive: true }).map(String);
    const texts = names
      .filter((name) => /\.(?:yaml|essence)$/.test(name))
      .map((name) => fs.readFileSync(path.join(folder, name), "utf8"));
    const quoted = [...blocksOf(page, "yaml"), ...blocksOf(page, "essence")];
    expect(quoted.filter((block) => texts.some((text) => text.includes(block)))).toHaveLength(8);
  });

  test.each(blocksOf(page, "console").map((block) => block.trimEnd().split("\n")))(
    "%s",
    (line, ...shown) => {
      const { status, stdout, stderr } = tincture(...line.split(" ").slice(2));
      for (const text of shown) expect(stdout + stderr).toContain(text.replace(/\.\.\.$/, ""));
      expect(status).toBe(line.includes("draft") ? 1 : 0);
    },
  );
});

const EXAMPLES = blocksOf("docs/rules.md", "yaml");

test.each(EXAMPLES)("example %# of the reference passes", (text) => {
  // The example of a channel continues that of a representation.
  const file = text.startsWith("channels:") ? EXAMPLES[0] + text : text;
  expect(failuresOf(file)).toEqual([]);
});

test("check-rules says that it is bounded, and by what", () => {
  expect(tincture("check-rules", "draft-1").stdout).toMatch(/is bounded[^]*up to 3 members/);
});

test("check-rules exits 2 on a malformed file", () => {
  fs.writeFileSync(path.join(folder, "bad.yaml"), rule("|?a|", "?b"));
  const { status, stderr } = tincture("check-rules", "bad.yaml");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^bad\.yaml:4:12: error: /)]);
});

test("the built-in rules load without the YAML parser", () => {
  const preload = path.join(folder, "watch.cjs");
  const report = `console.error(Object.keys(require.cache).some((name) => /node_modules.yaml./.test(name)))`;
  fs.writeFileSync(preload, `process.on("exit", () => ${report});`);
  const loadsYaml = (...flags) =>
    spawnSync(
      process.execPath,
      ["-r", preload, command, "modelling", "coins.essence", "--count", ...flags],
      {
        cwd: folder,
        encoding: "utf8",
      },
    ).stderr.trim();
  expect([loadsYaml(), loadsYaml("--rules", "my-rules")]).toEqual(["false", "true"]);
});
