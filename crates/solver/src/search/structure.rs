//! Finds the variables that together encode one choice among several values: the exactly-one groups.

use rustc_hash::FxHashSet;

use crate::model::{Constraint, Formula, Lit};

/// The exactly-one constraints of a formula, by their indices. [`super::Context::structure`] keeps that of
/// the instance.
#[derive(Default)]
pub struct Structure {
    /// Every equality that says that exactly one of its literals is true. They may overlap, as the rows and
    /// columns of a permutation do.
    pub equalities: Vec<usize>,
    /// Constraints of whose literals, two or more, exactly one is true in any solution. They share no variable
    /// and hold no product. Earlier constraints win, and equalities win over a clause that is paired with an
    /// at-most-one constraint.
    pub groups: Vec<usize>,
}

impl Structure {
    pub fn of(formula: &Formula) -> Self {
        let is_at_most_one = |row: &Constraint| {
            row.lits.len() > 2
                && row.degree + 1 == row.lits.len() as i64
                && row.weights.iter().all(|&w| w == 1)
        };
        let at_most_one: FxHashSet<Vec<Lit>> = formula
            .constraints()
            .filter(is_at_most_one)
            .map(|row| row.lits.iter().map(|&lit| !lit).collect())
            .collect();
        let rows = (0..formula.constraints().len()).map(|index| (index, formula.constraint(index)));
        let equalities: Vec<usize> =
            rows.clone().filter(|(_, row)| row.is_exactly_one()).map(|(index, _)| index).collect();
        let pairs = rows.filter(|(_, row)| at_most_one.contains(row.lits) && row.is_clause());

        let mut taken = vec![false; formula.variables()];
        formula.products().iter().for_each(|product| taken[product.var.index()] = true);
        let mut groups = Vec::new();
        for index in equalities.iter().copied().chain(pairs.map(|(index, _)| index)) {
            let lits = formula.constraint(index).lits;
            if lits.len() > 1 && lits.iter().all(|lit| !taken[lit.var().index()]) {
                lits.iter().for_each(|lit| taken[lit.var().index()] = true);
                groups.push(index);
            }
        }
        Self { equalities, groups }
    }

    /// The literals of all `equalities`, with repeats.
    pub fn choices<'a>(&'a self, formula: &'a Formula) -> impl Iterator<Item = Lit> + 'a {
        self.equalities.iter().flat_map(|&index| formula.constraint(index).lits).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::formula_from;

    #[test]
    fn groups_are_disjoint_and_equalities_come_first() {
        let formula = formula_from(
            "a + b + c >= 1; a + b + c <= 1; c + d = 1; 2 d + 2 e = 2; f + g + h >= 1; f + g + h <= 1; i + j >= 1;",
        );
        let structure = Structure::of(&formula);
        assert_eq!((structure.equalities, structure.groups), (vec![2, 3], vec![2, 4]));
    }
}
