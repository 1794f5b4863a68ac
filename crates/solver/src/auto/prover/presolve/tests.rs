//! Each step of presolve by itself, and all of them together, against brute force.

use std::collections::BTreeSet;

use super::*;
use crate::model::{Instance, Linear, Objective};
use crate::random::Random;
use crate::testing::*;

/// A random formula in the making.
struct Draft {
    random: Random,
    formula: Formula,
}

impl Draft {
    fn new(seed: u64, variables: usize) -> Self {
        let mut formula = Formula::default();
        for number in 0..variables {
            formula.add_variable(&format!("x{number}"));
        }
        Self { random: Random::new(seed), formula }
    }

    /// Literals of the first `among` variables.
    fn lits(&mut self, count: usize, among: usize) -> Vec<Lit> {
        (0..count).map(|_| Var::new(self.random.below(among)).lit(self.random.chance(0.5))).collect()
    }

    fn at_least(&mut self, degree: i64, lits: &[Lit]) {
        let mut terms = lits.iter().map(|&lit| Term::new(1, lit)).collect();
        self.formula.add_constraint(&mut terms, Relation::AtLeast, degree, 0).unwrap();
    }

    /// Adds two objectives of about `terms` terms each.
    fn finish(mut self, terms: usize) -> Formula {
        for _ in 0..2 {
            let lits = self.lits(terms, self.formula.variables());
            let terms = lits.into_iter().map(|lit| Term::new(self.random.between(1, 5), lit)).collect();
            self.formula.objectives.push(Objective::new("f", Linear::new(terms, 0).unwrap()));
        }
        self.formula
    }
}

/// Weighted constraints and products, with unit clauses that settle some of their terms.
fn with_units(seed: u64) -> Formula {
    let mut draft = Draft::new(seed, 0);
    draft.formula = random_formula(&mut draft.random, Shape { products: true, ..Shape::linear(6, 0) });
    let factors = draft.lits(3, 6);
    draft.formula.add_product(&factors);
    for lit in draft.lits(seed as usize % 3, draft.formula.variables()) {
        draft.at_least(1, &[lit]);
    }
    draft.finish(5)
}

/// Clauses, many of which are an earlier one with more literals, or with one or two signs changed.
fn with_similar_clauses(seed: u64) -> Formula {
    let mut draft = Draft::new(seed, 7);
    for _ in 0..1 + draft.random.below(4) {
        let mut clause = draft.lits(2 + seed as usize % 3, 7);
        for _ in 0..3 {
            draft.at_least(1, &clause);
            clause.iter_mut().filter(|_| draft.random.chance(0.3)).for_each(|lit| *lit = !*lit);
            let more = draft.random.below(2);
            clause.extend(draft.lits(more, 7));
        }
    }
    draft.finish(3)
}

/// Gates and short clauses, with objectives over a few of the variables, so that most may go.
fn circuit_like(seed: u64) -> Formula {
    let mut draft = Draft::new(seed, 9);
    for _ in 0..3 + draft.random.below(12) {
        let lits = draft.lits(4, 9);
        match draft.random.below(30) {
            0 => draft.at_least(1, &lits[..1]),
            1 => draft.at_least(2, &lits),
            2..=9 => {
                draft.at_least(1, &lits[..3]);
                lits[1..3].iter().for_each(|&input| draft.at_least(1, &[!lits[0], !input]));
            }
            kind => draft.at_least(1, &lits[..2 + kind % 3]),
        }
    }
    draft.finish(3)
}

/// Each literal of the later variables, of either sign, may take one of two roles: a set of clauses over the first
/// four. So a variable can be one twin by its positive literal and another by its negative one.
fn with_twins(seed: u64) -> Formula {
    let mut draft = Draft::new(seed, 10);
    let mut rest = |_| {
        let length = 1 + draft.random.below(2);
        draft.lits(length, 4)
    };
    let roles: [Vec<Vec<Lit>>; 2] = [1, 2].map(|clauses| (0..clauses).map(&mut rest).collect());
    for lit in (8..20).map(Lit::from_index) {
        for rest in roles.get(draft.random.below(3)).into_iter().flatten() {
            draft.at_least(1, &[&[lit], &rest[..]].concat());
        }
    }
    for _ in 0..draft.random.below(3) {
        let (degree, lits) = (1 + usize::from(draft.random.chance(0.3)), draft.lits(3, 10));
        draft.at_least(degree as i64, &lits[..degree + 1]);
    }
    draft.finish(4)
}

fn run<T>(search: impl Future<Output = T>) -> T {
    drive(search, 1000).unwrap()
}

/// Presolve with only one step. `step` returns the twins that it has merged.
fn presolve_by(
    original: &Formula,
    step: impl FnOnce(&Context, &mut Clauses, &mut Removed) -> Vec<(Lit, Lit)>,
) -> (Context, Presolved) {
    let cx = context(&Instance::Formula(original.clone()));
    let (mut clauses, mut removed) = (run(Clauses::of(&cx, original)), Removed::default());
    let twins = step(&cx, &mut clauses, &mut removed);
    let (formula, originals) = run(renumber(&cx, original, &clauses, &twins));
    let fixed = Assignment::from_fn(original.variables(), |var| clauses.is_true(var.positive()));
    (cx, Presolved { formula, originals, fixed, removed, symmetries: 0 })
}

