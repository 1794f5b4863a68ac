//! One enumeration of the MCSs on one grid, as calls to the oracle. A bound implies every looser one, so a
//! set of soft literals is stated by one literal for each objective.

use super::grid::{Cell, Grid};
use crate::front::Gap;
use crate::model::Lit;
use crate::search::bounded::{BoundedSolver, Found};
use crate::search::lower_bounds::LowerBounds;

pub struct Round<'r, 'a> {
    pub oracle: &'r mut BoundedSolver<'a>,
    pub bounds: &'r mut LowerBounds<'a>,
    pub precision: Gap,
    pub grids: Vec<Grid>,
    /// The lower corner of each MCS so far.
    pub corners: Vec<Vec<i64>>,
    /// How many archived points were blocked at the start.
    pub inherited: usize,
    /// Carries the blocking clauses of the MCSs, which also rule out solutions that a finer grid wants.
    guard: Lit,
}

impl<'r, 'a> Round<'r, 'a> {
    /// Lays the grid, and blocks for good what the archive covers.
    pub async fn start(
        oracle: &'r mut BoundedSolver<'a>,
        bounds: &'r mut LowerBounds<'a>,
        precision: Gap,
    ) -> Self {
        let (cx, space) = (oracle.solver.cx, oracle.space);
        cx.count("mcses", 0);
        cx.count("rounds", 1);
        cx.announce(match precision {
            Gap::ZERO => "enumerating the MCSs of the objectives' bounds".into(),
            _ => format!("enumerating the MCSs of bounds that are {precision} apart"),
        });
        let mut grids = Vec::new();
        for objective in &space.formula.objectives {
            grids.push(Grid::new(cx, &objective.linear, precision).await);
        }
        let inherited = oracle.block_archive().await.len();
        let guard = oracle.solver.new_guard();
        oracle.solver.label(guard.var(), || "[this round]".into());
        Self { oracle, bounds, precision, grids, corners: Vec::new(), inherited, guard }
    }

    pub fn cell(&self, found: &Found) -> Cell {
        Cell::around(&self.grids, &found.values)
    }

    pub async fn find_unblocked(&mut self) -> Option<Found> {
        self.oracle.find(&[self.guard]).await
    }

    /// A step of CLD: a solution that satisfies the soft literals that `found` does, and another.
    pub async fn satisfy_one_more(&mut self, found: &Found) -> Option<Found> {
        let Cell { lower, upper } = self.cell(found);
        let mut satisfied = vec![self.guard];
        satisfied.extend(upper.iter().enumerate().map(|(axis, &value)| self.oracle.at_most(axis, value)));
        let broken = self.oracle.better_than(&lower);
        self.oracle.solver.require_any(&broken);
        self.oracle.find(&satisfied).await
    }

    /// Notes that the soft literals which `found` breaks are an MCS: the boxes below its cell are empty.
    pub async fn record_mcs(&mut self, found: &Found) {
        let (cx, Cell { lower, upper }) = (self.oracle.solver.cx, self.cell(found));
        cx.count("mcses", 1);
        for axis in 0..lower.len() {
            let mut corner = upper.clone();
            corner[axis] = lower[axis] - 1;
            self.bounds.exclude(&corner, cx.tuning.most_lower_bounds);
        }
        self.bounds.publish().await;
        self.corners.push(lower);
    }

    /// For the rest of the round, a literal of the MCS of `found` must hold.
    pub fn block(&mut self, found: &Found) {
        let mut clause = self.oracle.better_than(&self.cell(found).lower);
        clause.push(!self.guard);
        self.oracle.solver.block(&clause);
    }

    /// Once every solution is blocked, the MCSs' corners are a lower-bound set.
    pub async fn prove_gap(&mut self) {
        self.bounds.replace(self.corners.iter().cloned());
        self.bounds.publish().await;
    }

    pub fn unblock(self) {
        self.oracle.solver.forget_blocking(self.guard);
        self.oracle.solver.release(self.guard);
    }
}
