//! Starts the Solve view's runs, and keeps them in the work.

use std::cell::Cell;

use gloo_timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;

use super::{App, Fault};
use crate::front::Status;
use crate::model::Point;
use crate::page::notices::Tone;
use crate::page::record::Record;
use crate::page::run::{Phase, RunState};
use crate::page::runs::insert_run;
use crate::page::work::{KeptRun, keys};
use crate::settings::{Algorithm, Settings};
use crate::ui::browser::check_inputs;
use crate::ui::problem::Problem;
use crate::worker::queries::RunFile;
use crate::worker::wire::{Content, Packed};

/// Packing a large run takes a few frames, so the page first gets this long to show that it has halted.
const KEEP_DELAY_MS: u32 = 30;

impl App {
    /// Resumes the run that is paused, or starts one.
    pub fn run(self) {
        let (RunState { phase, record, .. }, workspace) = (self.solver.state().get(), self.workspace.get());
        self.workspace.update_if(|workspace| workspace.fault.take().is_some());
        match (phase, record, workspace.problem) {
            (Phase::Paused, ..) if self.solver.is_live() => self.solver.resume(),
            (Phase::Running, ..) | (.., None) => {}
            // Its search did not outlast a reload, so another goes on from its front.
            (Phase::Paused, Some(record), Some(problem)) => {
                self.solver.run(&problem, &record.settings, record.points())
            }
            (.., Some(problem)) => self.solver.run(&problem, &workspace.settings, self.starting_front()),
        }
    }

    /// Runs with other settings, in place of any run that is going on.
    pub fn run_with(self, settings: Settings) {
        let Some(problem) = self.problem().filter(|_| check_inputs()) else { return };
        // `auto` goes on from what is known. The others run as published, unless the user has said otherwise.
        let known = self.solver.state().get().record.filter(|_| settings.algorithm == Algorithm::Auto);
        let start = known.map_or_else(|| self.starting_front(), |record| record.points());
        self.solver.stop();
        self.set_settings(settings.clone());
        self.solver.run(&problem, &settings, start);
    }

    /// The solutions that the next run is to start from. It leaves out those that break its budget, locks or limits.
    pub fn starting_front(self) -> Vec<Packed<Point>> {
        let shown = self.solver.state().get().record.filter(|_| self.workspace.read().warm_start);
        shown.map(|record| record.points()).unwrap_or_default()
    }

    /// Stops the reading of a file, or else the run.
    pub fn stop(self) {
        if self.workspace.read().reading.is_some() { self.stop_reading() } else { self.solver.stop() }
    }

    pub fn show_run(self, record: Record) {
        self.workspace.update(|workspace| workspace.fault = None);
        self.solver.show(Some(record));
    }

    /// Keeps the Solve view's run whenever it pauses or ends.
    pub(super) fn keep_halted_runs(self) {
        let last = Cell::new(None);
        std::mem::forget(self.solver.state().subscribe(move || {
            let RunState { phase, record, .. } = self.solver.state().get();
            let halted =
                record.filter(|run| phase != Phase::Running && !run.stepped && run.status != Status::Unknown);
            let Some((record, problem)) = halted.zip(self.problem()) else { return };
            let run = KeptRun {
                imported: record.imported,
                paused: phase == Phase::Paused,
                seconds: record.seconds,
            };
            let state = Some((record.id, run, record.front.clone()));
            let seen = self.workspace.read().seen_runs.get(&record.id).copied();
            let is_kept = seen.is_some_and(|seen| !seen.paused || run.paused && !self.solver.is_live());
            if last.replace(state.clone()) == state || is_kept {
                return;
            }
            if !run.paused {
                self.workspace.update(|workspace| insert_run(&mut workspace.runs, record.clone()));
            }
            spawn_local(async move {
                TimeoutFuture::new(KEEP_DELAY_MS).await;
                let file = problem.write_run(RunFile::Saved, &record).await;
                // The user may have been quicker.
                if self.work.read().forgotten_as(keys::run(&problem.key, record.id).name()).is_none() {
                    self.keep_run(&problem, record.id, run, file);
                }
            });
        }));
    }

