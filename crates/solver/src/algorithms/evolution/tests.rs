//! The baselines against brute force.

use std::sync::Arc;

use super::individuals::{Genes, Individual};
use super::*;
use crate::random::Random;
use crate::run::{Driver, Progress};
use crate::search::WorkerId;
use crate::settings::Settings;
use crate::testing::*;

const ALL: [Algorithm; 4] = [Algorithm::Nsga2, Algorithm::Moead, Algorithm::Vmpmbbo, Algorithm::Mgga];

fn some_formula(random: &mut Random) -> Instance {
    let objectives = 1 + random.below(3);
    Instance::Formula(random_formula(
        random,
        Shape { variables: 8, objectives, products: true, ratios: true },
    ))
}

fn assert_fitness_is_exact(instance: &Instance, genes: &impl Genes, random: &mut Random) {
    for _ in 0..50 {
        let draw = genes.alleles().iter().map(|&count| random.below(count as usize) as u32);
        let individual = genes.evaluate(draw.collect());
        let checked = instance.check(genes.decode(&individual.genes));
        assert_eq!(individual.is_feasible(), checked.is_ok());
        if let Ok(point) = checked {
            assert_eq!(point.costs.len(), individual.costs.len());
            assert!(point.costs.iter().zip(&individual.costs).all(|(a, b)| (a.to_f64() - b).abs() < 1e-9));
        }
    }
}

#[test]
fn fitness_agrees_with_the_exact_check() {
    let mut random = Random::new(1);
    for _ in 0..60 {
        for instance in [some_formula(&mut random), Instance::Vmc(random_vmc(&mut random, 4, 5))] {
            match &instance {
                Instance::Tsp(_) => unreachable!(),
                Instance::Vmc(vmc) => {
                    assert_fitness_is_exact(&instance, &PlacementGenes::new(vmc), &mut random)
                }
                Instance::Formula(formula) => {
                    let genes = drive(FormulaGenes::new(&context(&instance), formula), 9).unwrap();
                    assert_fitness_is_exact(&instance, &genes, &mut random);
                }
            }
        }
    }
}

#[test]
fn layers_are_those_peeled_off_one_by_one() {
    let mut random = Random::new(2);
    let cx = context(&some_formula(&mut random));
    let individual = |_| Individual {
        genes: Vec::new(),
        costs: (0..3).map(|_| random.below(6) as f64).collect(),
        violation: random.below(9).saturating_sub(6) as f64,
    };
    let all: Vec<Individual> = (0..150).map(individual).collect();
    let mut left: Vec<usize> = (0..all.len()).collect();
    for mut layer in drive(nsga2::layers(&cx, &all), 9).unwrap() {
        let (best, rest): (Vec<_>, Vec<_>) =
            left.iter().partition(|&&a| !left.iter().any(|&b| all[b].dominates(&all[a])));
        layer.sort_unstable();
        assert_eq!(layer, best);
        left = rest;
    }
    assert!(left.is_empty());
}

#[test]
fn crowding_is_the_scaled_gap_between_neighbours() {
    let all = [[0.0, 40.0], [1.0, 20.0], [4.0, 10.0], [8.0, 0.0]].map(|costs| Individual {
        genes: Vec::new(),
        costs: costs.to_vec(),
        violation: 0.0,
    });
    assert_eq!(nsga2::crowding(&all, &[2, 0, 1, 3]), [1.375, f64::INFINITY, 1.25, f64::INFINITY]);
}

