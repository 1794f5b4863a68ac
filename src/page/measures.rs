//! HV and IGD for runs on one instance: what they are measured against, and their charts.

use crate::sorting::Sorting;
use std::rc::Rc;

use super::record::Record;
use super::words::signed;
use crate::format::typed;
use crate::front::{Status, hypervolume_is_exact};
use crate::model::Axis;
use crate::settings::Settings;
use crate::worker::indicators::{Curves, IndicatorInput, Readings};
use paretoscope_plot::{Chart, Curve, Dots, Series, SeriesKind, number, plural};

/// The [`paretoscope_plot::Theme::series`] colour of a curve that must not look like an achievement.
const GREY: usize = 7;
/// The caption lists this much of the reference point; its menu has all of it.
const MOST_COORDINATES: usize = 6;
const BACKGROUND_SECONDS: f64 = 3.0;

#[derive(Clone, PartialEq)]
pub struct ReferenceFront {
    pub name: String,
    pub dots: Dots,
    /// The settings of the run, if its file is a result that states it to be complete under them.
    pub complete_with: Option<Settings>,
    /// A solution has shown that it is not the whole front.
    pub withdrawn: bool,
}

impl ReferenceFront {
    pub fn new(name: String, points: &[Vec<f64>], complete_with: Option<Settings>) -> Self {
        Self { name, dots: Dots::numbered(points), complete_with, withdrawn: false }
    }

    pub fn series(&self) -> Series {
        Series { name: "Reference front".into(), kind: SeriesKind::Reference, dots: self.dots.clone() }
    }
}

/// In minimised costs.
#[derive(Clone, Default, PartialEq)]
pub struct References {
    pub front: Option<ReferenceFront>,
    pub point: Option<Vec<f64>>,
}

/// Reads a reference point in the file's own signs, or none.
pub fn read_point(text: &str, axes: &[Axis]) -> Result<Option<Vec<f64>>, String> {
    match typed::items(text, Some(axes.len()))
        .into_iter()
        .map(|item| typed::number(item, ""))
        .collect::<Option<Vec<_>>>()
    {
        Some(values) if values.is_empty() => Ok(None),
        Some(values) if values.len() == axes.len() => Ok(Some(signed(axes, &values))),
        _ => Err(format!("Enter {} with semicolons between, or nothing.", plural(axes.len(), "number"))),
    }
}

/// What IGD is measured from.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    Proven,
    /// The part of the front that the runs were asked for, proven.
    ProvenPart,
    Loaded(String),
    /// The union of this many runs' fronts.
    Union(usize),
    /// The union of the runs and a loaded front whose proof is withdrawn.
    UnionWith(String),
    /// The union of a lone run and a [background run](background_settings), which may have proven its front.
    Background {
        is_proven: bool,
    },
    /// The run's own front: the curve ends at 0 however good or bad the run is.
    Itself,
}

/// The runs to measure. The fronts of `others` only add to the scale and to the reference set.
#[derive(Clone, Default, PartialEq)]
pub struct Measurement {
    pub runs: Vec<Record>,
    pub others: Vec<Record>,
    pub references: References,
    /// It only adds to the reference set, so that HV does not depend on it.
    pub background: Option<Record>,
}

/// Those of the short run of `auto` that gives a reference to a run with these settings. Its seed is another, so that
/// it does not repeat that run.
pub fn background_settings(run: &Settings) -> Settings {
    Settings {
        time_limit: Some(BACKGROUND_SECONDS),
        seed: run.seed ^ 1,
        threads: 1,
        locks: run.locks.clone(),
        limits: run.limits.clone(),
        lexicographic: run.lexicographic.clone(),
        migration_budget: run.migration_budget,
        ..Settings::default()
    }
}

