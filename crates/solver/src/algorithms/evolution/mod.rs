//! The papers' stochastic baselines. Constraints act only through fitness, unless the `smart` operators are on.

mod formula_genes;
mod individuals;
mod mgga;
mod moead;
mod nsga2;
mod placement_genes;
mod smart;
#[cfg(test)]
mod tests;
mod vmpmbbo;

use formula_genes::FormulaGenes;
use individuals::Evolution;
use placement_genes::PlacementGenes;
use smart::Smart;

use crate::model::Instance;
use crate::search::solver::Subject;
use crate::search::{Context, Ending};
use crate::settings::{Algorithm, Settings};

/// Says why a baseline cannot run on this instance, if it cannot.
pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    let name = match (instance, settings.algorithm) {
        (Instance::Tsp(_), algorithm) => {
            return Err(format!("`{}` has no genes for tours; use `auto` or `lns`", algorithm.name()));
        }
        _ if is_smart(settings) => return super::mcs::applicable(instance, &Settings::default()),
        (Instance::Formula(_), Algorithm::Vmpmbbo) => "vmpmbbo",
        (Instance::Formula(_), Algorithm::Mgga) => "mgga",
        _ => return Ok(()),
    };
    Err(format!(
        "`{name}` places virtual machines, so it needs a VMC instance; `nsga2` and `moead` take formulas"
    ))
}

fn is_smart(settings: &Settings) -> bool {
    settings.smart && matches!(settings.algorithm, Algorithm::Nsga2 | Algorithm::Moead)
}

pub fn listing(algorithm: Algorithm) -> &'static [&'static str] {
    match algorithm {
        Algorithm::Moead => moead::LISTING,
        Algorithm::Vmpmbbo => vmpmbbo::LISTING,
        Algorithm::Mgga => mgga::LISTING,
        _ => nsga2::LISTING,
    }
}

/// Runs the baseline that the settings name, until the generation limit if there is one.
pub async fn run(cx: &Context) -> Ending {
    if !is_smart(&cx.settings) {
        return evolve(cx, None).await;
    }
    let Some(subject) = Subject::new(cx).await else { return Ending::GaveUp };
    let settings = Settings { algorithm: Algorithm::GuidedScld, ..Settings::default() };
    evolve(cx, Some(Smart::new(cx, &subject, &settings).await)).await
}

async fn evolve(cx: &Context, smart: Option<Smart<'_>>) -> Ending {
    match (&*cx.instance, cx.settings.algorithm) {
        (Instance::Tsp(_), _) => {}
        (Instance::Vmc(vmc), _) if vmc.servers.is_empty() && !vmc.vms.is_empty() => {}
        (Instance::Vmc(vmc), algorithm) => {
            let evolution = &mut Evolution::new(cx, PlacementGenes::new(vmc));
            match algorithm {
                Algorithm::Vmpmbbo => vmpmbbo::run(evolution).await,
                Algorithm::Mgga => mgga::run(evolution).await,
                Algorithm::Moead => moead::run(evolution, smart).await,
                _ => nsga2::run(evolution, smart).await,
            }
        }
        (Instance::Formula(formula), algorithm) => {
            let evolution = &mut Evolution::new(cx, FormulaGenes::new(cx, formula).await);
            match algorithm {
                Algorithm::Moead => moead::run(evolution, smart).await,
                _ => nsga2::run(evolution, smart).await,
            }
        }
    }
    Ending::GaveUp
}
