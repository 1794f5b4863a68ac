//! The proof for helpers whose costs point one way in all objectives: flows, and differences that are pulled both ways.
//!
//! One vertex of their linear program is then best in every objective. If the matrix can be scaled to that of a
//! network or of a system of differences, it is totally unimodular, and every vertex lies on the steps of the
//! right-hand sides. If only the signs do not fit, every vertex lies on half those steps.

use rustc_hash::FxHashSet;

use super::group::Group;
use super::ties::Sum;
use super::{Finding, Obstacle};
use crate::model::TooLarge;
use crate::program::Fraction;
use crate::sorting::Sorting;

/// How often a matrix is simplified and transposed before it is given up.
const MOST_TURNS: usize = 40;

/// A row or a column of a matrix of 0 and ±1: the place of each entry, and whether it is negative.
type Line = Vec<(usize, bool)>;

/// Whether `a` is a positive multiple of `b`, which has as many numbers and is not all 0.
fn is_multiple(a: impl Iterator<Item = Fraction>, b: impl Iterator<Item = Fraction>) -> bool {
    let mut ratios = a.zip(b).filter(|&pair| pair != (Fraction::ZERO, Fraction::ZERO)).map(|(a, b)| {
        Some(b)
            .filter(|&b| b != Fraction::ZERO)
            .and_then(|b| a.over(b).ok())
            .filter(|&ratio| ratio > Fraction::ZERO)
    });
    ratios.next().flatten().is_some_and(|first| ratios.all(|ratio| ratio == Some(first)))
}

/// The costs that all objectives agree on.
fn common_costs(group: &Group) -> Result<Vec<Fraction>, Obstacle> {
    let costs = |objective: usize| group.costs.iter().map(move |costs| costs[objective]);
    let mut concerned =
        (0..group.costs[0].len()).filter(|&objective| costs(objective).any(|cost| cost != Fraction::ZERO));
    let Some(first) = concerned.next() else { return Ok(vec![Fraction::ZERO; group.members.len()]) };
    match concerned.find(|&other| !is_multiple(costs(other), costs(first))) {
        Some(other) => Err(Obstacle::TradeOff(first, other)),
        None => Ok(costs(first).collect()),
    }
}

/// The inequalities, with factors that make every coefficient ±1.
struct Scaled<'g> {
    /// By inequality; `None` if it is left out.
    rows: Vec<Option<(&'g Sum, Fraction)>>,
    /// By helper: what it is counted in.
    units: Vec<Fraction>,
}

/// A budget on the costs themselves is left out: if any solution keeps to it, the cheapest does.
fn scaled<'g>(group: &'g Group, costs: &[Fraction]) -> Option<Scaled<'g>> {
    let costly = costs.iter().filter(|&&cost| cost != Fraction::ZERO).count();
    let is_budget = |sum: &Sum| {
        sum.len() == costly
            && is_multiple(sum.terms().map(|term| -term.1), sum.terms().map(|term| costs[term.0]))
    };
    let is_kept: Vec<bool> = group.inequalities.iter().map(|(sum, _)| !is_budget(sum)).collect();
    let (mut rows, mut units) = (vec![None; is_kept.len()], vec![None; costs.len()]);
    for first in 0..costs.len() {
        let mut due = Vec::from_iter(units[first].is_none().then_some(first));
        units[first].get_or_insert(Fraction::ONE);
        while let Some(helper) = due.pop() {
            for &(inequality, own) in &group.uses[helper] {
                if rows[inequality].is_some() || !is_kept[inequality] {
                    continue;
                }
                let (sum, size) = (&group.inequalities[inequality].0, own.abs().times(units[helper]?).ok()?);
                rows[inequality] = Some((sum, size.inverse()));
                for (other, coefficient) in sum.terms() {
                    let unit = size.over(coefficient.abs()).ok()?;
                    due.extend(units[other].is_none().then_some(other));
                    (*units[other].get_or_insert(unit) == unit).then_some(())?;
                }
            }
        }
    }
    Some(Scaled { rows, units: units.into_iter().collect::<Option<_>>()? })
}

/// For lines of two entries: whether some places can be negated so that each line has one entry of each sign.
fn is_balanced(lines: &[Line], places: usize) -> bool {
    let mut neighbours = vec![Vec::new(); places];
    for line in lines {
        let differ = line[0].1 == line[1].1;
        neighbours[line[0].0].push((line[1].0, differ));
        neighbours[line[1].0].push((line[0].0, differ));
    }
    let mut is_negated = vec![None; places];
    for first in 0..places {
        let mut due = Vec::from_iter(is_negated[first].is_none().then_some((first, false)));
        while let Some((place, negated)) = due.pop() {
            match is_negated[place].replace(negated) {
                Some(known) if known != negated => return false,
                Some(_) => {}
                None => {
                    due.extend(neighbours[place].iter().map(|&(other, differ)| (other, negated ^ differ)))
                }
            }
        }
    }
    true
}

