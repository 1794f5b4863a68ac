//! Turns a solution that a front does not cover into the point that the front lacks.

use std::sync::Arc;

use crate::format::result::Presenter;
use crate::model::{
    Assignment, Cost, Formula, Instance, Linear, Objective, Point, Relation, Solution, TooLarge,
};
use crate::run::{Driver, Progress};
use crate::search::{Ending, WorkerId, give_way};
use crate::settings::Settings;

/// Slices, of about a millisecond each, for improving it. The verdict on the front does not depend on them.
const MOST_SLICES: usize = 10_000;

/// A checked solution that no point of the front covers.
#[derive(Clone, Debug)]
pub struct Missing {
    /// The solution, with its minimised costs.
    pub point: Point,
    /// It is proven that nothing dominates it.
    pub is_optimal: bool,
}

impl Missing {
    /// The verdict, with the exact costs in the file's own signs.
    pub fn describe(&self, presenter: &Presenter) -> String {
        let costs: Vec<String> = presenter.costs(&self.point).iter().map(Cost::to_string).collect();
        let what = match (&costs[..], self.is_optimal) {
            ([], _) => return "the instance has a solution, and the result has none".into(),
            (_, true) => "it lacks the point",
            (_, false) => "none of its points covers the solution at",
        };
        format!("this is not the whole front: {what} ({})", costs.join(", "))
    }
}

/// The solutions that are nowhere worse than `start`, under the sum of the objectives. An optimum of that is
/// Pareto-optimal.
fn nowhere_worse(formula: &Formula, start: &Assignment) -> Result<Formula, TooLarge> {
    let (mut within, mut all) = (formula.clone(), Vec::new());
    for Objective { linear, .. } in &formula.objectives {
        within.add_constraint(
            &mut linear.terms.clone(),
            Relation::AtMost,
            linear.value(start) - linear.constant,
            0,
        )?;
        all.extend(&linear.terms);
    }
    within.model = None;
    within.objectives = vec![Objective::new("sum", Linear::new(all, 0)?)];
    Ok(within)
}

pub async fn improve(instance: &Instance, formula: &Formula, uncovered: Assignment) -> Missing {
    let within = nowhere_worse(formula, &uncovered).ok().map(|within| Arc::new(Instance::Formula(within)));
    let (mut best, mut is_optimal) = (Solution::Assignment(uncovered), false);
    if let Some(mut run) =
        within.and_then(|within| Driver::new(within, Settings::default(), WorkerId::ALONE).ok())
    {
        run.start_from(vec![best.clone()]);
        for _ in 0..MOST_SLICES {
            if run.advance() == Progress::Finished {
                break;
            }
            give_way().await;
        }
        let update = run.take_update();
        best = update.points.last().map_or(best, |point| point.solution.clone());
        is_optimal = update.end == Some(Ok(Ending::Proven));
    }
    Missing { point: instance.check(best).expect("the oracle's models are solutions"), is_optimal }
}
