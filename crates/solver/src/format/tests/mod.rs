//! Tests of the readers and writers, against brute force and against each other.

mod clausal;
mod competition;
mod damage;
mod decimals;
mod entrants;
mod general;
mod grids;
mod integer;
mod logic;
mod mathprog;
mod meaning;
mod models;
mod opb;
mod points;
mod printing;
mod rounding;
mod sharing;
mod vmc;

use super::*;
use crate::testing::true_front;

/// The front by brute force, in the file's signs: `1 2 | 3 0`.
fn front(bytes: impl AsRef<[u8]>) -> String {
    let bytes = bytes.as_ref();
    let instance =
        read(bytes).unwrap_or_else(|error| panic!("{error} in\n{}", String::from_utf8_lossy(bytes)));
    let axes = stated_axes(&instance);
    let point = |costs: &Vec<_>| {
        axes.iter().zip(costs).map(|(axis, cost)| axis.signed(cost).to_string()).collect::<Vec<_>>().join(" ")
    };
    true_front(&instance).iter().map(point).collect::<Vec<_>>().join(" | ")
}

/// Each notice, after its line.
fn notices(text: &str) -> Vec<String> {
    let instance = read_text(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    let notices = result::Presenter::new(&instance).notices.iter();
    notices.map(|notice| format!("{}: {}", notice.line, notice.text)).collect()
}

/// Asserts that each text is refused on its line, for a cause with these words.
fn assert_refused<T: std::fmt::Debug>(read: fn(&[u8]) -> Result<T, ReadError>, cases: &[(&str, u32, &str)]) {
    let fault = |&(text, line, words): &(&str, u32, &str)| match read(text.as_bytes()) {
        Err(error) if error.line == line && error.cause.contains(words) => None,
        other => Some(format!("{text:.200?} gave {:.200}", format!("{other:?}"))),
    };
    let faults: Vec<String> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
