//! Why a file could not be read, and where.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Why a file could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ReadError {
    /// Counted from 1; 0 if the cause is the file as a whole.
    pub line: u32,
    /// Counted in characters from 1; 0 if the cause is the file as a whole.
    pub column: u32,
    /// What is wrong, in plain words.
    pub cause: String,
}

impl ReadError {
    /// An error of the file as a whole, with no line.
    pub fn whole(cause: impl Into<String>) -> Self {
        Self { line: 0, column: 0, cause: cause.into() }
    }

    /// An error at a byte offset of `text`.
    #[cold]
    pub fn at(text: &str, offset: usize, cause: impl Into<String>) -> Self {
        let before = &text.as_bytes()[..offset.min(text.len())];
        let line_start = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
        let characters = before[line_start..].iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let line = memchr::memchr_iter(b'\n', before).count();
        Self { line: line as u32 + 1, column: characters as u32 + 1, cause: cause.into() }
    }

    /// An error at `part`, which is a slice of `text`.
    pub fn within(text: &str, part: &str, cause: impl Into<String>) -> Self {
        Self::at(text, part.as_ptr().addr() - text.as_ptr().addr(), cause)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            0 => write!(out, "{}", self.cause),
            line => write!(out, "line {line}, column {}: {}", self.column, self.cause),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<serde_json::Error> for ReadError {
    fn from(error: serde_json::Error) -> Self {
        let message = error.to_string();
        let cause = match message.rsplit_once(" at line ") {
            _ if error.is_eof() => "the file is cut off",
            Some((cause, _)) => cause,
            None => &message,
        };
        Self { line: error.line() as u32, column: error.column() as u32, cause: printable(cause, 200) }
    }
}

/// A user's text as a message shows it: in backticks, short, and safe for a terminal.
pub fn quote(text: &str) -> String {
    format!("`{}`", printable(text, 40))
}

/// At most `length` characters of `text`, with control characters replaced.
pub fn printable(text: &str, length: usize) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { '\u{fffd}' } else { c });
    let mut shown: String = characters.by_ref().take(length).collect();
    shown.extend(characters.next().map(|_| '…'));
    shown
}
