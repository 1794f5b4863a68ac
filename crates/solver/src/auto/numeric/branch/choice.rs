//! Chooses the variable to branch on: by pseudo-costs, which short trial solves make reliable.

use super::node::Outcome;
use super::{Frame, Search};
use crate::auto::numeric::problem::Problem;
use crate::auto::numeric::region::BoxId;
use crate::auto::numeric::relaxation::Effort;
use crate::model::{Lit, Var};
use crate::sorting::Sorting;
use paretoscope_simplex::{Snapshot, Status};

/// A pseudo-cost is trusted after this many observations.
const RELIABLE: u32 = 2;
/// The most candidates that are tried out at one node, and the most pivots that each side gets.
const TRIALS: usize = 6;
const TRIAL_PIVOTS: usize = 25;
/// Trials take at most one in so many ticks.
const TRIAL_DIVISOR: u64 = 4;

/// A mean over observations.
#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn add(&mut self, value: f64) {
        (self.sum, self.count) = (self.sum + value, self.count.saturating_add(1));
    }

    fn value(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// How much depth is lost when a literal is assumed, for each unit by which its value has to rise.
pub struct PseudoCosts {
    by_lit: Vec<Mean>,
    /// Over all literals, for each unit of `influence`.
    overall: Mean,
    /// By variable: a guess at its importance from the number of constraints it is in.
    influence: Vec<f64>,
    trial_ticks: u64,
}

impl PseudoCosts {
    pub fn new(problem: &Problem) -> Self {
        let uses = |lit: Lit| problem.spends[lit.index()].len() + problem.implied[lit.index()].len();
        let influence = |var: Var| ((1 + uses(var.positive()) + uses(var.negative())) as f64).sqrt();
        Self {
            by_lit: vec![Mean::default(); 2 * problem.variables],
            overall: Mean::default(),
            trial_ticks: 0,
            influence: (0..problem.variables).map(Var::new).map(influence).collect(),
        }
    }

    /// `value` is that of the literal's variable.
    fn record(&mut self, lit: Lit, value: f64, loss: f64) {
        let rate = loss.max(0.0) / rise(lit, value).max(0.01);
        if rate.is_finite() {
            self.by_lit[lit.index()].add(rate);
            self.overall.add(rate / self.influence[lit.var().index()]);
        }
    }

    fn expected_loss(&self, lit: Lit, value: f64) -> f64 {
        let guess = || self.overall.value().unwrap_or(1.0) * self.influence[lit.var().index()];
        self.by_lit[lit.index()].value().unwrap_or_else(guess) * rise(lit, value)
    }

    fn is_reliable(&self, var: Var) -> bool {
        [var.positive(), var.negative()].iter().all(|lit| self.by_lit[lit.index()].count >= RELIABLE)
    }
}

fn rise(lit: Lit, value: f64) -> f64 {
    if lit.is_positive() { 1.0 - value } else { value }
}

#[derive(Clone, Copy)]
struct Candidate {
    var: Var,
    value: f64,
    /// For making it false, and true.
    losses: [f64; 2],
}

impl Candidate {
    fn score(&self) -> f64 {
        self.losses[0].max(1e-6) * self.losses[1].max(1e-6)
    }
}

impl Search<'_> {
    /// Notes what the latest decision has cost, if the relaxation has just been solved for the first time since.
    pub(super) fn learn_from_branch(&mut self, focus: BoxId, status: Status) {
        let fresh = std::mem::take(&mut self.fresh);
        if let Some(frame) = self.stack.last().filter(|frame| fresh && frame.focus == Some(focus)) {
            self.pseudo_costs.record(frame.decision, frame.value, self.loss(frame.depth, status));
        }
    }

    fn loss(&self, depth: f64, status: Status) -> f64 {
        depth - if status == Status::Infeasible { 0.0 } else { self.relaxation.depth() }
    }

    /// The relaxation has been solved for the focus, and the domain is not complete.
    pub(super) async fn branch(&mut self) -> Outcome {
        let candidate = |var: Var| {
            let value = self.leaning(var);
            Candidate {
                var,
                value,
                losses: [false, true].map(|side| self.pseudo_costs.expected_loss(var.lit(side), value)),
            }
        };
        let mut candidates: Vec<Candidate> = self.fractional().map(candidate).collect();
        if candidates.is_empty() {
            // A tightened row can tell mixtures of an integer's literals apart.
            candidates.extend(self.fractional_lits().map(candidate));
        }
        if candidates.is_empty() {
            // Rounding hides why this is no solution in the box. The heaviest variable is the likeliest cause.
            let weight = |var: &Var| {
                [var.positive(), var.negative()]
                    .map(|lit| self.costs.of(lit).iter().max().copied())
                    .into_iter()
                    .max()
            };
            candidates.extend(self.domain.free().max_by_key(weight).map(candidate));
        }
        candidates.order_by(|a, b| b.score().total_cmp(&a.score()));
        self.root_basis.take_if(|_| self.stack.is_empty());
        self.relaxation.tidy(self.stack.iter().map(|frame| &frame.basis).chain(&self.root_basis));
        self.root_basis.get_or_insert_with(|| self.relaxation.snapshot());
        let (depth, basis) = (self.relaxation.depth(), self.relaxation.snapshot());
        let mut best: Option<Candidate> = None;
        let affordable = self.pseudo_costs.trial_ticks * TRIAL_DIVISOR <= self.cx.ticks();
        let trials = if candidates.len() > 1 && affordable { TRIALS } else { 1 };
        for mut candidate in candidates.iter().copied().take(trials) {
            if trials > 1 && !self.pseudo_costs.is_reliable(candidate.var) {
                for side in [false, true] {
                    candidate.losses[usize::from(side)] =
                        self.try_out(candidate.var.lit(side), candidate.value, depth, &basis).await;
                }
            }
            best = best.filter(|best| best.score() >= candidate.score()).or(Some(candidate));
        }
        let Some(Candidate { var, value, losses }) = best else { return Outcome::Again };
        let up = losses[1] <= losses[0];
        let (mark, open) = (self.domain.mark(), self.open.clone());
        let held = self.stack.last().map_or(0, |frame| frame.held) + 16 * (open.len() + basis.rows());
        Outcome::Branch(Box::new(Frame {
            mark,
            decision: var.lit(up),
            first: true,
            open,
            focus: self.focus,
            basis,
            held,
            depth,
            value,
        }))
    }

    /// The depth that assuming `lit` loses at least.
    async fn try_out(&mut self, lit: Lit, value: f64, depth: f64, basis: &Snapshot) -> f64 {
        let (mark, started) = (self.domain.mark(), self.cx.ticks());
        let status = match self.domain.assume(lit) {
            true => self.relaxation.solve(&self.domain, Effort::Pivots(TRIAL_PIVOTS)).await,
            false => Status::Infeasible,
        };
        let loss = self.loss(depth, status);
        self.pseudo_costs.record(lit, value, loss);
        self.domain.undo(mark);
        self.relaxation.restore(basis);
        self.pseudo_costs.trial_ticks += self.cx.ticks() - started;
        loss
    }
}
