//! The pictures of an algorithm's state: strata, weights, a search tree, servers and squares.

use yew::prelude::*;

use super::chips::{Chips, look, rest};
use crate::trace::{Bar, Chip, ChipState, Group, Leaf, Node, ServerTile};
use paretoscope_plot::count;

/// The columns of [`crate::trace::Panel::Strata`].
const COLUMNS: [(ChipState, &str); 3] = [
    (ChipState::Satisfied, "Satisfied: S"),
    (ChipState::Open, "Open"),
    (ChipState::Corrected, "Corrected: C"),
];

pub fn strata(draw: Chips<'_>, groups: &[Group], counts: &[[usize; 3]]) -> Html {
    let cell = |group: &Group, place: usize, size: usize| {
        let chips = group.chips.iter().filter(|chip| chip.state.column() == place);
        match chips.clone().count() {
            0 if size > 0 => {
                html! { <span class={classes!("token", "tally", look(COLUMNS[place].0).0)}>{ count(size) }</span> }
            }
            named => draw.list(&group.label, chips, size.saturating_sub(named)),
        }
    };
    html! {
        <table class="strata">
            <thead><tr>for (state, name) in COLUMNS { <th scope="col" class={look(state).0}>{ name }</th> }</tr></thead>
            for (group, sizes) in groups.iter().zip(counts) {
                <tbody aria-current={group.current.then_some("true")}>
                    if !group.label.is_empty() { <tr><th scope="rowgroup" colspan="3">{ &group.label }</th></tr> }
                    <tr>for (place, &size) in sizes.iter().enumerate() { <td>{ cell(group, place, size) }</td> }</tr>
                </tbody>
            }
        </table>
    }
}

pub fn weights(draw: Chips<'_>, bars: &[Bar], more: usize) -> Html {
    let longest =
        bars.iter().map(|bar| bar.pieces.iter().map(|piece| piece.0).sum()).fold(f64::MIN_POSITIVE, f64::max);
    let piece = |label: &str, (weight, chip): &(f64, Chip)| {
        let name = look(chip.state).1;
        html! {
            <li class={classes!("token", draw.class(chip))} title={format!("{label} {}: {name}", chip.text)}
                data-share={(weight / longest).to_string()} data-chip={format!("{label} {}", chip.text)}>
                <b>{ chip.weight.clone() }</b>
                if chip.text != label { <span>{ chip.text.trim_start_matches(label).replace(" ∨", "") }</span> }
                <span class="visually-hidden">{ format!(", {name}") }</span>
            </li>
        }
    };
    html! {
        <>
            <dl class="weights">
                for Bar { label, pieces } in bars {
                    <dt>{ label }</dt><dd><ul class="tokens">{ for pieces.iter().map(|one| piece(label, one)) }</ul></dd>
                }
            </dl>
            if more > 0 { <ul class="tokens">{ rest(more) }</ul> }
        </>
    }
}

fn subtree(nodes: &[Node], index: usize) -> Html {
    let Node { literals, leaf, current, .. } = &nodes[index];
    let children: Vec<usize> =
        (index + 1..nodes.len()).filter(|&child| nodes[child].parent == index).collect();
    let ending = leaf.as_ref().map(|leaf| match leaf {
        Leaf::Solution(costs) => ("satisfied", costs.as_str()),
        Leaf::Dominated => ("corrected", "dominated"),
        Leaf::Earlier => ("waiting", "earlier"),
    });
    html! {
        <li class={classes!(current.then_some("current"))}>
            if !literals.is_empty() || index == 0 {
                <span class="branch">
                    if index == 0 && literals.is_empty() { <span>{ "start" }</span> }
                    for literal in literals { <span>{ literal }</span> }
                </span>
            }
            if let Some((class, text)) = ending { <span class={classes!("token", class)}>{ text }</span> }
            if !children.is_empty() { <ul>{ for children.into_iter().map(|child| subtree(nodes, child)) }</ul> }
        </li>
    }
}

pub fn tree(nodes: &[Node]) -> Html {
    html! { if !nodes.is_empty() { <ul class="tree">{ subtree(nodes, 0) }</ul> } }
}

pub fn servers(draw: Chips<'_>, servers: &[ServerTile], more: usize) -> Html {
    let tile = |ServerTile { name, usage, vms, more }: &ServerTile| {
        let is_off = vms.is_empty() && *more == 0;
        let label = format!("CPU {:.0}%, memory {:.0}%", 100.0 * usage[0], 100.0 * usage[1]);
        html! {
            <li class={classes!(is_off.then_some("off"))}>
                <b>{ name }</b>
                if is_off {
                    <span class="muted">{ "off" }</span>
                } else {
                    <span class="usage" role="img" title={label.clone()} aria-label={label}>
                        for share in usage { <span data-share={share.to_string()}/> }
                    </span>
                    { draw.list("", vms.iter(), *more) }
                }
            </li>
        }
    };
    html! { <ul class="fleet">{ for servers.iter().map(tile) }{ rest(more) }</ul> }
}

pub fn squares(title: &str, states: &[ChipState]) -> Html {
    html! {
        <div class="squares" role="img" aria-label={title.to_owned()}>for &state in states { <span class={look(state).0}/> }</div>
    }
}
