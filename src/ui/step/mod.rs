//! Step mode: draws a traced run of any algorithm on one screen.

mod board;
mod checker;
mod chips;
mod constraints;
mod frame;
mod graph;
mod inside;
mod keys;
mod listing;
mod pictures;
mod place;
mod play;
mod prose;
mod question;
mod screen;
mod state;
mod story;
mod timeline;

pub use checker::Checker;
pub use listing::Listing;
pub use place::{open_place, use_place};
pub use prose::prose;
pub use screen::SteppedRun;
pub use state::State;
use yew::prelude::*;

use super::app::use_app;
use super::browser::check_inputs;
use super::latest::use_latest;
use super::problem::Problem;
use super::store::{on, use_part};
use super::widgets::Icon;
use crate::page::stepping::Place;
use crate::worker::queries::Feasible;
use paretoscope_plot::{Dots, Series, SeriesKind};

const FORWARD: Icon = Icon("M7 6l8 6-8 6zM18 6v12");

/// A button that is marked as unavailable, not disabled, so that it keeps the focus.
pub fn action(
    class: &'static str,
    icon: Icon,
    label: &str,
    testid: &'static str,
    available: bool,
    act: Callback<()>,
) -> Html {
    html! {
        <button type="button" class={classes!("button", class)} data-testid={testid} title={(class == "wordless").then(|| label.to_owned())} aria-disabled={(!available).to_string()}
            onclick={on!(act => |_| if available { act.emit(()) })}>
            { icon.html() }<span>{ label }</span>
        </button>
    }
}

/// The way into step mode, beside the Run button.
#[function_component]
pub fn Controls() -> Html {
    let app = use_app();
    let ready = use_part(&app.workspace, |work| work.problem.is_some() && work.reading.is_none());
    let start = on!(=> |()| if check_inputs() { open_place(app, Place::first()) });
    action("", FORWARD, "Step", "step", ready, start)
}

async fn feasible(question: Option<(Problem, f64)>) -> Option<Series> {
    let (problem, budget) = question?;
    let costs = problem.ask(Feasible(budget)).await.ok()?;
    Some(Series { name: "Feasible".into(), kind: SeriesKind::Background, dots: Dots::numbered(costs) })
}

/// All feasible points of a problem within a migration budget, if they are few.
#[hook]
pub fn use_feasible(question: Option<(Problem, f64)>) -> Option<Series> {
    use_latest(question.clone(), feasible).filter(|answer| answer.0 == question)?.1.clone()
}

/// Points to draw behind the front of a run that is stepped through.
#[hook]
pub fn use_backdrop() -> Option<Series> {
    let app = use_app();
    let budget = use_part(app.solver.state(), |state| {
        state.trace.as_ref().and(state.record.as_ref()).map(|record| record.settings.migration_budget)
    });
    use_feasible(app.problem().zip(budget))
}
