//! The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds.

use super::{Lp, dot};

const PRIMAL_TOLERANCE: f64 = 1e-7;
const DUAL_TOLERANCE: f64 = 1e-9;
const SMALLEST_PIVOT: f64 = 1e-8;

/// How far a solve has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The basis is dual feasible but not yet optimal.
    Unfinished,
    /// The values meet every row and bound at the least cost.
    Optimal,
    /// No values meet all rows and bounds.
    Infeasible,
}

/// A column outside the basis whose bounds differ.
#[derive(Clone, Copy)]
struct Movable {
    column: usize,
    reduced: f64,
    /// The way to its other bound: positive at the lower one.
    travel: f64,
    /// Its entry in the pivot row.
    alpha: f64,
}

/// What one solve carries from pivot to pivot.
#[derive(Default)]
pub(super) struct Pivoting {
    movable: Vec<Movable>,
    /// About how many entries their columns have.
    column_entries: usize,
    /// The pivot row over all columns.
    by_column: Vec<f64>,
    /// The steps at which reduced costs change sign, with their places in `movable`.
    breakpoints: Vec<(f64, usize)>,
    /// The leaving row of the inverse; after `Infeasible`, a ray along which the dual is unbounded.
    rho: Vec<f64>,
    entering: Vec<f64>,
    spare: Vec<f64>,
}

fn zeroed(vector: &mut Vec<f64>, length: usize) -> &mut [f64] {
    vector.clear();
    vector.resize(length, 0.0);
    vector
}

impl Lp {
    /// Starts a solve from the present basis, taking in all changes since the last.
    pub fn begin(&mut self) {
        if self.stale {
            self.refactor();
        }
        let mut duals = std::mem::take(&mut self.pivoting.rho);
        self.write_duals(&mut duals);
        let Pivoting { movable, column_entries, spare: basic, .. } = &mut self.pivoting;
        movable.clear();
        *column_entries = 0;
        basic.clone_from(&self.right);
        for (column, entries) in self.columns.iter().enumerate().filter(|&(column, _)| !self.is_basic[column])
        {
            let (lower, upper) = (self.lower[column], self.upper[column]);
            let mut value = lower;
            if lower < upper {
                let reduced = self.cost[column] - dot(entries, &duals);
                let high =
                    if reduced.abs() > DUAL_TOLERANCE { reduced < 0.0 } else { self.values[column] >= upper };
                value = if high { upper } else { lower };
                movable.push(Movable { column, reduced, travel: lower + upper - 2.0 * value, alpha: 0.0 });
                *column_entries += entries.len();
            }
            self.values[column] = value;
            if value != 0.0 {
                entries.iter().for_each(|entry| basic[entry.index as usize] -= entry.value * value);
                self.operations += entries.len();
            }
        }
        self.factor.forward(basic);
        self.basis.iter().zip(basic).for_each(|(&column, value)| self.values[column] = *value);
        self.pivoting.rho = duals;
        self.operations += self.pivoting.column_entries
            + 6 * self.pivoting.movable.len()
            + 2 * self.columns.len()
            + 2 * self.factor.size();
    }

    /// The multipliers of the rows: the basis's own, or after `Infeasible` those that show it.
    pub fn multipliers(&mut self, status: Status, multipliers: &mut Vec<f64>) {
        self.operations += self.factor.size();
        match status {
            Status::Infeasible => multipliers.clone_from(&self.pivoting.rho),
            _ => self.write_duals(multipliers),
        }
    }

    fn write_duals(&self, duals: &mut Vec<f64>) {
        duals.clear();
        duals.extend(self.basis.iter().map(|&column| self.cost[column]));
        self.factor.backward(duals);
    }

