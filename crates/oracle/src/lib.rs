//! An incremental SAT solver (CDCL) with native pseudo-Boolean constraints, cores and proof logging.
//!
//! Make an [`Oracle`], add constraints, and ask it for a model. You can add more constraints between calls, and the
//! oracle keeps what it has learned.
//!
//! ```
//! use paretoscope_oracle::{Answer, Call, Oracle, Term, Tuning, Var};
//!
//! let mut oracle = Oracle::new(3, Tuning::DEFAULT);
//! let [a, b, c] = [0, 1, 2].map(|index| Var::new(index).positive());
//! oracle.add_clause(&[!a, !b]);
//! oracle.add_at_least([Term::new(3, a), Term::new(2, b), Term::new(2, c)], 4);
//! assert_eq!(oracle.solve(Call::default()), Answer::Satisfiable);
//! assert!(oracle.holds(c));
//!
//! // Assumptions hold only until they are replaced. A core names those that cannot hold together.
//! oracle.set_assumptions(&[c, !a, !b]);
//! assert_eq!(oracle.solve(Call { core: true, ..Call::default() }), Answer::Unsatisfiable);
//! assert_eq!(oracle.core(), [!b, !a]);
//!
//! // A sum can have many limits, each switched on by a literal.
//! let weight = oracle.add_sum([Term::new(5, a), Term::new(1, b)]);
//! let light = oracle.new_var().positive();
//! oracle.limit_if(light, weight, 4);
//! oracle.set_assumptions(&[light]);
//! assert_eq!(oracle.solve(Call::default()), Answer::Satisfiable);
//! assert!(oracle.holds(b) && !oracle.holds(a));
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | add a constraint for good | [`Oracle::add_clause`], [`Oracle::add_at_least`] |
//! | add one for a while | [`Oracle::new_guard`], [`Oracle::add_at_least_if`], [`Oracle::release`] |
//! | add one of your own kind | [`Propagator`] |
//! | limit a call's effort | [`Call::limited`] |
//! | pause a long call | [`Oracle::begin`], then [`Oracle::resume`] until that returns an answer |
//! | choose which model comes first | [`Oracle::set_phase`], [`Oracle::prioritise`], [`Oracle::guide`] |
//! | learn by cutting planes | [`Oracle::learn_cutting_planes`] |
//! | see a call's conflicts | [`Oracle::start_recording`] |
//! | search over integers with wide ranges | [`bounds`] |
//! | write a proof for VeriPB | [`proof`] |
//!
//! The oracle reads no clock and draws no random numbers. It counts its work in *ticks*, and the same calls give the
//! same answers after the same ticks on every platform, wherever they are paused.
//!
//! The frame is MiniSat's (Eén and Sörensson, *An Extensible SAT-solver*, SAT 2003). Each file names the source of its
//! technique, and each structure states its invariants, which builds with debug assertions check as they run.

#![deny(missing_docs)]

mod analyze;
mod arena;
mod assignment;
mod assumptions;
pub mod bounds;
mod branching;
mod cardinality;
mod circuit;
mod constraints;
mod cutting;
mod edges;
mod heap;
mod inequality;
mod invariants;
mod lit;
pub mod proof;
mod propagate;
mod propagator;
mod record;
mod reduce;
mod restart;
mod shrink;
mod solve;
mod sums;
mod term;
#[cfg(test)]
mod tests;
mod trail;
mod tuning;
mod vivify;
mod watch;
mod weighted;

pub use assignment::Assignment;
pub use circuit::NoSubtour;
pub use cutting::MAX_REASON_DEGREE;
pub use edges::{Circuit, Node};
pub use lit::{Lit, Var};
pub use propagator::{Propagator, View};
pub use record::{Because, Entry, RecordedConflict, Recording};
pub use solve::{Answer, Call};
pub use sums::SumId;
pub use term::{MAX_MAGNITUDE, Term};
pub use tuning::Tuning;

