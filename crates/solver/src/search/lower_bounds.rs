//! A lower-bound set for linear objectives, and the gap that it proves for the archive.
//!
//! Points are *values*, as in [`Space`]. A box is given by its upper corner, and it is *empty* if the archive
//! covers every solution in it.
//!
//! The bounds are the mirror image of the search region of `auto`'s branch and bound, but cannot share its code. That
//! keeps every box that it ever had and compares the new ones pair by pair, which suits a short task. This set lasts
//! for a whole run, one box can swallow thousands of its bounds, and it must be able to refuse a change that is too large.

use crate::sorting::Sorting;
use std::cell::Cell;
use std::sync::Arc;

use super::space::Space;
use super::{Context, Ending};
use crate::front::{Gap, ParetoSet, covers};

/// The plot gets at most this many bounds. Neighbours are merged, which only adds to its shading.
const MOST_DRAWN: usize = 400;

struct Bound {
    values: Vec<i64>,
    /// Some archived point is within this gap of it. A nearer one may have come since.
    gap: Cell<Gap>,
}

/// Every solution is no better than one of `bounds` in any objective, or an archived point is within
/// `margin` of it.
pub struct LowerBounds<'a> {
    cx: &'a Context,
    space: Space<'a>,
    bounds: Vec<Bound>,
    margin: Gap,
    least: Vec<i64>,
    /// The greatest values that are possible and within the limits.
    greatest: Vec<i64>,
    front: ParetoSet<i64, ()>,
    seen_revision: u64,
    gap: Gap,
}

impl<'a> LowerBounds<'a> {
    /// Starts from the least value of each objective. With a `margin`, a box counts as empty if an archived
    /// point is within that gap of each solution in it.
    pub fn new(cx: &'a Context, space: Space<'a>, margin: Gap) -> Self {
        let (least, mut greatest) = (space.least(), space.greatest());
        for (index, objective) in space.formula.objectives.iter().enumerate() {
            greatest[index] =
                cx.scope.most_load(index, objective).map_or(greatest[index], |most| least[index] + most);
        }
        let front = ParetoSet::new(space.objectives());
        let bounds = vec![Bound { values: least.clone(), gap: Cell::new(Gap::UNBOUNDED) }];
        Self { cx, space, bounds, margin, least, greatest, front, seen_revision: 0, gap: Gap::UNBOUNDED }
    }

    /// The narrowest gap that has been published.
    pub fn gap(&self) -> Gap {
        self.gap
    }

    /// How the run ends, if that gap is narrow enough.
    pub fn ending(&self) -> Option<Ending> {
        match self.gap {
            Gap::ZERO => Some(Ending::Proven),
            gap => (gap <= self.cx.tolerance).then_some(Ending::WithinTolerance),
        }
    }

    /// Takes another lower-bound set in place of this one.
    pub fn replace(&mut self, bounds: impl IntoIterator<Item = Vec<i64>>) {
        self.bounds =
            bounds.into_iter().map(|values| Bound { values, gap: Cell::new(Gap::UNBOUNDED) }).collect();
    }

    /// Raises the bounds in an empty box to its far sides. With many objectives the set can grow without
    /// end, so this does nothing, and returns false, where it would grow past `most` bounds.
    pub fn exclude(&mut self, corner: &[i64], most: usize) -> bool {
        let (inside, outside): (Vec<&Bound>, Vec<&Bound>) =
            self.bounds.iter().partition(|bound| covers(&bound.values, corner));
        self.cx.charge((self.bounds.len() + 4 * inside.len() * corner.len()) as u64);
        let mut raised = Vec::new();
        for axis in (0..corner.len()).filter(|&axis| !inside.is_empty() && corner[axis] < self.greatest[axis])
        {
            // Only a bound on this side of the box can make another there needless.
            let mut side = ParetoSet::new(corner.len());
            for bound in outside.iter().filter(|bound| bound.values[axis] == corner[axis] + 1) {
                side.insert(&bound.values, None, drop);
            }
            for bound in &inside {
                let mut values = bound.values.clone();
                values[axis] = corner[axis] + 1;
                if !self.front.covers(&values) {
                    side.insert(&values, Some(bound.gap.get()), drop);
                }
            }
            let new = |(values, gap): (&[i64], &Option<Gap>)| {
                Some(Bound { values: values.to_vec(), gap: Cell::new((*gap)?) })
            };
            raised.extend(side.iter().filter_map(new));
            self.cx.charge(outside.len() as u64 / 4 + 10 * side.len() as u64);
        }
        let fits = outside.len() + raised.len() <= most.max(self.bounds.len());
        if fits {
            self.bounds.retain(|bound| !covers(&bound.values, corner));
            self.bounds.append(&mut raised);
        }
        fits
    }

