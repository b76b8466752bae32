/** The playground in a stock Firefox, over WebDriver BiDi. */
import puppeteer from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { firefox } from "./support/command.js";
import { IS_FULL } from "./support/extent.js";
import { served } from "./support/playground.js";

/** Puppeteer turns off updates and most reporting. These turn off the rest of Firefox's own traffic. */
const OFFLINE = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "dom.push.connection.enabled": false,
  "browser.region.network.url": "",
  "browser.topsites.contile.enabled": false,
  "app.normandy.enabled": false,
  "toolkit.telemetry.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "extensions.systemAddon.update.enabled": false,
  "media.gmp-manager.updateEnabled": false,
};

test.runIf(IS_FULL && firefox)("Firefox solves, and keeps the work and the settings", async () => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: firefox,
    extraPrefsFirefox: OFFLINE,
    // Without this, a release of Firefox ignores the setting that turns off its remote settings.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
    timeout: 120_000,
  });
  onTestFinished(() => browser.close());
  const [page] = await browser.pages();
  page.setDefaultTimeout(120_000);
  const mishaps = [];
  page.on("pageerror", ({ message }) => mishaps.push(message));
  const textOf = (selector) => page.$eval(selector, (node) => node.textContent);
  const shows = (selector, text) =>
    expect.poll(() => textOf(selector), { timeout: 120_000, interval: 200 }).toMatch(text);
  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(await served());

  await page.select("#solver", "gecode");
  await page.click("#solve");
  await shows("#status", /objective 6, proved optimal/);
  await page.waitForSelector("#results .charts svg");
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/firefox.png` });

  await page.click("#new");
  await page.keyboard.type("find mine : bool");
  await page.reload();
  await shows("#view", /find mine/);
  expect(await textOf("#specification .cm-content")).toBe("find mine : bool");
  expect(await page.$eval("#solver", (menu) => menu.value)).toBe("gecode");
  expect(mishaps).toEqual([]);
});
