// Step mode in the Solve view.

import {
  costs,
  expect,
  expectAccessible,
  expectStatus,
  fromMenu,
  result,
  saved,
  shareLink,
  solve,
  test,
  visit,
} from "./harness.mjs";
import { knapsack } from "./instances.mjs";
import { example, expectStep, goTo, link, open, shown } from "./stepping.mjs";

/** Four pigeons would each like one of three holes, so the oracle meets conflicts. */
const PIGEONS = `min: 1 outA 1 outB 1 outC 1 outD ;
a1 + a2 + a3 + outA >= 1 ; b1 + b2 + b3 + outB >= 1 ; c1 + c2 + c3 + outC >= 1 ; d1 + d2 + d3 + outD >= 1 ;
a1 + b1 + c1 + d1 <= 1 ; a2 + b2 + c2 + d2 <= 1 ; a3 + b3 + c3 + d3 <= 1 ;`;

test("Step, Back and the timeline all reach the same steps, by keyboard", async ({ page, site }) => {
  await open(page, site, knapsack(6).text, "scld");
  const steps = [];
  await page.getByTestId("step").focus();
  for (let number = 1; number <= 8; number++) {
    await page.keyboard.press("Enter");
    await expectStep(page, number);
    steps[number] = await shown(page);
  }
  expect(new Set(steps.slice(1).map(([sentence]) => sentence)).size).toBeGreaterThan(4);
  await page.getByTestId("step-back").press("Enter");
  await expectStep(page, 7);
  expect(await shown(page)).toEqual(steps[7]);
  await page.getByTestId("timeline").press("ArrowLeft");
  await expectStep(page, 6);
  expect(await shown(page)).toEqual(steps[6]);
  await goTo(page, 2);
  expect(await shown(page)).toEqual(steps[2]);
  await expectAccessible(page);
});

for (const algorithm of ["cld", "path-mcs", "pareto-bnb", "p-minimal"]) {
  test(`a stepped run of ${algorithm} gives the result of a flat-out one`, async ({ page, site }) => {
    const { text, front } = knapsack(5);
    await open(page, site, text);
    await solve(page, algorithm);
    const flat = await result(page);
    expect(costs(flat)).toEqual(front);

    await page.getByTestId("step").click();
    await expect(page.getByTestId("step-number")).toContainText("Step 1 of");
    await page.getByLabel("Speed and export").click();
    await page.getByLabel("Speed of Play").selectOption("Fastest");
    await page.getByTestId("play").click();
    await expectStatus(page, "complete");
    await expect(page.getByTestId("narration")).toContainText("proven");
    const stepped = await result(page);
    expect([stepped.front, stepped.stats]).toEqual([flat.front, flat.stats]);

    await goTo(page, 4);
    await page.getByTestId("run").click();
    await expectStatus(page, "complete");
    expect((await result(page)).front).toEqual(flat.front);
  });
}

test("every algorithm that applies narrates its steps and marks its line", async ({ page, site }) => {
  await open(page, site, knapsack(8).text);
  for (const algorithm of ["sample-mcs", "lns", "epsilon", "nsga2", "moead"]) {
    await page.getByTestId("algorithm").selectOption(algorithm);
    await page.getByTestId("step").click();
    await expectStep(page, 1);
    await goTo(page, 5);
    await expect(page.getByTestId("narration")).toHaveText(/\w+ \w+.*\.$/);
    await expect(page.locator(".pseudocode [aria-current]")).toHaveCount(1);
  }
});

test("a skip halts at the next MCS, in a run too long to know ahead", async ({ page, site }) => {
  await visit(page, site);
  await page.getByTestId("algorithm").selectOption("cld");
  await page.getByTestId("step").click();
  for (const number of [1, 2]) {
    await page.getByTestId("next-milestone").click();
    await expect(page.getByTestId("narration")).toContainText(`is MCS number ${number},`);
  }
});

test("with Automatic chosen, Step says what it steps through", async ({ page, site }) => {
  await open(page, site, knapsack(6).text, "auto");
  await page.getByTestId("step").click();
  await expectStep(page, 1);
  await expect(page.getByTestId("notice")).toContainText("SCLD");
  await expect(page.getByTestId("algorithm")).toHaveValue("scld");
});

test("a link to step N reopens on step N", async ({ page, site, stranger }) => {
  await open(page, site, knapsack(8).text, "sample-mcs");
  await page.getByTestId("step").click();
  await expectStep(page, 1);
  await goTo(page, 23);
  const other = await stranger(await shareLink(page));
  await expectStep(other, 23);
  expect(await shown(other)).toEqual(await shown(page));
  await expectStatus(other, "paused");
});

test("an oracle call shows its conflicts, and what it learns gives a core", async ({ page, site }) => {
  await open(page, site, PIGEONS, "wpm1");
  await page.getByTestId("step").click();
  await expect(page.getByTestId("implication-graph")).toContainText("conflict");
  await expect(page.getByTestId("learned")).toContainText("The oracle learns");
  await page.getByText("As a table").click();
  await expect(page.getByTestId("inside").getByRole("table")).toContainText("decided by the oracle");
  await page.getByTestId("next-milestone").click();
  await expect(page.getByTestId("state").locator(".weights .in-core")).toHaveCount(4);
  await expect(page.getByTestId("learned")).toContainText("the answer is no");
  await expectAccessible(page);
});

