//! The Pareto constraint and the algorithms that bound objectives, against brute force.

use super::*;
use crate::algorithms;
use crate::front::{Status, covers};
use crate::model::Cost;
use crate::random::Random;
use crate::run::{Driver, Progress};
use crate::search::WorkerId;
use crate::settings::ArchiveKind::{Linear, QuadTree, Support};
use crate::testing::*;
use crate::trace::{Mark, Role, Step};

pub fn settings(pairs: &[(&str, &str)]) -> Settings {
    Settings::from_pairs(pairs.iter().copied()).unwrap()
}

pub fn read(text: &str) -> Instance {
    crate::format::read_text(text).unwrap()
}

pub fn random_instance(seed: u64, variables: usize, objectives: usize) -> Instance {
    let shape = Shape { products: seed % 3 == 1, ..Shape::linear(variables, objectives) };
    Instance::Formula(random_formula(&mut Random::new(seed), shape))
}

/// The steps of a whole run, after checking that they point into the listing and leave the run as it was.
pub fn steps(instance: &Instance, settings: &Settings) -> Vec<Step> {
    let finish = |tracing: bool| {
        let mut run = Driver::new(instance.clone().into(), settings.clone(), WorkerId::ALONE).unwrap();
        run.set_tracing(tracing);
        let mut steps = Vec::new();
        loop {
            match run.advance() {
                Progress::Stepped(step) => steps.push(*step),
                Progress::Working => {}
                Progress::Finished => return (steps, run.take_update()),
            }
        }
    };
    let ((steps, stepped), (_, flat_out)) = (finish(true), finish(false));
    assert_eq!(stepped, flat_out);
    let lines = algorithms::listing(settings.algorithm).len();
    assert!(!steps.is_empty() && steps.iter().all(|step| step.line < lines && step.sentence.ends_with('.')));
    steps
}

pub fn archive_kinds(objectives: usize) -> &'static [&'static str] {
    if objectives == 2 { &["linear", "quad-tree", "support"] } else { &["linear", "quad-tree"] }
}

#[test]
fn fronts_equal_brute_force() {
    for seed in 0..200 {
        let objectives = 1 + seed as usize % 4;
        let instance = random_instance(seed, 9, objectives);
        for archive in archive_kinds(objectives) {
            assert_proves_front(&instance, &settings(&[("algorithm", "pareto-bnb"), ("archive", archive)]));
        }
        if objectives <= 2 {
            assert_proves_front(&instance, &settings(&[("algorithm", "epsilon")]));
        }
    }
}

#[test]
fn the_three_archives_prune_identically() {
    let mut conflicts = 0;
    for seed in 0..30 {
        let objectives = 2 + seed as usize % 2;
        let instance = random_instance(seed, 18, objectives);
        let run = |archive: &&str| {
            let ledger =
                solve(&instance, &settings(&[("algorithm", "pareto-bnb"), ("archive", archive)]), 1, 20_000);
            (ledger.report().counters, ledger.front())
        };
        let runs: Vec<_> = archive_kinds(objectives).iter().map(run).collect();
        assert!(runs.iter().all(|other| *other == runs[0]), "seed {seed}");
        conflicts += runs[0].0["conflicts"];
    }
    assert!(conflicts > 1000, "{conflicts}");
}

#[test]
fn every_archive_finds_the_tightest_point() {
    let random = &mut Random::new(1);
    for (kind, width) in [(Linear, 3), (QuadTree, 1), (QuadTree, 2), (QuadTree, 4), (Support, 2)] {
        let (archive, mut members) = (new_archive(kind, width), Vec::<Vec<i64>>::new());
        for round in 0..3000 {
            // Points near a plane that sinks, so that the archive is wide and keeps losing members.
            let mut point: Vec<i64> = (1..width).map(|_| random.between(0, 30)).collect();
            point.push(random.between(0, 5) - point.iter().sum::<i64>() - round / 200);
            let objective = random.below(width);
            let qualifies =
                |member: &&Vec<i64>| (0..width).all(|at| at == objective || member[at] <= point[at]);
            let truth = members.iter().filter(qualifies).min_by_key(|member| (member[objective], *member));
            assert_eq!(archive.borrow_mut().tightest(objective, &point), truth.map(Vec::as_slice));
            if !members.iter().any(|member| covers(member, &point)) {
                archive.borrow_mut().insert(&point);
                members.retain(|member| !covers(&point, member));
                members.push(point);
            }
        }
    }
}

