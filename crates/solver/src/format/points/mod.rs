//! Reads sets of cost vectors: plain text, CSV as spreadsheets and data frames save it, JSON, or a result.

mod columns;
mod records;
mod table;

use rustc_hash::FxHashMap;

use super::result::StatedResult;
use super::{ReadError, decode, limits, printable, text};
use crate::front::non_dominated;
use crate::model::Axis;
use crate::settings::Settings;

/// One of several sets of points in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// As the file tells it from the others: `run 2`, `algorithm nsga2, seed 7`.
    pub name: String,
    /// Indices into [`Points::rows`].
    pub rows: Vec<usize>,
}

/// Finite vectors of one length, in the file's own signs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Points {
    /// The cost vectors, in the order of the file.
    pub rows: Vec<Vec<f64>>,
    /// The objectives, if the file is a result that names them.
    pub axes: Vec<Axis>,
    /// Empty unless the file holds several runs.
    pub runs: Vec<Run>,
    /// The columns that were taken for text although they start with digits.
    pub skipped: Vec<String>,
    /// If the file is a result that was asked for less than the whole front: what that was, in words.
    pub part: Option<String>,
}

impl Points {
    /// Reads a file in any packing and encoding, and finds the columns that hold costs.
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        Self::read_columns(bytes, &[])
    }

    /// Takes the costs from the `chosen` columns, by heading or by number from 1. With none, it finds them.
    pub fn read_columns(bytes: &[u8], chosen: &[String]) -> Result<Self, ReadError> {
        let text = decode(bytes)?;
        let mut opening = text.chars().filter(|&character| !text::is_blank(character));
        let points = match (opening.next(), opening.next()) {
            (None, _) => return Err(ReadError::whole("the file is empty")),
            (Some('{'), Some('"')) if text.contains("\"format\"") => {
                let result = StatedResult::read(text.as_bytes())?;
                let settings = result.settings().ok().filter(Settings::asks_for_part);
                let part = settings.map(|settings| settings.scope_in_words(&result.objectives));
                let rows = result.front.into_iter().map(|point| point.costs).collect();
                Self { rows, axes: result.objectives, part, ..Self::default() }.with_positions(chosen)?
            }
            (Some('{'), Some('"')) | (Some('['), Some('[' | '{')) => records::read(&text, chosen)?,
            _ => table::read(&text, chosen)?,
        };
        let width = points.rows.first().map_or(1, Vec::len);
        match points.rows.iter().position(|row| row.len() != width) {
            Some(row) => {
                Err(ReadError::whole(format!("point {} does not have {width} costs like the first", row + 1)))
            }
            None if width == 0 => Err(ReadError::whole("the points have no costs")),
            None if width > limits::OBJECTIVES => {
                Err(ReadError::whole(limits::exceeded("objectives", limits::OBJECTIVES)))
            }
            None => Ok(points),
        }
    }

    /// Keeps the `chosen` costs of vectors that have no headings.
    fn with_positions(mut self, chosen: &[String]) -> Result<Self, ReadError> {
        if let Some(width) = self.rows.iter().map(Vec::len).min().filter(|_| !chosen.is_empty()) {
            let names: Vec<&str> =
                (0..width).map(|at| self.axes.get(at).map_or("", |axis| &axis.name)).collect();
            let kept = columns::find(&names, chosen)?;
            self.axes = kept.iter().filter_map(|&at| self.axes.get(at).cloned()).collect();
            self.rows.iter_mut().for_each(|row| *row = kept.iter().map(|&at| row[at]).collect());
        }
        Ok(self)
    }

    /// Divides the rows by the name of each one's run.
    fn with_runs(mut self, names: impl Iterator<Item = String>) -> Self {
        let mut places = FxHashMap::default();
        for (row, name) in names.enumerate() {
            let place = *places.entry(name).or_insert_with_key(|name| {
                self.runs.push(Run { name: printable(name, 100), rows: Vec::new() });
                self.runs.len() - 1
            });
            self.runs[place].rows.push(row);
        }
        if self.runs.len() == 1 {
            self.runs = Vec::new();
        }
        self
    }

    /// The points with every objective minimised, given which of them are maximised.
    pub fn minimised(&self, maximise: &[bool]) -> Result<Vec<Vec<f64>>, String> {
        match self.rows.first().map(Vec::len) {
            Some(width) if width != maximise.len() => Err(format!(
                "the points have {width} costs each, but there are {} objectives",
                maximise.len()
            )),
            _ => Ok(self.rows.iter().map(|row| minimised(row, maximise)).collect()),
        }
    }

    /// The minimised points as a reference set. Several runs give the front of their union, which the
    /// caller has to say.
    pub fn reference_set(&self, maximise: &[bool]) -> Result<Vec<Vec<f64>>, String> {
        let points = self.minimised(maximise)?;
        Ok(if self.runs.is_empty() { points } else { non_dominated(points) })
    }
}

/// Negates the costs that are maximised.
pub fn minimised(costs: &[f64], maximise: &[bool]) -> Vec<f64> {
    costs.iter().zip(maximise).map(|(&cost, &maximise)| if maximise { -cost } else { cost }).collect()
}
