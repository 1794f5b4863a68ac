//! The page. State lives in `app` and `solver`, outside the components that show it; anything slow is
//! asked of a worker.

mod app;
mod browser;
mod compare;
mod examples;
mod latest;
mod learn;
mod look;
mod measures;
mod pace;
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

/// Replaces the splash with the page. `module` is the solver's, compiled, for the workers to run.
pub fn start(module: JsValue, worker_url: String) {
    yew::set_custom_panic_hook(Box::new(|panic| shell::show_crash(&panic.to_string())));
    workers::start(module, worker_url);
    look::start();
    wasm_bindgen_futures::spawn_local(async {
        let app = app::App::start().await;
        let root = browser::document().get_element_by_id("app").expect_throw("index.html has the root");
        yew::Renderer::<shell::Shell>::with_root_and_props(root, shell::Props { app }).render();
    });
}
