// The comparisons: which instances, which rivals, and what each table shows. docs/comparisons.md reads them out.

import { auction } from "./maxsat.mjs";
import { MCS_COMPARISONS } from "./mcs.mjs";
import { fixed, median, paired, spread } from "./statistics.mjs";

/**
 * @typedef {import("./bench.mjs").Bench} Bench
 * @typedef {import("./bench.mjs").Scored} Scored
 * @typedef {{ rows: (string | number)[][] }} Table its first row is the heading
 * @typedef {Record<string, string>} Rivals flags by label; the others are tested against the first
 */

/** @param {number} servers @param {number} load @param {number} placed */
const fleet = (servers, load, placed) => `vmc --servers ${servers} --load ${load} --placed ${placed}`;

/** @param {string[]} variants each an algorithm's name and more flags @returns {Rivals} */
const algorithms = (variants) =>
  Object.fromEntries(variants.map((one) => [`\`${one}\``, `--algorithm ${one}`]));

/**
 * Each seed draws its own instance of each recipe. Every rival also runs for a quarter of the time, which shows
 * whether their order has settled.
 * @param {Bench} bench @param {string} caption @param {string[]} recipes @param {number} seconds
 * @param {Rivals} rivals
 * @returns {Table}
 */
function contest(bench, caption, recipes, seconds, rivals) {
  const trials = recipes.flatMap((recipe) =>
    bench.seeds.map((seed) => {
      const jobs = Object.values(rivals).flatMap((own) =>
        [seconds, seconds / 4].map((time) => ({ seconds: time, flags: own, seed })),
      );
      return bench.compare(bench.generate(`${recipe} --seed ${seed}`), jobs);
    }),
  );
  /** @param {number} job @param {(run: Scored) => number} figure */
  const column = (job, figure) => trials.map((runs) => figure(runs[job]));
  const hv = (/** @type {number} */ job) => column(job, (run) => run.hv);
  const row = (/** @type {string} */ label, /** @type {number} */ rival) => [
    label,
    spread(hv(2 * rival), 3),
    fixed(median(hv(2 * rival + 1)), 3),
    fixed(median(column(2 * rival, (run) => run.igd)), 3),
    `${column(2 * rival, (run) => run.points.length).filter(Boolean).length}/${trials.length}`,
    rival === 0 ? "" : paired(hv(2 * rival), hv(0)),
  ];
  const time = seconds * bench.longer;
  const heading = [caption, `HV at ${time} s`, `at ${time / 4} s`, "IGD", "feasible", "against the first"];
  return { rows: [heading, ...Object.keys(rivals).map(row)] };
}

const BASELINES = ["nsga2", "moead", "vmpmbbo", "mgga"];

/** Servers, load, placed share and migration budget. */
const FLEETS = [
  [16, 75, 100, 100],
  [16, 50, 50, 5],
  [16, 90, 100, 1],
  [32, 25, 100, 100],
  [32, 90, 50, 5],
  [32, 50, 100, 1],
  [64, 75, 50, 100],
  [64, 50, 100, 5],
  [64, 75, 75, 1],
];

/** HV as a share of `auto`'s, on fixed instances. @param {Bench} bench @returns {Table[]} */
function againstAuto(bench) {
  const rivals = ["auto --threads 1", "guided-scld", "nsga2 --smart on", ...BASELINES];
  const row = (/** @type {number[]} */ [servers, load, placed, budget], /** @type {number} */ index) => {
    const jobs = rivals.flatMap((rival) =>
      bench.seeds.map((seed) => ({
        seconds: 2,
        flags: `--algorithm ${rival} --migration-budget ${budget}`,
        seed,
      })),
    );
    const runs = bench.compare(bench.generate(`${fleet(servers, load, placed)} --seed ${index + 11}`), jobs);
    const count = bench.seeds.length;
    const [auto, ...others] = rivals.map((_, at) =>
      runs.slice(at * count, (at + 1) * count).map((run) => run.hv),
    );
    const [scld, smart, ...baselines] = others.map((values) => values.map((value) => value / median(auto)));
    const best = Math.max(...baselines.map(median));
    return [
      servers,
      `${load}%`,
      `${placed}%`,
      `${budget}%`,
      spread(scld, 2),
      spread(smart, 2),
      fixed(best, 2),
    ];
  };
  const heading = [
    "servers",
    "load",
    "placed",
    "budget",
    "`guided-scld`",
    "`nsga2 --smart on`",
    "best baseline",
  ];
  return [{ rows: [heading, ...FLEETS.map(row)] }];
}

