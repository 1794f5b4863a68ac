// The lessons, played as a student would.

import { expect, expectAccessible, ready, shareLink, test } from "./harness.mjs";

const LESSONS =
  "dominance mcs cover stratification ratios diversification indicators budget pareto-constraint wpm1";

for (const [index, name] of LESSONS.split(" ").entries()) {
  test(`the lesson “${name}” plays to its end by keyboard`, async ({ page, site }) => {
    await page.goto(`${site}#/learn`);
    await page.getByTestId("lesson").nth(index).press("Enter");
    await expect(page).toHaveURL(new RegExp(`/learn/${name}$`));
    const parts = page.getByRole("group", { name: "Parts of the lesson" }).getByRole("button");
    await expect(parts.first()).toBeVisible();
    for (let left = (await parts.count()) - 1; left > 0; left--) {
      await expect(page.getByTestId("reveal")).toBeDisabled();
      await expect(page.locator(".choice.right")).toHaveCount(0);
      await page.getByTestId("quiz").locator("input").first().press("Space");
      await page.getByTestId("reveal").press("Enter");
      await expect(page.getByTestId("outcome")).toBeVisible();
      const right = await page.locator(".choice").evaluateAll((all) => all.map((it) => it.matches(".right")));
      expect(right).toContain(true);
      const isOnlyTheFirst = right.lastIndexOf(true) === 0;
      await expect(page.getByTestId("outcome")).toHaveAttribute("data-right", String(isOnlyTheFirst));
      await page.keyboard.press("Enter");
    }
    await expect(page.getByTestId("takeaway")).toBeVisible();
    await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", "1");
    await page.getByTestId("step").press("Enter");
    await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", "2");
    await expect(page.getByTestId("next-lesson")).toHaveCount(name === "wpm1" ? 0 : 1);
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
  await expect(verdict).toHaveText(/^Not a correction set.*¬church, ¬silo and ¬tower together/);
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
