// Writing a model: the editor, help with mistakes, and the way in from a table.

import {
  costs,
  expect,
  expectAccessible,
  expectStatus,
  fromMenu,
  ready,
  result,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";

const CLASH =
  "min: early + late ;\nspare: early + night >= 0 ;\ncover: early + late >= 2 ;\nrest: late + night <= 1 ;\nnight >= 1 ;\n";
const TABLE =
  "Lunch;;;\nDish;Course;Price (EUR);Joy\nTomato soup;Starter;4,50;3\nSalad;Starter;5,00;2\nPie;Main;9,00;8\nStew;Main;7,25;5\n";

const text = (page) => page.getByTestId("editor");
const verdict = (page) => page.getByTestId("editor-verdict");
const button = (page, name) => page.getByRole("button", { name, exact: true });

async function blankPage(page) {
  await fromMenu(page, "New", "New model");
  await expect(text(page)).toBeFocused();
}

test.beforeEach(({ page, site }) => visit(page, site));

test("a model is written, completed, named and run by keyboard alone", async ({ page }) => {
  const loaded = () => performance.getEntriesByType("resource").some(({ name }) => /editor.*\.js/.test(name));
  expect(await page.evaluate(loaded)).toBe(false);
  await blankPage(page);
  await page.keyboard.type("min: 3 bread + 2 cheese ;\nmax: bread + 4 cheese ;\n");
  await expect(verdict(page)).toContainText("0 or 1");
  await page.keyboard.type("bread + chee");
  await expect(page.getByRole("option", { name: "cheese" })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("Tab");
  await page.keyboard.type(" >= 1 ;");
  await expect(text(page)).toContainText("bread + cheese >= 1 ;");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.press("Shift+Tab");
  await page.keyboard.type("lunch.opb");
  await page.keyboard.press("Control+Enter");
  await expectStatus(page, "complete");
  expect(costs(await result(page))).toEqual(["2 4", "5 5"]);
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("lunch.opb");
});

test("renaming keeps the instance and its runs", async ({ page }) => {
  await upload(page, "old.opb", "min: a ;\nmax: a ;\n");
  await solve(page, "cld");
  await button(page, "Edit").click();
  await page.getByLabel("Name").fill("new.opb");
  await button(page, "Use this instance").click();
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("new.opb");
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveCount(1);
});

test("each template is highlighted as its format, and has a front", async ({ page }) => {
  const languages = {
    "Yes or no": "opb",
    "How many": "lp",
    "Sets and data": "mathprog",
    Clauses: "dimacs",
    Servers: "numbers",
  };
  for (const [title, language] of Object.entries(languages)) {
    await blankPage(page);
    await page
      .getByRole("group", { name: "Start from a template" })
      .getByRole("button", { name: title })
      .click();
    await expect(page.locator(".code-editor")).toHaveAttribute("data-language", language);
    const colours = (spans) => new Set(spans.map((span) => getComputedStyle(span).color)).size;
    await expect.poll(() => text(page).locator(".cm-line span").evaluateAll(colours)).toBeGreaterThan(2);
    await expect(verdict(page).locator(".good")).toBeVisible();
    await button(page, "Use and run").click();
    await expect(page.getByTestId("instance").locator(":checked")).toHaveText(/^model\./);
    await ready(page);
    await expectStatus(page, "complete");
    expect((await result(page)).front.length).toBeGreaterThan(1);
  }
});

test("errors and warnings are marked in place, and warnings change no result", async ({ page }) => {
  await blankPage(page);
  await text(page).fill("min: 90 Solar farm + 3 bread ;\nbread + braed >= ? ;");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("?");
  await text(page).fill("min: 90 Solar farm + 3 bread ;\nbread >= 0 ;\nbraed >= 1 ;");
  await expect(page.locator(".cm-lintRange-warning")).toHaveText(["Solar farm", "braed"]);
  // An announcement is taken back after a moment, so it is caught as it comes.
  await page.locator(".cm-announced").evaluate((region) => {
    window.announced = "";
    const note = () => Object.assign(window, { announced: window.announced + region.textContent });
    new MutationObserver(note).observe(region, { childList: true });
  });
  await page.keyboard.press("F8");
  await expect.poll(() => page.evaluate(() => window.announced)).toContain("Solar_farm");
  await expectAccessible(page);
  await button(page, "Use and run").click();
  await expectStatus(page, "complete");
  await expect(page.getByTestId("warnings")).toContainText("did you mean bread?");
  const found = await result(page);
  expect([costs(found), found.warnings.map(({ line }) => line)]).toEqual([["0"], [1, 3]]);
});

test("a conflict is named, marked in the editor, and can be dropped", async ({ page }) => {
  await upload(page, "shifts.opb", CLASH);
  await solve(page, "auto", "infeasible");
  await expect(page.getByTestId("status")).not.toHaveClass(/good/);
  await expect(page.getByTestId("conflict-set").getByRole("listitem")).toHaveText([
    /^cover/,
    /^rest/,
    /^line 5night >= 1/,
  ]);
  await expect(page.getByTestId("correction-set").getByRole("listitem")).toHaveText([/^line 5/]);
  await expectAccessible(page);
  expect((await result(page)).conflict).toEqual([
    { line: 3, name: "cover" },
    { line: 4, name: "rest" },
    { line: 5, name: null },
  ]);

  await button(page, "Show in the text").click();
  await expect(page.locator(".cm-lintRange.conflict")).toHaveText([/^cover/, /^rest/, /^night/]);
  await expectAccessible(page);
  await button(page, "Comment out").click();
  await expect(verdict(page).locator(".good")).toContainText("3 constraints");
  await button(page, "Discard my changes").click();
  await page.keyboard.press("Escape");

  await page.getByRole("link", { name: "The lesson on correction sets" }).click();
  await expect(page.getByRole("heading", { name: "Correction sets and CLD" })).toBeVisible();
  await page.goBack();
  await button(page, "Drop and solve again").click();
  await expectStatus(page, "complete");
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("shifts-v2.opb");
});

test("a spreadsheet's table becomes a model with the right front", async ({ page }) => {
  await upload(page, "lunch.csv", TABLE);
  await expect(page.getByTestId("table-size")).toContainText("4 options");
  await page.getByLabel("Price (EUR)", { exact: true }).selectOption("Minimise");
  await page.getByLabel("Joy", { exact: true }).selectOption("Maximise");
  await button(page, "Group by a column").click();
  await button(page, "Add a limit").click();
  await page.getByLabel("Amount").fill("a lot");
  await expect(page.getByTestId("table-verdict")).toContainText("is not a number");
  await page.getByLabel("Amount").fill("13,5");
  await expectAccessible(page);
  await button(page, "Write the model").click();
  await expect(text(page)).toContainText("one_Starter: Tomato_soup + Salad = 1 ;");
  await button(page, "Use and run").click();
  await expectStatus(page, "complete");
  const found = await result(page);
  expect([costs(found), found.objectives[0].unit]).toEqual([["27/2 11", "47/4 8"], "EUR"]);
});

test("a table's header and the rows that are left out are shown, and can be changed", async ({ page }) => {
  const isOption = (line) => page.getByLabel(`Line ${line} is an option`);
  const notes = page.getByTestId("table-size");
  const table = "Item,Mass,Use\nName,Load,Joy\ntent,4,7\nstove,2,5\nrope,1,2\nTotal,9,9\n";
  await upload(page, "kit.csv", table);
  await expect(page.getByLabel("Header row")).toHaveValue("2");
  await expect(notes).toContainText("Line 6 (Total, 9, 9) sums up other rows, and is left out.");
  await expect(isOption(6)).not.toBeChecked();
  await expectAccessible(page);

  await isOption(5).uncheck();
  await expect(notes).toContainText("2 options");
  // Lines may move when the text changes, so what was said about them is forgotten.
  await page.getByTestId("table-text").fill(`${table}\n`);
  await expect(notes).toContainText("3 options");

  await page.getByLabel("Header row").selectOption("1");
  await isOption(6).check();
  await isOption(3).uncheck();
  await page.getByLabel("Mass", { exact: true }).selectOption("Minimise");
  await button(page, "Write the model").click();
  await expect(text(page)).toContainText("min: 2 stove + 1 rope + 9 Total ;");
});

test("a table that could be read in two ways asks for its decimal mark", async ({ page }) => {
  await blankPage(page);
  await text(page).fill("name\tcost\nroof\t1,200\npond\t900");
  await button(page, "Make a model from it").click();
  await page.getByLabel("cost", { exact: true }).selectOption("Minimise");
  await expect(page.getByTestId("table-verdict")).toContainText("line 2");
  await expect(button(page, "Write the model")).toBeDisabled();
  await page.getByLabel("Decimal mark").selectOption("point");
  await button(page, "Write the model").click();
  await expect(text(page)).toContainText("min: 1200 roof + 900 pond ;");
});

test("without CodeMirror the text can still be edited", async ({ page, complaints }) => {
  await page.route(/editor.*\.js/, (route) => route.abort());
  await fromMenu(page, "New", "New model");
  await page.locator("textarea.code-editor").fill("min: a ;\nmax: a ;");
  await button(page, "Use and run").click();
  await expectStatus(page, "complete");
  complaints.length = 0;
});

test("the dialogs fit a phone", async ({ page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  const overflow = (dialog) => dialog.scrollWidth - dialog.clientWidth;
  await blankPage(page);
  await text(page).fill(CLASH);
  await expect(page.getByTestId("editor-conflict")).toBeVisible();
  await expect(button(page, "Use and run")).toBeInViewport({ ratio: 1 });
  expect(await page.getByRole("dialog").evaluate(overflow)).toBe(0);
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await fromMenu(page, "New", "From a table");
  await page.getByTestId("table-text").fill(TABLE);
  await button(page, "Add a limit").click();
  expect(await page.getByRole("dialog").evaluate(overflow)).toBe(0);
  await expectAccessible(page);
});
