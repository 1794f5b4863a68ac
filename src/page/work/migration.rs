//! Brings the work that earlier releases have kept, under names that start with `1/`, into the present layout.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::answers::KeptAttempt;
use super::merging::Origin;
use super::{About, Draft, KeptComparison, KeptReferences, KeptRun, Records, Value, Work, keys};
use crate::page::lessons::Attempt;
use crate::settings::Settings;
use crate::worker::wire::Content;

/// Layout 1 filed answers under the checksum of a lesson's text alone. These were the built-in lessons.
const BUILT_IN: [(u32, &str); 12] = [
    (0x5de44e43, "dominance"),
    (0xbd0a2863, "mcs"),
    (0x1b5eea10, "cover"),
    (0x5fb290ad, "stratification"),
    (0x8e8dfcff, "ratios"),
    (0x4670c5bd, "diversification"),
    (0x88777e7d, "indicators"),
    (0x13bbce8c, "budget"),
    (0x48d40426, "pareto-constraint"),
    (0xd5ebb413, "wpm1"),
    (0x2b5aa570, "bound-mcs"),
    (0x6306b7a0, "smart"),
];

/// A value of layout 1.
pub enum Earlier {
    Text(String),
    File(Content),
    Run(EarlierRun),
    Comparison(EarlierComparison),
}

#[derive(Deserialize)]
pub struct EarlierRun {
    pub imported: bool,
    pub file: Content,
}

#[derive(Deserialize)]
pub struct EarlierComparison {
    /// The variants, as JSON.
    pub entrants: String,
    /// Each name with a run of saved work.
    pub heats: Vec<(String, Content)>,
    #[serde(default)]
    pub solve_budget: Option<f64>,
}

/// One record had all of these.
fn about(key: &str, json: &str) -> Option<Records> {
    #[derive(Deserialize)]
    struct WithSettings {
        settings: Settings,
    }
    let about: About = serde_json::from_str(json).ok()?;
    let WithSettings { settings } = serde_json::from_str(json).ok()?;
    let references: KeptReferences = serde_json::from_str(json).ok()?;
    let mut records = vec![keys::about(key).with(&About { added: about.used, ..about }, Vec::new())];
    if settings != Settings::default() {
        records.push(keys::settings(key).with(&settings, Vec::new()));
    }
    if references != KeptReferences::default() {
        records.push(keys::references(key).with(&references, Vec::new()));
    }
    Some(records)
}

fn answers(text: &str, student: &str, json: &str) -> Option<Records> {
    let text = u32::from_str_radix(text, 16).ok()?;
    let lesson =
        BUILT_IN.iter().find(|it| it.0 == text).map_or(String::new(), |it| format!("built-in {}", it.1));
    let attempts: BTreeMap<usize, Attempt> = serde_json::from_str(json).ok()?;
    let kept = |(page, attempt)| {
        keys::answer(text, page, student)
            .with(&KeptAttempt { lesson: lesson.clone(), at: 0, attempt }, Vec::new())
    };
    Some(attempts.into_iter().map(kept).collect())
}

/// `None` for what no release has written.
fn converted(name: &str, value: Earlier) -> Option<Records> {
    let as_it_is = |name: String, json: String| (name, Value { json, files: Vec::new() });
    let parts: Vec<&str> = name.splitn(if name.starts_with("1/") { 4 } else { 1 }, '/').collect();
    let only = match (&parts[..], value) {
        (["1", "lesson", name], Earlier::Text(text)) => keys::lesson(name).with(&text, Vec::new()),
        (["1", "answers", text, student], Earlier::Text(json)) => return answers(text, student, &json),
        (["1", "experiment", id, "title"], Earlier::Text(title)) => keys::title(id).with(&title, Vec::new()),
        (["1", "experiment", id, rest], Earlier::Text(json)) => {
            as_it_is(keys::experiment_folder(id) + rest, json)
        }
        (["1", key, "about"], Earlier::Text(json)) => return about(key, &json),
        (["1", key, "text"], Earlier::File(text)) => keys::text(key).with(&(), vec![text]),
        (["1", key, "run", id], Earlier::Run(EarlierRun { imported, file })) => {
            keys::run(key, id.parse().ok()?).with(&KeptRun { imported, ..KeptRun::default() }, vec![file])
        }
        (["1", key, "counterexample", hash], Earlier::Text(json)) => {
            as_it_is(keys::counterexample(key, u64::from_str_radix(hash, 16).ok()?).name().into(), json)
        }
        (
            ["1", key, "comparison"],
            Earlier::Comparison(EarlierComparison { entrants, heats, solve_budget }),
        ) => {
            let (runs, files) = heats.into_iter().map(|(name, file)| ((name, false), file)).unzip();
            let variants = serde_json::from_str(&entrants).unwrap_or_default();
            keys::comparison(key)
                .with(&KeptComparison { variants, runs, solve_budget, ..KeptComparison::default() }, files)
        }
        // These two were in the storage of a tab.
        (_, Earlier::Text(text)) => match name.split_once(' ')? {
            ("paretoscope-choices", key) => as_it_is(keys::choices(key).name().into(), text),
            ("paretoscope-draft", origin) => {
                keys::draft(origin).with(&Draft { name: origin.rsplit_once(' ')?.0.into(), text }, Vec::new())
            }
            _ => return None,
        },
        _ => return None,
    };
    Some(vec![only])
}

impl Work {
    /// Merges what it understands, and deletes that under its earlier name. The rest is left alone.
    pub fn migrate(&mut self, earlier: Vec<(String, Earlier)>) {
        let mut records = Records::new();
        for (name, value) in earlier {
            if let Some(converted) = converted(&name, value) {
                records.extend(converted);
                self.changes.push((name, None));
            }
        }
        self.merge(records, Origin::Own, "What an earlier release has replaced");
    }
}
