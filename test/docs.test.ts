/** Runs what the docs show. The rule tutorial and the language reference have tests of their own. */
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { workspace } from "./support/command.js";
import { IS_FULL } from "./support/extent.js";

const blocksOf = (page) =>
  [...fs.readFileSync(page, "utf8").matchAll(/^```(\w*) ?(\S*)\n([^]*?)^```/gm)].map(
    ([, language, name, text]) => ({ language, name, text }),
  );

/** A named block is a file to save, an `sh` block is run, and an `output` block is part of what the last one printed. A `written` one is a file that it made. */
async function follow(page) {
  const { at, read, write, start } = workspace({});
  fs.cpSync("examples", at("examples"), { recursive: true });
  const tincture = `tincture() { "${process.execPath}" "${path.resolve("dist/tincture.cjs")}" "$@"; }`;
  let [printed, commands] = ["", 0];
  for (const { language, name, text } of blocksOf(page)) {
    if (language === "written") expect(read(name).replace("\ufeff", "")).toBe(text);
    else if (name) write(name, text);
    if (language === "output") expect(printed).toContain(text.trimEnd());
    if (language !== "sh") continue;
    printed = "";
    for (const line of text
      .replace("npm install && node dist/tincture.cjs", "tincture")
      .replaceAll("\\\n", "")
      .split("\n")) {
      if (!line.startsWith("tincture ")) continue;
      write("step.sh", `${tincture}\n${line}\n`);
      const { status, stdout, stderr } = await start("step.sh", ["bash"]).ended;
      expect({ line, status, stderr }).toEqual({
        line,
        status: 0,
        stderr: expect.not.stringMatching(/error|warning/),
      });
      printed += stdout;
      commands++;
    }
  }
  return commands;
}

// The README's comparison takes most of half a minute.
test.each([...(IS_FULL ? ["README.md"] : []), "docs/tutorial.md", "docs/commands.md"])(
  "the commands of %s run",
  async (page) => {
    expect(await follow(page)).toBeGreaterThan(3);
  },
);

test("the page on finding no solution shows what the command prints", async () => {
  expect(await follow("docs/troubleshooting.md")).toBe(1);
});

test("the page on instances and streamliners shows what the commands print", async () => {
  expect(await follow("docs/streamliners.md")).toBe(5);
});

test("the study of representations shows what the commands print", async () => {
  expect(await follow("docs/compare.md")).toBe(2);
});

test("the tutorial on spreadsheets ends with its plan, from the example's files", async () => {
  expect(await follow("docs/spreadsheets.md")).toBe(3);
  const files = blocksOf("docs/spreadsheets.md").filter(({ language }) =>
    /csv|essence/.test(language),
  );
  for (const { name, text } of files)
    expect(fs.readFileSync(`examples/wedding/${name}`, "utf8")).toContain(text);
});

test("the demo shows models and a solution", async () => {
  const { at, write, start } = workspace({});
  for (const folder of ["dist", "examples"]) fs.symlinkSync(path.resolve(folder), at(folder));
  write("demo.sh", JSON.parse(fs.readFileSync("package.json", "utf8")).scripts.demo);
  const { status, stdout } = await start("demo.sh", ["bash"]).ended;
  expect(status).toBe(0);
  expect(stdout).toMatch(/model000003[^]*letting network be/);
});

test("the library's examples run", async () => {
  const program = blocksOf("docs/library.md").filter(({ language }) => language === "js");
  const { at, run } = workspace({
    "program.mjs": `${program.map(({ text }) => text).join("")}console.log("done");`,
  });
  fs.mkdirSync(at("node_modules"));
  fs.symlinkSync(path.resolve("."), at("node_modules/tincture"));
  expect(await run("program.mjs", [process.execPath])).toEqual({
    status: 0,
    stdout: "done\n",
    stderr: "",
  });
});

test("every link between the pages leads somewhere", () => {
  const pages = [
    "README.md",
    "examples/README.md",
    ...fs
      .readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const anchorsOf = (page) =>
    [...fs.readFileSync(page, "utf8").matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [
      ...fs
        .readFileSync(page, "utf8")
        .replace(/```[^]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ]
      .filter(([, file, anchor]) => {
        const target = file ? path.join(path.dirname(page), file) : page;
        return !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

test.runIf(IS_FULL)("the Slurm recipe runs each of more commands than an array holds", async () => {
  const recipe = blocksOf("docs/compare.md").find(({ text }) => text.includes("sbatch")).text;
  const numbers = Array.from({ length: 1003 }, (_, at) => at + 1);
  const { run, read } = workspace({
    "recipe.sh": recipe,
    "plan.txt": numbers.map((number) => `echo ${number} >> done\n`).join(""),
    "bin/sbatch": `#!/bin/sh
      for flag; do case $flag in --array=1-*) last=\${flag#*=1-};; --wrap=*) job=\${flag#*=};; esac; done
      [ "$last" -le 1000 ] || exit 1
      for id in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$id sh -c "$job"; done`,
  });
  expect((await run("recipe.sh", ["bash", "-e"])).status).toBe(0);
  expect(read("done")).toBe(`${numbers.join("\n")}\n`);
});
