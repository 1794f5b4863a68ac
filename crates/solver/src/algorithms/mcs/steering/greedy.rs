//! Hints for a formula: the soft literals by what they gain in the round's direction for the room that they take
//! from the constraints. The oracle grants them in that order, as far as they fit.

use super::planner::HINT_ARMS;
use crate::algorithms::mcs::soft::{self, Soft};
use crate::heuristics::direction::Direction;
use crate::heuristics::efficiency::SlackShares;
use crate::model::{Formula, Lit, Solution, Var};
use crate::random::Random;
use crate::search::Context;
use crate::settings::Ratios;
use crate::sorting::Sorting;

/// For each arm: the share by which a literal's merit may fall at random, and whether the hint stays close to the
/// round's starting solution.
const ARMS: [(f64, bool); HINT_ARMS] = [(0.03, false), (0.25, false), (0.25, true)];
/// A hint that stays close to a solution asks for up to this many literals that the solution lacks.
const MOST_CHANGES: usize = 3;

pub struct Greedy {
    /// By objective.
    softs: Vec<Vec<Soft>>,
    slack_shares: SlackShares,
    /// By variable: its literal in an exactly-one group. Those are chosen cheapest first.
    choices: Vec<Option<Lit>>,
}

impl Greedy {
    pub fn new(cx: &Context, formula: &Formula, ratios: Ratios) -> Self {
        let mut slack_shares = SlackShares::new(formula.variables());
        formula.constraints().for_each(|row| slack_shares.add(row.terms(), row.degree));
        let mut choices = vec![None; formula.variables()];
        cx.structure().choices(formula).for_each(|lit| choices[lit.var().index()] = Some(lit));
        cx.charge(formula.terms() as u64);
        let softs = formula.objectives.iter().map(|objective| soft::merged(objective, ratios)).collect();
        Self { softs, slack_shares, choices }
    }

    pub fn typical_extents(&self) -> Vec<f64> {
        let total = |softs: &Vec<Soft>| softs.iter().map(|soft| soft.weight).sum::<f64>();
        self.softs.iter().map(|softs| (total(softs) / 4.0).max(1e-9)).collect()
    }

    /// The work for one hint.
    pub fn ticks(&self) -> u64 {
        (6 * self.choices.len() + self.softs.iter().map(Vec::len).sum::<usize>() / 2) as u64
    }

    pub fn hint(
        &self,
        direction: &Direction,
        start: Option<&Solution>,
        arm: usize,
        random: &mut Random,
    ) -> Vec<Lit> {
        let (noise, stays_close) = ARMS[arm];
        let preferred = self.by_merit(direction, noise, random);
        let (Some(Solution::Assignment(start)), true) = (start, stays_close) else { return preferred };
        let (kept, mut lacking): (Vec<Lit>, Vec<Lit>) = preferred.iter().partition(|&&lit| start.holds(lit));
        let mut hint = Vec::new();
        for _ in 0..lacking.len().min(1 + random.below(MOST_CHANGES)) {
            // Mostly one of the best.
            let place = lacking.len() as f64 * random.unit() * random.unit() * random.unit();
            hint.push(lacking.remove(place as usize));
        }
        hint.extend(kept.into_iter().chain(lacking));
        hint
    }

    fn by_merit(&self, direction: &Direction, noise: f64, random: &mut Random) -> Vec<Lit> {
        let mut gains = vec![0.0; self.choices.len()];
        for (softs, weight) in self.softs.iter().zip(&direction.weights) {
            for soft in softs {
                gains[soft.lit.var().index()] +=
                    weight * if soft.lit.is_positive() { soft.weight } else { -soft.weight };
            }
        }
        let mut ranked = Vec::new();
        for (index, &gain) in gains.iter().enumerate() {
            let (lit, merit) = match self.choices[index] {
                Some(lit) => (lit, if lit.is_positive() { gain } else { -gain }),
                None if gain == 0.0 => continue,
                None => self.slack_shares.efficiency(Var::new(index), -gain),
            };
            ranked.push((merit * (1.0 - noise * random.unit()), random.bits(), lit));
        }
        ranked.order_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        ranked.into_iter().map(|(_, _, lit)| lit).collect()
    }
}
