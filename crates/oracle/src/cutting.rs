//! Conflict analysis by cutting planes. It adds up the constraints themselves instead of their clausal
//! explanations, and so can count: a pigeonhole argument takes it a few conflicts, not exponentially many.
//!
//! Each reason is divided so that the literal it implied has weight 1: Elffers and Nordström, *Divide and
//! Conquer: Towards Faster Pseudo-Boolean Solving* (IJCAI 2018).

use super::Oracle;
use super::analyze::Mark;
use super::inequality::Inequality;
use super::trail::Reason;
use super::watch::Target;
use crate::{Lit, MAX_MAGNITUDE, Term};

/// A larger degree is divided down. A product of these two limits leaves ample room in an `i64`.
const MAX_DEGREE: i64 = 1 << 30;
/// Cutting planes replace a reason with a larger degree than this by its clause, unless a stated constraint is itself
/// that wide.
pub const MAX_REASON_DEGREE: i64 = 1 << 24;
/// If a stated constraint is itself past that, those limits would leave only clauses to learn from it. Then degrees
/// may grow to this many times its own, and each addition is checked for room instead.
const WIDE_GROWTH: i64 = 64;

#[derive(Default)]
pub struct CuttingPlanes {
    pub enabled: bool,
    /// The largest degree of a stated constraint.
    pub widest: i64,
    /// It follows from the constraints, is saturated, and is false under the part of the trail not yet
    /// resolved. Adding a divided reason keeps it false, because that reason has no slack.
    conflict: Inequality,
    reason: Inequality,
}

impl CuttingPlanes {
    fn is_wide(&self) -> bool {
        self.widest > MAX_REASON_DEGREE
    }

    /// What brings a conflict that has grown too large back into range; 0 for any other.
    fn divisor(&self, conflict: &Inequality) -> i64 {
        if !self.is_wide() {
            return conflict.degree / MAX_DEGREE * 1024;
        }
        let most = self.widest.saturating_mul(WIDE_GROWTH);
        (conflict.degree / most).max((conflict.total() > MAX_MAGNITUDE.into()).into()) * 1024
    }
}

/// How the conflict stands towards the levels below the one being resolved.
enum ConflictState {
    Broken,
    Asserting,
    Neither,
}

impl Oracle {
    /// Chooses between learning pseudo-Boolean constraints and learning clauses, which is several times
    /// cheaper per conflict.
    pub fn learn_cutting_planes(&mut self, enabled: bool) {
        self.cutting.enabled = enabled;
    }

    /// Learns from `self.clash`, jumps back and propagates the result.
    pub(super) fn learn_inequality(&mut self) {
        let (mut conflict, mut reason) =
            (std::mem::take(&mut self.cutting.conflict), std::mem::take(&mut self.cutting.reason));
        let (mut level, mut position) = (self.trail.level(), self.trail.lits.len() as u32);
        self.write_reason(&mut conflict, self.analysis.culprit, None, position);
        loop {
            conflict.divide(self.cutting.divisor(&conflict), &self.trail, position);
            self.ticks += 4 + conflict.len() as u64;
            match self.state_of(&conflict, level, position) {
                ConflictState::Asserting => break,
                ConflictState::Broken if level == 1 => {
                    self.refuted = true;
                    break;
                }
                ConflictState::Broken => {
                    level -= 1;
                    position = self.trail.levels[level as usize].start;
                }
                ConflictState::Neither => position = self.cancel_latest(&mut conflict, &mut reason, position),
            }
        }
        self.branching.bump(&self.analysis.marked, self.restarts.is_stable());
        self.analysis.clear_marks();
        if self.refuted {
            self.log_inequality(&mut conflict);
        } else {
            conflict.drop_idle(&self.trail, self.trail.levels[level as usize - 1].start);
            self.log_inequality(&mut conflict);
            self.adopt(conflict.terms().collect(), conflict.degree, level);
        }
        (self.cutting.conflict, self.cutting.reason) = (conflict, reason);
    }

    fn state_of(&self, conflict: &Inequality, level: u32, position: u32) -> ConflictState {
        let level_start = self.trail.levels[level as usize - 1].start;
        let (mut slack, mut heaviest_here) = (-conflict.degree, 0);
        for term in conflict.terms().filter(|term| !self.trail.is_false_before(term.lit, level_start)) {
            slack += term.weight;
            if self.trail.is_false_before(term.lit, position) {
                heaviest_here = heaviest_here.max(term.weight);
            }
        }
        match slack {
            ..0 => ConflictState::Broken,
            _ if heaviest_here > slack => ConflictState::Asserting,
            _ => ConflictState::Neither,
        }
    }

    /// Cancels the conflict's latest false literal before `position` against its reason, and returns
    /// where that literal stands.
    fn cancel_latest(&mut self, conflict: &mut Inequality, reason: &mut Inequality, position: u32) -> u32 {
        let latest =
            self.trail.lits[..position as usize].iter().rposition(|&lit| conflict.weight_of(!lit) > 0);
        let position = latest.expect("a broken constraint has a false literal") as u32;
        let lit = self.trail.lits[position as usize];
        self.write_reason(reason, self.trail.origin(lit).reason, Some(lit), position);
        let is_usable = if self.cutting.is_wide() {
            self.match_wide(conflict, reason, lit, position)
        } else {
            reason.divide(reason.weight_of(lit), &self.trail, position);
            reason.degree <= MAX_REASON_DEGREE
        };
        if !is_usable {
            self.write_reason(reason, Reason::Unit, Some(lit), position);
        }
        conflict.add_multiple(conflict.weight_of(!lit) / reason.weight_of(lit), reason);
        position
    }

