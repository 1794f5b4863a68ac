//! The objectives during a search: linear parts with their pairs, and ratios.

use super::network::{Network, ratio_sides, sign};
use crate::model::{Assignment, Lit};

pub struct Sums {
    /// For each variable and objective, the rise when the variable goes from false to true, as of the
    /// last commit.
    slopes: Vec<i64>,
    /// The objectives' linear parts after each number of uncommitted flips, so that undoing costs nothing.
    linear: Vec<i64>,
    scales: Vec<f64>,
    sides: Vec<i64>,
    /// Each objective's sum of ratios. It gathers rounding errors until [`Sums::refresh`].
    fractions: Vec<f64>,
}

impl Sums {
    /// For `values` in which every decision variable is false.
    pub fn new(network: &Network, values: &Assignment) -> Self {
        let objectives = &network.formula.objectives;
        let mut sums = Self {
            slopes: network.slopes.clone(),
            linear: objectives.iter().map(|objective| objective.linear.value(values)).collect(),
            scales: objectives.iter().map(|objective| 1.0 / objective.scale as f64).collect(),
            sides: ratio_sides(network.formula).map(|side| side.value(values)).collect(),
            fractions: vec![0.0; objectives.len()],
        };
        sums.refresh(network);
        sums
    }

    /// The costs after the first `flips` uncommitted flips, which must be all that stand.
    #[inline]
    pub fn write_costs(&self, flips: usize, costs: &mut [f64]) {
        let parts = self.linear[flips * costs.len()..].iter().zip(&self.scales).zip(&self.fractions);
        for (cost, ((&linear, scale), fraction)) in costs.iter_mut().zip(parts) {
            *cost = linear as f64 * scale + fraction;
        }
    }

    /// How the weighted linear parts would have changed at the last commit if `lit` had become true.
    #[inline]
    pub fn slope(&self, lit: Lit, weights: &[f64]) -> f64 {
        let parts = self.slopes[lit.var().index() * weights.len()..].iter().zip(&self.scales).zip(weights);
        sign(lit) as f64 * parts.map(|((&slope, scale), weight)| slope as f64 * scale * weight).sum::<f64>()
    }

    /// Accounts for `lit` becoming true after the uncommitted flips of `trail`; returns the effort.
    #[inline]
    pub fn flip(&mut self, network: &Network, trail: &[Lit], lit: Lit) -> usize {
        let (index, width) = (lit.var().index(), network.objectives);
        let start = (trail.len() + 1) * width;
        if self.linear.len() < start + width {
            self.linear.resize(start + width, 0);
        }
        let (before, after) = self.linear[start - width..start + width].split_at_mut(width);
        for ((sum, old), slope) in after.iter_mut().zip(before).zip(&self.slopes[index * width..]) {
            *sum = *old + sign(lit) * slope;
        }
        let coupled = if network.partners.of(index).is_empty() { &[] } else { trail };
        for &earlier in coupled {
            let weights = network.coupling(earlier.var(), lit.var()).unwrap_or(&[]);
            after
                .iter_mut()
                .zip(weights)
                .for_each(|(sum, weight)| *sum += sign(lit) * sign(earlier) * weight);
        }
        8 * coupled.len() + 30 * self.flip_ratios(network, lit)
    }

    /// Accounts for `lit` in the ratios alone, and returns how many sides that touched.
    #[inline]
    pub fn flip_ratios(&mut self, network: &Network, lit: Lit) -> usize {
        let shares = if self.sides.is_empty() { &[] } else { network.sides.of(lit.var().index()) };
        for share in shares {
            let ratio = share.sum as usize / 2;
            let before = self.quotient(ratio);
            self.sides[share.sum as usize] += sign(lit) * share.weight;
            let (axis, factor) = network.ratios[ratio];
            self.fractions[axis] += factor * (self.quotient(ratio) - before);
        }
        shares.len()
    }

    /// An infeasible assignment may leave a ratio undefined; it then counts as 0.
    #[inline]
    fn quotient(&self, ratio: usize) -> f64 {
        let (above, below) = (self.sides[2 * ratio], self.sides[2 * ratio + 1]);
        if below > 0 { above as f64 / below as f64 } else { 0.0 }
    }

    /// Makes the flips of `trail` part of the slopes; returns the effort.
    pub fn commit(&mut self, network: &Network, trail: &[Lit]) -> usize {
        let (width, mut effort) = (network.objectives, 0);
        self.linear.copy_within(trail.len() * width..(trail.len() + 1) * width, 0);
        for &lit in trail {
            let partners = network.partners.of(lit.var().index());
            for &(partner, start) in partners {
                let slopes = self.slopes[partner.index() * width..][..width].iter_mut();
                let weights = &network.couplings[start as usize..];
                slopes.zip(weights).for_each(|(slope, weight)| *slope += sign(lit) * weight);
            }
            effort += 10 + 2 * width * partners.len();
        }
        effort
    }

    pub fn refresh(&mut self, network: &Network) {
        self.fractions.fill(0.0);
        for (ratio, &(axis, factor)) in network.ratios.iter().enumerate() {
            self.fractions[axis] += factor * self.quotient(ratio);
        }
    }
}
