//! The programs of the lab: which one is open, and how others come in from links and files.

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use crate::format::link::Link;
use crate::format::quote;
use crate::page::lab::EXERCISES;
use crate::page::notices::Tone;
use crate::page::words::file_stem;
use crate::page::work::{Program, keys};
use crate::ui::app::{App, use_app};
use crate::ui::browser::{download, text_of};
use crate::ui::store::on;
use crate::ui::widgets::{Field, FileButton, Icon, IconButton, Menu, Select, menu_item, once};
use crate::worker::wire::Content;
use paretoscope_course::programs::{Listing, PROGRAM_BYTES};

/// Keeps a program that has come from outside, unless the user has their copy of it already. Gives its id.
fn adopt(app: App, listing: Listing) -> String {
    let program = Program { id: listing.id(), title: listing.title, text: listing.text, exercise: None };
    if app.work.read().program(&program.id).is_none() {
        app.change(|work| work.keep_program(&program));
    }
    program.id
}

/// Keeps the programs of a link, and gives their ids. It runs none.
pub fn adopt_linked(app: App, link: &Link) -> Vec<String> {
    let refuse = |cause| app.notify(Tone::Error, format!("This link cannot be used: {cause}."));
    Listing::of_link(link).map_err(refuse).into_iter().flatten().map(|listing| adopt(app, listing)).collect()
}

/// Keeps Python files as programs, and passes on each id.
pub fn adopt_files(app: App, files: Vec<File>, then: impl Fn(String) + 'static) {
    spawn_local(async move {
        for file in files {
            let (name, start) = (file.name(), file.slice_with_i32_and_i32(0, PROGRAM_BYTES as i32 + 4).ok());
            let text = if let Some(start) = start { text_of(&start).await } else { None };
            let text = text.filter(|text| !text.contains('\0')).ok_or("it is not a text in UTF-8".to_owned());
            match text.and_then(|text| Listing::new(name.trim_end_matches(".py"), &text)) {
                Ok(listing) => then(adopt(app, listing)),
                Err(cause) => app.notify(Tone::Error, format!("{} cannot be opened: {cause}.", quote(&name))),
            }
        }
    });
}

pub fn listing(program: &Program) -> Listing {
    Listing { title: program.title.clone(), text: program.text.clone() }
}

pub async fn starting_code(app: App, name: &str) -> Result<String, String> {
    app.site.text(&format!("python/{name}.py")).await
}

pub fn show(app: App, id: &str) {
    app.go(Some(&format!("#/lab/{id}")), &[]);
}

fn begin_another(app: App) {
    spawn_local(async move {
        match starting_code(app, "blank").await {
            Ok(text) => {
                let id = app.change(|work| {
                    let taken: Vec<String> =
                        work.programs().into_iter().map(|program| program.title).collect();
                    let title = crate::page::words::free_name("My algorithm", |title| {
                        taken.iter().any(|it| it == title)
                    });
                    let program = Program { id: work.new_name(), title, text, exercise: None };
                    work.keep_program(&program);
                    program.id
                });
                show(app, &id);
            }
            Err(cause) => app.notify(Tone::Error, format!("There is no starting code: {cause}.")),
        }
    });
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub program: Program,
    /// The text as it was given, if that is known.
    pub given: Option<String>,
}

/// The choice of a program, and what can be done with the one that is open.
#[function_component]
pub fn ProgramBar(Props { program, given }: &Props) -> Html {
    let app = use_app();
    let own = app.work.read().programs().into_iter().filter(|it| it.exercise.is_none());
    let own: Vec<Html> = own.map(|it| html! { <option value={it.id}>{ it.title }</option> }).collect();
    let save = on!(program => |_| {
        let stem = program.exercise.clone().unwrap_or_else(|| file_stem(&program.title));
        download(&format!("{stem}.py"), &Content::text(&program.text).0)
    });
    let renamed = program.clone();
    let rename = Callback::from(move |title: String| {
        if title.trim().is_empty() {
            return Err("Enter a name.".to_owned());
        }
        let title = Listing::new(&title, "")?.title;
        app.change(|work| work.keep_program(&Program { title, ..renamed.clone() }));
        Ok(())
    });
    let restore = |text: &String| on!(program, text => |_| app.change(|work| work.keep_program(&Program { text: text.clone(), ..program.clone() })));
    let forget = on!(program => |_| {
        app.forget(&program.title, keys::program(&program.id).names());
        show(app, EXERCISES[0].0)
    });
    html! {
        <div class="lab-bar">
            <Select label="Program" value={program.id.clone()} on_choose={on!(=> |id: String| show(app, &id))} testid="lab-program">
                <optgroup label="Exercises">
                    for (name, title) in EXERCISES { <option value={name}>{ title }</option> }
                </optgroup>
                if !own.is_empty() { <optgroup label="Your programs">{ for own }</optgroup> }
            </Select>
            <IconButton icon={Icon::PLUS} label="New program" onclick={once(on!(=> |_| begin_another(app)))}/>
            <IconButton icon={Icon::DOWNLOAD} label="Download as a Python file" onclick={save} testid="lab-download"/>
            <Menu label="More for this program" icon={Icon::SLIDERS}>
                <div class="menu-form">
                    if program.exercise.is_none() { <Field label="Name" value={program.title.clone()} on_text={rename}/> }
                    <FileButton label="Open a Python file" testid="lab-file" on_files={on!(=> |files| adopt_files(app, files, move |id| show(app, &id)))}/>
                </div>
                if let Some(text) = given.as_ref().filter(|text| **text != program.text) {
                    { menu_item("Back to the starting code", "Ctrl+Z in the editor undoes this", restore(text)) }
                }
                if program.exercise.is_none() { { menu_item("Forget this program", "You can undo this", once(forget)) } }
            </Menu>
        </div>
    }
}
