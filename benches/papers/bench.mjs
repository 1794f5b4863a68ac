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

/** @typedef {{ seconds: number, flags: string, seed: number }} Job */

/** The reference point of HV, on axes scaled to the front of all runs. */
const CORNER = 1.1;

export class Bench {
  #folder = mkdtempSync(join(tmpdir(), "paretoscope-papers-"));
  #files = 0;

  /** @param {string} binary @param {number} longer multiplies every time limit @param {number} seeds */
  constructor(binary, longer, seeds) {
    this.binary = binary;
    this.longer = longer;
    this.seeds = Array.from({ length: seeds }, (_, index) => index + 1);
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

  /** @param {string} instance @param {Job} job @param {string[]} [more] verbatim @returns {Run} */
  solve(instance, { seconds, flags, seed }, more = []) {
    const senses = readFileSync(instance, "utf8").match(/^(min|max):/gm) ?? [];
    const words = `--json --quiet --seed ${seed} --time-limit ${seconds * this.longer} ${flags}`;
    const text = this.#call(["solve", instance, ...words.trim().split(/ +/), ...more]);
    /** @type {Result} */
    const result = JSON.parse(text);
    const points = result.front.map(({ costs }) =>
      costs.map((cost, at) => (senses[at] === "max:" ? -cost : cost)),
    );
    return { ...result, front: [], points, file: this.save(text) };
  }

  /**
   * The HV of the MCS papers: a share of the box from zero to the worst possible costs of a VMC instance.
   * @param {string} instance @param {number} budget in percent @param {number[][]} points
   */
  worstCostHv(instance, budget, points) {
    if (points.length === 0) return 0;
    const lines = readFileSync(instance, "utf8")
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    const [servers, vms, homes] = [0, 1, 2].map(() => lines.splice(0, lines[0][0] + 1).slice(1));
    const total = (/** @type {number[][]} */ rows, /** @type {number} */ at) =>
      rows.reduce((sum, row) => sum + row[at], 0);
    const placed = vms.filter(([job, index]) => homes.some((home) => home[0] === job && home[1] === index));
    const worst = [
      total(servers, 4),
      servers.length / 2,
      Math.min(total(placed, 3), (total(servers, 2) * budget) / 100),
    ];
    const shares = this.save(
      points.map((point) => point.map((cost, at) => cost / worst[at]).join(" ")).join("\n"),
    );
    const corner = points[0].map(() => 1).join();
    return Number(JSON.parse(this.#call(["indicators", shares, "--reference-point", corner, "--json"])).hv);
  }

  /**
   * Runs the jobs on one instance, and measures each against the front of them all.
   * @param {string} instance @param {Job[]} jobs @returns {Scored[]}
   */
  compare(instance, jobs) {
    const runs = jobs.map((job) => this.solve(instance, job));
    const front = nonDominated(runs.flatMap((run) => run.points));
    const scale = scaleTo(front);
    /** @param {number[][]} points */
    const save = (points) => this.save(points.map((point) => scale(point).join(" ")).join("\n"));
    const union = save(front);
    /** @param {string} points @returns {{ hv: number, igd: number }} */
    const measure = (points) => {
      const corner = front[0].map(() => CORNER).join();
      return JSON.parse(
        this.#call(["indicators", points, "--reference-point", corner, "--reference-set", union, "--json"]),
      );
    };
    const best = front.length > 0 ? measure(union).hv : 1;
    return runs.map((run) => {
      const { hv, igd } = run.points.length > 0 ? measure(save(run.points)) : { hv: 0, igd: Infinity };
      return { ...run, hv: hv / best, igd };
    });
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
