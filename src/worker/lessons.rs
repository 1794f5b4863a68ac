//! Reads lessons and the manual for the page, works out answers, and marks homework. Only the full solver does.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::send;
use super::wire::{Content, Packed};
use crate::format::{self, ReadError};
use paretoscope_course::Lesson;
use paretoscope_course::homework::HAND_IN_BYTES;
use paretoscope_course::manual::ManualPage;
use paretoscope_course::marking::{Gradebook, Marked, mark};
use paretoscope_course::quiz::Answer;
use paretoscope_course::variant::{Cache, Shown, Variant, handout, try_variants};

/// The editor tries this many variants of homework, or as many as take about two seconds.
const TRIED_VARIANTS: usize = 50;
const TRIAL_TICKS: u64 = 120_000_000;

/// A question about a Markdown text. The answer is a `Result` whose error is a `String`.
#[derive(Serialize, Deserialize)]
pub struct Request {
    pub text: String,
    pub student: String,
    pub task: Task,
}

/// Each gives what it says, packed.
#[derive(Serialize, Deserialize)]
pub enum Task {
    /// Gives the text of the order's file, in whichever encoding that is.
    Decode,
    /// Gives the `Outline`.
    Outline,
    /// Gives the `Page`, with the verdict on an answer if there is one.
    Page(usize, Option<Answer>),
    /// Gives the `Handout`, with or without answers.
    Handout(bool),
    /// Gives how many variants passed, and the faults of the next.
    TryVariants,
    /// Gives the text of the hand-in with the answer on each page, and the time.
    HandIn(BTreeMap<usize, Answer>, String),
    /// Gives the order's file, which has this name, as a packed [`Marked`].
    Mark(String),
    /// Gives the [`Gradebook`]'s cells, the files that were set aside, and the CSV.
    Tabulate(Vec<Packed<Marked>>),
    /// Gives the [`ManualPage`] of this name. The second text is the README.
    Manual(String, String),
}

fn reply<T: Serialize + serde::de::DeserializeOwned>(answer: Result<T, ReadError>) {
    send(&answer.map(|answer| Packed::new(&answer)).map_err(|error| error.to_string()));
}

/// At most one byte more than `limit` of a file.
fn start_of(file: Option<Content>, limit: usize) -> Result<Vec<u8>, String> {
    let start = file.and_then(|file| file.0.slice_with_f64_and_f64(0.0, limit as f64 + 1.0).ok());
    Content(start.ok_or("the browser cannot read the file")?).bytes()
}

pub fn answer(Request { text, student, task }: Request, file: Option<Content>, cache: &Cache) {
    let lesson = || Lesson::read(&text).map_err(|mut faults| faults.swap_remove(0));
    match task {
        Task::Decode => {
            let bytes = start_of(file, 4 * paretoscope_course::LESSON_BYTES).map_err(ReadError::whole);
            reply(bytes.and_then(|bytes| paretoscope_course::decode(&bytes)));
        }
        Task::Outline => {
            reply(lesson().and_then(|lesson| Variant::draw(&lesson, &student, cache)?.outline()))
        }
        Task::Page(place, answer) => reply(lesson().and_then(|lesson| {
            Variant::draw(&lesson, &student, cache)?
                .page(place, answer.as_deref().map_or(Shown::Question, Shown::Judged))
        })),
        Task::Handout(with_answers) => reply(Ok(handout(&text, &student, with_answers, cache))),
        Task::TryVariants => reply(lesson().map(|lesson| try_variants(&lesson, TRIED_VARIANTS, TRIAL_TICKS))),
        Task::HandIn(answers, saved) => reply(lesson().and_then(|lesson| {
            let variant = Variant::draw(&lesson, &student, cache)?;
            Ok(variant.hand_in(|place| answers.get(&place).cloned().unwrap_or_default(), &saved))
        })),
        Task::Mark(name) => reply(lesson().map(|lesson| {
            let bytes = start_of(file, HAND_IN_BYTES).map_err(|cause| (format::printable(&name, 200), cause));
            Packed::new(&bytes.and_then(|bytes| mark(&lesson, &name, &bytes, cache)))
        })),
        Task::Tabulate(files) => reply(lesson().map(|lesson| {
            let book = Gradebook::new(&lesson, files.iter().map(Packed::unpack).collect());
            (book.cells(), book.set_aside.clone(), book.csv())
        })),
        Task::Manual(name, readme) => reply(Ok(ManualPage::new(&name, &text, &readme))),
    }
}