impl Measurement {
    /// The run that has nothing but its own unproven front to be measured against.
    pub fn lone_run(&self) -> Option<&Record> {
        let all = || self.runs.iter().chain(&self.others);
        let run = self.runs.iter().find(|run| !run.front.is_empty() && self.references.front.is_none())?;
        let is_proven = all().any(|run| run.status == Status::Complete && !run.imported);
        // Runs that found the very same front are no better a reference than one of them.
        (!is_proven && all().all(|other| other.front.is_empty() || other.has_front_of(run))).then_some(run)
    }

    /// What IGD is to be measured from, and the work for a worker, unless no run has found a point.
    pub fn prepare(&self) -> (Basis, Option<IndicatorInput>) {
        let rows = |dots: &Dots| dots.iter().map(|dot| dot.costs.to_vec()).collect::<Vec<_>>();
        let found: Vec<&Record> =
            self.runs.iter().chain(&self.others).filter(|run| !run.front.is_empty()).collect();
        let proven = found.iter().find(|run| run.status == Status::Complete && !run.imported);
        let mut others: Vec<_> = self.others.iter().flat_map(|run| rows(&run.front)).collect();
        let background =
            self.background.as_ref().filter(|run| !run.front.is_empty() && self.lone_run().is_some());
        let (basis, reference_set) = match (proven, &self.references.front) {
            (Some(run), _) if run.settings.asks_for_part() => (Basis::ProvenPart, rows(&run.front)),
            (Some(run), _) => (Basis::Proven, rows(&run.front)),
            (None, Some(loaded)) if loaded.withdrawn => {
                others.extend(rows(&loaded.dots));
                (Basis::UnionWith(loaded.name.clone()), Vec::new())
            }
            (None, Some(loaded)) => (Basis::Loaded(loaded.name.clone()), rows(&loaded.dots)),
            _ if found.is_empty() || self.lone_run().is_some() => match background {
                Some(run) if run.status == Status::Complete && run.settings.asks_for_part() => {
                    (Basis::ProvenPart, Vec::new())
                }
                Some(run) => (Basis::Background { is_proven: run.status == Status::Complete }, Vec::new()),
                None => (Basis::Itself, Vec::new()),
            },
            _ => (Basis::Union(found.len()), Vec::new()),
        };
        let (tracks, reference_point) =
            (self.runs.iter().map(Record::track).collect(), self.references.point.clone());
        (
            basis,
            (!found.is_empty()).then_some(IndicatorInput {
                tracks,
                others,
                background: background.map(|run| rows(&run.front)).unwrap_or_default(),
                reference_set,
                reference_point,
            }),
        )
    }
}

pub struct Measures {
    /// The ids of the runs, in the order of `readings.curves`.
    pub runs: Vec<u64>,
    pub readings: Readings,
    pub basis: Basis,
}

impl PartialEq for Measures {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Measures {
    pub fn curves_of(&self, run: u64) -> Option<&Curves> {
        self.readings.curves.get(self.runs.iter().position(|&id| id == run)?)
    }
}

/// What to call HV with this many objectives.
pub fn hv_name(objectives: usize) -> &'static str {
    if hypervolume_is_exact(objectives) { "HV" } else { "Estimated HV" }
}

/// What a run's moments are, as the title of an axis.
pub fn x_title(record: Option<&Record>) -> &'static str {
    match record {
        Some(record) if record.stepped => "Step",
        Some(record) if record.counts_calls() => "Oracle calls",
        _ => "Time (s)",
    }
}

