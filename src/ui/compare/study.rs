//! The state of an experiment: its plan, and its finished runs, which are in storage as soon as they end.
//!
//! An experiment is kept as `1/experiment/ID/` with `title`, `plan` and `run/HASH`. A run's hash covers all
//! that decides it, so after a change of plan only the new runs are left to do.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;

use super::bench::{self, Turn, User};
use super::variants;
use crate::experiment::report::{Budget, Sample};
use crate::format::plan::{Job, Plan};
use crate::format::{Format, Source, keys, printable};
use crate::generate::Family;
use crate::ui::app::{App, Tone};
use crate::ui::problem::{Input, Problem};
use crate::ui::solver::{Phase, Record};
use crate::ui::store::Store;
use paretoscope_plot::{count, plural};

const PREFIX: &str = "1/experiment/";
/// Larger experiments belong on the command line.
const MOST_RUNS: usize = 5000;

#[derive(Clone)]
pub struct Study {
    pub id: String,
    pub plan: Rc<Plan>,
    /// Each job with its name in storage, or what is wrong with the plan.
    pub jobs: Rc<Result<Vec<(Job, String)>, String>>,
    /// The job that is running, in words.
    pub activity: String,
    /// Why jobs were skipped in the last sitting. They are tried again in the next.
    pub refusals: Vec<String>,
}

thread_local! {
    /// `None` until the experiment view is first opened.
    static STUDY: Store<Option<Study>> = Store::default();
}

pub fn store() -> Store<Option<Study>> {
    STUDY.with(Store::clone)
}

fn digest(value: &impl serde::Serialize) -> u64 {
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
        (job, format!("{PREFIX}{id}/run/{hash:016x}"))
    };
    Ok(jobs.into_iter().map(name).collect())
}

fn show(id: String, plan: Plan) {
    bench::stop(User::Experiment);
    let (jobs, plan) = (Rc::new(jobs(&id, &plan)), Rc::new(plan));
    store().set(Some(Study { id, plan, jobs, activity: String::new(), refusals: Vec::new() }));
}

fn read(app: App, name: &str) -> Option<String> {
    app.storage.items.read().get(name)?.as_string()
}

fn kept_plan(app: App, id: &str) -> Option<Plan> {
    serde_json::from_str(&read(app, &format!("{PREFIX}{id}/plan"))?).ok()
}

pub fn title(plan: &Plan) -> String {
    let instances = match &plan.instances[..] {
        [] => return "New experiment".into(),
        [only] => printable(&only.name(), 30),
        all => plural(all.len(), "instance"),
    };
    let names: Vec<&str> = plan.variants.iter().map(|variant| variant.name.as_str()).collect();
    format!("{instances}: {}", printable(&names.join(", "), 40))
}

fn keep(app: App, id: &str, plan: &Plan) {
    app.storage.write(format!("{PREFIX}{id}/plan"), serde_json::to_string(plan).ok().map(Into::into));
    let stamped = format!("{:015} {}", js_sys::Date::now() as u64, title(plan));
    app.storage.write(format!("{PREFIX}{id}/title"), Some(stamped.into()));
}

/// The id of each experiment in storage, when it was last used, and its title.
pub fn all(app: App) -> Vec<(String, String, String)> {
    let describe = |name: &String| {
        let (id, stamped) = (name.strip_prefix(PREFIX)?.strip_suffix("/title")?, read(app, name)?);
        stamped.split_once(' ').map(|(used, title)| (id.into(), used.into(), title.into()))
    };
    app.storage.items.read().keys().filter_map(describe).collect()
}

/// Opens the experiment of this id or, if there is none, a new one.
pub fn open(app: App, id: &str) {
    let Some(plan) = kept_plan(app, id) else {
        let budget = app.workspace.read().settings.migration_budget;
        let (seeds, time_limits, migration_budgets) = (vec![1, 2, 3], vec![1.0], vec![budget]);
        let plan = Plan {
            instances: Vec::new(),
            variants: variants::defaults(),
            seeds,
            time_limits,
            migration_budgets,
        };
        return show(format!("{:016x}", digest(&js_sys::Math::random())), plan);
    };
    show(id.into(), plan);
}

