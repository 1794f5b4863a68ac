//! Follows the address, and Back and Forward.
//!
//! Each place in the history has a state with the instance that was open there and what its view remembers,
//! which makes it this tab's own memory.

use std::collections::BTreeMap;

use gloo_events::EventListener;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::loading::Occasion;
use super::{App, Fault};
use crate::format::link::Link;
use crate::page::notices::Tone;
use crate::page::route::{Route, View};
use crate::page::stepping::Place;
use crate::page::words::sentence;
use crate::settings::Settings;
use crate::ui::browser::window;
use crate::ui::examples::EXAMPLES;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct HistoryState {
    key: String,
    settings: Settings,
    memory: BTreeMap<String, String>,
}

/// Notes in the present place of the history what is open.
pub fn note_open(key: &str, settings: &Settings) {
    write_state(&HistoryState {
        key: key.into(),
        settings: settings.clone(),
        ..read_state().unwrap_or_default()
    });
}

fn write_state(state: &HistoryState) {
    if let (Ok(history), Ok(state)) = (window().history(), serde_json::to_string(state)) {
        history.replace_state(&state.into(), "").ok();
    }
}

fn read_state() -> Option<HistoryState> {
    serde_json::from_str(&window().history().ok()?.state().ok()?.as_string()?).ok()
}

/// Whether the address is that of an embedded page.
pub fn is_embedded() -> bool {
    Route::of_fragment(&window().location().hash().unwrap_or_default(), false).0.embed
}

impl App {
    pub(super) fn follow_address(self) {
        // This tab still had it open, if another has forgotten it.
        read_state().inspect(|state| self.change_quietly(|work| work.recall(&state.key)));
        self.visit();
        EventListener::new(&window(), "popstate", move |_| self.visit()).forget();
    }

    /// Keeps a piece of the view's state for a reload, Back and Forward, as [`Route::memory`]. An empty value
    /// forgets it.
    pub fn remember_here(self, key: &str, value: &str) {
        let mut memory = self.route.read().memory.clone();
        let before =
            if value.is_empty() { memory.remove(key) } else { memory.insert(key.into(), value.into()) };
        if before.unwrap_or_default() != value {
            write_state(&HistoryState { memory: memory.clone(), ..read_state().unwrap_or_default() });
            self.route.update(|route| route.memory = memory);
        }
    }

    /// Goes to a new place with this `memory`: at a plain route, or else at the present address.
    pub fn go(self, fragment: Option<&str>, memory: &[(&str, &str)]) {
        let kept = memory.iter().filter(|(_, value)| !value.is_empty());
        let memory = kept.map(|&(key, value)| (key.into(), value.into())).collect();
        if let Ok(history) = window().history() {
            history.push_state_with_url(&JsValue::NULL, "", fragment).ok();
        }
        write_state(&HistoryState { memory, ..HistoryState::default() });
        self.visit();
    }

    /// Adds a place to the history, for an instance that the user has just opened.
    pub(super) fn leave_place(self) {
        let Route { view, embed, .. } = self.route.get();
        let fragment = match view {
            View::Compare => "#/compare".into(),
            View::Lab => format!("#/lab/{}", self.lab.open.borrow().clone().unwrap_or_default()),
            _ => "#/solve".to_owned(),
        };
        if let Ok(history) = window().history() {
            history.push_state_with_url(&JsValue::NULL, "", Some(&fragment)).ok();
        }
        self.route.set(Route::plain(&fragment, embed));
    }

    fn visit(self) {
        let (fragment, embed) = (window().location().hash().unwrap_or_default(), self.route.read().embed);
        let (route, broken) = Route::of_fragment(&fragment, embed);
        let link = route.link.clone();
        self.route.set(Route { memory: read_state().unwrap_or_default().memory, ..route });
        if link.as_ref().is_some_and(|link| link.presentation && (link.embed || read_state().is_none())) {
            self.set_large(true);
        }
        self.follow_dialog();
        self.open_place(link.as_deref());
        if let Some(cause) = broken {
            self.notify(Tone::Error, sentence(&cause));
            self.fail(Fault::new(
                "The link cannot be opened",
                "What you see is not what it was meant to show",
            ));
        }
    }

    /// Opens the instance of this place: its history state's, else its link's, else the last one used.
    fn open_place(self, link: Option<&Link>) {
        let step = Place::of_route(&self.route.read());
        let noted =
            read_state().and_then(|state| Some((self.work.read().instance(&state.key)?, state.settings)));
        let (open, busy) = (self.problem(), self.workspace.read().reading.is_some());
        match (noted, link.and_then(|link| Some((link.instance.as_ref()?, &link.settings)))) {
            (Some((kept, _)), _)
                if !busy && step.is_none() && open.as_ref().is_some_and(|open| open.key == kept.key) =>
            {
                self.remember();
            }
            (Some((kept, settings)), _) => self.reopen(&kept, Occasion::Revisited { settings, step }),
            (None, Some((source, settings))) => {
                self.load(source.into(), Occasion::Linked { settings: settings.clone(), step }, None)
            }
            (None, None) if open.is_some() || busy => self.remember(),
            (None, None) => {
                let latest = self.work.read().instances().into_iter().next();
                match latest {
                    Some((_, kept)) => self.reopen(&kept, Occasion::Arrived),
                    None => self.load(EXAMPLES[0].input(), Occasion::Arrived, None),
                }
            }
        }
    }
}
