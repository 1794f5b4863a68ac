//! Chips: literals, clauses and VMs, each with a sign and a colour for its state.

use yew::prelude::*;

use crate::trace::{Chip, ChipState, Group};
use paretoscope_plot::count;

/// A state's class and its name.
pub fn look(state: ChipState) -> (&'static str, &'static str) {
    match state {
        ChipState::Open => ("open", "open"),
        ChipState::Satisfied => ("satisfied", "satisfied"),
        ChipState::Corrected => ("corrected", "in the correction set"),
        ChipState::InCore => ("in-core", "in the core"),
        ChipState::Waiting => ("waiting", "waiting"),
        ChipState::Fixed => ("fixed", "fixed"),
        ChipState::Relaxed => ("relaxed", "relaxed"),
        ChipState::Moved => ("changed", "changed"),
    }
}

/// Draws the chips of a step. Those that it has changed stand out.
#[derive(Clone, Copy)]
pub struct Chips<'a> {
    pub changed: &'a [String],
}

impl Chips<'_> {
    pub fn class(self, chip: &Chip) -> Classes {
        let is_fresh = chip.state.is_news() && self.changed.contains(&chip.text);
        classes!(look(chip.state).0, is_fresh.then_some("fresh"))
    }

    /// `row` tells apart chips with one text, so that each slides from its own last place.
    pub fn one(self, row: &str, chip: &Chip) -> Html {
        let name = look(chip.state).1;
        html! {
            <li class={classes!("token", self.class(chip))} title={name} data-chip={format!("{row} {}", chip.text)}>
                { &chip.text }
                if let Some(weight) = &chip.weight { <small><span class="visually-hidden">{ ", " }</span>{ weight }</small> }
                <span class="visually-hidden">{ format!(", {name}") }</span>
            </li>
        }
    }

    pub fn list<'a>(self, row: &str, chips: impl Iterator<Item = &'a Chip>, more: usize) -> Html {
        html! { <ul class="tokens">{ for chips.map(|chip| self.one(row, chip)) }{ rest(more) }</ul> }
    }

    pub fn rows(self, groups: &[Group]) -> Html {
        html! {
            <div class="token-rows">
                for Group { label, current, chips, more } in groups {
                    <div class="token-row" aria-current={current.then_some("true")}>
                        if !label.is_empty() { <span>{ label }</span> }
                        { self.list("", chips.iter(), *more) }
                    </div>
                }
            </div>
        }
    }
}

/// The last item of a list that is cut short.
pub fn rest(more: usize) -> Html {
    html! { if more > 0 { <li class="muted">{ format!("+{} more", count(more)) }</li> } }
}
