//! An integer model as rows `Σ coefficient · variable ≤ most`, with the part that each variable plays in them.

use paretoscope_oracle::bounds::{BoundOracle, Integer};

use crate::model::{Assignment, Formula, IntegerModel, Kind, Solution};

/// A model with more terms than this would take too much memory here.
const MOST_TERMS: usize = 400_000;
const WIDEST: i64 = 1 << 59;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A 0-1 variable that competes with several others in a row, such as a road or a shift. Only a 1 says much.
    Selection,
    /// Any other variable that a search decides, such as the order of two tasks, or an amount.
    Decision,
    /// An integer that shares each row with at most one other, such as a start time or a lateness. Once the decisions
    /// are made, it takes the best value that they leave it.
    Follower,
}

#[derive(Clone, Default)]
pub struct Row {
    pub terms: Vec<(i64, usize)>,
    pub most: i64,
}

impl Row {
    /// How far these values are from breaking it.
    pub fn slack(&self, values: &[i64]) -> i64 {
        self.most - self.terms.iter().map(|&(weight, at)| weight * values[at]).sum::<i64>()
    }
}

pub struct Network<'a> {
    pub formula: &'a Formula,
    pub model: &'a IntegerModel,
    /// It has the model's variables and functions in their order, then [`Network::sums`], and all rows.
    pub oracle: BoundOracle,
    /// For each objective, a variable that is at least the sum of its terms.
    pub sums: Vec<Integer>,
    pub ranges: Vec<(i64, i64)>,
    pub rows: Vec<Row>,
    /// By variable: its rows, each with its coefficient there.
    pub columns: Vec<Vec<(i64, usize)>>,
    pub roles: Vec<Role>,
    /// The followers that share a row with another follower and a decision, as start times do. They are in order.
    pub timed: Vec<usize>,
}

impl<'a> Network<'a> {
    /// `None` unless the formula encodes a model that has integers, and is small enough in its size and its numbers.
    pub fn of(formula: &'a Formula) -> Option<Self> {
        let model =
            formula.model.as_deref().filter(|model| model.has_integers() && !model.objectives.is_empty())?;
        let arguments = model.functions.iter().flat_map(|function| &function.arguments);
        let sizes =
            model.constraints.iter().map(|it| it.terms.len()).chain(arguments.map(|it| it.terms.len()));
        if sizes.map(|size| size + 2).sum::<usize>() > MOST_TERMS {
            return None;
        }
        let mut network = Self {
            formula,
            model,
            oracle: BoundOracle::default(),
            sums: Vec::new(),
            ranges: Vec::new(),
            rows: Vec::new(),
            columns: vec![Vec::new(); model.variables.len() + model.functions.len()],
            roles: Vec::new(),
            timed: Vec::new(),
        };
        for variable in &model.variables {
            let (lower, upper) = variable.range;
            let lower = variable
                .stated
                .lower
                .map_or(Some(lower), |stated| stated.max(lower.into()).try_into().ok())?;
            let upper = variable
                .stated
                .upper
                .map_or(Some(upper), |stated| stated.min(upper.into()).try_into().ok())?;
            (-WIDEST <= lower && lower <= upper && upper <= WIDEST).then_some(())?;
            network.oracle.add_variable(lower, upper);
            network.ranges.push((lower, upper));
        }
        for function in &model.functions {
            let (lower, upper) =
                network.range_of(function).filter(|range| -WIDEST <= range.0 && range.1 <= WIDEST)?;
            network.oracle.add_variable(lower, upper);
            network.ranges.push((lower, upper));
        }
        for axis in 0..model.objectives.len() {
            let mut terms = network.objective(axis);
            let [least, most] = network.extent(&terms)?;
            let sum = network.oracle.add_variable(least, most);
            terms.push((-1, sum.variable()));
            network.oracle.add_row(&integers(&terms), 0).ok()?;
            network.sums.push(sum);
        }
        for constraint in &model.constraints {
            for (sign, limit) in [(1, constraint.allowed.upper), (-1, constraint.allowed.lower)] {
                let Some(limit) = limit else { continue };
                let terms = constraint.terms.iter().map(|&(at, weight)| (sign * weight, at as usize));
                network.add(terms.collect(), limit.checked_mul(sign.into())?, constraint.condition)?;
            }
        }
        network.add_functions()?;
        network.find_roles();
        network.timed = (0..network.roles.len()).filter(|&variable| network.is_timed(variable)).collect();
        Some(network)
    }

