//! A page of a lesson: read, predict, and have the solver reveal the answer.

use std::rc::Rc;

use yew::prelude::*;

use super::course::{Reading, use_landing};
use super::exhibit::{Figure, instance_text, solve_link};
use super::quiz::Form;
use super::run::RunPage;
use super::{failure, waiting};
use crate::page::lessons::{Attempt, fingerprint, toggled};
use crate::ui::app::{App, use_app};
use crate::ui::latest::use_latest;
use crate::ui::markup::passage;
use crate::ui::step::{Checker, State};
use crate::ui::store::on;
use crate::worker::queries::WorkOutPage;
use paretoscope_course::quiz::{Answer, Costs, Page};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub reading: Rc<Reading>,
    pub place: usize,
    pub attempt: Attempt,
    pub on_attempt: Callback<Attempt>,
    /// `None` on the last page.
    pub on_next: Option<Callback<()>>,
    /// The address of the lesson after this one.
    pub next_lesson: Option<String>,
}

async fn work_out(
    app: App,
    (reading, place, answer): (Rc<Reading>, usize, Option<Answer>),
) -> Result<Rc<Page>, String> {
    app.lessons.ask(WorkOutPage(reading.lesson.clone(), place, answer)).await.map(Rc::new)
}

#[function_component]
pub fn LessonPage(props: &Props) -> Html {
    let Props { reading, place, attempt, on_attempt, on_next, next_lesson } = props;
    let Reading { outline, problem, .. } = &**reading;
    let (app, question) =
        (use_app(), (reading.clone(), *place, attempt.revealed.then(|| attempt.answer.clone())));
    let worked = use_latest(question, move |question| work_out(app, question));
    let page = worked.as_ref().and_then(|worked| worked.1.clone().ok());
    let heading = use_landing(page.is_some());
    let quiz = page.as_ref().and_then(|page| page.quiz.as_ref());
    let is_outdated = quiz.is_some_and(|quiz| attempt.is_outdated(outline, quiz));
    let question = quiz.map(|quiz| fingerprint(outline, quiz));
    let verdict = page.as_ref().and_then(|page| Some(page.reveal.as_ref()?.is_right));
    // A question that has changed since its answer was revealed is open again.
    let judged =
        Attempt { right: verdict.filter(|_| !is_outdated), revealed: !is_outdated, ..attempt.clone() };
    let (keep, is_revealed) = (on_attempt.clone(), attempt.revealed);
    use_effect_with(verdict, move |verdict| {
        verdict.iter().filter(|_| is_revealed).for_each(|_| keep.emit(judged.clone()))
    });

    let is_homework = outline.homework.is_some();
    let next_label = match outline.pages.get(place + 1) {
        Some((_, true)) => "Next question",
        Some((label, _)) => label,
        None => "Hand in",
    };
    let onward = match (on_next, next_lesson) {
        (Some(on_next), _) => html! {
            <button type="button" class="button primary" data-testid="continue" onclick={on_next.reform(drop)}>{ next_label }</button>
        },
        (_, Some(href)) => {
            html! { <a class="button" href={href.clone()} data-testid="next-lesson">{ "Next lesson" }</a> }
        }
        _ => Html::default(),
    };
    let page = match (page, worked.as_deref()) {
        (Some(page), _) => page,
        (_, Some((_, Err(cause)))) => {
            return html! { <>{ failure(&format!("this page cannot be shown: {cause}")) }<div class="row">{ onward }</div></> };
        }
        _ => return waiting("The solver is preparing this page…"),
    };
    let text = html! {
        <>
            <h3 ref={heading} tabindex="-1">{ &page.heading }</h3>
            { passage(&page.text) }
        </>
    };
    if let Some(settings) = &page.run {
        let actions = html! { <>{ onward }if !is_homework { { solve_link(&outline.source, settings) } }</> };
        return html! { <RunPage problem={problem.clone()} settings={settings.clone()} {text} {actions}/> };
    }
    let on_answer = on_attempt.reform(move |answer| Attempt { answer, question, ..Attempt::default() });
    let choices = page.quiz.iter().flat_map(|quiz| &quiz.choices);
    let points =
        choices.filter_map(|choice| Some((choice.costs.clone()?, attempt.answer.contains(&choice.key))));
    let (answer, is_open) = (attempt.answer.clone(), !attempt.revealed);
    let on_point = on!(page, on_answer => |costs: Costs| {
        let picked = page.quiz.as_ref().and_then(|quiz| Some((quiz, quiz.choices.iter().find(|it| it.costs.as_ref() == Some(&costs))?)));
        picked.filter(|_| is_open).inspect(|(quiz, choice)| on_answer.emit(toggled(quiz, &answer, &choice.key)))
    });
    let reveal = (!is_homework).then(
        || on!(attempt, on_attempt => |()| on_attempt.emit(Attempt { revealed: true, question, ..attempt.clone() })),
    );
    let step = page.quiz.as_ref().and_then(|quiz| quiz.step.as_ref());
    html! {
        <div class="lesson-page">
            <div class="lesson-column">
                <section class="card reading prose" aria-label="The lesson">
                    { text }
                    if page.quiz.is_none() { <div class="row">{ onward }</div> }
                </section>
            </div>
            <div class="lesson-column">
                if let Some((_, step)) = step { <State step={Some(Rc::new(step.clone()))}/> }
                <Figure axes={problem.axes()} exhibit={page.exhibit.clone()} pickable={points.collect::<Vec<_>>()} {on_point}/>
                <section class="card" aria-label="The instance">
                    <div class="card-head">
                        <h2>{ "The instance" }</h2>
                        if !is_homework { <div class="tools">{ solve_link(&outline.source, &outline.settings) }</div> }
                    </div>
                    <div class="card-body">{ instance_text(&outline.source) }<p class="muted">{ &problem.size }</p></div>
                </section>
                if page.checker {
                    <section class="card asking" aria-label="Check a set">
                        <div class="card-head"><h2>{ "Check a set of your own" }</h2></div>
                        <div class="card-body"><Checker problem={problem.clone()}/></div>
                    </section>
                }
            </div>
            if page.quiz.is_some() {
                <div class="lesson-column answering">
                    if let Some(quiz) = page.quiz.as_ref().filter(|_| is_outdated) {
                        <p class="callout warn" role="status" data-testid="outdated">
                            <span>{ format!("This question has changed since you answered “{}”. Answer it again. ", attempt.answer.join("; ")) }</span>
                            if quiz.unknown_choice(&attempt.answer).is_none() {
                                <button type="button" class="link" onclick={on!(attempt, on_answer => |_| on_answer.emit(attempt.answer.clone()))}>{ "Keep my answer" }</button>
                            }
                        </p>
                    }
                    <Form page={page.clone()} answer={attempt.answer.clone()} {on_answer} on_reveal={reveal}
                        on_next={on_next.clone()} next_label={next_label.to_owned()}/>
                </div>
            }
        </div>
    }
}
