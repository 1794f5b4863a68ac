//! A proof is withdrawn if, and only if, a checked solution lies beyond it.

use super::*;
use crate::experiment::report::{Budget, Sample};
use crate::format::plan::Variant;
use crate::front::Status;
use crate::page::measures::{Basis, Measurement, ReferenceFront, References};
use crate::page::proofs::{Claim, Counterexample, Counterexamples, correct_samples};
use crate::page::runs::run_summary;
use crate::page::status::{badge_words, status_words};
use crate::settings::Settings;
use crate::worker::queries::{ReadPoints, RunFile, WriteRun};

fn none_yet(axes: &[Axis]) -> Counterexamples<'_> {
    Counterexamples { axes, is_vmc: false, points: Vec::new() }
}

fn is_refuted(claimed: &Record, found: Record) -> bool {
    Claim::of_run(claimed).is_some_and(|claim| none_yet(&axes()).search(&claim, &[found]).is_some())
}

#[test]
fn every_front_is_refuted_by_just_the_points_that_it_does_not_cover() {
    let covered_by = |name: char| if name == 'e' { "bce".into() } else { name.to_string() };
    for claimed in ["a", "b", "e", "ab", "ae", "ade", "bd", "acd", "abc", "abcd"] {
        for found in ["a", "b", "c", "d", "e", "ae", "bc", "abcd"] {
            let is_beyond = found.chars().any(|name| !claimed.contains(|own| covered_by(name).contains(own)));
            let refuted = is_refuted(&run(1, "complete", claimed), run(2, "partial", found));
            assert_eq!(refuted, is_beyond, "{claimed} against {found}");
            assert!(!is_refuted(&run(1, "partial", claimed), run(2, "complete", found)));
        }
    }
}

#[test]
fn a_withdrawn_proof_acts_nowhere() {
    let (axes, mut wrong, found) = (axes(), run(1, "complete", "acd"), run(2, "partial", "b"));
    let mut known = none_yet(&axes);
    let basis = |wrong: &Record| {
        Measurement { runs: vec![found.clone()], others: vec![wrong.clone()], ..Default::default() }
            .prepare()
            .0
    };
    assert!(!known.correct(&mut wrong));
    assert_eq!(basis(&wrong), Basis::Proven);

    let (_, notice) = known.search(&Claim::of_run(&wrong).unwrap(), std::slice::from_ref(&found)).unwrap();
    assert!(notice.contains("the point (1; 2)") && notice.contains("withdrawn"), "{notice}");
    assert!(known.search(&Claim::of_run(&wrong).unwrap(), std::slice::from_ref(&found)).is_none());
    assert!(known.correct(&mut wrong));
    assert_eq!(basis(&wrong), Basis::Union(2));
    assert_eq!(costs(&wrong).len(), 3);
    assert!(run_summary(&wrong, false).ends_with("proof withdrawn"));
    assert_eq!(status_words(&ended(wrong.clone())).1, "Not proven: the proof is withdrawn");
    assert_eq!(badge_words(&ended(wrong.clone())).unwrap().1, "3 points · proof withdrawn");
    for (kind, path) in [(RunFile::Json, "/status"), (RunFile::Saved, "/result/status")] {
        let file = ask(&mut worker_on(FOUR_POINTS), WriteRun(kind, wrong.findings())).unwrap();
        assert_eq!(serde_json::from_slice::<Value>(&file.0).unwrap().pointer(path).unwrap(), "partial");
    }
}

#[test]
fn a_stored_counterexample_refutes_without_its_run() {
    let stored = include_str!("../../../tests/fixtures/format-1/counterexample.json");
    let (axes, point) = (axes(), serde_json::from_str::<Counterexample>(stored).unwrap());
    let wrong = locked(1, "complete", "acd", "e=0");
    let found = none_yet(&axes).search(&Claim::of_run(&wrong).unwrap(), &[locked(2, "partial", "b", "e=0")]);
    assert_eq!(serde_json::to_string(&found.unwrap().0).unwrap(), stored.trim());

    let known = Counterexamples { points: vec![point], ..none_yet(&axes) };
    assert!(known.correct(&mut run(3, "complete", "acd")));
    assert!(!known.correct(&mut run(4, "complete", "abcd")));
}

#[test]
fn a_solution_refutes_only_what_was_proven_for_its_locks_and_budget() {
    let without_b = locked(1, "complete", "acd", "b=0");
    assert!(!is_refuted(&without_b, run(2, "partial", "b")));
    assert!(is_refuted(&locked(1, "complete", "ad", "b=0"), locked(2, "partial", "c", "e=0,b=0")));

    let (axes, wrong) = (axes(), run(1, "complete", "acd"));
    let search = |is_vmc, budget: &str| {
        let found = run_with(2, "partial", "b", json!({ "settings": { "migration-budget": budget } }));
        Counterexamples { is_vmc, ..none_yet(&axes) }
            .search(&Claim::of_run(&wrong).unwrap(), &[found])
            .is_some()
    };
    assert_eq!([search(true, "100"), search(true, "5"), search(false, "5")], [true, false, true]);
}

