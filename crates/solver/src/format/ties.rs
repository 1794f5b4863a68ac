//! The ties in a result: written beside their points, and checked when they are read back.

use std::io::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::result::{Presenter, StatedResult, checked_points};
use super::variables::check_locks;
use crate::Ties;
use crate::model::{Instance, Point, Solution};
use crate::sorting::Sorting;

impl Presenter<'_> {
    /// The ties of a point of the front, if they were asked for.
    pub fn ties_of(&self, point: &Point) -> Option<&Ties> {
        let place = self.ties.partition_point(|ties| ties.point.costs < point.costs);
        self.ties.get(place).filter(|ties| ties.point.costs == point.costs)
    }

    /// Each point of the front, followed by its ties.
    pub fn with_ties<'p>(&'p self, front: &'p [Arc<Point>]) -> Vec<&'p Point> {
        let mut all = Vec::new();
        for point in front {
            all.push(&**point);
            all.extend(self.ties_of(point).iter().flat_map(|ties| &ties.others).map(|tie| &**tie));
        }
        all
    }

    /// Writes the fields `ties` and `ties_complete` of a point, if it has them.
    pub(super) fn write_ties(&self, out: &mut impl Write, point: &Point) -> io::Result<()> {
        let Some(Ties { others, complete, .. }) = self.ties_of(point) else { return Ok(()) };
        write!(out, ", \"ties_complete\": {complete}, \"ties\": [")?;
        for (index, tie) in others.iter().enumerate() {
            out.write_all(if index == 0 { b"\n      " } else { b",\n      " })?;
            self.write_solution(out, tie)?;
            out.write_all(b"}")?;
        }
        out.write_all(b"]")
    }
}

/// The same text for the same solution, wherever a tour starts and whichever way it runs.
fn identity(presenter: &Presenter, point: &Point) -> String {
    let mut point = point.clone();
    if let Solution::Tour(tour) = &mut point.solution {
        let start = tour.iter().position(|&city| city == 0).unwrap_or(0);
        tour.rotate_left(start);
        if tour.get(1) > tour.last() {
            tour[1..].reverse();
        }
    }
    presenter.solution_text(&point)
}

impl StatedResult {
    /// Checks that each stated tie is a solution, has the costs of its point, and is listed once. Claims that there
    /// are no more are passed on as stated. The answer is in order of minimised costs.
    pub(crate) fn ties(&self, instance: &Instance) -> Result<Vec<Ties>, String> {
        if self.front.iter().all(|stated| stated.ties.is_empty() && stated.ties_complete.is_none()) {
            return Ok(Vec::new());
        }
        let (presenter, locks, mut all) = (Presenter::new(instance), self.settings()?.locks, Vec::new());
        for (number, (stated, point)) in (1..).zip(self.front.iter().zip(self.points(instance)?)) {
            let located = |cause: String| format!("among the ties of solution {number}, {cause}");
            let others = checked_points(&stated.ties, instance).map_err(located)?;
            check_locks(instance, &locks, &others).map_err(located)?;
            let mut seen = FxHashSet::from_iter([identity(&presenter, &point)]);
            for (place, (tie, stated)) in (1..).zip(others.iter().zip(&stated.ties)) {
                if tie.costs != point.costs || stated.check_costs(&presenter.costs(tie)).is_err() {
                    return Err(located(format!("solution {place} has other costs")));
                } else if !seen.insert(identity(&presenter, tie)) {
                    return Err(located(format!("solution {place} is listed twice")));
                }
            }
            let (others, complete) = (others.into_iter().map(Arc::new).collect(), stated.ties_complete);
            all.push(Ties { point: point.into(), others, complete: complete == Some(true) });
        }
        all.order_by(|a, b| a.point.costs.cmp(&b.point.costs));
        Ok(all)
    }
}
