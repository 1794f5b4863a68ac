// Compares a result with a reference front.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * How many points of an exact front were found, or the hypervolume over that of a peer's front.
 * @param {string} binary @param {import("./native.mjs").Result} result
 * @param {string | undefined} reference @param {string} scratch
 * @returns {string}
 */
export function quality(binary, result, reference, scratch) {
  if (reference === undefined) return "";
  const ours = result.front.map(({ costs }) => costs);
  const lines = readFileSync(reference, "utf8").split("\n");
  const theirs = lines.filter((line) => line.trim()).map((line) => line.trim().split(/\s+/).map(Number));
  if (reference.endsWith(".front")) {
    const found = new Set(ours.map(String));
    return `${theirs.filter((point) => found.has(String(point))).length}/${theirs.length} optimal`;
  }
  return `HV ×${hypervolumeRatio(binary, result, theirs, scratch).toPrecision(6)}`;
}

/**
 * Both fronts are scaled to the box of their union, and the reference point is 1.1 on each axis.
 * @param {string} binary @param {import("./native.mjs").Result} result
 * @param {number[][]} theirs @param {string} scratch
 * @returns {number}
 */
export function hypervolumeRatio(binary, result, theirs, scratch) {
  const ours = result.front.map(({ costs }) => costs);
  if (ours.length === 0) return 0;
  const scales = result.objectives.map(({ maximise }, axis) => {
    const values = [...ours, ...theirs].map((point) => point[axis]).sort((a, b) => a - b);
    const [low, high] = [values[0], values[values.length - 1]];
    return (/** @type {number} */ value) => (maximise ? high - value : value - low) / (high - low || 1);
  });
  /** @param {number[][]} points @returns {number} */
  const volume = (points) => {
    const file = join(scratch, "points.txt");
    writeFileSync(
      file,
      points.map((point) => point.map((value, axis) => scales[axis](value)).join(" ")).join("\n"),
    );
    const command = ["indicators", file, "--reference-point", scales.map(() => 1.1).join(), "--json"];
    return JSON.parse(execFileSync(binary, command, { encoding: "utf8" })).hv;
  };
  return volume(ours) / volume(theirs);
}
