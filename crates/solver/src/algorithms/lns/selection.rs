//! The solutions that MO-LNS restarts from, and the two ways of picking one.

use crate::sorting::Sorting;
use std::cell::RefCell;
use std::rc::Rc;

use crate::front::ParetoSet;
use crate::model::Assignment;
use crate::random::Random;
use crate::settings::Selection;

/// A solution with its products derived, and its objective values.
pub struct Member {
    pub values: Vec<i64>,
    pub assignment: Assignment,
}

/// One solution for each point of the archive.
pub struct Pool {
    members: ParetoSet<i64, RefCell<Rc<Member>>>,
    /// For each objective, the point that is best in it.
    extremes: Vec<Vec<i64>>,
    /// For each objective, how far the extremes lie apart in it; at least 1.
    spans: Vec<f64>,
}

impl Pool {
    pub fn new(objectives: usize) -> Self {
        Self { members: ParetoSet::new(objectives), extremes: Vec::new(), spans: vec![1.0; objectives] }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn covers(&self, values: &[i64]) -> bool {
        self.members.covers(values)
    }

    /// The point that is best in `objective`.
    pub fn extreme(&self, objective: usize) -> &[i64] {
        &self.extremes[objective]
    }

    /// Adds a solution that no member covers.
    pub fn insert(&mut self, member: Member) {
        let values = member.values.clone();
        self.members.insert(&values, Rc::new(member).into(), drop);
        self.extremes.resize(values.len(), values.clone());
        for (objective, extreme) in self.extremes.iter_mut().enumerate() {
            if (values[objective], &values) < (extreme[objective], extreme) {
                extreme.clone_from(&values);
            }
        }
        for (objective, span) in self.spans.iter_mut().enumerate() {
            let gaps = self
                .extremes
                .iter()
                .map(|other| other[objective].abs_diff(self.extremes[objective][objective]));
            *span = gaps.max().unwrap_or(0).max(1) as f64;
        }
    }

    /// Puts a solution in the place of the member with the same values.
    pub fn replace(&mut self, member: Member) {
        if let Some((_, slot)) = self.members.iter().find(|(values, _)| *values == member.values) {
            slot.replace(Rc::new(member));
        }
    }

    /// The pool must not be empty.
    pub fn select(&self, selection: Selection, random: &mut Random) -> Rc<Member> {
        let (_, member) = match selection {
            Selection::Uniform => self.members.get(random.below(self.len())),
            Selection::Nearest => {
                let target = self.between_extremes(random);
                let distances =
                    self.members.iter().map(|member| (self.distance_along_front(member.0, &target), member));
                distances
                    .min_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or_else(|| self.members.get(0), |(_, member)| member)
            }
        };
        member.borrow().clone()
    }

    /// A uniform point of the simplex that the extremes span.
    fn between_extremes(&self, random: &mut Random) -> Vec<f64> {
        let shares: Vec<f64> =
            self.extremes.iter().map(|_| f64::MIN_POSITIVE - libm::log(1.0 - random.unit())).collect();
        let total: f64 = shares.iter().sum();
        let mix = |objective: usize| {
            self.extremes
                .iter()
                .zip(&shares)
                .map(|(extreme, share)| extreme[objective] as f64 * share / total)
                .sum()
        };
        (0..self.extremes.len()).map(mix).collect()
    }

    /// Squared, on axes scaled to the archive so that no objective's unit decides, and as seen along their
    /// diagonal: plain distance to the simplex would never pick the points that lie furthest ahead of it.
    #[inline]
    fn distance_along_front(&self, values: &[i64], target: &[f64]) -> f64 {
        let gaps = values
            .iter()
            .zip(target)
            .zip(&self.spans)
            .map(|((&value, aim), span)| (value as f64 - aim) / span);
        let (sum, squares) = gaps.fold((0.0, 0.0), |(sum, squares), gap| (sum + gap, squares + gap * gap));
        (squares - sum * sum / values.len() as f64).max(0.0)
    }

    /// At most `count` other members, the nearest first.
    pub fn neighbours(&self, member: &Member, count: usize) -> Vec<Rc<Member>> {
        let target: Vec<f64> = member.values.iter().map(|&value| value as f64).collect();
        let others = self.members.iter().filter(|(values, _)| *values != member.values);
        let mut others: Vec<_> = others
            .enumerate()
            .map(|(place, (values, other))| {
                ((self.distance_along_front(values, &target).to_bits(), place), other)
            })
            .collect();
        if others.len() > count {
            others.select_nth_unstable_by_key(count, |(rank, _)| *rank);
            others.truncate(count);
        }
        others.order_by_key(|(rank, _)| *rank);
        others.into_iter().map(|(_, other)| other.borrow().clone()).collect()
    }

    /// Weights under which `member` is about the best, if the front is round: the better it does in an
    /// objective, the more that one counts.
    pub fn direction(&self, member: &Member, random: &mut Random) -> Vec<f64> {
        let weight = |objective: usize| {
            let span = self.spans[objective];
            let shortfall =
                member.values[objective].abs_diff(self.extremes[objective][objective]) as f64 / span;
            ((1.0 - shortfall).max(0.0) + 0.2 * random.unit()) / span
        };
        (0..self.spans.len()).map(weight).collect()
    }
}
