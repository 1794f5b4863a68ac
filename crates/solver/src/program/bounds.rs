//! Gives every integer variable a finite range that keeps the front. Each step runs only while a bound is missing:
//!
//! 1. Propagation: a constraint bounds a variable when the others in it are bounded.
//! 2. Elimination combines constraints on a few variables that only bound each other.
//! 3. Dual bounds: a variable that no objective wants larger need not exceed what its constraints can ask of it.
//! 4. A solution found by trial dominates all that is worse in every objective.

#[cfg(test)]
mod covering_tests;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::define::Definition;
use super::{Expression, Fraction, elimination, fault, trial};
use crate::format::{ReadError, quote};
use crate::model::{IntegerModel, Interval, Kind, LeftOut, MAX_MAGNITUDE, TooLarge};

/// A stated bound beyond this is tightened too: it is usually a stand-in for infinity.
const WIDE: i128 = 1 << 20;
/// Bounds can creep for ever, so a propagation visits each term at most so many times on average.
const VISITS: usize = 30;
/// The most rounds of dual bounds, each of which can allow others.
const DUAL_ROUNDS: usize = 20;

/// `Σ terms ≥ least`, over integer variables.
pub struct Inequality {
    pub terms: Vec<(u32, i64)>,
    pub least: i128,
    /// The constraint that it comes from.
    pub origin: Option<u32>,
    /// It has an indicator, so it need not hold.
    pub conditional: bool,
}

/// What is known of the variables. Lower bounds are held as upper bounds of the negated variable.
#[derive(Clone)]
pub struct Bounds {
    /// At `side(variable, upper)`: the most that the variable, or its negation, can be.
    most: Vec<Option<i128>>,
    /// By side: whether the stated bound is missing or wide.
    is_open: Vec<bool>,
    premises: Vec<Vec<u32>>,
    left_out: LeftOut,
}

pub fn side(variable: u32, upper: bool) -> usize {
    2 * variable as usize + usize::from(upper)
}

impl Bounds {
    fn stated(model: &IntegerModel) -> Self {
        let sides = |(kind, Interval { lower, upper })| match kind {
            Kind::Binary => [Some(0), Some(1)],
            Kind::Integer => {
                [lower.map(|lower: i128| -lower), upper.map(|upper| upper.max(lower.unwrap_or(upper)))]
            }
            Kind::Defined => [Some(0), Some(0)],
        };
        let most: Vec<_> =
            model.variables.iter().flat_map(|variable| sides((variable.kind, variable.stated))).collect();
        let is_open = most.iter().map(|most| most.is_none_or(|most| most > WIDE)).collect();
        Self { most, is_open, premises: vec![Vec::new(); model.variables.len()], left_out: LeftOut::Nothing }
    }

    pub fn most(&self, side: usize) -> Option<i128> {
        self.most[side]
    }

    pub fn is_bounded(&self, variable: u32) -> bool {
        self.most[side(variable, false)].and(self.most[side(variable, true)]).is_some()
    }

    fn missing(&self) -> Option<usize> {
        self.most.iter().position(Option::is_none)
    }

    /// True if that is news. Bounds never cross: the constraints are still there to show that nothing fits.
    pub fn tighten(&mut self, side: usize, most: i128, premises: impl IntoIterator<Item = u32>) -> bool {
        let limit = i128::from(MAX_MAGNITUDE);
        let most = most.max(self.most[side ^ 1].map_or(-limit, |other| -other));
        let is_news = self.is_open[side] && most < self.most[side].unwrap_or(limit);
        if is_news {
            self.most[side] = Some(most);
            self.premises[side / 2].extend(premises);
        }
        is_news
    }

    /// The most that `coefficient · variable` can be.
    pub fn reach(&self, (variable, coefficient): (u32, i64)) -> Option<i128> {
        Some(self.most[side(variable, coefficient > 0)]? * i128::from(coefficient.abs()))
    }

    /// For each term, the most that `sign` times the sum of the others can be.
    fn others(&self, terms: &[(u32, i64)], sign: i64) -> Vec<Option<i128>> {
        let reaches: Vec<_> =
            terms.iter().map(|&(variable, coefficient)| self.reach((variable, sign * coefficient))).collect();
        let unbounded = reaches.iter().filter(|reach| reach.is_none()).count();
        let total = reaches.iter().flatten().try_fold(0, |sum: i128, &reach| sum.checked_add(reach));
        let without = |reach: Option<i128>| {
            total.filter(|_| unbounded == usize::from(reach.is_none()))?.checked_sub(reach.unwrap_or(0))
        };
        reaches.into_iter().map(without).collect()
    }
}

