//! The inverse of a simplex basis as a product of elementary matrices: a sparse LU, then one per pivot.

use super::Entry;

/// Smaller numbers are taken for rounding noise.
const NOISE: f64 = 1e-13;
const NONE: u32 = u32::MAX;
/// A factorisation cannot pause, so it leaves out all further columns after this many eliminations.
const MOST_OPERATIONS: usize = 20_000_000;

/// Divides `x[row]` by a pivot and then subtracts multiples of it from other rows.
#[derive(Clone, Copy)]
struct Eta {
    row: u32,
    start: u32,
    end: u32,
    inverse: f64,
}

#[derive(Default)]
pub struct Factor {
    etas: Vec<Eta>,
    entries: Vec<Entry>,
    /// How many of `etas` and of `entries` the LU itself has.
    fresh: (usize, usize),
    /// A factorisation has been cut short.
    pub is_too_large: bool,
    upper: Vec<Eta>,
    scratch: Scratch,
}

/// The working state of a factorisation, kept to save allocations.
#[derive(Default)]
struct Scratch {
    values: Vec<f64>,
    touched: Vec<u32>,
    is_touched: Vec<bool>,
    /// By row: its eta in L, if it has one.
    lower: Vec<u32>,
    /// A bit for each eta of L that the column in hand still has to pass through.
    due: Vec<u64>,
    /// By sparse row: the places of the columns that have an entry in it.
    crossing: Vec<Vec<u32>>,
    /// By place: the column's entries in sparse rows that have no pivot yet; `NONE` once it is done.
    counts: Vec<u32>,
    singletons: Vec<u32>,
}

impl Factor {
    /// Replaces `x` by `B⁻¹ x`.
    pub fn forward(&self, x: &mut [f64]) {
        for eta in &self.etas {
            let value = x[eta.row as usize];
            if value.abs() > NOISE {
                let value = value * eta.inverse;
                x[eta.row as usize] = value;
                for entry in &self.entries[eta.start as usize..eta.end as usize] {
                    x[entry.index as usize] -= entry.value * value;
                }
            }
        }
    }

    /// Replaces `y` by `y B⁻¹`.
    pub fn backward(&self, y: &mut [f64]) {
        for eta in self.etas.iter().rev() {
            let sum = super::dot(&self.entries[eta.start as usize..eta.end as usize], y);
            y[eta.row as usize] = (y[eta.row as usize] - sum) * eta.inverse;
        }
    }

    /// Puts a column, already passed through [`Factor::forward`], in the place of `row`'s.
    pub fn update(&mut self, row: usize, column: &[f64]) {
        let start = self.entries.len() as u32;
        let others = column.iter().enumerate().filter(|&(other, value)| value.abs() > NOISE && other != row);
        self.entries.extend(others.map(|(other, &value)| Entry::new(other, value)));
        self.etas.push(Eta {
            row: row as u32,
            start,
            end: self.entries.len() as u32,
            inverse: 1.0 / column[row],
        });
    }

    pub fn updates(&self) -> usize {
        self.etas.len() - self.fresh.0
    }

    /// Takes back all but the first `updates` updates.
    pub fn revert(&mut self, updates: usize) {
        if let Some(first) = self.etas.get(self.fresh.0 + updates) {
            self.entries.truncate(first.start as usize);
            self.etas.truncate(self.fresh.0 + updates);
        }
    }

    pub fn size(&self) -> usize {
        self.etas.len() + self.entries.len()
    }

    /// Whether the updates have come to cost more than a new factorisation would.
    pub fn is_worn(&self) -> bool {
        let added = self.entries.len() - self.fresh.1;
        self.updates() >= 100 || self.updates() * added > 60 * (self.fresh.0 + self.fresh.1) + 1000
    }

    /// Factorises the columns `chosen` and writes each into `basis` at its pivot row. `basis` comes with
    /// the basic slacks in their own rows and `VACANT` elsewhere. A dependent column is left out, and a row
    /// that stays vacant counts as its slack's. The first `dense` rows are pivoted on last. Returns the work.
    pub fn build(
        &mut self,
        columns: &[Vec<Entry>],
        chosen: &mut [usize],
        basis: &mut [usize],
        dense: usize,
    ) -> usize {
        self.etas.clear();
        self.entries.clear();
        chosen.sort_by_key(|&column| {
            (columns[column].last().is_none_or(|e| (e.index as usize) < dense), columns[column].len())
        });
        self.scratch.prepare(columns, chosen, basis, dense);
        let (mut next, mut operations) = (0, 0);
        while operations <= MOST_OPERATIONS {
            let counts = &mut self.scratch.counts;
            let singleton = std::iter::from_fn(|| self.scratch.singletons.pop())
                .find(|&place| counts[place as usize] == 1);
            let place = singleton.map(|place| place as usize).or_else(|| {
                next += counts[next..].iter().position(|&count| count != NONE)?;
                Some(next)
            });
            let Some(place) = place else { break };
            counts[place] = NONE;
            operations += self.eliminate(&columns[chosen[place]]);
            if let Some(row) = self.scratch.pivot_row(basis, dense) {
                basis[row] = chosen[place];
                self.record(row, basis);
                self.scratch.retire(row);
            }
            self.scratch.clear_column();
        }
        self.etas.extend(self.upper.drain(..).rev());
        self.fresh = (self.etas.len(), self.entries.len());
        self.is_too_large |= operations > MOST_OPERATIONS;
        2 * operations
    }

