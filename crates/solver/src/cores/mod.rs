//! Core-guided search (OLL), which rewrites an objective as a lower bound plus a remainder.
//!
//! The prover of `auto` and certificates both use it. Each has a loop of its own around these steps, because the
//! prover works in turns and archives the models that it meets, while a certificate knows the optimum and has to derive
//! every step for the checker.

pub mod totalizer;

use paretoscope_oracle::{Answer, Call, Oracle};

use crate::model::{Lit, Term};

/// Conflicts for trying to drop one literal from a core.
const MINIMISING_CONFLICTS: u64 = 30;
/// Outputs of each core's counter that join a weighted remainder.
pub const OUTPUTS_PER_CORE: usize = 8;

/// An oracle whose calls are counted in ticks, and give way to other work.
pub trait MeteredOracle {
    fn oracle(&mut self) -> &mut Oracle;

    /// The ticks that it has used so far.
    fn spent(&self) -> u64;

    /// Makes a call whose answer is unknown after about `ticks` ticks.
    async fn solve_within(&mut self, call: Call, ticks: u64) -> Answer;
}

/// A term of the remainder.
#[derive(Clone, Copy)]
pub struct Part<Rest> {
    pub term: Term,
    /// If `term.lit` is the last output in use of a core's counter, this stands for the rest of that count.
    pub rest: Option<Rest>,
}

/// In every model, the objective's true terms weigh `lower_bound` plus the weight of the true parts, of their rests,
/// and of the pending rests, provided that the counters' outputs are true only when they are forced to be.
pub struct Reformulation<Rest> {
    pub lower_bound: i64,
    pub parts: Vec<Part<Rest>>,
    /// Counts whose next output is not a part yet. Waiting keeps new cores disjoint.
    pub pending: Vec<Rest>,
    pub minimises_cores: bool,
    /// Lighter parts are not assumed yet (stratification).
    threshold: i64,
    /// Ticks that minimising cores may still spend; finding cores earns them.
    allowance: i64,
}

impl<Rest> Reformulation<Rest> {
    /// No part is assumed until [`Reformulation::lower_threshold`] lets it in.
    pub fn new(terms: &[Term]) -> Self {
        Self {
            lower_bound: 0,
            parts: terms.iter().map(|&term| Part { term, rest: None }).collect(),
            pending: Vec::new(),
            minimises_cores: true,
            threshold: i64::MAX,
            allowance: 0,
        }
    }

    /// Lets in the next lighter parts, down to half the heaviest of them. False if there are none.
    pub fn lower_threshold(&mut self) -> bool {
        let weights = self.parts.iter().map(|part| part.term.weight);
        let next = weights.filter(|&weight| weight < self.threshold).max();
        self.threshold = next.map_or(1, |weight| weight / 2 + 1);
        next.is_some()
    }

    /// Assumes that no heavy part is paid, and returns the sorted literals of some parts of which one has to be.
    /// If about `ticks` ticks bring no such core, it fails with the oracle's answer.
    pub async fn find_core(
        &mut self,
        solver: &mut impl MeteredOracle,
        ticks: u64,
    ) -> Result<Vec<Lit>, Answer> {
        let assumed = self.parts.iter().filter(|part| part.term.weight >= self.threshold);
        solver.oracle().set_assumptions(&assumed.map(|part| !part.term.lit).collect::<Vec<_>>());
        let before = solver.spent();
        let answer = solver.solve_within(Call { core: true, ..Call::default() }, ticks).await;
        if answer != Answer::Unsatisfiable || solver.oracle().is_refuted() {
            return Err(answer);
        }
        self.allowance += 2 * (solver.spent() - before) as i64;
        let mut paid: Vec<Lit> = self.minimise(solver).await.into_iter().map(|lit| !lit).collect();
        paid.sort_unstable();
        Ok(paid)
    }

    /// Drops assumptions from the core just found while that is cheap.
    async fn minimise(&mut self, solver: &mut impl MeteredOracle) -> Vec<Lit> {
        // The first `needed` literals stay in; the last one is on trial.
        let (mut core, mut needed) = (solver.oracle().core().to_vec(), 0);
        while needed < core.len() && core.len() > 2 && self.allowance > 0 && self.minimises_cores {
            solver.oracle().set_assumptions(&core[..core.len() - 1]);
            let (before, call) = (solver.spent(), Call { core: true, ..Call::limited(MINIMISING_CONFLICTS) });
            if solver.solve_within(call, self.allowance as u64).await == Answer::Unsatisfiable {
                let mut smaller = solver.oracle().core().to_vec();
                smaller.sort_unstable();
                needed = core[..needed].iter().filter(|lit| smaller.binary_search(lit).is_ok()).count();
                core.retain(|lit| smaller.binary_search(lit).is_ok());
            } else {
                core[needed..].rotate_right(1);
                needed += 1;
            }
            self.allowance -= (solver.spent() - before) as i64;
        }
        core
    }

    /// Uses the fact that at least `known` of these parts' literals, which are sorted, are true. It takes the weight of
    /// the lightest from each and returns it. The caller adds their count beyond `known` to `pending`, at that weight.
    pub fn relax(&mut self, paid: &[Lit], known: usize) -> i64 {
        let is_paid = |part: &Part<Rest>| paid.binary_search(&part.term.lit).is_ok();
        let weights = self.parts.iter().filter(|part| is_paid(part)).map(|part| part.term.weight);
        let weight = weights.min().expect("a core has a part");
        self.lower_bound += weight * known as i64;
        for part in self.parts.iter_mut().filter(|part| is_paid(part)) {
            part.term.weight -= weight;
            self.pending.extend(part.rest.take());
        }
        self.parts.retain(|part| part.term.weight > 0);
        weight
    }
}
