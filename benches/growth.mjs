// How cost grows: `node benches/growth.mjs` times reading and encoding at one and ten times the size, and
// `node benches/growth.mjs SECONDS FILE [FLAGS]` samples the memory of one long run. Needs Linux.

import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BINARY, runNative } from "./suites/native.mjs";

const SAMPLES = 10;

/** Clauses over a chain of variables, with an optimum that propagation finds: nearly all is reading and loading.
 * @param {number} size @returns {string} */
function chain(size) {
  const clause = (/** @type {number} */ x) => `+1 ~x${x} +1 x${x + 1} +1 ~x${Math.ceil(x / 3)} >= 1 ;\n`;
  return `min: +1 x1 ;\n${Array.from({ length: size }, (_, index) => clause(index + 1)).join("")}`;
}

/** A fleet whose first VM fits nowhere, so that SCLD stops once the whole instance is encoded.
 * @param {number} size @returns {string} */
function fleet(size) {
  const servers = Array.from({ length: 128 }, (_, id) => `${id} 5000 ${2500 * (1 + (id % 3))} 150 400\n`);
  const vms = Array.from(
    { length: size },
    (_, job) => `${job} 0 ${job ? 50 + (job % 90) : 9000} ${30 + (job % 70)} False\n`,
  );
  return `${servers.length}\n${servers.join("")}${size}\n${vms.join("")}0\n`;
}

function compareSizes() {
  const scratch = mkdtempSync(join(tmpdir(), "paretoscope-growth-"));
  const kinds = [
    { name: "reading and loading OPB", write: chain, size: 100_000 },
    { name: "encoding VMC", write: fleet, size: 300 },
  ];
  for (const { name, write, size } of kinds) {
    const [small, large] = [size, 10 * size].map((count) => {
      const file = join(scratch, "instance");
      writeFileSync(file, write(count));
      const runs = [1, 2, 3].map(() => runNative(BINARY, file, { algorithm: "scld" }));
      return runs.sort((a, b) => a.seconds - b.seconds)[1];
    });
    const times = `${small.seconds.toFixed(3)} s → ${large.seconds.toFixed(3)} s (×${(large.seconds / small.seconds).toFixed(1)})`;
    console.log(`${name}: ${times}, ${small.megabytes.toFixed(0)} MB → ${large.megabytes.toFixed(0)} MB`);
  }
  rmSync(scratch, { recursive: true });
}

/** @param {number} seconds @param {string[]} flags */
async function watchMemory(seconds, flags) {
  const run = spawn(BINARY, ["solve", ...flags, "--threads=1"], { stdio: "ignore" });
  const readings = [];
  while (readings.length < SAMPLES) {
    await sleep((1000 * seconds) / SAMPLES);
    if (run.exitCode !== null) break;
    const kilobytes = readFileSync(`/proc/${run.pid}/status`, "utf8").match(/VmRSS:\s*(\d+)/)?.[1];
    readings.push((Number(kilobytes) / 1024).toFixed(0));
  }
  run.kill("SIGKILL");
  console.log(`MB every ${seconds / SAMPLES} s: ${readings.join(" ")}`);
}

const [seconds, ...flags] = process.argv.slice(2);
if (seconds === undefined) compareSizes();
else await watchMemory(Number(seconds), flags);
