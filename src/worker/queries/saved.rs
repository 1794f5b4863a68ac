//! Files of saved work. The open instance is written as [`Work`], which the command reads too. The rest of the
//! user's work goes beside that, as the records that the page keeps.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Findings, OpenInstance};
use crate::format::work::Work;
use crate::format::{ReadError, limits};
use crate::settings::Settings;
use crate::worker::wire::{Content, Packed};

/// A record of the user's work, as it is stored.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Value {
    pub json: String,
    /// Its large parts, which stay on disk until they are read.
    pub files: Vec<Content>,
}

/// Records by name.
pub type Records = Vec<(String, Value)>;

/// What saved work holds on the open instance, besides its runs.
#[derive(Default, Serialize, Deserialize)]
pub struct Extras {
    pub settings: Settings,
    /// In the file's own signs.
    pub reference: Vec<Vec<f64>>,
    pub note: String,
    /// For each run, so that it is known again.
    pub run_ids: Vec<u64>,
}

/// What a file of saved work brings besides its instance.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    pub extras: Packed<Extras>,
    pub records: Records,
    /// The runs on that instance, unchecked.
    pub runs: Vec<Content>,
}

#[derive(Serialize, Deserialize)]
struct SavedRecord {
    value: Box<RawValue>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    files: Vec<String>,
}

/// The fields that a file has beside those of [`Work`].
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Beside {
    run_ids: Vec<u64>,
    records: BTreeMap<String, SavedRecord>,
}

fn too_large() -> String {
    format!(
        "it would be past the limit of {} MB; save one instance’s work at a time",
        limits::TEXT_BYTES >> 20
    )
}

impl OpenInstance {
    pub(super) fn write_work(
        &self,
        extras: Extras,
        runs: &[Packed<Findings>],
        records: Records,
    ) -> Result<Content, String> {
        let Extras { settings, reference, note, run_ids } = extras;
        if records.iter().flat_map(|(_, value)| &value.files).map(|file| file.size() as u64).sum::<u64>()
            > limits::TEXT_BYTES as u64
        {
            return Err(too_large());
        }
        let mut beside = Beside { run_ids, records: BTreeMap::new() };
        for (name, Value { json, files }) in records {
            let text = |file: &Content| Ok(String::from_utf8_lossy(&file.bytes()?).into_owned());
            let files = files.iter().map(text).collect::<Result<_, String>>()?;
            beside
                .records
                .extend(RawValue::from_string(json).ok().map(|value| (name, SavedRecord { value, files })));
        }
        let presenter = self.problem.presenter();
        let runs = runs.iter().map(|run| run.unpack().saved(&presenter)).collect();
        let mut json = Work { instance: self.source()?, settings, runs, reference, note }.json();
        // The two objects become one.
        json.pop();
        json += &serde_json::to_string(&beside).map_err(|error| error.to_string())?.replacen('{', ",", 1);
        if json.len() > limits::TEXT_BYTES {
            return Err(too_large());
        }
        Ok(Content::new(json.as_bytes(), "application/json"))
    }
}

impl Beside {
    pub(super) fn read(text: &str) -> Result<Self, ReadError> {
        Ok(serde_json::from_str(text)?)
    }

    pub(super) fn with(self, Work { settings, runs, reference, note, .. }: Work) -> Saved {
        let record = |(name, SavedRecord { value, files }): (String, SavedRecord)| {
            (
                name,
                Value {
                    json: value.get().into(),
                    files: files.iter().map(|text| Content::text(text)).collect(),
                },
            )
        };
        Saved {
            extras: Extras { settings, reference, note, run_ids: self.run_ids }.into(),
            records: self.records.into_iter().map(record).collect(),
            runs: runs.iter().map(Content::json).collect(),
        }
    }
}