/// Example 1 of the MO-LNS paper.
#[test]
fn the_filtering_example_tightens_two_bounds() {
    for kind in [Linear, QuadTree] {
        let archive = new_archive(kind, 3);
        let mut archive = archive.borrow_mut();
        [[1, 4, 2], [4, 2, 3], [2, 3, 1], [2, 1, 4]].iter().for_each(|point| archive.insert(point));
        let upper = [0, 1, 2].map(|at| archive.tightest(at, &[3, 2, 2]).map_or(5, |point| point[at] - 1));
        assert_eq!(upper, [5, 2, 3]);
    }
}

#[test]
fn supports_lie_just_outside_the_box() {
    let archive = new_archive(Support, 2);
    [[1, 9], [3, 7], [5, 5], [7, 3], [9, 1]].iter().for_each(|point| archive.borrow_mut().insert(point));
    assert_eq!(archive.borrow().supports(&[4, 5]), [[7, 3], [3, 7]]);
    assert_eq!(archive.borrow().supports(&[1, 2]), [[9, 1]]);
}

#[test]
fn a_loaded_front_is_improved_or_proven() {
    for seed in 0..60 {
        let instance = random_instance(seed, 8, 2 + seed as usize % 2);
        let (feasible, truth) = (feasible_points(&instance), true_front(&instance));
        for (algorithm, stride) in [("pareto-bnb", 1), ("pareto-bnb", 7), ("p-minimal", 7), ("lns", 7)] {
            let cx =
                Context::new(instance.clone().into(), settings(&[("algorithm", algorithm)]), WorkerId::ALONE);
            feasible.iter().step_by(stride).for_each(|point| _ = cx.offer(point.solution.clone()));
            assert_eq!(drive(algorithms::run(&cx), 10_000), Some(Ending::Proven));
            assert_eq!(archived(&cx), truth);
            assert!(stride > 1 || !cx.report().counters.contains_key("solutions"));
        }
    }
}

#[test]
fn weights_at_the_limit_do_not_wrap() {
    let big = (1i64 << 60) - 1;
    let instance = read(&format!(
        "min: {big} x1 -{big} x2 {big} x3 -{big} x4; min: -{big} x1 {big} x2 -1 x3 {big} x4 ~x1;\n\
         {big} x1 {big} x2 {big} x3 >= {big}; 1 x2 1 x3 1 x4 = 1;"
    ));
    for algorithm in ["pareto-bnb", "lns", "epsilon", "p-minimal"] {
        assert_proves_front(&instance, &settings(&[("algorithm", algorithm)]));
    }
}

#[test]
fn stepping_changes_nothing() {
    for seed in 0..20 {
        let instance = random_instance(seed, 8, 1 + seed as usize % 2);
        for algorithm in ["pareto-bnb", "lns", "epsilon", "p-minimal"] {
            steps(&instance, &settings(&[("algorithm", algorithm)]));
        }
    }
}

#[test]
fn a_class_sees_the_box_the_dominated_point_and_the_supports() {
    let instance =
        read("max: 9 a 2 b 6 c 4 d 7 e 1 f; max: 1 a 8 b 5 c 7 d 3 e 9 f; 4 a 3 b 4 c 3 d 3 e 4 f <= 10;");
    let steps = steps(&instance, &settings(&[("algorithm", "pareto-bnb")]));
    let shows = |step: &Step, wanted| {
        step.marks.iter().any(|mark| matches!(mark, Mark::Point { role, .. } if *role == wanted))
    };
    let step =
        steps.iter().find(|step| shows(step, Role::Support) && step.sentence.contains("forces")).unwrap();
    assert!(shows(step, Role::DominatedPoint) && matches!(step.marks[0], Mark::Bounds { .. }));
}

