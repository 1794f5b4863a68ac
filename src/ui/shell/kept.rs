//! The list of all the work that this browser keeps.

use yew::prelude::*;

use crate::page::runs::MOST_RUNS;
use crate::ui::app::{Kept, use_app};
use crate::ui::store::{on, use_store};
use crate::ui::widgets::Dialog;
use paretoscope_plot::plural;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

#[function_component]
pub fn KeptDialog(Props { on_close }: &Props) -> Html {
    let app = use_app();
    use_store(&app.storage.items);
    let promise = match use_store(&app.storage.persistent) {
        true => "This browser has promised to keep it when space runs short. ",
        false => "This browser may clear it when space runs short. ",
    };
    let open = app.problem().map(|problem| problem.key.clone());
    let row = |kept: Kept| {
        let (is_open, runs) = (open.as_ref() == Some(&kept.key), app.storage.runs(&kept.key).len());
        html! {
            <li key={&*kept.key} class="kept">
                <span>
                    <strong>{ &kept.name }</strong><br/>
                    <span class="muted">{ format!("{} · {}", kept.size, plural(runs, "run")) }</span>
                </span>
                if is_open {
                    <span class="badge">{ "Open now" }</span>
                } else {
                    <button type="submit" class="button" aria-label={format!("Open {}", kept.name)}
                        onclick={on!(kept => |_| app.resume_work(&kept))}>{ "Open" }</button>
                    <button type="button" class="button quiet" aria-label={format!("Forget {}", kept.name)}
                        onclick={on!(kept => |_| app.storage.forget(&kept.key))}>{ "Forget" }</button>
                }
            </li>
        }
    };
    html! {
        <Dialog title="Work kept in this browser" {on_close}>
            <form method="dialog" class="stack">
                <p class="muted">
                    { format!("Every instance that you open is kept with its latest {MOST_RUNS} runs. Nothing leaves this device.") }
                </p>
                <p class="muted">
                    { promise }
                    { "Safari can clear a site’s data after seven days without a visit, so save what matters to a file." }
                </p>
                <ul class="plain-list">{ for app.storage.all().into_iter().map(row) }</ul>
            </form>
        </Dialog>
    }
}
