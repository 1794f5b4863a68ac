//! Draws an implication graph.

use yew::prelude::*;

use super::inside::origin;
use crate::format::printable;
use crate::page::graph::{Layout, MARGIN, Slot, arrows, spans};
use crate::trace::{Assigned, Cause, Conflict};

const NODE_HEIGHT: f64 = 24.0;
const MOST_LETTERS: usize = 24;
/// A wider drawing scrolls; a narrower one shrinks to fit.
const MOST_SHRUNK_WIDTH: f64 = 680.0;

/// What led to the conflict or, without one, every implication on the trail. Nothing if there is none.
pub fn implication_graph(trail: &[Assigned], conflict: Option<&Conflict>) -> Html {
    fn causes_of(entry: &Assigned) -> &[usize] {
        if let Cause::Implied(causes) = &entry.cause { causes } else { &[] }
    }
    let causes: Vec<&[usize]> = trail.iter().map(causes_of).chain(conflict.map(|it| &it.clash[..])).collect();
    let is_sound = causes.iter().enumerate().all(|(node, causes)| causes.iter().all(|&cause| cause < node));
    let is_wanted = |node: usize| !causes[node].is_empty() && (conflict.is_none() || node == trail.len());
    if !is_sound || !(0..causes.len()).any(is_wanted) {
        return Html::default();
    }
    let layout = Layout::new(&causes, (0..causes.len()).map(is_wanted).collect());
    let label = |node: usize| match trail.get(node) {
        Some(entry) => (printable(&entry.literal, MOST_LETTERS), format!(" @{}", entry.level)),
        None => ("conflict".into(), String::new()),
    };
    let spans = spans(&layout, |node| label(node).0.chars().count() + label(node).1.len());
    let (lines, heads) = arrows(&layout, &spans);
    let is_blamed = |entry: &Assigned| {
        let negation =
            entry.literal.strip_prefix('¬').map_or_else(|| format!("¬{}", entry.literal), String::from);
        conflict.is_some_and(|conflict| conflict.learned.split(" ∨ ").any(|literal| literal == negation))
    };
    let node = |slot: &Slot| {
        let ((left, width), (name, level), entry) =
            (spans[slot.column], label(slot.node), trail.get(slot.node));
        html! {
            <g class={classes!(entry.map_or("clash", origin), entry.is_some_and(is_blamed).then_some("blamed"))}>
                <rect x={left.to_string()} y={(slot.y - NODE_HEIGHT / 2.0).to_string()} width={width.to_string()}
                    height={NODE_HEIGHT.to_string()} rx="6"/>
                <text x={(left + width / 2.0).to_string()} y={(slot.y + 4.0).to_string()}>{ name }<tspan>{ level }</tspan></text>
            </g>
        }
    };
    let width = spans.last().map_or(0.0, |(left, width)| left + width + MARGIN);
    html! {
        <div class={classes!("implications", (width <= MOST_SHRUNK_WIDTH).then_some("shrinks"))} tabindex="0" role="img"
            aria-label="Implication graph. The table below says what forces each literal." data-testid="implication-graph">
            <svg viewBox={format!("0 0 {width} {}", layout.height)} width={format!("{}em", width / 14.0)}>
                <path class="arrows" d={lines}/>
                <path class="heads" d={heads}/>
                { for layout.slots.iter().filter(|slot| !slot.is_lane).map(node) }
            </svg>
        </div>
    }
}
