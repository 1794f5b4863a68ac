// What scripts/package writes: the single file, opened from a disk with no network, and the site's zip.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launch, result as resultInFirefox, run as runInFirefox } from "./firefox.mjs";
import {
  costs,
  DIST,
  expect,
  expectAccessible,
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
import { knapsack } from "./instances.mjs";
import { serve } from "./server.mjs";

let folder;
const onDisk = (name) => pathToFileURL(join(folder, name)).href;
const pack = (out, ...flags) =>
  execFileSync(join(DIST, "../scripts/package"), ["--no-build", "--out", join(folder, out), ...flags]);

/** Opens a file as another user would, offline. */
async function open(stranger, name, content) {
  if (content) writeFileSync(join(folder, name), content);
  const page = await stranger(onDisk(name), { offline: true });
  await ready(page);
  return page;
}

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "paretoscope copies #"));
  pack(".");
});
test.afterAll(() => rmSync(folder, { recursive: true }));

test("the single file solves, keeps its work, and has the editor, lessons and manual", async ({
  stranger,
}) => {
  const [page, { text, front }] = [await open(stranger, "paretoscope.html"), knapsack()];
  await upload(page, "mine.opb", text);
  await expect(page.getByTestId("instance-size")).toContainText("10 variables");
  await solve(page, "auto");
  expect(costs(await result(page))).toEqual(front);
  await page.reload();
  await expectStatus(page, "complete");
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  await expect(page.getByTestId("editor")).toContainText("min:");
  await page.keyboard.press("Escape");
  await page.goto(`${onDisk("paretoscope.html")}#/learn/dominance`);
  await expect(page.getByRole("main")).toContainText("dominate");
  await page.goto(`${onDisk("paretoscope.html")}#/manual/hosting`);
  await expect(page.getByRole("heading", { name: "Embedding" })).toBeVisible();
});

test("Share from a disk gives a file and a text that work for their receiver", async ({ stranger, site }) => {
  const [page, { text, front }] = [await open(stranger, "paretoscope.html"), knapsack()];
  await upload(page, "mine.opb", text);
  await expect(page.getByTestId("instance-size")).toContainText("10 variables");
  await page.getByTestId("share").click();
  const code = await page.getByTestId("share-link").inputValue();
  expect(code).toMatch(/^paretoscope\.html#v\d/);
  await expectAccessible(page);

  const receiver = await open(stranger, "sent.html", await saved(page, page.getByTestId("share-copy")));
  await solve(receiver, "cld");
  expect(costs(await result(receiver))).toEqual(front);

  // The application that the receiver saves in turn opens on the example again.
  await receiver.getByLabel("Save", { exact: true }).click();
  const again = await saved(receiver, receiver.getByRole("button", { name: "Save Paretoscope as one file" }));
  for (const other of [await open(stranger, "again.html", again), await stranger(site)]) {
    await ready(other);
    await expect(other.getByTestId("instance-size")).not.toContainText("10 variables");
    await other.evaluate((code) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", code);
      document.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    }, code);
    await expect(other.getByTestId("instance-size")).toContainText("10 variables");
  }
});

test("a copy links to its site, or to itself once it is uploaded", async ({ stranger, browser, site }) => {
  pack("homed", "--address", site);
  expect(await shareLink(await open(stranger, "homed/paretoscope.html"))).toContain(`${site}#v`);
  const [host, page] = [await serve(folder), await browser.newPage()];
  await visit(page, `${host.url}paretoscope.html`);
  await solve(page, "auto");
  expect(await shareLink(page)).toContain(`${host.url}paretoscope.html#v`);
  await page.close();
  host.close();
});

test("the page offers the single file", async ({ page, site, stranger }) => {
  await visit(page, site);
  await page.getByLabel("Save", { exact: true }).click();
  const file = await saved(page, page.getByRole("button", { name: "Save Paretoscope as one file" }));
  const copy = await open(stranger, "offered.html", file);
  await solve(copy, "auto");
  expect(await shareLink(copy)).toMatch(/^paretoscope\.html#/);
});

test("the single file works in Firefox", async () => {
  const [{ text, front }, firefox] = [knapsack(), await launch()];
  writeFileSync(join(folder, "mine.opb"), text);
  try {
    const page = await firefox.open(onDisk("paretoscope.html"));
    await (await page.$("[data-testid=file-input]")).uploadFile(join(folder, "mine.opb"));
    await page.waitForSelector("::-p-text(10 variables)");
    await runInFirefox(page);
    expect(costs(await resultInFirefox(page))).toEqual(front);
    await page.click('a[href="#/manual"]');
    await page.waitForSelector("::-p-text(finds the best trade-offs)");
    expect(firefox.errors).toEqual([]);
  } finally {
    await firefox.browser.close();
  }
});

test("the zip is the site, which says what to do when it is opened from a disk", async ({ browser }) => {
  execFileSync("unzip", ["-q", "site.zip", "-d", "site"], { cwd: folder });
  expect(existsSync(join(folder, "site/.nojekyll"))).toBe(true);
  const [host, page] = [await serve(join(folder, "site")), await browser.newPage()];
  await visit(page, host.url);
  await solve(page, "auto");
  host.close();
  await page.goto(onDisk("site/index.html"));
  await expect(page.getByRole("status")).toContainText("use the single file");
  await page.close();
});
