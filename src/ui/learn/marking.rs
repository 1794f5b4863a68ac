//! Marks the hand-ins that the teacher drops. They are neither stored nor sent anywhere.

use std::cell::Cell;
use std::rc::Rc;

use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::{Opened, failure};
use crate::page::lessons::lesson_title;
use crate::page::words::file_stem;
use crate::ui::app::{App, use_app, use_sharing};
use crate::ui::browser::download;
use crate::ui::latest::use_latest;
use crate::ui::store::{on, use_store};
use crate::ui::widgets::{FileButton, Icon};
use crate::worker::queries::{LessonFor, MarkHandIn, MarkSheet, OutlineLesson, TabulateMarks};
use crate::worker::wire::Content;
use paretoscope_plot::plural;

/// With its folder, if a folder was chosen.
fn name_of(file: &File) -> String {
    let path =
        js_sys::Reflect::get(file, &"webkitRelativePath".into()).ok().and_then(|path| path.as_string());
    path.filter(|path| !path.is_empty()).unwrap_or_else(|| file.name())
}

/// `goes_on` hears how many files are done.
async fn mark(
    app: App,
    text: Rc<str>,
    files: &[File],
    goes_on: impl Fn(usize) -> bool,
) -> Result<MarkSheet, String> {
    let mut marked = Vec::new();
    for file in files {
        if !goes_on(marked.len()) {
            break;
        }
        marked.push(
            app.lessons.ask(MarkHandIn(text.clone(), name_of(file), Content(file.clone().into()))).await?,
        );
    }
    app.lessons.ask(TabulateMarks(text, marked)).await
}

fn results(app: App, name: &str, MarkSheet { cells, set_aside, csv }: &MarkSheet) -> Html {
    let (name, csv, width) = (format!("{}-marks.csv", file_stem(name)), csv.clone(), cells[0].len());
    let class = |column: usize| classes!((column == 0 || column + 3 >= width).then_some("text"));
    html! {
        <>
            if !set_aside.is_empty() {
                <section class="callout warn" data-testid="set-aside"><div>
                    <h3>{ format!("{} set aside", plural(set_aside.len(), "file")) }</h3>
                    <ul tabindex="0">for (file, cause) in set_aside { <li><strong>{ file }</strong>{ ": " }{ crate::ui::step::prose(cause) }</li> }</ul>
                </div></section>
            }
            <section class="card" aria-label="Marks">
                <div class="card-head">
                    <h2>{ format!("Marks of {}", plural(cells.len() - 1, "student")) }</h2>
                    <div class="tools">
                        <button type="button" class="button quiet" onclick={on!(=> |_| app.hand_ins.set(Vec::new()))}>{ "Clear" }</button>
                        <button type="button" class="button primary" data-testid="marks-csv"
                            onclick={on!(=> |_| download(&name, &Content::new(csv.as_bytes(), "text/csv").0))}>{ Icon::DOWNLOAD.html() }{ "Save as CSV" }</button>
                    </div>
                </div>
                <div class="overflow" tabindex="0" role="group" aria-label="The table of marks">
                    <table class="table" data-testid="marks">
                        <thead><tr>for (column, cell) in cells[0].iter().enumerate() { <th scope="col" class={class(column)}>{ cell }</th> }</tr></thead>
                        <tbody>for row in &cells[1..] { <tr>for (column, cell) in row.iter().enumerate() { <td class={class(column)}>{ cell }</td> }</tr> }</tbody>
                    </table>
                </div>
            </section>
        </>
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub opened: Opened,
}

#[function_component]
pub fn Marking(Props { opened }: &Props) -> Html {
    let app = use_app();
    let files = use_store(&app.hand_ins);
    let on_files = on!(=> |files: Vec<File>| app.hand_ins.update(|all| all.extend(files)));
    let outline = use_latest(opened.text.clone(), move |text| {
        app.lessons.ask(OutlineLesson(LessonFor { text, student: String::new() }))
    });
    let (done, marks) = (use_state(|| 0), use_state(|| None));
    use_sharing(opened.link(None));
    let (set_done, set_marks) = (done.setter(), marks.setter());
    use_effect_with((opened.text.clone(), files.clone()), move |(text, files)| {
        let (text, files, is_wanted) = (text.clone(), files.clone(), Rc::new(Cell::new(true)));
        let held = is_wanted.clone();
        set_marks.set(None);
        spawn_local(async move {
            let marks =
                mark(app, text, &files, |done| held.get().then(|| set_done.set(done)).is_some()).await;
            held.get().then(|| set_marks.set(Some(marks)));
        });
        move || is_wanted.set(false)
    });
    let body = match outline.as_ref().map(|outline| outline.1.as_ref().map(|outline| &outline.homework)) {
        None => Html::default(),
        Some(Err(cause)) => failure(&format!("this lesson cannot be opened: {cause}")),
        Some(Ok(None)) => failure("this lesson is not homework, so nothing can be marked against it"),
        Some(Ok(Some(name))) => html! {
            <>
                <section class="drop-zone" aria-label="Hand-ins">
                    <p><strong>{ "Drop the hand-ins anywhere on this page." }</strong><br/>
                        { "Each is marked against this copy of the homework, on this device. Nothing is kept or sent." }</p>
                    <div class="row">
                        <FileButton label="Choose files" on_files={on_files.clone()}/>
                        <FileButton label="Choose a folder" {on_files} folder=true/>
                    </div>
                </section>
                { match &*marks {
                    _ if files.is_empty() => Html::default(),
                    None => html! { <p class="muted" role="status">{ format!("Marking {} of {}…", *done + 1, files.len()) }</p> },
                    Some(Err(cause)) => failure(cause),
                    Some(Ok(marks)) => results(app, name, marks),
                } }
            </>
        },
    };
    let title = format!("Marking: {}", lesson_title(&opened.text));
    html! { <div class="lesson">{ opened.head(app, title.into(), true, opened.edit(app)) }{ body }</div> }
}