/// A solver with its constraints, its assumptions and all that it has learned.
// Invariants, between two steps of the search:
// - Whatever is learned, and every literal at level 0, follows from the constraints alone: never from
//   an assumption, a call's disjunction or the guide.
// - When propagation has reached its fixed point, the trail breaks no constraint. So a trail that
//   assigns every variable is a model.
// - Every table by variable or by literal has room for [`Oracle::variables`].
#[derive(Default)]
pub struct Oracle {
    tuning: Tuning,
    trail: trail::Trail,
    watches: watch::Watches,
    arena: arena::Arena,
    cardinalities: cardinality::Cardinalities,
    sums: sums::Sums,
    weighted: weighted::WeightedStore,
    propagators: Vec<Box<dyn Propagator>>,
    assumptions: assumptions::Assumptions,
    branching: branching::Branching,
    restarts: restart::Restarts,
    reduction: reduce::Reduction,
    analysis: analyze::Analysis,
    cutting: cutting::CuttingPlanes,
    vivification: vivify::Vivification,
    call: solve::CallState,
    recording: Option<Recording>,
    log: Option<Box<proof::Log>>,
    /// True literals that together break a constraint, after propagation has failed.
    clash: Vec<Lit>,
    scratch: Vec<Lit>,
    /// The constraints have no model, whatever is assumed. It is final, and the other invariants lapse.
    refuted: bool,
    conflicts: u64,
    /// Work done since the caller last took it, and before that.
    ticks: u64,
    past_ticks: u64,
    /// The lifetime ticks after which a build with debug assertions next checks all invariants.
    next_check: u64,
}

impl Oracle {
    /// An oracle over variables `0..variables`, with no constraints.
    pub fn new(variables: usize, tuning: Tuning) -> Self {
        let mut oracle = Self { tuning, ..Self::default() };
        oracle.grow(variables);
        oracle
    }

    /// A variable that no constraint mentions.
    pub fn new_var(&mut self) -> Var {
        self.reduction.recycled.pop().unwrap_or_else(|| {
            self.grow(self.variables() + 1);
            Var::new(self.variables() - 1)
        })
    }

    fn grow(&mut self, variables: usize) {
        self.trail.grow(variables);
        self.watches.grow(variables);
        self.sums.grow(variables);
        self.branching.grow(variables);
        self.analysis.grow(variables);
    }

    /// How many variables there are, including those that [`Oracle::new_var`] has added.
    pub fn variables(&self) -> usize {
        self.trail.variables()
    }

    /// Whether `lit` is true now. After [`Answer::Satisfiable`], until the next change, this is the model.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.trail.is_true(lit)
    }

    /// The model just found, on the first `variables` variables.
    pub fn model(&self, variables: usize) -> Assignment {
        Assignment::from_fn(variables, |var| self.holds(var.positive()))
    }

    /// Whether `lit` is known to be true in every model.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.trail.is_true(lit) && self.trail.level_of(lit) == 0
    }

    /// Whether the constraints are known to have no model, whatever is assumed.
    pub fn is_refuted(&self) -> bool {
        self.refuted
    }

    /// How many conflicts all calls so far have met.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The work done since this was last asked, in ticks. A tick is about one visit to a clause.
    pub fn take_ticks(&mut self) -> u64 {
        self.past_ticks += self.ticks;
        std::mem::take(&mut self.ticks)
    }

    /// Undoes every assignment above `level`.
    fn backtrack(&mut self, level: u32) {
        if let Some(first_undone) = self.trail.levels.get(level as usize) {
            self.branching.backtrack(&self.trail.lits[first_undone.start as usize..], *first_undone);
            self.undo_to(level);
        }
    }

    /// Backtracks without saving phases or requeueing variables: enough after decisions that only probed.
    fn undo_to(&mut self, level: u32) {
        let Some(&first_undone) = self.trail.levels.get(level as usize) else { return };
        let start = first_undone.start as usize;
        for propagator in &mut self.propagators {
            propagator.backtrack(level, start, &self.trail.lits[start..]);
        }
        self.sums.backtrack(start);
        self.assumptions.backtrack(level, first_undone);
        self.ticks += (self.trail.lits.len() - start) as u64 / 2;
        self.trail.backtrack(level);
    }
}
