//! The clauses under presolve, with where each literal occurs.

use crate::model::{Constraint, Formula, Lit, Var};
use crate::search::Context;

pub type ClauseId = u32;

#[derive(Clone, Copy)]
struct Header {
    start: u32,
    /// Zero once the clause is deleted.
    length: u32,
    /// A bit for each variable, by its number modulo 64.
    signature: u64,
}

/// Invariant, after [`Clauses::propagate`]: each live clause has two or more literals, and none is fixed.
#[derive(Default)]
pub struct Clauses {
    lits: Vec<Lit>,
    headers: Vec<Header>,
    /// By literal. Deleted clauses leave only when the list is next asked for.
    occurrences: Vec<Vec<ClauseId>>,
    /// By literal: the number of live clauses that have it.
    counts: Vec<u32>,
    truths: Vec<bool>,
    unpropagated: Vec<Lit>,
    /// New or shortened clauses, which may subsume others.
    pub fresh: Vec<ClauseId>,
    /// The original's other constraints, by index, and for each variable whether they or an objective have it.
    pub rows: Vec<usize>,
    pub frozen: Vec<bool>,
    /// By variable: it has lost a clause since it was last tried for elimination.
    pub touched: Vec<bool>,
    /// By literal; all false between uses.
    marks: Vec<bool>,
    is_refuted: bool,
    pub ticks: u64,
}

fn signature(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |bits, lit| bits | 1 << (lit.var().index() % 64))
}

impl Clauses {
    pub async fn of(cx: &Context, formula: &Formula) -> Self {
        let variables = formula.variables();
        let mut clauses = Self {
            occurrences: vec![Vec::new(); 2 * variables],
            counts: vec![0; 2 * variables],
            truths: vec![false; 2 * variables],
            frozen: vec![false; variables],
            touched: vec![true; variables],
            marks: vec![false; 2 * variables],
            ..Self::default()
        };
        for term in formula.objectives.iter().flat_map(|objective| &objective.linear.terms) {
            clauses.frozen[term.lit.var().index()] = true;
        }
        for product in formula.products() {
            let lit = product.var.positive();
            product.factors.iter().for_each(|&factor| clauses.add(&[!lit, factor]));
            let mut all: Vec<Lit> = product.factors.iter().map(|&factor| !factor).chain([lit]).collect();
            all.sort_unstable();
            all.dedup();
            if all.windows(2).all(|pair| pair[0] != !pair[1]) {
                clauses.add(&all);
            }
            clauses.settle(cx).await;
        }
        for (index, row) in formula.constraints().enumerate() {
            if row.is_clause() {
                clauses.add(row.lits);
            } else {
                clauses.rows.push(index);
            }
            clauses.settle(cx).await;
        }
        for index in std::mem::take(&mut clauses.rows) {
            let row = formula.constraint(index);
            if !clauses.absorb(row) {
                row.lits.iter().for_each(|lit| clauses.frozen[lit.var().index()] = true);
                clauses.rows.push(index);
            }
            clauses.settle(cx).await;
        }
        clauses
    }

    /// Fixes what a constraint forces. True if the rest of it is satisfied, or could be added as a clause.
    fn absorb(&mut self, row: Constraint<'_>) -> bool {
        self.ticks += 2 * row.lits.len() as u64;
        let possible = row.terms().filter(|term| !self.is_true(!term.lit));
        let slack = possible.map(|term| term.weight).sum::<i64>() - row.degree;
        let (mut open, mut degree) = (Vec::new(), row.degree);
        for term in row.terms() {
            if term.weight > slack && !self.is_true(!term.lit) {
                self.fix(term.lit);
            }
            if self.is_true(term.lit) {
                degree -= term.weight;
            } else if !self.is_true(!term.lit) {
                open.push(term);
            }
        }
        let is_clause = !row.equal && open.iter().all(|term| term.weight >= degree);
        if is_clause && degree > 0 {
            self.add(&open.iter().map(|term| term.lit).collect::<Vec<_>>());
        }
        is_clause
    }

    /// Propagates, and passes the work on to the meter.
    pub async fn settle(&mut self, cx: &Context) {
        while let Some(lit) = self.unpropagated.pop() {
            self.propagate(lit);
            cx.work(std::mem::take(&mut self.ticks)).await;
        }
        cx.work(1 + std::mem::take(&mut self.ticks)).await;
    }

    fn propagate(&mut self, lit: Lit) {
        self.take_occurrences(lit).into_iter().for_each(|id| self.delete(id));
        self.take_occurrences(!lit).into_iter().for_each(|id| self.shorten(id, !lit));
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.truths[lit.index()]
    }

    pub fn count(&self, lit: Lit) -> usize {
        self.counts[lit.index()] as usize
    }

