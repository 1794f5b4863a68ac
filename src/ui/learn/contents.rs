//! The list of the built-in lessons and the user's own.

use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{EDIT, MODE, address, failure, open_file, open_text};
use crate::page::lessons::{entries, lesson_title};
use crate::page::notices::Tone;
use crate::page::words::sentence;
use crate::page::work::keys;
use crate::ui::app::{use_app, use_work};
use crate::ui::latest::use_latest;
use crate::ui::store::on;
use crate::ui::widgets::{FileButton, Icon, IconButton, once};
use paretoscope_plot::plural;

/// A line for each built-in lesson, which scripts/finish-site.mjs writes.
#[hook]
pub fn use_index() -> Option<Rc<((), Result<String, String>)>> {
    let app = use_app();
    use_latest((), move |()| async move { app.site.text("lessons.tsv").await })
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub unknown: bool,
}

#[function_component]
pub fn Contents(&Props { unknown }: &Props) -> Html {
    let (app, index) = (use_app(), use_index());
    use_work();
    let card = |(number, [name, title, summary, questions]): (usize, [&str; 4])| {
        html! {
            <li>
                <a class="card" href={address(name)} data-testid="lesson">
                    <span class="numeral">{ number.to_string() }</span>
                    <strong>{ title }</strong>
                    <span>{ summary }</span>
                    <span class="muted">{ match questions.parse().unwrap_or(0) {
                        0 => "Experiments to run in a lecture".into(),
                        count => format!("{} and a run to step through", plural(count, "question")),
                    } }</span>
                </a>
            </li>
        }
    };
    let start = |template: &'static str| {
        on!(=> |_| spawn_local(async move {
            match app.site.text(template).await {
                Ok(text) => open_text(app, &text, EDIT),
                Err(cause) => app.notify(Tone::Error, sentence(&cause)),
            }
        }))
    };
    let own = |(name, text): (String, String)| {
        let title = lesson_title(&text);
        let forget = once(on!(name, title => |_| app.forget(&title, keys::lesson(&name).names())));
        html! {
            <li class="kept" data-testid="own-lesson">
                <a href={address(&name)}>{ &title }</a>
                <IconButton icon={Icon::EDIT} label={format!("Edit {title}")} onclick={on!(name => |_| app.go(Some(&address(&name)), &[(MODE, EDIT)]))}/>
                <IconButton icon={Icon::CLOSE} label={format!("Forget {title}")} onclick={forget}/>
            </li>
        }
    };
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
                <p class="callout warn" role="alert">{ "There is no lesson of that name. These are all there are in this browser." }</p>
            }
            { match index.as_deref() {
                Some((_, Ok(index))) => html! { <ol class="plain-list">{ for (1..).zip(entries(index)).map(card) }</ol> },
                Some((_, Err(cause))) => failure(cause),
                None => Html::default(),
            } }
            <section class="card own-lessons" aria-label="Your own lessons">
                <h3>{ "Your own lessons and homework" }</h3>
                <p>
                    { "A lesson is one Markdown file, and the solver works out its answers. Homework gives each student " }
                    { "a variant, and is marked here. " }<a href="#/manual/lessons">{ "How to write one" }</a>
                </p>
                <div class="row">
                    <button type="button" class="button" onclick={start("lesson.md")}>{ Icon::EDIT.html() }{ "Write a lesson" }</button>
                    <button type="button" class="button" onclick={start("homework.md")}>{ Icon::DICE.html() }{ "Write homework" }</button>
                    <FileButton label="Open a lesson file" testid="lesson-input" on_file={on!(=> |file| open_file(app, file, Vec::new()))}/>
                </div>
                <ul class="plain-list">{ for app.work.read().lessons().into_iter().map(own) }</ul>
            </section>
        </div>
    }
}
