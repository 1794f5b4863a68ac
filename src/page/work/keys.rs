//! Every kind of record: its name in the table, and its type.
//!
//! A name starts with the version of this layout. Names and fields are frozen by `tests/fixtures/work-2`. An instance
//! is filed under a [fixed hash](crate::format::keys) of its text.

use std::marker::PhantomData;

use serde::Serialize;

use super::answers::KeptAttempt;
use super::forgetting::Forgotten;
use super::{About, Draft, KeptComparison, KeptReferences, KeptRun, Note, Program, TableDraft, Value};
use crate::experiment::Sample;
use crate::format::choices::Choices;
use crate::format::plan::Plan;
use crate::page::proofs::Counterexample;
use crate::settings::Settings;
use crate::worker::wire::Content;

pub const ALL: &str = "2/";
pub const INSTANCES: &str = "2/instance/";
pub const EXPERIMENTS: &str = "2/experiment/";
pub const LESSONS: &str = "2/lesson/";
pub const ANSWERS: &str = "2/answer/";
pub const PROGRAMS: &str = "2/program/";
pub const DRAFTS: &str = "2/draft/";
pub const TABLES: &str = "2/table/";
pub const FORGOTTEN: &str = "2/forgotten/";

/// The name of a record of type `T`.
pub struct Key<T>(String, PhantomData<T>);

impl<T> Key<T> {
    pub fn name(&self) -> &str {
        &self.0
    }

    /// A whole record under this name.
    pub(super) fn with(self, record: &T, files: Vec<Content>) -> (String, Value)
    where
        T: Serialize,
    {
        (self.0, Value::new(record, files))
    }

    /// As a list, for forgetting.
    pub fn names(self) -> Vec<String> {
        vec![self.0]
    }
}

macro_rules! keys {
    ($($(#[$doc:meta])* $kind:ident($($part:ident: $type:ty),*) -> $record:ty = $name:literal;)*) => {$(
        $(#[$doc])*
        pub fn $kind($($part: $type),*) -> Key<$record> {
            Key(format!($name, $($part),*), PhantomData)
        }
    )*};
}

keys! {
    about(instance: &str) -> About = "2/instance/{}/about";
    /// Its one file is the text.
    text(instance: &str) -> () = "2/instance/{}/text";
    settings(instance: &str) -> Settings = "2/instance/{}/settings";
    references(instance: &str) -> KeptReferences = "2/instance/{}/references";
    choices(instance: &str) -> Choices = "2/instance/{}/choices";
    note(instance: &str) -> Note = "2/instance/{}/note";
    /// Its one file is a run of saved work.
    run(instance: &str, id: u64) -> KeptRun = "2/instance/{}/run/{:020}";
    /// It has such a file for each entrant that has run.
    comparison(instance: &str) -> KeptComparison = "2/instance/{}/comparison";
    counterexample(instance: &str, hash: u64) -> Counterexample = "2/instance/{}/counterexample/{:016x}";

    plan(experiment: &str) -> Plan = "2/experiment/{}/plan";
    /// When the experiment was last used, a space, and its title.
    title(experiment: &str) -> String = "2/experiment/{}/title";
    /// A run of an experiment, under the name that its job has.
    sample(name: &str) -> Sample = "{}";
    /// Its one file is the text of another program's results. See [`super::entrants`] for the folder and the name.
    entrant(folder: &str, name: &str) -> () = "{}{}";

    /// The text of one of the user's own lessons.
    lesson(name: &str) -> String = "2/lesson/{}";
    /// `text` is the checksum of the lesson's text.
    answer(text: u32, page: usize, student: &str) -> KeptAttempt = "2/answer/{:08x}/{}/{}";
    program(id: &str) -> Program = "2/program/{}";
    /// `origin` stands for the text that it began as.
    draft(origin: &str) -> Draft = "2/draft/{}";
    table(name: &str) -> TableDraft = "2/table/{}";
    /// It has the files of all its records, in their order.
    forgotten(id: u64) -> Forgotten = "2/forgotten/{:020}";
}

pub fn instance_folder(instance: &str) -> String {
    format!("{INSTANCES}{instance}/")
}

pub fn experiment_folder(experiment: &str) -> String {
    format!("{EXPERIMENTS}{experiment}/")
}

/// The kind of record that has this name, such as `lesson`, or `run` for a run on an instance.
pub(super) fn kind(name: &str) -> &str {
    name.split('/').nth(if name.starts_with(INSTANCES) { 3 } else { 1 }).unwrap_or_default()
}
