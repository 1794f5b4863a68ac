// The page and the command line are one solver: a link from the one gives the very same run in the other.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, expectStatus, result, test, visit } from "./harness.mjs";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const paretoscope = (words) =>
  execFileSync(`${ROOT}target/debug/paretoscope`, words, { encoding: "utf8", maxBuffer: 2 ** 26 });

test.beforeAll(() => {
  // This builds the command as the Rust tests do, so after those it has nothing to compile.
  test.setTimeout(900_000);
  execFileSync("cargo", ["test", "--quiet", "--workspace", "--test", "command_line", "--no-run"], {
    cwd: ROOT,
  });
});

const runs = [
  ["vmc --servers 4 --seed 3", "--algorithm nsga2 --generations 30"],
  ["knapsack --items 12 --objectives 3", "--algorithm scld"],
  ["qap --facilities 5", "--algorithm lns --restarts 40"],
  ["tanks --tanks 8 --cargoes 3", "--algorithm auto --threads 1"],
  ["vmc --servers 16 --load 60 --placed 50", "--tick-limit 30000000"],
  ["vmc --servers 8", "--algorithm scld --tick-limit 10000000"],
  ["qap --facilities 12", "--tick-limit 30000000"],
  ["knapsack --items 60 --objectives 3", "--tick-limit 10000000"],
  ["knapsack --items 60", "--algorithm moead --tick-limit 5000000"],
];

test("one seed on one worker gives the same run as on the command line", async ({ page, site }, info) => {
  test.slow();
  const file = info.outputPath("instance.txt");
  for (const [recipe, options] of runs) {
    writeFileSync(file, paretoscope(["generate", ...recipe.split(" ")]));
    const settings = [...options.split(" "), "--seed", "5"];
    const native = JSON.parse(paretoscope(["solve", file, "--json", ...settings]));
    await visit(page, paretoscope(["link", file, "--base", site, ...settings]).trim());
    await page.getByTestId("run").click();
    await expectStatus(page, native.status);
    expect({ ...(await result(page)), seconds: 0 }).toEqual({ ...native, seconds: 0 });
  }
});

test("a link to a step from the command line opens on it, with no notice", async ({ page, site }) => {
  const file = `${ROOT}www/examples/picnic.opb`;
  await visit(page, paretoscope(["link", file, "--base", site, "--step", "5", "--algorithm", "scld"]).trim());
  await expect(page.getByTestId("step-number")).toContainText("5");
  await expect(page.getByTestId("notice")).toHaveCount(0);
});
