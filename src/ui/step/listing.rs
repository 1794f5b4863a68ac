//! An algorithm's pseudocode, with the current line marked.

use yew::prelude::*;

use super::frame::use_frame;
use crate::settings::Algorithm;
use crate::trace::listing;
use crate::ui::settings_form::algorithm_label;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub algorithm: Algorithm,
    pub line: Option<usize>,
    /// The run is steered, which the listing does not show.
    #[prop_or_default]
    pub guided: bool,
}

#[function_component]
pub fn Listing(&Props { algorithm, line, guided }: &Props) -> Html {
    let (frame, lines) = (use_frame(), listing(algorithm));
    let indent = |text: &str| text.len() - text.trim_start().len();
    let unit = lines.iter().map(|text| indent(text)).filter(|&spaces| spaces > 0).min().unwrap_or(1);
    html! {
        <section class="card code" aria-label="Pseudocode">
            <div class="card-head"><h2>{ algorithm_label(algorithm) }{ guided.then_some(", guided") }</h2></div>
            <div ref={frame} class="card-body fitted" tabindex="0" role="group" aria-label="The listing">
                <ol class="pseudocode" data-testid="listing">
                    for (index, text) in lines.iter().enumerate() {
                        <li data-depth={(indent(text) / unit).to_string()} aria-current={(line == Some(index)).then_some("step")}>
                            <span>{ text.trim_start() }</span>
                        </li>
                    }
                </ol>
                if guided {
                    <p class="muted" data-testid="guided">{ "Steering is on: a heuristic that is in neither this listing nor the paper chooses the oracle’s solutions." }</p>
                }
            </div>
        </section>
    }
}
