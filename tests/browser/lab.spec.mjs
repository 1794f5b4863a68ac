// The lab: running, checking and stopping Python, racing it, sharing it, and what its code cannot reach.

import { readFileSync } from "node:fs";
import {
  DIST,
  expect,
  expectAccessible,
  ready,
  saved,
  shareLink,
  solve,
  test,
  upload,
  visit,
} from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";
import { serve } from "./server.mjs";

// Playwright blocks service workers with a script that fails in a sandboxed frame.
test.use({ serviceWorkers: "allow", viewport: { width: 1280, height: 720 } });

const WHOLE_FRONT = `from paretoscope import lab
def search(oracle, archive):
    while answer := oracle.solve():
        archive.offer(answer)
        oracle.add_clause(oracle.better_than(k, cost) for k, cost in enumerate(answer.costs))
    print("done", len(archive))
lab.main(search)
`;

const status = (page) => page.getByTestId("lab-status");
const code = async (page) => String(await saved(page, page.getByTestId("lab-download")));

async function write(page, text) {
  await page.getByTestId("lab-code").click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.keyboard.insertText(text);
}

async function press(page, button, expected) {
  await page.getByTestId(`lab-${button}`).click();
  await expect(status(page)).toHaveAttribute("data-status", expected);
}

async function openLab(page, url) {
  await visit(page, url);
  await upload(page, "four.opb", FOUR_POINTS);
  await expect(page.getByTestId("instance-size")).toContainText("5 variables");
  await page.getByRole("link", { name: "Lab", exact: true }).click();
  await expect(page.getByTestId("lab-code")).toContainText("linear search");
}

test("a student checks an exercise, mends it, meets an error and stops a loop", async ({ page, site }) => {
  await openLab(page, site);
  await press(page, "check", "wrong");
  await expect(status(page)).toContainText("{a} is a correction set, but not minimal");
  await expect(page.getByTestId("lab-counterexample")).toContainText("max:");
  await expectAccessible(page);

  const start = await code(page);
  const answer = `    kept = []
    for literal in soft:
        if oracle.solve([*kept, literal]):
            kept.append(literal)
    return set(soft) - set(kept)
`;
  await write(page, start.replace(/ {4}answer = oracle.*\n.*\n/, answer));
  await press(page, "check", "passed");
  await press(page, "run", "finished");
  await expect(page.getByTestId("lab-output")).toContainText("given up: {");
  await expect(page.getByTestId("lab-standing")).toContainText(
    /^1 point.*of the 4 points of the proven front/,
  );

  await write(page, "print('<b>one</b>')\n");
  await page.keyboard.type("for k in [0]:\n1 / k");
  await page.keyboard.press("ControlOrMeta+Enter");
  await expect(status(page)).toContainText("Line 3: ZeroDivisionError");
  await expect(page.getByTestId("lab-output")).toContainText("<b>one</b>");
  await expect(page.locator(".cm-lintRange-error").first()).toContainText("1");

  const endless = WHOLE_FRONT.replace('print("done", len(archive))', "while True: print('again')");
  await write(page, endless);
  await press(page, "run", "running");
  await expect(page.getByTestId("lab-standing")).toContainText("4 points");
  await expect(page.getByTestId("lab-output")).toContainText("The rest of the output is left out");
  await press(page, "stop", "stopped");
  await expect(page.getByTestId("lab-standing")).toContainText("It reaches 4 of the 4 points");
  await page.reload();
  await expect(page.getByTestId("lab-code")).toContainText("again");
  expect(await code(page)).toBe(endless);
});

test("a program travels in a link without running, and races by time and by calls", async ({
  page,
  site,
  stranger,
}) => {
  await openLab(page, site);
  await page.getByRole("button", { name: "New program" }).click();
  await expect(page.getByTestId("lab-code")).toContainText("Your own algorithm");
  await write(page, WHOLE_FRONT);
  const link = await shareLink(page);
  await page.close();
  const reader = await stranger(link);
  await expect(reader.getByTestId("lab-python")).toContainText("Ctrl+Enter");
  await expect(status(reader)).toHaveAttribute("data-status", "idle");
  expect(await code(reader)).toBe(WHOLE_FRONT);
  await press(reader, "run", "finished");
  await expect(reader.getByTestId("lab-output")).toHaveText("done 4");

  await reader.getByTestId("lab-compare").click();
  const row = (name) => reader.getByTestId("standings").getByRole("row", { name });
  const race = async () => {
    await reader.getByTestId("compare-run").click();
    await expect(reader.getByTestId("comparison")).toHaveAttribute("data-running", "true");
    await expect(reader.getByTestId("comparison")).toHaveAttribute("data-running", "false");
  };
  await reader.getByRole("button", { name: "Remove nsga2" }).click();
  await reader.getByTestId("compare-time-limit").fill("30");
  await race();
  await expect(row("My algorithm (Python)")).toContainText("4 points · not proven");

  await reader.getByRole("button", { name: "By oracle calls" }).click();
  await reader.getByTestId("compare-call-limit").fill("2");
  await race();
  await expect(row("My algorithm (Python)")).toContainText("2 calls");
  await expect(row(/^scld/)).toContainText("2 calls");
  await expect(row(/^auto/)).toContainText("cannot race by oracle calls");
  await expectAccessible(reader);
  await reader.reload();
  await expect(row("My algorithm (Python)")).toContainText("2 calls");
  await expect(reader.getByTestId("program")).toHaveCount(1);
});

