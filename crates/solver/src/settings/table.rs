//! The table of settings.

use super::Algorithm::{self, *};
use super::value::{Value, choice};
use super::{CostLimit, Lock, SettingError, Spec};

choice! {
    /// How an objective's soft literals are cut into strata.
    Partitioning {
        Lwr = "lwr", "By literals per weight (LWR)";
        Fixed = "fixed", "Into equal parts (FIXED)";
    }
}

choice! {
    /// How the MCS algorithms treat an objective that is a sum of ratios.
    Ratios {
        Merge = "merge", "Division reduction, one set (MERGE)";
        Split = "split", "Division reduction, a set for each side (SPLIT)";
        Approximate = "approximate", "Drop the denominators (linear approximation)";
    }
}

choice! {
    /// How the MCS algorithms lean on the oracle's choice among its models.
    Steering {
        On = "on", "Guided: a heuristic proposes each round's solution";
        Repair = "repair", "Guided: repair the latest solution, heaviest wishes first";
        Off = "off", "None, as in the papers";
    }
}

choice! {
    /// The structure in which the Pareto constraint keeps its points.
    ArchiveKind {
        Auto = "auto", "Support list for two objectives, else quad-tree";
        Linear = "linear", "Linear scan";
        QuadTree = "quad-tree", "Quad-tree";
        Support = "support", "Support-based list";
    }
}

choice! {
    /// How a restart of MO-LNS demands improvement.
    Intensification {
        Driven = "driven", "One objective strictly, the others weakly (driven)";
        Strong = "strong", "Every objective strictly (strong)";
    }
}

choice! {
    /// How MO-LNS picks the solution to restart from.
    Selection {
        Nearest = "nearest", "Nearest to a random point (fills gaps)";
        Uniform = "uniform", "Uniformly";
    }
}

/// One row a setting: its help, `field: type = default`, key, label, range, and algorithms.
macro_rules! settings {
    ($(#[doc = $help:literal] $field:ident: $type:ty = $default:expr,
       $key:literal, $label:literal, $range:expr, $algorithms:expr;)+) => {
        /// How to run: the algorithm, its options and the limits.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Settings {
            $(#[doc = $help] pub $field: $type,)+
        }

        /// The description of every setting, in the order in which forms and the manual list them.
        pub const SPECS: &[Spec] = &[$(Spec {
            key: $key,
            label: $label,
            help: $help.trim_ascii(),
            kind: <$type>::KIND,
            range: $range,
            algorithms: $algorithms,
        }),+];

        impl Default for Settings {
            fn default() -> Self {
                Self { $($field: $default),+ }
            }
        }

        impl Settings {
            /// Changes the setting with this key to the value that the text gives.
            pub fn set(&mut self, key: &str, text: &str) -> Result<(), SettingError> {
                let invalid = |expected| SettingError::Invalid { key: key.into(), expected, found: text.into() };
                match key {
                    $($key => self.$field = Value::read(text.trim(), $range).map_err(invalid)?,)+
                    _ => return Err(SettingError::Unknown(key.into())),
                }
                Ok(())
            }

            /// The value of the setting with this key as text, if there is such a setting.
            pub fn get(&self, key: &str) -> Option<String> {
                match key {
                    $($key => Some(self.$field.write()),)+
                    _ => None,
                }
            }
        }
    };
}

const ANY: (f64, f64) = (0.0, f64::INFINITY);
const SHARE: (f64, f64) = (0.0, 1.0);
const ALL: &[Algorithm] = &[];
/// The algorithms whose work is a series of oracle calls.
const CALLERS: &[Algorithm] =
    &[Cld, Scld, SampleMcs, PathMcs, GuidedScld, Wpm1, Epsilon, PMinimal, BoundMcs, CoreGuided];
const PUBLISHED_MCS: &[Algorithm] = &[Cld, Scld, SampleMcs, PathMcs];
const MCS: &[Algorithm] = &[Cld, Scld, SampleMcs, PathMcs, GuidedScld];
const STRATIFIED: &[Algorithm] = &[Scld, SampleMcs, PathMcs, GuidedScld];

