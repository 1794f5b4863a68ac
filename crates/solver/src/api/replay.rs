//! Answers questions about a stepped run by running it again, for a bounded amount of work.

use serde::{Deserialize, Serialize};

use crate::run::{Driver, Progress, locks};
use crate::search::WorkerId;
pub use crate::search::solver::{hard_constraints, playable};
use crate::settings::Settings;
use crate::trace::{Choices, Exchange, Form};
use crate::trace::{Milestone, Step};
use crate::{Error, Problem};

const OUTLINE_TICKS: u64 = 5_000_000;
const OUTLINE_STEPS: usize = 1500;
/// Every question replays the run up to its step, and a student should not have to wait for that.
const QUESTION_TICKS: u64 = 100_000_000;
const QUESTION_STEPS: u64 = 3000;

/// All that determines a stepped run on an instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Script {
    /// The algorithm, its seed and its other settings.
    pub settings: Settings,
    /// What a student has answered in the oracle's place.
    pub choices: Choices,
}

/// A whole short run, for a timeline to show before its steps are taken.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    /// The steps that a class may want to skip to, each with its number.
    pub milestones: Vec<(u64, Milestone)>,
    /// The number of the end, which counts as one more step.
    pub last: u64,
}

/// What a student is asked after a step, and what comes of their choice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Consultation {
    /// The question, and the verdict on the answer.
    pub exchange: Exchange,
    /// For an order of strata: the sentence on the MCS that it leads to.
    pub outcome: Option<String>,
}

/// The next step; `None` at the end of the search, or of the work allowed.
pub(super) fn next_step(run: &mut Driver, most_ticks: u64) -> Option<Step> {
    while run.ticks() < most_ticks {
        match run.advance() {
            Progress::Working => {}
            Progress::Stepped(step) => return Some(*step),
            Progress::Finished => break,
        }
    }
    None
}

impl Script {
    pub(super) fn start(self, problem: &Problem) -> Result<Driver, Error> {
        let problem = problem.with_migration_budget(self.settings.migration_budget);
        let mut run = Driver::new(
            locks::under(problem.shared(), &self.settings.locks)?,
            self.settings,
            WorkerId::ALONE,
        )?;
        run.student().choose(self.choices);
        run.set_tracing(true);
        Ok(run)
    }

    /// `None` if the run is long or does not start.
    pub fn outline(self, problem: &Problem) -> Option<Outline> {
        let mut run = self.start(problem).ok()?;
        let steps = std::iter::from_fn(|| next_step(&mut run, OUTLINE_TICKS)).take(OUTLINE_STEPS);
        let kinds: Vec<_> = steps.map(|step| step.milestone).collect();
        let milestones = (1..).zip(&kinds).filter_map(|(number, &kind)| Some((number, kind?))).collect();
        run.take_update().end.map(|_| Outline { milestones, last: kinds.len() as u64 + 1 })
    }

    /// The question between `step` and the next, if there is one; or why the student is not asked.
    pub fn consult(self, problem: &Problem, step: u64) -> Result<Option<Consultation>, String> {
        const TOO_FAR: &str = "the oracle answers for itself this far into a run";
        if step > QUESTION_STEPS {
            return Err(TOO_FAR.into());
        }
        let mut run = self.start(problem)?;
        run.student().listen_at(step);
        let reached = (0..=step).all(|_| next_step(&mut run, QUESTION_TICKS).is_some());
        let Some(exchange) = run.student().take_exchange() else {
            playable(problem.instance())?;
            return if reached || run.ticks() < QUESTION_TICKS { Ok(None) } else { Err(TOO_FAR.into()) };
        };
        let outcome = (exchange.question.form == Form::Order).then(|| {
            let steps = std::iter::from_fn(|| next_step(&mut run, QUESTION_TICKS));
            let mcs = steps.take(QUESTION_STEPS as usize).find(|step| step.milestone == Some(Milestone::Mcs));
            match mcs {
                Some(step) => step.sentence,
                None if run.take_update().end.is_some() => "No MCS is left to find, in any order.".into(),
                None => "The next MCS is too far off to tell.".into(),
            }
        });
        Ok(Some(Consultation { exchange, outcome }))
    }
}
