//! The Lab view: a student writes an algorithm in Python against our oracle, and runs and checks it.

mod programs;
mod results;
mod runner;

use std::cell::RefCell;
use std::rc::Rc;

use programs::{ProgramBar, starting_code};
pub use programs::{adopt_files, adopt_linked, listing};
use results::{Output, ProgramFront};
pub use runner::{Runner, has_python};
use yew::prelude::*;

use super::app::{App, use_app, use_sharing, use_work};
use super::compare::{Chooser, enter_program};
use super::latest::use_latest;
use super::problem::{Input, Problem};
use super::step::action;
use super::store::{Store, on, use_part, use_store};
use super::widgets::{CodeEditor, Cursor, Icon, Marks};
use crate::format::link::Link;
use crate::page::drafts::{MarkKind, line_mark};
use crate::page::lab::{CONTEST_RECIPE, EXERCISES, ProgramRun};
use crate::page::route::Route;
use crate::page::words::sentence;
use crate::page::work::Program;
use crate::settings::Settings;
use paretoscope_course::programs::Listing;

/// It lives outside the components, so that a visit to another view loses nothing.
#[derive(Default)]
pub struct LabState {
    /// The id of the program that was last open.
    pub open: RefCell<Option<String>>,
    latest: Store<Latest>,
    runner: RefCell<Option<Runner>>,
}

/// The latest run or check.
#[derive(Clone, Default)]
struct Latest {
    number: u32,
    program: String,
    problem: Option<Problem>,
    run: ProgramRun,
}

/// Runs the program on the open instance, or checks it. Only a press of a button leads here.
fn start(app: App, program: &Program, problem: Option<Problem>) {
    stop(app);
    let number = app.lab.latest.read().number + 1;
    app.lab.latest.set(Latest {
        number,
        program: program.id.clone(),
        problem: problem.clone(),
        ..Latest::default()
    });
    let watch = move |run: &ProgramRun| {
        app.lab.latest.update(|latest| (latest.number == number).then(|| latest.run = run.clone()));
    };
    let settings =
        Settings { migration_budget: app.workspace.read().settings.migration_budget, ..Settings::default() };
    app.lab.runner.replace(Some(Runner::start(&app.site, program, problem.as_ref(), &settings, watch)));
}

fn stop(app: App) {
    app.lab.runner.take();
}

fn notice(class: &'static str, text: &str) -> Html {
    html! { <div class="notices"><p class={classes!("callout", class)} role="status" data-testid="lab-notice">{ text }</p></div> }
}

#[function_component]
pub fn Lab() -> Html {
    let app = use_app();
    use_work();
    let (page, link) = use_part(&app.route, |Route { page, link, .. }| (page.clone(), link.clone()));
    let linked = use_memo(link.clone(), |link| Listing::of_link(link.as_ref()?).ok()?.into_iter().next());
    use_effect_with(link, move |link| link.iter().for_each(|link| drop(adopt_linked(app, link))));
    let last_open = || {
        app.lab
            .open
            .borrow()
            .clone()
            .filter(|id| app.work.read().program(id).is_some() || EXERCISES.iter().any(|it| it.0 == id))
    };
    let id = (*linked).as_ref().map(Listing::id).or(page).or_else(last_open).unwrap_or(EXERCISES[0].0.into());
    app.lab.open.replace(Some(id.clone()));
    let exercise = EXERCISES.into_iter().find(|(name, _)| *name == id);
    let fetched =
        use_latest(exercise, move |exercise| async move { Some(starting_code(app, exercise?.0).await) });
    let fetched = fetched.filter(|answer| answer.0 == exercise).and_then(|answer| answer.1.clone());
    let given = (*linked).clone().map(|listing| listing.text).or(fetched.clone().and_then(Result::ok));
    let unchanged = || {
        let (name, title) = exercise?;
        Some(Program {
            id: name.into(),
            title: title.into(),
            text: given.clone()?,
            exercise: Some(name.into()),
        })
    };
    let program = app.work.read().program(&id).or_else(unchanged);
    match (program, fetched) {
        (None, _) if !has_python(&app.site) => notice("warn", LEFT_OUT),
        (Some(program), _) => html! { <Bench key={id} {program} {given}/> },
        (_, Some(Err(cause))) => notice("bad", &sentence(&cause)),
        _ if exercise.is_some() || linked.is_some() => notice("", "Opening the lab…"),
        _ => html! {
            <div class="notices"><p class="callout warn" role="alert">
                { "This browser keeps no such program. " }<a href="#/lab">{ "Open the exercises" }</a>
            </p></div>
        },
    }
}

