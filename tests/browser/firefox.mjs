// Drives the system's own Firefox. Playwright drives only a patched one, so this uses Puppeteer.

import puppeteer from "puppeteer-core";

export const hook = (testid, more = "") => `[data-testid="${testid}"]${more}`;

export async function run(page) {
  await page.locator(hook("run", '[aria-disabled="false"]')).click();
  await page.waitForSelector(hook("status", '[data-status="complete"]'));
}

/** The result that the page offers, taken from its blob: downloads cannot be awaited over WebDriver BiDi. */
export async function result(page) {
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

/** `open` waits until an instance can be run, and `errors` gathers what its pages throw. */
export async function launch() {
  const executablePath = process.env.FIREFOX ?? "/usr/bin/firefox-esr";
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    timeout: 90_000,
    defaultViewport: { width: 1440, height: 900 },
  });
  const errors = [];
  const open = async (url, context = browser) => {
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.goto(url);
    await page.waitForSelector(hook("run", '[aria-disabled="false"]'));
    return page;
  };
  return { browser, open, errors };
}
