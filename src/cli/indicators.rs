//! `paretoscope indicators`: the hypervolume and IGD of sets of points, under one reference point.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde_json::json;

use super::print::counted;
use super::{Failure, files};
use crate::format::points::{Points, Run, minimised};
use crate::format::{printable, quote};
use crate::front::{Scale, hypervolume, hypervolume_is_exact, igd, non_dominated};

#[derive(clap::Args)]
pub struct Arguments {
    /// A result JSON, JSON records, or text or CSV with one cost vector a line. Several files share one scale and
    /// reference point
    #[arg(required = true)]
    points: Vec<PathBuf>,
    /// The columns of POINTS that hold the costs, by heading or by number from 1 [default: those of numbers]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    columns: Vec<String>,
    /// The corner up to which HV is measured [default: 10% past the worst costs in all the files]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    reference_point: Vec<f64>,
    /// The front from which IGD is measured
    #[arg(long, value_name = "POINTS")]
    reference_set: Option<PathBuf>,
    /// The objectives to maximise, counted from 1
    #[arg(long, alias = "maximize", value_name = "N,N,…", value_delimiter = ',')]
    maximise: Vec<usize>,
    /// Scale each objective so that the costs in all the files go from 0 to 1
    #[arg(long)]
    scale: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or("expected a number")
}

/// The IGD of all the points: one that is dominated may still be the nearest.
fn igd_of_all(points: &[Vec<f64>], reference_set: &[Vec<f64>]) -> Option<f64> {
    if reference_set.is_empty() || non_dominated(points).len() == points.len() {
        return igd(points, reference_set);
    }
    let squared = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
    let nearest =
        |target: &Vec<f64>| points.iter().map(|point| squared(point, target)).fold(f64::INFINITY, f64::min);
    Some(reference_set.iter().map(|target| nearest(target).sqrt()).sum::<f64>() / reference_set.len() as f64)
}

impl Arguments {
    /// Which objectives are maximised.
    fn senses(&self, sets: &[Points], reference_set: &Points) -> Result<Vec<bool>, String> {
        let first = sets.iter().chain([reference_set]).find_map(|set| set.rows.first());
        let named = sets.iter().map(|set| set.axes.len()).max().unwrap_or(0);
        let width = first.map_or(self.reference_point.len().max(named), Vec::len);
        if let Some(number) = self.maximise.iter().find(|number| !(1..=width).contains(number)) {
            return Err(format!("--maximise names objective {number}, but they go from 1 to {width}"));
        }
        if ![0, width].contains(&self.reference_point.len()) {
            return Err(format!(
                "--reference-point needs one number for each objective, and the points have {width}"
            ));
        }
        for number in (1..=width).filter(|number| !self.maximise.contains(number)) {
            if sets.iter().any(|set| set.axes.get(number - 1).is_some_and(|axis| axis.maximise)) {
                say!(
                    "warning: objective {number} of the result is a `max:`, but is minimised without --maximise {number}"
                );
            }
        }
        Ok((1..=width).map(|number| self.maximise.contains(&number)).collect())
    }

    /// Says which figures cannot be compared with those of another call.
    fn warn_of_defaults(&self) {
        if self.reference_point.is_empty() {
            say!(
                "warning: the default reference point comes from the points, so it differs from file to file; \
                 to compare HVs, give all the files in one call, or give --reference-point"
            );
        }
        if self.scale {
            say!(
                "warning: the scale comes from the points, so it differs from file to file; \
                 to compare scaled figures, give all the files in one call"
            );
        }
    }
}

/// What every set of points is measured against.
struct Reference {
    point: Vec<f64>,
    set: Vec<Vec<f64>>,
}

/// The indicators of a file, of one of its runs, or of the union of several files.
#[derive(Serialize)]
struct Measures {
    name: String,
    points: usize,
    hv: f64,
    igd: Option<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    runs: Vec<Measures>,
}

impl Reference {
    fn measure(&self, name: &str, points: &[Vec<f64>], runs: &[Run]) -> Result<Measures, String> {
        let hv = if points.is_empty() { 0.0 } else { hypervolume(points, &self.point) };
        let igd = igd_of_all(points, &self.set);
        if !hv.is_finite() || igd.is_some_and(|igd| !igd.is_finite()) {
            return Err("the indicators are too large for a double; try --scale".into());
        }
        let of_run = |run: &Run| {
            let own: Vec<Vec<f64>> = run.rows.iter().map(|&row| points[row].clone()).collect();
            self.measure(&run.name, &own, &[])
        };
        let runs = runs.iter().map(of_run).collect::<Result<_, _>>()?;
        Ok(Measures { name: name.into(), points: points.len(), hv, igd, runs })
    }
}

