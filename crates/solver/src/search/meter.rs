//! Counts a search's work in ticks, and makes it give way after each slice of them.

use std::cell::Cell;
use std::future::poll_fn;
use std::task::Poll;

use super::Context;

/// Ticks between two chances to pause. A tick stands for about ten nanoseconds of work.
pub const SLICE: u64 = 100_000;

#[derive(Default)]
pub(super) struct Meter {
    ticks: Cell<u64>,
    /// The ticks when the search last gave way.
    slice_start: Cell<u64>,
}

/// Returns to whoever polls the search, once.
pub async fn give_way() {
    let mut resumed = false;
    poll_fn(|_| if std::mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }).await;
}

impl Context {
    /// Counts work done, and gives way if the slice is spent. Call it at least once a millisecond.
    #[inline]
    pub async fn work(&self, ticks: u64) {
        self.charge(ticks);
        if self.meter.ticks.get() >= self.meter.slice_start.get() + SLICE {
            self.meter.slice_start.set(self.meter.ticks.get());
            give_way().await;
        }
    }

    /// Counts work done where awaiting is not possible.
    #[inline]
    pub fn charge(&self, ticks: u64) {
        self.meter.ticks.set(self.meter.ticks.get() + ticks);
    }

    pub fn ticks(&self) -> u64 {
        self.meter.ticks.get()
    }
}
