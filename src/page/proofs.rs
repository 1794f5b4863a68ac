//! Withdraws the mark of a proven front once a run has found a point beyond it.
//!
//! Such a point is a counterexample. The browser keeps it beside the instance, so that it refutes the same claim
//! after a reload, when its own run is forgotten, and when the claim's file is opened again. Only the points of runs
//! count, because their solutions are checked; those of a reference front are not.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::measures::ReferenceFront;
use super::record::Record;
use super::runs::keeps_to_locks;
use super::words::signed;
use crate::Scope;
use crate::experiment::Sample;
use crate::format::plan::Variant;
use crate::front::{Gap, ParetoSet, Status, non_dominated};
use crate::model::{Axis, Cost};
use crate::settings::Settings;
use paretoscope_plot::{Dot, Dots, number};

/// Where only rounded costs are known, two that differ by less than this share count as equal.
const ROUNDING: f64 = 1e-12;
/// From about 2^53 on, different whole costs can round to one number.
const LARGE: f64 = 9e15;

/// The exact, minimised costs of a checked solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Counterexample {
    /// The locks and the migration budget that it keeps to.
    settings: Settings,
    costs: Vec<Cost>,
}

/// The claim that no solution lies beyond a front, or further beyond it than a gap. It is about the part of the front
/// that its settings ask for.
pub struct Claim<'a> {
    /// What makes it, in words.
    source: String,
    settings: &'a Settings,
    front: &'a Dots,
    gap: Gap,
    /// The run that has the front's exact costs.
    run: Option<&'a Record>,
    rounded: OnceCell<ParetoSet<f64, ()>>,
    exact: OnceCell<ParetoSet<Cost, ()>>,
}

fn pareto_set<K: PartialOrd + Clone>(
    width: usize,
    points: impl Iterator<Item = impl AsRef<[K]>>,
) -> ParetoSet<K, ()> {
    let mut set = ParetoSet::new(width);
    for point in points {
        set.insert(point.as_ref(), (), drop);
    }
    set
}

/// Whether no point of the front is within `gap` of `costs`, even if both are rounded.
fn is_beyond(front: &ParetoSet<f64, ()>, costs: &[f64], gap: Gap) -> bool {
    let share = gap.percent() / 100.0 + ROUNDING;
    !front.covers(&costs.iter().map(|cost| cost + cost.abs() * share).collect::<Vec<_>>())
}

impl<'a> Claim<'a> {
    fn new(source: String, settings: &'a Settings, front: &'a Dots) -> Self {
        Self {
            source,
            settings,
            front,
            gap: Gap::ZERO,
            run: None,
            rounded: OnceCell::new(),
            exact: OnceCell::new(),
        }
    }

    pub fn of_run(run: &'a Record) -> Option<Self> {
        let gap =
            if matches!(run.status, Status::Complete | Status::Infeasible) { Gap::ZERO } else { run.gap? };
        let origin = if run.imported { " from a file" } else { "" };
        let source = format!("a result of {}{origin}", run.settings.name());
        Some(Self { gap, run: Some(run), ..Self::new(source, &run.settings, &run.front) })
    }

    pub fn of_reference(front: &'a ReferenceFront) -> Option<Self> {
        // Rounded costs cannot tell a tie in an order of priorities.
        let settings =
            front.complete_with.as_ref().filter(|it| !front.withdrawn && it.lexicographic.is_empty())?;
        Some(Self::new(format!("the reference front in {}", front.name), settings, &front.dots))
    }

    fn rounded(&self, width: usize) -> &ParetoSet<f64, ()> {
        self.rounded.get_or_init(|| pareto_set(width, self.front.iter()))
    }

    fn rules_out(&self, costs: &[Cost], scope: &Scope) -> bool {
        match self.run.filter(|_| self.gap == Gap::ZERO) {
            _ if !scope.admits(costs) => false,
            Some(run) if !scope.order().is_empty() => {
                run.points().iter().all(|best| scope.prefers(costs, &best.unpack().costs))
            }
            Some(run) => {
                let exact = || pareto_set(costs.len(), run.points().iter().map(|point| point.unpack().costs));
                !self.exact.get_or_init(exact).covers(costs)
            }
            None => is_beyond(
                self.rounded(costs.len()),
                &costs.iter().map(Cost::to_f64).collect::<Vec<_>>(),
                self.gap,
            ),
        }
    }

