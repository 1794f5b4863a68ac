//! Lazy constraints, for formulas such as a tour with every short cycle forbidden: constraints so many
//! that each flip would touch thousands, though few of them ever matter.

use crate::model::{Assignment, Formula};
use crate::sorting::Sorting;

/// Inequalities that moves ignore. Each is checked before a solution is kept, and wakes once it is broken.
pub struct LazyConstraints {
    /// Shortest first.
    rows: Vec<u32>,
    /// Those found broken, until the search takes them on.
    pub activated: Vec<u32>,
}

impl LazyConstraints {
    /// Defers all but the shortest inequalities of a very dense formula, and none of any other.
    pub fn new(formula: &Formula) -> Self {
        let (variables, rows) = (formula.variables(), formula.constraints());
        let is_dense = rows.len() > 10 * variables && formula.terms() > 100 * variables;
        let mut deferred = Vec::new();
        if is_dense && formula.products().is_empty() {
            deferred.extend((0..).zip(rows).filter(|(_, row)| !row.equal).map(|(index, _)| index));
            deferred.order_by_key(|&row| formula.constraint(row as usize).lits.len());
            deferred.drain(..deferred.len().min(4 * variables));
        }
        Self { rows: deferred, activated: Vec::new() }
    }

    pub fn rows(&self) -> &[u32] {
        &self.rows
    }

    /// Whether `values` satisfy every lazy row. It adds the terms that it reads to `effort`.
    pub fn allows(&mut self, formula: &Formula, values: &Assignment, effort: &mut u64) -> bool {
        let mut is_broken = |&row: &u32| {
            let row = formula.constraint(row as usize);
            *effort += 4 + row.lits.len() as u64;
            !row.holds(values)
        };
        if self.activated.iter().any(&mut is_broken) {
            return false;
        }
        let broken = self.rows.iter().position(is_broken);
        self.activated.extend(broken.map(|place| self.rows.remove(place)));
        broken.is_none()
    }
}
