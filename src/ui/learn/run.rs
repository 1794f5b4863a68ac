//! A page of a lesson on which the real algorithm is stepped through.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::failure;
use crate::page::run::Phase;
use crate::settings::Settings;
use crate::ui::app::use_app;
use crate::ui::browser::window;
use crate::ui::problem::Problem;
use crate::ui::solver::{Goal, Solver};
use crate::ui::step::SteppedRun;
use crate::ui::store::use_part;

/// The key of the step in the route's memory, which holds the algorithm's name, the step and the reader's choices.
const STEP: &str = "lesson-step";
/// A step is remembered once it has been on show for this long: browsers limit writes to the history.
const REST_MS: u32 = 350;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub settings: Settings,
    pub text: Html,
    pub actions: Html,
}

#[function_component]
pub fn RunPage(Props { problem, settings, text, actions }: &Props) -> Html {
    let (app, solver) = (use_app(), Solver::clone(&use_memo((), |()| Solver::default())));
    let name = settings.algorithm.name();
    use_effect_with(
        (solver.clone(), problem.clone(), settings.clone()),
        move |(solver, problem, settings)| {
            let memory = app
                .route
                .read()
                .memory
                .get(STEP)
                .and_then(|it| Some(it.strip_prefix(name)?.trim().to_owned()));
            let memory = memory.unwrap_or_default();
            let (step, choices) = memory.split_once(' ').unwrap_or((&memory, ""));
            solver.trace(
                problem,
                settings,
                choices.parse().unwrap_or_default(),
                Goal::Step(step.parse().unwrap_or(1)),
            );
        },
    );
    let (step, fault) = use_part(solver.state(), |state| {
        let fault = if let Phase::Failed(cause) = &state.phase { Some(cause.clone()) } else { None };
        (
            state
                .trace
                .as_ref()
                .filter(|trace| !trace.seeking)
                .map(|trace| format!("{} {}", trace.number, trace.choices)),
            fault,
        )
    });
    use_effect_with(step, move |step| {
        let timer = step
            .clone()
            .map(|step| Timeout::new(REST_MS, move || app.remember_here(STEP, &format!("{name} {step}"))));
        move || drop(timer)
    });
    // Once the reader steps, the run gets the whole screen.
    let summary = use_node_ref();
    let has_begun =
        use_part(solver.state(), |state| state.trace.as_ref().is_some_and(|trace| trace.target > 1));
    use_effect_with((summary.clone(), has_begun), |(summary, has_begun)| {
        if let (Some(summary), true) = (summary.cast::<web_sys::Element>(), has_begun) {
            window().scroll_by_with_x_and_y(0.0, summary.get_bounding_client_rect().bottom());
        }
    });
    html! {
        <>
            <section ref={summary} class="card finale" aria-label="Summary" data-testid="takeaway">
                <div class="prose">{ text.clone() }</div>
                <div class="stack">{ actions.clone() }</div>
            </section>
            if let Some(cause) = fault { { failure(&cause) } }
            <SteppedRun {solver} problem={problem.clone()}/>
        </>
    }
}
