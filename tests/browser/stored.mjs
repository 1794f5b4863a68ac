// Reads and fills the table in which the page keeps work.

import { readFileSync } from "node:fs";

/** What a browser had stored after a run on FOUR_POINTS and a finished experiment. */
export const STORED = String(readFileSync(new URL("../fixtures/format-1/storage.json", import.meta.url)));

/** Puts entries into the page's table, from a page of its origin that does not open it. */
export async function store(page, site, entries) {
  await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto(`${site}blank`);
  await page.evaluate(async (text) => {
    const revive = (_, value) =>
      value?.blob ? new Blob([value.blob]) : value?.bigint ? BigInt(value.bigint) : value;
    const opening = indexedDB.open("paretoscope");
    opening.onupgradeneeded = () => {
      const table = opening.result.createObjectStore("shelf");
      for (const [name, value] of Object.entries(JSON.parse(text, revive))) table.put(value, name);
    };
    await new Promise((resolve) => opening.addEventListener("success", resolve));
  }, entries);
}

export const storedNames = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open("paretoscope").onsuccess = ({ target }) => {
          const request = target.result.transaction("shelf").objectStore("shelf").getAllKeys();
          request.onsuccess = () => resolve(request.result);
        };
      }),
  );
