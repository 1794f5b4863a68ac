//! The MCS algorithms against brute force, and the papers' worked examples.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::completion::Completer;
use super::paths::PathQueue;
use super::soft::{self, Soft};
use super::*;
use crate::front::Status;
use crate::generate::Recipe;
use crate::model::*;
use crate::random::Random;
use crate::search::Tuning;
use crate::search::space::assignment_of;
use crate::testing::*;

fn settings(pairs: &[(&str, &str)]) -> Settings {
    Settings::from_pairs(pairs.iter().copied()).unwrap()
}

/// Every algorithm under every way of partitioning, with limits low enough to force merging.
fn variants() -> Vec<Settings> {
    let mut all = vec![settings(&[("algorithm", "cld")])];
    all.push(settings(&[("algorithm", "sample-mcs"), ("hash-bits", "3")]));
    all.push(settings(&[("algorithm", "path-mcs")]));
    all.push(settings(&[("algorithm", "guided-scld"), ("beta", "0.5")]));
    for algorithm in ["scld", "sample-mcs", "path-mcs"] {
        for steering in ["on", "repair", "off"] {
            let named = [("algorithm", algorithm), ("steering", steering)];
            all.push(settings(&[&named[..], &[("stratify", "on"), ("beta", "0.5")]].concat()));
        }
        for partitioning in ["lwr", "fixed"] {
            for (ratios, limit) in [("merge", "1"), ("split", "200000")] {
                let named = [
                    ("algorithm", algorithm),
                    ("partitioning", partitioning),
                    ("ratios", ratios),
                    ("conflict-limit", limit),
                ];
                all.push(settings(
                    &[&named[..], &[("stratify", "on"), ("beta", "0.5"), ("partitions", "3")]].concat(),
                ));
            }
        }
    }
    all
}

fn random_instance(seed: u64) -> Instance {
    let shape = Shape {
        variables: 8,
        objectives: 1 + seed as usize % 3,
        products: seed % 4 == 1,
        ratios: seed % 5 < 2,
    };
    Instance::Formula(random_formula(&mut Random::new(seed), shape))
}

fn falsified(formula: &Formula, model: &Assignment) -> BTreeSet<Lit> {
    let softs = formula.objectives.iter().flat_map(|objective| soft::merged(objective, Ratios::Merge));
    softs.map(|soft| soft.lit).filter(|&lit| !model.holds(lit)).collect()
}

/// The minimal ones among the sets of soft literals that a solution falsifies.
fn true_mcses(instance: &Instance, formula: &Formula) -> BTreeSet<BTreeSet<Lit>> {
    let points = feasible_points(instance);
    let all: BTreeSet<_> = points.iter().map(|point| falsified(formula, assignment_of(point))).collect();
    all.iter().filter(|set| !all.iter().any(|other| other != *set && other.is_subset(set))).cloned().collect()
}

#[test]
fn fronts_and_mcs_counts_equal_brute_force() {
    for seed in 0..60 {
        let instance = random_instance(seed);
        let Instance::Formula(formula) = &instance else { unreachable!() };
        let mcses = true_mcses(&instance, formula).len() as u64;
        for settings in variants() {
            assert_proves_front(&instance, &settings);
            assert_eq!(
                solve(&instance, &settings, 1, 1000).report().counters["mcses"],
                mcses,
                "{:?}",
                settings.changed()
            );
        }
    }
}

#[test]
fn the_sets_found_are_exactly_the_mcses() {
    for seed in 0..60 {
        let instance = random_instance(seed);
        let Instance::Formula(formula) = &instance else { unreachable!() };
        for settings in variants()
            .iter()
            .filter(|settings| matches!(settings.algorithm, Algorithm::Cld | Algorithm::Scld))
        {
            let (cx, subject, mut found) = (context(&instance), Subject::Formula(formula), BTreeSet::new());
            let search = async {
                let mut enumerator = Enumerator::new(&cx, &subject, settings).await;
                while (enumerator.start_round().await, enumerator.find_model().await).1 {
                    cld::extend_to_mcs(&mut enumerator).await;
                    assert!(found.insert(enumerator.corrected.iter().copied().collect()));
                    enumerator.block().await;
                }
            };
            drive(search, 1000).unwrap();
            assert_eq!(found, true_mcses(&instance, formula));
        }
    }
}

