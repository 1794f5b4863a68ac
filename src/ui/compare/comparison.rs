//! Several algorithms on one instance: their fronts overlaid, their curves, and a table.

use yew::prelude::*;

use super::comparing;
use super::entrants::{Entrants, use_entrants};
use super::programs::{Programs, programs};
use super::standings::Standings;
use super::timed::{Owner, transport};
use super::variants::Variants;
use crate::format::link::Link;
use crate::page::comparison::{Comparison, NamedRun, shared_terms};
use crate::page::measures::{ReferenceFront, x_title};
use crate::page::plot::Pick;
use crate::page::words::sentence;
use crate::page::work::entrants::comparison_folder;
use crate::ui::app::{App, use_app, use_sharing};
use crate::ui::lab::listing;
use crate::ui::measures::{QualityCard, use_measures};
use crate::ui::plots::FrontPlot;
use crate::ui::problem::Problem;
use crate::ui::solution::SolutionCard;
use crate::ui::solve::InstancePanel;
use crate::ui::store::{on, use_part, use_store};
use crate::ui::widgets::{Field, Icon, IconButton, Segmented};
use paretoscope_course::programs::Listing;
use paretoscope_plot::{Filter, Series, SeriesKind};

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

fn shared_field(app: App, comparison: &Comparison, key: &'static str, label: &'static str) -> Html {
    let on_text = Callback::from(move |text: String| comparing::edit(app, |it| it.set_shared(key, &text)));
    html! { <Field {label} value={comparison.shared.get(key).unwrap_or_default()} {on_text} numeric=true testid={format!("compare-{key}")}/> }
}

#[derive(Properties, PartialEq)]
struct ResultsProps {
    problem: Problem,
    runs: Vec<NamedRun>,
    running: bool,
}

