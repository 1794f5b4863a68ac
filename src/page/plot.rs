//! How the user looks at a front, and moves among its points.

use std::rc::Rc;

use super::record::Record;
use crate::front::{extremes, knee};
use crate::model::Axis;
use paretoscope_plot::{Camera, Dot, Figure, Filter, Overlay, Series, SeriesKind, Span, View, number};

/// A point of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    /// The index of its series.
    pub series: usize,
    pub id: u32,
}

impl Pick {
    pub fn costs(self, figure: &Figure) -> Option<&[f64]> {
        Some(&figure.series.get(self.series)?.dots.by_id(self.id)?.costs)
    }
}

/// The shading of where a run's unfound points can still lie, if it has proven anything about that.
pub fn unexplored(record: Option<&Record>) -> Vec<Overlay> {
    let overlay = |record: &Record| {
        Overlay::unexplored(&record.front, record.gap.map(|gap| gap.percent()), &record.bound_set)
    };
    record.and_then(overlay).into_iter().collect()
}

/// How the user has chosen to look at the figure. It starts afresh with other axes.
#[derive(Clone, Default, PartialEq)]
pub struct PlotOptions {
    pub axes: Rc<[Axis]>,
    /// An index into [`PlotOptions::views`], once the user has chosen one.
    pub choice: Option<usize>,
    pub camera: Camera,
    /// The objectives of the pair view, when there are more than two.
    pub pair: [usize; 2],
    pub zoom: Vec<Span>,
    pub filter: Filter,
    pub landmarks: bool,
}

impl PlotOptions {
    /// The views on offer; `None` is the table.
    pub fn views(&self) -> Vec<(&'static str, Option<View>)> {
        let mut views = match self.axes.len() {
            1 => vec![("Plot", View::Pair(0, 0))],
            2 => vec![("Plot", View::Pair(0, 1))],
            3 => vec![
                ("Colour", View::Pair(self.pair[0], self.pair[1])),
                ("Pairs", View::Pairs),
                ("3-D", View::Space(self.camera)),
            ],
            _ => vec![("Pair", View::Pair(self.pair[0], self.pair[1]))],
        };
        if self.axes.len() > 2 {
            views.insert(if self.axes.len() > 3 { 0 } else { 3 }, ("Parallel", View::Parallel));
        }
        views.into_iter().map(|(name, view)| (name, Some(view))).chain([("Table", None)]).collect()
    }

    /// The index of the view on show. Colour can stand for a third objective only where there is one front.
    pub fn chosen(&self, series: &[Series]) -> usize {
        let fronts = series.iter().filter(|series| matches!(series.kind, SeriesKind::Front(_))).count();
        self.choice.unwrap_or(usize::from(self.axes.len() == 3 && fronts != 1))
    }

    /// Zooms about the selected point, or else the middle.
    pub fn magnify(&mut self, figure: &Figure, selected: Option<Pick>, factor: f64) {
        let whole: Vec<Span> = figure.extent().into_iter().map(|span| span.padded(0.06)).collect();
        let focus = selected.and_then(|pick| pick.costs(figure));
        let scaled = |(axis, span): (usize, &Span)| {
            let centre = focus.map_or(span.at(0.5), |costs| figure.signed(axis, costs[axis]));
            let half = ((span.high - span.low) / factor / 2.0).max(centre.abs() * 1e-12);
            Span { low: centre - half, high: centre + half }
        };
        self.zoom =
            if self.zoom.is_empty() { &whole } else { &self.zoom }.iter().enumerate().map(scaled).collect();
        if self.zoom.iter().zip(&whole).all(|(part, all)| part.high - part.low > (all.high - all.low) * 0.99)
        {
            self.zoom.clear();
        }
    }
}

/// The knee and the extremes among the admitted points of the first series.
pub fn landmarks(figure: &Figure) -> Vec<(Pick, String)> {
    let Some(series) = figure.series.first() else { return Vec::new() };
    let dots: Vec<&Dot> = series.dots.iter().filter(|dot| figure.admits(&dot.costs)).collect();
    let best = extremes(&dots).into_iter().zip(figure.axes.iter());
    let named = best.map(|(index, axis)| (index, format!("Best {}", axis.name)));
    let mut marked: Vec<(Pick, String)> = Vec::new();
    for (index, name) in named.chain(knee(&dots).map(|index| (index, "Knee".into()))) {
        let pick = Pick { series: 0, id: dots[index].id };
        match marked.iter_mut().find(|(known, _)| *known == pick) {
            Some((_, names)) => *names += &name.replacen("Best", ",", 1),
            None => marked.push((pick, name)),
        }
    }
    marked
}

/// A point's values, a line each.
pub fn describe(figure: &Figure, pick: Pick) -> Vec<String> {
    let Some(costs) = pick.costs(figure) else { return Vec::new() };
    let name = (figure.series.len() > 1).then(|| figure.series[pick.series].name.clone());
    let value = |(axis, &cost)| format!("{}: {}", figure.title(axis), number(figure.signed(axis, cost)));
    name.into_iter().chain(costs.iter().enumerate().map(value)).collect()
}

/// The point that `key` moves the selection to.
pub fn walk(figure: &Figure, from: Option<Pick>, key: &str) -> Option<Pick> {
    let mut picks = Vec::new();
    for (series, members) in figure.series.iter().enumerate() {
        let start = picks.len();
        picks.extend(
            members
                .dots
                .iter()
                .filter(|dot| figure.admits(&dot.costs))
                .map(|dot| Pick { series, id: dot.id }),
        );
        if figure.axes[0].maximise {
            picks[start..].reverse();
        }
    }
    let (last, here) = (picks.len().checked_sub(1)?, picks.iter().position(|&pick| Some(pick) == from));
    let moved = |by: isize| here.map_or(0, |here| here.saturating_add_signed(by).min(last));
    let leap = (picks.len() as isize / 10).max(2);
    Some(
        picks[match key {
            "ArrowRight" | "ArrowDown" => moved(1),
            "ArrowLeft" | "ArrowUp" => moved(-1),
            "PageDown" => moved(leap),
            "PageUp" => moved(-leap),
            "Home" => 0,
            "End" => last,
            _ => return None,
        }],
    )
}
