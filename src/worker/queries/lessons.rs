//! Reads lessons for the page, works out their answers, and marks homework.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::format::{ReadError, printable};
use crate::worker::wire::{Content, Packed};
use paretoscope_course::homework::HAND_IN_BYTES;
use paretoscope_course::marking::{self, Gradebook, Marked};
use paretoscope_course::quiz::{Answer, Outline, Page};
use paretoscope_course::variant::{self, Cache, Shown, Variant};
use paretoscope_course::{LESSON_BYTES, Lesson};

/// The editor tries this many variants of homework, or as many as take about two seconds.
const TRIED_VARIANTS: usize = 50;
const TRIAL_TICKS: u64 = 120_000_000;

/// A lesson's text, and the student whose variant of it is meant.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct LessonFor {
    pub text: std::rc::Rc<str>,
    pub student: String,
}

/// The marks of a class.
#[derive(Serialize, Deserialize)]
pub struct MarkSheet {
    /// The table, with its headings first.
    pub cells: Vec<Vec<String>>,
    /// The name of each file that was not marked, and why.
    pub set_aside: Vec<(String, String)>,
    pub csv: String,
}

fn read(text: &str) -> Result<Lesson<'_>, String> {
    Lesson::read(text).map_err(|faults| faults[0].to_string())
}

impl LessonFor {
    fn with_variant<T>(
        &self,
        cache: &Cache,
        work: impl FnOnce(Variant) -> Result<T, ReadError>,
    ) -> Result<T, String> {
        Variant::draw(&read(&self.text)?, &self.student, cache)
            .and_then(work)
            .map_err(|error| error.to_string())
    }

    pub(super) fn outline(&self, cache: &Cache) -> Result<Outline, String> {
        self.with_variant(cache, |variant| variant.outline())
    }

    pub(super) fn page(&self, place: usize, answer: Option<Answer>, cache: &Cache) -> Result<Page, String> {
        let shown = answer.as_deref().map_or(Shown::Question, Shown::Judged);
        self.with_variant(cache, |variant| variant.page(place, shown))
    }

    pub(super) fn hand_in(
        &self,
        answers: &BTreeMap<usize, Answer>,
        time: &str,
        cache: &Cache,
    ) -> Result<String, String> {
        let answer = |place| answers.get(&place).cloned().unwrap_or_default();
        self.with_variant(cache, |variant| Ok(variant.hand_in(answer, time)))
    }
}

pub(super) fn decode(file: &Content) -> Result<String, String> {
    paretoscope_course::decode(&file.start(4 * LESSON_BYTES + 1)?).map_err(|error| error.to_string())
}

pub(super) fn try_variants(text: &str) -> Result<(usize, Vec<ReadError>), String> {
    Ok(variant::try_variants(&read(text)?, TRIED_VARIANTS, TRIAL_TICKS))
}

pub(super) fn mark(text: &str, name: &str, file: &Content, cache: &Cache) -> Result<Packed<Marked>, String> {
    let (lesson, bytes) = (read(text)?, file.start(HAND_IN_BYTES + 1));
    let bytes = bytes.map_err(|cause| (printable(name, 200), cause));
    Ok(bytes.and_then(|bytes| marking::mark(&lesson, name, &bytes, cache)).into())
}

pub(super) fn mark_sheet(text: &str, files: &[Packed<Marked>]) -> Result<MarkSheet, String> {
    let lesson = read(text)?;
    let book = Gradebook::new(&lesson, files.iter().map(Packed::unpack).collect());
    Ok(MarkSheet { cells: book.cells(), set_aside: book.set_aside.clone(), csv: book.csv() })
}
