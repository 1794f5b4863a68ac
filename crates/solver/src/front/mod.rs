//! Sets of mutually non-dominated points, and indicators of their quality. Everything minimises.

mod gap;
mod hypervolume;
mod igd;
mod landmarks;
mod nd_tree;
mod pareto_set;
mod scale;
mod staircase;
mod status;
mod tracker;

pub use gap::Gap;
pub use hypervolume::{hypervolume, hypervolume_is_exact};
pub use igd::igd;
pub use landmarks::{extremes, knee};
pub use pareto_set::{ParetoSet, covers, non_dominated, non_dominated_places};
pub use scale::{DEFAULT_REFERENCE, Scale};
pub use status::Status;
pub use tracker::Tracker;

/// Seeded points in the unit cube, near a simplex so that few dominate each other, on a grid of `steps`.
#[cfg(test)]
fn random_points(
    random: &mut crate::random::Random,
    count: usize,
    width: usize,
    steps: f64,
) -> Vec<Vec<f64>> {
    let point = |_| {
        let raw: Vec<f64> = (0..width).map(|_| random.unit()).collect();
        let total = raw.iter().sum::<f64>() + 0.2 * random.unit();
        raw.iter().map(|value| (value / total * steps).floor() / steps).collect()
    };
    (0..count).map(point).collect()
}
