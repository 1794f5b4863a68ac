//! The soft clauses of WPM1 as cores split and relax them, and the weight threshold over them.

use crate::sorting::Sorting;
use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::model::{Linear, Lit, Term};
use crate::search::solver::Solver;

/// The diversity heuristic stops lowering the threshold once the clauses below it outnumber their distinct
/// weights by more than this factor.
const ALPHA: f64 = 1.25;

/// A variable that excuses one clause of one core.
pub struct Relaxation {
    pub lit: Lit,
    /// Counted from 1.
    pub core: usize,
    /// The objective term whose clause it excuses.
    pub term: usize,
    /// A later split has copied it into a second clause.
    pub shared: bool,
}

/// `base ∨ relaxations`, at a cost of `weight` if false.
#[derive(Clone)]
pub struct Soft {
    /// The objective term that it stems from; `base` is that term's negated literal.
    pub term: usize,
    pub base: Lit,
    /// Indices into [`Softs::relaxations`], oldest first.
    pub relaxations: Vec<usize>,
    /// Positive.
    pub weight: i64,
    /// Implies the clause. No two clauses have the same.
    selector: Lit,
}

pub struct Softs {
    pub clauses: Vec<Soft>,
    /// In order of their cores.
    pub relaxations: Vec<Relaxation>,
    pub cores: usize,
}

impl Softs {
    pub fn new(objective: &Linear) -> Self {
        let soft = |(term, &Term { weight, lit }): (usize, &Term)| Soft {
            term,
            base: !lit,
            relaxations: Vec::new(),
            weight,
            selector: !lit,
        };
        Self {
            clauses: objective.terms.iter().enumerate().map(soft).collect(),
            relaxations: Vec::new(),
            cores: 0,
        }
    }

    pub fn heaviest(&self) -> i64 {
        self.clauses.iter().map(|soft| soft.weight).max().unwrap_or(1)
    }

    /// What to assume so that the clauses of at least this weight hold, heaviest first.
    pub fn selectors(&self, threshold: i64) -> Vec<Lit> {
        let mut shown: Vec<&Soft> = self.clauses.iter().filter(|soft| soft.weight >= threshold).collect();
        shown.order_by_key(|soft| Reverse(soft.weight));
        shown.into_iter().map(|soft| soft.selector).collect()
    }

    /// The threshold that follows this one; `None` if no clause is below it.
    pub fn next_threshold(&self, threshold: i64, diversity: bool) -> Option<i64> {
        let mut below: Vec<i64> =
            self.clauses.iter().map(|soft| soft.weight).filter(|&weight| weight < threshold).collect();
        below.order_by(Ord::cmp);
        let mut levels: Vec<&[i64]> = below.chunk_by(|a, b| a == b).collect();
        let mut left = below.len();
        loop {
            let level = levels.pop()?;
            left -= level.len();
            if !diversity || left == 0 || left as f64 > ALPHA * levels.len() as f64 {
                return Some(level[0]);
            }
        }
    }

    /// The clauses that these selectors stand for, in the order of their terms.
    pub fn members(&self, selectors: &[Lit]) -> Vec<usize> {
        let selectors: FxHashSet<Lit> = selectors.iter().copied().collect();
        let mut members: Vec<usize> = (0..self.clauses.len())
            .filter(|&index| selectors.contains(&self.clauses[index].selector))
            .collect();
        members.order_by_key(|&index| self.clauses[index].term);
        members
    }

    /// Splits weight `least` off each clause of a core, into a copy with a fresh relaxation variable.
    /// Returns the copies; each takes the place of a clause that has no weight left.
    pub fn split(&mut self, solver: &mut Solver<'_>, core: &[usize], least: i64) -> Vec<usize> {
        self.cores += 1;
        let relax = |&index: &usize| {
            let (mut copy, excuse) = (self.clauses[index].clone(), solver.new_var().positive());
            let (selector, name) = (solver.new_var().positive(), relaxation_name(copy.term, self.cores));
            // Building on the old selector keeps all that the oracle has learned about it.
            solver.add_clause(&[!selector, copy.selector, excuse]);
            solver.label(excuse.var(), || name.clone());
            solver.label(selector.var(), || format!("[clause with {name}]"));
            solver.pin_phase(selector.var(), Some(false));
            copy.relaxations.push(self.relaxations.len());
            self.relaxations.push(Relaxation {
                lit: excuse,
                core: self.cores,
                term: copy.term,
                shared: false,
            });
            (copy.weight, copy.selector) = (least, selector);

            let original = &mut self.clauses[index];
            if original.weight == least {
                *original = copy;
                return index;
            }
            original.weight -= least;
            original.relaxations.iter().for_each(|&earlier| self.relaxations[earlier].shared = true);
            self.clauses.push(copy);
            self.clauses.len() - 1
        };
        core.iter().map(relax).collect()
    }

    /// The relaxation that the latest core gave to one of its copies.
    pub fn newest(&self, copy: usize) -> &Relaxation {
        let relaxations = &self.clauses[copy].relaxations;
        &self.relaxations[relaxations[relaxations.len() - 1]]
    }

    pub fn allow_exactly_one(&self, solver: &mut Solver<'_>, copies: &[usize]) {
        let lits: Vec<Lit> = copies.iter().map(|&copy| self.newest(copy).lit).collect();
        solver.add_at_least(lits.iter().map(|&lit| Term::new(1, !lit)), lits.len() as i64 - 1);
        solver.add_clause(&lits);
    }
}

impl Relaxation {
    pub fn name(&self) -> String {
        relaxation_name(self.term, self.core)
    }
}

/// `b₂³` excuses the second soft clause in the third core.
fn relaxation_name(term: usize, core: usize) -> String {
    let write = |number: usize, digits: &str| -> String {
        number.to_string().bytes().filter_map(|digit| digits.chars().nth(usize::from(digit - b'0'))).collect()
    };
    format!("b{}{}", write(term + 1, "₀₁₂₃₄₅₆₇₈₉"), write(core, "⁰¹²³⁴⁵⁶⁷⁸⁹"))
}
