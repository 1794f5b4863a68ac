//! What is done at one node: relax, close zones, fix variables, take solutions.

use super::{Frame, Open, Search};
use crate::model::{Lit, Var};
use crate::search::numeric::lp::Status;
use crate::search::numeric::relaxation::Effort;
use crate::search::numeric::zones::Zone;

/// Values closer than this to a whole number count as whole.
pub const WHOLE: f64 = 1e-6;

pub enum Outcome {
    /// Something has changed; look at the node again.
    Again,
    /// No solution below the node lies in an open zone.
    Closed,
    Branch(Box<Frame>),
    /// Start the task over as two, with half of the zones each.
    Halve,
}

impl Search<'_> {
    pub(super) async fn visit(&mut self) -> Outcome {
        if !self.narrow() {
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
        let Some(room) =
            self.open.iter().map(|open| self.plane.room(self.zones.corner(open.zone))).reduce(f64::max)
        else {
            return Outcome::Closed;
        };
        let before = self.domain.mark();
        if !self.plane.forced(room).all(|lit| self.domain.assume(lit)) {
            return Outcome::Closed;
        }
        let disagrees = |&lit: &Lit| self.value(lit) < 1.0 - WHOLE;
        if !self.is_open(focus)
            || self.domain.is_complete()
            || self.domain.trail()[before..].iter().any(disagrees)
        {
            return Outcome::Again;
        }
        if status == Status::Optimal && self.fractional().next().is_none() {
            self.round();
            if self.zones.heirs(focus).is_some() {
                return Outcome::Again;
            }
        }
        match self.sweep().await {
            Some(outcome) => outcome,
            None => self.branch().await,
        }
    }

    pub(super) fn is_open(&self, zone: Zone) -> bool {
        self.open.iter().any(|open| open.zone == zone)
    }

    /// Stays with the last zone, which takes few pivots, or else turns to the roomiest.
    fn choose_focus(&self) -> Option<Zone> {
        let roomiest = || self.open.iter().max_by(|a, b| a.room.total_cmp(&b.room)).map(|open| open.zone);
        self.focus.filter(|&zone| self.is_open(zone)).or_else(roomiest)
    }

    /// Aims the relaxation into a zone, and closes every zone that the resulting plane passes above.
    pub(super) async fn relax(&mut self, zone: Zone, effort: Effort) -> Status {
        self.focus = Some(zone);
        self.relaxation.aim_into(self.zones.corner(zone));
        let status = self.relaxation.solve(&self.domain, effort).await;
        self.relaxation.certify(&self.domain, &mut self.plane);
        self.open.retain_mut(|Open { zone, room }| {
            let left = self.plane.room(self.zones.corner(*zone));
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

    pub(super) fn fractional(&self) -> impl Iterator<Item = Var> + '_ {
        let values = self.relaxation.values().iter().enumerate();
        let between = values.filter(|(_, value)| (WHOLE..1.0 - WHOLE).contains(value));
        between.map(|(index, _)| Var::new(index)).filter(|&var| self.domain.is_free(var))
    }

    /// Takes the solution nearest to the relaxation's values, if it is one. True if it is new on the front.
    pub(super) fn round(&mut self) -> bool {
        let mark = self.domain.mark();
        let nearest: Vec<Lit> =
            self.domain.free().map(|var| var.lit(self.value(var.positive()) > 0.5)).collect();
        let new = nearest.iter().all(|&lit| !self.domain.is_free(lit.var()) || self.domain.assume(lit))
            && self.take_solution();
        self.domain.undo(mark);
        new
    }

    /// Takes the solution that the complete domain stands for. True if it is new on the front.
    fn take_solution(&mut self) -> bool {
        let costs = self.costs.sum(self.domain.trail().iter().copied());
        self.zones.insert(&costs);
        self.known.publish(self.domain.solution(), &costs)
    }
}
