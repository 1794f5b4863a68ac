//! How often the page redraws during a search. Drawing competes with the workers, so the fewer cores there
//! are, the less of it is done.

use std::cell::Cell;

use super::browser::window;
use crate::worker::now;

/// From this many cores on, animations do not slow a search noticeably.
const PLENTY: usize = 4;
/// The milliseconds between two redraws of a run: with plenty of cores, and with fewer.
const BRISK_MS: f64 = 80.0;
pub const SPARING_MS: f64 = 300.0;

thread_local! {
    static SEARCHED_AT: Cell<f64> = const { Cell::new(f64::NEG_INFINITY) };
}

pub fn cores() -> usize {
    window().navigator().hardware_concurrency() as usize
}

/// Whether a run that is going flat out should be drawn again, given its age in seconds now and when it was
/// last drawn. A young run changes fastest, so it is drawn each time its age has doubled.
pub fn is_due(age: f64, drawn_at: f64) -> bool {
    SEARCHED_AT.set(now());
    let longest = if cores() < PLENTY { SPARING_MS } else { BRISK_MS };
    (age - drawn_at) * 1000.0 >= (drawn_at * 1000.0).clamp(BRISK_MS, longest)
}

/// Whether animations should skip their frames, because a search needs the cores.
pub fn is_sparing() -> bool {
    cores() < PLENTY && now() - SEARCHED_AT.get() < BRISK_MS
}
