//! The proof for helpers that bound expressions from one side: largest loads, deviations, start times and ranks.
//!
//! Each helper gets a *way*, down or up, which no objective opposes. If each inequality holds back at most one of its
//! helpers, its *head*, then all can go their ways at once. Start them all at the far end, and keep moving a head just
//! so far that its inequality holds. No helper ever passes its value in any solution, so this ends in a solution that
//! is at least as good in every objective. Each move lands on a step, if the steps are closed under those moves.

use super::Finding;
use super::group::Group;
use crate::model::TooLarge;
use crate::program::Fraction;

/// The terms that the search for ways may go through, for each term of the group.
const WORK_PER_TERM: usize = 50;

struct Ways<'g> {
    group: &'g Group,
    /// By helper: whether it goes up.
    rises: Vec<Option<bool>>,
    allowance: usize,
}

impl Ways<'_> {
    /// Sets a way, and those that follow from it. If that contradicts an earlier one, nothing is changed.
    fn set(&mut self, helper: usize, rises: bool) -> bool {
        let (mut due, mut trail) = (vec![(helper, rises)], Vec::new());
        while let Some((helper, rises)) = due.pop() {
            match self.rises[helper] {
                Some(known) if known == rises => continue,
                None if self.allowance > 0 => self.rises[helper] = Some(rises),
                _ => {
                    trail.into_iter().for_each(|helper: usize| self.rises[helper] = None);
                    return false;
                }
            }
            trail.push(helper);
            for &(inequality, _) in
                self.group.uses[helper].iter().filter(|(_, own)| own.is_negative() == rises)
            {
                let sum = &self.group.inequalities[inequality].0;
                self.allowance = self.allowance.saturating_sub(sum.len());
                due.extend(
                    sum.terms()
                        .filter(|term| term.0 != helper)
                        .map(|(other, own)| (other, !own.is_negative())),
                );
            }
        }
        true
    }
}

/// By helper: whether it goes up. As in 2-SAT, a way that contradicts nothing never has to be taken back.
fn ways(group: &Group) -> Option<Vec<bool>> {
    let allowance = WORK_PER_TERM.saturating_mul(1 + group.uses.iter().map(Vec::len).sum::<usize>());
    let mut ways = Ways { group, rises: vec![None; group.members.len()], allowance };
    for (helper, costs) in group.costs.iter().enumerate() {
        let mut costs = costs.iter().filter(|&&cost| cost != Fraction::ZERO);
        costs.all(|cost| ways.set(helper, cost.is_negative())).then_some(())?;
    }
    for helper in 0..group.members.len() {
        (ways.set(helper, false) || ways.set(helper, true)).then_some(())?;
    }
    ways.rises.into_iter().collect()
}

/// The coarsest steps that are closed under the moves. Where a cycle keeps dividing them, they outgrow the numbers.
fn steps(group: &Group, rises: &[bool]) -> Result<Vec<Fraction>, TooLarge> {
    let start = |(bounds, &rises): (&[Option<Fraction>; 2], &bool)| {
        bounds[usize::from(rises)].unwrap_or_default().abs()
    };
    let mut steps: Vec<Fraction> = group.bounds.iter().zip(rises).map(start).collect();
    let mut is_due = vec![true; group.inequalities.len()];
    let mut due: std::collections::VecDeque<usize> = (0..is_due.len()).collect();
    while let Some(inequality) = due.pop_front() {
        is_due[inequality] = false;
        let sum = &group.inequalities[inequality].0;
        let Some((head, own)) = sum.terms().find(|&(helper, own)| own.is_negative() == rises[helper]) else {
            continue;
        };
        // The sum has the head's own term, so this divides the step that the head has had.
        let step = sum.grain(&steps)?.over(own.abs())?;
        if std::mem::replace(&mut steps[head], step) != step {
            let uses = group.uses[head].iter().map(|&(other, _)| other);
            due.extend(uses.filter(|&other| !std::mem::replace(&mut is_due[other], true)));
        }
    }
    Ok(steps)
}

pub fn prove(group: &Group) -> Option<Vec<Finding>> {
    let steps = steps(group, &ways(group)?).ok()?;
    Some(steps.into_iter().map(|step| Finding { step, range: [None; 2] }).collect())
}
