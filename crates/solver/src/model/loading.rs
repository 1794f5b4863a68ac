//! Gives a formula's constraints to an oracle.

use paretoscope_oracle::{NoSubtour, Oracle, Tuning};

use super::{Constraint, Formula, Product, Term};

impl Product {
    pub(crate) fn add_to(&self, oracle: &mut Oracle) {
        let lit = self.var.positive();
        self.factors.iter().for_each(|&factor| oracle.add_clause(&[!lit, factor]));
        oracle.add_clause(&self.factors.iter().map(|&factor| !factor).chain([lit]).collect::<Vec<_>>());
    }
}

impl Constraint<'_> {
    pub(crate) fn add_to(self, oracle: &mut Oracle) {
        if self.is_clause() {
            return oracle.add_clause(self.lits);
        }
        oracle.add_at_least(self.terms(), self.degree);
        if self.equal {
            let total: i64 = self.weights.iter().sum();
            oracle.add_at_least(
                self.terms().map(|term| Term::new(term.weight, !term.lit)),
                total - self.degree,
            );
        }
    }
}

impl Formula {
    /// An oracle with the formula's variables and constraints. A search loads its own, so that it can pause.
    pub(crate) fn oracle(&self) -> Oracle {
        let mut oracle = Oracle::new(self.variables(), Tuning::DEFAULT);
        self.products().iter().for_each(|product| product.add_to(&mut oracle));
        self.constraints().for_each(|constraint| constraint.add_to(&mut oracle));
        if let Some(circuit) = &self.circuit {
            oracle.set_propagator(NoSubtour::new(circuit));
        }
        oracle
    }
}
