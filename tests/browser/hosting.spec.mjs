// The site as a host serves it: loading on demand, offline use, a redeploy, and browsers that are too old.

import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST, expect, solve, test, upload, visit } from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";
import { serve } from "./server.mjs";

const pathsIn = (html) => JSON.parse(html.match(/id="assets">(.*?)<\/script>/)[1]);
const PATHS = pathsIn(readFileSync(join(DIST, "index.html"), "utf8"));

/** Makes another release of the site in `folder`, in which every asset has a new name. */
function redeploy(folder) {
  const rename = (text) =>
    text.replace(/-[0-9a-f]{8,16}(?=\.|_bg)/g, "$&n").replace('"version":"', '"version":"n');
  for (const name of readdirSync(join(folder, "assets"), { recursive: true })) {
    renameSync(join(folder, "assets", name), join(folder, "assets", rename(name)));
  }
  for (const name of ["index.html", "sw.js"]) {
    writeFileSync(join(folder, name), rename(readFileSync(join(folder, name), "utf8")));
  }
}

/** Waits until every asset of the page's release is kept for use offline. */
async function kept(page) {
  const missing = async (paths) => {
    const found = await Promise.all(paths.map((path) => caches.match(path)));
    return paths.filter((_, index) => !found[index]);
  };
  const paths = Object.values(pathsIn(await page.content())).filter((path) => !path.startsWith("python/"));
  await expect.poll(() => page.evaluate(missing, paths)).toEqual([]);
}

test("a first front needs neither the lessons, the manual nor the editor", async ({
  page,
  context,
  site,
}) => {
  const asked = [];
  context.on("request", (request) => asked.push(request.url()));
  await visit(page, site);
  await solve(page, "auto");
  const loaded = Object.keys(PATHS).filter((name) => asked.some((url) => url.endsWith(PATHS[name])));
  expect(loaded).toContain("solver_bg.wasm");
  expect(loaded.filter((name) => /\.md$|^editor|^full|^template/.test(name))).toEqual([]);
});

test("a late module that does not arrive says so, and is tried again", async ({ browser, site }) => {
  const page = await browser.newPage({ serviceWorkers: "block" });
  await page.route("**/full*.wasm", (route) => route.abort(), { times: 1 });
  await visit(page, site);
  await page.getByRole("link", { name: "Manual" }).click();
  await expect(page.getByRole("main")).toContainText("could not be loaded");
  await page.goto(`${site}#/manual/hosting`);
  await expect(page.getByRole("heading", { name: "Embedding" })).toBeVisible();
  await page.close();
});

test("after one visit it works offline, and a redeploy breaks neither an open tab nor the next", async ({
  browser,
}, info) => {
  const folder = info.outputPath("site");
  cpSync(DIST, folder, { recursive: true });
  const { url, close } = await serve(folder, { base: "/course/" });
  const context = await browser.newContext({ serviceWorkers: "allow" });
  const [old, fresh] = [await context.newPage(), await context.newPage()];
  const releases = (page) => page.evaluate(async () => (await caches.keys()).length);
  const script = (page) => page.locator("script[src*=main]").getAttribute("src");
  try {
    await visit(old, url);
    await expect.poll(() => old.evaluate(() => Boolean(navigator.serviceWorker.controller))).toBe(true);
    await kept(old);
    await old.evaluate(() =>
      navigator.serviceWorker.addEventListener("controllerchange", () =>
        Object.assign(window, { updated: true }),
      ),
    );

    redeploy(folder);
    await visit(fresh, url);
    expect(await script(fresh)).not.toBe(await script(old));
    await expect.poll(() => old.evaluate(() => window.updated)).toBe(true);
    expect(await releases(fresh)).toBe(2);

    close();
    await fresh.reload();
    expect(await script(fresh)).toMatch(/n\.js$/);
    for (const page of [old, fresh]) {
      await upload(page, "four.opb", FOUR_POINTS);
      for (const algorithm of ["cld", "epsilon"]) await solve(page, algorithm);
      await page.getByRole("link", { name: "Manual" }).click();
      await expect(page.getByRole("main")).toContainText("finds the best trade-offs");
    }
  } finally {
    close();
    await context.close();
  }
});

const shortcomings = {
  WebAssembly: () => delete window.WebAssembly,
  SIMD: () => Object.assign(WebAssembly, { validate: () => false }),
  "module workers": () => Object.assign(window, { Worker: class {} }),
  ":has": () => Object.assign(CSS, { supports: (condition) => !condition.includes(":has") }),
  subgrid: () => Object.assign(CSS, { supports: (_property, value) => value !== "subgrid" }),
  "an instruction of the page": () =>
    Object.assign(WebAssembly, {
      compileStreaming: () => Promise.reject(new WebAssembly.CompileError("0xfd")),
    }),
};
for (const [feature, remove] of Object.entries(shortcomings)) {
  test(`a browser without ${feature} is told which browsers work`, async ({ page, site }) => {
    await page.addInitScript(remove);
    await page.goto(site);
    await expect(page.getByRole("alert")).toContainText(/too old.*Firefox \d+/s);
    await expect(page.getByRole("status")).toBeHidden();
  });
}
