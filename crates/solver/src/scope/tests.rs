//! Limits and orders of priorities against brute force, for every algorithm and every kind of instance.

use crate::format::read_text;
use crate::front::Status;
use crate::generate::Recipe;
use crate::model::{Cost, Instance};
use crate::random::Random;
use crate::run::Ledger;
use crate::search::Tuning;
use crate::settings::{Algorithm, Settings};
use crate::testing::*;
use crate::{Options, Problem};

fn found(ledger: &Ledger) -> Vec<Vec<Cost>> {
    ledger.front().iter().map(|point| point.costs.clone()).collect()
}

fn random_instance(random: &mut Random, variables: usize) -> Instance {
    let objectives = 1 + random.below(4);
    match random.below(8) {
        0 => Instance::Vmc(random_vmc(random, 3, 4)),
        1 => Instance::Tsp(random_tsp(random, 6, objectives)),
        _ => {
            let shape =
                Shape { variables, objectives, products: random.chance(0.3), ratios: random.chance(0.2) };
            Instance::Formula(random_formula(random, shape))
        }
    }
}

#[test]
fn auto_proves_the_part_that_is_asked_for() {
    assert_hits(&["limits that cut the front", "limits that leave nothing", "one best point"], 500, |seed| {
        let random = &mut Random::new(seed);
        let instance = random_instance(random, 10);
        let (settings, truth) = random_part(random, &instance);
        let ledger =
            solve_tuned(&instance, &settings, Tuning::BOTH[random.below(2)], 1 + random.below(3), 2000);
        assert_eq!(found(&ledger), truth, "seed {seed}: {:?}", settings.changed());
        assert_eq!(ledger.status(), if truth.is_empty() { Status::Infeasible } else { Status::Complete });
    });
}

#[test]
fn every_other_algorithm_keeps_to_it_and_proves_nothing_false() {
    for &algorithm in &Algorithm::ALL[1..] {
        let (mut runs, mut reached) = (0, 0);
        for seed in 0..rounds(60) as u64 {
            let random = &mut Random::new(seed);
            let instance = random_instance(random, 7);
            let (settings, truth) = random_part(random, &instance);
            let settings = Settings { algorithm, generations: 30, population: 20, restarts: 60, ..settings };
            if crate::algorithms::applicable(&instance, &settings).is_err() {
                continue;
            }
            let (ledger, scope) =
                (solve(&instance, &settings, 1, 300), super::Scope::of(&settings, &instance));
            let is_proven = matches!(ledger.status(), Status::Complete | Status::Infeasible);
            assert!(!is_proven || found(&ledger) == truth, "{algorithm:?}, seed {seed}");
            assert!(found(&ledger).iter().all(|costs| scope.as_ref().unwrap().admits(costs)));
            assert!(settings.lexicographic.is_empty() || ledger.front_size() <= 1);
            (runs, reached) = (runs + 1, reached + usize::from(found(&ledger) == truth));
        }
        assert!(runs >= 4 && 2 * reached > runs, "{algorithm:?} reached {reached} of {runs}");
    }
}

#[test]
fn a_gap_under_limits_holds_for_every_solution_within_them() {
    let mut approximated = 0;
    for seed in 0..rounds(150) as u64 {
        let random = &mut Random::new(seed);
        let instance = signed_instance(random, 10, 2 + seed as usize % 2);
        let algorithm = [Algorithm::Auto, Algorithm::BoundMcs, Algorithm::CoreGuided][random.below(3)];
        let (settings, truth) = random_part(random, &instance);
        if !settings.lexicographic.is_empty() || truth.is_empty() {
            continue;
        }
        let ledger = solve(&instance, &Settings { algorithm, tolerance: Some(30.0), ..settings }, 1, 2000);
        let share = ledger.gap().unwrap().percent() / 100.0 + 1e-12;
        let is_near =
            |(own, other): (&Cost, &Cost)| own.to_f64() <= other.to_f64() + other.to_f64().abs() * share;
        let front = found(&ledger);
        assert!(
            truth.iter().all(|other| front.iter().any(|own| own.iter().zip(other).all(is_near))),
            "{seed}"
        );
        approximated += usize::from(front != truth);
    }
    assert!(approximated >= 5, "only {approximated} runs left points out");
}

