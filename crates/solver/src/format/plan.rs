//! The plan of an experiment: instances × variants × seeds × budgets, and the jobs that it comes to.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Source, json, limits, quote};
use crate::settings::Settings;

/// An algorithm with its settings, under the name that reports give it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variant {
    /// What reports call it.
    pub name: String,
    /// The algorithm and its settings.
    #[serde(serialize_with = "json::write_explicit")]
    pub settings: Settings,
}

impl Variant {
    /// Named after its algorithm and the settings of that algorithm that differ from their defaults.
    pub fn new(settings: Settings) -> Self {
        let specs =
            crate::settings::SPECS.iter().filter(|spec| spec.algorithms.contains(&settings.algorithm));
        let changed = settings.changed();
        let details = specs.filter_map(|spec| Some(format!(" {}={}", spec.key, changed.get(spec.key)?)));
        Self {
            name: details.fold(settings.algorithm.name().to_owned(), |name, detail| name + &detail),
            settings,
        }
    }

    /// Its name for people, which says that it is guided if it is.
    pub fn label(&self) -> String {
        self.settings.qualify(&self.name)
    }
}

/// `I` is how a host refers to an instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Plan<I = Source> {
    /// The instances to solve.
    pub instances: Vec<I>,
    /// The algorithms to compare.
    pub variants: Vec<Variant>,
    /// The seeds with which each is run.
    pub seeds: Vec<u64>,
    /// In seconds.
    pub time_limits: Vec<f64>,
    /// In percent; for the VMC instances only.
    pub migration_budgets: Vec<f64>,
}

/// One run of a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    /// Indices into the plan's lists.
    pub instance: usize,
    /// The index of its variant.
    pub variant: usize,
    /// `None` unless the instance is VMC.
    pub migration_budget: Option<f64>,
    /// The variant's, with the job's seed, time limit and budget, and one thread unless it asks for more.
    pub settings: Settings,
}

fn distinct(what: &str, items: impl Iterator<Item = impl ToString>) -> Result<(), String> {
    let mut seen = BTreeSet::new();
    let is_unusable = |item: &str| {
        item.is_empty() || item.len() > 4 * limits::NAME_BYTES || item.contains(char::is_control)
    };
    match items.map(|item| item.to_string()).find(|item| is_unusable(item) || !seen.insert(item.clone())) {
        Some(item) if is_unusable(&item) => {
            Err(format!("the {what} {} needs a short name on one line", quote(&item)))
        }
        Some(item) => Err(format!("the plan has the {what} {} twice", quote(&item))),
        None if seen.is_empty() => Err(format!("the plan has no {what}")),
        None => Ok(()),
    }
}

impl<I> Plan<I> {
    /// Checks that no list is empty or repeats itself, that the numbers are in range, and the size.
    /// Reports tell instances apart by `name`.
    pub fn check(&self, name: impl Fn(&I) -> String) -> Result<(), String> {
        let sizes = [
            self.instances.len(),
            self.variants.len(),
            self.seeds.len(),
            self.time_limits.len(),
            self.migration_budgets.len(),
        ];
        if sizes.into_iter().fold(1, usize::saturating_mul) > limits::JOBS {
            return Err(limits::exceeded("runs in the plan", limits::JOBS));
        }
        distinct("instance", self.instances.iter().map(name))?;
        distinct("algorithm", self.variants.iter().map(|variant| &variant.name))?;
        distinct("seed", self.seeds.iter())?;
        distinct("time limit", self.time_limits.iter())?;
        distinct("migration budget", self.migration_budgets.iter())?;
        let limits = self.time_limits.iter().map(|limit| ("time-limit", limit.to_string()));
        let budgets = self.migration_budgets.iter().map(|budget| ("migration-budget", budget.to_string()));
        Settings::from_pairs(limits.chain(budgets)).map(drop).map_err(|error| error.to_string())
    }

    /// The jobs of a checked plan. Variants change fastest, so an unfinished experiment is still a fair one.
    pub fn jobs(&self, is_vmc: impl Fn(&I) -> bool) -> Vec<Job> {
        let mut jobs = Vec::new();
        for (instance, described) in self.instances.iter().enumerate() {
            let budgets = self.migration_budgets.iter().copied().map(Some);
            for migration_budget in if is_vmc(described) { budgets.collect() } else { vec![None] } {
                let runs = self
                    .time_limits
                    .iter()
                    .flat_map(|&limit| self.seeds.iter().map(move |&seed| (limit, seed)));
                for (limit, seed) in runs {
                    jobs.extend(self.variants.iter().enumerate().map(
                        |(variant, Variant { settings, .. })| {
                            let settings = Settings {
                                seed,
                                time_limit: Some(limit),
                                migration_budget: migration_budget.unwrap_or(100.0),
                                threads: settings.threads.max(1),
                                ..settings.clone()
                            };
                            Job { instance, variant, migration_budget, settings }
                        },
                    ));
                }
            }
        }
        jobs
    }
}
