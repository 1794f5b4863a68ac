//! The page. Its components draw the state in `app` and pass on events. The logic is in [`crate::page`], and
//! anything slow is asked of a worker.

mod app;
mod assets;
mod browser;
mod choose;
mod compare;
mod examples;
mod glossary;
mod lab;
mod latest;
mod learn;
mod look;
mod manual;
mod markup;
mod measures;
mod model;
mod picker;
mod plots;
mod problem;
mod settings_form;
mod shell;
mod solution;
mod solve;
mod solver;
mod step;
mod store;
mod widgets;
mod workers;

use wasm_bindgen::prelude::*;

/// Replaces the splash with the page. `site` is what www/main.js offers to it.
pub fn start(site: JsValue) {
    yew::set_custom_panic_hook(Box::new(|panic| shell::show_crash(&panic.to_string())));

    wasm_bindgen_futures::spawn_local(async {
        let app = app::App::start(site.unchecked_into()).await;
        let root = browser::document().get_element_by_id("app").expect_throw("index.html has the root");
        yew::Renderer::<shell::Shell>::with_root_and_props(root, shell::Props { app }).render();
    });
}
