//! A lesson as it is shown: plain data, with everything worked out.

use serde::{Deserialize, Serialize};

use super::prose::Node;
use paretoscope_solver::format::{ReadError, Source, typed};
use paretoscope_solver::model::Axis;
use paretoscope_solver::settings::Settings;
use paretoscope_solver::trace::{Mark, Step};

/// Minimised costs.
pub type Costs = Vec<f64>;

/// What a student gives: the keys of some choices, or the text of a number.
pub type Answer = Vec<String>;

/// What is known of a lesson before any of its questions is posed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// The lesson's title.
    pub title: String,
    /// What it says before its first page.
    pub summary: Vec<Node>,
    /// The name of the homework, if it is one.
    pub homework: Option<String>,
    /// What each page is called in a list, and whether it has a question.
    pub pages: Vec<(String, bool)>,
    /// As IDs are compared; empty unless it is homework.
    pub student: String,
    /// Its instance, as drawn for this student.
    pub source: Source,
    /// A checksum of that instance, in which spacing and comments do not count.
    pub instance: String,
    /// The objectives of that instance.
    pub axes: Vec<Axis>,
    /// Those of its first run to step through, or the defaults.
    pub settings: Settings,
}

/// One page of a lesson, worked out.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Page {
    /// Its heading.
    pub heading: String,
    /// What it says before its question.
    pub text: Vec<Node>,
    /// With the reveal's additions, if there is one.
    pub exhibit: Exhibit,
    /// Its question, if it has one.
    pub quiz: Option<Quiz>,
    /// A run to step through.
    pub run: Option<Settings>,
    /// The answer, once it may be shown.
    pub reveal: Option<Reveal>,
    /// The reader may check sets of their own.
    pub checker: bool,
}

/// How a question is answered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// By choosing one of its choices.
    ChooseOne,
    /// By choosing all the right ones.
    ChooseAll,
    /// By typing a number.
    Number,
    /// By picking points on the plot.
    PickPoints,
    /// By picking literals.
    PickLiterals,
    /// By saying which line of the listing comes next.
    Predict,
}

impl Kind {
    /// Whether an answer may have more than one choice.
    pub fn takes_several(self) -> bool {
        matches!(self, Self::ChooseAll | Self::PickPoints | Self::PickLiterals)
    }
}

/// A question as it is posed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quiz {
    /// How it is answered.
    pub kind: Kind,
    /// What it asks.
    pub prompt: Vec<Node>,
    /// What a right answer is worth.
    pub marks: u32,
    /// What there is to choose from; nothing if the answer is a number.
    pub choices: Vec<Choice>,
    /// A run, and its step from which to predict; with a reveal, the one that follows it.
    pub step: Option<(Settings, Step)>,
}

impl Quiz {
    /// A part of an answer that is not among the choices.
    pub fn unknown_choice<'a>(&self, answer: &'a [String]) -> Option<&'a String> {
        answer
            .iter()
            .find(|key| self.kind != Kind::Number && self.choices.iter().all(|choice| choice.key != **key))
    }
}

/// One of a question's possible answers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// Its name in an [`Answer`], which is its text without markup.
    pub key: String,
    /// What the student reads.
    pub text: Vec<Node>,
    /// Where it is on the plot.
    pub costs: Option<Costs>,
}

/// What appears with the answer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reveal {
    /// Whether the given answer is right.
    pub is_right: bool,
    /// For each choice, whether it is part of the answer, and why.
    pub choices: Vec<(bool, Vec<Node>)>,
    /// The answer in words.
    pub answer: Vec<Node>,
    /// On the answer that was given.
    pub feedback: Vec<Node>,
    /// What the lesson says after the question.
    pub explanation: Vec<Node>,
}

/// A whole lesson on one sheet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Handout {
    /// `None` if the lesson cannot be read.
    pub outline: Option<Outline>,
    /// Those that have no fault.
    pub pages: Vec<Page>,
    /// What is wrong with the others, or with the lesson as a whole.
    pub faults: Vec<ReadError>,
}

/// What a page's plot shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exhibit {
    /// Sets of points, each with its name and its look.
    pub sets: Vec<(String, Look, Vec<Costs>)>,
    /// Labels, lines and boxes.
    pub drawings: Vec<Drawing>,
    /// The marks of a step, if the page shows one.
    pub marks: Vec<Mark>,
}

/// How a set of points is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Look {
    /// With its staircase, in the colour of this number.
    Front(usize),
    /// Likewise, with no staircase.
    Points(usize),
    /// As rings.
    Hollow,
    /// As pale dots.
    Faint,
}

/// Something that a lesson draws on its plot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Drawing {
    /// A text beside a point.
    Label(Costs, String),
    /// In the colour of this number.
    Line(Costs, Costs, usize),
    /// From its best corner to its worst.
    Box(Costs, Costs),
    /// Where the hypervolume ends.
    ReferencePoint(Costs),
}

/// "`a`, `b` and `c`".
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<String> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match &names[..] {
        [] => "nothing".into(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// A number as a student types it: `12`, `−0.5`, `0,5`, `1,250`, `3/4` or `40%`, which is 40.
pub fn typed_number(text: &str) -> Result<f64, &'static str> {
    let decimal = |text| typed::number(text, "").ok_or("Enter a number, such as 12, 0.5 or 3/4.");
    let text = text.trim().trim_end_matches('%');
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(decimal(above)? / decimal(below)?)
        .filter(|number| number.is_finite())
        .ok_or("Enter a finite number.")
}