    /// Makes one pivot, if there is one to make.
    pub fn step(&mut self) -> Status {
        if self.stale || self.factor.is_worn() {
            self.stale = true;
            self.begin();
        }
        let Some((row, excess)) = self.leaving_row() else { return Status::Optimal };
        let rows = self.rows();
        zeroed(&mut self.pivoting.rho, rows)[row] = excess.signum();
        self.factor.backward(&mut self.pivoting.rho);
        self.operations += 10 * rows + 2 * self.factor.size();
        self.price();
        self.find_breakpoints(excess.abs());
        let Some(passed) = self.ratio_test(excess.abs()) else { return Status::Infeasible };
        let place = self.pivoting.breakpoints[passed].1;
        let Movable { column, alpha, .. } = self.pivoting.movable[place];
        let entering = zeroed(&mut self.pivoting.entering, rows);
        self.columns[column].iter().for_each(|entry| entering[entry.index as usize] = entry.value);
        self.factor.forward(entering);
        // The pivot has now been computed in two ways, which differ once the updates have lost precision.
        if (entering[row] * excess.signum() - alpha).abs() > 1e-6 * alpha.abs() && self.factor.updates() > 0 {
            self.stale = true;
            return Status::Unfinished;
        }
        self.flip(passed);
        self.update_weights(row, column, excess.signum());
        self.exchange(row, place, excess > 0.0);
        Status::Unfinished
    }

    /// The row whose basic value is most out of bounds for its weight, and by how much, with sign.
    fn leaving_row(&self) -> Option<(usize, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        for (row, &column) in self.basis.iter().enumerate() {
            let value = self.values[column];
            let (above, below) = (value - self.upper[column], self.lower[column] - value);
            let excess = if above > below { above } else { below };
            if excess > PRIMAL_TOLERANCE && excess * excess > best_score * self.weights[column] {
                best_score = excess * excess / self.weights[column];
                best = Some((row, if above > below { above } else { -below }));
            }
        }
        best
    }

    /// Computes the pivot row: by columns if few can move, else from the rows on which `rho` is not zero.
    fn price(&mut self) {
        let Pivoting { movable, rho, by_column, column_entries, .. } = &mut self.pivoting;
        let rows = self.rows.iter().zip(&*rho).filter(|(_, factor)| **factor != 0.0);
        let row_entries = rows.clone().map(|(row, _)| row.len() + 4).sum::<usize>() + self.structurals / 4;
        // A column is too short for its loop to be predicted, which costs as much as several entries.
        if row_entries > *column_entries + 8 * movable.len() {
            movable.iter_mut().for_each(|other| other.alpha = dot(&self.columns[other.column], rho));
            self.operations += *column_entries + 6 * movable.len();
            return;
        }
        zeroed(by_column, self.structurals);
        for (row, factor) in rows {
            row.iter().for_each(|entry| by_column[entry.index as usize] += entry.value * factor);
        }
        by_column.extend_from_slice(rho);
        movable.iter_mut().for_each(|other| other.alpha = by_column[other.column]);
        self.operations += row_entries + movable.len();
    }

    /// Lists the breakpoints in order, up to the first that could absorb all of `excess` by itself.
    fn find_breakpoints(&mut self, excess: f64) {
        let Pivoting { movable, breakpoints, .. } = &mut self.pivoting;
        breakpoints.clear();
        let mut horizon = f64::INFINITY;
        for (place, candidate) in movable.iter().enumerate() {
            let (size, absorbs) = (candidate.alpha.abs(), candidate.alpha * candidate.travel);
            let distance = candidate.reduced * candidate.travel.signum();
            if (distance <= horizon * size) & (absorbs > 0.0) & (size > SMALLEST_PIVOT) {
                breakpoints.push((distance.max(0.0) / size, place));
                if absorbs >= excess {
                    horizon = horizon.min((distance.max(0.0) + DUAL_TOLERANCE) / size);
                }
            }
        }
        breakpoints.retain(|&(step, _)| step <= horizon);
        breakpoints.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        self.operations += 3 * movable.len() + 20 * breakpoints.len();
    }

