//! Solving in one call, on threads and within the time limit.

use std::ops::ControlFlow;
use std::time::Instant;

use super::{Front, Options, Problem, Progress, Run};
use crate::Error;

impl Problem {
    /// Searches until the front is proven or a limit is reached.
    ///
    /// # Errors
    /// If the algorithm does not apply, or a feasible solution leaves a ratio undefined.
    pub fn solve(&self, options: &Options) -> Result<Front, Error> {
        self.solve_with(options, |_| ControlFlow::Continue(()))
    }

    /// Like [`Problem::solve`], and calls `watch` many times a second with the size of the front so far.
    /// The search stops when that breaks.
    ///
    /// # Errors
    /// As for [`Problem::solve`].
    pub fn solve_with(
        &self,
        options: &Options,
        watch: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<Front, Error> {
        let began = Instant::now();
        Run::on_threads(self, options)?.finish(began, watch)
    }
}

impl Run {
    /// Does the rest of the run as [`Problem::solve_with`] would. The time limit counts from `began`.
    ///
    /// # Errors
    /// If a feasible solution leaves a ratio undefined.
    pub fn finish(
        mut self,
        began: Instant,
        mut watch: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<Front, Error> {
        let (settings, canceller) = (self.settings().clone(), self.canceller());
        // Once `watch` has broken, it is not asked again.
        let mut is_wanted = true;
        let mut go_on = |limit: Option<f64>, size| {
            is_wanted = is_wanted && !canceller.is_cancelled() && watch(size).is_continue();
            is_wanted && limit.is_none_or(|limit| began.elapsed().as_secs_f64() < limit)
        };
        while go_on(settings.search_time_limit(), self.front_size()) && self.advance() != Progress::Finished {
            self.events().for_each(drop);
        }
        self.stop();
        if let Some(error) = self.error() {
            return Err(error.clone());
        }
        let mut front = self.front(began.elapsed());
        front.diagnose(|| go_on(settings.time_limit, 0));
        front.find_ties(|_| go_on(settings.time_limit, self.front_size()));
        Ok(front)
    }
}
