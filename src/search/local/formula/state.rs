//! An assignment with its sums, costs and violations, on which moves are tried and then kept or undone.

use super::choices::FREE;
use super::network::{Network, ratio_sides, sign};
use crate::model::{Assignment, Lit, Var};
use crate::search::Context;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Row {
    /// The sum less the degree.
    pub level: i64,
    /// -1 for an equality, else 0: a mask that makes a surplus count as a violation.
    strict: i64,
    /// A violation costs `weight · (amount + threshold)`.
    weight: f64,
    threshold: f64,
}

impl Row {
    #[inline]
    pub fn violation(&self) -> i64 {
        (-self.level).max(self.level & self.strict)
    }

    pub fn is_equality(&self) -> bool {
        self.strict != 0
    }
}

/// A moment within a move, to which [`State::undo`] returns.
#[derive(Clone, Copy)]
pub struct Mark {
    flips: usize,
    toggled: usize,
    penalty: f64,
    pub violations: usize,
}

/// Exactly one literal of each group is true, always. Fields marked "settled" describe the assignment as
/// of the last [`State::commit`]; the others follow every flip.
pub struct State<'a> {
    pub network: &'a Network<'a>,
    /// The variables of pairs are not kept up.
    pub values: Assignment,
    pub rows: Vec<Row>,
    pub violations: usize,
    /// The change in weighted violation since the last commit.
    pub penalty: f64,
    /// The true literal of each group.
    pub holders: Vec<Lit>,
    /// The literals made true since the last commit, products included.
    pub trail: Vec<Lit>,
    /// The rows that became violated or satisfied since the last commit, with repeats.
    pub toggled: Vec<u32>,
    /// Settled: the violated rows, and each row's place among them.
    pub violated: Vec<u32>,
    places: Vec<u32>,
    /// Settled: for each column, the groups that choose it, and each group's column and place there.
    pub tenants: Vec<Vec<u32>>,
    tenancies: Vec<(u32, u32)>,
    /// Settled: for each variable and objective, the rise when the variable goes from false to true.
    slopes: Vec<i64>,
    linear: Vec<i64>,
    scales: Vec<f64>,
    sides: Vec<i64>,
    /// Each objective's sum of ratios. It gathers rounding errors until [`State::refresh`].
    fractions: Vec<f64>,
    /// For each product, how many of its factors are false.
    lacking: Vec<u32>,
    /// For each row, the inverse of a typical coefficient.
    units: Vec<f64>,
    /// Work done, in tenths of a tick.
    pub effort: u64,
}

impl<'a> State<'a> {
    /// Every variable false, but for the first literal of each group.
    pub async fn new(cx: &Context, network: &'a Network<'a>) -> Self {
        let (formula, choices) = (network.formula, &network.choices);
        let mut values = Assignment::new(formula.variables());
        formula.derive_products(&mut values);
        let mut lacking = vec![0; if network.uses.is_empty() { 0 } else { formula.variables() }];
        for product in formula.products().iter().filter(|_| !network.uses.is_empty()) {
            lacking[product.var.index()] =
                product.factors.iter().filter(|lit| lit.is_positive()).count() as u32;
        }
        let mut state = Self {
            network,
            rows: Vec::new(),
            violations: 0,
            penalty: 0.0,
            holders: choices.groups.iter().map(|lits| lits[0]).collect(),
            trail: Vec::new(),
            toggled: Vec::new(),
            violated: Vec::new(),
            places: vec![ABSENT; formula.constraints().len()],
            tenants: vec![Vec::new(); choices.columns],
            tenancies: (0..choices.groups.len() as u32).map(|group| (0, group)).collect(),
            slopes: network.slopes.clone(),
            linear: formula.objectives.iter().map(|objective| objective.linear.value(&values)).collect(),
            scales: formula.objectives.iter().map(|objective| 1.0 / objective.scale as f64).collect(),
            sides: ratio_sides(formula).map(|side| side.value(&values)).collect(),
            fractions: vec![0.0; network.objectives],
            lacking,
            units: Vec::new(),
            effort: 0,
            values,
        };
        state.tenants[0].extend(0..choices.groups.len() as u32);
        state.add_rows(cx).await;
        for lits in &choices.groups {
            for (index, &lit) in lits.iter().enumerate() {
                state.set(if index == 0 { lit } else { !lit });
            }
            state.rehouse(lits[0]);
            cx.work(state.take_ticks() + 1).await;
        }
        state.refresh();
        state
    }

