//! The work that the browser keeps: every instance that was opened, with its settings and finished runs.
//!
//! An instance is filed under a [fixed hash](crate::format::keys) of its text and a run under an id of its own, so nothing that one tab
//! keeps can replace what another has kept. Everything is held in memory too, so the page works the same
//! when storage is blocked, until it is closed.

use crate::sorting::Sorting;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Blob, DomException};
use yew::Callback;

use super::database::{Database, is_persistent};
use crate::generate::Recipe;
use crate::page::experiment::digest;
use crate::page::measures::{ReferenceFront, References};
use crate::page::proofs::Counterexample;
use crate::settings::Settings;
use crate::ui::examples::Example;
use crate::ui::problem::{Input, Problem};
use crate::ui::store::Store;
use crate::worker::wire::{Content, seal};
use paretoscope_plot::Dots;

/// Every name starts with the version of this layout. Those of other versions are left alone.
const VERSION: &str = "1";

const BLOCKED: &str = "This browser does not let the page store anything, so your work will be gone after a \
    reload. Use Save to keep it in a file.";
const FULL: &str = "The browser’s storage is full, so your latest work will be gone after a reload. Use Save to \
    keep it in a file, or to forget older work.";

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

/// An instance in storage, as `VERSION/KEY/about`. Its text is `…/text`, its runs are `…/run/ID`, and
/// the points that have refuted a proof are `…/counterexample/HASH`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    pub key: String,
    pub name: String,
    pub size: String,
    pub bytes: usize,
    /// When it was last open, in milliseconds since 1970.
    pub used: f64,
    pub recipe: Option<Recipe>,
    pub settings: Settings,
    reference_front: Option<(String, Vec<Vec<f64>>)>,
    reference_point: Option<Vec<f64>>,
    /// See [`ReferenceFront::complete_with`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    reference_complete_with: Option<Settings>,
}

impl Kept {
    pub fn references(&self) -> References {
        let front = self.reference_front.clone();
        let front = front
            .map(|(name, points)| ReferenceFront::new(name, &points, self.reference_complete_with.clone()));
        References { front, point: self.reference_point.clone() }
    }
}

#[derive(Serialize, Deserialize)]
pub struct KeptRun {
    pub id: u64,
    pub imported: bool,
    /// A run of saved work.
    pub file: Content,
}

#[derive(Default)]
pub struct Storage {
    /// Watch it to hear of changes.
    pub items: Store<BTreeMap<String, JsValue>>,
    database: OnceCell<Option<Database>>,
    on_trouble: OnceCell<Callback<String>>,
    /// Nothing goes to disk: an embedded page should leave no trace.
    pub in_memory_only: Cell<bool>,
    /// Each trouble is told once, until the user makes room.
    told: Rc<RefCell<Vec<String>>>,
    /// The browser has promised to keep the site's data.
    pub persistent: Store<bool>,
    has_asked_to_persist: Cell<bool>,
    /// The key of the kept instance that is being read.
    pub(super) reopening: Cell<Option<String>>,
}

impl Storage {
    pub async fn open(&self, on_trouble: Callback<String>) {
        let mut database = Database::open().await.ok();
        match if let Some(database) = &database { database.entries().await } else { Ok(Vec::new()) } {
            Ok(entries) => self.items.update(|items| items.extend(entries)),
            Err(_) => database = None,
        }
        self.database.set(database).ok();
        self.on_trouble.set(on_trouble).ok();
        self.note_persistence(false);
    }

    fn note_persistence(&self, ask: bool) {
        let persistent = self.persistent.clone();
        spawn_local(async move { persistent.set(is_persistent(ask).await) });
    }

    /// Firefox puts the question to the user, so it waits until there is work to lose.
    fn ask_to_persist(&self) {
        if !self.in_memory_only.get() && !self.has_asked_to_persist.replace(true) {
            self.note_persistence(true);
        }
    }

    /// Keeps a piece of the user's work, or forgets it if it is `None`.
    pub fn write(&self, name: String, value: Option<JsValue>) {
        if value.is_some() {
            self.ask_to_persist();
        }
        self.change(vec![(name, value)]);
    }

    /// On disk, all of the changes are made or none.
    fn change(&self, changes: Vec<(String, Option<JsValue>)>) {
        if let (false, Some(database), Some(on_trouble)) =
            (self.in_memory_only.get(), self.database.get(), self.on_trouble.get())
        {
            let writing = database.as_ref().map(|database| database.write(&changes));
            let (on_trouble, told) = (on_trouble.clone(), self.told.clone());
            spawn_local(async move {
                let trouble = match writing {
                    Some(Ok(done)) => done.await.err().as_ref().map(trouble),
                    Some(Err(error)) => Some(trouble(&error)),
                    None => Some(BLOCKED.into()),
                };
                if let Some(trouble) = trouble.filter(|trouble| !told.borrow().contains(trouble)) {
                    told.borrow_mut().push(trouble.clone());
                    on_trouble.emit(trouble);
                }
            });
        }
        self.items.update(|items| {
            for (name, value) in changes {
                match value {
                    Some(value) => items.insert(name, value),
                    None => items.remove(&name),
                };
            }
        });
    }

