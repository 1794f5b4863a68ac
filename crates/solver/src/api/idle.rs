//! Settings that are given but cannot act.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Problem;
use crate::auto::PROVABLE_CITIES;
use crate::model::Instance;
use crate::search::obstacle_to_gap;
use crate::settings::{Algorithm, Partitioning, Ratios, SPECS, Settings};

/// A setting that differs from its default, and yet makes no difference to a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct IdleSetting {
    /// The setting's key.
    pub key: String,
    /// Why it cannot act, as the end of a sentence.
    pub reason: String,
}

impl fmt::Display for IdleSetting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}` has no effect, because {}", self.key, self.reason)
    }
}

impl Problem {
    /// The changed settings that cannot act: with this algorithm, on this problem, or beside the other settings.
    pub fn idle_settings(&self, settings: &Settings) -> Vec<IdleSetting> {
        let changed = settings.changed();
        let given = SPECS.iter().filter(|spec| changed.contains_key(spec.key));
        let idle = given.filter_map(|spec| {
            let reason = match spec.key {
                // That is what every algorithm but `auto` has.
                "threads" if settings.threads == 1 => return None,
                _ if !spec.applies_to(settings.algorithm) => {
                    format!("{} ignores it; it is for {}", settings.algorithm.name(), spec.readers())
                }
                "grid" if self.grid().is_none() => "no variable needs a grid".into(),
                "tolerance" => format!("no gap can be proven: {}", no_gap(self.instance(), settings)?),
                key => reason(key, self.instance(), settings)?.into(),
            };
            Some(IdleSetting { key: spec.key.into(), reason })
        });
        idle.collect()
    }
}

fn no_gap(instance: &Instance, settings: &Settings) -> Option<String> {
    match instance {
        _ if !settings.lexicographic.is_empty() && instance.objectives() > 1 => {
            Some("`lexicographic` asks for one point".into())
        }
        Instance::Tsp(tsp) if settings.algorithm == Algorithm::Auto && tsp.cities() > PROVABLE_CITIES => {
            Some(format!("`auto` bounds tours of at most {PROVABLE_CITIES} cities"))
        }
        _ => obstacle_to_gap(instance).map(String::from),
    }
}

fn reason(key: &str, instance: &Instance, settings: &Settings) -> Option<&'static str> {
    let (has_homes, has_ratios) = match instance {
        Instance::Vmc(vmc) => (Some(vmc.has_homes()), true),
        Instance::Formula(formula) => (None, formula.has_ratios()),
        Instance::Tsp(_) => (None, false),
    };
    let has_strata = settings.is_stratified();
    Some(match key {
        "migration-budget" if has_homes.is_none() => "only VMC instances have migrations",
        "migration-budget" if has_homes == Some(false) => "no VM has a server to leave",
        "ratios" if !has_ratios => "no objective has ratios",
        "ratios" if settings.ratios == Ratios::Split && !has_strata => {
            "SPLIT differs from MERGE only with strata"
        }
        "partitioning" | "beta" | "partitions" | "conflict-limit" | "objective-weights" if !has_strata => {
            "`stratify` is off"
        }
        "beta" if settings.partitioning == Partitioning::Fixed => "the partitioning is FIXED",
        "partitions" if settings.partitioning == Partitioning::Lwr => "the partitioning is LWR",
        "objective-weights" if instance.objectives() == 1 => "there is only one objective",
        "diversity" if !settings.wpm1_stratify => "`wpm1-stratify` is off",
        "intensification" if settings.intensify == 0.0 => "no restart intensifies",
        _ => return None,
    })
}
