//! The part of objective space where new points may still lie, as a union of boxes.
//!
//! A box holds the cost vectors that are at most its corner in every objective. A corner is a local
//! upper bound of the known points less one, costs being whole numbers.
//!
//! The oracle-based prover keeps no such list, since with many objectives the boxes are too many and clauses do their
//! job. [`crate::search::lower_bounds`] splits its bounds by the mirror image of the rule here, but is kept otherwise:
//! here the boxes are few, and keep their numbers so that a search tree can refer to them.

use crate::sorting::Sorting;
use std::ops::Range;

use crate::front::covers;

pub type BoxId = u32;

/// Boxes keep their numbers for good. One that a point falls into is replaced by its children, which hold
/// all of it that the point does not cover and that no other live box holds. So a search may keep lists
/// of the boxes that are still open at each of its nodes and bring them up to date when it gets there.
pub struct SearchRegion {
    objectives: usize,
    corners: Vec<i64>,
    /// `None` while the box is live.
    children: Vec<Option<Range<BoxId>>>,
    live: Vec<BoxId>,
    /// At least every corner.
    top: Vec<i64>,
    visits: u64,
}

impl SearchRegion {
    /// `corners` lie end to end.
    pub fn new(objectives: usize, corners: &[i64]) -> Self {
        let count = corners.len() / objectives;
        let highest = |k| corners.iter().skip(k).step_by(objectives).copied().max().unwrap_or(-1);
        Self {
            objectives,
            corners: corners.to_vec(),
            children: vec![None; count],
            live: (0..count as BoxId).collect(),
            top: (0..objectives).map(highest).collect(),
            visits: 0,
        }
    }

    #[inline]
    pub fn corner(&self, box_id: BoxId) -> &[i64] {
        &self.corners[box_id as usize * self.objectives..][..self.objectives]
    }

    pub fn live(&self) -> &[BoxId] {
        &self.live
    }

    /// How many boxes there have ever been.
    pub fn made(&self) -> usize {
        self.children.len()
    }

    #[inline]
    pub fn children(&self, box_id: BoxId) -> Option<Range<BoxId>> {
        self.children[box_id as usize].clone()
    }

    /// Forgets all live boxes but these: the others are known to hold nothing new.
    pub fn keep_only(&mut self, boxes: impl Iterator<Item = BoxId>) {
        self.live = boxes.collect();
    }

    /// Takes out all that `point` covers. False if it lies in no box.
    pub fn insert(&mut self, point: &[i64]) -> bool {
        self.visits += 1;
        if !covers(point, &self.top) {
            return false;
        }
        self.visits += self.live.len() as u64;
        let (mut hit, mut touching) = (Vec::new(), Vec::new());
        let mut live = std::mem::take(&mut self.live);
        live.retain(|&box_id| {
            let clearance = self.corner(box_id).iter().zip(point).map(|(corner, cost)| corner - cost).min();
            match clearance {
                Some(0..) => hit.push(box_id),
                Some(-1) => touching.push(box_id),
                _ => {}
            }
            clearance < Some(0)
        });
        for (place, &box_id) in hit.iter().enumerate() {
            let first = self.made() as BoxId;
            for (k, cost) in point.iter().enumerate().filter(|(_, cost)| **cost > 0) {
                if !self.is_redundant(place, k, &hit, &touching, cost - 1) {
                    let start = self.corners.len();
                    self.corners.extend_from_within(
                        box_id as usize * self.objectives..(box_id as usize + 1) * self.objectives,
                    );
                    self.corners[start + k] = cost - 1;
                    self.children.push(None);
                }
            }
            live.extend(first..self.made() as BoxId);
            self.children[box_id as usize] = Some(first..self.made() as BoxId);
        }
        self.visits += (hit.len() * (hit.len() + touching.len()) * self.objectives / 2) as u64;
        self.live = live;
        !hit.is_empty()
    }

    /// Whether `hit[place]`, cut down to `limit` in objective `k`, lies within a box that stays or within
    /// another hit box cut down likewise. Of equal ones the first is kept.
    fn is_redundant(&self, place: usize, k: usize, hit: &[BoxId], touching: &[BoxId], limit: i64) -> bool {
        let within = |inner: BoxId, outer: BoxId| {
            let mut pairs = self.corner(inner).iter().zip(self.corner(outer)).enumerate();
            pairs.all(|(other, (inner, outer))| other == k || inner <= outer)
        };
        let box_id = hit[place];
        touching.iter().any(|&other| self.corner(other)[k] >= limit && within(box_id, other))
            || hit[..place].iter().any(|&other| within(box_id, other))
            || hit[place + 1..].iter().any(|&other| within(box_id, other) && !within(other, box_id))
    }

    /// The corners of these boxes, end to end.
    pub fn corners(&self, boxes: impl Iterator<Item = BoxId>) -> Vec<i64> {
        boxes.flat_map(|box_id| self.corner(box_id)).copied().collect()
    }

    /// The corners of the live boxes in two compact halves. `scales` make the objectives comparable.
    pub fn halves(&self, scales: &[f64]) -> [Vec<i64>; 2] {
        let quartile_range = |k: usize| {
            let mut values: Vec<i64> = self.live.iter().map(|&box_id| self.corner(box_id)[k]).collect();
            values.order_by(i64::cmp);
            (values[values.len() * 3 / 4] - values[values.len() / 4]) as f64 / scales[k]
        };
        let ranges: Vec<f64> = (0..self.objectives).map(quartile_range).collect();
        let widest = (0..self.objectives).max_by(|&a, &b| ranges[a].total_cmp(&ranges[b])).unwrap_or(0);
        let mut sorted = self.live.clone();
        sorted.order_by_key(|&box_id| self.corner(box_id)[widest]);
        let (low, high) = sorted.split_at(sorted.len() / 2);
        [low, high].map(|half| self.corners(half.iter().copied()))
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.visits) / 2
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn boxes_hold_exactly_what_no_point_covers_and_none_is_redundant() {
        let mut random = Random::new(1);
        for objectives in (1..=4).cycle().take(120) {
            let mut boxes = SearchRegion::new(objectives, &vec![4; objectives]);
            let mut vector = || (0..objectives).map(|_| random.between(0, 4)).collect::<Vec<_>>();
            let points: Vec<Vec<i64>> = (0..8).map(|_| vector()).collect();
            for (count, point) in points.iter().enumerate() {
                assert_eq!(boxes.insert(point), !points[..count].iter().any(|old| covers(old, point)));
            }
            let holding =
                |probe: &[i64]| boxes.live().iter().filter(|&&z| covers(probe, boxes.corner(z))).count();
            for probe in (0..100).map(|_| vector()) {
                assert_eq!(holding(&probe) == 0, points.iter().any(|point| covers(point, &probe)));
            }
            assert!(boxes.live().iter().all(|&box_id| holding(boxes.corner(box_id)) == 1));
        }
    }
}
