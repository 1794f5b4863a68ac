// A solution as grids, as a Gantt chart and as its model prints it.

import {
  expect,
  expectAccessible,
  ready,
  result,
  shareLink,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";

const card = (page) => page.getByTestId("solution");
const grid = (page, name) =>
  card(page)
    .getByTestId("grid")
    .filter({ has: page.getByRole("heading", { name, exact: true }) });
const cells = (grid) =>
  grid
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((it) => it.textContent)));

async function solveExample(page, site, label) {
  await visit(page, site);
  await page.getByTestId("instance").selectOption({ label });
  await ready(page);
  await solve(page, "auto");
}

async function choose(page, key) {
  await page.locator(".front [tabindex='0']").first().press(key);
}

test("a rota is a grid of shifts, which can be turned and compared", async ({ page, site }, info) => {
  await solveExample(page, site, "Nurses’ rota, in MathProg");
  const { values } = (await result(page)).front[0];
  const expected = ["Amira", "Ben", "Chen", "Dara", "Eli"].map((nurse) => {
    const shift = (day) => ["early", "late", "night"].find((it) => values[`works[${nurse},${day},${it}]`]);
    return [nurse, ...[1, 2, 3, 4, 5, 6, 7].map((day) => shift(day) ?? "–")];
  });
  await choose(page, "Home");
  await expect.poll(() => cells(grid(page, "works"))).toEqual(expected);
  const worked = expected[0].filter((cell) => cell !== "–").length - 1;
  await expect(card(page).getByTestId("printout")).toContainText(`Amira  ${worked} of 5 shifts`);
  await expectAccessible(page);

  await page.getByRole("button", { name: "Pin this solution" }).click();
  await choose(page, "End");
  await expect(grid(page, "works").locator(".changed").first()).toContainText("→");
  await page.screenshot({ path: info.outputPath("rota.png") });
  await page.getByRole("button", { name: "Enlarge the solution" }).click();
  await expect(page.getByRole("dialog").getByTestId("grid")).toHaveCount(2);
  await page.screenshot({ path: info.outputPath("enlarged.png") });
  await page.keyboard.press("Escape");
  await expect(page.locator("dialog")).toHaveCount(0);

  await card(page).getByLabel("Rows × columns").selectOption({ label: "early, late… × 1, 2…" });
  await expect(grid(page, "works").getByRole("rowheader")).toHaveText(["early", "late", "night"]);
  await page.reload();
  await expect(grid(page, "works").getByRole("rowheader")).toHaveText(["early", "late", "night"]);
});

test("a job shop is a Gantt chart, and a link keeps its rows", async ({ page, site, stranger }, info) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await solveExample(page, site, "Job shop, in MathProg");
  const { values } = (await result(page)).front[0];
  await choose(page, "Home");
  const [start, chart] = [values["start[desk,paint]"], card(page).getByTestId("gantt")];
  await expect(chart.locator(".task")).toHaveCount(15);
  await expect(chart).toContainText(`start[desk,paint]: ${start} to ${start + 6}`);
  await expect(chart.getByRole("listitem")).toHaveText(["saw", "lathe", "paint"]);
  await page.screenshot({ path: info.outputPath("shop.png") });
  await chart.getByText("Change the Gantt chart").click();
  await chart.getByLabel("A row for each").selectOption("1");
  await expect(chart.getByRole("listitem")).toHaveCount(5);
  await expectAccessible(page);

  const phone = await stranger(await shareLink(page), { viewport: { width: 390, height: 800 } });
  await ready(phone);
  await solve(phone, "auto");
  await expect(phone.getByTestId("gantt").getByRole("listitem")).toHaveCount(5);
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await phone.screenshot({ path: info.outputPath("phone.png"), fullPage: true });
});

test("lengths can be typed, and names and printed text stay text", async ({ page, site }) => {
  await visit(page, site);
  const model = `set J := {'<b>a</b>', 'z'};
    var t{J} integer, >= 0, <= 9;
    minimize end: t['z'];
    s.t. after: t['z'] >= t['<b>a</b>'] + 3;
    solve;
    printf "<i>%d</i>", t['z'];`;
  await upload(page, "two.mod", model);
  await expect(page.getByTestId("instance-size")).toContainText("2 ");
  await solve(page, "auto");
  await expect(card(page).locator("pre")).toHaveText("<i>3</i>");
  await card(page).getByText("Draw a Gantt chart").click();
  await card(page).getByLabel("Start").selectOption("t");
  await card(page).getByLabel("Lengths").pressSequentially("3; 1; 1");
  await expect(card(page)).toContainText("There are 2 starts, but 3 lengths");
  await card(page).getByLabel("Lengths").fill("3; 2,5");
  await expect(card(page).locator(".task title")).toHaveText(["t['<b>a</b>']: 0 to 3", "t[z]: 3 to 5.5"]);
  await expect(card(page).locator("b, i")).toHaveCount(0);
});
