// Instances for the tests, with fronts that are worked out here by brute force.

/** A knapsack with one minimised and one maximised objective, and its front as `costs` gives it. */
export function knapsack(items = 10) {
  const all = [...Array(items).keys()];
  const [price, joy, weight] = [7, 11, 13].map((factor) =>
    all.map((item) => 1 + (((item + 2) * factor) % 17)),
  );
  const terms = (weights) => all.map((item) => `${weights[item]} x${item + 1}`).join(" ");
  const text = `min: ${terms(price)} ;\nmax: ${terms(joy)} ;\n${terms(weight)} <= 45 ;\n1 x1 1 x2 >= 1 ;\n`;
  const feasible = [];
  for (let set = 0; set < 2 ** items; set++) {
    const sum = (weights) => all.reduce((total, item) => total + ((set >> item) & 1) * weights[item], 0);
    if (sum(weight) <= 45 && set & 3) feasible.push([sum(price), sum(joy)]);
  }
  const beaten = ([a, b]) => feasible.some(([c, d]) => c <= a && d >= b && (c < a || d > b));
  const front = [
    ...new Set(feasible.filter((point) => !beaten(point)).map((point) => point.join(" "))),
  ].sort();
  return { text, front };
}

/** Its front is (0, 6), (1, 2), (4, 1) and (6, 0); the knee is (1, 2). Exactly one variable is true. */
export const FOUR_POINTS = `* objective 1: Cost [EUR]
* objective 2: Delay
min: 1 b 4 c 6 d 5 e ;
min: 6 a 2 b 1 c 5 e ;
1 a 1 b 1 c 1 d 1 e = 1 ;
`;
