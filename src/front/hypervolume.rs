//! The hypervolume (HV): the measure of what a set of points dominates, up to a reference point.

use std::collections::BTreeMap;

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

/// The HV that `point` would add to `set`, exactly. It looks only at the members near the point.
pub fn contribution<T>(set: &ParetoSet<f64, T>, point: &[f64], reference: &[f64]) -> f64 {
    if !is_inside(point, reference) || set.covers(point) {
        return 0.0;
    }
    let mut shadow = Shadow { point, corners: Vec::new(), corner: point.to_vec() };
    set.explore(&mut shadow);
    let corners = shadow.corners.chunks_exact(point.len()).filter(|corner| is_inside(corner, reference));
    (box_volume(point, reference) - exact(corners.collect(), reference)).max(0.0)
}

fn is_inside(point: &[f64], reference: &[f64]) -> bool {
    point.iter().zip(reference).all(|(cost, limit)| cost < limit)
}

fn box_volume(point: &[f64], reference: &[f64]) -> f64 {
    point.iter().zip(reference).map(|(cost, limit)| limit - cost).product()
}

/// Gathers the non-dominated corners of the members' boxes, each cut down to the box of `point`.
struct Shadow<'a> {
    point: &'a [f64],
    corners: Vec<f64>,
    corner: Vec<f64>,
}

impl Shadow<'_> {
    /// Sets `corner` for these costs, and says whether it is outside the shadow so far.
    fn is_exposed(&mut self, costs: &[f64]) -> bool {
        for ((corner, cost), own) in self.corner.iter_mut().zip(costs).zip(self.point) {
            *corner = if cost > own { *cost } else { *own };
        }
        !self.corners.chunks_exact(costs.len()).any(|known| covers(known, &self.corner))
    }
}

impl<T> Explorer<f64, T> for Shadow<'_> {
    fn rank(&self, lower: &[f64], _: &[f64]) -> f64 {
        lower.iter().zip(self.point).map(|(bound, own)| (bound - own).max(0.0)).sum()
    }

    fn wants(&mut self, _: f64, lower: &[f64]) -> bool {
        self.is_exposed(lower)
    }

    fn visit(&mut self, costs: &[f64], _: &T) {
        if self.is_exposed(costs) {
            for start in (0..self.corners.len()).step_by(costs.len()).rev() {
                if covers(&self.corner, &self.corners[start..][..costs.len()]) {
                    self.corners.drain(start..start + costs.len());
                }
            }
            self.corners.extend_from_slice(&self.corner);
        }
    }
}

/// Sweeps along the last objective: each point adds a prism on what it contributes in the others.
fn exact(mut points: Vec<&[f64]>, reference: &[f64]) -> f64 {
    let Some((&top, base)) = reference.split_last() else { return 0.0 };
    let last = base.len();
    points.sort_by(|a, b| a[last].total_cmp(&b[last]));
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

/// Karp and Luby's estimate of a union of boxes, with a fixed seed: draw a box by its volume and a place
/// in it, and count the place if no other box that comes earlier holds it. Unlike sampling the bounding
/// box, it stays accurate when the front dominates a tiny share of that.
fn estimate(points: &[&[f64]], reference: &[f64]) -> f64 {
    let mut points = points.to_vec();
    points.sort_by(|a, b| box_volume(b, reference).total_cmp(&box_volume(a, reference)));
    let total: f64 = points.iter().map(|point| box_volume(point, reference)).sum();
    let (mut random, mut earlier) = (Random::new(0), ParetoSet::new(reference.len()));
    let (mut place, mut volume) = (reference.to_vec(), 0.0);
    for point in points {
        let whole = box_volume(point, reference);
        let samples = 1 + (whole / total * SAMPLES as f64) as usize;
        let mut is_exposed = |_: &usize| {
            for ((place, cost), limit) in place.iter_mut().zip(point).zip(reference) {
                *place = cost + random.unit() * (limit - cost);
            }
            !earlier.covers(&place)
        };
        volume += whole * (0..samples).filter(&mut is_exposed).count() as f64 / samples as f64;
        earlier.insert(point, (), drop);
    }
    volume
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
            let count = random.below(120);
            let mut points = random_points(&mut random, count, width, steps as f64);
            points.push(vec![1.5; width]);
            let truth = by_cells(&points, width as u32, steps);
            points.iter_mut().flatten().for_each(|cost| *cost -= 0.25);
            let tolerance = if hypervolume_is_exact(width) { 1e-12 } else { 0.04 * truth };
            assert!((hypervolume(&points, &vec![0.75; width]) - truth).abs() <= tolerance, "{points:?}");
        }
    }
}
