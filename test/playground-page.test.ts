/** What the playground's page shows and keeps. Each test is one visit, since a visit takes long to start. */
import fs from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { browser } from "./support/command.js";
import { IS_FULL } from "./support/extent.js";
import { closeBrowser, served, visit } from "./support/playground.js";

afterAll(closeBrowser);

/** PHONE=1 runs these at a phone's width. */
const VIEWPORT = process.env.PHONE ? { width: 390, height: 844 } : undefined;

const SUM = `given limit, n : int(1..)
find s : set of int(1..n)
such that
  |s| = 2,
  (sum i in s . i) <= limit,
  1 in s, !(2 in s)
`;

describe.skipIf(!browser)("in Chromium", () => {
  test("models are tied to their lines, and choices last as long as they should", async () => {
    const { page, write, shows, press, picture } = await visit(await served(), VIEWPORT);
    const linked = (pane) => page.locator(`${pane} .linked`).allTextContents();
    const solveAt = () => page.evaluate("document.getElementById('solve').offsetLeft + innerWidth");
    const before = await solveAt();
    await page.click("#new");
    expect(await press("#solve")).toBe("It could not be run.");
    await shows("#results", "write a 'find' in Specification");
    await write("specification", SUM);
    expect(await page.textContent("#results")).not.toMatch(/error/);

    await write("parameters", "letting limit be 4\n\nletting m be 5");
    await shows("#problems", "Parameters, line 3: the parameter 'n' has no value");
    expect(await page.locator("#parameters .cm-lintRange").allTextContents()).toEqual(["m"]);
    await picture("misspelt");
    await write("parameters", "letting n be 5\nletting lim");
    await page.keyboard.press("Control+Space");
    await shows(".cm-tooltip-autocomplete", "limit");
    // For a moment after it opens, the list ignores keys.
    await page.waitForTimeout(150);
    await page.keyboard.press("Tab");
    await page.keyboard.insertText(" be 4");
    await shows("#parameters", "letting limit be 4");

    await page.click("#view .cm-line:has-text('$ Line 6: !(2 in s)')");
    expect(await linked("#specification")).toEqual(["  1 in s, !(2 in s)"]);
    expect(await page.locator("#firings h3").allTextContents()).toEqual(["Line 6: !(2 in s)"]);
    await picture("model-line");
    await page.click("#specification .cm-line:has-text('|s| = 2')");
    await shows(
      "#firings",
      /attribute size rules\/set\/attributes.yaml:\d+\|s\| = 2s : set \(size 2\)/,
    );
    await picture("attribute");

    await page.selectOption("#beside", "model000002");
    await shows("#titles", /model000001.*model000002/);
    const row = page.locator(".row", { hasText: "$ Line 5" });
    expect(await row.locator(".cell", { hasText: "$ Line 5" }).count()).toBe(2);
    expect((await row.locator("mark").allTextContents()).join()).toMatch(/s_Explicit/);
    expect((await row.locator("mark").allTextContents()).join()).not.toMatch(/limit/);
    await row.locator(".line").last().click();
    expect(await linked("#specification")).toEqual(["  (sum i in s . i) <= limit,"]);
    await shows("#firings", "model000002: Line 5");
    await picture("pair");

    await page.check("#model000003");
    await page.selectOption("#solver", "chuffed");
    await page.fill("#seconds", "45");
    await page.reload();
    await shows("#titles", /model000003.*model000002/);
    expect(await page.inputValue("#solver")).toBe("chuffed");
    expect(await page.inputValue("#seconds")).toBe("45");
    await write("specification", SUM.replace("1 in s", "3 in s"));
    await shows("#models label:has(:checked)", "recommended");

    await page.check("#model000002");
    await page.focus("#examples");
    await page.selectOption("#examples", "knapsack");
    expect(await page.textContent("#examples optgroup[label='Your earlier work']")).toMatch(
      /1\. given limit, n.*\d:\d\d/,
    );
    await shows("#notice", "Your earlier work");
    expect(await solveAt()).toBe(before);
    await shows("#models label:has(:checked)", "recommended");
    await picture("notice");

    if (VIEWPORT) return;
    await page.hover("#columns", { position: { x: 3, y: 100 } });
    await page.mouse.down();
    await page.mouse.move(400, 200);
    await page.mouse.up();
    expect((await page.locator("#inputs").boundingBox()).width).toBeCloseTo(400, -1);
  });

  test.runIf(IS_FULL)(
    "results are explained, drawn and exported, and never pass for current once they are not",
    async () => {
      const { page, write, shows, press, finished, picture } = await visit(
        await served(),
        VIEWPORT,
      );
      const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
      const downloaded = async (pane) => {
        const [download] = await Promise.all([
          page.waitForEvent("download"),
          page.click(`${pane} button:text('Download')`),
        ]);
        return fs.readFileSync(await download.path(), "utf8");
      };
      await page.setInputFiles("#chooser", [
        file("sum.essence", SUM),
        file("small.param", "letting n be 5\r\nletting limit be 3"),
      ]);
      await shows("#specification", "given limit");
      expect(await press("#solve")).toMatch(/no solution exists/);
      expect(await page.locator("#specification .conflicting").count()).toBeGreaterThan(1);
      await picture("conflict");
      await page.click("#results button:text('Specification, line 5')");
      await shows("#specification .linked", "<= limit");

      const drop = (name, text) =>
        page.evaluate(
          ([name, text]) => {
            const { DataTransfer, DragEvent, File, document } = globalThis;
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], name));
            const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
            document.querySelector("#specification .cm-content").dispatchEvent(event);
          },
          [name, text],
        );
      await drop("photo.png", "");
      await shows("#notice", "Nothing was opened: photo.png");
      await drop("large.param", "letting n be 5\nletting limit be 4");
      await shows("#parameters", "limit be 4");
      expect(await page.textContent("#status")).toBe("");
      expect(await page.locator(".conflicting").count()).toBe(0);
      await press("#solve");
      expect(await downloaded("#results")).toMatch(/letting s be \{1, 3\}/);
      expect(await downloaded("#titles")).toMatch(/^language ESSENCE' 1.0[^]*manifest/);
      await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
      await page.click("#results button:text('Copy')");
      await shows("#notice", "copied");
      expect(await page.evaluate("navigator.clipboard.readText()")).toMatch(/letting s be/);

      await write("parameters", "letting n be 6\nletting limit be 4");
      expect(await page.isVisible("#old")).toBe(true);
      await picture("old");
      await page.keyboard.press("ControlOrMeta+z");
      expect(await page.isVisible("#old")).toBe(false);

      await write(
        "specification",
        "find x, y : int(0..3)\nminimising [x, y]\nsuch that x + y >= 3",
      );
      await page.check("#pareto");
      expect(await press("#solve")).toMatch(/the Pareto front is complete, with 4 points/);
      await shows("#results .solution", /^Objective \(1, 2\).*x1y2/);
      await shows("#results .charts svg", /x.*y|y.*x/);
      expect(await page.locator("#results .charts circle").count()).toBe(4);
      await picture("front");
      await page.uncheck("#pareto");

      await write("specification", fs.readFileSync("test/fixtures/workshop.essence", "utf8"));
      await press("#solve");
      await shows("#results svg[aria-label='Gantt chart']", /Saw.*Chair/s);
      await shows("#results svg[aria-label='Rectangles']", "Shelf");
      expect(await page.locator("#results .group").count()).toBe(2);
      expect(await page.locator("#results td[style]", { hasText: "Early" }).count()).toBe(3);
      await picture("pictures");

      await page.selectOption("#examples", "golomb");
      await write("parameters", "letting n be 16");
      await page.fill("#seconds", "1000");
      await page.click("#solve");
      await shows("#results .charts svg", "seconds");
      await picture("course");
      await write("parameters", "letting n be 4");
      expect(await finished()).toMatch(/interrupted/);
      expect(await page.isVisible("#old")).toBe(true);
      expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBe(0);
    },
  );
});
