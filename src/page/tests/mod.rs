//! Tests of the page's logic, on runs that a worker has checked against a small instance.

mod comparisons;
mod drafts;
mod lab;
mod lessons;
mod measures;
mod parts;
mod plots;
mod proofs;
mod routes;
mod runs;
mod work;

use serde_json::{Value, json};

use super::record::Record;
use super::run::{Cause, Phase, RunState};
use crate::model::Axis;
use crate::worker::queries::tests::{FOUR_POINTS, ask, worker_on};
use crate::worker::queries::{Restore, State};
use crate::worker::wire::Content;

fn axes() -> Vec<Axis> {
    ["Cost", "Delay"].map(|name| Axis { name: name.into(), unit: String::new(), maximise: false }).into()
}

/// A result on [`FOUR_POINTS`] in which each of the `chosen` letters is a solution. `more` replaces fields.
fn result(status: &str, chosen: &str, more: Value) -> Value {
    let costs = |name| [[0, 6], [1, 2], [4, 1], [6, 0], [5, 5]][name as usize - 'a' as usize];
    let front: Vec<Value> =
        chosen.chars().map(|name| json!({ "costs": costs(name), "true": [name] })).collect();
    let mut result =
        json!({ "format": 1, "status": status, "algorithm": "cld", "seconds": 2.0, "front": front });
    result.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    result
}

fn restore(worker: &mut State, id: u64, result: Value) -> Record {
    let saved = Content::json(&json!({ "label": "", "result": result }));
    Record::restored(id, ask(worker, Restore(saved)).unwrap())
}

fn run_with(id: u64, status: &str, chosen: &str, more: Value) -> Record {
    restore(&mut worker_on(FOUR_POINTS), id, result(status, chosen, more))
}

fn run(id: u64, status: &str, chosen: &str) -> Record {
    run_with(id, status, chosen, json!({}))
}

fn locked(id: u64, status: &str, chosen: &str, locks: &str) -> Record {
    run_with(id, status, chosen, json!({ "settings": { "lock": locks } }))
}

fn ended(record: Record) -> RunState {
    RunState { phase: Phase::Ended(Cause::Finished), record: Some(record), trace: None }
}

fn costs(record: &Record) -> Vec<Vec<f64>> {
    record.front.iter().map(|dot| dot.costs.to_vec()).collect()
}
