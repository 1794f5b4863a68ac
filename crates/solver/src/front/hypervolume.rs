//! The hypervolume (HV): the measure of what a set of points dominates, up to a reference point.

use crate::sorting::Sorting;
use std::array::from_fn;
use std::collections::BTreeMap;

use super::Scale;
use super::pareto_set::{Explorer, ParetoSet, covers};
use crate::random::Random;

const SAMPLES: usize = 1 << 16;

/// Whether HV is computed exactly for this many objectives. If not, show it as an estimate.
pub fn hypervolume_is_exact(objectives: usize) -> bool {
    objectives <= 5
}

/// The HV of any points: dominated ones, repeats and those beyond `reference` add nothing.
pub fn hypervolume(points: &[impl AsRef<[f64]>], reference: &[f64]) -> f64 {
    let inside: Vec<&[f64]> =
        points.iter().map(AsRef::as_ref).filter(|point| is_inside(point, reference)).collect();
    if hypervolume_is_exact(reference.len()) {
        exact(inside, reference)
    } else {
        estimate(&inside, reference)
    }
}

/// The HV that `point` would add to `set`, for a number of objectives whose HV is exact. It looks only at
/// the members near the point.
pub(super) fn contribution<T>(set: &ParetoSet<f64, T>, point: &[f64], reference: &[f64]) -> f64 {
    if !is_inside(point, reference) || set.covers(point) {
        return 0.0;
    }
    let shared = match point.len() {
        1 => Shadow::<1>::volume(set, point, reference),
        2 => Shadow::<2>::volume(set, point, reference),
        3 => Shadow::<3>::volume(set, point, reference),
        4 => Shadow::<4>::volume(set, point, reference),
        _ => Shadow::<5>::volume(set, point, reference),
    };
    (box_volume(point, reference) - shared).max(0.0)
}

fn is_inside(point: &[f64], reference: &[f64]) -> bool {
    point.iter().zip(reference).all(|(cost, limit)| cost < limit)
}

fn box_volume(point: &[f64], reference: &[f64]) -> f64 {
    point.iter().zip(reference).map(|(cost, limit)| limit - cost).product()
}

/// Gathers the non-dominated corners of the members' boxes, each cut down to the box of `point`.
struct Shadow<const WIDTH: usize> {
    point: [f64; WIDTH],
    /// Those that lately hid something come last, and are tried first.
    corners: Vec<[f64; WIDTH]>,
}

impl<const WIDTH: usize> Shadow<WIDTH> {
    /// The part of the box of `point` that `set` already dominates.
    fn volume<T>(set: &ParetoSet<f64, T>, point: &[f64], reference: &[f64]) -> f64 {
        let mut shadow = Self { point: from_fn(|axis| point[axis]), corners: Vec::new() };
        set.explore(&mut shadow);
        let corners = shadow.corners.iter().map(|corner| corner.as_slice());
        exact(corners.filter(|corner| is_inside(corner, reference)).collect(), reference)
    }

    /// The corner for these costs, if it is outside the shadow so far.
    #[inline]
    fn exposed(&mut self, costs: &[f64]) -> Option<[f64; WIDTH]> {
        let corner =
            from_fn(|axis| if costs[axis] > self.point[axis] { costs[axis] } else { self.point[axis] });
        let Some(hider) = self.corners.iter().rposition(|known| covers(known, &corner)) else {
            return Some(corner);
        };
        let halfway = hider.midpoint(self.corners.len());
        self.corners.swap(hider, halfway);
        None
    }
}

impl<T, const WIDTH: usize> Explorer<f64, T> for Shadow<WIDTH> {
    fn rank(&self, lower: &[f64], _: &[f64]) -> f64 {
        lower.iter().zip(self.point).map(|(bound, own)| (bound - own).max(0.0)).sum()
    }

    fn wants(&mut self, _: f64, lower: &[f64]) -> bool {
        self.exposed(lower).is_some()
    }

    fn visit(&mut self, costs: &[f64], _: &T) {
        if let Some(corner) = self.exposed(costs) {
            self.corners.retain(|known| !covers(&corner, known));
            self.corners.push(corner);
        }
    }
}

