//! What a program has done: its points on the plot, its verdict and its output.

use web_sys::Element;
use yew::prelude::*;

use crate::page::drafts::{MarkKind, line_mark};
use crate::page::lab::{ProgramRun, standing};
use crate::page::record::Record;
use crate::settings::Settings;
use crate::ui::app::use_app;
use crate::ui::plots::FrontPlot;
use crate::ui::problem::{Input, Problem};
use crate::ui::solver::Solver;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::Cursor;
use crate::worker::wire::Content;
use paretoscope_plot::{Series, SeriesKind};

#[derive(Properties, PartialEq)]
pub struct FrontProps {
    pub problem: Problem,
    pub record: Option<Record>,
    pub running: bool,
}

/// Once the program has ended, our own solver has a second for a front to compare with.
#[function_component]
pub fn ProgramFront(FrontProps { problem, record, running }: &FrontProps) -> Html {
    let (solver, solved) = (use_memo((), |()| Solver::default()), use_mut_ref(|| None));
    let task = record.as_ref().map(|record| (problem.clone(), record.settings.migration_budget));
    let ours = use_store(solver.state());
    let ours =
        ours.record.clone().filter(|_| !ours.is_active() && task.is_some() && *solved.borrow() == task);
    use_effect_with(task.filter(|_| !running), move |task| {
        if let Some((problem, migration_budget)) =
            task.clone().filter(|_| solved.replace(task.clone()) != *task)
        {
            let settings =
                Settings { time_limit: Some(1.0), threads: 1, migration_budget, ..Settings::default() };
            solver.run(&problem, &settings, Vec::new());
        }
    });
    let series =
        |name: &str, kind, record: &Record| Series { name: name.into(), kind, dots: record.front.clone() };
    let theirs = record.iter().map(|record| series("Your points", SeriesKind::Front(0), record));
    let series: Vec<_> =
        theirs.chain(ours.iter().map(|ours| series("Our front", SeriesKind::Reference, ours))).collect();
    let invitation = html! { <p class="invitation">{ "Each solution that your program offers to the archive is checked, and drawn here." }</p> };
    html! {
        <div class="lab-front">
            <FrontPlot title="Your front" axes={problem.axes()} {series} placeholder={invitation}/>
            if let Some(record) = record { <p class="muted" data-testid="lab-standing">{ standing(record, ours.as_ref()) }</p> }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct OutputProps {
    pub run: ProgramRun,
    pub cursor: Cursor,
}

#[function_component]
pub fn Output(OutputProps { run, cursor }: &OutputProps) -> Html {
    let (app, printed) = (use_app(), use_node_ref());
    use_effect_with((printed.clone(), run.output.len()), |(printed, _)| {
        printed.cast::<Element>().inspect(|it| it.set_scroll_top(it.scroll_height()));
    });
    let ((class, headline, detail), verdict) = (run.words(), run.verdict.clone().unwrap_or_default());
    let (line, instance) = (verdict.line, verdict.instance);
    let open = on!(instance => |_| app.open(Input::File { name: "counterexample".into(), content: Content::text(&instance) }));
    html! {
        <section class="card lab-output" aria-label="Output">
            <div class={classes!("status", class)} role="status" data-testid="lab-status" data-status={run.status_name().to_owned()}>
                <p class="headline">{ headline }</p>
                if !detail.is_empty() { <p>{ detail }</p> }
                if line > 0 {
                    <button type="button" class="link" onclick={on!(cursor => |_| cursor.go_to(&line_mark(line, MarkKind::Error, String::new())))}>
                        { format!("Go to line {line}") }
                    </button>
                }
                if !instance.is_empty() {
                    <p>{ "The smallest instance on which this was found:" }</p>
                    <pre data-testid="lab-counterexample">{ &instance }</pre>
                    <button type="button" class="link" onclick={open}>{ "Open this instance" }</button>
                }
            </div>
            if !run.output.is_empty() {
                <pre ref={printed} class="printed" tabindex="0" role="log" aria-live="off" aria-label="What the program prints" data-testid="lab-output">{ run.output.as_str() }</pre>
            }
        </section>
    }
}
