//! The constraints as budgets that the options of the choices spend.

use crate::auto::numeric::choices::Choice;
use crate::auto::numeric::domain::Domain;
use crate::model::{Lit, Term};
use crate::sorting::Sorting;

/// What each option of one choice spends beyond the least of them.
pub struct Spending {
    pub choice: usize,
    pub amounts: Vec<i64>,
    /// The greatest of the amounts, which is positive.
    pub most: i64,
}

pub struct Budget {
    /// It is negative if the constraint cannot be met.
    pub left: i64,
    /// It must be spent to the last unit.
    pub is_exact: bool,
    /// It says that one literal implies several others, so it matters only whether anything has been spent.
    pub is_implication: bool,
    pub spendings: Vec<Spending>,
}

impl Budget {
    /// The most that the choices can spend.
    pub fn demand(&self) -> i64 {
        self.spendings.iter().map(|spending| spending.most).sum()
    }
}

/// Every constraint that some combination of the options breaks.
pub fn budgets(domain: &Domain, choices: &[Choice]) -> Vec<Budget> {
    let problem = domain.problem;
    let mut places = vec![None; problem.variables];
    for (choice, Choice { options, .. }) in choices.iter().enumerate() {
        for (option, lit) in options.iter().enumerate() {
            places[lit.var().index()].get_or_insert((choice, option));
        }
    }
    // The false terms spend their weights.
    let budget = |terms: &[Term], mut left: i64| {
        let mut free: Vec<((usize, usize), &Term)> =
            terms.iter().filter_map(|term| Some((places[term.lit.var().index()]?, term))).collect();
        free.order_by_key(|(place, _)| *place);
        let mut spendings = Vec::new();
        for terms in free.chunk_by(|a, b| a.0.0 == b.0.0) {
            let choice = terms[0].0.0;
            let mut amounts = vec![0; choices[choice].options.len()];
            for &((_, option), term) in terms {
                if term.lit == choices[choice].options[option] {
                    left -= term.weight;
                    amounts[option] -= term.weight;
                } else {
                    amounts[option] += term.weight;
                }
            }
            let least = amounts.iter().copied().min().unwrap_or(0);
            amounts.iter_mut().for_each(|amount| *amount -= least);
            left -= least;
            let most = amounts.iter().copied().max().unwrap_or(0);
            spendings.extend((most > 0).then_some(Spending { choice, amounts, most }));
        }
        Budget { left, is_exact: false, is_implication: false, spendings }
    };
    let mut budgets = Vec::new();
    for (index, row) in problem.rows.iter().enumerate() {
        budgets.push(Budget { is_exact: row.equal, ..budget(&row.terms, domain.budget(2 * index)) });
    }
    for lit in domain.free().flat_map(|var| [var.positive(), var.negative()]) {
        let mut terms: Vec<Term> = implied_by(domain, lit).map(|other| Term::new(1, other)).collect();
        let count = terms.len() as i64;
        terms.push(Term::new(count, !lit));
        budgets.push(Budget { is_implication: true, ..budget(&terms, count) });
    }
    budgets.retain(|budget| budget.demand() > budget.left || budget.is_exact && budget.left != 0);
    budgets
}

/// A clause of two literals is two implications. It is listed once, under the literal that implies more.
fn implied_by<'a>(domain: &'a Domain, lit: Lit) -> impl Iterator<Item = Lit> + 'a {
    let implied = &domain.problem.implied;
    let rank = |lit: Lit| (implied[lit.index()].len(), lit);
    let others = implied[lit.index()].iter().copied();
    others.filter(move |&other| domain.is_free(other.var()) && rank(lit) >= rank(!other))
}
