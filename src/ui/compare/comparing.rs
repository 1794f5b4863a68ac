//! Runs the comparison on one instance, and keeps it in the work.

use wasm_bindgen_futures::spawn_local;

use super::programs;
use super::timed::{Owner, Turn};
use crate::format::plan::Variant;
use crate::page::comparison::{Comparison, NamedRun, obstacle_to_race};
use crate::page::lab::{PYTHON, program_names};
use crate::page::record::Record;
use crate::page::run::{Cause, Phase, RunState};
use crate::page::work::{KeptComparison, keys};
use crate::settings::Settings;
use crate::ui::app::App;
use crate::ui::lab::has_python;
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
    app.compare.comparison.update(|comparison| {
        comparison.take_kept(kept.variants, kept.solve_budget, budget);
        comparison.take_kept_programs(kept.programs);
    });
    spawn_local(async move {
        let mut runs = Vec::new();
        for ((name, stopped), file) in kept.runs.into_iter().zip(files) {
            let state = match problem.restore(file).await {
                Ok(mut record) => {
                    (record.imported, record.is_entrant) = (kept.imported, name.ends_with(PYTHON));
                    record.set_seconds(record.seconds);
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
        let form = (comparison.to_run(), Some(comparison.solve_budget), comparison.programs);
        app.change(|work| {
            work.edit_comparison(&problem.kept(), |kept, _| {
                (kept.variants, kept.solve_budget, kept.programs) = form
            })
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
    let Comparison { programs, shared, .. } = app.compare.comparison.get();
    let programs = programs::programs(app, &programs);
    let names = program_names(programs.iter().map(|program| &*program.title));
    edit(app, |comparison| comparison.start(&names));
    let obstacle = match has_python(&app.site) {
        false => Some("the lab is left out of this single-file copy"),
        true if start.is_empty() && workspace.settings.locks.is_empty() => None,
        true => Some("a program can neither keep to locks nor start from a front"),
    };
    let settings = Settings {
        time_limit: shared.time_limit,
        call_limit: shared.call_limit,
        migration_budget: shared.migration_budget,
        ..Settings::default()
    };
    let ours = variants.into_iter().map(|variant| (variant, None));
    let theirs = names
        .into_iter()
        .zip(programs)
        .map(move |(name, it)| (Variant { name, settings: settings.clone() }, Some(it)));
    spawn_local(async move {
        let mut is_first = true;
        for (place, (Variant { name, settings }, program)) in ours.chain(theirs).enumerate() {
            let watch = move |state: &RunState| {
                app.compare
                    .comparison
                    .update(|it| it.runs.get_mut(place).map(|run| run.state = state.clone()));
            };
            let refusal = if program.is_some() { obstacle } else { obstacle_to_race(&settings) };
            if let Some(cause) = refusal.filter(|_| turn.is_current()) {
                watch(&RunState { phase: Phase::Failed(cause.into()), ..RunState::default() });
                continue;
            }
            let settings = Settings { threads: settings.threads.max(1), ..settings };
            let ended = match &program {
                Some(program) => turn.follow_program(program, &problem, &settings, watch).await,
                None => {
                    turn.follow(|solver: &Solver| solver.race(&problem, &settings, start.clone()), watch)
                        .await
                }
            };
            let Some(state) = ended else { return };
            app.review_proofs(&problem, None);
            if let (Phase::Ended(cause), Some(record)) = (&state.phase, &state.record) {
                keep(app, &problem, (name, *cause == Cause::Stopped), record, std::mem::take(&mut is_first))
                    .await;
            }
        }
    });
}
