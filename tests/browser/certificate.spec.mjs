// The certificate's download, with VeriPB as its judge.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import {
  expect,
  expectAccessible,
  expectStatus,
  ready,
  result,
  saved,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS, knapsack } from "./instances.mjs";

test("the downloaded certificate passes VeriPB, and names the front's points", async ({
  page,
  site,
}, info) => {
  const { text, front } = knapsack(14);
  await visit(page, site);
  await upload(page, "sack.opb", text);
  await ready(page);
  await expect(page.getByTestId("certify")).toBeHidden();
  await solve(page, "auto");
  writeFileSync(info.outputPath("all.zip"), await saved(page, page.getByTestId("certify")));
  await expect(page.getByRole("dialog")).toContainText("saved as sack-certificate.zip");
  await expectAccessible(page);

  const run = (command, ...words) => String(execFileSync(command, words, { cwd: info.outputPath() }));
  run("unzip", "all.zip");
  expect(run("veripb", "-c", "formula.opb", "proof.pbp")).toContain("s VERIFIED SATISFIABLE");
  expect(run("sed", "-n", "s/^% point //p", "proof.pbp").trim().split("\n").sort()).toEqual(front);
});

test("a file's claim with a point missing, and a ratio, get no certificate", async ({ page, site }) => {
  await visit(page, site);
  await upload(page, "four.opb", FOUR_POINTS);
  await solve(page, "auto");
  const claim = await result(page);
  claim.front.splice(2, 1);
  // Its points would refute the claim at once.
  await page.getByLabel("Forget this run of auto").click();
  await upload(page, "claim.json", JSON.stringify(claim));
  await expect(page.getByTestId("status")).toContainText("as its file states");
  await page.getByTestId("certify").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("it lacks the point (4, 1)");
  await page.getByTestId("certify-end").click();

  await upload(page, "ratio.opb", "min: a ;\nmin share: ( a ) / ( a + b ) ;");
  await expectStatus(page, "idle");
  await solve(page, "auto");
  await page.getByTestId("certify").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(/line 2.*share.*has a ratio/);
});

test("Stop ends the work on a certificate, and leaves the front", async ({ page, site }) => {
  // Pigeons in clauses alone, where even cutting planes cannot count.
  const [pigeons, holes] = [[...Array(15).keys()], [...Array(14).keys()]];
  const sits = (pigeon, hole) => 1 + pigeon * holes.length + hole;
  const clauses = pigeons.flatMap((pigeon) => [
    holes.map((hole) => sits(pigeon, hole)),
    ...pigeons
      .slice(0, pigeon)
      .flatMap((other) => holes.map((hole) => [-sits(pigeon, hole), -sits(other, hole)])),
  ]);
  await visit(page, site);
  await upload(page, "none.opb", "min: a ; a >= 2 ;");
  await solve(page, "auto", "infeasible");
  const claim = JSON.stringify(await result(page));
  await upload(page, "pigeons.wcnf", clauses.map((clause) => `h ${clause.join(" ")} 0`).join("\n"));
  await expectStatus(page, "idle");
  await ready(page);
  await upload(page, "claim.json", claim);
  await page.getByTestId("certify").click();
  await expect(page.getByRole("dialog")).toContainText(/[1-9]\d* conflicts/);
  await expect(page.getByRole("dialog").getByRole("progressbar")).toBeVisible();

  const ended = Promise.race(page.workers().map((worker) => worker.waitForEvent("close")));
  await page.getByRole("dialog").getByRole("button", { name: "Stop" }).click();
  await ended;
  await expect(page.getByRole("dialog")).toBeHidden();
  await expectStatus(page, "infeasible");
});
