//! Totalizers whose every clause is derived, from a definition of each output as a count of the literals below it.
//!
//! Vandesande, De Wulf and Bogaerts, *QMaxSATpb: A Certified MaxSAT Solver* (LPNMR 2022).

use super::refuter::Refuter;
use crate::model::{Lit, Term};
use paretoscope_oracle::proof::{Id, unit_terms};

/// In the oracle, a literal that the count implies from some number on.
#[derive(Clone, Copy)]
pub struct Output {
    pub lit: Lit,
    /// That the literal implies that count in turn; `None` if it is the one literal that is counted on.
    pub implies: Option<Id>,
    implied: Option<Id>,
}

pub struct Counter {
    lits: Vec<Lit>,
    outputs: Vec<Output>,
    halves: Option<Box<[Counter; 2]>>,
}

impl Counter {
    /// Counts literals of which each implies the one before, as a counter's outputs do. They are their own outputs.
    pub fn of_ordered(refuter: &mut Refuter<'_>, lits: Vec<Lit>) -> Self {
        let output = |(before, &lit): (usize, &Lit)| {
            let mut terms = unit_terms(&lits);
            terms[before] = Term::new(before as i64, !lit);
            let implies = (before > 0)
                .then(|| refuter.prove(|proof| proof.refute_negation(&terms, before as i64, &[])));
            Output { lit, implies, implied: None }
        };
        Self { outputs: lits.iter().enumerate().map(output).collect(), lits, halves: None }
    }

    /// The sum of one or more counters, as a tree that keeps neighbours together.
    pub fn sum(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let right = Self::sum(parts.split_off(parts.len() / 2));
        let left = Self::sum(parts);
        Self {
            lits: [&left.lits[..], &right.lits].concat(),
            outputs: Vec::new(),
            halves: Some(Box::new([left, right])),
        }
    }

    pub fn size(&self) -> usize {
        self.lits.len()
    }

    /// The output for `count`, from 1 to the size.
    pub fn at_least(&mut self, refuter: &mut Refuter<'_>, count: usize) -> Output {
        while self.outputs.len() < count {
            self.add_output(refuter);
        }
        self.outputs[count - 1]
    }

    /// Adds the clause that the output for `count`, from 2 to the size, implies the one before.
    pub fn order(&mut self, refuter: &mut Refuter<'_>, count: usize) {
        let (more, fewer) = (self.at_least(refuter, count), self.at_least(refuter, count - 1));
        refuter.add_implied(
            &[!more.lit, fewer.lit],
            more.implies.into_iter().chain(fewer.implied).map(|id| (1, id)),
        );
    }

    fn add_output(&mut self, refuter: &mut Refuter<'_>) {
        let [left, right] = &mut **self.halves.as_mut().expect("ordered literals have all their outputs");
        let count = self.outputs.len() + 1;
        let (lit, definition) = refuter.define(&unit_terms(&self.lits), count as i64);
        for on_left in count.saturating_sub(right.size())..=count.min(left.size()) {
            let shares = [(&mut *left, on_left), (&mut *right, count - on_left)]
                .into_iter()
                .filter(|&(_, share)| share > 0);
            let causes: Vec<Output> = shares.map(|(half, share)| half.at_least(refuter, share)).collect();
            let clause: Vec<Lit> = causes.iter().map(|cause| !cause.lit).chain([lit]).collect();
            let ids = causes.iter().filter_map(|cause| cause.implies).chain([definition.implied]);
            refuter.add_implied(&clause, ids.map(|id| (1, id)));
        }
        self.outputs.push(Output {
            lit,
            implies: Some(definition.implies),
            implied: Some(definition.implied),
        });
    }
}
