//! Weighted sums of the objectives in sixteen directions at once, in whole numbers.

use crate::front::covers;

pub const DIRECTIONS: usize = 16;
/// No path costs more than this in any direction, so sums of costs never wrap.
pub const FULL: f64 = (1u32 << 29) as f64;

/// A cost in each direction: weighted sums of the objectives, rounded down.
pub type Lanes = [i32; DIRECTIONS];

#[inline]
pub fn plus(a: &Lanes, b: &Lanes) -> Lanes {
    std::array::from_fn(|lane| a[lane] + b[lane])
}

#[inline]
pub fn within(bound: &Lanes, reach: &Lanes) -> bool {
    bound.iter().zip(reach).fold(0, |signs, (bound, reach)| signs | (reach - bound)) >= 0
}

/// Projects cost vectors, taken from what every path costs, onto the directions.
pub struct Projection {
    /// By objective; none is negative.
    weights: Vec<[f64; DIRECTIONS]>,
    /// By objective: the most that a path can cost.
    spans: Vec<i64>,
}

impl Projection {
    /// Takes the middle of `normals`, which orders the search, then the axes, the normals, and a fan.
    pub fn new(spans: Vec<i64>, normals: &[&[f64]], scales: &[f64]) -> Self {
        let objectives = scales.len();
        let middle: Vec<f64> = (0..objectives)
            .map(|k| normals.iter().map(|normal| normal[k]).sum::<f64>() + 0.01 / scales[k])
            .collect();
        let tilted = |k: usize, own: f64, others: f64| {
            middle
                .iter()
                .enumerate()
                .map(|(other, weight)| weight * if other == k { own } else { others })
                .collect()
        };
        let axes = (0..objectives).map(|k| tilted(k, 1.0, 0.0));
        let fan = [1.4, 1.1, 2.5, 0.6, 1.03, 0.3, 6.0]
            .into_iter()
            .flat_map(|tilt| (0..objectives).map(move |k| (k, tilt)));
        let directions =
            [middle.clone()].into_iter().chain(axes).chain(normals.iter().map(|normal| normal.to_vec()));
        let mut weights = vec![[0.0; DIRECTIONS]; objectives];
        for (lane, direction) in
            directions.chain(fan.map(|(k, tilt)| tilted(k, tilt, 1.0))).take(DIRECTIONS).enumerate()
        {
            let most: f64 = direction.iter().zip(&spans).map(|(weight, &span)| weight * span as f64).sum();
            if most > 0.0 {
                weights
                    .iter_mut()
                    .zip(direction)
                    .for_each(|(lanes, weight)| lanes[lane] = weight / most * FULL);
            }
        }
        Self { weights, spans }
    }

    /// No term is negative, so the sums are right to a few units in the last place; `bias` outweighs that.
    fn project(&self, costs: impl Iterator<Item = i64>, bias: f64) -> Lanes {
        let add = |sums: [f64; DIRECTIONS], (weights, cost): (&[f64; DIRECTIONS], i64)| {
            std::array::from_fn(|lane| sums[lane] + weights[lane] * cost as f64)
        };
        self.weights.iter().zip(costs).fold([0.0; DIRECTIONS], add).map(|sum| (sum * bias) as i32)
    }

    pub fn below(&self, costs: &[i64]) -> Lanes {
        self.project(costs.iter().copied(), 1.0 - 1e-12)
    }

    /// At least the lanes of any path that ends in the box with this corner.
    pub fn reach(&self, corner: &[i64], base: &[i64]) -> Lanes {
        if !covers(base, corner) {
            return [-1; DIRECTIONS];
        }
        let allowances =
            corner.iter().zip(base).zip(&self.spans).map(|((limit, base), &span)| span.min(limit - base));
        self.project(allowances, 1.0 + 1e-12)
    }
}
