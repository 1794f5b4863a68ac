//! Run, Pause and Stop, with the status and the downloads.

use yew::prelude::*;

use super::certificate::Certificate;
use super::scope::ScopeNote;
use super::status::StatusBox;
use crate::page::run::Phase;
use crate::ui::app::use_app;
use crate::ui::browser::check_inputs;
use crate::ui::step::{self, action};
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::Icon;
use crate::worker::queries::RunFile;
use paretoscope_plot::count;

#[function_component]
pub fn Controls() -> Html {
    let app = use_app();
    let phase = use_part(app.solver.state(), |state| state.phase.clone());
    let (has_problem, reading) =
        use_part(&app.workspace, |work| (work.problem.is_some(), work.reading.is_some()));
    let (running, paused) = (phase == Phase::Running, phase == Phase::Paused);
    let run = on!(=> |()| if check_inputs() { app.run() });
    html! {
        <section class="panel controls" aria-label="Run">
            <StatusBox/>
            <ScopeNote/>
            <div class="transport">
                { action("primary", Icon::PLAY, if paused { "Resume" } else { "Run" }, "run", has_problem && !reading && !running, run) }
                <step::Controls/>
                { action("wordless", Icon::PAUSE, "Pause", "pause", running, on!(=> |()| app.solver.pause())) }
                { action("wordless", Icon::STOP, "Stop", "stop", running || paused || reading, on!(=> |()| app.stop())) }
            </div>
            <Downloads/>
        </section>
    }
}

/// The CSV has the points that the plot's filter admits. A result states the whole front, so it has them all.
#[function_component]
pub fn Downloads() -> Html {
    let app = use_app();
    let front = use_part(app.solver.state(), |state| Some(state.record.as_ref()?.front.clone()));
    let (filter, all) = (use_store(&app.filter), front.as_ref().map_or(0, |front| front.len()));
    let admitted =
        front.iter().flat_map(|front| front.iter()).filter(|dot| filter.admits(&dot.costs)).count();
    let csv = if admitted < all { format!("CSV of {}", count(admitted)) } else { "CSV".into() };
    let download = |label: &str, testid, kind| {
        action("quiet", Icon::DOWNLOAD, label, testid, front.is_some(), on!(=> |()| app.download_run(kind)))
    };
    html! {
        <div class="downloads" role="group" aria-label="Download the front">
            <span class="muted">{ "Download the front" }</span>
            { download("JSON", "download-json", RunFile::Json) }
            { download(&csv, "download-csv", RunFile::Csv) }
            <Certificate/>
        </div>
    }
}
