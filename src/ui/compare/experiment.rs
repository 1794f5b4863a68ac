//! The form for an experiment's plan, and its progress.

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::comparison::{Chooser, Props};
use super::entrants::ExperimentEntrants;
use super::experimenting;
use super::report::Findings;
use super::timed::{Owner, transport};
use super::variants::Variants;
use crate::format::link::Link;
use crate::format::plan::Plan;
use crate::format::{Source, printable};
use crate::page::experiment::{Experiment, MOST_NUMBERS, is_vmc, plan_title, read_numbers, read_seeds};
use crate::page::notices::Tone;
use crate::page::words::free_name;
use crate::page::work::Work;
use crate::ui::app::{App, use_app, use_sharing};
use crate::ui::browser::text_of;
use crate::ui::problem::{Input, Problem};
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::{Field, FileButton, Icon, IconButton, Select, once};
use crate::worker::wire::Content;

/// The page holds the text of all instances, and writes it with each change of the plan.
const MOST_MEGABYTES: usize = 16;

async fn add(app: App, problem: Problem) -> Result<(), String> {
    let plan = app.compare.experiment.get().ok_or("no experiment is open")?.plan;
    let size = |source: &Source| if let Source::File { text, .. } = source { text.len() } else { 0 };
    let source = match &problem.recipe {
        Some(recipe) => Source::Recipe(recipe.clone()),
        None if plan.instances.iter().map(size).sum::<usize>() + problem.text().size()
            > MOST_MEGABYTES << 20 =>
        {
            return Err(format!(
                "an experiment’s files may have {MOST_MEGABYTES} MB in all; use the command line for more"
            ));
        }
        None => {
            let text = text_of(&problem.text().0).await.ok_or("the browser cannot read it")?;
            if plan
                .instances
                .iter()
                .any(|it| matches!(it, Source::File { text: other, .. } if *other == text))
            {
                return Err("the experiment has this instance already".into());
            }
            let is_taken = |name: &str| plan.instances.iter().any(|other| other.name() == name);
            Source::File { name: free_name(&problem.name, is_taken), text }
        }
    };
    if plan.instances.iter().any(|other| other.name() == source.name()) {
        return Err("the experiment has this instance already".into());
    }
    experimenting::edit(app, |plan| plan.instances.push(source));
    Ok(())
}

fn complain(app: App, name: &str, added: Result<(), String>) {
    if let Err(cause) = added {
        app.notify(Tone::Error, format!("{} was not added: {cause}.", printable(name, 60)));
    }
}

async fn add_files(app: App, files: Vec<File>) {
    for file in files {
        let name = file.name();
        let added =
            match Problem::open(&app.pool, Input::File { name: name.clone(), content: Content(file.into()) })
                .await
            {
                Ok(problem) => add(app, problem).await,
                Err(cause) => Err(cause),
            };
        complain(app, &name, added);
    }
}

fn instances(app: App, plan: &Plan) -> Html {
    let add_open = on!(=> |_| app.problem().into_iter().for_each(|problem| {
        spawn_local(async move { complain(app, &problem.name, add(app, problem.clone()).await) })
    }));

    let row = |(place, source): (usize, &Source)| {
        let onclick = on!(=> |_| experimenting::edit(app, |plan| drop(plan.instances.remove(place))));
        html! {
            <li class="entry" data-testid="experiment-instance">
                <p>{ source.name().into_owned() }</p>
                <IconButton icon={Icon::CLOSE} label={format!("Remove {}", source.name())} {onclick}/>
            </li>
        }
    };
    html! {
        <section class="panel" aria-label="Instances">
            <h2>{ "Instances" }</h2>
            if !plan.instances.is_empty() { <ul class="plain-list entries">{ for plan.instances.iter().enumerate().map(row) }</ul> }
            <FileButton label="Add files" testid="experiment-files" on_files={on!(=> |files| spawn_local(add_files(app, files)))}/>
            <details class="fold">
                <summary>{ "Add an example or a generated instance" }</summary>
                <div class="stack">
                    <Chooser/>
                    <button type="button" class="button" data-testid="add-instance" onclick={add_open}>{ "Add this instance" }</button>
                </div>
            </details>
        </section>
    }
}

fn list<T: ToString + 'static>(
    app: App,
    (label, example): (&'static str, &'static str),
    values: &[T],
    read: fn(&str) -> Option<Vec<T>>,
    place: fn(&mut Plan) -> &mut Vec<T>,
) -> Html {
    let on_text = Callback::from(move |text: String| {
        let values = read(&text).filter(|values| (1..=MOST_NUMBERS).contains(&values.len()));
        let values =
            values.ok_or_else(|| format!("Enter up to {MOST_NUMBERS} numbers, such as {example}."))?;
        experimenting::edit(app, |plan| *place(plan) = values);
        Ok(())
    });
    html! { <Field {label} value={values.iter().map(T::to_string).collect::<Vec<_>>().join(", ")} {on_text} numeric=true/> }
}

