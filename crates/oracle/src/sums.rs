//! Weighted sums of literals under upper limits: the general pseudo-Boolean constraints.
//!
//! A sum keeps one counter however many limits it has. A limit is either permanent or conditional on a
//! literal, so that clauses can speak of bounds such as "this sum is at most 40".
//!
//! Propagation by counter: Chai and Kuehlmann, *A Fast Pseudo-Boolean Constraint Solver* (DAC 2003).

use super::inequality::Inequality;
use super::trail::{Reason, Trail};
use crate::{Lit, Term};

/// Names a sum that [`crate::Oracle::add_sum`] has added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SumId(u32);

/// `lit` implies that the sum is at most `limit`.
#[derive(Clone, Copy)]
pub struct Bound {
    pub limit: i64,
    pub lit: Lit,
}

/// Invariants:
/// - `load` is `base` plus the weight of `counted`.
/// - `limit` is that of the last bound `in_force`, or else `permanent_limit`.
/// - At a fixed point of propagation `load ≤ limit`, and no open term weighs more than the difference.
/// - `base` and all weights add up to less than 2^63, so no load wraps; with cutting planes, to less than 2^62.
struct Sum {
    /// The weight of the terms counted so far.
    load: i64,
    /// The tightest limit in force.
    limit: i64,
    /// The terms before this index are all assigned.
    scanned: u32,
    /// Heaviest first.
    terms: Vec<Term>,
    /// The true terms, in trail order. Those true from the start are only in `base`.
    counted: Vec<Term>,
    base: i64,
    permanent_limit: i64,
    /// By rising limit.
    bounds: Vec<Bound>,
    /// The true bounds that tightened `limit`, in trail order.
    in_force: Vec<Bound>,
}

#[derive(Clone, Copy)]
struct Occurrence {
    /// The term's weight, or the bound's limit.
    amount: i64,
    sum: SumId,
    is_bound: bool,
}

struct Undo {
    position: u32,
    sum: SumId,
    scanned: u32,
    is_bound: bool,
}

#[derive(Default)]
pub struct Sums {
    sums: Vec<Sum>,
    /// Slots of sums that were removed.
    vacant: Vec<SumId>,
    /// By literal: what changes when it becomes true.
    occurrences: Vec<Vec<Occurrence>>,
    /// One entry for each change to a sum, in trail order.
    log: Vec<Undo>,
    /// The literals before this trail position are counted.
    pub head: usize,
}

/// More than any load, and safe to subtract one from.
pub const UNLIMITED: i64 = i64::MAX;

/// Bounds on each side of the one in force that cutting planes carry along.
const NEIGHBOURING_BOUNDS: usize = 24;

impl Sums {
    pub fn grow(&mut self, variables: usize) {
        self.occurrences.resize_with(2 * variables, Vec::new);
    }

    /// At level 0: adds `base + Σ terms ≤ limit`, where the terms are open and none exceeds the room.
    pub fn add(&mut self, mut terms: Vec<Term>, base: i64, limit: i64) -> SumId {
        terms.sort_by_key(|term| std::cmp::Reverse(term.weight));
        let id = self.vacant.pop().unwrap_or(SumId(self.sums.len() as u32));
        for term in &terms {
            let list = &mut self.occurrences[term.lit.index()];
            // Most literals are in one or two sums, and a vector's usual first step is four.
            list.reserve_exact(usize::from(list.len() < 3));
            list.push(Occurrence { amount: term.weight, sum: id, is_bound: false });
        }
        let (counted, bounds, in_force) = Default::default();
        let sum = Sum {
            load: base,
            limit,
            scanned: 0,
            terms,
            counted,
            base,
            permanent_limit: limit,
            bounds,
            in_force,
        };
        match self.sums.get_mut(id.0 as usize) {
            Some(slot) => *slot = sum,
            None => self.sums.push(sum),
        }
        id
    }

    /// At level 0, after [`Sums::forget_history`]: removes a sum that has no bounds left.
    pub fn remove(&mut self, id: SumId) {
        for term in std::mem::take(&mut self.sums[id.0 as usize].terms) {
            self.occurrences[term.lit.index()].retain(|occurrence| occurrence.sum != id);
        }
        self.vacant.push(id);
    }

    /// `bound.lit` must not be counted yet.
    pub fn add_bound(&mut self, id: SumId, bound: Bound) {
        let bounds = &mut self.sums[id.0 as usize].bounds;
        bounds.insert(bounds.partition_point(|other| other.limit < bound.limit), bound);
        self.occurrences[bound.lit.index()].push(Occurrence { amount: bound.limit, sum: id, is_bound: true });
    }

    /// Drops the bounds that depend on `lit`, which is false for good.
    pub fn remove_bounds(&mut self, lit: Lit) {
        for occurrence in std::mem::take(&mut self.occurrences[lit.index()]) {
            self.sums[occurrence.sum.0 as usize].bounds.retain(|bound| bound.lit != lit);
        }
    }

