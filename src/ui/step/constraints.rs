//! The hard constraints that every answer of the oracle satisfies.

use yew::prelude::*;

use super::chips::rest;
use crate::page::words::sentence;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::worker::queries::Constraints;

const MOST_LINES: usize = 200;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub budget: f64,
}

async fn lines((problem, budget): (Problem, f64)) -> Result<Vec<String>, String> {
    problem.ask(Constraints(budget)).await
}

#[function_component]
pub fn HardConstraints(Props { problem, budget }: &Props) -> Html {
    match use_latest((problem.clone(), *budget), lines).as_deref() {
        None => Html::default(),
        Some((_, Err(cause))) => html! { <p class="empty">{ sentence(cause) }</p> },
        Some((_, Ok(lines))) if lines.is_empty() => {
            html! { <p class="empty">{ "There are no hard constraints." }</p> }
        }
        Some((_, Ok(lines))) => html! {
            <div class="conditions">
                <p class="muted">{ "Every solution must satisfy all of these. The papers call them F." }</p>
                <ul class="lines" data-testid="hard-constraints">
                    for line in lines.iter().take(MOST_LINES) { <li>{ line }</li> }
                    { rest(lines.len().saturating_sub(MOST_LINES)) }
                </ul>
            </div>
        },
    }
}
