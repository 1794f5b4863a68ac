//! An oracle for integer variables, by lazy clause generation (Ohrimenko, Stuckey and Codish, *Propagation via lazy
//! clause generation*, Constraints 2009).
//!
//! Its state is a lower and an upper bound on each variable, and its literals are [`Bound`]s such as `x ≥ 7`. None is
//! made in advance, so a wide range costs nothing. A row that a large coefficient switches off does nothing while it
//! is off, and is explained by its switch while it is on.
//!
//! ```
//! use paretoscope_oracle::bounds::{BoundOracle, Verdict};
//!
//! let mut oracle = BoundOracle::default();
//! let [start, end] = [(); 2].map(|()| oracle.add_variable(0, 1_000_000));
//! oracle.add_row(&[(1, start), (-1, end)], -5).unwrap();
//! oracle.add_clause(&[start.at_least(10), end.at_least(100)]);
//! oracle.add_clause(&[end.at_most(50)]);
//! assert_eq!(oracle.solve(u64::MAX, u64::MAX), Verdict::Solved);
//! assert_eq!([oracle.lower(start), oracle.lower(end)], [10, 15]);
//! ```

mod analysis;
mod branching;
mod clauses;
mod rows;
#[cfg(test)]
mod tests;
mod trail;

use std::ops::{Neg, Not};

use analysis::Analysis;
use branching::Branching;
use clauses::Clauses;
use rows::Rows;
use trail::{Reason, Trail};

/// No bound, and no sum that a row can reach, is larger than this.
const LARGEST: i64 = 1 << 60;
/// The conflicts before the first restart. Later intervals follow Luby's sequence.
const RESTART_UNIT: u64 = 50;

/// An integer variable, or its negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer(u32);

impl Integer {
    /// The variable with this number, counted from 0 in the order in which they were added.
    pub fn new(variable: usize) -> Self {
        Self(2 * variable as u32)
    }

    /// The number of its variable.
    pub fn variable(self) -> usize {
        self.index() / 2
    }

    /// It is this value or more.
    pub fn at_least(self, least: i64) -> Bound {
        Bound { of: self, least }
    }

    /// It is this value or less.
    pub fn at_most(self, most: i64) -> Bound {
        (-self).at_least(-most)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Neg for Integer {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A literal: a lower bound on a variable, or on its negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    of: Integer,
    least: i64,
}

impl Not for Bound {
    type Output = Self;

    fn not(self) -> Self {
        self.of.at_most(self.least - 1)
    }
}

/// A row's sums could be too large to handle exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

/// How a call has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every variable has one value, and those are a solution.
    Solved,
    /// There is no solution, or none within the scope that is open.
    Refuted,
    /// The limit is reached. The next call goes on from here.
    Paused,
    /// Bounds are creeping towards each other in more steps than there is room for.
    Stuck,
}

/// Why propagation has stopped.
enum Halt {
    /// [`Analysis::conflict`] has bounds that hold, but cannot all do so.
    Conflict,
    Stuck,
}

/// See the [module](self).
#[derive(Clone, Default)]
pub struct BoundOracle {
    trail: Trail,
    rows: Rows,
    clauses: Clauses,
    analysis: Analysis,
    branching: Branching,
    /// The decision level that a call never undoes: 1 while a scope is open, and otherwise 0.
    root: usize,
    /// The lowest root that is known to have no solution.
    refuted_at: Option<usize>,
    conflicts: u64,
    restarts: u64,
    next_restart: u64,
    /// Visits to terms and watches, of which three are a tick.
    effort: u64,
}

impl BoundOracle {
    /// A variable with a range that is not empty, and within ±2^60. No scope may be open.
    pub fn add_variable(&mut self, lower: i64, upper: i64) -> Integer {
        assert!(self.root == 0 && -LARGEST <= lower && lower <= upper && upper <= LARGEST);
        self.rows.grow();
        self.clauses.grow();
        self.branching.grow(lower);
        self.trail.add_variable(lower, upper)
    }

