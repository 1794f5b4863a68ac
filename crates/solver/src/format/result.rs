//! The result JSON, format 1: written from a run, read back, and checked against its instance.

use crate::sorting::Sorting;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize, Serializer};

use super::advice::{Advice, Diagnosis};
use super::json::{self, Words, explicit};
use super::origin::Origin;
use super::table::decimal;
use super::values::{Decoder, Values, json_number};
use super::{ReadError, decode, printable, quote, stated_axes, written};
use crate::front::{Gap, ParetoSet, Status};
use crate::model::{
    Assignment, Axis, City, Cost, Formula, Instance, IntegerModel, Kind, Point, Remark, Rounded, Solution,
    Var, Variable, Vm, Vmc,
};
use crate::settings::Settings;
use crate::{Scope, Ties};

/// The version of results that this release writes, and the newest it reads.
pub const FORMAT: u32 = 1;

/// How a run went and what it found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// Whether the front is proven.
    pub status: Status,
    /// How far the front can be off, if that is proven.
    pub gap: Option<Gap>,
    /// What the run was asked to do.
    pub settings: Settings,
    /// How long it took.
    pub seconds: f64,
    /// Its counters, by name.
    pub stats: BTreeMap<String, u64>,
    /// In order of minimised costs.
    pub front: Vec<Arc<Point>>,
}

/// Puts points in the file's own terms: its signs, and its names in natural order.
#[derive(Default)]
pub struct Presenter<'a> {
    /// The objectives that the file states.
    pub axes: Vec<Axis>,
    /// The file's variables that are 0 or 1. [`Presenter::all_variables`] has the others too.
    pub variables: Vec<(Var, &'a str)>,
    /// The integer model, if the file states one.
    pub model: Option<&'a IntegerModel>,
    /// The VMs, if the instance is VMC.
    pub vms: &'a [Vm],
    /// The instance, if it is VMC.
    pub vmc: Option<&'a Vmc>,
    /// The file's number for each city.
    pub cities: &'a [u32],
    /// How the file was understood where its author might expect otherwise.
    pub notices: &'a [Remark],
    /// The sums whose numbers were rounded.
    pub rounded: &'a [Rounded],
    /// Empty unless the host fills it in.
    pub advice: Advice,
    /// The ties of the front's points, in order of minimised costs. Empty unless the host fills it in.
    pub ties: Vec<Ties>,
    /// The release and the instance's hash. [`crate::Problem::presenter`] fills in the hash.
    pub origin: Origin,
}

/// Names in the file's order, but those that differ only in a final number by that number.
fn natural_order(formula: &Formula) -> Vec<(Var, &str)> {
    let mut first_with_stem = FxHashMap::default();
    let key = |(var, name)| {
        let stem = str::trim_end_matches(name, |c: char| c.is_ascii_digit());
        (*first_with_stem.entry(stem).or_insert(var), name[stem.len()..].parse().unwrap_or(0u64), var)
    };
    let mut keys: Vec<(Var, u64, Var)> = formula.named().map(key).collect();
    keys.order_by(Ord::cmp);
    keys.into_iter().map(|(.., var)| (var, formula.name(var))).collect()
}

impl<'a> Presenter<'a> {
    /// The presenter for points of this instance, with no advice.
    pub fn new(instance: &'a Instance) -> Self {
        let axes = stated_axes(instance);
        let formula = match instance {
            Instance::Formula(formula) => formula,
            Instance::Vmc(vmc) => return Self { axes, vms: &vmc.vms, vmc: Some(vmc), ..Self::default() },
            Instance::Tsp(tsp) => return Self { axes, cities: &tsp.numbers, ..Self::default() },
        };
        let variables = match &formula.model {
            None => natural_order(formula),
            Some(model) => {
                let binaries = model.variables.iter().filter(|variable| variable.kind == Kind::Binary);
                binaries.map(|variable| (variable.value.terms[0].lit.var(), variable.name.as_str())).collect()
            }
        };
        Self {
            axes,
            variables,
            model: formula.model.as_deref(),
            notices: &formula.notices,
            rounded: &formula.rounded,
            ..Self::default()
        }
    }