    /// At level 0: what is counted can never be undone, so its trail positions are no longer needed.
    pub fn forget_history(&mut self) {
        self.log.clear();
    }

    #[inline]
    pub fn load(&self, id: SumId) -> i64 {
        self.sums[id.0 as usize].load
    }

    pub fn limit(&self, id: SumId) -> i64 {
        self.sums[id.0 as usize].limit
    }

    pub fn terms(&self, id: SumId) -> &[Term] {
        &self.sums[id.0 as usize].terms
    }

    /// Counts the next literal of the trail. Fails after filling `clash`.
    #[inline]
    pub fn count_next(
        &mut self,
        trail: &mut Trail,
        clash: &mut Vec<Lit>,
        ticks: &mut u64,
    ) -> Result<(), Reason> {
        let (position, lit) = (self.head as u32, trail.lits[self.head]);
        self.head += 1;
        for &Occurrence { amount, sum: id, is_bound } in &self.occurrences[lit.index()] {
            let sum = &mut self.sums[id.0 as usize];
            if is_bound && amount >= sum.limit {
                continue;
            }
            self.log.push(Undo { position, sum: id, scanned: sum.scanned, is_bound });
            if is_bound {
                sum.limit = amount;
                sum.in_force.push(Bound { limit: amount, lit });
            } else {
                sum.load += amount;
                sum.counted.push(Term::new(amount, lit));
            }
            *ticks += 1;
            if sum.load > sum.limit {
                sum.explain_excess(0, u32::MAX, trail, clash);
                return Err(Reason::Sum(id));
            }
            sum.exclude_heavy_terms(id, trail);
            if !is_bound && !sum.bounds.is_empty() {
                sum.falsify_passed_bounds(id, amount, trail);
            }
        }
        Ok(())
    }

    /// Undoes the counting of the literals from trail position `start` on.
    pub fn backtrack(&mut self, start: usize) {
        while let Some(undo) = self.log.pop_if(|undo| undo.position as usize >= start) {
            let sum = &mut self.sums[undo.sum.0 as usize];
            sum.scanned = undo.scanned;
            if undo.is_bound {
                sum.in_force.pop();
                sum.limit = sum.in_force.last().map_or(sum.permanent_limit, |bound| bound.limit);
            } else {
                sum.load -= sum.counted.pop().map_or(0, |term| term.weight);
            }
        }
        self.head = self.head.min(start);
    }

    /// Panics unless each sum is up to date with a fully propagated trail. Returns how many terms it has looked at.
    pub fn check(&self, trail: &Trail) -> usize {
        let mut size = 0;
        for sum in self.sums.iter().filter(|sum| !sum.terms.is_empty()) {
            let true_terms = sum.terms.iter().filter(|term| trail.is_true(term.lit));
            let load = sum.base + true_terms.map(|term| term.weight).sum::<i64>();
            let true_bounds = sum.bounds.iter().filter(|bound| trail.is_true(bound.lit));
            let limit = true_bounds.map(|bound| bound.limit).fold(sum.permanent_limit, i64::min);
            assert_eq!((sum.load, sum.limit), (load, limit), "a sum has counted its true terms and bounds");
            let heaviest_open = sum.terms.iter().find(|term| trail.is_open(term.lit));
            assert!(
                heaviest_open.map_or(0, |term| term.weight) <= limit - load,
                "a sum has room for any open term"
            );
            size += sum.terms.len() + sum.bounds.len();
        }
        size
    }

    /// The true literals that made this sum imply `lit`.
    pub fn explain(&self, id: SumId, lit: Lit, trail: &Trail, out: &mut Vec<Lit>) {
        let (sum, before) = (&self.sums[id.0 as usize], trail.origin(lit).position);
        // One literal may guard several limits of a sum; the tightest was passed first.
        let roles = self.occurrences[(!lit).index()].iter().filter(|occurrence| occurrence.sum == id);
        let role =
            roles.min_by_key(|occurrence| occurrence.amount).expect("a sum implies only its own literals");
        if role.is_bound {
            sum.explain_load(role.amount + 1, before, trail, out);
        } else {
            sum.explain_excess(role.amount, before, trail, out);
        }
    }

    /// Writes the sum as the inequality that implied `implied`, or clashed, at trail position `before`.
    ///
    /// With bounds b₁, b₂, … at limits k₁ < k₂ < …, it reads `sum ≤ k₁ + (k₂ − k₁)·¬b₁ + (k₃ − k₂)·¬b₂ + …`,
    /// so that what is learned under one bound carries over to its neighbours.
    pub fn write(&self, id: SumId, implied: Option<Lit>, before: u32, trail: &Trail, out: &mut Inequality) {
        let sum = &self.sums[id.0 as usize];
        let total = sum.base + sum.terms.iter().map(|term| term.weight).sum::<i64>();
        let steps: Vec<Bound> = self.steps(id, implied, before, trail).collect();
        let mut limit = sum.permanent_limit.min(total);
        sum.terms.iter().for_each(|term| out.add(term.weight, !term.lit));
        for bound in steps.into_iter().rev() {
            out.add((limit - bound.limit).max(0), !bound.lit);
            limit = limit.min(bound.limit);
        }
        out.degree += total - limit;
    }

