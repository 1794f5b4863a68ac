//! Which bound to try next: the chosen variables by activity, and then all others in their order.

use super::{Bound, BoundOracle, Integer};
use crate::Var;
use crate::heap::Heap;

const DECAY: f64 = 0.92;

#[derive(Clone, Default)]
pub struct Branching {
    /// The variables that are decided first, and their activities by their places here.
    chosen: Vec<usize>,
    heap: Heap,
    /// By variable: its place among the chosen.
    places: Vec<Option<Var>>,
    /// By variable: the value to try.
    targets: Vec<i64>,
    increment: f64,
    /// All variables before this one have a value.
    next: usize,
    /// The latest decision on a wide range, and the conflicts before it.
    last_wide: Option<(usize, u64)>,
}

impl Branching {
    pub fn grow(&mut self, target: i64) {
        self.places.push(None);
        self.targets.push(target);
    }

    pub fn clear(&mut self) {
        self.chosen.drain(..).for_each(|variable| self.places[variable] = None);
        (self.heap, self.increment) = (Heap::default(), 1.0);
    }

    #[inline]
    pub fn release(&mut self, variable: usize) {
        self.next = self.next.min(variable);
        if let Some(place) = self.places[variable] {
            self.heap.insert(place);
        }
    }

    pub fn bump(&mut self, variable: usize) {
        if let Some(place) = self.places[variable] {
            self.heap.increase(place, self.increment);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            self.heap.rescale(1e-100);
            self.increment *= 1e-100;
        }
    }
}

impl BoundOracle {
    /// Has these variables decided before the others: in this order at first, and then by their part in conflicts.
    /// It lasts until the scope is closed.
    pub fn branch_on(&mut self, variables: impl IntoIterator<Item = usize>) {
        self.backtrack(self.root);
        let branching = &mut self.branching;
        branching.clear();
        for variable in variables {
            branching.places[variable] = Some(Var::new(branching.chosen.len()));
            branching.chosen.push(variable);
        }
        branching.heap.grow(branching.chosen.len());
        self.effort += 2 * branching.chosen.len() as u64;
    }

    /// Has a variable tried at the value that is nearest to `target`. That is its lower bound at first.
    #[inline]
    pub fn prefer(&mut self, variable: usize, target: i64) {
        self.branching.targets[variable] = target;
    }

    pub(super) fn next_decision(&mut self) -> Option<Bound> {
        while let Some(place) = self.branching.heap.pop() {
            self.effort += 4;
            if let Some(bound) = self.decision(self.branching.chosen[place.index()]) {
                self.branching.heap.insert(place);
                return Some(bound);
            }
        }
        let first = self.branching.next;
        while self.branching.next < self.branching.targets.len() {
            if let Some(bound) = self.decision(self.branching.next) {
                return Some(bound);
            }
            self.branching.next += 1;
        }
        self.effort += (self.branching.next - first) as u64 / 2;
        None
    }

    /// `None` if the variable has a value.
    #[inline]
    fn decision(&mut self, variable: usize) -> Option<Bound> {
        let (of, target) = (Integer::new(variable), self.branching.targets[variable]);
        let (lower, upper) = (self.lower(of), self.upper(of));
        if lower == upper {
            return None;
        }
        // A value that has just failed may be one of a long run that fail, so the range is halved instead.
        let last = if upper - lower > 1 {
            self.branching.last_wide.replace((variable, self.conflicts))
        } else {
            None
        };
        let has_failed = last.is_some_and(|(last, conflicts)| last == variable && conflicts < self.conflicts);
        let middle = lower + (upper - lower) / 2;
        Some(match has_failed {
            true if target <= middle => of.at_most(middle),
            true => of.at_least(middle + 1),
            false if target <= lower => of.at_most(lower),
            false => of.at_least(target.min(upper)),
        })
    }
}
