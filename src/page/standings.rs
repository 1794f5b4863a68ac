//! The figures by which the runs of a comparison are ranked, and their files.

use super::comparison::NamedRun;
use super::measures::{Basis, Measures};
use super::words::signed;
use crate::format::table::{STATUS_HEADING, text_cell};
use crate::format::written;
use crate::front::{hypervolume_is_exact, non_dominated};
use crate::model::Axis;
use paretoscope_plot::{Dot, Dots, Filter};

/// A run's figures, each `None` while it is not known.
#[derive(Clone, Copy, Default)]
pub struct Figures {
    pub unbeaten: Option<usize>,
    pub hv: Option<f64>,
    pub igd: Option<f64>,
}

impl Figures {
    pub fn new(run: &NamedRun, measures: Option<&Measures>, unbeaten: Option<usize>) -> Option<Self> {
        let curves = measures?.curves_of(run.state.record.as_ref()?.id)?;
        let igd = curves.igd.last().map(|last| last.1);
        let hv = Some(curves.hv.last().map_or(0.0, |last| last.1));
        Some(Self { unbeaten, hv, igd: if measures?.basis == Basis::Itself { None } else { igd } })
    }
}

/// For each front, how many of its points no other front dominates.
pub fn unbeaten(fronts: &[Dots]) -> Vec<usize> {
    let best = non_dominated(fronts.iter().flat_map(|front| front.iter()));
    let is_best = |dot: &&Dot| {
        best.get(best.partition_point(|it| it.costs < dot.costs)).is_some_and(|it| it.costs == dot.costs)
    };
    fronts.iter().map(|front| front.iter().filter(is_best).count()).collect()
}

fn csv(lines: impl Iterator<Item = Vec<String>>) -> String {
    written(|out| {
        let mut csv = csv::Writer::from_writer(out);
        lines.into_iter().try_for_each(|line| csv.write_record(line))?;
        csv.flush()
    })
}

pub fn table_csv(runs: &[NamedRun], figures: &[Figures], objectives: usize) -> String {
    let headings =
        ["algorithm", "status", "seconds", "points", "unbeaten", "hv", "igd", "hv_exact"].map(String::from);
    let line = |(run, figures): (&NamedRun, &Figures)| {
        let record = run.state.record.as_ref()?;
        let numbers = [record.known_seconds(), Some(record.front.len() as f64)]
            .into_iter()
            .chain([figures.unbeaten.map(|count| count as f64), figures.hv, figures.igd])
            .map(|number| number.map_or_else(String::new, |number| number.to_string()));
        Some(
            [text_cell(&run.name).into(), run.state.status_name().into()]
                .into_iter()
                .chain(numbers)
                .chain([hypervolume_is_exact(objectives).to_string()])
                .collect(),
        )
    };
    csv([headings.into()].into_iter().chain(runs.iter().zip(figures).filter_map(line)))
}

pub fn fronts_csv(axes: &[Axis], runs: &[NamedRun], filter: &Filter) -> String {
    let titles = axes.iter().map(|axis| text_cell(&axis.name).into());
    let mut lines =
        vec![["algorithm".into()].into_iter().chain(titles).chain([STATUS_HEADING.into()]).collect()];
    for NamedRun { name, state } in runs {
        let Some(record) = state.record.as_ref().map(|record| record.within(filter)) else { continue };
        for dot in record.front.iter() {
            let costs = signed(axes, &dot.costs).into_iter().map(|cost| cost.to_string());
            lines.push(
                [text_cell(name).into()]
                    .into_iter()
                    .chain(costs)
                    .chain([record.status.name().into()])
                    .collect(),
            );
        }
    }
    csv(lines.into_iter())
}
