// Seeded weighted MaxSAT instances in WCNF: combinatorial auctions.

/** A linear congruential generator of whole numbers below a bound. @param {number} seed */
function generator(seed) {
  let state = seed;
  /** @param {number} bound */
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/**
 * Each bid wants a few goods and is a soft clause; two bids for the same good exclude each other.
 * @param {{ bids: number, goods: number, prices: number }} shape with at most `prices` distinct weights
 * @param {number} seed
 */
export function auction({ bids, goods, prices }, seed) {
  const below = generator(seed);
  const weights = Array.from({ length: prices }, () => 1 + below(1000));
  const bundles = Array.from({ length: bids }, () =>
    Array.from({ length: 2 + below(2) }, () => below(goods)),
  );
  const lines = bundles.map((_, bid) => `${weights[below(prices)]} ${bid + 1} 0`);
  for (const [bid, bundle] of bundles.entries()) {
    for (const [other, rival] of bundles.slice(0, bid).entries()) {
      if (bundle.some((good) => rival.includes(good))) lines.push(`h -${other + 1} -${bid + 1} 0`);
    }
  }
  return `${lines.join("\n")}\n`;
}
