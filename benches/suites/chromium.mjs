// Solves an instance in the built page, as a user would.

import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { serve } from "../../tests/browser/server.mjs";
import { isProven } from "./native.mjs";

/** @typedef {import("./native.mjs").Run} Run */

const DIST = fileURLToPath(new URL("../../dist", import.meta.url));
/** Chromium is still busy after a tab has closed, which would slow the next native run. */
const CLOSING_MS = 400;
/** @type {Record<string, string>} */
const LABELS = { threads: "Threads", seed: "Random seed", "migration-budget": "Migration budget (%)" };

/** The peak memory of the largest tab, workers included.
 * @param {import("@playwright/test").Browser} browser @returns {Promise<number>} */
async function peakMegabytes(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const tabs = processInfo.filter(({ type }) => type === "renderer");
  const peaks = tabs.map(({ id }) => readFileSync(`/proc/${id}/status`, "utf8").match(/VmHWM:\s*(\d+)/)?.[1]);
  return Math.max(...peaks.map(Number)) / 1024;
}

/** @param {import("@playwright/test").Page} page @param {Record<string, string>} settings */
async function fillIn(page, { algorithm = "auto", "time-limit": limit, ...others }) {
  await page.getByTestId("algorithm").selectOption(algorithm);
  await page.getByTestId("time-limit").fill(limit);
  await page.locator("details").evaluateAll((folds) => folds.map((fold) => fold.setAttribute("open", "")));
  for (const [key, value] of Object.entries(others)) {
    if (!(key in LABELS)) throw new Error(`--chromium cannot set ${key}`);
    if (key !== "threads" || algorithm === "auto")
      await page.getByLabel(LABELS[key], { exact: true }).fill(value);
  }
}

/** @returns {Promise<{ run: (file: string, settings: Record<string, string>) => Promise<Run>, close: () => Promise<void> }>} */
export async function openPage() {
  const site = await serve(DIST);
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  return {
    async run(file, settings) {
      const page = await browser.newPage({ serviceWorkers: "block", viewport: { width: 1440, height: 900 } });
      page.setDefaultTimeout(60_000 + 1000 * Number(settings["time-limit"]));
      const ready = () => page.waitForSelector('[data-testid=run][aria-disabled="false"]');
      await page.goto(site.url);
      await ready();
      await page.getByTestId("file-input").setInputFiles(file);
      await page.getByText(file.replace(/.*\//, "")).first().waitFor({ state: "attached" });
      await ready();
      await fillIn(page, settings);
      await page.getByTestId("run").click();
      const ended = ["complete", "partial", "infeasible", "unknown"].map(
        (status) => `[data-status=${status}]`,
      );
      await page.waitForSelector(`[data-testid=status]:is(${ended})`);
      const megabytes = await peakMegabytes(browser);
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByTestId("download-json").click(),
      ]);
      const result = JSON.parse(readFileSync(await download.path(), "utf8"));
      await page.close();
      await setTimeout(CLOSING_MS);
      return { seconds: result.seconds, megabytes, proven: isProven(result), result };
    },
    async close() {
      await browser.close();
      site.close();
    },
  };
}
