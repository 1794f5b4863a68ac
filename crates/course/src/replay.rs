//! Runs an algorithm for a fixed amount of work, with no host.

use paretoscope_solver::settings::Settings;
use paretoscope_solver::trace::Step;
use paretoscope_solver::{Error, Event, Problem, Progress, Run};

use super::quiz::Costs;

/// As an iterator it gives the run's steps, until the search or the work ends.
pub struct Replay {
    /// The run, for its front, status and report so far.
    pub run: Run,
    most_ticks: u64,
}

impl Replay {
    /// A run that ends after about `most_ticks` ticks.
    pub fn new(problem: &Problem, settings: &Settings, most_ticks: u64) -> Result<Self, Error> {
        let mut run = Run::new(problem, settings)?;
        run.set_tracing(true);
        Ok(Self { run, most_ticks })
    }

    /// Does the rest of the work untraced.
    pub fn finish(&mut self) {
        self.run.set_tracing(false);
        self.next();
    }

    /// The minimised costs of the front so far.
    pub fn front(&self) -> Vec<Costs> {
        self.run.points().iter().map(|point| point.approximate_costs()).collect()
    }
}

impl Iterator for Replay {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let mut progress = Progress::Working;
        while self.run.ticks() < self.most_ticks && progress == Progress::Working {
            progress = self.run.advance();
        }
        self.run.events().find_map(|event| if let Event::Step(step) = event { Some(*step) } else { None })
    }
}
