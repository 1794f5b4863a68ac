//! The panels of a step: chips by state, lists and facts.

use std::rc::Rc;

use yew::prelude::*;

use super::enumerates_mcses;
use super::listing::use_following;
use crate::plot::count;
use crate::search::trace::{Chip, ChipState, Group, Panel, Step};
use crate::settings::Algorithm;

/// A panel with more goes last, so as not to bury the others.
const MANY_CHIPS: usize = 40;

/// Each state with its class and its name. The style sheet gives it a sign as well as a colour.
const STATES: [(ChipState, &str, &str); 7] = [
    (ChipState::Open, "open", "open"),
    (ChipState::Satisfied, "satisfied", "satisfied"),
    (ChipState::Corrected, "corrected", "in the correction set"),
    (ChipState::InCore, "in-core", "in the core"),
    (ChipState::Waiting, "waiting", "waiting"),
    (ChipState::Fixed, "fixed", "fixed"),
    (ChipState::Relaxed, "relaxed", "relaxed"),
];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub algorithm: Algorithm,
    pub step: Option<Rc<Step>>,
}

fn chip(Chip { text, weight, state }: &Chip) -> Html {
    let (_, class, name) = STATES.into_iter().find(|known| known.0 == *state).unwrap_or(STATES[0]);
    html! {
        <li class={classes!("token", class)} title={name}>
            { text }
            if let Some(weight) = weight { <small><span class="visually-hidden">{ ", weight " }</span>{ weight }</small> }
            <span class="visually-hidden">{ format!(", {name}") }</span>
        </li>
    }
}

fn rest(more: usize) -> Html {
    html! { if more > 0 { <li class="muted">{ format!("and {} more", count(more)) }</li> } }
}

fn group(Group { label, current, chips, more }: &Group) -> Html {
    html! {
        <div class="token-row" aria-current={current.then_some("true")}>
            <span>{ label }</span>
            <ul class="tokens">{ for chips.iter().map(chip) }{ rest(*more) }</ul>
        </div>
    }
}

fn panel(panel: &Panel) -> Html {
    let (title, body) = match panel {
        Panel::Chips { title, groups } => {
            (title, html! { <div class="token-rows">{ for groups.iter().map(group) }</div> })
        }
        Panel::List { title, items, more } => (
            title,
            html! {
                <ul class="lines">
                    for item in items { <li>{ item }</li> }
                    if items.is_empty() && *more == 0 { <li class="muted">{ "none yet" }</li> }
                    { rest(*more) }
                </ul>
            },
        ),
        Panel::Facts { title, rows } => (
            title,
            html! {
                <dl class="step-facts">for (label, value) in rows { <dt>{ label }</dt><dd>{ value }</dd> }</dl>
            },
        ),
    };
    let class = match panel {
        Panel::Chips { groups, .. }
            if groups.iter().map(|row| row.chips.len()).sum::<usize>() > MANY_CHIPS =>
        {
            "wide last"
        }
        Panel::Chips { .. } => "wide",
        _ => "",
    };
    html! { <div {class}><h3>{ title }</h3>{ body }</div> }
}

fn legend(algorithm: Algorithm, panels: &[Panel]) -> Html {
    let has = |state, group: &Group| group.chips.iter().any(|chip| chip.state == state);
    let is_shown = |state: ChipState| {
        panels.iter().any(
            |panel| matches!(panel, Panel::Chips { groups, .. } if groups.iter().any(|row| has(state, row))),
        )
    };
    let always = if enumerates_mcses(algorithm) { 3 } else { 0 };
    let states = STATES.iter().enumerate().filter(|(place, known)| *place < always || is_shown(known.0));
    html! {
        <ul class="tokens tools legend" aria-label="Legend">
            for (_, (_, class, name)) in states { <li class={classes!("token", *class)}>{ *name }</li> }
        </ul>
    }
}

#[function_component]
pub fn State(Props { algorithm, step }: &Props) -> Html {
    let (frame, panels) = (use_following(), step.as_ref().map_or(&[][..], |step| &step.panels));
    html! {
        <section class="card state" aria-label="State" data-testid="state">
            <div class="card-head"><h2>{ "State" }</h2>{ legend(*algorithm, panels) }</div>
            <div ref={frame} class="card-body" tabindex="0" role="group" aria-label="The algorithm’s state">
                <div class="step-panels">{ for panels.iter().map(panel) }</div>
                if panels.is_empty() { <p class="muted">{ "This step has nothing to show here; see the plot." }</p> }
            </div>
        </section>
    }
}