/// Sweeps along the last objective: each point adds a prism on what it contributes in the others.
fn exact(mut points: Vec<&[f64]>, reference: &[f64]) -> f64 {
    let Some((&top, base)) = reference.split_last() else { return 0.0 };
    let last = base.len();
    points.order_by(|a, b| a[last].total_cmp(&b[last]));
    let sweep = |gain: &mut dyn FnMut(&[f64]) -> f64| {
        points.iter().fold(0.0, |volume, point| volume + gain(&point[..last]) * (top - point[last]))
    };
    match *base {
        [] => points.first().map_or(0.0, |best| top - best[0]),
        [mut left] => sweep(&mut |point| {
            let gain = (left - point[0]).max(0.0);
            left = left.min(point[0]);
            gain
        }),
        [right, ceiling] => {
            let mut steps = BTreeMap::new();
            sweep(&mut |point| add_step(&mut steps, [point[0], point[1]], [right, ceiling]))
        }
        _ => {
            let mut slice = ParetoSet::new(last);
            sweep(&mut |point| {
                let gain = contribution(&slice, point, base);
                slice.insert(point, (), drop);
                gain
            })
        }
    }
}

/// Adds a point to a staircase that is keyed by its first cost, and returns the area gained.
fn add_step(steps: &mut BTreeMap<i64, [f64; 2]>, [x, y]: [f64; 2], [right, ceiling]: [f64; 2]) -> f64 {
    // The bits of a float, arranged to sort as it does; adding zero turns -0 into 0.
    let bits = (x + 0.0).to_bits() as i64;
    let key = if bits < 0 { bits ^ i64::MAX } else { bits };
    let mut height = steps.range(..=key).next_back().map_or(ceiling, |(_, step)| step[1]);
    if height <= y {
        return 0.0;
    }
    let (mut left, mut area) = (x, 0.0);
    loop {
        let next = steps.range(key..).next().map(|(&key, &step)| (key, step));
        area += (next.map_or(right, |(_, step)| step[0]) - left) * (height - y);
        let Some((beaten, step)) = next.filter(|(_, step)| step[1] >= y) else { break };
        steps.remove(&beaten);
        [left, height] = step;
    }
    steps.insert(key, [x, y]);
    area
}

/// A Monte Carlo estimate from a fixed seed. It samples whichever is smaller, and so wastes fewer samples:
/// the box around the points, or the points' own boxes laid end to end.
fn estimate(points: &[&[f64]], reference: &[f64]) -> f64 {
    let Some(Scale { ideal, .. }) = Scale::around(points) else { return 0.0 };
    let (mut random, mut earlier) = (Random::new(0), ParetoSet::new(reference.len()));
    let mut place = reference.to_vec();
    let mut covered_share = |set: &ParetoSet<f64, ()>, corner: &[f64], samples: usize| {
        let is_covered = |_: &usize| {
            for ((place, cost), limit) in place.iter_mut().zip(corner).zip(reference) {
                *place = cost + random.unit() * (limit - cost);
            }
            set.covers(&place)
        };
        (0..samples).filter(is_covered).count() as f64 / samples as f64
    };
    let total: f64 = points.iter().map(|point| box_volume(point, reference)).sum();
    let (around, mut volume) = (box_volume(&ideal, reference), 0.0);
    for point in points {
        if total <= around {
            let whole = box_volume(point, reference);
            volume +=
                whole * (1.0 - covered_share(&earlier, point, 1 + (whole / total * SAMPLES as f64) as usize));
        }
        earlier.insert(point, (), drop);
    }
    if total <= around { volume } else { around * covered_share(&earlier, &ideal, SAMPLES) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::random_points;

    /// Counts the dominated cells of a grid over the unit cube.
    fn by_cells(points: &[Vec<f64>], width: u32, steps: usize) -> f64 {
        let corner = |cell: usize| -> Vec<f64> {
            (0..width).map(|axis| (cell / steps.pow(axis) % steps) as f64 / steps as f64).collect()
        };
        let cells = (0..steps.pow(width)).map(corner);
        cells.filter(|cell| points.iter().any(|point| covers(point, cell))).count() as f64
            / steps.pow(width) as f64
    }

    #[test]
    fn equals_a_count_of_cells() {
        let mut random = Random::new(2);
        for round in 0..60 {
            let (width, steps) = [(1, 16), (2, 64), (3, 16), (4, 8), (5, 6), (6, 5)][round % 6];
            let count = random.below(if round < 30 { 120 } else { 8 });
            let mut points = random_points(&mut random, count, width, steps as f64);
            points.push(vec![1.5; width]);
            let truth = by_cells(&points, width as u32, steps);
            points.iter_mut().flatten().for_each(|cost| *cost -= 0.25);
            let tolerance = if hypervolume_is_exact(width) { 1e-12 } else { 0.015 * truth };
            assert!((hypervolume(&points, &vec![0.75; width]) - truth).abs() <= tolerance, "{points:?}");
        }
    }
}
