//! The finished runs on an instance, and which of them go together.

use super::parts::searching_everywhere;
use super::record::Record;
use super::words::seconds;
use crate::front::Status;
use crate::settings::Settings;
use paretoscope_plot::{Series, SeriesKind, plural};

/// Adds a run to a list that has the oldest first, in place of an earlier state of itself.
pub fn insert_run(runs: &mut Vec<Record>, record: Record) {
    runs.retain(|run| run.id != record.id);
    runs.insert(runs.partition_point(|run| run.id < record.id), record);
}

/// Whether solutions that were `found` with some settings keep to the locks of others.
pub fn keeps_to_locks(found: &Settings, wanted: &Settings) -> bool {
    wanted.locks.iter().all(|lock| found.locks.contains(lock))
}

fn is_same_question(a: &Settings, b: &Settings) -> bool {
    (&a.locks, &a.limits, &a.lexicographic) == (&b.locks, &b.limits, &b.lexicographic)
}

/// The other runs that solved the same thing, which takes the same locks and scope, and on VMC the same migration budget.
pub fn comparable_runs(shown: &Record, runs: &[Record], is_vmc: bool) -> Vec<Record> {
    let is_comparable = |a: &Settings, b: &Settings| {
        is_same_question(a, b) && (!is_vmc || a.migration_budget == b.migration_budget)
    };
    runs.iter()
        .filter(|run| run.id != shown.id && is_comparable(&shown.settings, &run.settings))
        .cloned()
        .collect()
}

/// The front to compare a locked run with: the latest one without locks, and the latest before it with other locks.
/// A run that was asked for a part of the front is compared with the latest one that was asked for the whole.
pub fn earlier_fronts(shown: Option<&Record>, runs: &[Record]) -> Vec<Series> {
    let series = |run: &Record, name: &str, kind| Series { name: name.into(), kind, dots: run.front.clone() };
    if let Some(part) = shown.map(|shown| &shown.settings).filter(|settings| settings.asks_for_part()) {
        let whole = searching_everywhere(part);
        let is_whole = |run: &&Record| {
            is_same_question(&run.settings, &whole) && run.settings.migration_budget == whole.migration_budget
        };
        let latest = runs.iter().rev().filter(is_whole).find(|run| !run.front.is_empty());
        return Vec::from_iter(latest.map(|run| series(run, "Earlier front", SeriesKind::Background)));
    }
    let Some(shown) = shown.filter(|shown| !shown.settings.locks.is_empty()) else { return Vec::new() };
    let others = || {
        let differs_in_locks = |run: &&Record| {
            run.settings.locks != shown.settings.locks
                && !run.settings.asks_for_part()
                && run.settings.migration_budget == shown.settings.migration_budget
        };
        runs.iter().rev().filter(differs_in_locks).filter(|run| !run.front.is_empty())
    };
    let free = others().find(|run| run.settings.locks.is_empty());
    let before = others().find(|run| run.id < shown.id).filter(|run| !run.settings.locks.is_empty());
    let free = free.map(|run| series(run, "Without locks", SeriesKind::Reference));
    free.into_iter()
        .chain(before.map(|run| series(run, "With the earlier locks", SeriesKind::Background)))
        .collect()
}

/// A line for the list of runs.
pub fn run_summary(record: &Record, is_vmc: bool) -> String {
    let budget = record.settings.migration_budget;
    let mut parts = vec![plural(record.front.len(), "point"), seconds(record.seconds)];
    parts.extend((is_vmc && budget < 100.0).then(|| format!("{budget}% budget")));
    parts.extend(
        Some(record.settings.locks.len()).filter(|&locks| locks > 0).map(|locks| plural(locks, "lock")),
    );
    parts.extend((!record.settings.limits.is_empty()).then(|| "within limits".into()));
    parts.extend((!record.settings.lexicographic.is_empty()).then(|| "by priority".into()));
    parts.extend(match record.status {
        _ if record.withdrawn => Some("proof withdrawn".into()),
        _ if record.imported => Some("from a file".into()),
        Status::Complete | Status::Infeasible => Some("proven".into()),
        Status::Partial | Status::Unknown => None,
    });
    parts.join(" · ")
}