/// Asserts that each model that is left leads back to one of the original with the same costs. Returns the costs that
/// the original's models have, and those that are left.
fn costs_before_and_after(
    original: &Formula,
    (cx, presolved): &(Context, Presolved),
    seed: u64,
) -> [BTreeSet<Vec<i64>>; 2] {
    let restored_costs = |model: &Assignment| {
        let (whole, costs) = (presolved.restore(cx, model), values(&presolved.formula, model));
        let mut derived = whole.clone();
        original.derive_products(&mut derived);
        assert!(derived == whole && original.check(&whole).is_ok(), "seed {seed}");
        assert_eq!(values(original, &whole), costs, "seed {seed}");
        let mut kept = (0..presolved.kept_variables()).map(Var::new);
        assert!(kept.all(|var| presolved.value_in(&whole, var) == model.value(var)), "seed {seed}");
        costs
    };
    [
        all_models(original).iter().map(|model| values(original, model)).collect(),
        all_models(&presolved.formula).iter().map(restored_costs).collect(),
    ]
}

/// For the steps that keep every model. A variable that drops out without being fixed is free.
fn assert_models_stay(original: &Formula, result: &(Context, Presolved), fixed: usize, seed: u64) {
    let [before, after] = costs_before_and_after(original, result, seed);
    assert_eq!(before, after, "seed {seed}");
    let free = original.variables() - result.1.originals.len() - fixed;
    assert_eq!(all_models(&result.1.formula).len() << free, all_models(original).len(), "seed {seed}");
}

fn count_fixed(original: &Formula, clauses: &Clauses) -> usize {
    (0..2 * original.variables()).filter(|&index| clauses.is_true(Lit::from_index(index))).count()
}

#[test]
fn propagation_keeps_every_model() {
    assert_hits(&["a fixed literal", "a row that became a clause"], 400, |seed| {
        let (original, mut fixed) = (with_units(seed), 0);
        let result = presolve_by(&original, |_, clauses, _| {
            fixed = count_fixed(&original, clauses);
            hit_if(fixed > 0, "a fixed literal");
            hit_if(
                clauses.rows.len() < original.constraints().filter(|row| !row.is_clause()).count(),
                "a row that became a clause",
            );
            Vec::new()
        });
        assert_models_stay(&original, &result, fixed, seed);
    });
}

#[test]
fn subsumption_keeps_every_model() {
    assert_hits(&["a subsumed clause", "a shortened clause"], 300, |seed| {
        let (original, mut fixed) = (with_similar_clauses(seed), 0);
        let result = presolve_by(&original, |cx, clauses, _| {
            run(clauses.subsume_with_fresh(cx));
            fixed = count_fixed(&original, clauses);
            Vec::new()
        });
        assert_models_stay(&original, &result, fixed, seed);
    });
}

#[test]
fn elimination_keeps_every_cost_vector() {
    assert_hits(&["an eliminated variable", "an eliminated gate"], 400, |seed| {
        let original = circuit_like(seed);
        let result = presolve_by(&original, |cx, clauses, removed| {
            run(clauses.eliminate_variables(cx, removed));
            Vec::new()
        });
        let [before, after] = costs_before_and_after(&original, &result, seed);
        assert_eq!(before, after, "seed {seed}");
    });
}

#[test]
fn merging_twins_keeps_the_front() {
    assert_hits(&["twins", "a literal that can no longer be a twin"], 500, |seed| {
        let original = with_twins(seed);
        let result = presolve_by(&original, |cx, clauses, removed| {
            let twins = run(clauses.merge_twins(cx, &original, removed));
            hit_if(!twins.is_empty(), "twins");
            twins
        });
        let [before, after] = costs_before_and_after(&original, &result, seed);
        assert_eq!(nondominated(before), nondominated(after), "seed {seed}");
    });
}

fn presolve(original: &Formula) -> (Context, Presolved) {
    let cx = context(&Instance::Formula(original.clone()));
    let presolved = run(Presolved::new(&cx, original));
    (cx, presolved)
}

#[test]
fn all_steps_together_keep_the_front() {
    assert_hits(&["a worthwhile presolve"], 400, |seed| {
        let original = [with_units, with_similar_clauses, circuit_like, with_twins][seed as usize % 4](seed);
        let result = presolve(&original);
        let [before, after] = costs_before_and_after(&original, &result, seed);
        assert_eq!(nondominated(before), nondominated(after), "seed {seed}");
        let (cx, presolved) = &result;
        all_models(&presolved.formula).into_iter().for_each(|model| offer(cx, model, Some(presolved)));
        let costs = all_models(&original).into_iter().map(|model| original.costs(&model).unwrap());
        assert_eq!(archived(cx), nondominated(costs), "seed {seed}");
        hit_if(presolved.is_worthwhile(&original), "a worthwhile presolve");
    });
}

#[test]
fn repeated_rows_of_a_table_become_one_of_their_joint_weight() {
    let (_, presolved) = presolve(&formula_from(
        "min: a + b; min: e + f + g + h;
         e + y + z >= 1; ~y + ~a >= 1; ~z + ~b >= 1; f + v + w >= 1; ~v + ~a >= 1; ~w + ~b >= 1; g + a >= 1; h + a >= 1;",
    ));
    let weights: Vec<i64> =
        presolved.formula.objectives[1].linear.terms.iter().map(|term| term.weight).collect();
    assert_eq!(weights, [2, 2]);
}

#[test]
fn a_literal_whose_negation_has_taken_over_a_weight_is_no_twin() {
    // `b` merges into `a`. If `c` then merged into `~a`, one of the two would have to be paid for.
    let (_, Presolved { formula, .. }) =
        presolve(&formula_from("a + y >= 1; b + y >= 1; ~a + z >= 1; c + z >= 1; min: b + c;"));
    assert_eq!(all_models(&formula).iter().map(|model| values(&formula, model)).min(), Some(vec![0]));
}
