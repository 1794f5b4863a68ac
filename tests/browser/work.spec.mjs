// The ways in which work could be lost: files, Forget, a second tab, links, reloads and Stop.

import { readFileSync } from "node:fs";
import {
  costs,
  expect,
  expectAccessible,
  expectStatus,
  fromMenu,
  ready,
  result,
  saved,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS, knapsack } from "./instances.mjs";
import { expectStep, link, open } from "./stepping.mjs";
import { STORED, store, storedNames } from "./stored.mjs";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const HOMEWORK = fixture("work-2/homework.md");
const FOUR = { file: { name: "class.opb", text: FOUR_POINTS } };

const button = (page, name) => page.getByRole("button", { name, exact: true });
const runs = (page) => page.getByTestId("runs").getByRole("listitem");
const instance = (page) => page.getByTestId("instance").locator(":checked");
const expectStored = (page, pattern, count) =>
  expect.poll(async () => (await storedNames(page)).filter((name) => pattern.test(name))).toHaveLength(count);

async function saveWork(page, item = "Save work to a file") {
  await page.getByLabel("Save", { exact: true }).click();
  return saved(page, page.getByRole("button", { name: item }));
}

async function secondTab(context, url) {
  const tab = await context.newPage();
  await tab.goto(url);
  return tab;
}

test("saved work holds the reference point, the ranges and all other work", async ({
  page,
  site,
  stranger,
}) => {
  await page.goto(`${site}#/learn`);
  await upload(page, "mine.md", HOMEWORK, "lesson-input");
  await expect(page.getByTestId("student-id")).toBeVisible();
  await open(page, `${site}#/solve`, FOUR_POINTS);
  await solve(page, "cld");
  await page.getByLabel("References for HV and IGD").click();
  await page.getByTestId("reference-point").fill("9,000; 7,5");
  await page.getByLabel("Filter by objective ranges").click();
  await page.getByLabel("Cost at most").fill("4,5");
  await expect(page.getByTestId("references")).toContainText("(9,000; 7.5)");
  const caption = (await page.getByTestId("references").textContent()).split(" IGD")[0];

  for (const [item, lessons] of [
    ["Save work to a file", 1],
    ["Save only this instance’s work", 0],
  ]) {
    const other = await stranger(site);
    await upload(other, "work.json", await saveWork(page, item));
    await expect(other.getByTestId("download-csv")).toHaveText("CSV of 3");
    await other.getByLabel("Close the choices").click();
    await expect(other.getByTestId("references")).toContainText(caption);
    await other.getByRole("link", { name: "Learn", exact: true }).click();
    await expect(other.getByTestId("lesson").first()).toBeVisible();
    await expect(other.getByTestId("own-lesson")).toHaveCount(lessons);
  }
});

