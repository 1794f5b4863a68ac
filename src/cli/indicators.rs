//! `paretoscope indicators`: the hypervolume and IGD of a set of points.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::{Failure, files};
use crate::format::points::{Points, minimised};
use crate::front::{Scale, hypervolume, hypervolume_is_exact, igd, non_dominated};

#[derive(clap::Args)]
pub struct Arguments {
    /// A result JSON, or text or CSV with one cost vector a line
    points: PathBuf,
    /// The corner up to which HV is measured [default: 10% past the worst costs]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    reference_point: Vec<f64>,
    /// The front from which IGD is measured
    #[arg(long, value_name = "POINTS")]
    reference_set: Option<PathBuf>,
    /// The objectives to maximise, counted from 1
    #[arg(long, alias = "maximize", value_name = "N,N,…", value_delimiter = ',')]
    maximise: Vec<usize>,
    /// Scale each objective so that the costs in both sets go from 0 to 1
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
    fn senses(&self, points: &Points, reference_set: &Points) -> Result<Vec<bool>, String> {
        let first = points.rows.iter().chain(&reference_set.rows).next();
        let width = first.map_or(self.reference_point.len().max(points.axes.len()), Vec::len);
        if let Some(number) = self.maximise.iter().find(|number| !(1..=width).contains(number)) {
            return Err(format!("--maximise names objective {number}, but they go from 1 to {width}"));
        }
        if ![0, width].contains(&self.reference_point.len()) {
            return Err(format!(
                "--reference-point needs one number for each objective, and the points have {width}"
            ));
        }
        for (number, _) in
            (1..).zip(&points.axes).filter(|(number, axis)| axis.maximise && !self.maximise.contains(number))
        {
            eprintln!(
                "warning: objective {number} of the result is a `max:`, but is minimised without --maximise {number}"
            );
        }
        Ok((1..=width).map(|number| self.maximise.contains(&number)).collect())
    }
}

pub fn run(arguments: Arguments) -> Result<(), Failure> {
    let read = |path: &Path| files::parse(path, Points::read);
    let points = read(&arguments.points)?;
    let reference_set = arguments.reference_set.as_deref().map(read).transpose()?.unwrap_or_default();
    let maximise = arguments.senses(&points, &reference_set)?;
    let mut points = points.minimised(&maximise)?;
    let mut reference_set =
        reference_set.minimised(&maximise).map_err(|cause| format!("--reference-set: {cause}"))?;
    let scale = Scale::around(points.iter().chain(&reference_set));
    let mut corner = match &scale {
        Some(scale) if arguments.reference_point.is_empty() => scale.default_reference(),
        _ => minimised(&arguments.reference_point, &maximise),
    };
    let shown_corner = minimised(&corner, &maximise);
    if let Some(scale) = scale.filter(|_| arguments.scale) {
        points
            .iter_mut()
            .chain(&mut reference_set)
            .chain([&mut corner])
            .for_each(|costs| *costs = scale.apply(costs));
    }
    let hv = if points.is_empty() { 0.0 } else { hypervolume(&points, &corner) };
    let (igd, exact) = (igd_of_all(&points, &reference_set), hypervolume_is_exact(corner.len()));
    if !hv.is_finite() || igd.is_some_and(|igd| !igd.is_finite()) {
        return Err(Failure::Input("the indicators are too large for a double; try --scale".into()));
    }
    files::print(|out| {
        if arguments.json {
            let json = serde_json::json!({ "hv": hv, "igd": igd, "hv_exact": exact, "reference_point": shown_corner });
            return writeln!(out, "{json}");
        }
        writeln!(out, "HV   {hv}{}, up to {shown_corner:?}", if exact { "" } else { " (an estimate)" })?;
        match igd {
            Some(igd) => writeln!(out, "IGD  {igd}"),
            None if arguments.reference_set.is_none() => writeln!(out, "IGD  needs --reference-set"),
            None => writeln!(out, "IGD  is undefined for an empty set"),
        }
    })
}
