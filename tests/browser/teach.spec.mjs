// Writing, sharing and printing a lesson; and homework, from the link to the marks.

import { readFileSync } from "node:fs";
import { expect, expectAccessible, saved, shareLink, test, upload } from "./harness.mjs";

const fixture = (name) => readFileSync(new URL(`../fixtures/lesson-1/${name}`, import.meta.url), "utf8");
const FENCE = "```";

async function choose(page, item) {
  await page.getByLabel("More for this lesson").click();
  await page.getByRole("button", { name: item }).click();
}

async function append(page, text) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.locator(".cm-content").evaluate((editor, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    const options = { clipboardData, bubbles: true, cancelable: true, composed: true };
    editor.dispatchEvent(new ClipboardEvent("paste", options));
  }, text);
}

/** Drops files on the page, each as `[name, text]`. */
const drop = (page, files) =>
  page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, files);

test("a lesson is copied, edited with a preview, and shared by link and by file", async ({
  page,
  site,
  stranger,
}) => {
  await page.goto(`${site}#/learn/dominance`);
  await page.getByRole("button", { name: "Copy and edit" }).click();
  const faults = page.getByTestId("lesson-faults");
  await expect(faults).toContainText("No fault");
  await append(page, `\n## Mine\n\n${FENCE}number\nask: How many trips?\nanswer: count(trips)\n${FENCE}\n`);
  await expect(faults).toHaveText(/^Line \d+: trips is not defined/);
  const line = Number((await faults.textContent()).match(/\d+/)[0]);
  await expectAccessible(page);
  await append(page, `${FENCE}let\ntrips = solutions\n${FENCE}\n`);
  await expect(page.getByTestId("handout")).toContainText("How many trips?The answer is 8.");

  const link = await shareLink(page);
  await page.getByLabel("More for this lesson").click();
  const file = String(await saved(page, page.getByRole("button", { name: "Save the lesson" })));
  expect(file.split("\n")[line - 1]).toBe("answer: count(trips)");
  await page.reload();
  await expect(page.getByTestId("handout")).toContainText("How many trips?");

  const [byLink, byFile] = [await stranger(link), await stranger(`${site}#/learn`)];
  await upload(byFile, "mine.md", file, "lesson-input");
  for (const reader of [byLink, byFile]) {
    await reader.getByRole("button", { name: "Question 3" }).click();
    await reader.getByLabel("Your answer").fill("8");
    await reader.getByTestId("reveal").click();
    await expect(reader.getByTestId("outcome")).toHaveAttribute("data-right", "true");
  }
  await byFile.getByRole("link", { name: "All lessons" }).click();
  await expect(byFile.getByTestId("own-lesson")).toHaveText("Dominance and the front");
});

test("a stranger's lesson runs no script, loads nothing, and its work ends", async ({ page, site }) => {
  await page.goto(`${site}#/learn`);
  const hostile = `# <b>Title</b>
${FENCE}instance
* objective 1: <img src=/some/missing onerror="window.hacked = 1">
min: a ;
${FENCE}
## One
<script>window.hacked = 1</script>

![a picture](/some/missing.png) [a link](javascript:window.hacked=1) <iframe src="/some/missing"></iframe>
## Two
{{[range(1, 9999) for n in range(1, 9999)]}}`;
  await upload(page, "hostile.md", hostile, "lesson-input");
  const text = page.getByRole("region", { name: "The lesson" });
  await expect(text).toContainText("<script>window.hacked = 1</script>");
  await expect(text.locator("a, img, iframe, script")).toHaveCount(0);
  await page.getByTestId("continue").click();
  await expect(page.getByRole("alert")).toContainText(/line 11.*more work than the limit/);
  expect(await page.evaluate(() => window.hacked)).toBeUndefined();
});

test("a handout prints with or without the answers", async ({ page, site }) => {
  await page.goto(`${site}#/learn/indicators`);
  await choose(page, "Print a handout");
  const handout = page.getByTestId("handout");
  await expect(handout.getByRole("img", { name: "A plot" })).toHaveCount(3);
  await expect(handout).not.toContainText("48");
  await page.getByLabel("With answers").check();
  await expect(handout).toContainText("The answer is 48");
  await expectAccessible(page);
  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("button")).toHaveCount(0);
  await page.goBack();
  await expect(page.getByTestId("quiz")).toContainText("hypervolume");
});

test("homework goes from one link to a table of marks", async ({ page, site, stranger }) => {
  await page.goto(`${site}#/learn`);
  await page.getByRole("button", { name: "Write homework" }).click();
  await expect(page.getByTestId("lesson-faults")).toContainText(/in this variant and \d+ others/);
  const link = await shareLink(page);
  await page.getByLabel("Variant of the student ID").fill("Ada");
  await expect(page.getByTestId("handout")).toContainText("Student ID: ada");
  const volume = (await page.getByTestId("handout").textContent()).match(/The answer is (\d+)/)[1];

  const [files, instances] = [[], new Set()];
  for (const id of [" ADA", "bob"]) {
    const student = await stranger(link);
    await student.getByTestId("student-id").fill(id);
    await student.getByRole("button", { name: "Start", exact: true }).click();
    instances.add(await student.getByTestId("instance-text").textContent());
    await student.getByRole("button", { name: "Question 3" }).click();
    await student.getByLabel("Your answer").fill(id === "bob" ? "1" : volume);
    await expect(student.getByTestId("reveal")).toHaveCount(0);
    await expect(student.getByRole("button", { name: "Copy and edit" })).toHaveCount(0);
    await student.reload();
    await expect(student.getByLabel("Your answer")).not.toHaveValue("");
    await student.getByRole("button", { name: "Hand in" }).click();
    await expect(student.getByText("No answer yet")).toHaveCount(4);
    await expectAccessible(student);
    files.push([`${id.trim()}.handin.json`, String(await saved(student, student.getByTestId("hand-in")))]);
  }
  expect(instances.size).toBe(2);

  const copies = Array.from({ length: 195 }, (_, copy) => [`copy-${copy}.json`, files[1][1]]);
  const bad = [
    ["cut.json", files[0][1].slice(0, 200)],
    ["foreign.json", fixture("ada.handin.json")],
    ["notes.txt", "Dear teacher"],
  ];
  await drop(page, [...files, ...copies, ...bad]);
  const setAside = page.getByTestId("set-aside");
  await expect(setAside).toContainText("198 files set aside");
  for (const words of [
    "cut.json: it is damaged",
    "foreign.json: it is for the homework frozen",
    "notes.txt: it is not",
  ])
    await expect(setAside).toContainText(words);
  await expect(page.getByTestId("marks").getByRole("row")).toHaveCount(3);
  await expectAccessible(page);
  const csv = String(await saved(page, page.getByTestId("marks-csv")));
  expect(csv).toMatch(
    /^student,Q1,Q2,Q3,Q4,Q5,total,out of,.*\nada,0,0,2,0,0,2,7,.*\nbob,0,0,0,0,0,0,7,.*\n$/,
  );
});

test("the frozen link opens, and the page marks the frozen hand-in as the command does", async ({
  page,
  site,
}) => {
  await page.goto(site + fixture("link.txt").match(/#.*/)[0]);
  await expect(page.getByRole("heading", { name: "Frozen homework" })).toBeVisible();
  await page.goto(`${site}#/solve`);
  await drop(
    page,
    ["homework.md", "ada.handin.json"].map((name) => [name, fixture(name)]),
  );
  expect(String(await saved(page, page.getByTestId("marks-csv")))).toContain(
    `${fixture("marks.csv").trimEnd()}saved with an earlier release`,
  );
});