    /// The bound that is furthest from the archive, and how far. `None` if the archive covers them all.
    pub async fn furthest(&mut self) -> Option<(Vec<i64>, Gap)> {
        self.catch_up().await;
        let (mut furthest, mut widest) = (None, Gap::ZERO);
        // The likeliest goes first, which spares measuring most of the others.
        let likeliest = self.bounds.iter().max_by_key(|bound| bound.gap.get());
        for bound in likeliest.into_iter().chain(&self.bounds) {
            if bound.gap.get() > widest {
                bound.gap.set(self.distance(&bound.values, widest));
                if bound.gap.get() > widest {
                    (furthest, widest) = (Some(bound), bound.gap.get());
                }
                self.cx.work(0).await;
            }
        }
        let furthest = furthest.map(|bound| (bound.values.clone(), widest));
        self.bounds.retain(|bound| bound.gap.get() > Gap::ZERO);
        self.cx.work(10 + self.bounds.len() as u64 / 2).await;
        furthest
    }

    /// The gap from `bound` to the nearest archived point, or any gap to one that is at most `near_enough`.
    pub fn distance(&self, bound: &[i64], near_enough: Gap) -> Gap {
        if let [first, second] = *bound {
            // Along a staircase one objective's gap rises and the other's falls.
            let gaps = |index: usize| {
                let point = self.front.get(index).0;
                (Gap::between(point[0], first), Gap::between(point[1], second))
            };
            let (mut low, mut high) = (0, self.front.len());
            while low < high {
                let middle = low.midpoint(high);
                let (rising, falling) = gaps(middle);
                (low, high) = if rising < falling { (middle + 1, high) } else { (low, middle) };
                self.cx.charge(4);
            }
            let around = (low.saturating_sub(1)..self.front.len().min(low + 1)).map(gaps);
            return around.map(|(rising, falling)| rising.max(falling)).min().unwrap_or(Gap::UNBOUNDED);
        }
        let limits = |gap: Gap| {
            let narrower = gap.narrower().filter(|_| gap > near_enough)?;
            Some(bound.iter().map(|&value| narrower.above(value)).collect::<Vec<_>>())
        };
        let (mut nearest, mut to_beat) = (Gap::UNBOUNDED, limits(Gap::UNBOUNDED));
        for (point, ()) in self.front.iter() {
            let Some(corner) = &to_beat else { break };
            if covers(point, corner) {
                nearest = gap_between(point, bound);
                to_beat = limits(nearest);
                self.cx.charge(4 * bound.len() as u64);
            }
            self.cx.charge(1);
        }
        nearest
    }

    /// Works out the gap, and reports it with the bounds.
    pub async fn publish(&mut self) {
        let mut gap = self.furthest().await.map_or(Gap::ZERO, |(_, gap)| gap);
        if gap < self.margin {
            let margins = self.front.iter().map(|(point, ())| gap_between(point, &self.margin_of(point)));
            gap = margins.fold(gap, Gap::max);
        }
        self.gap = self.gap.min(gap);
        if self.space.objectives() == 1
            && let Some(least) = self.all().map(|bound| bound[0]).min()
        {
            self.cx.raise_lower_bound(self.space.cost(0, least));
        }
        self.cx.report_gap(self.gap.bounded().filter(|_| !self.front.is_empty()), self.outline());
    }

