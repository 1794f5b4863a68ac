//! Finds the proof's number for each constraint of the oracle.
//!
//! Constraints are looked up by a hash of their content, so the oracle's own structures carry no numbers and cost
//! nothing more. Two constraints with one hash would give a proof that the checker rejects, never a false one.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{Derivation, Id, Proof, unit_terms};
use crate::trail::Trail;
use crate::{Lit, Term};

pub struct Log {
    pub proof: Proof,
    /// The constraints that the oracle has, each with its number of copies.
    held: FxHashMap<u64, (Id, u32)>,
    /// Those that were derived only to be cited. The next deletion takes them along.
    passing: FxHashMap<u64, Id>,
    released: Vec<Id>,
    /// By position at level 0 of the trail: the literal as a constraint, once it has been derived.
    units: Vec<Option<Id>>,
    /// By literal: whether the hints being gathered have dealt with it. All false in between.
    pub(super) seen: Vec<bool>,
}

/// The same for any order of the terms.
fn key(terms: &[Term], degree: i64) -> u64 {
    let mix = |word: u64| {
        let product = u128::from(word ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    let hash = |term: &Term| mix(mix(mix(term.weight as u64) ^ term.lit.index() as u64));
    terms.iter().map(hash).fold(mix(degree as u64), u64::wrapping_add)
}

fn is_fixed(trail: &Trail, lit: Lit) -> bool {
    !trail.is_open(lit) && trail.level_of(lit) == 0
}

/// An inequality without the literals that are fixed.
fn unfixed(trail: &Trail, terms: &[Term], degree: i64) -> (Vec<Term>, i64) {
    let (fixed, open): (Vec<Term>, _) = terms.iter().partition(|term| is_fixed(trail, term.lit));
    (open, degree - fixed.iter().filter(|term| trail.is_true(term.lit)).map(|term| term.weight).sum::<i64>())
}

impl Log {
    pub fn new(proof: Proof) -> Self {
        let (held, passing, released, units, seen) = Default::default();
        Self { proof, held, passing, released, units, seen }
    }

    /// Notes a copy of a constraint. If it is the first, `derive` has to put it in the proof.
    pub fn hold(&mut self, terms: &[Term], degree: i64, derive: impl FnOnce(&mut Proof) -> Id) {
        self.held.entry(key(terms, degree)).or_insert_with(|| (derive(&mut self.proof), 0)).1 += 1;
    }

    /// Notes the form in which `Oracle::add_at_least` has just stored the constraint `id`.
    pub fn hold_stated(&mut self, trail: &Trail, stated: &[Term], degree: i64, mut id: Id) {
        let (mut terms, degree) = unfixed(trail, stated, degree);
        if degree <= 0 {
            return;
        }
        if terms.len() < stated.len() || terms.iter().any(|term| term.weight > degree) {
            let mut derivation = self.drop_fixed(trail, stated, id);
            derivation.saturate();
            id = self.proof.derive(&derivation);
            terms.iter_mut().for_each(|term| term.weight = term.weight.min(degree));
        }
        self.hold(&terms, degree, |_| id);
        let weight = terms[0].weight;
        if weight > 1 && terms.iter().all(|term| term.weight == weight) {
            self.hold_divided(&terms, degree, Derivation::sum([(1, id)]));
        }
    }

    /// Notes the cardinality constraint that dividing equal weights gives.
    pub fn hold_divided(&mut self, terms: &[Term], degree: i64, mut derivation: Derivation) {
        let counted: Vec<Term> = terms.iter().map(|term| Term::new(1, term.lit)).collect();
        derivation.divide(terms[0].weight);
        self.hold(&counted, (degree - 1) / terms[0].weight + 1, |proof| proof.derive(&derivation));
    }

    /// Notes that the oracle has deleted a copy of a learned constraint.
    pub fn release(&mut self, terms: &[Term], degree: i64) {
        if let Entry::Occupied(mut entry) = self.held.entry(key(terms, degree)) {
            entry.get_mut().1 -= 1;
            if entry.get().1 == 0 {
                self.released.push(entry.remove().0);
            }
        }
    }

    /// Deletes what has been released. The fixed literals are derived first, as their reasons may be among it.
    pub fn delete_released(&mut self, trail: &Trail) {
        for &lit in trail.lits.iter().take_while(|&&lit| trail.level_of(lit) == 0) {
            self.unit(trail, lit);
        }
        self.released.extend(self.passing.drain().map(|(_, id)| id));
        self.released.sort_by_key(|id| id.0);
        self.proof.delete(&std::mem::take(&mut self.released));
    }

    /// The constraint that a literal at level 0 is true.
    pub fn unit(&mut self, trail: &Trail, lit: Lit) -> Id {
        let position = trail.origin(lit).position as usize;
        self.units.resize(self.units.len().max(position + 1), None);
        *self.units[position].get_or_insert_with(|| self.proof.refute_negation(&unit_terms(&[lit]), 1, &[]))
    }

    pub fn find(&self, terms: &[Term], degree: i64) -> Option<Id> {
        let key = key(terms, degree);
        self.held.get(&key).map(|&(id, _)| id).or_else(|| self.passing.get(&key).copied())
    }

    /// A constraint that the oracle has, or a clause that one of them implies by propagation.
    pub fn cite(&mut self, terms: &[Term], degree: i64) -> Id {
        self.find(terms, degree).unwrap_or_else(|| {
            debug_assert_eq!(degree, 1, "only clauses are explanations");
            let id = self.proof.refute_negation(terms, degree, &[]);
            self.passing.insert(key(terms, degree), id);
            id
        })
    }

    /// Like [`Log::cite`], but without the constraint's fixed literals.
    pub fn cite_unfixed(&mut self, trail: &Trail, terms: &[Term], degree: i64) -> Id {
        if !terms.iter().any(|term| is_fixed(trail, term.lit)) {
            return self.cite(terms, degree);
        }
        let (open, rest) = unfixed(trail, terms, degree);
        self.find(&open, rest).unwrap_or_else(|| {
            let whole = self.cite(terms, degree);
            let derivation = self.drop_fixed(trail, terms, whole);
            let id = self.proof.derive(&derivation);
            self.passing.insert(key(&open, rest), id);
            id
        })
    }

    fn drop_fixed(&mut self, trail: &Trail, terms: &[Term], id: Id) -> Derivation {
        let mut derivation = Derivation::sum([(1, id)]);
        let fixed = terms.iter().filter(|term| is_fixed(trail, term.lit));
        fixed
            .clone()
            .filter(|term| trail.is_true(term.lit))
            .for_each(|term| derivation.weaken(term.lit.var()));
        for term in fixed.filter(|term| trail.is_false(term.lit)) {
            derivation.add_constraint(term.weight, self.unit(trail, !term.lit));
        }
        derivation
    }
}
