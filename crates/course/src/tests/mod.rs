//! Lessons against brute force, hostile lessons, and the frozen files of format 1.

mod built_in;
mod expressions;
mod homework;
mod manual;
mod probes;
mod programs;
mod questions;
mod reading;

use std::path::Path;

use super::Lesson;
use super::prose::plain;
use super::quiz::Page;
use super::variant::{Cache, Shown, Variant, handout};

const MASTS: &str = "\
min: 6 hill + 2 church + 5 silo + 3 tower + 1 mill ;
min: 1 hill + 5 church + 2 silo + 2 tower + 4 mill ;
hill + church >= 1 ;
church + silo + tower >= 1 ;
hill + silo + mill >= 1 ;";

/// A file of the repository.
fn file(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)).unwrap()
}

/// The names of the files in a folder of the repository, in order.
fn folder(path: &str) -> Vec<String> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)).unwrap();
    let mut names: Vec<String> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// A lesson with one page, whose `body` starts on line 10 if the instance is [`MASTS`].
fn lesson_on(instance: &str, body: &str) -> String {
    format!("# Test\n```instance\n{instance}\n```\n## Page\n{body}\n")
}

fn page_of(text: &str, place: usize, shown: Shown<'_>) -> Result<Page, String> {
    let lesson = Lesson::read(text).map_err(|faults| faults[0].to_string())?;
    let page = Variant::draw(&lesson, "", &Cache::default()).and_then(|variant| variant.page(place, shown));
    page.map_err(|fault| fault.to_string())
}

/// How an expression reads, after these definitions.
fn value_on(instance: &str, definitions: &str, expression: &str) -> Result<String, String> {
    let text =
        lesson_on(instance, &format!("{{{{{expression}}}}}\n```plot\n```\n```let\n{definitions}\n```"));
    page_of(&text, 0, Shown::Question).map(|page| plain(&page.text).replace('\u{a0}', " "))
}

fn faults(text: &str) -> Vec<String> {
    handout(text, "", true, &Cache::default()).faults.iter().map(ToString::to_string).collect()
}
