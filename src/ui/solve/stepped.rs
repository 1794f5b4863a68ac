//! What stands in for the set-up column while a run is stepped through.

use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::controls::Downloads;
use crate::page::run::Phase;
use crate::ui::app::use_app;
use crate::ui::browser::document;
use crate::ui::settings_form::{AlgorithmSelect, algorithm_label};
use crate::ui::step::action;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::Icon;

const BOLT: Icon = Icon("M13 3L5 14h6l-1 7 8-11h-6z");

/// The algorithm and the instance. Choosing another algorithm leads back to its settings.
#[function_component]
pub fn Title() -> Html {
    let app = use_app();
    let (settings, problem) = use_part(&app.workspace, |work| (work.settings.clone(), work.problem.clone()));
    html! {
        <>
            if app.route.read().embed {
                <b>{ algorithm_label(settings.algorithm) }</b>
            } else {
                <AlgorithmSelect {settings} hooks=true on_change={on!(=> |settings| app.set_settings(settings))}/>
            }
            <span class="muted">{ problem.map(|problem| format!("on {}", problem.name)) }</span>
        </>
    }
}

#[function_component]
pub fn Footer() -> Html {
    let app = use_app();
    let (phase, status) = use_part(app.solver.state(), |state| (state.phase.clone(), state.status_name()));
    html! {
        <>
            <span class="muted" data-testid="status" data-status={status}>{ if phase == Phase::Running { "searching" } else { status } }</span>
            <Downloads/>
            { action("quiet", BOLT, "Finish at full speed", "run", phase == Phase::Paused, on!(=> |()| app.run())) }
            { action("quiet", Icon::CLOSE, "Leave the steps", "stop", true, on!(=> |()| app.stop())) }
        </>
    }
}

/// The Step button is another one in step mode, so the focus follows it there and back.
#[hook]
pub fn use_focus_on_step(stepping: bool) {
    let before = use_mut_ref(|| stepping);
    use_effect_with(stepping, move |&stepping| {
        let is_lost = document().has_focus() == Ok(true)
            && document().active_element() == document().body().map(Into::into);
        if before.replace(stepping) != stepping
            && is_lost
            && let Ok(Some(button)) = document().query_selector("[data-testid=step]")
        {
            button.unchecked_into::<HtmlElement>().focus().ok();
        }
    });
}
