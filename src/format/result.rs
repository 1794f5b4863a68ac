//! The result JSON, format 1: written from a run, read back, and checked against its instance.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::json::{self, Words, explicit};
use super::{ReadError, decode, printable, quote, stated_axes, written};
use crate::front::{ParetoSet, Status};
use crate::model::{Assignment, Axis, Cost, Formula, Instance, Point, Solution, Var};
use crate::settings::Settings;
use crate::sorting::Sorting;

/// The version of results that this release writes, and the newest it reads.
pub const FORMAT: u32 = 1;

/// How a run went and what it found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub status: Status,
    pub settings: Settings,
    pub seconds: f64,
    pub stats: BTreeMap<String, u64>,
    /// In order of minimised costs.
    pub front: Vec<Arc<Point>>,
}

/// Puts points in the file's own terms: its signs, and its names in natural order.
#[derive(Default)]
pub struct Presenter<'a> {
    /// The objectives that the file states.
    pub axes: Vec<Axis>,
    pub variables: Vec<(Var, &'a str)>,
}

/// Names in the file's order, but those that differ only in a final number by that number.
fn natural_order(formula: &Formula) -> Vec<(Var, &str)> {
    let mut first_with_stem = FxHashMap::default();
    let key = |(var, name)| {
        let stem = str::trim_end_matches(name, |c: char| c.is_ascii_digit());
        (*first_with_stem.entry(stem).or_insert(var), name[stem.len()..].parse().unwrap_or(0u64), var)
    };
    let mut keys: Vec<(Var, u64, Var)> = formula.named().map(key).collect();
    keys.sort_unstable();
    keys.into_iter().map(|(.., var)| (var, formula.name(var))).collect()
}

impl<'a> Presenter<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let variables = match instance {
            Instance::Formula(formula) => natural_order(formula),
            Instance::Vmc(_) => Vec::new(),
        };
        Self { axes: stated_axes(instance), variables }
    }

    pub fn costs(&self, point: &Point) -> Vec<Cost> {
        self.axes.iter().zip(&point.costs).map(|(axis, cost)| axis.signed(cost)).collect()
    }

    pub fn true_names(&self, assignment: &Assignment) -> impl Iterator<Item = &'a str> {
        self.variables.iter().filter(|&&(var, _)| assignment.value(var)).map(|&(_, name)| name)
    }

    /// The true variables, or each VM's server, with spaces between.
    pub fn solution_text(&self, point: &Point) -> String {
        match &point.solution {
            Solution::Assignment(assignment) => self.true_names(assignment).collect::<Vec<_>>().join(" "),
            Solution::Placement(servers) => servers.iter().map(u32::to_string).collect::<Vec<_>>().join(" "),
        }
    }

    /// Writes one item of a result's `front`.
    pub fn write_point(&self, out: &mut impl Write, point: &Point) -> io::Result<()> {
        let exact = self.costs(point);
        let number = |cost: &Cost| cost.to_integer().map_or(cost.to_f64().into(), serde_json::Value::from);
        field(out, "{", "costs", &exact.iter().map(number).collect::<Vec<_>>())?;
        field(out, ", ", "exact", &exact)?;
        match &point.solution {
            Solution::Assignment(assignment) => {
                field(out, ", ", "true", &self.true_names(assignment).collect::<Vec<_>>())?;
            }
            Solution::Placement(servers) => field(out, ", ", "placement", servers)?,
        }
        out.write_all(b"}")
    }

    /// Writes the result JSON, one solution a line.
    pub fn write_json(&self, out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
        const NEXT: &str = ",\n  ";
        field(out, "{\n  ", "format", &FORMAT)?;
        field(out, NEXT, "status", &outcome.status)?;
        field(out, NEXT, "algorithm", &outcome.settings.algorithm.name())?;
        field(out, NEXT, "seconds", &((outcome.seconds * 1e6).round() / 1e6))?;
        field(out, NEXT, "settings", &explicit(&outcome.settings))?;
        field(out, NEXT, "objectives", &self.axes)?;
        field(out, NEXT, "stats", &outcome.stats)?;
        write!(out, "{NEXT}\"front\": [")?;
        for (index, point) in outcome.front.iter().enumerate() {
            out.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
            self.write_point(out, point)?;
        }
        out.write_all(if outcome.front.is_empty() { b"]\n}\n" } else { b"\n  ]\n}\n" })
    }

    pub fn json(&self, outcome: &Outcome) -> String {
        written(|out| self.write_json(out, outcome))
    }

    /// What reading [`Presenter::json`] would give, for saved work.
    #[cfg(any(test, fuzzing, target_arch = "wasm32"))]
    pub fn stated(&self, outcome: &Outcome) -> StatedResult {
        let stated = |point: &Arc<Point>| {
            let costs = self.costs(point);
            let (true_names, placement) = match &point.solution {
                Solution::Assignment(assignment) => (Some(self.true_names(assignment).collect()), None),
                Solution::Placement(servers) => (None, Some(servers.clone())),
            };
            let exact = Some(costs.iter().map(Cost::to_string).collect());
            StatedPoint { costs: costs.iter().map(Cost::to_f64).collect(), exact, true_names, placement }
        };
        StatedResult {
            status: outcome.status,
            algorithm: outcome.settings.algorithm.name().into(),
            seconds: outcome.seconds,
            settings: explicit(&outcome.settings),
            objectives: self.axes.clone(),
            stats: outcome.stats.clone(),
            front: outcome.front.iter().map(stated).collect(),
        }
    }
}

