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
    /// Under a limit on oracle calls: those that were asked for, which is one more than were made once it is reached.
    calls: Cell<u64>,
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

    /// Comes before each oracle call. Under a limit on those it gives way, so that the host can tell after which call
    /// a point was found. Past the limit it never returns.
    pub async fn count_call(&self) {
        if self.settings.binding_call_limit().is_some() {
            give_way().await;
            self.meter.calls.set(self.meter.calls.get() + 1);
            if self.is_out_of_calls() {
                std::future::pending::<()>().await;
            }
        }
    }

    pub fn is_out_of_calls(&self) -> bool {
        self.settings.call_limit.is_some_and(|limit| self.meter.calls.get() > limit)
    }

    /// The oracle calls so far, if they are limited.
    pub(super) fn limited_calls(&self) -> Option<u64> {
        self.settings.binding_call_limit().map(|limit| self.meter.calls.get().min(limit))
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
