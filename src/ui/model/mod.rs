//! Writing a model: the editor, the way in from a table, and help with mistakes.

mod conflict;
mod editor;
mod findings;
mod one_row;
mod table;
mod templates;

pub use conflict::ConflictCard;
pub use findings::WarningList;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::app::{App, Drafting, use_app};
use super::store::{on, use_store};
use crate::worker::wire::Content;

/// The editor checks the whole text after each pause, and keeps it as a draft; past this, that lags.
pub const MOST_BYTES: usize = 1 << 20;
/// The pause after a keystroke before the text is checked.
const CHECK_DELAY_MS: u32 = 250;

/// Opens a text as the instance, and runs it if it can be read.
fn open_and_run(app: App, name: String, content: Content) {
    spawn_local(async move {
        if app.open_now(name, content).await {
            app.run();
        }
    });
}

/// Whichever of the dialogs is open.
#[function_component]
pub fn Dialogs() -> Html {
    let app = use_app();
    let drafting = use_store(&app.drafting);
    // One dialog may hand over to the other before it hears that it has closed.
    let on_close = on!(drafting => |()| if *app.drafting.read() == drafting { app.set_drafting(None) });
    match drafting {
        Some(Drafting::Text { name, text, is_new }) => {
            html! { <editor::Editor {name} {text} {is_new} {on_close}/> }
        }
        Some(Drafting::Table { name }) => {
            html! { <>{ for [html! { <table::TableDialog key={name.clone()} name={name.clone()} {on_close}/> }] }</> }
        }
        None => Html::default(),
    }
}
