//! Keeps the [`Work`] in the browser's storage, and in step with the other tabs.
//!
//! All of it is held in memory too, so the page works the same when storage is blocked, until it is closed.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeSet;

use gloo_events::EventListener;
use js_sys::{Array, Object};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, BroadcastChannel, DomException, MessageEvent};
use yew::prelude::*;

use super::database::{Database, is_persistent};
use super::{App, use_app};
use crate::page::notices::{Offer, Tone};
use crate::page::work::{Changes, DAYS_FORGOTTEN, Earlier, EarlierComparison, EarlierRun, Value, Work, keys};
use crate::ui::browser::window;
use crate::ui::solver::new_run_id;
use crate::ui::store::{Store, use_part};
use crate::worker::wire::{Content, seal};

/// On it, a tab names the records that it has written.
const CHANNEL: &str = "paretoscope-work";

const BLOCKED: &str = "This browser does not let the page store anything, so your work will be gone after a \
    reload. Use Save to keep it in a file.";
const FULL: &str = "The browser’s storage is full, so your latest work will be gone after a reload. Use Save to \
    keep it in a file, or to forget older work and delete it for good.";
const CLOSED: &str = "The browser has closed the page’s storage, as it does when a site’s data is cleared. Use Save \
    to keep your work in a file, and then reload the page.";

/// What to tell the user when a write has failed.
fn trouble(error: &JsValue) -> String {
    let error = error.dyn_ref::<DomException>();
    match error.map(DomException::name).as_deref() {
        Some("QuotaExceededError") => FULL.into(),
        Some("InvalidStateError") => CLOSED.into(),
        Some("SecurityError" | "NotAllowedError") => BLOCKED.into(),
        _ => format!(
            "The browser could not store your latest work ({}), so it will be gone after a reload. Use Save to keep \
             it in a file.",
            error.map_or("it gave no reason".into(), |error| format!(
                "{}: {}",
                error.name(),
                error.message()
            ))
        ),
    }
}

fn present(value: JsValue) -> Option<Value> {
    serde_wasm_bindgen::from_value(value).ok()
}

fn earlier(value: JsValue) -> Option<Earlier> {
    let file = || value.dyn_ref::<Blob>().map(|blob| Earlier::File(Content(blob.clone())));
    let run = || serde_wasm_bindgen::from_value::<EarlierRun>(value.clone()).ok().map(Earlier::Run);
    let comparison =
        || serde_wasm_bindgen::from_value::<EarlierComparison>(value.clone()).ok().map(Earlier::Comparison);
    value.as_string().map(Earlier::Text).or_else(file).or_else(run).or_else(comparison)
}

/// Takes out of this tab's storage what earlier releases have kept there.
fn left_in_tab() -> Vec<(String, Earlier)> {
    let Ok(Some(storage)) = window().session_storage() else { return Vec::new() };
    let take = |name: String| {
        let text = storage
            .get_item(&name)
            .ok()?
            .filter(|_| name.starts_with("paretoscope-") && name.contains(' '))?;
        storage.remove_item(&name).ok().map(|()| (name, Earlier::Text(text)))
    };
    Object::keys(storage.unchecked_ref::<Object>())
        .iter()
        .filter_map(|name| take(name.as_string()?))
        .collect()
}

#[derive(Default)]
pub struct Storage {
    /// It is never set on an embedded page, which should leave no trace. `None` if storage is blocked.
    database: OnceCell<Option<Database>>,
    channel: OnceCell<BroadcastChannel>,
    /// The names that could not be written. They are tried again when something has been deleted.
    unwritten: RefCell<BTreeSet<String>>,
    /// Each trouble is told once, until the user makes room.
    told: RefCell<Vec<String>>,
    /// The browser has promised to keep the site's data.
    pub persistent: Store<bool>,
    has_asked_to_persist: Cell<bool>,
}

