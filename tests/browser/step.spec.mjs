// Step mode in the Solve view.

import {
  costs,
  expect,
  expectAccessible,
  expectStatus,
  ready,
  result,
  shareLink,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { knapsack } from "./instances.mjs";

/** Four pigeons would each like one of three holes, so the oracle meets conflicts. */
const PIGEONS = `min: 1 outA 1 outB 1 outC 1 outD ;
a1 + a2 + a3 + outA >= 1 ; b1 + b2 + b3 + outB >= 1 ; c1 + c2 + c3 + outC >= 1 ; d1 + d2 + d3 + outD >= 1 ;
a1 + b1 + c1 + d1 <= 1 ; a2 + b2 + c2 + d2 <= 1 ; a3 + b3 + c3 + d3 <= 1 ;`;

async function open(page, site, text, algorithm) {
  await visit(page, site);
  await upload(page, "class.opb", text);
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("class.opb");
  await ready(page);
  if (algorithm) await page.getByTestId("algorithm").selectOption(algorithm);
}

async function expectStep(page, number) {
  await expect(page.getByTestId("step-number")).toHaveAttribute("data-step", String(number));
  await expect(page.getByTestId("step-number")).toHaveAttribute("data-seeking", "false");
}

/** All that the page says about the present step. */
const shown = (page) =>
  Promise.all(
    [
      page.getByTestId("narration"),
      page.getByTestId("state"),
      page.locator(".pseudocode [aria-current]"),
    ].map((part) => part.textContent()),
  );

async function goTo(page, number) {
  await page.getByTestId("timeline").fill(String(number));
  await expectStep(page, number);
}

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
    await page.getByLabel("Speed").selectOption("Fastest");
    await page.getByTestId("play").click();
    await expectStatus(page, "complete");
    await expect(page.getByTestId("narration")).toContainText("proven");
    const stepped = await result(page);
    expect([stepped.front, stepped.stats]).toEqual([flat.front, flat.stats]);

    await goTo(page, 4);
    await page.getByTestId("flat-out").click();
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
  await expect(page.getByTestId("state").locator(".token-row .in-core")).toHaveCount(4);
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
