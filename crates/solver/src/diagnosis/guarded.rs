//! An oracle in which each statement holds only while its selector is assumed, and the budget that pays for it.

use super::statements::Statements;
use crate::model::{Constraint, Lit, Product, Term};
use crate::search::{SLICE, Tuning};
use paretoscope_oracle::{Answer, Call, Oracle};

pub struct Budget<'a> {
    pub ticks_left: u64,
    pub go_on: &'a mut dyn FnMut() -> bool,
}

impl Budget<'_> {
    /// Says whether any is left.
    pub fn charge(&mut self, ticks: u64) -> bool {
        self.ticks_left = if (self.go_on)() { self.ticks_left.saturating_sub(16 + ticks) } else { 0 };
        self.ticks_left > 0
    }
}

pub struct Guarded {
    oracle: Oracle,
    /// The variables from this one on are the selectors, in the order of the statements.
    first_selector: usize,
    selectors: Vec<Lit>,
    /// Conflicts before cutting planes first take a turn.
    first_turn: u64,
}

impl Guarded {
    /// `None` if the budget does not even cover loading.
    pub fn load(statements: &Statements, tuning: Tuning, budget: &mut Budget) -> Option<Self> {
        let formula = &*statements.formula;
        let first_selector = formula.variables();
        let (mut oracle, first_turn) =
            (Oracle::new(first_selector, tuning.oracle), 4 * tuning.easy_conflicts);
        let selectors: Vec<Lit> = (0..statements.len()).map(|_| oracle.new_guard()).collect();
        selectors.iter().for_each(|selector| oracle.pin_phase(selector.var(), Some(false)));
        formula.products().iter().flat_map(Product::clauses).for_each(|clause| oracle.add_clause(&clause));
        let mut guarded = Self { oracle, first_selector, selectors, first_turn };
        for (index, (row, statement)) in statements.rows().enumerate() {
            guarded.add(row, statement.map(|number| guarded.selectors[number]));
            if index % 256 == 0 && !budget.charge(guarded.oracle.take_ticks()) {
                return None;
            }
        }
        Some(guarded)
    }

    fn add(&mut self, row: Constraint<'_>, selector: Option<Lit>) {
        if row.is_clause() {
            let clause: Vec<Lit> = row.lits.iter().copied().chain(selector.map(|lit| !lit)).collect();
            return self.oracle.add_clause(&clause);
        }
        let total: i64 = row.weights.iter().sum();
        let opposite = row.terms().map(|term| Term::new(term.weight, !term.lit));
        let sides = [(row.terms().collect::<Vec<_>>(), row.degree), (opposite.collect(), total - row.degree)];
        for (terms, degree) in sides.into_iter().take(1 + usize::from(row.equal)).filter(|side| side.1 > 0) {
            match selector {
                Some(selector) if degree > total => self.oracle.add_clause(&[!selector]),
                Some(selector) => self.oracle.add_at_least_if(selector, terms, degree),
                None => self.oracle.add_at_least(terms, degree),
            }
        }
    }

    /// Whether these statements can hold together, giving up when `reserve` ticks are left. Clause learning
    /// and cutting planes take turns of growing length, since a wrong model is often wrong by counting.
    pub fn solve(&mut self, members: &[usize], budget: &mut Budget, reserve: u64) -> Verdict {
        let assumptions: Vec<Lit> = members.iter().map(|&number| self.selectors[number]).collect();
        budget.charge(assumptions.len() as u64);
        self.oracle.set_assumptions(&assumptions);
        for turn in 0.. {
            self.oracle.learn_cutting_planes(turn % 2 == 1);
            self.oracle.begin(Call { core: true, ..Call::limited(self.first_turn << (turn / 2).min(40)) });
            let answer = loop {
                budget.charge(self.oracle.take_ticks());
                if budget.ticks_left <= reserve {
                    self.oracle.abandon();
                    return Verdict::Unknown;
                }
                if let Some(answer) = self.oracle.resume(SLICE.min(budget.ticks_left - reserve)) {
                    break answer;
                }
            };
            match answer {
                Answer::Satisfiable => return Verdict::CanHold,
                Answer::Unsatisfiable => return Verdict::Conflict(self.core()),
                Answer::Unknown => {}
            }
        }
        Verdict::Unknown
    }

    fn core(&self) -> Vec<usize> {
        let number = |selector: &Lit| selector.var().index() - self.first_selector;
        let mut core: Vec<usize> = self.oracle.core().iter().map(number).collect();
        core.sort_unstable();
        core
    }
}

/// What is known of some statements.
#[derive(PartialEq)]
pub enum Verdict {
    CanHold,
    /// These among them, in rising order, cannot hold together.
    Conflict(Vec<usize>),
    Unknown,
}
