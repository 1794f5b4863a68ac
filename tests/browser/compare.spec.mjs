// Comparisons on one instance, and experiments.

import { expect, expectAccessible, saved, shareLink, test, upload } from "./harness.mjs";
import { FOUR_POINTS, knapsack } from "./instances.mjs";

/** The lines of a downloaded CSV file without quoted cells, as objects. */
async function table(page, testid) {
  const text = String(await saved(page, page.getByTestId(testid)));
  const [headings, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((line) => Object.fromEntries(headings.map((heading, place) => [heading, line[place]])));
}

const names = (page) => page.getByTestId("variant").locator("strong");

async function add(page, algorithm) {
  await page.getByRole("button", { name: "Add an algorithm" }).click();
  await page.getByTestId("variant").last().getByLabel("Algorithm", { exact: true }).selectOption(algorithm);
}

test("a comparison gives equal budgets, survives a reload and travels by link", async ({
  page,
  site,
  stranger,
}) => {
  const { text, front } = knapsack(8);
  await page.goto(`${site}#/compare`);
  await expect(page.getByTestId("compare-run")).toBeEnabled();
  await upload(page, "race.opb", text);
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("race.opb");
  await page.getByRole("button", { name: "Remove auto" }).click();
  await add(page, "wpm1");
  await page.getByTestId("compare-time-limit").fill("3");
  await page.getByTestId("compare-run").press("Enter");

  const rows = page.getByTestId("standings").locator("tbody tr");
  await expect(rows.nth(2)).toContainText("objective");
  await expect(rows.nth(0)).toContainText(`${front.length} points · proven`);
  await expect(rows.nth(1)).toContainText("not proven");
  await expect(rows.nth(1)).toContainText(/\d\.\d{4}/);
  await expect(page.getByTestId("references")).toContainText("proven front");
  const [scld, nsga2] = await table(page, "download-table");
  expect(scld).toMatchObject({ status: "complete", unbeaten: String(front.length), igd: "0" });
  expect(Number(nsga2.seconds)).toBeGreaterThanOrEqual(3);
  expect(Number(nsga2.hv)).toBeLessThanOrEqual(Number(scld.hv) + 1e-9);
  const points = (await table(page, "download-fronts")).filter((line) => line.algorithm === "scld");
  expect(points.map(({ f1, f2 }) => `${f1} ${f2}`).sort()).toEqual(front);
  await expectAccessible(page);

  const other = await stranger(await shareLink(page));
  await expect(names(other)).toHaveText(["scld", "nsga2", "wpm1"]);
  await expect(other.getByTestId("compare-time-limit")).toHaveValue("3");
  await expect(other.getByTestId("instance").locator(":checked")).toHaveText("race.opb");
  await expect(other.getByTestId("comparison")).toHaveAttribute("data-running", "false");

  await page.reload();
  await expect(rows.nth(0)).toContainText(`${front.length} points · proven`);
  await expect(names(page)).toHaveText(["scld", "nsga2", "wpm1"]);
});

test("Stop keeps what a comparison has found, measured against a loaded front", async ({ page, site }) => {
  await page.goto(`${site}#/compare`);
  await page.getByRole("button", { name: "Remove auto" }).click();
  await page.getByTestId("compare-time-limit").fill("600");
  await page.getByTestId("compare-run").click();
  const rows = page.getByTestId("standings").locator("tbody tr");
  await expect(rows.nth(0)).toContainText(/[1-9]\d* points/);
  await page.getByTestId("compare-stop").click();
  await expect(rows.nth(0)).toContainText("stopped");
  await expect(rows.nth(1)).toContainText("Not run");
  await upload(page, "best.txt", "9000 8000\n8000 9000\n", "reference-input");
  await expect(page.getByTestId("references")).toContainText("best.txt");
});

test("other programs enter a comparison and an experiment, checked where they have solutions", async ({
  page,
  site,
}) => {
  const enter = async () => {
    await upload(page, "rival.log", "s OPTIMUM FOUND\nv a -b\nv -a b\n", "entrant-files");
    await upload(page, "paper.csv", "cost,delay\n4,1\n5,5\n", "entrant-files");
    await upload(page, "wrong.log", "v a b\n", "entrant-files");
    await expect(page.getByTestId("entrant")).toHaveCount(3);
  };
  await page.goto(`${site}#/compare`);
  await expect(page.getByTestId("compare-run")).toBeEnabled();
  await upload(page, "four.opb", FOUR_POINTS);
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("four.opb");
  await page.getByRole("button", { name: "Remove nsga2" }).click();
  await page.getByTestId("compare-time-limit").fill("60");
  await enter();
  await page.getByTestId("compare-run").click();
  const rows = page.getByTestId("standings").locator("tbody tr");
  for (const _ of ["before a reload", "after it"]) {
    await expect(rows).toHaveText([
      /auto.*4 points · proven/,
      /scld.*4 points · proven/,
      /paper \(unchecked\).*\d\.\d{4}.*1 point · not proven/,
      /rival.*\d\.\d{4}.*2 points · not proven/,
      /wrong.*left out: solution 1/,
    ]);
    await expectAccessible(page);
    await page.reload();
  }
  await page.getByRole("button", { name: "Remove paper.csv" }).click();
  await expect(rows).toHaveCount(4);

  await page.getByRole("button", { name: "Experiment", exact: true }).click();
  await upload(page, "four.opb", FOUR_POINTS, "experiment-files");
  await page.getByRole("button", { name: "Remove nsga2" }).click();
  await page.getByLabel("Seeds", { exact: true }).fill("1");
  await page.getByLabel("Time limits").fill("60");
  await enter();
  await page.getByTestId("compare-run").click();
  await expect(page.getByTestId("experiment-progress")).toHaveText("2 of 2 runs are done.");
  await expect(page.getByText("against the proven 4-point front").first()).toBeVisible();
  await expect(page.getByTestId("left-out")).toContainText("wrong.log is left out on four.opb");
  const runs = await table(page, "download-runs");
  expect(runs.slice(2)).toMatchObject([
    { algorithm: "paper (unchecked)", status: "partial", points: "1", seconds: "" },
    { algorithm: "rival", status: "partial", points: "2" },
  ]);
});

test("an experiment resumes after a stop and a reload, and reports", async ({ page, site, stranger }) => {
  await page.goto(`${site}#/compare`);
  await page.getByRole("button", { name: "Experiment", exact: true }).click();
  await upload(page, "broken.opb", "min: 1 a ;\n1 a >= ;", "experiment-files");
  await expect(page.getByTestId("notice")).toContainText("line 2");
  await upload(page, "<b>four.opb", FOUR_POINTS, "experiment-files");
  await expect(page.getByTestId("experiment-instance")).toHaveCount(1);
  await upload(page, "sack.opb", knapsack(8).text, "experiment-files");
  await expect(page.getByTestId("experiment-instance")).toHaveCount(2);
  await page.getByRole("button", { name: "Remove auto" }).click();
  await page.getByLabel("Seeds", { exact: true }).fill("1-2");
  await page.getByLabel("Time limits").fill("2");

  const progress = page.getByTestId("experiment-progress");
  await expect(progress).toContainText("0 of 8 runs");
  await page.getByTestId("compare-run").click();
  await expect(progress).toHaveText(/^[1-5] of 8 runs/);
  await page.getByTestId("compare-stop").click();
  const before = await table(page, "download-runs");
  expect(before.length).toBeLessThan(8);

  await page.reload();
  await page.getByRole("button", { name: "Experiment", exact: true }).click();
  await expect(progress).toContainText(`${before.length} of 8 runs`);
  await page.getByRole("button", { name: "Resume" }).click();
  await expect(progress).toHaveText("8 of 8 runs are done.");
  const runs = await table(page, "download-runs");
  expect(runs).toHaveLength(8);
  expect(runs.map((run) => run.seconds)).toEqual(expect.arrayContaining(before.map((run) => run.seconds)));
  const proven = runs.filter((run) => run.algorithm === "scld");
  expect(proven.map(({ status, hv, igd }) => [status, hv, igd])).toEqual(
    Array(4).fill(["complete", "1", "0"]),
  );

  await expect(page.locator(".drawing svg")).toHaveCount(5);
  await expect(page.locator(".drawing").last()).toContainText("<b>four.opb");
  expect(String(await saved(page, page.getByTestId("download-svg").first()))).toMatch(/^<svg.*nsga2/s);
  await expectAccessible(page);

  await page.getByLabel("Seeds", { exact: true }).fill("1-3");
  await expect(progress).toContainText("8 of 12 runs");
  const other = await stranger(await shareLink(page));
  await expect(other.getByTestId("experiment-progress")).toContainText("0 of 12 runs");
  await expect(other.getByTestId("experiment")).toHaveAttribute("data-running", "false");
});
