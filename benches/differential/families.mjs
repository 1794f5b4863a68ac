// Seeded instances of 20 to 160 variables. Each family is drawn to reach one part of `auto` with the thresholds that ship.

/** An OPB file in the making, and the generator that draws it. */
export class Draft {
  /** @type {string[]} */
  lines = [];

  /** @param {number} seed @param {number} objectives */
  constructor(seed, objectives) {
    this.state = BigInt(seed);
    this.objectives = objectives;
  }

  /** A whole number from `low` to `high`, by a linear congruential generator.
   * @param {number} low @param {number} high @returns {number} */
  between(low, high) {
    this.state = BigInt.asUintN(64, (this.state + 1n) * 6364136223846793005n);
    return low + (Number(this.state >> 33n) % (high - low + 1));
  }

  /** @template T @param {T[]} items @returns {T} */
  pick(items) {
    return items[this.between(0, items.length - 1)];
  }

  /** @template T @param {T[]} items @param {number} count @returns {T[]} */
  sample(items, count) {
    const left = [...items];
    return range(count).flatMap(() => left.splice(this.between(0, left.length - 1), 1));
  }

  /** @param {string} lit @returns {string} */
  eitherSign = (lit) => this.pick([lit, not(lit)]);

  /** @param {string[]} lits @param {string} relation */
  require(lits, relation = ">= 1") {
    this.lines.push(`${sum(lits, () => 1)} ${relation} ;`);
  }

  /** Limits a weighted sum to a share of its total. @param {string[]} lits @param {number} share */
  capacity(lits, share) {
    const weights = lits.map(() => this.between(1, 60));
    this.lines.push(`${sum(lits, (index) => weights[index])} <= ${Math.ceil(share * total(weights))} ;`);
  }

  /** Adds each objective, over the terms that `terms` draws for it.
   * @param {() => string[]} terms @param {number} heaviest */
  minimise(terms, heaviest) {
    for (const _ of range(this.objectives))
      this.lines.push(`min: ${sum(terms(), () => this.between(1, heaviest))} ;`);
  }

  /** Presolve waits for a short try without it. A subset sum over further variables outlasts that try. */
  delay() {
    const weights = range(16).map(() => this.between(2 ** 15, 2 ** 16));
    this.lines.push(
      `${sum(names("w", 16), (index) => weights[index])} = ${total(this.sample(weights, 8))} ;`,
    );
  }
}

/** @param {number} count @returns {number[]} */
const range = (count) => Array.from({ length: count }, (_, index) => index);
/** @param {string} prefix @param {number} count @returns {string[]} */
const names = (prefix, count) => range(count).map((index) => `${prefix}${index}`);
/** @param {number} rows @param {number} columns @returns {string[][]} */
const grid = (rows, columns) => range(rows).map((row) => names(`x${row}_`, columns));
/** @param {string[][]} cells @param {number} index @returns {string[]} */
const column = (cells, index) => cells.map((row) => row[index]);
/** @param {string} lit @returns {string} */
const not = (lit) => (lit.startsWith("~") ? lit.slice(1) : `~${lit}`);
/** @param {number[]} numbers @returns {number} */
const total = (numbers) => numbers.reduce((a, b) => a + b, 0);
/** @param {string[]} terms @param {(index: number) => number} weight @returns {string} */
const sum = (terms, weight) => terms.map((term, index) => `+${weight(index)} ${term}`).join(" ");

/** Literals that repeat each other's clauses. Some variables do so in both signs. @param {Draft} draft */
function twins(draft) {
  const [shared, copies] = [names("s", 12), names("x", draft.between(15, 40))];
  const roles = range(draft.between(6, 14)).map(() => draft.sample(shared, draft.between(1, 2)));
  for (const [index, name] of copies.entries())
    for (const lit of index < 4 || draft.between(0, 9) === 0 ? [name, not(name)] : [name])
      draft.require([lit, ...draft.pick(roles)]);
  for (const _ of range(4)) draft.require(draft.sample(shared, 3).map(not));
  draft.minimise(() => [...draft.sample(copies, 12), ...draft.sample(shared, 3)], 3);
  draft.delay();
}