pub const LEFT_OUT: &str = "The lab is left out of this single-file copy, so no program can run here. Use a hosted copy \
                        of Paretoscope, or its Python package.";

#[derive(Properties, PartialEq)]
struct BenchProps {
    program: Program,
    given: Option<String>,
}

#[function_component]
fn Bench(BenchProps { program, given }: &BenchProps) -> Html {
    let (app, cursor) = (use_app(), Cursor::clone(&use_memo((), |()| Cursor::default())));
    let (problem, reading) = use_part(&app.workspace, |work| (work.problem.clone(), work.reading.is_some()));
    let latest =
        Some(use_store(&app.lab.latest)).filter(|latest| latest.program == program.id).unwrap_or_default();
    let (run, can_run) = (latest.run, has_python(&app.site));
    let running = run.state.is_active();
    use_effect_with(problem.clone(), move |_| move || stop(app));
    // Stop ends Python too, so another starts at once.
    let python = use_latest(running, move |running| async move {
        if running {
            Ok(())
        } else if can_run {
            runner::prepare(app.site.clone()).await
        } else {
            Err(LEFT_OUT.into())
        }
    });
    use_sharing(Listing::add_to(&[listing(program)], Link::default()));
    let error = run.verdict.clone().filter(|verdict| verdict.line > 0);
    let marks = use_memo((latest.number, error), |(_, error)| {
        Marks(error.iter().map(|it| line_mark(it.line, MarkKind::Error, it.text.clone())).collect::<Rc<_>>())
    });
    let on_change =
        on!(program => |text| app.change(|work| work.keep_program(&Program { text, ..program.clone() })));
    let (may_check, may_run) = (can_run && !running, can_run && !running && problem.is_some() && !reading);
    // The text is read anew, since the last key may not have been drawn yet.
    let current = |program: &Program| {
        let program = program.clone();
        move || app.work.read().program(&program.id).unwrap_or(program.clone())
    };
    let (to_run, to_check, to_enter) = (current(program), current(program), current(program));
    let on_run = Callback::from(move |()| start(app, &to_run(), app.problem()));
    let onkeydown = on!(on_run => |event: KeyboardEvent| if may_run && event.key() == "Enter" && (event.ctrl_key() || event.meta_key()) { on_run.emit(()) });
    let needs_fleet =
        program.exercise.as_deref() == Some("contest") && problem.as_ref().is_some_and(|it| !it.is_vmc);
    let open_fleet = on!(=> |_| CONTEST_RECIPE.parse().map(|recipe| app.open(Input::Recipe(recipe))).ok());
    html! {
        <div class="lab-view">
            <section class="card lab-code" aria-label="Code" {onkeydown}>
                <ProgramBar program={program.clone()} given={given.clone()}/>
                <CodeEditor label="Python code" language="python" value={program.text.clone()} {on_change}
                    marks={(*marks).clone()} cursor={Some(cursor.clone())} testid="lab-code"/>
                <div class="transport">
                    { action("primary", Icon::PLAY, "Run", "lab-run", may_run, on_run) }
                    { action("", Icon::CHECK, "Check", "lab-check", may_check, on!(=> |()| start(app, &to_check(), None))) }
                    { action("", Icon::STOP, "Stop", "lab-stop", running, on!(=> |()| stop(app))) }
                    { action("", Icon::TABLE, "Compare", "lab-compare", may_run, on!(=> |()| enter_program(app, &to_enter()))) }
                </div>
                <p class="muted" data-testid="lab-python">
                    { match python.as_deref() {
                        None => "Python is loading. The first time, that is a download of 6 MB.".into(),
                        Some((_, Err(cause))) => sentence(cause),
                        _ => "Ctrl+Enter runs. Escape and then Tab leaves the editor.".into(),
                    } }
                    { " " }<a href="#/manual/lab">{ "Help" }</a>
                </p>
            </section>
            <div class="lab-side">
                <details class="card lab-instance">
                    <summary>{ "Instance: " }<strong>{ problem.as_ref().map(|problem| problem.name.clone()) }</strong></summary>
                    <div class="panel"><Chooser/></div>
                </details>
                if needs_fleet { <button type="button" class="button" onclick={open_fleet}>{ "Open the contest’s instance" }</button> }
                if let Some(problem) = problem {
                    <ProgramFront record={run.state.record.clone().filter(|_| latest.problem.as_ref() == Some(&problem))} {problem} {running}/>
                }
                <Output {run} {cursor}/>
            </div>
        </div>
    }
}