fn field(out: &mut impl Write, before: &str, key: &str, value: &impl Serialize) -> io::Result<()> {
    write!(out, "{before}\"{key}\": ")?;
    Ok(serde_json::to_writer(out, value)?)
}

/// One solution as a file states it. Nothing in it is checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatedPoint {
    pub costs: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Words>,
    #[serde(rename = "true", skip_serializing_if = "Option::is_none")]
    pub true_names: Option<Words>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placement: Option<Vec<u32>>,
}

/// A result as a file states it. Nothing in it is checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatedResult {
    pub status: Status,
    pub algorithm: String,
    #[serde(default)]
    pub seconds: f64,
    #[serde(default)]
    pub settings: BTreeMap<String, String>,
    #[serde(default)]
    pub objectives: Vec<Axis>,
    #[serde(default)]
    pub stats: BTreeMap<String, u64>,
    pub front: Vec<StatedPoint>,
}

impl StatedResult {
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        json::parse_versioned(&decode(bytes)?, "a result", FORMAT)
    }

    /// The stated settings. Those that this release does not know are left out: they do not affect the front.
    pub fn settings(&self) -> Result<Settings, String> {
        let defaults = Settings::default();
        let known = self.settings.iter().filter(|(key, _)| defaults.get(key).is_some());
        let pairs = known.map(|(key, value)| (key.as_str(), value.as_str()));
        Settings::from_pairs(pairs.chain([("algorithm", &*self.algorithm)]))
            .map_err(|error| printable(&error.to_string(), 300))
    }

    /// Checks each solution against the instance and prices it anew, whatever costs are stated.
    pub fn points(&self, instance: &Instance) -> Result<Vec<Point>, String> {
        let names: FxHashMap<&str, Var> = match instance {
            Instance::Formula(formula) => formula.named().map(|(var, name)| (name, var)).collect(),
            Instance::Vmc(_) => FxHashMap::default(),
        };
        let point = |(index, stated): (usize, &StatedPoint)| {
            let solution = stated.solution(instance, &names);
            let checked =
                solution.and_then(|solution| instance.check(solution).map_err(|cause| cause.to_string()));
            checked.map_err(|cause| format!("solution {}: {cause}", index + 1))
        };
        self.front.iter().enumerate().map(point).collect()
    }

    /// Checks all that can be checked without solving: feasibility, the stated costs, mutual non-dominance,
    /// and that the status fits the front. A claim of completeness is passed on as stated.
    pub fn verify(&self, instance: &Instance) -> Result<Outcome, String> {
        let (points, presenter) = (self.points(instance)?, Presenter::new(instance));
        let mut front = ParetoSet::new(instance.objectives());
        for (number, (stated, point)) in (1usize..).zip(self.front.iter().zip(&points)) {
            stated
                .check_costs(&presenter.costs(point))
                .map_err(|cause| format!("solution {number}: {cause}"))?;
            let mut beaten = None;
            if !front.insert(&point.costs, number, |other| beaten = Some(other)) {
                return Err(format!(
                    "solution {number} is dominated by an earlier one, or repeats its costs"
                ));
            }
            if let Some(beaten) = beaten {
                return Err(format!("solution {beaten} is dominated by solution {number}"));
            }
        }
        if points.is_empty() == matches!(self.status, Status::Complete | Status::Partial) {
            return Err(format!(
                "the status is `{}`, but the front has {} solutions",
                self.status.name(),
                points.len()
            ));
        }
        let mut front: Vec<Arc<Point>> = points.into_iter().map(Arc::new).collect();
        front.order_by(|a, b| a.costs.cmp(&b.costs));
        let (status, seconds, stats) = (self.status, self.seconds, self.stats.clone());
        Ok(Outcome { status, settings: self.settings()?, seconds, stats, front })
    }
}

impl StatedPoint {
    fn solution(&self, instance: &Instance, names: &FxHashMap<&str, Var>) -> Result<Solution, String> {
        let Instance::Formula(formula) = instance else {
            return self
                .placement
                .clone()
                .map(Solution::Placement)
                .ok_or_else(|| "it has no `placement`".into());
        };
        let mut assignment = Assignment::new(formula.variables());
        for name in self.true_names.as_ref().ok_or("it has no list of `true` variables")?.iter() {
            let var =
                names.get(name).ok_or_else(|| format!("the instance has no variable {}", quote(name)))?;
            assignment.set(var.positive());
        }
        Ok(Solution::Assignment(assignment))
    }

    fn check_costs(&self, truth: &[Cost]) -> Result<(), String> {
        let exact: Vec<String> = truth.iter().map(Cost::to_string).collect();
        let is_close =
            |(stated, truth): (&f64, &Cost)| (stated - truth.to_f64()).abs() <= 1e-9 * truth.to_f64().abs();
        let close = self.costs.len() == truth.len() && self.costs.iter().zip(truth).all(is_close);
        match close && self.exact.as_ref().is_none_or(|stated| stated.iter().eq(&exact)) {
            true => Ok(()),
            false => Err(format!("its costs are ({}), not the stated ones", exact.join(", "))),
        }
    }
}
