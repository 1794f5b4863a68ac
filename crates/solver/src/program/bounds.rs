//! Gives every integer variable a finite range that keeps the front. Each step runs only while a bound is missing,
//! or likely to be far too wide:
//!
//! 1. Propagation: a constraint bounds a variable when the others in it are bounded.
//! 2. Elimination combines constraints on a few variables that only bound each other.
//! 3. Dual bounds: a variable that no objective wants larger need not exceed what its constraints can ask of it.
//! 4. Chains: variables that only push each other along need not exceed the longest chain.
//! 5. A solution found by trial dominates all that is worse in every objective.

mod chains;
#[cfg(test)]
mod covering_tests;
mod functions;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::define::Plan;
use super::fraction::product;
use super::{Expression, Fraction, elimination, fault, trial};
use crate::format::{ReadError, quote};
use crate::model::{Argument, Function, IntegerModel, Interval, Kind, LeftOut, MAX_MAGNITUDE, TooLarge};

/// A stated bound beyond this is tightened too: it is usually a stand-in for infinity.
const WIDE: i128 = 1 << 20;
/// Bounds can creep for ever, so a propagation visits each term at most so many times on average.
const VISITS: usize = 30;
/// The most rounds of dual bounds, each of which can allow others.
const DUAL_ROUNDS: usize = 20;
/// The rounds that are made even if no bound is missing, for continuous variables and for bounds from a big M.
const TIGHTENING_ROUNDS: usize = 3;

/// `Σ terms ≥ least`, over integer variables and functions.
pub struct Inequality {
    pub terms: Vec<(u32, i128)>,
    pub least: i128,
    /// The constraint that it comes from.
    pub origin: Option<u32>,
    /// It has an indicator, so it need not hold.
    pub conditional: bool,
}

impl Inequality {
    /// `sum ≥ 0`.
    pub fn new(sum: Argument, origin: Option<u32>, conditional: bool) -> Self {
        Self { terms: sum.terms, least: -sum.constant, origin, conditional }
    }
}

