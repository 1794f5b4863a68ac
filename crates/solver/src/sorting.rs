//! Stable sorting that keeps the site small.
//!
//! The standard sort compiles to about 7 kB for each place that calls it. In WebAssembly all callers share one
//! copy instead, which sorts positions. Both ways are stable, so they give the same order.

use std::cmp::Ordering;

/// Up to this length, insertion is the quickest.
const SHORT: usize = 20;

/// The stable sorts of a slice.
pub trait Sorting<T> {
    /// Gives the same order as `sort_by`.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Gives the same order as `sort_by_key`.
    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
        if cfg!(target_arch = "wasm32") { sort_compactly(self, compare) } else { self.sort_by(compare) }
    }
}

fn sort_compactly<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    if items.len() <= SHORT {
        for mut place in 1..items.len() {
            while place > 0 && compare(&items[place], &items[place - 1]).is_lt() {
                items.swap(place, place - 1);
                place -= 1;
            }
        }
        return;
    }
    let mut sources = sorted_positions(items.len(), &mut |a, b| compare(&items[a], &items[b]));
    for start in 0..items.len() {
        // The item from `start` travels along its cycle until it reaches the place that wants it.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            if source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[inline(never)]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_compact_sort_equals_the_standard_one_also_on_ties() {
        let mut random = Random::new(1);
        for length in 0..200 {
            let mut items: Vec<_> = (0..length).map(|place| (random.below(length / 3 + 1), place)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_compactly(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
