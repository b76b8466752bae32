/** Drives the playground in Chromium. With SCREENSHOTS set to a folder, pictures of it go there. */
import path from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { browser, workspace } from "./command.js";

export async function served(flags = "--port 0") {
  const { child } = workspace({}).start(`playground ${flags}`);
  const printed = await new Promise((resolve) => child.stdout.once("data", resolve));
  return /http:\S+/.exec(printed)[0];
}

let session;

export async function closeBrowser() {
  await (await session)?.close();
  session = undefined;
}

export async function visit(url, viewport = { width: 1366, height: 768 }) {
  const context = await (
    await (session ??= chromium.launch({ executablePath: browser }))
  ).newContext({ viewport });
  const page = await context.newPage();
  page.setDefaultTimeout(120_000);
  const mishaps = [];
  page.on("pageerror", ({ message }) => mishaps.push(message));
  const home = url.replace(/[^/]*$/, "");
  context.on(
    "request",
    (request) =>
      /^(?:blob|data):/.test(request.url()) ||
      request.url().startsWith(home) ||
      mishaps.push(request.url()),
  );
  onTestFinished(async () => (await context.close(), expect(mishaps).toEqual([])));
  await page.goto(url);
  const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor();
  const finished = async () => (
    await page.waitForSelector("#stop:disabled"),
    page.textContent("#status")
  );
  return {
    ...{ page, shows, finished },
    async write(file, text) {
      await page.click(`#${file}-tab`);
      await page.click(`#${file} .cm-content`);
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async openEarlier(title) {
      const label = await page.locator("#examples option", { hasText: title }).textContent();
      await page.selectOption("#examples", label);
    },
    press: async (id) => (await page.click(id), finished()),
    picture: (name) =>
      process.env.SCREENSHOTS &&
      page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) }),
  };
}
