//! Dynamic programming on a decision diagram of the whole model, from both of its ends.
//!
//! This is the bidirectional search with coupling of Bergman, Bodur, Cardonha and Cire, *Network Models for
//! Multiobjective Discrete Optimization* (2022). It suits a model whose constraints tie only a few decisions together at
//! a time, as in a plan over periods. It keeps no boxes, so a front may have many points in many objectives.

mod budgets;
mod decisions;
mod diagram;
mod labels;
mod order;
mod passes;

use std::cell::Cell;

use super::choices::choices;
use super::costs::Costs;
use super::domain::Domain;
use super::integers::Integers;
use super::problem::Problem;
use crate::model::{Assignment, Formula, Solution};
use crate::search::{Context, Ending};
use decisions::Decided;
use diagram::{Failure, Room};
use labels::{Label, MOST_OBJECTIVES, Vector};
use passes::{Limits, Passes};

/// Larger formulas are not tried.
const MOST_TERMS: usize = 40_000;
const MOST_VARIABLES: usize = 3000;
/// With these, a run stays below 500 MB.
const MOST_ARCS: usize = 4_000_000;
const LIMITS: Limits = Limits { decisions: 15 << 20, labels: 6_000_000, points: 200_000 };
/// Costs are kept in 32 bits, and so are differences of sums of them.
const GREATEST_COST: i64 = 1 << 29;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Building,
    Searching,
    /// It has the front, and only hands it to the archive.
    Offering,
}

pub fn suits(formula: &Formula) -> bool {
    !formula.has_ratios()
        && (2..=MOST_OBJECTIVES).contains(&formula.objectives.len())
        && formula.terms() <= MOST_TERMS
        && formula.variables() <= MOST_VARIABLES
}

fn vector(costs: &[i64]) -> Vector {
    std::array::from_fn(|k| costs.get(k).map_or(0, |&cost| cost.clamp(-1, GREATEST_COST) as i32))
}

/// Proves the front, or gives up without a point. It keeps `stage` up to date.
pub async fn solve(cx: &Context, formula: &Formula, stage: &Cell<Stage>) -> Ending {
    let costs = Costs::new(formula);
    if costs.greatest.iter().any(|&greatest| greatest > GREATEST_COST) {
        return Ending::GaveUp;
    }
    let problem = Problem::new(cx, formula, |_| true).await;
    let Some(domain) = Domain::new(&problem) else { return Ending::Proven };
    let Some(corner) = costs.corner_within(&cx.scope, formula) else { return Ending::Proven };
    let choices = choices(&domain);
    let budgets = budgets::budgets(&domain, &choices);
    // On a knapsack, the diagrams of branch and bound are far smaller, since dual bounds prune them.
    if budgets.len() == 1 {
        return Ending::GaveUp;
    }
    cx.work(10 * formula.terms() as u64).await;
    let Some(order) = order::order(cx, &choices, &budgets, &Integers::new(formula)).await else {
        return Ending::GaveUp;
    };
    let counts: Vec<usize> = choices.iter().map(|choice| choice.options.len()).collect();
    let layers = match diagram::build(cx, budgets, &counts, &order, Room(MOST_ARCS)).await {
        Ok(layers) => layers,
        Err(Failure::NoSolution) => return Ending::Proven,
        Err(Failure::TooLarge) => return Ending::GaveUp,
    };

    stage.set(Stage::Searching);
    cx.announce("Proving the front by dynamic programming from both ends of the model");
    let mut start = Assignment::from_fn(problem.variables, |var| domain.holds(var.positive()));
    let (mut base, mut options) = (costs.sum(domain.trail().iter().copied()), Vec::new());
    for choice in order.iter().map(|&choice| &choices[choice]) {
        choice.group.iter().for_each(|&lit| start.set(!lit));
        let mut extras = Vec::new();
        costs.price_options(&choice.options, &choice.group, &mut base, &mut extras);
        let label = |(&lit, extra)| Label {
            costs: vector(extra),
            decided: if start.holds(lit) { Decided::NOTHING } else { Decided::only(lit) },
        };
        options.push(choice.options.iter().zip(extras.chunks(costs.objectives)).map(label).collect());
    }
    let corner = labels::minus(&vector(&corner), &vector(&base));
    let mut passes = Passes::new(cx, costs.objectives, LIMITS);
    let Some(front) = passes.front(&layers, &options, &corner).await else { return Ending::GaveUp };

    stage.set(Stage::Offering);
    for label in front {
        let mut assignment = start.clone();
        passes.decisions.lits(label.decided).for_each(|lit| assignment.set(lit));
        cx.offer(Solution::Assignment(assignment));
        cx.work(300 + order.len() as u64).await;
    }
    Ending::Proven
}
