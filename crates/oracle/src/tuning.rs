//! The oracle's thresholds. No answer depends on them, only how soon it comes.

/// The oracle's thresholds. They change how soon an answer comes, but never whether there is a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// A backjump into the assumptions stops at their top if it would undo more of their literals than this,
    /// because a caller may assume thousands, and the search would propagate them all again.
    pub most_assumed_to_undo: u32,
    /// Any other backjump that would undo more than this goes back one level only, for the same reason.
    pub most_to_undo: u32,
    /// Conflicts before the first reduction of the learned clauses: enough to learn which are of use.
    pub first_reduction: u64,
    /// Released guards that may gather before they are cleared away, which takes a pass over all watches.
    pub most_released: usize,
    /// Vivification gets one tick for every so many of the search's, which bounds its cost where it is no help.
    pub search_ticks_per_vivifying_tick: u64,
}

impl Tuning {
    /// The thresholds for ordinary use.
    pub const DEFAULT: Self = Self {
        most_assumed_to_undo: 200,
        most_to_undo: 2000,
        first_reduction: 1000,
        most_released: 32,
        search_ticks_per_vivifying_tick: 12,
    };

    /// Thresholds for tests, so low that formulas which brute force can check cross every one.
    pub const SMALL: Self = Self {
        most_assumed_to_undo: 2,
        most_to_undo: 5,
        first_reduction: 20,
        most_released: 2,
        search_ticks_per_vivifying_tick: 1,
    };
}

impl Default for Tuning {
    fn default() -> Self {
        Self::DEFAULT
    }
}
