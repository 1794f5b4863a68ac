//! Makes and downloads the certificate of the front on show.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::front::Status;
use crate::page::record::Record;
use crate::page::words::{file_stem, located};
use crate::ui::app::use_app;
use crate::ui::browser::download;
use crate::ui::problem::Problem;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::{Dialog, Icon};
use crate::worker::queries::{Certify, Certifying};

#[derive(Properties, PartialEq)]
struct Props {
    problem: Problem,
    record: Record,
    on_close: Callback<()>,
}

/// It is offered for a front that is said to be whole.
#[function_component]
pub fn Certificate() -> Html {
    let (app, open) = (use_app(), use_state(|| None));
    let is_claimed = use_part(app.solver.state(), |state| {
        state
            .record
            .as_ref()
            .filter(|record| !record.settings.asks_for_part())
            .is_some_and(|record| matches!(record.status, Status::Complete | Status::Infeasible))
    });
    let onclick = on!(open => |_| open.set(app.problem().zip(app.solver.state().get().record)));
    html! {
        <>
            if is_claimed && app.problem().is_some_and(|problem| !problem.is_vmc) {
                <button type="button" class="button quiet certify" data-testid="certify" aria-haspopup="dialog"
                    title="A proof of this front that others can check" {onclick}>
                    { Icon::DOWNLOAD.html() }<span>{ "Certificate" }</span>
                </button>
            }
            if let Some((problem, record)) = (*open).clone() {
                <Making {problem} {record} on_close={on!(open => |()| open.set(None))}/>
            }
        </>
    }
}

/// Works for as long as it is open.
#[function_component]
fn Making(Props { problem, record, on_close }: &Props) -> Html {
    let state =
        use_state(|| Ok(Certifying { activity: "reading the instance".into(), fraction: None, file: None }));
    let name = format!("{}-certificate.zip", file_stem(&problem.name));
    let (problem, record, shown, saved) = (problem.clone(), record.clone(), state.setter(), name.clone());
    use_effect_with((), move |()| {
        let (apart, is_stopped) = (problem.apart(), Rc::new(Cell::new(false)));
        let (worker, stop) = (apart.clone(), is_stopped.clone());
        spawn_local(async move {
            let (mut run, mut is_over) = (Some(record), false);
            while !is_over && !is_stopped.get() {
                let answer = apart.ask(Certify(run.take().map(|run| run.findings()))).await;
                let file = answer
                    .as_ref()
                    .map(|state| state.file.as_ref().inspect(|file| download(&saved, &file.0)));
                is_over = !matches!(file, Ok(None));
                shown.set(answer);
            }
            apart.terminate();
        });
        move || {
            stop.set(true);
            worker.terminate();
        }
    });
    let (body, action) = match &*state {
        Err(cause) => (
            html! { <p class="callout bad" role="alert">{ "No certificate. " }{ located(cause) }</p> },
            "Close",
        ),
        Ok(Certifying { file: Some(file), .. }) => (
            html! {
                <>
                    <p role="status">
                        { format!("Proven again, and saved as {name}. ") }
                        <button type="button" class="link" onclick={on!(file => |_| download(&name, &file.0))}>{ "Save it again" }</button>
                    </p>
                    <p>{ "Unpack it, and check it with" }</p>
                    <pre class="callout">{ "cargo install --locked veripb@3.0.2\nveripb -c formula.opb proof.pbp" }</pre>
                </>
            },
            "Close",
        ),
        Ok(Certifying { activity, fraction, .. }) => (
            html! {
                <>
                    <progress aria-label="Progress" value={fraction.map(|fraction| fraction.to_string())}/>
                    <p>{ located(activity) }</p>
                </>
            },
            "Stop",
        ),
    };
    html! {
        <Dialog title="Certificate" class="certificate" {on_close}>
            <form method="dialog" class="stack">
                <p class="muted">
                    { "A proof that no solution beats this front, which the independent checker VeriPB verifies step by step. " }
                    { "Finding it can take longer than the run did." }
                </p>
                { body }
                <div class="dialog-foot"><button type="submit" class="button" data-testid="certify-end">{ action }</button></div>
            </form>
        </Dialog>
    }
}
