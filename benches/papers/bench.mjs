// Generates, solves and scores instances through the command line, one process at a time.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * @typedef {{ status: string, seconds: number, stats: Record<string, number>, front: { costs: number[] }[] }} Result
 * @typedef {Result & { points: number[][], file: string }} Run `points` are minimised; `file` holds the result.
 * @typedef {Run & { hv: number, igd: number }} Scored `hv` is a share of the HV of all runs together.
 */

/** The reference point of HV, on axes scaled to the points of all runs. */
const CORNER = 1.1;

export class Bench {
  #folder = mkdtempSync(join(tmpdir(), "paretoscope-papers-"));
  #files = 0;

  /** @param {string} binary @param {number} longer multiplies every time limit @param {number} seeds */
  constructor(binary, longer, seeds) {
    this.binary = binary;
    this.longer = longer;
    this.seeds = Array.from({ length: seeds }, (_, seed) => seed);
  }

  close() {
    rmSync(this.#folder, { recursive: true });
  }

  /** @param {string[]} words */
  #call(words) {
    return execFileSync(this.binary, words, { encoding: "utf8", maxBuffer: 2 ** 30 });
  }

  /** Returns the path of a new file. @param {string} text */
  save(text) {
    const path = join(this.#folder, String(this.#files++));
    writeFileSync(path, text);
    return path;
  }

  /** @param {string} recipe the words after `generate` */
  generate(recipe) {
    return this.save(this.#call(["generate", ...recipe.split(" ")]));
  }

  /**
   * One run for each seed.
   * @param {string} instance @param {number} seconds @param {string} flags @param {string[]} [more] verbatim
   * @returns {Run[]}
   */
  solve(instance, seconds, flags, more = []) {
    const senses = readFileSync(instance, "utf8").match(/^(min|max):/gm) ?? [];
    const limit = ["--time-limit", String(seconds * this.longer)];
    return this.seeds.map((seed) => {
      const text = this.#call([
        "solve",
        instance,
        "--json",
        "--quiet",
        "--seed",
        String(seed),
        ...limit,
        ...flags.split(" "),
        ...more,
      ]);
      /** @type {Result} */
      const result = JSON.parse(text);
      const points = result.front.map(({ costs }) =>
        costs.map((cost, at) => (senses[at] === "max:" ? -cost : cost)),
      );
      return { ...result, front: [], points, file: this.save(text) };
    });
  }

  /**
   * Solves one instance under each set of flags, and measures every run against the front of them all.
   * @param {string} instance @param {number} seconds @param {string[]} rivals
   * @returns {Scored[][]} by rival, then seed
   */
  compare(instance, seconds, rivals) {
    const runs = rivals.map((flags) => this.solve(instance, seconds, flags));
    const all = runs.flat().flatMap((run) => run.points);
    const scale = scaleTo(all);
    /** @param {number[][]} points */
    const save = (points) => this.save(points.map((point) => scale(point).join(" ")).join("\n"));
    const union = save(nonDominated(all));
    /** @param {string} points @returns {{ hv: number, igd: number }} */
    const measure = (points) => {
      const corner = all[0].map(() => CORNER).join();
      return JSON.parse(
        this.#call(["indicators", points, "--reference-point", corner, "--reference-set", union, "--json"]),
      );
    };
    const best = all.length > 0 ? measure(union).hv : 1;
    /** @param {Run} run */
    const score = (run) => {
      const { hv, igd } = run.points.length > 0 ? measure(save(run.points)) : { hv: 0, igd: Infinity };
      return { ...run, hv: hv / best, igd };
    };
    return runs.map((seeds) => seeds.map(score));
  }
}

/** @param {number[][]} points @returns {(point: number[]) => number[]} */
function scaleTo(points) {
  const axes = (points[0] ?? []).map((_, at) => {
    const values = points.map((point) => point[at]).sort((a, b) => a - b);
    return { low: values[0], span: values[values.length - 1] - values[0] || 1 };
  });
  return (point) => axes.map(({ low, span }, at) => (point[at] - low) / span);
}

/** @param {number[][]} points */
function nonDominated(points) {
  /** @param {number[]} a @param {number[]} b */
  const covers = (a, b) => a.every((value, at) => value <= b[at]);
  /** @type {number[][]} */
  let front = [];
  for (const point of points) {
    if (!front.some((kept) => covers(kept, point)))
      front = [...front.filter((kept) => !covers(point, kept)), point];
  }
  return front;
}
