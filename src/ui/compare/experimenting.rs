//! Runs an experiment, and keeps its plan and each of its runs in the browser.

use wasm_bindgen_futures::spawn_local;

use super::timed::{Owner, Turn};
use crate::experiment::report::Sample;
use crate::format::plan::{Job, Plan};
use crate::page::experiment::{Experiment, blank_plan, digest, plan_title, sample_of};
use crate::page::notices::Tone;
use crate::page::proofs::correct_samples;
use crate::page::run::Phase;
use crate::page::work::keys;
use crate::ui::app::App;
use crate::ui::problem::{Input, Problem};

fn show(app: App, id: String, plan: Plan) {
    app.compare.timed.stop(Owner::Experiment);
    app.compare.experiment.set(Some(Experiment::new(id, plan)));
}

fn kept(app: App, id: &str) -> Option<Plan> {
    app.work.read().get(&keys::plan(id))
}

/// Opens the experiment of this id or, if there is none, a new one.
pub fn open(app: App, id: &str) {
    match kept(app, id) {
        Some(plan) => show(app, id.into(), plan),
        None => {
            let budget = app.workspace.read().settings.migration_budget;
            show(app, format!("{:016x}", digest(&js_sys::Math::random())), blank_plan(budget));
        }
    }
}

pub fn open_latest(app: App) {
    let latest = app.work.read().experiments().into_iter().next();
    open(app, &latest.unwrap_or_default().0);
}

/// Shows the plan as another tab has changed it, unless it is running here.
pub fn follow(app: App) {
    let open =
        app.compare.experiment.get().filter(|_| app.compare.timed.owner.get() != Some(Owner::Experiment));
    if let Some(Experiment { id, plan, .. }) = open
        && let Some(kept) = kept(app, &id).filter(|kept| *kept != *plan)
    {
        show(app, id, kept);
    }
}

/// Opens a link's experiment beside the user's own, or as they left it if they have opened it before.
pub fn adopt(app: App, plan: &Plan) {
    let id = format!("{:016x}", digest(plan));
    let kept = kept(app, &id);
    if kept.as_ref().is_some_and(|kept| kept != plan) {
        app.notify(
            Tone::Plain,
            "This is the link’s experiment with your changes. Forget it to have the link’s own back.",
        );
    }
    show(app, id, kept.unwrap_or_else(|| plan.clone()));
}

pub fn edit(app: App, change: impl FnOnce(&mut Plan)) {
    let Some(Experiment { id, plan, .. }) = app.compare.experiment.get() else { return };
    let mut plan = kept(app, &id).unwrap_or_else(|| Plan::clone(&plan));
    change(&mut plan);
    app.change(|work| work.keep_plan(&id, &plan));
    show(app, id, plan);
}

/// Forgets the experiment and its runs.
pub fn delete(app: App) {
    app.compare.timed.stop(Owner::Experiment);
    let Some(experiment) = app.compare.experiment.get() else { return };
    let names = app.work.read().names(&keys::experiment_folder(&experiment.id));
    app.forget(&plan_title(&experiment.plan), names);
    open_latest(app);
}

pub fn is_done(app: App, name: &str) -> bool {
    app.work.read().has(&keys::sample(name))
}

/// The runs that are stored under these names. A proof that another of them refutes is withdrawn for good.
pub fn samples(app: App, names: &[String]) -> Vec<Sample> {
    let stored = names.iter().filter_map(|name| Some((name, app.work.read().get(&keys::sample(name))?)));
    let (names, mut samples): (Vec<_>, Vec<_>) = stored.unzip();
    let variants = app.compare.experiment.get().map(|it| it.plan.variants.clone()).unwrap_or_default();

    for place in correct_samples(&mut samples, &variants) {
        let Sample { variant, instance, .. } = &samples[place];
        let text = format!(
            "Another run has found a point beyond what {variant} has proven on {instance}. That proof is wrong, so its mark is withdrawn."
        );
        app.notify(Tone::Warning, text);
        app.change(|work| work.put(&keys::sample(names[place]), &samples[place]));
    }
    samples
}

fn note(turn: &Turn, change: impl FnOnce(&mut Experiment)) {
    turn.app
        .compare
        .experiment
        .update(|experiment| experiment.as_mut().filter(|_| turn.is_current()).map(change));
}

fn refuse(turn: &Turn, refusal: String) {
    note(turn, |experiment| {
        experiment.refusals.extend((!experiment.refusals.contains(&refusal)).then_some(refusal))
    });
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
        note(turn, |experiment| experiment.activity = format!("Running {what}, seed {}…", job.settings.seed));
        let state = turn.run(&problem, &job.settings, |_| {}).await?;
        match (state.phase, state.record) {
            (Phase::Failed(cause), _) => refuse(turn, format!("{what}: {cause}")),
            (_, record) => {
                let mut record = record?;
                app.review_proofs(&problem, Some(&mut record));
                app.change(|work| work.put(&keys::sample(name), &sample_of(plan, job, &record)));
            }
        }
    }
    Some(())
}

/// Runs every job that is not done.
pub fn run(app: App) {
    let Some(Experiment { id, plan, jobs, .. }) = app.compare.experiment.get() else { return };
    let turn = Turn::take(app, Owner::Experiment);
    app.change(|work| work.keep_plan(&id, &plan));
    note(&turn, |experiment| (experiment.activity, experiment.refusals) = Default::default());
    spawn_local(async move {
        let left: Vec<_> = jobs.iter().flatten().filter(|(_, name)| !is_done(app, name)).collect();
        for jobs in left.chunk_by(|a, b| a.0.instance == b.0.instance) {
            if run_instance(app, &turn, &plan, jobs).await.is_none() {
                return;
            }
        }
    });
}
