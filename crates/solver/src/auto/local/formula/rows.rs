//! The constraints during a search: how far each is from holding, and what that costs.

use super::network::{Network, Share, sign};
use crate::auto::local::subset::Subset;
use crate::model::{Assignment, Constraint, Formula, Lit};
use crate::search::Context;

/// What any violation counts for on top of its amount, in typical coefficients of its row, so that a
/// small one is not almost free.
const THRESHOLD: f64 = 0.2;
/// The share of what the weights have learnt that they keep from one episode to the next.
const RETENTION: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct RowState {
    /// The sum less the degree; 0 for a row that is not kept up.
    pub level: i64,
    /// -1 for an equality, else 0: a mask that makes a surplus count as a violation.
    strict: i64,
    weight: f64,
    /// The mean of its coefficients.
    typical: f64,
}

impl RowState {
    #[inline]
    pub fn violation(&self) -> i64 {
        (-self.level).max(self.level & self.strict)
    }

    #[inline]
    fn price(&self, violation: i64) -> f64 {
        if violation == 0 { 0.0 } else { self.weight * (violation as f64 + THRESHOLD * self.typical) }
    }

    /// Whether the sum can fall and the row still hold.
    pub fn has_slack(&self) -> bool {
        self.level > 0 && self.strict == 0
    }
}

#[derive(Default)]
pub struct Rows {
    rows: Vec<RowState>,
    pub violations: usize,
    /// The change in weighted violation since the last commit.
    pub penalty: f64,
    /// The rows that became violated or satisfied since the last commit, with repeats.
    pub toggled: Vec<u32>,
    /// The violated rows as of the last commit.
    pub violated: Subset,
    /// For each variable, its shares in rows that were lazy at first; empty until there is one.
    activated: Vec<Vec<Share>>,
}

impl Rows {
    pub async fn new(cx: &Context, network: &Network<'_>, values: &Assignment) -> Self {
        let mut rows = Self { violated: Subset::empty(network.is_skipped.len()), ..Self::default() };
        for (index, row) in network.formula.constraints().enumerate() {
            let typical = (row.weights.iter().sum::<i64>() as f64 / row.weights.len().max(1) as f64).max(1.0);
            let level = if network.is_skipped[index] { 0 } else { level(row, values) };
            rows.rows.push(RowState { level, strict: -i64::from(row.equal), weight: 1.0 / typical, typical });
            rows.note_violation(index as u32);
            cx.work(2 + row.lits.len() as u64).await;
        }
        rows.violations = rows.violated.members.len();
        rows
    }

    #[inline]
    pub fn row(&self, index: u32) -> &RowState {
        &self.rows[index as usize]
    }

    /// Starts to keep up a lazy row. No move may be in hand.
    pub fn activate(&mut self, formula: &Formula, values: &Assignment, index: u32) {
        let row = formula.constraint(index as usize);
        self.activated.resize(formula.variables(), Vec::new());
        for (var, share) in row.terms().map(|term| Share::entry(index as usize, term)) {
            self.activated[var as usize].push(share);
        }
        self.rows[index as usize].level = level(row, values);
        self.note_violation(index);
        self.violations = self.violated.members.len();
    }

    /// Accounts for `lit` becoming true, and returns how many rows that touched.
    #[inline]
    pub fn flip(&mut self, network: &Network, lit: Lit) -> usize {
        let index = lit.var().index();
        let (own, activated) =
            (network.rows.of(index), self.activated.get(index).map_or(&[][..], Vec::as_slice));
        for shares in [own, activated] {
            for share in shares {
                let row = &mut self.rows[share.sum as usize];
                let before = row.violation();
                row.level += sign(lit) * share.weight;
                let after = row.violation();
                if before | after != 0 {
                    self.penalty += row.price(after) - row.price(before);
                    if before == 0 || after == 0 {
                        self.violations =
                            self.violations + usize::from(before == 0) - usize::from(after == 0);
                        self.toggled.push(share.sum);
                    }
                }
            }
        }
        own.len() + activated.len()
    }

    /// Takes a flip out of the levels. The caller restores the totals, which it has saved.
    #[inline]
    pub fn unflip(&mut self, network: &Network, lit: Lit) {
        let index = lit.var().index();
        let shares =
            network.rows.of(index).iter().chain(self.activated.get(index).map_or(&[][..], Vec::as_slice));
        shares.for_each(|share| self.rows[share.sum as usize].level -= sign(lit) * share.weight);
    }

    pub fn commit(&mut self) {
        while let Some(row) = self.toggled.pop() {
            self.note_violation(row);
        }
        self.penalty = 0.0;
    }

    fn note_violation(&mut self, row: u32) {
        match (self.row(row).violation() > 0, self.violated.has(row as usize)) {
            (true, false) => self.violated.insert(row as usize),
            (false, true) => self.violated.remove(row as usize),
            _ => {}
        }
    }

    /// Multiplies the weights of the violated rows, or of some if they are many, and says of how many.
    pub fn raise_violated_weights(&mut self, factor: f64) -> usize {
        let stressed = &self.violated.members[..self.violated.members.len().min(256)];
        for &index in stressed {
            let row = &mut self.rows[index as usize];
            row.weight = (row.weight * factor).min(1e9 / row.typical);
        }
        stressed.len()
    }

    /// Scales the weights to a mean of 1, draws them a little towards it, and returns the former mean.
    pub fn relax_weights(&mut self) -> f64 {
        let total: f64 = self.rows.iter().map(|row| row.weight * row.typical).sum();
        let mean = if self.rows.is_empty() { 1.0 } else { total / self.rows.len() as f64 };
        for row in &mut self.rows {
            row.weight = RETENTION / mean * row.weight + (1.0 - RETENTION) / row.typical;
        }
        mean
    }
}

fn level(row: Constraint, values: &Assignment) -> i64 {
    row.terms().filter(|term| values.holds(term.lit)).map(|term| term.weight).sum::<i64>() - row.degree
}