fn budgets(app: App, plan: &Plan) -> Html {
    html! {
        <section class="panel" aria-label="Seeds and budgets">
            <div class="pair">
                { list(app, ("Seeds", "1-5"), &plan.seeds, read_seeds, |plan| &mut plan.seeds) }
                { list(app, ("Time limits (s)", "1, 10"), &plan.time_limits, read_numbers, |plan| &mut plan.time_limits) }
            </div>
            if plan.instances.iter().any(is_vmc) {
                { list(app, ("Migration budgets (%)", "100, 5, 1"), &plan.migration_budgets, read_numbers, |plan| &mut plan.migration_budgets) }
            }
        </section>
    }
}

fn storage(app: App, Experiment { id, plan, .. }: &Experiment) -> Html {
    let others = app.work.read().experiments().into_iter().filter(|kept| kept.0 != *id);
    let onclick = once(on!(=> |_| experimenting::delete(app)));
    html! {
        <section class="panel" aria-label="Your experiments">
            <div class="entry">
                <Select label="Experiment" value={id.clone()} testid="experiments" on_choose={on!(=> |id: String| experimenting::open(app, &id))}>
                    <option value={id.clone()}>{ plan_title(plan) }</option>
                    for (id, title) in others { <option value={id}>{ title }</option> }
                    if !plan.instances.is_empty() { <option value="new">{ "Start a new one" }</option> }
                </Select>
                <IconButton icon={Icon("M5 7h14M9 7V4h6v3M7 7l1 13h8l1-13")} label="Forget this experiment" {onclick}/>
            </div>
        </section>
    }
}

#[function_component]
pub fn ExperimentView(&Props { embed }: &Props) -> Html {
    let app = use_app();
    let experiment = use_store(&app.compare.experiment);
    let running = use_store(&app.compare.timed.owner) == Some(Owner::Experiment);
    let revision = use_part(&app.work, Work::revision);
    use_effect_with(revision, move |_| experimenting::follow(app));
    use_effect_with((), move |()| {
        if app.compare.experiment.get().is_none() {
            experimenting::open_latest(app)
        }
    });
    let shared = experiment
        .as_ref()
        .filter(|experiment| experiment.jobs.is_ok())
        .map(|experiment| Plan::clone(&experiment.plan));
    use_sharing(Link { experiment: shared, ..Link::default() });
    let Some(experiment) = experiment else { return Html::default() };

    let (done, left): (Vec<_>, Vec<_>) =
        experiment.jobs.iter().flatten().partition(|job| experimenting::is_done(app, &job.1));
    let (total, plan) = (done.len() + left.len(), &experiment.plan);
    let progress = experiment.progress(|name| experimenting::is_done(app, name));
    let label = if done.is_empty() || left.is_empty() { "Run" } else { "Resume" };
    html! {
        <div class="compare-view" data-testid="experiment" data-running={running.to_string()}>
            <div class="card sidebar">
                if !embed {
                    <div class="sidebar-scroll">
                        { storage(app, &experiment) }
                        { instances(app, plan) }
                        <Variants variants={plan.variants.clone()}
                            on_change={on!(=> |variants| experimenting::edit(app, |plan| plan.variants = variants))}/>
                        { budgets(app, plan) }
                        <ExperimentEntrants id={experiment.id.clone()} plan={plan.clone()}/>
                    </div>
                }
                <section class="panel controls" aria-label="Run">
                    { transport(app, Owner::Experiment, label, !left.is_empty(), on!(=> |()| experimenting::run(app))) }
                    <p class="muted" role="status" data-testid="experiment-progress">{ progress }</p>
                </section>
            </div>
            <div class="findings">
                for refusal in &experiment.refusals { <p class="callout warn">{ Icon::WARNING.html() }{ format!("Skipped {refusal}.") }</p> }
                if running {
                    <section class="card waiting" aria-label="Progress">
                        <h2>{ &experiment.activity }</h2>
                        <progress aria-label="Runs done" max={total.to_string()} value={done.len().to_string()}/>
                        <p>{ "Each run is kept as it ends, so you can stop or close the page and resume later. The report is worked out when the runs stop, to take no time from them." }</p>
                    </section>
                } else {
                    <Findings runs={done.iter().map(|job| job.1.clone()).collect::<Vec<_>>()} {total}/>
                }
            </div>
        </div>
    }
}
