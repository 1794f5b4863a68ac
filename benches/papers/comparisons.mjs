// The comparisons: which instances, which rivals, and what each table shows. docs/comparisons.md reads them out.

import { auction } from "./maxsat.mjs";

/**
 * @typedef {import("./bench.mjs").Bench} Bench
 * @typedef {import("./bench.mjs").Scored} Scored
 * @typedef {(string | number)[][]} Table its first row is the heading
 */

/** @param {number} servers @param {number[][]} shapes each a load and a placed share */
const fleets = (servers, shapes) =>
  shapes.map(
    ([load, placed], index) =>
      `vmc --servers ${servers} --load ${load} --placed ${placed} --seed ${index + 1}`,
  );

const LARGE_FLEETS = fleets(32, [
  [25, 100],
  [50, 50],
  [50, 100],
  [75, 75],
  [90, 50],
]);
const SMALL_FLEETS = fleets(
  8,
  [25, 50, 75, 90].flatMap((load) => [0, 50, 100].map((placed) => [load, placed])),
);

/** @param {number[]} values */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** @template T @param {T[]} runs @param {(run: T) => number} figure @param {number} [decimals] */
function typical(runs, figure, decimals = 0) {
  const value = median(runs.map(figure));
  return Number.isFinite(value) ? value.toFixed(decimals) : "–";
}

/** @template T @param {T[]} runs @param {(run: T) => boolean} test */
const tally = (runs, test) => `${runs.filter(test).length}/${runs.length}`;

/**
 * Each rival's runs on all the instances, in the same order for every rival.
 * @param {Bench} bench @param {string[]} recipes @param {number} seconds @param {string[]} rivals
 */
function contest(bench, recipes, seconds, rivals) {
  const results = recipes.map((recipe) => bench.compare(bench.generate(recipe), seconds, rivals));
  return rivals.map((_, rival) => results.flatMap((result) => result[rival]));
}

/** @param {Scored[]} runs */
const quality = (runs) => [typical(runs, (run) => run.hv, 3), typical(runs, (run) => run.igd, 3)];

/** How often a rival alone has the best HV. @param {Scored[]} runs @param {Scored[][]} field */
const wins = (runs, field) =>
  tally([...runs.keys()], (at) => field.every((other) => other === runs || other[at].hv < runs[at].hv));

/** @param {Bench} bench @returns {Table} */
function budgets(bench) {
  const algorithms = ["scld", "cld", "path-mcs", "nsga2", "moead", "vmpmbbo", "mgga"];
  const percents = [100, 5, 1];
  const fields = percents.map((budget) =>
    contest(
      bench,
      LARGE_FLEETS,
      1.25,
      algorithms.map((name) => `--algorithm ${name} --migration-budget ${budget}`),
    ),
  );
  /** @param {Scored[]} runs */
  const cells = (runs) => [...quality(runs), tally(runs, (run) => run.points.length > 0)];
  return [
    ["algorithm", ...percents.flatMap((budget) => [`HV at ${budget}%`, "IGD", "feasible"])],
    ...algorithms.map((name, rival) => [`\`${name}\``, ...fields.flatMap((field) => cells(field[rival]))]),
  ];
}

/** SCLD under two settings. @param {Record<string, string>} variants @returns {(bench: Bench) => Table} */
const stratified = (variants) => (bench) => {
  const field = contest(
    bench,
    LARGE_FLEETS,
    2,
    Object.values(variants).map((flags) => `--algorithm scld ${flags}`),
  );
  const row = (/** @type {string} */ name, /** @type {number} */ rival) => {
    const runs = field[rival];
    return [name, ...quality(runs), wins(runs, field), typical(runs, (run) => run.stats.mcses)];
  };
  return [["variant", "HV", "IGD", "best HV", "MCSs"], ...Object.keys(variants).map(row)];
};

