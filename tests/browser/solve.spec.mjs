// The main job: from an instance to its front.

import { gzipSync } from "node:zlib";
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
import { FOUR_POINTS, knapsack } from "./instances.mjs";

const { text, front } = knapsack();

test.beforeEach(({ page, site }) => visit(page, site));

test("a first visit is one click from a proven front", async ({ page }) => {
  await expectStatus(page, "idle");
  await page.getByRole("button", { name: "Find the Pareto front" }).click();
  await expectStatus(page, "complete");
  await expect(page.getByTestId("status")).toContainText("Proven");
  await expect(page.getByTestId("solution")).toContainText("items packed");
  await expect(page.getByTestId("references")).toContainText("IGD from the proven front");
});

test("every complete algorithm gives the front of an uploaded file", async ({ page }) => {
  await upload(page, "mine.opb.gz", gzipSync(text));
  for (const algorithm of [
    "auto",
    "cld",
    "scld",
    "sample-mcs",
    "path-mcs",
    "pareto-bnb",
    "epsilon",
    "p-minimal",
  ]) {
    await solve(page, algorithm);
    await expect(page.getByTestId("runs").getByRole("listitem").first()).toContainText(algorithm);
    const answer = await result(page);
    expect([answer.format, answer.status, answer.algorithm, costs(answer)]).toEqual([
      1,
      "complete",
      algorithm,
      front,
    ]);
  }
  const rows = String(await saved(page, page.getByTestId("download-csv")))
    .trim()
    .split("\n")
    .slice(1);
  expect(rows.map((row) => row.split(",").slice(0, 2).join(" ")).sort()).toEqual(front);
});

test("a run takes the worker that was warmed up, which has said nothing", async ({ page, site }) => {
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    const diaries = new Map();
    Worker.prototype.postMessage = function (message, ...rest) {
      if (!diaries.has(this)) {
        diaries.set(this, []);
        this.addEventListener("message", () => diaries.get(this).push("answer"));
      }
      if (message.WarmUp) diaries.get(this).push("warm-up");
      if (message.Search) window.beforeRun ??= [...diaries.get(this)];
      postMessage.call(this, message, ...rest);
    };
  });
  await visit(page, site);
  await upload(page, "mine.opb", text);
  await expectStatus(page, "idle");
  await solve(page, "auto");
  expect(new Set(await page.evaluate(() => window.beforeRun))).toEqual(new Set(["warm-up"]));
  expect(costs(await result(page))).toEqual(front);
});

test("a run does not take the instance of an earlier warm-up for its own", async ({ page }) => {
  // Too heavy for a warm-up of its own.
  const names = Array.from({ length: 460_000 }, (_, index) => `+1 x${index + 1}`);
  await upload(page, "mine.opb", text);
  await expectStatus(page, "idle");
  await upload(page, "other.opb", `min: +7 x1;\n+1 x1 >= 1;\n${names.join(" ")} >= 1;\n`);
  await solve(page, "auto");
  expect((await result(page)).front.map((point) => point.costs)).toEqual([[7]]);
});

test("several workers share a run", async ({ page }) => {
  await upload(page, "mine.opb", text);
  await page.getByText("More settings").click();
  await page.getByLabel("Threads").fill("3");
  await solve(page, "auto");
  expect(costs(await result(page))).toEqual(front);
});

test("generated VMC can be paused, resumed and stopped", async ({ page }) => {
  await generate(page, "vmc", { Servers: 16, Load: 75 });
  await expect(page.getByTestId("instance-size")).toContainText("16 servers");
  await solve(page, "scld", "running");
  await expect(page.getByTestId("solution")).toContainText("of 16 servers on");
  await page.getByTestId("pause").click();
  await expectStatus(page, "paused");
  const { seconds } = await result(page);
  await page.waitForTimeout(300);
  expect((await result(page)).seconds).toBe(seconds);
  await page.getByTestId("run").click();
  await expectStatus(page, "running");
  await page.getByTestId("stop").click();
  await expectStatus(page, "partial");
  await expect(page.getByTestId("status")).toContainText("Not proven");
  await expect(page.getByTestId("references")).toContainText("says nothing of quality");
  const vms = Number((await page.getByTestId("instance-size").textContent()).match(/(\d+) VMs/)[1]);
  expect(new Set((await result(page)).front.map((point) => point.placement.length))).toEqual(new Set([vms]));
});

