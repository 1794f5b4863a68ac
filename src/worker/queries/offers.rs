//! Checks the solutions that a program of the lab offers, and keeps their front. It runs outside the lab's sandbox.

use serde::{Deserialize, Serialize};

use super::OpenInstance;
use crate::Problem;
use crate::front::ParetoSet;
use crate::model::Cost;
use crate::worker::protocol::{Delta, Entry};

/// A solution as it comes from the sandbox, unchecked.
#[derive(Serialize, Deserialize)]
pub struct Offer {
    /// Seconds between its arrival and its report.
    pub age: f64,
    /// The oracle calls up to then.
    pub calls: u32,
    /// As JSON.
    pub solution: String,
}

/// The front of one run.
pub struct Offered {
    problem: Problem,
    front: ParetoSet<Cost, u32>,
    next_id: u32,
}

impl Offered {
    pub(super) fn new(open: &OpenInstance, migration_budget: f64) -> Self {
        let problem = open.problem.with_migration_budget(migration_budget);
        Self { front: ParetoSet::new(problem.instance().objectives()), problem, next_id: 0 }
    }

    /// The changes of the front, each with its oracle calls as its `step`. One wrong solution fails them all.
    pub(super) fn take(&mut self, offers: Vec<Offer>) -> Result<Vec<Delta>, String> {
        let mut deltas = Vec::new();
        for Offer { age, calls, solution } in offers {
            let solution = serde_json::from_str(&solution)
                .map_err(|_| "it has offered something that is no solution")?;
            let point = self.problem.instance().check(solution);
            let point = point.map_err(|cause| format!("it has offered a wrong solution: {cause}"))?;
            let mut removed = Vec::new();
            if self.front.insert(&point.costs, self.next_id, |id| removed.push(id)) {
                let added = vec![Entry::new(self.next_id, &point)];
                deltas.push(Delta { step: Some(calls.into()), age, added, removed, lower_bound: None });
                self.next_id += 1;
            }
        }
        Ok(deltas)
    }
}
