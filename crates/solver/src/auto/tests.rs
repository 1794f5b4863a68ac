//! The whole portfolio against brute force, alone and on several workers.

use crate::front::Status;
use crate::generate::Recipe;
use crate::model::{Cost, Instance};
use crate::random::Random;
use crate::search::Tuning;
use crate::settings::Settings;
use crate::testing::*;

fn assert_proves(instance: &Instance, workers: usize) {
    let truth = true_front(instance);
    for tuning in Tuning::BOTH {
        let ledger = solve_tuned(instance, &Settings::default(), tuning, workers, 1000);
        let found: Vec<Vec<Cost>> = ledger.front().iter().map(|point| point.costs.clone()).collect();
        assert_eq!(found, truth, "{workers} workers on {instance:?}");
        assert_eq!(ledger.status(), if truth.is_empty() { Status::Infeasible } else { Status::Complete });
    }
}

#[test]
fn formulas_of_every_kind() {
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let shape = Shape {
            variables: 11,
            objectives: 1 + random.below(5),
            products: random.chance(0.3),
            ratios: random.chance(0.2),
        };
        assert_proves(&Instance::Formula(random_formula(random, shape)), 1 + random.below(3));
    }
}

#[test]
fn consolidation_problems() {
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        assert_proves(&Instance::Vmc(random_vmc(random, 3, 6)), 1 + random.below(3));
    }
}

#[test]
fn one_seed_on_one_worker_repeats_exactly() {
    let instance = Instance::Vmc(random_vmc(&mut Random::new(4), 20, 30));
    let front = || solve(&instance, &Settings::default(), 1, 20).front();
    assert!(!front().is_empty() && front() == front());
}

#[test]
fn every_gap_holds_and_the_last_is_within_the_tolerance() {
    let (mut random, mut approximated) = (Random::new(5), 0);
    for objectives in (1..=3).cycle().take(240) {
        let tolerance = [None, Some(0.3), Some(5.0), Some(30.0), Some(200.0)][random.below(5)];
        let (instance, settings) =
            (signed_instance(&mut random, 10, objectives), Settings { tolerance, ..Settings::default() });
        approximated += usize::from(assert_gaps_hold(&instance, &settings, 1 + random.below(2)) > 0.0);
    }
    assert!(approximated > 40, "only {approximated} runs ended with a gap");
}

#[test]
fn an_unfinished_run_states_a_gap_and_a_tolerance_saves_work() {
    let instance =
        crate::format::read_text(&"knapsack items=300 seed=1".parse::<Recipe>().unwrap().text()).unwrap();
    let run = |tolerance| {
        solve_tuned(&instance, &Settings { tolerance, ..Settings::default() }, Tuning::DEFAULT, 1, 80)
    };
    let (unfinished, rough) = (run(None), run(Some(2.0)));
    assert!(!unfinished.is_over() && unfinished.gap().unwrap().percent() < 10.0);
    assert!(rough.is_over() && rough.gap().unwrap().percent() <= 2.0 && rough.status() == Status::Partial);
}
