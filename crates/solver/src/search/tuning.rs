//! The thresholds that only large instances cross. No proven front depends on them, only how soon it comes.
//! Tests run with both [`Tuning::DEFAULT`] and values small enough for brute force to check what lies beyond.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    pub oracle: paretoscope_oracle::Tuning,
    /// WPM1 compares this many links between cores pair by pair. Past that, one literal stands for them, to
    /// stay linear.
    pub pairwise_links: usize,
    /// A lower-bound set grows to this many bounds, since each box that it learns of is compared with them all.
    pub most_lower_bounds: usize,
    /// Ticks that a steered round of MCS enumeration may always spend on its strata: enough for an instance that a
    /// class can follow to take them all one by one.
    pub least_work_for_strata: u64,
    /// Ticks for which the leading prover of `auto` runs alone: small instances need nothing else.
    pub lead: u64,
    /// Ticks for which a task is worked on before it is split for an idle worker: a few message delays.
    pub ticks_before_split: u64,
    /// An enumeration's endgame cannot be shared with other workers, so it has at most this many combinations.
    pub endgame_combinations: f64,
    /// Ticks for the oracle-based prover's first turn, on top of a few passes over the formula: easy
    /// instances finish within it.
    pub first_turn: u64,
    /// Conflicts for which a call is tried before its bounds are reinforced, since most calls need no more.
    pub easy_conflicts: u64,
    /// Ticks for which clause learning runs before cutting planes join it, since it wins on most instances.
    pub head_start: u64,
    /// Ticks for each term of a small formula that the prover spends, beyond the lead, before it presolves.
    pub passes_before_presolve: u64,
}

impl Tuning {
    pub const DEFAULT: Self = Self {
        oracle: paretoscope_oracle::Tuning::DEFAULT,
        pairwise_links: 8,
        most_lower_bounds: 4096,
        least_work_for_strata: 10_000,
        lead: 300_000,
        ticks_before_split: 1_000_000,
        endgame_combinations: 1e6,
        first_turn: 1_000_000,
        easy_conflicts: 50,
        head_start: 2_000_000,
        passes_before_presolve: 20,
    };

    #[cfg(test)]
    pub const SMALL: Self = Self {
        oracle: paretoscope_oracle::Tuning::SMALL,
        pairwise_links: 2,
        most_lower_bounds: 4,
        least_work_for_strata: 0,
        lead: 0,
        ticks_before_split: 300,
        endgame_combinations: 40.0,
        first_turn: 100,
        easy_conflicts: 1,
        head_start: 0,
        passes_before_presolve: 1,
    };

    #[cfg(test)]
    pub const BOTH: [Self; 2] = [Self::SMALL, Self::DEFAULT];
}
