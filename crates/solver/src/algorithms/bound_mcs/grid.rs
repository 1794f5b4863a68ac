//! The values of an objective at which `bound-mcs` has a soft literal.

use std::ops::RangeInclusive;

use crate::front::Gap;
use crate::model::Linear;
use crate::search::Context;

/// A grid that would have more lines than this has one at every value instead, which takes no memory.
const MOST_LINES: usize = 1 << 18;

/// Rising values, the *lines*, from the objective's least value on. A *cell* holds the values from one line
/// up to the next, and all of them are within the grid's precision of its line.
pub struct Grid {
    range: RangeInclusive<i64>,
    /// `None` if every value is a line.
    lines: Option<Vec<i64>>,
}

impl Grid {
    /// The fewest lines for this precision: a geometric sequence, but for rounding.
    pub async fn new(cx: &Context, objective: &Linear, precision: Gap) -> Self {
        let range = objective.constant..=objective.greatest();
        if precision == Gap::ZERO {
            return Self { range, lines: None };
        }
        let mut lines = vec![objective.constant];
        while let Some(next) = precision.above(lines[lines.len() - 1]).checked_add(1)
            && range.contains(&next)
            && lines.len() < MOST_LINES
        {
            lines.push(next);
            cx.work(3).await;
        }
        Self { range, lines: (lines.len() < MOST_LINES).then_some(lines) }
    }

    /// How many lines there are.
    pub fn len(&self) -> u64 {
        self.lines
            .as_ref()
            .map_or(self.range.end().abs_diff(*self.range.start()) + 1, |lines| lines.len() as u64)
    }

    /// Line number `index`; past the last, one more than the greatest value.
    pub fn line(&self, index: u64) -> i64 {
        match &self.lines {
            Some(lines) => lines.get(index as usize).copied().unwrap_or(self.range.end() + 1),
            None => self.range.start() + index as i64,
        }
    }

    /// The number of the last line that is at most `value`.
    pub fn cell_of(&self, value: i64) -> u64 {
        match &self.lines {
            Some(lines) => lines.partition_point(|&line| line <= value) as u64 - 1,
            None => value.abs_diff(*self.range.start()),
        }
    }
}

/// The cell of a solution in every objective.
pub struct Cell {
    /// Its lines. The solution breaks "objective < line" for these and all lower ones: its correction set.
    pub lower: Vec<i64>,
    /// Its greatest values. The solution satisfies the soft literal of every line above these.
    pub upper: Vec<i64>,
}

impl Cell {
    pub fn around(grids: &[Grid], values: &[i64]) -> Self {
        let sides = grids.iter().zip(values).map(|(grid, &value)| {
            let cell = grid.cell_of(value);
            (grid.line(cell), grid.line(cell + 1) - 1)
        });
        let (lower, upper) = sides.unzip();
        Self { lower, upper }
    }
}
