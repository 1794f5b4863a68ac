//! The bar above a lesson, in each of its modes, and what its menu does.

use yew::prelude::*;

use super::{EDIT, MARK, MODE, Opened, Origin, PRINT, open_text, progress};
use crate::page::lessons::lesson_title;
use crate::page::words::file_stem;
use crate::ui::app::App;
use crate::ui::browser::download;
use crate::ui::store::on;
use crate::ui::widgets::{Icon, Menu, menu_item};
use crate::worker::wire::Content;

impl Opened {
    /// Homework from a link is a student's, so nothing offers them its answers.
    pub fn hides_answers(&self, is_homework: bool) -> bool {
        is_homework && self.origin == Origin::Linked
    }

    /// Turns to another mode, with the same student.
    pub fn turn_to(app: App, mode: &'static str) -> Callback<MouseEvent> {
        on!(=> |_| {
            let student = app.route.read().memory.get(progress::STUDENT).cloned().unwrap_or_default();
            app.go(None, &[(MODE, mode), (progress::STUDENT, &student)])
        })
    }

    pub fn edit(&self, app: App) -> Html {
        let (label, onclick) = match self.origin {
            Origin::Own(_) => ("Edit", Self::turn_to(app, EDIT)),
            _ => {
                let text = self.text.clone();
                ("Copy and edit", on!(=> |_| open_text(app, &text, EDIT)))
            }
        };
        html! { <button type="button" class="button" title={label} {onclick}>{ Icon::EDIT.html() }<span class="words">{ label }</span></button> }
    }

    /// `more` are items of the mode's own.
    pub fn menu(&self, app: App, is_homework: bool, more: Html) -> Html {
        let text = self.text.clone();
        let save = on!(=> |_| {
            let name = file_stem(&lesson_title(&text).to_lowercase().replace('.', " "));
            download(&format!("{name}.md"), &Content::new(text.as_bytes(), "text/markdown").0)
        });
        html! {
            <Menu label="More for this lesson" icon={Icon::MORE}>
                { menu_item("Print a handout", "All its pages on paper", Self::turn_to(app, PRINT)) }
                if !self.hides_answers(is_homework) {
                    { menu_item("Save the lesson", "As a Markdown file, to keep or to share", save) }
                    if is_homework { { menu_item("Mark hand-ins", "Against this copy of the homework", Self::turn_to(app, MARK)) } }
                }
                { more }
            </Menu>
        }
    }

    /// In a mode other than playing, `back` leads to the lesson and not to the list.
    pub fn head(&self, app: App, title: Html, back: bool, tools: Html) -> Html {
        html! {
            <div class="lesson-head">
                if back {
                    <button type="button" class="button quiet" onclick={Self::turn_to(app, "")}>{ "← The lesson" }</button>
                } else if !self.embed {
                    <a class="button quiet" href="#/learn">{ "← All lessons" }</a>
                }
                <h2>{ title }</h2>
                { tools }
            </div>
        }
    }
}