/** @param {Bench} bench @returns {Table} */
function reduction(bench) {
  const field = contest(
    bench,
    SMALL_FLEETS,
    1,
    ["merge", "approximate"].map((way) => `--algorithm cld --ratios ${way}`),
  );
  const wastage = field.map((runs) => runs.map((run) => Math.min(...run.points.map((point) => point[1]))));
  const row = (/** @type {string} */ name, /** @type {number} */ rival) => {
    const least = tally([...wastage[rival].keys()], (at) => wastage[rival][at] < wastage[1 - rival][at]);
    return [name, ...quality(field[rival]), wins(field[rival], field), least];
  };
  return [
    ["wastage by", "HV", "IGD", "best HV", "least wastage"],
    ...["division reduction", "approximation"].map(row),
  ];
}

/** @param {Bench} bench @returns {Table} */
function neighbourhoods(bench) {
  const recipes = [
    "knapsack --items 100",
    "knapsack --items 250",
    "qap --facilities 10",
    "tanks --tanks 34 --cargoes 14",
  ];
  const row = (/** @type {string} */ recipe) => {
    const field = contest(bench, [recipe], 3, ["--algorithm lns", "--algorithm pareto-bnb"]);
    const cells = field.flatMap((runs) => [
      typical(runs, (run) => run.hv, 3),
      typical(runs, (run) => run.points.length),
    ]);
    return [`\`${recipe}\``, ...cells];
  };
  return [["instance", "HV of `lns`", "points", "HV of `pareto-bnb`", "points"], ...recipes.map(row)];
}

/** @param {Bench} bench @returns {Table} */
function archives(bench) {
  const [knapsack, tour] = ["knapsack --items 500", "tsp --cities 14"];
  const row = (/** @type {string} */ recipe, /** @type {boolean} */ loaded) => {
    const instance = bench.generate(recipe);
    const [start] = loaded ? bench.solve(instance, 2, "--algorithm lns") : [];
    const nodes = ["support", "quad-tree", "linear"].map((archive) => {
      const flags = `--algorithm pareto-bnb --archive ${archive}`;
      const runs = bench.solve(instance, 2, flags, start ? ["--start-from", start.file] : []);
      return typical(runs, (run) => run.stats.nodes / run.seconds);
    });
    return [`\`${recipe}\``, start?.points.length ?? 0, ...nodes];
  };
  const heading = ["instance", "points loaded", "support list, nodes/s", "quad-tree", "linear scan"];
  return [heading, row(knapsack, false), row(knapsack, true), row(tour, true)];
}

/** @param {Bench} bench @returns {Table} */
function cores(bench) {
  const variants = {
    plain: "--wpm1-stratify off --break-symmetries off",
    "symmetry breaking": "--wpm1-stratify off",
    strata: "--diversity off --break-symmetries off",
    "strata, symmetry breaking": "--diversity off",
    "strata, symmetry breaking, diversity": "--diversity on",
  };
  const families = [4, 1000].map((prices) =>
    [20, 25, 30, 35, 40, 45, 50, 60].map((bids) => bench.save(auction({ bids, goods: bids, prices }, bids))),
  );
  const row = (/** @type {[string, string]} */ [name, flags]) => {
    const cells = families.flatMap((instances) => {
      const runs = instances.flatMap((instance) => bench.solve(instance, 1, `--algorithm wpm1 ${flags}`));
      const seconds = runs.reduce((sum, run) => sum + run.seconds, 0);
      return [tally(runs, (run) => run.status === "complete"), seconds.toFixed(2)];
    });
    return [name, ...cells];
  };
  return [
    ["WPM1 with", "4 prices: proven", "seconds", "any price: proven", "seconds"],
    ...Object.entries(variants).map(row),
  ];
}

/** @type {Record<string, { title: string, run: (bench: Bench) => Table }>} */
export const COMPARISONS = {
  budgets: { title: "SCLD against CLD and the stochastic methods", run: budgets },
  partitioning: {
    title: "LWR against FIXED",
    run: stratified({ "LWR, β = 15": "--partitioning lwr", "FIXED, p = 20": "--partitioning fixed" }),
  },
  ratios: {
    title: "MERGE against SPLIT",
    run: stratified({ MERGE: "--ratios merge", SPLIT: "--ratios split" }),
  },
  reduction: { title: "Division reduction against approximation", run: reduction },
  lns: { title: "LNS against branch and bound", run: neighbourhoods },
  archives: { title: "Support list against quad-tree", run: archives },
  wpm1: { title: "WPM1 with and without stratification", run: cores },
};
