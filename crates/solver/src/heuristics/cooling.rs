//! The random draws of simulated annealing.

use crate::random::Random;

/// Draws from the exponential distribution by table: a logarithm would cost as much as a whole move.
pub struct Thresholds([f64; 256]);

impl Thresholds {
    pub fn new() -> Self {
        Self(std::array::from_fn(|index| -libm::log((index as f64 + 0.5) / 256.0)))
    }

    /// The most that the next move may worsen the score, by Metropolis's rule.
    #[inline]
    pub fn draw(&self, random: &mut Random, temperature: f64) -> f64 {
        temperature * self.0[random.below(256)]
    }
}

/// The value a `share` of the way from `from` to `to` on a logarithmic scale.
pub fn geometric(from: f64, to: f64, share: f64) -> f64 {
    from * libm::pow(to / from, share)
}
