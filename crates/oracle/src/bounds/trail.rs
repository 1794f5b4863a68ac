//! The bounds of the variables, and the events that raised them.

use super::{Bound, Integer};

/// No event: the bound is the one that the variable began with.
pub const NONE: u32 = u32::MAX;
/// The trail has room for this many events, and a few for each variable.
const ROOM: usize = 300_000;
/// A chain of differences starts to look for a cycle through its latest variable at this length, and at each doubling.
const SHORTEST_RESTART: u32 = 8;

#[derive(Clone, Copy, Debug)]
pub enum Reason {
    Decision,
    Clause(u32),
    Row(u32),
    /// A row that is a difference of this variable and that of an earlier event, and perhaps a third term.
    Difference {
        row: u32,
        parent: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub of: Integer,
    pub old: i64,
    pub new: i64,
    /// The event that gave `old`.
    pub previous: u32,
    pub level: u32,
    pub reason: Reason,
    /// The variable of this event or of one of its ancestors by differences. If the chain comes back to that, it is a
    /// cycle that would raise its bounds for ever.
    pub origin: Integer,
    depth: u32,
}

#[derive(Clone, Default)]
pub struct Trail {
    /// By [`Integer`]: its lower bound, and the event that gave it.
    lower: Vec<i64>,
    latest: Vec<u32>,
    pub events: Vec<Event>,
    /// Where each decision level above 0 starts.
    levels: Vec<usize>,
    propagated: usize,
}

impl Trail {
    pub fn add_variable(&mut self, lower: i64, upper: i64) -> Integer {
        self.lower.extend([lower, -upper]);
        self.latest.extend([NONE; 2]);
        Integer(self.lower.len() as u32 - 2)
    }

    #[inline]
    pub fn lower(&self, of: Integer) -> i64 {
        self.lower[of.index()]
    }

    #[inline]
    pub fn holds(&self, bound: Bound) -> bool {
        self.lower(bound.of) >= bound.least
    }

    pub fn is_full(&self) -> bool {
        self.events.len() > ROOM + 4 * self.lower.len()
    }

    pub fn new_level(&mut self) {
        self.levels.push(self.events.len());
    }

    /// The number of events up to the end of a level.
    pub fn end_of(&self, level: usize) -> usize {
        self.levels.get(level).copied().unwrap_or(self.events.len())
    }

    /// Gives the bound before.
    #[inline]
    pub fn push(&mut self, Bound { of, least: new }: Bound, reason: Reason) -> i64 {
        let (origin, depth) = match reason {
            Reason::Difference { parent, .. } => {
                let Event { origin, depth, .. } = self.events[parent as usize];
                (if depth >= SHORTEST_RESTART && depth.is_power_of_two() { of } else { origin }, depth + 1)
            }
            _ => (of, 0),
        };
        let old = std::mem::replace(&mut self.lower[of.index()], new);
        let previous = std::mem::replace(&mut self.latest[of.index()], self.events.len() as u32);
        self.events.push(Event {
            of,
            old,
            new,
            previous,
            level: self.levels.len() as u32,
            reason,
            origin,
            depth,
        });
        old
    }

    /// Undoes the latest event if it is above `level`, and gives its variable with its old and new bound.
    #[inline]
    pub fn pop_above(&mut self, level: usize) -> Option<(Integer, i64, i64)> {
        if self.events.len() <= self.end_of(level) {
            self.levels.truncate(level);
            self.propagated = self.propagated.min(self.events.len());
            return None;
        }
        let Event { of, old, new, previous, .. } = self.events.pop()?;
        (self.lower[of.index()], self.latest[of.index()]) = (old, previous);
        Some((of, old, new))
    }

    /// The next event that has been neither propagated nor overtaken.
    #[inline]
    pub fn next_to_propagate(&mut self) -> Option<(u32, Integer)> {
        while let Some(&Event { of, .. }) = self.events.get(self.propagated) {
            self.propagated += 1;
            if self.latest[of.index()] as usize == self.propagated - 1 {
                return Some((self.propagated as u32 - 1, of));
            }
        }
        None
    }

    /// The event that first made a bound hold which does.
    #[inline]
    pub fn cause(&self, bound: Bound) -> u32 {
        let mut event = self.latest[bound.of.index()];
        while event != NONE && self.events[event as usize].old >= bound.least {
            event = self.events[event as usize].previous;
        }
        event
    }

    /// A variable's bound before the event at `time`, and the event that gave it.
    #[inline]
    pub fn before(&self, of: Integer, time: usize) -> (i64, u32) {
        let (mut lower, mut event) = (self.lower(of), self.latest[of.index()]);
        while event != NONE && event as usize >= time {
            (lower, event) = (self.events[event as usize].old, self.events[event as usize].previous);
        }
        (lower, event)
    }
}
