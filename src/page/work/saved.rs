//! Which records go into a file of saved work, and what they come back as.

use std::collections::BTreeMap;

use super::merging::Origin;
use super::{KeptComparison, KeptReferences, KeptRun, Note, Records, Value, Work, keys};
use crate::format::choices::Choices;
use crate::page::words::signed;
use crate::worker::queries::{Extras, Saved, Summary};
use crate::worker::wire::Content;

/// A counterexample has no solution, so a reader could not check it.
fn travels(name: &str) -> bool {
    name.starts_with(keys::ALL) && !matches!(keys::kind(name), "forgotten" | "counterexample")
}

/// The proofs of a file's runs are only its claims.
fn imported((name, value): (String, Value)) -> Option<(String, Value)> {
    let value = match keys::kind(&name) {
        "run" => Value::new(&KeptRun { imported: true, ..value.read()? }, value.files),
        "comparison" => Value::new(&KeptComparison { imported: true, ..value.read()? }, value.files),
        _ => value,
    };
    travels(&name).then_some((name, value))
}

/// The records of a file of saved work, and the unchecked runs on its instance, each with its id if it has one.
pub fn unpack(saved: Saved, Summary { key, axes, .. }: &Summary) -> (Records, Vec<(Option<u64>, Content)>) {
    let Extras { settings, reference, note, run_ids } = saved.extras.unpack();
    let mut records: BTreeMap<_, _> = saved.records.into_iter().collect();
    records.extend([keys::settings(key).with(&settings, Vec::new())]);
    records.extend((!note.is_empty()).then(|| keys::note(key).with(&Note::received(&note), Vec::new())));
    let points: Vec<_> =
        reference.iter().filter(|row| row.len() == axes.len()).map(|row| signed(axes, row)).collect();
    if !points.is_empty() {
        let references =
            KeptReferences { reference_front: Some(("the saved work".into(), points)), ..Default::default() };
        let (name, value) = keys::references(key).with(&references, Vec::new());
        records.entry(name).or_insert(value);
    }
    let runs = saved.runs.into_iter().enumerate().map(|(place, run)| (run_ids.get(place).copied(), run));
    (records.into_iter().collect(), runs.collect())
}

impl Work {
    /// The records within a folder, for a file that has the open instance and these runs on it in fields of its own.
    /// `choices` are those on show.
    pub fn to_save(&self, folder: &str, open: &str, run_ids: &[u64], choices: &Choices) -> Records {
        let mut stated: Vec<_> = run_ids.iter().flat_map(|&id| keys::run(open, id).names()).collect();
        stated.extend(
            ["about", "text", "settings", "note", "choices"].map(|it| keys::instance_folder(open) + it),
        );
        let all = self.within(folder).map(|(rest, value)| (format!("{folder}{rest}"), value.clone()));
        let shown = (*choices != Choices::default()).then(|| keys::choices(open).with(choices, Vec::new()));
        all.filter(|(name, _)| travels(name) && !stated.contains(name)).chain(shown).collect()
    }

    /// Merges the records of the file `name`. Gives the id under which those that they replace are set aside.
    pub fn import(&mut self, name: &str, records: Records) -> Option<u64> {
        let records = records.into_iter().filter_map(imported).collect();
        self.merge(records, Origin::File, &format!("What you had before opening {name}"))
    }
}