/// 1 if the matrix is totally unimodular, and 2 if its vertices are halves. Neither changes when a line with one
/// entry is dropped, or one that repeats another, and that can leave two entries in each row or in each column.
fn denominator(mut lines: Vec<Line>, mut places: usize) -> Option<i64> {
    let mut idle_turns = 0;
    for _ in 0..MOST_TURNS {
        let (before, mut seen) = (lines.len(), FxHashSet::default());
        lines.retain(|line| {
            let signs_from_first =
                || line.iter().map(|&(place, sign)| (place, sign ^ line[0].1)).collect::<Line>();
            line.len() > 1 && seen.insert(signs_from_first())
        });
        if lines.iter().all(|line| line.len() == 2) {
            return Some(if is_balanced(&lines, places) { 1 } else { 2 });
        }
        idle_turns = if lines.len() == before { idle_turns + 1 } else { 0 };
        (idle_turns < 2).then_some(())?;
        let mut transposed = vec![Line::new(); places];
        for (number, line) in lines.iter().enumerate() {
            line.iter().for_each(|&(place, sign)| transposed[place].push((number, sign)));
        }
        (places, lines) = (lines.len(), transposed);
    }
    None
}

/// The value that a helper would take if it were tied to no other.
fn favourite(group: &Group, helper: usize, cost: Fraction) -> Option<Fraction> {
    let mut ends = group.bounds[helper];
    for &(inequality, own) in &group.uses[helper] {
        if let ((sum, false), end) =
            (&group.inequalities[inequality], &mut ends[usize::from(own.is_negative())])
            && let Some(limit) =
                sum.rest_ends[1].filter(|_| sum.len() == 1).and_then(|most| most.over(-own).ok())
        {
            *end = Some(
                end.map_or(limit, |end| if own.is_negative() { end.min(limit) } else { end.max(limit) }),
            );
        }
    }
    if cost != Fraction::ZERO {
        return ends[usize::from(cost.is_negative())];
    }
    let raised = ends[0].unwrap_or_default().max(Fraction::ZERO);
    Some(ends[1].map_or(raised, |upper| upper.min(raised)))
}

/// The favourites are the best solution once each inequality is eased by what they lack. In a totally unimodular
/// system, taking that back moves no helper of a best solution further than the sum of it: a flow need not exceed all
/// demands together, however large its big M is.
fn ranges(group: &Group, costs: &[Fraction], scaled: &Scaled) -> Option<Vec<[Option<Fraction>; 2]>> {
    let favourites = (0..costs.len()).map(|helper| favourite(group, helper, costs[helper]));
    let (favourites, mut lack): (Vec<Fraction>, _) = (favourites.collect::<Option<_>>()?, Fraction::ZERO);
    for &(sum, factor) in scaled.rows.iter().flatten() {
        let least = sum.ends(&|helper| [Some(favourites[helper]); 2])[0]?;
        lack = lack.plus((-least).max(Fraction::ZERO).times(factor).ok()?).ok()?;
    }
    let around = |(favourite, unit): (&Fraction, &Fraction)| {
        [-lack, lack].map(|distance| favourite.plus(distance.times(*unit).ok()?).ok())
    };
    Some(favourites.iter().zip(&scaled.units).map(around).collect())
}

/// What all scaled right-hand sides and bounds are multiples of.
fn grain(group: &Group, scaled: &Scaled) -> Result<Fraction, TooLarge> {
    let of_rows = scaled.rows.iter().flatten().map(|(sum, factor)| sum.rest_grain.times(*factor));
    let bounds = group.bounds.iter().zip(&scaled.units);
    let of_bounds = bounds.flat_map(|(ends, &unit)| ends.iter().flatten().map(move |end| end.over(unit)));
    let grain = of_rows.chain(of_bounds).try_fold(Fraction::ZERO, |grain, part| grain.common_step(part?))?;
    Ok(if grain == Fraction::ZERO { Fraction::ONE } else { grain })
}

pub fn prove(group: &Group) -> Result<Vec<Finding>, Obstacle> {
    let costs = common_costs(group)?;
    let findings = || {
        let scaled = scaled(group, &costs)?;
        let line = |(sum, _): &(&Sum, Fraction)| {
            let mut line: Line = sum.terms().map(|(helper, own)| (helper, own.is_negative())).collect();
            line.order_by(Ord::cmp);
            line
        };
        let denominator = denominator(scaled.rows.iter().flatten().map(line).collect(), costs.len())?;
        let grain = grain(group, &scaled).ok()?.over(Fraction::whole(denominator)).ok()?;
        let ranges = if denominator == 1 { ranges(group, &costs, &scaled) } else { None };
        let finding = |(helper, unit): (usize, &Fraction)| {
            let range = ranges.as_ref().map_or([None; 2], |ranges| ranges[helper]);
            Some(Finding { step: unit.times(grain).ok()?, range })
        };
        scaled.units.iter().enumerate().map(finding).collect::<Option<_>>()
    };
    findings().ok_or(Obstacle::Structure)
}
