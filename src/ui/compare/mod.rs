//! The Compare view: several algorithms on one instance, or a whole experiment.

mod comparing;
mod comparison;
mod entrants;
mod experiment;
mod experimenting;
mod programs;
mod report;
mod standings;
mod timed;
mod variants;

use std::cell::RefCell;
use std::rc::Rc;

pub use comparison::Chooser;
pub use programs::enter_program;
use yew::prelude::*;

use super::app::{App, use_app};
use super::problem::Problem;
use super::store::{Store, on, use_part, use_store};
use super::widgets::Segmented;
use crate::format::link::Link;
use crate::page::comparison::Comparison;
use crate::page::experiment::Experiment;

/// The key of the open tab in the route's memory.
const TAB: &str = "tab";
const TABS: [&str; 2] = ["instance", "experiment"];

/// It lives outside the components, so that a visit to another view loses nothing.
#[derive(Default)]
pub struct CompareState {
    pub comparison: Store<Comparison>,
    /// The instance that the comparison's runs are on.
    pub problem: Store<Option<Problem>>,
    /// `None` until the experiment's tab is first opened.
    experiment: Store<Option<Experiment>>,
    timed: timed::TimedSolver,
    shows_experiment: Store<bool>,
    /// The link that was last taken.
    followed: RefCell<Option<Rc<Link>>>,
}

impl CompareState {
    /// Who has the cores for timed runs, if anybody.
    pub fn racing(&self) -> &Store<Option<timed::Owner>> {
        &self.timed.owner
    }
}

/// Takes a link's comparison or experiment, once for each time that it is opened. Nothing is started.
fn follow(app: App, link: &Rc<Link>) {
    if app.compare.followed.replace(Some(link.clone())).is_some_and(|earlier| Rc::ptr_eq(&earlier, link)) {
        return;
    }
    let programs = super::lab::adopt_linked(app, link);
    if !link.comparison.is_empty() || !programs.is_empty() {
        app.compare.timed.stop(timed::Owner::Comparison);
        app.compare.comparison.update(|comparison| {
            comparison.take_link(link);
            comparison.programs = programs;
        });
    }
    link.experiment.iter().for_each(|plan| experimenting::adopt(app, plan));
    if !app.route.read().memory.contains_key(TAB) {
        app.compare.shows_experiment.set(link.experiment.is_some());
    }
}

/// Goes to one of the experiments that the work has.
pub fn open_experiment(app: App, id: &str) {
    experimenting::open(app, id);
    app.go(Some("#/compare"), &[(TAB, TABS[1])]);
}

#[function_component]
pub fn Compare() -> Html {
    let app = use_app();
    let mode = &app.compare.shows_experiment;
    let (link, embed) = use_part(&app.route, |route| (route.link.clone(), route.embed));
    use_effect_with(link, move |link| link.iter().for_each(|link| follow(app, link)));
    let (remembered, latest) = (use_part(&app.route, |route| route.memory.get(TAB).cloned()), mode.clone());
    use_effect_with(remembered.clone(), move |remembered| match remembered {
        Some(tab) => latest.set(tab == TABS[1]),
        None => app.remember_here(TAB, TABS[usize::from(latest.get())]),
    });
    let latest = use_store(mode);
    let shows_experiment = remembered.map_or(latest, |tab| tab == TABS[1]);
    html! {
        <>
            if !embed {
                <div class="compare-head">
                    <Segmented label="Kind of comparison" options={vec!["One instance", "Experiment"]}
                        chosen={usize::from(shows_experiment)} on_choose={on!(=> |index: usize| app.remember_here(TAB, TABS[index]))}/>
                    <p class="muted">{ if shows_experiment {
                        "Instances × algorithms × seeds × budgets, with medians and distributions."
                    } else {
                        "The algorithms run one after another, each with the same time, seed, locks and start."
                    } }</p>
                </div>
            }
            if shows_experiment { <experiment::ExperimentView {embed}/> } else { <comparison::ComparisonView {embed}/> }
        </>
    }
}