#[test]
fn a_completion_keeps_what_is_fixed_and_cannot_satisfy_more() {
    let settings = settings(&[("algorithm", "guided-scld"), ("beta", "0.5")]);
    for seed in 0..60 {
        let instance = random_instance(seed);
        let Instance::Formula(formula) = &instance else { unreachable!() };
        let (cx, subject) = (context(&instance), Subject::Formula(formula));
        let search = async {
            let mut completer = Completer::new(&cx, &subject, &settings, 1000).await;
            let (first, _) = completer.start().await?;
            let fixed = [0, 1].map(Var::new).map(|var| var.lit(first.value(var)));
            Some((fixed, completer.complete(&fixed).await.clone()))
        };
        let (outcome, points) = (drive(search, 1000).unwrap(), feasible_points(&instance));
        assert_eq!(outcome.is_some(), !points.is_empty());
        let Some((fixed, model)) = outcome else { continue };
        let keeps = |other: &&Assignment| fixed.iter().all(|&lit| other.holds(lit));
        let rivals: Vec<_> = points.iter().map(assignment_of).filter(keeps).collect();
        assert!(rivals.contains(&&model));
        let own = falsified(formula, &model);
        assert!(
            rivals
                .iter()
                .map(|other| falsified(formula, other))
                .all(|set| set == own || !set.is_subset(&own))
        );
    }
}

#[test]
fn a_repair_is_feasible_and_leaves_a_feasible_assignment_as_it_is() {
    let settings = settings(&[("algorithm", "guided-scld")]);
    for seed in 0..60 {
        let instance = random_instance(seed);
        let Instance::Formula(formula) = &instance else { unreachable!() };
        let (cx, subject, random) = (context(&instance), Subject::Formula(formula), &mut Random::new(seed));
        let given: Vec<Lit> = formula.named().map(|(var, _)| var.lit(random.chance(0.5))).collect();
        let mut kept = given.clone();
        let search =
            async { Completer::new(&cx, &subject, &settings, 1000).await.repair(&mut kept).await.cloned() };
        let (model, points) = (drive(search, 1000).unwrap(), feasible_points(&instance));
        assert_eq!(model.is_some(), !points.is_empty());
        let Some(model) = model else { continue };
        assert!(points.iter().any(|point| *assignment_of(point) == model));
        assert!(kept.iter().all(|&lit| model.holds(lit)));
        let was_feasible =
            points.iter().any(|point| given.iter().all(|&lit| assignment_of(point).holds(lit)));
        assert_eq!(kept == given, was_feasible);
    }
}

#[test]
fn strata_are_satisfied_in_order_however_a_round_is_steered() {
    for seed in 0..40 {
        let instance = random_instance(seed);
        let Instance::Formula(formula) = &instance else { unreachable!() };
        let points = feasible_points(&instance);
        for steering in ["on", "repair", "off"] {
            let settings = settings(&[("algorithm", "scld"), ("beta", "0.5"), ("steering", steering)]);
            let (cx, subject) = (context(&instance).tuned(Tuning::DEFAULT), Subject::Formula(formula));
            let search = async {
                let mut search = Enumerator::new(&cx, &subject, &settings).await;
                search.start_round().await;
                if !search.find_model().await {
                    return;
                }
                cld::extend_to_mcs(&mut search).await;
                let (model, mut rivals) =
                    (search.model.unwrap(), points.iter().map(assignment_of).collect::<Vec<_>>());
                for id in &search.order {
                    let lits = search.sets[id.set].strata[id.index].iter().map(|soft| soft.lit);
                    let (met, unmet): (Vec<Lit>, Vec<Lit>) = lits.partition(|&lit| model.holds(lit));
                    rivals.retain(|rival| met.iter().all(|&lit| rival.holds(lit)));
                    assert!(rivals.iter().all(|rival| unmet.iter().all(|&lit| !rival.holds(lit))));
                }
            };
            drive(search, 1000).unwrap();
        }
    }
}

#[test]
fn a_conflict_limit_that_the_user_gives_is_the_only_cause_of_merging() {
    let instance = read(&"knapsack items=200 seed=1".parse::<Recipe>().unwrap().text());
    let merges = |limit| {
        let settings = settings(&[("algorithm", "guided-scld"), ("beta", "0.5"), ("conflict-limit", limit)]);
        solve(&instance, &settings, 1, 10).report().counters.get("merges").copied()
    };
    assert!(merges("").is_some() && merges("200000").is_none());
}

#[test]
fn every_feasible_placement_is_one_mcs() {
    for seed in 0..12 {
        let instance = Instance::Vmc(random_vmc(&mut Random::new(seed), 3, 4));
        for settings in variants() {
            assert_proves_front(&instance, &settings);
            let mcses = solve(&instance, &settings, 1, 1000).report().counters["mcses"];
            assert_eq!(mcses, feasible_points(&instance).len() as u64);
        }
    }
}

/// The placements of the first MCSs, in the order of discovery.
fn first_placements(instance: &Instance, settings: &Settings, archive: &[Arc<Point>]) -> Vec<Solution> {
    let cx = context(instance);
    for point in archive {
        cx.offer(point.solution.clone());
    }
    let search = async {
        let subject = Subject::new(&cx).await.unwrap();
        let (mut search, mut found) = (Enumerator::new(&cx, &subject, settings).await, Vec::new());
        while found.len() < 12 && (search.start_round().await, search.find_model().await).1 {
            cld::extend_to_mcs(&mut search).await;
            found.push(subject.solution(search.model.as_ref().unwrap()));
            search.block().await;
        }
        found
    };
    drive(search, 100_000).unwrap()
}