/// What is known of the variables, and after them of the functions. Lower bounds are held as upper bounds of the negated variable.
#[derive(Clone)]
pub struct Bounds {
    /// At `side(variable, upper)`: the most that the variable, or its negation, can be.
    most: Vec<Option<i128>>,
    /// By side: whether the stated bound is missing or wide.
    is_open: Vec<bool>,
    /// By side: whether the model states no bound.
    is_unstated: Vec<bool>,
    /// By variable: whether it is continuous, or a function. No lock can hold such a one.
    is_fluid: Vec<bool>,
    /// Some integers were bounded together, by a chain.
    has_chained_integers: bool,
    /// Some side without a bound was offered one that is too large to use.
    has_overflowed: bool,
    /// By variable, without the functions.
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
            Kind::Defined => [Some(0), Some(0)],
            _ => [lower.map(|lower: i128| -lower), upper.map(|upper| upper.max(lower.unwrap_or(upper)))],
        };
        let variables = model.variables.iter().map(|variable| (variable.kind, variable.stated));
        let functions = model.functions.iter().map(|function| match function.operation.is_test() {
            true => (Kind::Binary, Interval::default()),
            false => (Kind::Helper, Interval::default()),
        });
        let all = variables.chain(functions);
        let most: Vec<_> = all.clone().flat_map(sides).collect();
        let is_fluid: Vec<bool> = all.map(|(kind, _)| matches!(kind, Kind::Helper | Kind::Gridded)).collect();
        let is_open =
            (0..most.len()).map(|side| is_fluid[side / 2] || most[side].is_none_or(|most| most > WIDE));
        let (is_unstated, premises) =
            (most.iter().map(Option::is_none).collect(), vec![Vec::new(); model.variables.len()]);
        Self {
            is_open: is_open.collect(),
            has_overflowed: false,
            most,
            is_unstated,
            is_fluid,
            has_chained_integers: false,
            left_out: LeftOut::Nothing,
            premises,
        }
    }

    pub fn most(&self, side: usize) -> Option<i128> {
        self.most[side]
    }

    pub fn is_bounded(&self, variable: u32) -> bool {
        self.most[side(variable, false)].and(self.most[side(variable, true)]).is_some()
    }

    /// The first side of a variable that has no bound. A function needs none of its own.
    fn missing(&self) -> Option<usize> {
        self.most[..2 * self.premises.len()].iter().position(Option::is_none)
    }

    /// Whether a bound that drops solutions is worth having for this side.
    fn is_wanted(&self, side: usize) -> bool {
        self.most[side].is_none() || self.is_fluid[side / 2]
    }

    /// Whether a side has only a wide bound that the model does not state, as a big M gives.
    fn is_loose(&self, side: usize) -> bool {
        self.is_unstated[side] && self.most[side].is_some_and(|most| most > WIDE)
    }

    /// The least that a side can be bounded by: the bound of the other side, or else 0.
    fn floor(&self, side: usize) -> i128 {
        self.most[side ^ 1].map_or(0, |other| -other)
    }

    /// True if that is news. Bounds never cross: the constraints are still there to show that nothing fits.
    pub fn tighten(&mut self, side: usize, most: i128, premises: impl IntoIterator<Item = u32>) -> bool {
        let limit = i128::from(MAX_MAGNITUDE);
        let most = most.max(self.most[side ^ 1].map_or(-limit, |other| -other));
        self.has_overflowed |= most >= limit && self.most[side].is_none();
        let is_news = self.is_open[side] && most < self.most[side].unwrap_or(limit);
        if is_news {
            self.most[side] = Some(most);
            if let Some(known) = self.premises.get_mut(side / 2) {
                known.extend(premises);
            }
        }
        is_news
    }

    /// The most that `coefficient · variable` can be.
    pub fn reach(&self, (variable, coefficient): (u32, i128)) -> Option<i128> {
        product(self.most[side(variable, coefficient > 0)]?, coefficient.abs()).ok()
    }

    /// For each term, the most that `sign` times the sum of the others can be.
    fn others(&self, terms: &[(u32, i128)], sign: i128) -> Vec<Option<i128>> {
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

/// The model without its defined variables.
pub struct System {
    pub inequalities: Vec<Inequality>,
    /// By variable.
    pub uses: Vec<Vec<usize>>,
    /// Minimised, without their constants.
    objectives: Vec<Argument>,
    /// By side: whether an objective gains from it, or a function keeps the variable from being moved.
    is_drawn: Vec<bool>,
    /// With their indices, each after those that it needs.
    functions: Vec<(u32, Function)>,
}

/// The sum with its definition in the place of each defined variable.
fn expanded(sum: &Argument, plan: &Plan) -> Result<Argument, TooLarge> {
    let mut expanded = Expression::constant(Fraction::new(sum.constant, 1)?);
    for &(index, coefficient) in &sum.terms {
        let factor = Fraction::new(coefficient, 1)?;
        match plan.definition(index) {
            Some(definition) => expanded.add_multiple(factor, &Expression::try_from(&definition.sum)?)?,
            None => expanded.terms.push((index, factor)),
        }
    }
    expanded.merge()?;
    expanded.whole(1)
}

impl System {
    fn new(model: &IntegerModel, plan: &Plan) -> Result<Self, ReadError> {
        let (width, mut size) = (model.variables.len() + model.functions.len(), 0);
        let mut expand = |sum: &Argument, line| {
            let sum = expanded(sum, plan).map_err(|cause| fault(line, cause))?;
            size += sum.terms.len();
            super::encode::check_terms(size).map(|()| sum).map_err(|cause| fault(line, cause))
        };
        let (inequalities, objectives, functions) = Default::default();
        let mut system = Self {
            inequalities,
            uses: vec![Vec::new(); width],
            objectives,
            is_drawn: vec![false; 2 * width],
            functions,
        };
        for (origin, constraint) in (0..).zip(&model.constraints) {
            let sum = expand(&Argument::new(&constraint.terms, 0), constraint.line)?;
            let upper = constraint.allowed.upper.map(|upper| (sum.negated(), upper));
            for (mut surplus, shift) in
                upper.into_iter().chain(constraint.allowed.lower.map(|lower| (sum, -lower)))
            {
                surplus.constant =
                    surplus.constant.checked_add(shift).ok_or_else(|| fault(constraint.line, TooLarge))?;
                system.add(Inequality::new(surplus, Some(origin), constraint.condition.is_some()));
            }
        }
        for Inequality { terms, least, origin, conditional } in &plan.implied {
            let sum = expand(&Argument { terms: terms.clone(), constant: -least }, 0)?;
            system.add(Inequality::new(sum, *origin, *conditional));
        }
        for direction in &plan.directions {
            let objective = expand(direction, 0)?;
            objective
                .terms
                .iter()
                .for_each(|&(variable, cost)| system.is_drawn[side(variable, cost < 0)] = true);
            system.objectives.push(objective);
        }
        for sum in &plan.pinned {
            for (variable, _) in expand(sum, 0)?.terms {
                system.is_drawn[side(variable, false)..=side(variable, true)].fill(true);
            }
        }
        for &index in &plan.order {
            let Some(place) = (index as usize).checked_sub(model.variables.len()) else { continue };
            let function = &model.functions[place];
            let arguments = function.arguments.iter().map(|sum| expand(sum, function.line));
            system
                .functions
                .push((index, Function { arguments: arguments.collect::<Result<_, _>>()?, ..*function }));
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
                    room.div_euclid(coefficient.abs()),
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

    /// Bounds each wanted side that no objective is drawn to. Moving a variable back to that bound keeps every
    /// constraint and worsens no objective. True if there was one.
    fn bound_dually(&self, bounds: &mut Bounds) -> bool {
        // By side: the most that a constraint asks for; `None` if there is no end to that.
        let mut asked: Vec<_> =
            self.is_drawn.iter().map(|is_drawn| (!is_drawn).then_some(i128::MIN)).collect();
        for Inequality { terms, least, .. } in &self.inequalities {
            for (&(variable, coefficient), shortfall) in terms.iter().zip(bounds.others(terms, -1)) {
                let need = shortfall.and_then(|shortfall| shortfall.checked_add(*least));
                let need = need.map(|need| num_integer::div_ceil(need, coefficient.abs()));
                let asked = &mut asked[side(variable, coefficient > 0)];
                *asked = asked.zip(need).map(|(asked, need)| asked.max(need));
            }
        }
        let mut progress = false;
        for (side, asked) in asked.into_iter().enumerate() {
            if let Some(asked) = asked.filter(|_| bounds.is_wanted(side) || bounds.is_loose(side)) {
                let is_news = bounds.tighten(side, asked.max(bounds.floor(side)), self.origins(side / 2));
                if is_news && !bounds.is_fluid[side / 2] {
                    let left_out = if self.is_drawn[side ^ 1] { LeftOut::Dominated } else { LeftOut::Ties };
                    bounds.left_out = bounds.left_out.max(left_out);
                }
                progress |= is_news;
            }
        }
        progress
    }

    /// The constraints that mention a variable.
    fn origins(&self, variable: usize) -> impl Iterator<Item = u32> {
        self.uses[variable].iter().filter_map(|&index| self.inequalities[index].origin)
    }

    /// Takes the first four steps.
    fn bound(&self, bounds: &mut Bounds) {
        let propagate = |bounds: &mut Bounds| {
            self.propagate(bounds);
            if functions::bound(&self.functions, bounds) {
                self.propagate(bounds);
            }
        };
        propagate(bounds);
        if bounds.missing().is_some() && elimination::bound(self, bounds) {
            propagate(bounds);
        }
        let has_continuous = bounds.is_fluid[..bounds.premises.len()].contains(&true);
        for round in 0..DUAL_ROUNDS {
            let is_loose = has_continuous || (0..2 * bounds.premises.len()).any(|side| bounds.is_loose(side));
            if bounds.missing().is_none() && (!is_loose || round >= TIGHTENING_ROUNDS) {
                break;
            }
            let has_dual = self.bound_dually(bounds);
            let has_chain = (has_continuous || !has_dual) && chains::bound(self, bounds);
            if !has_dual && !has_chain {
                break;
            }
            propagate(bounds);
        }
    }

    /// Ranges that hold `solution`, and a solution for every point that is better than it in some objective.
    fn around(&mut self, bounds: &Bounds, solution: &[i64]) -> Option<Bounds> {
        let mut hull = Bounds { left_out: LeftOut::Ties, ..bounds.clone() };
        hull.most.truncate(2 * bounds.premises.len());
        for side in (0..hull.most.len()).filter(|&side| bounds.most[side].is_none()) {
            hull.most[side] = Some(i128::from(solution[side / 2]) * if side % 2 == 1 { 1 } else { -1 });
        }
        for objective in self.objectives.clone().into_iter().filter(|sum| !sum.terms.is_empty()) {
            let cost = objective.terms.iter().try_fold(0i128, |cost, &(variable, coefficient)| {
                cost.checked_add(coefficient.checked_mul(solution[variable as usize].into())?)
            });
            let mut better = bounds.clone();
            self.add(Inequality::new(Argument { constant: cost? - 1, ..objective.negated() }, None, false));
            self.bound(&mut better);
            self.remove_last();
            for (widest, most) in hull.most.iter_mut().zip(better.most) {
                *widest = Some(most?).max(*widest);
            }
        }
        Some(hull)
    }
}

fn lack_of_bound(model: &IntegerModel, bounds: &Bounds, side: usize) -> ReadError {
    let (variable, end) = (&model.variables[side / 2], if side % 2 == 1 { "upper" } else { "lower" });
    let (kind, name) =
        (if variable.kind.is_whole() { "integer" } else { "continuous" }, quote(&variable.name));
    if bounds.has_overflowed && !variable.kind.is_whole() {
        return fault(
            variable.line,
            format!("no {end} bound that fits was found for the {kind} variable {name}: {TooLarge}"),
        );
    }
    let cause = "and none was found from the constraints and objectives; give it one";
    fault(variable.line, format!("the {kind} variable {name} has no {end} bound, {cause}"))
}

/// Sets the `range` and the `premises` of each variable that is not defined.
pub fn derive(model: &mut IntegerModel, plan: &Plan) -> Result<(), ReadError> {
    let mut bounds = Bounds::stated(model);
    for &(variable, Interval { lower, upper }) in &plan.ranges {
        for (is_upper, most) in [(false, lower.map(|lower| -lower)), (true, upper)] {
            most.into_iter().for_each(|most| _ = bounds.tighten(side(variable, is_upper), most, None));
        }
    }
    if bounds.is_open[..2 * model.variables.len()].contains(&true) {
        let mut system = System::new(model, plan)?;
        system.bound(&mut bounds);
        model.rests_on_a_solution = bounds.has_chained_integers;
        if let Some(side) = bounds.missing() {
            let around =
                trial::solution(model, plan, &bounds).and_then(|found| system.around(&bounds, &found));
            bounds = around.ok_or_else(|| lack_of_bound(model, &bounds, side))?;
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
