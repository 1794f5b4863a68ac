//! Shares time among alternatives by what each has lately gained per tick.

use crate::random::Random;

/// The share of time that is dealt evenly, so that no arm is forgotten.
const EVEN: f64 = 0.3;

pub struct Bandit {
    /// For each arm, fading sums of its plays, ticks and gains.
    arms: Vec<[f64; 3]>,
    fading: f64,
}

impl Bandit {
    /// The last `memory` plays, roughly, count.
    pub fn new(arms: usize, memory: f64) -> Self {
        Self { arms: vec![[0.0; 3]; arms], fading: 1.0 - 1.0 / memory }
    }

    pub fn pick(&self, random: &mut Random) -> usize {
        if let Some(untried) = self.arms.iter().position(|&[_, ticks, _]| ticks == 0.0) {
            return untried;
        }
        let total: f64 =
            self.arms.iter().map(|[_, ticks, gain]| gain / ticks).sum::<f64>() + f64::MIN_POSITIVE;
        let share =
            |ticks: f64, gain: f64| EVEN / self.arms.len() as f64 + (1.0 - EVEN) * gain / ticks / total;
        // An arm whose plays are long needs fewer of them to get its share.
        random
            .weighted(self.arms.iter().map(|&[plays, ticks, gain]| share(ticks, gain) * plays / ticks))
            .unwrap_or(0)
    }

    pub fn reward(&mut self, arm: usize, ticks: u64, gain: f64) {
        self.arms.iter_mut().flatten().for_each(|sum| *sum *= self.fading);
        for (sum, amount) in self.arms[arm].iter_mut().zip([1.0, ticks.max(1) as f64, gain]) {
            *sum += amount;
        }
    }
}