/// The charts of HV and IGD. `runs` has the id, name and colour of each run to draw.
pub fn quality_charts(
    runs: &[(u64, String, usize)],
    objectives: usize,
    x_title: &str,
    measures: Option<&Measures>,
) -> Rc<[Chart]> {
    let exact = hypervolume_is_exact(objectives);
    let chart = |title: &str, hint: &str| Chart {
        title: title.into(),
        x_title: x_title.into(),
        from_zero: true,
        placeholder: vec![hint.into()],
        ..Chart::default()
    };
    let mut hv = chart(if exact { "Hypervolume" } else { "Estimated hypervolume" }, "Higher is better");
    let mut igd = chart("IGD", "Lower is better");
    let alone = measures.is_some_and(|measures| measures.basis == Basis::Itself);
    if alone {
        igd.title = "IGD to its own front".into();
    }
    for (id, name, colour) in runs {
        let Some(curves) = measures.and_then(|measures| measures.curves_of(*id)) else { continue };
        let curve = Curve { name: name.clone(), colour: *colour, dashed: false, points: curves.hv.clone() };
        igd.curves.push(Curve {
            colour: if alone { GREY } else { *colour },
            dashed: alone,
            points: curves.igd.clone(),
            name: name.clone(),
        });
        hv.curves.push(curve);
    }
    [hv, igd].into()
}

pub fn quality_caption(measures: &Measures, axes: &[Axis]) -> String {
    let point: Vec<String> =
        signed(axes, &measures.readings.reference_point).into_iter().map(number).collect();
    let basis = match &measures.basis {
        Basis::Proven => "IGD from the proven front.".into(),
        Basis::ProvenPart => "IGD from the part of the front that was asked for, which is proven.".into(),
        Basis::Loaded(name) => format!("IGD from the reference front in {name}."),
        Basis::Union(runs) => format!("IGD from the union of {runs} runs, which is not proven optimal."),
        Basis::UnionWith(name) => {
            format!("IGD from the union of the runs and {name}, whose proof is withdrawn.")
        }
        Basis::Background { is_proven: true } => {
            "IGD from the front that a background run of auto has proven.".into()
        }
        Basis::Background { is_proven: false } => {
            format!(
                "IGD from the union with a background run of auto ({BACKGROUND_SECONDS} s), which is not proven optimal."
            )
        }
        Basis::Itself => {
            "With no other front to measure against, IGD always ends at 0 and says nothing of quality.".into()
        }
    };
    let rest = if point.len() > MOST_COORDINATES { "; …" } else { "" };
    let is_above_one =
        measures.readings.curves.iter().flat_map(|curves| &curves.hv).any(|point| point.1 > 1.0);
    let excess = match is_above_one {
        true => format!(
            " The fronts span 0 to 1 there, and that point lies beyond, so HV can pass 1 and reach {}.",
            number(measures.readings.greatest_hypervolume)
        ),
        false => String::new(),
    };
    format!(
        "{} up to ({}{rest}), on scaled axes.{excess} {basis}",
        hv_name(axes.len()),
        point[..point.len().min(MOST_COORDINATES)].join("; ")
    )
}

/// A single objective over time: the best solution closing in from one side, and the proven bound from the other.
pub fn cost_chart(axis: &Axis, record: Option<&Record>) -> Chart {
    let curve = |name: &str, colour, mut points: Vec<(f64, f64)>| {
        points.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut points: Vec<_> = points.iter().rev().step_by(points.len() / 400 + 1).rev().copied().collect();
        points.extend(
            points
                .last()
                .zip(record)
                .filter(|(last, run)| last.0 < run.now)
                .map(|(last, run)| (run.now, last.1)),
        );
        points.iter_mut().filter(|_| axis.maximise).for_each(|point| point.1 = 0.0 - point.1);
        Curve { name: name.into(), colour, dashed: false, points }
    };
    let mut curves = Vec::new();
    if let Some(record) = record {
        let best = record.track().stays.into_iter().map(|stay| (stay.came, stay.costs[0]));
        curves.push(curve("Best solution", 0, best.collect()));
        let name = if axis.maximise { "Proven upper bound" } else { "Proven lower bound" };
        curves
            .extend((!record.lower_bounds.is_empty()).then(|| curve(name, 1, record.lower_bounds.to_vec())));
    }
    Chart {
        title: if axis.unit.is_empty() {
            axis.name.clone()
        } else {
            format!("{} ({})", axis.name, axis.unit)
        },
        x_title: x_title(record).into(),
        curves,
        ..Chart::default()
    }
}
