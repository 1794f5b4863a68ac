//! An integer variable as one number, where the relaxation sees only its bits.
//!
//! Many mixtures of the bits give the same value, and the simplex method ends on any of them. So only the value
//! counts as fractional or whole, it is rounded as a number, and a branch always cuts its range in two.

use super::Search;
use super::node::WHOLE;
use crate::model::{Lit, Term, Var};

/// A pseudo-cost is learned from no smaller distance than this.
const NEAR: f64 = 0.05;

impl Search<'_> {
    /// By how much the relaxation puts an integer above its least value.
    fn excess(&self, terms: &[Term]) -> f64 {
        terms.iter().map(|term| term.weight as f64 * self.value(term.lit)).sum()
    }

    /// For each integer with a fractional value, its highest free bit, which halves its range.
    pub(super) fn cuts_of_integers(&self) -> impl Iterator<Item = Var> + '_ {
        let is_fractional =
            |terms: &&&[Term]| (self.excess(terms) - self.excess(terms).round()).abs() > WHOLE;
        let highest_free = |terms: &&[Term]| {
            terms.iter().rev().map(|term| term.lit.var()).find(|&var| self.domain.is_free(var))
        };
        self.integers.all.iter().filter(is_fractional).filter_map(highest_free)
    }

    /// How true the relaxation makes a variable. For the cut of an integer, that is how far its value is past it.
    pub(super) fn leaning(&self, var: Var) -> f64 {
        let Some(terms) = self.integers.of(var) else { return self.value(var.positive()) };
        let place = terms.iter().position(|term| term.lit.var() == var).unwrap_or(0);
        let higher = terms[place + 1..].iter().filter(|term| self.domain.holds(term.lit));
        let last_below = higher.map(|term| term.weight).sum::<i64>() + terms[place].weight - 1;
        (self.excess(terms) - last_below as f64).clamp(NEAR, 1.0 - NEAR)
    }

    /// The literals that give each integer its nearest whole value, the most significant first.
    pub(super) fn rounded_integers(&self) -> Vec<Lit> {
        let mut lits = Vec::new();
        for &terms in &self.integers.all {
            let excess =
                (self.excess(terms).round() as i64).clamp(0, terms.iter().map(|term| term.weight).sum());
            lits.extend(terms.iter().rev().map(|term| term.lit.var().lit(excess & term.weight != 0)));
        }
        lits
    }
}