/// The model over its integer variables alone.
pub struct System {
    pub inequalities: Vec<Inequality>,
    /// By variable.
    pub uses: Vec<Vec<usize>>,
    /// Minimised, without their constants.
    objectives: Vec<Vec<(u32, i64)>>,
}

impl System {
    fn new(model: &IntegerModel, definitions: &[Definition]) -> Result<Self, ReadError> {
        let expand = |terms: &[(u32, i64)]| {
            let mut sum = Expression::default();
            for &(index, coefficient) in terms {
                let factor = Fraction::whole(coefficient);
                match definitions.binary_search_by_key(&(index as usize), |definition| definition.variable) {
                    Ok(place) => {
                        let Definition { terms, constant, .. } = &definitions[place];
                        let terms = terms.iter().map(|&(index, own)| (index, Fraction::whole(own))).collect();
                        sum.add_multiple(
                            factor,
                            &Expression { terms, constant: Fraction::whole(*constant) },
                        )?;
                    }
                    Err(_) => sum.terms.push((index, factor)),
                }
            }
            sum.merge()?;
            sum.scaled().map(|(terms, constant, _)| (terms, i128::from(constant)))
        };
        let mut system = Self {
            inequalities: Vec::new(),
            uses: vec![Vec::new(); model.variables.len()],
            objectives: Vec::new(),
        };
        let mut size = 0;
        for (origin, constraint) in (0..).zip(&model.constraints) {
            let (terms, constant) =
                expand(&constraint.terms).map_err(|cause: TooLarge| fault(constraint.line, cause))?;
            size += terms.len();
            super::encode::check_terms(size).map_err(|cause| fault(constraint.line, cause))?;
            let (origin, conditional) = (Some(origin), constraint.condition.is_some());
            if let Some(upper) = constraint.allowed.upper {
                system.add(Inequality {
                    terms: negated(&terms),
                    least: constant - upper,
                    origin,
                    conditional,
                });
            }
            if let Some(lower) = constraint.allowed.lower {
                system.add(Inequality { terms, least: lower - constant, origin, conditional });
            }
        }
        for objective in &model.objectives {
            system.objectives.push(expand(&objective.terms).map_err(|cause| fault(0, cause))?.0);
        }
        Ok(system)
    }

    fn add(&mut self, inequality: Inequality) {
        inequality
            .terms
            .iter()
            .for_each(|&(variable, _)| self.uses[variable as usize].push(self.inequalities.len()));
        self.inequalities.push(inequality);
    }

    fn remove_last(&mut self) {
        for (variable, _) in self.inequalities.pop().into_iter().flat_map(|last| last.terms) {
            self.uses[variable as usize].pop();
        }
    }

    fn propagate(&self, bounds: &mut Bounds) {
        let mut is_queued = vec![true; self.inequalities.len()];
        let mut queue: VecDeque<usize> = (0..is_queued.len()).collect();
        let mut allowance =
            VISITS * (1000 + self.inequalities.iter().map(|row| row.terms.len()).sum::<usize>());
        while let Some(index) = queue.pop_front().filter(|_| allowance > 0) {
            let Inequality { terms, least, origin, conditional } = &self.inequalities[index];
            allowance = allowance.saturating_sub(terms.len());
            for (&(variable, coefficient), others) in
                terms.iter().zip(bounds.others(terms, 1)).filter(|_| !conditional)
            {
                let Some(room) = others.and_then(|others| others.checked_sub(*least)) else { continue };
                if bounds.tighten(
                    side(variable, coefficient < 0),
                    room.div_euclid(coefficient.abs().into()),
                    *origin,
                ) {
                    let uses = &self.uses[variable as usize];
                    allowance = allowance.saturating_sub(uses.len());
                    queue.extend(
                        uses.iter().filter(|&&other| !std::mem::replace(&mut is_queued[other], true)),
                    );
                }
            }
            is_queued[index] = false;
        }
    }

