//! One lesson being played: its pages in turn, and the answers given so far.

use std::rc::Rc;

use web_sys::HtmlElement;
use yew::prelude::*;

use super::contents::use_index;
use super::homework::{HandIn, SignIn};
use super::page::LessonPage;
use super::progress::{PAGE, Progress, STUDENT};
use super::{Opened, Origin, address, failure, waiting};
use crate::page::lessons::{entries, lesson_title};
use crate::ui::app::{App, use_app, use_sharing, use_work};
use crate::ui::browser::{document, window};
use crate::ui::latest::use_latest;
use crate::ui::problem::{Input, Problem};
use crate::ui::store::{on, use_store};
use crate::ui::widgets::menu_item;
use crate::worker::queries::{LessonFor, OutlineLesson};
use paretoscope_course::quiz::Outline;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub opened: Opened,
}

/// A lesson as one reader has it.
#[derive(PartialEq)]
pub struct Reading {
    pub lesson: LessonFor,
    pub outline: Outline,
    pub problem: Problem,
}

async fn open(app: App, lesson: LessonFor) -> Result<Rc<Reading>, String> {
    let outline = app.lessons.ask(OutlineLesson(lesson.clone())).await?;
    let problem = Problem::open(&app.pool, Input::from(&outline.source)).await?;
    Ok(Rc::new(Reading {
        lesson: LessonFor { student: outline.student.clone(), ..lesson },
        outline,
        problem,
    }))
}

/// A heading that takes the focus when it appears, so that a keyboard goes on from the top of the new page.
#[hook]
pub fn use_landing(is_there: bool) -> NodeRef {
    let node = use_node_ref();
    use_effect_with((node.clone(), is_there), |(node, is_there)| {
        let is_lost = document().active_element().is_none_or(|it| it.tag_name() == "BODY");
        // A page inside another must not pull that one's focus.
        let is_framed = window().top().ok().flatten().is_none_or(|top| top != window());
        if *is_there && is_lost && (!is_framed || document().has_focus().unwrap_or(false)) {
            node.cast::<HtmlElement>().map(|heading| heading.focus());
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    });
    node
}

#[function_component]
pub fn Course(Props { opened }: &Props) -> Html {
    let (app, index) = (use_app(), use_index());
    let route = use_store(&app.route);
    use_work();
    let question = LessonFor {
        text: opened.text.clone(),
        student: route.memory.get(STUDENT).cloned().unwrap_or_default(),
    };
    let reading =
        use_latest(question.clone(), move |lesson| open(app, lesson)).filter(|reading| reading.0 == question);
    let outline = reading.as_ref().and_then(|reading| Some(&reading.1.as_ref().ok()?.outline));
    let is_homework = outline.is_some_and(|outline| outline.homework.is_some());
    // Homework has one more page, on which it is handed in.
    let pages = outline.map_or(usize::MAX, |outline| outline.pages.len() + usize::from(is_homework));
    let linked =
        route.link.as_ref().and_then(|link| link.step).map_or(0, |step| step.saturating_sub(1) as usize);
    let shown = route.memory.get(PAGE).and_then(|page| page.parse().ok()).unwrap_or(linked).min(pages - 1);
    use_effect_with(outline.map(|outline| Progress::new(app, opened, outline)), |progress| {
        progress.iter().for_each(Progress::claim)
    });
    use_sharing(opened.link((!is_homework).then_some(shown)));

    let reading = match reading.as_ref().map(|reading| &reading.1) {
        Some(Ok(reading)) => reading.clone(),
        None => return waiting("The solver is reading the lesson…"),
        Some(Err(cause)) => {
            let head = opened.head(app, lesson_title(&opened.text).into(), false, opened.edit(app));
            return html! { <div class="lesson">{ head }{ failure(&format!("this lesson cannot be opened: {cause}")) }</div> };
        }
    };
    let Outline { title, student, .. } = &reading.outline;
    let progress = Progress::new(app, opened, &reading.outline);
    let attempts = progress.attempts();
    let turn = on!(=> |page: usize| app.remember_here(PAGE, &page.to_string()));
    let tab = |place: usize| {
        let attempt = attempts.get(&place).cloned().unwrap_or_default();
        let (class, outcome) = match attempt.right {
            Some(true) => (Some("right"), ", answered correctly"),
            Some(false) => (Some("missed"), ", answered wrongly"),
            None if is_homework && !attempt.answer.is_empty() => (Some("answered"), ", answered"),
            None => (None, ""),
        };
        html! {
            <button type="button" class={classes!(class)} aria-pressed={(place == shown).to_string()} onclick={turn.reform(move |_| place)}>
                { reading.outline.pages.get(place).map_or("Hand in", |page| &page.0) }<span class="visually-hidden">{ outcome }</span>
            </button>
        }
    };
    let course = index.as_ref().and_then(|index| index.1.as_deref().ok()).map(entries).unwrap_or_default();
    let place = course.iter().position(|entry| opened.origin == Origin::BuiltIn(entry[0].into()));
    let next = place
        .and_then(|place| course.get(place + 1))
        .filter(|_| !opened.embed)
        .map(|entry| address(entry[0]));
    let signs_in = is_homework && student.is_empty();
    let body = if signs_in {
        html! { <SignIn key="sign in" reading={reading.clone()}/> }
    } else if shown == reading.outline.pages.len() {
        html! { <HandIn key="hand in" reading={reading.clone()} attempts={attempts.clone()} on_turn={turn.clone()}/> }
    } else {
        html! {
            <LessonPage key={shown} reading={reading.clone()} place={shown} attempt={attempts.get(&shown).cloned().unwrap_or_default()}
                on_attempt={on!(progress => |attempt| progress.set(shown, attempt))} next_lesson={next}
                on_next={(shown + 1 < pages).then(|| turn.reform(move |()| shown + 1))}/>
        }
    };
    let restart = on!(progress, turn, title => |_| {
        progress.forget(&title);
        turn.emit(0)
    });
    let more = html! {
        if !signs_in {
            { menu_item("Start again", "Forget your answers", restart) }
            if is_homework { { menu_item("Change the student ID", "Your answers are kept under this one", on!(=> |_| app.go(None, &[]))) } }
        }
    };
    let title = html! {
        <>
            if let Some(place) = place { <span class="numeral">{ (place + 1).to_string() }</span> }
            { title }
            if !student.is_empty() { <span class="badge" data-testid="student">{ student }</span> }
        </>
    };
    let tools = html! {
        <>
            if !signs_in { <div class="segmented" role="group" aria-label="Parts of the lesson">{ for (0..pages).map(tab) }</div> }
            <div class="tools">
                if !opened.embed && !opened.hides_answers(is_homework) { { opened.edit(app) } }
                { opened.menu(app, is_homework, more) }
            </div>
        </>
    };
    html! { <div class="lesson">{ opened.head(app, title, false, tools) }<>{ for [body] }</></div> }
}