    /// The file's variables, of every kind.
    pub fn all_variables(&self) -> impl Iterator<Item = Variable<'a>> {
        let booleans = self.variables.iter().filter(|_| self.model.is_none());
        let integers = self.model.into_iter().flat_map(|model| &model.variables);
        booleans.map(|&(var, name)| Variable::Boolean(var, name)).chain(integers.map(Variable::Integer))
    }

    /// Whether a list of true variables would not say everything.
    pub fn has_integers(&self) -> bool {
        self.model.is_some_and(IntegerModel::has_integers)
    }

    /// The variables that are not 0, with their values.
    pub fn values(&self, assignment: &Assignment) -> impl Iterator<Item = (&'a str, Cost)> {
        let all = self.all_variables().map(|variable| (variable.name(), variable.value(assignment)));
        all.filter(|(_, value)| value.to_integer() != Some(0))
    }

    /// A point's costs in the file's own signs.
    pub fn costs(&self, point: &Point) -> Vec<Cost> {
        self.axes.iter().zip(&point.costs).map(|(axis, cost)| axis.signed(cost)).collect()
    }

    /// For VMC, a proven bound on the best value of each objective under the run's migration budget.
    pub fn bounds(&self, outcome: &Outcome) -> Option<Vec<f64>> {
        let mut vmc = self.vmc.filter(|_| outcome.status != Status::Infeasible)?.clone();
        if outcome.status == Status::Complete && !outcome.settings.asks_for_part() {
            let least =
                |axis: usize| outcome.front.iter().map(|point| &point.costs[axis]).min().map(Cost::to_f64);
            return (0..self.axes.len()).map(least).collect();
        }
        vmc.set_budget(outcome.settings.migration_budget);
        Some(vmc.bounds())
    }

    /// The names of the 0-1 variables that are true.
    pub fn true_names(&self, assignment: &Assignment) -> impl Iterator<Item = &'a str> {
        self.variables.iter().filter(|&&(var, _)| assignment.value(var)).map(|&(_, name)| name)
    }

    /// The file's numbers of the cities in visiting order, if the solution is a tour.
    pub fn tour(&self, point: &Point) -> Option<Vec<u32>> {
        let Solution::Tour(tour) = &point.solution else { return None };
        Some(tour.iter().map(|&city| self.cities[usize::from(city)]).collect())
    }

    /// The true variables, the values as in `chairs=3`, each VM's server or the tour, with spaces between.
    pub fn solution_text(&self, point: &Point) -> String {
        match &point.solution {
            Solution::Assignment(assignment) if self.has_integers() => {
                let pairs =
                    self.values(assignment).map(|(name, value)| format!("{name}={}", decimal(&value)));
                pairs.collect::<Vec<_>>().join(" ")
            }
            Solution::Assignment(assignment) => self.true_names(assignment).collect::<Vec<_>>().join(" "),
            Solution::Placement(servers) => servers.iter().map(u32::to_string).collect::<Vec<_>>().join(" "),
            Solution::Tour(_) => {
                self.tour(point).iter().flatten().map(u32::to_string).collect::<Vec<_>>().join(" ")
            }
        }
    }

    /// A run's settings as a result states them. The grid is that of the model, however it was asked for.
    fn settings(&self, outcome: &Outcome) -> BTreeMap<String, String> {
        explicit(&Settings { grid: self.model.and_then(IntegerModel::grid), ..outcome.settings.clone() })
    }

    /// Writes one item of a result's `front`.
    pub fn write_point(&self, out: &mut impl Write, point: &Point) -> io::Result<()> {
        self.write_solution(out, point)?;
        self.write_ties(out, point)?;
        out.write_all(b"}")
    }

    /// Writes a point without its ties and its closing brace.
    pub(super) fn write_solution(&self, out: &mut impl Write, point: &Point) -> io::Result<()> {
        let exact = self.costs(point);
        field(out, "{", "costs", &exact.iter().map(json_number).collect::<Vec<_>>())?;
        field(out, ", ", "exact", &exact)?;
        match &point.solution {
            Solution::Assignment(assignment) => {
                field(out, ", ", "true", &self.true_names(assignment).collect::<Vec<_>>())?;
                if self.model.is_some() {
                    out.write_all(b", \"values\": ")?;
                    let values = self.values(assignment).map(|(name, value)| (name, json_number(&value)));
                    serde_json::Serializer::new(&mut *out).collect_map(values)?;
                }
            }
            Solution::Placement(servers) => field(out, ", ", "placement", servers)?,
            Solution::Tour(_) => field(out, ", ", "tour", &self.tour(point))?,
        }
        Ok(())
    }

    /// Writes the result JSON, one solution a line.
    pub fn write_json(&self, out: &mut impl Write, outcome: &Outcome) -> io::Result<()> {
        const NEXT: &str = ",\n  ";
        field(out, "{\n  ", "format", &FORMAT)?;
        for (key, value) in
            [("version", &self.origin.version), ("instance_sha256", &self.origin.instance_sha256)]
        {
            value.iter().try_for_each(|value| field(out, NEXT, key, value))?;
        }
        field(out, NEXT, "status", &outcome.status)?;
        if let Some((model, step)) = self.model.and_then(|model| Some((model, model.grid()?))) {
            field(out, &format!("{NEXT}\"grid\": {{"), "step", &step)?;
            field(
                out,
                ", ",
                "variables",
                &model.gridded().map(|variable| &variable.name).collect::<Vec<_>>(),
            )?;
            out.write_all(b"}")?;
        }
        if let Some(gap) = outcome.gap {
            write!(out, "{NEXT}\"gap\": {}", gap.percent())?;
        }
        if let Some(bounds) = self.bounds(outcome) {
            field(out, NEXT, "bounds", &bounds)?;
        }
        field(out, NEXT, "algorithm", &outcome.settings.algorithm.name())?;
        field(out, NEXT, "seconds", &((outcome.seconds * 1e6).round() / 1e6))?;
        field(out, NEXT, "settings", &self.settings(outcome))?;
        field(out, NEXT, "objectives", &self.axes)?;
        field(out, NEXT, "stats", &outcome.stats)?;
        if !self.notices.is_empty() {
            field(out, NEXT, "notices", &self.notices)?;
        }
        if !self.rounded.is_empty() {
            field(out, NEXT, "rounded", &self.rounded)?;
        }
        field(out, NEXT, "warnings", &self.advice.warnings)?;
        if let Some(Diagnosis { conflict, correction }) = &self.advice.diagnosis {
            for (key, set) in [("conflict", Some(conflict)), ("correction", correction.as_ref())] {
                let Some(set) = set else { continue };
                field(out, NEXT, key, &set.members)?;
                field(out, NEXT, &format!("{key}_minimal"), &set.minimal)?;
            }
        }
        write!(out, "{NEXT}\"front\": [")?;
        for (index, point) in outcome.front.iter().enumerate() {
            out.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
            self.write_point(out, point)?;
        }
        out.write_all(if outcome.front.is_empty() { b"]\n}\n" } else { b"\n  ]\n}\n" })
    }

    /// What [`Presenter::write_json`] writes, as a string.
    pub fn json(&self, outcome: &Outcome) -> String {
        written(|out| self.write_json(out, outcome))
    }

    /// What reading [`Presenter::json`] would give, less any ties, for saved work.
    pub fn stated(&self, outcome: &Outcome) -> StatedResult {
        let stated = |point: &Arc<Point>| {
            let costs = self.costs(point);
            let (true_names, placement) = match &point.solution {
                Solution::Assignment(assignment) => (Some(self.true_names(assignment).collect()), None),
                Solution::Placement(servers) => (None, Some(servers.clone())),
                Solution::Tour(_) => (None, None),
            };
            let values = match &point.solution {
                Solution::Assignment(assignment) if self.model.is_some() => Some(
                    self.values(assignment).map(|(name, value)| (name.into(), json_number(&value))).collect(),
                ),
                _ => None,
            };
            let exact = Some(costs.iter().map(Cost::to_string).collect());
            StatedPoint {
                costs: costs.iter().map(Cost::to_f64).collect(),
                exact,
                true_names,
                values,
                placement,
                tour: self.tour(point),
                ..StatedPoint::default()
            }
        };
        StatedResult {
            version: self.origin.version.clone(),
            instance_sha256: self.origin.instance_sha256.clone(),
            status: outcome.status,
            gap: outcome.gap.map(Gap::percent),
            algorithm: outcome.settings.algorithm.name().into(),
            seconds: outcome.seconds,
            settings: self.settings(outcome),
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
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct StatedPoint {
    /// Its costs in the file's own signs.
    pub costs: Vec<f64>,
    /// The same costs as integers or fractions.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Words>,
    /// The 0-1 variables that are true.
    #[serde(rename = "true", skip_serializing_if = "Option::is_none")]
    pub true_names: Option<Words>,
    /// For an integer model, the variables that are not 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub values: Option<Values>,
    /// For VMC, the server of each VM.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub placement: Option<Vec<u32>>,
    /// For TSPLIB maps, the cities in visiting order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tour: Option<Vec<u32>>,
    /// Other solutions with the same costs.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ties: Vec<StatedPoint>,
    /// If ties were asked for: whether it claims that there are no more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ties_complete: Option<bool>,
}

/// A result as a file states it. Nothing in it is checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatedResult {
    /// The release that made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<String>,
    /// The hash of the text of the instance that it was made on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub instance_sha256: Option<String>,
    /// What it claims about its front.
    pub status: Status,
    /// The gap that it claims, in percent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
    /// The name of the algorithm that made it.
    pub algorithm: String,
    /// How long the run took.
    #[serde(default)]
    pub seconds: f64,
    /// The run's settings as text, by key.
    #[serde(default)]
    pub settings: BTreeMap<String, String>,
    /// The name, unit and sense of each objective.
    #[serde(default)]
    pub objectives: Vec<Axis>,
    /// The run's counters, by name.
    #[serde(default)]
    pub stats: BTreeMap<String, u64>,
    /// Its solutions.
    pub front: Vec<StatedPoint>,
}

impl StatedResult {
    /// Reads a result's JSON, in any packing and encoding.
    pub fn read(bytes: &[u8]) -> Result<Self, ReadError> {
        json::parse_versioned(&decode(bytes)?, "a result", FORMAT)
    }

    /// The stated settings. Those that this release does not know are left out: they do not affect the front.
    pub fn settings(&self) -> Result<Settings, String> {
        let defaults = Settings::default();
        let known = self.settings.iter().filter(|(key, _)| defaults.get(key).is_some());
        let pairs = known.map(|(key, value)| (key.as_str(), value.as_str()));
        let settings = Settings::from_pairs(pairs.chain([("algorithm", &*self.algorithm)]))
            .map_err(|error| printable(&error.to_string(), 300))?;
        Ok(if self.settings.contains_key("steering") { settings } else { settings.steered_as_at_first() })
    }

    /// Checks each solution against the instance and prices it anew, whatever costs are stated.
    pub fn points(&self, instance: &Instance) -> Result<Vec<Point>, String> {
        checked_points(&self.front, instance)
    }

    /// Checks all that can be checked without solving: feasibility, the stated costs, mutual non-dominance,
    /// the locks, limits and order that were asked for, and that the status fits the front. Claims of completeness and of a gap are passed on as stated.
    pub fn verify(&self, instance: &Instance) -> Result<Outcome, String> {
        let (points, presenter) = (self.points(instance)?, Presenter::new(instance));
        let mut front = ParetoSet::new(instance.objectives());
        super::variables::check_locks(instance, &self.settings()?.locks, &points)?;
        let scope = Scope::of(&self.settings()?, instance)?;
        if let Some(place) = points.iter().position(|point| !scope.admits(&point.costs)) {
            return Err(format!("solution {} is outside the limits", place + 1));
        } else if !scope.order().is_empty() && points.len() > 1 {
            return Err(format!("one best point was asked for, but it has {} solutions", points.len()));
        }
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
        if let Some(gap) = self.gap.filter(|&gap| gap < 0.0 || points.is_empty()) {
            return Err(format!("a front of {} solutions cannot have a gap of {gap}%", points.len()));
        }
        let gap = self.gap.and_then(|percent| Gap::at_least(percent).bounded());
        let mut front: Vec<Arc<Point>> = points.into_iter().map(Arc::new).collect();
        front.order_by(|a, b| a.costs.cmp(&b.costs));
        let (status, seconds, stats) = (self.status, self.seconds, self.stats.clone());
        Ok(Outcome { status, gap, settings: self.settings()?, seconds, stats, front })
    }
}

pub(super) fn checked_points(front: &[StatedPoint], instance: &Instance) -> Result<Vec<Point>, String> {
    let (names, decoder): (FxHashMap<&str, Var>, _) = match instance {
        Instance::Formula(formula) => match &formula.model {
            Some(model) => (FxHashMap::default(), Some(Decoder::new(formula, model))),
            None => (formula.named().map(|(var, name)| (name, var)).collect(), None),
        },
        _ => (FxHashMap::default(), None),
    };
    let point = |(index, stated): (usize, &StatedPoint)| {
        let solution = match &decoder {
            Some(decoder) => decoder
                .assignment(stated.values.as_ref(), stated.true_names.as_ref())
                .map(Solution::Assignment),
            None => stated.solution(instance, &names),
        };
        let checked =
            solution.and_then(|solution| instance.check(solution).map_err(|cause| cause.to_string()));
        checked.map_err(|cause| format!("solution {}: {cause}", index + 1))
    };
    front.iter().enumerate().map(point).collect()
}

impl StatedPoint {
    fn solution(&self, instance: &Instance, names: &FxHashMap<&str, Var>) -> Result<Solution, String> {
        if let Instance::Tsp(tsp) = instance {
            let city = |number: &u32| match tsp.numbers.binary_search(number) {
                Ok(city) => Ok(city as City),
                Err(_) => Err(format!("the instance has no city {number}")),
            };
            return self
                .tour
                .as_ref()
                .ok_or("it has no `tour`")?
                .iter()
                .map(city)
                .collect::<Result<_, _>>()
                .map(Solution::Tour);
        }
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

    pub(super) fn check_costs(&self, truth: &[Cost]) -> Result<(), String> {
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
