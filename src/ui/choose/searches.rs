//! Searches that follow from the limits and the weights.

use yew::prelude::*;

use crate::format::choices::Choices;
use crate::page::parts::{by_priority, searching_within, steered_by, worst_of_choices};
use crate::settings::Settings;
use crate::ui::app::use_app;
use crate::ui::problem::Problem;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::once;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub choices: Choices,
}

#[function_component]
pub fn Searches(Props { problem, choices }: &Props) -> Html {
    let (app, axes) = (use_app(), &problem.axes);
    let settings = use_part(&app.workspace, |workspace| workspace.settings.clone());
    let within = searching_within(&settings, &worst_of_choices(choices, axes));
    let (best, steered) = (by_priority(&settings, choices, axes), steered_by(&settings, choices, axes));
    let button = |label: String, title: String, is_possible: bool, settings: Settings| {
        let onclick = once(on!(=> |_| app.run_with(settings.clone())));
        html! { <button type="button" class="button" {title} disabled={!is_possible} {onclick}>{ label }</button> }
    };
    let find = |settings: &Settings| format!("Find {}", settings.scope_in_words(axes));
    let is_limited = within.asks_for_part();
    let steering = "The more an objective weighs, the likelier its next stratum is to be taken first";
    html! {
        <div class="searches" role="group" aria-label="Search again">
            { button("Search within the limits".into(), if is_limited { find(&within) } else { "First set a limit".into() }, is_limited, within) }
            { button("Best by priority".into(), find(&best), true, best) }
            { button(format!("Steer {}", steered.algorithm.name()), steering.into(), true, steered) }
        </div>
    }
}