impl Measures {
    /// Writes a line for this set, and one below it for each of its runs.
    fn write_lines(&self, out: &mut impl Write, indent: &str, estimate: &str) -> io::Result<()> {
        let (name, points) = (printable(&self.name, 200), counted(self.points, "point"));
        let igd = self.igd.map_or_else(String::new, |igd| format!(", IGD {igd}"));
        writeln!(out, "{indent}{name}: {points}, HV {}{estimate}{igd}", self.hv)?;
        self.runs.iter().try_for_each(|run| run.write_lines(out, "  ", estimate))
    }
}

fn read(path: &Path, columns: &[String]) -> Result<Points, String> {
    let points = files::parse(path, |bytes| Points::read_columns(bytes, columns))?;
    for column in &points.skipped {
        say!("note: {}", files::about(path, format!("column {} is text, and holds no cost", quote(column))));
    }
    Ok(points)
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let paths = &arguments.points;
    let sets = paths.iter().map(|path| read(path, &arguments.columns)).collect::<Result<Vec<_>, _>>()?;
    let references =
        arguments.reference_set.as_deref().map(|path| read(path, &[])).transpose()?.unwrap_or_default();
    let maximise = arguments.senses(&sets, &references)?;
    let mut fronts = Vec::new();
    for (path, set) in paths.iter().zip(&sets) {
        fronts.push(set.minimised(&maximise).map_err(|cause| files::about(path, cause))?);
    }
    let set = references.reference_set(&maximise).map_err(|cause| format!("--reference-set: {cause}"))?;
    if let Some(part) = &references.part {
        say!(
            "warning: the reference set is not the whole front: its run was asked for {}",
            printable(part, 300)
        );
    }
    if !references.runs.is_empty() {
        say!("note: the reference set is the front of the union of its {} runs", references.runs.len());
    }
    let scale = Scale::around(fronts.iter().flatten().chain(&set));
    let point = match &scale {
        Some(scale) if arguments.reference_point.is_empty() => scale.default_reference(),
        _ => minimised(&arguments.reference_point, &maximise),
    };
    let (shown_point, exact) = (minimised(&point, &maximise), hypervolume_is_exact(point.len()));
    let mut reference = Reference { point, set };
    if let Some(scale) = scale.filter(|_| arguments.scale) {
        let all = fronts.iter_mut().flatten().chain(&mut reference.set).chain([&mut reference.point]);
        all.for_each(|costs| *costs = scale.apply(costs));
    }

    // The whole is made of files if there are several, and else of the one file's runs.
    let (whole, parts, kind) = if let [only] = &sets[..] {
        arguments.warn_of_defaults();
        let mut whole = reference.measure("", &fronts[0], &only.runs)?;
        let runs = std::mem::take(&mut whole.runs);
        (whole, runs, "runs")
    } else {
        let of_file =
            |at: usize| reference.measure(&paths[at].to_string_lossy(), &fronts[at], &sets[at].runs);
        let each = (0..sets.len()).map(of_file).collect::<Result<_, _>>()?;
        (reference.measure("", &fronts.concat(), &[])?, each, "files")
    };
    let union = format!("the union of {} {kind}", parts.len());
    files::print(|out| {
        if arguments.json {
            let mut json = json!({ "hv": whole.hv, "igd": whole.igd, "hv_exact": exact, "reference_point": shown_point });
            if !parts.is_empty() {
                json["of"] = union.into();
                json[kind] = json!(parts);
            }
            return writeln!(out, "{json}");
        }
        let estimate = if exact { "" } else { " (an estimate)" };
        parts.iter().try_for_each(|part| part.write_lines(out, "", estimate))?;
        if !parts.is_empty() {
            writeln!(out, "\nOf {union}:")?;
        }
        writeln!(out, "HV   {}{estimate}, up to {shown_point:?}", whole.hv)?;
        match whole.igd {
            Some(igd) => writeln!(out, "IGD  {igd}"),
            None if arguments.reference_set.is_none() => writeln!(out, "IGD  needs --reference-set"),
            None => writeln!(out, "IGD  is undefined for an empty set"),
        }
    })
}
