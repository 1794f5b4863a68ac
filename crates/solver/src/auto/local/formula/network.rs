//! A formula indexed by variable: what changes when each one flips.

use rustc_hash::FxHashMap;

use super::choices::Choices;
use super::lists::Lists;
use crate::model::{Formula, Linear, Lit, Term, Var};
use crate::search::Context;

/// A sum that a variable is in, and how much the sum rises when the variable becomes true.
#[derive(Clone, Copy)]
pub struct Share {
    pub sum: u32,
    pub weight: i64,
}

impl Share {
    /// The variable's index, and its share.
    pub fn entry(sum: usize, term: Term) -> (u32, Self) {
        let weight = if term.lit.is_positive() { term.weight } else { -term.weight };
        (term.lit.var().index() as u32, Self { sum: sum as u32, weight })
    }
}

/// A product of two literals that only the objectives' linear parts use is a *pair*. It is not kept as a
/// variable: it couples the slopes of its factors, so a trial move costs nothing for the pairs that it
/// leaves alone. The other products are flipped along with their factors.
pub struct Network<'a> {
    pub formula: &'a Formula,
    pub objectives: usize,
    pub choices: Choices<'a>,
    /// The variables that are not products.
    pub decisions: Vec<Var>,
    pub is_decision: Vec<bool>,
    /// For each constraint, whether it is a group or lazy, and so left out of `rows`.
    pub is_skipped: Vec<bool>,
    /// For each variable, its constraints.
    pub rows: Lists<Share>,
    /// For each variable, the sides of ratios: `2r` is the numerator of ratio `r`, `2r + 1` its denominator.
    pub sides: Lists<Share>,
    /// For each ratio, its objective and its sign there.
    pub ratios: Vec<(usize, f64)>,
    uses: Lists<(Var, Lit)>,
    /// For each variable, the variables that it is coupled with, and where in `couplings`.
    pub partners: Lists<(Var, u32)>,
    pair_starts: FxHashMap<(Var, Var), u32>,
    /// For each coupled couple of variables, each objective's coefficient of their product.
    pub couplings: Vec<i64>,
    /// For each variable and objective, the rise when the variable alone becomes true.
    pub slopes: Vec<i64>,
}

impl<'a> Network<'a> {
    pub async fn new(cx: &Context, formula: &'a Formula, deferred: &[u32]) -> Self {
        let (variables, objectives) = (formula.variables(), formula.objectives.len());
        let choices = Choices::new(cx, formula).await;
        let mut is_skipped = choices.is_group.clone();
        deferred.iter().for_each(|&row| is_skipped[row as usize] = true);
        let mut entries = Vec::new();
        for (index, row) in formula.constraints().enumerate().filter(|(index, _)| !is_skipped[*index]) {
            entries.extend(row.terms().map(|term| Share::entry(index, term)));
            cx.work(1 + row.lits.len() as u64).await;
        }
        let rows = Lists::deal(cx, variables, &entries).await;
        entries.clear();
        for (index, side) in ratio_sides(formula).enumerate() {
            entries.extend(side.terms.iter().map(|&term| Share::entry(index, term)));
            cx.work(1 + side.terms.len() as u64).await;
        }
        let (mut ratios, mut slopes) = (Vec::new(), vec![0; variables * objectives]);
        for (axis, objective) in formula.objectives.iter().enumerate() {
            ratios.extend(
                objective.ratios.iter().map(|_| (axis, if objective.axis.maximise { -1.0 } else { 1.0 })),
            );
            for (var, share) in objective.linear.terms.iter().map(|&term| Share::entry(axis, term)) {
                slopes[var as usize * objectives + axis] = share.weight;
            }
            cx.work(objective.linear.terms.len() as u64).await;
        }
        let mut is_decision = vec![true; variables];
        formula.products().iter().for_each(|product| is_decision[product.var.index()] = false);
        let mut network = Self {
            formula,
            objectives,
            choices,
            decisions: (0..variables).filter(|&index| is_decision[index]).map(Var::new).collect(),
            is_decision,
            is_skipped,
            rows,
            sides: Lists::deal(cx, variables, &entries).await,
            ratios,
            uses: Lists::new(),
            partners: Lists::new(),
            pair_starts: FxHashMap::default(),
            couplings: Vec::new(),
            slopes,
        };
        network.index_products(cx).await;
        network
    }

    async fn index_products(&mut self, cx: &Context) {
        let (mut uses, mut partners) = (Vec::new(), Vec::new());
        for product in self.formula.products() {
            let index = product.var.index();
            let is_constrained = !self.rows.of(index).is_empty() || !self.sides.of(index).is_empty();
            match *product.factors {
                [a, b] if !is_constrained && a.var() != b.var() => {
                    self.couple(product.var, [a, b], &mut partners)
                }
                _ => uses.extend(
                    product.factors.iter().map(|&lit| (lit.var().index() as u32, (product.var, lit))),
                ),
            }
            cx.work(5 + product.factors.len() as u64).await;
        }
        self.uses = Lists::deal(cx, self.formula.variables(), &uses).await;
        self.partners = Lists::deal(cx, self.formula.variables(), &partners).await;
    }

    /// Expands a pair, in which a negated factor is `1 − x`, into slopes and a coupling.
    fn couple(&mut self, product: Var, [a, b]: [Lit; 2], partners: &mut Vec<(u32, (Var, u32))>) {
        let width = self.objectives;
        let start = *self.pair_starts.entry((a.min(b).var(), a.max(b).var())).or_insert_with(|| {
            let start = self.couplings.len() as u32;
            self.couplings.resize(self.couplings.len() + width, 0);
            partners.extend(
                [(a, b), (b, a)].map(|(own, other)| (own.var().index() as u32, (other.var(), start))),
            );
            start
        });
        for axis in 0..width {
            let weight = self.slopes[product.index() * width + axis];
            self.couplings[start as usize + axis] += sign(a) * sign(b) * weight;
            for (own, _) in [(a, b), (b, a)].into_iter().filter(|(_, other)| !other.is_positive()) {
                self.slopes[own.var().index() * width + axis] += sign(own) * weight;
            }
        }
    }

    /// The products other than pairs that `var` is a factor of, and the factor.
    #[inline]
    pub fn uses_of(&self, var: Var) -> &[(Var, Lit)] {
        if self.uses.total() == 0 { &[] } else { self.uses.of(var.index()) }
    }

    /// Each objective's coefficient of the product of two variables, if they are coupled.
    #[inline]
    pub fn coupling(&self, a: Var, b: Var) -> Option<&[i64]> {
        let start = *self.pair_starts.get(&(a.min(b), a.max(b)))?;
        Some(&self.couplings[start as usize..][..self.objectives])
    }
}

/// The numerator and denominator of every ratio, in order.
pub fn ratio_sides(formula: &Formula) -> impl Iterator<Item = &Linear> {
    let ratios = formula.objectives.iter().flat_map(|objective| &objective.ratios);
    ratios.flat_map(|ratio| [&ratio.numerator, &ratio.denominator])
}

/// How a variable's value changes when `lit` becomes true.
#[inline]
pub fn sign(lit: Lit) -> i64 {
    if lit.is_positive() { 1 } else { -1 }
}
