//! The soft literals of the objectives, their strata, and the random order in which strata are taken.

use crate::model::{Formula, Linear, Lit, Objective};
use crate::random::Random;
use crate::settings::{Partitioning, Ratios, Settings};
use crate::sorting::Sorting;

/// A literal that we would like to be true, and what its being false costs in the file's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Soft {
    /// The literal.
    pub lit: Lit,
    /// What its being false costs.
    pub weight: f64,
}

/// The soft literals of one objective or, under SPLIT, of one side of one of its ratios.
pub struct SoftSet {
    pub name: String,
    pub objective: usize,
    /// How likely that objective's next stratum is to be chosen, and how many sets share this.
    pub weight: f64,
    pub parts: usize,
    /// Heaviest first, within and across strata.
    pub strata: Vec<Vec<Soft>>,
}

/// Names a stratum by its set and its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StratumId {
    pub set: usize,
    pub index: usize,
}

fn softs(linear: &Linear, scale: i64, minimise: bool) -> Vec<Soft> {
    let lit = |paid: Lit| if minimise { !paid } else { paid };
    linear
        .terms
        .iter()
        .map(|term| Soft { lit: lit(term.lit), weight: term.weight as f64 / scale as f64 })
        .collect()
}

/// Division reduction: a ratio can only improve if its numerator falls or its denominator rises.
fn reduction_product(objective: &Objective, denominators: bool) -> Vec<(String, Vec<Soft>)> {
    let (name, minimise) = (&objective.axis.name, !objective.axis.maximise);
    let mut parts = vec![(name.clone(), softs(&objective.linear, objective.scale, true))];
    for (ratio, number) in objective.ratios.iter().zip(1..) {
        parts.push((format!("{name}, numerator {number}"), softs(&ratio.numerator, ratio.scale, minimise)));
        if denominators {
            parts.push((
                format!("{name}, denominator {number}"),
                softs(&ratio.denominator, ratio.scale, !minimise),
            ));
        }
    }
    parts.retain(|(_, softs)| !softs.is_empty());
    parts
}

/// An objective's soft literals as one set (MERGE), heaviest first. A repeated literal adds up its weights.
pub fn merged(objective: &Objective, ratios: Ratios) -> Vec<Soft> {
    let parts = reduction_product(objective, ratios != Ratios::Approximate);
    let mut all: Vec<Soft> = parts.into_iter().flat_map(|(_, softs)| softs).collect();
    all.order_by_key(|soft| soft.lit);
    all.dedup_by(|repeat, first| {
        first.weight += if repeat.lit == first.lit { repeat.weight } else { 0.0 };
        repeat.lit == first.lit
    });
    heaviest_first(all)
}

fn heaviest_first(mut softs: Vec<Soft>) -> Vec<Soft> {
    softs.order_by(|a, b| b.weight.total_cmp(&a.weight));
    softs
}

/// Cuts a sorted set into strata. Equal weights never straddle two.
pub fn partition(softs: &[Soft], settings: &Settings) -> Vec<Vec<Soft>> {
    let (mut strata, mut current, mut weights) = (Vec::new(), Vec::new(), 0.0);
    for equals in softs.chunk_by(|a, b| a.weight == b.weight) {
        current.extend_from_slice(equals);
        weights += 1.0;
        let good = match settings.partitioning {
            Partitioning::Lwr => current.len() as f64 / weights > settings.beta,
            Partitioning::Fixed => settings.partitions * current.len() as u64 >= softs.len() as u64,
        };
        if good {
            strata.push(std::mem::take(&mut current));
            weights = 0.0;
        }
    }
    strata.extend((!current.is_empty()).then_some(current));
    strata
}

/// Without stratification each objective is one set with one stratum.
pub fn soft_sets(formula: &Formula, settings: &Settings, stratified: bool) -> Vec<SoftSet> {
    let mut sets = Vec::new();
    for (index, objective) in formula.objectives.iter().enumerate() {
        let parts = match settings.ratios {
            Ratios::Split if stratified => reduction_product(objective, true),
            ratios => vec![(objective.axis.name.clone(), merged(objective, ratios))],
        };
        let (weight, count) = (*settings.objective_weights.get(index).unwrap_or(&1.0), parts.len());
        for (name, softs) in parts.into_iter().filter(|(_, softs)| !softs.is_empty()) {
            let strata = if stratified { partition(&heaviest_first(softs), settings) } else { vec![softs] };
            sets.push(SoftSet { name, objective: index, weight, parts: count, strata });
        }
    }
    sets
}

/// A random interleaving that keeps each set's strata in order. Sets of weight 0 come last.
pub fn interleave(sets: &[SoftSet], random: &mut Random) -> Vec<StratumId> {
    let mut pending: Vec<StratumId> = (0..sets.len()).map(|set| StratumId { set, index: 0 }).collect();
    let mut order = Vec::new();
    while !pending.is_empty() {
        let drawn =
            random.weighted(pending.iter().map(|next| sets[next.set].weight / sets[next.set].parts as f64));
        let chosen = drawn.unwrap_or_else(|| random.below(pending.len()));
        order.push(pending[chosen]);
        pending[chosen].index += 1;
        if pending[chosen].index == sets[pending[chosen].set].strata.len() {
            pending.remove(chosen);
        }
    }
    order
}
