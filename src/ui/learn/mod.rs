//! The Learn view: the list of lessons, and the one that is open. A worker reads lessons and works out their
//! answers, so these components only draw what they are given.

mod contents;
mod course;
mod editor;
mod exhibit;
mod handout;
mod head;
mod homework;
mod marking;
mod page;
mod progress;
mod quiz;
mod run;

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::app::{App, use_app, use_work};
use super::latest::use_latest;
use super::store::use_store;
use crate::format::link::{Link, Part};
use crate::page::lessons::Dropped;
use crate::page::notices::Tone;
use crate::page::route::{Route, View};
use crate::page::words::sentence;
use crate::page::work::keys;
use crate::worker::queries::DecodeLesson;
use crate::worker::wire::Content;

/// The key in the route's memory of what is being done with the lesson, and its values.
const MODE: &str = "mode";
const EDIT: &str = "edit";
const PRINT: &str = "print";
const MARK: &str = "mark";

/// Where a lesson's text comes from.
#[derive(Clone, PartialEq)]
enum Origin {
    BuiltIn(String),
    /// Kept in this browser under this name.
    Own(String),
    Linked,
}

#[derive(Clone, PartialEq)]
struct Opened {
    origin: Origin,
    text: Rc<str>,
    embed: bool,
}

impl Opened {
    /// What Share makes a link of.
    fn link(&self, page: Option<usize>) -> Link {
        let link = Link { step: page.map(|page| page as u32 + 1), ..Link::default() };
        match &self.origin {
            Origin::BuiltIn(name) => Link { lesson: Some(name.clone()), ..link },
            _ => Link { parts: [(Part::Lesson, self.text.to_string())].into(), ..link },
        }
    }
}

fn address(name: &str) -> String {
    format!("#/learn/{name}")
}

/// Opens a text as one of the user's own lessons.
fn open_text(app: App, text: &str, mode: &str) {
    app.go(Some(&address(&app.change(|work| work.add_lesson(text)))), &[(MODE, mode)]);
}

fn linked_text(route: &Route) -> Option<&str> {
    Some(route.link.as_ref()?.parts.get(&Part::Lesson)?)
}

fn waiting(text: &str) -> Html {
    html! { <p class="empty" role="status">{ text }</p> }
}

fn failure(cause: &str) -> Html {
    html! { <p class="callout bad" role="alert">{ sentence(cause) }</p> }
}

/// Takes files that were dropped or chosen, if they are a lesson or hand-ins.
pub fn take_files(app: App, mut files: Vec<File>) -> bool {
    let route = app.route.get();
    // Homework from a link is a student's, so only the user's own lessons can be marked against.
    let is_own = |name: &String| linked_text(&route).is_none() && app.work.read().has(&keys::lesson(name));
    let has_lesson = route.view == View::Learn && route.page.as_ref().is_some_and(is_own);
    let is_marking = has_lesson && route.memory.get(MODE).is_some_and(|mode| mode == MARK);
    match Dropped::of(&files.iter().map(File::name).collect::<Vec<_>>(), is_marking) {
        Dropped::Lesson { place, with_hand_ins } => {
            open_file(app, files.remove(place), if with_hand_ins { files } else { Vec::new() })
        }
        Dropped::HandIns if has_lesson => {
            if !is_marking {
                app.go(None, &[(MODE, MARK)]);
            }
            app.hand_ins.update(|all| all.extend(files));
        }
        Dropped::HandIns => app.notify(
            Tone::Warning,
            "To mark hand-ins, first open your copy of the homework under Learn, or drop it with them.",
        ),
        Dropped::Other => return false,
    }
    true
}

fn open_file(app: App, file: File, hand_ins: Vec<File>) {
    spawn_local(async move {
        let name = crate::format::printable(&file.name(), 60);
        match app.lessons.ask(DecodeLesson(Content(file.into()))).await {
            Ok(text) => {
                let mode = if hand_ins.is_empty() { "" } else { MARK };
                open_text(app, &text, mode);
                app.hand_ins.update(|all| all.extend(hand_ins));
            }
            Err(cause) => app.notify(Tone::Error, format!("{name} cannot be opened as a lesson: {cause}.")),
        }
    });
}

/// `None` if there is no such lesson.
async fn built_in(app: App, name: Option<String>) -> Option<Result<String, String>> {
    Some(app.site.text(&Some(format!("lessons/{}.md", name?)).filter(|file| app.site.has(file))?).await)
}

#[function_component]
pub fn Learn() -> Html {
    let app = use_app();
    let route = use_store(&app.route);
    use_work();
    let fetched = use_latest(route.page.clone(), move |name| built_in(app, name))
        .filter(|fetched| fetched.0 == route.page);
    let own = route.page.as_ref().and_then(|name| app.work.read().get(&keys::lesson(name)));
    let (origin, text) =
        match (linked_text(&route), route.page.clone(), own, fetched.as_ref().map(|it| &it.1)) {
            (Some(text), ..) => (Origin::Linked, text.into()),
            (_, Some(name), Some(text), _) => (Origin::Own(name), text.into()),
            (_, Some(name), _, Some(Some(Ok(text)))) => (Origin::BuiltIn(name), Rc::from(&**text)),
            (_, Some(_), _, Some(Some(Err(cause)))) => {
                return html! { <div class="lesson">{ failure(cause) }</div> };
            }
            (_, Some(_), _, None) => return waiting("Loading the lesson…"),
            (_, name, ..) => return html! { <contents::Contents unknown={name.is_some()}/> },
        };
    let opened = Opened { origin, text, embed: route.embed };
    let key = match &opened.origin {
        Origin::BuiltIn(name) | Origin::Own(name) => name.clone(),
        Origin::Linked => paretoscope_course::checksum(&opened.text).to_string(),
    };
    // In a list, so that the key takes effect and another lesson starts afresh.
    let view = match (route.memory.get(MODE).map(String::as_str), &opened.origin) {
        (Some(EDIT), Origin::Own(name)) => {
            html! { <editor::Editor {key} name={name.clone()} opened={opened.clone()}/> }
        }
        (Some(PRINT), _) => html! { <handout::Printable {key} {opened}/> },
        (Some(MARK), Origin::Own(_)) => html! { <marking::Marking {key} opened={opened.clone()}/> },
        _ => html! { <course::Course {key} {opened}/> },
    };
    html! { <>{ for [view] }</> }
}
