//! HV and IGD of a growing front, kept up to date point by point: what draws their curves.

use super::ParetoSet;
use super::hypervolume::{contribution, hypervolume, hypervolume_is_exact};
use super::igd::nearest;

/// Takes a run's points in the order they were found, and gives the indicators at any moment. When the
/// scale or a reference changes, replay the run into a new tracker.
#[derive(Clone, Debug)]
pub struct Tracker {
    reference_point: Vec<f64>,
    reference_set: Vec<Vec<f64>>,
    /// The value is an index into `on_front`.
    front: ParetoSet<f64, usize>,
    on_front: Vec<bool>,
    /// `None` when an estimate is out of date.
    volume: Option<f64>,
    /// For each member of the reference set, the distance to its nearest point and that point's index,
    /// as of the last call of `igd`; `fresh` holds the points that came since.
    neighbours: Vec<Option<(f64, usize)>>,
    fresh: ParetoSet<f64, usize>,
}

impl Tracker {
    /// HV is measured up to `reference_point`, and IGD from `reference_set`, which may be empty.
    pub fn new(reference_point: Vec<f64>, reference_set: Vec<Vec<f64>>) -> Self {
        Self {
            front: ParetoSet::new(reference_point.len()),
            fresh: ParetoSet::new(reference_point.len()),
            on_front: Vec::new(),
            volume: Some(0.0),
            neighbours: vec![None; reference_set.len()],
            reference_point,
            reference_set,
        }
    }

    /// Adds a point; those that it dominates leave by themselves.
    pub fn add(&mut self, point: &[f64]) {
        if self.front.covers(point) {
            return;
        }
        let exact_volume = self.volume.filter(|_| hypervolume_is_exact(point.len()));
        self.volume = exact_volume.map(|old| old + contribution(&self.front, point, &self.reference_point));
        let index = self.on_front.len();
        self.on_front.push(true);
        self.front.insert(point, index, |beaten| self.on_front[beaten] = false);
        if !self.reference_set.is_empty() {
            self.fresh.insert(point, index, drop);
        }
    }

    /// Free while it is exact. An estimate is made anew after each change, so ask for it sparingly.
    pub fn hypervolume(&mut self) -> f64 {
        *self.volume.get_or_insert_with(|| {
            let points: Vec<&[f64]> = self.front.iter().map(|(costs, _)| costs).collect();
            hypervolume(&points, &self.reference_point)
        })
    }

    /// `None` while the front or the reference set is empty. Each call passes over the reference set.
    pub fn igd(&mut self) -> Option<f64> {
        let fresh = std::mem::replace(&mut self.fresh, ParetoSet::new(self.reference_point.len()));
        for (target, neighbour) in self.reference_set.iter().zip(&mut self.neighbours) {
            *neighbour = match *neighbour {
                Some((distance, index)) if self.on_front[index] => {
                    nearest(&fresh, target, distance).or(*neighbour)
                }
                _ => nearest(&self.front, target, f64::INFINITY),
            };
        }
        let total: f64 = self.neighbours.iter().map(|pair| pair.map(|pair| pair.0)).sum::<Option<f64>>()?;
        (!self.neighbours.is_empty()).then(|| total / self.neighbours.len() as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::{igd, random_points};
    use crate::random::Random;

    #[test]
    fn agrees_with_measuring_each_prefix_afresh() {
        let mut random = Random::new(4);
        for width in 1..6 {
            let [points, targets] = [300, 40].map(|count| random_points(&mut random, count, width, 200.0));
            let reference = vec![0.9; width];
            let mut tracker = Tracker::new(reference.clone(), targets.clone());
            assert_eq!((tracker.hypervolume(), tracker.igd()), (0.0, None));
            for (index, point) in points.iter().enumerate() {
                tracker.add(point);
                if random.chance(0.05) {
                    let so_far = &points[..=index];
                    assert!((tracker.hypervolume() - hypervolume(so_far, &reference)).abs() < 1e-11);
                    assert!((tracker.igd().unwrap() - igd(so_far, &targets).unwrap()).abs() < 1e-11);
                }
            }
        }
    }
}