/** @param {Bench} bench @returns {Table[]} */
function neighbourhoods(bench) {
  const recipes = ["knapsack --items 250", "qap --facilities 10", "tanks --tanks 34 --cargoes 14"];
  return recipes.map((recipe) =>
    contest(bench, `\`${recipe}\``, [recipe], 3, algorithms(["pareto-bnb", "lns"])),
  );
}

/** @param {Bench} bench @returns {Table[]} */
function archives(bench) {
  const row = (/** @type {string} */ recipe) => {
    const trials = bench.seeds.map((seed) => {
      const instance = bench.generate(`${recipe} --seed ${seed}`);
      const start = bench.solve(instance, { seconds: 1, flags: "--threads 1", seed });
      const rates = ["support", "quad-tree", "linear"].map((archive) => {
        const job = { seconds: 2, flags: `--algorithm pareto-bnb --archive ${archive}`, seed };
        const run = bench.solve(instance, job, ["--start-from", start.file]);
        return (run.stats.nodes ?? 0) / run.seconds / 1000;
      });
      return [start.points.length, ...rates];
    });
    const [points, ...rates] = trials[0].map((_, at) => trials.map((trial) => trial[at]));
    return [
      `\`${recipe}\``,
      fixed(median(points), 0),
      ...rates.map((rate) => spread(rate, 0)),
      paired(rates[0], rates[1]),
    ];
  };
  const heading = [
    "instance",
    "points loaded",
    "support list",
    "quad-tree",
    "linear scan",
    "support against quad-tree",
  ];
  const recipes = ["knapsack --items 500", "tsp --cities 100", "tsp --cities 300"];
  return [{ rows: [heading, ...recipes.map(row)] }];
}

/** @param {Bench} bench @returns {Table[]} */
function cores(bench) {
  const variants = {
    plain: "--wpm1-stratify off --break-symmetries off",
    "symmetry breaking": "--wpm1-stratify off",
    strata: "--diversity off --break-symmetries off",
    "and symmetry breaking": "--diversity off",
    "and diversity": "--diversity on",
  };
  return [4, 1000].map((prices) => {
    const instances = bench.seeds.flatMap((seed) =>
      [30, 40, 50].map((bids) => bench.save(auction({ bids, goods: bids, prices }, 100 * seed + bids))),
    );
    const field = Object.values(variants).map((flags) =>
      instances.map((file) => bench.solve(file, { seconds: 1, flags: `--algorithm wpm1 ${flags}`, seed: 0 })),
    );
    // Orders of magnitude, so that no instance outweighs the rest. All that are not proven tie.
    const speeds = field.map((runs) =>
      runs.map((run) => (run.status === "complete" ? -Math.log(run.stats.ticks) : -Math.log(1e9))),
    );
    const row = (/** @type {string} */ label, /** @type {number} */ at) => [
      label,
      `${field[at].filter((run) => run.status === "complete").length}/${instances.length}`,
      spread(
        field[at].map((run) => 1000 * run.seconds),
        0,
      ),
      at === 0 ? "" : paired(speeds[at], speeds[at < 3 ? 0 : at - 1]),
    ];
    return { rows: [[`${prices} prices`, "proven", "ms", "less work"], ...Object.keys(variants).map(row)] };
  });
}

/** @type {Record<string, { title: string, run: (bench: Bench) => Table[] }>} */
export const COMPARISONS = {
  auto: { title: "Guided SCLD and smart NSGA-II against `auto`", run: againstAuto },
  ...MCS_COMPARISONS,
  lns: { title: "LNS against branch and bound", run: neighbourhoods },
  archives: { title: "Support list against quad-tree", run: archives },
  wpm1: { title: "WPM1 with and without stratification", run: cores },
};
