//! What is done at one node: relax, close boxes, fix variables, take solutions.

use super::{Frame, Open, Search};
use crate::auto::ablation::uses;
use crate::auto::numeric::region::BoxId;
use crate::auto::numeric::relaxation::Effort;
use crate::model::{Lit, Var};
use paretoscope_simplex::Status;

/// Values closer than this to a whole number count as whole.
pub const WHOLE: f64 = 1e-6;

pub enum Outcome {
    /// Something has changed; look at the node again.
    Again,
    /// No solution below the node lies in an open box.
    Closed,
    Branch(Box<Frame>),
    /// Start the task over as two, with half of the boxes each.
    Halve,
}

impl Search<'_> {
    pub(super) async fn visit(&mut self) -> Outcome {
        if uses(self.cx, "Propagation of corners") && !self.narrow() {
            return Outcome::Closed;
        }
        let Some(focus) = self.choose_focus() else { return Outcome::Closed };
        if self.domain.is_complete() {
            self.take_solution();
            return Outcome::Closed;
        }
        let mut status = self.relax(focus, Effort::UntilEmpty).await;
        self.learn_from_branch(focus, status);
        if self.is_open(focus) && self.relaxation.depth() < 0.0 {
            status = self.relax(focus, Effort::Full).await;
        }
        let Some(room) = self
            .open
            .iter()
            .map(|open| self.dual_bound.room(self.boxes.corner(open.box_id)))
            .reduce(f64::max)
        else {
            return Outcome::Closed;
        };
        let before = self.domain.mark();
        if !self.dual_bound.forced(room).all(|lit| self.domain.assume(lit)) {
            return Outcome::Closed;
        }
        #[cfg(test)]
        crate::testing::hit_if(self.domain.mark() > before, "a literal fixed by its reduced cost");
        let disagrees = |&lit: &Lit| self.value(lit) < 1.0 - WHOLE;
        if !self.is_open(focus)
            || self.domain.is_complete()
            || self.domain.trail()[before..].iter().any(disagrees)
        {
            return Outcome::Again;
        }
        if status == Status::Optimal && self.fractional().next().is_none() {
            self.round();
            if self.boxes.children(focus).is_some() {
                return Outcome::Again;
            }
        }
        match self.finish_by_diagram().await {
            Some(outcome) => outcome,
            None => self.branch().await,
        }
    }

    pub(super) fn is_open(&self, box_id: BoxId) -> bool {
        self.open.iter().any(|open| open.box_id == box_id)
    }

    /// Stays with the last box, which takes few pivots, or else turns to the roomiest.
    fn choose_focus(&self) -> Option<BoxId> {
        let roomiest = || self.open.iter().max_by(|a, b| a.room.total_cmp(&b.room)).map(|open| open.box_id);
        self.focus.filter(|&box_id| self.is_open(box_id)).or_else(roomiest)
    }

    /// Aims the relaxation into a box, and closes every box that the resulting dual bound passes above.
    pub(super) async fn relax(&mut self, box_id: BoxId, effort: Effort) -> Status {
        self.focus = Some(box_id);
        self.relaxation.aim_into(self.boxes.corner(box_id));
        let status = self.relaxation.solve(&self.domain, effort).await;
        self.relaxation.certify(&self.domain, &mut self.dual_bound);
        self.open.retain_mut(|Open { box_id, room }| {
            let left = self.dual_bound.room(self.boxes.corner(*box_id));
            if status != Status::Infeasible {
                *room = room.min(left);
            }
            left >= 0.0
        });
        status
    }

    /// How true the relaxation makes a literal.
    pub(super) fn value(&self, lit: Lit) -> f64 {
        let value = self.relaxation.values()[lit.var().index()];
        if lit.is_positive() { value } else { 1.0 - value }
    }

    /// The variables that are worth branching on.
    pub(super) fn fractional(&self) -> impl Iterator<Item = Var> + '_ {
        self.fractional_lits().filter(|&var| self.integers.of(var).is_none()).chain(self.cuts_of_integers())
    }

    pub(super) fn fractional_lits(&self) -> impl Iterator<Item = Var> + '_ {
        let values = self.relaxation.values().iter().enumerate();
        let between = values.filter(|(_, value)| (WHOLE..1.0 - WHOLE).contains(value));
        between.map(|(index, _)| Var::new(index)).filter(|&var| self.domain.is_free(var))
    }

    /// Takes the solution nearest to the relaxation's values, if it is one. True if it is new on the front.
    pub(super) fn round(&mut self) -> bool {
        let mark = self.domain.mark();
        let plain = self.domain.free().filter(|&var| self.integers.of(var).is_none());
        let mut nearest: Vec<Lit> = plain.map(|var| var.lit(self.value(var.positive()) > 0.5)).collect();
        nearest.append(&mut self.rounded_integers());
        let new = nearest.iter().all(|&lit| !self.domain.is_free(lit.var()) || self.domain.assume(lit))
            && self.take_solution();
        self.domain.undo(mark);
        new
    }

    /// Takes the solution that the complete domain stands for. True if it is new on the front.
    fn take_solution(&mut self) -> bool {
        let costs = self.costs.sum(self.domain.trail().iter().copied());
        self.boxes.insert(&costs);
        self.known.publish(self.domain.solution(), &costs)
    }
}