    /// Scatters a column and passes it through L as far as that is built. Returns the work.
    fn eliminate(&mut self, column: &[Entry]) -> usize {
        let (scratch, mut operations) = (&mut self.scratch, self.etas.len() / 256);
        column.iter().for_each(|entry| scratch.add(entry.index, entry.value));
        for word in 0..self.etas.len().div_ceil(64) {
            while scratch.due[word] != 0 {
                let eta = self.etas[64 * word + scratch.due[word].trailing_zeros() as usize];
                scratch.due[word] &= scratch.due[word] - 1;
                let value = scratch.values[eta.row as usize];
                if value.abs() > NOISE {
                    let entries = &self.entries[eta.start as usize..eta.end as usize];
                    entries.iter().for_each(|entry| scratch.add(entry.index, -entry.value * value));
                    operations += entries.len();
                }
            }
        }
        operations
    }

    /// Files the column in hand: its entries in vacant rows go to L, the others to U.
    fn record(&mut self, row: usize, basis: &[usize]) {
        let Scratch { values, touched, lower, .. } = &mut self.scratch;
        let inverse = 1.0 / values[row];
        let mut file = |vacant: bool, scale: f64, inverse: f64| {
            let start = self.entries.len() as u32;
            for other in touched.iter().map(|&other| other as usize) {
                if other != row && (basis[other] == super::VACANT) == vacant && values[other].abs() > NOISE {
                    self.entries.push(Entry::new(other, values[other] * scale));
                }
            }
            let eta = Eta { row: row as u32, start, end: self.entries.len() as u32, inverse };
            (eta.end > start || inverse != 1.0).then_some(eta)
        };
        if let Some(eta) = file(true, inverse, 1.0) {
            lower[row] = self.etas.len() as u32;
            self.etas.push(eta);
        }
        self.upper.extend(file(false, 1.0, inverse));
    }
}

impl Scratch {
    fn prepare(&mut self, columns: &[Vec<Entry>], chosen: &[usize], basis: &[usize], dense: usize) {
        let rows = basis.len();
        self.values.resize(rows, 0.0);
        self.is_touched.resize(rows, false);
        self.due.resize(rows.div_ceil(64), 0);
        self.lower.clear();
        self.lower.resize(rows, NONE);
        self.crossing.resize(rows, Vec::new());
        self.crossing.iter_mut().for_each(Vec::clear);
        self.counts.clear();
        self.singletons.clear();
        for (place, &column) in chosen.iter().enumerate() {
            let mut count = 0;
            for row in columns[column].iter().map(|entry| entry.index as usize) {
                if row >= dense && basis[row] == super::VACANT {
                    self.crossing[row].push(place as u32);
                    count += 1;
                }
            }
            self.counts.push(count);
            self.singletons.extend((count == 1).then_some(place as u32));
        }
    }

    #[inline]
    fn add(&mut self, row: u32, value: f64) {
        self.values[row as usize] += value;
        if !std::mem::replace(&mut self.is_touched[row as usize], true) {
            self.touched.push(row);
            let eta = self.lower[row as usize];
            if eta != NONE {
                self.due[eta as usize / 64] |= 1 << (eta % 64);
            }
        }
    }

    /// The emptiest sparse row with a pivot that is large enough, or else the largest pivot of all.
    fn pivot_row(&self, basis: &[usize], dense: usize) -> Option<usize> {
        let vacant = self.touched.iter().map(|&row| row as usize).filter(|&row| basis[row] == super::VACANT);
        let size = |row: usize| self.values[row].abs();
        let largest =
            vacant.clone().max_by(|&a, &b| size(a).total_cmp(&size(b))).filter(|&row| size(row) > 1e-9)?;
        let sparse = vacant.filter(|&row| row >= dense);
        let enough = (0.1 * sparse.clone().map(size).fold(0.0, f64::max)).max(1e-3 * size(largest));
        sparse
            .filter(|&row| size(row) >= enough)
            .min_by_key(|&row| self.crossing[row].len())
            .or(Some(largest))
    }

    fn retire(&mut self, row: usize) {
        for &place in &self.crossing[row] {
            let count = &mut self.counts[place as usize];
            if *count != NONE {
                *count -= 1;
                self.singletons.extend((*count == 1).then_some(place));
            }
        }
    }

    fn clear_column(&mut self) {
        for row in self.touched.drain(..) {
            (self.values[row as usize], self.is_touched[row as usize]) = (0.0, false);
        }
    }
}
