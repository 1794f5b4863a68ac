//! Measures every run against the union of all runs on its instance, and sums up over the seeds.

use crate::Problem;
use crate::model::Instance;
use crate::settings::Settings;
use crate::sorting::Sorting;
use serde::{Deserialize, Serialize};

#[cfg(not(target_arch = "wasm32"))]
use crate::format::{plan::Job, result::Outcome};
use crate::front::{DEFAULT_REFERENCE, Scale, Status, hypervolume, hypervolume_is_exact, igd, non_dominated};

/// What a run was allowed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Budget {
    pub seconds: f64,
    /// In percent; `None` unless the instance is VMC.
    pub migration: Option<f64>,
}

/// One finished run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sample {
    pub instance: String,
    pub variant: String,
    pub budget: Budget,
    pub seed: u64,
    /// Of the whole front: see [`status_of_whole`].
    pub status: Status,
    pub seconds: f64,
    pub mcses: Option<u64>,
    /// Minimised costs.
    pub points: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Indicator {
    Hypervolume,
    Igd,
    /// For VMC: HV up to the worst possible costs, as in the MCS papers.
    WorstCostHypervolume,
    Mcses,
    LeastWastage,
}

/// A run with its indicators, on axes scaled to all runs' points. Both are NaN if no run found a solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Score {
    pub sample: Sample,
    /// As a share of the union front's, from 0 to 1.
    pub hypervolume: f64,
    /// Infinite for a run without a solution.
    pub igd: f64,
    /// As a share of the box from zero to the worst possible costs; NaN unless the instance is VMC.
    pub worst_cost_hypervolume: f64,
}

/// The least value, the three quartiles, and the greatest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub least: f64,
    pub lower: f64,
    pub median: f64,
    pub upper: f64,
    pub most: f64,
}

/// The runs of one variant in a group.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub variant: String,
    pub scores: Vec<Score>,
}

/// What a group's runs are measured against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reference {
    pub points: usize,
    /// How many runs it is the union of. A lone run scores perfectly against itself, which says nothing.
    pub runs: usize,
    pub proven: bool,
    /// Whether HV is exact, and not an estimate.
    pub exact: bool,
}

/// All runs on one instance with one budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Group {
    pub instance: String,
    pub budget: Budget,
    pub reference: Reference,
    pub rows: Vec<Row>,
}

/// Groups and rows keep the order in which the samples first name them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub groups: Vec<Group>,
}

