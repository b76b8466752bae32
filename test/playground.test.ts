/** The playground's server, its runs and its saved work. */
import fs from "node:fs";
import http from "node:http";
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { browser, PACKAGE, workspace } from "./support/command.js";
import { IS_FULL } from "./support/extent.js";
import { closeBrowser, served, visit } from "./support/playground.js";

test("the server has its own files for this machine, and nothing else", async () => {
  const { hostname, port } = new URL(await served());
  const statusOf = (target, options = {}) =>
    new Promise((resolve) =>
      http
        .request({ hostname, port, path: target, ...options }, (reply) =>
          resolve(reply.resume().statusCode),
        )
        .end(),
    );
  expect(hostname).toBe("127.0.0.1");
  expect([await statusOf("/"), await statusOf("/page.js?x")]).toEqual([200, 200]);
  for (const target of ["/../cli.cjs", "/%2e%2e/cli.cjs", "/package.json", "/constructor"])
    expect(await statusOf(target)).toBe(404);
  expect(await statusOf("/", { method: "POST" })).toBe(405);
  expect(await statusOf("/", { headers: { host: "elsewhere.test" } })).toBe(403);
  expect((await workspace({}).run(`playground --port ${port}`)).stderr).toMatch(/it is in use/);
});

afterAll(closeBrowser);

const PAIR =
  "given n : int(1..)\nfind s : set (size 2) of int(1..n)\nsuch that\n  (sum i in s . i) = n + 1,\n  1 in s\n";

