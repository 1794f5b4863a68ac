//! Which variables of a formula are the bits of one integer.

use crate::model::{Formula, Kind, Term, Var};

pub struct Integers<'a> {
    /// The terms of each integer that has several, as in [`crate::model::IntegerVariable::value`].
    pub all: Vec<&'a [Term]>,
    /// By variable: its place in `all`. Empty if there is none.
    owners: Vec<Option<u32>>,
}

impl<'a> Integers<'a> {
    pub fn new(formula: &'a Formula) -> Self {
        let variables = formula.model.iter().flat_map(|model| &model.variables);
        let encoded =
            variables.filter(|variable| variable.kind != Kind::Defined && variable.value.terms.len() > 1);
        let all: Vec<&[Term]> = encoded.map(|variable| &variable.value.terms[..]).collect();
        let mut owners = vec![None; if all.is_empty() { 0 } else { formula.variables() }];
        for (place, terms) in (0..).zip(&all) {
            terms.iter().for_each(|term| owners[term.lit.var().index()] = Some(place));
        }
        Self { all, owners }
    }

    pub fn of(&self, var: Var) -> Option<&'a [Term]> {
        self.owners.get(var.index())?.map(|place| self.all[place as usize])
    }
}
