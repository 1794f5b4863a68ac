// Switches each engine and tactic of `auto` off in turn, and prints the table of docs/ablation.md.

import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs, promisify } from "node:util";
import { findCases, unpack } from "./suites/cases.mjs";
import { BINARY, isProven } from "./suites/native.mjs";
import { hypervolumeRatio } from "./suites/quality.mjs";
import { geometricMean } from "./suites/report.mjs";

/**
 * @typedef {import("./suites/native.mjs").Result} Result
 * @typedef {import("./suites/cases.mjs").Case} Case
 * @typedef {{ name: string, lost: number, time?: number, hv?: number }} Effect
 *   What going without a part does to one run: a proof lost (1) or gained (−1), and a ratio.
 */

const USAGE = `node benches/ablation.mjs FOLDER... [options], after cargo build --release --features ablation

  --match REGEX    only the instances whose names match
  --parts REGEX    only the parts whose names match
  --time-limit S   for each run (3)
  --by-ticks       compare proofs by their ticks, which other work on the machine does not change
  --seeds N        (2)
  --jobs N         runs at a time (1)
  --bin PATH       our command (${BINARY})`;
/** Added to both times of a ratio, so that the noise in the shortest runs does not count. */
const FLOOR_SECONDS = 0.02;
const FLOOR_TICKS = 1e6;

const { values: options, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: {
    match: { type: "string", default: "" },
    parts: { type: "string", default: "" },
    "time-limit": { type: "string", default: "3" },
    "by-ticks": { type: "boolean", default: false },
    seeds: { type: "string", default: "2" },
    jobs: { type: "string", default: "1" },
    bin: { type: "string", default: BINARY },
  },
});
if (folders.length === 0) {
  console.error(USAGE);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "paretoscope-bench-"));

/** @param {Case} instance @param {number} seed @param {string} without @returns {Promise<Result>} */
async function solve({ path, settings }, seed, without) {
  const all = { ...settings, seed, threads: 1, "time-limit": options["time-limit"] };
  const flags = Object.entries(all).map(([key, value]) => `--${key}=${value}`);
  const { stdout } = await promisify(execFile)(options.bin, ["solve", path, "--json", ...flags], {
    env: { ...process.env, PARETOSCOPE_WITHOUT: without },
    maxBuffer: 2 ** 30,
  });
  return JSON.parse(stdout);
}

/** @param {Result} result @returns {number} */
const effort = ({ seconds, stats }) =>
  options["by-ticks"] ? (stats.ticks ?? 0) + FLOOR_TICKS : seconds + FLOOR_SECONDS;

/** @param {Result} without @param {Result} whole @returns {Omit<Effect, "name">} */
function compare(without, whole) {
  const lost = Number(isProven(whole)) - Number(isProven(without));
  if (isProven(whole) || isProven(without)) return { lost, time: effort(without) / effort(whole) };
  const front = whole.front.map(({ costs }) => costs);
  return { lost, hv: front.length > 0 ? hypervolumeRatio(options.bin, without, front, scratch) : undefined };
}

/** The mean of a ratio for each instance, in rising order.
 * @param {Effect[]} effects @param {"time" | "hv"} ratio @returns {{ name: string, value: number }[]} */
function byInstance(effects, ratio) {
  const names = new Set(effects.filter((effect) => effect[ratio] !== undefined).map(({ name }) => name));
  const means = [...names].map((name) => {
    const values = effects.flatMap((effect) => (effect.name === name ? (effect[ratio] ?? []) : []));
    return { name, value: geometricMean(values) };
  });
  return means.sort((a, b) => a.value - b.value);
}

/** @param {string} part @param {Effect[]} effects @returns {string} */
function row(part, effects) {
  const [times, volumes] = [byInstance(effects, "time"), byInstance(effects, "hv")];
  const [slowest, poorest] = [times.at(-1), volumes.at(0)];
  const cells = [
    part,
    new Set(effects.map(({ name }) => name)).size,
    [1, -1].map((sign) => effects.filter(({ lost }) => lost === sign).length).join(" / "),
    slowest ? geometricMean(times.map(({ value }) => value)).toFixed(2) : "",
    slowest ? `${slowest.value.toFixed(1)}, ${slowest.name}` : "",
    poorest ? `${poorest.value.toFixed(3)}, ${poorest.name}` : "",
  ];
  return `| ${cells.join(" | ")} |`;
}

/** @type {Map<string, Effect[]>} */
const effects = new Map();
try {
  const cases = folders.flatMap(findCases).filter(({ name }) => new RegExp(options.match).test(name));
  const waiting = cases.flatMap((packed) => {
    const instance = { ...packed, path: unpack(packed.path, scratch) };
    return Array.from({ length: Number(options.seeds) }, (_, seed) => ({ instance, seed }));
  });
  const work = async () => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const { instance, seed } = next;
      const whole = await solve(instance, seed, "");
      // A part that the run never reached would make no difference. Only parts are counted under a capital.
      const parts = Object.keys(whole.stats).filter((key) => /^[A-Z]/.test(key));
      if (parts.length === 0) throw new Error(`${options.bin} was built without --features ablation`);
      for (const part of parts.filter((name) => new RegExp(options.parts).test(name))) {
        const effect = { name: instance.name, ...compare(await solve(instance, seed, part), whole) };
        effects.set(part, [...(effects.get(part) ?? []), effect]);
        console.error(JSON.stringify({ part, seed, ...effect }));
      }
    }
  };
  await Promise.all(Array.from({ length: Number(options.jobs) }, work));
} finally {
  rmSync(scratch, { recursive: true });
}
console.log("| without | instances | proofs lost / gained | time | time, at worst | HV, at worst |");
console.log("| --- | --- | --- | --- | --- | --- |");
for (const part of [...effects.keys()].sort()) console.log(row(part, effects.get(part) ?? []));
