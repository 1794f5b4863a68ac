//! The published algorithms, as a class reads them. Each is an `async fn` over a [`Context`] that follows its
//! listing line by line.

mod bound_mcs;
mod core_guided;
mod epsilon;
mod evolution;
#[cfg(test)]
mod listing_tests;
mod lns;
pub mod mcs;
mod p_minimal;
mod pareto;
#[cfg(test)]
mod tour_tests;
mod wpm1;

use crate::Scope;
use crate::model::Instance;
use crate::search::space::linear_formula;
use crate::search::{Context, Ending};
use crate::settings::Algorithm::{self, *};
use crate::settings::{Settings, Steering};

/// Says why the chosen algorithm cannot run on this instance, if it cannot.
pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    Scope::of(settings, instance)?;
    if let Instance::Formula(formula) = instance
        && let Some(objective) = formula.wide_objective()
    {
        wide_applicable(formula.has_ratios(), settings.algorithm).map_err(|cause| {
            format!(
                "line {}: the weights of {} add up to 2^62 or more, {cause}",
                objective.line, objective.axis.name
            )
        })?;
    }
    match settings.algorithm {
        Auto => Ok(()),
        Cld | Scld | SampleMcs | PathMcs | GuidedScld => mcs::applicable(instance, settings),
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::applicable(instance, settings),
        Wpm1 => wpm1::applicable(instance),
        ParetoBnb | Lns => pareto::applicable(instance, settings),
        Epsilon => epsilon::applicable(instance),
        PMinimal | BoundMcs | CoreGuided => linear_formula(instance, settings.algorithm).map(drop),
    }
}

/// Only searches that never add or subtract two costs have room for an objective of 63 bits.
fn wide_applicable(has_ratios: bool, algorithm: Algorithm) -> Result<(), String> {
    match algorithm {
        _ if has_ratios => Err("which is too large beside an objective with ratios".into()),
        Auto | Wpm1 | Cld | PMinimal => Ok(()),
        _ => Err(format!("which is too large for `{}`; use `auto`", algorithm.name())),
    }
}

/// Pseudocode that a [`Step`](crate::trace::Step) points into; empty for an algorithm without trace points.
pub fn listing(algorithm: Algorithm) -> Vec<&'static str> {
    match algorithm {
        Cld | Scld | SampleMcs | PathMcs | GuidedScld => mcs::listing(algorithm),
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::listing(algorithm).to_vec(),
        Wpm1 => wpm1::LISTING.to_vec(),
        ParetoBnb => pareto::LISTING.to_vec(),
        Lns => lns::LISTING.to_vec(),
        Epsilon => epsilon::LISTING.to_vec(),
        PMinimal => p_minimal::LISTING.to_vec(),
        BoundMcs => bound_mcs::LISTING.to_vec(),
        CoreGuided => core_guided::LISTING.to_vec(),
        Auto => Vec::new(),
    }
}

/// Counts the releases that have changed an algorithm's steps, so that a link to a step can tell when its number
/// means another one now. Wording alone is no such change. It is for the default settings: see
/// [`Settings::step_revision`].
pub fn step_revision(algorithm: Algorithm) -> u32 {
    match algorithm {
        Scld | SampleMcs | PathMcs => 3,
        Cld => 2,
        _ => 1,
    }
}

impl Settings {
    /// The [revision](step_revision) of the steps that these settings give. Steered runs still have the one before,
    /// unless their rounds lean to the objectives' weights.
    pub fn step_revision(&self) -> u32 {
        let leans = self.steering_in_force() == Steering::On
            && self.is_stratified()
            && !self.objective_weights.is_empty();
        step_revision(self.algorithm) + u32::from(leans) - u32::from(self.is_steered())
    }
}

/// Runs the published algorithm that the context's settings name.
pub async fn run(cx: &Context) -> Ending {
    let linear = || linear_formula(&cx.instance, cx.settings.algorithm).expect("the algorithm applies");
    match cx.settings.algorithm {
        Auto => unreachable!("`run` starts the default algorithm itself"),
        Cld | Scld | SampleMcs | PathMcs | GuidedScld => mcs::run(cx, &cx.settings).await,
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::run(cx).await,
        Wpm1 => wpm1::run(cx, linear()).await,
        ParetoBnb => pareto::run(cx, linear()).await,
        Lns => lns::run(cx, linear()).await,
        Epsilon => epsilon::run(cx, linear()).await,
        PMinimal => p_minimal::run(cx, linear()).await,
        BoundMcs => bound_mcs::run(cx, linear()).await,
        CoreGuided => core_guided::run(cx, linear()).await,
    }
}
