//! The file that a student hands in. It holds answers and no marks: those are worked out by the teacher.

use serde::{Deserialize, Serialize};

use super::checksum;
use super::prose::plain;
use super::quiz::Answer;
use super::variant::Variant;
use paretoscope_solver::format::{self, ReadError};

/// The newest version of hand-ins that this release reads.
const FORMAT: u32 = 1;
/// The largest hand-in that is read, in bytes.
pub const HAND_IN_BYTES: usize = 1 << 20;
const ID_LENGTH: usize = 64;

/// A student's answers to one piece of homework.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct HandIn {
    format: u32,
    /// The name of the homework.
    pub homework: String,
    /// The student's ID.
    pub student: String,
    /// By the student's clock, in UTC, as `2026-03-01T09:30:00.000Z`.
    pub saved: String,
    /// A checksum of the student's instance.
    pub instance: String,
    /// One for each question, in order.
    pub answers: Vec<Answered>,
    /// The release that saved it; the earliest did not say. The checksum leaves it out, so that those still read it.
    #[serde(default)]
    pub version: Option<String>,
    /// A checksum of the fields above. It shows damage, and is no proof against forgery.
    check: String,
}

/// A question with the student's answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answered {
    /// As the student read it; empty if it could not be posed.
    pub question: String,
    /// What the student gave.
    pub answer: Answer,
}

/// An ID as it is compared and drawn from: in lower case, with single spaces and no invisible characters.
pub fn student_id(typed: &str) -> Result<String, String> {
    let visible = typed.replace(['\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'], "");
    let id = visible.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    match id.chars().count() {
        1..=ID_LENGTH if !id.contains(char::is_control) => Ok(id),
        _ => Err(format!("a student ID has 1 to {ID_LENGTH} printable characters")),
    }
}

impl Variant<'_, '_> {
    /// Spacing and lines of comment do not count, so the teacher may mend those.
    pub fn instance_checksum(&self) -> String {
        let text = self.lab.source.text();
        let lines = text.lines().filter(|line| !line.trim_start().starts_with(['*', '#', '%', '\\']));
        format!("{:08x}", checksum(&lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")))
    }

    /// The hand-in with the answer on each page.
    pub fn hand_in(&self, answer: impl Fn(usize) -> Answer, saved: &str) -> String {
        let answered = |(place, question): (usize, &super::question::Question<'_>)| {
            let at = self.lesson.pages[place].at;
            let prompt = self.working(at, |scope| Ok(question.pose(scope, true)?.quiz.prompt));
            Answered { question: wording(&prompt.unwrap_or_default()), answer: answer(place) }
        };
        let mut file = HandIn {
            format: FORMAT,
            homework: self.lesson.homework.unwrap_or_default().into(),
            student: self.student.clone(),
            saved: saved.into(),
            instance: self.instance_checksum(),
            answers: self.lesson.questions().map(answered).collect(),
            version: Some(format::origin::RELEASE.into()),
            check: String::new(),
        };
        file.check = file.checksum();
        serde_json::to_string_pretty(&file).expect("every key is a string") + "\n"
    }
}

/// A question's text as a hand-in has it.
pub fn wording(prompt: &[super::prose::Node]) -> String {
    plain(prompt).split_whitespace().collect::<Vec<_>>().join(" ")
}

impl HandIn {
    fn checksum(&self) -> String {
        let content = (&self.homework, &self.student, &self.saved, &self.instance, &self.answers);
        format!("{:08x}", checksum(&serde_json::to_string(&content).expect("every key is a string")))
    }

    /// Reads a hand-in's file, or says why it is none or is damaged.
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        let too_large = || format!("it is not a hand-in, which has at most {} MB", HAND_IN_BYTES >> 20);
        // Never unpacked, so that a small file cannot stand for a large one.
        if bytes.len() > HAND_IN_BYTES
            || bytes.starts_with(b"\x1f\x8b")
            || bytes.starts_with(b"\xfd7zXZ")
            || bytes.starts_with(b"BZh")
        {
            return Err(if bytes.len() > HAND_IN_BYTES {
                too_large()
            } else {
                "it is packed; unpack it first".into()
            });
        }
        if bytes.starts_with(b"PK") {
            return Err("it is a zip file; unpack it first".into());
        }
        let text = format::decode(bytes).ok().filter(|text| text.contains("\"homework\""));
        let text = text.ok_or(if bytes.is_empty() { "it is empty" } else { "it is not a hand-in" })?;
        let damaged = |error: ReadError| match error.line {
            0 => error.cause,
            _ => format!("it is damaged: {error}"),
        };
        let file: Self = format::parse_versioned(&text, "a hand-in", FORMAT).map_err(damaged)?;
        match file.check == file.checksum() && student_id(&file.student).is_ok() {
            true => Ok(file),
            false => Err("it is damaged: it has been changed since it was saved".into()),
        }
    }
}