/** A circuit whose gates can be eliminated. @param {Draft} draft */
function gates(draft) {
  const wires = names("x", 20);
  for (const gate of names("g", draft.between(40, 120))) {
    const inputs = draft.sample(wires, draft.between(2, 3)).map(draft.eitherSign);
    for (const input of inputs) draft.require([not(gate), input]);
    draft.require([gate, ...inputs.map(not)]);
    wires.push(gate);
  }
  for (const _ of range(20)) draft.require(draft.sample(wires, 4).map(draft.eitherSign));
  draft.minimise(() => draft.sample(wires, 12).map(draft.eitherSign), 4);
  draft.delay();
}

/** Jobs that may be left out, on machines of which all or all but one are alike. @param {Draft} draft */
function machines(draft) {
  const [jobs, count] = [draft.between(7, 10), draft.between(3, 4)];
  const [cells, skipped, sizes] = [
    grid(jobs, count),
    names("s", jobs),
    range(jobs).map(() => draft.between(2, 5)),
  ];
  for (const job of range(jobs)) draft.require([...cells[job], skipped[job]], "= 1");
  const conflicts = range(jobs).map(() => draft.sample(range(jobs), 2));
  for (const machine of range(count)) {
    const [load, room] = [column(cells, machine), machine === 0 ? draft.between(6, 7) : 7];
    draft.lines.push(`${sum(load, (job) => sizes[job])} <= ${room} ;`);
    for (const pair of conflicts) draft.require(pair.map((job) => not(load[job])));
  }
  draft.minimise(() => skipped, 3);
  draft.delay();
}

/** For decision diagrams. @param {Draft} draft */
function knapsack(draft) {
  const items = names("x", draft.between(20, 32 - 4 * draft.objectives));
  for (const _ of range(draft.between(1, 3))) draft.capacity(items, 0.5);
  draft.minimise(() => items.map(not), 100);
}

/** For branch and bound. @param {Draft} draft */
function covering(draft) {
  const sets = names("x", draft.between(25, 55 - 10 * draft.objectives));
  for (const _ of range(3 * sets.length)) draft.require(draft.sample(sets, draft.between(2, 5)));
  draft.minimise(() => sets, 50);
}

/** For branch and bound with groups, links and capacities. @param {Draft} draft */
function facilities(draft) {
  const [cells, open] = [grid(12 - 2 * draft.objectives, 4), names("y", 4)];
  for (const customer of cells) draft.require(customer, "= 1");
  for (const [site, name] of open.entries()) {
    for (const cell of column(cells, site)) draft.require([not(cell), name]);
    draft.capacity(column(cells, site), 0.5);
  }
  draft.minimise(() => [...cells.flat(), ...open], 50);
}

/** Round trips through a timetable, for the dynamic program on paths. @param {Draft} draft */
function flights(draft) {
  const cities = draft.between(4, 6);
  const all = range(14 - 2 * draft.objectives).flatMap((trip) => {
    const stops = [0, ...draft.sample(range(cities + 1).slice(1), cities), 0];
    return range(cities + 1).map((day) => ({
      name: `x${trip}_${day}`,
      from: stops[day],
      to: stops[day + 1],
      day,
    }));
  });
  /** @param {(flight: typeof all[0]) => boolean} test */
  const where = (test) => all.filter(test).map(({ name }) => name);
  for (const city of range(cities + 1))
    for (const row of [where(({ from }) => from === city), where(({ to }) => to === city)])
      draft.require(row, "= 1");
  for (const { name, to, day } of all.filter(({ to }) => to !== 0))
    draft.require([not(name), ...where((next) => next.from === to && next.day === day + 1)]);
  draft.minimise(() => where(() => true), 100);
}

/** A quadratic assignment, for enumeration. @param {Draft} draft */
function quadratic(draft) {
  const size = draft.between(5, 6);
  const cells = grid(size, size);
  for (const index of range(size))
    for (const line of [cells[index], column(cells, index)]) draft.require(line, "= 1");
  draft.minimise(() => range(120).map(() => draft.sample(cells.flat(), 2).join(" ")), 30);
}

export const FAMILIES = { twins, gates, machines, knapsack, covering, facilities, flights, quadratic };
