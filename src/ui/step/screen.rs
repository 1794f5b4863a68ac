//! A stepped run on one screen: the sentence, the listing, the state and the front. The rest unfolds below.

use std::rc::Rc;

use yew::prelude::*;

use super::inside::Inside;
use super::play::{Prompt, use_stepper};
use super::question::QuestionCard;
use super::story::Story;
use super::{Listing, State, use_feasible};
use crate::page::measures::cost_chart;
use crate::page::plot::unexplored;
use crate::page::run::Phase;
use crate::page::words::sentence;
use crate::ui::browser::matches_media;
use crate::ui::look::use_theme;
use crate::ui::plots::{CurvesPlot, FrontPlot};
use crate::ui::problem::Problem;
use crate::ui::settings_form::algorithm_label;
use crate::ui::solve::StatusBadge;
use crate::ui::solver::Solver;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::Icon;
use paretoscope_plot::{Series, SeriesKind};

#[derive(Properties, PartialEq)]
pub struct Props {
    /// It has been told to trace a run on `problem`.
    pub solver: Solver,
    pub problem: Problem,
    /// In place of the algorithm's name.
    #[prop_or_default]
    pub title: Option<Html>,
    /// In place of the plain plot of the front, with the class `front`.
    #[prop_or_default]
    pub plot: Option<Html>,
    /// Cards that unfold with the oracle's.
    #[prop_or_default]
    pub more: Html,
    /// Goes in the line below the screen.
    #[prop_or_default]
    pub footer: Html,
}

#[derive(Properties, PartialEq)]
struct PlotProps {
    solver: Solver,
    problem: Problem,
}

#[function_component]
fn Plot(PlotProps { solver, problem }: &PlotProps) -> Html {
    let state = use_store(solver.state());
    let record = state.record.as_ref();
    let feasible = use_feasible(record.map(|record| (problem.clone(), record.settings.migration_budget)));
    let badge = html! { <StatusBadge state={state.clone()}/> };
    if let [axis] = &problem.axes[..] {
        return html! { <CurvesPlot class="front" title="Progress" {badge} charts={Rc::from([cost_chart(axis, record)])}/> };
    }
    let dots = record.map(|record| record.front.clone()).unwrap_or_default();
    let front = Series { name: "Front".into(), kind: SeriesKind::Front(0), dots };
    let marks = state.trace.as_ref().and_then(|trace| Some(trace.step.as_ref()?.marks.clone()));
    html! {
        <FrontPlot class="front" axes={problem.axes()} {badge} marks={marks.unwrap_or_default()} overlays={unexplored(record)}
            series={[front].into_iter().chain(feasible).collect::<Vec<_>>()}
            placeholder={html! { <p class="invitation">{ "No solution yet." }</p> }}/>
    }
}

#[function_component]
pub fn SteppedRun(Props { solver, problem, title, plot, more, footer }: &Props) -> Html {
    let (state, stepper) = (use_store(solver.state()), use_stepper(solver, problem));
    // On a projector and on a phone, a step is all there is until more is asked for.
    let is_roomy = !use_theme().large && matches_media("(min-width: 52.01rem)");
    let (unfolded, rest) = (use_state(|| None), use_node_ref());
    use_effect_with((*unfolded, rest.clone()), |(_, rest)| {
        let asked_for = rest.cast::<web_sys::Element>().filter(|rest| rest.has_attribute("data-asked"));
        asked_for.inspect(|rest| rest.scroll_into_view_with_bool(true));
    });
    let (Some(trace), Some(record)) = (&state.trace, &state.record) else {
        let Phase::Failed(cause) = &state.phase else { return Html::default() };
        return html! { <p class="callout bad" role="alert">{ sentence(cause) }</p> };
    };
    let (algorithm, step, run) = (record.settings.algorithm, trace.step.clone(), record.id);
    let (prompt, is_unfolded) = (stepper.prompt(), unfolded.unwrap_or(is_roomy));
    let title = title.clone().unwrap_or_else(|| html! { <b>{ algorithm_label(algorithm) }</b> });
    html! {
        <div class="stepping">
            <div class="step-screen">
                <Story key={run} stepper={stepper.clone()} trace={trace.clone()} status={record.status} {title} prompt={prompt.clone()}/>
                if let Some(Prompt::Question(question)) = prompt {
                    <QuestionCard key={trace.target} {stepper} {question} chosen={trace.choices.made.get(&trace.target).cloned()}/>
                } else {
                    <Listing {algorithm} guided={record.settings.is_steered()} line={step.as_ref().map(|step| step.line)}/>
                    <State step={step.clone()}/>
                }
                { plot.clone().unwrap_or_else(|| html! { <Plot solver={solver.clone()} problem={problem.clone()}/> }) }
            </div>
            <div class="step-footer">
                <button type="button" class="button quiet" data-testid="step-more" aria-expanded={is_unfolded.to_string()}
                    onclick={on!(unfolded => |_| unfolded.set(Some(!is_unfolded)))}>
                    { Icon::CHEVRON.html() }{ "Details" }
                </button>
                { footer.clone() }
            </div>
            if is_unfolded {
                <div ref={rest} class="step-more" data-asked={unfolded.map(|_| "")}>
                    <Inside key={run} {algorithm} budget={record.settings.migration_budget} problem={problem.clone()} number={trace.number} {step}/>
                    { more.clone() }
                </div>
            }
        </div>
    }
}
