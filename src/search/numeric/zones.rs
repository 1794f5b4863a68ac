//! The part of objective space where new points may still lie, as a union of zones.
//!
//! A zone holds the cost vectors that are at most its corner in every objective. A corner is a local
//! upper bound of the known points less one, costs being whole numbers.

use std::ops::Range;

use crate::front::covers;
use crate::sorting::Sorting;

pub type Zone = u32;

/// Zones keep their numbers for good. One that a point falls into is replaced by its heirs, which hold
/// all of it that the point does not cover and that no other live zone holds. So a search may keep lists
/// of the zones that are still open at each of its nodes and bring them up to date when it gets there.
pub struct Zones {
    objectives: usize,
    corners: Vec<i64>,
    /// `None` while the zone is live.
    heirs: Vec<Option<Range<Zone>>>,
    live: Vec<Zone>,
    /// At least every corner.
    top: Vec<i64>,
    visits: u64,
}

impl Zones {
    /// `corners` lie end to end.
    pub fn new(objectives: usize, corners: &[i64]) -> Self {
        let count = corners.len() / objectives;
        let highest = |k| corners.iter().skip(k).step_by(objectives).copied().max().unwrap_or(-1);
        Self {
            objectives,
            corners: corners.to_vec(),
            heirs: vec![None; count],
            live: (0..count as Zone).collect(),
            top: (0..objectives).map(highest).collect(),
            visits: 0,
        }
    }

    #[inline]
    pub fn corner(&self, zone: Zone) -> &[i64] {
        &self.corners[zone as usize * self.objectives..][..self.objectives]
    }

    pub fn live(&self) -> &[Zone] {
        &self.live
    }

    /// How many zones there have ever been.
    pub fn made(&self) -> usize {
        self.heirs.len()
    }

    #[inline]
    pub fn heirs(&self, zone: Zone) -> Option<Range<Zone>> {
        self.heirs[zone as usize].clone()
    }

    /// Forgets all live zones but these: the others are known to hold nothing new.
    pub fn keep_only(&mut self, zones: impl Iterator<Item = Zone>) {
        self.live = zones.collect();
    }

    /// Takes out all that `point` covers. False if it lies in no zone.
    pub fn insert(&mut self, point: &[i64]) -> bool {
        self.visits += 1;
        if !covers(point, &self.top) {
            return false;
        }
        self.visits += self.live.len() as u64;
        let (mut hit, mut touching) = (Vec::new(), Vec::new());
        let mut live = std::mem::take(&mut self.live);
        live.retain(|&zone| {
            let clearance = self.corner(zone).iter().zip(point).map(|(corner, cost)| corner - cost).min();
            match clearance {
                Some(0..) => hit.push(zone),
                Some(-1) => touching.push(zone),
                _ => {}
            }
            clearance < Some(0)
        });
        for (place, &zone) in hit.iter().enumerate() {
            let first = self.made() as Zone;
            for (k, cost) in point.iter().enumerate().filter(|(_, cost)| **cost > 0) {
                if !self.is_redundant(place, k, &hit, &touching, cost - 1) {
                    let start = self.corners.len();
                    self.corners.extend_from_within(
                        zone as usize * self.objectives..(zone as usize + 1) * self.objectives,
                    );
                    self.corners[start + k] = cost - 1;
                    self.heirs.push(None);
                }
            }
            live.extend(first..self.made() as Zone);
            self.heirs[zone as usize] = Some(first..self.made() as Zone);
        }
        self.visits += (hit.len() * (hit.len() + touching.len()) * self.objectives / 2) as u64;
        self.live = live;
        !hit.is_empty()
    }

    /// Whether `hit[place]`, cut down to `limit` in objective `k`, lies within a zone that stays or within
    /// another hit zone cut down likewise. Of equal ones the first is kept.
    fn is_redundant(&self, place: usize, k: usize, hit: &[Zone], touching: &[Zone], limit: i64) -> bool {
        let within = |inner: Zone, outer: Zone| {
            let mut pairs = self.corner(inner).iter().zip(self.corner(outer)).enumerate();
            pairs.all(|(other, (inner, outer))| other == k || inner <= outer)
        };
        let zone = hit[place];
        touching.iter().any(|&other| self.corner(other)[k] >= limit && within(zone, other))
            || hit[..place].iter().any(|&other| within(zone, other))
            || hit[place + 1..].iter().any(|&other| within(zone, other) && !within(other, zone))
    }

    /// The corners of these zones, end to end.
    pub fn corners(&self, zones: impl Iterator<Item = Zone>) -> Vec<i64> {
        zones.flat_map(|zone| self.corner(zone)).copied().collect()
    }

    /// The corners of the live zones in two compact halves. `scales` make the objectives comparable.
    pub fn halves(&self, scales: &[f64]) -> [Vec<i64>; 2] {
        let quartile_range = |k: usize| {
            let mut values: Vec<i64> = self.live.iter().map(|&zone| self.corner(zone)[k]).collect();
            values.sort_unstable();
            (values[values.len() * 3 / 4] - values[values.len() / 4]) as f64 / scales[k]
        };
        let ranges: Vec<f64> = (0..self.objectives).map(quartile_range).collect();
        let widest = (0..self.objectives).max_by(|&a, &b| ranges[a].total_cmp(&ranges[b])).unwrap_or(0);
        let mut sorted = self.live.clone();
        sorted.order_by_key(|&zone| self.corner(zone)[widest]);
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
    fn zones_hold_exactly_what_no_point_covers_and_none_is_redundant() {
        let mut random = Random::new(1);
        for objectives in (1..=4).cycle().take(120) {
            let mut zones = Zones::new(objectives, &vec![4; objectives]);
            let mut vector = || (0..objectives).map(|_| random.between(0, 4)).collect::<Vec<_>>();
            let points: Vec<Vec<i64>> = (0..8).map(|_| vector()).collect();
            for (count, point) in points.iter().enumerate() {
                assert_eq!(zones.insert(point), !points[..count].iter().any(|old| covers(old, point)));
            }
            let holding =
                |probe: &[i64]| zones.live().iter().filter(|&&z| covers(probe, zones.corner(z))).count();
            for probe in (0..100).map(|_| vector()) {
                assert_eq!(holding(&probe) == 0, points.iter().any(|point| covers(point, &probe)));
            }
            assert!(zones.live().iter().all(|&zone| holding(zones.corner(zone)) == 1));
        }
    }
}