test("saved work adds its runs to all that one has, and its settings can be undone", async ({
  page,
  site,
}) => {
  const work = JSON.parse(fixture("format-1/work.json"));
  const withRuns = (first, seed) => {
    const run = (_, place) => ({
      ...work.runs[0],
      result: { ...work.runs[0].result, seconds: first + place },
    });
    return JSON.stringify({ ...work, settings: { seed }, runs: Array.from({ length: 8 }, run) });
  };
  await visit(page, site);
  await upload(page, "mine.json", withRuns(1, "1"));
  await expectStored(page, /\/run\//, 8);
  await upload(page, "theirs.json", withRuns(11, "2"));
  await expectStored(page, /\/run\//, 16);
  await expect(page.getByLabel("Random seed")).toHaveValue("2");
  await fromMenu(page, "Save", "Work kept in this browser");
  await page.getByLabel("Undo: bring back What you had before opening theirs.json").click();
  await expect(page.getByLabel("Random seed")).toHaveValue("1");
  await page.reload();
  await expect(runs(page)).toHaveCount(16);
});

test("a double click forgets one thing, and that can be undone, after a reload too", async ({
  page,
  site,
}) => {
  await open(page, site, FOUR_POINTS);
  for (const algorithm of ["cld", "epsilon"]) await solve(page, algorithm);
  await page.getByLabel("Forget this run of epsilon").dblclick({ delay: 80 });
  await expect(runs(page)).toHaveText([/^cld/]);
  await expectAccessible(page);
  await button(page, "Undo").click();
  await expect(runs(page)).toHaveText([/^epsilon/, /^cld/]);

  await upload(page, "class.opb", knapsack().text);
  await expect(instance(page)).toHaveText("class.opb (2)");
  await fromMenu(page, "Save", "Work kept in this browser");
  await page.getByLabel("Forget class.opb", { exact: true }).dblclick({ delay: 80 });
  await expect(page.getByTestId("kept").getByRole("listitem")).toHaveCount(2);
  await expectStored(page, /forgotten/, 1);
  await page.reload();
  await fromMenu(page, "Save", "Work kept in this browser");
  await expectAccessible(page);
  await page.getByLabel("Undo: bring back class.opb").click();
  await page.getByLabel("Open class.opb", { exact: true }).click();
  await expect(runs(page)).toHaveCount(2);
});

test("tabs see each other's runs, and one carries on with what the other forgets", async ({
  page,
  context,
  site,
}) => {
  await open(page, site, FOUR_POINTS);
  const other = await secondTab(context, site);
  await expect(instance(other)).toHaveText("class.opb");
  await solve(page, "cld");
  await expect(runs(other)).toHaveCount(1);
  await other.getByTestId("instance").selectOption("example-1");
  await fromMenu(other, "Save", "Work kept in this browser");
  await other.getByLabel("Forget class.opb").click();
  await expectStored(page, /\/run\//, 0);
  await solve(page, "epsilon");
  await expect(other.getByTestId("kept")).toContainText("2 runs");
  await page.reload();
  await expect(runs(page)).toHaveText([/^epsilon/, /^cld/]);
});

test("homework is answered in two tabs, and outlasts a mended text", async ({ page, context, site }) => {
  const start = async (tab, text) => {
    await tab.goto(link(site, { view: "learn", parts: { lesson: text } }));
    await tab.getByTestId("student-id").fill("ada");
    await button(tab, "Start").click();
  };
  const other = await context.newPage();
  for (const tab of [page, other]) await start(tab, HOMEWORK);
  await page.getByLabel("The bus").check();
  await other.getByRole("button", { name: "Question 2" }).click();
  await other.getByLabel("Your answer").fill("4x");
  await button(page, "Hand in").click();
  await expect(page.locator(".answers li")).toHaveText([/The bus/, /4xNot a number/]);
  await expect(page.getByTestId("hand-in")).toBeDisabled();
  await other.getByLabel("Your answer").fill("4,0");
  await expect(page.getByTestId("hand-in")).toBeEnabled();

  // A student's link does not lead to the marks, even for a dropped hand-in.
  const file = String(await saved(page, page.getByTestId("hand-in")));
  await page.evaluate((file) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([file], "ada.handin.json"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, file);
  await expect(page.getByTestId("notice")).toContainText("first open your copy");

  await start(page, HOMEWORK.replace("Teh", "The"));
  await expect(page.getByLabel("The bus")).toBeChecked();
  await expect(page.getByTestId("outdated")).toHaveCount(0);
  await start(page, HOMEWORK.replace("The bus", "A bus"));
  await expect(page.getByTestId("outdated")).toContainText("“The bus”");
  await button(page, "Hand in").click();
  await expect(page.locator(".answers li")).toHaveText([/The question has changed/, /4,0Question 2/]);
});

test("a lesson is written in two tabs", async ({ page, context, site }) => {
  await page.goto(`${site}#/learn`);
  await button(page, "Write a lesson").click();
  await expect(page.locator(".cm-content")).toBeVisible();
  const other = await secondTab(context, page.url());
  await button(other, "Edit").click();
  for (const [tab, witness, word] of [
    [page, other, "Alpha"],
    [other, page, "Beta"],
  ]) {
    await tab.locator(".cm-content").press("ControlOrMeta+Home");
    await tab.keyboard.type(`${word} `);
    await expect(witness.locator(".cm-content")).toContainText(word);
  }
  await page.reload();
  await expect(page.locator(".cm-content")).toContainText("Beta Alpha ");
});

test("a link, and another example, leave one's own settings and note", async ({ page, site }) => {
  const algorithm = page.getByTestId("algorithm");
  await open(page, site, FOUR_POINTS, "epsilon");
  await page.getByTestId("share").click();
  await page.getByLabel("Note for whoever").fill("Mine");
  await page.goto(link(site, { instance: FOUR, settings: { algorithm: "lns" }, note: "Theirs" }));
  await expect(algorithm).toHaveValue("lns");
  await expect(page.getByTestId("note")).toHaveText("Theirs");
  await button(page, "Use mine").click();
  await expect(algorithm).toHaveValue("epsilon");

  for (const [example, chosen] of [
    ["example-1", "cld"],
    ["example-2", "nsga2"],
  ]) {
    await page.getByTestId("instance").selectOption(example);
    await ready(page);
    await algorithm.selectOption(chosen);
  }
  await expect(page.getByTestId("note")).toHaveCount(0);
  await page.getByTestId("instance").selectOption("example-1");
  await expect(algorithm).toHaveValue("cld");
  await page.getByTestId("instance").selectOption({ label: "class.opb" });
  await expect(algorithm).toHaveValue("epsilon");
  await page.reload();
  await ready(page);
  await page.getByTestId("share").click();
  await expect(page.getByLabel("Note for whoever")).toHaveValue("Mine");
});

test("a paused run, the presentation size and a stopped comparison are back after a reload", async ({
  page,
  site,
}) => {
  await open(page, site, knapsack().text);
  await fromMenu(page, "Display", "Presentation size");
  await solve(page, "nsga2", "running");
  await expect(page.getByTestId("figures")).toContainText(/[1-9]\d* point/);
  await page.getByTestId("pause").click();
  await expectStored(page, /\/run\//, 1);
  await page.reload();
  await expectStatus(page, "paused");
  await expect(page.locator("html")).toHaveAttribute("data-large");
  expect(costs(await result(page)).length).toBeGreaterThan(0);
  await page.getByTestId("run").click();
  await expectStatus(page, "running");

  await page.getByRole("link", { name: "Compare" }).click();
  for (const name of ["auto", "scld"]) await button(page, `Remove ${name}`).click();
  await page.getByTestId("compare-time-limit").fill("600");
  await page.getByTestId("compare-run").click();
  const row = page.getByTestId("standings").locator("tbody tr");
  await expect(row).toContainText(/[1-9]\d* point/);
  await page.getByTestId("compare-stop").click();
  const other = await secondTab(page.context(), page.url());
  await expect(async () => {
    await other.reload();
    await expect(other.getByTestId("standings")).toContainText(/nsga2.*not proven/, { timeout: 10_000 });
  }).toPass();
  await expect(other.getByTestId("compare-time-limit")).toHaveValue("600");
});

test("a half-filled table is back after a reload, and each table gives its own model", async ({
  page,
  site,
}) => {
  await visit(page, site);
  await fromMenu(page, "New", "From a table");
  await page.getByTestId("table-text").fill("Dish,Price\nSoup,3\nPie,5\n");
  await page.getByLabel("Price", { exact: true }).selectOption("Minimise");
  await expect(button(page, "Write the model")).toBeEnabled();
  await page.reload();
  await expect(page.getByLabel("Price", { exact: true })).toHaveValue("min");
  await button(page, "Write the model").click();
  await page.getByTestId("editor").press("ControlOrMeta+End");
  await page.keyboard.type("* mine");
  await page.getByRole("dialog").getByLabel("Close").click();
  await fromMenu(page, "New", "From a table");
  await page.getByTestId("table-text").fill("Dish,Price\nSoup,4\nPie,6\n");
  await expect(page.locator(".table-sample")).toContainText("6");
  await button(page, "Write the model").click();
  await expect(page.getByTestId("editor")).toContainText("4 Soup + 6 Pie");
});

test("the oracle's choices on a lesson's page are back after a reload", async ({ page, site }) => {
  await page.goto(`${site}#/learn/mcs`);
  await page.getByRole("group", { name: "Parts of the lesson" }).getByRole("button").last().click();
  await expectStep(page, 1);
  await page.getByTestId("play-oracle").check();
  const fields = page.getByRole("group", { name: "Your answer" }).getByRole("button");
  await expect(fields.first()).toBeVisible();
  for (const field of await fields.all()) if ((await field.textContent()).endsWith("0")) await field.click();
  await page.getByTestId("answer").click();
  await expectStep(page, 2);
  const sentence = await page.getByTestId("narration").textContent();
  await expect.poll(() => page.evaluate(() => history.state)).toMatch(/ 2 play \d/);
  await page.reload();
  await expect(page.getByTestId("chosen")).toBeVisible();
  await expect(page.getByTestId("narration")).toHaveText(sentence);
});

test("Stop, while something is being read, leaves all as it was", async ({ page, site }) => {
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...message) {
      if (!window.isSlow) postMessage.apply(this, message);
    };
  });
  await open(page, site, FOUR_POINTS);
  await solve(page, "epsilon");
  await expectStored(page, /\/run\//, 1);
  await page.evaluate(() => Object.assign(window, { isSlow: true }) && 0);
  await page.goto(
    link(site, { instance: { recipe: "vmc servers=4" }, settings: { algorithm: "lns" }, note: "Theirs" }),
  );
  await expect(page.getByTestId("status")).toContainText("Reading");
  await page.getByTestId("stop").click();
  for (const _ of ["stopped", "reloaded"]) {
    await expectStatus(page, "complete");
    await expect(page.getByTestId("algorithm")).toHaveValue("epsilon");
    await expect(page.getByTestId("note")).toHaveCount(0);
    await page.reload();
  }
});

test("the comparison, lessons and references of an earlier release open", async ({ page, site }) => {
  await store(
    page,
    site,
    JSON.stringify({ ...JSON.parse(STORED), ...JSON.parse(fixture("format-1/storage-more.json")) }),
  );
  await page.goto(`${site}#/compare`);
  await expect(page.getByTestId("standings")).toContainText(/cld.*1 point/);
  await expect(page.getByTestId("references")).toContainText("(9; 8)");
  await expect
    .poll(async () => (await storedNames(page)).filter((name) => !name.startsWith("2/")))
    .toEqual(["1/unknown"]);
  await page.goto(`${site}#/learn`);
  await expect(page.getByTestId("own-lesson")).toHaveText("Mine");
});
