//! A short run of `auto` that gives a lone run something to be measured against.

use yew::prelude::*;

use crate::page::measures::background_settings;
use crate::page::record::Record;
use crate::page::run::Phase;
use crate::settings::Settings;
use crate::ui::problem::Problem;
use crate::ui::solver::Solver;
use crate::ui::store::use_part;

/// The background run for the `lone` run, once it has ended. It is made again only for another problem, and it
/// stops as soon as there is no lone run, so it never takes time from a run of the user's.
#[hook]
pub fn use_background(problem: &Problem, lone: Option<&Record>) -> Option<Record> {
    let solver = Solver::clone(&use_memo(problem.clone(), |_| Solver::default()));
    let wanted = lone.map(|run| background_settings(&run.settings));
    let has_ended = use_part(solver.state(), |state| !state.is_active());
    let is_for = |settings: &Settings, solver: &Solver| {
        solver.state().read().record.as_ref().is_some_and(|run| *run.settings == *settings)
    };
    use_effect_with((solver.clone(), problem.clone(), wanted.clone()), move |(solver, problem, wanted)| {
        if let Some(settings) = wanted.as_ref().filter(|settings| !is_for(settings, solver)) {
            solver.run(problem, settings, Vec::new());
        }
        let solver = solver.clone();
        move || {
            if solver.state().read().phase == Phase::Running {
                solver.show(None);
            }
        }
    });
    solver
        .state()
        .get()
        .record
        .filter(|_| has_ended && wanted.is_some_and(|settings| is_for(&settings, &solver)))
}
