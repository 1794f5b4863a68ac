//! Core-guided MaxSAT: each set of soft clauses that cannot all hold raises the lower bound, and is relaxed
//! so that exactly one of them may fail. With equal weights this is the algorithm of Fu and Malik.
//!
//! Follows Ansótegui, Bonet, Gabàs and Levy: "Improving SAT-Based Weighted MaxSAT Solvers" (CP 2012).

mod narration;
mod softs;
mod symmetry;
#[cfg(test)]
mod tests;

pub use narration::LISTING;

use crate::model::{Formula, Instance, Lit, Solution};
use crate::search::solver::Solver;
use crate::search::space::{Space, linear_formula};
use crate::search::{Context, Ending};
use crate::settings::Algorithm;
use narration::Event;
use paretoscope_oracle::{Answer, Call};
use softs::Softs;

pub fn applicable(instance: &Instance) -> Result<(), String> {
    match linear_formula(instance, Algorithm::Wpm1)?.objectives.len() {
        1 => Ok(()),
        count => Err(format!(
            "`wpm1` optimises a single objective, but this instance has {count}; use `scld`, `p-minimal` or `auto`"
        )),
    }
}

struct Wpm1<'a> {
    solver: Solver<'a>,
    space: Space<'a>,
    softs: Softs,
    /// The oracle sees the soft clauses of at least this weight.
    threshold: i64,
    /// No solution has a lower value.
    bound: i64,
    /// The value of the best solution so far.
    best: Option<i64>,
}

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let mut search = Wpm1::load(cx, formula).await;
    // if the hard constraints have no solution, stop
    let Some(first) = search.solve(&[]).await else {
        search.tell(Event::Infeasible).await;
        return Ending::Proven;
    };
    search.raise_bound(0);
    search.tell(Event::Feasible(first)).await;
    // bound ← nothing paid; set the threshold
    search.tell(Event::Started).await;
    // repeat
    loop {
        // ask for the soft clauses that reach it
        search.tell(Event::Asked).await;
        if let Some(value) = search.solve(&search.softs.selectors(search.threshold)).await {
            // yes, and none waits: return the solution
            let Some(lower) = search.softs.next_threshold(search.threshold, cx.settings.diversity) else {
                search.tell(Event::Optimal(value)).await;
                return Ending::Proven;
            };
            // yes: lower the threshold
            search.threshold = lower;
            search.tell(Event::Lowered(value)).await;
        } else {
            // no: take a core; w ← its least weight
            let (core, least) = search.take_core().await;
            // split w off each clause, excused by a new b
            let copies = search.split(&core, least).await;
            // exactly one of these b is true
            search.softs.allow_exactly_one(&mut search.solver, &copies);
            search.tell(Event::Limited(&copies)).await;
            // forbid swaps with an earlier core's b
            search.break_symmetries(&copies).await;
            // bound ← bound + w
            search.raise_bound(least);
            search.tell(Event::Raised(least)).await;
        }
    }
}

impl<'a> Wpm1<'a> {
    /// The threshold starts at the heaviest weight; without strata, below all of them.
    async fn load(cx: &'a Context, formula: &'a Formula) -> Self {
        let objective = &formula.objectives[0].linear;
        let (solver, softs) = (Solver::load(cx, formula).await, Softs::new(objective));
        let threshold = if cx.settings.wpm1_stratify { softs.heaviest() } else { 1 };
        Self { solver, space: Space { formula }, softs, threshold, bound: objective.constant, best: None }
    }

    /// The value of a solution in which these selectors hold. Without one, the oracle has a core.
    async fn solve(&mut self, selectors: &[Lit]) -> Option<i64> {
        self.solver.cx.charge(5 * self.softs.clauses.len() as u64);
        self.solver.set_assumptions(selectors);
        let call = Call { core: true, ..Call::default() };
        let played = match self.solver.turn() {
            Some(turn) => {
                let request = self.request(selectors);
                self.solver.play(turn, call, request).await
            }
            None => None,
        };
        let answer = if let Some(answer) = played { answer } else { self.solver.solve(call).await };
        if answer != Answer::Satisfiable {
            return None;
        }
        let model = self.solver.assignment();
        let value = self.space.values(&model)[0];
        self.best = Some(self.best.map_or(value, |best| best.min(value)));
        self.solver.cx.offer(Solution::Assignment(model));
        Some(value)
    }

    /// The soft clauses of the oracle's core, and the least of their weights.
    async fn take_core(&self) -> (Vec<usize>, i64) {
        let core = self.softs.members(self.solver.core());
        let least = core.iter().map(|&index| self.softs.clauses[index].weight).min();
        let least = least.expect("the hard constraints alone are satisfiable");
        self.solver.cx.count("cores", 1);
        self.tell(Event::Core(&core, least)).await;
        (core, least)
    }

    /// Returns the relaxed copies.
    async fn split(&mut self, core: &[usize], least: i64) -> Vec<usize> {
        let (before, copies) = (self.softs.clauses.len(), self.softs.split(&mut self.solver, core, least));
        let remainders = self.softs.clauses.len() - before;
        self.tell(Event::Split { relaxed: &copies, least, remainders }).await;
        copies
    }

    async fn break_symmetries(&mut self, copies: &[usize]) {
        let cx = self.solver.cx;
        if !cx.settings.break_symmetries {
            return;
        }
        let chains = symmetry::chains(&self.softs, copies);
        for chain in &chains {
            symmetry::forbid_swaps(&mut self.solver, chain);
            cx.work(self.solver.take_ticks()).await;
        }
        if !chains.is_empty() {
            self.tell(Event::Ordered(copies, &chains)).await;
        }
    }

    fn raise_bound(&mut self, amount: i64) {
        self.bound += amount;
        self.solver.cx.raise_lower_bound(self.space.cost(0, self.bound));
    }
}
