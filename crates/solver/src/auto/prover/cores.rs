//! Core-guided minimisation of one objective (OLL), which rewrites it as a lower bound plus a remainder.
//!
//! Bounding the remainder spares the oracle from proving the lower bound again in every call. This is
//! the core boosting of Jabs, Berg and Järvisalo.

use super::cliques;
use super::presolve::{Presolved, offer};
use crate::auto::ablation::uses;
use crate::cores::totalizer::{Counter, Totalizers};
use crate::cores::{MeteredOracle, Part, Reformulation};
use crate::model::Term;
use crate::search::solver::Solver;
use paretoscope_oracle::{Answer, Call, Oracle};

impl MeteredOracle for Solver<'_> {
    fn oracle(&mut self) -> &mut Oracle {
        self
    }

    fn spent(&self) -> u64 {
        Solver::spent(self)
    }

    async fn solve_within(&mut self, call: Call, ticks: u64) -> Answer {
        Solver::solve_within(self, call, ticks).await
    }
}

pub struct Cores {
    /// The rest of a count is its counter, and the weight of each unit.
    pub objective: Reformulation<(Counter, i64)>,
    /// A model has been found at the lower bound.
    pub is_optimal: bool,
    has_cliques: bool,
}

impl Cores {
    pub fn new(terms: &[Term]) -> Self {
        Self { objective: Reformulation::new(terms), is_optimal: false, has_cliques: false }
    }

    pub fn lower_bound(&self) -> i64 {
        self.objective.lower_bound
    }

    /// Raises the lower bound for about `ticks` ticks. Models met on the way go to the archive.
    pub async fn raise(
        &mut self,
        solver: &mut Solver<'_>,
        presolved: Option<&Presolved>,
        totalizers: &mut Totalizers,
        ticks: u64,
    ) {
        let (cx, deadline) = (solver.cx, solver.spent() + ticks);
        if !std::mem::replace(&mut self.has_cliques, true) {
            if uses(cx, "Cliques before cores") {
                self.relax_cliques(solver, totalizers, ticks / 2).await;
            }
            self.objective.minimises_cores = uses(cx, "Core minimisation");
            self.objective.lower_threshold();
        }
        while !self.is_optimal && !solver.is_refuted() && solver.spent() < deadline {
            cx.charge(self.objective.parts.len() as u64);
            match self.objective.find_core(solver, deadline - solver.spent()).await {
                Ok(paid) => {
                    solver.add_clause(&paid);
                    if !paid.is_empty() {
                        let weight = self.objective.relax(&paid, 1);
                        self.objective.pending.push((totalizers.count(&paid).beyond(1), weight));
                    }
                    cx.count("cores", 1);
                }
                Err(Answer::Satisfiable) => {
                    offer(cx, solver.assignment(), presolved);
                    self.is_optimal =
                        !self.activate_pending(solver, totalizers) && !self.objective.lower_threshold();
                }
                Err(_) => {}
            }
        }
        self.activate_pending(solver, totalizers);
    }

    /// Makes parts of the pending counts' first outputs. False if there were none.
    fn activate_pending(&mut self, solver: &mut Solver<'_>, totalizers: &mut Totalizers) -> bool {
        let Reformulation { parts, pending, .. } = &mut self.objective;
        pending.retain(|&(counter, _)| totalizers.size(counter) > 0);
        let any = !pending.is_empty();
        solver.retract_to(0);
        solver.restart();
        for (counter, weight) in pending.drain(..) {
            let lit = totalizers.at_least(solver, counter, 1).lit;
            parts.push(Part { term: Term::new(weight, lit), rest: Some((counter.beyond(1), weight)) });
        }
        any
    }

    /// In a clique at most one literal is false, so all but one are paid for certain.
    async fn relax_cliques(&mut self, solver: &mut Solver<'_>, totalizers: &mut Totalizers, ticks: u64) {
        let terms: Vec<Term> = self.objective.parts.iter().map(|part| part.term).collect();
        for mut clique in cliques::find(solver, &terms, ticks).await {
            let all_paid = solver.new_var().positive();
            solver.add_clause(&clique.iter().map(|&lit| !lit).chain([all_paid]).collect::<Vec<_>>());
            clique.sort_unstable();
            let weight = self.objective.relax(&clique, clique.len() - 1);
            self.objective.pending.push((totalizers.leaf(all_paid), weight));
            solver.cx.work(terms.len() as u64).await;
        }
    }
}
