//! The one error type of the public API.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::format::ReadError;
use crate::model::Violation;
use crate::settings::SettingError;

/// What sort of thing went wrong. Programs tell errors apart by this, since messages may be reworded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, a recipe or a model is malformed, ambiguous or past a limit.
    Input,
    /// There is no such setting, or its value does not suit it.
    Setting,
    /// The algorithm, a lock or another request does not fit this problem.
    NotApplicable,
    /// A solution or a result that was handed in does not pass the check.
    WrongSolution,
    /// A fault of Paretoscope or of the machine, and not of the input.
    Internal,
}

/// Why something could not be done, in plain words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    kind: ErrorKind,
    located: ReadError,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, cause: impl ToString) -> Self {
        Self { kind, located: ReadError::whole(cause.to_string()) }
    }

    pub(crate) fn internal(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Internal, format!("internal error: {cause}"))
    }

    pub(crate) fn not_applicable(cause: impl ToString) -> Self {
        Self::new(ErrorKind::NotApplicable, cause)
    }

    /// What sort of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line and column of a fault in a file's text, both counted from 1.
    pub fn position(&self) -> Option<(u32, u32)> {
        (self.located.line > 0).then_some((self.located.line, self.located.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.located.fmt(out)
    }
}

impl std::error::Error for Error {}

impl From<ReadError> for Error {
    fn from(located: ReadError) -> Self {
        Self { kind: ErrorKind::Input, located }
    }
}

impl From<SettingError> for Error {
    fn from(error: SettingError) -> Self {
        Self::new(ErrorKind::Setting, error)
    }
}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        let is_models_fault = matches!(violation, Violation::Ratio { .. });
        Self::new(if is_models_fault { ErrorKind::Input } else { ErrorKind::WrongSolution }, violation)
    }
}

impl From<Error> for ReadError {
    fn from(error: Error) -> Self {
        error.located
    }
}

impl From<Error> for String {
    fn from(error: Error) -> Self {
        error.to_string()
    }
}