    /// The least values that `point` is within the margin of.
    fn margin_of(&self, point: &[i64]) -> Vec<i64> {
        self.cx.charge(4 * point.len() as u64);
        point.iter().zip(&self.least).map(|(&value, &least)| self.margin.below(value).max(least)).collect()
    }

    /// A lower bound for every solution that the archive does not cover.
    fn all(&self) -> impl Iterator<Item = Vec<i64>> {
        let points = self.front.iter().take_while(|_| self.margin > Gap::ZERO);
        let margins = points.map(|(point, ())| self.margin_of(point));
        self.bounds.iter().map(|bound| bound.values.clone()).chain(margins)
    }

    /// The bounds as a staircase of minimised costs, if there are two objectives.
    fn outline(&self) -> Arc<[[f64; 2]]> {
        if self.space.objectives() != 2 {
            return Arc::default();
        }
        let mut steps: Vec<[i64; 2]> = self.all().map(|bound| [bound[0], bound[1]]).collect();
        self.cx.charge(8 * steps.len() as u64);
        steps.order_by_key(|&step| step);
        steps.dedup_by(|later, kept| later[1] >= kept[1]);
        let cost = |axis: usize, value: i64| self.space.cost(axis, value).to_f64();
        let merged = steps.chunks(steps.len().div_ceil(MOST_DRAWN).max(1));
        merged.map(|steps| [cost(0, steps[0][0]), cost(1, steps[steps.len() - 1][1])]).collect()
    }

    async fn catch_up(&mut self) {
        if self.seen_revision != self.cx.revision() {
            self.cx.charge(self.cx.front_size() as u64 / 2);
        }
        for point in self.cx.points_since(&mut self.seen_revision) {
            self.front.insert(&self.space.values_of(&point), (), drop);
            self.cx.work(20).await;
        }
    }
}

fn gap_between(point: &[i64], bound: &[i64]) -> Gap {
    point.iter().zip(bound).map(|(&value, &bound)| Gap::between(value, bound)).max().unwrap_or(Gap::ZERO)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Instance;
    use crate::random::Random;
    use crate::search::space::assignment_of;
    use crate::testing::{Shape, context, drive, feasible_points, random_formula};

    #[test]
    fn the_gap_is_that_of_the_furthest_value_outside_the_empty_boxes() {
        let mut random = Random::new(1);
        for objectives in (1..=3).cycle().take(150) {
            let mut formula = random_formula(&mut random, Shape::linear(5, objectives));
            for objective in &mut formula.objectives {
                objective.linear.terms.iter_mut().for_each(|term| term.weight = random.between(1, 3));
                objective.linear.constant = [-20, -4, 0, 7][random.below(4)];
            }
            let (instance, space) = (Instance::Formula(formula.clone()), Space { formula: &formula });
            let (cx, least, greatest) = (context(&instance), space.least(), space.greatest());
            let mut bounds = LowerBounds::new(&cx, space, Gap::ZERO);
            let mut left = vec![Vec::new()];
            for axis in 0..objectives {
                let longer = |start: &Vec<i64>| {
                    (least[axis]..=greatest[axis])
                        .map(|value| [&start[..], &[value]].concat())
                        .collect::<Vec<_>>()
                };
                left = left.iter().flat_map(longer).collect();
            }
            let (mut solutions, mut found) = (feasible_points(&instance), Vec::new());
            random.shuffle(&mut solutions);
            for point in solutions.into_iter().take(5) {
                found.push(space.values(assignment_of(&point)));
                cx.offer(point.solution);
                let corner: Vec<i64> =
                    (0..objectives).map(|axis| random.between(least[axis] - 1, greatest[axis])).collect();
                assert!(bounds.exclude(&corner, usize::MAX));
                left.retain(|values| !covers(values, &corner));
                drive(bounds.publish(), 99).unwrap();
                let nearest = |values: &Vec<i64>| found.iter().map(|point| gap_between(point, values)).min();
                assert_eq!(
                    cx.report().gap,
                    left.iter().filter_map(nearest).max().unwrap_or_default().bounded()
                );
            }
        }
    }
}
