//! Takes a file that is dropped anywhere on the page, and a file, text or link that is pasted.

use gloo_events::{EventListener, EventListenerOptions};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DataTransfer, Element};
use yew::prelude::*;

use crate::format::link::is_link;
use crate::ui::app::{App, use_app};
use crate::ui::browser::{document, files_of, window};
use crate::ui::learn;
use crate::ui::problem::Input;
use crate::worker::wire::Content;

fn take(app: App, data: &DataTransfer) {
    let (files, text) = (files_of(data.files()), data.get_data("text/plain").unwrap_or_default());
    // A spreadsheet offers a picture of the cells beside their text.
    let is_picture = !text.trim().is_empty() && files.iter().all(|file| file.type_().starts_with("image/"));
    if !files.is_empty() && !is_picture {
        if !learn::take_files(app, files.clone()) {
            app.open_files(files);
        }
        return;
    }
    match text.trim().split_once('#') {
        Some((address, fragment)) if is_link(fragment) && !address.contains(char::is_whitespace) => {
            window().location().set_hash(fragment).ok();
        }
        _ if text.trim().is_empty() => {}
        _ => app.open(Input::File { name: "Pasted text".into(), content: Content::text(&text) }),
    }
}

/// What is being dragged, if it is files. The page takes those, and leaves dragged text to its inputs.
fn dragged_files(event: &Event) -> Option<DataTransfer> {
    let data = event.dyn_ref::<DragEvent>()?.data_transfer()?;
    data.types().includes(&"Files".into(), 0).then(|| event.prevent_default())?;
    Some(data)
}

fn pasted(event: &Event) -> Option<DataTransfer> {
    let target = event.target_dyn_into::<Element>();
    let is_typing = target
        .and_then(|target| target.closest("input[type=text], textarea, .code-editor, dialog").ok()?)
        .is_some();
    event.dyn_ref::<ClipboardEvent>()?.clipboard_data().filter(|_| !is_typing)
}

#[function_component]
pub fn Intake() -> Html {
    let (app, dragging) = (use_app(), use_state_eq(|| false));
    let hint = dragging.setter();
    use_effect_with((), move |()| {
        let listeners = ["dragover", "dragleave", "drop", "paste"].map(|name| {
            let (hint, options) = (hint.clone(), EventListenerOptions::enable_prevent_default());
            EventListener::new_with_options(&document(), name, options, move |event| {
                let data = if name == "paste" { pasted(event) } else { dragged_files(event) };
                hint.set(name == "dragover" && data.is_some());
                data.filter(|_| matches!(name, "drop" | "paste")).inspect(|data| take(app, data));
            })
        });
        move || drop(listeners)
    });
    html! { if *dragging { <div class="drop-hint">{ "Drop a model, a table, saved work, a result, a lesson or hand-ins" }</div> } }
}
