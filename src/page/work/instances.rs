//! Instances, and what belongs to each: settings, references, choices, a note, runs and a comparison.

use serde::{Deserialize, Serialize};

use super::merging::Origin;
use super::{Key, Value, Work, keys};
use crate::format::choices::Choices;
use crate::format::plan::Variant;
use crate::generate::Recipe;
use crate::page::experiment::digest;
use crate::page::measures::{ReferenceFront, References};
use crate::page::proofs::Counterexample;
use crate::settings::{SPECS, Settings};
use crate::sorting::Sorting;
use crate::worker::wire::Content;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct About {
    pub key: String,
    pub name: String,
    /// In words.
    pub size: String,
    pub bytes: usize,
    pub recipe: Option<Recipe>,
    /// When it was first and last opened, in milliseconds since 1970.
    #[serde(default)]
    pub added: f64,
    pub used: f64,
}

/// An instance that a tab has open. Each change to what belongs to it takes this, so the change is whole even
/// if another tab has forgotten the instance.
pub struct Instance {
    pub about: About,
    pub text: Content,
}

/// In minimised costs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeptReferences {
    /// Its name and its points.
    pub reference_front: Option<(String, Vec<Vec<f64>>)>,
    pub reference_point: Option<Vec<f64>>,
    /// See [`ReferenceFront::complete_with`].
    pub reference_complete_with: Option<Settings>,
}

impl KeptReferences {
    pub fn new(References { front, point }: &References) -> Self {
        let rows = |front: &ReferenceFront| front.dots.iter().map(|dot| dot.costs.to_vec()).collect();
        Self {
            reference_front: front.as_ref().map(|front| (front.name.clone(), rows(front))),
            reference_point: point.clone(),
            reference_complete_with: front.as_ref().and_then(|front| front.complete_with.clone()),
        }
    }

    /// What does not fit that many objectives is left out.
    pub fn references(self, objectives: usize) -> References {
        let fits = |costs: &Vec<f64>| costs.len() == objectives;
        let front = self.reference_front.filter(|(_, points)| points.iter().all(fits));
        References {
            front: front
                .map(|(name, points)| ReferenceFront::new(name, &points, self.reference_complete_with)),
            point: self.reference_point.filter(fits),
        }
    }
}

/// A teacher's note.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub text: String,
    /// It came with a link or a file, and has not been dismissed.
    pub shown: bool,
}

