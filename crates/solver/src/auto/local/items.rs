//! The variables of a packing or a covering, as items that are taken or left.

use crate::model::{Assignment, Formula, Lit, Var};

pub struct Items {
    /// The literal that takes each item; the item's number is its variable's.
    taken: Vec<Lit>,
    /// By objective: the cost when nothing is taken, and what taking each item adds to it.
    pub bases: Vec<f64>,
    pub costs: Vec<Vec<f64>>,
}

/// The one literal of each variable that the constraints have, if the formula is linear and none has both. For a variable
/// in no constraint, it is the literal that some objective pays for.
pub fn constrained_literals(formula: &Formula) -> Option<Vec<Lit>> {
    if formula.has_ratios() || !formula.products().is_empty() || formula.objectives.is_empty() {
        return None;
    }
    let mut found = vec![None; formula.variables()];
    let mut agrees = |lit: Lit| *found[lit.var().index()].get_or_insert(lit) == lit;
    if !formula.constraints().all(|row| !row.equal && row.lits.iter().copied().all(&mut agrees)) {
        return None;
    }
    formula
        .objectives
        .iter()
        .flat_map(|objective| &objective.linear.terms)
        .for_each(|term| _ = agrees(term.lit));
    Some(found.iter().enumerate().map(|(index, lit)| lit.unwrap_or(Var::new(index).positive())).collect())
}

impl Items {
    pub fn new(formula: &Formula, taken: Vec<Lit>) -> Self {
        let (mut bases, mut costs) = (Vec::new(), Vec::new());
        for objective in &formula.objectives {
            let (mut base, mut added) = (objective.linear.constant as f64, vec![0.0; taken.len()]);
            for term in &objective.linear.terms {
                let (item, weight) = (term.lit.var().index(), term.weight as f64);
                let is_paid_if_taken = term.lit == taken[item];
                base += if is_paid_if_taken { 0.0 } else { weight };
                added[item] += if is_paid_if_taken { weight } else { -weight } / objective.scale as f64;
            }
            bases.push(base / objective.scale as f64);
            costs.push(added);
        }
        Self { taken, bases, costs }
    }

    pub fn len(&self) -> usize {
        self.taken.len()
    }

    pub fn taken_in<'a>(&'a self, assignment: &'a Assignment) -> impl Iterator<Item = usize> + 'a {
        (0..self.len()).filter(|&item| assignment.holds(self.taken[item]))
    }

    pub fn assignment(&self, is_taken: impl Fn(usize) -> bool) -> Assignment {
        Assignment::from_fn(self.len(), |var| is_taken(var.index()) == self.taken[var.index()].is_positive())
    }
}

/// A covering with `min` and `>=`, or a packing with `max` and `<=`.
#[cfg(test)]
pub fn random_rows(random: &mut crate::random::Random, sense: &str, relation: &str) -> String {
    let mut text = String::new();
    for _ in 0..1 + random.below(3) {
        let terms: String = (0..11).map(|item| format!("+{} x{item} ", 1 + random.below(30))).collect();
        text += &format!("{sense}: {terms};\n");
    }
    for _ in 0..9 {
        let mut items: Vec<usize> = (0..11).collect();
        random.shuffle(&mut items);
        let terms: String = items[..2 + random.below(3)].iter().map(|item| format!("+1 x{item} ")).collect();
        text += &format!("{terms}{relation} 1 ;\n");
    }
    text
}