fn trace_fleet() -> Instance {
    read(&"vmc servers=5 load=50 placed=100 shape=trace".parse::<Recipe>().unwrap().text())
}

#[test]
fn only_the_guided_scld_starts_from_the_archive() {
    let instance = trace_fleet();
    let good =
        solve(&instance, &settings(&[("algorithm", "nsga2"), ("generations", "30")]), 1, 10_000).front();
    for (algorithm, is_blind) in [("cld", true), ("scld", true), ("guided-scld", false)] {
        let settings = settings(&[("algorithm", algorithm), ("beta", "3")]);
        let [alone, helped] = [&[][..], &good].map(|archive| first_placements(&instance, &settings, archive));
        assert_eq!(alone == helped, is_blind, "{algorithm}");
    }
}

#[test]
fn without_strata_the_oracle_knows_nothing_of_the_costs() {
    let Instance::Vmc(mut other) = trace_fleet() else { unreachable!() };
    for (server, number) in other.servers.iter_mut().zip(1..) {
        (server.idle_watts, server.full_watts) = (1000 / number, 2000 + 300 * number);
    }
    let [first, second] = [trace_fleet(), Instance::Vmc(other)]
        .map(|instance| first_placements(&instance, &settings(&[("algorithm", "cld")]), &[]));
    assert!(first.len() == 12 && first == second);
}

#[test]
fn the_linear_approximation_claims_no_proof() {
    let instance = Instance::Vmc(random_vmc(&mut Random::new(3), 3, 3));
    let ledger = solve(&instance, &settings(&[("algorithm", "scld"), ("ratios", "approximate")]), 1, 1000);
    assert!(ledger.is_over());
    assert_eq!(ledger.status(), Status::Partial);
}

fn read(text: &str) -> Instance {
    crate::format::read(text.as_bytes()).unwrap()
}

#[test]
fn a_ratio_that_only_a_dominated_solution_breaks_is_an_error() {
    let cx = context(&read("min: ( 1 ) / ( 1 x1 ) ;"));
    drive(run(&cx, &settings(&[("algorithm", "cld")])), 10).unwrap();
    assert!(cx.fault().unwrap().to_string().contains("denominator of zero"));
}

#[test]
fn paths_come_in_the_order_of_the_paper() {
    let Instance::Formula(formula) = read("min: 2 x1 4 ~x2 3 x3; min: 5 x2 1 ~x4 3 x5;") else {
        unreachable!()
    };
    let mut queue = PathQueue::new(&formula, &settings(&[("path-variables", "2")]));
    let written =
        |path: Vec<Lit>| path.iter().map(|&lit| formula.describe(lit)).collect::<Vec<_>>().join(" ");
    let paths: Vec<String> = std::iter::from_fn(|| queue.pop()).map(written).collect();
    assert_eq!(paths[..4], ["¬x2 ¬x5 ¬x3 ¬x4", "x2 ¬x5 ¬x3 ¬x4", "¬x2 x5 ¬x3 ¬x4", "x2 x5 ¬x3 ¬x4"]);
    assert_eq!(paths.iter().collect::<BTreeSet<_>>().len(), 16);
}

#[test]
fn strata_close_by_their_rule_and_keep_equal_weights_together() {
    let softs =
        [9.0, 8.0, 8.0, 8.0, 5.0, 5.0, 2.0, 1.0].map(|weight| Soft { lit: Var::new(0).positive(), weight });
    let sizes = |pairs| soft::partition(&softs, &settings(pairs)).iter().map(Vec::len).collect::<Vec<_>>();
    assert_eq!(sizes(&[("beta", "1.5")]), [4, 2, 2]);
    assert_eq!(sizes(&[("beta", "2")]), [8]);
    assert_eq!(sizes(&[("partitioning", "fixed"), ("partitions", "8")]), [1, 3, 2, 1, 1]);
}

#[test]
fn weights_set_how_often_an_objective_goes_first() {
    let Instance::Formula(formula) = read("min: (1 x1) / (1 x1 1 x2) + (1 x2) / (2 x2); min: 1 x3;") else {
        unreachable!()
    };
    let sets =
        soft::soft_sets(&formula, &settings(&[("ratios", "split"), ("objective-weights", "1,3")]), true);
    let random = &mut Random::new(1);
    let firsts = (0..2000).filter(|_| soft::interleave(&sets, random)[0].set == 4).count();
    assert!(sets.len() == 5 && (1400..1600).contains(&firsts), "{firsts}");
}
