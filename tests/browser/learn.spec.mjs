// The lessons, played as a student would.

import { readdirSync } from "node:fs";
import { expect, expectAccessible, generate, ready, shareLink, test, visit } from "./harness.mjs";

const LESSONS = readdirSync(new URL("../../www/lessons", import.meta.url))
  .sort()
  .map((file) => file.slice(3, -3));

// The last has no questions: papers.spec.mjs goes through it.
for (const [index, name] of LESSONS.slice(0, -1).entries()) {
  test(`the lesson “${name}” plays to its end by keyboard`, async ({ page, site }) => {
    await page.goto(`${site}#/learn`);
    await page.getByTestId("lesson").nth(index).press("Enter");
    await expect(page).toHaveURL(new RegExp(`/learn/${name}$`));
    const parts = page.getByRole("group", { name: "Parts of the lesson" }).getByRole("button");
    await expect(parts.first()).toBeVisible();
    for (let left = (await parts.count()) - 1; left > 0; left--) {
      await expect(page.getByTestId("reveal")).toBeDisabled();
      await expect(page.locator(".choice.right")).toHaveCount(0);
      const input = page.getByTestId("quiz").locator("input").first();
      const isNumber = (await input.getAttribute("type")) === "text";
      await (isNumber ? input.pressSequentially("-1") : input.press("Space"));
      await page.getByTestId("reveal").press("Enter");
      await expect(page.getByTestId("outcome")).toBeVisible();
      const right = await page.locator(".choice").evaluateAll((all) => all.map((it) => it.matches(".right")));
      if (isNumber) await expect(page.getByTestId("outcome")).toContainText(/The answer is \d/);
      else expect(right).toContain(true);
      const isOnlyTheFirst = right.lastIndexOf(true) === 0;
      await expect(page.getByTestId("outcome")).toHaveAttribute("data-right", String(isOnlyTheFirst));
      await page.keyboard.press("Enter");
    }
    await expect(page.getByTestId("takeaway")).toBeVisible();
    await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", "1");
    await page.getByTestId("step").press("Enter");
    await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", "2");
    await expect(page.getByTestId("next-lesson")).toHaveCount(1);
  });
}

test("a student is told whether a set is an MCS, and why not", async ({ page, site }) => {
  await page.goto(`${site}#/learn/mcs`);
  await page.getByLabel("{¬hill, ¬tower}").check();
  await page.getByLabel("{¬church, ¬silo, ¬mill}").check();
  await page.getByTestId("reveal").click();
  await expect(page.getByTestId("outcome")).toHaveAttribute("data-right", "true");

  await page.getByTestId("continue").click();
  await page.getByLabel("{¬church, ¬tower}").check();
  await page.getByTestId("reveal").click();
  await expect(page.getByTestId("outcome")).toHaveAttribute("data-right", "false");
  const toggle = (name) => page.getByRole("button", { name, exact: true }).click();
  const verdict = page.getByTestId("mcs-verdict");
  await toggle("¬hill");
  await expect(verdict).toHaveText(/^Not a correction set.*¬silo, ¬tower and ¬church together/);
  await toggle("¬tower");
  await expect(verdict).toHaveText(/^An MCS.*Cost = 9, Complaints = 3/);
  await toggle("¬mill");
  await expect(verdict).toHaveText(/^Not minimal.*¬mill need not be given up/);
  await expectAccessible(page);
});

test("a link carries a lesson and its question", async ({ page, site, stranger }) => {
  await page.goto(`${site}#/learn/indicators`);
  await page.getByRole("button", { name: "Question 3" }).click();
  const other = await stranger(await shareLink(page));
  await expect(other.getByTestId("quiz")).toContainText("IGD?");
  await other.getByTestId("open-in-solve").click();
  await expect(other.getByTestId("instance").locator(":checked")).toHaveText("bridges.opb");
  await ready(other);
  await expect(other.getByTestId("algorithm")).toHaveValue("epsilon");
});

test("the list and a closing run are accessible, light and dark", async ({ page, site }) => {
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.goto(`${site}#/learn/no-such-lesson`);
    await expect(page.getByRole("alert")).toContainText("no lesson of that name");
    await expectAccessible(page);
    await page.getByTestId("lesson").nth(3).click();
    await page.getByRole("button", { name: "Watch it run" }).click();
    await page.getByTestId("next-milestone").click();
    await expect(page.getByTestId("narration")).toContainText("is MCS number 1");
    await expectAccessible(page);
  }
});

