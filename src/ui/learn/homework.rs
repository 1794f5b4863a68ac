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
use crate::ui::app::{App, use_app};
use crate::ui::browser::download;
use crate::ui::latest::use_latest;
use crate::ui::markup::passage;
use crate::ui::store::on;
use crate::ui::widgets::{Field, Icon};
use crate::worker::queries::{WorkOutPage, WriteHandIn};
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

const UNREADABLE: &str = "Not a number";

/// What is amiss with the answers, by page.
async fn doubts(
    app: App,
    (reading, attempts): (Rc<Reading>, BTreeMap<usize, Attempt>),
) -> BTreeMap<usize, &'static str> {
    let mut doubts = BTreeMap::new();
    for (place, attempt) in attempts {
        let page = app.lessons.ask(WorkOutPage(reading.lesson.clone(), place, None)).await;
        match page.ok().and_then(|page| page.quiz) {
            Some(quiz) if attempt.fault(&quiz).is_some() => doubts.insert(place, UNREADABLE),
            Some(quiz) if attempt.is_outdated(&reading.outline, &quiz) => {
                doubts.insert(place, "The question has changed")
            }
            _ => None,
        };
    }
    doubts
}

#[function_component]
pub fn HandIn(HandInProps { reading, attempts, on_turn }: &HandInProps) -> Html {
    let (app, heading, saved) = (use_app(), use_landing(true), use_state(|| None));
    let found = use_latest((reading.clone(), attempts.clone()), move |question| doubts(app, question));
    let doubt = |place: usize| found.as_ref().and_then(|found| found.1.get(&place).copied());
    let is_blocked = attempts.keys().any(|&place| doubt(place) == Some(UNREADABLE));
    let save = on!(reading, attempts, saved => |_| {
        let (reading, saved, attempts) = (reading.clone(), saved.clone(), attempts.clone());
        let answers = attempts.iter().map(|(&place, attempt)| (place, attempt.answer.clone())).collect();
        spawn_local(async move {
            if doubts(app, (reading.clone(), attempts)).await.values().any(|&doubt| doubt == UNREADABLE) {
                return;
            }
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
                if let Some(doubt) = doubt(place) { <span class="badge warn">{ doubt }</span> }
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
                <button type="button" class="button primary" data-testid="hand-in" aria-disabled={is_blocked.to_string()} onclick={save}>{ Icon::DOWNLOAD.html() }{ "Save the file to hand in" }</button>
            </div>
            <div role="status" class="outcome">
                if is_blocked { <p class="callout bad">{ "An answer cannot be read as a number. Mend it or leave it empty, and then save the file." }</p> }
                if let Some(name) = &*saved { <p class="callout good">{ Icon::CHECK.html() }{ format!("Look for {name} among your downloads.") }</p> }
            </div>
        </section>
    }
}