impl App {
    /// Reads the work, and from then on what other tabs write.
    pub(super) async fn open_storage(self) {
        let mut database = Database::open().await.ok();
        let entries = if let Some(database) = &database { database.entries().await } else { Ok(Vec::new()) };
        let entries = entries.inspect_err(|_| database = None).unwrap_or_default();
        self.storage.database.set(database).ok();
        if let Ok(channel) = BroadcastChannel::new(CHANNEL) {
            let listen = move |event: &Event| {
                let names = Array::from(&event.unchecked_ref::<MessageEvent>().data());
                spawn_local(self.read_again(names.iter().filter_map(|name| name.as_string()).collect()));
            };
            EventListener::new(&channel, "message", listen).forget();
            self.storage.channel.set(channel).ok();
        }
        let (records, rest): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|it| it.0.starts_with(keys::ALL));
        self.work
            .update(|work| work.take_in(0, records.into_iter().map(|it| (it.0, present(it.1))).collect()));
        let rest = rest.into_iter().filter_map(|(name, value)| Some((name, earlier(value)?)));
        self.change_quietly(|work| {
            work.migrate(rest.chain(left_in_tab()).collect());
            work.delete_forgotten(DAYS_FORGOTTEN);
        });
        self.note_persistence(false);
    }

    async fn read_again(self, names: Vec<String>) {
        let (Some(Some(database)), since) = (self.storage.database.get(), self.work.read().revision()) else {
            return;
        };
        let Ok(values) = database.read(&names).await else { return };
        let found = names.into_iter().zip(values).map(|(name, value)| (name, present(value))).collect();
        self.work.update(|work| work.take_in(since, found));
        self.follow_work();
    }

    fn note_persistence(self, ask: bool) {
        spawn_local(async move { self.storage.persistent.set(is_persistent(ask).await) });
    }

    /// Changes the work in one transaction.
    pub fn change<R>(self, change: impl FnOnce(&mut Work) -> R) -> R {
        if self.storage.database.get().is_some() && !self.storage.has_asked_to_persist.replace(true) {
            self.note_persistence(true);
        }
        self.change_quietly(change)
    }

    /// For a change that leaves nothing to lose. Otherwise the browser is asked to keep the site's data, and Firefox
    /// puts that question to the user.
    pub fn change_quietly<R>(self, change: impl FnOnce(&mut Work) -> R) -> R {
        let (result, changes) = self.work.update_quietly(|work| work.transaction(new_run_id(), change));
        if !changes.is_empty() {
            self.write(changes);
            self.work.update(|_| {});
        }
        result
    }

    fn write(self, changes: Changes) {
        let Some(database) = self.storage.database.get().filter(|_| !self.route.read().embed) else { return };
        let makes_room = changes.iter().all(|(_, value)| value.is_none());
        let sealed: Vec<_> =
            changes.iter().map(|(name, value)| (name.clone(), value.as_ref().map(seal))).collect();
        let writing = database.as_ref().map(|database| database.write(&sealed));
        spawn_local(async move {
            let trouble = match writing {
                Some(Ok(done)) => done.await.err().as_ref().map(trouble),
                Some(Err(error)) => Some(trouble(&error)),
                None => Some(BLOCKED.into()),
            };
            let (Storage { channel, unwritten, told, .. }, names) =
                (&self.storage, changes.into_iter().map(|it| it.0));
            let Some(trouble) = trouble else {
                if makes_room && !unwritten.borrow().is_empty() {
                    told.take();
                    self.write(self.work.read().as_they_are(unwritten.take()));
                }
                channel
                    .get()
                    .map(|channel| channel.post_message(&names.map(JsValue::from).collect::<Array>()));
                return;
            };
            unwritten.borrow_mut().extend(names);
            if !told.borrow().contains(&trouble) {
                told.borrow_mut().push(trouble.clone());
                self.notify(Tone::Warning, trouble);
            }
        });
    }

    /// Forgets records, and offers to undo that. `label` says what they are.
    pub fn forget(self, label: &str, names: Vec<String>) {
        if let Some(id) = self.change_quietly(|work| work.forget(label, names)) {
            self.offer.set(Some((format!("Forgotten: {label}"), Offer::Undo(id))));
        }
        self.follow_work();
    }

    pub fn bring_back(self, id: u64) {
        let own = || self.problem().map(|it| self.own_view(&it));
        let before = own();
        self.change(|work| work.bring_back(id));
        self.offer.set(None);
        if own() != before {
            self.show_own_view();
        }
        self.follow_work();
    }
}

/// Draws the component again after each change of the work.
#[hook]
pub fn use_work() {
    let app = use_app();
    use_part(&app.work, Work::revision);
}