impl Budget {
    pub fn title(self) -> String {
        let migration = self.migration.map(|percent| format!(", migration budget {percent}%"));
        format!("{} s{}", self.seconds, migration.unwrap_or_default())
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Sample {
    pub fn new(instance: &str, variant: &str, job: &Job, outcome: &Outcome) -> Self {
        Self {
            instance: instance.into(),
            variant: variant.into(),
            budget: Budget {
                seconds: job.settings.time_limit.unwrap_or_default(),
                migration: job.migration_budget,
            },
            seed: job.settings.seed,
            status: status_of_whole(outcome.status, &outcome.settings),
            seconds: outcome.seconds,
            mcses: outcome.stats.get("mcses").copied(),
            points: outcome.front.iter().map(|point| point.approximate_costs()).collect(),
        }
    }
}

impl Sample {
    /// A run of another program, whose word is not taken for a proof. Its seconds are NaN if they are not known.
    pub fn of_entrant(
        (instance, variant): (&str, String),
        (budget, seed): (Budget, u64),
        seconds: Option<f64>,
        points: Vec<Vec<f64>>,
    ) -> Self {
        let status = if points.is_empty() { Status::Unknown } else { Status::Partial };
        let seconds = seconds.unwrap_or(f64::NAN);
        Self { instance: instance.into(), variant, budget, seed, status, seconds, mcses: None, points }
    }
}

impl Score {
    pub fn value(&self, indicator: Indicator) -> f64 {
        match indicator {
            Indicator::Hypervolume => self.hypervolume,
            Indicator::Igd => self.igd,
            Indicator::WorstCostHypervolume => self.worst_cost_hypervolume,
            Indicator::Mcses => self.sample.mcses.map_or(f64::NAN, |count| count as f64),
            Indicator::LeastWastage if self.sample.budget.migration.is_none() => f64::NAN,
            Indicator::LeastWastage => self
                .sample
                .points
                .iter()
                .filter_map(|costs| costs.get(1).copied())
                .fold(f64::INFINITY, f64::min),
        }
    }
}

impl Spread {
    /// Interpolates between neighbouring values. NaN throughout if there are none.
    pub fn of(values: impl Iterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.collect();
        values.order_by(f64::total_cmp);
        let [least, lower, median, upper, most] = [0, 1, 2, 3, 4].map(|quarter| {
            let position = values.len().saturating_sub(1) * quarter;
            let (below, share) =
                (values.get(position / 4).copied().unwrap_or(f64::NAN), (position % 4) as f64 / 4.0);
            if share == 0.0 { below } else { below * (1.0 - share) + values[position / 4 + 1] * share }
        });
        Self { least, lower, median, upper, most }
    }
}

impl Row {
    pub fn spread(&self, indicator: Indicator) -> Spread {
        Spread::of(self.scores.iter().map(|score| score.value(indicator)))
    }

    /// The median over the runs that have a value; NaN if none has.
    pub fn median(&self, value: impl Fn(&Sample) -> Option<f64>) -> f64 {
        Spread::of(self.scores.iter().filter_map(|score| value(&score.sample))).median
    }

    /// How many runs found a solution.
    pub fn solved(&self) -> usize {
        self.scores.iter().filter(|score| !score.sample.points.is_empty()).count()
    }

    /// How many runs ended with a proof.
    pub fn proven(&self) -> usize {
        self.scores.iter().filter(|score| is_proven(&score.sample)).count()
    }
}

/// Reports are about whole fronts, so a proof about a part counts as none.
pub fn status_of_whole(status: Status, settings: &Settings) -> Status {
    match status {
        Status::Complete if settings.asks_for_part() => Status::Partial,
        Status::Infeasible if !settings.limits.is_empty() => Status::Unknown,
        _ => status,
    }
}

fn is_proven(sample: &Sample) -> bool {
    matches!(sample.status, Status::Complete | Status::Infeasible)
}

impl Reference {
    pub fn describe(self) -> String {
        let estimated = if self.exact { "" } else { "; HV is an estimate" };
        match self {
            Self { proven: true, points: 0, .. } => "proven infeasible".into(),
            Self { points: 0, .. } => "no run found a solution".into(),
            Self { proven: true, points, .. } => {
                format!("against the proven {points}-point front{estimated}")
            }
            Self { runs: 1, .. } => {
                format!("a lone run measured against itself, which says nothing{estimated}")
            }
            Self { points, runs, .. } => {
                format!("against the {points}-point union front of {runs} runs{estimated}")
            }
        }
    }
}

impl Group {
    pub fn title(&self) -> String {
        format!("{} ({})", self.instance, self.budget.title())
    }
}

/// Gathers the items that are `alike`, in order of first appearance.
fn gather<T>(items: impl IntoIterator<Item = T>, alike: impl Fn(&T, &T) -> bool) -> Vec<Vec<T>> {
    let mut sets: Vec<Vec<T>> = Vec::new();
    for item in items {
        match sets.iter_mut().rev().find(|set| alike(&set[0], &item)) {
            Some(set) => set.push(item),
            None => sets.push(vec![item]),
        }
    }
    sets
}

/// Scores the runs on one problem. All time limits share the reference, so that their scores compare.
fn score(samples: Vec<Sample>) -> (Reference, Vec<Score>) {
    let all = || samples.iter().flat_map(|sample| &sample.points);
    let scale = Scale::around(all());
    let scaled = |point: &Vec<f64>| scale.as_ref().map_or_else(Vec::new, |scale| scale.apply(point));
    let union = non_dominated(all().map(scaled));
    let corner = vec![DEFAULT_REFERENCE; union.first().map_or(0, Vec::len)];
    // Another program's unchecked costs can lie beyond a proven front.
    let is_union = |sample: &Sample| non_dominated(sample.points.iter().map(scaled)) == union;
    let proven = samples.iter().any(|sample| is_proven(sample) && is_union(sample));
    let exact = hypervolume_is_exact(corner.len());
    let reference = Reference { points: union.len(), runs: samples.len(), proven, exact };
    let best = (!union.is_empty()).then(|| hypervolume(&union, &corner));
    let score = |sample: Sample| {
        let unmeasured =
            Score { sample, hypervolume: f64::NAN, igd: f64::NAN, worst_cost_hypervolume: f64::NAN };
        let Some(best) = best else { return unmeasured };
        let points: Vec<Vec<f64>> = unmeasured.sample.points.iter().map(scaled).collect();
        let igd = igd(&points, &union).unwrap_or(f64::INFINITY);
        Score { hypervolume: (hypervolume(&points, &corner) / best).min(1.0), igd, ..unmeasured }
    };
    (reference, samples.into_iter().map(score).collect())
}

impl Report {
    /// Samples with the same instance name must be of the same instance.
    pub fn new(samples: Vec<Sample>) -> Self {
        let mut groups = Vec::new();
        for problem in
            gather(samples, |a, b| (&a.instance, a.budget.migration) == (&b.instance, b.budget.migration))
        {
            let (reference, scores) = score(problem);
            for scores in gather(scores, |a, b| a.sample.budget == b.sample.budget) {
                let (instance, budget) = (scores[0].sample.instance.clone(), scores[0].sample.budget);
                let rows = gather(scores, |a, b| a.sample.variant == b.sample.variant);
                let rows =
                    rows.into_iter().map(|scores| Row { variant: scores[0].sample.variant.clone(), scores });
                groups.push(Group { instance, budget, reference, rows: rows.collect() });
            }
        }
        Self { groups }
    }

    /// Adds the papers' HV to the runs on the instance of this name, if it is VMC.
    pub fn measure_from_worst_costs(&mut self, name: &str, problem: &Problem) {
        for group in self.groups.iter_mut().filter(|group| group.instance == name) {
            let Some(budget) = group.budget.migration else { return };
            let problem = problem.with_migration_budget(budget);
            let Instance::Vmc(vmc) = problem.instance() else { return };
            let worst = vmc.worst_costs();
            // An objective whose worst cost is 0 is at its best.
            let share = |(&cost, &worst): (&f64, &f64)| if worst > 0.0 { cost / worst } else { 0.0 };
            for score in group.rows.iter_mut().flat_map(|row| &mut row.scores) {
                let points = score.sample.points.iter().filter(|costs| costs.len() == worst.len());
                let shares: Vec<Vec<f64>> =
                    points.map(|costs| costs.iter().zip(&worst).map(share).collect()).collect();
                score.worst_cost_hypervolume = hypervolume(&shares, &vec![1.0; worst.len()]);
            }
        }
    }

    /// HV and IGD, and those of the papers' other indicators that some run with this budget has.
    pub fn indicators(&self, budget: Budget) -> Vec<Indicator> {
        let has_values = |&indicator: &Indicator| {
            self.variants().iter().any(|variant| !self.distribution(variant, budget, indicator).is_empty())
        };
        Indicator::ALL.into_iter().chain(Indicator::OF_THE_PAPERS.into_iter().filter(has_values)).collect()
    }

    pub fn budgets(&self) -> Vec<Budget> {
        gather(self.groups.iter().map(|group| group.budget), Budget::eq).iter().map(|same| same[0]).collect()
    }

    pub fn variants(&self) -> Vec<&str> {
        let names = self.groups.iter().flat_map(|group| &group.rows).map(|row| row.variant.as_str());
        gather(names, |a, b| a == b).iter().map(|same| same[0]).collect()
    }

    /// A variant's medians on the instances, best first: it is at least as good as the x-th value on x
    /// instances. Those on which its median run has no IGD are left out.
    pub fn distribution(&self, variant: &str, budget: Budget, indicator: Indicator) -> Vec<f64> {
        let rows = self.groups.iter().filter(|group| group.budget == budget).flat_map(|group| &group.rows);
        let medians = rows.filter(|row| row.variant == variant).map(|row| row.spread(indicator).median);
        let mut medians: Vec<f64> = medians.filter(|median| median.is_finite()).collect();
        medians.order_by(f64::total_cmp);
        if !matches!(indicator, Indicator::Igd | Indicator::LeastWastage) {
            medians.reverse();
        }
        medians
    }
}
