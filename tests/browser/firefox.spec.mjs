// The main flow in the system's own Firefox. Playwright drives only a patched one, so this uses Puppeteer.

import { writeFileSync } from "node:fs";
import puppeteer from "puppeteer-core";
import { costs, expect, test } from "./harness.mjs";
import { knapsack } from "./instances.mjs";

const hook = (testid, more = "") => `[data-testid="${testid}"]${more}`;

async function run(page) {
  await page.locator(hook("run", '[aria-disabled="false"]')).click();
  await page.waitForSelector(hook("status", '[data-status="complete"]'));
}

/** The result that the page offers, taken from its blob: downloads cannot be awaited over WebDriver BiDi. */
async function result(page) {
  await page.evaluate(() => {
    const create = URL.createObjectURL;
    HTMLAnchorElement.prototype.click = () => {};
    window.offered = new Promise((resolve) => {
      URL.createObjectURL = (blob) => {
        resolve(blob.text());
        return create(blob);
      };
    });
  });
  await page.click(hook("download-json"));
  return JSON.parse(await page.evaluate(() => window.offered));
}

test("Firefox solves an upload, keeps it, and opens its link", async ({ site }, info) => {
  const [{ text, front }, file, errors] = [knapsack(), info.outputPath("mine.opb"), []];
  writeFileSync(file, text);
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    timeout: 90_000,
    defaultViewport: { width: 1440, height: 900 },
  });
  const open = async (context, url) => {
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.goto(url);
    await page.waitForSelector(hook("run", '[aria-disabled="false"]'));
    return page;
  };
  try {
    const page = await open(browser, site);
    await (await page.$(hook("file-input"))).uploadFile(file);
    await page.waitForSelector("::-p-text(10 variables)");
    await run(page);
    expect(costs(await result(page))).toEqual(front);
    await page.waitForSelector("::-p-text(IGD from the proven front)");
    await page.reload();
    await page.waitForSelector(hook("status", '[data-status="complete"]'));

    await page.click(hook("share"));
    const link = await (await page.waitForSelector(hook("share-link"))).evaluate((input) => input.value);
    const other = await open(await browser.createBrowserContext(), link);
    await run(other);
    expect(costs(await result(other))).toEqual(front);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