    fn keep_run(self, problem: &Problem, id: u64, run: KeptRun, file: Result<Content, String>) {
        match file {
            Ok(file) => self.change(|work| work.keep_run(&problem.kept(), id, run, file)),
            Err(cause) => {
                return self.notify(Tone::Warning, format!("This run will be gone after a reload: {cause}."));
            }
        }
        if self.problem().as_ref() == Some(problem) {
            self.workspace.update_quietly(|workspace| workspace.seen_runs.insert(id, run));
        }
        self.follow_work();
    }

    pub fn forget_run(self, record: Record) {
        let Some(problem) = self.problem() else { return };
        spawn_local(async move {
            let key = keys::run(&problem.key, record.id);
            if !self.work.read().has(&key) {
                let run = KeptRun { imported: record.imported, paused: false, seconds: record.seconds };
                self.keep_run(&problem, record.id, run, problem.write_run(RunFile::Saved, &record).await);
            }
            self.unlist_run(record.id);
            self.forget(&format!("A run of {} on {}", record.settings.name(), problem.name), key.names());
        });
    }

    fn unlist_run(self, id: u64) {
        if self.shown_run() == Some(id) && !self.solver.is_live() {
            self.solver.state().set(RunState::default());
        }
        self.workspace.update(|workspace| {
            workspace.runs.retain(|run| run.id != id);
            workspace.seen_runs.remove(&id);
        });
    }

    fn shown_run(self) -> Option<u64> {
        Some(self.solver.state().read().record.as_ref()?.id)
    }

    /// Makes the list that of the work's runs on this instance. New ones are checked, the latest first.
    pub(super) async fn follow_runs(self, problem: &Problem, mut show_latest: bool) {
        let is_open = || self.problem().as_ref() == Some(problem);
        let (kept, seen) = (self.work.read().runs(&problem.key), self.workspace.read().seen_runs.clone());
        if !is_open() {
            return;
        }
        seen.keys().filter(|id| kept.iter().all(|run| run.0 != **id)).for_each(|&id| self.unlist_run(id));
        let is_own = |id| self.shown_run() == Some(id) && self.solver.is_live();
        let new: Vec<_> =
            kept.into_iter().filter(|(id, run, _)| seen.get(id) != Some(run) && !is_own(*id)).collect();
        self.workspace
            .update_quietly(|workspace| workspace.seen_runs.extend(new.iter().map(|it| (it.0, it.1))));
        for (id, run, file) in new.into_iter().rev() {
            let restored = problem.restore(file).await;
            if !is_open() {
                return;
            }
            let Ok(mut record) = restored else {
                self.notify(Tone::Warning, "A stored run did not pass its check, and is left out.");
                continue;
            };
            (record.id, record.imported) = (id, run.imported);
            let is_shown =
                std::mem::take(&mut show_latest) && self.solver.state().read().phase == Phase::Idle;
            if is_shown && run.paused {
                self.solver.state().set(RunState { phase: Phase::Paused, record: Some(record), trace: None });
            } else if self.workspace.read().seen_runs.contains_key(&id) {
                self.workspace.update(|workspace| insert_run(&mut workspace.runs, record.clone()));
                is_shown.then(|| self.solver.show(Some(record)));
            }
            self.review_proofs(problem, None);
        }
    }

    /// Checks runs that come from the file `name`, adds those that are new, and shows the last one.
    pub(super) async fn import_runs(self, name: &str, runs: Vec<(Option<u64>, Content)>) {
        let (Some(problem), mut last_id) = (self.problem(), 0) else { return };
        for (id, file) in runs {
            let restored = problem.restore(file).await;
            if self.problem().as_ref() != Some(&problem) {
                return;
            }
            match restored {
                Err(cause) => {
                    self.fail(Fault::new(format!("A run in {name} does not fit {}", problem.name), cause))
                }
                Ok(mut record) => {
                    let is_free = |&id: &u64| !self.work.read().has(&keys::run(&problem.key, id));
                    last_id = record.id.max(last_id + 1);
                    (record.id, record.imported) = (id.filter(is_free).unwrap_or(last_id), true);
                    let known =
                        self.workspace.read().runs.iter().find(|run| run.is_copy_of(&record)).cloned();
                    self.solver.show(Some(known.unwrap_or(record)));
                }
            }
        }
    }
}
