//! Learned pseudo-Boolean constraints, propagated by watching. Unlike a counter, a watch costs nothing
//! while the constraint is far from tight, which is where most learned constraints stay.
//!
//! Devriendt, *Watched Propagation of 0-1 Integer Linear Constraints* (CP 2020).

use super::cardinality::Visit;
use super::trail::{Reason, Trail};
use super::watch::Watches;
use crate::{Lit, Term};

/// `Σ terms ≥ degree`, with positive weights of at most `degree` on distinct variables.
///
/// Invariant: either the watched terms that are not false weigh at least `degree + heaviest`, so that
/// nothing can propagate, or every term that is not false is watched.
pub struct Weighted {
    pub terms: Box<[Term]>,
    pub degree: i64,
    heaviest: i64,
    /// The first so many terms are watched.
    watched: usize,
    pub glue: u32,
    /// It took part in a conflict since the last reduction.
    pub used: bool,
}

#[derive(Default)]
pub struct WeightedStore {
    slots: Vec<Option<Weighted>>,
    /// Empty slots that no watch points to.
    vacant: Vec<u32>,
    /// Ticks spent on visits since the last reduction.
    pub effort: u64,
}

impl WeightedStore {
    /// Adds a constraint that the trail does not break, and propagates it.
    pub fn add(
        &mut self,
        mut terms: Vec<Term>,
        degree: i64,
        glue: u32,
        trail: &mut Trail,
        watches: &mut Watches,
    ) {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        let lateness = |lit: Lit| if trail.is_false(lit) { trail.origin(lit).position } else { u32::MAX };
        terms.sort_by_key(|term| std::cmp::Reverse((lateness(term.lit), term.weight)));
        let heaviest = terms.iter().map(|term| term.weight).max().unwrap_or(0);
        let (mut watched, mut weight) = (0, 0);
        while watched < terms.len() && weight < degree + heaviest {
            weight += terms[watched].weight;
            watches.add_weighted(!terms[watched].lit, index);
            watched += 1;
        }
        let slack = available(&terms, trail) - degree;
        debug_assert!(slack >= 0, "a learned inequality holds after the backjump");
        force(&terms, slack, index, trail);
        self.slots[index as usize] =
            Some(Weighted { terms: terms.into(), degree, heaviest, watched, glue, used: true });
    }

    pub fn get(&mut self, index: u32) -> &mut Weighted {
        self.slots[index as usize].as_mut().expect("a constraint outlives its watches and reasons")
    }

    pub fn contains(&self, index: u32) -> bool {
        self.slots[index as usize].is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Weighted> {
        self.slots.iter().flatten()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = (u32, &mut Weighted)> {
        self.slots.iter_mut().enumerate().filter_map(|(index, slot)| Some((index as u32, slot.as_mut()?)))
    }

    /// The caller collects the watches before anything is added or propagated.
    pub fn delete(&mut self, index: u32) {
        self.slots[index as usize] = None;
        self.vacant.push(index);
    }

    /// Visits a constraint whose watched literal `lost` has become false.
    pub fn visit(
        &mut self,
        index: u32,
        lost: Lit,
        trail: &mut Trail,
        watches: &mut Watches,
        ticks: &mut u64,
    ) -> Visit {
        let Weighted { terms, degree, heaviest, watched, .. } =
            self.slots[index as usize].as_mut().expect("it is watched");
        let (mut slack, mut next) = (available(&terms[..*watched], trail) - *degree, *watched);
        while slack < *heaviest && next < terms.len() {
            if !trail.is_false(terms[next].lit) {
                slack += terms[next].weight;
                watches.add_weighted(!terms[next].lit, index);
                terms.swap(*watched, next);
                *watched += 1;
            }
            next += 1;
        }
        let effort = 3 + next as u64 / 4;
        (*ticks, self.effort) = (*ticks + effort, self.effort + effort);
        if slack >= *heaviest {
            let place =
                terms.iter().position(|term| term.lit == lost).expect("a watch belongs to a watched term");
            *watched -= 1;
            terms.swap(place, *watched);
            return Visit::Moved;
        }
        if slack < 0 {
            return Visit::Clash;
        }
        force(&terms[..*watched], slack, index, trail);
        Visit::Kept
    }

    /// The true literals that made the constraint imply `implied`, or, without one, that break it.
    pub fn explain(&mut self, index: u32, implied: Option<Lit>, trail: &Trail, out: &mut Vec<Lit>) {
        let Weighted { terms, degree, .. } = self.get(index);
        let before = implied.map_or(u32::MAX, |lit| trail.origin(lit).position);
        let is_cause = |term: &&Term| trail.is_false_before(term.lit, before);
        let others = terms.iter().filter(|term| !is_cause(term) && Some(term.lit) != implied);
        let mut surplus = *degree - 1 - others.map(|term| term.weight).sum::<i64>();
        for term in terms.iter().filter(is_cause).filter(|term| trail.level_of(term.lit) > 0) {
            if term.weight <= surplus {
                surplus -= term.weight;
            } else {
                out.push(!term.lit);
            }
        }
    }
}

#[inline]
pub fn available(terms: &[Term], trail: &Trail) -> i64 {
    terms.iter().map(|term| if trail.is_false(term.lit) { 0 } else { term.weight }).sum()
}

#[inline]
fn force(terms: &[Term], slack: i64, index: u32, trail: &mut Trail) {
    for term in terms {
        if term.weight > slack && trail.is_open(term.lit) {
            trail.assign(term.lit, Reason::Weighted(index));
        }
    }
}
