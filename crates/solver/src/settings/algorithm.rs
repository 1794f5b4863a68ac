//! The algorithms by name.

use super::value::choice;

choice! {
    /// Which search to run.
    Algorithm {
        Auto = "auto", "Automatic";
        Cld = "cld", "MCS enumeration (CLD)";
        Scld = "scld", "Stratified MCS enumeration (SCLD)";
        SampleMcs = "sample-mcs", "MCS sampling (XOR hashing)";
        PathMcs = "path-mcs", "MCSs along diversification paths";
        GuidedScld = "guided-scld", "SCLD guided by a heuristic";
        BoundMcs = "bound-mcs", "MCSs of objective bounds";
        CoreGuided = "core-guided", "Core-guided lower bounding";
        Wpm1 = "wpm1", "Core-guided MaxSAT (WPM1)";
        ParetoBnb = "pareto-bnb", "Pareto branch and bound";
        Lns = "lns", "Large neighbourhood search (MO-LNS)";
        Epsilon = "epsilon", "Epsilon constraint";
        PMinimal = "p-minimal", "Guided improvement (P-minimal)";
        Nsga2 = "nsga2", "Genetic algorithm (NSGA-II)";
        Moead = "moead", "Evolution by decomposition (MOEA/D)";
        Vmpmbbo = "vmpmbbo", "Biogeography-based search (VMPMBBO)";
        Mgga = "mgga", "Grouping genetic algorithm (MGGA)";
    }
}

impl Algorithm {
    /// Whether it lists the minimal correction sets of the objectives' terms.
    pub fn enumerates_mcses(self) -> bool {
        matches!(self, Self::Cld | Self::Scld | Self::SampleMcs | Self::PathMcs | Self::GuidedScld)
    }

    /// Whether it is one of the population-based baselines, which need no oracle.
    pub fn is_stochastic(self) -> bool {
        matches!(self, Self::Nsga2 | Self::Moead | Self::Vmpmbbo | Self::Mgga)
    }
}
