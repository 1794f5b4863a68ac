// What every browser test shares: the site under a sub-path, a watch for errors, and the user's main moves.

import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { test as base, expect } from "@playwright/test";
import axe from "axe-core";
import { serve } from "./server.mjs";

export { expect };

export const DIST = fileURLToPath(new URL("../../dist", import.meta.url));

export const test = base.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { url, close } = await serve(DIST, { base: "/some/course/" });
      await use(url);
      close();
    },
    { scope: "worker" },
  ],

  /** Errors in the console (which include breaches of the content policy) and requests to other sites.
   * A test fails if any is left at its end. */
  complaints: async ({ site }, use) => {
    const complaints = [];
    const watch = (context) => {
      context.on("weberror", (error) => complaints.push(String(error.error())));
      context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
      context.on("request", (request) => {
        // The worker in the lab's sandbox, which has no origin.
        if (request.url().startsWith("blob:null/")) return;
        const isOwn = [new URL(site).origin, "file:", "data:", "null/"].some((start) =>
          request
            .url()
            .replace(/^blob:/, "")
            .startsWith(start),
        );
        if (!isOwn) complaints.push(request.url());
      });
    };
    await use(Object.assign(complaints, { watch }));
    expect([...complaints]).toEqual([]);
  },

  context: async ({ context, complaints }, use) => {
    complaints.watch(context);
    await use(context);
  },

  /** Opens an address as another user would: in a context that shares nothing. */
  stranger: async ({ browser, complaints }, use) => {
    const contexts = [];
    await use(async (url, options = {}) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      complaints.watch(context);
      const page = await context.newPage();
      await page.goto(url);
      return page;
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

/** Waits until the Solve view has an instance that can be run. */
export const ready = (page) => expect(page.getByTestId("run")).toBeEnabled();

export const expectStatus = (page, status) =>
  expect(page.getByTestId("status")).toHaveAttribute("data-status", status);

export async function visit(page, url) {
  await page.goto(url);
  await ready(page);
}

export const upload = (page, name, content, testid = "file-input") =>
  page
    .getByTestId(testid)
    .setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

export async function fromMenu(page, menu, item) {
  await page.getByLabel(menu, { exact: true }).click();
  await page.getByRole("button", { name: item }).click();
}

/** Generates an instance: `generate(page, "vmc", { Servers: 8 })`. A string picks from a list. */
export async function generate(page, family, parameters = {}) {
  await ready(page);
  await fromMenu(page, "New", "Generate");
  await page.getByLabel("Problem").selectOption(family);
  for (const [label, value] of Object.entries(parameters)) {
    const field = page.getByRole("dialog").getByLabel(label);
    await (typeof value === "string" ? field.selectOption(value) : field.fill(String(value)));
  }
  await page.getByTestId("generate").click();
  await expect(page.getByRole("dialog")).toBeHidden();
  await ready(page);
}

export async function solve(page, algorithm, status = "complete") {
  await page.getByTestId("algorithm").selectOption(algorithm);
  await page.getByTestId("run").click();
  await expectStatus(page, status);
}

/** The bytes of the file that a click on `button` saves, less the byte-order mark of a CSV file. */
export async function saved(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const bytes = await readFile(await download.path());
  return bytes.subarray(bytes.indexOf("\ufeff") === 0 ? 3 : 0);
}

export const result = async (page) => JSON.parse(await saved(page, page.getByTestId("download-json")));

/** A result's cost vectors, as sorted text. */
export const costs = (result) => result.front.map((point) => point.exact.join(" ")).sort();

export async function shareLink(page) {
  await page.getByTestId("share").click();
  const link = await page.getByTestId("share-link").inputValue();
  await page.keyboard.press("Escape");
  return link;
}

/** Fails on any violation that axe-core finds in the page as it stands. */
export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target).join(", ")}`)).toEqual(
    [],
  );
}
