//! Surrogate constraints: one weighted sum of a few inequalities, with about the least slack that any has.
//!
//! Propagating it fixes variables by their reduced costs, as a linear relaxation would. Any multipliers give a valid
//! constraint, so the floating point in which they are found decides nothing but speed.

use crate::model::{Linear, Term};
use paretoscope_oracle::proof::{Derivation, Id};

/// A formula with more inequalities than this gets none: one sum says little about many.
pub const MOST_ROWS: usize = 8;
pub const ROUNDS: usize = 300;
const LARGEST_MULTIPLIER: f64 = 256.0;

/// `Σ terms ≥ degree`, which the proof has as `id`. If `unless` is given, it is a further term there.
#[derive(Clone)]
pub struct Row {
    pub terms: Vec<Term>,
    pub degree: i64,
    pub unless: Option<Term>,
    pub id: Id,
}

impl Row {
    fn total(&self) -> f64 {
        self.terms.iter().map(|term| term.weight as f64).sum::<f64>().max(1.0)
    }
}

/// Subgradient descent on the sum's slack, over shares of the rows that add up to 1.
fn multipliers(rows: &[Row], variables: usize) -> Vec<f64> {
    let totals: Vec<f64> = rows.iter().map(Row::total).collect();
    let (mut shares, mut best) = (vec![1.0 / rows.len() as f64; rows.len()], (f64::INFINITY, Vec::new()));
    for round in 0..ROUNDS {
        let factors: Vec<f64> = shares.iter().zip(&totals).map(|(share, total)| share / total).collect();
        let mut gains = vec![0.0; variables];
        for (row, factor) in rows.iter().zip(&factors) {
            for Term { weight, lit } in &row.terms {
                gains[lit.var().index()] += factor * if lit.is_positive() { *weight } else { -weight } as f64;
            }
        }
        let is_chosen = |term: &&Term| (gains[term.lit.var().index()] > 0.0) == term.lit.is_positive();
        let slack = |(row, total): (&Row, &f64)| {
            (row.terms.iter().filter(is_chosen).map(|term| term.weight as f64).sum::<f64>()
                - row.degree as f64)
                / total
        };
        let slacks: Vec<f64> = rows.iter().zip(&totals).map(slack).collect();
        let mean: f64 = shares.iter().zip(&slacks).map(|(share, slack)| share * slack).sum();
        if mean < best.0 {
            best = (mean, factors);
        }
        let steepest = slacks.iter().map(|slack| (slack - mean).abs()).fold(f64::MIN_POSITIVE, f64::max);
        let step = 0.5 / (1.0 + round as f64 / 4.0);
        shares
            .iter_mut()
            .zip(&slacks)
            .for_each(|(share, slack)| *share *= 1.0 - step * (slack - mean) / steepest);
    }
    best.1
}

/// The sum, as what must be at least 0, and its derivation. `None` if its numbers would be too large.
pub fn of(rows: &[Row], variables: usize) -> Option<(Linear, Derivation)> {
    let factors = multipliers(rows, variables);
    let largest = factors.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let whole = factors.iter().map(|factor| (factor / largest * LARGEST_MULTIPLIER + 0.5) as i64);
    let used: Vec<(i64, &Row)> = whole.zip(rows).filter(|&(multiple, _)| multiple > 0).collect();
    let (mut terms, mut constant) = (Vec::new(), 0i64);
    for &(multiple, row) in &used {
        for term in row.terms.iter().chain(&row.unless) {
            terms.push(Term::new(term.weight.checked_mul(multiple)?, term.lit));
        }
        constant = constant.checked_sub(row.degree.checked_mul(multiple)?)?;
    }
    let sum = Linear::new(terms, constant).ok().filter(|_| used.len() > 1)?;
    Some((sum, Derivation::sum(used.iter().map(|&(multiple, row)| (multiple, row.id)))))
}
