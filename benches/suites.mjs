// Runs folders of instances beside peers, natively and in Chromium, and prints ratios and peak memory.
// docs/performance.md has the commands behind its figures. Needs Linux with GNU time, timeout and xz.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findCases, unpack } from "./suites/cases.mjs";
import { openPage } from "./suites/chromium.mjs";
import { BINARY, runNative, runPeer } from "./suites/native.mjs";
import { quality } from "./suites/quality.mjs";
import { printRow, printSummary } from "./suites/report.mjs";

const USAGE = `node benches/suites.mjs FOLDER... [options]

  --match REGEX        only the instances whose names match
  --time-limit S       for each run (60)
  --set KEY=VALUE      a setting of ours, such as algorithm=lns; may repeat
  --peer NAME=COMMAND  a rival, with {} for the unpacked file; may repeat. It has proven the front
                       if it ends in time with status 0, 10, 20 or 30
  --threads N          also run on N threads, and print the speed-up over one
  --chromium           also run in the page, after scripts/build
  --repeat N           take the median of N runs (1)
  --bin PATH           our command (${BINARY})`;

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    match: { type: "string", default: "" },
    "time-limit": { type: "string", default: "60" },
    set: { type: "string", multiple: true, default: [] },
    peer: { type: "string", multiple: true, default: [] },
    threads: { type: "string" },
    chromium: { type: "boolean", default: false },
    repeat: { type: "string", default: "1" },
    bin: { type: "string", default: BINARY },
  },
});
if (folders.length === 0) {
  console.error(USAGE);
  process.exit(2);
}

/** @param {string} pair @returns {[string, string]} */
const split = (pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)];

/**
 * @template {{ seconds: number }} Run
 * @param {() => Run | Promise<Run>} run
 * @returns {Promise<Run>}
 */
async function median(run) {
  const runs = [];
  while (runs.length < Number(options.repeat)) runs.push(await run());
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

const limit = Number(options["time-limit"]);
const scratch = mkdtempSync(join(tmpdir(), "paretoscope-bench-"));
const page = options.chromium ? await openPage() : undefined;
try {
  for (const folder of folders) {
    console.log(`\n${folder}, limit ${limit} s`);
    /** @type {import("./suites/report.mjs").Row[]} */
    const rows = [];
    for (const instance of findCases(folder).filter(({ name }) => new RegExp(options.match).test(name))) {
      const file = unpack(instance.path, scratch);
      const chosen = Object.fromEntries(options.set.map(split));
      const settings = { ...instance.settings, "time-limit": String(limit), threads: "1", ...chosen };
      const { threads } = options;
      const ours = await median(() => runNative(options.bin, file, settings));
      /** @type {import("./suites/report.mjs").Row["peers"]} */
      const peers = [];
      for (const [name, command] of options.peer.map(split)) {
        peers.push({ name, ...(await median(() => runPeer(command, file, limit))) });
      }
      const row = {
        name: instance.name,
        ours,
        quality: quality(options.bin, ours.result, instance.reference, scratch),
        peers,
        parallel: threads
          ? await median(() => runNative(options.bin, file, { ...settings, threads }))
          : undefined,
        wasm: page && (await median(() => page.run(file, settings))),
      };
      printRow(row);
      rows.push(row);
    }
    printSummary(rows);
  }
} finally {
  await page?.close();
  rmSync(scratch, { recursive: true });
}
