//! Guides the oracle by the costs, which the papers do not. It changes no answer, only the order of discovery.
//!
//! `repair` has each call try the latest model's choices first. `on`, which `guided-scld` uses, adds a [`Planner`], which gives each round a
//! direction, a hint for its first model, and a limit on the work for its strata.

mod annealing;
mod greedy;
mod planner;

use crate::sorting::Sorting;
use planner::Planner;

use super::enumerator::{Enumerator, Standing};
use super::narration::Event;
use super::soft::StratumId;
use crate::model::{Lit, Solution};
use crate::search::Context;
use crate::search::solver::Subject;
use crate::settings::{Algorithm, Settings, Steering};
use paretoscope_oracle::Answer;

/// Conflicts for which a call follows its guide before activity takes over.
const GUIDED_CONFLICTS: u64 = 100;
/// Conflicts spent on a model that suits a new stratum.
const STEERING_CONFLICTS: u64 = 15;
/// The share of its weight that a literal may lose, at random, when they are lined up for that.
const STEERING_NOISE: f64 = 0.8;
/// Conflicts after which a stratum is merged unless the user says otherwise. The paper's 200,000 suit runs of half an
/// hour, and these suit runs of seconds.
const PLAIN_CONFLICT_LIMIT: u64 = 30;
const STEERED_CONFLICT_LIMIT: u64 = 100;

pub struct Guidance<'a> {
    pub is_off: bool,
    /// The literals of all exactly-one groups. Deciding the true one of a group settles the rest.
    choices: Vec<Lit>,
    /// What the next call tries first.
    pub preferred: Vec<Lit>,
    planner: Option<Planner<'a>>,
    pub conflict_limit: u64,
    /// The oracle's ticks at which this round merges the strata that it has not reached.
    deadline: u64,
}

impl<'a> Guidance<'a> {
    pub fn new(cx: &'a Context, subject: &'a Subject<'a>, settings: &Settings) -> Self {
        let steering = settings.steering_in_force();
        let is_off = steering == Steering::Off;
        // Plain CLD is the baseline that the others are measured against.
        let plans = steering == Steering::On && settings.algorithm != Algorithm::Cld;
        let usual_limit = if is_off { PLAIN_CONFLICT_LIMIT } else { STEERED_CONFLICT_LIMIT };
        Self {
            is_off,
            choices: if is_off { Vec::new() } else { subject.choices(cx) },
            preferred: Vec::new(),
            planner: plans.then(|| Planner::new(cx, subject, settings)),
            conflict_limit: settings.conflict_limit.unwrap_or(usual_limit),
            deadline: u64::MAX,
        }
    }

    /// The solution of the archive that this round's hint starts from.
    pub fn start(&self) -> Option<&Solution> {
        self.planner.as_ref()?.start()
    }

    /// How the hint for a round's first model is made, if there is one.
    pub fn hint_source(&self) -> Option<&'static str> {
        self.planner.as_ref().map(Planner::hint_source)
    }
}

impl Enumerator<'_> {
    /// Draws the round's direction, which sets the objectives' chances unless the user has.
    pub(super) async fn plan_round(&mut self) {
        self.guidance.deadline = u64::MAX;
        let Some(planner) = &mut self.guidance.planner else { return };
        let shares = planner.plan(&mut self.random).await;
        if self.settings.objective_weights.is_empty() {
            self.sets.iter_mut().for_each(|set| set.weight = shares[set.objective]);
        }
    }

    /// The round's first call. While nothing is known to be feasible, the hint and the oracle take ever longer turns.
    pub(super) async fn call_first(&mut self) -> Answer {
        let answer = loop {
            let Some(planner) = &mut self.guidance.planner else { break self.call(self.call_limit).await };
            self.guidance.preferred = planner.hint(&mut self.random).await;
            let turn = planner.unfinished_turn().map(|turn| turn * GUIDED_CONFLICTS / 4);
            if self.settings.algorithm == Algorithm::GuidedScld {
                self.tell(Event::Hinted).await;
            }
            let answer = self.call(self.call_limit.or(turn)).await;
            if answer != Answer::Unknown || self.call_limit.is_some() {
                break answer;
            }
        };
        if let (Some(planner), None) = (&self.guidance.planner, self.settings.conflict_limit) {
            self.guidance.deadline = self.solver.spent() + planner.work_for_strata();
        }
        answer
    }

    /// Whether the round has used up the work that it was given for taking strata one by one.
    pub(super) fn is_out_of_work(&self) -> bool {
        self.solver.spent() >= self.guidance.deadline
    }

    /// Has the next call try the preferred literals and then repair the latest model, not start afresh.
    pub(super) fn guide(&mut self) {
        let Guidance { is_off: false, choices, preferred, .. } = &mut self.guidance else { return };
        let kept: Vec<Lit> = match &self.model {
            Some(model) => choices.iter().copied().filter(|&lit| model.holds(lit)).collect(),
            None => self.subject.starting_point(),
        };
        self.solver.guide(preferred.drain(..).chain(kept).chain(choices.iter().copied()), GUIDED_CONFLICTS);
    }

    /// Tries briefly for a model that suits this stratum better than the latest one, which knew nothing
    /// of it. The oracle takes the literals roughly heaviest first; the noise keeps rounds apart.
    pub(super) async fn steer_towards(&mut self, id: StratumId) {
        let stratum = &self.sets[id.set].strata[id.index];
        let open = stratum.iter().filter(|soft| self.standing[soft.lit.index()] == Standing::Open);
        let unmet = |lit: &Lit| self.model.as_ref().is_some_and(|model| !model.holds(*lit));
        if self.guidance.is_off || self.is_out_of_work() || !open.clone().any(|soft| unmet(&soft.lit)) {
            return;
        }
        let mut preferred: Vec<(f64, Lit)> =
            open.map(|soft| (soft.weight * (1.0 - STEERING_NOISE * self.random.unit()), soft.lit)).collect();
        preferred.order_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        self.guidance.preferred = preferred.into_iter().map(|(_, lit)| lit).collect();
        self.solver.require_any(&self.guidance.preferred.iter().copied().filter(unmet).collect::<Vec<_>>());
        if self.call(Some(self.guidance.conflict_limit.min(STEERING_CONFLICTS))).await == Answer::Satisfiable
        {
            let new = self.offer_model();
            self.tell(Event::Steered { new }).await;
        }
    }
}
