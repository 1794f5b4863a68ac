//! Which point of a front is on show, and how limits and weights choose it.

use super::record::Record;
use super::run::{Phase, RunState};
use super::words::signed;
use crate::format::choices::Choices;
use crate::front::{Status, knee};
use crate::model::Axis;
use paretoscope_plot::{Dot, Filter, Span, count, number, plural};

/// A point of one run.
#[derive(Clone, Copy, PartialEq)]
pub struct RunPoint {
    pub run: u64,
    pub id: u32,
}

impl RunPoint {
    /// Its id, unless its run is off show, or it is dominated or filtered out.
    pub fn on_show(self, record: Option<&Record>, filter: &Filter) -> Option<u32> {
        let record = record.filter(|record| record.id == self.run)?;
        filter.admits(&record.front.by_id(self.id)?.costs).then_some(self.id)
    }
}

/// The solution to show until the user chooses one: the knee of what the filter admits. During a run it is followed
/// lazily, so that the picture holds still.
#[derive(Default)]
pub struct Suggestion {
    point: Option<RunPoint>,
    /// The filter, and the run's pace and seconds, when the point was chosen.
    filter: Filter,
    was_running: bool,
    since: f64,
}

impl Suggestion {
    pub fn follow(&mut self, state: &RunState, filter: &Filter) -> Option<u32> {
        let (record, running) = (state.record.as_ref()?, state.phase == Phase::Running);
        let is_due = if running {
            record.seconds > self.since * 1.5 + 0.5
        } else {
            self.was_running || self.since != record.seconds
        };
        let kept = self.point.filter(|_| !is_due && self.filter == *filter);
        kept.and_then(|point| point.on_show(Some(record), filter)).or_else(|| {
            let admitted: Vec<&Dot> = record.front.iter().filter(|dot| filter.admits(&dot.costs)).collect();
            let id = admitted.get(knee(&admitted).unwrap_or(0))?.id;
            let point = Some(RunPoint { run: record.id, id });
            *self = Self { point, filter: filter.clone(), was_running: running, since: record.seconds };
            Some(id)
        })
    }
}

/// A plot's filter as the limits of [`Choices`].
pub fn limits_of(filter: &Filter, axes: &[Axis]) -> Vec<[Option<f64>; 2]> {
    if filter.0.iter().all(|span| *span == Span::ALL) {
        return Vec::new();
    }
    let limit = |span: &Span| [span.low, span.high].map(|end| Some(end).filter(|end| end.is_finite()));
    filter.signed(axes).iter().map(limit).collect()
}

pub fn filter_of(limits: &[[Option<f64>; 2]], axes: &[Axis]) -> Filter {
    let span = |&[low, high]: &[Option<f64>; 2]| Span {
        low: low.unwrap_or(Span::ALL.low),
        high: high.unwrap_or(Span::ALL.high),
    };
    Filter::of_signed(limits.iter().map(span).collect(), axes)
}

/// A class, and a sentence on the best point for some limits and weights.
pub fn best_in_words(
    choices: &Choices,
    axes: &[Axis],
    record: Option<&Record>,
) -> (Option<&'static str>, String) {
    let Some(record) = record.filter(|record| !record.front.is_empty()) else {
        return (None, "Run it, and the best point for these is marked on the front.".into());
    };
    let front = &record.front;
    let found = match record.own_status() {
        Status::Complete if record.settings.asks_for_part() => " asked for",
        Status::Complete => "",
        _ => " found so far",
    };
    let Some(best) = choices.best(axes, front) else {
        return (
            Some("warn"),
            format!("None of the {}{found} is within these limits.", plural(front.len(), "point")),
        );
    };
    let among = match front.iter().filter(|dot| choices.admits(axes, &dot.costs)).count() {
        _ if !choices.has_limits() => format!("the {}{found}", plural(front.len(), "point")),
        within => {
            format!("the {} of {}{found} within the limits", count(within), plural(front.len(), "point"))
        }
    };
    let value = |(axis, value): (&Axis, f64)| {
        format!("{} {} {}", axis.name, number(value), axis.unit).trim_end().to_owned()
    };
    let values: Vec<String> = axes.iter().zip(signed(axes, &front[best].costs)).map(value).collect();
    (None, format!("Best of {among}: {}.", values.join(", ")))
}
