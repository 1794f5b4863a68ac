//! An assignment on which moves are tried, and then committed or undone.

use super::choices::FREE;
use super::network::Network;
use super::rows::Rows;
use super::sums::Sums;
use crate::model::{Assignment, Lit, Var};
use crate::search::Context;

/// A moment within a move, to which [`State::undo`] returns.
#[derive(Clone, Copy)]
pub struct Mark {
    flips: usize,
    toggled: usize,
    penalty: f64,
    pub violations: usize,
}

/// Exactly one literal of each group is true, always.
pub struct State<'a> {
    pub network: &'a Network<'a>,
    /// The variables of pairs are not kept up.
    pub values: Assignment,
    pub rows: Rows,
    pub sums: Sums,
    /// The true literal of each group.
    pub chosen_options: Vec<Lit>,
    /// The literals made true since the last commit, products included.
    pub trail: Vec<Lit>,
    /// As of the last commit: for each column, the groups that choose it; and each group's column and
    /// place there.
    pub groups_by_column: Vec<Vec<u32>>,
    group_places: Vec<(u32, u32)>,
    /// For each product, how many of its factors are false.
    false_factors: Vec<u32>,
    /// Work done, in tenths of a tick.
    pub effort: u64,
}

impl<'a> State<'a> {
    /// Every variable false, except that each group makes its first choice.
    pub async fn new(cx: &Context, network: &'a Network<'a>) -> Self {
        let (formula, choices) = (network.formula, &network.choices);
        let (mut values, mut false_factors) =
            (Assignment::new(formula.variables()), vec![0; formula.variables()]);
        formula.derive_products(&mut values);
        for product in formula.products() {
            false_factors[product.var.index()] =
                product.factors.iter().map(|lit| u32::from(lit.is_positive())).sum();
        }
        let mut state = Self {
            network,
            rows: Rows::new(cx, network, &values).await,
            sums: Sums::new(network, &values),
            values,
            chosen_options: choices.groups.iter().map(|lits| lits[0]).collect(),
            trail: Vec::new(),
            groups_by_column: vec![Vec::new(); choices.columns],
            group_places: (0..choices.groups.len() as u32).map(|group| (0, group)).collect(),
            false_factors,
            effort: 0,
        };
        state.groups_by_column[0].extend(0..choices.groups.len() as u32);
        for lits in &choices.groups {
            for lit in [lits[0]].into_iter().chain(lits[1..].iter().map(|&lit| !lit)) {
                if !state.values.holds(lit) {
                    state.flip(lit);
                    state.commit();
                }
            }
            state.update_column(lits[0]);
            cx.work(state.take_ticks() + 1).await;
        }
        state
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.effort) / 10
    }

    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.rows.violations == 0
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        let Rows { penalty, violations, .. } = self.rows;
        Mark { flips: self.trail.len(), toggled: self.rows.toggled.len(), penalty, violations }
    }

    /// Makes a false literal true: that of a free variable, or one of a group, in place of its holder.
    #[inline]
    pub fn choose(&mut self, lit: Lit) {
        let group = self.network.choices.slot(lit.var()).group;
        if group != FREE {
            let option = std::mem::replace(&mut self.chosen_options[group as usize], lit);
            self.flip(!option);
        }
        self.flip(lit);
    }

    fn flip(&mut self, lit: Lit) {
        let network = self.network;
        let effort = 30 + 6 * self.rows.flip(network, lit) + self.sums.flip(network, &self.trail, lit);
        self.effort += effort as u64;
        self.values.set(lit);
        self.trail.push(lit);
        for &(product, factor) in network.uses_of(lit.var()) {
            let false_factors = &mut self.false_factors[product.index()];
            *false_factors = if factor == lit { *false_factors - 1 } else { *false_factors + 1 };
            if *false_factors == u32::from(factor != lit) {
                self.flip(product.lit(factor == lit));
            }
            self.effort += 3;
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        let network = self.network;
        for lit in self.trail.drain(mark.flips..).rev() {
            self.rows.unflip(network, lit);
            self.sums.flip_ratios(network, !lit);
            self.values.set(!lit);
            let slot = network.choices.slot(lit.var());
            if slot.group != FREE && slot.lit != lit {
                self.chosen_options[slot.group as usize] = slot.lit;
            }
            for &(product, factor) in network.uses_of(lit.var()) {
                let false_factors = &mut self.false_factors[product.index()];
                *false_factors = if factor == lit { *false_factors + 1 } else { *false_factors - 1 };
            }
        }
        self.rows.toggled.truncate(mark.toggled);
        (self.rows.penalty, self.rows.violations) = (mark.penalty, mark.violations);
    }

    pub fn commit(&mut self) {
        self.effort += self.sums.commit(self.network, &self.trail) as u64;
        self.rows.commit();
        while let Some(lit) = self.trail.pop() {
            let group = self.network.choices.slot(lit.var()).group;
            if group != FREE {
                self.update_column(self.chosen_options[group as usize]);
            }
        }
    }

    fn update_column(&mut self, option: Lit) {
        let slot = self.network.choices.slot(option.var());
        let (column, place) = self.group_places[slot.group as usize];
        if column != slot.column {
            let groups_by_column = &mut self.groups_by_column[column as usize];
            groups_by_column.swap_remove(place as usize);
            if let Some(&moved) = groups_by_column.get(place as usize) {
                self.group_places[moved as usize].1 = place;
            }
            let groups_by_column = &mut self.groups_by_column[slot.column as usize];
            self.group_places[slot.group as usize] = (slot.column, groups_by_column.len() as u32);
            groups_by_column.push(slot.group);
        }
    }

    /// Takes these decision variables' values from a solution, on the way to taking them all.
    pub fn copy(&mut self, solution: &Assignment, vars: &[Var]) {
        for &var in vars {
            let (lit, slot) = (var.lit(solution.value(var)), self.network.choices.slot(var));
            if !self.values.holds(lit) && (slot.group == FREE || slot.lit == lit) {
                self.choose(lit);
                self.commit();
            }
        }
        self.effort += 2 * vars.len() as u64;
    }
}