    /// An objective's terms, as in a row.
    pub fn objective(&self, axis: usize) -> Vec<(i64, usize)> {
        self.model.objectives[axis].terms.iter().map(|&(at, weight)| (weight, at as usize)).collect()
    }

    /// The least and the greatest value of a sum, if they are small enough.
    pub(super) fn extent(&self, terms: &[(i64, usize)]) -> Option<[i64; 2]> {
        let mut extent = [0i64; 2];
        for &(weight, variable) in terms {
            let (lower, upper) = self.ranges[variable];
            let (a, b) = (weight.checked_mul(lower)?, weight.checked_mul(upper)?);
            extent = [extent[0].checked_add(a.min(b))?, extent[1].checked_add(a.max(b))?];
        }
        Some(extent).filter(|[least, most]| -WIDEST <= *least && *most <= WIDEST)
    }

    /// A condition becomes a term that is just large enough to switch the row off.
    pub(super) fn add(
        &mut self,
        mut terms: Vec<(i64, usize)>,
        most: i128,
        condition: Option<(u32, bool)>,
    ) -> Option<()> {
        let [least, greatest] = self.extent(&terms)?;
        if most >= greatest.into() {
            return Some(());
        }
        let mut most = most.max(i128::from(least) - 1) as i64;
        if let Some((switch, value)) = condition {
            let (switch, excess) = (switch as usize, greatest - most);
            let weight = if value { excess } else { -excess };
            most += weight.max(0);
            match terms.iter_mut().find(|term| term.1 == switch) {
                Some(term) => term.0 = term.0.checked_add(weight)?,
                None => terms.push((weight, switch)),
            }
        }
        self.oracle.add_row(&integers(&terms), most.into()).ok()?;
        let is_fixed =
            |term: &mut (i64, usize)| term.0 == 0 || self.ranges[term.1].0 == self.ranges[term.1].1;
        most -= terms.extract_if(.., is_fixed).map(|(weight, at)| weight * self.ranges[at].0).sum::<i64>();
        terms.iter().for_each(|&(weight, variable)| self.columns[variable].push((weight, self.rows.len())));
        self.rows.push(Row { terms, most });
        Some(())
    }

    pub fn is_binary(&self, variable: usize) -> bool {
        self.ranges[variable] == (0, 1)
    }

    /// Whether some integer that is not fixed follows from the decisions.
    pub fn has_followers(&self) -> bool {
        let mut variables = self.roles.iter().zip(&self.ranges).zip(&self.model.variables);
        variables.any(|((&role, range), it)| {
            role == Role::Follower && range.0 < range.1 && it.kind != Kind::Defined
        })
    }

    /// Whether it is an integer that is decided, such as a quantity to make or to ship.
    pub fn is_amount(&self, variable: usize) -> bool {
        self.roles[variable] == Role::Decision && !self.is_binary(variable)
    }

    /// Whether some row has both an amount and a 0-1 variable, as a fixed charge does.
    pub fn has_switched_amounts(&self) -> bool {
        let is_switch = |at: usize| self.model.variables.get(at).is_some_and(|it| it.stated.upper == Some(1));
        self.rows.iter().any(|Row { terms, .. }| {
            terms.iter().any(|term| self.is_amount(term.1)) && terms.iter().any(|term| is_switch(term.1))
        })
    }

    fn is_timed(&self, variable: usize) -> bool {
        let is_follower = |variable: usize| self.roles[variable] == Role::Follower;
        let is_switched = |terms: &[(i64, usize)]| {
            terms.len() > 2 && terms.iter().filter(|it| is_follower(it.1)).count() == 2
        };
        is_follower(variable)
            && self.columns[variable].iter().any(|&(_, row)| is_switched(&self.rows[row].terms))
    }