#[function_component]
fn Results(ResultsProps { problem, runs, running }: &ResultsProps) -> Html {
    let (app, choices) = (use_app(), [use_state_eq(|| None), use_state_eq(|| None), use_state_eq(|| None)]);
    let references = use_part(&app.workspace, |workspace| workspace.references.clone());
    // A filter belongs to the instance that it was set on.
    let ranges = use_state(|| (problem.clone(), Filter::default()));
    let filter = if ranges.0 == *problem { ranges.1.clone() } else { Filter::default() };
    let started =
        || runs.iter().enumerate().filter_map(|(place, run)| Some((place, run, run.state.record.as_ref()?)));
    let measures = use_measures(
        problem,
        started().map(|run| run.2.clone()).collect(),
        Vec::new(),
        references.clone(),
        !running,
    );
    let curves: Vec<_> = started().map(|(place, run, record)| (record.id, run.name.clone(), place)).collect();

    let front = |(place, run): (usize, &NamedRun)| {
        let dots = run.state.record.as_ref().map(|record| record.front.clone()).unwrap_or_default();
        Series { name: run.name.clone(), kind: SeriesKind::Front(place), dots }
    };
    let series: Vec<Series> = runs
        .iter()
        .enumerate()
        .map(front)
        .chain(references.front.as_ref().map(ReferenceFront::series))
        .collect();
    let point = |pick: Option<Pick>| runs.get(pick?.series)?.state.record.as_ref()?.point(pick?.id);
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
    let invitation = match (runs.is_empty(), running) {
        (true, _) => {
            "Press Compare. Each algorithm’s front is drawn here, in a colour and a shape of its own."
        }
        (false, true) => "Looking for a first solution…",
        (false, false) => "No run has found a solution.",
    };
    html! {
        <div class="results overlaid">
            <FrontPlot class="front" title="Fronts" axes={problem.axes()} {series} {selected} {pinned} {on_select} {on_hover}
                filter={Some(filter.clone())} on_filter={on!(ranges, problem => |filter| ranges.set((problem.clone(), filter)))}
                placeholder={html! { <p class="invitation">{ invitation }</p> }}/>
            if !runs.is_empty() {
                <Standings problem={problem.clone()} runs={runs.clone()} measures={measures.clone()} running={*running} {filter}/>
            }
            <QualityCard x_title={x_title(started().next().map(|run| run.2))} class="quality" problem={problem.clone()} {measures} runs={curves} {references}
                on_references={on!(=> |references| app.set_references(references))}/>
            <SolutionCard class="solution" problem={problem.clone()} point={point(shown)} {tools}
                other={point(pinned.filter(|_| pinned != shown))}
                hint={shown.map_or_else(String::new, |pick| format!("from {}", runs[pick.series].name))}/>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub embed: bool,
}

#[function_component]
pub fn ComparisonView(&Props { embed }: &Props) -> Html {
    let app = use_app();
    let (comparison, problem) = (use_store(&app.compare.comparison), use_store(&app.compare.problem));
    let running = use_store(&app.compare.timed.owner) == Some(Owner::Comparison);
    let (open, reading) = use_part(&app.workspace, |work| (work.problem.clone(), work.reading.is_some()));
    use_effect_with(open, move |open| {
        open.iter().for_each(|problem| comparing::turn_to(app, problem.clone()))
    });
    let solve_budget = use_part(&app.workspace, |work| work.settings.migration_budget);
    use_effect_with(solve_budget, move |&budget| {
        app.compare.comparison.update(|comparison| comparison.follow_budget(budget))
    });
    let listings: Vec<_> = programs(app, &comparison.programs).iter().map(listing).collect();
    use_sharing(Listing::add_to(&listings, Link { comparison: comparison.to_run(), ..Link::default() }));
    let by_calls = comparison.shared.call_limit.is_some();
    let Comparison { variants, mut runs, .. } = comparison.clone();
    let entrants = use_entrants(problem.clone(), comparison.shared.migration_budget, running);
    // A file does not say how many oracle calls its run took.
    let counts_calls = runs.iter().flat_map(|run| &run.state.record).any(|record| record.counts_calls());
    runs.extend(entrants.into_iter().filter(|_| !counts_calls));
    let locks = use_part(&app.workspace, |work| work.settings.locks.len());
    let start = app.solver.state().get().record.filter(|_| app.workspace.read().warm_start);
    let terms = shared_terms(locks, start.map_or(0, |record| record.front.len()));
    let ready = problem.is_some() && !reading && variants.len() + listings.len() > 0;

    html! {
        <div class="compare-view" data-testid="comparison" data-running={running.to_string()}>
            <div class="card sidebar">
                if !embed {
                    <div class="sidebar-scroll">
                        <section class="panel" aria-label="Instance"><Chooser/></section>
                        <Variants {variants} problem={problem.clone()}
                            on_change={on!(=> |variants| comparing::edit(app, |comparison| comparison.variants = variants))}/>
                        <Programs ids={comparison.programs.clone()}/>
                        <section class="panel" aria-label="Budget">
                            <Segmented label="Kind of race" options={vec!["By time", "By oracle calls"]} chosen={usize::from(by_calls)}
                                on_choose={on!(=> |index: usize| comparing::edit(app, |it| it.race_by_calls(index == 1)))}/>
                            if by_calls { { shared_field(app, &comparison, "call-limit", "Oracle calls for each") } }
                            if !terms.is_empty() { <p class="callout" data-testid="compare-terms">{ terms }</p> }
                            <div class="pair">
                                { shared_field(app, &comparison, "time-limit", if by_calls { "Seconds at most" } else { "Seconds for each" }) }
                                { shared_field(app, &comparison, "seed", "Random seed") }
                                if problem.as_ref().is_some_and(|problem| problem.is_vmc) {
                                    { shared_field(app, &comparison, "migration-budget", "Migration budget (%)") }
                                }
                            </div>
                        </section>
                        if let Some(problem) = &problem { <Entrants folder={comparison_folder(&problem.key)}/> }
                    </div>
                }
                <section class="panel controls" aria-label="Run">
                    { transport(app, Owner::Comparison, "Compare", ready, on!(=> |()| comparing::run(app))) }
                    <p class="muted" role="status">{ comparison.progress() }</p>
                </section>
            </div>
            if let Some(problem) = problem { <Results {problem} {runs} {running}/> }
        </div>
    }
}
