//! The state at a step: its picture, and below that its lists and facts.

use crate::sorting::Sorting;
use std::rc::Rc;

use yew::prelude::*;

use super::chips::{Chips, look, rest};
use super::frame::use_frame;
use super::pictures;
use crate::trace::{ChipState, Panel, Step};

/// Lines of a list that there is room for.
const MOST_LINES: usize = 3;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub step: Option<Rc<Step>>,
}

/// The states in a panel whose layout does not name them.
fn legend(panel: &Panel) -> Html {
    let mut states: Vec<ChipState> = match panel {
        Panel::Chips { .. } | Panel::Weights { .. } => {
            panel.chips().iter().map(|(_, chip)| chip.state).collect()
        }
        Panel::Squares { states, .. } => states.clone(),
        _ => Vec::new(),
    };
    states.order_by_key(|&state| state as u8);
    states.dedup();
    html! {
        if states.iter().any(|&state| state != ChipState::Open) {
            <ul class="tokens legend" aria-label="Legend">
                for (class, name) in states.into_iter().map(look) { <li class={classes!("token", class)}>{ name }</li> }
            </ul>
        }
    }
}

fn panel(draw: Chips<'_>, panel: &Panel) -> Html {
    let body = match panel {
        Panel::Chips { groups, .. } => draw.rows(groups),
        Panel::Strata { groups, counts, .. } => pictures::strata(draw, groups, counts),
        Panel::Weights { bars, more, .. } => pictures::weights(draw, bars, *more),
        Panel::Tree { nodes, .. } => pictures::tree(nodes),
        Panel::Servers { servers, more, .. } => pictures::servers(draw, servers, *more),
        Panel::Squares { title, states } => pictures::squares(title, states),
        Panel::List { items, more, .. } => html! {
            <ul class="lines">
                for item in items.iter().take(MOST_LINES) { <li>{ item }</li> }
                if items.is_empty() && *more == 0 { <li class="muted">{ "none yet" }</li> }
                { rest(more + items.len().saturating_sub(MOST_LINES)) }
            </ul>
        },
        Panel::Facts { rows, .. } => html! {
            <dl class="step-facts">for (label, value) in rows { <div><dt>{ label }</dt><dd>{ value }</dd></div> }</dl>
        },
    };
    let is_picture = !matches!(panel, Panel::List { .. } | Panel::Facts { .. });
    html! {
        <div class={if is_picture { "state-picture" } else { "small-print" }}>
            <div class="panel-head"><h3>{ panel.title() }</h3>{ legend(panel) }</div>
            { body }
        </div>
    }
}

/// It needs no run, so a lesson can show one step with it.
#[function_component]
pub fn State(Props { step }: &Props) -> Html {
    let frame = use_frame();
    let (panels, changed) = step.as_ref().map_or((&[][..], &[][..]), |step| (&step.panels, &step.changed));
    html! {
        <section class="card state" aria-label="State" data-testid="state">
            <div class="card-head"><h2>{ "State" }</h2></div>
            <div ref={frame} class="card-body fitted" tabindex="0" role="group" aria-label="The algorithm’s state">
                <div class="step-panels">{ for panels.iter().map(|one| panel(Chips { changed }, one)) }</div>
                if panels.is_empty() { <p class="muted">{ "This step has no state to show." }</p> }
            </div>
        </section>
    }
}
