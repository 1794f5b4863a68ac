//! The interface for constraints that live outside the oracle, such as XORs.
//!
//! A propagator explains itself in clauses: Ohrimenko, Stuckey and Codish, *Propagation via Lazy Clause
//! Generation* (Constraints 14, 2009).

use std::any::Any;

use super::Oracle;
use super::sums::{SumId, Sums};
use super::trail::{Reason, Trail};
use crate::{Lit, Term};

/// A constraint that the oracle consults whenever its own constraints have nothing more to imply.
///
/// Learned clauses keep what a propagator has said, so it may only grow stronger, unless every reason
/// and clash it gives names a guard ([`Oracle::new_guard`]).
pub trait Propagator: Any {
    /// Implies literals through `view`, or fails after [`View::clash`]. It must fail on a complete
    /// assignment that breaks the constraint. A clash need not involve the current level.
    fn propagate(&mut self, view: &mut View<'_>) -> bool;

    /// Appends true literals, all earlier on the trail than `lit`, that imply it. `note` is what was
    /// passed to [`View::imply`].
    fn explain(&self, lit: Lit, note: u32, view: &View<'_>, out: &mut Vec<Lit>);

    /// The trail is about to be cut back to `level`, losing `undone`, which starts at position `start`.
    /// When level 0 is renumbered, the whole trail counts as undone and is shown again.
    fn backtrack(&mut self, level: u32, start: usize, undone: &[Lit]);
}

/// What a propagator may see and do.
pub struct View<'a> {
    pub(super) trail: &'a mut Trail,
    pub(super) sums: &'a Sums,
    pub(super) clash: &'a mut Vec<Lit>,
    pub(super) ticks: &'a mut u64,
    pub(super) propagator: u16,
}

impl<'a> View<'a> {
    /// Whether `lit` is true on the trail.
    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.trail.is_true(lit)
    }

    /// Whether `lit` is neither true nor false yet.
    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.trail.is_open(lit)
    }

    /// The true literals in order.
    pub fn trail(&self) -> &[Lit] {
        &self.trail.lits
    }

    /// The literals that open the levels of the trail.
    pub fn decisions(&self) -> Vec<Lit> {
        self.trail.decisions()
    }

    /// The weight of a sum's true terms, without what this propagation has implied.
    #[inline]
    pub fn load(&self, sum: SumId) -> i64 {
        self.sums.load(sum)
    }

    /// The tightest limit in force on a sum; `i64::MAX` if there is none.
    pub fn limit(&self, sum: SumId) -> i64 {
        self.sums.limit(sum)
    }

    /// A sum's terms, heaviest first, without those that were fixed when it was added.
    pub fn terms(&self, sum: SumId) -> &'a [Term] {
        self.sums.terms(sum)
    }

    /// Appends true terms that bring a sum's load to at least `needed`, all earlier than `before` if given.
    pub fn explain_load(&self, sum: SumId, needed: i64, before: Option<Lit>, out: &mut Vec<Lit>) {
        let position = before.map_or(u32::MAX, |lit| self.trail.origin(lit).position);
        self.sums.explain_load(sum, needed, position, self.trail, out);
    }

    /// Makes an open literal true.
    #[inline]
    pub fn imply(&mut self, lit: Lit, note: u32) {
        self.trail.assign(lit, Reason::Custom { propagator: self.propagator, note });
    }

    /// Reports true literals that together break the constraint. Returns false, to pass on.
    pub fn clash(&mut self, lits: &[Lit]) -> bool {
        self.clash.extend_from_slice(lits);
        false
    }

    /// Adds the propagator's own work to the oracle's ticks.
    #[inline]
    pub fn charge(&mut self, ticks: u64) {
        *self.ticks += ticks;
    }
}

impl Oracle {
    /// Installs a propagator, in place of any other of its type.
    pub fn set_propagator<P: Propagator>(&mut self, propagator: P) {
        self.backtrack(0);
        match self.propagator_mut::<P>() {
            Some(slot) => *slot = propagator,
            None => self.propagators.push(Box::new(propagator)),
        }
    }

    /// The installed propagator of this type, if there is one.
    pub fn propagator_mut<P: Propagator>(&mut self) -> Option<&mut P> {
        self.propagators.iter_mut().find_map(|propagator| (&mut **propagator as &mut dyn Any).downcast_mut())
    }

    /// Runs the propagators until one implies something.
    pub(super) fn consult_propagators(&mut self) -> Result<(), Reason> {
        let Self { trail, sums, clash, ticks, propagators, .. } = self;
        let assigned = trail.lits.len();
        for (index, propagator) in propagators.iter_mut().enumerate() {
            if !propagator.propagate(&mut View { trail, sums, clash, ticks, propagator: index as u16 }) {
                return Err(Reason::Custom { propagator: index as u16, note: 0 });
            }
            if trail.lits.len() > assigned {
                break;
            }
        }
        Ok(())
    }
}
