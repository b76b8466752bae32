import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { comparisonHtml, showComparison } from "../src/compare/show/formats.js";
import { findProgram } from "../src/engines/programs.js";
import { browser, until, workspace } from "./support/command.js";
import { IS_FULL } from "./support/extent.js";
import { faulty } from "./support/faulty-rule.js";

const FILES = {
  "p.essence": "given n : int\nfind s : set (size 2) of int(1..n)\nmaximising sum i in s . i\n",
  "a.param": "letting n be 4",
  "b.param": "letting n be 5",
};
const prime = (body) => `language ESSENCE' 1.0\ngiven n : int\n${body}\n`;
/** It has no solution, and takes for ever to find that out. */
const ENDLESS = prime(`find p : matrix indexed by [int(1..20)] of int(1..19)
such that forAll i, j : int(1..20) . i < j -> p[i] != p[j]`);
/** Each job warms up, which takes longer than these runs do. */
const JSON_FLAGS = "-j 1 -o out --output-format json";
const STORED = /\.json$/;

const statuses = ({ runs }, model) =>
  runs.filter((run) => run.model === model).map(({ status }) => status);

test("it ranks the models, and ends with the command that gives the winner", async () => {
  const { call, read } = workspace(FILES);
  const { status, stdout } = await call(
    "compare p.essence a.param b.param --portfolio 2 --no-race -o out",
  );
  expect(status).toBe(0);
  const { runs, winner, models } = JSON.parse(read("out/results.json"));
  expect(runs.map(({ status, objective }) => `${status} ${objective}`)).toEqual([
    "optimal 7",
    "optimal 7",
    "optimal 9",
    "optimal 9",
  ]);
  for (const { nodes, variables } of runs) expect(Math.min(nodes, variables)).toBeGreaterThan(0);
  expect(read("out/results.csv").trim().split("\n")).toHaveLength(5);

  const command = stdout.trim().split("\n").at(-1).trim();
  await call(`${command.replace("tincture ", "").replaceAll("'", "")} -o won`);
  const code = (text) => text.replace(/^\$.*\n/gm, "");
  expect(code(read("won/model000001.eprime"))).toBe(
    code(models.find(({ name }) => name === winner.model).text),
  );
});

