//! A reader's answers to a lesson, the lesson's plots, and what to do with dropped lessons and hand-ins.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::format::printable;
use crate::model::Axis;
use paretoscope_course::checksum;
use paretoscope_course::homework::wording;
use paretoscope_course::quiz::{Answer, Costs, Drawing, Exhibit, Kind, Look, Outline, Quiz, typed_number};
use paretoscope_plot::{Dots, Figure, Overlay, Series, SeriesKind};

/// What the name of a hand-in has before `.json`.
pub const HAND_IN: &str = ".handin";

/// The [`paretoscope_plot::Theme::series`] colours of boxes, and of the points that the reader has picked.
const BOX: usize = 4;
const PICKED: usize = 1;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    pub answer: Answer,
    /// The reader has asked for the verdict.
    pub revealed: bool,
    /// Set once that has come.
    pub right: Option<bool>,
    /// The [`fingerprint`] of the question that was answered.
    #[serde(default)]
    pub question: Option<u32>,
}

impl Attempt {
    /// Whether it answers something other than the question as it is now posed.
    pub fn is_outdated(&self, outline: &Outline, quiz: &Quiz) -> bool {
        let has_changed = self.question.is_some_and(|question| question != fingerprint(outline, quiz));
        !self.answer.is_empty() && (has_changed || quiz.unknown_choice(&self.answer).is_some())
    }

    /// Why it cannot be handed in, if it is a number that cannot be read.
    pub fn fault(&self, quiz: &Quiz) -> Option<&'static str> {
        typed_number(self.answer.first().filter(|_| quiz.kind == Kind::Number)?).err()
    }
}

/// A checksum of a question's wording, its choices and its instance.
pub fn fingerprint(outline: &Outline, quiz: &Quiz) -> u32 {
    let choices: Vec<&str> = quiz.choices.iter().map(|choice| &*choice.key).collect();
    checksum(&[&wording(&quiz.prompt), &choices.join("\n"), &*outline.instance].join("\n"))
}

/// The answer after a tap on the choice with this key.
pub fn toggled(quiz: &Quiz, answer: &[String], key: &str) -> Answer {
    let is_picked = |other: &&String| match quiz.kind.takes_several() {
        true => answer.contains(other) != (*other == key),
        false => *other == key,
    };
    quiz.choices.iter().map(|choice| &choice.key).filter(is_picked).cloned().collect()
}

/// The class of a choice, and the tone and word of its badge. `is_right` is known once the answer is revealed.
pub fn choice_verdict(
    is_right: Option<bool>,
    checked: bool,
    can_be_missed: bool,
) -> (Option<&'static str>, Option<(&'static str, &'static str)>) {
    match (is_right, checked) {
        (None, _) | (Some(false), false) => (None, None),
        (Some(true), true) => (Some("right"), Some(("good", "Right"))),
        (Some(true), false) if can_be_missed => (Some("right"), Some(("warn", "Missed"))),
        (Some(true), false) => (Some("right"), Some(("good", "The answer"))),
        (Some(false), true) => (Some("wrong"), Some(("bad", "No"))),
    }
}

/// Good enough for a list and for a file's name, even while the lesson has faults.
pub fn lesson_title(text: &str) -> String {
    printable(text.lines().find_map(|line| line.strip_prefix("# ")).unwrap_or("Untitled lesson").trim(), 120)
}

/// The name, title, summary and number of questions on each line of the list of built-in lessons.
pub fn entries(index: &str) -> Vec<[&str; 4]> {
    index.lines().filter_map(|line| line.split('\t').collect::<Vec<_>>().try_into().ok()).collect()
}

/// What files that were dropped or chosen are for.
#[derive(Debug, PartialEq)]
pub enum Dropped {
    /// The file at this place is a lesson. The others may be hand-ins for it.
    Lesson {
        place: usize,
        with_hand_ins: bool,
    },
    HandIns,
    /// Nothing to do with lessons.
    Other,
}

impl Dropped {
    /// While hand-ins are being marked, every file is taken for one.
    pub fn of(names: &[String], is_marking: bool) -> Self {
        let is_lesson =
            |name: &String| [".md", ".markdown"].iter().any(|end| name.to_lowercase().ends_with(end));
        let with_hand_ins = names.iter().any(|name| name.contains(HAND_IN));
        match names.iter().position(is_lesson) {
            Some(place) if !is_marking => Self::Lesson { place, with_hand_ins },
            _ if is_marking || with_hand_ins => Self::HandIns,
            _ => Self::Other,
        }
    }
}

fn overlay(drawing: &Drawing) -> Overlay {
    match drawing.clone() {
        Drawing::Label(costs, text) => Overlay::Label { costs, text },
        Drawing::Line(from, to, colour) => Overlay::Segment { from, to, colour },
        Drawing::Box(lower, upper) => Overlay::Region { lower, upper, colour: BOX },
        Drawing::ReferencePoint(costs) => Overlay::ReferencePoint(costs),
    }
}

/// A page's plot. `pickable` has the points that its question asks about, and whether each is picked.
pub fn exhibit_figure(axes: &Rc<[Axis]>, exhibit: &Exhibit, pickable: &[(Costs, bool)]) -> Figure {
    let series = |name: &str, kind, points: Vec<&Costs>| Series {
        name: name.into(),
        kind,
        dots: Dots::numbered(points),
    };
    let of_set = |(name, look, points): &(String, Look, Vec<Costs>)| {
        let kind = match *look {
            Look::Front(colour) => SeriesKind::Front(colour),
            Look::Points(colour) => SeriesKind::Points(colour),
            Look::Hollow => SeriesKind::Reference,
            Look::Faint => SeriesKind::Background,
        };
        series(name, kind, points.iter().collect())
    };
    let is_shown =
        |costs: &Costs| exhibit.sets.iter().any(|set| set.1 != Look::Faint && set.2.contains(costs));
    let unmarked = pickable.iter().filter(|point| !is_shown(&point.0)).map(|point| &point.0).collect();
    let picked = pickable.iter().filter(|point| point.1).map(|point| &point.0).collect();
    let asked = [
        series("To pick from", SeriesKind::Reference, unmarked),
        series("Picked", SeriesKind::Points(PICKED), picked),
    ];
    Figure {
        axes: axes.clone(),
        series: exhibit
            .sets
            .iter()
            .map(of_set)
            .chain(asked.into_iter().filter(|it| !it.dots.is_empty()))
            .collect(),
        marks: exhibit.marks.clone(),
        overlays: exhibit.drawings.iter().map(overlay).collect(),
        ..Figure::default()
    }
}
