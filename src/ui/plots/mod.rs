//! Plots as components: sharp at any pixel ratio, exportable, and each with a table of the same data.

mod canvas;
mod curves;
mod export;
mod filter;
mod front;
mod motion;
mod size;
mod stage;
mod table;

pub use canvas::draw_on_canvas;
pub use curves::CurvesPlot;
pub use front::FrontPlot;

use super::solver::Record;
use paretoscope_plot::Overlay;

/// The shading of where a run's unfound points can still lie, if it has proven anything about that.
pub fn unexplored(record: Option<&Record>) -> Vec<Overlay> {
    let overlay = |record: &Record| {
        Overlay::unexplored(&record.front, record.gap.map(|gap| gap.percent()), &record.bound_set)
    };
    record.and_then(overlay).into_iter().collect()
}

/// A point of a figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pick {
    /// The index of its series.
    pub series: usize,
    pub id: u32,
}

impl Pick {
    pub fn costs(self, figure: &paretoscope_plot::Figure) -> Option<&[f64]> {
        Some(&figure.series.get(self.series)?.dots.by_id(self.id)?.costs)
    }
}
