//! A whole lesson on one sheet: for paper, and as the editor's preview.

use std::rc::Rc;

use yew::prelude::*;

use super::exhibit::{PrintedFigure, instance_text};
use super::progress::STUDENT;
use super::quiz::{choices, instruction, verdict};
use super::{Opened, failure, waiting};
use crate::model::Axis;
use crate::page::lessons::lesson_title;
use crate::page::words::sentence;
use crate::ui::app::{App, use_app, use_sharing};
use crate::ui::browser::window;
use crate::ui::latest::use_latest;
use crate::ui::markup::phrase;
use crate::ui::settings_form::algorithm_label;
use crate::ui::step::State;
use crate::ui::store::{on, use_part};
use crate::ui::widgets::Field;
use crate::worker::queries::{LessonFor, WorkOutHandout};
use paretoscope_course::homework::student_id;
use paretoscope_course::quiz::{Exhibit, Handout, Kind, Page};
use paretoscope_plot::plural;

pub async fn work_out(
    app: App,
    (text, student, with_answers): (Rc<str>, String, bool),
) -> Result<Rc<Handout>, String> {
    app.lessons.ask(WorkOutHandout(LessonFor { text, student }, with_answers)).await.map(Rc::new)
}

#[hook]
pub fn use_student() -> String {
    let app = use_app();
    use_part(&app.route, |route| route.memory.get(STUDENT).cloned().unwrap_or_default())
}

/// Chooses whose variant of homework is shown.
pub fn student_field(app: App, student: &str) -> Html {
    let on_text = Callback::from(move |text: String| {
        let id = if text.trim().is_empty() {
            String::new()
        } else {
            student_id(&text).map_err(|cause| sentence(&cause))?
        };
        app.remember_here(STUDENT, &id);
        Ok(())
    });
    html! { <Field label="Variant of the student ID" value={student.to_owned()} {on_text} placeholder="a sample"/> }
}

fn section(
    axes: &Rc<[Axis]>,
    Page { heading, text, exhibit, quiz, run, reveal, .. }: &Page,
    is_homework: bool,
) -> Html {
    let pickable: Vec<_> = quiz
        .iter()
        .flat_map(|quiz| &quiz.choices)
        .filter_map(|it| Some((it.costs.clone()?, false)))
        .collect();
    html! {
        <section>
            <h3>{ heading }</h3>
            <div class="prose">{ phrase(text) }</div>
            if let Some(settings) = run {
                <p class="muted">{ format!("On screen, {} runs here step by step.", algorithm_label(settings.algorithm)) }</p>
            }
            if let Some((_, step)) = quiz.as_ref().and_then(|quiz| quiz.step.as_ref()) {
                <State step={Some(Rc::new(step.clone()))}/>
            } else if *exhibit != Exhibit::default() || !pickable.is_empty() {
                <PrintedFigure axes={axes.clone()} exhibit={exhibit.clone()} {pickable}/>
            }
            if let Some(quiz) = quiz {
                <div class="quiz">
                    <div class="prompt">{ phrase(&quiz.prompt) }if is_homework { { format!(" ({})", plural(quiz.marks as usize, "mark")) } }</div>
                    { instruction(quiz, reveal.is_some()) }
                    { choices(quiz, reveal.as_ref(), &[], None) }
                    if let Some(reveal) = reveal {
                        <p>{ verdict(quiz, reveal) }</p>
                    } else if quiz.kind == Kind::Number {
                        <p class="blank">{ "Answer:" }</p>
                    }
                </div>
            }
            if let Some(reveal) = reveal { <div class="prose explanation">{ phrase(&reveal.explanation) }</div> }
        </section>
    }
}

#[derive(Properties, PartialEq)]
pub struct SheetProps {
    pub handout: Rc<Handout>,
}

#[function_component]
pub fn Sheet(SheetProps { handout }: &SheetProps) -> Html {
    let Some(outline) = &handout.outline else { return Html::default() };
    let axes: Rc<[Axis]> = outline.axes.clone().into();
    html! {
        <article class="card sheet" data-testid="handout">
            <h2>{ &outline.title }</h2>
            if !outline.student.is_empty() { <p>{ format!("Student ID: {}", outline.student) }</p> }
            <div class="prose">{ phrase(&outline.summary) }</div>
            <div>{ instance_text(&outline.source) }</div>
            for page in &handout.pages { { section(&axes, page, outline.homework.is_some()) } }
        </article>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub opened: Opened,
}

#[function_component]
pub fn Printable(Props { opened }: &Props) -> Html {
    let (app, student, with_answers) = (use_app(), use_student(), use_state(|| false));
    let question = (opened.text.clone(), student.clone(), *with_answers);
    let worked = use_latest(question.clone(), move |question| work_out(app, question));
    use_sharing(opened.link(None));
    let handout = worked.as_ref().and_then(|worked| worked.1.clone().ok());
    let homework = handout.as_ref().and_then(|handout| Some(handout.outline.as_ref()?.homework.is_some()));
    let is_ready = handout.is_some() && worked.as_ref().is_some_and(|worked| worked.0 == question);
    let tools = html! {
        <>
            if homework == Some(true) { { student_field(app, &student) } }
            if !opened.hides_answers(homework != Some(false)) {
                <label class="switch">
                    <input type="checkbox" checked={*with_answers} onchange={on!(with_answers => |_| with_answers.set(!*with_answers))}/>
                    { "With answers" }
                </label>
            }
            <button type="button" class="button primary" disabled={!is_ready} onclick={on!(=> |_| window().print().ok())}>{ "Print" }</button>
        </>
    };
    html! {
        <div class="lesson printable">
            { opened.head(app, format!("Handout: {}", lesson_title(&opened.text)).into(), true, tools) }
            { match (handout, worked.as_deref()) {
                (Some(handout), _) => html! { <>for fault in &handout.faults { { failure(&fault.to_string()) } }<Sheet handout={handout.clone()}/></> },
                (_, Some((_, Err(cause)))) => failure(cause),
                _ => waiting("The solver is working the lesson out…"),
            } }
        </div>
    }
}
