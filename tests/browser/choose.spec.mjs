// From a front to a decision: limits, weights, what the points share, locks, and links that carry them.

import { readFileSync } from "node:fs";
import {
  costs,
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

// Its front is (1, 1), (2, 7), (6, 8) and (9, 10), and no weights reach the third.
const TRIP = `* objective 1: Price
* objective 2: Comfort
min: 0 walk + 1 bus + 5 train + 8 taxi + 1 ticket + 3 guide ;
max: 1 walk + 7 bus + 8 train + 10 taxi ;
one: walk + bus + train + taxi = 1 ;
ticket >= 1 ;
`;

const button = (page, name) => page.getByRole("button", { name, exact: true });
const panel = (page) => page.getByTestId("choose");
const chosen = (page) => page.getByTestId("solution").getByRole("listitem").first();
const listed = (page) => page.getByTestId("variables").getByRole("rowheader");
const csv = async (page, testid) =>
  String(await saved(page, page.getByTestId(testid)))
    .trim()
    .split("\n");

test.beforeEach(async ({ page, site }) => {
  await visit(page, site);
  await upload(page, "trip.opb", TRIP);
  await expect(page.getByTestId("instance-size")).toContainText("6 variables");
  await solve(page, "auto");
});

test("the plot's filter decides the solution on show and the CSV, but not the JSON", async ({ page }) => {
  await expect(chosen(page)).toHaveText("bus");
  await page.getByLabel("Filter by objective ranges").click();
  await page.getByLabel("Price at least").fill("6");
  await page.getByLabel("Price at most").fill("8");
  await page.keyboard.press("Escape");
  await expect(chosen(page)).toHaveText("train");
  expect(await csv(page, "download-csv")).toEqual([
    "Price,Comfort,true,front_status",
    "6,8,train ticket,partial",
  ]);
  expect((await result(page)).front).toHaveLength(4);
});

test("weights and limits mark the best point, and show what the selection shares", async ({ page }) => {
  await button(page, "Choose").click();
  await expect(page.getByTestId("agreement")).toHaveText(
    "2 of 6 variables are the same in all 4 points of the front.",
  );
  await button(page, "Same").click();
  await expect(listed(page)).toHaveText(["ticket", "guide"]);
  await panel(page).getByLabel("Weight of Price").press("Home");
  await expect(chosen(page)).toHaveText("taxi");
  await panel(page).getByLabel("Price at most").fill("6");
  await expect(page.getByTestId("best")).toHaveText(
    "Best of the 3 of 4 points within the limits: Price 6, Comfort 8.",
  );
  await expect(chosen(page)).toHaveText("train");
  await expect(listed(page)).toHaveText(["ticket", "taxi", "guide"]);
  await expectAccessible(page);
  expect(await csv(page, "download-wide-csv")).toEqual([
    "Price,Comfort,walk,bus,train,taxi,ticket,guide,front_status",
    "1,1,1,0,0,0,1,0,partial",
    "2,7,0,1,0,0,1,0,partial",
    "6,8,0,0,1,0,1,0,partial",
  ]);
  await page.reload();
  await expect(chosen(page)).toHaveText("train");
  await panel(page).getByLabel("Comfort at least").fill("9");
  await expect(page.getByTestId("best")).toContainText("None of the 4 points");
});

test("a lock gives a new front beside the earlier one, and a bad one is named in the conflict", async ({
  page,
}) => {
  await button(page, "Choose").click();
  await page.getByLabel("Lock bus at").selectOption("0");
  await button(page, "Solve again").click();
  await expect(page.getByTestId("status")).toContainText("with 1 lock");
  await expectStatus(page, "complete");
  const locked = await result(page);
  expect([costs(locked), locked.settings.lock]).toEqual([["1 1", "6 8", "9 10"], "bus=0"]);
  await button(page, "Table").click();
  await expect(page.getByRole("row", { name: "Without locks" })).toHaveCount(4);

  await button(page, "Same").click();
  await page.getByLabel("Lock ticket at").selectOption("0");
  await button(page, "Solve again").click();
  await expect(page.getByTestId("conflict-set").getByRole("listitem")).toHaveText([
    /^line 6/,
    "the lock ticket = 0",
  ]);
  await expectAccessible(page);
  await button(page, "Unlock and solve again").click();
  await expectStatus(page, "complete");
  expect((await result(page)).settings.lock).toBe("bus=0");

  await upload(page, "other.opb", "min: a ;\nmax: a ;");
  await expect(page.getByTestId("instance-size")).toContainText("1 variable");
  await solve(page, "auto");
});

test("a link carries limits, weights, locks and the picked point", async ({ page, site, stranger }) => {
  await button(page, "Choose").click();
  await page.getByLabel("Lock bus at").selectOption("0");
  await button(page, "Solve again").click();
  await expect(page.getByTestId("best")).toContainText("3 points");
  await panel(page).getByLabel("Price at most").fill("6");
  await panel(page).getByLabel("Weight of Price").press("Home");
  await button(page, "Table").click();
  await page.getByRole("row", { name: "Front" }).first().click();
  await expect(chosen(page)).toHaveText("walk");

  const frozen = readFileSync(new URL("../fixtures/format-2/choices.link", import.meta.url), "utf8").trim();
  for (const link of [await shareLink(page), `${site}#${frozen}`]) {
    const other = await stranger(link);
    await ready(other);
    await expect(other.getByTestId("locks")).toContainText("bus = 0");
    await other.getByTestId("run").click();
    await expect(chosen(other)).toHaveText("walk");
    await button(other, "Show it").click();
    await expect(chosen(other)).toHaveText("train");
  }
});
