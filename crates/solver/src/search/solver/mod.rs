//! The oracle as algorithms use it: loaded with a formula, metered, and open to view in class.

mod bounds;
mod demands;
mod inside;
mod play;
mod subject;
mod wording;

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

pub use bounds::Bounds;
pub use play::Request;
pub use play::playable;
pub use subject::Subject;
pub use wording::{hard_constraints, vm_name};

use super::{Context, SLICE};
use crate::model::{Assignment, Formula, Lit, Solution, Var};
use crate::trace::{describe_list, describe_series};
use paretoscope_oracle::{Answer, Call, NoSubtour, Oracle};

/// Oracle calls are recorded for the class on formulas with at most this many variables.
const MAX_SHOWN_VARIABLES: usize = 64;

/// An oracle whose first variables are those of `formula`.
pub struct Solver<'a> {
    pub cx: &'a Context,
    pub formula: &'a Formula,
    oracle: Oracle,
    spent: u64,
    /// What the formula encodes, if it is not the instance itself.
    pub subject: Option<&'a Subject<'a>>,
    labels: FxHashMap<Var, String>,
    /// For a student who plays the oracle: the objective and limit of each bound, the blocking clauses, and the
    /// latest model.
    limits: FxHashMap<Var, (usize, i64)>,
    blocking: Vec<Vec<Lit>>,
    latest: Option<Assignment>,
}

impl<'a> Solver<'a> {
    /// Loads the formula's constraints, and the run's limits on its linear objectives.
    pub async fn load(cx: &'a Context, formula: &'a Formula) -> Self {
        let mut solver = Self::load_without_limits(cx, formula).await;
        for (index, objective) in formula.objectives.iter().enumerate() {
            if let Some(most) = cx.scope.most_load(index, objective) {
                let total = objective.linear.greatest() - objective.linear.constant;
                solver.add_at_least(objective.linear.negated().terms, total.saturating_sub(most));
                solver.settle().await;
            }
        }
        solver
    }

    pub async fn load_without_limits(cx: &'a Context, formula: &'a Formula) -> Self {
        let mut solver = Self {
            cx,
            formula,
            oracle: Oracle::new(formula.variables(), cx.tuning.oracle),
            spent: 0,
            subject: None,
            labels: FxHashMap::default(),
            limits: FxHashMap::default(),
            blocking: Vec::new(),
            latest: None,
        };
        for product in formula.products() {
            product.add_to(&mut solver);
            solver.settle().await;
        }
        for constraint in formula.constraints() {
            constraint.add_to(&mut solver);
            solver.settle().await;
        }
        if let Some(circuit) = &formula.circuit {
            solver.set_propagator(NoSubtour::new(circuit));
            cx.work(circuit.edges.len() as u64).await;
        }
        solver
    }

    /// Makes one call, giving way as it goes. The next trace point shows its inside, on small formulas.
    pub async fn solve(&mut self, call: Call) -> Answer {
        self.solve_within(call, u64::MAX).await
    }

    /// Like [`Solver::solve`], but the answer is unknown after about `ticks` ticks.
    pub async fn solve_within(&mut self, call: Call, ticks: u64) -> Answer {
        self.cx.count_call().await;
        if self.cx.is_tracing() && self.is_small() {
            self.start_recording();
        }
        let deadline = self.spent.saturating_add(ticks);
        self.begin(call);
        loop {
            let slice = (deadline - self.spent).min(SLICE / 4);
            let answer = self.resume(slice);
            self.settle().await;
            if answer.is_some() || self.spent >= deadline {
                self.show_inside();
                if answer == Some(Answer::Satisfiable) && self.is_playable() {
                    self.latest = Some(self.model(self.formula.variables()));
                }
                return answer.unwrap_or_else(|| self.abandon());
            }
        }
    }

    /// Passes the oracle's work on to the meter, and gives way if the slice is spent.
    pub async fn settle(&mut self) {
        let ticks = 4 + self.take_ticks();
        self.spent += ticks;
        self.cx.work(ticks).await;
    }

    /// The ticks that this solver has used, whatever other engines did in between.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// The model just found, on the formula's variables.
    pub fn assignment(&self) -> Assignment {
        self.cx.charge(self.formula.variables() as u64 / 8);
        self.model(self.formula.variables())
    }

    /// Offers the model just found, when the formula is the instance itself. True if it is new on the front.
    pub fn offer_model(&self) -> bool {
        self.cx.offer(Solution::Assignment(self.assignment()))
    }

    fn is_small(&self) -> bool {
        self.formula.variables() <= MAX_SHOWN_VARIABLES
    }

    /// Names a variable that an algorithm added, for the class.
    pub fn label(&mut self, var: Var, label: impl FnOnce() -> String) {
        if self.is_small() {
            self.labels.insert(var, label());
        }
    }

    pub fn describe(&self, lit: Lit) -> String {
        match self.labels.get(&lit.var()) {
            Some(label) if lit.is_positive() => label.clone(),
            Some(label) => format!("¬{label}"),
            None => match self.subject {
                Some(Subject::Vmc(vmc, encoded)) => wording::placement_literal(vmc, encoded, lit),
                _ => None,
            }
            .unwrap_or_else(|| self.formula.describe(lit)),
        }
    }

    /// A list of literals for a sentence or a panel, cut short if it is long.
    pub fn describe_all(&self, lits: &[Lit], separator: &str) -> String {
        describe_series(lits.iter().map(|&lit| self.describe(lit)), separator)
    }

    /// The same in words: `a, b and c`, or with the `conjunction` "or".
    pub fn describe_list(&self, lits: &[Lit], conjunction: &str) -> String {
        describe_list(lits.iter().map(|&lit| self.describe(lit)), conjunction)
    }
}

impl Deref for Solver<'_> {
    type Target = Oracle;

    fn deref(&self) -> &Oracle {
        &self.oracle
    }
}

impl DerefMut for Solver<'_> {
    fn deref_mut(&mut self) -> &mut Oracle {
        &mut self.oracle
    }
}