    /// The breakpoint whose column enters; those before it flip. `None` if all together absorb too little.
    fn ratio_test(&mut self, mut excess: f64) -> Option<usize> {
        let Pivoting { movable, breakpoints, .. } = &mut self.pivoting;
        let last = breakpoints.iter().position(|&(_, place)| {
            excess -= movable[place].alpha * movable[place].travel;
            excess <= PRIMAL_TOLERANCE
        })?;
        let size = |index: usize| movable[breakpoints[index].1].alpha.abs();
        // Among near ties the largest pivot is the most stable.
        let (mut best, mut horizon) = (last, f64::INFINITY);
        for (index, &(step, _)) in breakpoints.iter().enumerate().skip(last) {
            if step > horizon {
                break;
            }
            horizon = horizon.min(step + DUAL_TOLERANCE / size(index));
            best = if size(index) > size(best) { index } else { best };
        }
        // A shorter step is better than a tiny pivot.
        let safer = (0..last).rev().find(|&index| size(best) < 1e-4 * size(index));
        breakpoints.swap(last, best);
        Some(safer.unwrap_or(last))
    }

    /// Moves the columns of the first `passed` breakpoints to their other bounds.
    fn flip(&mut self, passed: usize) {
        if passed == 0 {
            return;
        }
        let Pivoting { movable, breakpoints, spare, .. } = &mut self.pivoting;
        let shift = zeroed(spare, self.rows.len());
        for &(_, place) in &breakpoints[..passed] {
            let Movable { column, travel, .. } = movable[place];
            self.columns[column].iter().for_each(|entry| shift[entry.index as usize] += entry.value * travel);
            self.values[column] = if travel > 0.0 { self.upper[column] } else { self.lower[column] };
            movable[place].travel = -travel;
        }
        self.factor.forward(shift);
        self.basis.iter().zip(shift).for_each(|(&column, shift)| self.values[column] -= *shift);
        self.operations += self.factor.size();
    }

    /// `sign` is the one that `rho` was given.
    fn update_weights(&mut self, row: usize, column: usize, sign: f64) {
        let Pivoting { rho, entering, .. } = &mut self.pivoting;
        let length: f64 = rho.iter().map(|value| value * value).sum();
        self.factor.forward(rho);
        let inverse = 1.0 / entering[row];
        for ((&basic, &entry), &overlap) in self.basis.iter().zip(&*entering).zip(&*rho) {
            if entry != 0.0 {
                let ratio = entry * inverse;
                let weight = self.weights[basic] + ratio * (ratio * length - 2.0 * sign * overlap);
                self.weights[basic] = weight.max(1e-4);
            }
        }
        self.weights[column] = (length * inverse * inverse).max(1e-4);
    }

    /// Swaps `movable[place]` for the basic column of `row`, which leaves at its upper bound if `high`.
    fn exchange(&mut self, row: usize, place: usize, high: bool) {
        let Pivoting { movable, entering, .. } = &mut self.pivoting;
        let (Movable { column, reduced, alpha, .. }, leaving) = (movable[place], self.basis[row]);
        let (lower, upper) = (self.lower[leaving], self.upper[leaving]);
        let bound = if high { upper } else { lower };
        let primal_step = (self.values[leaving] - bound) / entering[row];
        self.basis
            .iter()
            .zip(&*entering)
            .for_each(|(&basic, entry)| self.values[basic] -= primal_step * entry);
        self.values[column] += primal_step;
        self.values[leaving] = bound;
        let dual_step = (reduced / alpha).max(0.0);
        movable.iter_mut().for_each(|other| other.reduced -= dual_step * other.alpha);
        if lower < upper {
            let reduced = if high { -dual_step } else { dual_step };
            movable[place] =
                Movable { column: leaving, reduced, travel: lower + upper - 2.0 * bound, alpha: 0.0 };
        } else {
            movable.swap_remove(place);
        }
        (self.basis[row], self.is_basic[column], self.is_basic[leaving]) = (column, true, false);
        self.factor.update(row, entering);
    }
}
