//! Small models to start from, one in each way of writing.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::page::notices::Tone;
use crate::page::words::sentence;
use crate::ui::app::App;
use crate::ui::widgets::{Icon, Menu};

/// Title, explanation and file.
const TEMPLATES: [(&str, &str, &str); 5] = [
    ("Yes or no", "OPB: pick things; every variable is 0 or 1", "template-choose.opb"),
    ("How many", "LP: whole numbers between bounds", "template-amounts.lp"),
    ("Sets and data", "MathProg: sums over sets, with tables", "template-sets.mod"),
    ("Clauses", "MCNF: hard and weighted soft clauses", "template-clauses.mcnf"),
    ("Servers", "VMC: place virtual machines", "template-servers.vmc"),
];

/// Gets the name of a file of www/on-demand, and passes on its text.
pub fn fetching(app: App, on_text: Callback<String>) -> Callback<&'static str> {
    Callback::from(move |name| {
        let on_text = on_text.clone();
        spawn_local(async move {
            match app.site.text(name).await {
                Ok(text) => on_text.emit(text),
                Err(cause) => app.notify(Tone::Error, sentence(&cause)),
            }
        });
    })
}

fn buttons(class: &'static str, on_choose: &Callback<&'static str>) -> Html {
    html! {
        for (title, about, file) in TEMPLATES {
            <button type="button" {class} onclick={on_choose.reform(move |_| file)}>
                { title }<span class="muted">{ about }</span>
            </button>
        }
    }
}

pub fn menu(on_choose: &Callback<&'static str>) -> Html {
    html! { <Menu label="Templates" icon={Icon::TEMPLATE} worded=true>{ buttons("menu-item", on_choose) }</Menu> }
}

/// What an empty editor offers.
pub fn gallery(on_choose: &Callback<&'static str>) -> Html {
    html! { <div class="templates" role="group" aria-label="Start from a template">{ buttons("template", on_choose) }</div> }
}
