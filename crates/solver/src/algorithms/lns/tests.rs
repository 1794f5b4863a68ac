//! MO-LNS and its subproblems against brute force.

use std::collections::BTreeSet;

use super::selection::{Member, Pool};
use super::subproblem::Projector;
use super::*;
use crate::algorithms::pareto::tests::{archive_kinds, random_instance, read, settings, steps};
use crate::front::Status;
use crate::model::{Assignment, Instance, Solution};
use crate::random::Random;
use crate::search::space::{Space, assignment_of};
use crate::settings::Selection;
use crate::testing::*;
use crate::trace::{Mark, Role};

/// Costs on most pairs of placements and on single ones, some of them negative.
fn quadratic_assignment(random: &mut Random, size: usize) -> Instance {
    let mut text = String::new();
    for _ in 0..2 {
        text += "min:";
        for (first, second) in
            (0..size * size).flat_map(|first| (0..=first).map(move |second| (first, second)))
        {
            if random.chance(0.95) {
                text += &format!(" {} x{first} x{second}", random.between(-2, 30));
            }
        }
        text += ";\n";
    }
    for (stride, step) in [(size, 1), (1, size)] {
        for line in 0..size {
            text.extend((0..size).map(|place| format!("1 x{} ", line * stride + place * step)));
            text += "= 1;\n";
        }
    }
    read(&text)
}

#[test]
fn escaping_keeps_the_proof_right() {
    let settings = settings(&[("algorithm", "lns"), ("restart-conflicts", "1")]);
    let mut instances: Vec<Instance> = (0..8).map(|seed| random_instance(seed, 12, 2)).collect();
    instances.extend((0..3).map(|seed| quadratic_assignment(&mut Random::new(seed), 3)));
    let mut sentences = String::new();
    for instance in &instances {
        assert_proves_front(instance, &settings);
        sentences.extend(steps(instance, &settings).into_iter().map(|step| step.sentence));
    }
    assert!(sentences.contains("scramble") && sentences.contains("swap"));
}

#[test]
fn a_proof_equals_brute_force_under_every_switch() {
    for seed in 0..72 {
        let objectives = 1 + seed as usize % 3;
        let instance = random_instance(seed / 3, 9, objectives);
        for archive in archive_kinds(objectives) {
            for (intensification, selection, rate) in [
                ("driven", "nearest", "0.5"),
                ("driven", "uniform", "0.9"),
                ("strong", "nearest", "0.5"),
                ("strong", "uniform", "0"),
            ] {
                let switches =
                    [("intensification", intensification), ("selection", selection), ("intensify", rate)];
                let pairs = [&switches[..], &[("algorithm", "lns"), ("archive", archive)]].concat();
                assert_proves_front(&instance, &settings(&pairs));
            }
        }
    }
}

#[test]
fn a_subproblem_has_exactly_the_solutions_that_agree_outside_it() {
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let instance = if seed % 5 == 0 {
            quadratic_assignment(random, 3 + seed as usize / 145)
        } else {
            random_instance(seed, 8, 2)
        };
        let (Instance::Formula(formula), cx) = (&instance, context(&instance)) else { unreachable!() };
        let (space, feasible) = (Space { formula }, feasible_points(&instance));
        let incidence = drive(Incidence::new(&cx, formula), 10).unwrap();
        let mut projector = Projector::new(&incidence);
        for point in feasible.iter().step_by(feasible.len() / 4 + 1) {
            let base = assignment_of(point);
            let member = Member { values: space.values(base), assignment: base.clone() };
            let (relaxed, fixed): (Vec<usize>, Vec<usize>) =
                (0..incidence.units.len()).partition(|_| random.chance(0.6));
            let agrees = |other: &&Assignment| {
                fixed
                    .iter()
                    .flat_map(|&unit| &incidence.units[unit])
                    .all(|&var| other.value(var) == base.value(var))
            };
            let truth: BTreeSet<_> =
                feasible.iter().map(assignment_of).filter(agrees).map(|other| space.values(other)).collect();
            let enumerate = async {
                let subproblem = projector.project(&cx, &member, &relaxed).await;
                let (mut solver, mut found) = (subproblem.load(&cx).await, BTreeSet::new());
                while solver.solve(Call::default()).await == Answer::Satisfiable {
                    let (model, lifted) = (solver.assignment(), subproblem.lift(&solver, base));
                    let values = Space { formula: &subproblem.formula }.values(&model);
                    assert_eq!(
                        values,
                        space.values(assignment_of(&instance.check(Solution::Assignment(lifted)).unwrap()))
                    );
                    found.insert(values);
                    let other: Vec<_> =
                        subproblem.formula.named().map(|(var, _)| var.lit(!model.value(var))).collect();
                    solver.add_clause(&other);
                }
                found
            };
            assert_eq!(drive(enumerate, 1000).unwrap(), truth);
        }
    }
}

#[test]
fn intensifying_alone_only_ever_dominates_and_proves_nothing() {
    let found = |mark: &Mark| match mark {
        Mark::Point { costs, role: Role::Found } => Some(costs.clone()),
        _ => None,
    };
    for (intensification, strict) in [("driven", 1), ("strong", 2)] {
        let pairs = [
            ("algorithm", "lns"),
            ("intensify", "1"),
            ("restarts", "30"),
            ("intensification", intensification),
        ];
        let mut improvements = 0;
        for instance in (0..40).map(|seed| random_instance(seed, 12, 2)) {
            let steps = steps(&instance, &settings(&pairs));
            let points: Vec<Vec<f64>> = steps.iter().flat_map(|step| &step.marks).filter_map(found).collect();
            for pair in points.windows(2) {
                let gains = pair[0].iter().zip(&pair[1]).map(|(before, after)| before - after);
                assert!(
                    gains.clone().all(|gain| gain >= 0.0)
                        && gains.filter(|&gain| gain > 0.0).count() >= strict
                );
                improvements += 1;
            }
            let ledger = solve(&instance, &settings(&pairs), 1, 1000);
            assert!(
                points.is_empty()
                    || (ledger.status(), ledger.report().counters["restarts"]) == (Status::Partial, 30)
            );
        }
        assert!(improvements > 0);
    }
}

#[test]
fn nearest_selection_favours_the_edges_of_a_gap() {
    let mut pool = Pool::new(2);
    for first in (0..10).chain([100]) {
        pool.insert(Member { values: vec![first, 100 - first], assignment: Assignment::new(0) });
    }
    let random = &mut Random::new(1);
    let mut lonely =
        |selection| (0..1000).filter(|_| pool.select(selection, random).values[0] == 100).count();
    assert!((400..510).contains(&lonely(Selection::Nearest)));
    assert!((60..125).contains(&lonely(Selection::Uniform)));
}
