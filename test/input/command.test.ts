// Runs the built command, as a user would.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, expect, test } from "vitest";

const tool = path.resolve("dist/tincture.cjs");
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "tincture-command-"));
afterAll(() => fs.rmSync(cwd, { recursive: true }));

const tincture = (...args) =>
  spawnSync(process.execPath, [tool, ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
const save = (name, text) => (fs.writeFileSync(path.join(cwd, name), text), name);
const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");

save(
  "pick.essence",
  `given Item new type enum
given weight : function (total) Item --> int(1..9)
find picked : set of Item
such that (sum item in picked . weight(item)) = 5
`,
);
save("pick.json", '{"Item": ["a", "b", "c"], "weight": {"a": 2, "b": 4, "c": 3}}');

test("--version is the package's, and every command's help has an example", () => {
  const { version } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  expect(tincture("--version").stdout).toBe(`${version}\n`);
  const listing = tincture("--help").stdout.split("Commands:")[1].split("Example")[0];
  const commands = listing.match(/^ {2}(?!help)[\w-]+/gm).map((name) => name.trim());
  expect(commands).toContain("type-check");
  for (const name of commands) {
    expect(tincture(name, "--help").stdout).toMatch(
      new RegExp(`Examples?:\\n.*tincture ${name}\\b`),
    );
  }
});

test.each([
  [["type-check", "pick.essence", "--dialect=2"], "Allowed choices"],
  [["type-check", "pick.essence", "--frob"], "unknown option"],
  [["typecheck", "pick.essence"], "Did you mean type-check?"],
  [["type-check"], "missing required argument"],
  [["type-check", "none.essence"], "cannot read 'none.essence'"],
  [["pretty", "."], "it is a folder"],
])("%j is bad input", (args, message) => {
  const { status, stdout, stderr } = tincture(...args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
});

test("an error shows its place, without colour off a terminal", () => {
  const { status, stderr } = tincture(
    "type-check",
    save("bad.essence", "find abc : bool\nsuch that acb"),
  );
  expect(status).toBe(2);
  expect(stderr).toBe(`bad.essence:2:11: error: 'acb' is not declared
 2 | such that acb
   |           ^^^
  hint: did you mean 'abc'?
`);
});

test("validate-solution exits with 1 on a violated constraint", () => {
  const validate = (text) =>
    tincture(
      "validate-solution",
      "--essence=pick.essence",
      "--param",
      "pick.json",
      "--solution",
      save("s", text),
    );
  expect(validate('{"picked": ["a", "c"]}').status).toBe(0);
  const { status, stderr } = validate("letting picked be {b}");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^pick\.essence:4:11: error: this constraint is violated/);
});

test(
  "a chain that overflows Node's own stack still works",
  { skip: process.platform === "win32" },
  () => {
    const text = `letting n be 1${" * 2 / 2".repeat(2500)}\nwhere n = 1\n`;
    expect(tincture("type-check", save("chain.essence", text)).status).toBe(0);
    expect(tincture("pretty", "chain.essence").stdout.replace(/\s/g, "")).toBe(
      text.replace(/\s/g, ""),
    );
  },
);

test("a closed pipe ends the command in silence", async () => {
  save("long.essence", `such that ${"1 < 2,\n".repeat(30_000)}`);
  const child = spawn(process.execPath, [tool, "pretty", "long.essence"], { cwd });
  let stderr = "";
  child.stderr.on("data", (data) => (stderr += data));
  child.stdout.destroy();
  const status = await new Promise((resolve) => child.on("close", resolve));
  expect([status, stderr]).toEqual([0, ""]);
});

test("a damaged code cache is ignored", () => {
  const copy = path.join(cwd, "dist");
  fs.mkdirSync(copy);
  for (const name of ["tincture.cjs", "cli.cjs"]) {
    fs.copyFileSync(path.join("dist", name), path.join(copy, name));
  }
  fs.writeFileSync(path.join(copy, "cli.cache"), "not a cache");
  const args = [path.join(copy, "tincture.cjs"), "type-check", "pick.essence"];
  expect(spawnSync(process.execPath, args, { cwd }).status).toBe(0);
});

test("parameters go down to Essence′, and a solution comes back up", () => {
  const flags = ["--represent=picked=Occurrence", "-a", "c", "-o", "models"];
  expect(tincture("modelling", "pick.essence", ...flags).status).toBe(0);
  const common = ["--eprime=models/model000001.eprime", "--essence-param=pick.json"];
  expect(tincture("translate-parameter", ...common).stdout).toBe("wrote pick.eprime-param\n");
  expect(read("pick.eprime-param")).toContain("[2, 4, 3; int(1..3)]");

  const [, flagsName] = /^find (\w+)/m.exec(read("models/model000001.eprime"));
  save("found.eprime-solution", `letting ${flagsName} be [true, false, true]`);
  const up = ["translate-solution", ...common, "--eprime-solution=found.eprime-solution"];
  expect(tincture(...up).status).toBe(0);
  expect(read("found.solution")).toContain("letting picked be {a, c}");
  expect(tincture(...up, "--output-format=json", "--essence-solution=found.json").status).toBe(0);
  expect(JSON.parse(read("found.json"))).toEqual({ picked: ["a", "c"] });
  expect(tincture(...up, "--essence-solution=pick.json").stderr).toContain(
    "one of the input files",
  );
});