describe.skipIf(!browser)("in Chromium", () => {
  test("the playground at a glance", async () => {
    const { page, write, shows, press, picture } = await visit(await served());
    await shows("#view", "find network");
    await page.click("#specification .cm-line:has-text('forAll')");
    expect(await press("#solve")).toMatch(/objective 6, proved optimal/);
    await picture("playground");

    await write("specification", PAIR.replace("1 in s", "1 in t"));
    await shows("#problems", "Specification, line 5: 't' is not declared");
    expect(await page.textContent("#specification .cm-lintRange-error")).toBe("t");
    await picture("error");
    await write("specification", PAIR);
    await shows("#problems", "Parameters: Specification, line 1: the parameter 'n' has no value");
    await write("parameters", "letting n be 5");
    await page.waitForSelector("#problems:empty", { state: "attached" });

    for (const choice of ["Explicit", "Occurrence"]) {
      await page.getByLabel("Representation of s").selectOption(choice);
      await shows("#view", `find s_${choice}`);
    }
    expect(await press("#solve")).toMatch(/1 solution/);
    expect(await page.textContent("#results .values")).toBe("s{1, 5}");

    await page.reload();
    await shows("#view", "find s_Occurrence");
    expect(await page.textContent("#parameters .cm-content")).toBe("letting n be 5");
  });

  test.runIf(IS_FULL)("tables are opened and pasted, and a solution's are downloaded", async () => {
    const { page, write, shows, press, picture } = await visit(await served());
    const example = (name) => fs.readFileSync(`examples/wedding/${name}`, "utf8");
    await write("specification", example("wedding.essence"));
    await write("parameters", "\n");
    const buffer = Buffer.from(`\ufeff${example("guests.csv")}`, "utf16le");
    await page.setInputFiles("#chooser", { name: "guests.csv", mimeType: "text/csv", buffer });
    await shows("#problems", "'seats' has no value");
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.press("Enter");
    await page.locator("#parameters .cm-content").evaluate(
      (pane, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        pane.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
      },
      example("tables.csv").replaceAll(",", "\t"),
    );
    await page.waitForSelector("#problems:empty", { state: "attached" });
    expect(await press("#solve")).toMatch(/objective 6, proved optimal/);
    await picture("tables");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#results a")]);
    expect(download.suggestedFilename()).toBe("table.csv");
    expect(fs.readFileSync(await download.path(), "utf8")).toMatch(
      /^\ufeffGuest,table\nZoë O'Brien,Rose Garden\n/,
    );

    await write("parameters", "\n");
    await page.click("#insert-templates");
    await shows("#parameters", "Table,seats,stepFree");
  });

  test("a line shows what came from it, in two models side by side, and they can be compared", async () => {
    const { page, write, shows, press, picture } = await visit(await served());
    await write("parameters", "letting n be 5");
    await write("specification", PAIR);
    await shows("#view", "find s_");
    await page.selectOption("#beside", "model000002");
    await page.click("#specification .cm-line:has-text('1 in s')");
    for (const pane of ["[data-side='0']", "[data-side='1']"]) {
      await shows(`${pane} .linked`, "$ Line 5: 1 in s");
      expect((await page.locator(`${pane} .linked`).allTextContents()).join()).not.toMatch(
        /Line 4|find/,
      );
    }
    await shows("#firings", /rules\/set\/\w+\.yaml:\d+/);
    expect(await press("#compare")).toMatch(/^Use model0+\d/);
    expect(await page.locator("#results table >> nth=0").locator("tbody tr").count()).toBe(
      await page.locator("#models input").count(),
    );
    await picture("side-by-side");

    await write("specification", "given n : int\nfind s : set (size 2) of int(1..n)");
    expect(await page.isVisible("#old")).toBe(true);
    await page.check("#unbroken");
    await page.check("#count-solutions");
    await press("#compare");
    await shows("#results", "has 10 solutions (3 models agree)");
    await shows("#results .by-instance", "s=Explicit; no symmetry breaking");
  });

  test.runIf(IS_FULL)(
    "Stop keeps the best solution of a long search, and ends a long build",
    async () => {
      const { page, write, shows, press, finished } = await visit(await served());
      await page.selectOption("#examples", "golomb");
      await write(
        "parameters",
        fs.readFileSync("examples/golomb/small.param", "utf8").replace(/be \d+/, "be 16"),
      );
      await page.fill("#seconds", "1000");
      await page.click("#solve");
      await shows("#status", "best so far");
      expect(await press("#stop")).toMatch(/objective \d+, not proved optimal: interrupted/);

      await write("parameters", "letting n be 9999");
      await write(
        "specification",
        "given n : int\nfind x : int(1..9)\nsuch that x != sum i, j : int(1..n) . (sum k : int(1..n) . (i * j + k) % 7) % 5",
      );
      await page.click("#solve");
      await shows("#status", "Building");
      expect(await press("#stop")).toBe("Stopped.");
      await write("specification", "given n : int\nfind x : int(7..7)");
      await page.keyboard.press("ControlOrMeta+Enter");
      await shows("#results", "x7");
      expect(await finished()).toMatch(/1 solution/);
    },
  );

  test.runIf(IS_FULL).each([
    ["the best solution", "maximising |s|", /objective \d+, not proved optimal: interrupted/],
    ["a solution", "such that |s| = 2", /1 solution/],
  ])("Stop keeps %s that is slow to validate", async (_, goal, status) => {
    const { page, write, shows, press } = await visit(await served());
    await write("parameters", " ");
    // The model is quick to build, since the last constraint is plainly true. The evaluator goes through its loops.
    await write(
      "specification",
      `find s : set of int(1..90)\n${goal}\nsuch that
       forAll a, b : int(1..90), a < b, 2 * b - a <= 90 . !(a in s /\\ b in s /\\ 2 * b - a in s),
       forAll a, b, c, d : int(1..999) . a in s \\/ true`,
    );
    await page.fill("#seconds", "1000");
    await page.click("#solve");
    await shows("#status", /best so far [1-9]|Validating/);
    expect(await press("#stop")).toMatch(status);
    expect(await page.textContent("#results")).toMatch(/before this was validated.s\{\d+/);
  });

  test.runIf(IS_FULL)(
    "Stop keeps the runs of a comparison whose next model is slow to build",
    async () => {
      const { page, write, shows, press } = await visit(await served());
      await write("parameters", "letting n be 9999");
      // Only a model with a flag for each integer has to unroll these loops over all of them.
      await write(
        "specification",
        "given n : int\nfind s : set (size 1) of int(1..n)\nsuch that forAll a, b, c in s . a + b != c",
      );
      await shows("#models", "Occurrence");
      await page.click("#compare");
      await shows("#status", /^[1-9]\d* of \d+ runs done/);
      expect(await press("#stop")).not.toBe("Stopped.");
      expect(await page.textContent("#results")).toMatch(/model000001/);
    },
  );

  const PANES = ["specification", "parameters", "rules"];
  const textsOn = (page) =>
    Promise.all(
      PANES.map(async (pane) => {
        await page.click(`#${pane}-tab`);
        return (await page.locator(`#${pane} .cm-line`).allTextContents()).join("\n");
      }),
    );
  async function undoEverywhere(page) {
    for (const pane of PANES) {
      await page.click(`#${pane}-tab`);
      await page.focus(`#${pane} .cm-content`);
      for (let times = 0; times < 3; times++) await page.keyboard.press("ControlOrMeta+z");
    }
  }

  // The released page wrote these: its storage, and a link to the same work.
  const RELEASED = JSON.parse(fs.readFileSync("test/fixtures/playground-1.json", "utf8"));
  const WORK = JSON.parse(RELEASED.localStorage["tincture.work"]);
  const TEXTS = PANES.map((pane) => WORK[pane]);

  test("saved work of version 1 opens whole, and undo after a reload loses none of it", async () => {
    const { page, shows } = await visit(await served());
    await page.evaluate((entries) => {
      globalThis.sessionStorage.clear();
      Object.assign(globalThis.localStorage, entries);
    }, RELEASED.localStorage);
    await page.reload();
    await shows("#view", "find s_Descending");
    await page.focus("#specification .cm-content");
    await page.keyboard.insertText("$ an edit, which can be undone\n");
    await undoEverywhere(page);
    expect(await textsOn(page)).toEqual(TEXTS);
    await page.reload();
    expect(await textsOn(page)).toEqual(TEXTS);

    await page.selectOption("#examples", "1. find earlier : bool");
    await undoEverywhere(page);
    expect((await textsOn(page))[0]).toBe("find earlier : bool");
  });

  test("a link of version 1 opens whole, and undo loses none of it", async () => {
    const { page, shows } = await visit((await served()) + RELEASED.link);
    await shows("#view", "find s_Descending");
    await undoEverywhere(page);
    await page.reload();
    expect(await textsOn(page)).toEqual(TEXTS);
  });

  test("work that cannot be set aside can be had back, and that of a later version is kept", async () => {
    const { page, write, shows } = await visit(await served());
    const later = JSON.stringify({ version: 99, text: "find later : bool" });
    await page.evaluate((text) => globalThis.localStorage.setItem("tincture.work", text), later);
    await write("specification", "find mine : bool");
    expect(await page.evaluate("localStorage['tincture.earlier']")).toContain(later);

    await page.evaluate("Storage.prototype.setItem = () => { throw new Error('full'); }; 0");
    await page.selectOption("#examples", "golomb");
    await shows("#notice", "cannot keep what you had");
    await page.focus("#specification .cm-content");
    await page.keyboard.press("ControlOrMeta+z");
    expect((await textsOn(page))[0]).toBe("find mine : bool");
  });

  test("a user's rule is checked, and used at once", async () => {
    const { page, write, shows, press, picture } = await visit(await served());
    await write("parameters", "letting n be 5");
    await write("specification", PAIR);
    await page.click("#rules-tab");
    await page.click("#sample-rule");
    expect(await press("#check-rules")).toMatch(/1 representation.*all passed/);
    await page.getByLabel("Representation of s").selectOption("Descending");
    await shows("#view", "find s_Descending");
    await press("#solve");
    expect(await page.textContent("#results .values")).toBe("s{1, 5}");

    await write("rules", "rules:\n  - name: wrong\n    match: ?a union ?b\n    into: ?a\n");
    expect(await page.isVisible("#old")).toBe(true);
    expect(await press("#check-rules")).toMatch(/1 failed/);
    await shows("#results", /Rules, line \d[^]*\?b = /);
    await picture("rule");
    await write("rules", "version: 2");
    expect(await press("#check-rules")).toMatch(/1 inconclusive/);
    await shows("#results", "this file has no rules");
    await write("rules", "rules:\n  - name: unfinished\n");
    await shows("#problems", "Rules, line 2");
    await shows("#refusal", "Your rules are left out");
  });

  test.runIf(IS_FULL)(
    "a link carries the work, and costs its reader none of their own",
    async () => {
      const url = await served();
      const [author, reader] = [await visit(url), await visit(url)];
      await author.write("specification", "find größe : int(3..3) $ ∀");
      await author.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
      await author.page.click("#share");
      await author.shows("#notice", "copied");
      const link = await author.page.evaluate("navigator.clipboard.readText()");

      await reader.write("specification", "find mine : bool");
      await reader.page.goto(link);
      await reader.shows("#specification", "find größe : int(3..3) $ ∀");
      await reader.openEarlier("1. find mine : bool");
      await reader.shows("#view", "find mine");
      await reader.page.goto(link.slice(0, -12));
      await reader.shows("#notice", "damaged");
      expect(await reader.page.textContent("#specification .cm-content")).toBe("find mine : bool");
    },
  );

  test.runIf(IS_FULL)(
    "the static site works from a folder, by keyboard, on a tablet, with text as text",
    async () => {
      const { run, at } = workspace({});
      expect((await run("playground --build site")).status).toBe(0);
      const { page, write, shows, finished, picture } = await visit(
        pathToFileURL(at("site/index.html")).href,
        { width: 768, height: 1024 },
      );
      const markup = '"<b id=planted>x</b>"';
      await write("parameters", " ");
      await write(
        "specification",
        `letting E be new type enum {${markup}, b}\nfind ${markup.replace("x", "m")} : matrix indexed by [E, E] of int(1..1)\nfind f : function (total) E --> E`,
      );
      await shows("#models", "f=");

      const reached = [];
      for (let step = 0; step < 40 && reached.at(-1) !== "solve"; step++) {
        await page.keyboard.press("Tab");
        reached.push(await page.evaluate("document.activeElement.id"));
      }
      expect(reached).toEqual(
        expect.arrayContaining(["pick-0", "beside", "model000001", "examples", "solve"]),
      );
      await page.keyboard.press("Enter");
      expect(await finished()).toMatch(/1 solution/);
      expect(await page.evaluate("document.activeElement.id")).toBe("solve");
      expect(await page.locator("#results table").count()).toBe(2);
      expect(await page.textContent("#results tbody th")).toBe(markup.slice(1, -1));
      expect(await page.locator("#planted").count()).toBe(0);
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(768);
      await picture("tablet");
      await page.focus("#specification-tab");
      await page.keyboard.press("ArrowLeft");
      expect(await page.isVisible("#rules")).toBe(true);
    },
  );

  test("tincture/browser at a glance", async () => {
    const { at, write } = workspace({});
    fs.mkdirSync(at("node_modules"));
    fs.symlinkSync(PACKAGE, at("node_modules/tincture"));
    // Bounds alone settle PAIR, and no solver would be loaded.
    const searched = PAIR.replace(",\n  1 in s", "\nmaximising max(s)");
    write(
      "program.js",
      `import { check, locateSolver, models, solve } from "tincture/browser";
      const spec = check(${JSON.stringify(searched)});
      window.attempt = async (wasm) => {
        locateSolver({ worker: "minizinc-worker.js", wasm, data: "minizinc.data" });
        const answer = await solve(spec, { parameters: { n: 4 } }).catch((error) => error);
        return [[...models(spec, { channelling: false })].length, answer.message ?? answer.solutions[0].values];
      };`,
    );
    const { outputFiles } = await build({
      entryPoints: [at("program.js")],
      bundle: true,
      platform: "browser",
      write: false,
    });
    const solver = path.dirname(
      createRequire(path.join(PACKAGE, "package.json")).resolve("minizinc/minizinc-worker.js"),
    );
    const files = new Map(
      fs
        .readdirSync(solver)
        .map((name) => [`/${name}`, () => fs.readFileSync(path.join(solver, name))]),
    );
    files
      .set("/", () => '<!doctype html><meta charset="utf-8"><script src="program.js"></script>')
      .set("/program.js", () => outputFiles[0].text);
    const server = http.createServer(({ url }, reply) =>
      reply.writeHead(files.has(url) ? 200 : 404).end(files.get(url)?.()),
    );
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => void server.close());

    const { page } = await visit(`http://127.0.0.1:${server.address().port}/`);
    expect(await page.evaluate("attempt('missing.wasm')")).toEqual([
      2,
      expect.stringMatching(/missing.wasm gave the status 404/),
    ]);
    expect(await page.evaluate("attempt('minizinc.wasm')")).toEqual([2, { s: [1, 4] }]);
  });
});
