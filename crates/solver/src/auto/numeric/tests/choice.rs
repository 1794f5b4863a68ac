//! Each rule by which an instance's structure chooses an engine, on both sides of its threshold.

use super::super::{Engine, Fit};
use crate::model::Instance;
use crate::random::Random;
use crate::testing::*;

fn choice(instance: Instance) -> Option<(Engine, Fit)> {
    Engine::choose(&context(&instance))
}

fn choice_for(text: &str) -> Option<(Engine, Fit)> {
    choice(Instance::Formula(formula_from(text)))
}

/// A sum over `x0`, `x1`, … with this many different weights.
fn sum(variables: usize, weights: usize) -> String {
    (0..variables).map(|index| format!("+{} x{index} ", 1 + index % weights)).collect()
}

/// Clauses that chain this many variables, from `x0` on.
fn clauses(variables: usize) -> String {
    (1..variables).map(|index| format!("x{} + x{index} >= 1;", index - 1)).collect()
}

fn objectives(count: usize, sum: &str) -> String {
    format!("min: {sum};").repeat(count)
}

#[test]
fn rows_without_clauses_go_to_branch_and_bound() {
    let knapsack = |count| format!("{}{} <= 40;", objectives(count, &sum(100, 1)), sum(100, 9));
    assert_eq!(choice_for(&knapsack(5)), Some((Engine::Branch, Fit::Best)));
    assert_eq!(choice_for(&knapsack(6)), Some((Engine::Branch, Fit::Share)));
    assert_eq!(choice_for(&knapsack(8)), Some((Engine::Branch, Fit::Share)));
    assert_eq!(choice_for(&knapsack(9)), None);
}

#[test]
fn clauses_go_to_it_first_only_with_many_weights_on_enough_terms() {
    let fit = |weights, variables| choice_for(&(objectives(2, &sum(20, weights)) + &clauses(variables)));
    assert_eq!(fit(8, 80), Some((Engine::Branch, Fit::Best)));
    assert_eq!(fit(7, 80), Some((Engine::Branch, Fit::Unlikely)));
    assert_eq!(fit(8, 81), Some((Engine::Branch, Fit::Share)));
    assert_eq!(fit(7, 10_002), None);
}

#[test]
fn ratios_are_enumerated_while_the_groups_leave_few_assignments() {
    let ratio = |variables| format!("min: ( {} ) / ( 1 + x0 );", sum(variables, 3));
    assert_eq!(choice_for(&ratio(45)), Some((Engine::Enumerate, Fit::Best)));
    assert_eq!(choice_for(&ratio(46)), Some((Engine::Enumerate, Fit::Share)));
    assert_eq!(choice_for(&ratio(91)), None);
    let one_of_sixty = format!("{}{} = 1;", ratio(91), sum(60, 1));
    assert_eq!(choice_for(&one_of_sixty), Some((Engine::Enumerate, Fit::Best)));
}

#[test]
fn many_objectives_over_few_variables_are_enumerated() {
    assert_eq!(choice_for(&objectives(9, &sum(45, 9))), Some((Engine::Enumerate, Fit::Share)));
    assert_eq!(choice_for(&objectives(9, &sum(46, 9))), None);
}

#[test]
fn only_a_small_fleet_goes_to_the_dynamic_program() {
    let mut random = Random::new(5);
    let mut fleet = |vms| choice(Instance::Vmc(random_vmc(&mut random, 4, vms)));
    assert_eq!((fleet(8), fleet(60)), (Some((Engine::Placement, Fit::Best)), None));
}
