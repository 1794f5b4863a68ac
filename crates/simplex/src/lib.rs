//! A sparse dual simplex method for linear programs with bounded variables, whose rows come and go.
//!
//! It is made for branch and bound: a solve starts from the last basis or from a [`Snapshot`], and advances one pivot at
//! a time, so that the caller can stop whenever it knows enough. It works in floating point. A caller that needs a
//! proof takes the answers as a guide, and checks the bound that [`Lp::multipliers`] give.
//!
//! ```
//! use paretoscope_simplex::{Entry, Lp, Status};
//!
//! // Minimise 3x + 2y, where 1.5 ≤ x + y ≤ 2 and both lie between 0 and 1.
//! let mut lp = Lp::new(2, 0);
//! lp.cost.copy_from_slice(&[3.0, 2.0]);
//! lp.add_row(vec![Entry::new(0, 1.0), Entry::new(1, 1.0)], 1.5, 0.5);
//! lp.begin();
//! while lp.step() == Status::Unfinished {}
//! assert_eq!(lp.values(), [0.5, 1.0]);
//! ```

#![deny(missing_docs)]

mod factor;
mod simplex;
#[cfg(test)]
mod tests;

use factor::Factor;
pub use simplex::Status;

/// In a basis under construction: a row without a column.
const VACANT: usize = usize::MAX;

/// A non-zero of a sparse row or column.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The column, in a row; or the row, in a column.
    pub index: u32,
    /// The coefficient.
    pub value: f64,
}

impl Entry {
    /// The coefficient `value` at `index`.
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Self { index: index as u32, value }
    }
}

/// The scalar product of a sparse vector and a dense one.
#[inline]
pub fn dot(sparse: &[Entry], dense: &[f64]) -> f64 {
    sparse.iter().fold(0.0, |sum, entry| sum + entry.value * dense[entry.index as usize])
}

/// A basis to come back to. It stays usable when rows are added, or cleared while their slacks are in it.
#[derive(Default)]
pub struct Snapshot {
    /// The basic columns by row, with their steepest-edge weights.
    basis: Vec<(usize, f64)>,
    /// The factorisation it was taken under, and how many updates that had.
    version: Option<(u64, usize)>,
}

impl Snapshot {
    /// How many rows the program had when this was taken.
    pub fn rows(&self) -> usize {
        self.basis.len()
    }
}

/// Minimise `cost · x` subject to `A x + s = right` and bounds on `x` and `s`.
///
/// Every bound is finite, so any basis becomes dual feasible by putting each other column at the right
/// bound. Callers may therefore change costs, bounds and right sides freely between solves.
#[derive(Default)]
pub struct Lp {
    /// The structural columns, then a slack for each row.
    columns: Vec<Vec<Entry>>,
    structurals: usize,
    /// This many leading rows have an entry in most columns.
    dense: usize,
    rows: Vec<Vec<Entry>>,
    cleared: Vec<usize>,
    /// The right side of each row.
    pub right: Vec<f64>,
    /// The cost of each column. The structural columns come first, and then a slack for each row.
    pub cost: Vec<f64>,
    /// The lower bound of each column.
    pub lower: Vec<f64>,
    /// The upper bound of each column.
    pub upper: Vec<f64>,
    values: Vec<f64>,
    /// By row.
    basis: Vec<usize>,
    is_basic: Vec<bool>,
    /// By basic column: the squared length of its row of the inverse.
    weights: Vec<f64>,
    factor: Factor,
    /// Counts factorisations.
    version: u64,
    /// The factorisation does not match the basis.
    stale: bool,
    pivoting: simplex::Pivoting,
    /// Arithmetic operations since the last [`Lp::take_ticks`].
    operations: usize,
}

impl Lp {
    /// A program without rows, whose `structurals` columns lie between 0 and 1 and cost nothing. The first `dense`
    /// rows to be added are expected to have an entry in most columns, and the factorisation treats them apart.
    pub fn new(structurals: usize, dense: usize) -> Self {
        let mut lp = Self { structurals, dense, stale: true, ..Self::default() };
        (0..structurals).for_each(|_| lp.add_column(Vec::new()));
        lp
    }

    fn add_column(&mut self, entries: Vec<Entry>) {
        self.columns.push(entries);
        self.cost.push(0.0);
        self.lower.push(0.0);
        self.upper.push(1.0);
        self.values.push(0.0);
        self.is_basic.push(false);
        self.weights.push(1.0);
    }

    /// How many rows there are, including cleared ones.
    pub fn rows(&self) -> usize {
        self.rows.len()
    }

    /// A column's entries, by row.
    pub fn column(&self, column: usize) -> &[Entry] {
        &self.columns[column]
    }

    /// The value of each structural column in the present basic solution.
    pub fn values(&self) -> &[f64] {
        &self.values[..self.structurals]
    }

