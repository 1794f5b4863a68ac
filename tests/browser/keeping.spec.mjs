// Nothing is lost: reloads, two tabs, files, old formats, and storage that fails.

import { readFileSync } from "node:fs";
import { costs, expect, expectStatus, ready, result, saved, solve, test, upload, visit } from "./harness.mjs";
import { FOUR_POINTS, knapsack } from "./instances.mjs";
import { storedNames } from "./stored.mjs";

const FRONT = ["0 6", "1 2", "4 1", "6 0"];
const runs = (page) => page.getByTestId("runs").getByRole("listitem");
const fixture = (name) => readFileSync(new URL(`../fixtures/format-1/${name}`, import.meta.url));

/** Waits until that many runs are on disk. */
async function stored(page, count) {
  await expect
    .poll(async () => (await storedNames(page)).filter((name) => name.includes("/run/")))
    .toHaveLength(count);
}

test("two tabs keep their own instance, settings and runs over a reload", async ({ page, context, site }) => {
  const other = await context.newPage();
  for (const [tab, text, algorithm] of [
    [page, FOUR_POINTS, "cld"],
    [other, knapsack().text, "p-minimal"],
  ]) {
    await visit(tab, site);
    await upload(tab, "same-name.opb", text);
    await solve(tab, algorithm);
  }
  await stored(page, 2);
  for (const [tab, front, algorithm] of [
    [page, FRONT, "cld"],
    [other, knapsack().front, "p-minimal"],
  ]) {
    await tab.reload();
    await expectStatus(tab, "complete");
    await expect(tab.getByTestId("algorithm")).toHaveValue(algorithm);
    expect(costs(await result(tab))).toEqual(front);
  }

  // On one instance, each tab's runs are added to the other's.
  await upload(other, "again.opb", FOUR_POINTS);
  await solve(other, "epsilon");
  await solve(page, "scld");
  await stored(page, 4);
  await page.reload();
  await expect(runs(page)).toHaveText([/^scld/, /^epsilon/, /^cld/]);
});

test("saved work opens elsewhere with its runs, and does not pass off a proof as its own", async ({
  page,
  site,
  stranger,
}) => {
  await visit(page, site);
  await upload(page, "four.opb", FOUR_POINTS);
  await solve(page, "cld");
  await solve(page, "epsilon");
  await expect(runs(page)).toHaveCount(2);
  await page.getByLabel("Save", { exact: true }).click();
  const work = await saved(page, page.getByRole("button", { name: "Save work to a file" }));
  await upload(page, "work.json", work);
  await expectStatus(page, "complete");
  await expect(runs(page)).toHaveCount(2);

  const other = await stranger(site);
  await upload(other, "work.json", work);
  await expect(runs(other)).toHaveText([/^epsilon/, /^cld/]);
  await expect(other.getByTestId("algorithm")).toHaveValue("epsilon");
  await expect(other.getByTestId("status")).toContainText("as its file states");
  expect(costs(await result(other))).toEqual(FRONT);
});

test("the link, the saved work and the result of format 1 still open", async ({ page, site, stranger }) => {
  const front = costs(JSON.parse(fixture("result.json")));
  await visit(page, site);
  await upload(page, "work.json", fixture("work.json"));
  await expectStatus(page, "complete");
  expect(costs(await result(page))).toEqual(front);

  const other = await stranger(`${site}#${String(fixture("link.txt")).trim().split("#")[1]}`);
  await expect(other.getByTestId("note")).toHaveText("Why is <b> ≠ “bold”?");
  await other.goto(`${site}#/solve`);
  await other.getByTestId("run").click();
  await expectStatus(other, "complete");
  expect(costs(await result(other))).toEqual(front);

  await visit(other, site);
  await upload(other, "picnic.opb", fixture("picnic.opb"));
  await ready(other);
  await upload(other, "result.json", fixture("result.json"));
  await expectStatus(other, "complete");
  expect(costs(await result(other))).toEqual(front);
});
