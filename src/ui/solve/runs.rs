//! The finished runs on the instance.

use yew::prelude::*;

use crate::page::record::Record;
use crate::page::runs::run_summary;
use crate::ui::app::use_app;
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::{Icon, IconButton, once};

#[function_component]
pub fn RunsPanel() -> Html {
    let app = use_app();
    let workspace = use_store(&app.workspace);
    let (shown, active) =
        use_part(app.solver.state(), |state| (state.record.as_ref().map(|run| run.id), state.is_active()));
    if workspace.runs.is_empty() {
        return Html::default();
    }
    let is_vmc = workspace.problem.is_some_and(|problem| problem.is_vmc);
    let row = |record: &Record| {
        let (id, name) = (record.id, record.settings.name());
        html! {
            <li key={id}>
                <button type="button" class="run" aria-pressed={(shown == Some(id)).to_string()} disabled={active}
                    onclick={on!(record => |_| app.show_run(record.clone()))}>
                    <strong>{ &name }</strong><span class="muted">{ run_summary(record, is_vmc) }</span>
                </button>
                <IconButton icon={Icon::CLOSE} label={format!("Forget this run of {name}")} onclick={once(on!(record => |_| app.forget_run(record.clone())))}/>
            </li>
        }
    };
    let onchange = on!(=> |_| app.workspace.update(|workspace| workspace.warm_start ^= true));
    html! {
        <section class="panel runs" aria-label="Finished runs">
            <h2>{ "Finished runs" }</h2>
            <ul class="plain-list" data-testid="runs">{ for workspace.runs.iter().rev().map(row) }</ul>
            <label class="switch">
                <input type="checkbox" checked={workspace.warm_start} {onchange}/>{ "Start from the front shown" }
                <small>{ "The next run improves or proves it." }</small>
            </label>
        </section>
    }
}
