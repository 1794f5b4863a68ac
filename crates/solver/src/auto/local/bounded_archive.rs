//! A Pareto set that limits its own size by asking more of a new point the fuller it is.

use crate::front::{ParetoSet, Scale};

/// Costs that differ by less than this share are taken for one value with rounding errors.
const ROUNDING: f64 = 1e-12;

pub struct BoundedArchive<T> {
    pub set: ParetoSet<f64, T>,
    /// The size at which the mesh is about 1% of the front's extent.
    capacity: usize,
    spans: Vec<f64>,
    noise: Vec<f64>,
    shifted: Vec<f64>,
}

impl<T> BoundedArchive<T> {
    pub fn new(objectives: usize, capacity: usize) -> Self {
        let zeros = vec![0.0; objectives];
        Self {
            set: ParetoSet::new(objectives),
            capacity,
            spans: zeros.clone(),
            noise: zeros.clone(),
            shifted: zeros,
        }
    }

    /// Sets the extent of the front, which meshes are shares of.
    pub fn measure(&mut self, scale: &Scale) {
        for (axis, (best, worst)) in scale.ideal.iter().zip(&scale.nadir).enumerate() {
            self.spans[axis] = worst - best;
            self.noise[axis] = ROUNDING * best.abs().max(worst.abs());
        }
    }

    /// Zero while there is room, and without bound as the set outgrows its capacity.
    fn mesh(&self) -> f64 {
        let fullness = (1.5 * self.set.len() as f64 / self.capacity as f64 - 0.5).max(0.0);
        0.01 * fullness * fullness * fullness
    }

    /// Whether a point belongs in the set: it must be new, and either replace a member or stand clear.
    #[inline]
    pub fn admits(&mut self, costs: &[f64]) -> bool {
        self.is_uncovered_within(costs, 0.0)
            && (3 * self.set.len() <= self.capacity
                || self.is_uncovered_within(costs, self.mesh())
                || self.set.is_improved_by(costs))
    }

    /// Whether `costs` beat each member, in some objective, by more than this share of the extent.
    #[inline]
    pub fn is_uncovered_within(&mut self, costs: &[f64], mesh: f64) -> bool {
        for (((shifted, cost), span), noise) in
            self.shifted.iter_mut().zip(costs).zip(&self.spans).zip(&self.noise)
        {
            *shifted = cost + noise + mesh * span;
        }
        !self.set.covers(&self.shifted)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn an_endless_front_stays_small_and_leaves_no_gap() {
        let (mut random, mut archive) = (Random::new(1), BoundedArchive::new(2, 300));
        archive.measure(&Scale { ideal: vec![0.0; 2], nadir: vec![1.0; 2] });
        for _ in 0..50_000 {
            let first = random.unit();
            if archive.admits(&[first, 1.0 - first]) {
                archive.set.insert(&[first, 1.0 - first], (), drop);
            }
        }
        let firsts: Vec<f64> = archive.set.iter().map(|(costs, _)| costs[0]).collect();
        assert!((100..400).contains(&firsts.len()));
        assert!(firsts.windows(2).all(|pair| pair[1] - pair[0] < 0.02));
        // A point that replaces a member is welcome however close it is.
        assert!(archive.admits(&[firsts[9] - 1e-9, 1.0 - firsts[9]]));
    }
}
