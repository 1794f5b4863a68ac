//! Looks for one solution of a model that lacks bounds, by trying wider and wider ones.

use super::bounds::{Bounds, side};
use super::define::Plan;
use super::encode::Encoder;
use crate::model::{IntegerModel, Product, Term};
use paretoscope_oracle::{Answer, Call, Oracle, Tuning};

/// How far a missing bound is put from the other one, in turn.
const WIDTHS: [i128; 6] = [3, 15, 255, 4095, (1 << 20) - 1, (1 << 32) - 1];
/// The oracle's ticks for each width: about a tenth of a second.
const TICKS: u64 = 8_000_000;
/// Larger models are not tried.
const MOST_TERMS: usize = 100_000;

/// A value for each variable and function. The model's ranges and encodings are overwritten.
pub fn solution(model: &mut IntegerModel, plan: &Plan, bounds: &Bounds) -> Option<Vec<i64>> {
    if model.variables.len() + model.constraints.iter().map(|row| row.terms.len()).sum::<usize>() > MOST_TERMS
    {
        return None;
    }
    for width in WIDTHS {
        for (index, variable) in (0..).zip(&mut model.variables) {
            let most = |upper: bool| {
                let beyond = || width - bounds.most(side(index, !upper)).unwrap_or(0).min(0);
                i64::try_from(bounds.most(side(index, upper)).unwrap_or_else(beyond)).ok()
            };
            variable.range = (-most(false)?, most(true)?);
        }
        let formula = Encoder::new(model, plan).ok()?.formula;
        let mut oracle = Oracle::new(formula.variables(), Tuning::DEFAULT);
        for clause in formula.products().iter().flat_map(Product::clauses) {
            oracle.add_clause(&clause);
        }
        for row in formula.constraints() {
            oracle.add_at_least(row.terms(), row.degree);
            if row.equal {
                let opposite = row.terms().map(|term| Term::new(term.weight, !term.lit));
                oracle.add_at_least(opposite, row.weights.iter().sum::<i64>() - row.degree);
            }
        }
        oracle.begin(Call::default());
        if oracle.resume(TICKS) == Some(Answer::Satisfiable) {
            let values = model.values(&oracle.model(formula.variables()));
            return model.check(&values).ok().and(model.with_functions(&values)).map(Vec::from);
        }
    }
    None
}
