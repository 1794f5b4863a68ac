//! The results: the front, its quality over time, and the chosen solution.

use std::rc::Rc;

use yew::prelude::*;

use super::ties::TiedSolution;
use super::welcome::{Welcome, is_first_visit};
use super::{StatusBadge, stepped};
use crate::front::Status;
use crate::page::choosing::{RunPoint, Suggestion};
use crate::page::measures::{ReferenceFront, cost_chart};
use crate::page::parts::{Worst, searching_within, shading, worst_of_run};
use crate::page::plot::{Pick, unexplored};
use crate::page::record::Record;
use crate::page::run::{Phase, RunState};
use crate::page::runs::{comparable_runs, earlier_fronts};
use crate::page::words::signed;
use crate::ui::app::{App, Workspace, use_app, use_choices};
use crate::ui::browser::check_inputs;
use crate::ui::choose::ChoosePanel;
use crate::ui::measures::{QualityCard, use_measures};
use crate::ui::model::ConflictCard;
use crate::ui::plots::{CurvesPlot, FrontPlot};
use crate::ui::problem::Problem;
use crate::ui::step;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::{Icon, IconButton};
use paretoscope_plot::{Series, SeriesKind};

fn placeholder(app: App, state: &RunState, single: bool) -> Html {
    let text = match (&state.phase, state.record.as_ref().map(|record| record.status)) {
        (Phase::Idle, _) if single => {
            "With one objective, the front is a single point. Its cost is drawn here as it improves."
        }
        (Phase::Idle, _) => {
            "A solution is on the front when no other is at least as good in every objective and better in one."
        }
        (Phase::Running, _) => "Looking for a first solution…",
        (_, Some(Status::Infeasible)) => "No solution satisfies all the constraints.",
        _ => "No solution yet.",
    };
    html! {
        <div class="invitation">
            if state.phase == Phase::Idle {
                <button type="button" class="button primary" onclick={on!(=> |_| if check_inputs() { app.run() })}>
                    { Icon::PLAY.html() }{ if single { "Find the optimum" } else { "Find the Pareto front" } }
                </button>
            }
            <p>{ text }</p>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct QualityProps {
    problem: Problem,
    record: Option<Record>,
    has_ended: bool,
}

#[function_component]
fn Quality(QualityProps { problem, record, has_ended }: &QualityProps) -> Html {
    let app = use_app();
    let Workspace { runs, references, .. } = use_store(&app.workspace);
    let others = record.iter().flat_map(|shown| comparable_runs(shown, &runs, problem.is_vmc));
    let measures = use_measures(
        problem,
        record.iter().cloned().collect(),
        others.collect(),
        references.clone(),
        *has_ended,
    );
    html! {
        <QualityCard class="quality" problem={problem.clone()} {measures} {references}
            runs={record.iter().map(|run| (run.id, run.settings.name().into(), 0)).collect::<Vec<_>>()}
            x_title={crate::page::measures::x_title(record.as_ref())}
            on_references={on!(=> |references| app.set_references(references))}/>
    }
}

#[function_component]
pub fn Results() -> Html {
    let app = use_app();
    let (workspace, state) = (use_store(&app.workspace), use_store(app.solver.state()));
    let (marked, filter) = ([use_state_eq(|| None), use_state_eq(|| None)], use_store(&app.filter));
    let (choices, is_choosing) = use_choices();
    let (suggestion, backdrop, record) =
        (use_mut_ref(Suggestion::default), step::use_backdrop(), state.record.as_ref());
    let bounds = crate::ui::plots::use_bounds(workspace.problem.as_ref(), record);
    let suggested = suggestion.borrow_mut().follow(&state, &filter);
    if is_first_visit(app) {
        return html! { <Welcome is_ready={workspace.problem.is_some()}/> };
    }
    let Some(problem) = workspace.problem else { return html! { <div class="results"/> } };

    let [hovered, pinned] =
        marked.each_ref().map(|choice| choice.and_then(|point: RunPoint| point.on_show(record, &filter)));
    let run = record.map_or(0, |record| record.id);
    let [on_hover, on_pin] = marked.each_ref().map(|choice| {
        on!(choice => |pick: Option<Pick>| choice.set(pick.filter(|pick| pick.series == 0).map(|pick| RunPoint { run, id: pick.id })))
    });
    // The selected point is known by its costs, which a link can carry and another run may reach too.
    let (dots, wanted) = (
        record.map(|record| record.front.clone()).unwrap_or_default(),
        signed(&problem.axes, &choices.point),
    );
    let selected =
        dots.iter().find(|dot| *dot.costs == *wanted && filter.admits(&dot.costs)).map(|dot| dot.id);
    let on_select = on!(dots, problem => |pick: Option<Pick>| {
        let dot = pick.filter(|pick| pick.series == 0).and_then(|pick| dots.by_id(pick.id));
        app.choose(|choices| choices.point = dot.map(|dot| signed(&problem.axes, &dot.costs)).unwrap_or_default())
    });
    let is_weighed = is_choosing || !choices.weights.is_empty();
    let suggested =
        if is_weighed { choices.best(&problem.axes, &dots).map(|best| dots[best].id) } else { suggested };
    let pick = |id: Option<u32>| id.map(|id| Pick { series: 0, id });
    let current = selected.or(suggested);
    let shown = hovered.or(current);

    let mut series = vec![Series { name: "Front".into(), kind: SeriesKind::Front(0), dots }];
    series
        .extend(workspace.references.front.as_ref().map(ReferenceFront::series).into_iter().chain(backdrop));
    series.extend(earlier_fronts(record, &workspace.runs));
    let marks =
        state.trace.as_ref().and_then(|trace| Some(trace.step.as_ref()?.marks.clone())).unwrap_or_default();
    let (single, stepping) = (problem.axes.len() == 1, state.trace.is_some());
    let (placeholder, badge) =
        (placeholder(app, &state, single), html! { <StatusBadge state={state.clone()}/> });
    let hint = match shown {
        Some(_) if pinned == shown => "Pinned. Choose another point to see the difference.",
        Some(_) if pinned.is_some() => "Compared with the pinned one",
        Some(_) if !single && selected.or(hovered).is_none() => {
            "Choose any point on the front to see another"
        }
        None if record.is_some_and(|record| !record.front.is_empty()) => "The plot’s filter admits no point",
        _ => "",
    };
    let to_pin = pick(current.filter(|_| pinned.is_none()));
    let tools = html! {
        <>
            if !stepping {
                <button type="button" class="button quiet" aria-expanded={is_choosing.to_string()}
                    onclick={on!(=> |_| app.choosing.update(|choosing| choosing.is_open ^= true))}>
                    { Icon::SLIDERS.html() }{ "Choose" }
                </button>
            }
            if !single {
                <IconButton icon={Icon::PIN} label="Pin this solution, to see how others differ from it" pressed={pinned.is_some()}
                    disabled={current.is_none()} onclick={on_pin.reform(move |_| to_pin)}/>
            }
        </>
    };
    let limits = record.and_then(|record| shading(&record.settings, &problem.axes));
    let overlays = [unexplored(record), Vec::from_iter(bounds), Vec::from_iter(limits)].concat();
    let on_search =
        on!(=> |worst: Worst| app.run_with(searching_within(&app.workspace.get().settings, &worst)));
    let plot = html! {
        if single {
            <CurvesPlot class="front" title="Progress" {placeholder} {badge}
                charts={Rc::from([cost_chart(&problem.axes[0], record)])}/>
        } else {
            <FrontPlot class="front" axes={problem.axes()} {series} {marks} {overlays} on_search={(!stepping).then_some(on_search)}
                searched={record.map(|record| worst_of_run(&record.settings)).unwrap_or_default()}
                selected={pick(if stepping { selected } else { current })} pinned={pick(pinned)}
                {on_select} {on_hover} filter={Some(filter)} on_filter={on!(=> |filter| app.set_filter(&filter))} {placeholder} {badge}/>
        }
    };
    let (is_choosing, refuted) =
        (is_choosing && !stepping, record.filter(|record| record.status == Status::Infeasible));
    let more = html! {
        <>
            if !single && !is_choosing { <Quality problem={problem.clone()} record={state.record.clone()} has_ended={!state.is_active() && !stepping}/> }
            <TiedSolution problem={problem.clone()} state={state.clone()} chosen={current} {hovered} {pinned} {tools} {hint}/>
        </>
    };
    html! {
        if stepping {
            <step::SteppedRun solver={app.solver.clone()} {problem} plot={Some(plot)} {more}
                title={Some(html! { <stepped::Title/> })} footer={html! { <stepped::Footer/> }}/>
        } else {
            <div class={classes!("results", single.then_some("single"), is_choosing.then_some("choosing"), refuted.map(|_| "refuted"))}>
                if let Some(record) = refuted {
                    <ConflictCard class="front" problem={problem.clone()} settings={(*record.settings).clone()}/>
                } else {
                    { plot }{ more }
                }
                if is_choosing { <ChoosePanel {problem} state={state.clone()} shown={current} {choices}/> }
            </div>
        }
    }
}
