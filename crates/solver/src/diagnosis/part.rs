//! Decides some constraints of an integer model by themselves, within the bounds that the file states.

use std::borrow::Cow;

use super::guarded::{Budget, Guarded, Verdict};
use super::statements::Statements;
use crate::model::{IntegerModel, IntegerVariable, Interval, Kind};
use crate::program::Part;
use crate::search::Tuning;

/// What deriving bounds and encoding cost for each term.
const TICKS_PER_TERM: u64 = 100;
/// What a failure may have cost: it can follow a search for one solution within wider and wider bounds.
const TICKS_OF_FAILURE: u64 = 500_000;

pub fn has_derived_bounds(model: &IntegerModel) -> bool {
    let is_stated = |variable: &IntegerVariable| {
        let (least, most) = variable.range;
        variable.premises.is_empty()
            && variable.kind != Kind::Helper
            && variable.stated == Interval { lower: Some(least.into()), upper: Some(most.into()) }
    };
    model.variables.iter().any(|variable| variable.kind != Kind::Binary && !is_stated(variable))
}

/// `None` if the part cannot be encoded, or loaded within the budget.
fn decide(part: Part, tuning: Tuning, budget: &mut Budget, reserve: u64) -> Option<Verdict> {
    budget.charge(part.size() as u64 * TICKS_PER_TERM).then_some(())?;
    let all = |count: usize| (0..count).collect::<Vec<_>>();
    let formula = part.formula().inspect_err(|_| _ = budget.charge(TICKS_OF_FAILURE)).ok()?;
    let statements = Statements::new(Cow::Owned(formula));
    Some(match Guarded::load(&statements, tuning, budget)?.solve(&all(statements.len()), budget, reserve) {
        Verdict::Conflict(core) => {
            Verdict::Conflict([statements.formula.model.as_ref()?.premises(&core), core].concat())
        }
        verdict => verdict,
    })
}

pub fn solve(
    model: &IntegerModel,
    members: &[usize],
    tuning: Tuning,
    budget: &mut Budget,
    reserve: u64,
) -> Verdict {
    let Ok(part) = Part::of(model, members) else { return Verdict::Unknown };
    let has_continuous = part.has_continuous();
    match decide(part, tuning, budget, reserve) {
        Some(Verdict::Conflict(core)) => {
            // Bounds that contradict each other are a further constraint of the part.
            let core: Option<Vec<usize>> = core.iter().map(|&place| members.get(place).copied()).collect();
            let mut core = core.unwrap_or_else(|| members.to_vec());
            core.sort_unstable();
            Verdict::Conflict(core)
        }
        Some(verdict) => verdict,
        // A continuous variable may have lost its definition. A solution in whole steps is a solution still.
        None if has_continuous => Part::of(model, members)
            .ok()
            .and_then(|part| decide(part.in_whole_steps(), tuning, budget, reserve))
            .filter(|verdict| *verdict == Verdict::CanHold)
            .unwrap_or(Verdict::Unknown),
        None => Verdict::Unknown,
    }
}
