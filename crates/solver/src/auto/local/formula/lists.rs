//! Many short lists in one allocation.

use crate::search::Context;

/// List `index` is `items[starts[index]..starts[index + 1]]`.
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    /// No lists at all.
    pub fn new() -> Self {
        Self { starts: Vec::new(), items: Vec::new() }
    }

    /// Deals each item to the list that it names, keeping their order.
    pub async fn deal(cx: &Context, lists: usize, entries: &[(u32, T)]) -> Self {
        let mut starts = vec![0u32; lists + 2];
        entries.iter().for_each(|&(list, _)| starts[list as usize + 2] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut items: Vec<T> = entries.iter().map(|&(_, item)| item).collect();
        for chunk in entries.chunks(4096) {
            for &(list, item) in chunk {
                items[starts[list as usize + 1] as usize] = item;
                starts[list as usize + 1] += 1;
            }
            cx.work(chunk.len() as u64).await;
        }
        Self { starts, items }
    }

    #[inline]
    pub fn of(&self, index: usize) -> &[T] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// The number of items in all lists.
    pub fn total(&self) -> usize {
        self.items.len()
    }
}
