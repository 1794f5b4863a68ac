//! All models of a formula by plain backtracking, which shares no code with the searches that it judges.

use std::collections::BTreeSet;

use crate::model::{Assignment, Formula, Term, Var};

struct Backtracking<'a> {
    formula: &'a Formula,
    /// By variable: its terms, each with the index of its constraint.
    terms: Vec<Vec<(usize, Term)>>,
    /// By constraint: the weight of its true terms, and of its false ones.
    weights: Vec<[i64; 2]>,
    /// By constraint: the most that each of those may come to.
    limits: Vec<[i64; 2]>,
    assignment: Assignment,
    models: Vec<Assignment>,
}

impl Backtracking<'_> {
    /// Adds `sign` times the variable's terms to `weights`. False if that breaks a constraint.
    fn book(&mut self, var: Var, sign: i64) -> bool {
        let mut holds = true;
        for &(row, Term { weight, lit }) in &self.terms[var.index()] {
            let side = usize::from(!self.assignment.holds(lit));
            self.weights[row][side] += sign * weight;
            holds &= self.weights[row][side] <= self.limits[row][side];
        }
        holds
    }

    fn extend(&mut self, index: usize) {
        if index == self.formula.variables() {
            return self.models.push(self.assignment.clone());
        }
        let var = Var::new(index);
        let product = self.formula.product(var);
        let forced = product.map(|product| product.factors.iter().all(|&lit| self.assignment.holds(lit)));
        for value in [false, true].into_iter().filter(|&value| forced != Some(!value)) {
            self.assignment.set(var.lit(value));
            if self.book(var, 1) {
                self.extend(index + 1);
            }
            self.book(var, -1);
        }
    }
}

/// Every assignment that keeps the constraints and gives each product the value of its factors.
pub fn all_models(formula: &Formula) -> Vec<Assignment> {
    let (mut terms, mut limits) = (vec![Vec::new(); formula.variables()], Vec::new());
    for (index, row) in formula.constraints().enumerate() {
        row.terms().for_each(|term| terms[term.lit.var().index()].push((index, term)));
        let total: i64 = row.weights.iter().sum();
        limits.push([if row.equal { row.degree } else { total }, total - row.degree]);
    }
    if limits.iter().flatten().any(|&limit| limit < 0) {
        return Vec::new();
    }
    let (weights, assignment) = (vec![[0; 2]; limits.len()], Assignment::new(formula.variables()));
    let mut search = Backtracking { formula, terms, weights, limits, assignment, models: Vec::new() };
    search.extend(0);
    search.models
}

/// The value of each objective's linear part.
pub fn values(formula: &Formula, model: &Assignment) -> Vec<i64> {
    formula.objectives.iter().map(|objective| objective.linear.value(model)).collect()
}

/// The vectors that no other one dominates, sorted.
pub fn nondominated<T: Ord>(vectors: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    let mut front: Vec<Vec<T>> = Vec::new();
    for vector in BTreeSet::from_iter(vectors) {
        if !front.iter().any(|kept| kept.iter().zip(&vector).all(|(a, b)| a <= b)) {
            front.push(vector);
        }
    }
    front
}

#[test]
fn backtracking_finds_what_trying_every_assignment_finds() {
    use super::{Shape, feasible_points, random_formula};
    use crate::model::{Instance, Solution};

    for seed in 0..100 {
        let shape = Shape { products: seed % 2 == 0, ..Shape::linear(6, 1) };
        let formula = random_formula(&mut crate::random::Random::new(seed), shape);
        let models: Vec<Solution> = all_models(&formula).into_iter().map(Solution::Assignment).collect();
        let points = feasible_points(&Instance::Formula(formula));
        assert_eq!(models.len(), points.len(), "seed {seed}");
        assert!(points.iter().all(|point| models.contains(&point.solution)), "seed {seed}");
    }
}