    /// Adds `right ≤ entries · x ≤ right + range` and returns its number, which may be a cleared row's.
    pub fn add_row(&mut self, entries: Vec<Entry>, right: f64, range: f64) -> usize {
        let row = self.cleared.pop().unwrap_or_else(|| {
            let row = self.rows();
            self.add_column(vec![Entry::new(row, 1.0)]);
            self.rows.push(Vec::new());
            self.right.push(0.0);
            self.basis.push(self.structurals + row);
            self.is_basic[self.structurals + row] = true;
            row
        });
        entries
            .iter()
            .for_each(|entry| self.columns[entry.index as usize].push(Entry::new(row, entry.value)));
        self.operations += 4 * entries.len();
        let slack = self.structurals + row;
        (self.lower[slack], self.upper[slack], self.weights[slack]) = (-range, 0.0, 1.0);
        (self.rows[row], self.right[row], self.stale) = (entries, right, true);
        row
    }

    /// Empties a row that is not tight.
    pub fn clear_row(&mut self, row: usize) {
        for entry in std::mem::take(&mut self.rows[row]) {
            let column = &mut self.columns[entry.index as usize];
            self.operations += column.len();
            column.retain(|entry| entry.index as usize != row);
        }
        (self.right[row], self.stale) = (0.0, true);
        self.cleared.push(row);
    }

    /// By row: whether its slack is outside the present basis or any of `snapshots`.
    pub fn tight_rows<'a>(&self, snapshots: impl Iterator<Item = &'a Snapshot>) -> Vec<bool> {
        let mut tight: Vec<bool> = self.is_basic[self.structurals..].iter().map(|basic| !basic).collect();
        for snapshot in snapshots {
            let mut absent = vec![true; snapshot.basis.len()];
            let slacks = snapshot.basis.iter().filter_map(|(column, _)| column.checked_sub(self.structurals));
            slacks.for_each(|row| absent[row] = false);
            tight.iter_mut().zip(absent).for_each(|(tight, absent)| *tight |= absent);
        }
        tight
    }

    /// Goes back to the basis of all slacks, but with `column` in the place of the first.
    pub fn reset(&mut self, column: usize) {
        self.restore(&Snapshot { basis: vec![(column, 1.0)], version: None });
    }

    /// The present basis, for [`Lp::restore`].
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            basis: self.basis.iter().map(|&column| (column, self.weights[column])).collect(),
            version: (!self.stale).then_some((self.version, self.factor.updates())),
        }
    }

    /// Goes back to an earlier basis. Snapshots are restored in the order of a stack: this one outdates all that were
    /// taken after it.
    pub fn restore(&mut self, snapshot: &Snapshot) {
        self.basis.iter().for_each(|&column| self.is_basic[column] = false);
        for row in 0..self.rows() {
            let (column, weight) = snapshot.basis.get(row).copied().unwrap_or((self.structurals + row, 1.0));
            (self.basis[row], self.is_basic[column], self.weights[column]) = (column, true, weight);
        }
        self.operations += 3 * self.rows();
        match snapshot.version {
            Some((version, updates)) if version == self.version && !self.stale => self.factor.revert(updates),
            _ => self.stale = true,
        }
    }

    /// Gives a row whose columns are all fixed its slack back, if only one of them is basic. That changes no
    /// other multiplier, and the row then costs next to nothing.
    fn release(&mut self, row: usize) {
        let (slack, columns) =
            (self.structurals + row, self.rows[row].iter().map(|entry| entry.index as usize));
        if self.is_basic[slack] || columns.clone().any(|column| self.lower[column] < self.upper[column]) {
            return;
        }
        let mut basic = columns.filter(|&column| self.is_basic[column]);
        if let (Some(column), None) = (basic.next(), basic.next()) {
            (self.is_basic[column], self.is_basic[slack], self.weights[slack]) = (false, true, 1.0);
        }
    }

    /// Factorises the basis anew, with slacks in the place of dependent columns.
    fn refactor(&mut self) {
        (self.dense..self.rows()).for_each(|row| self.release(row));
        let mut chosen = Vec::with_capacity(self.rows());
        for (row, column) in self.basis.iter_mut().enumerate() {
            if *column < self.structurals && self.is_basic[*column] {
                chosen.push(*column);
                self.is_basic[*column] = false;
            }
            *column = if self.is_basic[self.structurals + row] { self.structurals + row } else { VACANT };
        }
        self.operations += self.factor.build(&self.columns, &mut chosen, &mut self.basis, self.dense);
        for (row, column) in self.basis.iter_mut().enumerate() {
            if *column == VACANT {
                *column = self.structurals + row;
            }
            self.is_basic[*column] = true;
        }
        self.operations += 15 * self.factor.size() + 6 * self.rows() + 40 * chosen.len();
        (self.version, self.stale) = (self.version + 1, false);
    }

    /// Whether some basis has been too dense to factorise in good time, so that solves may get nowhere.
    pub fn is_too_large(&self) -> bool {
        self.factor.is_too_large
    }

    /// The work done since this was last asked. A tick is about eight arithmetic operations.
    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.operations) as u64 / 8
    }
}
