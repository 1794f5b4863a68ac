// Prints a line for each instance, and geometric means of the ratios for each family.

/**
 * @typedef {import("./native.mjs").Run} Run
 * @typedef {import("./native.mjs").Timing} Timing
 * @typedef {{ name: string, ours: Run, quality: string, peers: (Timing & { name: string })[],
 *   parallel?: Run, wasm?: Run }} Row
 */

/** Speed-ups are summarised over the runs that take at least this long on one thread. */
const LONG_SECONDS = 2;

/** @param {number[]} values @returns {number} */
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** @param {Timing} run @returns {string} */
const timing = ({ seconds, megabytes, proven }) =>
  `${seconds.toFixed(3).padStart(7)} s${proven ? " " : "*"} ${megabytes.toFixed(0).padStart(4)} MB`;

/** Time to a proof; where either run has none, time per tick of work.
 * @param {Run} run @param {Run} base @returns {number} */
function slowdown(run, base) {
  const work = run.proven && base.proven ? 1 : base.result.stats.ticks / run.result.stats.ticks;
  return (run.result.seconds / base.result.seconds) * work;
}

/** @param {Row} row @returns {Record<string, number>} */
function ratios({ ours, peers, parallel, wasm }) {
  return {
    ...(peers.length > 0 && {
      "of best peer": ours.seconds / Math.min(...peers.map(({ seconds }) => seconds)),
    }),
    ...(parallel && ours.seconds >= LONG_SECONDS && { "speed-up": 1 / slowdown(parallel, ours) }),
    ...(wasm && { "wasm/native": slowdown(wasm, ours) }),
  };
}

/** @param {Row} row */
export function printRow(row) {
  const cells = [
    `${row.name.padEnd(24)} ${timing(row.ours)}`,
    `${String(row.ours.result.front.length).padStart(5)} points ${row.quality.padEnd(17)}`,
    ...row.peers.map((peer) => `${peer.name} ${timing(peer)}`),
    ...(row.parallel ? [`threads ${timing(row.parallel)}`] : []),
    ...(row.wasm ? [`Chromium ${timing(row.wasm)}`] : []),
    ...Object.entries(ratios(row)).map(([name, ratio]) => `${name} ${ratio.toPrecision(3)}`),
  ];
  console.log(cells.join(" | "));
}

/** @param {string} title @param {Row[]} rows */
function printMeans(title, rows) {
  const all = rows.map(ratios);
  const means = [...new Set(all.flatMap(Object.keys))].map((name) => {
    const values = all.filter((each) => name in each).map((each) => each[name]);
    return `${name} ${geometricMean(values).toPrecision(3)}`;
  });
  const proven = `${rows.filter(({ ours }) => ours.proven).length}/${rows.length} proven`;
  console.log([`${title.padEnd(24)} ${proven}`, ...means].join(" | "));
}

/** @param {Row[]} rows */
export function printSummary(rows) {
  console.log("* no proof within the limit. Geometric means:");
  /** @param {Row} row */
  const family = ({ name }) => name.split("-")[0];
  for (const name of new Set(rows.map(family))) {
    const members = rows.filter((row) => family(row) === name);
    if (members.length > 1 && members.length < rows.length) printMeans(name, members);
  }
  printMeans("all", rows);
}
