//! Tells from an instance's structure which engine suits it, and how well.

use super::enumerate::pair_products;
use super::{Engine, placement};
use crate::model::{Formula, Objective, Vmc};
use crate::search::Structure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// Counting with clauses will probably win.
    Unlikely,
    /// It may win or lose against clause learning: worth a share of the time.
    Share,
    /// Clearly the right tool.
    Best,
}

/// Beyond these, one pivot takes too long or the tables too much memory.
const MOST_TERMS: usize = 1_500_000;
const MOST_COSTS: usize = 400_000;
/// Boxes multiply with the objectives: beyond the first number they are a burden, beyond the second too many.
const OBJECTIVES: [usize; 2] = [5, 8];
/// Enumeration finishes in seconds or minutes up to about two to the first power of assignments, and only
/// with luck up to the second.
const ENUMERABLE: [f64; 2] = [45.0, 90.0];
/// Likewise for the steps of dynamic programming over sets of VMs.
const PLACEABLE: [f64; 2] = [2e7, 2e9];

pub fn for_vmc(vmc: &Vmc) -> Option<(Engine, Fit)> {
    let steps = placement::steps(vmc).filter(|&steps| steps <= PLACEABLE[1])?;
    Some((Engine::Placement, if steps <= PLACEABLE[0] { Fit::Best } else { Fit::Share }))
}

pub fn for_formula(formula: &Formula, structure: &Structure) -> Option<(Engine, Fit)> {
    let objectives = formula.objectives.len();
    let sums: usize = formula.objectives.iter().map(|objective| 1 + 2 * objective.ratios.len()).sum();
    if objectives == 0
        || formula.terms() > MOST_TERMS
        || formula.variables().saturating_mul(sums) > MOST_COSTS
    {
        return None;
    }
    let (products, plain) = (formula.products().len(), formula.variables() - formula.products().len());
    let quadratic = products > plain && pair_products(formula).iter().filter(|&&pair| pair).count() > plain;
    let bits = assignment_bits(formula, structure);
    if formula.has_ratios() || quadratic {
        let fit = if bits <= ENUMERABLE[0] { Fit::Best } else { Fit::Share };
        return (bits <= ENUMERABLE[1]).then_some((Engine::Enumerate, fit));
    }
    if objectives > OBJECTIVES[0] && bits <= ENUMERABLE[0] {
        return Some((Engine::Enumerate, Fit::Share));
    }
    let clauses = products + formula.constraints().filter(|row| row.is_clause()).count();
    let weighted = formula.objectives.iter().filter(|objective| is_weighted(objective)).count();

    // Variables that cost nothing are mostly those of an encoding, whose relaxation is weak.
    let priced = formula.objectives.iter().map(|objective| objective.linear.terms.len()).sum::<usize>();
    let direct = 2 * weighted >= objectives && 2 * priced >= formula.variables() && products <= plain;
    let numeric = direct || clauses == 0 && formula.constraints().len() <= plain;
    if numeric && objectives <= OBJECTIVES[0] {
        Some((Engine::Branch, Fit::Best))
    } else {
        (objectives <= OBJECTIVES[1] && (weighted > 0 || formula.terms() <= 20_000)).then_some((
            Engine::Branch,
            if weighted > 0 || clauses == 0 { Fit::Share } else { Fit::Unlikely },
        ))
    }
}

/// Whether it has so many different weights that counting, which clause learning does well, falls short.
fn is_weighted(objective: &Objective) -> bool {
    let mut weights = Vec::new();
    objective.linear.terms.iter().any(|term| {
        if !weights.contains(&term.weight) {
            weights.push(term.weight);
        }
        weights.len() > 7
    })
}

/// The binary logarithm of the number of assignments with one true literal in each group.
fn assignment_bits(formula: &Formula, structure: &Structure) -> f64 {
    let sizes = structure.groups.iter().map(|&row| formula.constraint(row).lits.len() as f64);
    let plain = (formula.variables() - formula.products().len()) as f64;
    sizes.fold(plain, |bits, size| bits + (libm::log2(size) - size))
}
