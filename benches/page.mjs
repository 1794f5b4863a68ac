// Measures the built page in Chromium: `scripts/build && node benches/page.mjs [LARGE.vmc]`.
// Without a file it generates 128 servers at 90% load. Memory is read from /proc, so it needs Linux.
// `node benches/page.mjs --first-visit [DIST]` only times a first visit, to this site or to another build of it.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { serve } from "../tests/browser/server.mjs";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {import("@playwright/test").Browser} Browser */

const ONLY_FIRST_VISIT = process.argv[2] === "--first-visit";
const DIST = (ONLY_FIRST_VISIT && process.argv[3]) || fileURLToPath(new URL("../dist", import.meta.url));
const MEGABITS = 10;
const VISITS = 5;
const RUN_SECONDS = 10;
const POINTS = 10_000;

/** @param {string} what @param {string} figure */
const report = (what, figure) => console.log(`${what.padEnd(64)} ${figure}`);

/** @param {number} time */
const ms = (time) => `${time.toFixed(0)} ms`;

/** @param {Page} page @param {string} selector */
const until = (page, selector) => page.waitForSelector(selector, { state: "attached", timeout: 300_000 });

/** @param {Page} page */
const ready = (page) => until(page, '[data-testid=run][aria-disabled="false"]');

/** @param {Page} page @param {string} name @param {string | Buffer} content */
const upload = (page, name, content) =>
  page
    .getByTestId("file-input")
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

/**
 * Milliseconds from a click on a hook until the frame after the status matches `pattern`.
 * @param {Page} page @param {string} testid @param {string} pattern
 */
const reaction = (page, testid, pattern) =>
  page.evaluate(
    async ([testid, pattern]) => {
      const hook = (/** @type {string} */ id) =>
        /** @type {HTMLElement} */ (document.querySelector(`[data-testid=${id}]`));
      const started = performance.now();
      hook(testid).click();
      do await new Promise(requestAnimationFrame);
      while (!new RegExp(pattern).test(hook("status").textContent));
      // The frame is drawn once its callbacks are done, which is before the next task.
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now() - started;
    },
    [testid, pattern],
  );

/**
 * The gaps between frames while `action` goes on.
 * @param {Page} page @param {() => Promise<unknown>} action
 */
async function frames(page, action) {
  const log = await page.evaluateHandle(() => {
    const log = { times: /** @type {number[]} */ ([]), done: false };
    const frame = () => log.done || (log.times.push(performance.now()) && requestAnimationFrame(frame));
    requestAnimationFrame(frame);
    return log;
  });
  await action();
  const times = await log.evaluate((log) => Object.assign(log, { done: true }).times);
  const gaps = times
    .slice(1)
    .map((time, index) => time - times[index])
    .sort((a, b) => a - b);
  const at = (/** @type {number} */ share) => ms(gaps[Math.floor((gaps.length - 1) * share)]);
  return `median ${at(0.5)}, 95% ${at(0.95)}, worst ${at(1)}`;
}

/** The peak resident memory of the process that holds the page and its workers. @param {Browser} browser */
async function peakMemory(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peak = (/** @type {{ id: number }} */ { id }) =>
    Number(readFileSync(`/proc/${id}/status`, "utf8").match(/VmHWM:\s*(\d+)/)?.[1]);
  return `${(Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peak)) / 1024).toFixed(0)} MB`;
}

/** @param {Page} page @param {Browser} browser @param {string} algorithm */
async function largeVmc(page, browser, algorithm) {
  const file = process.argv[2];
  if (file) {
    await upload(page, basename(file), readFileSync(file));
  } else {
    await page.getByLabel("New", { exact: true }).click();
    await page.getByRole("button", { name: "Generate" }).click();
    for (const [label, value] of Object.entries({ Servers: "128", Load: "90", Placed: "100" })) {
      await page.getByRole("dialog").getByLabel(label).fill(value);
    }
    await page.getByTestId("generate").click();
  }
  const size = await until(page, "[data-testid=instance-size]:has-text('servers')");
  const name = `${algorithm} on ${(await size.innerText()).split(" · ", 2).join(", ")}`;
  await page.getByTestId("algorithm").selectOption(algorithm);
  report(`${name}: first solution`, ms(await reaction(page, "run", "[1-9][\\d,]* point")));
  report(
    `${name}: frames in ${RUN_SECONDS} s`,
    await frames(page, () => page.waitForTimeout(RUN_SECONDS * 1000)),
  );
  report(`${name}: Stop`, ms(await reaction(page, "stop", "Stopped|Not proven")));
  report(`${name}: peak memory`, await peakMemory(browser));
}

/** @param {Page} page */
async function stopWhileParsing(page) {
  const lines = Array.from(
    { length: 1_200_000 },
    (_, line) => `1 x${line} 1 x${line + 7} 1 ~x${line >> 1} >= 1 ;`,
  );
  const text = `min: 1 x1 ;\nmin: 1 ~x1 ;\n${lines.join("\n")}\n`;
  await upload(page, "large.opb", text);
  await ready(page);
  await reaction(page, "run", "Searching");
  await page.waitForTimeout(100);
  report(
    `Stop while the workers parse ${(text.length / 1e6).toFixed(0)} MB`,
    ms(await reaction(page, "stop", "No solution")),
  );
}

/**
 * Loads a front of `POINTS` points. Every solution of this instance is on the front: each objective but
 * the last is a binary number of its own, and the last falls as they rise.
 * @param {Page} page @param {number} objectives
 */