test("a reload and Back keep the answers, the page and the step", async ({ page, site }) => {
  await page.goto(`${site}#/learn/indicators`);
  await page.getByLabel("Your answer").fill("48");
  await page.getByLabel("Your answer").press("Enter");
  await page.getByTestId("continue").click();
  await page.getByLabel("rope (1, 9)").check();
  const expectKept = async () => {
    await expect(page.getByLabel("rope (1, 9)")).toBeChecked();
    await expect(page.getByRole("button", { name: /Question 1.*answered correctly/ })).toBeVisible();
  };
  await page.getByRole("link", { name: "Solve", exact: true }).click();
  await ready(page);
  await page.goBack();
  await expectKept();
  await page.reload();
  await expectKept();

  await page.getByRole("button", { name: "Watch it run" }).click();
  await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", "1");
  await page.getByTestId("step").click();
  await expect.poll(() => page.evaluate(() => history.state)).toContain("epsilon 2");
  await page.reload();
  await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", "2");

  await page.getByLabel("More for this lesson").click();
  await page.getByRole("button", { name: "Start again" }).click();
  await expect(page.getByLabel("Your answer")).toHaveValue("");
});

test("points are picked on the plot too", async ({ page, site }) => {
  await page.goto(`${site}#/learn/dominance`);
  await page.getByRole("button", { name: "Question 2" }).click();
  await expect(page.getByLabel("coach (20, 9)")).toBeVisible();
  const plot = page.locator(".exhibit canvas").last();
  const { width, height } = await plot.boundingBox();
  // The cheapest trip is the only one near the top left corner.
  for (let y = 0.15; y < 0.35 && !(await page.getByLabel("coach (20, 9)").isChecked()); y += 0.02) {
    await plot.click({ position: { x: 0.135 * width, y: y * height } });
  }
  await expect(page.getByTestId("quiz").locator(":checked")).toHaveCount(1);
  for (const trip of ["rideshare", "express", "flight"]) await page.getByLabel(`${trip} (`).check();
  await page.getByTestId("reveal").click();
  await expect(page.getByTestId("outcome")).toHaveAttribute("data-right", "true");
});

test("a term is defined at a tap", async ({ page, site }) => {
  await page.goto(`${site}#/learn/mcs`);
  await page.getByRole("button", { name: "soft literal", exact: true }).click();
  await expect(page.getByTestId("definition")).toContainText("pays its weight if it is false");
  await expect(page.getByTestId("definition")).toBeInViewport({ ratio: 1 });
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(page.getByTestId("definition")).toBeHidden();
});

test("the manual opens in the page, and offline too", async ({ browser, site }) => {
  const context = await browser.newContext({ serviceWorkers: "allow" });
  const page = await context.newPage();
  await visit(page, site);
  await page.getByRole("link", { name: "Manual" }).click();
  await page
    .getByRole("navigation", { name: "Pages of the manual" })
    .getByText(/writing lessons/i)
    .click();
  // The overview has a link of the same name.
  await expect(page.getByTestId("manual").getByRole("heading", { name: /^writing lessons/i })).toBeVisible();
  await page.getByTestId("manual").getByRole("link", { name: "In the classroom" }).click();
  await expect(page).toHaveURL(/#\/manual\/classroom\/homework$/);
  await expect(page.getByRole("heading", { name: "Homework", exact: true })).toBeInViewport();
  await expectAccessible(page);

  const isKept = () =>
    page.evaluate(async () => {
      const paths = Object.values(JSON.parse(document.getElementById("assets").textContent));
      const outsideTheLab = paths.filter((path) => !path.startsWith("python/"));
      const kept = await Promise.all(outsideTheLab.map((path) => caches.match(path)));
      return Boolean(navigator.serviceWorker.controller) && kept.every(Boolean);
    });
  await expect.poll(isKept).toBe(true);
  await context.setOffline(true);
  await page.goto(`${site}#/manual/glossary`);
  await page.reload();
  await expect(page.getByTestId("manual")).toContainText("blocking clause");
  await page.goto(`${site}#/learn/wpm1`);
  await expect(page.getByTestId("quiz")).toContainText("Pick a core");
  await context.close();
});

test("Compare takes Solve's migration budget, and keeps its tab", async ({ page, site }) => {
  await visit(page, site);
  await generate(page, "vmc", { Servers: 4 });
  const tab = page.getByRole("button", { name: "Experiment", exact: true });
  for (const budget of ["5", "1"]) {
    await page.getByRole("link", { name: "Solve", exact: true }).click();
    await page.getByLabel("Migration budget").fill(budget);
    await page.getByRole("link", { name: "Compare", exact: true }).click();
    await expect(page.getByTestId("compare-migration-budget")).toHaveValue(budget);
  }
  await tab.click();
  await page.reload();
  await expect(tab).toHaveAttribute("aria-pressed", "true");
  await page.getByRole("link", { name: "Learn", exact: true }).click();
  await page.reload();
  await page.goBack();
  await expect(tab).toHaveAttribute("aria-pressed", "true");
});
