//! Symmetry breaking against brute force.

use std::collections::BTreeSet;

use super::*;
use crate::model::{Cost, Instance, Linear, Objective, Point, Solution};
use crate::random::Random;
use crate::testing::*;

/// Three rows of three variables that can be permuted. At times a last clause spoils some of that.
fn with_like_rows(random: &mut Random) -> Formula {
    let mut formula = Formula::default();
    let mut cells: Vec<Lit> =
        (0..9).map(|number| formula.add_variable(&format!("x{number}")).lit(random.chance(0.7))).collect();
    random.shuffle(&mut cells);
    let orders = [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [1, 0, 2], [2, 1, 0]];
    // The first three only rotate the rows.
    let orders = &orders[..if random.chance(0.3) { 3 } else { 6 }];
    for _ in 0..1 + random.below(3) {
        let pattern: Vec<(usize, bool, i64)> = (0..2 + random.below(3))
            .map(|_| (random.below(9), random.chance(0.6), random.between(1, 2)))
            .collect();
        let relation = if random.chance(0.1) { Relation::Equal } else { Relation::AtLeast };
        let degree = random.between(1, 2);
        for order in orders {
            let term = |&(cell, sign, weight): &(usize, bool, i64)| {
                let lit = cells[3 * order[cell / 3] + cell % 3];
                Term::new(weight, if sign { lit } else { !lit })
            };
            formula.add_constraint(&mut pattern.iter().map(term).collect(), relation, degree, 0).unwrap();
        }
    }
    if random.chance(0.2) {
        let mut terms = (0..2).map(|_| Term::new(1, cells[random.below(9)])).collect();
        formula.add_constraint(&mut terms, Relation::AtLeast, 1, 0).unwrap();
    }
    for _ in 0..2 {
        let weights = [(); 3].map(|()| random.between(-2, 4));
        let terms = cells.iter().zip(weights.iter().cycle()).map(|(&lit, &weight)| Term::new(weight, lit));
        formula.objectives.push(Objective::new("f", Linear::new(terms.collect(), 0).unwrap()));
    }
    formula
}

/// The costs of every model, with the models that differ only in added variables counted once.
fn models(formula: &Formula, variables: usize) -> BTreeSet<(Vec<Cost>, Vec<Var>)> {
    let points = every_model(formula).into_iter();
    let project = |point: Point| {
        let Solution::Assignment(model) = &point.solution else { unreachable!() };
        let ones = model.true_vars().filter(|var| var.index() < variables).collect();
        (point.costs, ones)
    };
    points.map(project).collect()
}

#[test]
fn models_go_but_every_cost_vector_stays() {
    let (mut before, mut after) = (0, 0);
    for seed in 0..200 {
        let original = with_like_rows(&mut Random::new(seed));
        let (cx, mut broken) = (context(&Instance::Formula(original.clone())), original.clone());
        drive(break_in(&cx, &mut broken), 1000).unwrap();
        if broken.variables() > 16 {
            continue;
        }
        let [all, kept] = [&original, &broken].map(|formula| models(formula, 9));
        assert!(kept.is_subset(&all), "seed {seed}");
        let [all_costs, kept_costs] =
            [&all, &kept].map(|models| models.iter().map(|(costs, _)| costs).collect::<BTreeSet<_>>());
        assert_eq!(kept_costs, all_costs, "seed {seed}");
        (before, after) = (before + all.len(), after + kept.len());
    }
    assert!(before > 5000 && 2 * after < before, "{after} of {before} models are left");
}
