//! Runs the comparison on one instance, and keeps it in the work.

use wasm_bindgen_futures::spawn_local;

use super::timed::{Owner, Turn};
use crate::format::plan::Variant;
use crate::page::comparison::{Comparison, NamedRun};
use crate::page::record::Record;
use crate::page::run::{Cause, Phase, RunState};
use crate::page::work::{KeptComparison, keys};
use crate::settings::Settings;
use crate::ui::app::App;
use crate::ui::problem::Problem;
use crate::ui::solver::Solver;
use crate::worker::queries::RunFile;

/// Turns to the instance that is open, with the comparison that was last set up or run on it.
pub fn turn_to(app: App, problem: Problem) {
    if app.compare.problem.read().as_ref() == Some(&problem) {
        return;
    }
    app.compare.timed.stop(Owner::Comparison);
    app.compare.comparison.update(|comparison| comparison.runs.clear());
    app.compare.problem.set(Some(problem.clone()));
    let key = keys::comparison(&problem.key);
    let (Some(kept), files) = (app.work.read().get(&key), app.work.read().files(&key).to_vec()) else {
        return;
    };
    let budget = app.workspace.read().settings.migration_budget;
    app.compare
        .comparison
        .update(|comparison| comparison.take_kept(kept.variants, kept.solve_budget, budget));
    spawn_local(async move {
        let mut runs = Vec::new();
        for ((name, stopped), file) in kept.runs.into_iter().zip(files) {
            let state = match problem.restore(file).await {
                Ok(mut record) => {
                    record.imported = kept.imported;
                    let cause = if stopped { Cause::Stopped } else { Cause::Finished };
                    RunState { phase: Phase::Ended(cause), record: Some(record), trace: None }
                }
                Err(cause) => RunState { phase: Phase::Failed(cause), ..RunState::default() },
            };
            runs.push(NamedRun { name, state });
        }
        app.compare.comparison.update(|comparison| {
            if app.compare.problem.read().as_ref() == Some(&problem) && comparison.runs.is_empty() {
                comparison.runs = runs;
            }
        });
        app.review_proofs(&problem, None);
    });
}

/// Changes the form, and keeps it.
pub fn edit<R>(app: App, change: impl FnOnce(&mut Comparison) -> R) -> R {
    let (result, comparison) = (app.compare.comparison.update(change), app.compare.comparison.get());
    if let Some(problem) = app.compare.problem.get() {
        let form = (comparison.to_run(), Some(comparison.solve_budget));
        app.change(|work| {
            work.edit_comparison(&problem.kept(), |kept, _| (kept.variants, kept.solve_budget) = form)
        });
    }
    result
}

/// Adds an entrant's run to the comparison that is kept. The first replaces those of the comparison before.
async fn keep(app: App, problem: &Problem, entrant: (String, bool), record: &Record, is_first: bool) {
    let Ok(file) = problem.write_run(RunFile::Saved, record).await else { return };
    app.change(|work| {
        work.edit_comparison(&problem.kept(), |kept, files| {
            if is_first {
                (*kept, *files) =
                    (KeptComparison { runs: Vec::new(), imported: false, ..kept.clone() }, Vec::new());
            }
            kept.runs.push(entrant);
            files.push(file);
        })
    });
}

pub fn run(app: App) {
    let (turn, workspace) = (Turn::take(app, Owner::Comparison), app.workspace.get());
    let Some(problem) = app.compare.problem.get() else { return };
    let variants = app.compare.comparison.read().entrants(&workspace.settings.locks);
    let start = app.starting_front();
    edit(app, Comparison::start);
    spawn_local(async move {
        let mut is_first = true;
        for (place, Variant { name, settings }) in variants.into_iter().enumerate() {
            let watch = move |state: &RunState| {
                app.compare
                    .comparison
                    .update(|it| it.runs.get_mut(place).map(|run| run.state = state.clone()));
            };
            let settings = Settings { threads: settings.threads.max(1), ..settings };
            let race = |solver: &Solver| solver.race(&problem, &settings, start.clone());
            let Some(state) = turn.follow(race, watch).await else { return };
            app.review_proofs(&problem, None);
            if let (Phase::Ended(cause), Some(record)) = (&state.phase, &state.record) {
                keep(app, &problem, (name, *cause == Cause::Stopped), record, std::mem::take(&mut is_first))
                    .await;
            }
        }
    });
}
