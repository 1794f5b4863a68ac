//! The other programs of a plan, whose results are files that the user has made.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::case::Case;
use super::plan_file::Subject;
use crate::cli::files;
use crate::experiment::Sample;
use crate::experiment::report::Budget;
use crate::format::entrant::Entrant;
use crate::format::plan::Plan;
use crate::format::quote;
use crate::model::Instance;

const PLACEHOLDERS: [&str; 5] = ["{instance}", "{stem}", "{seed}", "{time-limit}", "{migration-budget}"];

/// An item of a plan's `entrants`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program {
    pub name: String,
    /// The path of a result, with [`PLACEHOLDERS`].
    results: String,
    /// The plan's, which that path is relative to.
    #[serde(skip)]
    folder: PathBuf,
}

impl Program {
    /// Checks its path, which has to tell the plan's instances apart.
    pub fn within(self, plan: &Plan<Subject>, folder: &Path) -> Result<Self, String> {
        let (name, bare) = (
            quote(&self.name),
            PLACEHOLDERS.iter().fold(self.results.clone(), |it, key| it.replace(key, "")),
        );
        if bare.contains(['{', '}']) {
            return Err(format!("the `results` of {name} may hold only {}", PLACEHOLDERS.join(", ")));
        }
        let paths = plan.instances.iter().map(|subject| self.of_instance(&subject.name()));
        if paths.collect::<std::collections::BTreeSet<_>>().len() < plan.instances.len() {
            return Err(format!(
                "the `results` of {name} are the same file for two instances; use {{instance}}"
            ));
        }
        Ok(Self { folder: folder.into(), ..self })
    }

    fn of_instance(&self, instance: &str) -> String {
        let file = instance.rsplit(['/', '\\']).next().unwrap_or(instance);
        let plain =
            [".gz", ".xz", ".bz2"].iter().find_map(|packing| file.strip_suffix(packing)).unwrap_or(file);
        let stem = plain.rsplit_once('.').map_or(plain, |(stem, _)| stem);
        self.results.replace("{instance}", instance).replace("{stem}", stem)
    }

    /// Its runs on one instance. A file that is missing or wrong is named, and left out.
    pub fn samples(&self, plan: &Plan<Subject>, case: &Case) -> Vec<Sample> {
        let migrations: Vec<Option<f64>> = match case.problem.instance() {
            Instance::Vmc(_) => plan.migration_budgets.iter().copied().map(Some).collect(),
            _ => vec![None],
        };
        let budgets = migrations.iter().flat_map(|&migration| {
            plan.time_limits.iter().map(move |&seconds| Budget { seconds, migration })
        });
        let seeds = if self.results.contains("{seed}") { &plan.seeds[..] } else { &[1] };
        let runs = budgets.flat_map(|budget| seeds.iter().map(move |&seed| (budget, seed)));
        let warn = |cause: String| say!("warning: a result of {} is left out: {cause}", quote(&self.name));
        runs.filter_map(|(budget, seed)| self.read(case, budget, seed).map_err(warn).ok()).flatten().collect()
    }

    fn read(&self, case: &Case, budget: Budget, seed: u64) -> Result<Vec<Sample>, String> {
        let migration = budget.migration.unwrap_or(100.0);
        let path = self
            .of_instance(&case.name)
            .replace("{seed}", &seed.to_string())
            .replace("{time-limit}", &budget.seconds.to_string())
            .replace("{migration-budget}", &migration.to_string());
        let problem = case.problem.with_migration_budget(migration);
        let runs = files::parse(&self.folder.join(path), |bytes| Entrant::read(bytes, problem.instance()))?;
        let sample = |(later, run): (u64, Entrant)| {
            let names = (&*case.name, run.label(&self.name));
            Sample::of_entrant(names, (budget, seed.saturating_add(later)), run.seconds, run.costs)
        };
        Ok((0..).zip(runs).map(sample).collect())
    }
}