test("all feasible points stand behind the front of a small instance", async ({ page, site }) => {
  await open(page, site, "min: 1 a 2 b 4 c ;\nmin: 4 a 2 b 1 c ;\na + b + c >= 1 ;", "cld");
  await page.getByTestId("step").click();
  await expectStep(page, 1);
  await page.getByRole("button", { name: "Table", exact: true }).click();
  await expect(page.locator(".front-plot tbody tr")).toHaveCount(7);
});

const PICNIC = example("picnic.opb");
const FLEET = { recipe: "vmc servers=4 load=50 placed=100 seed=1" };
/** Each kind of picture, with a selector that finds it. */
const PICTURES = [
  [PICNIC, "scld", ".strata .token"],
  [FLEET, "scld", ".fleet .token"],
  [PICNIC, "pareto-bnb", ".tree .branch"],
  [PICNIC, "lns", ".token.relaxed"],
  [example("talks.opb"), "wpm1", ".weights .token"],
];

test("on a projector a whole step is in view, and on a phone within two screens", async ({ page, site }) => {
  for (const [instance, algorithm, picture] of PICTURES) {
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.goto(link(site, { instance, settings: { algorithm }, step: 8, presentation: true }));
    await expect(page.getByTestId("state").locator(picture).first()).toBeVisible();
    await expectStep(page, 8);
    for (const notice of await page.getByLabel("Dismiss").all()) await notice.click();
    for (const part of [
      page.getByTestId("narration"),
      page.getByTestId("listing"),
      page.locator(".step-panels"),
      page.locator(".plot-area"),
    ]) {
      await expect(part).toBeInViewport({ ratio: 0.99 });
    }
    await expect(page.locator(".button.primary:not(.skip)")).toHaveText(["Step"]);
    await page.setViewportSize({ width: 375, height: 667 });
    await fromMenu(page, "Display", "Presentation size");
    await expect(page.locator(".step-more")).toBeHidden();
    const { scrollWidth, scrollHeight } = await page.evaluate(() => {
      const { scrollWidth, scrollHeight } = document.documentElement;
      return { scrollWidth, scrollHeight };
    });
    expect(scrollWidth).toBe(375);
    expect(scrollHeight).toBeLessThanOrEqual(2 * 667);
  }
  await expectAccessible(page);
});

test("a clicker steps wherever the focus is, and a reload and Back keep the step", async ({ page, site }) => {
  await open(page, site, knapsack(6).text, "cld");
  await page.getByTestId("step").click();
  await expectStep(page, 1);
  for (const key of ["PageDown", "ArrowRight", "ArrowDown", "ArrowLeft", "PageDown"])
    await page.keyboard.press(key);
  await expectStep(page, 4);
  await page.getByRole("application").press("PageDown");
  await expectStep(page, 5);
  const fifth = await shown(page);

  await page.reload();
  await expectStep(page, 5);
  expect(await shown(page)).toEqual(fifth);
  await page.goto(link(site, { instance: PICNIC, settings: { algorithm: "epsilon" }, step: 2 }));
  await expectStep(page, 2);
  await page.keyboard.press("PageDown");
  await expectStep(page, 3);
  await page.goBack();
  await expectStep(page, 5);
  expect(await shown(page)).toEqual(fifth);
  await page.goForward();
  await expectStep(page, 3);
  await page.getByTestId("stop").click();
  await expect(page.getByTestId("instance")).toBeVisible();
  await page.reload();
  await expectStatus(page, "idle");
});

test("a link from an earlier release opens whole, and says if its steps have changed", async ({
  page,
  site,
  stranger,
}) => {
  await page.goto(
    link(site, { instance: PICNIC, settings: { algorithm: "scld", seed: "7" }, step: 12, note: "Why?" }),
  );
  await expectStep(page, 12);
  await expect(page.getByTestId("note")).toHaveText("Why?");
  await expect(page.getByTestId("notice")).toContainText("The steps of scld have changed since");
  for (const url of [
    await shareLink(page),
    link(site, { instance: PICNIC, settings: { algorithm: "epsilon" }, step: 12 }),
  ]) {
    const other = await stranger(url);
    await expectStep(other, 12);
    await expect(other.getByTestId("notice")).toHaveCount(0);
  }
});

test("the steps so far export as Markdown and LaTeX", async ({ page, site }) => {
  await page.goto(link(site, { instance: PICNIC, settings: { algorithm: "p-minimal" }, step: 5 }));
  await expectStep(page, 5);
  await goTo(page, 3);
  const table = async (kind) => {
    await page.getByLabel("Speed and export").click();
    return String(
      await saved(page, page.getByRole("button", { name: `Save steps 1 to 3 as a ${kind} table` })),
    );
  };
  const rows = (await table("Markdown")).match(/^\| \d.*/gm);
  const sentence = await page.getByTestId("narration").textContent();
  expect(rows).toHaveLength(3);
  expect(rows[2].replaceAll("\\", "")).toBe(`| 3 | 4 | ${sentence} | 1 |`);
  expect(await table("LaTeX")).toContain("3 & 4 & The clause Price $<$ 13 $\\lor$ Weight $<$ 1250");
});
