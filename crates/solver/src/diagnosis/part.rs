//! Decides some constraints of an integer model by themselves, within the bounds that the file states.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::guarded::{Budget, Guarded, Verdict};
use super::statements::Statements;
use crate::model::{IntegerModel, IntegerVariable, Interval, Kind};
use crate::program::restricted;
use crate::search::Tuning;

/// What deriving bounds and encoding cost for each term.
const TICKS_PER_TERM: u64 = 100;
/// What a failure may have cost: it can follow a search for one solution within wider and wider bounds.
const TICKS_OF_FAILURE: u64 = 500_000;

pub fn has_derived_bounds(model: &IntegerModel) -> bool {
    let is_stated = |variable: &IntegerVariable| {
        let (least, most) = variable.range;
        variable.premises.is_empty()
            && variable.stated == Interval { lower: Some(least.into()), upper: Some(most.into()) }
    };
    model.variables.iter().any(|variable| variable.kind != Kind::Binary && !is_stated(variable))
}

/// These constraints, in this order, and only the variables that they mention.
fn part(model: &IntegerModel, members: &[usize]) -> IntegerModel {
    let (mut part, mut places) = (IntegerModel::default(), FxHashMap::default());
    for &number in members {
        let mut constraint = model.constraints[number].clone();
        let switch = constraint.condition.as_mut().map(|(index, _)| index);
        for index in constraint.terms.iter_mut().map(|(index, _)| index).chain(switch) {
            let variable = &model.variables[*index as usize];
            *index = *places.entry(*index).or_insert_with(|| {
                part.variables.push(variable.clone());
                part.variables.len() as u32 - 1
            });
        }
        part.constraints.push(constraint);
    }
    part
}

/// `None` if the part cannot be encoded, or loaded within the budget.
fn decide(part: &IntegerModel, tuning: Tuning, budget: &mut Budget, reserve: u64) -> Option<Verdict> {
    let terms: usize = part.constraints.iter().map(|constraint| 1 + constraint.terms.len()).sum();
    budget.charge(terms as u64 * TICKS_PER_TERM).then_some(())?;
    let all = |count: usize| (0..count).collect::<Vec<_>>();
    let formula = restricted(part, &all(part.constraints.len()))
        .inspect_err(|_| _ = budget.charge(TICKS_OF_FAILURE))
        .ok()?;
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
    let mut part = part(model, members);
    match decide(&part, tuning, budget, reserve) {
        Some(Verdict::Conflict(core)) => {
            // Bounds that contradict each other are a further constraint of the part.
            let core: Option<Vec<usize>> = core.iter().map(|&place| members.get(place).copied()).collect();
            let mut core = core.unwrap_or_else(|| members.to_vec());
            core.sort_unstable();
            Verdict::Conflict(core)
        }
        Some(verdict) => verdict,
        // A continuous variable may have lost its definition. A solution in whole steps is a solution still.
        None if part.variables.iter().any(|variable| variable.kind == Kind::Defined) => {
            let continuous = part.variables.iter_mut().filter(|variable| variable.kind == Kind::Defined);
            continuous.for_each(|variable| variable.kind = Kind::Integer);
            decide(&part, tuning, budget, reserve)
                .filter(|verdict| *verdict == Verdict::CanHold)
                .unwrap_or(Verdict::Unknown)
        }
        None => Verdict::Unknown,
    }
}
