//! A partial assignment with a trail, kept closed under bound propagation.

use super::problem::Problem;
use crate::model::{Assignment, Lit, Solution, Var};

pub struct Domain<'a> {
    pub problem: &'a Problem,
    /// By literal.
    truth: Vec<bool>,
    /// What is left of each budget (see `Spend`) once `trail[..spent]` has been paid for.
    budgets: Vec<i64>,
    /// By row.
    heaviest: Vec<i64>,
    trail: Vec<Lit>,
    spent: usize,
    /// Entries visited since the last [`Domain::take_ticks`].
    visits: u64,
}

impl<'a> Domain<'a> {
    /// What the constraints force by themselves; `None` if they contradict each other.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let rows = &problem.rows;
        let mut domain = Self {
            problem,
            truth: vec![false; 2 * problem.variables],
            budgets: rows.iter().flat_map(|row| [row.total() - row.degree, row.degree]).collect(),
            heaviest: rows.iter().map(|row| row.terms.first().map_or(0, |term| term.weight)).collect(),
            trail: Vec::new(),
            spent: 0,
            visits: 0,
        };
        let mut in_use = (0..2 * rows.len()).filter(|budget| budget % 2 == 0 || rows[budget / 2].equal);
        (in_use.all(|budget| domain.enforce(budget)) && domain.propagate()).then_some(domain)
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.truth[lit.index()]
    }

    #[inline]
    pub fn is_free(&self, var: Var) -> bool {
        !(self.holds(var.positive()) | self.holds(var.negative()))
    }

    pub fn free(&self) -> impl Iterator<Item = Var> + '_ {
        (0..self.problem.variables).map(Var::new).filter(|&var| self.is_free(var))
    }

    pub fn free_count(&self) -> usize {
        self.problem.variables - self.trail.len()
    }

    pub fn is_complete(&self) -> bool {
        self.free_count() == 0
    }

    pub fn budget(&self, budget: usize) -> i64 {
        self.budgets[budget]
    }

    /// The true literals, oldest first.
    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Names the present state, for [`Domain::undo`].
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// The solution that a complete domain stands for.
    pub fn solution(&self) -> Solution {
        Solution::Assignment(Assignment::from_fn(self.problem.variables, |var| self.holds(var.positive())))
    }

    /// Makes `lit` true, with all that follows. After `false`, a conflict, only `undo` may be called.
    pub fn assume(&mut self, lit: Lit) -> bool {
        self.set(lit) && self.propagate()
    }

    /// Sets each of `vars` that has a pure literal: one that can break no constraint, and `costs_nothing`. Some
    /// solution for every point of the front is left. False on a conflict.
    pub fn fix_pure_literals(
        &mut self,
        vars: impl Iterator<Item = Var>,
        costs_nothing: impl Fn(Lit) -> bool,
    ) -> bool {
        let problem = self.problem;
        let mut pure = vars
            .flat_map(|var| [var.negative(), var.positive()])
            .filter(|&lit| problem.is_harmless(lit) && costs_nothing(lit));
        pure.all(|lit| !self.is_free(lit.var()) || self.assume(lit))
    }

    pub fn undo(&mut self, mark: usize) {
        for lit in &self.trail[mark.min(self.spent)..self.spent] {
            for spend in &self.problem.spends[lit.index()] {
                self.budgets[spend.budget] += spend.amount;
            }
        }
        self.spent = self.spent.min(mark);
        self.trail.drain(mark..).for_each(|lit| self.truth[lit.index()] = false);
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.visits) / 2
    }

    #[inline]
    fn set(&mut self, lit: Lit) -> bool {
        if self.is_free(lit.var()) {
            self.truth[lit.index()] = true;
            self.trail.push(lit);
        }
        self.holds(lit)
    }

    fn propagate(&mut self) -> bool {
        let problem = self.problem;
        while let Some(&lit) = self.trail.get(self.spent) {
            self.spent += 1;
            let (spends, implied) = (&problem.spends[lit.index()], &problem.implied[lit.index()]);
            self.visits += (2 + spends.len() + implied.len()) as u64;
            // A literal is paid for in full even after a conflict, so that `undo` can refund it in full.
            let mut consistent = true;
            for spend in spends {
                self.budgets[spend.budget] -= spend.amount;
                if self.budgets[spend.budget] < self.heaviest[spend.budget / 2] {
                    consistent = consistent && self.enforce(spend.budget);
                }
            }
            if !(consistent && implied.iter().all(|&other| self.set(other))) {
                return false;
            }
        }
        true
    }

    /// Rules out whatever costs more than is left of a budget. False if it is overdrawn.
    fn enforce(&mut self, budget: usize) -> bool {
        let left = self.budgets[budget];
        if left < 0 {
            return false;
        }
        for term in self.problem.rows[budget / 2].terms.iter().take_while(|term| term.weight > left) {
            self.visits += 1;
            // A literal that is already set the other way has been paid for, or is about to be.
            self.set(if budget.is_multiple_of(2) { term.lit } else { !term.lit });
        }
        true
    }
}
