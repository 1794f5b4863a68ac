//! A set of cost vectors in which none dominates or repeats another.

/// Whether `a` is no worse than `b` in every objective (weak dominance).
#[inline]
pub fn covers<K: PartialOrd>(a: &[K], b: &[K]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

/// Non-dominated cost vectors of type `K`, each with a value of type `T`.
#[derive(Clone, Debug)]
pub struct ParetoSet<K, T> {
    entries: Vec<(Vec<K>, T)>,
}

impl<K: PartialOrd + Clone, T> ParetoSet<K, T> {
    pub fn new(_objectives: usize) -> Self {
        Self { entries: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether a member dominates or equals `costs`.
    pub fn covers(&self, costs: &[K]) -> bool {
        self.entries.iter().any(|(member, _)| covers(member, costs))
    }

    /// Adds `costs` unless it is covered, and says whether it did. `evict` gets what it dominates.
    pub fn insert(&mut self, costs: &[K], value: T, mut evict: impl FnMut(T)) -> bool {
        if self.covers(costs) {
            return false;
        }
        self.entries.extract_if(.., |(member, _)| covers(costs, member)).for_each(|(_, value)| evict(value));
        self.entries.push((costs.to_vec(), value));
        true
    }

    /// The members, in an order that depends only on the insertions made.
    pub fn iter(&self) -> impl Iterator<Item = (&[K], &T)> {
        self.entries.iter().map(|(costs, value)| (costs.as_slice(), value))
    }
}
