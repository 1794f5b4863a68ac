//! What the user has chosen on the front. The limits are the plot's filter.

use web_sys::Storage;
use yew::prelude::*;

use super::loading::Occasion;
use super::{App, use_app};
use crate::format::choices::Choices;
use crate::format::link::Part;
use crate::page::choosing::{filter_of, limits_of};
use crate::page::notices::Tone;
use crate::settings::{Lock, Settings};
use crate::ui::browser::window;
use crate::ui::problem::Problem;
use crate::ui::store::use_store;

/// The parts of [`Choices`] beside the filter.
#[derive(Clone, Default, PartialEq)]
pub struct Choosing {
    /// The panel is on show.
    pub is_open: bool,
    weights: Vec<u8>,
    point: Vec<f64>,
}

impl App {
    pub fn set_locks(self, locks: Vec<Lock>) {
        self.set_settings(Settings { locks, ..self.workspace.get().settings });
    }

    pub fn choices(self) -> Choices {
        let (Choosing { weights, point, .. }, filter) = (self.choosing.get(), self.filter.get());
        let limits = self.problem().map(|problem| limits_of(&filter, &problem.axes));
        Choices { limits: limits.unwrap_or_default(), weights, point }
    }

    pub fn choose(self, change: impl FnOnce(&mut Choices)) {
        let (Some(problem), mut choices) = (self.problem(), self.choices()) else { return };
        change(&mut choices);
        self.filter.set(filter_of(&choices.limits, &problem.axes));
        self.choosing
            .update(|choosing| (choosing.weights, choosing.point) = (choices.weights, choices.point));
    }

    fn choices_place(self, problem: &Problem) -> Option<(Storage, String)> {
        let storage = window().session_storage().ok()?.filter(|_| !self.route.read().embed)?;
        Some((storage, format!("paretoscope-choices {}", problem.key)))
    }

    /// Takes the choices of the link that has opened an instance, or else those last made on it in this tab.
    pub(super) fn adopt_choices(self, problem: &Problem, occasion: &Occasion) {
        let json = match occasion {
            Occasion::Chosen => None,
            Occasion::Linked { .. } => {
                self.route.read().link.as_ref().and_then(|link| link.parts.get(&Part::Choices).cloned())
            }
            _ => self.choices_place(problem).and_then(|(storage, key)| storage.get_item(&key).ok()?),
        };
        let choices = json.map_or(Ok(Choices::default()), |json| Choices::read(&json, problem.axes.len()));
        let choices = choices.unwrap_or_else(|cause| {
            self.notify(Tone::Warning, format!("The link’s limits and weights are left out: {cause}."));
            Choices::default()
        });
        let is_open = !self.workspace.read().settings.locks.is_empty()
            || choices.has_limits()
            || !choices.weights.is_empty();
        self.choosing.update_quietly(|choosing| choosing.is_open = is_open);
        self.choose(|current| *current = choices);
    }
}

/// The choices, which are then kept for as long as the tab lasts, and whether their panel is open.
#[hook]
pub fn use_choices() -> (Choices, bool) {
    let app = use_app();
    let (choosing, _) = (use_store(&app.choosing), use_store(&app.filter));
    use_effect_with((app.problem(), app.choices()), move |(problem, choices)| {
        if let Some((storage, key)) = problem.as_ref().and_then(|problem| app.choices_place(problem)) {
            choices
                .write()
                .map_or_else(|| storage.remove_item(&key), |json| storage.set_item(&key, &json))
                .ok();
        }
    });
    (app.choices(), choosing.is_open)
}
