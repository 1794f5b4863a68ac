//! The inside of an oracle call: its trail by level, and each conflict with what was learned from it.

use std::rc::Rc;

use yew::prelude::*;

use super::Checker;
use super::constraints::HardConstraints;
use super::graph::implication_graph;
use crate::settings::Algorithm;
use crate::trace::{Assigned, Cause, Conflict, OracleCall, Step};
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::Segmented;
use paretoscope_plot::plural;

const CONFLICTS: [&str; 6] = ["Conflict 1", "2", "3", "4", "5", "6"];

#[derive(Properties, PartialEq)]
pub struct Props {
    pub algorithm: Algorithm,
    pub problem: Problem,
    /// The run's migration budget.
    pub budget: f64,
    pub number: u64,
    pub step: Option<Rc<Step>>,
}

/// A class for the way in which a literal came onto the trail.
pub fn origin(entry: &Assigned) -> &'static str {
    match entry.cause {
        Cause::Assumed => "assumed",
        Cause::Decided => "decided",
        Cause::Implied(_) => "forced",
    }
}

fn names(trail: &[Assigned], places: &[usize]) -> String {
    let named = places.iter().filter_map(|&place| trail.get(place));
    named.map(|entry| entry.literal.as_str()).collect::<Vec<_>>().join(", ")
}

fn reason(trail: &[Assigned], entry: &Assigned) -> String {
    match &entry.cause {
        Cause::Assumed => "assumed by the algorithm".into(),
        Cause::Decided => "decided by the oracle".into(),
        Cause::Implied(causes) if causes.is_empty() => "forced by the constraints alone".into(),
        Cause::Implied(causes) => format!("forced by {}", names(trail, causes)),
    }
}

fn levels(trail: &[Assigned]) -> Html {
    html! {
        <div class="trail" data-testid="trail">
            <h3>{ "Trail, by decision level" }</h3>
            if trail.is_empty() { <p class="muted">{ "Nothing is assigned." }</p> }
            <div class="levels">
                for level in trail.chunk_by(|a, b| a.level == b.level) {
                    <ul class="tokens" aria-label={format!("Level {}", level[0].level)}>
                        <li class="level" aria-hidden="true">{ level[0].level }</li>
                        for entry in level {
                            <li class={classes!("token", origin(entry))} title={reason(trail, entry)}>{ &entry.literal }</li>
                        }
                    </ul>
                }
            </div>
        </div>
    }
}

/// The implication graph in words.
fn reasons(trail: &[Assigned]) -> Html {
    html! {
        <details class="fold">
            <summary>{ "As a table" }</summary>
            <table class="table">
                <thead><tr>
                    <th scope="col">{ "Level" }</th>
                    <th scope="col" class="text">{ "Literal" }</th>
                    <th scope="col" class="text">{ "Why" }</th>
                </tr></thead>
                <tbody>
                    for entry in trail {
                        <tr><td>{ entry.level }</td><td class="text">{ &entry.literal }</td><td class="text">{ reason(trail, entry) }</td></tr>
                    }
                </tbody>
            </table>
        </details>
    }
}

fn lesson_of(Conflict { trail, clash, learned, backjump_level }: &Conflict) -> Html {
    let blame = match clash.len() {
        0 => "What this call demands cannot hold. ".into(),
        1 => format!("{} goes against what this call demands. ", names(trail, clash)),
        _ => format!("Together, {} go against what this call demands. ", names(trail, clash)),
    };
    html! {
        <p data-testid="learned">
            { blame }
            if learned.is_empty() {
                { "No decision is left to undo, so the answer is no." }
            } else {
                { "The oracle learns " }<code class="learned">{ learned }</code>
                { format!(" and jumps back to level {backjump_level}.") }
            }
        </p>
    }
}

#[derive(Properties, PartialEq)]
struct CallProps {
    number: u64,
    step: Rc<Step>,
}

fn headline(call: &OracleCall, number: u64) -> String {
    match (call.total_conflicts as usize, call.conflicts.len()) {
        (0, _) => format!("The call at step {number} met no conflict."),
        (all, shown) if shown < all => {
            format!("The call at step {number} met {all} conflicts; these are the first.")
        }
        (all, _) => format!("The call at step {number} met {}.", plural(all, "conflict")),
    }
}

#[function_component]
fn Call(CallProps { number, step }: &CallProps) -> Html {
    let chosen = use_state(|| 0);
    let Some(call) = &step.inside else { return Html::default() };
    let shown = call.conflicts.len().min(CONFLICTS.len());
    let conflict = call.conflicts[..shown].get(*chosen);
    let trail = conflict.map_or(&call.trail, |conflict| &conflict.trail);
    html! {
        <div class="stack">
            <div class="spread">
                <p class="muted">{ headline(call, *number) }</p>
                if shown > 0 {
                    <Segmented label="Moment of the call" options={[&CONFLICTS[..shown], &["Return"]].concat()}
                        chosen={*chosen} on_choose={on!(chosen => |index| chosen.set(index))}/>
                }
            </div>
            { conflict.map(lesson_of) }
            { implication_graph(trail, conflict) }
            { levels(trail) }
            if !trail.is_empty() {
                <ul class="tokens legend" aria-label="Kinds of literal">
                    <li class="token assumed">{ "assumed" }</li>
                    <li class="token decided">{ "decided" }</li>
                    <li class="token forced">{ "forced" }</li>
                    if conflict.is_some_and(|conflict| !conflict.learned.is_empty()) {
                        <li class="token blamed">{ "negated in the learned constraint" }</li>
                    }
                </ul>
                { reasons(trail) }
            }
        </div>
    }
}

#[function_component]
pub fn Inside(Props { algorithm, problem, budget, number, step }: &Props) -> Html {
    let (tab, latest) = (use_state(|| 0), use_mut_ref(|| (0, None::<(u64, Rc<Step>)>)));
    // A call stays on show until the next, but only along consecutive steps: a jump may pass over others.
    let (seen, earlier) = latest.borrow().clone();
    let earlier = earlier.filter(|_| (seen..=seen + 1).contains(number));
    let fresh = step.clone().filter(|step| step.inside.is_some()).map(|step| (*number, step));
    let call = fresh.or(earlier);
    latest.replace((*number, call.clone()));
    if algorithm.is_stochastic() {
        return Html::default();
    }
    // Every placement is an MCS, so there is no set to check.
    let has_checker = algorithm.enumerates_mcses() && !problem.is_vmc;
    let options =
        ["Inside a call", "Hard constraints", "Check a set"][..2 + usize::from(has_checker)].to_vec();
    html! {
        <section class="card inside" aria-label="Oracle" data-testid="inside">
            <div class="card-head">
                <h2>{ "Oracle" }</h2>
                <div class="tools">
                    <Segmented label="Oracle view" {options} chosen={*tab} on_choose={on!(tab => |index| tab.set(index))}/>
                </div>
            </div>
            <div class="card-body" tabindex="0" role="group" aria-label="The oracle’s work">{ match call {
                _ if *tab == 1 => html! { <HardConstraints problem={problem.clone()} budget={*budget}/> },
                _ if *tab == 2 => html! { <Checker problem={problem.clone()}/> },
                Some((number, step)) => html! { <Call key={number} {number} {step}/> },
                None => html! {
                    <p class="empty">
                        { "No call to show at this step. The oracle’s reasoning appears here with its answers, on instances of up to 64 variables." }
                    </p>
                },
            } }</div>
        </section>
    }
}
