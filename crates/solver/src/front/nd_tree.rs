//! The store of a [`super::ParetoSet`] with any number of objectives: an ND-tree (Jaszkiewicz and Lust).
//!
//! Each node knows the ideal and nadir points of its members, which rule out most of the tree in a
//! dominance test. Nodes split at the median of one objective, so keys need only an order, and a lopsided
//! subtree is rebuilt, so sorted insertions cost no more than random ones.

use crate::sorting::Sorting;
use std::cmp::Ordering;

use super::pareto_set::{Explorer, covers};

const LEAF_SIZE: usize = 24;

/// `ideal` and `nadir` are the exact bounds of the `len` members. Only the root may be empty.
#[derive(Clone, Debug)]
pub struct NdTree<K, T> {
    len: usize,
    ideal: Vec<K>,
    nadir: Vec<K>,
    body: Body<K, T>,
}

#[derive(Clone, Debug)]
enum Body<K, T> {
    /// The members' costs lie end to end.
    Leaf { keys: Vec<K>, values: Vec<T> },
    /// `axis` and `threshold` only steer new members; queries trust the children's bounds.
    Fork { axis: usize, threshold: K, children: Box<[NdTree<K, T>; 2]> },
}

impl<K: PartialOrd + Clone, T> NdTree<K, T> {
    pub fn new() -> Self {
        let body = Body::Leaf { keys: Vec::new(), values: Vec::new() };
        Self { len: 0, ideal: Vec::new(), nadir: Vec::new(), body }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn covers(&self, costs: &[K]) -> bool {
        if self.len == 0 || !covers(&self.ideal, costs) {
            return false;
        }
        covers(&self.nadir, costs)
            || match &self.body {
                Body::Leaf { keys, .. } => keys.chunks_exact(costs.len()).any(|key| covers(key, costs)),
                Body::Fork { axis, threshold, children } => {
                    let near = usize::from(costs[*axis] >= *threshold);
                    children[near].covers(costs) || children[1 - near].covers(costs)
                }
            }
    }

    pub fn is_improved_by(&self, costs: &[K]) -> bool {
        self.len > 0
            && covers(costs, &self.nadir)
            && match &self.body {
                Body::Leaf { keys, .. } => keys.chunks_exact(costs.len()).any(|key| covers(costs, key)),
                Body::Fork { children, .. } => children.iter().any(|child| child.is_improved_by(costs)),
            }
    }

    /// Adds costs that no member covers.
    pub fn add(&mut self, costs: &[K], value: T, evict: &mut impl FnMut(T)) {
        self.remove_covered(costs, evict);
        self.place(costs, value, 0);
    }

    pub fn get(&self, index: usize) -> (&[K], &T) {
        match &self.body {
            Body::Leaf { keys, values } => (self.key(keys, index), &values[index]),
            Body::Fork { children, .. } if index < children[0].len => children[0].get(index),
            Body::Fork { children, .. } => children[1].get(index - children[0].len),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[K], &T)> {
        let mut pending = vec![self];
        let leaves = std::iter::from_fn(move || {
            loop {
                match &pending.pop()?.body {
                    Body::Leaf { keys, values } => return Some((keys, values)),
                    Body::Fork { children, .. } => pending.extend(children.iter().rev()),
                }
            }
        });
        leaves.flat_map(|(keys, values)| {
            values.iter().enumerate().map(|(index, value)| (self.key(keys, index), value))
        })
    }

    pub fn explore(&self, explorer: &mut impl Explorer<K, T>) {
        match &self.body {
            Body::Leaf { keys, values } => {
                values
                    .iter()
                    .enumerate()
                    .for_each(|(index, value)| explorer.visit(self.key(keys, index), value));
            }
            Body::Fork { children, .. } => {
                let ranks = children.each_ref().map(|child| explorer.rank(&child.ideal, &child.nadir));
                let first = usize::from(ranks[1] < ranks[0]);
                for side in [first, 1 - first] {
                    if explorer.wants(ranks[side], &children[side].ideal) {
                        children[side].explore(explorer);
                    }
                }
            }
        }
    }

    #[inline]
    fn key<'a>(&self, keys: &'a [K], index: usize) -> &'a [K] {
        &keys[index * self.ideal.len()..][..self.ideal.len()]
    }