#[test]
fn epsilon_proves_the_points_from_one_end_to_the_other() {
    let instance = read("min: 1 a 2 b 4 c; min: 1 ~a 2 ~b 4 ~c;");
    let steps = steps(&instance, &settings(&[("algorithm", "epsilon")]));
    let proven = steps.iter().filter_map(|step| Some(step.sentence.split_once(" is Pareto-optimal")?.0));
    assert!(proven.eq((0..8).map(|first| format!("({first}, {})", 7 - first))));
    let ledger =
        solve(&read("min: 0.5 a 1.5 b; 1 a 1 b >= 1;"), &settings(&[("algorithm", "epsilon")]), 1, 100);
    assert_eq!((ledger.status(), &ledger.front()[0].costs[0]), (Status::Complete, &Cost::fraction(1, 2)));
}

#[test]
fn an_algorithm_that_does_not_apply_says_why_and_what_does() {
    let (ratio, three) = (read("min: (1 a) / (1 a 1 b);"), read("min: 1 a; min: 1 b; min: 1 c;"));
    let vmc = Instance::Vmc(random_vmc(&mut Random::new(1), 2, 2));
    let refusal = |instance, pairs: &[_]| algorithms::applicable(instance, &settings(pairs)).unwrap_err();
    for algorithm in ["wpm1", "pareto-bnb", "lns", "epsilon", "p-minimal"] {
        assert!(refusal(&ratio, &[("algorithm", algorithm)]).contains("ratios; use `scld`"));
        assert!(refusal(&vmc, &[("algorithm", algorithm)]).contains("wastage"));
    }
    assert!(refusal(&three, &[("algorithm", "wpm1")]).contains("single objective, but this instance has 3"));
    assert!(refusal(&three, &[("algorithm", "epsilon")]).contains("use `p-minimal`"));
    assert!(refusal(&three, &[("algorithm", "lns"), ("archive", "support")]).contains("`quad-tree`"));
}

#[test]
fn no_conflict_or_reason_names_a_literal_twice() {
    use crate::trace::Cause;
    let steps = steps(
        &read(include_str!("../../../../../www/examples/picnic.opb")),
        &settings(&[("algorithm", "pareto-bnb")]),
    );
    let conflicts: Vec<_> =
        steps.iter().flat_map(|step| &step.inside).flat_map(|call| &call.conflicts).collect();
    assert!(!conflicts.is_empty());
    for conflict in conflicts {
        let reasons = conflict.trail.iter().filter_map(|entry| match &entry.cause {
            Cause::Implied(positions) => Some(positions),
            _ => None,
        });
        assert!(reasons.chain([&conflict.clash]).all(|positions| positions.is_sorted_by(|a, b| a < b)));
    }
}

#[test]
fn the_tree_marks_the_leaf_of_each_solution_as_current() {
    use crate::trace::{Leaf, Panel};
    let mut solutions = 0;
    for seed in 0..20 {
        let instance = Instance::Formula(random_formula(&mut Random::new(seed), Shape::linear(9, 2)));
        for step in steps(&instance, &settings(&[("algorithm", "pareto-bnb")])) {
            let Panel::Tree { nodes, .. } = &step.panels[0] else { panic!("{step:?} has no tree") };
            assert!(nodes.iter().enumerate().skip(1).all(|(index, node)| node.parent < index));
            let Some(Mark::Point { costs, role: Role::Found }) = step.marks.first() else { continue };
            let leaf = nodes.iter().rfind(|node| node.current).and_then(|node| node.leaf.as_ref());
            assert!(
                matches!(leaf, Some(Leaf::Solution(text)) if text.split(", ").count() == costs.len()),
                "{nodes:?}"
            );
            solutions += 1;
        }
    }
    assert!(solutions > 30);
}
