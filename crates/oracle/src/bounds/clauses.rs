//! Clauses of bounds, with two watches each.

use super::trail::Reason;
use super::{Bound, BoundOracle, Halt, Integer};

/// Learned clauses are halved when there are this many, and a few more each time.
const FIRST_REDUCTION: usize = if cfg!(test) { 10 } else { 2_000 };
const MORE_EACH_TIME: usize = 100;
const MOST_LEARNED: usize = 20_000;

#[derive(Clone, Copy)]
struct Clause {
    start: usize,
    length: usize,
    /// The number of decision levels that it spanned when it was learned, or 0 if it was given.
    glue: u32,
}

/// The clause has to be looked at once the lower bound that this is listed under reaches `threshold`.
#[derive(Clone, Copy)]
struct Watch {
    threshold: i64,
    /// Unless this bound of the clause holds.
    blocker: Bound,
    clause: u32,
}

/// A clause has at most one bound on each [`Integer`], and watches its first two.
#[derive(Clone, Default)]
pub struct Clauses {
    bounds: Vec<Bound>,
    clauses: Vec<Clause>,
    watches: Vec<Vec<Watch>>,
    /// The number of clauses that outlast the scope.
    before_scope: usize,
    learned: usize,
    pub reductions: usize,
}

impl Clauses {
    pub fn grow(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    pub fn bounds(&self, clause: u32) -> &[Bound] {
        let Clause { start, length, .. } = self.clauses[clause as usize];
        &self.bounds[start..start + length]
    }

    /// Keeps a clause of two or more bounds.
    pub fn attach(&mut self, bounds: &[Bound], glue: u32) -> u32 {
        let clause = self.clauses.len() as u32;
        self.clauses.push(Clause { start: self.bounds.len(), length: bounds.len(), glue });
        self.bounds.extend_from_slice(bounds);
        self.learned += usize::from(glue > 0);
        self.watch(bounds[0], bounds[1], clause);
        self.watch(bounds[1], bounds[0], clause);
        clause
    }

    #[inline]
    fn watch(&mut self, bound: Bound, blocker: Bound, clause: u32) {
        self.watches[(!bound).of.index()].push(Watch { threshold: (!bound).least, blocker, clause });
    }

    pub fn open_scope(&mut self) {
        self.before_scope = self.clauses.len();
    }

    pub fn close_scope(&mut self) {
        let first = self.before_scope;
        for Clause { start, glue, .. } in self.clauses.drain(first..).rev() {
            for bound in &self.bounds[start..start + 2] {
                self.watches[(-bound.of).index()].retain(|watch| (watch.clause as usize) < first);
            }
            self.bounds.truncate(start);
            self.learned -= usize::from(glue > 0);
        }
    }
}

impl BoundOracle {
    /// Demands that one of the bounds holds, for good or within the scope that is open. No [`Integer`] may occur twice.
    pub fn add_clause(&mut self, bounds: &[Bound]) {
        self.backtrack(self.root);
        self.add_at_root(bounds, 0);
    }

    fn add_at_root(&mut self, bounds: &[Bound], glue: u32) {
        self.effort += 10 + bounds.len() as u64;
        if bounds.iter().any(|&bound| self.trail.holds(bound)) {
            return;
        }
        let open: Vec<Bound> = bounds.iter().copied().filter(|&bound| !self.trail.holds(!bound)).collect();
        match open[..] {
            [] => _ = self.refuted_at.get_or_insert(self.root),
            [bound] => self.assert_at_root(bound),
            _ => _ = self.clauses.attach(&open, glue),
        }
    }

    #[inline]
    pub(super) fn propagate_clauses(&mut self, of: Integer) -> Result<(), Halt> {
        let mut place = 0;
        self.effort += self.clauses.watches[of.index()].len() as u64 / 2;
        while let Some(&Watch { threshold, blocker, clause }) = self.clauses.watches[of.index()].get(place) {
            place += 1;
            if self.lower(of) < threshold || self.trail.holds(blocker) {
                continue;
            }
            let Clause { start, length, .. } = self.clauses.clauses[clause as usize];
            let (bounds, trail) = (&mut self.clauses.bounds[start..start + length], &self.trail);
            if bounds[0].of == -of {
                bounds.swap(0, 1);
            }
            let first = bounds[0];
            if trail.holds(first) {
                self.clauses.watches[of.index()][place - 1].blocker = first;
                continue;
            }
            let open = bounds[2..].iter().position(|&bound| !trail.holds(!bound));
            self.effort += 5 + open.unwrap_or(length) as u64 / 2;
            if let Some(open) = open {
                bounds.swap(1, 2 + open);
                let watched = bounds[1];
                place -= 1;
                self.clauses.watches[of.index()].swap_remove(place);
                self.clauses.watch(watched, first, clause);
            } else if trail.holds(!first) {
                self.analysis.conflict.clear();
                self.analysis.conflict.extend(bounds.iter().map(|&bound| !bound));
                return Err(Halt::Conflict);
            } else {
                self.raise(first, Reason::Clause(clause));
            }
        }
        Ok(())
    }

    /// Drops the worse half of the learned clauses, if they are many. It is called at level 0, whose reasons are never read.
    pub(super) fn reduce_clauses(&mut self) {
        let store = &mut self.clauses;
        if store.learned < (FIRST_REDUCTION + store.reductions * MORE_EACH_TIME).min(MOST_LEARNED) {
            return;
        }
        let (bounds, mut clauses) = (std::mem::take(&mut store.bounds), std::mem::take(&mut store.clauses));
        clauses.sort_unstable_by_key(|clause| (clause.glue, usize::MAX - clause.start));
        clauses.truncate(clauses.len() - store.learned / 2);
        store.watches.iter_mut().for_each(Vec::clear);
        (store.learned, store.reductions) = (0, store.reductions + 1);
        for Clause { start, length, glue } in clauses {
            self.add_at_root(&bounds[start..start + length], glue);
        }
    }
}
