//! Where the Solve view's stepped run stands, as links and the browser's history keep it.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::format::link::{Link, Part};
use crate::settings::Algorithm;
use crate::trace::Choices;
use crate::trace::{listing, step_revision};
use crate::ui::app::{App, Route, Tone, View, use_app};
use crate::ui::solver::{Goal, RunState};
use crate::ui::store::use_part;
use crate::worker::now;

const MEMORY_KEY: &str = "step";
/// Remembered when the steps are left, so that a reload does not go back to the link's step.
const LEFT: &str = "left";
/// Browsers limit how often the history is written to. This allows a burst, and then one write in this time.
const WRITE_MS: f64 = 400.0;
const BURST: f64 = 20.0;

const STAND_IN: &str = "Automatic has no single listing to step through, so the algorithm is now SCLD.";

#[derive(Clone, PartialEq)]
pub struct Place {
    step: u32,
    /// The revision of the steps that `step` counts in; `None` for the present one.
    revision: Option<String>,
    choices: String,
}

impl Place {
    pub(super) fn first() -> Self {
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

    fn of_run(state: &RunState) -> Option<Self> {
        let (trace, record) = state.trace.as_ref().zip(state.record.as_ref())?;
        let revision = Some(step_revision(record.settings.algorithm).to_string());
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

    /// Steps through the open instance with the settings on show, up to here.
    pub fn open(self, app: App) {
        let Some(problem) = app.problem() else { return };
        let mut settings = app.workspace.read().settings.clone();
        if listing(settings.algorithm).is_empty() {
            settings.algorithm = Algorithm::Scld;
            app.notify(Tone::Plain, STAND_IN);
        }
        if self.revision.is_some_and(|revision| revision != step_revision(settings.algorithm).to_string()) {
            let text = format!(
                "The steps of {} have changed since this link was made, so step {} may not be the one that was meant.",
                settings.algorithm.name(),
                self.step
            );
            app.notify(Tone::Warning, text);
        }
        let choices: Choices = self.choices.parse().unwrap_or_else(|_| {
            app.notify(
                Tone::Warning,
                "The choices in this link cannot be read, so the oracle answers for itself.",
            );
            Choices::default()
        });
        let step = self.step.max((!choices.playing).into());
        app.set_settings(settings.clone());
        app.solver.trace_with(&problem, &settings, choices, Goal::Step(step.into()));
    }
}

/// The place of the Solve view's run while it is stepped through, which it keeps for a reload and Back.
#[hook]
pub fn use_place() -> Option<Place> {
    let app = use_app();
    let place = use_part(app.solver.state(), Place::of_run);
    let (was_stepping, free_at) = (use_mut_ref(|| false), use_mut_ref(|| f64::MIN));
    use_effect_with(place.clone(), move |place| {
        let memory = match place.clone() {
            Some(Place { step, revision, choices }) => {
                Some(format!("{step} {} {choices}", revision.unwrap_or_default()))
            }
            None => was_stepping.borrow().then(|| LEFT.into()),
        };
        was_stepping.replace(place.is_some());
        let wait = *free_at.borrow() - now();
        let write = move || {
            free_at.replace_with(|at| at.max(now() - BURST * WRITE_MS) + WRITE_MS);
            memory.inspect(|memory| app.remember_here(MEMORY_KEY, memory));
        };
        let mut timer = None;
        if wait > 0.0 {
            timer = Some(Timeout::new(wait as u32, write))
        } else {
            write()
        }
        move || drop(timer)
    });
    place
}
