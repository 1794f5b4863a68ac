//! Saved work, format 1: the instance, the settings and the finished runs, for a file or for browser storage.

use serde::{Deserialize, Serialize};

use super::result::StatedResult;
use super::{ReadError, Source, decode, json};
use super::{quote, result::Outcome};
use crate::model::Instance;
use crate::settings::Settings;

/// The version of saved work that this release writes, and the newest it reads.
pub const FORMAT: u32 = 1;

/// A file of saved work: an instance with its settings and runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work {
    /// Its text is saved as it stands, even if it does not parse.
    pub instance: Source,
    /// The settings that were chosen when it was saved.
    #[serde(serialize_with = "json::write_explicit")]
    pub settings: Settings,
    /// The runs that were made.
    #[serde(default)]
    pub runs: Vec<SavedRun>,
    /// A loaded reference front, in the file's own signs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reference: Vec<Vec<f64>>,
    /// A teacher's note, in plain text.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
}

/// Solutions are kept by name, as in a result, so they outlive any change in how variables are numbered.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SavedRun {
    /// What the run is called.
    pub label: String,
    /// What it ran on, if that is not the work's instance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub instance: Option<Source>,
    /// What it found, unchecked.
    pub result: StatedResult,
    /// For the curves: the points that entered the front, in order.
    #[serde(default)]
    pub history: Vec<Arrival>,
}

/// When a point was found, in seconds, and its minimised costs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arrival(pub f64, pub Vec<f64>);

/// Whether decoded text is JSON other than MathOptFormat, and so saved work or a result, not an instance.
pub fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{') && !super::detect::is_mof(text)
}

impl Work {
    /// The text of the file.
    pub fn json(&self) -> String {
        #[derive(Serialize)]
        struct Versioned<'a> {
            format: u32,
            #[serde(flatten)]
            work: &'a Work,
        }
        serde_json::to_string(&Versioned { format: FORMAT, work: self }).expect("every key is a string")
    }

    /// Reads the file. Its runs are unchecked until [`Work::verify`].
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        let text = decode(bytes)?;
        json::parse_versioned(&text, "saved work", FORMAT).map_err(|error| match StatedResult::read(bytes) {
            Ok(_) => ReadError::whole("this is a result, not saved work: it does not hold its instance"),
            Err(_) => error,
        })
    }

    /// Checks each run against its instance. One bad run does not spoil the others.
    pub fn verify(&self) -> Vec<Result<Outcome, String>> {
        let mut shared = None;
        let mut verify = |run: &SavedRun| match &run.instance {
            Some(own) => run.verify(&mut own.read().map_err(|error| error.to_string())?),
            None => run.verify(
                shared
                    .get_or_insert_with(|| self.instance.read())
                    .as_mut()
                    .map_err(|error| error.to_string())?,
            ),
        };
        self.runs
            .iter()
            .map(|run| verify(run).map_err(|cause| format!("run {}: {cause}", quote(&run.label))))
            .collect()
    }
}

impl SavedRun {
    fn verify(&self, instance: &mut Instance) -> Result<Outcome, String> {
        if let Instance::Vmc(vmc) = instance {
            vmc.set_budget(self.result.settings()?.migration_budget);
        }
        let objectives = instance.objectives();
        if self.history.iter().any(|Arrival(_, costs)| costs.len() != objectives) {
            return Err("its history has the wrong number of objectives".into());
        }
        self.result.verify(instance)
    }
}
