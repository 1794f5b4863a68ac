//! A constraint that a search has derived or cut down, and owns.

use crate::model::{Lit, Term};

/// `Σ terms ≥ degree`, or `= degree` if `equal`, with positive weights on distinct variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub terms: Vec<Term>,
    pub degree: i64,
    pub equal: bool,
}

impl Row {
    pub fn clause(lits: impl IntoIterator<Item = Lit>) -> Self {
        Self { terms: lits.into_iter().map(|lit| Term::new(1, lit)).collect(), degree: 1, equal: false }
    }

    pub fn total(&self) -> i64 {
        self.terms.iter().map(|term| term.weight).sum()
    }

    /// The weight that may be false.
    pub fn slack(&self) -> i64 {
        self.total() - self.degree
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> + Clone + '_ {
        self.terms.iter().map(|term| term.lit)
    }

    fn all_weigh(&self, weight: i64) -> bool {
        self.terms.iter().all(|term| term.weight == weight)
    }

    pub fn is_clause(&self) -> bool {
        !self.equal && self.degree == 1 && self.all_weigh(1)
    }

    pub fn is_exactly_one(&self) -> bool {
        self.equal && self.degree > 0 && self.all_weigh(self.degree)
    }

    /// The literals of which this row allows at most one to be true, if that is what it says.
    pub fn at_most_one(&self) -> Option<Vec<Lit>> {
        if self.is_exactly_one() {
            return Some(self.lits().collect());
        }
        (self.degree + 1 == self.terms.len() as i64 && self.all_weigh(1))
            .then(|| self.lits().map(|lit| !lit).collect())
    }

    /// The same sum bounded from the other side.
    pub fn mirrored(&self) -> Self {
        let terms = self.terms.iter().map(|term| Term::new(term.weight, !term.lit)).collect();
        Self { terms, degree: self.slack(), equal: self.equal }
    }
}
