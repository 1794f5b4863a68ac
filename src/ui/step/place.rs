//! Takes the Solve view's run to a step, and keeps that step in the browser's history.

use gloo_timers::callback::Timeout;
use yew::prelude::*;

use crate::page::stepping::{MEMORY_KEY, Place};
use crate::ui::app::{App, use_app};
use crate::ui::solver::Goal;
use crate::ui::store::use_part;
use crate::worker::now;

/// Remembered when the steps are left, so that a reload does not go back to the link's step.
const LEFT: &str = "left";
/// Browsers limit how often the history is written to. This allows a burst, and then one write in this time.
const WRITE_MS: f64 = 400.0;
const BURST: f64 = 20.0;

/// Steps through the open instance with the settings on show, up to `place`.
pub fn open_place(app: App, place: Place) {
    let Some(problem) = app.problem() else { return };
    let mut settings = app.workspace.read().settings.clone();
    let (choices, step, notices) = place.resolve(&mut settings);
    notices.into_iter().for_each(|notice| app.notify(notice.tone, notice.text));
    app.show_settings(settings.clone());
    app.solver.trace(&problem, &settings, choices, Goal::Step(step));
}

/// The place of the Solve view's run while it is stepped through, which it keeps for a reload and Back.
#[hook]
pub fn use_place() -> Option<Place> {
    let app = use_app();
    let place = use_part(app.solver.state(), Place::of_run);
    let (was_stepping, free_at) = (use_mut_ref(|| false), use_mut_ref(|| f64::MIN));
    use_effect_with(place.clone(), move |place| {
        let memory = place.as_ref().map(Place::memory).or_else(|| was_stepping.borrow().then(|| LEFT.into()));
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
