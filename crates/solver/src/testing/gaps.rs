//! Holds every gap that a run reports to its definition, over all feasible solutions.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::Signed;

use super::{Shape, feasible_points, random_formula, true_front};
use crate::front::{Gap, Status};
use crate::model::{Cost, Instance, Point};
use crate::random::Random;
use crate::run::{Driver, Ledger};
use crate::search::{Context, Report, Tuning, WorkerId};
use crate::settings::Settings;

/// A linear instance with maximised objectives among its own, and costs that are all negative, all positive,
/// of both signs, or often zero.
pub fn signed_instance(random: &mut Random, variables: usize, objectives: usize) -> Instance {
    let products = random.chance(0.2);
    let mut formula = random_formula(random, Shape { products, ..Shape::linear(variables, objectives) });
    for objective in &mut formula.objectives {
        let span = objective.linear.greatest() - objective.linear.constant;
        objective.linear.constant = [0, span / 3, 2 * span, -span / 3, -span, -2 * span][random.below(6)];
    }
    Instance::Formula(formula)
}

fn exact(costs: &[Cost]) -> Vec<BigRational> {
    costs.iter().map(|cost| cost.to_string().parse().unwrap()).collect()
}

/// The decimal that a result states, as a share of 1.
fn stated_share(gap: Gap) -> BigRational {
    let text = gap.percent().to_string();
    let (whole, decimals) = text.split_once('.').unwrap_or((&text, ""));
    format!("{whole}{decimals}/100{}", "0".repeat(decimals.len())).parse().unwrap()
}

fn assert_report_holds(report: &Report, front: &[Arc<Point>], solutions: &[Vec<Cost>]) {
    let points: Vec<Vec<BigRational>> = front.iter().map(|point| exact(&point.costs)).collect();
    let is_covered = |costs: &[Cost]| front.iter().any(|point| crate::front::covers(&point.costs, costs));
    for costs in solutions.iter().filter(|costs| !is_covered(costs)) {
        if let Some(gap) = report.gap {
            let share = stated_share(gap);
            let limits: Vec<BigRational> =
                exact(costs).iter().map(|cost| cost + cost.abs() * &share).collect();
            let is_near =
                |point: &Vec<BigRational>| point.iter().zip(&limits).all(|(cost, limit)| cost <= limit);
            assert!(points.iter().any(is_near), "{costs:?} is beyond the gap of {gap}");
        }
        let is_beyond =
            |bound: &[f64; 2]| bound.iter().zip(costs).all(|(bound, cost)| *bound <= cost.to_f64());
        assert!(
            report.bound_set.is_empty() || report.bound_set.iter().any(is_beyond),
            "{costs:?} is not shaded"
        );
        assert!(report.lower_bound.as_ref().is_none_or(|bound| *bound <= costs[0]));
    }
}

/// Runs to the end, with small thresholds and with the defaults. Asserts that each gap and lower bound on the way
/// holds, that gaps only narrow, and that the last is within the tolerance. Returns the wider last gap.
pub fn assert_gaps_hold(instance: &Instance, settings: &Settings, workers: usize) -> f64 {
    let mut solutions: Vec<Vec<Cost>> =
        feasible_points(instance).into_iter().map(|point| point.costs).collect();
    solutions.sort();
    solutions.dedup();
    let last_gap = |tuning: Tuning| {
        let start = |index| {
            let worker = WorkerId { index, count: workers };
            let cx = Context::new(Arc::new(instance.clone()), settings.clone(), worker);
            let mut run = Driver::within(cx.tuned(tuning));
            run.set_tracing(true);
            run
        };
        let mut runs: Vec<Driver> = (0..workers).map(start).collect();
        let (mut ledger, mut checked) = (Ledger::new(instance.objectives(), workers), Report::default());
        for worker in (0..workers).cycle().take(100_000) {
            runs[worker].advance();
            let update = runs[worker].take_update();
            ledger.record(&update);
            let report = Report { counters: Default::default(), activity: String::new(), ..ledger.report() };
            if report != checked {
                assert_report_holds(&report, &ledger.front(), &solutions);
                assert!(checked.gap.is_none_or(|before| report.gap.is_some_and(|gap| gap <= before)));
                checked = report;
            }
            if ledger.is_over() {
                break;
            }
            (0..workers).filter(|&other| other != worker).for_each(|other| runs[other].import(&update));
        }
        assert!(ledger.is_over() && ledger.error().is_none(), "{:?} on {instance:?}", settings.changed());
        assert_eq!(ledger.status() == Status::Infeasible, solutions.is_empty());
        if ledger.status() == Status::Complete {
            assert!(ledger.front().iter().map(|point| &point.costs).eq(&true_front(instance)));
        }
        let gap = if solutions.is_empty() { 0.0 } else { ledger.gap().unwrap().percent() };
        assert!(gap <= settings.tolerance.unwrap_or(0.0));
        assert_eq!(gap > 0.0, ledger.status() == Status::Partial);
        gap
    };
    Tuning::BOTH.map(last_gap).into_iter().fold(0.0, f64::max)
}