impl Note {
    pub fn received(text: &str) -> Self {
        Self { text: text.into(), shown: !text.is_empty() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeptRun {
    /// It comes from a file.
    pub imported: bool,
    /// It has not ended, so it may be kept again with a later front.
    pub paused: bool,
    pub seconds: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeptComparison {
    /// As the form has them, which may have changed since the runs.
    pub variants: Vec<Variant>,
    /// The name of each entrant that has run, and whether it was stopped early.
    pub runs: Vec<(String, bool)>,
    /// The Solve view's migration budget at the time; the default if it is absent.
    pub solve_budget: Option<f64>,
    pub imported: bool,
    /// The ids of the lab's programs that take part.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub programs: Vec<String>,
}

impl Work {
    /// Those that can be opened, the latest first. Instances of one name are numbered in the order of their arrival.
    pub fn instances(&self) -> Vec<(String, About)> {
        let keys = self.within(keys::INSTANCES).filter_map(|(rest, _)| rest.strip_suffix("/about"));
        let mut all: Vec<About> = keys.filter_map(|key| self.instance(key)).collect();
        all.order_by(|a, b| b.used.total_cmp(&a.used));
        let label = |about: &About| {
            let is_earlier = |other: &&About| {
                other.name == about.name && (other.added, &other.key) < (about.added, &about.key)
            };
            match all.iter().filter(is_earlier).count() {
                0 => about.name.clone(),
                earlier => format!("{} ({})", about.name, earlier + 1),
            }
        };
        all.iter().map(|about| (label(about), about.clone())).collect()
    }

    /// `None` unless it can be opened.
    pub fn instance(&self, key: &str) -> Option<About> {
        let about = About { key: key.into(), ..self.get(&keys::about(key))? };
        (about.recipe.is_some() || !self.files(&keys::text(key)).is_empty()).then_some(about)
    }

    /// Keeps an instance that has just been opened, and gives its own settings. If it has none, it takes those `offered`.
    pub fn open_instance(&mut self, Instance { about, text }: &Instance, offered: &Settings) -> Settings {
        let used = self.tick() as f64 / 1000.0;
        let added = self.get(&keys::about(&about.key)).map_or(used, |known| known.added);
        self.put(&keys::about(&about.key), &About { added, used, ..about.clone() });
        self.put_with(&keys::text(&about.key), &(), vec![text.clone()]);
        let key = keys::settings(&about.key);
        if !self.has(&key) && *offered != Settings::default() {
            self.put(&key, offered);
        }
        self.get(&key).unwrap_or_else(|| offered.clone())
    }

    /// Brings back an instance that has been forgotten while a tab was still using it.
    pub fn recall(&mut self, key: &str) {
        if self.instance(key).is_none()
            && let Some(id) = self.forgotten_as(keys::about(key).name())
        {
            self.bring_back(id);
        }
    }

    fn hold<'a>(&mut self, instance: &'a Instance) -> &'a str {
        let key = &instance.about.key;
        self.recall(key);
        if self.instance(key).is_none() {
            self.open_instance(instance, &Settings::default());
        }
        key
    }

    /// Changes one of an instance's records, such as its [`keys::note`].
    pub fn amend<T: Serialize>(&mut self, instance: &Instance, key: fn(&str) -> Key<T>, record: &T) {
        let key = key(self.hold(instance));
        self.put(&key, record);
    }

    /// Takes the first change that the user makes to a link's choices. Their own are set aside.
    pub fn replace_choices(&mut self, instance: &Instance, choices: &Choices) {
        let record = keys::choices(self.hold(instance)).with(choices, Vec::new());
        self.merge(vec![record], Origin::Own, &format!("Your limits and weights on {}", instance.about.name));
    }

    /// Takes only what the user has changed, so the rest stays as a link or another tab has found it.
    pub fn edit_settings(&mut self, instance: &Instance, before: &Settings, after: &Settings) {
        let key = keys::settings(self.hold(instance));
        let own = self.get(&key).unwrap_or_else(|| before.clone());
        self.put(&key, &with_edits(own, before, after));
    }

    /// A run that is kept already is replaced only by a later state of itself.
    pub fn keep_run(&mut self, instance: &Instance, id: u64, run: KeptRun, file: Content) {
        let key = keys::run(self.hold(instance), id);
        if self.get(&key).is_none_or(|known| known.paused && known.seconds <= run.seconds) {
            self.put_with(&key, &run, vec![file]);
        }
    }

    /// Each with its id and its file, the oldest first.
    pub fn runs(&self, instance: &str) -> Vec<(u64, KeptRun, Content)> {
        let run = |(id, value): (&str, &Value)| {
            Some((id.parse().ok()?, value.read()?, value.files.first()?.clone()))
        };
        self.within(&format!("{}run/", keys::instance_folder(instance))).filter_map(run).collect()
    }

    /// Changes the comparison, and the files of its runs.
    pub fn edit_comparison(
        &mut self,
        instance: &Instance,
        edit: impl FnOnce(&mut KeptComparison, &mut Vec<Content>),
    ) {
        let key = keys::comparison(self.hold(instance));
        let (mut comparison, mut files) = (self.get(&key).unwrap_or_default(), self.files(&key).to_vec());
        edit(&mut comparison, &mut files);
        self.put_with(&key, &comparison, files);
    }

    pub fn keep_counterexample(&mut self, instance: &str, point: &Counterexample) {
        self.put(&keys::counterexample(instance, digest(point)), point);
    }

    pub fn counterexamples(&self, instance: &str) -> Vec<Counterexample> {
        let folder = format!("{}counterexample/", keys::instance_folder(instance));
        self.within(&folder).filter_map(|(_, value)| value.read()).collect()
    }

    /// Moves the records of an instance that was filed under another hash to its `key`.
    pub fn refile(&mut self, old: &str, key: &str) {
        let (from, to) = (keys::instance_folder(old), keys::instance_folder(key));
        let moved = self.within(&from).map(|(rest, value)| (format!("{to}{rest}"), value.clone())).collect();
        self.names(&from).iter().for_each(|name| self.write(name, None));
        self.merge(moved, Origin::Own, "Settings of an instance that was kept twice");
    }
}

/// `settings`, with the changes that lead from `before` to `after`.
pub fn with_edits(mut settings: Settings, before: &Settings, after: &Settings) -> Settings {
    for spec in SPECS.iter().filter(|spec| before.get(spec.key) != after.get(spec.key)) {
        settings.set(spec.key, &after.get(spec.key).unwrap_or_default()).ok();
    }
    settings
}
