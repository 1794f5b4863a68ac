//! A pseudo-Boolean inequality under construction, with the rules of the cutting-planes proof system.

use super::proof::Derivation;
use super::trail::Trail;
use crate::{Lit, Term, Var};

/// `Σ weight · lit ≥ degree`, stored by variable so that adding another is linear in that other's size.
#[derive(Default)]
pub struct Inequality {
    /// By variable: the weight of its positive literal, or minus that of its negative one.
    weights: Vec<i64>,
    /// By variable: whether it is in `vars`.
    listed: Vec<bool>,
    /// Every variable with a weight, and perhaps some without.
    vars: Vec<Var>,
    pub degree: i64,
    /// How the proof gets it, while there is a log. That starts without the fixed literals.
    pub derivation: Option<Derivation>,
}

impl Inequality {
    pub fn reset(&mut self, variables: usize) {
        for var in self.vars.drain(..) {
            (self.weights[var.index()], self.listed[var.index()]) = (0, false);
        }
        self.weights.resize(variables, 0);
        self.listed.resize(variables, false);
        self.degree = 0;
    }

    /// Adds a term to the left side; opposite literals cancel into the degree.
    #[inline]
    pub fn add(&mut self, weight: i64, lit: Lit) {
        let (index, signed) = (lit.var().index(), if lit.is_positive() { weight } else { -weight });
        if !std::mem::replace(&mut self.listed[index], true) {
            self.vars.push(lit.var());
        }
        self.degree -= self.weight_of(!lit).min(weight);
        self.weights[index] += signed;
    }

    #[inline]
    pub fn weight_of(&self, lit: Lit) -> i64 {
        let weight = self.weights[lit.var().index()];
        (if lit.is_positive() { weight } else { -weight }).max(0)
    }

    pub fn len(&self) -> usize {
        self.vars.len()
    }

    #[inline]
    pub fn terms(&self) -> impl Iterator<Item = Term> + Clone {
        let term =
            |var: &Var| Term::new(self.weights[var.index()].abs(), var.lit(self.weights[var.index()] > 0));
        self.vars.iter().map(term).filter(|term| term.weight > 0)
    }

    /// Adds a step to the derivation, if there is one, before the step is taken.
    #[inline]
    fn derive(&mut self, step: impl FnOnce(&Self, &mut Derivation)) {
        if self.derivation.is_some() {
            let mut derivation = self.derivation.take().unwrap_or_default();
            step(self, &mut derivation);
            self.derivation = Some(derivation);
        }
    }

    pub fn total(&self) -> i128 {
        self.terms().map(|term| i128::from(term.weight)).sum()
    }

    /// Adds a multiple of `other`, saturating that before and the sum after.
    #[inline]
    pub fn add_multiple(&mut self, multiple: i64, other: &Self) {
        self.derive(|_, sum| {
            let mut saturated = other.derivation.clone().unwrap_or_default();
            saturated.saturate();
            sum.add(multiple, &saturated);
        });
        self.degree += multiple * other.degree;
        other.terms().for_each(|term| self.add(multiple * term.weight.min(other.degree), term.lit));
        self.saturate();
    }

    /// The slack before trail position `before` that adding a multiple of `other` would give. The sum must fit.
    pub fn slack_with(&self, multiple: i64, other: &Self, trail: &Trail, before: u32) -> i64 {
        let is_available = |lit: Lit| !trail.is_false_before(lit, before);
        let slack = |row: &Self| {
            row.terms().filter(|term| is_available(term.lit)).map(|term| term.weight).sum::<i64>()
                - row.degree
        };
        let open = other.terms().filter(|term| is_available(term.lit) && is_available(!term.lit));
        let cancelled: i64 = open.map(|term| self.weight_of(!term.lit).min(multiple * term.weight)).sum();
        slack(self) + multiple * slack(other) - cancelled
    }

    /// Replaces each weight by what `change` makes of its term, which may also lower the degree.
    #[inline]
    fn rewrite(&mut self, mut change: impl FnMut(Term, &mut i64) -> i64) {
        let Self { weights, listed, vars, degree, .. } = self;
        vars.retain(|var| {
            let weight = &mut weights[var.index()];
            *weight = weight.signum() * change(Term::new(weight.abs(), var.lit(*weight > 0)), degree);
            listed[var.index()] = *weight != 0;
            *weight != 0
        });
    }

    /// Removes the literals that are fixed at level 0.
    pub fn drop_fixed(&mut self, trail: &Trail) {
        self.rewrite(|term, degree| {
            if trail.is_open(term.lit) || trail.level_of(term.lit) > 0 {
                return term.weight;
            }
            *degree -= if trail.is_true(term.lit) { term.weight } else { 0 };
            0
        });
    }

    /// Weakens away the terms that are neither false before `before` nor heavy enough to be implied.
    pub fn drop_idle(&mut self, trail: &Trail, before: u32) {
        let is_idle = |term: &Term| !trail.is_false_before(term.lit, before);
        let slack = self.terms().filter(is_idle).map(|term| term.weight).sum::<i64>() - self.degree;
        let is_dropped = |term: &Term| is_idle(term) && term.weight <= slack;
        self.derive(|row, steps| {
            row.terms().filter(is_dropped).for_each(|term| steps.weaken(term.lit.var()))
        });
        self.rewrite(|term, degree| {
            let dropped = if is_dropped(&term) { term.weight } else { 0 };
            *degree -= dropped;
            term.weight - dropped
        });
        self.saturate();
    }

    /// No weight need exceed the degree.
    pub fn saturate(&mut self) {
        self.derive(|_, steps| steps.saturate());
        self.rewrite(|term, degree| term.weight.min(*degree).max(0));
    }

    /// Divides and rounds up. First it weakens the terms that are not false before trail position
    /// `before` to multiples of the divisor, so that rounding does not add slack.
    pub fn divide(&mut self, divisor: i64, trail: &Trail, before: u32) {
        if divisor <= 1 {
            return;
        }
        self.derive(|row, steps| {
            // The checker is quickest with steps of one kind together.
            let open = row
                .terms()
                .filter(|term| term.weight % divisor > 0 && !trail.is_false_before(term.lit, before));
            open.clone().filter(|term| term.weight < divisor).for_each(|term| steps.weaken(term.lit.var()));
            open.filter(|term| term.weight > divisor)
                .for_each(|term| steps.weaken_by(term.weight % divisor, term.lit));
            steps.divide(divisor);
        });
        self.rewrite(|term, degree| {
            let (quotient, rest) = (term.weight / divisor, term.weight % divisor);
            if trail.is_false_before(term.lit, before) {
                return quotient + i64::from(rest > 0);
            }
            *degree -= rest;
            quotient
        });
        self.degree = (self.degree - 1).div_euclid(divisor) + 1;
    }
}
