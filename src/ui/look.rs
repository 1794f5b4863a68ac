//! Light or dark, and the presentation size: one choice for the style sheets and the plots.

use gloo_events::EventListener;
use yew::prelude::*;

use super::app::{App, use_app};
use super::browser::{document, matches_media, window};
use super::store::use_store;
use paretoscope_plot::Theme;

const PREFERS_DARK: &str = "(prefers-color-scheme: dark)";
const STORED_CHOICE: &str = "paretoscope-theme";
const STORED_SIZE: &str = "paretoscope-large";

#[hook]
pub fn use_theme() -> Theme {
    let app = use_app();
    use_store(&app.theme)
}

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok().flatten()
}

impl App {
    pub fn change_theme(self, edit: impl FnOnce(&mut Theme)) {
        self.theme.update(edit);
        if let Some(root) = document().document_element() {
            root.set_attribute("data-theme", if self.theme.get().dark { "dark" } else { "light" }).ok();
            root.toggle_attribute_with_force("data-large", self.theme.get().large).ok();
        }
    }

    /// Follows the system's colours, unless the user has chosen the others.
    pub fn follow_system_colours(self) {
        let follow = move || {
            let chosen = storage().and_then(|storage| storage.get_item(STORED_CHOICE).ok().flatten());
            self.change_theme(|theme| {
                theme.dark = chosen.map_or_else(|| matches_media(PREFERS_DARK), |name| name == "dark")
            });
        };
        follow();
        if let Ok(Some(query)) = window().match_media(PREFERS_DARK) {
            EventListener::new(&query, "change", move |_| follow()).forget();
        }
    }

    /// The presentation size belongs to a tab, since one may be on a projector and another not.
    fn tab_storage(self) -> Option<web_sys::Storage> {
        window().session_storage().ok()?.filter(|_| !self.route.read().embed)
    }

    pub fn follow_tab_size(self) {
        let large = self.tab_storage().and_then(|storage| storage.get_item(STORED_SIZE).ok()?);
        self.change_theme(|theme| theme.large = large.is_some_and(|large| large == "true"));
    }

    pub fn set_large(self, large: bool) {
        self.change_theme(|theme| theme.large = large);
        self.tab_storage().map(|storage| storage.set_item(STORED_SIZE, &large.to_string()));
    }

    pub fn set_dark(self, dark: bool) {
        self.change_theme(|theme| theme.dark = dark);
        let Some(storage) = storage() else { return };
        if dark == matches_media(PREFERS_DARK) {
            storage.remove_item(STORED_CHOICE).ok();
        } else {
            storage.set_item(STORED_CHOICE, if dark { "dark" } else { "light" }).ok();
        }
    }
}