test("several solvers each run every model, whether planned or not", async () => {
  const { call, read, list } = workspace(FILES);
  const command = "compare p.essence a.param --portfolio 2 --solver gecode,chuffed -j 1 -o out";
  const planned = (await call(`${command} --plan`)).stdout.match(/(?<=--solver=)\w+/g);
  expect(planned).toEqual(["gecode", "gecode", "chuffed", "chuffed"]);
  const { stdout } = await call(command);
  expect(stdout).toMatch(/Models against solvers.*\n +model +gecode +chuffed/);
  expect(stdout).toMatch(/Use model00000\d with (gecode|chuffed) \(s=/);
  const { runs, ranking, recommended } = JSON.parse(read("out/results.json"));
  expect(runs.map(({ solver }) => solver)).toEqual(planned);
  expect([ranking.length, recommended]).toEqual([4, "model000001"]);
  expect(list("out", /\.solution$/)).toHaveLength(4);
  for (const { improvements, partialCounts } of runs)
    expect([improvements.at(-1).objective, partialCounts]).toEqual([7, undefined]);
  expect((await call("compare p.essence a.param --solver gecode,")).stderr).toContain("missing");
});

test("the trace of a lexicographic objective ends at its first component's optimum", async () => {
  const { call } = workspace({ "p.essence": "find x, y : int(1..3)\nmaximising (x, y - x)" });
  const [only] = JSON.parse((await call(`compare p.essence ${JSON_FLAGS}`)).stdout).runs;
  expect([only.objectives, only.improvements.at(-1).objective]).toEqual([[3, 0], 3]);
});

const STORED_RESULTS = JSON.parse(fs.readFileSync("test/fixtures/results-1.json", "utf8"));

test("results that the first release stored can still be shown", () => {
  expect(showComparison(STORED_RESULTS)).toContain(`Use ${STORED_RESULTS.winner.model} (s=`);
});

test("with no instance it compares structure", async () => {
  const { call } = workspace(FILES);
  const { runs, models } = JSON.parse((await call(`compare p.essence ${JSON_FLAGS}`)).stdout);
  expect(runs).toEqual([]);
  expect(models.filter(({ structure }) => structure.finds > 0).length).toBeGreaterThan(1);
});

test("a time-out, a failure and a model too big to build are rows among the rest", async () => {
  const { call } = workspace({
    ...FILES,
    "endless.eprime": ENDLESS,
    "wide.eprime": prime("find x : int(0..2 ** 40)\nsuch that true"),
    "huge.eprime": prime(
      "find m : matrix indexed by [int(1..9000), int(1..9000)] of bool\nsuch that true",
    ),
  });
  const line = `compare p.essence a.param -a c --no-race ${JSON_FLAGS}`;
  const slow = JSON.parse((await call(`${line} --with endless.eprime --limit-time 2`)).stdout);
  expect(slow.ranking).toMatchObject([{ model: "model000001" }, { model: "endless", score: 4 }]);
  expect(statuses(slow, "endless")).toEqual(["timeout"]);
  const { status, stdout } = await call(`${line} --with wide.eprime --with huge.eprime`);
  expect(JSON.parse(stdout).runs.map((run) => run.status)).toEqual([
    "optimal",
    "failed",
    "too-big",
  ]);
  expect(status).toBe(0);
});

test("the race drops a beaten model, and a rerun comes to the same result", async () => {
  const { call } = workspace({ ...FILES, "endless.eprime": ENDLESS });
  const line = `compare p.essence a.param b.param --portfolio 2 --with endless.eprime --limit-time 900 ${JSON_FLAGS}`;
  expect(statuses(JSON.parse((await call(line)).stdout), "endless")).toEqual([
    "dropped",
    "dropped",
  ]);
  const { runs } = JSON.parse((await call(line)).stdout);
  expect(runs.filter(({ reused }) => !reused)).toMatchObject([{ model: "endless", instance: "b" }]);
});

test("a killed comparison resumes, and never reuses a stale run", async () => {
  const { start, call, list, write } = workspace({ ...FILES, "other.eprime": ENDLESS });
  const line = `compare p.essence a.param b.param -a c --with other.eprime --no-race --limit-time 900 ${JSON_FLAGS}`;
  const { child, ended } = start(line);
  await until(() => list("out/runs", STORED).length > 0);
  child.kill("SIGKILL");
  await ended;

  const reused = async (flags = "") =>
    JSON.parse((await call(line + flags)).stdout)
      .runs.map(({ reused }) => Number(reused))
      .join("");
  write("other.eprime", prime("find x : int(1..2 * n - 1)\nmaximising x\nsuch that true"));
  expect(await reused()).toBe("1000");
  write("b.param", "letting n be 6");
  expect(await reused()).toBe("1100");
  for (const name of list("out/runs", STORED)) write(`out/runs/${name}`, '{"version": 1, "ke');
  expect(await reused()).toBe("0000");
  expect(await reused(" --limit-time 800")).toBe("0000");
});

test.for([
  ["loses solutions", 'structure:\n  extra: "!flags[4]"', "says that the optimum is 5"],
  [
    "admits wrong ones",
    'rules:\n  - { name: any-size, match: "|?self|", into: "2" }',
    "invalid solution",
  ],
])("a user's rule that %s is caught", async ([, fault, message]) => {
  const { call } = workspace({
    "p.essence": "find s : set of int(1..4)\nmaximising sum i in s . i\nsuch that |s| * |s| = 4\n",
    "rules/faulty.yaml": faulty(fault),
  });
  const { status, stderr, stdout } = await call(
    `compare p.essence --rules rules --all --channelling no --no-race ${JSON_FLAGS}`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`THE MODELS DISAGREE.*${message}`));
  const { models, ranking } = JSON.parse(stdout);
  const culprit = models.find(({ choices }) => choices[0].representations[0] === "Faulty").name;
  expect(ranking.filter(({ wrong }) => wrong).map(({ model }) => model)).toEqual([culprit]);
});