    pub fn is_in_use(&self, var: Var) -> bool {
        let lits = [var.positive(), var.negative()];
        lits.iter().all(|&lit| !self.is_true(lit))
            && (self.frozen[var.index()] || lits.iter().any(|&lit| self.count(lit) > 0))
    }

    /// Empty if the clause is deleted.
    pub fn get(&self, id: ClauseId) -> &[Lit] {
        let Header { start, length, .. } = self.headers[id as usize];
        &self.lits[start as usize..(start + length) as usize]
    }

    /// False if `larger` lacks a variable of `smaller`, as far as that is quick to see.
    pub fn may_contain(&self, larger: ClauseId, smaller: ClauseId) -> bool {
        let (larger, smaller) = (self.headers[larger as usize], self.headers[smaller as usize]);
        larger.length >= smaller.length && smaller.signature & !larger.signature == 0
    }

    /// With the empty clause, if that follows.
    pub fn live(&self) -> impl Iterator<Item = &[Lit]> {
        let all = (0..self.headers.len()).map(|id| self.get(id as ClauseId));
        all.filter(|lits| !lits.is_empty()).chain(self.is_refuted.then_some(&[][..]))
    }

    /// Appends the live clauses that have `lit`.
    pub fn list_occurrences(&mut self, lit: Lit, out: &mut Vec<ClauseId>) {
        let list = &mut self.occurrences[lit.index()];
        self.ticks += 2 + list.len() as u64 / 4;
        if list.len() > self.counts[lit.index()] as usize {
            list.retain(|&id| self.headers[id as usize].length > 0);
        }
        out.extend_from_slice(list);
    }

    fn take_occurrences(&mut self, lit: Lit) -> Vec<ClauseId> {
        let mut list = std::mem::take(&mut self.occurrences[lit.index()]);
        list.retain(|&id| self.headers[id as usize].length > 0);
        list
    }

    pub fn is_marked(&self, lit: Lit) -> bool {
        self.marks[lit.index()]
    }

    pub fn set_marks(&mut self, id: ClauseId, mark: bool) {
        let Header { start, length, .. } = self.headers[id as usize];
        self.lits[start as usize..(start + length) as usize]
            .iter()
            .for_each(|lit| self.marks[lit.index()] = mark);
        self.ticks += 1 + u64::from(length) / 4;
    }

    /// Adds a clause over distinct variables.
    pub fn add(&mut self, lits: &[Lit]) {
        self.ticks += 4 + 3 * lits.len() as u64;
        if lits.iter().any(|&lit| self.is_true(lit)) {
            return;
        }
        let (id, start) = (self.headers.len() as ClauseId, self.lits.len());
        self.lits.extend(lits.iter().filter(|&&lit| !self.truths[(!lit).index()]));
        let open = &self.lits[start..];
        match *open {
            [] => self.is_refuted = true,
            [unit] => self.fix(unit),
            _ => {
                for lit in open {
                    self.occurrences[lit.index()].push(id);
                    self.counts[lit.index()] += 1;
                }
                self.headers.push(Header {
                    start: start as u32,
                    length: open.len() as u32,
                    signature: signature(open),
                });
                self.fresh.push(id);
            }
        }
    }

    fn fix(&mut self, lit: Lit) {
        if self.is_true(!lit) {
            self.is_refuted = true;
        } else if !std::mem::replace(&mut self.truths[lit.index()], true) {
            self.unpropagated.push(lit);
        }
    }

    pub fn delete(&mut self, id: ClauseId) {
        let header = &mut self.headers[id as usize];
        let (start, length) = (header.start as usize, std::mem::take(&mut header.length) as usize);
        for lit in &self.lits[start..start + length] {
            self.counts[lit.index()] -= 1;
            self.touched[lit.var().index()] = true;
        }
        self.ticks += 2 + length as u64;
    }

    /// Takes `lit` out of a live clause.
    pub fn shorten(&mut self, id: ClauseId, lit: Lit) {
        let header = &mut self.headers[id as usize];
        let lits = &mut self.lits[header.start as usize..][..header.length as usize];
        let place = lits.iter().position(|&other| other == lit).expect("it occurs there");
        lits.copy_within(place + 1.., place);
        header.length -= 1;
        header.signature = signature(&lits[..header.length as usize]);
        self.counts[lit.index()] -= 1;
        self.touched[lit.var().index()] = true;
        let list = &mut self.occurrences[lit.index()];
        self.ticks += 4 + (lits.len() + list.len()) as u64 / 4;
        list.retain(|&other| other != id);
        if let [unit] = *self.get(id) {
            self.delete(id);
            self.fix(unit);
        } else {
            self.fresh.push(id);
        }
    }
}
