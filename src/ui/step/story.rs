//! The sentence on the present step, and the ways to move through a run.

use std::rc::Rc;

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use super::frame::use_frame;
use super::keys::use_keys;
use super::play::{Prompt, Stepper};
use super::timeline::{Timeline, noun};
use super::{FORWARD, action};
use crate::format::step_table::Markup;
use crate::front::Status;
use crate::page::run::Trace;
use crate::page::stepping::{asks_an_oracle, is_at_end, milestone_kinds, narration};
use crate::replay::{Outline, Script};
use crate::settings::Algorithm;
use crate::trace::Milestone;
use crate::ui::glossary::defined;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::solver::{Goal, Solver};
use crate::ui::store::on;
use crate::ui::widgets::{Icon, Menu, Select};
use crate::worker::now;
use crate::worker::protocol::TABLE_ROWS;
use crate::worker::queries::OutlineRun;
use paretoscope_plot::count;

const SKIP: Icon = Icon("M5 6l7 6-7 6M12 6l7 6-7 6");
const BACK: Icon = Icon("M17 6l-8 6 8 6zM6 6v12");
const MORE: Icon = Icon("M4.5 12h1M11.5 12h1M18.5 12h1");

/// Milliseconds that a step stays.
const SPEEDS: [(&str, u32); 4] = [("Slow", 4000), ("Normal", 1800), ("Fast", 500), ("Fastest", 40)];
/// A skip gives up after this long: there may be no further point to find.
const LONGEST_SKIP_MS: f64 = 10_000.0;

/// What moves the run while the user does not.
#[derive(Clone, Copy, PartialEq)]
enum Playback {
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
    pub stepper: Stepper,
    pub trace: Trace,
    pub status: Status,
    pub title: Html,
    pub prompt: Option<Prompt>,
}

#[hook]
fn use_playback(solver: &Solver, trace: &Trace, pause: u32) -> UseStateHandle<Playback> {
    let playback = use_state_eq(|| Playback::Still);
    let (solver, handle, ended) = (solver.clone(), playback.clone(), is_at_end(trace));
    let milestone = trace.step.as_ref().and_then(|step| step.milestone);
    use_effect_with(
        (*playback, trace.number, trace.seeking, pause),
        move |&(playback, number, seeking, pause)| {
            let mut timer = None;
            match playback {
                _ if seeking => {}
                Playback::Playing if !ended => {
                    timer = Some(Timeout::new(pause, move || solver.seek(Goal::Step(number + 1))));
                }
                Playback::Skipping { kind, from, deadline }
                    if !ended
                        && number > from
                        && milestone.is_some_and(|met| met != kind)
                        && now() < deadline =>
                {
                    solver.seek(Goal::NextMilestone);
                }
                _ => handle.set(Playback::Still),
            }
            move || drop(timer)
        },
    );
    playback
}

async fn outline((problem, script): (Problem, Option<Script>)) -> Option<Outline> {
    problem.ask(OutlineRun(script?)).await.ok()
}

fn save_item(stepper: &Stepper, steps: u64, markup: Markup, name: &str) -> Html {
    let algorithm = stepper.position().map(|(_, script)| script.settings.name()).unwrap_or_default();
    let title = format!("{algorithm} on {}", stepper.problem.name);
    let first = steps.saturating_sub(TABLE_ROWS as u64) + 1;
    html! {
        <button type="button" class="menu-item" disabled={steps == 0}
            onclick={on!(stepper => |_| stepper.solver.save_steps(title.clone(), markup))}>
            { format!("Save steps {} to {} as a {name} table", count(first as usize), count(steps as usize)) }
        </button>
    }
}

