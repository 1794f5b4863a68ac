//! A page of a lesson: read, predict, and have the solver reveal the answer.

use yew::prelude::*;

use super::course::use_landing;
use super::exhibit::{Figure, InstanceText};
use crate::lesson::Lesson;
use crate::lesson::quiz::{Choice, Quiz};
use crate::ui::latest::use_latest;
use crate::ui::problem::Problem;
use crate::ui::step::{Checker, prose};
use crate::ui::store::on;
use crate::ui::widgets::{Icon, sentence};
use crate::worker::classroom::Inquiry;

#[derive(Clone, Default, PartialEq)]
pub struct Attempt {
    picked: Vec<usize>,
    /// Set once the answer is revealed.
    pub right: Option<bool>,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub lesson: &'static Lesson,
    pub page: usize,
    pub problem: Problem,
    pub attempt: Attempt,
    pub on_attempt: Callback<Attempt>,
    pub on_next: Callback<()>,
}

async fn pose((problem, lesson, page): (Problem, &'static Lesson, usize)) -> Result<Quiz, String> {
    problem.inquire(&Inquiry::Pose(lesson.name.into(), page)).await
}

fn choice(props: &Props, several: bool, index: usize, Choice { text, right, why }: &Choice) -> Html {
    let Props { attempt, on_attempt, .. } = props;
    let (checked, revealed) = (attempt.picked.contains(&index), attempt.right.is_some());
    let others = attempt.picked.iter().copied().filter(|&other| several && other != index);
    let picked: Vec<usize> = others.chain((!checked || !several).then_some(index)).collect();
    let onchange = on_attempt.reform(move |_| Attempt { picked: picked.clone(), right: None });
    let (class, verdict) = match (revealed, *right, checked) {
        (false, ..) | (true, false, false) => (None, None),
        (true, true, true) => (Some("right"), Some(("good", "Right"))),
        (true, true, false) => {
            (Some("right"), Some(if several { ("warn", "Missed") } else { ("good", "The answer") }))
        }
        (true, false, true) => (Some("wrong"), Some(("bad", "No"))),
    };
    html! {
        <label class={classes!("choice", class)}>
            <input type={if several { "checkbox" } else { "radio" }} name="prediction" {checked} disabled={revealed} {onchange}/>
            <span>{ prose(text) }</span>
            if let Some((tone, word)) = verdict { <span class={classes!("badge", tone)}>{ word }</span> }
            if revealed && !why.is_empty() { <small>{ prose(why) }</small> }
        </label>
    }
}

fn table(rows: &[Vec<String>]) -> Html {
    let Some((headings, rows)) = rows.split_first() else { return Html::default() };
    html! {
        <div class="overflow" tabindex="0" role="group" aria-label="The solver’s figures">
            <table class="table">
                <thead><tr>for heading in headings { <th scope="col" class="text">{ heading }</th> }</tr></thead>
                <tbody>for row in rows { <tr>for cell in row { <td class="text">{ prose(cell) }</td> }</tr> }</tbody>
            </table>
        </div>
    }
}

fn quiz(props: &Props, quiz: &Quiz) -> Html {
    let Props { attempt, on_attempt, on_next, lesson, page, .. } = props;
    let (revealed, can_reveal) = (attempt.right.is_some(), !attempt.picked.is_empty());
    let checked = Attempt { right: Some(quiz.is_answered_by(&attempt.picked)), ..attempt.clone() };
    // One button does both, so that the focus stays on it.
    let onclick = on!(on_attempt, on_next => |_| if revealed {
        on_next.emit(())
    } else if can_reveal {
        on_attempt.emit(checked.clone())
    });
    let label = match (revealed, page + 1 < lesson.pages.len()) {
        (false, _) => "Reveal the answer",
        (true, true) => "Next question",
        (true, false) => "Watch it run",
    };
    html! {
        <>
            <fieldset class="quiz" data-testid="quiz">
                <legend><span class="eyebrow">{ "Predict" }</span>{ prose(&quiz.prompt) }</legend>
                if quiz.several { <p class="muted">{ "Choose all that apply." }</p> }
                { for quiz.choices.iter().enumerate().map(|(index, it)| choice(props, quiz.several, index, it)) }
            </fieldset>
            <div role="status" class="outcome">
                if let Some(right) = attempt.right {
                    <div class={classes!("callout", right.then_some("good"))} data-testid="outcome" data-right={right.to_string()}>
                        { if right { Icon::CHECK } else { Icon::INFO }.html() }
                        <p><strong>{ if right { "The solver agrees. " } else { "Not quite. " } }</strong>{ prose(&quiz.explanation) }</p>
                    </div>
                }
            </div>
            if revealed { { table(&quiz.table) } }
            <div class="row">
                <button type="button" class="button primary" aria-disabled={(!can_reveal).to_string()} {onclick}
                    data-testid={if revealed { "continue" } else { "reveal" }}>{ label }</button>
            </div>
        </>
    }
}

#[function_component]
pub fn Question(props: &Props) -> Html {
    let &Props { lesson, page, ref problem, ref attempt, .. } = props;
    let (posed, heading) = (use_latest((problem.clone(), lesson, page), pose), use_landing());
    let (posed, text) = (posed.as_ref().map(|posed| &posed.1), &lesson.pages[page]);
    let shown = posed.and_then(|posed| posed.as_ref().ok());
    let exhibit = shown.map(|quiz| if attempt.right.is_some() { &quiz.after } else { &quiz.before });
    html! {
        <div class="lesson-page">
            <div class="lesson-column">
                <section class="card reading" aria-label="The lesson">
                    <h3 ref={heading} tabindex="-1">{ text.heading }</h3>
                    for paragraph in text.paragraphs { <p>{ prose(paragraph) }</p> }
                </section>
                <section class="card reading asking" aria-label="The question">{ match posed {
                    Some(Ok(posed)) => quiz(props, posed),
                    Some(Err(cause)) => html! { <p class="callout bad" role="alert">{ sentence(cause) }</p> },
                    None => html! { <p class="muted" role="status">{ "The solver is preparing the question…" }</p> },
                } }</section>
            </div>
            <div class="lesson-column">
                <Figure axes={problem.axes()} exhibit={exhibit.cloned().unwrap_or_default()}/>
                <InstanceText {lesson} problem={problem.clone()}/>
                if lesson.is_about_mcses() && page > 0 && attempt.right.is_some() {
                    <section class="card asking" aria-label="Check a set">
                        <div class="card-head"><h2>{ "Check a set of your own" }</h2></div>
                        <div class="card-body"><Checker problem={problem.clone()}/></div>
                    </section>
                }
            </div>
        </div>
    }
}