    /// The timed followers that share a row with this one alone.
    pub fn tied_to(&self, follower: usize) -> impl Iterator<Item = usize> {
        let pairs = self.columns[follower]
            .iter()
            .map(|&(_, row)| &self.rows[row].terms)
            .filter(|terms| terms.len() == 2);
        let others = pairs.flatten().map(|term| term.1);
        others.filter(move |&other| other != follower && self.timed.binary_search(&other).is_ok())
    }

    fn find_roles(&mut self) {
        let role = |variable| if self.is_binary(variable) { Role::Decision } else { Role::Follower };
        self.roles = (0..self.ranges.len()).map(role).collect();
        for Row { terms, .. } in &self.rows {
            let (binary, wide) =
                terms.iter().partition::<Vec<&(i64, usize)>, _>(|term| self.is_binary(term.1));
            let rivals = binary.iter().filter(|term| term.0 > 0);
            if rivals.clone().count() > 2 {
                rivals.for_each(|term| self.roles[term.1] = Role::Selection);
            }
            let is_chosen =
                |at: usize| self.model.variables.get(at).is_some_and(|it| it.kind != Kind::Defined);
            let decided = wide.iter().filter(|term| wide.len() > 2 && is_chosen(term.1));
            decided.for_each(|term| self.roles[term.1] = Role::Decision);
        }
    }

    /// The values of the model's variables and functions, once the oracle has solved it.
    pub fn values_in(&self, oracle: &BoundOracle) -> Vec<i64> {
        self.with_functions(
            (0..self.model.variables.len()).map(|variable| oracle.lower(Integer::new(variable))).collect(),
        )
    }

    pub fn with_functions(&self, values: Vec<i64>) -> Vec<i64> {
        self.model.with_functions(&values).expect("their ranges are small enough").into_owned()
    }

    /// The sum of each objective's terms.
    pub fn sums_of(&self, values: &[i64]) -> Vec<i64> {
        let sum = |terms: &[(u32, i64)]| terms.iter().map(|&(at, weight)| weight * values[at as usize]).sum();
        self.model.objectives.iter().map(|objective| sum(&objective.terms)).collect()
    }

    pub fn values_of(&self, solution: &Solution) -> Vec<i64> {
        let Solution::Assignment(assignment) = solution else { unreachable!("the instance is a formula") };
        self.with_functions(self.model.values(assignment))
    }

    pub fn solution(&self, values: &[i64]) -> Solution {
        solution_of(self.formula, self.model, values)
    }

    /// Each variable's coefficient in a weighted sum of the objectives' sums.
    pub fn prices(&self, weights: &[f64]) -> Vec<f64> {
        let mut prices = vec![0.0; self.ranges.len()];
        for (objective, weight) in self.model.objectives.iter().zip(weights) {
            objective
                .terms
                .iter()
                .for_each(|&(at, coefficient)| prices[at as usize] += weight * coefficient as f64);
        }
        prices
    }

    /// The end of its range at which a variable costs least. That is the lower one if it costs nothing.
    pub fn cheapest(&self, variable: usize, price: f64) -> i64 {
        if price < 0.0 { self.ranges[variable].1 } else { self.ranges[variable].0 }
    }
}

pub fn solution_of(formula: &Formula, model: &IntegerModel, values: &[i64]) -> Solution {
    let mut assignment = Assignment::new(formula.variables());
    for (variable, &value) in model.variables.iter().zip(values) {
        if variable.kind != Kind::Defined {
            variable.assign(value, &mut assignment);
        }
    }
    formula.derive_products(&mut assignment);
    Solution::Assignment(assignment)
}

fn integers(terms: &[(i64, usize)]) -> Vec<(i64, Integer)> {
    terms.iter().map(|&(weight, variable)| (weight, Integer::new(variable))).collect()
}
