//! Draws the two marks of the classroom's texts: `**stars**` around a term, backticks around a name.

use yew::prelude::*;

pub fn prose(text: &str) -> Html {
    let terms = |text: &str| {
        let part = |(place, part): (usize, &str)| match place % 2 {
            0 => html! { { part } },
            _ => html! { <strong>{ part }</strong> },
        };
        text.split("**").enumerate().map(part).collect::<Html>()
    };
    let part = |(place, part): (usize, &str)| match place % 2 {
        0 => terms(part),
        _ => html! { <code>{ part }</code> },
    };
    text.split('`').enumerate().map(part).collect()
}
