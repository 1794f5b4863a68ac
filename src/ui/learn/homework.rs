//! The first and the last page of homework: the student's ID, and the file to hand in.

use std::collections::BTreeMap;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::course::{Reading, use_landing};
use super::progress::STUDENT;
use crate::page::lessons::{Attempt, HAND_IN};
use crate::page::notices::Tone;
use crate::page::words::{file_stem, sentence};
use crate::ui::app::use_app;
use crate::ui::browser::download;
use crate::ui::markup::passage;
use crate::ui::store::on;
use crate::ui::widgets::{Field, Icon};
use crate::worker::queries::WriteHandIn;
use crate::worker::wire::Content;
use paretoscope_course::homework::student_id;

#[derive(Properties, PartialEq)]
pub struct SignInProps {
    pub reading: Rc<Reading>,
}

#[function_component]
pub fn SignIn(SignInProps { reading }: &SignInProps) -> Html {
    let (app, typed) = (use_app(), use_state(String::new));
    let id = student_id(&typed).ok();
    let on_text = Callback::from({
        let typed = typed.clone();
        move |text: String| {
            typed.set(text.clone());
            student_id(&text).map(drop).map_err(|cause| sentence(&cause))
        }
    });
    let onsubmit = on!(id => |event: SubmitEvent| { event.prevent_default(); id.iter().for_each(|id| app.remember_here(STUDENT, id)) });
    html! {
        <form class="card reading narrow" {onsubmit}>
            <div class="prose">{ passage(&reading.outline.summary) }</div>
            <Field label="Your student ID" value={String::clone(&typed)} {on_text} testid="student-id"
                help="It draws your own instance, so type it just as your teacher knows it. Capitals do not matter."/>
            <p class="muted">{ "Your answers stay in this browser, under this ID. At the end you save them as a file, and hand that in." }</p>
            <div class="row"><button type="submit" class="button primary" aria-disabled={id.is_none().to_string()}>{ "Start" }</button></div>
        </form>
    }
}

#[derive(Properties, PartialEq)]
pub struct HandInProps {
    pub reading: Rc<Reading>,
    pub attempts: BTreeMap<usize, Attempt>,
    pub on_turn: Callback<usize>,
}

#[function_component]
pub fn HandIn(HandInProps { reading, attempts, on_turn }: &HandInProps) -> Html {
    let (app, heading, saved) = (use_app(), use_landing(true), use_state(|| None));
    let save = on!(reading, attempts, saved => |_| {
        let (reading, saved) = (reading.clone(), saved.clone());
        let answers = attempts.iter().map(|(&place, attempt)| (place, attempt.answer.clone())).collect();
        spawn_local(async move {
            let (outline, now) = (&reading.outline, String::from(js_sys::Date::new_0().to_iso_string()));
            let stem = format!("{} {}", outline.homework.as_deref().unwrap_or_default(), outline.student);
            let name = format!("{}{HAND_IN}.json", file_stem(&stem.replace('.', " ")));
            match app.lessons.ask(WriteHandIn(reading.lesson.clone(), answers, now)).await {
                Ok(file) => {
                    download(&name, &Content::new(file.as_bytes(), "application/json").0);
                    saved.set(Some(name));
                }
                Err(cause) => app.notify(Tone::Error, sentence(&cause)),
            }
        })
    });
    let row = |(place, (label, _)): (usize, &(String, bool))| {
        let answer = attempts.get(&place).map(|attempt| attempt.answer.join("; ")).unwrap_or_default();
        html! {
            <li class="kept">
                <span>if answer.is_empty() { <span class="badge warn">{ "No answer yet" }</span> } else { { answer } }</span>
                <button type="button" class="button quiet" onclick={on_turn.reform(move |_| place)}>{ label }</button>
            </li>
        }
    };
    html! {
        <section class="card reading narrow" aria-label="Hand in">
            <h3 ref={heading} tabindex="-1">{ "Your answers" }</h3>
            <ul class="plain-list answers">{ for reading.outline.pages.iter().enumerate().filter(|(_, page)| page.1).map(row) }</ul>
            <p>{ "Save the file, and send it as your teacher has asked. This page sends nothing. If you change an answer, save it again." }</p>
            <div class="row">
                <button type="button" class="button primary" data-testid="hand-in" onclick={save}>{ Icon::DOWNLOAD.html() }{ "Save the file to hand in" }</button>
            </div>
            <div role="status" class="outcome">
                if let Some(name) = &*saved { <p class="callout good">{ Icon::CHECK.html() }{ format!("Look for {name} among your downloads.") }</p> }
            </div>
        </section>
    }
}