#[test]
fn each_finds_much_of_a_small_front_and_claims_no_proof() {
    for (algorithm, share) in ALL.into_iter().zip([0.9, 0.9, 0.7, 0.3]) {
        let (mut random, mut hits, mut total) = (Random::new(3), 0, 0);
        for _ in 0..12 {
            for instance in [some_formula(&mut random), Instance::Vmc(random_vmc(&mut random, 3, 5))] {
                if applicable(&instance, &Settings { algorithm, ..Settings::default() }).is_ok() {
                    let settings =
                        Settings { algorithm, generations: 30, mutation: 0.5, ..Settings::default() };
                    let (ledger, truth) = (solve(&instance, &settings, 1, 1000), true_front(&instance));
                    assert!(["partial", "unknown"].contains(&ledger.status().name()));
                    assert_eq!(ledger.report().counters["generations"], 30);
                    hits += ledger.front().iter().filter(|point| truth.contains(&point.costs)).count();
                    total += truth.len();
                }
            }
        }
        assert!(hits as f64 >= share * total as f64, "{algorithm:?} found {hits} of {total}");
    }
}

#[test]
fn stepping_points_into_the_listing_and_changes_nothing() {
    let instance = Arc::new(Instance::Vmc(random_vmc(&mut Random::new(4), 6, 8)));
    for algorithm in ALL {
        let [stepped, flat_out] = [true, false].map(|tracing| {
            let settings = Settings { algorithm, generations: 5, ..Settings::default() };
            let mut run = Driver::new(instance.clone(), settings, WorkerId::ALONE).unwrap();
            run.set_tracing(tracing);
            let mut steps = 0;
            loop {
                match run.advance() {
                    Progress::Stepped(step) => steps += usize::from(step.line < listing(algorithm).len()),
                    Progress::Working => {}
                    Progress::Finished => break,
                }
            }
            assert_eq!(steps > 5, tracing);
            run.take_update()
        });
        assert_eq!(stepped, flat_out);
    }
}

#[test]
fn the_placement_algorithms_refuse_a_formula() {
    let formula = some_formula(&mut Random::new(5));
    assert!(
        applicable(&formula, &Settings { algorithm: Algorithm::Mgga, ..Settings::default() })
            .unwrap_err()
            .contains("needs a VMC instance")
    );
    assert!(
        applicable(&formula, &Settings { algorithm: Algorithm::Vmpmbbo, ..Settings::default() }).is_err()
    );
}

fn smart(algorithm: Algorithm) -> Settings {
    Settings { algorithm, smart: true, population: 8, ..Settings::default() }
}

#[test]
fn smart_operators_find_the_fronts_of_small_instances() {
    let mut random = Random::new(7);
    for round in 0..24 {
        let instance = match round % 2 {
            0 => Instance::Formula(random_formula(&mut random, Shape::linear(6, 2))),
            _ => Instance::Vmc(random_vmc(&mut random, 3, 4)),
        };
        let ledger = solve(&instance, &smart(ALL[round / 2 % 2]), 1, 10);
        let found: Vec<_> = ledger.front().iter().map(|point| point.costs.clone()).collect();
        assert_eq!(found, true_front(&instance), "{instance:?}");
    }
}

#[test]
fn only_smart_operators_meet_a_tight_migration_budget_at_once() {
    let recipe: crate::generate::Recipe = "vmc servers=8 load=75 placed=100 seed=1".parse().unwrap();
    let mut instance = crate::format::read_text(&recipe.text()).unwrap();
    if let Instance::Vmc(vmc) = &mut instance {
        vmc.set_budget(1.0);
    }
    for algorithm in [Algorithm::Nsga2, Algorithm::Moead] {
        let [with, without] = [true, false]
            .map(|on| solve(&instance, &Settings { smart: on, generations: 2, ..smart(algorithm) }, 1, 100));
        assert!(!with.front().is_empty() && without.front().is_empty());
        assert!(with.report().counters["repairs"] > 0 && with.report().counters["improvements"] > 0);
    }
}

#[test]
fn stepping_shows_the_smart_operators_and_changes_nothing() {
    let instance = Instance::Vmc(random_vmc(&mut Random::new(3), 3, 5));
    assert_steps_visit(&instance, &Settings { generations: 3, ..smart(Algorithm::Nsga2) }, [0, 2, 3, 5]);
    assert_steps_visit(&instance, &Settings { generations: 3, ..smart(Algorithm::Moead) }, [0, 5, 6]);
}