    /// If the instance that was being reopened was filed under another hash, moves its work to its `key` now.
    pub(super) fn refile(&self, key: &str) {
        let Some(old) = self.reopening.take().filter(|old| old != key) else { return };
        let (prefix, mut changes) = (format!("{VERSION}/{old}/"), Vec::new());
        for name in self.names(&prefix) {
            let (new, items) = (format!("{VERSION}/{key}/{}", &name[prefix.len()..]), self.items.read());
            let value = match self.kept(&old).filter(|_| name.ends_with("/about")) {
                Some(kept) => {
                    serde_json::to_string(&Kept { key: key.into(), ..kept }).ok().map(JsValue::from)
                }
                None => items.get(&name).cloned(),
            };
            changes.extend((!items.contains_key(&new)).then_some((new, value)));
            changes.push((name, None));
        }
        self.change(changes);
    }

    pub fn names(&self, prefix: &str) -> Vec<String> {
        self.items.read().keys().filter(|name| name.starts_with(prefix)).cloned().collect()
    }

    pub fn text(&self, name: &str) -> Option<String> {
        self.items.read().get(name)?.as_string()
    }

    pub fn json<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        serde_json::from_str(&self.text(name)?).ok()
    }

    pub fn write_json(&self, name: String, value: &impl Serialize) {
        self.write(name, serde_json::to_string(value).ok().map(Into::into));
    }

    pub fn keep_text(&self, problem: &Problem) {
        let name = format!("{VERSION}/{}/text", problem.key);
        // Text that has just come out of storage need not be written again.
        if self.items.read().get(&name) != Some(problem.text().0.as_ref()) {
            self.change(vec![(name, Some(problem.text().0.into()))]);
        }
        if Example::position(problem).is_none() {
            self.ask_to_persist();
        }
    }

    pub fn keep(&self, problem: &Problem, settings: &Settings, references: &References) {
        let rows = |dots: &Dots| dots.iter().map(|dot| dot.costs.to_vec()).collect();
        let kept = Kept {
            key: problem.key.clone(),
            name: problem.name.clone(),
            size: problem.size.clone(),
            bytes: problem.text().size(),
            used: js_sys::Date::now(),
            recipe: problem.recipe.clone(),
            settings: settings.clone(),
            reference_front: references.front.as_ref().map(|front| (front.name.clone(), rows(&front.dots))),
            reference_point: references.point.clone(),
            reference_complete_with: references.front.as_ref().and_then(|front| front.complete_with.clone()),
        };
        let about = serde_json::to_string(&kept).ok().map(JsValue::from);
        self.change(vec![(format!("{VERSION}/{}/about", kept.key), about)]);
    }

    pub fn kept(&self, key: &str) -> Option<Kept> {
        self.json(&format!("{VERSION}/{key}/about"))
    }

    /// The latest first.
    pub fn all(&self) -> Vec<Kept> {
        let names = self.names(&format!("{VERSION}/")).into_iter().filter(|name| name.ends_with("/about"));
        let mut all: Vec<Kept> = names.filter_map(|name| self.json(&name)).collect();
        all.order_by(|a, b| b.used.total_cmp(&a.used));
        all
    }

    pub fn input(&self, kept: &Kept) -> Option<Input> {
        let text = self.items.read().get(&format!("{VERSION}/{}/text", kept.key)).cloned();
        let file = text.and_then(|text| text.dyn_into::<Blob>().ok());
        match (file, kept.recipe.clone()) {
            (_, Some(recipe)) if recipe.file_name() == kept.name => Some(Input::Recipe(recipe)),
            (file, _) => Some(Input::File { name: kept.name.clone(), content: Content(file?) }),
        }
    }

    pub fn keep_run(&self, key: &str, run: &KeptRun) {
        self.write(format!("{VERSION}/{key}/run/{:020}", run.id), Some(seal(run)));
    }

    /// Oldest first.
    pub fn runs(&self, key: &str) -> Vec<KeptRun> {
        let (names, items) = (self.names(&format!("{VERSION}/{key}/run/")), self.items.read());
        names.iter().filter_map(|name| serde_wasm_bindgen::from_value(items[name].clone()).ok()).collect()
    }

    pub fn forget_run(&self, key: &str, id: u64) {
        self.write(format!("{VERSION}/{key}/run/{id:020}"), None);
    }

    pub fn keep_counterexample(&self, key: &str, point: &Counterexample) {
        self.write_json(format!("{VERSION}/{key}/counterexample/{:016x}", digest(point)), point);
    }

    pub fn counterexamples(&self, key: &str) -> Vec<Counterexample> {
        self.names(&format!("{VERSION}/{key}/counterexample/"))
            .iter()
            .filter_map(|name| self.json(name))
            .collect()
    }

    /// Forgets all that is filed under `VERSION/KEY/`.
    pub fn forget(&self, key: &str) {
        self.names(&format!("{VERSION}/{key}/")).into_iter().for_each(|name| self.write(name, None));
        self.told.take();
    }
}
