//! Shows the status of a run.

use yew::prelude::*;

use super::grid::GridOffer;
use crate::page::run::RunState;
use crate::page::status::{badge_words, figure_lines, status_words};
use crate::page::words::located;
use crate::ui::app::{Drafting, Fault, use_app};
use crate::ui::model::MOST_BYTES;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::Icon;

#[function_component]
pub fn StatusBox() -> Html {
    let app = use_app();
    let (workspace, state) = (use_store(&app.workspace), use_store(app.solver.state()));
    let (name, (class, headline, detail)) = match (&workspace.fault, &workspace.reading) {
        (Some(Fault { title, cause, .. }), _) => ("error", ("bad", title.clone(), located(cause))),
        (_, Some(name)) => (
            if state.is_active() { state.status_name() } else { "idle" },
            ("live", format!("Reading {name}…"), String::new()),
        ),
        _ => (state.status_name(), status_words(&state)),
    };
    let record = state.record.as_ref().filter(|_| workspace.fault.is_none() && workspace.reading.is_none());
    let figures =
        record.zip(workspace.problem.as_ref()).map(|(record, problem)| figure_lines(record, &problem.axes));
    let limit = record
        .filter(|record| !record.stepped)
        .and_then(|record| Some(record.seconds / record.settings.time_limit?.max(1e-9)));
    let file = workspace
        .fault
        .as_ref()
        .and_then(|fault| fault.file.clone())
        .filter(|file| file.1.size() <= MOST_BYTES);
    html! {
        <div class={classes!("status", class)} data-testid="status" data-status={name}>
            <div role="status" class="status-words">
                <p class="headline">
                    { match class { "good" => Icon::CHECK.html(), "bad" => Icon::WARNING.html(), _ => Html::default() } }
                    { headline }
                </p>
                if name != "running" { <p class="detail">{ &detail }</p> }
            </div>
            if name == "running" { <p class="detail activity">{ detail }</p> }
            if let Some([main, counters]) = figures {
                <p class="figures" data-testid="figures">{ main }</p>
                <p class="muted counters">{ counters }</p>
            }
            if class == "live" { <progress aria-label="Progress" value={limit.map(|share| share.to_string())}/> }
            if let Some(Fault { file: Some((name, text)), wants_grid: true, .. }) = &workspace.fault {
                <GridOffer name={name.clone()} text={text.clone()}/>
            }
            if let Some((name, text)) = file {
                <button type="button" class="link" onclick={on!(=> |_| app.drafting.set(Some(Drafting::Text { name: name.clone(), text: text.clone(), is_new: false })))}>
                    { "Mend it in the editor" }
                </button>
            }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct BadgeProps {
    pub state: RunState,
}

/// The status in a word or two, for a plot's heading or a row of a table.
#[function_component]
pub fn StatusBadge(BadgeProps { state }: &BadgeProps) -> Html {
    html! { if let Some((class, text)) = badge_words(state) { <span class={classes!("badge", class)}>{ text }</span> } }
}
