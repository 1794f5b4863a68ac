//! What surrounds every view: the header, the notices, and files that arrive by drop or paste.

mod copy;
mod header;
mod intake;
mod kept;
mod offer;
mod share;

pub use offer::OfferBar;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

use super::app::{App, use_app, use_work};
use super::browser::{document, window};
use super::compare::Compare;
use super::learn::Learn;
use super::manual::Manual;
use super::solve::Solve;
use super::store::{on, use_part, use_store};
use super::widgets::{Icon, IconButton};
use crate::format::link::Link;
use crate::page::notices::{Notice, Tone};
use crate::page::route::View;
use crate::page::work::Note;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub app: App,
}

#[function_component]
pub fn Shell(&Props { app }: &Props) -> Html {
    let (view, embed) = use_part(&app.route, |route| (route.view, route.embed));
    let (main, link) = (use_node_ref(), use_part(&app.route, |route| route.link.clone()));
    use_effect_with(view, |view| document().set_title(&format!("{} · Paretoscope", view.label())));
    // A modal dialog has the bar within it, since all else is then out of reach.
    let is_drafting = use_part(&app.drafting, Option::is_some);
    let skip = on!(main => |_| main.cast::<HtmlElement>().map(|main| main.focus()));
    html! {
        <ContextProvider<App> context={app}>
            <div class={classes!("shell", view.name(), embed.then_some("embed"))}>
                if !embed {
                    <button type="button" class="button primary skip" onclick={skip}>{ "Skip to the content" }</button>
                    <header::Header/>
                }
                <main ref={main} tabindex="-1">
                    <Notices/>
                    if !is_drafting { <OfferBar/> }
                    { match view {
                        View::Solve => html! { <Solve/> },
                        View::Learn => html! { <Learn/> },
                        View::Compare => html! { <Compare/> },
                        View::Lab => html! { <super::lab::Lab/> },
                        View::Manual => html! { <Manual/> },
                    } }
                </main>
                if embed {
                    <footer class="embed-link">
                        <a href={full_page(link.as_deref())} target="_blank" rel="noopener">{ "Open in Paretoscope" }</a>
                    </footer>
                } else {
                    <intake::Intake/>
                    <super::model::Dialogs/>
                }
            </div>
        </ContextProvider<App>>
    }
}

/// The address of what an embedded page shows, without the embedding.
fn full_page(link: Option<&Link>) -> String {
    let here = window().location().href().unwrap_or_default();
    link.and_then(|link| Link { embed: false, ..link.clone() }.url(&here).ok()).unwrap_or(here)
}

#[function_component]
fn Notices() -> Html {
    let app = use_app();
    use_work();
    use_store(&app.route);
    use_part(&app.workspace, |workspace| workspace.problem.clone());
    let (notices, note) = (use_store(&app.notices), app.note());
    let banner = |tone: Tone, text: &str, testid: &'static str, onclick| {
        let (class, role, icon) = match tone {
            Tone::Plain => (None, "status", Icon::INFO),
            Tone::Warning => (Some("warn"), "alert", Icon::WARNING),
            Tone::Error => (Some("bad"), "alert", Icon::WARNING),
        };
        html! {
            <div class={classes!("callout", "notice", class)} {role} data-testid={testid}>
                { icon.html() }<p>{ text }</p>
                <IconButton icon={Icon::CLOSE} label="Dismiss" {onclick}/>
            </div>
        }
    };
    let dismiss =
        |notice: &Notice| on!(notice => |_| app.notices.update(|all| all.retain(|other| *other != notice)));
    html! {
        <div class="notices">
            if note.shown {
                { banner(Tone::Plain, &note.text, "note", on!(=> |_| app.set_note(Note { shown: false, ..app.note() }))) }
            }
            for notice in &notices { { banner(notice.tone, &notice.text, "notice", dismiss(notice)) } }
        </div>
    }
}

/// The page's own code has panicked and cannot go on, so this writes to the document directly.
pub fn show_crash(cause: &str) {
    let (Some(body), Ok(banner)) = (document().body(), document().create_element("p")) else { return };
    banner.set_class_name("callout bad");
    banner.set_attribute("role", "alert").ok();
    let text =
        format!("The page has crashed. Reload it: your instance and finished runs are kept. ({cause})");
    banner.set_text_content(Some(&text));
    body.prepend_with_node_1(banner.unchecked_ref()).ok();
}
