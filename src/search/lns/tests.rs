//! MO-LNS and its subproblems against brute force.

use std::collections::BTreeSet;

use super::*;
use crate::front::Status;
use crate::model::{Assignment, Instance};
use crate::search::pareto::tests::{archive_kinds, random_instance, read, settings, steps};
use crate::search::trace::{Mark, Role};
use crate::settings::Selection;
use crate::testing::*;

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
        let (instance, random) = (random_instance(seed, 8, 2), &mut Random::new(seed));
        let (Instance::Formula(formula), cx) = (&instance, context(&instance)) else { unreachable!() };
        let (space, feasible) = (Space { formula }, feasible_points(&instance));
        let structure = drive(Structure::new(&cx, formula), 10).unwrap();
        let mut projector = Projector::new(&structure);
        for point in feasible.iter().step_by(40) {
            let base = assignment_of(point);
            let member = Member { values: space.values(base), assignment: base.clone() };
            let (relaxed, fixed): (Vec<usize>, Vec<usize>) =
                (0..structure.units.len()).partition(|_| random.chance(0.6));
            let agrees = |other: &&Assignment| {
                fixed
                    .iter()
                    .flat_map(|&unit| &structure.units[unit])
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
    let instance =
        read("min: 3 ~a 1 ~b 2 ~c 2 ~d 1 e; min: 1 ~a 4 ~b 2 ~c 3 ~f 1 ~e; 1 a 1 b 1 c 1 d 1 f <= 3;");
    for (intensification, strict) in [("driven", 1), ("strong", 2)] {
        let pairs = [
            ("algorithm", "lns"),
            ("intensify", "1"),
            ("restarts", "30"),
            ("intensification", intensification),
        ];
        let found = |mark: &Mark| match mark {
            Mark::Point { costs, role: Role::Found } => Some(costs.clone()),
            _ => None,
        };
        let steps = steps(&instance, &settings(&pairs));
        let points: Vec<Vec<f64>> = steps.iter().flat_map(|step| &step.marks).filter_map(found).collect();
        assert!(points.len() > 1);
        for pair in points.windows(2) {
            let gains: Vec<f64> =
                pair[0].iter().zip(&pair[1]).map(|(before, after)| before - after).collect();
            assert!(
                gains.iter().all(|&gain| gain >= 0.0)
                    && gains.iter().filter(|&&gain| gain > 0.0).count() >= strict
            );
        }
        let ledger = solve(&instance, &settings(&pairs), 1, 1000);
        assert_eq!((ledger.status(), ledger.report().counters["restarts"]), (Status::Partial, 30));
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
