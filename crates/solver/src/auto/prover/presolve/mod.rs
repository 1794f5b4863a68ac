//! Presolve: a smaller formula with the same front, and the way back from its models.
//!
//! Only clauses are rewritten. A variable of an objective or of another kind of constraint is frozen: it stays, unless
//! a twin takes over its weight. Every model of either formula has one of the other with no greater loads, so they agree on
//! which boxes are empty.
//!
//! Eén and Biere, *Effective Preprocessing in SAT through Variable and Clause Elimination* (SAT 2005).

mod clauses;
mod eliminate;
mod subsume;
#[cfg(test)]
mod tests;
mod twins;

use super::symmetry;
use crate::auto::ablation::uses;
use crate::model::{Assignment, Formula, Lit, Relation, Solution, Term, Var};
use crate::search::Context;
use clauses::Clauses;
use eliminate::Removed;

/// A presolved formula without symmetries is worth a new start if it has less than this part of the variables.
const WORTHWHILE: f64 = 0.8;
/// The first variable of a presolved formula is true. It carries the weight of the objectives' fixed terms.
const TRUTH: Var = Var::new(0);

pub struct Presolved {
    pub formula: Formula,
    /// The original's variables for those that follow [`TRUTH`] in `formula`. Any further ones break symmetries.
    originals: Vec<Var>,
    /// The original's variables with the fixed ones set.
    fixed: Assignment,
    removed: Removed,
    symmetries: usize,
}

impl Presolved {
    /// `original` has no circuit and no ratios.
    pub async fn new(cx: &Context, original: &Formula) -> Self {
        let mut clauses = Clauses::of(cx, original).await;
        let mut removed = Removed::default();
        let twins = if uses(cx, "Twins") {
            clauses.merge_twins(cx, original, &mut removed).await
        } else {
            Vec::new()
        };
        if uses(cx, "Variable elimination") {
            clauses.eliminate_variables(cx, &mut removed).await;
        }
        let (mut formula, originals) = renumber(cx, original, &clauses, &twins).await;
        let symmetries =
            if uses(cx, "Symmetry breaking") { symmetry::break_in(cx, &mut formula).await } else { 0 };
        cx.count("presolves", 1);
        cx.count("twin_literals", twins.len() as u64);
        cx.count("symmetry_generators", symmetries as u64);
        let fixed = Assignment::from_fn(original.variables(), |var| clauses.is_true(var.positive()));
        Self { formula, originals, fixed, removed, symmetries }
    }

    pub fn is_worthwhile(&self, original: &Formula) -> bool {
        self.symmetries > 0 || (self.originals.len() as f64) < WORTHWHILE * original.variables() as f64
    }

    /// How many of the first variables of `formula` have a value in a model of the original.
    pub fn kept_variables(&self) -> usize {
        1 + self.originals.len()
    }

    pub fn value_in(&self, model: &Assignment, kept: Var) -> bool {
        kept == TRUTH || model.value(self.originals[kept.index() - 1])
    }

    /// The original's model that a model of `formula` stands for.
    pub fn restore(&self, cx: &Context, model: &Assignment) -> Assignment {
        let mut whole = self.fixed.clone();
        let kept = model.true_vars().skip(1).filter_map(|var| self.originals.get(var.index() - 1));
        kept.for_each(|var| whole.set(var.positive()));
        self.removed.restore(cx, &mut whole);
        whole
    }
}

/// What is left of `original`, over the variables that are still in use; and those variables.
async fn renumber(
    cx: &Context,
    original: &Formula,
    clauses: &Clauses,
    twins: &[(Lit, Lit)],
) -> (Formula, Vec<Var>) {
    let mut formula = Formula::default();
    let (mut renamed, mut originals) = (vec![TRUTH; original.variables()], Vec::new());
    formula.add_variable("");
    for var in (0..original.variables()).map(Var::new).filter(|&var| clauses.is_in_use(var)) {
        renamed[var.index()] = formula.add_variable("");
        originals.push(var);
    }
    // The open terms, and the weight of the true ones.
    let split = |all: &mut dyn Iterator<Item = Term>, open: &mut Vec<Term>| {
        let mut satisfied = 0;
        for Term { weight, lit } in all {
            match renamed[lit.var().index()] {
                TRUTH => satisfied += weight * i64::from(clauses.is_true(lit)),
                var => open.push(Term::new(weight, var.lit(lit.is_positive()))),
            }
        }
        satisfied
    };
    let mut terms = vec![Term::new(1, TRUTH.positive())];
    let mut add = |terms: &mut Vec<Term>, relation, degree| {
        formula.add_constraint(terms, relation, degree, 0).expect("its numbers are no larger than before");
    };
    add(&mut terms, Relation::AtLeast, 1);
    for clause in clauses.live() {
        split(&mut clause.iter().map(|&lit: &Lit| Term::new(1, lit)), &mut terms);
        add(&mut terms, Relation::AtLeast, 1);
        cx.work(10 + 2 * clause.len() as u64).await;
    }
    for row in clauses.rows.iter().map(|&index| original.constraint(index)) {
        let degree = row.degree - split(&mut row.terms(), &mut terms);
        if row.equal || degree > 0 {
            add(&mut terms, if row.equal { Relation::Equal } else { Relation::AtLeast }, degree);
        }
        terms.clear();
        cx.work(10 + 2 * row.lits.len() as u64).await;
    }
    formula.objectives.clone_from(&original.objectives);
    for linear in formula.objectives.iter_mut().map(|objective| &mut objective.linear) {
        pass_weights_on(&mut linear.terms, twins, original.variables());
        let paid = split(&mut std::mem::take(&mut linear.terms).into_iter(), &mut linear.terms);
        linear.terms.splice(..0, (paid > 0).then_some(Term::new(paid, TRUTH.positive())));
    }
    (formula, originals)
}

/// Gives each twin's weight to the one that took its place.
fn pass_weights_on(terms: &mut Vec<Term>, twins: &[(Lit, Lit)], variables: usize) {
    let mut weights = vec![0; 2 * variables];
    terms.iter().for_each(|term| weights[term.lit.index()] = term.weight);
    for &(gone, kept) in twins {
        weights[kept.index()] += std::mem::take(&mut weights[gone.index()]);
    }
    let all =
        weights.into_iter().enumerate().map(|(index, weight)| Term::new(weight, Lit::from_index(index)));
    *terms = all.filter(|term| term.weight > 0).collect();
}

/// Offers a model of the instance's formula, or else of its presolved form.
pub fn offer(cx: &Context, model: Assignment, presolved: Option<&Presolved>) {
    let whole = presolved.map(|presolved| presolved.restore(cx, &model));
    cx.offer(Solution::Assignment(whole.unwrap_or(model)));
}