async function loadLargeFront(page, objectives) {
  const bits = [...Array(14).keys()];
  const digit = (/** @type {number} */ bit) => ({
    axis: bit % (objectives - 1),
    weight: 2 ** Math.floor(bit / (objectives - 1)),
  });
  const rising = [...Array(objectives - 1).keys()].map((axis) =>
    bits.map((bit) => (digit(bit).axis === axis ? digit(bit).weight : 0)),
  );
  const rows = [...rising, bits.map((bit) => -digit(bit).weight)];
  const text = rows
    .map((row) => `min: ${row.map((weight, bit) => `${weight} x${bit}`).join(" ")} ;\n`)
    .join("");
  const front = Array.from({ length: POINTS }, (_, set) => {
    const chosen = bits.filter((bit) => (set >> bit) & 1);
    return {
      costs: rows.map((row) => chosen.reduce((sum, bit) => sum + row[bit], 0)),
      true: chosen.map((bit) => `x${bit}`),
    };
  });
  await upload(page, "wide.opb", text);
  await ready(page);
  await upload(page, "wide.json", JSON.stringify({ format: 1, status: "partial", algorithm: "auto", front }));
  await until(page, "[data-testid=references]:has-text('HV up to')");
}

/** @param {Page} page @param {number} objectives */
async function largeFront(page, objectives) {
  await loadLargeFront(page, objectives);
  await page.waitForTimeout(1000);
  const { x, y, width, height } = await page
    .getByRole("application")
    .evaluate((plot) => plot.getBoundingClientRect().toJSON());
  const sweep = () => page.mouse.move(x + width * 0.8, y + height * 0.75, { steps: 120 });
  const name = `${POINTS} points, ${objectives} objectives`;
  await page.mouse.move(x + width * 0.2, y + height * 0.2);
  report(`${name}: frames while hovering`, await frames(page, sweep));
  if (objectives === 3) {
    await page.mouse.move(x + width * 0.5, y + height * 0.6);
    await page.mouse.down();
    report(`${name}: frames while turning`, await frames(page, sweep));
  } else {
    await page.getByLabel("Filter by objective ranges").click();
    const redraw = async () => {
      for (let round = 1; round <= 30; round++) await page.getByLabel("f1 at least").fill(`-${round}`);
    };
    report(`${name}: frames while redrawing`, await frames(page, redraw));
  }
}

/** @param {(page: Page, browser: Browser) => Promise<unknown>} action */
async function inNewBrowser(action) {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  try {
    await action(await browser.newPage({ viewport: { width: 1440, height: 900 } }), browser);
  } finally {
    await browser.close();
  }
}

/**
 * Sends gzipped files over one link of `MEGABITS` that all requests share, those of workers too. It adds no latency.
 * @param {Map<string, Buffer>} gzipped
 * @returns {import("../tests/browser/server.mjs").Send}
 */
function slowLink(gzipped) {
  const piece = 16_384;
  let freeAt = 0;
  return async (response, file) => {
    const bytes = /** @type {Buffer} */ (gzipped.get(file));
    response.setHeader("Content-Encoding", "gzip");
    response.setHeader("Cache-Control", file.includes("/assets/") ? "max-age=31536000" : "no-cache");
    for (let at = 0; at < bytes.length && !response.destroyed; at += piece) {
      const part = bytes.subarray(at, at + piece);
      // A timer that fires a little late must not cost the link that time.
      freeAt = Math.max(freeAt, performance.now() - 5) + (part.length * 8) / (MEGABITS * 1000);
      await new Promise((resolve) => setTimeout(resolve, freeAt - performance.now()));
      response.write(part);
    }
    response.end();
  };
}

/**
 * From the start of the navigation to the first points of the opening example, with Run pressed as soon as it can be.
 * @param {Map<string, Buffer>} gzipped
 */
async function firstVisit(gzipped) {
  /** @type {number[]} */
  const times = [];
  while (times.length < VISITS) {
    const site = await serve(DIST, { send: slowLink(gzipped) });
    await inNewBrowser(async (page) => {
      await page.goto(site.url, { waitUntil: "commit" });
      await page.waitForFunction(
        () => document.querySelector('[data-testid=run][aria-disabled="false"]'),
        null,
        {
          timeout: 300_000,
        },
      );
      await reaction(page, "run", "[1-9][\\d,]* point");
      times.push(await page.evaluate(() => performance.now()));
    }).finally(site.close);
  }
  times.sort((a, b) => a - b);
  report(
    `First visit at ${MEGABITS} Mbit/s: first front`,
    `median ${ms(times[VISITS >> 1])}, from ${ms(times[0])} to ${ms(times[VISITS - 1])}`,
  );
}

const files = readdirSync(DIST, { recursive: true })
  .map((name) => join(DIST, String(name)))
  .filter((path) => statSync(path).isFile());
const gzipped = new Map(files.map((path) => [path, gzipSync(readFileSync(path))]));
const size = [...gzipped.values()].reduce((sum, bytes) => sum + bytes.length, 0);
report("The whole site, gzipped", `${(size / 1e6).toFixed(2)} MB`);
await firstVisit(gzipped);

/** @type {((page: Page, browser: Browser) => Promise<void>)[]} */
const benchmarks = [
  (page, browser) => largeVmc(page, browser, "auto"),
  (page, browser) => largeVmc(page, browser, "guided-scld"),
  stopWhileParsing,
  ...[2, 3, 5].map((objectives) => (/** @type {Page} */ page) => largeFront(page, objectives)),
];
const site = await serve(DIST);
try {
  for (const benchmark of ONLY_FIRST_VISIT ? [] : benchmarks) {
    await inNewBrowser(async (page, browser) => {
      await page.goto(site.url);
      await ready(page);
      await benchmark(page, browser);
    });
  }
} finally {
  site.close();
}
