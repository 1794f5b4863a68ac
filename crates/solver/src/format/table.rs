//! A front as CSV, and the cells that keep users' text from becoming a spreadsheet formula.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::Arc;

use super::result::{Outcome, Presenter};
use crate::front::Status;
use crate::model::{Axis, Cost, Point, Solution};
use crate::settings::Settings;

/// Text for a CSV cell. A leading apostrophe stops a spreadsheet from running what looks like a formula.
pub fn text_cell(text: &str) -> Cow<'_, str> {
    let runs = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    if runs { format!("'{text}").into() } else { text.into() }
}

/// A cost as a decimal: exact if it is whole, and else the nearest double.
pub fn decimal(cost: &Cost) -> String {
    cost.to_integer().map_or_else(|| cost.to_f64().to_string(), |whole| whole.to_string())
}

/// An objective's name with its unit: `Energy [W]`.
pub fn title(axis: &Axis) -> String {
    if axis.unit.is_empty() { axis.name.clone() } else { format!("{} [{}]", axis.name, axis.unit) }
}

/// The heading of the last column, which says whether the front is proven.
pub const STATUS_HEADING: &str = "front_status";

/// The cell under [`STATUS_HEADING`]. A table does not record the settings, so a proof that is about a part of the front
/// has a name of its own there.
pub fn status_cell(status: Status, settings: &Settings) -> &'static str {
    match (status, settings.limits.is_empty(), settings.lexicographic.is_empty()) {
        (Status::Complete, true, false) => "lexicographic_optimum",
        (Status::Complete, false, false) => "lexicographic_optimum_within_limits",
        (Status::Complete, false, true) => "all_within_limits",
        (Status::Infeasible, false, _) => "none_within_limits",
        _ => status.name(),
    }
}

/// The columns of a front's CSV that follow the objectives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    /// One for the whole solution.
    Solution,
    /// One for each variable.
    Variables,
}

impl Presenter<'_> {
    /// Writes a run's front, with its status in the last column. Each tie has a row below its point.
    pub fn write_outcome_csv(
        &self,
        out: &mut impl Write,
        outcome: &Outcome,
        columns: Columns,
    ) -> io::Result<()> {
        let status = Some(status_cell(outcome.status, &outcome.settings));
        match columns {
            Columns::Solution => self.write_solutions(out, &outcome.front, status),
            Columns::Variables => self.write_variables(out, &outcome.front, status),
        }
    }

    /// The headings of the columns that say what is proven.
    pub(super) fn last_headings(&self, status: Option<&str>) -> Vec<String> {
        let ties = (!self.ties.is_empty()).then_some("ties");
        ties.into_iter().chain(status.map(|_| STATUS_HEADING)).map(String::from).collect()
    }

    /// A solution's cells in those columns.
    pub(super) fn last_cells(&self, point: &Point, status: Option<&str>) -> Vec<String> {
        let ties = self.ties_of(point).map(|ties| if ties.complete { "all_listed" } else { "more_possible" });
        ties.into_iter().chain(status).map(String::from).collect()
    }

    /// Writes a column for each objective, and one for the solution.
    pub fn write_csv(&self, out: &mut impl Write, front: &[Arc<Point>]) -> io::Result<()> {
        self.write_solutions(out, front, None)
    }

    fn write_solutions(
        &self,
        out: &mut impl Write,
        front: &[Arc<Point>],
        status: Option<&str>,
    ) -> io::Result<()> {
        let mut csv = csv::Writer::from_writer(out);
        let titles = self.axes.iter().map(|axis| text_cell(&title(axis)).into_owned());
        let listed = match front.first().map(|point| &point.solution) {
            Some(Solution::Placement(_)) => "placement",
            Some(Solution::Tour(_)) => "tour",
            _ if self.has_integers() => "values",
            _ => "true",
        };
        csv.write_record(titles.chain([listed.into()]).chain(self.last_headings(status)))?;
        for point in self.with_ties(front) {
            let solution = text_cell(&self.solution_text(point)).into_owned();
            let last = [solution].into_iter().chain(self.last_cells(point, status));
            csv.write_record(self.costs(point).iter().map(decimal).chain(last))?;
        }
        csv.flush()
    }

    /// The text that [`Presenter::write_csv`] writes.
    pub fn csv(&self, front: &[Arc<Point>]) -> String {
        super::written(|out| self.write_csv(out, front))
    }
}