#[test]
fn a_part_takes_less_work_than_the_whole() {
    let instance = read_text(&"knapsack items=100 seed=1".parse::<Recipe>().unwrap().text()).unwrap();
    let run = |pairs: &[(&str, &str)]| {
        solve_tuned(&instance, &Settings::from_pairs(pairs.to_vec()).unwrap(), Tuning::DEFAULT, 1, 5000)
    };
    let whole = run(&[]);
    let (front, axes) = (found(&whole), instance.axes());
    let part = &front[front.len() / 2..][..5];
    let limits = format!("{},{}", axes[0].signed(&part[4][0]), axes[1].signed(&part[0][1]));
    for (ledger, truth) in
        [(run(&[("limits", &limits)]), part), (run(&[("lexicographic", "1")]), &front[..1])]
    {
        assert_eq!((ledger.status(), &found(&ledger)[..]), (Status::Complete, truth));
        assert!(2 * ledger.ticks() < whole.ticks(), "{} of {} ticks", ledger.ticks(), whole.ticks());
    }
}

#[test]
fn weights_steer_the_mcs_algorithms_towards_the_heavier_objective() {
    let instance = read_text(&"knapsack items=150 seed=1".parse::<Recipe>().unwrap().text()).unwrap();
    for algorithm in ["scld", "guided-scld"] {
        let [first, second] = ["100,5", "5,100"].map(|weights| {
            let settings = Settings::from_pairs([("algorithm", algorithm), ("objective-weights", weights)]);
            found(&solve_tuned(&instance, &settings.unwrap(), Tuning::DEFAULT, 1, 60))
        });
        // Fronts are in order of the first cost.
        let (first, second) = (&first[first.len() / 2], &second[second.len() / 2]);
        assert!(first[0] < second[0] && first[1] > second[1], "{algorithm}");
    }
}

#[test]
fn a_conflict_names_the_limits_that_it_needs() {
    let texts = [
        "min: 4 bus + 9 train ;\nmax: 1 bus + 5 train ;\nbus + train = 1 ;",
        "var n integer >= 0 <= 3;\nminimize cost: 4 + 5 * n;\nmaximize ease: 1 + 4 * n;\ns.t. most: n <= 2;",
    ];
    for text in texts {
        let front =
            Problem::read(text).unwrap().solve(&Options::default().set("limits", "8.5,2").unwrap()).unwrap();
        let conflict = &front.diagnosis().unwrap().conflict;
        let limits =
            conflict.members.iter().filter(|member| member.line == 0).map(|member| member.to_string());
        let ends: Vec<String> = limits.map(|name| name[name.find(['≤', '≥']).unwrap()..].into()).collect();
        assert_eq!((front.status(), conflict.minimal), (Status::Infeasible, true));
        assert_eq!(ends, ["≤ 8.5", "≥ 2"]);
    }
}

#[test]
fn limits_are_exact_and_read_back() {
    let read = |text: &str| Settings::from_pairs([("limits", text)]);
    assert_eq!(read(" 0.10, ,-1/3,").unwrap().get("limits").unwrap(), "0.10,,-1/3,");
    assert_eq!(read("1e-1,"), read("1/10,"));
    assert_ne!(read("0.3333333333333333333"), read("1/3"));
    assert_eq!(read(",,").unwrap(), Settings::default());
    assert!(["a", "1/0", "NaN", "1;2"].iter().all(|text| read(text).is_err()));
    assert!(
        ["0", "1,1", "1,,2", "x"].iter().all(|text| Settings::from_pairs([("lexicographic", text)]).is_err())
    );
}
