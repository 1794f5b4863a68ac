//! Light or dark, and the presentation size: one choice for the style sheets and the plots.

use gloo_events::EventListener;
use yew::prelude::*;

use super::browser::{document, matches_media, window};
use super::store::{Store, use_store};
use paretoscope_plot::Theme;

const PREFERS_DARK: &str = "(prefers-color-scheme: dark)";
const STORED_CHOICE: &str = "paretoscope-theme";

thread_local! {
    static THEME: Store<Theme> = Store::default();
}

#[hook]
pub fn use_theme() -> Theme {
    use_store(&THEME.with(Store::clone))
}

fn change(edit: impl FnOnce(&mut Theme)) {
    let mut theme = THEME.with(Store::get);
    edit(&mut theme);
    if let Some(root) = document().document_element() {
        root.set_attribute("data-theme", if theme.dark { "dark" } else { "light" }).ok();
        root.toggle_attribute_with_force("data-large", theme.large).ok();
    }
    THEME.with(|store| store.set(theme));
}

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

fn follow_preference() {
    let chosen = storage().and_then(|storage| storage.get_item(STORED_CHOICE).ok().flatten());
    change(|theme| theme.dark = chosen.map_or_else(|| matches_media(PREFERS_DARK), |name| name == "dark"));
}

/// Follows the system's colours, unless the user has chosen the others.
pub fn start() {
    follow_preference();
    if let Ok(Some(query)) = window().match_media(PREFERS_DARK) {
        EventListener::new(&query, "change", |_| follow_preference()).forget();
    }
}

pub fn set_dark(dark: bool) {
    change(|theme| theme.dark = dark);
    let Some(storage) = storage() else { return };
    if dark == matches_media(PREFERS_DARK) {
        storage.remove_item(STORED_CHOICE).ok();
    } else {
        storage.set_item(STORED_CHOICE, if dark { "dark" } else { "light" }).ok();
    }
}

pub fn set_large(large: bool) {
    change(|theme| theme.large = large);
}