#[function_component]
pub fn Story(Props { stepper, trace, status, title, prompt }: &Props) -> Html {
    let (solver, pause, frame) = (&stepper.solver, use_state(|| SPEEDS[1].1), use_frame());
    let playback = use_playback(solver, trace, *pause);
    let run = (stepper.problem.clone(), stepper.position().map(|(_, script)| script));
    let algorithm = run.1.as_ref().map_or(Algorithm::Auto, |script| script.settings.algorithm);
    let ahead = use_latest(run.clone(), outline).filter(|answer| answer.0 == run);
    let (milestones, last) = match ahead.as_ref().and_then(|answer| answer.1.as_ref()) {
        Some(outline) => (Rc::new(outline.milestones.clone()), Some(outline.last)),
        None => (trace.milestones.clone(), trace.last),
    };
    let (number, ended, moving) = (trace.number, is_at_end(trace), *playback != Playback::Still);
    let (is_asking, playing) = (matches!(prompt, Some(Prompt::Question(_))), trace.choices.playing);

    let forward = on!(playback, stepper => |()| { playback.set(Playback::Still); stepper.forward() });
    let back = on!(playback, stepper => |()| { playback.set(Playback::Still); stepper.back() });
    use_keys(forward.clone(), back.clone());
    let play = on!(playback, solver => |()| if moving {
        playback.set(Playback::Still);
        solver.pause()
    } else {
        solver.seek(Goal::Step(if ended { 1 } else { number + 1 }));
        playback.set(Playback::Playing)
    });
    let skip = |&kind: &Milestone| {
        let known = milestones.iter().find(|(at, met)| *at > trace.target && *met == kind).map(|next| next.0);
        let act = on!(playback, solver => |()| {
            solver.seek(known.map_or(Goal::NextMilestone, Goal::Step));
            let skipping = Playback::Skipping { kind, from: number, deadline: now() + LONGEST_SKIP_MS };
            playback.set(if known.is_some() { Playback::Still } else { skipping })
        });
        let testid = if kind == Milestone::Point { "next-point" } else { "next-milestone" };
        action("quiet", SKIP, &format!("Next {}", noun(kind)), testid, known.is_some() || last.is_none(), act)
    };
    let on_seek = on!(playback, solver => |step| {
        playback.set(Playback::Still);
        solver.seek(Goal::Step(step))
    });
    let place = match last {
        _ if ended => "End".into(),
        Some(last) => format!("Step {} of {}", count(number as usize), count(last as usize - 1)),
        None => format!("Step {}", count(number as usize)),
    };
    let is_chosen = !ended && trace.step.as_ref().is_some_and(|step| step.is_chosen);
    let steps = number - u64::from(ended);
    html! {
        <section class="card story" aria-label="Steps">
            <div class="step-bar">
                <div class="step-title">{ title.clone() }</div>
                <span class="badge live" data-testid="step-number" data-step={number.to_string()}
                    data-seeking={trace.seeking.to_string()}>{ place }</span>
                <div class="step-buttons">
                    { action("", BACK, "Back", "step-back", trace.target > u64::from(!playing), back) }
                    { action(if is_asking { "" } else { "primary" }, FORWARD, if is_asking { "Skip" } else { "Step" }, "step", true, forward) }
                    { action("quiet", if moving { Icon::PAUSE } else { Icon::PLAY }, if moving { "Hold" } else { "Play" }, "play", true, play) }
                    <Menu label="Speed and export" icon={MORE}>
                        <div class="menu-form">
                            <Select label="Speed of Play" value={pause.to_string()}
                                on_choose={on!(pause => |text: String| pause.set(text.parse().unwrap_or(*pause)))}>
                                for (name, pause) in SPEEDS { <option value={pause.to_string()}>{ name }</option> }
                            </Select>
                        </div>
                        { save_item(stepper, steps, Markup::Markdown, "Markdown") }
                        { save_item(stepper, steps, Markup::Latex, "LaTeX") }
                    </Menu>
                </div>
            </div>
            <div ref={frame} class="narration fitted" aria-live={if moving { "off" } else { "polite" }} aria-atomic="true">
                if is_chosen { <span class="badge good" data-testid="chosen">{ Icon::CHECK.html() }{ "Your choice" }</span> }
                if let Some(sentence) = narration(trace, *status) {
                    <p data-testid="narration">{ defined(sentence) }</p>
                } else {
                    <p>{ if trace.seeking { "Getting ready…" } else { "The run is about to begin." } }</p>
                }
            </div>
            <div class="story-controls">
                <Timeline value={trace.target} {last} furthest={trace.furthest} milestones={milestones.clone()} {on_seek}/>
                { for milestone_kinds(algorithm).iter().map(skip) }
                if asks_an_oracle(algorithm) {
                    <label class="switch">
                        <input type="checkbox" data-testid="play-oracle" checked={playing}
                            onchange={on!(playback, stepper => |_| { playback.set(Playback::Still); stepper.toggle_playing() })}/>
                        { "Be the oracle" }
                    </label>
                }
            </div>
            if let Some(Prompt::Note(note)) = prompt { <p class="muted" role="status" data-testid="turn-note">{ note }</p> }
        </section>
    }
}
