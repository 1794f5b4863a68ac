// A proof that a run refutes is withdrawn everywhere and for good, and an estimate is called one.

import { readFileSync } from "node:fs";
import {
  costs,
  expect,
  expectStatus,
  generate,
  ready,
  result,
  saved,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";
import { STORED, store, storedNames } from "./stored.mjs";

const runs = (page) => page.getByTestId("runs").getByRole("listitem");

/** It says that it is complete, and lacks the point (1, 2). */
const WRONG = {
  format: 1,
  status: "complete",
  algorithm: "cld",
  front: [
    { costs: [0, 6], true: ["a"] },
    { costs: [4, 1], true: ["c"] },
    { costs: [6, 0], true: ["d"] },
  ],
};

/** The frozen storage, with a wrong result in its run and in one run of its experiment. */
function wronglyStored() {
  const entries = JSON.parse(STORED);
  const names = Object.keys(entries).filter((name) => name.includes("/run/"));
  const run = entries[names.find((name) => entries[name].file)];
  run.file.blob = JSON.stringify({ label: "cld", result: WRONG });
  const sample = names.find((name) => /"scld"/.test(entries[name]));
  entries[sample] = entries[sample].replace("[1.0,2.0],", "");
  return JSON.stringify(entries);
}

const counterexampleIsKept = (page) =>
  expect.poll(async () => (await storedNames(page)).join()).toContain("/counterexample/");

async function openFourPoints(page, site) {
  await visit(page, site);
  await upload(page, "four.opb", FOUR_POINTS);
  await expect(page.getByTestId("instance").locator(":checked")).toHaveText("four.opb");
  await ready(page);
}

test("a proof kept in the browser is withdrawn, and stays so without the run that refuted it", async ({
  page,
  site,
}) => {
  await store(page, site, wronglyStored());
  await visit(page, site);
  await expect(page.getByTestId("status")).toContainText("Proven: this is the whole front");
  await expect(page.getByTestId("references")).toContainText("IGD from the proven front");

  await page.getByTestId("algorithm").selectOption("nsga2");
  await page.getByTestId("run").click();
  await expect(page.getByTestId("figures")).toContainText("4 points");
  await page.getByTestId("stop").click();
  await expect(page.getByTestId("notice")).toContainText(/nsga2 has found the point \(1; 2\).*withdrawn/);
  await expect(runs(page)).toHaveText([/^nsga2/, /^cld.*proof withdrawn/]);
  await expect(page.getByTestId("references")).toContainText("union of 2 runs");

  await counterexampleIsKept(page);
  await expect
    .poll(async () => (await storedNames(page)).filter((name) => /instance\/\w+\/run/.test(name)))
    .toHaveLength(2);
  await page.getByLabel("Forget this run of nsga2").click();
  await expect
    .poll(async () => (await storedNames(page)).filter((name) => /instance\/\w+\/run/.test(name)))
    .toHaveLength(1);
  await page.reload();
  await expectStatus(page, "partial");
  await expect(page.getByTestId("status")).toContainText("the proof is withdrawn");
  await expect(runs(page)).toHaveText([/^cld.*proof withdrawn/]);
  await expect(page.getByTestId("certify")).toBeHidden();
  const exported = await result(page);
  expect([exported.status, costs(exported)]).toEqual(["partial", ["0 6", "4 1", "6 0"]]);
  await page.getByLabel("Save", { exact: true }).click();
  const work = JSON.parse(await saved(page, page.getByRole("button", { name: "Save work to a file" })));
  expect(work.runs.map((run) => run.result.status)).toEqual(["partial"]);
});

test("a file's claim is withdrawn, also when the file is opened again, and a right proof stays", async ({
  page,
  site,
}) => {
  await openFourPoints(page, site);
  await upload(page, "wrong.json", JSON.stringify(WRONG));
  await expect(page.getByTestId("status")).toContainText("Complete, as its file states");
  await solve(page, "epsilon");
  await expect(page.getByTestId("notice")).toContainText("a result of cld (guided) from a file");
  await expect(runs(page)).toHaveText([/^epsilon.*proven$/, /^cld.*proof withdrawn/]);

  for (const name of ["epsilon", "cld"]) await page.getByLabel(`Forget this run of ${name}`).click();
  await upload(page, "wrong.json", JSON.stringify(WRONG));
  await expectStatus(page, "partial");
  await expect(runs(page)).toHaveText([/^cld.*proof withdrawn/]);
});

test("a reference front that is stated complete stops being IGD's reference", async ({ page, site }) => {
  await openFourPoints(page, site);
  await upload(page, "wrong.json", JSON.stringify(WRONG), "reference-input");
  await expect(page.getByText("wrong.json: 3 points.")).toBeAttached();
  await page.getByTestId("algorithm").selectOption("nsga2");
  await page.getByTestId("time-limit").fill("3");
  await page.getByTestId("run").click();
  await expect(page.getByTestId("notice")).toContainText("the reference front in wrong.json");
  const basis = "IGD from the union of the runs and wrong.json, whose proof is withdrawn";
  await expect(page.getByTestId("references")).toContainText(basis);
  await expect.poll(async () => (await storedNames(page)).join()).toMatch(/counterexample.*\/run\//);
  await page.reload();
  await expect(page.getByTestId("references")).toContainText(basis);
});

test("a reference front that is kept as complete is still held to that claim", async ({ page, site }) => {
  const entries = JSON.parse(STORED);
  const about = Object.keys(entries).find((name) => name.endsWith("/about"));
  entries[about] = readFileSync(
    new URL("../fixtures/format-1/about-with-reference.json", import.meta.url),
    "utf8",
  );
  await store(page, site, JSON.stringify(entries));
  await visit(page, site);
  await expect(page.getByTestId("notice")).toContainText("the reference front in wrong.json");
});

test("the runs of a comparison and of an experiment withdraw proofs too", async ({ page, site }) => {
  await store(page, site, wronglyStored());
  await visit(page, site);
  await expectStatus(page, "complete");
  await page.getByRole("link", { name: "Compare" }).click();
  for (const name of ["auto", "nsga2"]) await page.getByRole("button", { name: `Remove ${name}` }).click();
  await page.getByTestId("compare-time-limit").fill("60");
  await page.getByTestId("compare-run").click();
  await expect(page.getByTestId("notice")).toContainText("scld has found the point (1; 2)");

  await page.getByRole("button", { name: "Experiment", exact: true }).click();
  await expect(page.getByTestId("notice").last()).toContainText("what scld has proven on four.opb");
  await page.reload();
  await expect(page.getByTestId("medians")).toBeVisible();
  const table = String(await saved(page, page.getByTestId("download-runs")));
  expect(table).toMatch(/,scld \(guided\),\d+,partial,/);
  await page.getByRole("link", { name: "Solve" }).click();
  await expect(runs(page)).toHaveText([/^cld.*proof withdrawn/]);
});

test("with six objectives, HV is called an estimate on the page and in its files", async ({ page, site }) => {
  await visit(page, site);
  await generate(page, "knapsack", { Items: 6, Objectives: 6 });
  await page.getByRole("link", { name: "Compare" }).click();
  for (const name of ["auto", "nsga2"]) await page.getByRole("button", { name: `Remove ${name}` }).click();
  await page.getByTestId("compare-time-limit").fill("60");
  await page.getByTestId("compare-run").click();
  await expect(page.getByTestId("references")).toContainText("Estimated HV up to");
  await expect(page.getByTestId("standings").locator("thead")).toContainText("Estimated HV");
  await expect(page.getByRole("img", { name: /^Estimated hypervolume, scld/ })).toBeVisible();
  expect(String(await saved(page, page.getByTestId("download-table")))).toMatch(/,hv_exact\n.*,false\n/);
});
