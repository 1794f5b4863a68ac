//! The free variables of a domain as choices, which are the layers of a decision diagram.

use super::domain::Domain;
use crate::model::Lit;
use crate::sorting::Sorting;

/// Exactly one of `options` is true. Either they are a variable's two literals, or they are among
/// `group`, the free literals of an exactly-one group, and all its others are false.
pub struct Choice {
    pub options: Vec<Lit>,
    pub group: Vec<Lit>,
}

pub fn choices(domain: &Domain) -> Vec<Choice> {
    let problem = domain.problem;
    let grouped = |&row: &usize| {
        let group: Vec<Lit> = problem.rows[row].lits().filter(|lit| domain.is_free(lit.var())).collect();
        (!group.is_empty()).then(|| Choice { options: group.clone(), group })
    };
    let singles = domain.free().filter(|&var| !problem.is_grouped(var));
    let single =
        singles.map(|var| Choice { options: vec![var.positive(), var.negative()], group: Vec::new() });
    let mut choices: Vec<Choice> = problem.groups.iter().filter_map(grouped).chain(single).collect();
    choices.order_by_key(|choice| choice.options[0]);
    choices
}