test("the time limit ends a run, and a wrong one does not start it", async ({ page }) => {
  await page.getByTestId("algorithm").selectOption("nsga2");
  await page.getByTestId("time-limit").fill("soon");
  await page.getByTestId("run").click();
  await expect(page.getByTestId("time-limit")).toBeFocused();
  await expectStatus(page, "idle");
  await page.getByTestId("time-limit").fill("0.5");
  await page.getByTestId("run").click();
  await expect(page.getByTestId("status")).toContainText("Time is up");
  expect((await result(page)).seconds).toBeGreaterThanOrEqual(0.5);
});

test("each generator has its own picture", async ({ page }) => {
  const pictures = [
    ["knapsack", { Items: 6 }, /The items/],
    ["qap", { Facilities: 4 }, /facilities stand at sites/],
    ["tanks", { Tanks: 6, Cargoes: 2 }, /The ship/],
    ["tsp", { Cities: 5 }, /the tour visits/],
  ];
  for (const [family, parameters, name] of pictures) {
    await generate(page, family, parameters);
    await solve(page, "p-minimal");
    await expect(page.getByTestId("solution").getByRole("img", { name }).first()).toBeVisible();
  }
});

test("an algorithm that does not apply says why before it starts", async ({ page }) => {
  await expect(page.getByTestId("algorithm").locator("option")).toHaveCount(17);
  await page.getByTestId("algorithm").selectOption("wpm1");
  await expect(page.getByTestId("objection")).toContainText("objective");
  await solve(page, "wpm1", "error");
  await upload(page, "one.wcnf", "h 1 2 0\n3 -1 0\n5 -2 0\n");
  await expect(page.getByTestId("objection")).toBeHidden();
  await solve(page, "wpm1");
  await expect(page.getByRole("img", { name: /Proven lower bound: ends at 3\./ })).toBeVisible();
});

test("a setting that cannot act says so", async ({ page }) => {
  await page.getByTestId("instance").selectOption({ label: "VM consolidation, 8 servers" });
  await expect(page.getByTestId("instance-size")).toContainText("8 servers");
  await page.getByText("More settings").click();
  await page.getByLabel("Tolerance (%)").fill("5");
  await expect(page.getByTestId("objection")).toContainText("“Tolerance (%)” has no effect, because no gap");
  await page.getByLabel("Tolerance (%)").fill("");
  await expect(page.getByTestId("objection")).toBeHidden();
});

test("a contradiction is proven infeasible", async ({ page }) => {
  await upload(page, "none.opb", "min: 1 x ;\nmin: 1 y ;\n1 x 1 y >= 2 ;\n1 x 1 y <= 1 ;\n");
  await solve(page, "auto", "infeasible");
  expect((await result(page)).front).toEqual([]);
});

test("a run starts from a loaded front, whose solutions are checked", async ({ page }) => {
  const stated = (name, costs, seconds) =>
    JSON.stringify({
      format: 1,
      status: "partial",
      algorithm: "lns",
      seconds,
      front: [{ costs, true: name }],
    });
  // Two solutions have the costs (1, 2), and the one that a run starts from is the one it keeps.
  await upload(page, "four.opb", `${FOUR_POINTS}1 spare 1 ~spare >= 1 ;\n`);
  await ready(page);
  await upload(page, "wrong.json", stated(["a", "b"], [1, 8]));
  await expectStatus(page, "error");
  await expect(page.getByTestId("status")).toContainText("violates the constraint on line 5");
  for (const names of [["b"], ["b", "spare"]]) {
    await upload(page, "start.json", stated(names, [1, 2], names.length));
    await expectStatus(page, "partial");
    await page.getByLabel("Start from the front shown").check();
    await solve(page, "pareto-bnb");
    const answer = await result(page);
    expect([costs(answer), answer.front[1].true]).toEqual([["0 6", "1 2", "4 1", "6 0"], names]);
  }
});
