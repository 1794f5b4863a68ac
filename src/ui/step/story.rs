//! The sentence on the present step, and the ways to move through a run.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::timeline::{Timeline, noun};
use super::{action, enumerates_mcses};
use crate::front::Status;
use crate::lesson::replay::Outline;
use crate::plot::count;
use crate::search::trace::Milestone;
use crate::settings::{Algorithm, Settings};
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::solver::{Goal, Solver, Trace};
use crate::ui::store::on;
use crate::ui::widgets::{Icon, Select};
use crate::worker::classroom::Inquiry;
use crate::worker::now;

const SKIP: Icon = Icon("M5 6l7 6-7 6M12 6l7 6-7 6");
const BOLT: Icon = Icon("M13 3L5 14h6l-1 7 8-11h-6z");

/// Milliseconds that a step stays.
const SPEEDS: [(&str, u32); 4] = [("Slow", 4000), ("Normal", 1800), ("Fast", 500), ("Fastest", 40)];
/// A skip gives up after this long: there may be no further point to find.
const LONGEST_SKIP_MS: f64 = 10_000.0;

/// What moves the run while the user does not.
#[derive(Clone, Copy, PartialEq)]
enum Pilot {
    Still,
    Playing,
    /// The solver halts at milestones of every kind, so this sends it on from the wrong ones.
    Skipping {
        kind: Milestone,
        from: u64,
        deadline: f64,
    },
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub solver: Solver,
    pub problem: Problem,
    pub settings: Settings,
    pub trace: Trace,
    pub status: Status,
    pub buttons: Html,
    pub flat_out: bool,
}

fn kinds(algorithm: Algorithm) -> &'static [Milestone] {
    match algorithm {
        Algorithm::Wpm1 => &[Milestone::Core, Milestone::Point],
        _ if enumerates_mcses(algorithm) => &[Milestone::Mcs, Milestone::Point],
        _ => &[Milestone::Point],
    }
}

fn is_at_end(trace: &Trace) -> bool {
    trace.last == Some(trace.number)
}

#[hook]
fn use_pilot(solver: &Solver, trace: &Trace, pause: u32) -> UseStateHandle<Pilot> {
    let pilot = use_state_eq(|| Pilot::Still);
    let (solver, handle, ended) = (solver.clone(), pilot.clone(), is_at_end(trace));
    let milestone = trace.step.as_ref().and_then(|step| step.milestone);
    use_effect_with((*pilot, trace.number, trace.seeking, pause), move |&(pilot, number, seeking, pause)| {
        let mut timer = None;
        match pilot {
            _ if seeking => {}
            Pilot::Playing if !ended => {
                timer = Some(Timeout::new(pause, move || solver.seek(Goal::Step(number + 1))));
            }
            Pilot::Skipping { kind, from, deadline }
                if !ended
                    && number > from
                    && milestone.is_some_and(|met| met != kind)
                    && now() < deadline =>
            {
                solver.seek(Goal::NextMilestone);
            }
            _ => handle.set(Pilot::Still),
        }
        move || drop(timer)
    });
    pilot
}

async fn outline((problem, settings): (Problem, Settings)) -> Option<Outline> {
    problem.inquire(&Inquiry::Outline(settings)).await.ok()
}

fn sentence(trace: &Trace, status: Status) -> Option<String> {
    let ending = match status {
        Status::Complete => "The run is over, and its result is proven.",
        Status::Infeasible => "The run is over: it is proven that there is no solution.",
        Status::Partial => "The run is over. Its solutions are valid, but nothing is proven.",
        Status::Unknown => "The run is over, with no solution and no proof that there is none.",
    };
    if is_at_end(trace) { Some(ending.into()) } else { Some(trace.step.as_ref()?.sentence.clone()) }
}

#[function_component]
pub fn Story(Props { solver, problem, settings, trace, status, buttons, flat_out }: &Props) -> Html {
    let pause = use_state(|| SPEEDS[1].1);
    let pilot = use_pilot(solver, trace, *pause);
    let ahead = use_latest((problem.clone(), settings.clone()), outline);
    let (milestones, last) = match ahead.as_ref().and_then(|answer| answer.1.as_ref()) {
        Some(outline) => (Rc::new(outline.milestones.clone()), Some(outline.last)),
        None => (trace.milestones.clone(), trace.last),
    };
    let (number, ended, moving) = (trace.number, is_at_end(trace), *pilot != Pilot::Still);

    let play = on!(pilot, solver => |()| if moving {
        pilot.set(Pilot::Still);
        solver.pause()
    } else {
        solver.seek(Goal::Step(if ended { 1 } else { number + 1 }));
        pilot.set(Pilot::Playing)
    });
    let skip = |&kind: &Milestone| {
        let known = milestones.iter().find(|(at, met)| *at > trace.target && *met == kind).map(|next| next.0);
        let act = on!(pilot, solver => |()| {
            solver.seek(known.map_or(Goal::NextMilestone, Goal::Step));
            let skipping = Pilot::Skipping { kind, from: number, deadline: now() + LONGEST_SKIP_MS };
            pilot.set(if known.is_some() { Pilot::Still } else { skipping })
        });
        let testid = if kind == Milestone::Point { "next-point" } else { "next-milestone" };
        action(SKIP, &format!("Next {}", noun(kind)), testid, known.is_some() || last.is_none(), act)
    };
    let on_seek = on!(pilot, solver => |step| {
        pilot.set(Pilot::Still);
        solver.seek(Goal::Step(step))
    });
    let place = match last {
        _ if ended => "End".into(),
        Some(last) => format!("Step {} of {}", count(number as usize), count(last as usize - 1)),
        None => format!("Step {}", count(number as usize)),
    };
    html! {
        <section class="card story" aria-label="Steps">
            <div class="narration" aria-live={if moving { "off" } else { "polite" }} aria-atomic="true">
                <span class="badge live" data-testid="step-number" data-step={number.to_string()}
                    data-seeking={trace.seeking.to_string()}>{ place }</span>
                if let Some(sentence) = sentence(trace, *status) {
                    <p data-testid="narration">{ sentence }</p>
                } else {
                    <p>{ if trace.seeking { "Getting ready…" } else { "No step has been reached yet." } }</p>
                }
            </div>
            <div class="story-controls">
                { buttons.clone() }
                { action(if moving { Icon::PAUSE } else { Icon::PLAY }, if moving { "Hold" } else { "Play" }, "play", true, play) }
                <Select label="Speed" value={pause.to_string()}
                    on_choose={on!(pause => |text: String| pause.set(text.parse().unwrap_or(*pause)))}>
                    for (name, pause) in SPEEDS { <option value={pause.to_string()}>{ name }</option> }
                </Select>
                { for kinds(settings.algorithm).iter().map(skip) }
                <Timeline value={trace.target} {last} furthest={trace.furthest} milestones={milestones.clone()} {on_seek}/>
                if *flat_out { { action(BOLT, "Flat out", "flat-out", !ended, on!(solver => |()| solver.resume())) } }
            </div>
        </section>
    }
}
