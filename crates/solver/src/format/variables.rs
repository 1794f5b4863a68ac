//! A front variable by variable: what its solutions have in common, and the CSV with a column for each.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::Arc;

use super::quote;
use super::result::Presenter;
use super::table::{decimal, text_cell, title};
use crate::model::{Cost, Instance, Point, Solution, Variable, Vm};
use crate::settings::Lock;

/// Something that a solution decides.
#[derive(Clone, Copy)]
pub enum Decision<'a> {
    /// The value of a variable.
    Variable(Variable<'a>),
    /// The server of the VM with this number.
    Server(usize, &'a Vm),
}

/// The instance's decisions, in the order of its results.
pub fn decisions(instance: &Instance) -> Vec<Decision<'_>> {
    Presenter::new(instance).decisions()
}

/// Says which of the points, if any, does not keep to which lock.
pub(crate) fn check_locks(instance: &Instance, locks: &[Lock], points: &[Point]) -> Result<(), String> {
    let all = if locks.is_empty() { Vec::new() } else { decisions(instance) };
    for lock in locks {
        let decision = all.iter().find(|decision| decision.name() == lock.name);
        let decision =
            decision.ok_or_else(|| format!("the instance has no variable {} to lock", quote(&lock.name)))?;
        if let Some(place) = points.iter().position(|point| decision.value(point) != lock.value.into()) {
            return Err(format!("solution {} does not keep to {lock}", place + 1));
        }
    }
    Ok(())
}

impl<'a> Decision<'a> {
    /// As a lock names it.
    pub fn name(self) -> Cow<'a, str> {
        match self {
            Self::Variable(variable) => variable.name().into(),
            Self::Server(_, vm) => format!("{}.{}", vm.job, vm.index).into(),
        }
    }

    /// What a point decides here.
    pub fn value(self, point: &Point) -> Cost {
        match (self, &point.solution) {
            (Self::Variable(variable), Solution::Assignment(assignment)) => variable.value(assignment),
            (Self::Server(number, _), Solution::Placement(servers)) => i64::from(servers[number]).into(),
            _ => unreachable!("a checked point is a solution of its instance"),
        }
    }

    /// Its least and greatest value among `points`, if there are any.
    pub fn extremes(self, points: &[Point]) -> Option<(Cost, Cost)> {
        let mut values = points.iter().map(|point| self.value(point));
        let first = values.next()?;
        Some(
            values.fold((first.clone(), first), |(least, most), value| {
                (least.min(value.clone()), most.max(value))
            }),
        )
    }
}

impl<'a> Presenter<'a> {
    fn decisions(&self) -> Vec<Decision<'a>> {
        let servers = self.vms.iter().enumerate().map(|(number, vm)| Decision::Server(number, vm));
        self.all_variables().map(Decision::Variable).chain(servers).collect()
    }

    /// Writes a column for each objective, and one for each variable.
    pub fn write_wide_csv(&self, out: &mut impl Write, front: &[Arc<Point>]) -> io::Result<()> {
        self.write_variables(out, front, None)
    }

    pub(super) fn write_variables(
        &self,
        out: &mut impl Write,
        front: &[Arc<Point>],
        status: Option<&str>,
    ) -> io::Result<()> {
        let (mut csv, decisions) = (csv::Writer::from_writer(out), self.decisions());
        // A spreadsheet would read the VM `1.10` as a number.
        let heading = |decision: &Decision| match decision {
            Decision::Variable(variable) => variable.name().to_owned(),
            Decision::Server(..) => format!("VM {}", decision.name()),
        };
        let headings = self.axes.iter().map(title).chain(decisions.iter().map(heading));
        let headings = headings.chain(self.last_headings(status));
        csv.write_record(headings.map(|heading| text_cell(&heading).into_owned()))?;
        for point in self.with_ties(front) {
            let values = decisions.iter().map(|decision| decision.value(point));
            let cells = self.costs(point).into_iter().chain(values).map(|value| decimal(&value));
            csv.write_record(cells.chain(self.last_cells(point, status)))?;
        }
        csv.flush()
    }
}
