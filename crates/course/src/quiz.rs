//! A lesson as it is shown: plain data, with everything worked out.

use serde::{Deserialize, Serialize};

use super::prose::Node;
use paretoscope_solver::format::{ReadError, Source};
use paretoscope_solver::model::Axis;
use paretoscope_solver::search::trace::{Mark, Step};
use paretoscope_solver::settings::Settings;

/// Minimised costs.
pub type Costs = Vec<f64>;

/// What a student gives: the keys of some choices, or the text of a number.
pub type Answer = Vec<String>;

/// What is known of a lesson before any of its questions is posed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub title: String,
    pub summary: Vec<Node>,
    /// The name of the homework, if it is one.
    pub homework: Option<String>,
    /// What each page is called in a list, and whether it has a question.
    pub pages: Vec<(String, bool)>,
    /// As IDs are compared; empty unless it is homework.
    pub student: String,
    pub source: Source,
    pub axes: Vec<Axis>,
    /// Those of its first run to step through, or the defaults.
    pub settings: Settings,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Page {
    pub heading: String,
    pub text: Vec<Node>,
    /// With the reveal's additions, if there is one.
    pub exhibit: Exhibit,
    pub quiz: Option<Quiz>,
    /// A run to step through.
    pub run: Option<Settings>,
    pub reveal: Option<Reveal>,
    /// The reader may check sets of their own.
    pub checker: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    ChooseOne,
    ChooseAll,
    Number,
    PickPoints,
    PickLiterals,
    Predict,
}

impl Kind {
    pub fn takes_several(self) -> bool {
        matches!(self, Self::ChooseAll | Self::PickPoints | Self::PickLiterals)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quiz {
    pub kind: Kind,
    pub prompt: Vec<Node>,
    pub marks: u32,
    pub choices: Vec<Choice>,
    /// A run, and its step from which to predict; with a reveal, the one that follows it.
    pub step: Option<(Settings, Step)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// Its name in an [`Answer`], which is its text without markup.
    pub key: String,
    pub text: Vec<Node>,
    /// Where it is on the plot.
    pub costs: Option<Costs>,
}

/// What appears with the answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reveal {
    pub is_right: bool,
    /// For each choice, whether it is part of the answer, and why.
    pub choices: Vec<(bool, Vec<Node>)>,
    /// The answer in words.
    pub answer: Vec<Node>,
    /// On the answer that was given.
    pub feedback: Vec<Node>,
    pub explanation: Vec<Node>,
}

/// A whole lesson on one sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Handout {
    /// `None` if the lesson cannot be read.
    pub outline: Option<Outline>,
    /// Those that have no fault.
    pub pages: Vec<Page>,
    pub faults: Vec<ReadError>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exhibit {
    pub sets: Vec<(String, Look, Vec<Costs>)>,
    pub drawings: Vec<Drawing>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Look {
    /// With its staircase, in the colour of this number.
    Front(usize),
    /// Likewise, with no staircase.
    Points(usize),
    Hollow,
    Faint,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Drawing {
    Label(Costs, String),
    /// In the colour of this number.
    Line(Costs, Costs, usize),
    /// From its best corner to its worst.
    Box(Costs, Costs),
    /// Where the hypervolume ends.
    ReferencePoint(Costs),
}

/// "`a`, `b` and `c`".
pub fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match &names[..] {
        [] => "nothing".into(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// A number as a student types it: `12`, `−0.5`, `0,5`, `3/4` or `40%`, which is 40.
pub fn typed_number(text: &str) -> Result<f64, &'static str> {
    let decimal = |text: &str| {
        let text = text.trim().replace('−', "-");
        let (whole, decimals) = text.split_once(',').unwrap_or_default();
        if decimals.len() == 3 && !whole.trim_start_matches(['-', '+', '0']).is_empty() {
            return Err("A comma before three digits can mean two things. Leave it out, or use a point.");
        }
        text.replace(',', ".").parse::<f64>().map_err(|_| "Enter a number, such as 12, 0.5 or 3/4.")
    };
    let text = text.trim().trim_end_matches('%');
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(decimal(above)? / decimal(below)?)
        .filter(|number| number.is_finite())
        .ok_or("Enter a finite number.")
}
