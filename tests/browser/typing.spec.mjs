// Input as people give it: numbers, pasted cells and workbooks; and runs that start from an earlier front.

import { readFileSync } from "node:fs";
import {
  costs,
  expect,
  expectStatus,
  generate,
  result,
  saved,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";
import { link, open } from "./stepping.mjs";

const button = (page, name) => page.getByRole("button", { name, exact: true });

test("a number is read with either mark, and a wrong one blocks Run and keeps nothing half typed", async ({
  page,
  site,
}) => {
  await open(page, site, FOUR_POINTS.replace("Delay", "Délai"));
  const limit = page.getByTestId("time-limit");
  await limit.pressSequentially("90,5");
  await expect(limit).toHaveAccessibleDescription("Read as 90.5.");
  await solve(page, "cld");
  expect((await result(page)).settings["time-limit"]).toBe("90.5");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByTestId("download-csv").click(),
  ]);
  expect(readFileSync(await download.path(), "utf8")).toMatch(/^\ufeffCost.*Délai/);

  await page.getByLabel("Filter by objective ranges").click();
  await page.getByLabel("Cost at most").pressSequentially("2");
  await expect(page.getByTestId("download-csv")).toHaveText("CSV of 2");
  await page.getByLabel("Cost at most").pressSequentially("o");
  await expect(page.getByTestId("download-csv")).toHaveText("CSV");
  await page.getByTestId("run").click();
  await expect(page.getByLabel("Cost at most")).toBeFocused();
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveCount(1);
});

test("cells that are pasted with a picture of themselves open as a table", async ({ page, site }) => {
  await visit(page, site);
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "Dish\tPrice\r\nSoup\t3000\r\nPie\t7000\r\n");
    clipboardData.items.add(new File(["\x89PNG"], "image.png", { type: "image/png" }));
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await page.getByLabel("Price", { exact: true }).selectOption("Maximise");
  await button(page, "Add a limit").click();
  await page.getByLabel("Amount").fill("9,000");
  await expect(page.getByTestId("table-verdict")).toBeEmpty();
  await button(page, "Write the model").click();
  await expect(page.getByTestId("editor")).toContainText("<= 9000 ;");
});

test("a workbook opens as tables", async ({ page, site }) => {
  await visit(page, site);
  const workbook = (name) => readFileSync(new URL(`../fixtures/workbooks/${name}`, import.meta.url));
  for (const name of ["menu.ods", "menu.xlsx"]) {
    await upload(page, name, workbook(name));
    await expect(page.locator(".table-sample")).toContainText("Crème brûlée");
    await expect(page.getByTestId("table-size")).toContainText("3 options");
    if (name.endsWith("ods")) await page.keyboard.press("Escape");
  }
  await page.getByLabel("Sheet", { exact: true }).selectOption({ label: "Drinks" });
  await page.getByLabel("Price", { exact: true }).selectOption("Minimise");
  await button(page, "Write the model").click();
  await expect(page.getByTestId("editor")).toContainText("min: 1 Tea + 6 Wine ;");
  await page.getByRole("dialog").getByLabel("Close").click();
  await upload(page, "cut.xlsx", workbook("menu.xlsx").subarray(0, 900));
  await expect(page.getByTestId("status")).toContainText("This workbook is damaged");
});

test("after the budget is lowered, a run starts from the solutions that still fit", async ({
  page,
  site,
}) => {
  await visit(page, site);
  await generate(page, "vmc", { Servers: 3 });
  await solve(page, "auto");
  const wide = costs(await result(page));
  await page.getByLabel("Start from the front shown").check();
  await page.getByLabel("Migration budget").fill("0");
  await page.getByTestId("run").click();
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveText([/0% budget · proven/, /proven/]);
  await expectStatus(page, "complete");
  const narrow = costs(await result(page));
  expect(narrow).not.toEqual(wide);
  expect(narrow.every((point) => point.endsWith(" 0"))).toBe(true);
});

test("all entrants of a comparison keep to the locks, and none starts before it is ready", async ({
  page,
  site,
}) => {
  await page.addInitScript(() => {
    window.orders = [];
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (typeof message.Search === "string") window.orders.push(message.Search);
      postMessage.call(this, message, ...rest);
    };
  });
  const instance = { file: { name: "four.opb", text: FOUR_POINTS } };
  await page.goto(link(site, { instance, settings: { lock: "b=0" }, view: "compare" }));
  await expect(page.getByTestId("compare-terms")).toContainText("keeps to the 1 lock");
  await page.getByTestId("compare-run").click();
  await expect(page.getByTestId("standings")).toContainText(/nsga2.*not proven/);
  const lines = String(await saved(page, page.getByTestId("download-fronts")))
    .trim()
    .split("\n");
  const fronts = ["auto", "scld", "nsga2"].flatMap((name) =>
    ["0,6", "4,1", "6,0"].map((point) => `${name},${point}`),
  );
  expect(lines.slice(1).map((line) => line.replace(/,\w+$/, ""))).toEqual(fronts);
  expect((await page.evaluate(() => window.orders)).join(" ")).toBe("Rehearse Resume ".repeat(3).trim());
});
