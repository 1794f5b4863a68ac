//! From a front to a decision: limits and weights, what the remaining points have in common, and locks.

mod preferences;
mod searches;
mod variables;

use yew::prelude::*;

use super::app::use_app;
use super::problem::Problem;
use super::store::on;
use super::widgets::{Icon, IconButton};
use crate::format::choices::Choices;
use crate::page::run::RunState;
use crate::worker::queries::RunFile;
use paretoscope_plot::Dots;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub state: RunState,
    /// The point whose solution is on show.
    pub shown: Option<u32>,
    pub choices: Choices,
}

#[function_component]
pub fn ChoosePanel(Props { problem, state, shown, choices }: &Props) -> Html {
    let app = use_app();
    let record = state.record.as_ref();
    // The variables are compared once a run has ended, not at each new point.
    let front = record.filter(|_| !state.is_active()).map(|record| record.front.clone()).unwrap_or_default();
    let within = use_memo((front, choices.limits.clone()), |(front, _)| {
        Dots::new(front.iter().filter(|dot| choices.admits(&problem.axes, &dot.costs)).cloned().collect())
    });
    html! {
        <section class="card choose" aria-label="Choose a solution" data-testid="choose">
            <div class="card-head">
                <h2>{ "Choose a solution" }</h2>
                <div class="tools"><IconButton icon={Icon::CLOSE} label="Close the choices" onclick={on!(=> |_| app.choosing.update(|choosing| choosing.is_open = false))}/></div>
            </div>
            <div class="card-body stack">
                if problem.axes.len() > 1 {
                    <preferences::Preferences problem={problem.clone()} record={state.record.clone()} choices={choices.clone()}/>
                    <searches::Searches problem={problem.clone()} choices={choices.clone()}/>
                }
                <variables::Variables problem={problem.clone()} record={state.record.clone()} within={Dots::clone(&within)}
                    shown={*shown} is_limited={choices.has_limits()}/>
                <button type="button" class="button quiet" disabled={within.is_empty()} data-testid="download-wide-csv"
                    onclick={on!(=> |_| app.download_run(RunFile::WideCsv))}>
                    { Icon::DOWNLOAD.html() }{ "CSV with a column for each variable" }
                </button>
            </div>
            <variables::Locks record={state.record.clone()} is_active={state.is_active()}/>
        </section>
    }
}
