//! What a result says about the model itself: doubts about its text, and why it has no solution.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A doubt about a model. It never changes a result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Warning {
    /// Counted from 1.
    pub line: u32,
    /// Counted in characters from 1; 0 if the warning is about the whole line.
    pub column: u32,
    /// The characters that it is about, from the column on.
    pub length: u32,
    /// The doubt, in plain words.
    pub text: String,
}

/// A constraint as its author knows it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Citation {
    /// 0 for a lock, a limit or a migration budget, which are settings.
    pub line: u32,
    /// `None` if the file gives it none.
    pub name: Option<String>,
}

/// Some constraints of a model.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ConstraintSet {
    /// In the order of the file.
    pub members: Vec<Citation>,
    /// Proven to lose its property if any one member is left out.
    pub minimal: bool,
}

/// Why a model has no solution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Constraints that cannot hold together.
    pub conflict: ConstraintSet,
    /// Constraints without which there is a solution, if such a set was found.
    pub correction: Option<ConstraintSet>,
}

/// What a result says about the model itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Advice {
    /// The doubts about the model.
    pub warnings: Vec<Warning>,
    /// Why it has no solution, if that is so and a reason was found.
    pub diagnosis: Option<Diagnosis>,
}

impl fmt::Display for Citation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, &self.name) {
            (0, Some(name)) => write!(out, "{name}"),
            (line, Some(name)) => write!(out, "{name} (line {line})"),
            (line, None) => write!(out, "line {line}"),
        }
    }
}

impl Diagnosis {
    /// The sentence that leads up to the conflict's members.
    pub fn conflict_heading(&self) -> String {
        match (self.conflict.members.len(), self.conflict.minimal) {
            (1, _) => "This constraint can never hold".into(),
            (2, true) => "These 2 constraints cannot hold together, though each alone can".into(),
            (count, true) => {
                format!(
                    "These {count} constraints cannot hold together, though any {} of them can",
                    count - 1
                )
            }
            (count, false) => format!(
                "These {count} constraints cannot hold together. The search for a minimal set was cut short, \
                 so fewer may do"
            ),
        }
    }

    /// The sentence that leads up to the correction's members, or says that there are none to show.
    pub fn correction_heading(&self) -> String {
        match self.correction.as_ref().map(|set| (set.members.len(), set.minimal)) {
            None => "The search for a set to drop was cut short".into(),
            Some((1, _)) => "There is a solution if you drop this one".into(),
            Some((count, true)) => format!("There is a solution if you drop these {count}, and each must go"),
            Some((count, false)) => format!(
                "There is a solution if you drop these {count}. The search for a minimal set was cut short, \
                 so some may be able to stay"
            ),
        }
    }
}
