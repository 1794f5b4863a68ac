// What differs between browsers and releases: keys of stored work, persistence, failed writes, and memory.

import { costs, expect, expectStatus, ready, result, solve, test, upload, visit } from "./harness.mjs";
import { FOUR_POINTS } from "./instances.mjs";
import { STORED, store, storedNames } from "./stored.mjs";

const FRONT = ["0 6", "1 2", "4 1", "6 0"];

const KEY = /"1\/(\w+)\/run\//.exec(STORED)[1];

test("stored work of format 1 is found under the same hashes", async ({ page, site }) => {
  await store(page, site, STORED);
  await visit(page, site);
  await page.getByTestId("instance").selectOption("example-0");
  await expectStatus(page, "idle");
  await upload(page, "again.opb", FOUR_POINTS);
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveText([/^cld/]);
  await page.goto(`${site}#/compare`);
  await page.getByRole("button", { name: "Experiment", exact: true }).click();
  await expect(page.getByTestId("experiment-progress")).toHaveText(/^(\d+) of \1 runs are done/);
});

test("work that another hash has filed moves to its key, whole", async ({ page, site }) => {
  const other = "0123456789abcdef";
  await store(page, site, STORED.replaceAll(KEY, other));
  await visit(page, site);
  await expectStatus(page, "complete");
  expect(costs(await result(page))).toEqual(FRONT);
  await expect.poll(async () => (await storedNames(page)).filter((name) => name.includes(other))).toEqual([]);
  await page.reload();
  await expect(page.getByTestId("runs").getByRole("listitem")).toHaveText([/^cld/]);
  expect((await storedNames(page)).filter((name) => name.includes(KEY))).toHaveLength(4);
});

test("persistent storage is asked for once there is work to lose", async ({ page, site }) => {
  await page.addInitScript(() => {
    window.asked = 0;
    navigator.storage.persist = async () => ++window.asked > 0;
  });
  const expectPromise = async (words) => {
    await page.getByLabel("Save", { exact: true }).click();
    await page.getByRole("button", { name: "Work kept in this browser" }).click();
    await expect(page.getByRole("dialog")).toContainText(new RegExp(`${words}.*Safari.*seven days`));
    await page.keyboard.press("Escape");
  };
  await visit(page, site);
  await expectPromise("may clear it");
  await upload(page, "four.opb", FOUR_POINTS);
  await solve(page, "cld");
  await expectPromise("has promised");
  expect(await page.evaluate(() => window.asked)).toBe(1);
});

const refusals = {
  "does not let the page store": () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("denied", "SecurityError");
    };
  },
  "storage is full": () => {
    Object.defineProperty(IDBTransaction.prototype, "error", {
      get: () => new DOMException("no room", "QuotaExceededError"),
    });
    IDBObjectStore.prototype.put = function () {
      this.transaction.aborting ??= Promise.resolve().then(() => this.transaction.abort());
      return this.count();
    };
  },
  "has closed the page’s storage": () => {
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (table, mode) {
      if (mode === "readwrite") this.close();
      return transaction.call(this, table, mode);
    };
  },
  "(UnknownError: disk fault)": () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("disk fault", "UnknownError");
    };
  },
};
for (const [words, refuse] of Object.entries(refusals)) {
  test(`the page works, and warns, when the browser says “${words}”`, async ({ page, site }) => {
    await page.addInitScript(refuse);
    await visit(page, site);
    await expect(page.getByTestId("notice")).toContainText(words);
    await upload(page, "four.opb", FOUR_POINTS);
    await solve(page, "cld");
    await page.getByTestId("instance").selectOption("example-0");
    await expectStatus(page, "idle");
    await ready(page);
    await page.getByTestId("instance").selectOption({ label: "four.opb" });
    await expectStatus(page, "complete");
  });
}

test("a device with little memory gets fewer workers than it has cores", async ({ page, site }) => {
  await page.addInitScript(() => {
    Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 });
    Object.defineProperty(navigator, "deviceMemory", { get: () => window.gigabytes });
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.Search) window.searching.add(this);
      postMessage.call(this, message, ...rest);
    };
  });
  await visit(page, site);
  await upload(page, "four.opb", FOUR_POINTS);
  for (const [place, [gigabytes, workers]] of [
    [0.5, 1],
    [8, 3],
    [undefined, 3],
  ].entries()) {
    await page.evaluate(
      (gigabytes) => Object.assign(window, { gigabytes, searching: new Set() }) && 0,
      gigabytes,
    );
    await page.getByTestId("run").click();
    await expect(page.getByTestId("runs").getByRole("listitem")).toHaveCount(place + 1);
    expect(await page.evaluate(() => window.searching.size)).toBe(workers);
  }
});