    /// Bounds each missing side that no objective is drawn to. Moving a variable back to that bound keeps every
    /// constraint and worsens no objective. True if there was one.
    fn bound_dually(&self, bounds: &mut Bounds) -> bool {
        // By side: the most that a constraint asks for; `None` if there is no end to that.
        let mut asked: Vec<Option<i128>> = vec![Some(i128::MIN); bounds.most.len()];
        let mut left_out = vec![LeftOut::Ties; self.uses.len()];
        for &(variable, coefficient) in self.objectives.iter().flatten() {
            left_out[variable as usize] = LeftOut::Dominated;
            asked[side(variable, coefficient < 0)] = None;
        }
        for Inequality { terms, least, .. } in &self.inequalities {
            for (&(variable, coefficient), shortfall) in terms.iter().zip(bounds.others(terms, -1)) {
                let need = shortfall.and_then(|shortfall| shortfall.checked_add(*least));
                let need = need.map(|need| num_integer::div_ceil(need, coefficient.abs().into()));
                let asked = &mut asked[side(variable, coefficient > 0)];
                *asked = asked.zip(need).map(|(asked, need)| asked.max(need));
            }
        }
        let mut progress = false;
        for (side, asked) in asked.into_iter().enumerate() {
            if let Some(asked) = asked.filter(|_| bounds.most[side].is_none()) {
                let origins = self.uses[side / 2].iter().filter_map(|&index| self.inequalities[index].origin);
                let floor = bounds.most[side ^ 1].map_or(0, |other| -other);
                progress |= bounds.tighten(side, asked.max(floor), origins);
                bounds.left_out = bounds.left_out.max(left_out[side / 2]);
            }
        }
        progress
    }

    /// Takes the first three steps.
    fn bound(&self, bounds: &mut Bounds) {
        self.propagate(bounds);
        if bounds.missing().is_some() && elimination::bound(self, bounds) {
            self.propagate(bounds);
        }
        for _ in 0..DUAL_ROUNDS {
            if bounds.missing().is_none() || !self.bound_dually(bounds) {
                break;
            }
            self.propagate(bounds);
        }
    }

    /// Ranges that hold `solution`, and a solution for every point that is better than it in some objective.
    fn around(&mut self, bounds: &Bounds, solution: &[i64]) -> Option<Bounds> {
        let mut hull = Bounds { left_out: LeftOut::Ties, ..bounds.clone() };
        for side in (0..hull.most.len()).filter(|&side| bounds.most[side].is_none()) {
            hull.most[side] = Some(i128::from(solution[side / 2]) * if side % 2 == 1 { 1 } else { -1 });
        }
        for objective in self.objectives.clone().into_iter().filter(|terms| !terms.is_empty()) {
            let mut costs = objective.iter().map(|&(variable, coefficient)| {
                i128::from(solution[variable as usize]) * i128::from(coefficient)
            });
            let least = 1 - costs.try_fold(0, i128::checked_add)?;
            let mut better = bounds.clone();
            self.add(Inequality { terms: negated(&objective), least, origin: None, conditional: false });
            self.bound(&mut better);
            self.remove_last();
            for (widest, most) in hull.most.iter_mut().zip(better.most) {
                *widest = Some(most?).max(*widest);
            }
        }
        Some(hull)
    }
}

fn negated(terms: &[(u32, i64)]) -> Vec<(u32, i64)> {
    terms.iter().map(|&(variable, coefficient)| (variable, -coefficient)).collect()
}

/// Sets the `range` and the `premises` of each integer variable.
pub fn derive(model: &mut IntegerModel, definitions: &[Definition]) -> Result<(), ReadError> {
    let mut bounds = Bounds::stated(model);
    if bounds.is_open.contains(&true) {
        let mut system = System::new(model, definitions)?;
        system.bound(&mut bounds);
        if let Some(side) = bounds.missing() {
            let around =
                trial::solution(model, definitions, &bounds).and_then(|found| system.around(&bounds, &found));
            let (variable, end) = (&model.variables[side / 2], if side % 2 == 1 { "upper" } else { "lower" });
            let cause = format!(
                "the integer variable {} has no {end} bound, and none was found from the constraints and objectives; give it one",
                quote(&variable.name)
            );
            bounds = around.ok_or_else(|| fault(variable.line, cause))?;
            model.rests_on_a_solution = true;
        }
    }
    model.left_out = model.left_out.max(bounds.left_out);
    for ((variable, ends), mut premises) in
        model.variables.iter_mut().zip(bounds.most.chunks(2)).zip(bounds.premises)
    {
        let [lower, upper] = [ends[0], ends[1]].map(|end| end.unwrap_or(0) as i64);
        premises.sort_unstable();
        premises.dedup();
        variable.range = (-lower, upper);
        variable.premises.extend(premises);
    }
    Ok(())
}
