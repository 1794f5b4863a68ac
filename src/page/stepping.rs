//! Where a stepped run stands, as links and the history keep it, and where each button takes it.

use super::notices::{Notice, Tone};
use super::route::{Route, View};
use super::run::{RunState, Trace};
use crate::format::link::{Link, Part};
use crate::front::Status;
use crate::settings::{Algorithm, Settings, Steering};
use crate::trace::{Choices, Milestone, listing};

pub const MEMORY_KEY: &str = "step";

const STAND_IN: &str = "Automatic has no single listing to step through, so the algorithm is now SCLD.";

#[derive(Clone, PartialEq)]
pub struct Place {
    step: u32,
    /// The revision of the steps that `step` counts in; `None` for the present one.
    revision: Option<String>,
    choices: String,
}

impl Place {
    pub fn first() -> Self {
        Self { step: 1, revision: None, choices: String::new() }
    }

    /// What this place in the history remembers, or else what its link asks for.
    pub fn of_route(route: &Route) -> Option<Self> {
        (route.view == View::Solve).then_some(())?;
        if let Some(memory) = route.memory.get(MEMORY_KEY) {
            let mut words = memory.splitn(3, ' ');
            let (step, revision) = (words.next()?.parse().ok()?, words.next().map(String::from));
            return Some(Self { step, revision, choices: words.next()?.into() });
        }
        let link = route.link.as_ref()?;
        let part = |part, absent: &str| link.parts.get(&part).map_or(absent, String::as_str).to_owned();
        Some(Self {
            step: link.step?,
            revision: Some(part(Part::StepRevision, "1")),
            choices: part(Part::StepChoices, ""),
        })
    }

    pub fn of_run(state: &RunState) -> Option<Self> {
        let (trace, record) = state.trace.as_ref().zip(state.record.as_ref())?;
        let revision = Some(record.settings.step_revision().to_string());
        Some(Self { step: trace.target.try_into().ok()?, revision, choices: trace.choices.to_string() })
    }

    pub fn link(self) -> Link {
        let revision =
            self.revision.filter(|revision| revision != "1").map(|text| (Part::StepRevision, text));
        let choices = (!self.choices.is_empty()).then_some((Part::StepChoices, self.choices));
        let mut link = Link { step: Some(self.step), ..Link::default() };
        link.parts.extend(revision.into_iter().chain(choices));
        link
    }

    /// As [`Route::memory`] has it.
    pub fn memory(&self) -> String {
        format!("{} {} {}", self.step, self.revision.as_deref().unwrap_or_default(), self.choices)
    }

    /// The choices and the step that lead here, and what the user should know of that. It changes an algorithm
    /// that has no steps.
    pub fn resolve(self, settings: &mut Settings) -> (Choices, u64, Vec<Notice>) {
        let mut notices = Vec::new();
        if listing(settings.algorithm).is_empty() {
            settings.algorithm = Algorithm::Scld;
            // A link of that revision stepped through the guided SCLD.
            if self.revision.as_deref() == Some("2") {
                settings.steering = Steering::On;
            }
            notices.push(Notice { tone: Tone::Plain, text: STAND_IN.into() });
        }
        if self.revision.is_some_and(|revision| revision != settings.step_revision().to_string()) {
            let text = format!(
                "The steps of {} have changed since this link was made, so step {} may not be the one that was meant.",
                settings.algorithm.name(),
                self.step
            );
            notices.push(Notice { tone: Tone::Warning, text });
        }
        let choices: Choices = self.choices.parse().unwrap_or_else(|_| {
            let text = "The choices in this link cannot be read, so the oracle answers for itself.".into();
            notices.push(Notice { tone: Tone::Warning, text });
            Choices::default()
        });
        let step = self.step.max((!choices.playing).into());
        (choices, step.into(), notices)
    }
}

/// A move by one step. While a student plays the oracle, the run also stops at the question between two steps.
#[derive(Debug, PartialEq)]
pub enum Move {
    To(u64),
    /// To the question after a step, or to another step if there is no question.
    Ask {
        after: u64,
        otherwise: u64,
    },
}

impl Move {
    /// `is_asking` says that the question after the step `at` is on show.
    pub fn forward(at: u64, playing: bool, is_asking: bool) -> Self {
        if playing && !is_asking { Self::Ask { after: at, otherwise: at + 1 } } else { Self::To(at + 1) }
    }

    /// Some algorithms call the oracle before their first step, so a student can go back to before that.
    pub fn back(at: u64, playing: bool, is_asking: bool) -> Option<Self> {
        match at {
            1.. if is_asking => Some(Self::To(at)),
            1 if playing => Some(Self::Ask { after: 0, otherwise: 1 }),
            2.. => Some(Self::To(at - 1)),
            _ => None,
        }
    }
}

/// Answers the question after the step `at`, or takes that answer back. A change voids the later choices.
pub fn set_choice(choices: &mut Choices, at: u64, choice: Option<Vec<u32>>) {
    if choices.made.get(&at) != choice.as_ref() {
        choices.made.retain(|&step, _| step < at);
        choices.made.extend(choice.map(|choice| (at, choice)));
    }
}

pub fn milestone_kinds(algorithm: Algorithm) -> &'static [Milestone] {
    match algorithm {
        Algorithm::Wpm1 | Algorithm::CoreGuided => &[Milestone::Core, Milestone::Point],
        Algorithm::BoundMcs => &[Milestone::Mcs, Milestone::Point],
        _ if algorithm.enumerates_mcses() => &[Milestone::Mcs, Milestone::Point],
        _ => &[Milestone::Point],
    }
}

/// Whether its listing has calls of the oracle, and not a tree search or none at all.
pub fn asks_an_oracle(algorithm: Algorithm) -> bool {
    !algorithm.is_stochastic() && !matches!(algorithm, Algorithm::ParetoBnb | Algorithm::Lns)
}

pub fn is_at_end(trace: &Trace) -> bool {
    trace.last == Some(trace.number)
}

pub fn narration(trace: &Trace, status: Status) -> Option<&str> {
    let ending = match status {
        Status::Complete => "The run is over, and its result is proven.",
        Status::Infeasible => "The run is over: it is proven that there is no solution.",
        Status::Partial => {
            "The run is over. Its solutions are valid, but they are not proven to be the whole front."
        }
        Status::Unknown => "The run is over, with no solution and no proof that there is none.",
    };
    if is_at_end(trace) { Some(ending) } else { Some(&trace.step.as_ref()?.sentence) }
}
