//! Several algorithms on one instance: their fronts overlaid, their curves, and a table.

use yew::prelude::*;

use super::bench::{User, duration, transport, use_is_running};
use super::contest::{self, Contest, Heat};
use super::standings::Standings;
use super::variants::Variants;
use crate::format::link::Link;
use crate::settings::SettingError;
use crate::ui::app::{use_app, use_sharing};
use crate::ui::measures::{QualityCard, ReferenceFront, use_measures};
use crate::ui::plots::{FrontPlot, Pick};
use crate::ui::problem::Problem;
use crate::ui::solution::SolutionCard;
use crate::ui::solve::InstancePanel;
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::{Field, Icon, IconButton, sentence};
use paretoscope_plot::{Filter, Series, SeriesKind, plural};

/// The instance chooser, with what went wrong with the last choice.
#[function_component]
pub fn Chooser() -> Html {
    let app = use_app();
    let (fault, reading) = use_part(&app.workspace, |work| (work.fault.clone(), work.reading.clone()));
    html! {
        <>
            <InstancePanel/>
            if let Some(name) = reading { <p class="muted" role="status">{ format!("Reading {name}…") }</p> }
            if let Some(fault) = fault {
                <p class="callout bad" role="alert">{ format!("{}. {}", fault.title, sentence(&fault.cause)) }</p>
            }
        </>
    }
}

fn term(contest: &Contest, key: &'static str, label: &'static str) -> Html {
    let on_text = Callback::from(move |text: String| {
        let mut terms = contest::store().read().terms.clone();
        match terms.set(key, &text) {
            Err(SettingError::Invalid { expected, .. }) => Err(format!("Enter {expected}.")),
            _ if terms.time_limit.is_none() => Err("Equal budgets need a time limit.".into()),
            _ => {
                contest::store().update(|contest| contest.terms = terms);
                Ok(())
            }
        }
    });
    html! { <Field {label} value={contest.terms.get(key).unwrap_or_default()} {on_text} testid={format!("compare-{key}")}/> }
}

#[derive(Properties, PartialEq)]
struct ResultsProps {
    problem: Problem,
    heats: Vec<Heat>,
    running: bool,
}

