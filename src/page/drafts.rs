//! A model while it is being written: the name that it will get, and the marks on its text.

use serde::Serialize;

use super::words::sentence;
use crate::format::ReadError;
use crate::format::advice::{Citation, Warning};
use crate::worker::queries::{Explanation, Review};

/// Longer lists end with a count of the rest.
pub const MOST_LISTED: usize = 30;

/// A name without its packing, as a stem and an extension with its dot.
pub fn split_name(name: &str) -> (&str, &str) {
    let name = [".gz", ".xz", ".bz2"].iter().fold(name, |name, packing| name.trim_end_matches(packing));
    name.split_at(name.rfind('.').unwrap_or(name.len()))
}

/// `picnic-v2.opb` after `picnic.opb`, and so on, so that the list of kept work tells the versions apart.
pub fn next_version(name: &str) -> String {
    let (stem, extension) = split_name(name);
    let numbered =
        stem.rsplit_once("-v").and_then(|(stem, number)| Some((stem, number.parse::<u16>().ok()?)));
    let (stem, version) = numbered.unwrap_or((stem, 1));
    format!("{stem}-v{}{extension}", u32::from(version) + 1)
}

/// The name for a text that began as `name`. A new one takes the `extension` of its format, and a changed
/// instance becomes its next version.
pub fn draft_name(name: &str, extension: &str, is_new: bool, is_changed: bool) -> String {
    match is_new {
        true if !extension.is_empty() => format!("{}.{extension}", split_name(name).0),
        false if is_changed => next_version(name),
        _ => name.into(),
    }
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum MarkKind {
    Error,
    Warning,
    /// Shaded, not underlined.
    Conflict,
    Info,
}

/// A message that is shown at its place in the text.
#[derive(Clone, PartialEq, Serialize)]
pub struct Mark {
    pub line: u32,
    /// Counted in characters from 1; 0 marks the whole line.
    pub column: u32,
    /// In characters; 0 marks the word at the column.
    pub length: u32,
    pub kind: MarkKind,
    pub text: String,
}

pub fn warning_mark(&Warning { line, column, length, ref text, .. }: &Warning) -> Mark {
    Mark { line, column, length, kind: MarkKind::Warning, text: sentence(text) }
}

pub fn line_mark(line: u32, kind: MarkKind, text: String) -> Mark {
    Mark { line, column: 0, length: 0, kind, text }
}

pub fn error_mark(error: &ReadError) -> Mark {
    Mark { column: error.column, ..line_mark(error.line, MarkKind::Error, sentence(&error.cause)) }
}

pub fn review_marks(review: &Review, explanation: Option<&Explanation>) -> Vec<Mark> {
    let mut marks: Vec<Mark> = match &review.outcome {
        Err(error) => vec![error_mark(error)],
        Ok(summary) => {
            let notices = summary
                .notices
                .iter()
                .map(|notice| line_mark(notice.line, MarkKind::Info, sentence(&notice.text)));
            summary.warnings.iter().map(warning_mark).chain(notices).collect()
        }
    };
    if let Some(Explanation { diagnosis, .. }) = explanation {
        let subject = |member: &Citation| member.name.clone().unwrap_or("This constraint".into());
        let fault = match diagnosis.conflict.members.len() {
            1 => "can never hold",
            _ => "cannot hold together with the other shaded ones",
        };
        let conflict = diagnosis.conflict.members.iter().take(10 * MOST_LISTED);
        marks.extend(conflict.map(|member| {
            line_mark(member.line, MarkKind::Conflict, format!("{} {fault}.", subject(member)))
        }));
        let dropped = diagnosis.correction.iter().flat_map(|set| &set.members).take(MOST_LISTED);
        marks.extend(dropped.map(|member| {
            line_mark(member.line, MarkKind::Info, format!("{} is in the set to drop.", subject(member)))
        }));
    }
    marks.retain(|mark| mark.line > 0);
    marks
}
