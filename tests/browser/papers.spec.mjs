// What leads a student to the two MCS papers: their notation, their problem, their algorithm and their experiments.

import { expect, expectAccessible, expectStatus, ready, result, test } from "./harness.mjs";
import { example, expectStep, link } from "./stepping.mjs";

const RACK = example("rack.vmc");

test("a lesson's formulas are typeset", async ({ page, site }) => {
  await page.goto(`${site}#/learn/vmc`);
  await page.getByRole("button", { name: "Question 3" }).click();
  const [top, bottom] = await Promise.all(
    [0, 1].map((at) => page.locator("math mfrac > *").nth(at).boundingBox()),
  );
  expect(top.y + top.height).toBeLessThanOrEqual(bottom.y);
  await expect(page.locator("main")).not.toContainText("$");
  await expectAccessible(page);
});

test("a student places VMs in the oracle's place, and sees the hard constraints", async ({ page, site }) => {
  await page.goto(link(site, { instance: RACK, settings: { algorithm: "cld", steering: "off" }, step: 1 }));
  await expectStep(page, 1);
  await page.getByRole("button", { name: "Hard constraints" }).click();
  await expect(page.getByTestId("hard-constraints")).toContainText("No two of VM 0.0, VM 0.1 share a server");
  await page.getByTestId("play-oracle").check();
  const move = async (vm, server) => {
    await page.getByRole("button", { name: `VM ${vm}` }).click();
    await page.getByRole("button", { name: `Put it on ${server}` }).click();
  };
  await move("1.0", 1);
  await expect(page.getByTestId("board-server").nth(1).locator(".over")).toContainText("Memory 70/50");
  await page.getByTestId("answer").click();
  await expect(page.getByTestId("fault")).toContainText("server 1 is over capacity");
  await expectAccessible(page);
  await move("1.0", 0);
  await page.getByTestId("answer").click();
  await expectStep(page, 2);
  await expect(page.getByTestId("narration")).toContainText(/Energy = 660.*Migration = 35/);
});

test("SCLD is plain, the hybrid has its own lines, and an earlier link says that it is guided", async ({
  page,
  site,
}) => {
  const open = (settings) => page.goto(link(site, { instance: RACK, settings, step: 3 }));
  await open({ algorithm: "guided-scld" });
  await expect(page.locator(".pseudocode [aria-current]")).toContainText("a heuristic proposes");
  await open({ algorithm: "scld", steering: "on" });
  await expect(page.getByTestId("guided")).toBeVisible();
  await open({ algorithm: "scld", steering: "off" });
  await expect(page.getByTestId("narration")).toContainText(/^The oracle finds a solution/);
  await expect(page.getByTestId("guided")).toHaveCount(0);
});

test("a VMC result has bounds that its front respects", async ({ page, site }) => {
  const instance = { recipe: "vmc servers=16 load=75 placed=100 shape=trace seed=1" };
  await page.goto(link(site, { instance, settings: { "tick-limit": "2000000", "migration-budget": "5" } }));
  await ready(page);
  await page.getByTestId("run").click();
  await expectStatus(page, "partial");
  const { bounds, front } = await result(page);
  const least = bounds.map((_, at) => Math.min(...front.map(({ costs }) => costs[at])));
  expect(bounds.every((bound, at) => bound <= least[at])).toBe(true);
  expect(bounds[0]).toBeGreaterThan(0.8 * least[0]);
});

test("a figure's plan opens from Learn, and its report has the papers' plots", async ({ page, site }) => {
  await page.goto(`${site}#/learn/experiments`);
  await page.getByRole("link", { name: "Figures 1 to 3" }).click();
  await expect(page.getByTestId("experiment-instance")).toHaveCount(20);
  for (let left = 20; left > 2; left--)
    await page.getByTestId("experiment-instance").last().getByRole("button").click();
  await page.getByLabel("Time limits (s)").fill("1");
  await page.getByLabel("Time limits (s)").press("Enter");
  await page.getByTestId("experiment").getByRole("button", { name: "Run", exact: true }).click();
  await expect(page.getByTestId("experiment-progress")).toHaveText("4 of 4 runs are done.");
  for (const name of ["HV", "IGD", "Worst-cost HV", "MCS count", "Least wastage"])
    await expect(page.getByRole("img", { name: new RegExp(`^${name} Distribution`) })).toBeVisible();
});
