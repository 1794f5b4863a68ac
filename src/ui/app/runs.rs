//! Starts the Solve view's runs, keeps the finished ones, and writes them to files.

use gloo_timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;

use super::storage::KeptRun;
use super::{App, Fault};
use crate::front::Status;
use crate::page::notices::Tone;
use crate::page::record::Record;
use crate::page::run::{Phase, RunState};
use crate::page::runs::{MOST_RUNS, insert_run, keeps_to_locks};
use crate::page::words::{file_stem, signed};
use crate::ui::browser::download;
use crate::ui::problem::Problem;
use crate::worker::queries::{Extras, Query, RunFile, WriteRun, WriteWork};
use crate::worker::wire::Content;

/// Packing a large run takes a few frames, so the page first gets this long to show that it has ended.
const KEEP_DELAY_MS: u32 = 30;

impl App {
    /// Resumes the run that is paused, or starts one.
    pub fn run(self) {
        let (RunState { phase, record, .. }, workspace) = (self.solver.state().get(), self.workspace.get());
        self.workspace.update(|workspace| workspace.fault = None);
        match (phase, workspace.problem) {
            (Phase::Paused, _) => self.solver.resume(),
            (Phase::Running, _) | (_, None) => {}
            (_, Some(problem)) => {
                let fits = |record: &Record| {
                    workspace.warm_start && keeps_to_locks(&record.settings, &workspace.settings)
                };
                let start = record.filter(fits).map(|record| record.points());
                self.solver.run(&problem, &workspace.settings, start.unwrap_or_default());
            }
        }
    }

    /// Stops whatever is going on: reading a file, or the run.
    pub fn stop(self) {
        self.cancel_reading();
        self.solver.stop();
    }

    pub fn show_run(self, record: Record) {
        self.workspace.update(|workspace| workspace.fault = None);
        self.solver.show(Some(record));
    }

    pub(super) fn keep_finished_runs(self) {
        std::mem::forget(self.solver.state().subscribe(move || {
            let state = self.solver.state().get();
            let finished = state.record.clone().filter(|record| !state.is_active() && !record.stepped);
            if let Some((record, problem)) =
                finished.filter(|run| run.status != Status::Unknown).zip(self.problem())
            {
                self.keep_run(problem, record);
            }
        }));
    }

    /// Says whether the run is new to the list.
    fn list_run(self, problem: &Problem, record: &Record) -> bool {
        if self.workspace.read().runs.iter().any(|run| run.id == record.id) {
            return false;
        }
        let dropped = self.workspace.update(|workspace| insert_run(&mut workspace.runs, record.clone()));
        dropped.inspect(|run| self.storage.forget_run(&problem.key, run.id));
        true
    }

    fn keep_run(self, problem: Problem, record: Record) {
        if self.list_run(&problem, &record) {
            spawn_local(async move {
                TimeoutFuture::new(KEEP_DELAY_MS).await;
                match problem.write_run(RunFile::Saved, &record).await {
                    Ok(file) => self
                        .storage
                        .keep_run(&problem.key, &KeptRun { id: record.id, imported: record.imported, file }),
                    Err(cause) => {
                        self.notify(Tone::Warning, format!("This run will be gone after a reload: {cause}."))
                    }
                }
            });
        }
    }

    pub fn forget_run(self, id: u64) {
        if self.solver.state().read().record.as_ref().is_some_and(|record| record.id == id) {
            self.solver.show(None);
        }
        self.workspace.update(|workspace| workspace.runs.retain(|run| run.id != id));
        self.problem().inspect(|problem| self.storage.forget_run(&problem.key, id));
    }

    /// Checks and lists the runs that storage has on this instance, the latest first.
    pub(super) async fn restore_runs(self, problem: &Problem, show_latest: bool) {
        let kept = self.storage.runs(&problem.key).into_iter().rev().take(MOST_RUNS);
        for (age, KeptRun { id, imported, file }) in kept.enumerate() {
            let restored = problem.restore(file).await;
            if self.problem().as_ref() != Some(problem) {
                return;
            }
            let Ok(mut record) = restored else {
                self.notify(Tone::Warning, "A stored run did not pass its check, and is left out.");
                continue;
            };
            (record.id, record.imported) = (id, imported);
            self.list_run(problem, &record);
            if show_latest && age == 0 && self.solver.state().read().phase == Phase::Idle {
                self.solver.show(Some(record));
            }
            self.review_proofs(problem, None);
        }
    }

    /// Checks runs that come from the file `name`, and shows the last one.
    pub(super) async fn import_runs(self, name: &str, runs: Vec<Content>) {
        let (Some(problem), mut last_id) = (self.problem(), 0) else { return };
        for run in runs {
            let restored = problem.restore(run).await;
            if self.problem().as_ref() != Some(&problem) {
                return;
            }
            match restored {
                Err(cause) => {
                    self.fail(Fault::new(format!("A run in {name} does not fit {}", problem.name), cause))
                }
                Ok(mut record) => {
                    last_id = record.id.max(last_id + 1);
                    (record.id, record.imported) = (last_id, true);
                    let known =
                        self.workspace.read().runs.iter().find(|run| run.is_copy_of(&record)).cloned();
                    self.solver.show(Some(known.unwrap_or(record)));
                }
            }
        }
    }

    /// Downloads the run that is shown.
    pub fn download_run(self, kind: RunFile) {
        let Some((problem, record)) = self.problem().zip(self.solver.state().get().record) else { return };
        let record = if matches!(kind, RunFile::Json | RunFile::Saved) {
            record
        } else {
            record.within(&self.filter.read())
        };
        let extension = if matches!(kind, RunFile::Csv | RunFile::WideCsv) { "csv" } else { "json" };
        let name = format!("{}-{}.{extension}", file_stem(&problem.name), record.settings.algorithm.name());
        self.download(name, problem, WriteRun(kind, record.findings()));
    }

    /// Downloads the instance, the settings and the finished runs as one file.
    pub fn download_work(self) {
        let workspace = self.workspace.get();
        let Some(problem) = workspace.problem else { return };
        let dots = workspace.references.front.map(|front| front.dots).unwrap_or_default();
        let reference = dots.iter().map(|dot| signed(&problem.axes, &dot.costs)).collect();
        let extras = Extras { settings: workspace.settings, reference, note: self.note.get().text };
        let name = format!("{}.paretoscope.json", file_stem(&problem.name));
        let query = WriteWork(extras.into(), workspace.runs.iter().map(Record::findings).collect());
        self.download(name, problem, query);
    }

    /// Downloads the file that a query writes.
    pub fn download(self, name: String, problem: Problem, query: impl Query<Answer = Content> + 'static) {
        spawn_local(async move {
            match problem.ask(query).await {
                Ok(file) => download(&name, &file.0),
                Err(cause) => self.notify(Tone::Error, format!("{name} could not be written: {cause}.")),
            }
        });
    }
}
