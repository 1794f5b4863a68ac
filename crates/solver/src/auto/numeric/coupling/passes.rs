//! Finds the paths of a diagram that no other dominates: labels spread from the root and from the terminal until they
//! meet in one layer, where they are coupled.

use std::rc::Rc;

use super::decisions::{Decided, Decisions};
use super::diagram::Layer;
use super::labels::{Cursor, Label, LabelSet, MOST_OBJECTIVES, Union, Vector, minus, plus};
use crate::front::covers;
use crate::search::Context;
use crate::sorting::Sorting;

const EMPTY_PATH: Label = Label { costs: [0; MOST_OBJECTIVES], decided: Decided::NOTHING };
/// Coupled labels wait until they are this many, and half as many as the front, before they are merged into it.
const LEAST_BATCH: usize = 64;

/// A set of labels, each of which is extended by one more. Following an arc therefore copies nothing.
#[derive(Clone)]
struct Paths {
    set: Rc<LabelSet>,
    extension: Label,
}

/// By node of a layer: the best paths between it and one end of the diagram.
type Side = Vec<Option<Paths>>;

fn size(side: &Side) -> usize {
    side.iter().flatten().map(|paths| paths.set.len()).sum()
}

/// Like [`size`], but a set that several nodes share counts once.
fn held(side: &Side) -> usize {
    side.iter().flatten().map(|paths| paths.set.len().div_ceil(Rc::strong_count(&paths.set))).sum()
}

/// It gives up rather than keep more than so many of these.
#[derive(Clone, Copy)]
pub struct Limits {
    pub decisions: usize,
    pub labels: usize,
    pub points: usize,
}

pub struct Passes<'a> {
    cx: &'a Context,
    objectives: usize,
    limits: Limits,
    pub decisions: Decisions,
    /// At least the labels of both sides, with those of the layer that is being made.
    labels: usize,
}

impl<'a> Passes<'a> {
    pub fn new(cx: &'a Context, objectives: usize, limits: Limits) -> Self {
        Self { cx, objectives, limits, decisions: Decisions::default(), labels: 0 }
    }

    /// `options` has a label for each option of each layer. Only the paths that cost at most `corner` are of interest.
    pub async fn front(
        &mut self,
        layers: &[Layer],
        options: &[Vec<Label>],
        corner: &Vector,
    ) -> Option<Vec<Label>> {
        let end: Side = vec![Some(self.paths(vec![EMPTY_PATH]).await)];
        let (mut above, mut below, mut gap) = (end.clone(), end, 0..layers.len());
        while !gap.is_empty() {
            self.labels = held(&above) + held(&below);
            if size(&above) <= size(&below) {
                let depth = gap.next()?;
                let nodes = layers.get(depth + 1).map_or(1, Layer::nodes);
                above = self.spread(above, layers[depth].arcs(), &options[depth], nodes).await?;
            } else {
                let depth = gap.next_back()?;
                let arcs = layers[depth].arcs().map(|(node, option, target)| (target, option, node));
                below = self.spread(below, arcs, &options[depth], layers[depth].nodes()).await?;
            }
        }
        self.couple(above, below, corner).await
    }

    async fn paths(&self, labels: Vec<Label>) -> Paths {
        Paths { set: Rc::new(LabelSet::new(self.cx, self.objectives, labels).await), extension: EMPTY_PATH }
    }

    fn join(&mut self, one: &Label, other: &Label) -> Label {
        Label {
            costs: plus(&one.costs, &other.costs),
            decided: self.decisions.union(one.decided, other.decided),
        }
    }

    /// Extends the paths along `arcs`, to the next layer of so many `nodes`.
    async fn spread(
        &mut self,
        side: Side,
        arcs: impl Iterator<Item = (usize, usize, usize)>,
        options: &[Label],
        nodes: usize,
    ) -> Option<Side> {
        let mut next: Side = vec![None; nodes];
        for (from, option, to) in arcs {
            let Paths { set, extension } = side[from].as_ref().expect("every node is on a path");
            let new = Paths { set: set.clone(), extension: self.join(extension, &options[option]) };
            next[to] = Some(self.merge(next[to].take(), new).await);
            self.cx.work(3).await;
            (self.decisions.len() <= self.limits.decisions && self.labels <= self.limits.labels)
                .then_some(())?;
        }
        Some(next)
    }

    async fn merge(&mut self, old: Option<Paths>, new: Paths) -> Paths {
        let Some(old) = old else { return new };
        let [old_costs, new_costs] = [old.extension.costs, new.extension.costs];
        let union = match Rc::ptr_eq(&old.set, &new.set) {
            true if covers(&old_costs, &new_costs) => Union::First,
            true if covers(&new_costs, &old_costs) => Union::Second,
            _ => old.set.union(self.cx, &new.set, &minus(&new_costs, &old_costs)).await,
        };
        match union {
            Union::First => old,
            Union::Second => new,
            Union::Mixed(parts) => {
                let mut labels = Vec::with_capacity(parts[0].len() + parts[1].len());
                for (part, decided) in parts.iter().zip([old.extension.decided, new.extension.decided]) {
                    labels.extend(
                        part.iter().map(|label| self.join(label, &Label { costs: old_costs, decided })),
                    );
                }
                self.labels += labels.len();
                self.paths(labels).await
            }
        }
    }

