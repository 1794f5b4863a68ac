//! A solution as its modeller would draw it: indexed variables as grids, and start times as a Gantt chart.

mod arrays;
mod gantt;
mod grid;
mod names;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

pub use gantt::{Bar, Chart, Schedule, UNTIL};
pub use grid::{Cell, Grid};

use crate::format::layout::Layout;
use crate::model::{Assignment, Kind, Variable};
use arrays::{Array, arrays};

/// The names of an instance with more variables than this are not searched for indices.
const MOST_VARIABLES: usize = 200_000;

/// What all solutions of an instance have in common: which names are indexed, and the parameters' values.
#[derive(Default)]
pub struct Shape {
    variables: Vec<Array>,
    parameters: Vec<Array>,
    /// In the order of the parameters' names.
    parameter_values: Vec<String>,
}

/// The values of an instance's variables, in one solution and perhaps in another to compare it with.
#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub variables: &'a [Variable<'a>],
    pub this: &'a Assignment,
    pub other: Option<&'a Assignment>,
}

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub grids: Vec<Grid>,
    /// `None` if no variable could be a start.
    pub schedule: Option<Schedule>,
}

impl Shape {
    /// Each parameter comes as a name with its subscripts, and a value.
    pub fn new(variables: &[Variable], parameters: Vec<(String, String)>) -> Self {
        if variables.len() > MOST_VARIABLES {
            return Self::default();
        }
        Self {
            variables: arrays(variables.iter().map(|variable| variable.name())),
            parameters: arrays(parameters.iter().map(|(name, _)| name.as_str())),
            parameter_values: parameters.into_iter().map(|(_, value)| value).collect(),
        }
    }

    /// The answer, and for each variable whether one of its grids shows it.
    pub fn answer(&self, solved: Solved, layout: &Layout) -> (Answer, Vec<bool>) {
        let (grids, shown) = grid::grids(&self.variables, solved, layout);
        let mut is_shown = vec![false; solved.variables.len()];
        shown.iter().flat_map(|array| &array.entries).for_each(|entry| is_shown[entry.place] = true);
        (Answer { grids, schedule: gantt::schedule(self, solved, layout.gantt.as_ref()) }, is_shown)
    }
}

impl Solved<'_> {
    fn is_binary(&self, array: &Array) -> bool {
        array.entries.iter().all(|entry| match self.variables[entry.place] {
            Variable::Integer(it) if it.kind == Kind::Integer => it.range.0 >= 0 && it.range.1 <= 1,
            variable => variable.kind() == Kind::Binary,
        })
    }
}