settings! {
    /// The search to run.
    algorithm: Algorithm = Auto, "algorithm", "Algorithm", ANY, ALL;
    /// Seconds until the run stops with the front so far, reading included.
    time_limit: Option<f64> = None, "time-limit", "Time limit (s)", (0.0, 1e7), ALL;
    /// Stop after this much work on each thread. Unlike a time limit, it gives the same front on every machine. It uses one thread unless you ask for more.
    tick_limit: Option<u64> = None, "tick-limit", "Tick limit", (0.0, 1e18), ALL;
    /// One seed on one thread always gives the same run.
    seed: u64 = 0, "seed", "Random seed", ANY, ALL;
    /// Stop after this many oracle calls.
    call_limit: Option<u64> = None, "call-limit", "Oracle call limit", (1.0, 1e9), CALLERS;
    /// Threads or workers to use; 0 means one for each core.
    threads: u64 = 0, "threads", "Threads", (0.0, 256.0), &[Auto];
    /// Stop once no solution can be more than this percentage better than a point of the front.
    tolerance: Option<f64> = None, "tolerance", "Tolerance (%)", (0.0, 1e6), &[Auto, BoundMcs, CoreGuided];
    /// VMC only: the most memory that may migrate, as a percentage of the fleet's memory.
    migration_budget: f64 = 100.0, "migration-budget", "Migration budget (%)", (0.0, 100.0), ALL;
    /// Hold the continuous variables that cannot be treated exactly to multiples of this step. The status is then that of the grid.
    grid: Option<f64> = None, "grid", "Grid step", crate::format::grid::STEPS, ALL;
    /// Variables to hold at a value, as in `lathe=0,chairs=3`; for VMC, `job.index=server`.
    locks: Vec<Lock> = Vec::new(), "lock", "Locked variables", ANY, ALL;
    /// Search only the part of the front within these worst costs: one for each objective, in the file's own signs, and empty for none, as in `9000,,50`.
    limits: Vec<Option<CostLimit>> = Vec::new(), "limits", "Worst costs", ANY, ALL;
    /// Find only the best point under this order of objectives, the most important first, as in `2,1`. Those left out follow in the file's order.
    lexicographic: Vec<usize> = Vec::new(), "lexicographic", "Order of priorities", ANY, ALL;
    /// List up to this many solutions for each point, and say whether those are all that have its costs.
    ties: Option<u64> = None, "ties", "Solutions for each point", (1.0, 10_000.0), ALL;

    /// Guide the oracle by the costs, which the papers do not. `scld` with `on` is `guided-scld`; `cld` only repairs.
    steering: Steering = Steering::Off, "steering", "Steering", ANY, PUBLISHED_MCS;
    /// Satisfy the soft literals stratum by stratum, heaviest first, as SCLD does.
    stratify: bool = false, "stratify", "Stratify", ANY, &[SampleMcs, PathMcs];
    /// How each objective's soft literals are cut into strata.
    partitioning: Partitioning = Partitioning::Lwr, "partitioning", "Partitioning", ANY, STRATIFIED;
    /// LWR closes a stratum when it has more than this many literals per distinct weight.
    beta: f64 = 15.0, "beta", "Literals per weight (β)", (0.0, 1e9), STRATIFIED;
    /// FIXED aims at this many strata for each objective.
    partitions: u64 = 20, "partitions", "Strata (p)", (1.0, 1e9), STRATIFIED;
    /// Conflicts after which a stratum is merged with the next. If empty, 30, or 100 when guided; the paper uses 200000.
    conflict_limit: Option<u64> = None, "conflict-limit", "Conflicts before merging", (1.0, 1e15), STRATIFIED;
    /// One weight for each objective: how likely its next stratum is to be chosen. If empty, equal unless guided.
    objective_weights: Vec<f64> = Vec::new(), "objective-weights", "Objective weights", (0.0, 1e9), STRATIFIED;
    /// How an objective that is a sum of ratios guides the search. The approximation proves nothing.
    ratios: Ratios = Ratios::Merge, "ratios", "Ratios", ANY, MCS;
    /// Random XOR constraints for each sample.
    hash_bits: u64 = 1, "hash-bits", "Hash bits (m)", (1.0, 64.0), &[SampleMcs];
    /// Variables of each objective that a path fixes.
    path_variables: u64 = 4, "path-variables", "Path variables (n_P)", (1.0, 64.0), &[PathMcs];

    /// Show the oracle the heaviest soft clauses first.
    wpm1_stratify: bool = true, "wpm1-stratify", "Stratify", ANY, &[Wpm1];
    /// Lower the weight threshold faster while the weights are diverse.
    diversity: bool = true, "diversity", "Diversity heuristic", ANY, &[Wpm1];
    /// Forbid symmetric uses of the relaxation variables of two cores.
    break_symmetries: bool = true, "break-symmetries", "Break symmetries", ANY, &[Wpm1];

    /// The structure in which the Pareto constraint keeps its points.
    archive: ArchiveKind = ArchiveKind::Auto, "archive", "Archive", ANY, &[ParetoBnb, Lns];
    /// The share of restarts that intensify; the others diversify.
    intensify: f64 = 0.5, "intensify", "Intensification rate", SHARE, &[Lns];
    /// Which objectives an intensifying restart must improve.
    intensification: Intensification = Intensification::Driven, "intensification", "Intensification", ANY, &[Lns];
    /// How the solution to restart from is chosen.
    selection: Selection = Selection::Nearest, "selection", "Selection", ANY, &[Lns];
    /// Conflicts allowed in one restart.
    restart_conflicts: u64 = 200, "restart-conflicts", "Conflicts per restart", (1.0, 1e15), &[Lns];
    /// When new points become rare, allow more conflicts and also search from scrambled solutions. Not in the paper.
    escape: bool = true, "escape", "Escape when stuck", ANY, &[Lns];
    /// Restarts after which the search stops; 0 means no limit.
    restarts: u64 = 0, "restarts", "Restart limit", ANY, &[Lns];

    /// Let the oracle repair infeasible children by cores, and improve solutions by MCSs.
    smart: bool = false, "smart", "Smart operators", ANY, &[Nsga2, Moead];
    /// Individuals in the population.
    population: u64 = 100, "population", "Population", (4.0, 10_000.0), &[Nsga2, Moead];
    /// The probability that two parents are crossed.
    crossover: f64 = 0.8, "crossover", "Crossover rate", SHARE, &[Nsga2, Moead, Mgga];
    /// The probability that a child has one gene redrawn.
    mutation: f64 = 0.05, "mutation", "Mutation rate", SHARE, &[Nsga2, Moead, Vmpmbbo];
    /// How many of the nearest subproblems are a subproblem's neighbours.
    neighbourhood: u64 = 20, "neighbourhood", "Neighbourhood size", (2.0, 1000.0), &[Moead];
    /// The probability that a mate is a neighbour, and not just anyone.
    neighbour_mating: f64 = 0.9, "neighbour-mating", "Mating among neighbours", SHARE, &[Moead];
    /// The most individuals that one child may replace.
    replacements: u64 = 2, "replacements", "Replacements", (1.0, 10_000.0), &[Moead];
    /// Subsystems for each objective.
    subsystems: u64 = 2, "subsystems", "Subsystems per objective", (1.0, 100.0), &[Vmpmbbo];
    /// Islands in each subsystem.
    islands: u64 = 3, "islands", "Islands per subsystem", (2.0, 100.0), &[Vmpmbbo];
    /// The probability that an island takes in genes, once within its subsystem and once from another.
    immigration: f64 = 0.5, "immigration", "Immigration rate", SHARE, &[Vmpmbbo];
    /// Individuals in the population of the grouping genetic algorithm.
    group_population: u64 = 12, "group-population", "Population", (2.0, 1000.0), &[Mgga];
    /// Generations after which the search stops; 0 means no limit.
    generations: u64 = 0, "generations", "Generation limit", ANY, &[Nsga2, Moead, Vmpmbbo, Mgga];
}
