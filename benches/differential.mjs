// Compares the fronts that `auto` proves on mid-size instances with `p-minimal` and `certify`. See docs/soundness.md.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Draft, FAMILIES } from "./differential/families.mjs";
import { BINARY, isProven } from "./suites/native.mjs";

/** @typedef {import("./suites/native.mjs").Result} Result */

const USAGE = `node benches/differential.mjs [options]

  --bin PATH       our command (${BINARY})
  --match REGEX    only the families whose names match
  --first N        the seed of the first instance of each family (1)
  --instances N    of each family (30)
  --time-limit S   for each run (10)`;
/** The seed and the threads of each run of `auto`, beside the instance's own seed. */
const RUNS = [
  { offset: 0, threads: 1 },
  { offset: 1, threads: 1 },
  { offset: 2, threads: 2 },
];
/** The counters of a result's `stats` that show which parts of `auto` have worked. */
const PARTS = ["presolves", "twin_literals", "symmetry_generators", "branchings", "diagrams", "passes"];

const { values: options } = parseArgs({
  options: {
    bin: { type: "string", default: BINARY },
    match: { type: "string", default: "" },
    first: { type: "string", default: "1" },
    instances: { type: "string", default: "30" },
    "time-limit": { type: "string", default: "10" },
    help: { type: "boolean" },
  },
});
const [first, instances, limit] = [options.first, options.instances, options["time-limit"]].map(Number);
if (options.help || !(Number.isInteger(first) && instances >= 1 && limit > 0)) {
  console.error(USAGE);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "paretoscope-differential-"));

/** @param {string} file @param {string[]} flags @returns {{ text: string, result: Result }} */
function solve(file, flags) {
  const words = ["solve", file, "--json", `--time-limit=${limit}`, ...flags];
  const { status, stdout, stderr, error } = spawnSync(options.bin, words, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${options.bin} ${words.join(" ")}: ${error?.message ?? stderr}`);
  return { text: stdout, result: JSON.parse(stdout) };
}

/** A point of `other` that `result` rules out by calling its front proven.
 * @param {Result} result @param {Result} other @returns {number[] | undefined} */
function beyond(result, other) {
  /** @param {number[]} point */
  const isCovered = (point) => result.front.some(({ costs }) => costs.every((cost, k) => cost <= point[k]));
  return isProven(result) ? other.front.find(({ costs }) => !isCovered(costs))?.costs : undefined;
}

/** Solves one instance in every way. @param {string} file @param {number} seed
 * @returns {{ faults: string[], counts: Record<string, boolean> }} */
function judge(file, seed) {
  const reference = solve(file, ["--algorithm=p-minimal"]).result;
  const runs = RUNS.map(({ offset, threads }) => {
    const flags = [`--seed=${seed + offset}`, `--threads=${threads}`];
    return { name: `auto ${flags.join(" ")}`, ...solve(file, flags) };
  });
  const all = [{ name: "p-minimal", result: reference }, ...runs];
  const faults = all.flatMap(({ name, result }) => {
    const point = all.map((other) => beyond(result, other.result)).find(Boolean);
    return point ? [`${name} proves a front that misses (${point.join(", ")})`] : [];
  });
  const proven = runs.find(({ result }) => isProven(result));
  const certifier =
    proven &&
    spawnSync(options.bin, ["certify", file, "-", "--out", join(scratch, "proof")], {
      input: proven.text,
      encoding: "utf8",
      timeout: 1000 * limit,
    });
  if (certifier && certifier.status !== 0 && !certifier.error)
    faults.push(`certify rejects ${proven.name}: ${certifier.stderr.trim()}`);
  const reached = PARTS.map((part) => [part, runs.some(({ result }) => result.stats[part] > 0)]);
  const counts = {
    instances: true,
    wrong: faults.length > 0,
    "all proven": all.every(({ result }) => isProven(result)),
    certified: certifier?.status === 0,
    ...Object.fromEntries(reached),
  };
  return { faults, counts };
}

let wrong = 0;
/** @type {Record<string, Record<string, number>>} */
const table = {};
for (const [family, draw] of Object.entries(FAMILIES).filter(([name]) =>
  new RegExp(options.match).test(name),
)) {
  table[family] = {};
  for (let seed = first; seed < first + instances; seed++) {
    const [draft, file] = [new Draft(seed, 1 + (seed % 3)), join(scratch, `${family}-${seed}.opb`)];
    draw(draft);
    writeFileSync(file, `${draft.lines.join("\n")}\n`);
    const { faults, counts } = judge(file, seed);
    for (const [key, holds] of Object.entries(counts))
      table[family][key] = (table[family][key] ?? 0) + Number(holds);
    for (const fault of faults) console.error(`${file}: ${fault}`);
    if (faults.length > 0) wrong++;
    else rmSync(file);
  }
}
console.table(table);
// The instances with faults stay for a closer look.
rmSync(wrong > 0 ? join(scratch, "proof") : scratch, { recursive: true, force: true });
process.exitCode = wrong > 0 ? 1 : 0;
