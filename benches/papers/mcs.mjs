// The experiments of the two MCS papers, on their kind of instance and with their reference point.

import { fixed, median, paired } from "./statistics.mjs";

/**
 * @typedef {import("./bench.mjs").Bench} Bench
 * @typedef {import("./comparisons.mjs").Table} Table
 * @typedef {{ servers: number, placed: number[], budget: number, seconds: number }} Conditions
 */

const LOADS = [25, 50, 75, 90];
const BUDGETS = [100, 5, 1];

/**
 * One run of each rival on an instance of each load and placed share. The others are tested against the first.
 * @param {Bench} bench @param {Conditions} conditions @param {string[]} rivals each an algorithm and more flags
 * @returns {Table}
 */
function figure(bench, { servers, placed, budget, seconds }, rivals) {
  const fleets = placed.flatMap((share) => LOADS.map((load) => `--load ${load} --placed ${share}`));
  const trials = fleets.map((fleet, at) => {
    const instance = bench.generate(`vmc --shape trace --servers ${servers} ${fleet} --seed ${at + 1}`);
    const jobs = rivals.map((rival) => ({
      seconds,
      flags: `--algorithm ${rival} --migration-budget ${budget}`,
      seed: at + 1,
    }));
    return bench.compare(instance, jobs).map((run) => ({
      ...run,
      worst: bench.worstCostHv(instance, budget, run.points),
      wastage: Math.min(...run.points.map((point) => point[1])),
    }));
  });
  const row = (/** @type {string} */ rival, /** @type {number} */ at) => {
    const [own, first] = [at, 0].map((place) => trials.map((runs) => runs[place]));
    const against = (/** @type {"worst" | "hv"} */ key) =>
      at === 0
        ? ""
        : paired(
            own.map((run) => run[key]),
            first.map((run) => run[key]),
          );
    return [
      `\`${rival}\``,
      fixed(median(own.map((run) => run.worst)), 3),
      against("worst"),
      fixed(median(own.map((run) => run.hv)), 2),
      against("hv"),
      fixed(median(own.map((run) => run.igd)), 2),
      fixed(median(own.map((run) => run.wastage)), 2),
      fixed(median(own.map((run) => run.stats.mcses ?? Number.NaN)), 0),
      `${own.filter((run) => run.points.length > 0).length}/${trials.length}`,
    ];
  };
  const caption = `budget ${budget}%, ${seconds * bench.longer} s`;
  const heading = [
    caption,
    "worst-cost HV",
    "against the first",
    "HV",
    "against the first",
    "IGD",
    "least wastage",
    "MCSs",
    "feasible",
  ];
  return { rows: [heading, ...rivals.map(row)] };
}

const LARGE = { servers: 32, placed: [50, 100] };

/** @type {Record<string, { title: string, run: (bench: Bench) => Table[] }>} */
export const MCS_COMPARISONS = {
  budgets: {
    title: "SCLD against the rest",
    run: (bench) =>
      BUDGETS.map((budget) =>
        figure(bench, { ...LARGE, budget, seconds: 3 }, [
          "scld",
          "cld",
          "nsga2",
          "moead",
          "vmpmbbo",
          "mgga",
          "guided-scld",
        ]),
      ),
  },
  diversification: {
    title: "Hashes and paths",
    run: (bench) =>
      BUDGETS.map((budget) =>
        figure(bench, { ...LARGE, budget, seconds: 2 }, ["cld", "sample-mcs", "path-mcs"]),
      ),
  },
  strata: {
    title: "Cutting and merging the strata",
    run: (bench) => [
      figure(bench, { ...LARGE, budget: 100, seconds: 4 }, [
        "scld",
        "scld --partitioning fixed",
        "scld --ratios split",
        "scld --conflict-limit 3",
        "scld --conflict-limit 1000",
        "scld --conflict-limit 200000",
      ]),
    ],
  },
  division: {
    title: "Division reduction",
    run: (bench) => [
      figure(bench, { servers: 8, placed: [0, 25, 50, 75, 100], budget: 100, seconds: 2 }, [
        "cld",
        "cld --ratios approximate",
      ]),
    ],
  },
};