    /// The front of all the sums of a label from above and one from below at the same node. It passes over two whole
    /// subtrees at once if the front so far covers the sum of their ideal points.
    async fn couple(&mut self, above: Side, below: Side, corner: &Vector) -> Option<Vec<Label>> {
        let least_sum = |paths: &Paths| {
            let sum = |label: Label| plus(&label.costs, &paths.extension.costs).map(i64::from).iter().sum();
            self.cx.charge(paths.set.len() as u64);
            paths.set.labels().map(sum).min().unwrap_or(0i64)
        };
        let mut nodes = Vec::new();
        for (upper, lower) in above.into_iter().flatten().zip(below.into_iter().flatten()) {
            nodes.push((least_sum(&upper) + least_sum(&lower), upper, lower));
            self.cx.work(1).await;
        }
        nodes.order_by_key(|node| node.0);
        let (mut front, mut batch, mut cursor) = (None::<Paths>, Vec::new(), Cursor::default());
        for (_, upper, lower) in nodes {
            let extension = self.join(&upper.extension, &lower.extension);
            let (upper, lower) = (upper.set, lower.set);
            let mut open = vec![(upper.root(), lower.root())];
            while let Some((one, other)) = open.pop() {
                let costs = plus(&plus(&upper.ideal(one), &lower.ideal(other)), &extension.costs);
                let is_covered = !covers(&costs, corner)
                    || front.as_ref().is_some_and(|front| front.set.covers(&costs, &mut cursor));
                self.cx.work(cursor.take_ticks()).await;
                if is_covered {
                    continue;
                } else if one.level > other.level {
                    open.extend(upper.children(one).map(|child| (child, other)));
                } else if other.level > 0 {
                    open.extend(lower.children(other).map(|child| (one, child)));
                } else {
                    let both = self.decisions.union(upper.decided(one), lower.decided(other));
                    batch.push(Label { costs, decided: self.decisions.union(both, extension.decided) });
                    if batch.len() > LEAST_BATCH + front.as_ref().map_or(0, |front| front.set.len() / 2) {
                        (front, cursor) = (self.absorb(front, &mut batch).await, Cursor::default());
                        let points = front.as_ref()?.set.len();
                        (self.decisions.len() <= self.limits.decisions && points <= self.limits.points)
                            .then_some(())?;
                    }
                }
            }
        }
        let Some(front) = self.absorb(front, &mut batch).await else { return Some(Vec::new()) };
        (front.set.len() <= self.limits.points).then(|| front.set.labels().collect())
    }

    /// Empties a batch of labels into the front, by merging sets of about equal size.
    async fn absorb(&mut self, front: Option<Paths>, batch: &mut Vec<Label>) -> Option<Paths> {
        let mut stack = Vec::new();
        for (count, label) in (1usize..).zip(batch.drain(..)) {
            let mut merged = self.paths(vec![label]).await;
            for _ in 0..count.trailing_zeros() {
                merged = self.merge(stack.pop(), merged).await;
            }
            stack.push(merged);
        }
        let mut merged = None;
        for paths in stack.into_iter().rev().chain(front) {
            merged = Some(self.merge(merged, paths).await);
        }
        merged
    }
}

#[cfg(test)]
mod tests {
    use super::super::diagram::{Room, build};
    use super::*;
    use crate::model::{Formula, Instance, Var};
    use crate::testing::{context, drive};

    #[test]
    fn it_gives_up_at_each_limit_and_never_gives_part_of_a_front() {
        // Ten free choices, in which all 1,024 combinations are on the front.
        let (cx, order) = (context(&Instance::Formula(Formula::default())), Vec::from_iter(0..10));
        let layers = drive(build(&cx, Vec::new(), &[2; 10], &order, Room(100)), 10).unwrap().ok().unwrap();
        let option = |bit: usize, paid: usize| Label {
            costs: std::array::from_fn(|k| i32::from(k == paid) << bit),
            decided: Decided::only(Var::new(bit).lit(paid == 0)),
        };
        let options: Vec<_> = (0..10).map(|bit| vec![option(bit, 0), option(bit, 1)]).collect();
        let size = |limits| {
            let mut passes = Passes::new(&cx, 2, limits);
            drive(passes.front(&layers, &options, &[2000; MOST_OBJECTIVES]), 100)
                .unwrap()
                .map(|front| front.len())
        };
        let enough = Limits { decisions: 5000, labels: 200, points: 1024 };
        assert_eq!(size(enough), Some(1024));
        assert_eq!(size(Limits { decisions: 500, ..enough }), None);
        assert_eq!(size(Limits { labels: 40, ..enough }), None);
        assert_eq!(size(Limits { points: 1023, ..enough }), None);
    }
}
