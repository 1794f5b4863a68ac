//! Fronts and archives: their solutions, their indicators and their plots.

use std::sync::Arc;

use paretoscope_plot::{Camera, Dots, Figure, Series, SeriesKind, Theme, View, to_svg};
use paretoscope_solver::model::{Point, Solution};
use paretoscope_solver::{Archive, Front, Problem};
use serde::Deserialize;
use serde_json::{Value, json};

use super::{Kind, Reply, plain};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    Solutions(()),
    Hypervolume(Vec<f64>),
    Igd(Vec<Vec<f64>>),
    /// With the width and the height.
    Svg(u16, u16),
    Json(()),
    Csv(()),
}

/// An archive answers the first four of a front's requests in the same way.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ArchiveRequest {
    Solutions(()),
    Hypervolume(Vec<f64>),
    Igd(Vec<Vec<f64>>),
    Svg(u16, u16),
    Offer(Solution),
}

pub fn described(front: Front) -> Reply {
    let outcome = front.outcome();
    let value = json!({
        "status": front.status(),
        "gap": front.gap(),
        "seconds": outcome.seconds,
        "stats": outcome.stats,
        "settings": outcome.settings,
        "scope": outcome.settings.scope_in_words(&front.problem().instance().axes()),
        "size": front.points().len(),
        "conflict": front.diagnosis().map(|diagnosis| &diagnosis.conflict.members),
    });
    Ok((value, Some(Kind::Front(front.into()))))
}

pub fn solutions(solutions: &[paretoscope_solver::Solution]) -> Vec<Value> {
    let stated = solutions.iter().map(|solution| {
        json!({
            "exact": solution.exact,
            "true": solution.true_variables,
            "values": solution.values,
            "continuous": solution.continuous_values,
            "placement": solution.placement,
            "tour": solution.tour,
            "ties": self::solutions(&solution.ties),
            "ties_complete": solution.ties_complete,
        })
    });
    stated.collect()
}

fn svg(problem: &Problem, points: &[Arc<Point>], name: String, width: u16, height: u16) -> Option<String> {
    let dots = Dots::numbered(points.iter().map(|point| point.approximate_costs()));
    let series = vec![Series { name, kind: SeriesKind::Front(0), dots }];
    let figure = Figure { axes: problem.instance().axes().into(), series, ..Figure::default() };
    let view = match figure.axes.len() {
        count @ (1 | 2) => View::Pair(0, count - 1),
        3 => View::Space(Camera::default()),
        _ => View::Parallel,
    };
    to_svg(&figure.compose(view, &[], (width.into(), height.into()), Theme::default()).0)
}

pub fn obey(front: &Front, request: Request) -> Reply {
    match request {
        Request::Solutions(()) => plain(solutions(&front.solutions())),
        Request::Hypervolume(reference) => plain(front.hypervolume(&reference)?),
        Request::Igd(reference) => plain(front.igd(&reference)?),
        Request::Svg(width, height) => {
            plain(svg(front.problem(), front.points(), "Front".into(), width, height))
        }
        Request::Json(()) => plain(front.to_json()),
        Request::Csv(()) => plain(front.to_csv()),
    }
}

pub fn obey_archive(problem: &Problem, archive: &mut Archive, request: ArchiveRequest) -> Reply {
    match request {
        ArchiveRequest::Solutions(()) => plain(solutions(&problem.solutions(&archive.points()))),
        ArchiveRequest::Hypervolume(reference) => plain(archive.hypervolume(&reference)?),
        ArchiveRequest::Igd(reference) => plain(archive.igd(&reference)?),
        ArchiveRequest::Svg(width, height) => {
            plain(svg(problem, &archive.points(), "Archive".into(), width, height))
        }
        ArchiveRequest::Offer(solution) => plain((archive.offer(&solution)?, archive.len())),
    }
}
