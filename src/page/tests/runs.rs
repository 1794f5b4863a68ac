//! A run's state as reports and orders come, its record, and the list of finished runs.

use super::*;
use crate::front::Status;
use crate::page::resources::{affordable_workers, is_redraw_due};
use crate::page::run::{Next, Trace};
use crate::page::runs::{comparable_runs, earlier_fronts, insert_run};
use crate::page::status::{figure_lines, status_words};
use crate::settings::Settings;
use crate::trace::{Choices, Milestone};
use crate::worker::protocol::{Delta, Entry, Goal, Position, StatusReport};
use crate::worker::queries::{RunFile, WriteRun};

fn running() -> RunState {
    let settings = Settings { time_limit: Some(5.0), ..Settings::default() };
    RunState { phase: Phase::Running, record: Some(Record::new(1, settings)), trace: None }
}

fn traced() -> RunState {
    let mut state = RunState { trace: Some(Trace::default()), ..running() };
    state.record.as_mut().unwrap().stepped = true;
    state
}

/// The solution with this letter arrives under the id `id`, and dominates those of `removed`.
fn arrival(id: u32, name: &str, removed: &[u32]) -> Delta {
    let added = vec![Entry::new(id, &run(0, "partial", name).points()[0].unpack())];
    Delta { step: None, age: 0.0, added, removed: removed.into(), lower_bound: None }
}

fn report(deltas: Vec<Delta>) -> StatusReport {
    StatusReport {
        restarted: false,
        deltas,
        status: Status::Partial,
        gap: None,
        bound_set: Vec::new(),
        activity: String::new(),
        counters: [("mcses".into(), 1), ("ticks".into(), 9)].into(),
        end: None,
        position: None,
    }
}

fn at_step(number: u64, arrived: Option<u32>) -> StatusReport {
    let position = Position { number, step: None, milestones: vec![(number, Milestone::Point)], arrived };
    StatusReport { position: Some(position), ..report(Vec::new()) }
}

#[test]
fn a_front_grows_and_its_past_survives_a_file() {
    let mut state = running();
    state.set_seconds(1.0);
    assert_eq!(state.receive(report(vec![arrival(0, "e", &[])]), 0), Next::Redraw);
    state.set_seconds(3.0);
    let later = vec![Delta { age: 1.0, ..arrival(1, "b", &[0]) }, Delta { age: 9.0, ..arrival(2, "a", &[]) }];
    assert_eq!(state.receive(report(later), 0), Next::Wait);
    let record = state.record.unwrap();
    assert_eq!(costs(&record), [[0.0, 6.0], [1.0, 2.0]]);
    assert_eq!(figure_lines(&record, &axes()), ["2 points · 3.0 s", "1\u{a0}MCS"]);

    let arrivals = |record: &Record| {
        let mut all: Vec<_> =
            record.track().stays.iter().map(|it| (it.costs[0], it.came, it.left.is_finite())).collect();
        all.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    };
    // A report that was slow to arrive does not put its change before an earlier one.
    assert_eq!(arrivals(&record), [(0.0, 2.0, false), (1.0, 2.0, false), (5.0, 1.0, true)]);
    let mut worker = worker_on(FOUR_POINTS);
    let file = ask(&mut worker, WriteRun(RunFile::Saved, record.findings())).unwrap();
    let restored = Record::restored(2, ask(&mut worker, Restore(file)).unwrap());
    assert!(restored.is_copy_of(&record));
    assert_eq!(arrivals(&restored), arrivals(&record));
}

#[test]
fn the_past_of_a_long_run_stays_small() {
    let (mut state, point) = (running(), run(0, "partial", "a").points().remove(0));
    for id in 1..=20_000 {
        state.set_seconds(f64::from(id));
        let added = vec![Entry { id, costs: vec![-f64::from(id); 2], point: point.clone() }];
        state.receive(
            report(vec![Delta { step: None, age: 0.0, added, removed: vec![id - 1], lower_bound: None }]),
            0,
        );
    }
    let stays = state.record.unwrap().track().stays;
    assert!(stays.len() < 2500, "{}", stays.len());
    assert!(stays.iter().any(|stay| stay.came < 600.0));
}

#[test]
fn a_run_ends_by_itself_at_its_limit_or_with_a_failure_that_proves_nothing() {
    let mut state = running();
    state.set_seconds(4.9);
    assert_eq!(state.tick(4900.0), Next::Wait);
    state.set_seconds(5.0);
    assert_eq!(state.tick(5000.0), Next::End(Phase::Ended(Cause::TimeLimit)));

    let last =
        |end| StatusReport { status: Status::Complete, end: Some(end), ..report(vec![arrival(0, "a", &[])]) };
    assert_eq!(running().receive(last(Ok(())), 0), Next::End(Phase::Ended(Cause::Finished)));
    let Next::End(phase) = state.receive(last(Err("out of memory".into())), 0) else { panic!("it goes on") };
    state.end(phase);
    assert_eq!((state.status_name(), state.record.as_ref().unwrap().status), ("error", Status::Partial));
    assert!(status_words(&state).2.starts_with("Out of memory. The front so far is kept"));
}

