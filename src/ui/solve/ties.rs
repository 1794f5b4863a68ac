//! Steps through the solutions that have the same costs as the chosen point.

use std::rc::Rc;

use yew::prelude::*;

use crate::front::Status;
use crate::model::Point;
use crate::page::parts::ties_in_words;
use crate::page::run::{Phase, RunState};
use crate::page::words::sentence;
use crate::settings::Settings;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::solution::SolutionCard;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, IconButton};
use crate::worker::queries::{FindTies, TieList};
use crate::worker::wire::Packed;

type Held = Rc<Packed<Point>>;
type Question = Option<(Problem, Held, Rc<Settings>, Status)>;

struct TieStepper {
    /// The tie to show in place of the point's own solution.
    tie: Option<Held>,
    /// The button that opens the stepper, and the stepper itself.
    toggle: Html,
    bar: Html,
}

async fn find(question: Question) -> Option<Result<(Vec<Held>, TieList), String>> {
    let (problem, point, settings, status) = question?;
    let list = problem.ask(FindTies(point, Packed::new(&*settings), status)).await;
    Some(list.map(|list| (list.others.iter().cloned().map(Rc::new).collect(), list)))
}

/// It is open at first if the run was asked for ties.
#[hook]
fn use_ties(problem: &Problem, state: &RunState, chosen: Option<u32>) -> TieStepper {
    // The search can take seconds, so it has a worker of its own. That starts with the first question.
    let apart = use_memo(problem.clone(), Problem::apart);
    let (toggled, stepped) = (use_state_eq(|| None), use_state(|| (None::<Held>, 0)));
    let record = state.record.as_ref().filter(|_| state.phase != Phase::Running && state.trace.is_none());
    let point = record.zip(chosen).and_then(|(record, id)| record.point(id));
    let is_open = point.is_some() && toggled.unwrap_or(record.is_some_and(|run| run.settings.ties.is_some()));
    let question: Question = record
        .zip(point.clone())
        .filter(|_| is_open)
        .map(|(record, point)| (Problem::clone(&apart), point, record.settings.clone(), record.own_status()));
    let answer = use_latest(question.clone(), find).filter(|answer| answer.0 == question);
    let (place, found) =
        (if stepped.0 == point { stepped.1 } else { 0 }, answer.as_ref().and_then(|it| it.1.as_ref()));
    let ties = found.and_then(|found| found.as_ref().ok()).map_or(&[][..], |(ties, _)| ties);
    let place = place.min(ties.len());
    let step = |icon, label: &'static str, by: usize| {
        let next = (point.clone(), (place + by) % (ties.len() + 1));
        html! { <IconButton {icon} {label} onclick={on!(stepped => |_| stepped.set(next.clone()))}/> }
    };
    let words = match found {
        None => "Looking for other solutions with these costs…".into(),
        Some(Ok((_, list))) => ties_in_words(list, place),
        Some(Err(cause)) => sentence(cause),
    };
    TieStepper {
        tie: place.checked_sub(1).map(|before| ties[before].clone()),
        toggle: html! {
            <IconButton icon={Icon::COPIES} label="Other solutions with the same costs" pressed={is_open}
                disabled={point.is_none()} onclick={on!(toggled => |_| toggled.set(Some(!is_open)))}/>
        },
        bar: html! {
            if is_open {
                <div class="ties" data-testid="ties">
                    <p role="status">{ words }</p>
                    if !ties.is_empty() {
                        { step(Icon::LEFT, "Previous solution with these costs", ties.len()) }
                        { step(Icon::RIGHT, "Next solution with these costs", 1) }
                    }
                </div>
            }
        },
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    pub state: RunState,
    /// The points that are chosen, pointed at, and pinned.
    pub chosen: Option<u32>,
    pub hovered: Option<u32>,
    pub pinned: Option<u32>,
    pub hint: AttrValue,
    pub tools: Html,
}

/// The card with the solution on show. A tie is compared with the point's own solution, unless another is pinned.
#[function_component]
pub fn TiedSolution(Props { problem, state, chosen, hovered, pinned, hint, tools }: &Props) -> Html {
    let TieStepper { tie, toggle, bar } = use_ties(problem, state, *chosen);
    let (shown, point) = (hovered.or(*chosen), |id: Option<u32>| state.record.as_ref()?.point(id?));
    let (tie, pinned) = (tie.filter(|_| shown == *chosen), point(pinned.filter(|_| *pinned != shown)));
    let hint =
        if tie.is_some() && pinned.is_none() { "Compared with the first".into() } else { hint.clone() };
    let other = pinned.or(point(shown).filter(|_| tie.is_some()));
    html! {
        <SolutionCard class="solution" problem={problem.clone()} point={tie.or(point(shown))} {other} {hint}
            tools={html! { <>{ tools.clone() }{ toggle }</> }} {bar}/>
    }
}
