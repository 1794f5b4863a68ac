// The main flow in the system's own Firefox.

import { writeFileSync } from "node:fs";
import { hook, launch, result, run } from "./firefox.mjs";
import { costs, expect, test } from "./harness.mjs";
import { knapsack } from "./instances.mjs";

test("Firefox solves an upload, keeps it, and opens its link", async ({ site }, info) => {
  const [{ text, front }, file] = [knapsack(), info.outputPath("mine.opb")];
  writeFileSync(file, text);
  const { browser, open, errors } = await launch();
  try {
    const page = await open(site);
    await (await page.$(hook("file-input"))).uploadFile(file);
    await page.waitForSelector("::-p-text(10 variables)");
    await run(page);
    expect(costs(await result(page))).toEqual(front);
    await page.waitForSelector("::-p-text(IGD from the proven front)");
    await page.reload();
    await page.waitForSelector(hook("status", '[data-status="complete"]'));

    await page.click(hook("share"));
    const link = await (await page.waitForSelector(hook("share-link"))).evaluate((input) => input.value);
    const other = await open(link, await browser.createBrowserContext());
    await run(other);
    expect(costs(await result(other))).toEqual(front);
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
