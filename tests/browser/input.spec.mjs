// The ways in, and what happens when the input or a worker goes wrong.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import {
  costs,
  expect,
  expectStatus,
  ready,
  result,
  saved,
  shareLink,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";

const FRONT = ["0 6", "1 2", "4 1", "6 0"];
const size = (page) => page.getByTestId("instance-size");

test.beforeEach(({ page, site }) => visit(page, site));

test("a dropped file, pasted text and a pasted link are all read", async ({ page }) => {
  const link = await shareLink(page);
  const packed = [...readFileSync(new URL("../fixtures/picnic.opb.xz", import.meta.url))];
  await page.evaluate((bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "dropped.xz"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, packed);
  await expect(size(page)).toContainText("3 variables");

  const paste = (text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  };
  await page.evaluate(paste, FOUR_POINTS);
  await expect(size(page)).toContainText("5 variables");
  await page.evaluate(paste, link);
  await expect(size(page)).toContainText("100 variables");
});

test("a bad file names its line, loses nothing, and can be mended", async ({ page }) => {
  await upload(page, "four.opb", FOUR_POINTS);
  await solve(page, "cld");
  await upload(page, "bad.opb", "min: 1 x ;\nmin: 1 ~x ;\n1 x >= ? ;\n");
  await expectStatus(page, "error");
  await expect(page.getByTestId("status")).toContainText("line 3");
  expect(costs(await result(page))).toEqual(FRONT);

  await page.getByRole("button", { name: "Mend it in the editor" }).click();
  await expect(page.getByTestId("editor-verdict")).toContainText("line 3");
  await page.getByRole("button", { name: "Go there" }).click();
  await page.keyboard.type("0 ;");
  await expect(page.getByTestId("editor-verdict")).toContainText("1 variable");
  await page.getByRole("button", { name: "Use this instance" }).click();
  await expect(size(page)).toContainText("1 variable");
  await solve(page, "cld");
  expect(costs(await result(page))).toEqual(["0 1", "1 0"]);
});

test("text in the editor outlasts a reload, even if it does not parse", async ({ page }) => {
  await page.getByRole("button", { name: "Edit" }).click();
  await expect(page.getByTestId("editor")).toContainText("max:");
  await page.getByTestId("editor").fill("min: 1 x ;\n1 x >=");
  await expect(page.getByTestId("editor-verdict")).toContainText("line 2");
  await expect(page.getByRole("button", { name: "Use this instance" })).toBeDisabled();
  await page.reload();
  await ready(page);
  await page.getByRole("button", { name: "Edit" }).click();
  await expect(page.getByTestId("editor").locator(".cm-line")).toHaveText(["min: 1 x ;", "1 x >="]);
});

test("names stay text in the page, in SVG and in CSV", async ({ page }) => {
  const markup = "<img src=x onerror=alert(1)>";
  await upload(page, `${markup}.opb`, FOUR_POINTS.replace("Cost", markup).replace("Delay", "=1+1"));
  await solve(page, "cld");
  await expect(page.getByTestId("solution")).toContainText(markup);
  await expect(page.locator("main img")).toHaveCount(0);
  expect(String(await saved(page, page.getByTestId("download-csv")))).toContain(",'=1+1,");
  await page.getByLabel("Export and more: Pareto front").click();
  const svg = String(await saved(page, page.getByRole("button", { name: "Save as SVG" })));
  const parsed = await page.evaluate((svg) => {
    const { documentElement } = new DOMParser().parseFromString(svg, "image/svg+xml");
    return {
      text: documentElement.textContent,
      foreign: documentElement.querySelectorAll("img, parsererror").length,
    };
  }, svg);
  expect(parsed).toEqual({ text: expect.stringContaining(markup), foreign: 0 });
});

test("a worker that crashes leaves its front, and the page runs again", async ({ page, complaints }) => {
  await upload(page, "four.opb", FOUR_POINTS);
  await solve(page, "nsga2", "running");
  await expect(page.getByTestId("figures")).toContainText("4 points");
  // The query worker and the indicator worker go too, so the download below also shows that they are replaced.
  const crash = () =>
    void setTimeout(() => {
      throw new Error("a fault");
    });
  await Promise.allSettled(page.workers().map((worker) => worker.evaluate(crash)));
  await expectStatus(page, "error");
  await expect(page.getByTestId("status")).toContainText("crashed");
  const kept = await result(page);
  expect([kept.status, costs(kept)]).toEqual(["partial", FRONT]);
  await solve(page, "cld");
  expect(costs(await result(page))).toEqual(FRONT);
  complaints.length = 0;
});

test("running out of memory is reported as that", async ({ site, launchOptions }) => {
  const pagesOf64kB = 400;
  const browser = await chromium.launch({
    ...launchOptions,
    args: [`--js-flags=--wasm-max-mem-pages=${pagesOf64kB}`],
  });
  try {
    const page = await browser.newPage();
    await visit(page, site);
    const servers = Array.from({ length: 200 }, (_, id) => `${id} 1000 1000 100 300`);
    const vms = Array.from({ length: 4000 }, (_, job) => `${job} 0 ${1 + (job % 9)} ${1 + (job % 7)} False`);
    await upload(page, "large.vmc", [200, ...servers, 4000, ...vms, 0].join("\n"));
    await solve(page, "cld", "error");
    await expect(page.getByTestId("status")).toContainText("out of memory");
    await upload(page, "four.opb", FOUR_POINTS);
    await solve(page, "cld");
  } finally {
    await browser.close();
  }
});

test("a refused continuous variable is held to a grid, which a link keeps", async ({ page }) => {
  await upload(page, "blend.lp", readFileSync(new URL("../fixtures/results/blend.lp", import.meta.url)));
  await expectStatus(page, "error");
  await expect(page.getByTestId("status")).toContainText("is continuous");
  await page.getByTestId("grid-step").fill("0.5");
  await page.getByTestId("use-grid").click();
  await expect(size(page)).toContainText("3 variables");

  const link = await shareLink(page);
  await page.goto("about:blank");
  await visit(page, link);
  await solve(page, "auto");
  const found = await result(page);
  expect(found.grid.step).toBe(0.5);
  expect(costs(found)).toEqual(["11/2 -3/2", "13/2 -3", "3/2 3/2", "5/2 0"]);
});
