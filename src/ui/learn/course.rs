//! One lesson: its pages in turn, and the answers given so far.

use std::collections::BTreeMap;

use web_sys::HtmlElement;
use yew::prelude::*;

use super::finale::Finale;
use super::question::{Attempt, Question};
use crate::format::link::Link;
use crate::lesson::{LESSONS, Lesson};
use crate::ui::app::use_sharing;
use crate::ui::browser::{document, window};
use crate::ui::latest::use_latest;
use crate::ui::problem::{Input, Problem};
use crate::ui::store::on;
use crate::ui::widgets::sentence;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub lesson: &'static Lesson,
    /// The page to open on. The one after the last question is the closing run.
    pub first: usize,
    pub embed: bool,
}

async fn open(lesson: &'static Lesson) -> Result<Problem, String> {
    Problem::open(Input::from(&lesson.source())).await.map_err(|error| error.to_string())
}

/// A heading that takes the focus when it appears, so that a keyboard goes on from the top of the new page.
#[hook]
pub fn use_landing() -> NodeRef {
    let node = use_node_ref();
    use_effect_with(node.clone(), |node| {
        let is_lost = document().active_element().is_none_or(|it| it.tag_name() == "BODY");
        // A page inside another must not pull that one's focus.
        let is_framed = window().top().ok().flatten().is_none_or(|top| top != window());
        if is_lost && (!is_framed || document().has_focus().unwrap_or(false)) {
            node.cast::<HtmlElement>().map(|heading| heading.focus());
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });
    node
}

#[function_component]
pub fn Course(&Props { lesson, first, embed }: &Props) -> Html {
    let (page, attempts) = (use_state(|| first), use_state(BTreeMap::<usize, Attempt>::new));
    let opened = use_latest(lesson, open);
    use_sharing(Link { lesson: Some(lesson.name.into()), step: Some(*page as u32 + 1), ..Link::default() });
    let (number, shown) = (LESSONS.iter().position(|other| other == lesson).unwrap_or(0) + 1, *page);
    let tab = |index: usize| {
        let (class, outcome) = match attempts.get(&index).and_then(|attempt| attempt.right) {
            Some(true) => (Some("right"), ", answered correctly"),
            Some(false) => (Some("missed"), ", answered wrongly"),
            None => (None, ""),
        };
        let text = if index < lesson.pages.len() {
            format!("Question {}", index + 1)
        } else {
            "Watch it run".into()
        };
        html! {
            <button type="button" class={classes!(class)} aria-pressed={(index == shown).to_string()}
                onclick={on!(page => |_| page.set(index))}>{ text }<span class="visually-hidden">{ outcome }</span></button>
        }
    };
    let on_attempt = on!(attempts => |attempt| {
        attempts.set(BTreeMap::clone(&attempts).into_iter().chain([(shown, attempt)]).collect())
    });
    let body = match opened.as_ref().map(|opened| opened.1.clone()) {
        None => html! { <p key="wait" class="empty" role="status">{ "Reading the instance…" }</p> },
        Some(Err(cause)) => {
            html! { <p key="fault" class="callout bad" role="alert">{ sentence(&cause) }</p> }
        }
        Some(Ok(problem)) if shown < lesson.pages.len() => html! {
            <Question key={shown} {lesson} page={shown} {problem} attempt={attempts.get(&shown).cloned().unwrap_or_default()}
                {on_attempt} on_next={on!(page => |()| page.set(shown + 1))}/>
        },
        Some(Ok(problem)) => {
            html! { <Finale key="finale" {lesson} {problem} next={LESSONS.get(number).filter(|_| !embed)}/> }
        }
    };
    html! {
        <div class="lesson">
            <div class="lesson-head">
                if !embed { <a class="button quiet" href="#/learn">{ "← All lessons" }</a> }
                <h2><span class="numeral">{ number }</span>{ lesson.title }</h2>
                <div class="segmented" role="group" aria-label="Parts of the lesson">{ for (0..=lesson.pages.len()).map(tab) }</div>
            </div>
            <>{ for [body] }</>
        </div>
    }
}