    async fn add_rows(&mut self, cx: &Context) {
        for (index, row) in self.network.formula.constraints().enumerate() {
            let sum: i64 =
                row.terms().filter(|term| self.values.holds(term.lit)).map(|term| term.weight).sum();
            let total: f64 = row.weights.iter().map(|&weight| weight as f64).sum();
            let typical = (total / row.weights.len().max(1) as f64).max(1.0);
            let level = if self.network.choices.is_group[index] { 0 } else { sum - row.degree };
            let strict = -i64::from(row.equal);
            self.rows.push(Row { level, strict, weight: 1.0 / typical, threshold: 0.1 * typical });
            self.units.push(1.0 / typical);
            self.note_violation(index as u32);
            cx.work(2 + row.lits.len() as u64).await;
        }
        self.violations = self.violated.len();
    }

    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.effort) / 10
    }

    #[inline]
    pub fn write_costs(&self, costs: &mut [f64]) {
        for (((cost, &linear), scale), fraction) in
            costs.iter_mut().zip(&self.linear).zip(&self.scales).zip(&self.fractions)
        {
            *cost = linear as f64 * scale + fraction;
        }
    }

    /// Roughly how the weighted linear parts change if `lit` becomes true.
    #[inline]
    pub fn slope(&self, lit: Lit, weights: &[f64]) -> f64 {
        let slopes = &self.slopes[lit.var().index() * weights.len()..];
        let rises = weights
            .iter()
            .zip(slopes)
            .zip(&self.scales)
            .map(|((weight, &slope), scale)| weight * slope as f64 * scale);
        sign(lit) as f64 * rises.sum::<f64>()
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark {
            flips: self.trail.len(),
            toggled: self.toggled.len(),
            penalty: self.penalty,
            violations: self.violations,
        }
    }

    /// Makes true a false literal: that of a free variable, or one that stands in a group, in place of the holder.
    #[inline]
    pub fn choose(&mut self, lit: Lit) {
        let group = self.network.choices.slot(lit.var()).group;
        if group != FREE {
            let holder = std::mem::replace(&mut self.holders[group as usize], lit);
            self.flip(!holder);
        }
        self.flip(lit);
    }

    fn flip(&mut self, lit: Lit) {
        let (network, index, direction) = (self.network, lit.var().index(), sign(lit));
        let shares = network.rows.of(index);
        self.effort += 25 + 4 * shares.len() as u64;
        for share in shares {
            let row = &mut self.rows[share.sum as usize];
            let before = row.violation();
            row.level += direction * share.weight;
            let after = row.violation();
            if before | after != 0 {
                self.penalty += row.weight * (after - before) as f64;
                if before == 0 || after == 0 {
                    self.penalty += row.weight * if before == 0 { row.threshold } else { -row.threshold };
                    self.violations = self.violations + usize::from(before == 0) - usize::from(after == 0);
                    self.toggled.push(share.sum);
                }
            }
        }
        self.update_objectives(lit);
        self.trail.push(lit);
        if !network.uses.is_empty() {
            for &(product, factor) in network.uses.of(index) {
                let lacking = &mut self.lacking[product.index()];
                *lacking = if factor == lit { *lacking - 1 } else { *lacking + 1 };
                if *lacking == u32::from(factor != lit) {
                    self.flip(product.lit(factor == lit));
                }
                self.effort += 3;
            }
        }
    }

    /// Sets `lit` and accounts for it in the objectives, given that the trail is what went before it.
    #[inline]
    fn update_objectives(&mut self, lit: Lit) {
        let (network, index, direction) = (self.network, lit.var().index(), sign(lit));
        self.values.set(lit);
        for (sum, slope) in self.linear.iter_mut().zip(&self.slopes[index * network.objectives..]) {
            *sum += direction * slope;
        }
        if !network.couplings.is_empty() {
            self.effort += 5 * self.trail.len() as u64;
            for &earlier in &self.trail {
                for (sum, weight) in
                    self.linear.iter_mut().zip(network.coupling(earlier.var(), lit.var()).unwrap_or(&[]))
                {
                    *sum += direction * sign(earlier) * weight;
                }
            }
        }
        if !network.sides.is_empty() {
            for share in network.sides.of(index) {
                let ratio = share.sum as usize / 2;
                let before = self.quotient(ratio);
                self.sides[share.sum as usize] += direction * share.weight;
                let (axis, factor) = network.ratios[ratio];
                self.fractions[axis] += factor * (self.quotient(ratio) - before);
                self.effort += 8;
            }
        }
    }

    /// An infeasible assignment may leave a ratio undefined; it then counts as 0.
    #[inline]
    fn quotient(&self, ratio: usize) -> f64 {
        let (above, below) = (self.sides[2 * ratio], self.sides[2 * ratio + 1]);
        if below > 0 { above as f64 / below as f64 } else { 0.0 }
    }

    pub fn undo(&mut self, mark: Mark) {
        let network = self.network;
        while self.trail.len() > mark.flips {
            let Some(lit) = self.trail.pop() else { break };
            let (index, direction) = (lit.var().index(), sign(lit));
            for share in network.rows.of(index) {
                self.rows[share.sum as usize].level -= direction * share.weight;
            }
            self.update_objectives(!lit);
            let slot = network.choices.slot(lit.var());
            if slot.group != FREE && slot.lit != lit {
                self.holders[slot.group as usize] = slot.lit;
            }
            if !network.uses.is_empty() {
                for &(product, factor) in network.uses.of(index) {
                    let lacking = &mut self.lacking[product.index()];
                    *lacking = if factor == lit { *lacking + 1 } else { *lacking - 1 };
                }
            }
        }
        self.toggled.truncate(mark.toggled);
        (self.penalty, self.violations) = (mark.penalty, mark.violations);
    }

    pub fn commit(&mut self) {
        let (network, width) = (self.network, self.network.objectives);
        while let Some(lit) = self.trail.pop() {
            let partners = network.partners.of(lit.var().index());
            for &(partner, start) in partners {
                let slopes = &mut self.slopes[partner.index() * width..][..width];
                for (slope, weight) in slopes.iter_mut().zip(&network.couplings[start as usize..]) {
                    *slope = slope.wrapping_add(sign(lit) * weight);
                }
            }
            self.effort += 10 + 3 * partners.len() as u64;
            let group = network.choices.slot(lit.var()).group;
            if group != FREE {
                self.rehouse(self.holders[group as usize]);
            }
        }
        while let Some(row) = self.toggled.pop() {
            self.note_violation(row);
        }
        self.penalty = 0.0;
    }

    fn rehouse(&mut self, holder: Lit) {
        let slot = self.network.choices.slot(holder.var());
        let (column, place) = self.tenancies[slot.group as usize];
        if column != slot.column {
            let tenants = &mut self.tenants[column as usize];
            tenants.swap_remove(place as usize);
            if let Some(&moved) = tenants.get(place as usize) {
                self.tenancies[moved as usize].1 = place;
            }
            let tenants = &mut self.tenants[slot.column as usize];
            self.tenancies[slot.group as usize] = (slot.column, tenants.len() as u32);
            tenants.push(slot.group);
        }
    }

    fn note_violation(&mut self, row: u32) {
        match (self.rows[row as usize].violation() > 0, self.places[row as usize]) {
            (true, ABSENT) => {
                self.places[row as usize] = self.violated.len() as u32;
                self.violated.push(row);
            }
            (true, _) | (false, ABSENT) => {}
            (false, place) => {
                self.violated.swap_remove(place as usize);
                self.places[row as usize] = ABSENT;
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.places[moved as usize] = place;
                }
            }
        }
    }

    /// Makes `lit` true for good, whatever that does to its group.
    fn set(&mut self, lit: Lit) {
        if !self.values.holds(lit) {
            self.flip(lit);
            self.commit();
        }
    }

    /// Takes these variables' values from a solution, on the way to taking them all.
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

    pub fn refresh(&mut self) {
        self.fractions.fill(0.0);
        for (ratio, &(axis, factor)) in self.network.ratios.iter().enumerate() {
            self.fractions[axis] += factor * self.quotient(ratio);
        }
    }

    /// Multiplies the weights of the violated rows, or of a run of them if they are many.
    pub fn stress_violated(&mut self, factor: f64) {
        for &index in self.violated.iter().take(256) {
            let row = &mut self.rows[index as usize];
            row.weight = (row.weight * factor).min(1e9 * self.units[index as usize]);
            self.effort += 3;
        }
    }

    /// Scales the weights to a mean of 1, draws them a little towards it, and returns the former mean.
    pub fn relax_weights(&mut self) -> f64 {
        let total: f64 = self.rows.iter().zip(&self.units).map(|(row, unit)| row.weight / unit).sum();
        let mean = if self.rows.is_empty() { 1.0 } else { total / self.rows.len() as f64 };
        let keep = 0.7;
        for (row, unit) in self.rows.iter_mut().zip(&self.units) {
            row.weight = keep * row.weight / mean + (1.0 - keep) * unit;
        }
        self.effort += 4 * self.rows.len() as u64;
        mean
    }
}
