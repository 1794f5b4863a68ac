//! The public API against brute force.

mod builder;
mod oracle;
mod replay;
mod runs;

use super::Problem;
use crate::model::{Cost, Instance, Point};
use crate::random::Random;
use crate::testing::{Shape, random_formula};

fn random_problem(random: &mut Random) -> Problem {
    Problem::from(Instance::Formula(random_formula(random, Shape::linear(7, 2))))
}

fn costs(points: &[std::sync::Arc<Point>]) -> Vec<Vec<Cost>> {
    points.iter().map(|point| point.costs.clone()).collect()
}