    /// The bounds that [`Sums::write`] carries along, by rising limit.
    pub fn steps(
        &self,
        id: SumId,
        implied: Option<Lit>,
        before: u32,
        trail: &Trail,
    ) -> impl Iterator<Item = Bound> {
        let bounds = &self.sums[id.0 as usize].bounds;
        let holds = move |bound: &Bound| trail.is_false_before(!bound.lit, before);
        let passed = bounds.iter().position(|bound| Some(!bound.lit) == implied);
        let active = passed.or_else(|| bounds.iter().position(holds)).unwrap_or(bounds.len());
        let (tighter, looser) = bounds.split_at((active + 1).min(bounds.len()));
        let tighter = &tighter[tighter.len().saturating_sub(NEIGHBOURING_BOUNDS)..];
        tighter.iter().copied().chain(looser.iter().copied().filter(holds).take(NEIGHBOURING_BOUNDS))
    }

    /// The sum under one bound, or else under its permanent limit, as terms and the degree that they reach.
    pub fn row(&self, id: SumId, bound: Option<Bound>) -> (Vec<Term>, i64) {
        let sum = &self.sums[id.0 as usize];
        let total = sum.base + sum.terms.iter().map(|term| term.weight).sum::<i64>();
        let degree = total - bound.map_or(sum.permanent_limit, |bound| bound.limit);
        let negated = sum.terms.iter().map(|term| Term::new(term.weight, !term.lit));
        (negated.chain(bound.map(|bound| Term::new(degree, !bound.lit))).collect(), degree)
    }

    /// The first of these literals that is a bound of the sum.
    pub fn bound_among(&self, id: SumId, mut lits: impl Iterator<Item = Lit>) -> Option<Bound> {
        lits.find_map(|lit| {
            let role = self.occurrences[lit.index()].iter().find(|role| role.sum == id && role.is_bound)?;
            Some(Bound { limit: role.amount, lit })
        })
    }

    /// True terms before trail position `before` that bring the load to `needed` or more.
    pub fn explain_load(&self, id: SumId, needed: i64, before: u32, trail: &Trail, out: &mut Vec<Lit>) {
        self.sums[id.0 as usize].explain_load(needed, before, trail, out);
    }
}

impl Sum {
    #[inline]
    fn exclude_heavy_terms(&mut self, id: SumId, trail: &mut Trail) {
        let room = self.limit - self.load;
        while let Some(term) = self.terms.get(self.scanned as usize).filter(|term| term.weight > room) {
            if trail.is_open(term.lit) {
                trail.assign(!term.lit, Reason::Sum(id));
            }
            self.scanned += 1;
        }
    }

    /// A passed bound that is true already is caught when it is counted.
    fn falsify_passed_bounds(&self, id: SumId, added: i64, trail: &mut Trail) {
        let first = self.bounds.partition_point(|bound| bound.limit < self.load - added);
        for bound in self.bounds[first..].iter().take_while(|bound| bound.limit < self.load) {
            if trail.is_open(bound.lit) {
                trail.assign(!bound.lit, Reason::Sum(id));
            }
        }
    }

    fn counted_before(&self, before: u32, trail: &Trail) -> (&[Term], i64) {
        let counted =
            &self.counted[..self.counted.partition_point(|term| trail.origin(term.lit).position < before)];
        (counted, self.base + counted.iter().map(|term| term.weight).sum::<i64>())
    }

    /// Why there was no room for `extra` more. It names the loosest limit that suffices, which makes the
    /// learned clause hold under more bounds.
    fn explain_excess(&self, extra: i64, before: u32, trail: &Trail, out: &mut Vec<Lit>) {
        let (counted, load) = self.counted_before(before, trail);
        let mut limit = self.permanent_limit;
        if load + extra <= limit {
            let bound =
                self.in_force.iter().find(|bound| load + extra > bound.limit).expect("a limit was passed");
            out.push(bound.lit);
            limit = bound.limit;
        }
        select(counted, load + extra - limit - 1, trail, out);
    }

    fn explain_load(&self, needed: i64, before: u32, trail: &Trail, out: &mut Vec<Lit>) {
        let (counted, load) = self.counted_before(before, trail);
        debug_assert!(load >= needed, "the counted terms reach what is to be explained");
        select(counted, load - needed, trail, out);
    }
}

/// Lists the counted literals, leaving out the latest ones whose weights fit into `surplus`.
fn select(counted: &[Term], mut surplus: i64, trail: &Trail, out: &mut Vec<Lit>) {
    for term in counted.iter().rev().take_while(|term| trail.level_of(term.lit) > 0) {
        if term.weight <= surplus {
            surplus -= term.weight;
        } else {
            out.push(term.lit);
        }
    }
}
