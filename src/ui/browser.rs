//! Small conveniences over the browser's interfaces.

use gloo_timers::callback::Timeout;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, Document, Event, File, HtmlAnchorElement, HtmlInputElement, Url, Window};

use crate::worker::wire::Content;

pub fn window() -> Window {
    web_sys::window().expect_throw("the page runs in a window")
}

pub fn document() -> Document {
    window().document().expect_throw("the window has a document")
}

pub fn matches_media(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

pub fn cores() -> usize {
    window().navigator().hardware_concurrency() as usize
}

/// Only Chromium tells its memory. Elsewhere it is a guess, which is lower on a phone or tablet.
pub fn memory_gb() -> f64 {
    let told = js_sys::Reflect::get(&window().navigator(), &"deviceMemory".into())
        .ok()
        .and_then(|value| value.as_f64());
    told.unwrap_or_else(|| if matches_media("(pointer: coarse)") { 2.0 } else { 8.0 })
}

/// The text of the input, select or text area that an event came from.
pub fn value_of(event: &Event) -> String {
    let value = event.target().and_then(|target| js_sys::Reflect::get(&target, &"value".into()).ok());
    value.and_then(|value| value.as_string()).unwrap_or_default()
}

/// The files just chosen in a file input, which is emptied so that the same files can be chosen again.
pub fn chosen_files(event: &Event) -> Vec<File> {
    let Some(input) = event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok()) else {
        return Vec::new();
    };
    let files = files_of(input.files());
    input.set_value("");
    files
}

pub fn files_of(list: Option<web_sys::FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|place| list.get(place))).collect()
}

/// A copy of a file's content, which stays readable if the file changes on disk.
pub async fn snapshot(file: &Blob) -> Option<Blob> {
    let buffer = JsFuture::from(file.array_buffer()).await.ok()?;
    Blob::new_with_buffer_source_sequence(&Array::of1(&buffer)).ok()
}

pub async fn text_of(content: &Blob) -> Option<String> {
    JsFuture::from(content.text()).await.ok()?.as_string()
}

/// Points out the first input whose text is wrong, and says whether there is none.
pub fn check_inputs() -> bool {
    let Ok(Some(input)) = document().query_selector("main [aria-invalid=true]") else {
        return true;
    };
    if let Ok(Some(fold)) = input.closest("details") {
        fold.set_attribute("open", "").ok();
    }
    input.unchecked_into::<HtmlInputElement>().report_validity()
}

/// Offers `content` as a file to save.
pub fn download(file_name: &str, content: &Blob) {
    // Without a byte-order mark, Excel does not read CSV as UTF-8.
    let marked = || Content::joined(&[Content::text("\u{feff}"), Content(content.clone())], "text/csv");
    let marked = (content.type_() == "text/csv").then(marked).flatten();
    let content = marked.as_ref().map_or(content, |marked| &marked.0);
    let (Ok(url), Ok(anchor)) = (Url::create_object_url_with_blob(content), document().create_element("a"))
    else {
        return;
    };
    let anchor: HtmlAnchorElement = anchor.unchecked_into();
    anchor.set_href(&url);
    anchor.set_download(file_name);
    anchor.click();
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&url))).forget();
}

/// Whether the text reached the clipboard, which exists on secure origins only.
pub async fn copy(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