test("its code reaches neither the network, the page nor the kept work", async ({ browser }) => {
  const probes = [];
  const send = (response, _, content) => {
    if (response.req.url.includes("probe")) probes.push(response.req.url);
    response.end(content);
  };
  // The page's own policy allows this server, so only the sandbox stands in the way.
  const { url, close } = await serve(DIST, { send });
  const context = await browser.newContext();
  try {
    const page = await context.newPage();
    await openLab(page, url);
    await page.evaluate(() => {
      window.heard = [];
      new BroadcastChannel("probe").onmessage = ({ data }) => window.heard.push(data);
    });
    await write(
      page,
      `import js, _page
url = "${url}sw.js?probe"
def synchronous():
    request = js.XMLHttpRequest.new()
    request.open("GET", url, False)
    request.send()
js.fetch(url).catch(lambda error: None)
js.EventSource.new(url)
js.BroadcastChannel.new("probe").postMessage("hello")
for name, attempt in dict(
    request=synchronous, script=lambda: js.WorkerGlobalScope.prototype.importScripts.call(js.self, url),
    database=lambda: js.indexedDB.open("paretoscope"), caches=lambda: js.caches.keys(),
    storage=lambda: js.localStorage, document=lambda: js.document, parent=lambda: js.parent,
).items():
    try:
        attempt()
        print("reached", name)
    except Exception:
        print("refused", name)
print("origin", js.origin)
`,
    );
    await press(page, "run", "finished");
    const refused = "request script database caches storage document parent".split(" ");
    await expect(page.getByTestId("lab-output")).toHaveText(
      `${refused.map((name) => `refused ${name}`).join(" ")} origin null`,
    );

    // The same sandbox has had its turn to send those requests by now.
    await write(page, 'import _page\n_page.progress(1, \'{"Assignment": {"words": [0]}}\')\n');
    await press(page, "run", "error");
    await expect(status(page)).toContainText("It has offered a wrong solution");
    await expect(page.getByTestId("lab-standing")).toContainText("0 points");
    await page.evaluate(() => fetch("sw.js?probe-of-the-page"));
    expect(probes).toEqual(["/sw.js?probe-of-the-page"]);
    expect(await page.evaluate(() => window.heard)).toEqual([]);
  } finally {
    await context.close();
    close();
  }
});

test("only the lab loads Python, and then it works offline", async ({ browser }) => {
  const asked = [];
  const send = (response, file, content) => asked.push(file) && response.end(content);
  const { url, close } = await serve(DIST, { send });
  const context = await browser.newContext();
  try {
    const page = await context.newPage();
    const paths = JSON.parse(
      readFileSync(`${DIST}/index.html`, "utf8").match(/id="assets">(.*?)<\/script>/)[1],
    );
    const missing = (all) =>
      Promise.all(all.map((path) => caches.match(path))).then((found) => all.filter((_, k) => !found[k]));
    const kept = (folder) =>
      expect
        .poll(() =>
          page.evaluate(
            missing,
            Object.values(paths).filter((path) => path.startsWith(folder)),
          ),
        )
        .toEqual([]);
    await visit(page, url);
    await solve(page, "auto");
    await kept("assets/");
    expect(asked.filter((file) => file.startsWith(`${DIST}/python/`))).toEqual([]);
    await page.getByRole("link", { name: "Lab", exact: true }).click();
    await kept("python/");
    expect(asked.filter((file) => file.includes("pyodide.asm"))).toHaveLength(1);
    close();
    await page.reload();
    await page.getByTestId("lab-program").selectOption("contest");
    await page.getByRole("button", { name: "Open the contest’s instance" }).click();
    await expect(page.locator(".lab-instance > summary")).toContainText("vmc");
    await press(page, "run", "finished");
    await expect(page.getByTestId("lab-output")).toHaveText("8 servers, 35 VMs");
    await write(
      page,
      'import paretoscope as ps\nprint(ps.parse("min: 2 a ; max: 1 a ;").solve(time_limit=60).costs)',
    );
    await page.getByTestId("lab-run").click();
    await expect(page.getByTestId("lab-output")).toHaveText("[(0, 0), (2, 1)]");
  } finally {
    await context.close();
    close();
  }
});

test("a link of the first release with a program opens whole", async ({ page, site }) => {
  const link = readFileSync(new URL("../fixtures/format-2/programs.link", import.meta.url), "utf8");
  await page.goto(`${site}#${link.trim()}`);
  await expect(page.getByTestId("lab-code")).toContainText('print("größe")');
  await page.getByRole("link", { name: "Solve", exact: true }).click();
  await ready(page);
  await expect(page.getByTestId("instance-size")).toContainText("2 variables");
});
