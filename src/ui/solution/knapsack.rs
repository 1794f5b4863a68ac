//! A packed knapsack: how full it is, and which items are in it.

use yew::prelude::*;

use super::blocks;
use crate::generate::picture::Item;
use paretoscope_plot::{count, number, plural};

fn tile((index, item): (usize, &Item)) -> Html {
    let profits: Vec<String> = item.profits.iter().map(i64::to_string).collect();
    let place = if item.packed { "packed" } else { "left out" };
    let title =
        format!("Item {}, {place}: weight {}, profits {}", index + 1, item.weight, profits.join(" and "));
    html! { <span class={classes!(item.packed.then_some("packed"))} {title}>{ index + 1 }</span> }
}

pub fn picture(capacity: i64, items: &[Item]) -> Html {
    let weights = || items.iter().filter(|item| item.packed).map(|item| item.weight as f64);
    let summary = format!(
        "{} of {} packed, weighing {} of the {} allowed",
        count(weights().count()),
        plural(items.len(), "item"),
        number(weights().sum()),
        number(capacity as f64)
    );
    html! {
        <>
            <p class="muted">{ summary }</p>
            <svg class="bar cpu tall" viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true">
                <path d={blocks(0.0, weights().map(|weight| 100.0 * weight / capacity.max(1) as f64), 0.25).0}/>
            </svg>
            <div class="items" role="img" aria-label="The items, with the packed ones filled in">
                { for items.iter().enumerate().map(tile) }
            </div>
        </>
    }
}
