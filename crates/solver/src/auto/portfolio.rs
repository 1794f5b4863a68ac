//! Interleaves several searches on one thread, each getting ticks in proportion to a share that can
//! follow its progress.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::Poll;

use crate::search::{Context, Ending, give_way};

/// What an engine has done so far, from which its share is worked out before each slice.
#[derive(Clone, Copy, Debug, Default)]
pub struct Record {
    pub ticks: u64,
    /// The points that it has added to the archive in about the last quarter of its ticks.
    pub recent_points: f64,
    /// The greatest [`Record::rate`] among the other engines.
    pub best_other_rate: f64,
}

impl Record {
    /// Recent points for each tick.
    pub fn rate(&self) -> f64 {
        self.recent_points / self.ticks.max(1) as f64
    }
}

pub struct Engine<'a> {
    search: Pin<Box<dyn Future<Output = Ending> + 'a>>,
    share: Box<dyn Fn(Record) -> f64 + 'a>,
    record: Record,
    /// Ticks used, each divided by the share at the time. The engine with the least goes next.
    virtual_time: f64,
    activity: String,
}

impl<'a> Engine<'a> {
    /// `share` must be positive.
    pub fn new(search: impl Future<Output = Ending> + 'a, share: impl Fn(Record) -> f64 + 'a) -> Self {
        let (search, share) = (Box::pin(search), Box::new(share));
        Self { search, share, record: Record::default(), virtual_time: 0.0, activity: String::new() }
    }

    /// Keeps it from starting until an engine of share 1 has had this many ticks.
    pub fn after(self, ticks: u64) -> Self {
        Self { virtual_time: ticks as f64, ..self }
    }

    /// Gives it this many times its share.
    pub fn scaled(self, factor: f64) -> Self {
        let share = self.share;
        Self { share: Box::new(move |record| factor * share(record)), ..self }
    }

    async fn run_slice(&mut self, cx: &Context) -> Poll<Ending> {
        let (ticks, revision) = (cx.ticks(), cx.revision());
        cx.replace_activity(std::mem::take(&mut self.activity));
        let outcome = poll_fn(|waker| Poll::Ready(self.search.as_mut().poll(waker))).await;
        self.activity = cx.replace_activity(String::new());
        let used = (cx.ticks() - ticks).max(1);
        self.record.ticks += used;
        let fading = 1.0 + 4.0 * used as f64 / self.record.ticks as f64;
        self.record.recent_points = self.record.recent_points / fading + (cx.revision() - revision) as f64;
        self.virtual_time += used as f64 / (self.share)(self.record);
        outcome
    }
}

/// Runs until one engine has a proof, or all have given up. On a tie the earlier engine goes first.
pub async fn run(cx: &Context, mut engines: Vec<Engine<'_>>) -> Ending {
    while let Some(next) =
        (0..engines.len()).min_by(|&a, &b| engines[a].virtual_time.total_cmp(&engines[b].virtual_time))
    {
        let others = engines.iter().enumerate().filter(|&(index, _)| index != next);
        engines[next].record.best_other_rate =
            others.map(|(_, other)| other.record.rate()).fold(0.0, f64::max);
        match engines[next].run_slice(cx).await {
            Poll::Ready(Ending::GaveUp) => drop(engines.remove(next)),
            Poll::Ready(ending) => return ending,
            Poll::Pending => {
                announce_busiest(cx, &engines);
                give_way().await;
            }
        }
    }
    Ending::GaveUp
}

/// Runs `search` until it has had at least `ticks` ticks. It can go on later, if that does not end it.
pub async fn run_for(
    cx: &Context,
    mut search: Pin<&mut impl Future<Output = Ending>>,
    ticks: u64,
) -> Option<Ending> {
    let mut used = 0;
    poll_fn(|waker| {
        if used >= ticks {
            return Poll::Ready(None);
        }
        let before = cx.ticks();
        let outcome = search.as_mut().poll(waker);
        used += cx.ticks() - before;
        outcome.map(Some)
    })
    .await
}

/// Names the engines that get a noticeable part of the time.
fn announce_busiest(cx: &Context, engines: &[Engine<'_>]) {
    let started = engines.iter().filter(|engine| !engine.activity.is_empty());
    let shares: Vec<(f64, &str)> =
        started.map(|engine| ((engine.share)(engine.record), &*engine.activity)).collect();
    let largest = shares.iter().map(|&(share, _)| share).fold(0.0, f64::max);
    let mut busiest: Vec<&str> =
        shares.iter().filter(|(share, _)| 3.0 * share > largest).map(|&(_, text)| text).collect();
    busiest.dedup();
    cx.announce(busiest.join("; "));
}
