// Links, embedding, and Back and Forward.

import { randomInt } from "node:crypto";
import {
  costs,
  expect,
  expectStatus,
  fromMenu,
  generate,
  ready,
  result,
  saved,
  shareLink,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS, knapsack } from "./instances.mjs";

const size = (page) => page.getByTestId("instance-size");

test.beforeEach(({ page, site }) => visit(page, site));

test("a link gives a stranger the same instance, settings, note and front", async ({ page, stranger }) => {
  const [{ text, front }, note] = [knapsack(), "Which is the knee?\n<b>Say why.</b>"];
  await upload(page, "mine.opb", text);
  await page.getByTestId("algorithm").selectOption("path-mcs");
  await page.getByTestId("time-limit").fill("90");
  await page.getByTestId("share").click();
  const bare = await page.getByTestId("share-link").inputValue();
  await page.getByLabel("Note for whoever opens it").fill(note);
  await expect(page.getByTestId("share-link")).not.toHaveValue(bare);
  await expect(page.getByTestId("qr-code")).toBeVisible();

  const other = await stranger(await page.getByTestId("share-link").inputValue());
  await ready(other);
  await expectStatus(other, "idle");
  await expect(other.getByTestId("note")).toHaveText(note);
  await expect(other.getByTestId("time-limit")).toHaveValue("90");
  await other.getByTestId("run").click();
  await expectStatus(other, "complete");
  const answer = await result(other);
  expect([answer.algorithm, costs(answer)]).toEqual(["path-mcs", front]);
  await other.getByLabel("Save", { exact: true }).click();
  expect(String(await saved(other, other.getByRole("button", { name: "Save the instance" })))).toBe(text);
});

test("a generated instance travels as its recipe, and can be embedded", async ({ page, stranger }) => {
  await generate(page, "vmc", { Servers: 128, Load: 90 });
  await page.getByTestId("share").click();
  const plain = await page.getByTestId("share-link").inputValue();
  expect(plain.length).toBeLessThan(400);
  await page.getByLabel("Embed").check();
  await page.getByRole("checkbox", { name: "Presentation size" }).check();
  await expect(page.getByTestId("embed-code")).toHaveValue(/^<iframe src="http/);
  await page.waitForTimeout(300);

  const embedded = await stranger(await page.getByTestId("share-link").inputValue());
  await ready(embedded);
  await expect(embedded.getByRole("navigation")).toBeHidden();
  await expect(embedded.locator("html")).toHaveAttribute("data-large");
  await embedded.goto(await embedded.getByRole("link", { name: "Open in Paretoscope" }).getAttribute("href"));
  await expect(size(embedded)).toHaveText(await size(page).textContent());
});

test("an instance too large for a link is offered as a file", async ({ page }) => {
  const terms = Array.from({ length: 30_000 }, (_, index) => `${randomInt(1e9)} x${index}`);
  await upload(page, "large.opb", `min: ${terms.join(" ")} ;\n`);
  await ready(page);
  await page.getByTestId("share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
  const work = JSON.parse(await saved(page, page.getByRole("button", { name: "Save a file to share" })));
  expect(work.instance.file.name).toBe("large.opb");
});

test("a cut-off or newer link says so", async ({ page, stranger }) => {
  const link = await shareLink(page);
  for (const [broken, words] of [
    [link.slice(0, -20), "cut off"],
    [link.replace("#v1.", "#v7."), "newer"],
  ]) {
    const other = await stranger(broken);
    await expect(other.getByTestId("notice")).toContainText(words);
    await ready(other);
    await expectStatus(other, "error");
  }
});

test("a link leaves unsaved work alone, and Back and Forward move between them", async ({ page }) => {
  const link = await shareLink(page);
  await upload(page, "four.opb", FOUR_POINTS);
  await solve(page, "cld");
  await page.getByRole("link", { name: "Learn" }).click();
  await expect(page).toHaveTitle(/^Learn/);
  await page.goto(link);
  await expect(size(page)).toContainText("100 variables");
  await expect(page.getByTestId("algorithm")).toHaveValue("auto");
  await expect(page.getByTestId("notice")).toContainText("four.opb is kept");

  await page.goBack();
  await expect(page).toHaveTitle(/^Learn/);
  await page.goBack();
  await expectStatus(page, "complete");
  await expect(page.getByTestId("algorithm")).toHaveValue("cld");
  expect(costs(await result(page))).toEqual(["0 6", "1 2", "4 1", "6 0"]);
  await page.goForward();
  await page.goForward();
  await expect(size(page)).toContainText("100 variables");
});

test("a fleet of the papers' shape travels by its recipe", async ({ page, stranger }) => {
  await generate(page, "vmc", { Servers: 128, "Load (%)": 75, "Placed (%)": 100, Shape: "trace", Seed: 2 });
  await expect(size(page)).toContainText("1,259 VMs");
  const other = await stranger(await shareLink(page));
  await expect(size(other)).toContainText("1,259 VMs");
  await fromMenu(other, "New", "Generate");
  await expect(other.getByRole("dialog").getByLabel("Shape")).toHaveValue("trace");
});
