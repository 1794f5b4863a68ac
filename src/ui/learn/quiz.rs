//! A question's inputs, and the verdict on its answer.

use std::rc::Rc;

use yew::prelude::*;

use crate::page::lessons::{choice_verdict, toggled};
use crate::trace::listing;
use crate::ui::browser::value_of;
use crate::ui::markup::{passage, phrase};
use crate::ui::step::prose;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, use_id};
use paretoscope_course::quiz::{Answer, Choice, Kind, Page, Quiz, Reveal, typed_number};
use paretoscope_plot::plural;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub page: Rc<Page>,
    pub answer: Answer,
    pub on_answer: Callback<Answer>,
    /// `None` in homework.
    pub on_reveal: Option<Callback<()>>,
    pub on_next: Option<Callback<()>>,
    pub next_label: String,
}

/// What the reader has to do, and for `predict` the step that is shown.
pub fn instruction(quiz: &Quiz, is_revealed: bool) -> Html {
    html! {
        if let Some((_, step)) = quiz.step.as_ref().filter(|_| !is_revealed) {
            <blockquote data-testid="shown-step"><strong>{ format!("Line {}. ", step.line + 1) }</strong>{ prose(&step.sentence) }</blockquote>
        } else if quiz.kind == Kind::ChooseAll {
            <p class="muted">{ "Choose all that apply." }</p>
        }
    }
}

/// The choices, with the reasons once they are revealed. Without `on_answer` they cannot be changed.
pub fn choices(
    quiz: &Quiz,
    reveal: Option<&Reveal>,
    answer: &[String],
    on_answer: Option<(&str, &Callback<Answer>)>,
) -> Html {
    let several = quiz.kind.takes_several();
    let lines = quiz.step.as_ref().map(|(settings, _)| listing(settings.algorithm)).unwrap_or_default();
    let choice = |(place, Choice { key, text, .. }): (usize, &Choice)| {
        let (truth, checked) = (reveal.map(|reveal| &reveal.choices[place]), answer.contains(key));
        let (class, verdict) =
            choice_verdict(truth.map(|truth| truth.0), checked, several && on_answer.is_some());
        let after = toggled(quiz, answer, key);
        let onchange = on_answer.map(|(_, on_answer)| on_answer.reform(move |_: Event| after.clone()));
        let depth = lines.get(place).map(|line| ((line.len() - line.trim_start().len()) / 2).to_string());
        let is_current = reveal.is_none() && quiz.step.as_ref().is_some_and(|(_, step)| step.line == place);
        html! {
            <label class={classes!("choice", class, is_current.then_some("current"))} data-depth={depth}>
                <input type={if several { "checkbox" } else { "radio" }} name={on_answer.map(|it| it.0.to_owned())} {checked}
                    disabled={reveal.is_some() || on_answer.is_none()} {onchange}/>
                <span>{ phrase(text) }</span>
                if let Some((tone, word)) = verdict { <span class={classes!("badge", tone)}>{ word }</span> }
                if is_current { <span class="badge">{ "Now" }</span> }
                if let Some((_, why)) = truth.filter(|truth| !truth.1.is_empty()) { <small>{ phrase(why) }</small> }
            </label>
        }
    };
    let class = match quiz.kind {
        Kind::PickPoints | Kind::PickLiterals => Some("picks"),
        Kind::Predict => Some("listed"),
        _ => None,
    };
    html! { <div class={classes!("choices", class)}>{ for quiz.choices.iter().enumerate().map(choice) }</div> }
}

/// The answer in words where the choices do not show it, and the feedback.
pub fn verdict(quiz: &Quiz, reveal: &Reveal) -> Html {
    html! {
        <>
            if quiz.kind == Kind::Number { { "The answer is " }{ phrase(&reveal.answer) }{ ". " } }
            { phrase(&reveal.feedback) }
        </>
    }
}

#[function_component]
pub fn Form(Props { page, answer, on_answer, on_reveal, on_next, next_label }: &Props) -> Html {
    let id = use_id();
    let (Some(quiz), reveal) = (&page.quiz, page.reveal.as_ref()) else { return Html::default() };
    let typed = answer.first().filter(|_| quiz.kind == Kind::Number);
    let fault = typed.and_then(|text| typed_number(text).err());
    let reading = typed.filter(|text| text.contains(',')).and_then(|text| typed_number(text).ok());
    let reading = reading.map(|number| format!("Read as {number}."));
    let (testid, label, action) = match on_reveal.as_ref().filter(|_| reveal.is_none()) {
        Some(on_reveal) => {
            ("reveal", "Reveal the answer", Some(on_reveal).filter(|_| !answer.is_empty() && fault.is_none()))
        }
        None => ("continue", &**next_label, on_next.as_ref().filter(|_| fault.is_none())),
    };
    // One button does both, so that the focus stays on it.
    let act = action.cloned().unwrap_or_default();
    let onsubmit = on!(=> |event: SubmitEvent| { event.prevent_default(); act.emit(()) });
    let oninput = on_answer
        .reform(|event: InputEvent| Some(value_of(&event)).into_iter().filter(|it| !it.is_empty()).collect());
    let eyebrow = if on_reveal.is_some() { "Predict".into() } else { plural(quiz.marks as usize, "mark") };
    html! {
        <form class="card reading asking" aria-label="The question" {onsubmit}>
            <fieldset class="quiz" data-testid="quiz">
                <legend><span class="eyebrow">{ eyebrow }</span>{ passage(&quiz.prompt) }</legend>
                { instruction(quiz, reveal.is_some()) }
                if quiz.kind == Kind::PickPoints && reveal.is_none() { <p class="muted">{ "Tap them on the plot, or here." }</p> }
                if quiz.kind == Kind::Number {
                    <div class="field">
                        <label for={&id}>{ "Your answer" }</label>
                        <input id={&id} type="text" maxlength="40" autocomplete="off" value={typed.cloned().unwrap_or_default()} {oninput}
                            readonly={reveal.is_some()} aria-invalid={fault.is_some().to_string()} aria-describedby={format!("{id}-note")}/>
                        <small id={format!("{id}-note")} class={classes!(fault.map(|_| "fault"))}>{ fault.map(String::from).or(reading) }</small>
                    </div>
                } else {
                    { choices(quiz, reveal, answer, Some((&id, on_answer))) }
                }
            </fieldset>
            <div role="status" class="outcome">
                if let Some(reveal) = reveal {
                    <div class={classes!("callout", reveal.is_right.then_some("good"))} data-testid="outcome" data-right={reveal.is_right.to_string()}>
                        { if reveal.is_right { Icon::CHECK } else { Icon::INFO }.html() }
                        <p><strong>{ if reveal.is_right { "The solver agrees. " } else { "Not quite. " } }</strong>{ verdict(quiz, reveal) }</p>
                    </div>
                    <div class="prose">{ passage(&reveal.explanation) }</div>
                }
            </div>
            if testid == "reveal" || on_next.is_some() {
                <div class="row">
                    <button type="submit" class="button primary" aria-disabled={action.is_none().to_string()} data-testid={testid}>{ label }</button>
                </div>
            }
        </form>
    }
}
