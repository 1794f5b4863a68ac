//! Cuts a layer of a dynamic program down to its most promising states.

/// Lower outlooks are better.
pub struct Beam {
    limit: i32,
    /// How many more it admits that have just that outlook.
    ties: usize,
}

impl Beam {
    pub fn up_to(limit: i32) -> Self {
        Self { limit, ties: usize::MAX }
    }

    /// There are at least `width` outlooks.
    pub fn of_best(outlooks: &[i32], width: usize) -> Self {
        let mut least = outlooks.to_vec();
        let (better, &mut limit, _) = least.select_nth_unstable(width - 1);
        Self { limit, ties: 1 + better.iter().filter(|&&other| other == limit).count() }
    }

    #[inline]
    pub fn admits(&mut self, outlook: i32) -> bool {
        let is_tie = outlook == self.limit && self.ties > 0;
        self.ties -= usize::from(is_tie);
        outlook < self.limit || is_tie
    }
}
