//! `bound-mcs` against brute force.

use super::grid::Grid;
use super::*;
use crate::generate::Recipe;
use crate::model::{Instance, Linear, Term, Var};
use crate::random::Random;
use crate::settings::{Algorithm, Settings};
use crate::testing::*;

fn settings(tolerance: Option<f64>) -> Settings {
    Settings { algorithm: Algorithm::BoundMcs, tolerance, ..Settings::default() }
}

#[test]
fn without_a_tolerance_every_mcs_is_a_point_of_the_front() {
    let mut random = Random::new(1);
    for objectives in (1..=4).cycle().take(80) {
        let instance = signed_instance(&mut random, 9, objectives);
        assert_proves_front(&instance, &settings(None));
        let report = solve(&instance, &settings(None), 1, 20_000).report();
        assert_eq!(report.counters["mcses"], true_front(&instance).len() as u64);
    }
}

#[test]
fn every_gap_holds_and_the_last_is_within_the_tolerance() {
    let (mut random, mut approximated) = (Random::new(2), 0);
    for objectives in (1..=3).cycle().take(240) {
        let tolerance = [0.0, 0.3, 5.0, 20.0, 100.0, 300.0][random.below(6)];
        let instance = signed_instance(&mut random, 9, objectives);
        approximated += usize::from(assert_gaps_hold(&instance, &settings(Some(tolerance)), 1) > 0.0);
    }
    assert!(approximated > 60, "only {approximated} runs ended with a gap");
}

#[test]
fn a_tolerance_gives_a_smaller_front_in_several_rounds() {
    let recipe: Recipe = "knapsack items=18 objectives=3 seed=1".parse().unwrap();
    let instance = crate::format::read_text(&recipe.text()).unwrap();
    let [whole, rough] = [None, Some(8.0)].map(|tolerance| solve(&instance, &settings(tolerance), 1, 20_000));
    assert!(rough.front().len() < whole.front().len());
    assert!(rough.report().counters["rounds"] > 1);
}

#[test]
fn a_grid_is_geometric_on_both_sides_of_zero() {
    let cx = context(&Instance::Formula(Formula::default()));
    let linear = Linear { terms: vec![Term::new(60, Var::new(0).positive())], constant: -30 };
    let grid = drive(Grid::new(&cx, &linear, Gap::at_most(50.0)), 9).unwrap();
    let lines: Vec<i64> = (0..grid.len()).map(|index| grid.line(index)).collect();
    assert_eq!(lines, [-30, -14, -6, -2, 0, 1, 2, 4, 7, 11, 17, 26]);
}

#[test]
fn stepping_visits_every_line_and_changes_nothing() {
    let instance = crate::format::read_text(&"knapsack items=10 seed=1".parse::<Recipe>().unwrap().text());
    assert_steps_visit(&instance.unwrap(), &settings(Some(2.0)), 1..LISTING.len());
}
