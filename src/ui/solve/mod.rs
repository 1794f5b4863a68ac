//! The Solve view: the instance and the controls at the side, and the results.

mod certificate;
mod controls;
mod generator;
mod grid;
mod instance;
mod results;
mod runs;
mod scope;
mod status;
mod stepped;
mod ties;
mod welcome;

pub use instance::InstancePanel;
pub use status::StatusBadge;
use yew::prelude::*;

use super::app::{use_app, use_sharing};
use super::settings_form::SettingsForm;
use super::step::use_place;
use super::store::{on, use_part};
use crate::page::stepping::Place;

#[function_component]
pub fn Solve() -> Html {
    let app = use_app();
    let embed = use_part(&app.route, |route| route.embed);
    let (problem, settings) =
        use_part(&app.workspace, |workspace| (workspace.problem.clone(), workspace.settings.clone()));
    let place = use_place();
    let stepping = place.is_some();
    use_sharing(place.map(Place::link).unwrap_or_default());
    stepped::use_focus_on_step(stepping);
    html! {
        <div class={classes!("solve-view", stepping.then_some("in-steps"))}>
            if !stepping { <div class="card sidebar">
                if !embed {
                    <div class="sidebar-scroll">
                        <section class="panel instance" aria-label="Instance"><InstancePanel/></section>
                        <section class="panel algorithm" aria-label="Algorithm">
                            <SettingsForm {settings} {problem} hooks=true
                                on_change={on!(=> |settings| app.set_settings(settings))}/>
                        </section>
                        <runs::RunsPanel/>
                    </div>
                }
                <controls::Controls/>
            </div> }
            <results::Results/>
        </div>
    }
}
