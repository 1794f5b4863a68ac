//! How a reader has chosen to see a solution's indexed variables. It is a part of their [choices](super::choices).

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// What is not chosen here is left to the page.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    /// For a variable with three or more indices: those of its grid's rows and columns, counted from 0.
    pub grids: BTreeMap<String, [usize; 2]>,
    /// The Gantt chart.
    pub gantt: Option<Gantt>,
}

/// A Gantt chart, which has a bar for each member of an indexed variable.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Gantt {
    /// The variable that says when the bars start. It is empty for no chart.
    pub start: String,
    /// A variable or a parameter; `until` and such a name; or one number, or a number for each bar.
    pub length: String,
    /// What gives a bar its row: an index by its number from 1, or a variable or a parameter.
    pub rows: String,
}

impl Layout {
    /// Whether nothing is chosen.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}
