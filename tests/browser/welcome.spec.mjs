// What a first visitor is shown.

import { expect, expectAccessible, expectStatus, solve, test, visit } from "./harness.mjs";
import { knapsack } from "./instances.mjs";
import { open } from "./stepping.mjs";

test("the first screen says what the tool is for, and has three ways in", async ({ page, site }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await visit(page, site);
  const welcome = page.getByTestId("welcome");
  await expect(welcome.getByRole("heading", { level: 3 })).toHaveText([
    "Try an example",
    "Learn how it works",
    "Bring a problem",
  ]);
  for (const part of await welcome.locator("h2, [role=img], .button").all())
    await expect(part).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
  const names = (label) =>
    page
      .locator(`optgroup[label^="${label}"] option`)
      .evaluateAll((all) => all.map((option) => option.value));
  expect(await names("Recommended")).toEqual(["auto"]);
  expect(await names("Minimal")).toEqual(expect.arrayContaining(["cld", "scld", "sample-mcs", "path-mcs"]));
  expect(await names("More")).toContain("nsga2");

  await welcome.getByRole("button", { name: "Find the Pareto front" }).click();
  await expectStatus(page, "complete");
  await expect(welcome).toHaveCount(0);
  await page.getByTestId("instance").selectOption("example-4");
  await expect(page.getByRole("button", { name: "Colour", exact: true })).toHaveAttribute(
    "aria-pressed",
    "true",
  );
});

test("a lone run is measured against a background run, which is not listed", async ({ page, site }) => {
  await open(page, site, knapsack().text);
  await page.getByTestId("time-limit").fill("2");
  await solve(page, "nsga2", "partial");
  await expect(page.getByTestId("references")).toContainText("background run of auto");
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveText([/^nsga2/]);
});
