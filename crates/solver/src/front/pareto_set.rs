//! A set of cost vectors in which none dominates or repeats another.

use super::nd_tree::NdTree;
use super::staircase::Staircase;
use crate::sorting::Sorting;

/// Whether `a` is no worse than `b` in every objective (weak dominance).
#[inline]
pub fn covers<K: PartialOrd>(a: &[K], b: &[K]) -> bool {
    if size_of::<K>() > size_of::<f64>() {
        return a.iter().zip(b).all(|(a, b)| a <= b);
    }
    // Machine numbers compare faster without branches, and the loop vectorises.
    match (a, b) {
        ([a0, a1, a2], [b0, b1, b2]) => (a0 <= b0) & (a1 <= b1) & (a2 <= b2),
        _ => a.iter().zip(b).fold(true, |all, (a, b)| all & (a <= b)),
    }
}

/// The points that no other dominates, each once, in lexicographic order. Chain fronts for their union.
pub fn non_dominated<P: AsRef<[f64]>>(points: impl IntoIterator<Item = P>) -> Vec<P> {
    let mut points: Vec<P> = points.into_iter().collect();
    points.order_by(|a, b| a.as_ref().partial_cmp(b.as_ref()).unwrap_or(std::cmp::Ordering::Equal));
    let mut set = ParetoSet::new(points.first().map_or(0, |point| point.as_ref().len()));
    points.retain(|point| set.insert(point.as_ref(), (), drop));
    points
}

/// A branch-and-bound query over the members of a [`ParetoSet`].
pub(super) trait Explorer<K, T> {
    /// How early to look into a box of members: the least first.
    fn rank(&self, lower: &[K], upper: &[K]) -> f64;
    /// Whether a box of that rank can still matter.
    fn wants(&mut self, rank: f64, lower: &[K]) -> bool;
    fn visit(&mut self, costs: &[K], value: &T);
}

/// Non-dominated cost vectors of type `K`, each with a value of type `T`.
#[derive(Clone, Debug)]
pub struct ParetoSet<K, T>(Store<K, T>);

#[derive(Clone, Debug)]
enum Store<K, T> {
    Staircase(Staircase<K, T>),
    Tree(NdTree<K, T>),
}

macro_rules! either {
    ($store:expr, $inner:ident => $call:expr) => {
        match $store {
            Store::Staircase($inner) => $call,
            Store::Tree($inner) => $call,
        }
    };
}

impl<K: PartialOrd + Clone, T> ParetoSet<K, T> {
    /// An empty set for points with that many costs.
    pub fn new(objectives: usize) -> Self {
        Self(if objectives == 2 { Store::Staircase(Staircase::new()) } else { Store::Tree(NdTree::new()) })
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        either!(&self.0, store => store.len())
    }

    /// Whether it has no point.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether a member dominates or equals `costs`.
    #[inline]
    pub fn covers(&self, costs: &[K]) -> bool {
        either!(&self.0, store => store.covers(costs))
    }

    /// Whether `costs` dominate or equal a member.
    pub(crate) fn is_improved_by(&self, costs: &[K]) -> bool {
        either!(&self.0, store => store.is_improved_by(costs))
    }

    /// Adds `costs` unless it is covered, and says whether it did. `evict` gets what it dominates.
    pub fn insert(&mut self, costs: &[K], value: T, mut evict: impl FnMut(T)) -> bool {
        if self.covers(costs) {
            return false;
        }
        either!(&mut self.0, store => store.add(costs, value, &mut evict));
        true
    }

    /// The member at `index` in the order of [`ParetoSet::iter`], in logarithmic time.
    pub fn get(&self, index: usize) -> (&[K], &T) {
        either!(&self.0, store => store.get(index))
    }

    /// The members, in an order that depends only on the insertions made: for two objectives, rising
    /// in the first.
    pub fn iter(&self) -> impl Iterator<Item = (&[K], &T)> {
        let (staircase, tree) = match &self.0 {
            Store::Staircase(staircase) => (Some(staircase.iter()), None),
            Store::Tree(tree) => (None, Some(tree.iter())),
        };
        staircase.into_iter().flatten().chain(tree.into_iter().flatten())
    }

    pub(super) fn explore(&self, explorer: &mut impl Explorer<K, T>) {
        either!(&self.0, store => store.explore(explorer));
    }
}

/// The places of the points that no other dominates, in rising order. Equal points are all kept.
pub fn non_dominated_places(points: &[Vec<f64>]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..points.len()).collect();
    // In this order no point is dominated by a later one.
    places.order_by(|&a, &b| points[a].partial_cmp(&points[b]).unwrap_or(std::cmp::Ordering::Equal));
    let mut front = ParetoSet::new(points.first().map_or(0, Vec::len));
    let equals = places.chunk_by(|&a, &b| points[a] == points[b]);
    let mut kept =
        equals.filter(|equal| front.insert(&points[equal[0]], (), drop)).collect::<Vec<_>>().concat();
    kept.order_by(Ord::cmp);
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::random_points;
    use crate::random::Random;

    #[test]
    fn behaves_like_a_plain_list() {
        let mut random = Random::new(1);
        for round in 0..40 {
            let width = 1 + round % 5;
            let mut points = random_points(&mut random, 600, width, [8.0, 1e3][round / 5 % 2]);
            if round >= 20 {
                points.sort_by(|a, b| b[0].total_cmp(&a[0]));
            }
            let (mut set, mut list) = (ParetoSet::new(width), Vec::<usize>::new());
            let weakly = |a: usize, b: usize| points[a].iter().zip(&points[b]).all(|(a, b)| a <= b);
            for (number, point) in points.iter().enumerate() {
                let is_new = !list.iter().any(|&old| weakly(old, number));
                assert_eq!(set.is_improved_by(point), list.iter().any(|&old| weakly(number, old)));
                let mut evicted = Vec::new();
                assert_eq!(set.insert(point, number, |old| evicted.push(old)), is_new);
                evicted.sort_unstable();
                let beaten: Vec<usize> = list.extract_if(.., |old| is_new && weakly(number, *old)).collect();
                assert_eq!(evicted, beaten);
                list.extend(is_new.then_some(number));
                assert_eq!(set.len(), list.len());
            }
            assert_eq!(set.iter().count(), list.len());
            for (index, (costs, number)) in set.iter().enumerate() {
                assert!(list.contains(number) && costs == points[*number]);
                assert_eq!(set.get(index), (costs, number));
            }
            assert_eq!(non_dominated(&points).len(), list.len());
        }
    }
}
