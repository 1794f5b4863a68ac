//! What the user has chosen on the front. The limits are the plot's filter.

use yew::prelude::*;

use super::{App, use_app};
use crate::format::choices::Choices;
use crate::format::layout::Layout;
use crate::format::link::Part;
use crate::page::choosing::{filter_of, limits_of};
use crate::page::notices::Tone;
use crate::page::work::keys;
use crate::settings::{Lock, Settings};
use crate::ui::problem::Problem;
use crate::ui::store::use_store;
use paretoscope_plot::Filter;

/// It is in the route's memory once the user has made a link's choices their own.
const OWN: &str = "own-choices";

/// The parts of [`Choices`] beside the filter.
#[derive(Clone, Default, PartialEq)]
pub struct Choosing {
    /// The panel is on show.
    pub is_open: bool,
    weights: Vec<u8>,
    point: Vec<f64>,
    pub layout: Layout,
}

impl App {
    pub fn set_locks(self, locks: Vec<Lock>) {
        self.set_settings(Settings { locks, ..self.workspace.get().settings });
    }

    pub fn choices(self) -> Choices {
        let (Choosing { weights, point, layout, .. }, filter) = (self.choosing.get(), self.filter.get());
        let limits = self.problem().map(|problem| limits_of(&filter, &problem.axes));
        Choices { limits: limits.unwrap_or_default(), weights, point, layout }
    }

    pub fn choose(self, change: impl FnOnce(&mut Choices)) {
        let (Some(problem), mut choices) = (self.problem(), self.choices()) else { return };
        change(&mut choices);
        if self.linked_choices().is_some() {
            self.change(|work| work.replace_choices(&problem.kept(), &choices));
            self.remember_here(OWN, "yes");
        } else {
            self.change(|work| work.amend(&problem.kept(), keys::choices, &choices));
        }
        self.show_choices(&problem, choices);
    }

    pub fn set_filter(self, filter: &Filter) {
        let limits = self.problem().map(|problem| limits_of(filter, &problem.axes));
        self.choose(|choices| choices.limits = limits.unwrap_or_default());
    }

    fn show_choices(self, problem: &Problem, choices: Choices) {
        self.filter.set(filter_of(&choices.limits, &problem.axes));
        let Choices { weights, point, layout, .. } = choices;
        self.choosing
            .update(|choosing| *choosing = Choosing { is_open: choosing.is_open, weights, point, layout });
    }

    /// The JSON of the choices that this place's link has, for as long as they are on show.
    fn linked_choices(self) -> Option<String> {
        let route = self.route.read();
        let link =
            route.link.as_ref().filter(|link| link.instance.is_some() && !route.memory.contains_key(OWN))?;
        Some(link.parts.get(&Part::Choices).map_or("{}", String::as_str).into())
    }

    /// Shows the choices of this place's link, or else the user's own on the instance.
    pub(super) fn adopt_choices(self, problem: &Problem) {
        let own = || self.work.read().get(&keys::choices(&problem.key))?.write();
        let json = self.linked_choices().or_else(own);
        let choices = json.map_or(Ok(Choices::default()), |json| Choices::read(&json, problem.axes.len()));
        let choices = choices.unwrap_or_else(|cause| {
            self.notify(Tone::Warning, format!("The link’s limits and weights are left out: {cause}."));
            Choices::default()
        });
        if choices != Choices::default() && !self.work.read().has(&keys::choices(&problem.key)) {
            self.change_quietly(|work| work.amend(&problem.kept(), keys::choices, &choices));
        }
        let is_open = !self.workspace.read().settings.locks.is_empty()
            || choices.has_limits()
            || !choices.weights.is_empty();
        self.choosing.update_quietly(|choosing| choosing.is_open = is_open);
        self.show_choices(problem, choices);
    }

    /// The settings and choices that the work has on an instance. Each tab has a view of its own, which starts as this.
    pub(super) fn own_view(self, problem: &Problem) -> (Option<Settings>, Option<Choices>) {
        let work = self.work.read();
        (work.get(&keys::settings(&problem.key)), work.get(&keys::choices(&problem.key)))
    }

    /// Shows the user's own settings and choices in place of a link's or a file's.
    pub fn show_own_view(self) {
        let Some(problem) = self.problem() else { return };
        self.show_settings(self.own_view(&problem).0.unwrap_or_default());
        self.remember_here(OWN, "yes");
        self.adopt_choices(&problem);
    }
}

/// The choices, and whether their panel is open.
#[hook]
pub fn use_choices() -> (Choices, bool) {
    let app = use_app();
    let (choosing, _) = (use_store(&app.choosing), use_store(&app.filter));
    (app.choices(), choosing.is_open)
}
