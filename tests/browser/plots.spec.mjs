// Reading a front: pointing, keys, tables, filters, references and exports.

import { expect, expectAccessible, generate, saved, solve, test, upload, visit } from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const shownCosts = (page) => page.getByTestId("solution").locator("dd");
const plot = (page) => page.getByRole("application");

async function svgOfFront(page) {
  await page.getByLabel("Export and more: Pareto front").click();
  return String(await saved(page, button(page, "Save as SVG")));
}

test.beforeEach(async ({ page, site }) => {
  await visit(page, site);
  await upload(page, "four.opb", FOUR_POINTS);
});

test("points are chosen by pointer and by keyboard, and compared", async ({ page }) => {
  await solve(page, "cld");
  await expect(shownCosts(page)).toHaveText(["1EUR", "2"]);
  const box = await plot(page).boundingBox();
  await page.mouse.move(box.x + box.width * 0.935, box.y + box.height * 0.85);
  await expect(shownCosts(page)).toHaveText(["6EUR", "0"]);
  await page.mouse.move(0, 0);

  await plot(page).press("Home");
  await expect(shownCosts(page)).toHaveText(["0EUR", "6"]);
  await page.getByLabel("Pin this solution").press("Enter");
  await plot(page).press("ArrowRight");
  await expect(shownCosts(page)).toHaveText(["1EUR1 worse", "24 better"]);
  await expect(page.getByTestId("solution").getByRole("listitem")).toHaveText(["b", "a", "b"]);
});

test("the table sorts, filters, and names the knee and the extremes", async ({ page }) => {
  await solve(page, "cld");
  await button(page, "Table").click();
  const rows = page.getByRole("group", { name: "The points" }).locator("tbody tr");
  await expect(rows).toHaveText(["1Best Cost06", "2Knee12", "341", "4Best Delay60"]);
  await button(page, "Delay").click();
  await page.getByLabel("Filter by objective ranges").click();
  await page.getByLabel("Cost at most").fill("4");
  await expect(rows).toHaveText(["1Best Delay41", "2Knee12", "3Best Cost06"]);
});

test("the chosen solution and the CSV keep within the filter", async ({ page }) => {
  await solve(page, "cld");
  await plot(page).press("Home");
  await expect(shownCosts(page)).toHaveText(["0EUR", "6"]);
  await page.getByLabel("Filter by objective ranges").click();
  await page.getByLabel("Cost at least").fill("5");
  await expect(shownCosts(page)).toHaveText(["6EUR", "0"]);
  await page.getByLabel("Cost at least").fill("4");
  const lines = String(await saved(page, page.getByTestId("download-csv")))
    .trim()
    .split("\n");
  expect(lines.slice(1).map((line) => line.split(",", 2).join())).toEqual(["4,1", "6,0"]);
  expect(JSON.parse(await saved(page, page.getByTestId("download-json"))).front).toHaveLength(4);
});

test("an HV above 1 is explained", async ({ page }) => {
  await upload(page, "knee.opb", "min: 1 b 100 c ;\nmin: 100 a 1 b ;\na + b + c = 1 ;");
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("knee.opb");
  await solve(page, "cld");
  await expect(page.getByTestId("references")).toContainText("HV can pass 1 and reach 1.21.");
});

test("a proven gap shades where unfound points can lie, until there is none", async ({ page }) => {
  await generate(page, "knapsack", { Items: 20, Objectives: 2 });
  await page.getByTestId("algorithm").selectOption("bound-mcs");
  await page.getByText("More settings").click();
  await page.getByLabel("Tolerance").fill("10");
  await solve(page, "bound-mcs", "partial");
  expect(await svgOfFront(page)).toMatch(
    /Unfound points can lie here.*<polygon opacity="0.22" fill="#D55E00"/s,
  );
  await solve(page, "p-minimal");
  expect(await svgOfFront(page)).not.toContain("Unfound");
});