#[test]
fn the_first_points_of_a_very_young_run_wait_for_its_first_drawing() {
    let mut state = running();
    state.set_seconds(0.01);
    assert_eq!(state.receive(report(vec![arrival(0, "e", &[])]), 0), Next::Wait);
    assert!(state.has_points() && crate::page::resources::is_redraw_due(0.08, 0.0, 2));
}

#[test]
fn only_the_latest_seek_halts_a_traced_run() {
    let mut state = traced();
    state.seek(Goal::Step(3));
    state.seek(Goal::Step(7));
    assert_eq!(state.receive(at_step(3, Some(1)), 2), Next::Redraw);
    assert_eq!(state.trace.as_ref().map(|trace| (trace.target, trace.seeking)), Some((7, true)));
    assert_eq!(
        (state.tick(100.0), state.tick(300.0), state.tick(30_000.0)),
        (Next::Wait, Next::Redraw, Next::Pause)
    );
    assert_eq!(state.receive(StatusReport { end: Some(Ok(())), ..at_step(5, Some(2)) }, 2), Next::Halt);
    assert_eq!(state.phase, Phase::Ended(Cause::Finished));

    state.seek(Goal::Step(9));
    assert_eq!((state.trace.as_ref().unwrap().target, state.is_active()), (5, false));
    state.seek(Goal::Step(3));
    state.receive(at_step(3, Some(4)), 4);
    let trace = state.trace.clone().unwrap();
    assert_eq!((trace.number, trace.furthest, trace.last, trace.milestones.len()), (3, 5, Some(5), 2));
    assert_eq!(state.phase, Phase::Paused);

    assert!(!state.choose(Choices { playing: true, ..Choices::default() }));
    assert!(state.choose("play 1:no".parse().unwrap()));
    assert_eq!(state.trace.unwrap().last, None);
}

#[test]
fn leaving_the_steps_counts_in_seconds() {
    let mut state = traced();
    let deltas = vec![Delta { step: Some(40), ..arrival(0, "a", &[]) }];
    state.receive(StatusReport { deltas, ..at_step(40, Some(0)) }, 0);
    state.set_seconds(0.5);
    let came = |state: &RunState| state.record.as_ref().unwrap().track().stays[0].came;
    assert_eq!(came(&state), 40.0);
    state.resume();
    assert_eq!((came(&state), state.status_name(), state.trace.is_none()), (0.5, "running", true));
}

#[test]
fn a_files_proof_is_shown_as_its_claim() {
    let mut record = locked(1, "complete", "acd", "b=0");
    assert_eq!(status_words(&ended(record.clone())).1, "Proven: this is the whole front, with 1 lock");
    record.imported = true;
    assert_eq!(status_words(&ended(record)).1, "Complete, as its file states, with 1 lock");
}

#[test]
fn runs_are_listed_once_and_in_order() {
    let mut runs = Vec::new();
    [4, 8, 6, 4].into_iter().for_each(|id| insert_run(&mut runs, Record::new(id, Settings::default())));
    assert_eq!(runs.iter().map(|run| run.id).collect::<Vec<_>>(), [4, 6, 8]);
}

#[test]
fn a_locked_run_is_drawn_beside_earlier_ones_and_measured_against_its_like() {
    let runs = [
        run(1, "complete", "abcd"),
        locked(2, "complete", "acd", "b=0"),
        locked(3, "partial", "a", "c=0"),
        locked(4, "partial", "b", "c=0"),
    ];
    let drawn =
        |shown| earlier_fronts(Some(shown), &runs).into_iter().map(|it| it.dots.len()).collect::<Vec<_>>();
    assert_eq!([drawn(&runs[0]), drawn(&runs[1]), drawn(&runs[3])], [vec![], vec![4], vec![4, 3]]);
    assert_eq!(comparable_runs(&runs[3], &runs, false).iter().map(|run| run.id).collect::<Vec<_>>(), [3]);
}

#[test]
fn a_small_device_gets_fewer_workers_and_redraws() {
    assert_eq!(
        [(0, 0.5), (0, 64.0), (20_000_000, 8.0)].map(|(weight, gb)| affordable_workers(weight, gb)),
        [1, 8, 1]
    );
    assert!(is_redraw_due(5.1, 5.0, 8) && !is_redraw_due(5.1, 5.0, 2) && is_redraw_due(0.21, 0.1, 2));
}
