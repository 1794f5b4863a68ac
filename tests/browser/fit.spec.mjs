// Nothing is cut off on a small laptop or a projector, and nothing is wider than a phone.

import { readdirSync } from "node:fs";
import { expect, ready, test, visit } from "./harness.mjs";
import { example, expectStep, link } from "./stepping.mjs";

const SCREENS = [
  { width: 1280, height: 720 },
  { width: 1366, height: 768 },
];
const PHONE = { width: 375, height: 667 };
const LESSONS = readdirSync(new URL("../../www/lessons", import.meta.url)).map((file) => file.slice(3, -3));

// A chip that is still sliding to its place would count as overflow.
test.use({ contextOptions: { reducedMotion: "reduce" } });

/** The examples with the algorithms that suit them, and how many steps to take where a run has too many. */
const STEPPED = [
  ...[
    "cld",
    "scld",
    "sample-mcs",
    "path-mcs",
    "bound-mcs",
    "core-guided",
    "pareto-bnb",
    "lns",
    "epsilon",
    "p-minimal",
  ].map((algorithm) => [example("picnic.opb"), algorithm, 400]),
  [example("picnic.opb"), "nsga2", 30],
  [example("picnic.opb"), "moead", 30],
  [example("talks.opb"), "wpm1", 400],
  [example("school.opb"), "scld", 60],
  [example("ferries.mod"), "scld", 60],
  ...["rack.vmc", "rota.mod", "workshop.mod"].map((name) => [example(name), "scld", 30]),
  ...[
    "knapsack items=100 objectives=2 capacity=50 profits=tiers seed=1",
    "vmc servers=8 load=50 placed=75 shape=trace seed=1",
    "vmc servers=32 load=50 placed=100 shape=trace seed=1",
    "knapsack items=25 objectives=3 capacity=50 seed=1",
    "knapsack items=14 objectives=5 capacity=50 seed=1",
    "qap facilities=7 objectives=2 seed=1",
    "tanks tanks=16 cargoes=5 seed=1",
    "tsp cities=8 seed=1",
  ].map((recipe) => [{ recipe }, "scld", 30]),
];

/** Steps on from step 1, within the page for speed. Gives what has had to scroll or has left the window, by step. */
async function overflowsWhileStepping(most) {
  const find = (testid) => document.querySelector(`[data-testid=${testid}]`);
  const excess = (box) =>
    Math.max(
      box.scrollHeight - box.clientHeight,
      box.scrollWidth - box.clientWidth,
      box.getBoundingClientRect().bottom - innerHeight,
    );
  const overflowing = () =>
    [...document.querySelectorAll(".step-screen .fitted")].filter((box) => excess(box) > 1);
  const faults = [];
  for (let step = 1; step <= most; step++) {
    while (
      find("step-number").dataset.step !== String(step) ||
      find("step-number").dataset.seeking !== "false"
    ) {
      await new Promise((resolve) => setTimeout(resolve));
    }
    // The text is fitted a moment after it is drawn.
    for (let frame = 0; frame < 20 && overflowing().length; frame++) await new Promise(requestAnimationFrame);
    faults.push(...overflowing().map((box) => `${step} ${box.closest("[data-testid]")?.dataset.testid}`));
    if (find("narration").textContent.includes("The run is over")) break;
    find("step").click();
  }
  return faults;
}

// The smaller screen in presentation size leaves the least room of all, and the larger is as people have it.
for (const [screen, presentation] of [
  [SCREENS[0], true],
  [SCREENS[1], false],
]) {
  test(`the steps of the examples fit ${screen.width}×${screen.height}`, async ({ page, site }) => {
    test.slow();
    await page.setViewportSize(screen);
    for (const [instance, algorithm, most] of STEPPED) {
      await page.goto("about:blank");
      await page.goto(link(site, { instance, settings: { algorithm }, step: 1, presentation }));
      await expectStep(page, 1);
      while (await page.getByLabel("Dismiss").count()) await page.getByLabel("Dismiss").first().click();
      const faults = await page.evaluate(overflowsWhileStepping, most);
      expect.soft(faults.join(", "), `${algorithm} on ${instance.recipe ?? instance.file.name}`).toBe("");
    }
  });
}

test("every page of a lesson shows its text and its whole question at once", async ({ page, site }) => {
  test.slow();
  for (const name of LESSONS) {
    await page.goto(`${site}#/learn/${name}`);
    const parts = page.getByRole("group", { name: "Parts of the lesson" }).getByRole("button");
    await expect(parts.first()).toBeVisible();
    for (const [place, part] of (await parts.all()).entries()) {
      await part.click();
      await expect(page.locator(".lesson-page, .step-screen")).toBeVisible();
      for (const screen of [PHONE, ...SCREENS]) {
        await page.setViewportSize(screen);
        const excess = await page.evaluate(async (isPhone) => {
          await new Promise((resolve) => requestAnimationFrame(resolve));
          const bottom = (card) => card.getBoundingClientRect().bottom + scrollY - innerHeight;
          const cards = isPhone ? [] : [...document.querySelectorAll(".lesson-page .reading")];
          return Math.max(document.documentElement.scrollWidth - innerWidth, ...cards.map(bottom));
        }, screen === PHONE);
        expect
          .soft(excess, `${name}, page ${place + 1}, ${screen.width}×${screen.height}`)
          .toBeLessThanOrEqual(0);
      }
    }
  }
});

test("every setting of every algorithm can be reached and read", async ({ page, site }) => {
  await visit(page, site);
  await page.getByTestId("instance").selectOption("example-2");
  await ready(page);
  await page.getByText("More settings").click();
  const algorithms = await page
    .getByTestId("algorithm")
    .locator("option")
    .evaluateAll((all) => all.map((it) => it.value));
  for (const screen of [...SCREENS, PHONE]) {
    await page.setViewportSize(screen);
    for (const algorithm of algorithms) {
      await page.getByTestId("algorithm").selectOption(algorithm);
      const cut = await page
        .locator(".settings :is(select, input[type=text], label, small)")
        .evaluateAll((all) => {
          const pen = document.createElement("canvas").getContext("2d");
          const isCut = (element) => {
            element.scrollIntoView({ block: "center" });
            const { left, top, width, height } = element.getBoundingClientRect();
            const style = getComputedStyle(element);
            pen.font = getComputedStyle(element.parentElement).font;
            const room = width - Number.parseFloat(style.paddingLeft) - Number.parseFloat(style.paddingRight);
            const shown = element.matches("select")
              ? getComputedStyle(element.parentElement, "::after")
              : null;
            const lines = Math.ceil(pen.measureText(element.selectedOptions?.[0].text ?? "").width / room);
            const isLong =
              shown && Number.parseFloat(shown.height) < lines * Number.parseFloat(shown.lineHeight) - 1;
            const isCovered = !element.contains(
              document.elementFromPoint(left + width / 2, top + height - 2),
            );
            return isLong || isCovered || element.scrollWidth > element.clientWidth + 1;
          };
          return all
            .filter((element) => element.checkVisibility() && isCut(element))
            .map((it) => it.value ?? it.textContent);
        });
      expect.soft(cut, `${algorithm}, ${screen.width}×${screen.height}`).toEqual([]);
    }
  }
});
