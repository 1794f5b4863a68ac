//! Takes out the helpers that only name a sum of others, such as a total, an end time or a slack. They would hide
//! the structure of the rest.

use super::ties::{Sum, Tie, Ties};
use crate::model::TooLarge;
use crate::program::Fraction;

/// One substitution can allow another in an earlier tie, so the ties are gone through several times.
const MOST_PASSES: usize = 10;
/// The terms that substitutions may go through, for each term that there was at first.
const WORK_PER_TERM: usize = 200;

impl Ties {
    /// What an equality makes of one of its helpers.
    fn solved(&self, tie: usize, helper: usize) -> Result<Sum, TooLarge> {
        let (others, own) = self.ties[tie].sum.without(helper).expect("the helper is taken from this tie");
        others.affine(-own.inverse(), Fraction::ZERO)
    }

    /// The sum that is not negative just when `value` keeps to the helper's lower (0) or upper (1) bound.
    fn bound_on(&self, value: &Sum, helper: usize, end: usize) -> Result<Option<Sum>, TooLarge> {
        let sign = if end == 0 { Fraction::ONE } else { -Fraction::ONE };
        self.helpers[helper].bounds[end].map(|bound| value.affine(sign, -bound.times(sign)?)).transpose()
    }

    /// Whether a helper keeps to one of its bounds by itself, where it makes the tie's sum 0.
    fn keeps_to_bound(&self, tie: usize, helper: usize, end: usize) -> bool {
        let bound = self.solved(tie, helper).and_then(|value| self.bound_on(&value, helper, end));
        bound.is_ok_and(|bound| bound.is_none_or(|sum| self.is_never_negative(&sum)))
    }

    /// Whether no other tie with at least so many helpers mentions this one.
    fn is_only_in(&self, tie: usize, helper: usize, least_size: usize) -> bool {
        self.helpers[helper].ties.iter().all(|&other| other == tie || self.ties[other].sum.len() < least_size)
    }

    /// The helper to take out by means of a tie. Unless it `is_thorough`, no other tie on several helpers grows.
    fn choose(&self, tie: usize, is_thorough: bool) -> Option<usize> {
        let Tie { sum, is_equality, is_conditional } = &self.ties[tie];
        let candidates = sum.terms().filter(|&(helper, _)| {
            !is_conditional && !self.helpers[helper].is_function && self.helpers[helper].obstacle.is_none()
        });
        let first = |fits: &dyn Fn(usize, Fraction) -> bool| {
            candidates.clone().find(|it| fits(it.0, it.1)).map(|it| it.0)
        };
        let costly = sum.terms().filter(|&(helper, _)| self.helpers[helper].has_cost()).count();
        if !is_equality {
            // A helper that every objective presses against its only tie might as well equal it.
            return first(&|helper, own| {
                let costs = &self.helpers[helper].costs;
                (is_thorough
                    && costly == 1
                    && self.helpers[helper].has_cost()
                    && self.is_only_in(tie, helper, 1))
                    && costs
                        .iter()
                        .all(|&cost| cost == Fraction::ZERO || cost.is_negative() == own.is_negative())
                    && self.keeps_to_bound(tie, helper, usize::from(own.is_negative()))
            });
        }
        let negative = sum.terms().filter(|term| term.1.is_negative()).count();
        let is_plain_sum = |helper: usize, own: Fraction| {
            let alike = if own.is_negative() { negative } else { sum.len() - negative };
            (is_thorough || sum.len() <= 2 || self.is_only_in(tie, helper, 2))
                && (alike == 1 || self.helpers[helper].bounds[0].is_none())
                && self.keeps_to_bound(tie, helper, 0)
        };
        let is_slack = |helper: usize, _| !self.helpers[helper].has_cost() && self.is_only_in(tie, helper, 2);
        let is_total = |helper: usize, _| {
            sum.len() == 1
                || costly == 1 && self.helpers[helper].has_cost() && self.is_only_in(tie, helper, 2)
        };
        first(&is_plain_sum).or_else(|| first(&is_slack)).or_else(|| first(&is_total))
    }

    /// Puts the helper's value in its place everywhere, and gives the terms that this went through.
    fn take_out(&mut self, tie: usize, helper: usize) -> Result<usize, TooLarge> {
        let (value, mut work) = (self.solved(tie, helper)?, 0);
        self.ties[tie] = Tie::default();
        for other in std::mem::take(&mut self.helpers[helper].ties) {
            let Some((mut sum, own)) = self.ties[other].sum.without(helper) else { continue };
            sum.add_multiple(own, &value)?;
            work += sum.len() + value.len();
            let changed = std::mem::take(&mut self.ties[other]);
            self.add(Tie { sum, ..changed });
        }
        for end in 0..2 {
            if let Some(sum) = self.bound_on(&value, helper, end)? {
                self.add(Tie { sum, is_equality: false, is_conditional: false });
            }
        }
        let costs = self.helpers[helper].costs.clone();
        for (other, coefficient) in value.terms() {
            for (total, cost) in self.helpers[other].costs.iter_mut().zip(&costs) {
                *total = total.plus(cost.times(coefficient)?)?;
            }
        }
        self.helpers[helper].is_substituted = true;
        self.substituted.push((helper, value));
        Ok(work)
    }

    /// Substitutes where that can do no harm, or else thoroughly among the helpers that are marked.
    pub fn substitute(&mut self, thoroughly: Option<&[bool]>) -> Result<(), TooLarge> {
        let mut allowance = WORK_PER_TERM.saturating_mul(self.ties.iter().map(|tie| tie.sum.len()).sum());
        for _ in 0..MOST_PASSES {
            let (before, mut tie) = (self.substituted.len(), 0);
            while tie < self.ties.len() && allowance > 0 {
                let chosen = self.choose(tie, thoroughly.is_some());
                if let Some(helper) = chosen.filter(|&helper| thoroughly.is_none_or(|marked| marked[helper]))
                {
                    allowance = allowance.saturating_sub(self.take_out(tie, helper)?);
                }
                tie += 1;
            }
            if self.substituted.len() == before {
                break;
            }
        }
        Ok(())
    }
}
