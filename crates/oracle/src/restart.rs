//! When to restart. The search alternates between a focused mode, which restarts as soon as its clauses
//! get worse than usual, and a stable mode, which restarts rarely, by Luby's sequence.
//!
//! - Moving averages of glue: Biere and Fröhlich, *Evaluating CDCL Restart Schemes* (Pragmatics of SAT 2015).
//! - Alternating modes: Oh, *Between SAT and UNSAT: The Fundamental Difference in CDCL SAT* (SAT 2015).
//! - The sequence: Luby, Sinclair and Zuckerman, *Optimal Speedup of Las Vegas Algorithms* (IPL 47, 1993).

const FIRST_MODE_CONFLICTS: u64 = 2000;
const STABLE_UNIT: u64 = 256;
const FOCUSED_MINIMUM: u64 = 8;
const MARGIN: f64 = 1.1;

#[derive(Default)]
pub struct Restarts {
    recent_glue: f64,
    usual_glue: f64,
    conflicts: u64,
    since_restart: u64,
    since_switch: u64,
    switches: u64,
    /// Restarts made in stable mode.
    luby_index: u64,
}

impl Restarts {
    pub fn is_stable(&self) -> bool {
        self.switches % 2 == 1
    }

    pub fn note_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        self.since_switch += 1;
        // Plain means at first, so that the averages do not start from zero.
        self.recent_glue += (f64::from(glue) - self.recent_glue) / self.conflicts.min(32) as f64;
        self.usual_glue += (f64::from(glue) - self.usual_glue) / self.conflicts.min(8192) as f64;
    }

    /// Whether to restart now; if so, the restart is counted as made.
    pub fn take_due(&mut self) -> bool {
        let due = if self.since_switch >= FIRST_MODE_CONFLICTS * (1 + self.switches / 2) {
            (self.switches, self.since_switch) = (self.switches + 1, 0);
            true
        } else if self.is_stable() {
            let due = self.since_restart >= STABLE_UNIT * luby(self.luby_index + 1);
            self.luby_index += u64::from(due);
            due
        } else {
            self.since_restart >= FOCUSED_MINIMUM && self.recent_glue > MARGIN * self.usual_glue
        };
        if due {
            self.since_restart = 0;
        }
        due
    }
}

/// 1, 1, 2, 1, 1, 2, 4, … for `index` from 1.
pub fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

#[test]
fn luby_sequence() {
    assert_eq!((1..=15).map(luby).collect::<Vec<_>>(), [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
}
