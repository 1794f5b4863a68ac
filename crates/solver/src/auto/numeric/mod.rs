//! Exact engines for instances whose hardness is numeric rather than clausal.

mod beam;
mod box_cutter;
mod branch;
mod choices;
mod costs;
pub mod coupling;
mod cuts;
mod diagram;
mod domain;
mod dual_bound;
mod enumerate;
mod fit;
mod integers;
mod overlap;
mod paths;
mod placement;
mod problem;
mod projection;
mod region;
mod relaxation;
mod tasks;
#[cfg(test)]
mod tests;

pub use box_cutter::BoxCutter;
pub use fit::Fit;

use crate::model::Instance;
use crate::search::{Context, Ending};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Branch and bound on linear relaxations, finished by decision diagrams.
    Branch,
    /// Enumeration under simple bounds, for products and ratios.
    Enumerate,
    /// Dynamic programming over sets of VMs.
    Placement,
}

impl Engine {
    /// The engine for this instance and how well it suits it, unless none does. Reads the instance once.
    pub fn choose(cx: &Context) -> Option<(Self, Fit)> {
        match &*cx.instance {
            Instance::Formula(formula) => fit::for_formula(formula, cx.structure()),
            Instance::Vmc(vmc) => fit::for_vmc(vmc),
            Instance::Tsp(_) => None,
        }
    }

    /// What the ablation calls it.
    pub fn name(self, fit: Fit) -> &'static str {
        match (self, fit) {
            (Self::Branch, Fit::Best) => "Branch and bound as the leader",
            (Self::Branch, _) => "Branch and bound beside the oracle",
            (Self::Enumerate, _) => "Enumeration",
            (Self::Placement, _) => "Dynamic program on placements",
        }
    }

    /// Works until the front is proven. Workers that run it divide the work, except for `Placement`.
    pub async fn run(self, cx: &Context) -> Ending {
        match (self, &*cx.instance) {
            (Self::Branch, Instance::Formula(formula)) if !formula.has_ratios() => {
                branch::solve(cx, formula, branch::Tuning::USUAL).await
            }
            (Self::Enumerate, Instance::Formula(formula)) => enumerate::solve(cx, formula).await,
            (Self::Placement, Instance::Vmc(vmc)) => placement::solve(cx, vmc).await,
            _ => Ending::GaveUp,
        }
    }
}
