//! Says when the settings ask for only a part of the front, and leads back to the whole.

use yew::prelude::*;

use crate::page::parts::searching_everywhere;
use crate::ui::app::use_app;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::once;

#[function_component]
pub fn ScopeNote() -> Html {
    let app = use_app();
    let (problem, settings) = use_part(&app.workspace, |work| (work.problem.clone(), work.settings.clone()));
    let Some(problem) = problem.filter(|_| settings.asks_for_part()) else { return Html::default() };
    html! {
        <p class="scope-note" data-testid="scope">
            { format!("A run looks only for {}. ", settings.scope_in_words(&problem.axes)) }
            <button type="button" class="link" onclick={once(on!(=> |_| app.run_with(searching_everywhere(&settings))))}>
                { "Search everywhere" }
            </button>
        </p>
    }
}
