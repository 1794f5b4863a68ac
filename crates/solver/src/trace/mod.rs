//! What an algorithm tells a class at a trace point. The page draws these without knowing the algorithm.

mod panel;
mod student;

use serde::{Deserialize, Serialize};

pub use self::panel::*;
pub use self::student::{Choices, Exchange, Form, Question};
pub(crate) use self::student::{Student, Turn};
pub use crate::algorithms::{listing, step_revision};
use crate::model::{Axis, Cost};

/// A number for a sentence: whole if it is, else to about five significant digits.
pub fn describe_number(value: f64) -> String {
    let decimals =
        [1e4, 1e3, 1e2, 1e1, 1.0, 1e-1, 1e-2, 1e-3].iter().take_while(|&&size| value.abs() < size).count();
    let text = format!("{value:.decimals$}");
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// `1 point`, `3 points`.
pub(crate) fn describe_count(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Minimised costs in the file's own names and signs: `cost = 3, value = 12`.
pub fn describe_costs(axes: &[Axis], costs: &[Cost]) -> String {
    let one = |(axis, cost): (&Axis, &Cost)| {
        let cost = axis.signed(cost);
        let value =
            cost.to_integer().map_or_else(|| describe_number(cost.to_f64()), |whole| whole.to_string());
        format!("{} = {value}", axis.name)
    };
    axes.iter().zip(costs).map(one).collect::<Vec<_>>().join(", ")
}

/// Characters that a list may take of a sentence, which has to fit on a slide.
const LIST_LENGTH: usize = 72;

/// The first items, as many as fit and at least one, and how many are left.
fn first_items(items: impl ExactSizeIterator<Item = String>) -> (Vec<String>, usize) {
    let (all, mut length) = (items.len(), 0);
    let fits = |(place, item): &(usize, String)| {
        length += item.chars().count() + 2;
        // "1 more" would be no shorter than the last item.
        *place == 0 || length <= LIST_LENGTH + if place + 1 == all { 12 } else { 0 }
    };
    let named: Vec<String> = items.enumerate().take_while(fits).map(|(_, item)| item).collect();
    let more = all - named.len();
    (named, more)
}

/// `a, b and c`, or with the `conjunction` "or", `a, b or c`. A long list ends `and 7 more`.
pub(crate) fn describe_list(items: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    let (mut words, more) = first_items(items);
    let last = if more > 0 { format!("{more} more") } else { words.pop().unwrap_or_default() };
    if words.is_empty() { last } else { format!("{} {conjunction} {last}", words.join(", ")) }
}

/// `a ∨ b ∨ c`, or with another `separator`. A long series ends `∨ … (7 more)`.
pub(crate) fn describe_series(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let (mut words, more) = first_items(items);
    words.extend((more > 0).then(|| format!("… ({more} more)")));
    words.join(separator)
}

/// One step of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// Index of the current line in the algorithm's listing.
    pub line: usize,
    /// One plain sentence on what just happened and why, in the instance's names. Up to about 180
    /// characters fit on a slide.
    pub sentence: String,
    /// What this step achieves, if a class may want to skip to it.
    pub milestone: Option<Milestone>,
    /// The state. The first panel is its picture, and the others go below that in small print.
    pub panels: Vec<Panel>,
    /// The texts of the chips that this step has changed.
    pub changed: Vec<String>,
    /// It comes from a student's choice.
    pub is_chosen: bool,
    /// What to draw over the front.
    pub marks: Vec<Mark>,
    /// What happened inside the oracle call that this step reports, on small instances.
    pub inside: Option<OracleCall>,
}

impl Step {
    pub(crate) fn new(line: usize, sentence: impl Into<String>) -> Self {
        Self { line, sentence: sentence.into(), ..Self::default() }
    }

    pub(crate) fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    pub(crate) fn mark(mut self, mark: Mark) -> Self {
        self.marks.push(mark);
        self
    }

    pub(crate) fn milestone(mut self, milestone: Milestone) -> Self {
        self.milestone = Some(milestone);
        self
    }
}

/// A step that a class may want to skip to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Milestone {
    /// A minimal correction set is found.
    Mcs,
    /// An unsatisfiable core is found.
    Core,
    /// A point enters the front.
    Point,
}

/// Something drawn over the front. Coordinates are minimised costs, as in [`crate::model::Point`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    /// A point that the step is about.
    Point {
        /// Where it lies.
        costs: Vec<f64>,
        /// What it means to the algorithm.
        role: Role,
    },
    /// The box in which the search is looking.
    Bounds {
        /// The best corner.
        lower: Vec<f64>,
        /// The worst corner.
        upper: Vec<f64>,
    },
}

/// What a marked point means to the algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Just found, and on the front so far.
    Found,
    /// Just found, but an earlier point dominates it.
    Dominated,
    /// The solution that the algorithm is working from.
    Chosen,
    /// An individual of a population.
    Member,
    /// An archived point that the Pareto constraint keeps as a support.
    Support,
    /// The Pareto constraint's probe: best in every objective but one, worst in that.
    DominatedPoint,
}

/// The first events of one oracle call.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OracleCall {
    /// The first few conflicts, in order.
    pub conflicts: Vec<Conflict>,
    /// The number of all its conflicts.
    pub total_conflicts: u64,
    /// The trail when the call returned.
    pub trail: Vec<Assigned>,
}

/// One conflict inside an oracle call, and what was learned from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    /// The literals that were true, in the order in which they became so.
    pub trail: Vec<Assigned>,
    /// Positions on `trail` of the literals that together break a constraint.
    pub clash: Vec<usize>,
    /// The learned constraint, written out; empty when the conflict ends the call.
    pub learned: String,
    /// The decision level that the oracle went back to.
    pub backjump_level: usize,
}

/// A literal on the trail: a node of the implication graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assigned {
    /// The literal in words.
    pub literal: String,
    /// The decision level at which it became true.
    pub level: usize,
    /// Why it is true.
    pub cause: Cause,
}

/// Why a literal is on the trail.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cause {
    /// The call assumes it.
    Assumed,
    /// The oracle has decided to try it.
    Decided,
    /// Forced by the literals at these earlier positions of the trail; by none, at level 0.
    Implied(Vec<usize>),
}