    /// The exact costs of a point of `run` that the claim rules out. Rounded costs settle most points.
    fn first_ruled_out(&self, run: &Record, scope: &Scope) -> Option<Vec<Cost>> {
        let has_large_costs =
            run.front.iter().flat_map(|dot| dot.costs.iter()).any(|cost| cost.abs() >= LARGE);
        if self.run.is_some_and(|own| own.id == run.id || !has_large_costs && own.has_front_of(run)) {
            return None;
        }
        let is_suspect = |dot: &&Dot| has_large_costs || !self.rounded(dot.costs.len()).covers(&dot.costs);
        let suspects = run.front.iter().filter(is_suspect).filter_map(|dot| run.point(dot.id));
        suspects.map(|point| point.unpack().costs).find(|costs| self.rules_out(costs, scope))
    }
}

/// The counterexamples on one instance.
pub struct Counterexamples<'a> {
    pub axes: &'a [Axis],
    pub is_vmc: bool,
    pub points: Vec<Counterexample>,
}

impl Counterexamples<'_> {
    /// Whether the claim is about the solutions that were `found` with these settings.
    fn applies(&self, claim: &Claim<'_>, found: &Settings) -> bool {
        keeps_to_locks(found, claim.settings)
            && (!self.is_vmc || found.migration_budget == claim.settings.migration_budget)
    }

    pub fn refute(&self, claim: &Claim<'_>) -> bool {
        let fits = |point: &&Counterexample| {
            point.costs.len() == self.axes.len() && self.applies(claim, &point.settings)
        };
        let scope = Scope::new(claim.settings, self.axes).unwrap_or_default();
        self.points.iter().filter(fits).any(|point| claim.rules_out(&point.costs, &scope))
    }

    /// Looks among `runs` for a counterexample to a claim that has none yet. It is added, and given with a notice.
    pub fn search(&mut self, claim: &Claim<'_>, runs: &[Record]) -> Option<(Counterexample, String)> {
        if self.refute(claim) {
            return None;
        }
        let mut runs = runs.iter().filter(|run| self.applies(claim, &run.settings));
        let scope = Scope::new(claim.settings, self.axes).unwrap_or_default();
        let (run, costs) = runs.find_map(|run| Some((run, claim.first_ruled_out(run, &scope)?)))?;
        let found = &run.settings;
        let shown = signed(self.axes, &costs.iter().map(Cost::to_f64).collect::<Vec<_>>());
        let notice = format!(
            "A run of {} has found the point ({}), which lies beyond what {} gives as proven. That proof is wrong, so its mark is withdrawn.",
            if run.is_entrant { "another program" } else { found.algorithm.name() },
            shown.into_iter().map(number).collect::<Vec<_>>().join("; "),
            claim.source
        );
        let settings = Settings {
            locks: found.locks.clone(),
            migration_budget: found.migration_budget,
            ..Settings::default()
        };
        self.points.push(Counterexample { settings, costs });
        Some((self.points.last()?.clone(), notice))
    }

    /// Withdraws the run's proof if it is refuted, and says whether it was.
    pub fn correct(&self, run: &mut Record) -> bool {
        Claim::of_run(run).is_some_and(|claim| self.refute(&claim)).then(|| run.withdraw()).is_some()
    }
}

/// Withdraws the proofs of an experiment's runs that its other runs refute, and gives their places. Variants
/// with different locks solve different problems.
pub fn correct_samples(samples: &mut [Sample], variants: &[Variant]) -> Vec<usize> {
    let (mut problems, mut refuted) = (BTreeMap::<_, Vec<usize>>::new(), Vec::new());
    for (place, sample) in samples.iter().enumerate() {
        let variant = variants.iter().filter(|variant| variant.name == sample.variant);
        let locks: Vec<_> =
            variant.flat_map(|it| &it.settings.locks).map(|lock| (&lock.name, lock.value)).collect();
        let problem = (sample.instance.clone(), sample.budget.migration.map(f64::to_bits), locks);
        problems.entry(problem).or_default().push(place);
    }
    for places in problems.values() {
        let union = non_dominated(places.iter().flat_map(|&place| &samples[place].points));
        let Some(width) = union.first().map(|point| point.len()) else { continue };
        let is_refuted = |place: &&usize| {
            matches!(samples[**place].status, Status::Complete | Status::Infeasible) && {
                let front = pareto_set(width, samples[**place].points.iter());
                union.iter().any(|point| is_beyond(&front, point, Gap::ZERO))
            }
        };
        refuted.extend(places.iter().filter(is_refuted));
    }
    for &place in &refuted {
        let sample: &mut Sample = &mut samples[place];
        sample.status = if sample.points.is_empty() { Status::Unknown } else { Status::Partial };
    }
    refuted
}