#[test]
fn a_proof_of_infeasibility_or_of_a_gap_is_withdrawn_too() {
    let (axes, mut infeasible) = (axes(), run(1, "infeasible", ""));
    let mut known = none_yet(&axes);
    known.search(&Claim::of_run(&infeasible).unwrap(), &[run(2, "partial", "e")]).unwrap();
    assert!(known.correct(&mut infeasible));
    assert_eq!(infeasible.status, Status::Unknown);

    // (1, 2) is within 100% of (4, 1), and no less.
    let within = |gap: f64| run_with(1, "partial", "b", json!({ "gap": gap }));
    assert!(!is_refuted(&within(100.0), run(2, "partial", "c")));
    let mut narrow = within(99.0);
    known.search(&Claim::of_run(&narrow).unwrap(), &[run(2, "partial", "c")]).unwrap();
    assert!(known.correct(&mut narrow) && narrow.gap.is_none());
}

#[test]
fn costs_that_round_alike_are_told_apart() {
    let mut worker = worker_on("min: 18014398509481984 a 18014398509481985 b ;\n1 a 1 b = 1 ;\n");
    let mut only = |id, name: &str| {
        let front = json!([{ "costs": [18014398509481984.0], "true": [name] }]);
        restore(&mut worker, id, json!({ "status": "complete", "algorithm": "cld", "front": front }))
    };
    let (best, second) = (only(1, "a"), only(2, "b"));
    assert!(best.has_front_of(&second));
    let axes = &axes()[..1];
    let search = |claimed, found: &Record| {
        none_yet(axes).search(&Claim::of_run(claimed).unwrap(), std::slice::from_ref(found)).is_some()
    };
    assert!(search(&second, &best) && !search(&best, &second));
}

#[test]
fn a_reference_front_that_is_stated_complete_stops_being_the_reference() {
    let load = |status, chosen| {
        let file = Content::json(&result(status, chosen, json!({})));
        let set = ask(&mut worker_on(FOUR_POINTS), ReadPoints(file)).unwrap();
        ReferenceFront::new("best.json".into(), &set.points, set.complete_with)
    };
    assert!(Claim::of_reference(&load("partial", "acd")).is_none());
    let (axes, found) = (axes(), [run(2, "partial", "ab")]);
    let (right, wrong) = (load("complete", "abcd"), load("complete", "acd"));
    assert!(none_yet(&axes).search(&Claim::of_reference(&right).unwrap(), &found).is_none());
    let (_, notice) = none_yet(&axes).search(&Claim::of_reference(&wrong).unwrap(), &found).unwrap();
    assert!(notice.contains("the reference front in best.json"));

    let references = References { front: Some(ReferenceFront { withdrawn: true, ..wrong }), point: None };
    let (basis, input) = Measurement { runs: found.into(), references, ..Default::default() }.prepare();
    assert_eq!(basis, Basis::UnionWith("best.json".into()));
    // The union is the whole front. Its two ends (4, 1) and (6, 0) are this far from (1, 2) on scaled axes.
    let igd = input.unwrap().measure().curves[0].igd.last().unwrap().1;
    assert!((igd - (3f64.hypot(1.0) + 5f64.hypot(2.0)) / 6.0 / 4.0).abs() < 1e-12, "{igd}");
}

#[test]
fn an_experiments_runs_refute_only_those_on_the_same_problem() {
    let sample = |instance: &str, variant: &str, status, points: &[[f64; 2]]| Sample {
        instance: instance.into(),
        variant: variant.into(),
        budget: Budget { seconds: 1.0, migration: None },
        seed: 1,
        status,
        seconds: 1.0,
        mcses: None,
        points: points.iter().map(Vec::from).collect(),
    };
    let mut samples = [
        sample("one", "wrong", Status::Complete, &[[0.0, 6.0]]),
        sample("one", "right", Status::Complete, &[[0.0, 6.0], [1.0, 2.0]]),
        sample("one", "locked", Status::Complete, &[[0.0, 6.0]]),
        sample("one", "none", Status::Infeasible, &[]),
        sample("two", "wrong", Status::Complete, &[[0.0, 6.0]]),
    ];
    let settings = Settings::clone(&locked(1, "partial", "a", "b=0").settings);
    let variants = [Variant { name: "locked".into(), settings }];
    assert_eq!(correct_samples(&mut samples, &variants), [0, 3]);
    let statuses = samples.each_ref().map(|sample| sample.status.name());
    assert_eq!(statuses, ["partial", "complete", "complete", "unknown", "complete"]);
}