    fn remove_covered(&mut self, costs: &[K], evict: &mut impl FnMut(T)) {
        if self.len == 0 || !covers(costs, &self.nadir) {
            return;
        }
        let width = costs.len();
        let len = match &mut self.body {
            Body::Leaf { keys, values } => {
                for index in (0..values.len()).rev() {
                    if covers(costs, &keys[index * width..][..width]) {
                        (0..width).rev().for_each(|axis| drop(keys.swap_remove(index * width + axis)));
                        evict(values.swap_remove(index));
                    }
                }
                values.len()
            }
            Body::Fork { children, .. } => {
                children.iter_mut().for_each(|child| child.remove_covered(costs, evict));
                if let Some(empty) = children.iter().position(|child| child.len == 0) {
                    *self = std::mem::replace(&mut children[1 - empty], Self::new());
                    return;
                }
                children[0].len + children[1].len
            }
        };
        if len < self.len {
            self.len = len;
            self.fit_bounds(width);
        }
    }

    fn place(&mut self, costs: &[K], value: T, depth: usize) {
        widen(&mut self.ideal, &mut self.nadir, costs);
        self.len += 1;
        let needs_rebuilding = match &mut self.body {
            Body::Leaf { keys, values } => {
                keys.extend_from_slice(costs);
                values.push(value);
                self.len > LEAF_SIZE
            }
            Body::Fork { axis, threshold, children } => {
                let child = &mut children[usize::from(costs[*axis] >= *threshold)];
                child.place(costs, value, depth + 1);
                child.len > self.len / 4 * 3 + LEAF_SIZE
            }
        };
        if needs_rebuilding {
            let (mut keys, mut values) = (Vec::new(), Vec::new());
            std::mem::replace(self, Self::new()).dismantle(&mut keys, &mut values);
            *self = Self::build(keys.chunks_exact(costs.len()).zip(values).collect(), depth);
        }
    }

    fn dismantle(self, all_keys: &mut Vec<K>, all_values: &mut Vec<T>) {
        match self.body {
            Body::Leaf { keys, values } => {
                all_keys.extend(keys);
                all_values.extend(values);
            }
            Body::Fork { children, .. } => {
                (*children).into_iter().for_each(|child| child.dismantle(all_keys, all_values));
            }
        }
    }

    fn build(mut members: Vec<(&[K], T)>, depth: usize) -> Self {
        let (len, width) = (members.len(), members[0].0.len());
        let body = if len <= LEAF_SIZE {
            let keys = members.iter().flat_map(|(key, _)| key.iter().cloned()).collect();
            Body::Leaf { keys, values: members.into_iter().map(|(_, value)| value).collect() }
        } else {
            let varies = |&axis: &usize| members.iter().any(|(key, _)| key[axis] != members[0].0[axis]);
            let axis = (depth..depth + width).map(|axis| axis % width).find(varies).unwrap_or(0);
            // A stable sort, because the order of members must be the same on every platform.
            members.order_by(|a, b| a.0[axis].partial_cmp(&b.0[axis]).unwrap_or(Ordering::Equal));
            let upper = members.split_off(len / 2);
            let threshold = upper[0].0[axis].clone();
            let children = Box::new([members, upper].map(|half| Self::build(half, depth + 1)));
            Body::Fork { axis, threshold, children }
        };
        let mut tree = Self { len, body, ..Self::new() };
        tree.fit_bounds(width);
        tree
    }

    fn fit_bounds(&mut self, width: usize) {
        self.ideal.clear();
        self.nadir.clear();
        let mut include = |key: &[K]| widen(&mut self.ideal, &mut self.nadir, key);
        match &self.body {
            Body::Leaf { keys, .. } => keys.chunks_exact(width).for_each(include),
            Body::Fork { children, .. } => {
                for child in children.iter() {
                    include(&child.ideal);
                    include(&child.nadir);
                }
            }
        }
    }
}

/// Grows a box, which may be empty, to hold `costs`.
fn widen<K: PartialOrd + Clone>(ideal: &mut Vec<K>, nadir: &mut Vec<K>, costs: &[K]) {
    if ideal.is_empty() {
        ideal.extend_from_slice(costs);
        nadir.extend_from_slice(costs);
    }
    for ((least, most), cost) in ideal.iter_mut().zip(nadir).zip(costs) {
        if cost < least {
            least.clone_from(cost);
        } else if cost > most {
            most.clone_from(cost);
        }
    }
}
