//! What MO-LNS learns as it goes: which rule of relaxation pays, how much to relax, and how long to search.
//!
//! The rules are not drawn by [`crate::heuristics::bandit::Bandit`], which shares out time. Here a rule's share of the
//! restarts follows its successes, and its record fades only when it is used, as in adaptive large neighbourhood search.
//! The same record counts the rule's uses and holds its size. Links and lessons replay these draws step by step.

use super::neighbourhood::Rule;
use super::restart::Outcome;
use crate::random::Random;

const FIRST_SIZE: usize = 8;
/// How much of a rule's record is kept at each use.
const MEMORY: f64 = 0.99;
/// Every rule is drawn at least this often, relative to the best.
const LEAST_SHARE: f64 = 0.1;
/// How much of the stagnation is left after a restart that finds a point.
const STAGNATION_DECAY: f64 = 0.7;
/// A deepened restart may spend this share of the stagnation.
const DEPTH_SHARE: f64 = 0.01;

struct Record {
    rule: Rule,
    /// Units to relax. It settles where half of the restarts finish within the conflict limit.
    size: f64,
    uses: f64,
    /// Fading sums over its restarts.
    successes: f64,
    ticks: f64,
}

/// The experience of one kind of restart, intensifying or diversifying.
pub struct Strategy {
    records: Vec<Record>,
    /// The record of the rule last drawn.
    drawn: usize,
    units: usize,
    least_limit: u64,
    deepen: bool,
    /// Conflicts spent, fading with each success: high when points have become rare.
    stagnation: f64,
}

impl Strategy {
    pub fn new(rules: &[Rule], units: usize, least_limit: u64, deepen: bool) -> Self {
        let size = units.div_ceil(2).min(FIRST_SIZE) as f64;
        let records = rules.iter().map(|&rule| Record { rule, size, uses: 0.0, successes: 0.0, ticks: 0.0 });
        Self { records: records.collect(), drawn: 0, units, least_limit, deepen, stagnation: 0.0 }
    }

    /// Draws a rule by its successes for the work done, once each has had a turn.
    pub fn draw(&mut self, random: &mut Random) -> Rule {
        let promises = self.records.iter().map(|record| (record.successes + 0.1) / record.ticks);
        self.drawn = self.records.iter().position(|record| record.uses == 0.0).unwrap_or_else(|| {
            let floor = LEAST_SHARE * promises.clone().fold(0.0, f64::max);
            random.weighted(promises.map(|promise| promise.max(floor))).unwrap_or(0)
        });
        self.records[self.drawn].rule
    }

    /// How many units the rule last drawn relaxes.
    pub fn size(&self) -> usize {
        self.records[self.drawn].size.round() as usize
    }

    pub fn conflict_limit(&self) -> u64 {
        self.least_limit.max(if self.deepen { (DEPTH_SHARE * self.stagnation) as u64 } else { 0 })
    }

    /// Whether points have become so rare that the conflict limit has grown.
    pub fn is_deepened(&self) -> bool {
        self.conflict_limit() > self.least_limit
    }

    /// Learns from a restart under the rule last drawn.
    pub fn adapt(&mut self, outcome: Outcome, ticks: u64) {
        let record = &mut self.records[self.drawn];
        record.uses += 1.0;
        let step = 1.0 + (0.5 / record.uses.sqrt()).max(0.03);
        let size = if outcome.exhausted { record.size * step } else { record.size / step };
        record.size = size.max(2.0).min(self.units as f64);
        record.successes = MEMORY * record.successes + f64::from(outcome.found > 0);
        record.ticks = MEMORY * record.ticks + 1.0 + ticks as f64;
        self.stagnation = (self.stagnation + outcome.conflicts as f64)
            * if outcome.found > 0 { STAGNATION_DECAY } else { 1.0 };
    }
}