    /// The least value that is left to it. After [`Verdict::Solved`], that is its value.
    #[inline]
    pub fn lower(&self, of: Integer) -> i64 {
        self.trail.lower(of)
    }

    /// The greatest value that is left to it.
    #[inline]
    pub fn upper(&self, of: Integer) -> i64 {
        -self.trail.lower(-of)
    }

    /// The conflicts so far.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The work so far.
    pub fn ticks(&self) -> u64 {
        self.effort / 3
    }

    /// Opens a scope in which these bounds hold. All that is added or learned from now on ends with the scope.
    /// An earlier scope is closed first.
    pub fn open_scope(&mut self, bounds: impl IntoIterator<Item = Bound>) {
        self.close_scope();
        if self.refuted_at.is_none() && self.propagate().is_err_and(|halt| matches!(halt, Halt::Conflict)) {
            self.refuted_at = Some(0);
        }
        self.root = 1;
        (self.restarts, self.next_restart) = (0, self.conflicts + RESTART_UNIT);
        self.trail.new_level();
        self.clauses.open_scope();
        self.rows.forget_scope();
        bounds.into_iter().for_each(|bound| self.assert_at_root(bound));
    }

    /// Closes the scope, if one is open.
    pub fn close_scope(&mut self) {
        if std::mem::take(&mut self.root) > 0 {
            self.branching.clear();
            self.clauses.close_scope();
            self.refuted_at = self.refuted_at.filter(|&root| root == 0);
        }
        self.backtrack(0);
    }

    fn assert_at_root(&mut self, bound: Bound) {
        if self.trail.holds(!bound) {
            self.refuted_at.get_or_insert(self.root);
        } else if !self.trail.holds(bound) {
            self.raise(bound, Reason::Decision);
        }
    }

    /// Searches until it has an answer, or has had about so many more conflicts or ticks.
    pub fn solve(&mut self, conflicts: u64, ticks: u64) -> Verdict {
        let (last_conflict, last_tick) =
            (self.conflicts.saturating_add(conflicts), self.ticks().saturating_add(ticks));
        while self.refuted_at.is_none() {
            match self.propagate() {
                _ if self.trail.is_full() => return Verdict::Stuck,
                Err(Halt::Stuck) => return Verdict::Stuck,
                Err(Halt::Conflict) => self.learn(),
                Ok(()) if self.conflicts >= last_conflict || self.ticks() >= last_tick => {
                    return Verdict::Paused;
                }
                Ok(()) if self.conflicts >= self.next_restart => self.restart(),
                Ok(()) => match self.next_decision() {
                    Some(bound) => {
                        self.trail.new_level();
                        self.raise(bound, Reason::Decision);
                    }
                    None => return Verdict::Solved,
                },
            }
        }
        Verdict::Refuted
    }

    fn restart(&mut self) {
        self.restarts += 1;
        self.next_restart = self.conflicts + RESTART_UNIT * crate::restart::luby(self.restarts);
        self.backtrack(self.root);
        if self.root == 0 {
            self.reduce_clauses();
        }
    }

    /// Short rows and clauses come to rest before each long row, which costs more.
    fn propagate(&mut self) -> Result<(), Halt> {
        loop {
            while let Some((event, of)) = self.trail.next_to_propagate() {
                self.propagate_clauses(of)?;
                self.propagate_short_rows(event, of)?;
                if self.trail.is_full() {
                    return Err(Halt::Stuck);
                }
            }
            if !self.propagate_a_row()? {
                return Ok(());
            }
        }
    }

    /// Makes a bound hold that neither holds nor is false.
    #[inline]
    fn raise(&mut self, bound: Bound, reason: Reason) {
        let old = self.trail.push(bound, reason);
        self.effort += 4 + self.rows.rise(bound.of, bound.least - old);
    }

    fn backtrack(&mut self, level: usize) {
        while let Some((of, old, new)) = self.trail.pop_above(level) {
            self.effort += 2 + self.rows.fall(of, new - old);
            self.branching.release(of.variable());
        }
    }
}
