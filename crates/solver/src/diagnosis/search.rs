//! A minimal unsatisfiable subset (MUS) of the statements, and a minimal correction set (MCS), within a budget.

use super::guarded::{Budget, Guarded, Verdict};
use super::part;
use super::statements::Statements;
use crate::model::IntegerModel;
use crate::search::Tuning;

/// Statements by their numbers, in rising order.
#[derive(Clone, Debug, PartialEq)]
pub struct Subset {
    pub members: Vec<usize>,
    pub minimal: bool,
}

/// What decides whether some statements can hold together.
enum Judge<'a> {
    Oracle(Box<Guarded>),
    /// The formula takes bounds for granted that follow from constraints, so each subset is encoded anew.
    Model(&'a IntegerModel, Tuning),
}

pub struct Search<'a, 'b> {
    judge: Judge<'a>,
    statements: usize,
    budget: Budget<'b>,
}

impl<'a, 'b> Search<'a, 'b> {
    /// `None` if the budget does not even cover loading.
    pub fn load(statements: &'a Statements, tuning: Tuning, mut budget: Budget<'b>) -> Option<Self> {
        let judge = match statements.formula.model.as_deref().filter(|model| part::has_derived_bounds(model))
        {
            Some(model) => Judge::Model(model, tuning),
            None => Judge::Oracle(Guarded::load(statements, tuning, &mut budget)?.into()),
        };
        Some(Self { judge, statements: statements.len(), budget })
    }

    /// Gives up when `reserve` ticks are left.
    fn solve(&mut self, members: &[usize], reserve: u64) -> Verdict {
        match &mut self.judge {
            _ if self.budget.ticks_left <= reserve => Verdict::Unknown,
            Judge::Oracle(guarded) => guarded.solve(members, &mut self.budget, reserve),
            Judge::Model(model, tuning) => part::solve(model, members, *tuning, &mut self.budget, reserve),
        }
    }

    pub fn solve_all(&mut self) -> Verdict {
        self.solve(&(0..self.statements).collect::<Vec<_>>(), self.budget.ticks_left / 3)
    }

    /// Leaves out one statement after another, and keeps only the core whenever the rest still conflict.
    /// A third of the budget is kept for [`Search::correction`].
    pub fn shrink(&mut self, mut untried: Vec<usize>) -> Subset {
        let (reserve, mut members, mut minimal) = (self.budget.ticks_left / 3, Vec::new(), true);
        while self.budget.ticks_left > reserve
            && let Some(left_out) = untried.pop()
        {
            // One hard call may not use up what the others need.
            let give_up_at = self.budget.ticks_left - (self.budget.ticks_left - reserve).div_ceil(4);
            match self.solve(&[&members[..], &untried].concat(), give_up_at) {
                Verdict::Conflict(core) => untried.retain(|number| core.binary_search(number).is_ok()),
                verdict => {
                    minimal &= verdict == Verdict::CanHold;
                    members.push(left_out);
                }
            }
        }
        minimal &= untried.is_empty();
        members.append(&mut untried);
        members.sort_unstable();
        Subset { members, minimal }
    }

    /// Drops the last statement of each conflict until the rest have a solution, and then takes back those
    /// that need not have gone. Locks come last, so they go before any constraint of the file.
    pub fn correction(&mut self, conflict: &[usize]) -> Option<Subset> {
        let mut dropped = vec![false; self.statements];
        let kept =
            |dropped: &[bool]| (0..dropped.len()).filter(|&number| !dropped[number]).collect::<Vec<_>>();
        let mut order = vec![*conflict.last()?];
        loop {
            dropped[*order.last()?] = true;
            match self.solve(&kept(&dropped), 0) {
                Verdict::CanHold => break,
                Verdict::Conflict(core) => order.push(*core.last()?),
                Verdict::Unknown => return None,
            }
        }
        // The last to go was in a conflict among statements that all stay.
        order.pop();
        let mut minimal = true;
        for number in order {
            dropped[number] = false;
            let verdict = self.solve(&kept(&dropped), self.budget.ticks_left / 2);
            dropped[number] = verdict != Verdict::CanHold;
            minimal &= verdict != Verdict::Unknown;
        }
        Some(Subset { members: (0..dropped.len()).filter(|&number| dropped[number]).collect(), minimal })
    }
}
