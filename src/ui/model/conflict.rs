//! Stands in for the front when there is no solution: the constraints that conflict, and those to drop.

use yew::prelude::*;

use super::findings::MCS_LESSON;
use super::{MOST_BYTES, open_and_run};
use crate::format::advice::Citation;
use crate::page::drafts::{MOST_LISTED, next_version};
use crate::page::words::sentence;
use crate::settings::Settings;
use crate::ui::app::use_app;
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::store::on;
use crate::ui::widgets::Icon;
use crate::worker::queries::{Explain, Explanation};
use crate::worker::wire::Content;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub problem: Problem,
    /// Those of the run that found no solution.
    pub settings: Settings,
    #[prop_or_default]
    pub class: Classes,
}

fn list(members: &[Citation], explanation: &Explanation, testid: &'static str) -> Html {
    let item = |member: &Citation| {
        let excerpt = explanation.excerpts.iter().find(|(line, _)| *line == member.line);
        html! { <li><span>{ member.to_string() }</span>if let Some((_, text)) = excerpt { <code>{ text }</code> }</li> }
    };
    html! {
        <ul class="plain-list constraints" data-testid={testid}>
            { for members.iter().take(MOST_LISTED).map(item) }
            if members.len() > MOST_LISTED {
                <li>{ format!("and {} more, which the JSON download lists", members.len() - MOST_LISTED) }</li>
            }
        </ul>
    }
}

#[function_component]
pub fn ConflictCard(Props { problem, settings, class }: &Props) -> Html {
    let (app, question) = (use_app(), (problem.clone(), settings.clone()));
    let answer = use_latest(question.clone(), |(problem, settings)| problem.ask(Explain(settings)))
        .filter(|answer| answer.0 == question);
    let can_edit = problem.text().size() <= MOST_BYTES && !app.route.read().embed;
    let is_limited = !settings.limits.is_empty();
    let explained = |explanation: &Explanation| {
        let diagnosis = &explanation.diagnosis;
        let dropped = diagnosis.correction.as_ref().map_or(&[][..], |set| &set.members);
        let mut unlocked = settings.clone();
        unlocked.locks.retain(|lock| dropped.iter().all(|member| member.name != Some(lock.to_string())));
        let unlocks = !dropped.is_empty() && unlocked.locks.len() + dropped.len() == settings.locks.len();
        let mended = explanation.mended.clone().filter(|_| can_edit);
        let drop_them = on!(problem, mended => |_| match &mended {
            Some(text) => open_and_run(app, next_version(&problem.name), Content::text(text)),
            None => {
                app.set_locks(unlocked.locks.clone());
                app.run()
            }
        });
        html! {
            <>
                <h3>{ diagnosis.conflict_heading() }</h3>
                { list(&diagnosis.conflict.members, explanation, "conflict-set") }
                <p class="muted">{ &explanation.domains }</p>
                <h3>{ diagnosis.correction_heading() }</h3>
                if let Some(correction) = &diagnosis.correction {
                    { list(dropped, explanation, "correction-set") }
                    <p class="muted">
                        { if correction.minimal { "That is a minimal correction set (MCS). " } else { "That is a correction set. " } }
                        { "There may be others, and a wrong number may be all that needs mending. " }
                        <a href={MCS_LESSON}>{ "The lesson on correction sets" }</a>{ " shows how the same idea finds fronts." }
                    </p>
                }
                <div class="row">
                    if can_edit {
                        <button type="button" class="button primary" onclick={on!(=> |_| app.edit())}>{ Icon::EDIT.html() }{ "Show in the text" }</button>
                    }
                    if unlocks || mended.is_some() {
                        <button type="button" class="button" onclick={drop_them}>
                            { if unlocks { "Unlock and solve again" } else { "Drop and solve again" } }
                        </button>
                    }
                </div>
            </>
        }
    };
    html! {
        <section class={classes!("card", "conflict", class.clone())} aria-label="Why there is no solution" data-testid="conflict">
            <div class="card-head"><h2>{ if is_limited { "No solution is within the limits" } else { "No solution satisfies all the constraints" } }</h2></div>
            <div class="card-body stack" tabindex="0" role="group" aria-label="The conflict" aria-live="polite">
                { match answer.as_ref().map(|answer| &answer.1) {
                    None => html! { <p class="muted">{ "Looking for the constraints that conflict…" }</p> },
                    Some(Ok(Some(explanation))) => explained(explanation),
                    Some(Ok(None)) if is_limited => html! { <p>{ "That is proven. No small set of constraints was found that explains it." }</p> },
                    Some(Ok(None)) => html! { <p>{ "The search for the constraints that conflict has a limit, and found no small set within it." }</p> },
                    Some(Err(cause)) => html! { <p class="callout bad">{ sentence(cause) }</p> },
                } }
            </div>
        </section>
    }
}
