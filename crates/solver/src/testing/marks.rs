//! Counts how often a search takes a shortcut, so that a test can assert that its inputs trigger it.

use std::cell::RefCell;
use std::collections::BTreeMap;

thread_local! {
    static HITS: RefCell<BTreeMap<&'static str, usize>> = RefCell::default();
}

/// Notes that `shortcut` has just removed something. The search calls it under `#[cfg(test)]`.
pub fn hit(shortcut: &'static str) {
    HITS.with_borrow_mut(|hits| *hits.entry(shortcut).or_default() += 1);
}

pub fn hit_if(condition: bool, shortcut: &'static str) {
    if condition {
        hit(shortcut);
    }
}

/// Runs `case` for each seed, and asserts that each of `shortcuts` is hit in at least one case in twenty.
pub fn assert_hits(shortcuts: &[&str], seeds: usize, mut case: impl FnMut(u64)) {
    let (seeds, mut cases) = (rounds(seeds), BTreeMap::new());
    for seed in 0..seeds {
        HITS.take();
        case(seed as u64);
        HITS.take().into_keys().for_each(|shortcut| *cases.entry(shortcut).or_insert(0) += 1);
    }
    for shortcut in shortcuts {
        let count = cases.get(shortcut).copied().unwrap_or(0);
        assert!(20 * count >= seeds, "only {count} of {seeds} cases had {shortcut}");
    }
}

/// How many instances a test tries. `PARETOSCOPE_ROUNDS` multiplies it, for a longer search for faults.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("PARETOSCOPE_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}
