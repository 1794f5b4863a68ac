// The page in a sandboxed frame of a course page on another origin, with the HTML of the manual.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST, expect, expectStatus, fromMenu, ready, saved, test, visit } from "./harness.mjs";
import { serve } from "./server.mjs";

const [, FRAME] = readFileSync(join(DIST, "../docs/hosting.md"), "utf8").match(/```html\n(<iframe.*?)```/s);

async function embeddedLink(page) {
  await page.getByTestId("share").click();
  const plain = await page.getByTestId("share-link").inputValue();
  await page.getByLabel("Embed").check();
  await expect(page.getByTestId("share-link")).not.toHaveValue(plain);
  return page.getByTestId("share-link").inputValue();
}

// The manual once lacked `allow-forms`, and course pages made from it remain.
for (const [title, html] of [
  ["the manual's attributes", FRAME],
  ["no allow-forms", FRAME.replace(" allow-forms", "")],
]) {
  test(`a frame with ${title} solves, saves, and takes answers`, async ({ page, site, browser }, info) => {
    expect(html).toContain('sandbox="allow-scripts');
    const folder = info.outputPath("course");
    mkdirSync(folder, { recursive: true });
    const [course, reader, errors] = [await serve(folder), await browser.newPage(), []];
    reader.on("console", (it) => it.type() === "error" && errors.push(it.text()));
    const embed = async (link) => {
      writeFileSync(
        join(folder, "index.html"),
        `<link rel="icon" href="data:,">${html.replace(/src="[^"]*"/, `src="${link}"`)}`,
      );
      await reader.goto(course.url.replace("127.0.0.1", "localhost"));
      return reader.frameLocator("iframe");
    };
    try {
      await visit(page, site);
      const frame = await embed(await embeddedLink(page));
      await ready(frame);
      await frame.getByTestId("run").click();
      await expectStatus(frame, "complete");
      expect(JSON.parse(await saved(reader, frame.getByTestId("download-json"))).status).toBe("complete");
      const opened = reader.waitForEvent("popup");
      await frame.getByRole("link", { name: "Open in Paretoscope" }).click();
      await fromMenu(await opened, "New", "Generate");
      await (await opened).getByTestId("generate").click();
      await expect((await opened).getByRole("dialog")).toBeHidden();

      const link = readFileSync(join(DIST, "../tests/fixtures/lesson-1/link.txt"), "utf8").match(/#.*/)[0];
      const homework = await embed(site + link);
      await homework.getByTestId("student-id").fill("ada");
      await homework.getByTestId("student-id").press("Enter");
      await expect(homework.getByTestId("student-id")).toBeHidden();
      expect(errors).toEqual([]);
    } finally {
      await reader.close();
      course.close();
    }
  });
}
