//! Runs an algorithm for a fixed amount of work, with no host.

use std::sync::Arc;

use super::quiz::Costs;
use paretoscope_solver::model::Instance;
use paretoscope_solver::run::{Ledger, Progress, Run};
use paretoscope_solver::search::WorkerId;
use paretoscope_solver::search::trace::Step;
use paretoscope_solver::settings::Settings;

/// As an iterator it gives the run's steps, until the search or the work ends.
pub struct Replay {
    run: Run,
    pub ledger: Ledger,
    most_ticks: u64,
    ticks: u64,
}

impl Replay {
    pub fn new(instance: &Arc<Instance>, settings: Settings, most_ticks: u64) -> Result<Self, String> {
        let mut run = Run::new(instance.clone(), settings, WorkerId::ALONE)?;
        run.set_tracing(true);
        Ok(Self { run, ledger: Ledger::new(instance.objectives(), 1), most_ticks, ticks: 0 })
    }

    /// Does the rest of the work untraced.
    pub fn finish(&mut self) {
        self.run.set_tracing(false);
        self.next();
    }

    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    pub fn front(&self) -> Vec<Costs> {
        self.ledger.front().iter().map(|point| point.approximate_costs()).collect()
    }
}

impl Iterator for Replay {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        while self.ticks < self.most_ticks && !self.ledger.is_over() {
            let (progress, update) = (self.run.advance(), self.run.take_update());
            self.ticks = update.ticks;
            self.ledger.record(&update);
            if let Progress::Stepped(step) = progress {
                return Some(*step);
            }
        }
        None
    }
}
