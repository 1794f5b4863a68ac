//! Edits one of the user's own lessons, with its faults by line and a preview with all the answers.

use std::rc::Rc;

use gloo_timers::future::TimeoutFuture;
use yew::prelude::*;

use super::handout::{Sheet, student_field, use_student, work_out};
use super::{Opened, waiting};
use crate::format::ReadError;
use crate::page::drafts::{Mark, MarkKind};
use crate::page::lessons::lesson_title;
use crate::page::work::keys;
use crate::ui::app::{App, use_app, use_sharing};
use crate::ui::latest::use_latest;
use crate::ui::step::prose;
use crate::ui::store::on;
use crate::ui::widgets::{CodeEditor, Cursor, Marks};
use crate::worker::queries::TryVariants;

/// The variants wait for a pause in the typing, since the preview would have to wait for them.
const PAUSE_MS: u32 = 600;

/// How many variants of the homework passed, and the faults of the next.
async fn try_variants(question: Option<(App, String, Rc<str>)>) -> Option<(usize, Vec<ReadError>)> {
    let (app, name, text) = question?;
    TimeoutFuture::new(PAUSE_MS).await;
    app.work.read().get(&keys::lesson(&name)).filter(|now| **now == *text)?;
    app.lessons.ask(TryVariants(text)).await.ok()
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub name: String,
    pub opened: Opened,
}

#[function_component]
pub fn Editor(Props { name, opened }: &Props) -> Html {
    let (app, student, cursor) = (use_app(), use_student(), use_memo((), |()| Cursor::default()));
    let worked =
        use_latest((opened.text.clone(), student.clone(), true), move |question| work_out(app, question));
    use_sharing(opened.link(None));
    let is_current = worked.as_ref().is_some_and(|worked| worked.0.0 == opened.text);
    let mut faults = match worked.as_ref().map(|worked| &worked.1) {
        Some(Ok(handout)) => handout.faults.clone(),
        Some(Err(cause)) => vec![ReadError::whole(cause)],
        None => Vec::new(),
    };
    // While the text cannot be read at all, the last preview stays.
    let preview = use_mut_ref(|| None);
    if let Some(handout) =
        worked.as_ref().and_then(|worked| worked.1.clone().ok()).filter(|it| it.outline.is_some())
    {
        preview.replace(Some(handout));
    }
    let preview = preview.borrow().clone();
    let is_homework =
        preview.as_ref().and_then(|it| it.outline.as_ref()).is_some_and(|it| it.homework.is_some());
    let to_try =
        (is_homework && is_current && faults.is_empty()).then(|| (app, name.clone(), opened.text.clone()));
    let tried = use_latest(to_try.clone(), try_variants)
        .filter(|tried| tried.0 == to_try)
        .and_then(|tried| tried.1.clone());
    faults.extend(tried.iter().flat_map(|tried| tried.1.clone()));
    let marks =
        use_memo((faults.clone(), worked.as_ref().map(|worked| worked.0.0.clone())), |(faults, _)| {
            let mark = |ReadError { line, column, cause }: &ReadError| Mark {
                line: *line,
                column: *column,
                length: 0,
                kind: MarkKind::Error,
                text: cause.clone(),
            };
            Marks(faults.iter().map(mark).collect())
        });
    let fault = |mark: &Mark| {
        html! {
            <li>
                <button type="button" class="link" onclick={on!(cursor, mark => |_| cursor.go_to(&mark))}>{ format!("Line {}", mark.line.max(1)) }</button>
                { ": " }{ prose(&mark.text) }
            </li>
        }
    };
    let tools = html! {
        <>
            if is_homework { { student_field(app, &student) } }
            <div class="tools">
                <a class="button quiet" href="#/manual/lessons" target="_blank">{ "How to write one" }</a>
                <button type="button" class="button primary" onclick={Opened::turn_to(app, "")}>{ "Try it" }</button>
                { opened.menu(app, is_homework, Html::default()) }
            </div>
        </>
    };
    let status = match tried {
        _ if !is_current => "Working it out…".into(),
        Some((passed, _)) => {
            format!("No fault, in this variant and {passed} others. It is kept in this browser.")
        }
        None => "No fault. It is kept in this browser.".into(),
    };
    html! {
        <div class="lesson authoring">
            { opened.head(app, lesson_title(&opened.text).into(), false, tools) }
            <section class="card source" aria-label="The lesson's text">
                <CodeEditor label="The lesson in Markdown" value={opened.text.clone()} language="markdown" testid="lesson-text"
                    marks={Marks::clone(&marks)} cursor={Cursor::clone(&cursor)}
                    on_change={on!(name => |text: String| app.change(|work| work.put(&keys::lesson(&name), &text)))}/>
                <div role="status" class={classes!("callout", (!faults.is_empty()).then_some("bad"))} data-testid="lesson-faults">
                    if faults.is_empty() { { status } } else { <ul class="plain-list">{ for marks.0.iter().map(fault) }</ul> }
                </div>
            </section>
            <section class="preview" tabindex="0" aria-label="Preview, with the answers">
                { match preview {
                    Some(handout) => html! { <Sheet {handout}/> },
                    None if faults.is_empty() => waiting("The solver is working the lesson out…"),
                    None => waiting("The preview appears once the faults are mended."),
                } }
            </section>
        </div>
    }
}
