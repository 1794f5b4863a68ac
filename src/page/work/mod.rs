//! All of the user's work: one table of typed records, which the browser keeps and saved work holds.
//!
//! [`keys`] lists every kind of record. Each tab has a copy of the table. It changes that only in a
//! [transaction](Work::transaction), whose changes go to disk together, and then it tells the other tabs which names
//! to read again. Whatever can be changed by itself is a record of its own, so tabs do not undo each other.

mod answers;
pub mod entrants;
mod forgetting;
mod instances;
pub mod keys;
mod merging;
mod migration;
mod saved;
mod texts;

use std::collections::BTreeMap;

pub use answers::Reader;
pub use forgetting::DAYS_FORGOTTEN;
pub use instances::{About, Instance, KeptComparison, KeptReferences, KeptRun, Note, with_edits};
pub use keys::Key;
pub use migration::{Earlier, EarlierComparison, EarlierRun};
pub use saved::unpack;
use serde::Serialize;
use serde::de::DeserializeOwned;
pub use texts::{Draft, Program, TableDraft};

pub use crate::worker::queries::{Records, Value};
use crate::worker::wire::Content;

impl Value {
    pub fn new(record: &impl Serialize, files: Vec<Content>) -> Self {
        Self { json: serde_json::to_string(record).expect("every key is a string"), files }
    }

    fn read<T: DeserializeOwned>(&self) -> Option<T> {
        serde_json::from_str(&self.json).ok()
    }
}

/// Records by name, of which `None` is one that is gone.
pub type Changes = Vec<(String, Option<Value>)>;

#[derive(Default)]
pub struct Work {
    values: BTreeMap<String, Value>,
    /// Those of the transaction that is under way.
    changes: Changes,
    /// Microseconds since 1970, and never twice the same.
    clock: u64,
    /// Counts the changes, from this tab and from others.
    revision: u64,
    /// The revision at which this tab last wrote each name.
    written: BTreeMap<String, u64>,
}

impl Work {
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Makes a change at the time `now`, in microseconds, and gives what has to be written for it.
    pub fn transaction<R>(&mut self, now: u64, change: impl FnOnce(&mut Self) -> R) -> (R, Changes) {
        self.clock = self.clock.max(now);
        (change(self), std::mem::take(&mut self.changes))
    }

    /// Takes what a read of the disk has found. What this tab has written `since` that read began is newer.
    pub fn take_in(&mut self, since: u64, found: Changes) {
        self.revision += 1;
        for (name, value) in found {
            if self.written.get(&name).is_none_or(|&revision| revision <= since) {
                self.place(name, value);
            }
        }
    }

    /// `None` if there is no such record, or if it is damaged.
    pub fn get<T: DeserializeOwned>(&self, key: &Key<T>) -> Option<T> {
        self.values.get(key.name())?.read()
    }

    pub fn has<T>(&self, key: &Key<T>) -> bool {
        self.values.contains_key(key.name())
    }

    pub fn files<T>(&self, key: &Key<T>) -> &[Content] {
        self.values.get(key.name()).map_or(&[], |value| &value.files)
    }

    pub fn put<T: Serialize>(&mut self, key: &Key<T>, record: &T) {
        self.put_with(key, record, Vec::new());
    }

    pub fn put_with<T: Serialize>(&mut self, key: &Key<T>, record: &T, files: Vec<Content>) {
        self.write(key.name(), Some(Value::new(record, files)));
    }

    /// Removes a record that has served its purpose. What the user gives up is [forgotten](Self::forget) instead.
    pub fn remove<T>(&mut self, key: &Key<T>) {
        self.write(key.name(), None);
    }

    /// The changes that would put these records on disk.
    pub fn as_they_are(&self, names: impl IntoIterator<Item = String>) -> Changes {
        names.into_iter().map(|name| (name.clone(), self.values.get(&name).cloned())).collect()
    }

    /// The names of the records within a folder.
    pub fn names(&self, folder: &str) -> Vec<String> {
        self.within(folder).map(|(rest, _)| format!("{folder}{rest}")).collect()
    }

    /// The records within a folder, each with the rest of its name.
    fn within<'a>(&'a self, folder: &'a str) -> impl Iterator<Item = (&'a str, &'a Value)> {
        let from = self.values.range(folder.to_owned()..);
        from.map_while(move |(name, value)| Some((name.strip_prefix(folder)?, value)))
    }

    fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    fn write(&mut self, name: &str, value: Option<Value>) {
        if self.values.get(name) != value.as_ref() {
            self.revision += 1;
            self.written.insert(name.into(), self.revision);
            self.changes.push((name.into(), value.clone()));
            self.place(name.into(), value);
        }
    }

    fn place(&mut self, name: String, value: Option<Value>) {
        match value {
            Some(value) => self.values.insert(name, value),
            None => self.values.remove(&name),
        };
    }
}
