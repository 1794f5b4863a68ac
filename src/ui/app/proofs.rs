//! Holds every proof on an instance against all the runs on it, wherever the page has them.

use std::cell::RefCell;

use super::App;
use crate::page::notices::Tone;
use crate::page::proofs::{Claim, Counterexamples};
use crate::page::record::Record;
use crate::page::run::Phase;
use crate::ui::problem::Problem;

impl App {
    /// Reviews the proofs whenever the Solve view's run has halted with something new.
    pub(super) fn watch_proofs(self) {
        let reviewed = RefCell::new(None);
        std::mem::forget(self.solver.state().subscribe(move || {
            let state = self.solver.state().get();
            let halted = state.record.filter(|_| state.phase != Phase::Running);
            let latest = halted.map(|run| (run.id, run.status, run.front, state.phase == Phase::Paused));
            if reviewed.replace(latest.clone()) != latest && latest.is_some() {
                self.problem().inspect(|problem| self.review_proofs(problem, None));
            }
        }));
    }

    /// Calls `change` on each run on `problem`, with whether it has ended. It says whether it has changed the run.
    fn for_each_run(self, problem: &Problem, mut change: impl FnMut(&mut Record, bool) -> bool) {
        if self.problem().is_some_and(|open| open.key == problem.key) {
            self.workspace
                .update_if(|work| work.runs.iter_mut().fold(false, |any, run| change(run, true) | any));
            self.solver.state().update_if(|state| {
                let has_ended = !state.is_active();
                state.record.as_mut().is_some_and(|run| change(run, has_ended))
            });
        }
        if self.compare.problem.get().is_some_and(|compared| compared.key == problem.key) {
            self.compare.comparison.update_if(|comparison| {
                let ended = comparison.runs.iter_mut().filter(|run| !run.state.is_active());
                ended.flat_map(|run| &mut run.state.record).fold(false, |any, run| change(run, true) | any)
            });
        }
    }

    /// Withdraws each proof on `problem` that a run refutes, and says so. `unlisted` is one more run that has ended.
    pub fn review_proofs(self, problem: &Problem, unlisted: Option<&mut Record>) {
        let (mut runs, mut ended): (Vec<Record>, Vec<Record>) = Default::default();
        ended.extend(unlisted.as_deref().cloned());
        self.for_each_run(problem, |run, has_ended| {
            if has_ended { &mut ended } else { &mut runs }.push(run.clone());
            false
        });
        runs.extend(ended.iter().cloned());
        let is_open = self.problem().is_some_and(|open| open.key == problem.key);
        let reference = self.workspace.read().references.front.clone().filter(|_| is_open);
        let reference = reference.as_ref().and_then(Claim::of_reference);

        let points = self.work.read().counterexamples(&problem.key);
        let mut known = Counterexamples { axes: &problem.axes, is_vmc: problem.is_vmc, points };
        let claims: Vec<Claim<'_>> = ended.iter().filter_map(Claim::of_run).collect();
        for (point, notice) in claims.iter().chain(&reference).filter_map(|claim| known.search(claim, &runs))
        {
            self.change(|work| work.keep_counterexample(&problem.key, &point));
            self.notify(Tone::Warning, notice);
        }
        if reference.is_some_and(|claim| known.refute(&claim)) {
            self.workspace
                .update(|work| work.references.front.iter_mut().for_each(|front| front.withdrawn = true));
        }
        unlisted.map(|run| known.correct(run));
        self.for_each_run(problem, |run, has_ended| has_ended && known.correct(run));
    }
}
