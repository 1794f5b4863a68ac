//! What the workers on one instance tell each other.

use std::cell::RefCell;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Context;
use crate::model::Point;

/// Which of the workers on one instance this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WorkerId {
    /// Its number, from 0.
    pub index: usize,
    /// How many workers there are.
    pub count: usize,
}

impl WorkerId {
    /// The only worker.
    pub const ALONE: Self = Self { index: 0, count: 1 };
}

/// A message between the copies of one engine on different workers. It arrives after every point that
/// its sender had found or heard of when it was sent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signal {
    pub topic: String,
    pub words: Vec<i64>,
}

#[derive(Default)]
pub(super) struct Mailbox {
    inbox: RefCell<Vec<Signal>>,
    outbox: RefCell<Vec<Signal>>,
}

impl Context {
    /// Sends `words` to every other worker.
    pub fn send(&self, topic: &str, words: Vec<i64>) {
        if self.worker.count > 1 {
            self.mailbox.outbox.borrow_mut().push(Signal { topic: topic.into(), words });
        }
    }

    /// Takes what the other workers have sent on `topic`, oldest first.
    pub fn receive(&self, topic: &str) -> Vec<Vec<i64>> {
        self.mailbox
            .inbox
            .borrow_mut()
            .extract_if(.., |signal| signal.topic == topic)
            .map(|signal| signal.words)
            .collect()
    }

    pub fn take_signals(&self) -> Vec<Signal> {
        self.mailbox.outbox.take()
    }

    /// Takes in another worker's points, which it has checked, and then its signals.
    pub fn import(&self, points: &[Arc<Point>], signals: &[Signal]) {
        for point in points {
            self.insert(point.clone(), false);
        }
        self.mailbox.inbox.borrow_mut().extend_from_slice(signals);
    }
}