pub fn open_latest(app: App) {
    open(app, &all(app).into_iter().max_by(|a, b| a.1.cmp(&b.1)).unwrap_or_default().0);
}

/// Opens a link's experiment beside the user's own, or as they left it if they have opened it before.
pub fn adopt(app: App, plan: &Plan) {
    let id = format!("{:016x}", digest(plan));
    let kept = kept_plan(app, &id);
    if kept.as_ref().is_some_and(|kept| kept != plan) {
        app.notify(
            Tone::Plain,
            "This is the link’s experiment with your changes. Delete it to have the link’s own back.",
        );
    }
    show(id, kept.unwrap_or_else(|| plan.clone()));
}

pub fn edit(app: App, change: impl FnOnce(&mut Plan)) {
    let Some(Study { id, plan, .. }) = store().get() else { return };
    let mut plan = Plan::clone(&plan);
    change(&mut plan);
    keep(app, &id, &plan);
    show(id, plan);
}

/// Forgets the experiment and its runs.
pub fn delete(app: App) {
    bench::stop(User::Experiment);
    let Some(study) = store().get() else { return };
    let prefix = format!("{PREFIX}{}/", study.id);
    let names: Vec<String> =
        app.storage.items.read().keys().filter(|name| name.starts_with(&prefix)).cloned().collect();
    names.into_iter().for_each(|name| app.storage.write(name, None));
    open_latest(app);
}

pub fn is_done(app: App, name: &str) -> bool {
    app.storage.items.read().contains_key(name)
}

pub fn sample(app: App, name: &str) -> Option<Sample> {
    serde_json::from_str(&read(app, name)?).ok()
}

fn sample_of(plan: &Plan, job: &Job, record: &Record) -> Sample {
    Sample {
        instance: plan.instances[job.instance].name().into(),
        variant: plan.variants[job.variant].name.clone(),
        budget: Budget {
            seconds: job.settings.time_limit.unwrap_or_default(),
            migration: job.migration_budget,
        },
        seed: job.settings.seed,
        status: record.status,
        seconds: record.seconds,
        mcses: record.counters.get("mcses").copied(),
        points: record.front.iter().map(|dot| dot.costs.to_vec()).collect(),
    }
}

fn note(turn: &Turn, change: impl FnOnce(&mut Study)) {
    store().update(|study| study.as_mut().filter(|_| turn.is_current()).map(change));
}

fn refuse(turn: &Turn, refusal: String) {
    note(turn, |study| study.refusals.extend((!study.refusals.contains(&refusal)).then_some(refusal)));
}

/// Runs the jobs on one instance. `None` if the turn has ended.
async fn run_instance(app: App, turn: &Turn, plan: &Plan, jobs: &[&(Job, String)]) -> Option<()> {
    let source = &plan.instances[jobs.first()?.0.instance];
    let problem = Problem::open(&app.pool, Input::from(source)).await;
    let Ok(problem) = problem.map_err(|error| refuse(turn, format!("{}: {error}", source.name()))) else {
        return turn.is_current().then_some(());
    };
    for (job, name) in jobs {
        let what = format!("{} on {}", plan.variants[job.variant].name, source.name());
        note(turn, |study| study.activity = format!("Running {what}, seed {}…", job.settings.seed));
        let state = turn.run(&problem, &job.settings, |_| {}).await?;
        match (state.phase, state.record) {
            (Phase::Failed(cause), _) => refuse(turn, format!("{what}: {cause}")),
            (_, record) => {
                let json = serde_json::to_string(&sample_of(plan, job, &record?)).ok();
                app.storage.write(name.clone(), json.map(Into::into));
            }
        }
    }
    Some(())
}

/// Runs every job that is not done.
pub fn run(app: App) {
    let Some(Study { id, plan, jobs, .. }) = store().get() else { return };
    let turn = Turn::take(app, User::Experiment);
    keep(app, &id, &plan);
    note(&turn, |study| (study.activity, study.refusals) = Default::default());
    spawn_local(async move {
        let left: Vec<_> = jobs.iter().flatten().filter(|(_, name)| !is_done(app, name)).collect();
        for jobs in left.chunk_by(|a, b| a.0.instance == b.0.instance) {
            if run_instance(app, &turn, &plan, jobs).await.is_none() {
                return;
            }
        }
    });
}