test("exports follow the zoom", async ({ page }) => {
  await solve(page, "cld");
  // One more is in the legend.
  const dots = (svg) => svg.match(/<circle[^>]*fill="#2B5FD9"/g).length - 1;
  expect(dots(await svgOfFront(page))).toBe(4);
  const { x, y, width, height } = await plot(page).boundingBox();
  await page.mouse.move(x + width * 0.5, y + height * 0.5);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.97, y + height * 0.88, { steps: 3 });
  await page.mouse.up();
  expect(dots(await svgOfFront(page))).toBe(2);
  await button(page, "Show everything").click();
  expect(dots(await svgOfFront(page))).toBe(4);
  await page.getByLabel("Export and more: Pareto front").click();
  const png = await saved(page, button(page, "Save as PNG"));
  expect([String(png.subarray(1, 4)), png.readUInt32BE(16)]).toEqual(["PNG", 2400]);
});

test("HV and IGD follow their references", async ({ page }) => {
  const curves = (pattern) => expect(page.getByRole("img", { name: pattern })).toBeVisible();
  await solve(page, "nsga2", "running");
  await expect(page.getByTestId("figures")).toContainText("4 points");
  await page.getByTestId("stop").click();
  await page.getByLabel("References for HV and IGD").click();
  // Below (6, 6) the front covers 3 · 4 + 2 · 5 of 36.
  await page.getByTestId("reference-point").fill("6, 6");
  await curves(/Hypervolume, nsga2: ends at 0\.61111\./);
  // (1, 0) is √10 from (4, 1) and 2 from (1, 2), on axes of length 6.
  await upload(page, "best.csv", "\ufeffcost;delay\r\n1;0\r\n", "reference-input");
  await expect(page.getByTestId("references")).toContainText("the reference front in best.csv");
  await curves(/IGD, nsga2: ends at 0\.33333\./);
  await upload(page, "wide.txt", "1 2 3\n", "reference-input");
  await expect(page.getByRole("alert")).toContainText("2 objectives");
  await solve(page, "cld");
  await expect(page.getByTestId("references")).toContainText("the proven front");
});

test("three objectives have colour or turn in 3-D, and more are parallel", async ({ page }) => {
  await generate(page, "knapsack", { Items: 8, Objectives: 3 });
  await solve(page, "p-minimal");
  expect(await svgOfFront(page)).toContain("coloured by Profit C");
  await button(page, "3-D").click();
  const before = await svgOfFront(page);
  await plot(page).press("Shift+ArrowLeft");
  expect(await svgOfFront(page)).not.toEqual(before);
  await button(page, "Pairs").click();
  expect((await svgOfFront(page)).match(/(?<!coloured by )Profit A/g)).toHaveLength(2);
  await generate(page, "knapsack", { Items: 8, Objectives: 5 });
  await solve(page, "p-minimal");
  await expect(button(page, "Parallel")).toHaveAttribute("aria-pressed", "true");
  expect((await svgOfFront(page)).match(/(?<!coloured by )Profit [A-E]/g)).toHaveLength(5);
});

for (const [colorScheme, width, height] of [
  ["light", 1440, 900],
  ["dark", 390, 844],
]) {
  test(`axe finds nothing at ${width} pixels, ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    await generate(page, "vmc", { Servers: 4 });
    await expectAccessible(page);
    await solve(page, "nsga2", "running");
    await expect(page.getByTestId("solution")).toContainText("servers on");
    await page.getByTestId("stop").click();
    await button(page, "Table").click();
    await page.getByRole("button", { name: "Show as a table" }).click();
    await page.getByText("More settings").click();
    await expectAccessible(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    for (const name of ["Share", "Edit"]) {
      await button(page, name).press("Enter");
      await expect(page.getByRole("dialog").getByRole("textbox").first()).toBeEditable({
        editable: name !== "Share",
      });
      await expectAccessible(page);
      await page.keyboard.press("Escape");
      await expect(button(page, name)).toBeFocused();
    }
  });
}
