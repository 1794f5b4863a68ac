//! Says plainly what is going on, and whether the front is proven.

use yew::prelude::*;

use crate::front::Status;
use crate::ui::app::{Drafting, Fault, use_app};
use crate::ui::measures::signed;
use crate::ui::model::MOST_BYTES;
use crate::ui::problem::Problem;
use crate::ui::solver::{Cause, Phase, Record, RunState};
use crate::ui::store::{on, use_store};
use crate::ui::widgets::{Icon, sentence};
use paretoscope_plot::{number, plural};

/// A class, a headline and an explanation.
type Words = (&'static str, String, String);

fn ending(record: &Record, cause: Cause) -> Words {
    let why = match cause {
        Cause::Finished => "",
        Cause::Stopped => "Stopped. ",
        Cause::TimeLimit => "Time is up. ",
    };
    if let Some(gap) = record.gap.filter(|_| record.status == Status::Partial) {
        let claim = format!("No solution is more than {gap} better than one of these, in any objective.");
        return match record.imported {
            true => (
                "",
                format!("Within {gap}, as its file states"),
                "Each solution is checked; the gap is not.".into(),
            ),
            false if cause == Cause::Finished => ("good", format!("Proven within {gap}"), claim),
            false => ("warn", format!("Proven only within {gap}"), format!("{why}{claim}")),
        };
    }
    let (class, headline, detail) = match record.status {
        Status::Complete if record.imported => {
            ("", "Complete, as its file states", "Each solution is checked; the proof is not.")
        }
        Status::Infeasible if record.imported => {
            ("", "Infeasible, as its file states", "Run it to prove that here.")
        }
        Status::Complete => ("good", "Proven: this is the whole front", ""),
        Status::Infeasible => {
            ("bad", "Proven: there is no solution", "The constraints contradict each other.")
        }
        Status::Partial => {
            ("warn", "Not proven", "These solutions are valid, but better or further ones may exist.")
        }
        Status::Unknown => ("warn", "No solution found", "Nor is it proven that there is none."),
    };
    let locks = match record.settings.locks.len() {
        0 => String::new(),
        count => format!(", with {}", plural(count, "lock")),
    };
    (class, format!("{headline}{locks}"), format!("{why}{detail}"))
}

fn words(state: &RunState) -> Words {
    let activity = state.record.as_ref().map_or_else(String::new, |record| sentence(&record.activity));
    match (&state.phase, &state.record) {
        (Phase::Running, Some(Record { gap: Some(_), .. })) => {
            ("live", "Searching; the gap is proven".into(), activity)
        }
        (Phase::Running, _) => ("live", "Searching; nothing is proven yet".into(), activity),
        (Phase::Paused, _) => ("", "Paused".into(), String::new()),
        (Phase::Failed(cause), Some(record)) if !record.front.is_empty() => (
            "bad",
            "The run has failed".into(),
            sentence(cause) + " The front so far is kept, and you can run again.",
        ),
        (Phase::Failed(cause), _) => ("bad", "It cannot run".into(), sentence(cause)),
        (Phase::Ended(cause), Some(record)) => ending(record, *cause),
        _ => ("", "Ready".into(), String::new()),
    }
}

/// A reader's message as a sentence: "At line 3, column 7: …".
pub fn located(cause: &str) -> String {
    sentence(&if cause.starts_with("line ") { format!("at {cause}") } else { cause.into() })
}

pub fn seconds(seconds: f64) -> String {
    format!(
        "{seconds:.0$} s",
        if seconds < 0.1 {
            3
        } else if seconds < 1.0 {
            2
        } else {
            1
        }
    )
}

/// One of a result's `stats` in words: "1 MCS", "12 oracle calls".
fn counted(name: &str, amount: u64) -> String {
    let noun = match name {
        "mcses" => "MCS".into(),
        "cores" => "unsatisfiable core".into(),
        "diagrams" => "decision diagram".into(),
        _ => name.strip_suffix('s').unwrap_or(name).replace('_', " "),
    };
    format!("{} {noun}{}", number(amount as f64), if amount == 1 { "" } else { "s" })
}

fn figures(record: &Record, problem: Option<&Problem>) -> Html {
    let mut main = vec![plural(record.front.len(), "point")];
    if let Some(axes) = problem.map(|problem| &problem.axes).filter(|axes| axes.len() == 1) {
        let show = |label: &str, cost: f64| format!("{label} {}", number(signed(axes, &[cost])[0]));
        main = record.front.first().map(|dot| show("Best", dot.costs[0])).into_iter().collect();
        main.extend(
            record
                .lower_bounds
                .last()
                .map(|last| show(if main.is_empty() { "Bound" } else { "bound" }, last.1)),
        );
    }
    main.extend(record.gap.filter(|_| record.status == Status::Partial).map(|gap| format!("gap {gap}")));
    main.extend((!record.stepped).then(|| seconds(record.seconds)));
    let counters = record.counters.iter().filter(|(name, amount)| *name != "ticks" && **amount > 0);
    let counters = counters.map(|(name, &amount)| counted(name, amount));
    html! {
        <>
            <p class="figures" data-testid="figures">{ main.join(" · ") }</p>
            <p class="muted counters">{ counters.map(|text| text.replace(' ', "\u{a0}")).collect::<Vec<_>>().join(" · ") }</p>
        </>
    }
}

#[function_component]
pub fn StatusBox() -> Html {
    let app = use_app();
    let (workspace, state) = (use_store(&app.workspace), use_store(app.solver.state()));
    let (name, (class, headline, detail)) = match (&workspace.fault, &workspace.reading) {
        (Some(Fault { title, cause, .. }), _) => ("error", ("bad", title.clone(), located(cause))),
        (_, Some(name)) => (
            if state.is_active() { state.status_name() } else { "idle" },
            ("live", format!("Reading {name}…"), String::new()),
        ),
        _ => (state.status_name(), words(&state)),
    };
    let record = state.record.as_ref().filter(|_| workspace.fault.is_none() && workspace.reading.is_none());
    let limit = record
        .filter(|record| !record.stepped)
        .and_then(|record| Some(record.seconds / record.settings.time_limit?.max(1e-9)));
    let file = workspace
        .fault
        .as_ref()
        .and_then(|fault| fault.file.clone())
        .filter(|file| file.1.size() <= MOST_BYTES);
    html! {
        <div class={classes!("status", class)} data-testid="status" data-status={name}>
            <div role="status" class="status-words">
                <p class="headline">
                    { match class { "good" => Icon::CHECK.html(), "bad" => Icon::WARNING.html(), _ => Html::default() } }
                    { headline }
                </p>
                if name != "running" { <p class="detail">{ &detail }</p> }
            </div>
            if name == "running" { <p class="detail activity">{ detail }</p> }
            if let Some(record) = record { { figures(record, workspace.problem.as_ref()) } }
            if class == "live" { <progress aria-label="Progress" value={limit.map(|share| share.to_string())}/> }
            if let Some((name, text)) = file {
                <button type="button" class="link" onclick={on!(=> |_| app.drafting.set(Some(Drafting::Text { name: name.clone(), text: text.clone(), is_new: false })))}>
                    { "Mend it in the editor" }
                </button>
            }
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct BadgeProps {
    pub state: RunState,
}

/// The status in a word or two, for a plot's heading or a row of a table.
#[function_component]
pub fn StatusBadge(BadgeProps { state }: &BadgeProps) -> Html {
    let Some(record) = &state.record else { return Html::default() };
    let within = record.gap.map(|gap| format!("within {gap}"));
    let (class, text) = match (&state.phase, record.status) {
        (Phase::Running, _) => ("live", "searching"),
        (Phase::Paused, _) => ("", "so far"),
        (Phase::Failed(_), Status::Unknown) => ("bad", "failed"),
        (_, Status::Complete | Status::Infeasible) if record.imported => ("", "from a file"),
        (_, Status::Complete) => ("good", "proven"),
        (_, Status::Infeasible) => ("bad", "proven infeasible"),
        (_, Status::Partial) if record.imported => ("warn", "not proven"),
        (_, Status::Partial | Status::Unknown) => ("warn", within.as_deref().unwrap_or("not proven")),
    };
    html! { <span class={classes!("badge", class)}>{ format!("{} · {text}", plural(record.front.len(), "point")) }</span> }
}