    /// Divides the reason for `lit`, and then the conflict, only as far as it takes for their sum to be false and to
    /// fit. Rows that compare the same wide numbers so cancel in one step. False if the sum still does not fit.
    fn match_wide(
        &self,
        conflict: &mut Inequality,
        reason: &mut Inequality,
        lit: Lit,
        position: u32,
    ) -> bool {
        let fits = |conflict: &Inequality, reason: &Inequality| {
            let multiple = i128::from(conflict.weight_of(!lit) / reason.weight_of(lit));
            conflict.total() + multiple * reason.total() <= i64::MAX.into()
        };
        let (needed, weight) = (conflict.weight_of(!lit), reason.weight_of(lit));
        if needed % weight == 0
            && fits(conflict, reason)
            && conflict.slack_with(needed / weight, reason, &self.trail, position) < 0
        {
            return true;
        }
        reason.divide(weight, &self.trail, position);
        if !fits(conflict, reason) {
            conflict.divide(needed, &self.trail, position + 1);
        }
        fits(conflict, reason)
    }

    /// Writes out the constraint behind `source`, which implied `implied` or else clashed, and marks its
    /// false literals as involved. A source that is no inequality is written as its explanation.
    fn write_reason(&mut self, out: &mut Inequality, source: Reason, implied: Option<Lit>, position: u32) {
        out.reset(self.variables());
        let at_most_one = self.at_most_one_behind(source, implied);
        let mut write_count = |lits: &mut dyn Iterator<Item = Lit>, needed: usize| {
            lits.for_each(|lit| out.add(1, lit));
            out.degree += needed as i64;
        };
        match source {
            Reason::Sum(sum) => self.sums.write(sum, implied, position, &self.trail, out),
            Reason::Weighted(index) => {
                let constraint = self.weighted.get(index);
                constraint.used = true;
                out.degree = constraint.degree;
                constraint.terms.iter().for_each(|term| out.add(term.weight, term.lit));
            }
            Reason::Cardinality(index) => {
                let (lits, needed) = self.cardinalities.at_least(index);
                write_count(&mut lits.iter().copied(), needed);
            }
            _ if at_most_one.is_some() => {
                let set = at_most_one.map_or(&[][..], |index| self.cardinalities.at_most_one(index));
                write_count(&mut set.iter().map(|&lit| !lit), set.len() - 1);
            }
            _ => {
                let mut causes = std::mem::take(&mut self.scratch);
                causes.clear();
                match implied {
                    Some(lit) => self.explain(lit, &mut causes),
                    None => causes.extend(&self.clash),
                }
                write_count(&mut causes.iter().map(|&cause| !cause).chain(implied), 1);
                self.scratch = causes;
                self.note_use(source);
            }
        }
        self.log_reason(out, source, implied, position);
        out.drop_fixed(&self.trail);
        out.saturate();
        self.ticks += 4 + 2 * out.len() as u64;
        for term in out.terms().filter(|term| self.trail.is_false_before(term.lit, position)) {
            if self.analysis.mark_of(term.lit) == Mark::None {
                self.analysis.mark(term.lit, Mark::Covered);
            }
        }
    }

    /// A reason keeps only the true member of an at-most-one, so the set is looked up from that.
    pub(super) fn at_most_one_behind(&self, source: Reason, implied: Option<Lit>) -> Option<u32> {
        let Reason::Implied(cause) = source else { return None };
        let other = implied.map_or_else(|| self.clash[1], |lit| !lit);
        self.watches.lists[cause.index()].iter().find_map(|watch| match watch.target() {
            Target::AtMostOne(index) if self.cardinalities.at_most_one(index).contains(&other) => Some(index),
            _ => None,
        })
    }

    /// Jumps to the lowest level at which a constraint that is asserting below `level` propagates.
    fn adopt(&mut self, mut terms: Vec<Term>, degree: i64, level: u32) {
        let assigned_at =
            |lit: Lit| if self.trail.is_open(lit) { level } else { self.trail.level_of(lit).min(level) };
        terms.sort_by_key(|term| std::cmp::Reverse(assigned_at(term.lit)));
        // Walking down from `level`, literals come free: the slack and the heaviest open weight grow.
        let lost = |term: &&Term| self.trail.is_false(term.lit) && assigned_at(term.lit) < level;
        let mut slack = terms.iter().filter(|term| !lost(term)).map(|term| term.weight).sum::<i64>() - degree;
        let (mut target, mut heaviest) = (level - 1, 0);
        for (index, term) in terms.iter().enumerate() {
            slack += if lost(&term) { term.weight } else { 0 };
            heaviest = heaviest.max(term.weight);
            let below = terms.get(index + 1).map_or(0, |next| assigned_at(next.lit));
            if below < assigned_at(term.lit) && heaviest > slack {
                target = below;
            }
        }
        let false_levels =
            terms.iter().filter(|term| self.trail.is_false(term.lit)).map(|term| assigned_at(term.lit));
        let glue = self.analysis.glue(false_levels, self.assumptions.level);
        self.restarts.note_conflict(glue);
        self.ticks += 20 + 6 * terms.len() as u64;
        self.backtrack(target);
        if terms.iter().all(|term| term.weight == degree) {
            self.insert_clause(&mut terms.iter().map(|term| term.lit).collect::<Vec<_>>(), Some(glue));
        } else {
            self.reduction.learned_since_last += 50 * terms.len();
            self.weighted.add(terms, degree, glue, &mut self.trail, &mut self.watches);
        }
    }
}
