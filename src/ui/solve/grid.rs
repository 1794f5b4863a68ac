//! The way forward for a model whose continuous variables are refused: to open it again on a grid.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::format::grid::with_step;
use crate::page::forms::set_typed;
use crate::settings::Settings;
use crate::ui::app::use_app;
use crate::ui::browser::{check_inputs, text_of};
use crate::ui::problem::Input;
use crate::ui::store::on;
use crate::ui::widgets::Field;
use crate::worker::wire::Content;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: String,
    pub text: Content,
}

#[function_component]
pub fn GridOffer(Props { name, text }: &Props) -> Html {
    let (app, step) = (use_app(), use_state(|| 1.0));
    let chosen = step.setter();
    let on_text = Callback::from(move |typed: String| {
        let mut settings = Settings::default();
        set_typed(&mut settings, "grid", &typed, 0)?;
        settings.grid.map(|step| chosen.set(step)).ok_or_else(|| "Enter a step, such as 0.5.".to_owned())
    });
    let onclick = on!(name, text, step => |_| {
        let (name, text, step) = (name.clone(), text.clone(), *step);
        if check_inputs() {
            spawn_local(async move {
                let Some(text) = text_of(&text.0).await else { return };
                app.open(Input::File { name, content: Content::text(&with_step(&text, Some(step))) });
            });
        }
    });
    html! {
        <div class="stack">
            <Field label="Grid step" value={step.to_string()} {on_text} numeric=true testid="grid-step"
                help="The front and the status will be those of this grid."/>
            <button type="button" class="button" data-testid="use-grid" {onclick}>{ "Use this grid" }</button>
        </div>
    }
}
