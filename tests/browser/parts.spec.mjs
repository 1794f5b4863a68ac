// Asking for a part of the front, for the solutions that tie, and for the best rows of a table.

import { readFileSync } from "node:fs";
import {
  costs,
  expect,
  expectAccessible,
  expectStatus,
  fromMenu,
  ready,
  result,
  saved,
  shareLink,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";

const fixture = (name) => readFileSync(new URL(`../fixtures/parts/${name}`, import.meta.url), "utf8");
const WHOLE = ["30 7", "4 1", "60 8", "9 5"];

const button = (page, name) => page.getByRole("button", { name, exact: true });
const status = (page) => page.getByTestId("status");
const csv = async (page, testid) => String(await saved(page, page.getByTestId(testid))).trim();

test.beforeEach(async ({ page, site }) => {
  await visit(page, site);
  await upload(page, "trip.opb", fixture("trip.opb"));
  await expect(page.getByTestId("instance-size")).toContainText("5 variables");
  await solve(page, "auto");
});

test("a dragged box is searched, and its proof is not taken for the whole front", async ({
  page,
  stranger,
}) => {
  await expect(page.getByTestId("search-here")).toBeHidden();
  const { x, y, width, height } = await page.getByRole("application").first().boundingBox();
  await page.mouse.move(x + width * 0.12, y + height * 0.1);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.7, y + height * 0.6, { steps: 3 });
  await page.mouse.up();
  await page.getByTestId("search-here").dblclick();
  await expect(status(page)).toContainText("Proven: this is the front within the limits");
  await expect(page.getByTestId("scope")).toContainText(/Price ≤ [\d.]+ and Comfort ≥ [\d.]+/);
  await expect(page.getByTestId("certify")).toBeHidden();
  await expect(page.getByTestId("search-here")).toBeHidden();
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveText([
    /within limits · proven/,
    /s · proven/,
  ]);
  const part = await result(page);
  expect([costs(part), part.status]).toEqual([["30 7", "9 5"], "complete"]);
  expect(await csv(page, "download-csv")).toMatch(/taxi,all_within_limits$/);
  await expectAccessible(page);

  const other = await stranger(await shareLink(page));
  await ready(other);
  await solve(other, "scld");
  expect((await result(other)).settings.limits).toBe(part.settings.limits);

  await page.reload();
  await expect(status(page)).toContainText("within the limits");
  await button(page, "Search everywhere").click();
  await expect(status(page)).toContainText("Proven: this is the whole front");
  expect(costs(await result(page))).toEqual(WHOLE);
  await expect(page.getByText("withdrawn")).toHaveCount(0);
});

test("the limits and weights in Choose start searches", async ({ page }) => {
  const panel = page.getByTestId("choose");
  await button(page, "Choose").click();
  await expect(button(page, "Search within the limits")).toBeDisabled();
  await panel.getByLabel("Weight of Comfort").press("End");
  await button(page, "Steer scld").click();
  await expect(page.getByTestId("runs").getByRole("listitem").first()).toContainText("scld");
  const steered = await result(page);
  expect([costs(steered), steered.settings["objective-weights"]]).toEqual([WHOLE, "50,100"]);

  await panel.getByLabel("Price at most").fill("29");
  await button(page, "Best by priority").click();
  await expect(status(page)).toContainText("the best point by priority within the limits");
  expect(costs(await result(page))).toEqual(["9 5"]);

  await panel.getByLabel("Comfort at least").fill("6");
  await button(page, "Search within the limits").click();
  await expectStatus(page, "infeasible");
  await expect(page.getByTestId("conflict-set")).toContainText("the limit Comfort ≥ 6");
  await expectAccessible(page);

  await upload(page, "other.opb", "min: a ;\nmax: a ;\nmin: b ;");
  await expect(page.getByTestId("instance-size")).toContainText("2 variables");
  await expect(page.getByTestId("scope")).toBeHidden();
  await solve(page, "scld");
});

test("the ties of a point can be stepped through, and a download lists them", async ({ page }) => {
  const [ties, solution] = [page.getByTestId("ties"), page.getByTestId("solution")];
  await button(page, "Other solutions with the same costs").click();
  await expect(ties).toContainText("Solution 1 of 2 with these costs. These are all.");
  await button(page, "Next solution with these costs").click();
  await expect(ties).toContainText("Solution 2 of 2");
  await expect(solution).toContainText(/coach.*train|train.*coach/);
  await expectAccessible(page);
  await page.getByRole("application").first().press("End");
  await expect(ties).toContainText("No other solution has these costs");

  await page.getByText("More settings").click();
  await page.getByLabel("Solutions for each point").fill("5");
  await page.getByTestId("run").click();
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveCount(2);
  const { front } = await result(page);
  expect(front.map((point) => `${point.ties.length} ${point.ties_complete}`).join()).toBe(
    "0 true,1 true,0 true,0 true",
  );
});

test("a part that comes from a file says that it is one", async ({ page }) => {
  await upload(page, "best.json", fixture("lexicographic.json"));
  await expect(status(page)).toContainText("The best point by priority, as its file states");
  await page.getByLabel("References for HV and IGD").click();
  await upload(page, "part.json", fixture("limits-and-ties.json"), "reference-input");
  await expect(page.getByText("(only the front with Price ≤ 30 and Comfort ≥ 2.5): 2 points.")).toBeVisible();
});

test("picking one row lists the rows that nothing beats, and their model has that front", async ({
  page,
}) => {
  await fromMenu(page, "New", "From a table");
  await page.getByTestId("table-text").fill("Flat,Rent,Size\n<b>A,9,5\nB,10,4\n=C,9,5\nD,12,8");
  await button(page, "Pick one row").click();
  await page.getByLabel("Rent", { exact: true }).selectOption("Minimise");
  await page.getByLabel("Size", { exact: true }).selectOption("Maximise");
  const rows = page.getByTestId("best-rows");
  await expect(rows).toContainText("Beaten by no other: 3 of 4 rows.");
  await expect(rows.getByRole("cell").first()).toHaveText("<b>A");
  expect(await csv(page, "download-rows")).toBe("Flat,Rent,Size\n<b>A,9,5\n'=C,9,5\nD,12,8");
  await expectAccessible(page);
  await button(page, "Write the model").click();
  await expect(page.getByRole("dialog")).toContainText("The number of chosen options is exactly 1");
});