test.runIf(IS_FULL && findProgram("parallel"))(
  "planned commands run apart, and a comparison merges them",
  async () => {
    const { call, run, write } = workspace({ ...FILES, "it's.param": "letting n be 3" });
    const line = `compare p.essence a.param it's.param --portfolio 2 ${JSON_FLAGS}`;
    const plan = (await call(`${line} --plan`)).stdout;
    expect(plan.trim().split("\n")).toHaveLength(4);
    write("plan.txt", plan);
    expect((await run("-j 2 -a plan.txt", ["parallel"])).status).toBe(0);
    const { runs } = JSON.parse((await call(line)).stdout);
    expect(runs).toMatchObject(Array(4).fill({ status: "optimal", reused: true }));
  },
);

test("a user's text stays text in CSV", async () => {
  const { call } = workspace({ ...FILES, '=1+1,"x".param': "letting n be 3" });
  const { stdout } = await call('compare p.essence =1+1,"x".param -a c --output-format csv');
  expect(stdout).toContain(`model000001,"'=1+1,""x""",optimal,5,`);
});

test.skipIf(!browser)(
  "the report works in a browser, narrow and wide, with a user's text as text",
  async () => {
    const [markup, instance] = ["</script><b id=planted>bold</b><!--", "<b>&amp;"];
    const { call, at } = workspace({
      ...FILES,
      [`${instance}.param`]: "letting n be 6",
      "mine.eprime": prime(`$ ${markup}\nfind x : int(1..2 * n - 1)\nmaximising x\nsuch that true`),
    });
    await call(
      `compare p.essence a.param ${instance}.param --portfolio 2 --with mine.eprime --no-race -j 1 -o out`,
    );
    const session = await chromium.launch({ executablePath: browser });
    onTestFinished(() => session.close());
    const page = await session.newPage();
    const [errors, requests] = [[], []];
    page
      .on("pageerror", (error) => errors.push(error))
      .on("request", (each) => requests.push(each.url()));
    const url = pathToFileURL(at("out/report.html")).href;
    await page.goto(url);

    await page.waitForSelector("#heat-map rect");
    expect(await page.locator("#heat-map rect").count()).toBe(6);
    expect(await page.locator("#cactus circle").count()).toBe(6);
    expect(await page.locator("#heat-map").textContent()).toContain(instance);
    expect(await page.locator("#heat-map").textContent()).toContain("model000001: s=");
    expect(await page.locator("#objective circle").count()).toBe(6);

    const objectives = () => page.locator("#runs td:nth-child(4)").allTextContents();
    await page.click("#runs th:nth-child(4)");
    expect(await objectives()).toEqual(["7", "7", "7", "11", "11", "11"]);
    await page.click("#runs th:nth-child(4)");
    expect(await objectives()).toEqual(["11", "11", "11", "7", "7", "7"]);

    await page.selectOption("#by-instance select", "objective");
    expect(await page.locator("#by-instance td:nth-child(3)").allTextContents()).toEqual([
      "11",
      "11",
      "11",
    ]);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.click("a:text('LaTeX')"),
    ]);
    expect(fs.readFileSync(await download.path(), "utf8")).toContain("$<$b$>$\\&amp; \\\\");

    const menus = page.locator("#side-by-side select");
    await menus.first().selectOption("mine");
    await menus.last().selectOption("model000001");
    expect(await page.locator("#side-by-side ins").count()).toBeGreaterThan(0);
    expect(await page.locator("#side-by-side").textContent()).toContain(markup);
    await menus.last().selectOption("mine");
    expect(await page.locator("#side-by-side ins, #side-by-side del, main b").count()).toBe(0);

    for (const width of [360, 1400]) {
      await page.setViewportSize({ width, height: 800 });
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(
        width,
      );
    }
    expect([errors, requests]).toEqual([[], [url]]);
  },
);

test.skipIf(!browser)("the report opens results that the first release stored", async () => {
  const session = await chromium.launch({ executablePath: browser });
  onTestFinished(() => session.close());
  const page = await session.newPage();
  await page.setContent(comparisonHtml(STORED_RESULTS));
  await page.waitForSelector("#heat-map rect");
  expect(await page.locator("#heat-map rect").count()).toBe(STORED_RESULTS.runs.length);
  expect(await page.locator("#effects tbody tr").count()).toBe(STORED_RESULTS.effects.length);
});
