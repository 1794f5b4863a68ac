//! What a column's heading says about it, in a table or in JSON records.

use crate::format::{ReadError, quote};

/// Headings, in lower case and without punctuation, of columns that hold no cost. The empty one is the index
/// that data frames write, and `unnamed0` that index after another round through one.
const OTHER: &[&str] = &[
    "",
    "unnamed0",
    "id",
    "index",
    "no",
    "row",
    "point",
    "label",
    "name",
    "solution",
    "true",
    "placement",
    "tour",
];
/// Those of columns that tell runs apart.
const RUN: &[&str] = &[
    "run",
    "runs",
    "runid",
    "runno",
    "runnumber",
    "runindex",
    "seed",
    "randomseed",
    "set",
    "trial",
    "rep",
    "repetition",
    "replicate",
    "replication",
    "algorithm",
    "algo",
    "solver",
];
/// Those that do so only beside one of the above.
const QUALIFIER: &[&str] = &["method", "instance", "problem"];

fn is_among(heading: &str, known: &[&str]) -> bool {
    let plain: String = heading.chars().filter(|c| c.is_alphanumeric()).collect();
    known.contains(&&*plain.to_lowercase())
}

pub fn may_hold_costs(heading: &str) -> bool {
    ![OTHER, RUN, QUALIFIER].iter().any(|known| is_among(heading, known))
}

/// The columns, other than those of `costs`, whose cells together name a row's run.
pub fn of_runs(headings: &[&str], costs: &[usize]) -> Vec<usize> {
    let is = |column: usize, known| !costs.contains(&column) && is_among(headings[column], known);
    let any = (0..headings.len()).any(|column| is(column, RUN));
    (0..headings.len()).filter(|&column| is(column, RUN) || any && is(column, QUALIFIER)).collect()
}

/// A run's name, from the cell that `cell` gives for each of its columns.
pub fn run_name(headings: &[&str], columns: &[usize], cell: impl Fn(usize) -> String) -> String {
    columns
        .iter()
        .map(|&column| format!("{} {}", headings[column], cell(column)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// The columns with these headings, or else at these places from 1.
pub fn find(headings: &[&str], chosen: &[String]) -> Result<Vec<usize>, ReadError> {
    let column = |name: &String| {
        let by_place = || name.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < headings.len());
        let found = headings.iter().position(|heading| heading == name).or_else(by_place);
        found.ok_or_else(|| ReadError::whole(format!("there is no column {}", quote(name))))
    };
    chosen.iter().map(column).collect()
}