#[function_component]
fn Results(ResultsProps { problem, heats, running }: &ResultsProps) -> Html {
    let (app, choices) = (use_app(), [use_state_eq(|| None), use_state_eq(|| None), use_state_eq(|| None)]);
    let references = use_part(&app.workspace, |workspace| workspace.references.clone());
    // A filter belongs to the instance that it was set on.
    let ranges = use_state(|| (problem.clone(), Filter::default()));
    let filter = if ranges.0 == *problem { ranges.1.clone() } else { Filter::default() };
    let started = || {
        heats.iter().enumerate().filter_map(|(place, heat)| Some((place, heat, heat.state.record.as_ref()?)))
    };
    let measures = use_measures(started().map(|run| run.2.clone()).collect(), Vec::new(), references.clone());
    let runs: Vec<_> = started().map(|(place, heat, record)| (record.id, heat.name.clone(), place)).collect();

    let front = |(place, heat): (usize, &Heat)| {
        let dots = heat.state.record.as_ref().map(|record| record.front.clone()).unwrap_or_default();
        Series { name: heat.name.clone(), kind: SeriesKind::Front(place), dots }
    };
    let series: Vec<Series> = heats
        .iter()
        .enumerate()
        .map(front)
        .chain(references.front.as_ref().map(ReferenceFront::series))
        .collect();
    let point = |pick: Option<Pick>| heats.get(pick?.series)?.state.record.as_ref()?.point(pick?.id);
    let is_admitted =
        |pick: Pick| series[pick.series].dots.by_id(pick.id).is_some_and(|dot| filter.admits(&dot.costs));
    let [selected, hovered, pinned] = choices
        .each_ref()
        .map(|choice| choice.filter(|&pick| point(Some(pick)).is_some() && is_admitted(pick)));
    let [on_select, on_hover, on_pin] =
        choices.each_ref().map(|choice| on!(choice => |pick: Option<Pick>| choice.set(pick)));
    let (shown, to_pin) = (hovered.or(selected), selected.filter(|_| pinned.is_none()));
    let tools = html! {
        <IconButton icon={Icon::PIN} label="Pin this solution, to see how others differ from it" pressed={pinned.is_some()}
            disabled={selected.or(pinned).is_none()} onclick={on_pin.reform(move |_| to_pin)}/>
    };
    let invitation = match (heats.is_empty(), running) {
        (true, _) => {
            "Press Compare. Each algorithm’s front is drawn here, in a colour and a shape of its own."
        }
        (false, true) => "Looking for a first solution…",
        (false, false) => "No run has found a solution.",
    };
    html! {
        <div class="results contest">
            <FrontPlot class="front" title="Fronts" axes={problem.axes()} {series} {selected} {pinned} {on_select} {on_hover}
                filter={Some(filter.clone())} on_filter={on!(ranges, problem => |filter| ranges.set((problem.clone(), filter)))}
                placeholder={html! { <p class="invitation">{ invitation }</p> }}/>
            if !heats.is_empty() {
                <Standings problem={problem.clone()} heats={heats.clone()} measures={measures.clone()} running={*running} {filter}/>
            }
            <QualityCard class="quality" problem={problem.clone()} {measures} {runs} {references}
                on_references={on!(=> |references| app.set_references(references))}/>
            <SolutionCard class="solution" problem={problem.clone()} point={point(shown)} {tools}
                other={point(pinned.filter(|_| pinned != shown))}
                hint={shown.map_or_else(String::new, |pick| format!("from {}", heats[pick.series].name))}/>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub embed: bool,
}

#[function_component]
pub fn Comparison(&Props { embed }: &Props) -> Html {
    let (app, contest, running) = (use_app(), use_store(&contest::store()), use_is_running(User::Comparison));
    let (open, reading) = use_part(&app.workspace, |work| (work.problem.clone(), work.reading.is_some()));
    use_effect_with(open, move |open| open.iter().for_each(|problem| contest::turn_to(app, problem.clone())));
    let solve_budget = use_part(&app.workspace, |work| work.settings.migration_budget);
    use_effect_with(solve_budget, |&budget| contest::store().update(|contest| contest.follow_budget(budget)));
    use_sharing(Link { comparison: contest.entrants(), ..Link::default() });
    let Contest { variants, problem, heats, .. } = contest.clone();
    let ready = problem.is_some() && !reading && !variants.is_empty();
    let progress = match heats.iter().position(|heat| heat.state.is_active()) {
        Some(place) => format!("Running {}, {} of {}…", heats[place].name, place + 1, heats.len()),
        None if variants.is_empty() => "Add an algorithm to compare.".into(),
        None => {
            let seconds = contest.terms.time_limit.unwrap_or_default() * variants.len() as f64;
            format!("{}, at most {} in all.", plural(variants.len(), "run"), duration(seconds))
        }
    };
    html! {
        <div class="compare-view" data-testid="comparison" data-running={running.to_string()}>
            <div class="card sidebar">
                if !embed {
                    <div class="sidebar-scroll">
                        <section class="panel" aria-label="Instance"><Chooser/></section>
                        <Variants {variants} problem={problem.clone()}
                            on_change={on!(=> |variants| contest::store().update(|contest| contest.variants = variants))}/>
                        <section class="panel" aria-label="Budget">
                            <div class="pair">
                                { term(&contest, "time-limit", "Seconds for each") }
                                { term(&contest, "seed", "Random seed") }
                                if problem.as_ref().is_some_and(|problem| problem.is_vmc) {
                                    { term(&contest, "migration-budget", "Migration budget (%)") }
                                }
                            </div>
                        </section>
                    </div>
                }
                <section class="panel controls" aria-label="Run">
                    { transport(User::Comparison, "Compare", ready, running, on!(=> |()| contest::run(app))) }
                    <p class="muted" role="status">{ progress }</p>
                </section>
            </div>
            if let Some(problem) = problem { <Results {problem} {heats} {running}/> }
        </div>
    }
}
