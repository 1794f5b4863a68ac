//! An experiment: its plan, and the jobs that this comes to.
//!
//! A run is kept under a hash of all that decides it, so after a change of plan only the new runs are left to do.

use std::rc::Rc;

use super::comparison::default_variants;
use super::record::Record;
use super::words::{duration, sentence};
use super::work::keys::experiment_folder;
use crate::experiment::report::{Budget, Sample, status_of_whole};
use crate::format::plan::{Job, Plan};
use crate::format::{Format, Source, keys, printable, typed};
use crate::generate::Family;
use paretoscope_plot::{count, plural};

/// Larger experiments belong on the command line.
const MOST_RUNS: usize = 5000;

pub const MOST_NUMBERS: usize = 1000;

#[derive(Clone)]
pub struct Experiment {
    pub id: String,
    pub plan: Rc<Plan>,
    /// Each job with its name in storage, or what is wrong with the plan.
    pub jobs: Rc<Result<Vec<(Job, String)>, String>>,
    /// The job that is running, in words.
    pub activity: String,
    /// Why jobs were skipped in the last attempt. They are tried again in the next.
    pub refusals: Vec<String>,
}

impl Experiment {
    pub fn new(id: String, plan: Plan) -> Self {
        let (jobs, plan) = (Rc::new(jobs(&id, &plan)), Rc::new(plan));
        Self { id, plan, jobs, activity: String::new(), refusals: Vec::new() }
    }

    /// How far it has come, given which names have a run in storage.
    pub fn progress(&self, is_done: impl Fn(&str) -> bool) -> String {
        let jobs = match &*self.jobs {
            Err(_) if self.plan.instances.is_empty() => return "Add an instance to begin.".into(),
            Err(cause) => return sentence(cause),
            Ok(jobs) => jobs,
        };
        let left: Vec<&Job> = jobs.iter().filter(|(_, name)| !is_done(name)).map(|(job, _)| job).collect();
        let tally = format!("{} of {} runs are done", count(jobs.len() - left.len()), count(jobs.len()));
        let seconds = left.iter().filter_map(|job| job.settings.time_limit).sum();
        if left.is_empty() {
            format!("{tally}.")
        } else {
            format!("{tally}; the rest take at most {}.", duration(seconds))
        }
    }
}

pub fn blank_plan(migration_budget: f64) -> Plan {
    let (seeds, time_limits, migration_budgets) = (vec![1, 2, 3], vec![1.0], vec![migration_budget]);
    Plan { instances: Vec::new(), variants: default_variants(), seeds, time_limits, migration_budgets }
}

pub fn digest(value: &impl serde::Serialize) -> u64 {
    keys::of_json(&serde_json::to_vec(value).unwrap_or_default())
}

pub fn is_vmc(source: &Source) -> bool {
    match source {
        Source::File { text, .. } => Format::of(text) == Format::Vmc,
        Source::Recipe(recipe) => recipe.family() == Family::Vmc,
    }
}

fn jobs(id: &str, plan: &Plan) -> Result<Vec<(Job, String)>, String> {
    plan.check(|source| source.name().into())?;
    let jobs = plan.jobs(is_vmc);
    if jobs.len() > MOST_RUNS {
        return Err(format!("the page takes up to {} runs; use the command line for more", count(MOST_RUNS)));
    }
    let sources: Vec<u64> = plan.instances.iter().map(digest).collect();
    let name = |job: Job| {
        let hash = keys::of_job(sources[job.instance], &plan.variants[job.variant].name, &job.settings);
        (job, format!("{}run/{hash:016x}", experiment_folder(id)))
    };
    Ok(jobs.into_iter().map(name).collect())
}

pub fn plan_title(plan: &Plan) -> String {
    let instances = match &plan.instances[..] {
        [] => return "New experiment".into(),
        [only] => printable(&only.name(), 30),
        all => plural(all.len(), "instance"),
    };
    let names: Vec<String> = plan.variants.iter().map(|variant| variant.label()).collect();
    format!("{instances}: {}", printable(&names.join(", "), 40))
}

pub fn sample_of(plan: &Plan, job: &Job, record: &Record) -> Sample {
    Sample {
        instance: plan.instances[job.instance].name().into(),
        variant: plan.variants[job.variant].name.clone(),
        budget: Budget {
            seconds: job.settings.time_limit.unwrap_or_default(),
            migration: job.migration_budget,
        },
        seed: job.settings.seed,
        status: status_of_whole(record.status, &record.settings),
        seconds: record.seconds,
        mcses: record.counters.get("mcses").copied(),
        points: record.front.iter().map(|dot| dot.costs.to_vec()).collect(),
    }
}

/// Whole numbers and ranges, such as `1-5, 9`.
pub fn read_seeds(text: &str) -> Option<Vec<u64>> {
    let mut seeds = Vec::new();
    let whole = |text: &str| typed::plain(text, "")?.parse::<u64>().ok();
    // Seeds have no decimals, so `1,2` is two of them.
    let divided = |word| if whole(word).is_some() { vec![word] } else { word.split(',').collect() };
    for word in typed::items(text, None).into_iter().flat_map(divided) {
        let (first, last) = word.split_once(['-', '–']).unwrap_or((word, word));
        let range = Some(whole(first)?..=whole(last)?).filter(|range| !range.is_empty())?;
        seeds.extend(range.take(MOST_NUMBERS + 1 - seeds.len()));
    }
    Some(seeds)
}

pub fn read_numbers(text: &str) -> Option<Vec<f64>> {
    typed::items(text, None)
        .into_iter()
        .map(|item| typed::number(item, "%").or(typed::number(item, "s")))
        .collect()
}
