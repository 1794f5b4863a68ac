//! Enumeration of minimal correction sets (MCSs) of the objectives' soft literals. Every Pareto-optimal
//! cost vector belongs to an MCS, so finding them all proves the front.
//!
//! Follows Terra-Neves, Lynce and Manquinho: "Enhancing Constraint-Based Multi-Objective Combinatorial
//! Optimization" (AAAI 2018) and "Stratification for Constraint-Based Multi-Objective Combinatorial
//! Optimization" (IJCAI 2018).
//!
//! The listings are in `cld`, `sampling` and `paths`, and `enumerator` carries out their lines. `branching` orders
//! the oracle's decisions, and `steering` guides them by the costs for `guided-scld`. `narration`, `pictures` and
//! `display` only show what happens, and `play` lets a student choose.

mod branching;
mod cld;
pub mod completion;
mod display;
mod enumerator;
mod hash;
mod narration;
mod paths;
mod pictures;
mod play;
mod ratios;
mod sampling;
mod soft;
mod steering;
#[cfg(test)]
mod tests;

pub use narration::listing;
pub use ratios::check_ratios;
pub use soft::{Soft, merged};

use crate::encoding;
use crate::model::Instance;
use crate::search::solver::Subject;
use crate::search::space::tour_formula;
use crate::search::{Context, Ending};
use crate::settings::{Algorithm, Ratios, Settings, Steering};
use enumerator::Enumerator;
use narration::Event;

pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    let (given, needed) = (settings.objective_weights.len(), instance.objectives());
    if settings.is_stratified() && given > 0 && given != needed {
        return Err(format!(
            "`objective-weights` has {given} weights, but the instance has {needed} objectives"
        ));
    }
    match instance {
        Instance::Vmc(vmc) => {
            encoding::check_size(vmc).map_err(|cause| format!("cannot encode the wastage: {cause}"))
        }
        Instance::Tsp(tsp) => tour_formula(tsp, settings.algorithm).map(drop),
        Instance::Formula(_) => Ok(()),
    }
}

/// Runs `cld`, `scld`, `sample-mcs`, `path-mcs` or `guided-scld`, as `settings` say.
pub async fn run(cx: &Context, settings: &Settings) -> Ending {
    let Some(mut subject) = Subject::new(cx).await else { return Ending::GaveUp };
    if let (Subject::Vmc(vmc, encoded), Steering::Off) = (&mut subject, settings.steering_in_force()) {
        encoded.weigh_wastage_by_capacity(vmc);
    }
    let mut search = Enumerator::new(cx, &subject, settings).await;
    cx.count("mcses", 0);
    search.tell(Event::Prepared).await;
    match settings.algorithm {
        Algorithm::Cld => cld::cld(&mut search).await,
        Algorithm::SampleMcs => sampling::sample_mcs(&mut search).await,
        Algorithm::PathMcs => paths::path_mcs(&mut search).await,
        _ => cld::scld(&mut search).await,
    }
    let approximated = settings.ratios == Ratios::Approximate && subject.formula().has_ratios();
    // Under a limit on a ratio, the archive can be empty although there are solutions.
    let ending = if approximated && (cx.front_size() > 0 || search.mcses > 0) {
        Ending::GaveUp
    } else {
        Ending::Proven
    };
    search.tell(Event::Ended(ending)).await;
    if let Subject::Formula(formula) = subject {
        check_ratios(cx, formula).await;
    }
    ending
}
