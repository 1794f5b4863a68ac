// Times a command from start to exit, and reads its peak memory.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const BINARY = fileURLToPath(new URL("../../target/release/paretoscope", import.meta.url));

/**
 * @typedef {{ status: string, seconds: number, stats: Record<string, number>,
 *   objectives: { maximise: boolean }[], front: { costs: number[] }[] }} Result
 * @typedef {{ seconds: number, megabytes: number, proven: boolean }} Timing
 * @typedef {Timing & { result: Result }} Run
 */

/** @param {Result} result @returns {boolean} */
export const isProven = (result) => result.status === "complete" || result.status === "infeasible";

/** @param {string[]} command @param {"pipe" | "ignore"} output */
function measure(command, output) {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync("time", ["--format", "%M", ...command], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", output, "pipe"],
  });
  if (error) throw new Error(`cannot run GNU time: ${error.message}`);
  const seconds = (performance.now() - started) / 1000;
  return { status, stdout, stderr, seconds, megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024 };
}

/** @param {string} binary @param {string} file @param {Record<string, string>} settings @returns {Run} */
export function runNative(binary, file, settings) {
  const flags = Object.entries(settings).map(([key, value]) => `--${key}=${value}`);
  const { status, stdout, stderr, seconds, megabytes } = measure(
    [binary, "solve", file, "--json", ...flags],
    "pipe",
  );
  if (status !== 0) throw new Error(`${file}: ${stderr}`);
  const result = JSON.parse(stdout);
  return { seconds, megabytes, proven: isProven(result), result };
}

/** A peer that fails or runs out of time is charged the limit, which flatters it.
 * @param {string} command @param {string} file @param {number} limit @returns {Timing} */
export function runPeer(command, file, limit) {
  const words = command.split(/\s+/).map((word) => word.replace("{}", file));
  const killer = ["timeout", "--foreground", "--signal=KILL", String(limit)];
  const { status, stderr, seconds, megabytes } = measure([...killer, ...words], "ignore");
  if (status === 126 || status === 127) throw new Error(stderr);
  const proven = status !== null && [0, 10, 20, 30].includes(status);
  return { seconds: proven ? seconds : limit, megabytes, proven };
}
