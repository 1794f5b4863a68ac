//! What the user forgets is set aside for a while, so that it can be brought back.

use serde::{Deserialize, Serialize};

use super::merging::Origin;
use super::{Records, Value, Work, keys};

pub const DAYS_FORGOTTEN: u64 = 30;
const DAY: u64 = 86_400_000_000;

/// Records that were forgotten together.
#[derive(Serialize, Deserialize)]
pub struct Forgotten {
    /// What they are, in words.
    pub label: String,
    /// The name, the JSON and the number of files of each.
    records: Vec<(String, String, usize)>,
}

impl Work {
    /// Gives the id with which to [bring them back](Self::bring_back), unless there is no such record.
    pub fn forget(&mut self, label: &str, names: Vec<String>) -> Option<u64> {
        let found = |name: String| self.values.get(&name).cloned().map(|value| (name, value));
        let records: Records = names.into_iter().filter_map(found).collect();
        records.iter().for_each(|(name, _)| self.write(name, None));
        self.set_aside(label, records)
    }

    pub(super) fn set_aside(&mut self, label: &str, records: Records) -> Option<u64> {
        let id = (!records.is_empty()).then(|| self.tick())?;
        let (mut forgotten, mut files) = (Forgotten { label: label.into(), records: Vec::new() }, Vec::new());
        for (name, value) in records {
            forgotten.records.push((name, value.json, value.files.len()));
            files.extend(value.files);
        }
        self.put_with(&keys::forgotten(id), &forgotten, files);
        Some(id)
    }

    /// Merges forgotten records into the work again.
    pub fn bring_back(&mut self, id: u64) {
        let key = keys::forgotten(id);
        let Some(Forgotten { label, records }) = self.get(&key) else { return };
        let mut files = self.files(&key).iter().cloned();
        let record =
            |(name, json, count)| (name, Value { json, files: files.by_ref().take(count).collect() });
        let records = records.into_iter().map(record).collect();
        self.remove(&key);
        self.merge(records, Origin::Own, &format!("What had replaced “{label}”"));
    }

    /// Each with its id, which is when it was forgotten. The latest first.
    pub fn forgotten(&self) -> Vec<(u64, Forgotten)> {
        let all = self.within(keys::FORGOTTEN).filter_map(|(id, value)| id.parse().ok().zip(value.read()));
        all.collect::<Vec<_>>().into_iter().rev().collect()
    }

    /// The id under which the record of this name was last forgotten.
    pub fn forgotten_as(&self, name: &str) -> Option<u64> {
        let holds_it = |(_, it): &(u64, Forgotten)| it.records.iter().any(|record| record.0 == name);
        self.forgotten().into_iter().find(holds_it).map(|(id, _)| id)
    }

    /// Deletes for good what has been forgotten for at least this many days.
    pub fn delete_forgotten(&mut self, days: u64) {
        for (id, _) in self.forgotten() {
            if self.clock.saturating_sub(id) >= days * DAY {
                self.remove(&keys::forgotten(id));
            }
        }
    }
}
