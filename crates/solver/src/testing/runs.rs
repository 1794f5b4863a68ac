//! Runs searches for the property tests, and compares what they prove with brute force.

use std::pin::pin;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

use super::true_front;
use crate::front::Status;
use crate::model::{Cost, Instance};
use crate::run::{Driver, Ledger, Progress};
use crate::search::{Context, Tuning, WorkerId};
use crate::settings::Settings;

/// Runs `workers` workers in turn, passing updates on, until the run is over or each has had `slices` slices.
pub fn solve(instance: &Instance, settings: &Settings, workers: usize, slices: usize) -> Ledger {
    solve_tuned(instance, settings, Tuning::SMALL, workers, slices)
}

/// Like [`solve`], which has the small thresholds.
pub fn solve_tuned(
    instance: &Instance,
    settings: &Settings,
    tuning: Tuning,
    workers: usize,
    slices: usize,
) -> Ledger {
    crate::algorithms::applicable(instance, settings).unwrap();
    let shared = Arc::new(instance.clone());
    let worker = |index| WorkerId { index, count: workers };
    let start =
        |index| Driver::within(Context::new(shared.clone(), settings.clone(), worker(index)).tuned(tuning));
    let mut runs: Vec<Driver> = (0..workers).map(start).collect();
    let scope = crate::Scope::of(settings, instance).unwrap();
    let mut ledger = Ledger::new(instance.objectives(), workers).within(scope);
    for worker in (0..workers).cycle().take(slices * workers) {
        while let Progress::Stepped(_) = runs[worker].advance() {}
        let update = runs[worker].take_update();
        ledger.record(&update);
        if ledger.is_over() {
            break;
        }
        (0..workers).filter(|&other| other != worker).for_each(|other| runs[other].import(&update));
    }
    assert_eq!(ledger.error(), None);
    ledger
}

/// Asserts that these settings prove exactly the brute-force front, with small thresholds and with the defaults.
pub fn assert_proves_front(instance: &Instance, settings: &Settings) {
    let truth = true_front(instance);
    for tuning in Tuning::BOTH {
        let ledger = solve_tuned(instance, settings, tuning, 1, 20_000);
        let found: Vec<Vec<Cost>> = ledger.front().iter().map(|point| point.costs.clone()).collect();
        assert_eq!(found, truth, "{:?} on {instance:?}", settings.changed());
        assert_eq!(ledger.status(), if truth.is_empty() { Status::Infeasible } else { Status::Complete });
    }
}

/// Asserts that a stepped run visits exactly these lines of its listing, in sentences that fit a slide, and that it
/// equals the run at full speed.
pub fn assert_steps_visit(instance: &Instance, settings: &Settings, lines: impl IntoIterator<Item = usize>) {
    let mut visited = std::collections::BTreeSet::new();
    let [stepped, flat_out] = [true, false].map(|tracing| {
        let mut run = Driver::new(Arc::new(instance.clone()), settings.clone(), WorkerId::ALONE).unwrap();
        run.set_tracing(tracing);
        loop {
            match run.advance() {
                Progress::Stepped(step) => {
                    assert!(step.sentence.chars().count() <= 180, "{}", step.sentence);
                    visited.insert(step.line);
                }
                Progress::Working => {}
                Progress::Finished => break run.take_update(),
            }
        }
    });
    assert_eq!(stepped, flat_out);
    assert_eq!(visited, lines.into_iter().collect());
}

/// A context in which to run one part of a search by itself, with small thresholds.
pub fn context(instance: &Instance) -> Context {
    Context::new(Arc::new(instance.clone()), Settings::default(), WorkerId::ALONE).tuned(Tuning::SMALL)
}

/// Polls `search` at most `slices` times.
pub fn drive<T>(search: impl Future<Output = T>, slices: usize) -> Option<T> {
    let mut search = pin!(search);
    (0..slices).find_map(|_| match search.as_mut().poll(&mut task::Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

/// The costs in a context's archive, sorted. Panics if the search has failed.
pub fn archived(cx: &Context) -> Vec<Vec<Cost>> {
    assert_eq!(cx.fault(), None);
    let mut front: Vec<Vec<Cost>> = cx.points_since(&mut 0).iter().map(|point| point.costs.clone()).collect();
    front.sort();
    front
}

/// For `#![proptest_config(..)]`: the same cases on every run, and no files of past failures.
pub fn fixed_cases(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
