//! WPM1 against brute force under every switch, and the pigeons of its paper.

use std::fmt::Write;

use super::*;
use crate::algorithms::pareto::tests::{random_instance, read, settings, steps};
use crate::model::Cost;
use crate::random::Random;
use crate::settings::Settings;
use crate::testing::*;
use crate::trace::Milestone;

fn variants() -> impl Iterator<Item = Settings> {
    (0..8).map(|bits: u8| Settings {
        wpm1_stratify: bits & 1 != 0,
        diversity: bits & 2 != 0,
        break_symmetries: bits & 4 != 0,
        ..settings(&[("algorithm", "wpm1")])
    })
}

/// One hole, and a pigeon for each weight.
fn pigeons(weights: &[u32]) -> Instance {
    let mut text = String::new();
    for (pigeon, weight) in (1..).zip(weights) {
        writeln!(text, "{weight} {pigeon} 0").unwrap();
        (1..pigeon).for_each(|other| writeln!(text, "h -{other} -{pigeon} 0").unwrap());
    }
    read(&text)
}

/// Mostly pairwise exclusions, whose cores overlap again and again.
fn crowded(seed: u64) -> Instance {
    let (random, mut text) = (&mut Random::new(seed), String::new());
    let heaviest = [1, 2, 4, 20][random.below(4)];
    for first in 1..=9 {
        writeln!(text, "{} {first} 0", random.between(1, heaviest)).unwrap();
        for second in 1..first {
            match random.below(10) {
                ..5 => writeln!(text, "h -{first} -{second} 0").unwrap(),
                5 => writeln!(text, "{} -{first} {second} 0", random.between(1, heaviest)).unwrap(),
                _ => {}
            }
        }
    }
    read(&text)
}

#[test]
fn optimum_and_bound_equal_brute_force() {
    for instance in (0..150).flat_map(|seed| [random_instance(seed, 8, 1), crowded(seed)]) {
        let truth = true_front(&instance);
        for settings in variants() {
            let ledger = solve(&instance, &settings, 1, 20_000);
            assert!(ledger.is_over());
            assert!(ledger.front().iter().map(|point| &point.costs).eq(&truth), "{instance:?}");
            assert_eq!(ledger.report().lower_bound.as_ref(), truth.first().map(|costs| &costs[0]));
        }
    }
}

#[test]
fn the_weighted_pigeons_cost_ten() {
    for settings in variants() {
        let ledger = solve(&pigeons(&[5, 4, 3, 2, 1]), &settings, 1, 100);
        assert_eq!(ledger.front()[0].costs, [Cost::from(10)]);
        assert_eq!(ledger.report().lower_bound, Some(Cost::from(10)));
    }
}

#[test]
fn fu_and_malik_need_four_cores_for_five_pigeons() {
    let steps = steps(&pigeons(&[1; 5]), &settings(&[("algorithm", "wpm1")]));
    assert_eq!(steps.iter().filter(|step| step.milestone == Some(Milestone::Core)).count(), 4);
}

/// The paper's three cores over four pigeons leave each choice of a pigeon two ways to excuse the others.
#[test]
fn symmetry_breaking_leaves_four_of_the_eight_models() {
    let instance = pigeons(&[1; 4]);
    let (Instance::Formula(formula), cx) = (&instance, context(&instance)) else { unreachable!() };
    let models = async |break_symmetries: bool| {
        let (mut solver, mut softs) =
            (Solver::load(&cx, formula).await, Softs::new(&formula.objectives[0].linear));
        for core in [&[0, 1][..], &[2, 3], &[0, 1, 2, 3]] {
            let copies = softs.split(&mut solver, core, 1);
            softs.allow_exactly_one(&mut solver, &copies);
            for chain in symmetry::chains(&softs, &copies).iter().filter(|_| break_symmetries) {
                symmetry::forbid_swaps(&mut solver, chain);
            }
        }
        solver.set_assumptions(&softs.selectors(1));
        let mut count = 0;
        while solver.solve(Call::default()).await == Answer::Satisfiable {
            let used = softs.relaxations.iter().filter(|excuse| solver.holds(excuse.lit));
            let other: Vec<_> = used.map(|excuse| !excuse.lit).collect();
            solver.add_clause(&other);
            count += 1;
        }
        count
    };
    assert_eq!([false, true].map(|on| drive(models(on), 100).unwrap()), [8, 4]);
}

#[test]
fn the_diversity_heuristic_passes_over_weights_that_few_clauses_have() {
    let Instance::Formula(formula) = pigeons(&[9, 8, 7, 6, 5, 2, 2]) else { unreachable!() };
    let softs = Softs::new(&formula.objectives[0].linear);
    assert_eq!([false, true].map(|diversity| softs.next_threshold(9, diversity)), [Some(8), Some(7)]);
    assert_eq!(softs.next_threshold(2, true), None);
}

#[test]
fn stepping_changes_nothing() {
    for (seed, settings) in (0..).zip(variants()) {
        steps(&crowded(seed), &settings);
        steps(&random_instance(seed, 8, 1), &settings);
    }
}
