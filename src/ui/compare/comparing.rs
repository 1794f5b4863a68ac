//! Runs the comparison on one instance, and keeps it in the browser.

use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;

use super::timed::{Owner, Turn};
use crate::format::plan::Variant;
use crate::page::comparison::{Comparison, NamedRun};
use crate::page::run::{Cause, Phase, RunState};
use crate::settings::Settings;
use crate::ui::app::App;
use crate::ui::problem::Problem;
use crate::worker::queries::RunFile;
use crate::worker::wire::{Content, seal};

/// A comparison in storage, beside its instance.
#[derive(Serialize, Deserialize)]
struct Kept {
    /// As JSON.
    #[serde(rename = "entrants")]
    variants: String,
    /// Each name with a run of saved work.
    #[serde(rename = "heats")]
    runs: Vec<(String, Content)>,
    /// The Solve view's migration budget at the time; the default if it is absent.
    #[serde(default)]
    solve_budget: Option<f64>,
}

fn storage_name(problem: &Problem) -> String {
    format!("1/{}/comparison", problem.key)
}

/// Turns to the instance that is open, with the comparison that was last run on it.
pub fn turn_to(app: App, problem: Problem) {
    if app.compare.problem.read().as_ref() == Some(&problem) {
        return;
    }
    app.compare.timed.stop(Owner::Comparison);
    app.compare.comparison.update(|comparison| comparison.runs.clear());
    app.compare.problem.set(Some(problem.clone()));
    let kept = app.storage.items.read().get(&storage_name(&problem)).cloned();
    let Some(kept) = kept.and_then(|kept| serde_wasm_bindgen::from_value::<Kept>(kept).ok()) else { return };
    spawn_local(async move {
        let mut runs = Vec::new();
        for (name, file) in kept.runs {
            let state = match problem.restore(file).await {
                Ok(record) => {
                    RunState { phase: Phase::Ended(Cause::Finished), record: Some(record), trace: None }
                }
                Err(cause) => RunState { phase: Phase::Failed(cause), ..RunState::default() },
            };
            runs.push(NamedRun { name, state });
        }
        app.compare.comparison.update(|comparison| {
            if app.compare.problem.read().as_ref() == Some(&problem) && comparison.runs.is_empty() {
                comparison.runs = runs;
                if let Ok(variants) = serde_json::from_str(&kept.variants) {
                    comparison.take_kept(
                        variants,
                        kept.solve_budget,
                        app.workspace.read().settings.migration_budget,
                    );
                }
            }
        });
        app.review_proofs(&problem, None);
    });
}

pub fn run(app: App) {
    let (turn, comparison) = (Turn::take(app, Owner::Comparison), app.compare.comparison.get());
    let (variants, Some(problem)) = (comparison.to_run(), app.compare.problem.get()) else { return };
    app.compare.comparison.update(Comparison::start);
    spawn_local(async move {
        let mut kept = Kept {
            variants: serde_json::to_string(&variants).unwrap_or_default(),
            runs: Vec::new(),
            solve_budget: Some(comparison.solve_budget),
        };
        for (place, Variant { name, settings }) in variants.into_iter().enumerate() {
            let watch = move |state: &RunState| {
                app.compare
                    .comparison
                    .update(|it| it.runs.get_mut(place).map(|run| run.state = state.clone()));
            };
            let settings = Settings { threads: settings.threads.max(1), ..settings };
            let ended = turn.run(&problem, &settings, watch).await;
            app.review_proofs(&problem, None);
            let Some(state) = ended else { return };
            if let (Phase::Ended(_), Some(record)) = (&state.phase, &state.record)
                && let Ok(file) = problem.write_run(RunFile::Saved, record).await
            {
                kept.runs.push((name, file));
                app.storage.write(storage_name(&problem), Some(seal(&kept)));
            }
        }
    });
}
