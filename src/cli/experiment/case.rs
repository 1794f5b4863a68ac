//! One instance of an experiment: its jobs, and the files that hold their results.

use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::plan_file::Subject;
use crate::cli::{Failure, files};
use crate::format::plan::{Job, Plan};
use crate::format::result::{Outcome, StatedResult};
use crate::format::{self, explicit};
use crate::model::Instance;
use crate::{Error, Problem, Run};

pub struct Case<'a> {
    pub name: String,
    /// Those whose algorithm applies to the instance.
    pub jobs: Vec<Job>,
    plan: &'a Plan<Subject>,
    text: String,
    checksum: u32,
    pub problem: Problem,
}

fn checksum(text: &str) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(text.as_bytes());
    crc.sum()
}

/// A part of a file name: short, and safe on every system.
pub fn slug(name: &str) -> String {
    let last = name.rsplit(['/', '\\']).next().unwrap_or(name).trim_start_matches(['.', '-']);
    last.chars().take(60).map(|c| if c.is_ascii_alphanumeric() || c == '.' { c } else { '-' }).collect()
}

impl<'a> Case<'a> {
    /// Reads the instance, and says which algorithms it leaves out and why.
    pub fn load(plan: &'a Plan<Subject>, subject: &Subject) -> Result<Self, String> {
        let (name, text) = (subject.name(), subject.text()?);
        let problem = Problem::read_text(&text).map_err(|error| format!("{name}: {error}"))?;
        let applies = |variant: &format::plan::Variant| {
            let note = |why: &Error| say!("note: {} is left out on {name}: {why}", variant.name);
            problem.accepts(&variant.settings).inspect_err(note).is_ok()
        };
        let applies: Vec<bool> = plan.variants.iter().map(applies).collect();
        let alone = Plan {
            instances: vec![matches!(problem.instance(), Instance::Vmc(_))],
            variants: plan.variants.clone(),
            seeds: plan.seeds.clone(),
            time_limits: plan.time_limits.clone(),
            migration_budgets: plan.migration_budgets.clone(),
        };
        let jobs = alone.jobs(|&is_vmc| is_vmc).into_iter().filter(|job| applies[job.variant]).collect();
        Ok(Self { name, jobs, plan, checksum: checksum(&text), text, problem })
    }

    pub fn variant(&self, job: &Job) -> &str {
        &self.plan.variants[job.variant].name
    }

    /// Where a job's result lies under `folder`. The name ends in a checksum of the instance and the
    /// settings, so a result is never taken for that of an edited instance or plan.
    pub fn path(&self, folder: &Path, job: &Job) -> PathBuf {
        let settings: String =
            explicit(&job.settings).iter().map(|(key, value)| format!(" {key}={value}")).collect();
        let identity = checksum(&format!("{} {}{settings}", self.checksum, self.variant(job)));
        let budget = job.migration_budget.map(|percent| format!("_b{percent:.0}")).unwrap_or_default();
        let (limit, seed) =
            (slug(&job.settings.time_limit.unwrap_or_default().to_string()), job.settings.seed);
        let (instance, variant) = (slug(&self.name), slug(self.variant(job)));
        folder.join("runs").join(format!("{instance}_{variant}{budget}_t{limit}_s{seed}_{identity:08x}.json"))
    }

    /// The job's result under `folder`, if there is one and it passes the check.
    pub fn result(&self, folder: &Path, job: &Job) -> Option<Outcome> {
        let path = self.path(folder, job);
        if !path.exists() {
            return None;
        }
        let problem = self.problem.with_migration_budget(job.settings.migration_budget);
        let checked = files::parse(&path, |json| problem.verify(&StatedResult::read(json)?));
        Some(checked.inspect_err(|cause| say!("warning: ignoring {cause}")).ok()?.outcome().clone())
    }

    /// Copies the job's result from the first of `others` that has a valid one.
    pub fn adopt(&self, folder: &Path, others: &[PathBuf], job: &Job) -> Result<Option<Outcome>, Failure> {
        for other in others {
            if let Some(outcome) = self.result(other, job) {
                let source = self.path(other, job);
                let bytes = fs::read(&source).map_err(|error| files::about(&source, error))?;
                files::write_atomically(&self.path(folder, job), &bytes)?;
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    }

    /// Runs a job and writes its result. As with `solve`, parsing counts towards the time limit.
    pub fn run(&self, folder: &Path, job: &Job) -> Result<Outcome, Failure> {
        let began = Instant::now();
        let run = Run::on_threads(&Problem::read_text(&self.text)?, &job.settings)?;
        let front = run.finish(began, |_| ControlFlow::Continue(()))?;
        files::write_atomically(&self.path(folder, job), front.to_json().as_bytes())?;
        Ok(front.outcome().clone())
    }
}
