//! The finished runs on the instance.

use yew::prelude::*;

use super::status::seconds;
use crate::front::Status;
use crate::ui::app::use_app;
use crate::ui::solver::Record;
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::{Icon, IconButton};
use paretoscope_plot::plural;

fn summary(record: &Record, is_vmc: bool) -> String {
    let budget = record.settings.migration_budget;
    let mut parts = vec![plural(record.front.len(), "point"), seconds(record.seconds)];
    parts.extend((is_vmc && budget < 100.0).then(|| format!("{budget}% budget")));
    parts.extend(
        Some(record.settings.locks.len()).filter(|&locks| locks > 0).map(|locks| plural(locks, "lock")),
    );
    parts.extend(match record.status {
        _ if record.imported => Some("from a file".into()),
        Status::Complete | Status::Infeasible => Some("proven".into()),
        Status::Partial | Status::Unknown => None,
    });
    parts.join(" · ")
}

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
        let (id, name) = (record.id, record.settings.algorithm.name());
        html! {
            <li key={id}>
                <button type="button" class="run" aria-pressed={(shown == Some(id)).to_string()} disabled={active}
                    onclick={on!(record => |_| app.show_run(record.clone()))}>
                    <strong>{ name }</strong><span class="muted">{ summary(record, is_vmc) }</span>
                </button>
                <IconButton icon={Icon::CLOSE} label={format!("Forget this run of {name}")} onclick={on!(=> |_| app.forget_run(id))}/>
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
