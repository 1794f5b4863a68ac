//! Other programs' results in a comparison or an experiment.
//!
//! The browser keeps each file's text, and it is checked whenever it is used.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::experiment::report::Sample;
use crate::format::plan::Plan;
use crate::format::printable;
use crate::page::comparison::NamedRun;
use crate::page::entrants::{self, EntrantFile, Read};
use crate::page::experiment::Experiment;
use crate::page::notices::Tone;
use crate::page::work::entrants::{Files, comparison_folder, experiment_folder, source_folder};
use crate::page::work::keys;
use crate::ui::app::{App, use_app, use_work};
use crate::ui::latest::use_latest;
use crate::ui::problem::{Input, Problem};
use crate::ui::solver::new_run_id;
use crate::ui::store::on;
use crate::ui::widgets::{Field, FileButton, Icon, IconButton, Select, once};
use crate::worker::queries::{DecodeText, ReadEntrant};
use crate::worker::wire::Content;

const MOST_MEGABYTES: usize = 64;

#[hook]
fn use_files(folder: Option<String>) -> Files {
    use_work();
    let app = use_app();
    folder.map(|folder| app.work.read().entrants(&folder)).unwrap_or_default()
}

fn within(files: &Files, prefix: &str) -> Files {
    files.iter().filter_map(|(name, file)| Some((name.strip_prefix(prefix)?.into(), file.clone()))).collect()
}

async fn read(problem: &Problem, files: Files, migration_budget: f64) -> Vec<Read> {
    let mut all = Vec::new();
    for (name, file) in files {
        all.push((EntrantFile::of_key(&name), problem.ask(ReadEntrant(file, migration_budget)).await));
    }
    all
}

/// The other programs' runs in the comparison on `problem`. Their solutions are held against our proofs.
#[hook]
pub fn use_entrants(problem: Option<Problem>, migration_budget: f64, running: bool) -> Vec<NamedRun> {
    let app = use_app();
    let files = use_files(problem.as_ref().map(|problem| comparison_folder(&problem.key)));
    let question = (problem, files, migration_budget);
    let answer = use_latest(question.clone(), |(problem, files, budget)| async move {
        let Some(problem) = problem else { return Vec::new() };
        entrants::runs(read(&problem, files, budget).await, budget, new_run_id())
    });
    let runs = answer.filter(|it| it.0 == question).map(|it| it.1.clone()).unwrap_or_default();
    use_effect_with((question.0, runs.clone(), running), move |(problem, runs, running)| {
        let Some(problem) = problem.as_ref().filter(|_| !running) else { return };
        let checked =
            runs.iter().filter_map(|run| run.state.record.clone()).filter(|it| !it.points().is_empty());
        checked.for_each(|mut record| app.review_proofs(problem, Some(&mut record)));
    });
    runs
}

/// The other programs' results in an experiment, before they are read.
#[derive(Clone, Default, PartialEq)]
pub struct Pending(Option<(Rc<Plan>, Files)>);

#[hook]
pub fn use_pending(experiment: Option<Experiment>) -> Pending {
    let files = use_files(experiment.as_ref().map(|experiment| experiment_folder(&experiment.id)));
    Pending(experiment.filter(|_| !files.is_empty()).map(|experiment| (experiment.plan, files)))
}

impl Pending {
    /// Their runs, and why any file is left out.
    pub async fn samples(&self, app: App) -> (Vec<Sample>, Vec<String>) {
        let (mut samples, mut faults) = Default::default();
        let Some((plan, files)) = &self.0 else {
            return (samples, faults);
        };
        for source in &plan.instances {
            let own = within(files, &source_folder(source));
            if own.is_empty() {
                continue;
            }
            let Ok(problem) = Problem::open(&app.pool, Input::from(source)).await else { continue };
            let budgets = plan.migration_budgets.iter().copied().map(Some);
            for migration in if problem.is_vmc { budgets.collect() } else { vec![None] } {
                let files = read(&problem, own.clone(), migration.unwrap_or(100.0)).await;
                let (more, wrong) = entrants::samples(files, &source.name(), migration, plan);
                samples.extend(more);
                faults.extend(wrong);
            }
        }
        (samples, faults)
    }
}

async fn add(app: App, folder: String, program: String, files: Vec<File>) {
    for file in files {
        let text = if file.size() > (MOST_MEGABYTES << 20) as f64 {
            Err(format!("it is larger than {MOST_MEGABYTES} MB"))
        } else {
            app.checker.ask(DecodeText(Content(file.clone().into()))).await
        };
        match text {
            Ok(text) => {
                let key = keys::entrant(&folder, &EntrantFile::new(&program, &file.name()).key());
                app.change(|work| work.put_with(&key, &(), vec![text]));
            }
            Err(cause) => {
                app.notify(Tone::Error, format!("{} was not added: {cause}.", printable(&file.name(), 60)))
            }
        }
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Where the files are kept.
    pub folder: String,
    #[prop_or_default]
    pub children: Html,
}

#[function_component]
pub fn Entrants(Props { folder, children }: &Props) -> Html {
    let (app, program, files) = (use_app(), use_state(String::new), use_files(Some(folder.clone())));
    let row = |(key, _): &(String, Content)| {
        let (EntrantFile { program, file }, names) =
            (EntrantFile::of_key(key), keys::entrant(folder, key).names());
        let onclick = once(on!(file => |_| app.forget(&file, names.clone())));
        html! {
            <li class="entry" data-testid="entrant">
                <p><strong>{ program }</strong><span class="muted">{ &file }</span></p>
                <IconButton icon={Icon::CLOSE} label={format!("Remove {file}")} {onclick}/>
            </li>
        }
    };
    let on_text = on!(program => |text: String| program.set(text));
    let on_files =
        on!(folder, program => |files| spawn_local(add(app, folder.clone(), String::clone(&program), files)));
    html! {
        <section class="panel" aria-label="Other programs">
            <h2>{ "Other programs" }</h2>
            { children.clone() }
            if !files.is_empty() { <ul class="plain-list entries">{ for files.iter().map(row) }</ul> }
            <Field label="Name of the program" value={String::clone(&program)} placeholder="that of its file"
                on_text={Callback::from(move |text| { on_text.emit(text); Ok(()) })}/>
            <FileButton label="Add its results" testid="entrant-files" {on_files}/>
            <p class="muted">{ "A solver’s output, a result, or a table of costs. Solutions are checked." }</p>
        </section>
    }
}

#[derive(Properties, PartialEq)]
pub struct ExperimentProps {
    pub id: String,
    pub plan: Rc<Plan>,
}

/// [`Entrants`] for one of an experiment's instances at a time.
#[function_component]
pub fn ExperimentEntrants(ExperimentProps { id, plan }: &ExperimentProps) -> Html {
    let chosen = use_state(|| 0);
    let place = (*chosen).min(plan.instances.len().saturating_sub(1));
    let Some(source) = plan.instances.get(place) else { return Html::default() };
    html! {
        <Entrants folder={experiment_folder(id) + &source_folder(source)}>
            <Select label="Results on" value={place.to_string()} on_choose={on!(chosen => |text: String| chosen.set(text.parse().unwrap_or(0)))}>
                for (place, source) in plan.instances.iter().enumerate() { <option value={place.to_string()}>{ source.name().into_owned() }</option> }
            </Select>
        </Entrants>
    }
}
