//! Proof logging, in version 3 of VeriPB's format: Bogaerts, Gocht, McCreesh and Nordström, *Certified Dominance
//! and Symmetry Breaking for Combinatorial Optimisation* (JAIR 77, 2023).
//!
//! A learned clause is logged with the constraints whose propagation refutes its negation, and a learned inequality
//! with its cutting-planes derivation, so the checker never has to search. Logging does not change the search.
//!
//! While it is on, constraints come through [`Oracle::add_proven`], [`Oracle::add_implied`] and
//! [`Oracle::limit_proven`]. Guards, disjunctions, probing and propagators are not logged, and must not be used.

mod derivation;
mod hooks;
mod index;
mod writer;

pub use derivation::Derivation;
pub(crate) use index::Log;
pub use writer::{Definition, Id, Proof};

use super::{Oracle, SumId};
use crate::{Lit, Term};

/// The terms of a clause, as an inequality of degree 1.
pub fn unit_terms(lits: &[Lit]) -> Vec<Term> {
    lits.iter().map(|&lit| Term::new(1, lit)).collect()
}

impl Oracle {
    /// Logs to `proof` from now on. The oracle has no constraints yet.
    pub fn start_proof(&mut self, proof: Proof) {
        self.log = Some(Box::new(Log::new(proof)));
    }

    /// The proof that is being logged, if there is one.
    pub fn proof(&mut self) -> Option<&mut Proof> {
        self.log.as_mut().map(|log| &mut log.proof)
    }

    /// Writes to the proof, if there is one. Without a proof it returns the default, so that one piece of code can
    /// search with and without a log.
    pub fn prove<T: Default>(&mut self, write: impl FnOnce(&mut Proof) -> T) -> T {
        self.proof().map(write).unwrap_or_default()
    }

    /// Adds a clause on distinct variables that follows by weakening from the sum of these multiples of constraints.
    /// It undoes the whole trail.
    pub fn add_implied(&mut self, clause: &[Lit], multiples: impl IntoIterator<Item = (i64, Id)>) {
        self.restart();
        self.add_clause(clause);
        if let Some(log) = &mut self.log {
            let terms = unit_terms(clause);
            let id = log.proof.imply(&terms, 1, &Derivation::sum(multiples));
            if !self.refuted {
                log.hold_stated(&self.trail, &terms, 1, id);
            }
        }
    }

    /// Like [`Oracle::add_at_least`], for a constraint that the proof has as `id`, with just these numbers.
    pub fn add_proven(&mut self, terms: &[Term], degree: i64, id: Id) {
        self.add_at_least(terms.iter().copied(), degree);
        if let Some(log) = self.log.as_mut().filter(|_| !self.refuted) {
            log.hold_stated(&self.trail, terms, degree, id);
        }
    }

    /// Like [`Oracle::limit_if`], for a sum that had no fixed term when it was added, and a limit from 0 to less
    /// than its total weight. With `m` for that total less `limit`, `id` is `Σ w·¬term + m·¬condition ≥ m`.
    pub fn limit_proven(&mut self, condition: Lit, sum: SumId, limit: i64, id: Id) {
        self.limit_if(condition, sum, limit);
        if let Some(log) = &mut self.log {
            let (terms, degree) = self.sums.row(sum, Some(super::sums::Bound { limit, lit: condition }));
            log.hold(&terms, degree, |_| id);
        }
    }
}
