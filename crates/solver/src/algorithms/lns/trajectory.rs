//! A line of restarts, with the archive that it improves and what it has learned.
//!
//! The paper has one. When that is stuck, a perturbed search runs beside it: a second trajectory that begins with an
//! empty archive, and so can pass through dominated solutions to a part of the front that lies far away.

use std::sync::Arc;

use super::adaptation::Strategy;
use super::restart::Lns;
use super::selection::{Member, Pool};
use crate::algorithms::pareto::{SharedArchive, new_archive};
use crate::model::{Instance, Point, Solution};
use crate::search::space::assignment_of;

/// A perturbed search's restarts are this many times shorter: it has to cover ground, not to be thorough.
const PERTURBED_LIMIT_DIVISOR: u64 = 4;
/// A perturbed search is spent after this many fruitless restarts in a row, and one more for each of its points.
const PERTURBED_RESTARTS: usize = 30;

pub struct Trajectory {
    pub is_perturbed: bool,
    /// The same points as `pool`, in the form that the Pareto constraint reads. The context's archive
    /// covers them all.
    pub archive: SharedArchive,
    pub pool: Pool,
    pub diversifying: Strategy,
    intensifying: Strategy,
    /// Restarts since the last new point.
    pub fruitless: usize,
}

impl Trajectory {
    pub fn main(lns: &Lns<'_>) -> Self {
        Self::new(lns, false, lns.cx.settings.restart_conflicts)
    }

    pub fn perturbed(lns: &Lns<'_>) -> Self {
        Self::new(lns, true, lns.cx.settings.restart_conflicts.div_ceil(PERTURBED_LIMIT_DIVISOR))
    }

    fn new(lns: &Lns<'_>, is_perturbed: bool, conflict_limit: u64) -> Self {
        let (settings, objectives) = (&lns.cx.settings, lns.space.objectives());
        let strategy =
            |deepen| Strategy::new(&lns.relaxer.rules(), lns.incidence.whole_size(), conflict_limit, deepen);
        Self {
            is_perturbed,
            archive: new_archive(settings.archive, objectives),
            pool: Pool::new(objectives),
            diversifying: strategy(settings.escape && !is_perturbed),
            intensifying: strategy(false),
            fruitless: 0,
        }
    }

    /// Forgets the points, but not what it has learned about neighbourhoods.
    pub fn clear(&mut self, lns: &Lns<'_>) {
        self.archive = new_archive(lns.cx.settings.archive, lns.space.objectives());
        self.pool = Pool::new(lns.space.objectives());
    }

    /// Adds a solution that none of its own covers.
    pub fn insert(&mut self, member: Member) {
        self.archive.borrow_mut().insert(&member.values);
        self.pool.insert(member);
        self.fruitless = 0;
    }

    /// Adds those of the context's points that it did not find itself.
    pub async fn take_in(&mut self, lns: &mut Lns<'_>, mut points: Vec<Arc<Point>>) {
        // A loaded front comes sorted, which would make a list of the quad-tree.
        lns.random.shuffle(&mut points);
        for point in points {
            let (formula, values) = (lns.space.formula, lns.space.values_of(&point));
            if !self.pool.covers(&values) {
                let assignment = match (&*lns.cx.instance, &point.solution) {
                    (Instance::Tsp(tsp), Solution::Tour(tour)) => tsp.assignment(tour),
                    _ => assignment_of(&point).clone(),
                };
                self.insert(Member { values, assignment });
            }
            lns.cx.work(formula.circuit.as_ref().map_or(formula.variables() / 2, |circuit| circuit.nodes) as u64).await;
        }
    }

    pub fn strategy(&mut self, intensify: bool) -> &mut Strategy {
        if intensify { &mut self.intensifying } else { &mut self.diversifying }
    }

    pub fn is_stuck(&self) -> bool {
        self.diversifying.is_deepened()
    }

    pub fn is_exhausted(&self) -> bool {
        self.pool.len() == 0 || self.fruitless > PERTURBED_RESTARTS + self.pool.len()
    }
}
