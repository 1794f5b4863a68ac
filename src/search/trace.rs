//! What an algorithm tells a class at a trace point. The page draws these without knowing the algorithm.

use serde::{Deserialize, Serialize};

use crate::model::{Axis, Cost};

/// A number for a sentence: whole if it is, else to about five significant digits.
pub fn describe_number(value: f64) -> String {
    let decimals =
        [1e4, 1e3, 1e2, 1e1, 1.0, 1e-1, 1e-2, 1e-3].iter().take_while(|&&size| value.abs() < size).count();
    let text = format!("{value:.decimals$}");
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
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

/// The most items that a panel should list; [`Panel::list`] and [`Group::new`] count the rest.
pub const MAX_ITEMS: usize = 60;

/// One step of a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Step {
    /// Index of the current line in the algorithm's listing.
    pub line: usize,
    /// One plain sentence on what just happened and why, in the instance's names.
    pub sentence: String,
    pub milestone: Option<Milestone>,
    pub panels: Vec<Panel>,
    pub marks: Vec<Mark>,
    /// What happened inside the oracle call that this step reports, on small instances.
    pub inside: Option<OracleCall>,
}

impl Step {
    pub fn new(line: usize, sentence: impl Into<String>) -> Self {
        Self { line, sentence: sentence.into(), ..Self::default() }
    }

    pub fn panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    pub fn mark(mut self, mark: Mark) -> Self {
        self.marks.push(mark);
        self
    }

    pub fn milestone(mut self, milestone: Milestone) -> Self {
        self.milestone = Some(milestone);
        self
    }
}

/// A step that a class may want to skip to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Milestone {
    Mcs,
    Core,
    Point,
}

/// A piece of the algorithm's state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Panel {
    /// Literals or clauses in labelled rows, such as an objective's strata.
    Chips { title: String, groups: Vec<Group> },
    /// Lines of text, such as blocking clauses; `more` were left out.
    List { title: String, items: Vec<String>, more: usize },
    /// Labelled values.
    Facts { title: String, rows: Vec<(String, String)> },
}

impl Panel {
    pub fn list(title: impl Into<String>, items: impl ExactSizeIterator<Item = String>) -> Self {
        let more = items.len().saturating_sub(MAX_ITEMS);
        Self::List { title: title.into(), items: items.take(MAX_ITEMS).collect(), more }
    }

    pub fn facts<L: Into<String>>(
        title: impl Into<String>,
        rows: impl IntoIterator<Item = (L, String)>,
    ) -> Self {
        Self::Facts {
            title: title.into(),
            rows: rows.into_iter().map(|(label, value)| (label.into(), value)).collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub label: String,
    /// The algorithm is working on this row now.
    pub current: bool,
    pub chips: Vec<Chip>,
    /// Chips left out.
    pub more: usize,
}

impl Group {
    pub fn new(label: impl Into<String>, current: bool, chips: impl ExactSizeIterator<Item = Chip>) -> Self {
        let more = chips.len().saturating_sub(MAX_ITEMS);
        Self { label: label.into(), current, chips: chips.take(MAX_ITEMS).collect(), more }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Chip {
    pub text: String,
    pub weight: Option<String>,
    pub state: ChipState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ChipState {
    Open,
    Satisfied,
    /// In the correction set.
    Corrected,
    /// In the current core.
    InCore,
    /// Below the weight threshold, so not yet shown to the oracle.
    Waiting,
    /// Held at its value in the chosen solution.
    Fixed,
    Relaxed,
}

/// Something drawn over the front. Coordinates are minimised costs, as in [`crate::model::Point`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Mark {
    Point {
        costs: Vec<f64>,
        role: Role,
    },
    /// The box in which the search is looking.
    Bounds {
        lower: Vec<f64>,
        upper: Vec<f64>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Just found, and on the front so far.
    Found,
    /// Just found, but an earlier point dominates it.
    Dominated,
    /// The solution that the algorithm is working from.
    Chosen,
    Support,
    /// The Pareto constraint's probe: best in every objective but one, worst in that.
    DominatedPoint,
}

/// The first events of one oracle call.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OracleCall {
    /// The first few conflicts, in order.
    pub conflicts: Vec<Conflict>,
    pub total_conflicts: u64,
    /// The trail when the call returned.
    pub trail: Vec<Assigned>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conflict {
    pub trail: Vec<Assigned>,
    /// Positions on `trail` of the literals that together break a constraint.
    pub clash: Vec<usize>,
    /// The learned constraint, written out; empty when the conflict ends the call.
    pub learned: String,
    pub backjump_level: usize,
}

/// A literal on the trail: a node of the implication graph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assigned {
    pub literal: String,
    pub level: usize,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cause {
    Assumed,
    Decided,
    /// Forced by the literals at these earlier positions of the trail; by none, at level 0.
    Implied(Vec<usize>),
}
