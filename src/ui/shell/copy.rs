//! Saves the whole application as one file, and shares by such a file where a link would lead nowhere.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::page::notices::Tone;
use crate::ui::app::App;
use crate::ui::browser::download;
use crate::ui::store::on;
use crate::ui::widgets::Icon;

/// It also stands before the fragment of a link that has no address.
pub const FILE_NAME: &str = "paretoscope.html";

/// Downloads the single file. With the fragment of a link, the file opens as that link does.
pub fn save(app: App, fragment: Option<&str>) {
    let name = if fragment.is_some() { "paretoscope-shared.html" } else { FILE_NAME };
    let fragment = fragment.unwrap_or_default().to_owned();
    spawn_local(async move {
        match app.site.single_file(&fragment).await {
            Ok(file) => download(name, &file),
            Err(cause) => app.notify(Tone::Error, format!("{name} could not be written: {cause}.")),
        }
    });
}

/// The part of the Share dialog that only the single file has.
pub fn offer(app: App, url: &str) -> Html {
    let fragment = url.split_once('#').unwrap_or_default().1.to_owned();
    html! {
        <>
            <button type="button" class="button primary send-copy" data-testid="share-copy" onclick={on!(=> |_| save(app, Some(&fragment)))}>
                { Icon::DOWNLOAD.html() }{ "Save a file to send" }
            </button>
            <p class="muted">{ "The file holds Paretoscope and what is on show. Its receiver only has to open it." }</p>
        </>
    }
}
