//! The store of a [`super::ParetoSet`] with two objectives: a sorted array.

use super::pareto_set::Explorer;

/// The first cost rises strictly along `keys`, so the second falls strictly.
#[derive(Clone, Debug)]
pub struct Staircase<K, T> {
    keys: Vec<[K; 2]>,
    values: Vec<T>,
}

impl<K: PartialOrd + Clone, T> Staircase<K, T> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), values: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn covers(&self, costs: &[K]) -> bool {
        let end = self.keys.partition_point(|key| key[0] <= costs[0]);
        end > 0 && self.keys[end - 1][1] <= costs[1]
    }

    pub fn is_improved_by(&self, costs: &[K]) -> bool {
        let start = self.keys.partition_point(|key| key[0] < costs[0]);
        self.keys.get(start).is_some_and(|key| costs[1] <= key[1])
    }

    /// Adds costs that no member covers.
    pub fn add(&mut self, costs: &[K], value: T, evict: &mut impl FnMut(T)) {
        let start = self.keys.partition_point(|key| key[0] < costs[0]);
        let end = start + self.keys[start..].iter().take_while(|key| key[1] >= costs[1]).count();
        self.keys.splice(start..end, [[costs[0].clone(), costs[1].clone()]]);
        self.values.splice(start..end, [value]).for_each(evict);
    }

    pub fn get(&self, index: usize) -> (&[K], &T) {
        (&self.keys[index], &self.values[index])
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[K], &T)> {
        self.keys.iter().map(|key| key.as_slice()).zip(&self.values)
    }

    pub fn explore(&self, explorer: &mut impl Explorer<K, T>) {
        self.explore_span(0, self.len(), explorer);
    }

    /// A span of a staircase is boxed by its two ends, so the array serves as a balanced tree.
    fn explore_span(&self, start: usize, end: usize, explorer: &mut impl Explorer<K, T>) {
        if end - start <= 8 {
            return (start..end).for_each(|index| explorer.visit(&self.keys[index], &self.values[index]));
        }
        let middle = start.midpoint(end);
        let mut halves = [(start, middle), (middle, end)].map(|(start, end)| {
            let ([left, top], [right, bottom]) = (self.keys[start].clone(), self.keys[end - 1].clone());
            let lower = [left, bottom];
            (explorer.rank(&lower, &[right, top]), lower, start, end)
        });
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (rank, lower, start, end) in halves {
            if explorer.wants(rank, &lower) {
                self.explore_span(start, end, explorer);
            }
        }
    }
}
