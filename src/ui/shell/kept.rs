//! The list of all the work that this browser keeps, and of what can still be brought back.

use yew::prelude::*;

use crate::page::lessons::lesson_title;
use crate::page::work::{About, DAYS_FORGOTTEN, Draft, keys};
use crate::ui::app::{App, Drafting, use_app, use_work};
use crate::ui::browser::window;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::{Dialog, once};
use crate::worker::wire::Content;
use paretoscope_plot::plural;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub on_close: Callback<()>,
}

/// A time in milliseconds since 1970, as the user writes dates.
fn when(time: f64) -> String {
    js_sys::Date::new(&time.into()).to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED).into()
}

fn row(title: &str, detail: &str, buttons: Html) -> Html {
    html! { <li class="kept"><span><strong>{ title }</strong><br/><span class="muted">{ detail }</span></span>{ buttons }</li> }
}

fn buttons(app: App, title: &str, open: Callback<MouseEvent>, names: Vec<String>) -> Html {
    let label = title.to_owned();
    html! {
        <>
            <button type="submit" class="button" aria-label={format!("Open {title}")} onclick={open}>{ "Open" }</button>
            <button type="button" class="button quiet" aria-label={format!("Forget {title}")}
                onclick={once(on!(=> |_| app.forget(&label, names.clone())))}>{ "Forget" }</button>
        </>
    }
}

fn rows(app: App) -> Vec<Html> {
    let (work, open) = (app.work.read(), app.problem().map(|problem| problem.key.clone()));
    let instance = |(label, about): (String, About)| {
        let detail =
            format!("{} · {} · {}", about.size, plural(work.runs(&about.key).len(), "run"), when(about.used));
        let buttons = match open.as_ref() == Some(&about.key) {
            true => html! { <span class="badge">{ "Open now" }</span> },
            false => {
                let names = work.names(&keys::instance_folder(&about.key));
                buttons(app, &label, on!(=> |_| app.resume_work(&about)), names)
            }
        };
        row(&label, &detail, buttons)
    };
    let other = |title: &str, kind, open, names| row(title, kind, buttons(app, title, open, names));
    let go = |address: String| on!(=> |_| app.go(Some(&address), &[]));
    let mut rows: Vec<Html> = work.instances().into_iter().map(instance).collect();
    for (origin, Draft { name, text }) in work.drafts() {
        let open = on!(name => |_| app.drafting.set(Some(Drafting::Text { name: name.clone(), text: Content::text(&text), is_new: true })));
        rows.push(other(&name, "Draft of a model", open, keys::draft(&origin).names()));
    }
    for name in work.tables() {
        let open = on!(name => |_| app.open_table(&name, None));
        rows.push(other(&name, "Table", open, keys::table(&name).names()));
    }
    for (id, title) in work.experiments() {
        let open = on!(id => |_| crate::ui::compare::open_experiment(app, &id));
        rows.push(other(&title, "Experiment", open, work.names(&keys::experiment_folder(&id))));
    }
    for (name, text) in work.lessons() {
        rows.push(other(
            &lesson_title(&text),
            "Lesson",
            go(format!("#/learn/{name}")),
            keys::lesson(&name).names(),
        ));
    }
    for program in work.programs() {
        rows.push(other(
            &program.title,
            "Program",
            go(format!("#/lab/{}", program.id)),
            keys::program(&program.id).names(),
        ));
    }
    rows
}

fn forgotten(app: App) -> Html {
    let all = app.work.read().forgotten();
    let undo = |id: u64, label: &str| {
        html! { <button type="button" class="button" aria-label={format!("Undo: bring back {label}")} onclick={once(on!(=> |_| app.bring_back(id)))}>{ "Undo" }</button> }
    };
    let delete = on!(=> |_| if window().confirm_with_message("Delete all that is forgotten? This cannot be undone.") == Ok(true) {
        app.change(|work| work.delete_forgotten(0));
        app.offer.set(None);
    });
    html! {
        if !all.is_empty() {
            <section aria-label="Forgotten">
                <div class="spread">
                    <h3>{ format!("Forgotten in the last {DAYS_FORGOTTEN} days") }</h3>
                    <button type="button" class="button quiet" onclick={once(delete)}>{ "Delete for good" }</button>
                </div>
                <ul class="plain-list">for (id, it) in &all { { row(&it.label, &when(*id as f64 / 1000.0), undo(*id, &it.label)) } }</ul>
            </section>
        }
    }
}

#[function_component]
pub fn KeptDialog(Props { on_close }: &Props) -> Html {
    let app = use_app();
    use_work();
    let promise = match use_store(&app.storage.persistent) {
        true => "This browser has promised to keep it when space runs short. ",
        false => "This browser may clear it when space runs short. ",
    };
    html! {
        <Dialog title="Work kept in this browser" {on_close}>
            <form method="dialog" class="stack">
                <p class="muted">
                    { "Nothing leaves this device. " }{ promise }
                    { "Safari can clear a site’s data after seven days without a visit, so save what matters to a file." }
                </p>
                <ul class="plain-list" data-testid="kept">{ for rows(app) }</ul>
                { forgotten(app) }
            </form>
        </Dialog>
    }
}
