//! The Learn view: the list of lessons, and the one that is open.

mod course;
mod exhibit;
mod finale;
mod question;

use yew::prelude::*;

use super::app::use_app;
use super::store::use_store;
use crate::lesson::{LESSONS, Lesson};
use crate::plot::plural;

fn address(lesson: &Lesson) -> String {
    format!("#/learn/{}", lesson.name)
}

fn contents(unknown: bool) -> Html {
    html! {
        <div class="contents">
            <header>
                <h2>{ "Learn multi-objective optimisation" }</h2>
                <p>
                    { "Short lessons, each on a live instance. You predict, and the real solver reveals the answer. " }
                    { "They need no more than “and”, “or” and “not”, and build on one another." }
                </p>
            </header>
            if unknown {
                <p class="callout warn" role="alert">{ "There is no lesson of that name. These are all there are." }</p>
            }
            <ol class="plain-list">
                for (number, lesson) in (1..).zip(LESSONS) {
                    <li>
                        <a class="card" href={address(lesson)} data-testid="lesson">
                            <span class="numeral">{ format!("{number}") }</span>
                            <strong>{ lesson.title }</strong>
                            <span>{ lesson.summary }</span>
                            <span class="muted">{ format!("{} and a run to step through", plural(lesson.pages.len(), "question")) }</span>
                        </a>
                    </li>
                }
            </ol>
        </div>
    }
}

#[function_component]
pub fn Learn() -> Html {
    let app = use_app();
    let route = use_store(&app.route);
    let Some(lesson) = route.lesson.as_deref().and_then(Lesson::named) else {
        return contents(route.lesson.is_some());
    };
    let page = route.link.and_then(|link| link.step).map_or(0, |step| step.saturating_sub(1) as usize);
    // In a list, so that the key takes effect and another lesson starts afresh.
    html! {
        <>
            <course::Course key={format!("{} {page}", lesson.name)} {lesson} first={page.min(lesson.pages.len())} embed={route.embed}/>
        </>
    }
}
