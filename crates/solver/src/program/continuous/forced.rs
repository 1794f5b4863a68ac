//! Continuous variables that inequalities force to one value, as `z ≥ x + y − 1`, `z ≤ x` and `z ≤ y` force a
//! product. Their costs do not matter, since there is nothing to choose.

use crate::model::{Kind, TooLarge};
use crate::program::define::Definer;
use crate::program::{Expression, Fraction, Limit};

/// Each combination of a variable's switches is tried against each pair of its limits.
const MOST_SWITCHES: usize = 6;
const MOST_LIMITS: usize = 16;

/// The sums of closed columns that a column is at least, and those that it is at most.
type Limits = [Vec<Expression>; 2];

/// Adds the limits that `lower ≤ sum ≤ upper` puts on a column of the sum.
fn add_limits(limits: &mut Limits, column: u32, sum: &Expression, ends: [Limit; 2]) -> Result<(), TooLarge> {
    let (own, others): (Vec<_>, Vec<_>) = sum.terms.iter().copied().partition(|term| term.0 == column);
    for (side, end) in ends.into_iter().enumerate() {
        let Some(end) = end.finite() else { continue };
        let limit = Expression { terms: others.clone(), constant: -end }.times(-own[0].1.inverse())?;
        limits[side ^ usize::from(own[0].1.is_negative())].push(limit);
    }
    Ok(())
}

/// The limit while each switch has the value of its bit.
fn settled(limit: &Expression, switches: &[u32], bits: usize) -> Option<Expression> {
    let mut settled = Expression::constant(limit.constant);
    for &(index, coefficient) in &limit.terms {
        match switches.iter().position(|&switch| switch == index) {
            Some(place) if bits >> place & 1 == 1 => {
                settled.constant = settled.constant.plus(coefficient).ok()?
            }
            Some(_) => {}
            None => settled.terms.push((index, coefficient)),
        }
    }
    Some(settled)
}

/// The column's step, if for all values of the binary variables a lower limit meets or passes an upper one.
fn step(definer: &Definer, limits: &Limits) -> Option<Fraction> {
    let is_binary = |&index: &u32| {
        definer.program.columns.get(index as usize).is_some_and(|it| it.kind() == Kind::Binary)
    };
    let mut switches: Vec<u32> =
        limits.iter().flatten().flat_map(|it| &it.terms).map(|term| term.0).filter(is_binary).collect();
    switches.sort_unstable();
    switches.dedup();
    (switches.len() <= MOST_SWITCHES && limits.iter().flatten().count() <= MOST_LIMITS).then_some(())?;
    let mut step = Fraction::ZERO;
    for bits in 0..1 << switches.len() {
        let [lower, upper] = limits
            .each_ref()
            .map(|side| side.iter().filter_map(|it| settled(it, &switches, bits)).collect::<Vec<_>>());
        let is_met = |lower: &Expression| {
            upper.iter().any(|upper| upper.terms == lower.terms && upper.constant <= lower.constant)
        };
        let value = definer.plan.in_steps(lower.into_iter().find(is_met)?).ok()?;
        step = value.numbers().try_fold(step, Fraction::common_step).ok()?;
    }
    Some(if step == Fraction::ZERO { Fraction::ONE } else { step })
}

/// The open columns that are forced, with their steps.
pub fn columns(definer: &Definer) -> Vec<(u32, Fraction)> {
    let mut rows_of = vec![Vec::new(); definer.is_open.len()];
    for row in definer.program.rows.iter().filter(|row| row.condition.is_none()) {
        let mut open = row.sum.terms.iter().filter(|term| definer.is_open[term.0 as usize]);
        if let (Some(&(only, _)), None) = (open.next(), open.next()) {
            rows_of[only as usize].push(row);
        }
    }
    let forced = |index: u32| {
        let (column, mut limits) = (&definer.program.columns[index as usize], Limits::default());
        add_limits(&mut limits, index, &Expression::column(index), [column.lower, column.upper]).ok()?;
        let mut rows = rows_of[index as usize].iter().take(MOST_LIMITS);
        rows.try_for_each(|row| add_limits(&mut limits, index, &row.sum, [row.lower, row.upper])).ok()?;
        Some((index, step(definer, &limits)?))
    };
    definer.open_columns().into_iter().filter_map(forced).collect()
}
