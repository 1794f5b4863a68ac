//! Core-guided minimisation of one objective (OLL), which rewrites it as a lower bound plus a remainder.
//!
//! Bounding the remainder spares the oracle from proving the lower bound again in every call. This is
//! the core boosting of Jabs, Berg and Järvisalo.

use super::cliques;
use super::presolve::{Presolved, offer};
use super::totalizer::{Counter, Totalizers};
use crate::auto::ablation::uses;
use crate::model::{Lit, Term};
use crate::search::solver::Solver;
use paretoscope_oracle::{Answer, Call};

/// Conflicts for trying to drop one literal from a core.
const MINIMISING_CONFLICTS: u64 = 30;

/// A term of the remainder.
#[derive(Clone, Copy)]
pub struct Part {
    pub term: Term,
    /// If `term.lit` is the last output in use of a core's counter: the rest of that count, and the
    /// weight of each unit of it.
    pub rest: Option<(Counter, i64)>,
}

/// In every model, the objective's load is `lower_bound` plus the weight of the true parts, of their
/// rests, and of what the pending cores count beyond their known units, if outputs are true only when forced.
pub struct Cores {
    pub lower_bound: i64,
    pub parts: Vec<Part>,
    /// A model has been found at `lower_bound`.
    pub is_optimal: bool,
    /// Counts whose next output is not a part yet, with their weights. Waiting keeps cores disjoint.
    pending: Vec<(Counter, i64)>,
    /// Lighter parts are not assumed yet.
    threshold: i64,
    /// Ticks that minimising cores may still spend; finding cores earns them.
    allowance: i64,
    has_cliques: bool,
}

impl Cores {
    pub fn new(terms: &[Term]) -> Self {
        let parts = terms.iter().map(|&term| Part { term, rest: None }).collect();
        Self {
            lower_bound: 0,
            parts,
            is_optimal: false,
            pending: Vec::new(),
            threshold: i64::MAX,
            allowance: 0,
            has_cliques: false,
        }
    }

    /// Raises the lower bound for about `ticks` ticks. Models met on the way go to the archive.
    pub async fn raise(
        &mut self,
        solver: &mut Solver<'_>,
        presolved: Option<&Presolved>,
        totalizers: &mut Totalizers,
        ticks: u64,
    ) {
        let deadline = solver.spent() + ticks;
        if !std::mem::replace(&mut self.has_cliques, true) {
            if uses(solver.cx, "Cliques before cores") {
                self.relax_cliques(solver, totalizers, ticks / 2).await;
            }
            self.lower_threshold();
        }
        while !self.is_optimal && !solver.is_refuted() && solver.spent() < deadline {
            let assumed = self.parts.iter().filter(|part| part.term.weight >= self.threshold);
            solver.set_assumptions(&assumed.map(|part| !part.term.lit).collect::<Vec<_>>());
            solver.cx.charge(self.parts.len() as u64);
            let before = solver.spent();
            match solver.solve_within(Call { core: true, ..Call::default() }, deadline - before).await {
                Answer::Satisfiable => {
                    offer(solver.cx, solver.assignment(), presolved);
                    self.is_optimal = !self.activate_pending(solver, totalizers) && !self.lower_threshold();
                }
                Answer::Unsatisfiable if solver.is_refuted() => {}
                Answer::Unsatisfiable => {
                    self.allowance += 2 * (solver.spent() - before) as i64;
                    let core = self.minimise(solver).await;
                    let mut paid: Vec<Lit> = core.iter().map(|&lit| !lit).collect();
                    paid.sort_unstable();
                    solver.add_clause(&paid);
                    if !paid.is_empty() {
                        self.relax(&paid, 1, totalizers.count(&paid).beyond(1));
                    }
                    solver.cx.count("cores", 1);
                }
                Answer::Unknown => {}
            }
        }
        self.activate_pending(solver, totalizers);
    }

    /// Lets in the next lighter parts, down to half the heaviest of them. False if there are none.
    fn lower_threshold(&mut self) -> bool {
        let next =
            self.parts.iter().map(|part| part.term.weight).filter(|&weight| weight < self.threshold).max();
        self.threshold = next.map_or(1, |weight| weight / 2 + 1);
        next.is_some()
    }

    /// Drops assumptions from the core just found while that is cheap.
    async fn minimise(&mut self, solver: &mut Solver<'_>) -> Vec<Lit> {
        // The first `needed` literals stay in; the last one is on trial.
        let (mut core, mut needed) = (solver.core().to_vec(), 0);
        while needed < core.len()
            && core.len() > 2
            && self.allowance > 0
            && uses(solver.cx, "Core minimisation")
        {
            solver.set_assumptions(&core[..core.len() - 1]);
            let (before, call) = (solver.spent(), Call { core: true, ..Call::limited(MINIMISING_CONFLICTS) });
            if solver.solve_within(call, self.allowance as u64).await == Answer::Unsatisfiable {
                let mut smaller = solver.core().to_vec();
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

    /// Uses the fact that at least `known` of these parts' literals are true. `excess` counts the others.
    fn relax(&mut self, paid: &[Lit], known: usize, excess: Counter) {
        let mut paid = paid.to_vec();
        paid.sort_unstable();
        let is_paid = |part: &Part| paid.binary_search(&part.term.lit).is_ok();
        let Some(weight) = self.parts.iter().filter(|part| is_paid(part)).map(|part| part.term.weight).min()
        else {
            return;
        };
        self.lower_bound += weight * known as i64;
        for part in self.parts.iter_mut().filter(|part| is_paid(part)) {
            part.term.weight -= weight;
            self.pending.extend(part.rest.take());
        }
        self.parts.retain(|part| part.term.weight > 0);
        self.pending.push((excess, weight));
    }

    /// Makes parts of the pending counts' first outputs. False if there were none.
    fn activate_pending(&mut self, solver: &mut Solver<'_>, totalizers: &mut Totalizers) -> bool {
        self.pending.retain(|&(counter, _)| totalizers.size(counter) > 0);
        let any = !self.pending.is_empty();
        solver.retract_to(0);
        solver.restart();
        for (counter, weight) in self.pending.drain(..) {
            let lit = totalizers.at_least(solver, counter, 1);
            self.parts.push(Part { term: Term::new(weight, lit), rest: Some((counter.beyond(1), weight)) });
        }
        any
    }

    /// In a clique at most one literal is false, so all but one are paid for certain.
    async fn relax_cliques(&mut self, solver: &mut Solver<'_>, totalizers: &mut Totalizers, ticks: u64) {
        let terms: Vec<Term> = self.parts.iter().map(|part| part.term).collect();
        for clique in cliques::find(solver, &terms, ticks).await {
            let all_paid = solver.new_var().positive();
            solver.add_clause(&clique.iter().map(|&lit| !lit).chain([all_paid]).collect::<Vec<_>>());
            self.relax(&clique, clique.len() - 1, totalizers.leaf(all_paid));
            solver.cx.work(terms.len() as u64).await;
        }
    }
}
