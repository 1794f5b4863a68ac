//! Lets rounds vary, and learns what pays: where a round aims, how hard its hint is worked for, and how much
//! work its strata get.

use std::sync::Arc;

use super::annealing::Annealing;
use super::greedy::Greedy;
use crate::front::{ParetoSet, Scale};
use crate::heuristics::bandit::Bandit;
use crate::heuristics::direction::{Direction, spans};
use crate::model::{Lit, Point, Solution};
use crate::random::Random;
use crate::search::Context;
use crate::search::solver::Subject;
use crate::settings::Settings;

/// The work for a round's strata, in passes over the formula.
const DEPTHS: [u64; 3] = [0, 2, 8];
/// The ways in which either kind of hint can be made.
pub const HINT_ARMS: usize = 3;
/// The rounds that count towards the next choice.
const MEMORY: f64 = 200.0;
/// No point gains more than this share of the front's extent, so that one lucky round does not decide the rest.
const MOST_GAIN: f64 = 0.05;
/// An objective of no weight still breaks ties, with this share of the greatest.
const LEAST_PREFERENCE: f64 = 1e-3;

enum Hints<'a> {
    Annealing(Box<Annealing<'a>>),
    Greedy(Greedy),
}

pub struct Planner<'a> {
    cx: &'a Context,
    hints: Hints<'a>,
    /// About the ticks that the oracle needs for one model.
    pass: u64,
    front: ParetoSet<f64, Arc<Point>>,
    seen_revision: u64,
    typical_extents: Vec<f64>,
    spans: Vec<f64>,
    /// The user's weights of the objectives, if there are any.
    preferences: Vec<f64>,
    rounds: u64,
    /// They choose `arms`: the depth and the kind of hint.
    bandits: [Bandit; 2],
    arms: [usize; 2],
    /// The run's ticks at the start of this round.
    began: u64,
    direction: Direction,
    /// The best point of the archive for that direction.
    start: Option<Arc<Point>>,
}

impl<'a> Planner<'a> {
    pub fn new(cx: &'a Context, subject: &'a Subject<'a>, settings: &Settings) -> Self {
        let formula = subject.formula();
        let (typical_extents, hints) = match subject {
            Subject::Vmc(vmc, encoded) if !vmc.vms.is_empty() && !vmc.servers.is_empty() => {
                let annealing = Annealing::new(cx, vmc, encoded);
                (annealing.typical_extents(), Hints::Annealing(Box::new(annealing)))
            }
            _ => {
                let greedy = Greedy::new(cx, formula, settings.ratios);
                (greedy.typical_extents(), Hints::Greedy(greedy))
            }
        };
        Self {
            cx,
            hints,
            pass: (formula.variables() + formula.terms() / 2) as u64,
            front: ParetoSet::new(typical_extents.len()),
            seen_revision: 0,
            spans: typical_extents.clone(),
            typical_extents,
            preferences: settings.objective_weights.clone(),
            rounds: 0,
            bandits: [DEPTHS.len(), HINT_ARMS].map(|arms| Bandit::new(arms, MEMORY)),
            arms: [0; 2],
            began: 0,
            direction: Direction::sum(Vec::new()),
            start: None,
        }
    }

    pub fn hint_source(&self) -> &'static str {
        match self.hints {
            Hints::Annealing(_) => "a short local search",
            Hints::Greedy(_) => "a greedy choice",
        }
    }

    /// Rewards the last round and draws the next. Returns how much each objective counts in its direction.
    pub async fn plan(&mut self, random: &mut Random) -> Vec<f64> {
        let gain = self.take_in_points().await;
        if self.rounds > 0 {
            for (bandit, arm) in self.bandits.iter_mut().zip(self.arms) {
                bandit.reward(arm, self.cx.ticks() - self.began, gain);
            }
        }
        (self.rounds, self.began) = (self.rounds + 1, self.cx.ticks());
        self.arms = self.bandits.each_ref().map(|bandit| bandit.pick(random));
        self.direction = Direction::draw(self.rounds, self.cx.worker, &self.spans, &self.front, random);
        self.lean_to_preferences();
        let scored = self.front.iter().map(|(costs, point)| (self.direction.score(costs), point));
        let best = scored.min_by(|a, b| a.0.total_cmp(&b.0));
        self.start = best.map(|(_, point)| point.clone());
        self.cx.work(50 + self.front.len() as u64).await;
        self.direction.weights.iter().zip(&self.spans).map(|(weight, span)| weight * span).collect()
    }

    /// Multiplies the direction's weights by the user's, and keeps their sum. The hint decides most of a round's
    /// solution, so the order of strata alone would hardly show a preference.
    fn lean_to_preferences(&mut self) {
        let Some(greatest) = self.preferences.iter().copied().reduce(f64::max).filter(|&it| it > 0.0) else {
            return;
        };
        let total = |weights: &[f64]| {
            weights.iter().zip(&self.spans).map(|(weight, span)| weight * span).sum::<f64>()
        };
        let (before, weights) = (total(&self.direction.weights), &mut self.direction.weights);
        for (weight, preference) in weights.iter_mut().zip(&self.preferences) {
            *weight *= (preference / greatest).max(LEAST_PREFERENCE);
        }
        let factor = before / total(weights);
        weights.iter_mut().for_each(|weight| *weight *= factor);
    }

    /// Catches up with the archive. Each new point gains as much as it stands clear of the earlier ones.
    async fn take_in_points(&mut self) -> f64 {
        let points = self.cx.points_since(&mut self.seen_revision);
        let mut gain = 0.0;
        for point in &points {
            let costs = point.approximate_costs();
            let lead = |other: &[f64]| {
                (0..costs.len())
                    .map(|axis| (other[axis] - costs[axis]) / self.spans[axis])
                    .fold(0.0, f64::max)
            };
            gain += self.front.iter().map(|(other, _)| lead(other)).fold(MOST_GAIN, f64::min);
            self.front.insert(&costs, point.clone(), drop);
            self.cx.work(20 + self.front.len() as u64).await;
        }
        if !points.is_empty() {
            let scale = Scale::around(self.front.iter().map(|(costs, _)| costs));
            self.spans = spans(scale.as_ref(), &self.typical_extents);
            self.cx.charge(self.front.len() as u64);
        }
        gain
    }

    pub fn start(&self) -> Option<&Solution> {
        self.start.as_ref().map(|point| &point.solution)
    }

    /// The literals that the round's first call tries first.
    pub async fn hint(&mut self, random: &mut Random) -> Vec<Lit> {
        let (direction, start, arm) =
            (&self.direction, self.start.as_ref().map(|point| &point.solution), self.arms[1]);
        match &mut self.hints {
            Hints::Annealing(annealing) => annealing.hint(direction, start, arm, self.pass).await,
            Hints::Greedy(greedy) => {
                self.cx.work(greedy.ticks()).await;
                greedy.hint(direction, start, arm, random)
            }
        }
    }

    /// If the hint is infeasible and a longer search may mend that: how long the next is, as a multiple of the first.
    pub fn unfinished_turn(&self) -> Option<u64> {
        match &self.hints {
            Hints::Annealing(annealing) => (annealing.turn > 1).then_some(annealing.turn),
            Hints::Greedy(_) => None,
        }
    }

    pub fn work_for_strata(&self) -> u64 {
        (DEPTHS[self.arms[0]] * self.pass).max(self.cx.tuning.least_work_for_strata)
    }
}
